//! Scenes from a program's own arrays, against files of the same data and closed forms.

use std::f64::consts::PI;

use versine_engine::{Dataset, Error, PlotKind, Scene, Settings};

use crate::support::*;

const CORNERS: [[f32; 3]; 4] = [[0., 0., 0.], [2., 0., 0.], [0., 3., 0.], [0., 0., 4.]];
const FACES: [[u32; 3]; 4] = [[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]];
const COLORS: [[u8; 3]; 4] = [[255, 0, 0], [0, 255, 0], [0, 0, 255], [9, 9, 9]];
const HEAT: [i32; 4] = [5, 1, 7, 3];
const PLY_VERTICES: &str = "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y
property float z\nproperty float heat\nproperty uchar red\nproperty uchar green\nproperty uchar blue\n";
const PLY_ROWS: &str =
    "end_header\n0 0 0 5 255 0 0\n2 0 0 1 0 255 0\n0 3 0 7 0 0 255\n0 0 4 3 9 9 9\n";
const VTK: &str = "# vtk DataFile Version 3.0\ntest\nASCII\n";

fn made(dataset: Dataset) -> Scene {
    Scene::from_dataset("own", dataset).unwrap()
}

fn words<T: ToString>(values: &[T]) -> String {
    values.iter().map(|value| value.to_string() + " ").collect()
}

/// With x running fastest.
fn sampled<T>([nx, ny, nz]: [usize; 3], at: impl Fn([f32; 3]) -> T) -> Vec<T> {
    let node = |k: usize| [k % nx, k / nx % ny, k / (nx * ny)].map(|index| index as f32);
    (0..nx * ny * nz).map(node).map(at).collect()
}

#[test]
fn arrays_draw_as_a_file_of_the_same_data_does() {
    let grid = |[x, y, z]: [usize; 3], array: &str, values: &[f32]| {
        format!(
            "{VTK}DATASET STRUCTURED_POINTS\nDIMENSIONS {x} {y} {z}\nORIGIN 1 2 3\nSPACING 0.5 1 2\n\
             POINT_DATA {}\n{array}\n{}",
            x * y * z,
            words(values)
        )
    };
    let placed = |set: Dataset| {
        set.with_origin([1.0, 2.0, 3.0])
            .with_spacing([0.5, 1.0, 2.0])
    };
    let swirl = |[x, y, z]: [f32; 3]| [2.5 - y, x - 3.0, 0.25 * z];
    let (solid, flat) = ([7, 5, 4], [7, 5, 1]);
    let scalars = sampled(solid, |[x, y, z]| x * y + z * z);
    let (vectors, planar) = (sampled(solid, swirl), sampled(flat, swirl));
    let heights = [
        1.0,
        2.0,
        0.5,
        0.0,
        f32::NAN,
        1.0,
        3.0,
        1.0,
        0.0,
        0.0,
        1.0,
        2.0,
    ];
    let faces: String = FACES
        .iter()
        .map(|face| format!("3 {}\n", words(face)))
        .collect();
    let decorated = |set: Dataset| set.with_values("heat", &HEAT).with_colors(&COLORS);
    let cases = [
        (
            decorated(Dataset::triangles(&CORNERS, &FACES)),
            PlotKind::Mesh,
            format!("{PLY_VERTICES}element face 4\nproperty list uchar int vertex_indices\n{PLY_ROWS}{faces}"),
            &["", "color=heat"][..],
        ),
        (
            decorated(Dataset::points(&CORNERS)),
            PlotKind::Points,
            format!("{PLY_VERTICES}{PLY_ROWS}"),
            &["point-size=12", "point-size=12 color=heat"],
        ),
        (
            Dataset::heights([4, 3], &heights).with_origin([10.0, 20.0, 0.0]).with_spacing([2.0, 2.0, 1.0]),
            PlotKind::Terrain,
            "ncols 4\nnrows 3\nxllcenter 10\nyllcenter 20\ncellsize 2\nNODATA_value -9\n0 0 1 2\n-9 1 3 1\n1 2 0.5 0\n".into(),
            &[""],
        ),
        (
            placed(Dataset::volume(solid, &scalars)),
            PlotKind::Volume,
            grid(solid, "SCALARS values float\nLOOKUP_TABLE default", &scalars),
            &[""],
        ),
        (
            placed(Dataset::vector_field(solid, &vectors)),
            PlotKind::Field,
            grid(solid, "VECTORS values float", vectors.as_flattened()),
            &[""],
        ),
        (
            placed(Dataset::vector_field(flat, &planar)),
            PlotKind::Flow,
            grid(flat, "VECTORS values float", planar.as_flattened()),
            &[""],
        ),
        (
            Dataset::tetrahedra(&CORNERS, &[[0, 1, 2, 3]]).with_values("heat", &HEAT),
            PlotKind::Volume,
            format!(
                "{VTK}DATASET UNSTRUCTURED_GRID\nPOINTS 4 float\n{}\nCELLS 1 5\n4 0 1 2 3\nCELL_TYPES 1\n10\n\
                 POINT_DATA 4\nSCALARS heat float\nLOOKUP_TABLE default\n{}", words(CORNERS.as_flattened()), words(&HEAT)),
            &[""],
        ),
    ];
    let mut renderer = renderer();
    for (dataset, kind, text, views) in cases {
        let own = made(dataset);
        let file = Scene::from_bytes("file", text.as_bytes(), &Settings::default()).unwrap();
        assert_eq!(own.plots().next().unwrap().kind(), kind);
        assert_eq!(own.warnings(), [""; 0]);
        for key in ["bounds", "dimensions", "kind"] {
            assert_eq!(
                own.facts().unwrap()[key],
                file.facts().unwrap()[key],
                "{kind:?}"
            );
        }
        for flags in views {
            let view = settings(&own, &format!("size=160x120 up=z legend=false {flags}"));
            let [a, b] = [&own, &file].map(|scene| renderer.render(scene, &view).unwrap().0);
            assert!(covered(&a) > 200, "{kind:?} {flags}");
            assert_eq!(differing(&a, &b, 1), 0, "{kind:?} {flags}");
        }
    }
}

#[test]
fn a_grid_lies_where_its_origin_and_spacing_put_it() {
    let (dimensions, spacing) = ([41, 21, 31], [0.0625, 0.125, -0.09375]);
    let origin = [3.75, -1.25, 1.40625];
    let distances = sampled(dimensions, |node| {
        let [x, y, z] = [0, 1, 2].map(|k| origin[k] + spacing[k] * f64::from(node[k]));
        (x - 5.0).hypot(y).hypot(z)
    });
    let ball = made(
        Dataset::volume(dimensions, &distances)
            .with_origin(origin)
            .with_spacing(spacing),
    );
    let mesh = ball.mesh(&settings(&ball, "iso=1"), None).unwrap();
    assert!((area(&mesh) / (4.0 * PI) - 1.0).abs() < 0.01);
    for corner in triangles(&mesh).flatten() {
        assert!((corner.distance([5.0, 0.0, 0.0].into()) - 1.0).abs() < 0.01);
    }

    let ramp = Dataset::heights([2, 2], &[0u8, 1, 2, 4]);
    let ramp = made(
        ramp.with_origin([1.0, 0.0, 100.0])
            .with_spacing([3.0, -2.0, 0.5]),
    );
    let mesh = ramp.mesh(&ramp.settings(), None).unwrap();
    for expected in [
        [1.0, 0.0, 100.0],
        [4.0, 0.0, 100.5],
        [1.0, -2.0, 101.0],
        [4.0, -2.0, 102.0],
    ] {
        let mut corners = triangles(&mesh).flatten();
        assert!(
            corners.any(|corner| corner.distance(expected.into()) < 1e-6),
            "{expected:?}"
        );
    }
}

#[test]
fn dark_points_stay_dark() {
    let dark = made(Dataset::points(&CORNERS).with_colors(&[[1, 0, 1]; 4]));
    let view = settings(&dark, "size=160x120 point-size=12 specular=0");
    let (image, _) = renderer().render(&dark, &view).unwrap();
    assert!(covered(&image) > 200);
    let mut drawn = pixels(&image).iter().filter(|pixel| pixel[3] == 255);
    assert!(drawn.all(|pixel| pixel[0] < 10));
}

#[test]
fn what_is_not_finite_is_left_out_with_a_warning() {
    let mut corners = CORNERS;
    corners[3][1] = f32::NAN;
    let mesh = made(Dataset::triangles(&corners, &FACES));
    assert_eq!(mesh.facts().unwrap()["area"], 3.0);
    let points = made(Dataset::points(&corners));
    assert_eq!(points.facts().unwrap()["points"], 3);
    for (scene, count) in [(mesh, 3), (points, 1)] {
        let warning = scene.warnings().concat();
        assert!(
            warning.starts_with("own: warning:") && warning.contains(&format!("({count} in all)")),
            "{warning}"
        );
    }
}

#[test]
fn arrays_that_do_not_fit_are_refused() {
    let (cube, tetrahedron) = (|| Dataset::volume([2; 3], &[1.0; 8]), [[0, 1, 2, 3]]);
    let (points, none) = (|| Dataset::points(&CORNERS), [[f64::NAN; 3]; 4]);
    let cases = [
        (Dataset::points::<f32>(&[]), "nothing to draw"),
        (Dataset::triangles(&CORNERS, &[]), "nothing to draw"),
        (Dataset::volume::<u8>([0, 2, 2], &[]), "nothing to draw"),
        (Dataset::volume([usize::MAX, 2, 2], &[0]), "too large"),
        (
            Dataset::volume([2; 3], &[0; 9]),
            "expected 8 entries in `values`, found 9",
        ),
        (Dataset::heights([2, 2], &[0; 6]), "expected 4 entries"),
        (
            Dataset::triangles(&CORNERS, &[[0, 1, 4]]),
            "from 0 to 3, found 4",
        ),
        (
            Dataset::tetrahedra(&CORNERS, &[[0, 1, 2, u32::MAX]]),
            "from 0 to 3",
        ),
        (
            Dataset::triangles(&CORNERS, &FACES).with_vectors("v", &CORNERS),
            "no vectors",
        ),
        (
            Dataset::heights([2, 2], &HEAT).with_values("heat", &HEAT),
            "no array",
        ),
        (
            points().with_colors(&COLORS[..3]),
            "expected 4 colours, found 3",
        ),
        (
            points().with_values("red", &HEAT).with_colors(&COLORS),
            "name of its own",
        ),
        (points().with_values("", &HEAT), "name of its own"),
        (points().with_origin([1.0; 3]), "only a grid"),
        (cube().with_values("values", &[0; 8]), "name of its own"),
        (cube().with_colors(&[[0; 3]; 8]), "only points and meshes"),
        (cube().with_spacing([1.0, 0.0, 1.0]), "spacings"),
        (cube().with_origin([f64::NAN; 3]), "finite"),
        (
            Dataset::heights([2, 2], &HEAT).with_spacing([0.0; 3]),
            "above zero",
        ),
        (Dataset::heights([2, 2], &[f32::NAN; 4]), "no data"),
        (Dataset::points(&none), "finite"),
        (Dataset::triangles(&none, &FACES), "finite"),
        (Dataset::tetrahedra(&none, &tetrahedron), ""),
    ];
    for (dataset, expected) in cases {
        match Scene::from_dataset("own", dataset) {
            Err(Error::Invalid(text)) if text.starts_with("own: ") && text.contains(expected) => {}
            other => panic!("expected `{expected}`, found {other:?}"),
        }
    }
}
