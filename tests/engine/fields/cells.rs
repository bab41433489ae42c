use std::f64::consts::PI;

use glam::{DVec2, DVec3};
use versine_engine::{CriticalKind, Image, Scene, Settings};
use versine_formats::vtk::{FieldFormat, write};
use versine_geometry::Aabb;
use versine_geometry::tetra::{Attribute, TetField, TetMesh};

use super::{FROM_ABOVE, inked, pixel};
use crate::support::{
    area, corpus, covered, differing, open_edges, renderer, scene, settings, volume,
};

const WHITE_FOG: &str = "as=volume transfer=0,1,white density=0.5";

/// From -2 to 2 across and from -1 to 1 upward, with inner vertices moved by a share of a block.
fn slab(counts: [u32; 3], jitter: f64) -> TetMesh {
    let bounds = Aabb::between(DVec3::new(-2.0, -2.0, -1.0), DVec3::new(2.0, 2.0, 1.0));
    let (mut mesh, mut random) = (TetMesh::block(bounds, counts), fastrand::Rng::with_seed(5));
    let block = bounds.size() / DVec3::from(counts.map(f64::from));
    for position in &mut mesh.positions {
        let shift = DVec3::from([0; 3].map(|_| random.f64() - 0.5)) * block * jitter;
        let is_inner = position.abs().cmplt(bounds.hi - 1e-9);
        *position += DVec3::select(is_inner, shift, DVec3::ZERO);
    }
    mesh
}

fn with_values<const N: usize>(mesh: TetMesh, values: impl Fn(DVec3) -> [f64; N]) -> Scene {
    let array = Attribute {
        name: "density".to_owned(),
        components: N,
        values: mesh
            .positions
            .iter()
            .flat_map(|&point| values(point))
            .collect(),
        is_integer: false,
    };
    let field = TetField {
        mesh,
        point_arrays: vec![array],
        cell_arrays: Vec::new(),
    };
    let mut bytes = Vec::new();
    write(&mut bytes, FieldFormat::Xml, &field).unwrap();
    Scene::from_bytes("test.vtu", &bytes, &Settings::default()).unwrap()
}

fn picture(scene: &Scene, flags: &str) -> Image {
    let settings = settings(scene, &format!("{FROM_ABOVE} {flags}"));
    renderer().render(scene, &settings).unwrap().0
}

/// Every pixel well inside the slab has the opacity of this optical depth.
#[track_caller]
fn has_depth(image: &Image, depth: impl Fn(DVec2) -> f64) {
    let inner: Vec<_> = inked(image)
        .filter(|(place, _)| place.abs().max_element() < 1.85)
        .collect();
    assert_eq!(inner.len(), 74 * 74);
    for (place, alpha) in inner {
        let expected = 1.0 - (-depth(place)).exp();
        assert!(
            (alpha - expected).abs() < 0.008,
            "{place}: {alpha} for {expected}"
        );
    }
}

#[test]
fn no_ray_is_lost_even_through_vertices_and_along_edges() {
    // Half a pixel aside, rays pass through the vertices of the regular mesh and run in its faces.
    for (jitter, view) in [(0.0, "eye=0.025,0.025,5 target=0.025,0.025,0"), (0.3, "")] {
        let block = with_values(slab([16, 16, 8], jitter), |_| [7.0]);
        has_depth(&picture(&block, &format!("{WHITE_FOG} {view}")), |_| 1.0);
        has_depth(
            &picture(&block, &format!("{WHITE_FOG} {view} cut=z=0.25")),
            |_| 0.625,
        );
    }
}

#[test]
fn a_linear_field_gives_its_integral_however_few_the_cells() {
    for counts in [[1, 1, 1], [9, 7, 5]] {
        let ramp = with_values(slab(counts, 0.3), |p| [p.x + 2.0 * p.z]);
        let image = picture(&ramp, "transfer=-4,0;4,1 density=0.8");
        has_depth(&image, |place| 0.8 * 2.0 * (place.x + 4.0) / 8.0);
    }
}

#[test]
fn a_ray_enters_again_after_each_gap() {
    let mut layers = slab([5, 5, 8], 0.0);
    let positions = layers.positions.clone();
    layers.cells.retain(|cell| {
        let middle = cell.iter().map(|&k| positions[k as usize]).sum::<DVec3>() / 4.0;
        matches!((4.0 * (middle.z + 1.0)) as u32, 0 | 2 | 3 | 7)
    });
    has_depth(&picture(&with_values(layers, |_| [7.0]), WHITE_FOG), |_| {
        0.5
    });
}

#[test]
fn from_inside_a_slanted_ray_has_the_opacity_of_its_length() {
    let block = with_values(slab([7, 7, 5], 0.3), |_| [7.0]);
    let image = picture(
        &block,
        &format!("{WHITE_FOG} projection=perspective eye=0,0,0.5"),
    );
    has_depth(&image, |place| {
        0.5 * 1.5 * (place / 5.0).extend(1.0).length()
    });
}

#[test]
fn place_and_scale_do_not_matter() {
    let draw = |scale: f64, centre: DVec3| {
        let mut mesh = slab([6, 6, 4], 0.3);
        mesh.positions
            .iter_mut()
            .for_each(|point| *point = centre + *point * scale);
        let field = with_values(mesh, |p| [((p - centre) / scale).length()]);
        let [eye, target] = [centre + DVec3::new(3.0, 2.0, 4.0) * scale, centre]
            .map(|p| format!("{},{},{}", p.x, p.y, p.z));
        picture(
            &field,
            &format!("as=volume iso=1.2 volume-shading=true eye={eye} target={target}"),
        )
    };
    let usual = draw(1.0, DVec3::ZERO);
    assert!(covered(&usual) > 3000);
    for (scale, centre) in [
        (1e-6, DVec3::ZERO),
        (1e9, DVec3::ZERO),
        (1.0, DVec3::new(4e5, 4e6, 0.0)),
    ] {
        assert!(
            differing(&usual, &draw(scale, centre), 4) < 30,
            "{scale} {centre}"
        );
    }
}

#[test]
fn fog_ends_at_its_own_solids_and_at_other_plots() {
    let heights = with_values(slab([7, 7, 5], 0.3), |p| [p.z]);
    let sheet = scene(
        "g(x, y : real) : real = 0.3; plot g { x: [-2, 2], y: [-2, 2], color: vec3(0, 0, 0) };",
    );
    let dark = "background=black specular=0 colormap=gray color-range=7:8";
    let both = Scene::joined(&[heights.clone(), sheet]);
    for (scene, solid) in [
        (&heights, "slice=z=0.3"),
        (&heights, "iso=0.3"),
        (&both, ""),
    ] {
        let image = picture(scene, &format!("{WHITE_FOG} {dark} {solid}"));
        let found = (80..120)
            .map(|y| f64::from(pixel(&image, [110, y])[0]))
            .sum::<f64>()
            / 40.0;
        let expected = 255.0 * (1.0 - f64::exp(-0.5 * 0.7));
        assert!(
            (found - expected).abs() < 5.0,
            "{solid}: {found} for {expected}"
        );
    }
}

#[test]
fn slices_and_the_boundary_show_the_values_without_cracks() {
    let ramp = with_values(slab([7, 7, 5], 0.3), |p| [p.x + p.z]);
    let grid = scene(
        "f(p : vec3) : real = p.x + p.z; plot f { as: volume, x: [-2, 2], y: [-2, 2], z: [-1, 1] };",
    );
    // The second lies in the floor of the mesh. Glass adds a few levels, and lines run round the edge.
    for z in [0.4, -1.0] {
        let flags = format!("slice=z={z} color-range=-3:3 resolution=9");
        let (image, expected) = (picture(&ramp, &flags), picture(&grid, &flags));
        for at in (63..137).flat_map(|x| (63..137).map(move |y| [x, y])) {
            let (found, expected) = (pixel(&image, at), pixel(&expected, at));
            assert!(
                (0..4).all(|k| found[k].abs_diff(expected[k]) < 6),
                "{z} {at:?}"
            );
        }
    }
    // Cut at z = 0, it looks like the top of a field that is less by 1.
    let lowered = with_values(slab([3, 3, 3], 0.0), |p| [p.x + p.z - 1.0]);
    let [cut, top] = [(&ramp, "cut=z"), (&lowered, "")]
        .map(|(scene, flags)| picture(scene, &format!("color-range=-3:3 {flags}")));
    assert_eq!((covered(&cut), differing(&cut, &top, 2)), (80 * 80, 0));
}

#[test]
fn an_isosurface_is_drawn_and_exported_as_the_closed_form() {
    let ball = with_values(slab([32, 32, 16], 0.2), |p| [p.length()]);
    let image = picture(&ball, "iso=0.9");
    let solid = inked(&image).filter(|(_, alpha)| *alpha == 1.0).count() as f64 / 400.0;
    assert!((solid / (PI * 0.81) - 1.0).abs() < 0.02, "{solid}");

    let sphere = ball.mesh(&settings(&ball, "iso=0.9"), None).unwrap();
    assert!(open_edges(&sphere).is_empty());
    assert!((volume(&sphere) / (4.0 / 3.0 * PI * 0.729) - 1.0).abs() < 0.02);
    let outside = ball.mesh(&settings(&ball, ""), None).unwrap();
    assert!((volume(&outside) - 32.0).abs() < 1e-9 && (area(&outside) - 64.0).abs() < 1e-9);
}

#[test]
fn an_array_wins_over_the_built_in_colouring_of_its_name() {
    let ramp = with_values(slab([2, 2, 2], 0.0), |p| [p.x + 5.0]);
    let (_, stats) = renderer()
        .render(&ramp, &settings(&ramp, "size=64x64 color=density"))
        .unwrap();
    assert_eq!(stats.color_range, Some([3.0, 7.0]));
}

#[test]
fn holes_hold_no_fog() {
    let half = with_values(slab([4, 4, 4], 0.0), |p| {
        [if p.z > 0.2 { f64::NAN } else { 7.0 }]
    });
    has_depth(&picture(&half, WHITE_FOG), |_| 0.5);
}

#[test]
fn a_streamline_of_a_rotation_is_a_circle() {
    let rotation = with_values(slab([5, 5, 3], 0.3), |p| [-p.y, p.x, 0.0]);
    let image = picture(&rotation, "flow-starts=1.5,0,0 flow-length=200");
    let line: Vec<_> = inked(&image).filter(|(_, alpha)| *alpha > 0.9).collect();
    assert!(
        line.len() > 150
            && line
                .iter()
                .all(|(place, _)| (place.length() - 1.5).abs() < 0.1)
    );
}

#[test]
fn the_slider_takes_cells_away_and_keeps_the_critical_point() {
    let zero = DVec3::new(0.31, -0.47, 0.13);
    let field = with_values(slab([6, 6, 4], 0.3), |p| {
        let p = p - zero;
        [-p.x - 3.0 * p.y, 3.0 * p.x - p.y, -0.5 * p.z]
    });
    let (mut renderer, mut counts) = (renderer(), Vec::new());
    for detail in [1.0, 0.6, 0.0] {
        let settings = settings(
            &field,
            &format!("size=100x100 as=arrows critical-points=true set=detail={detail}"),
        );
        let (_, stats) = renderer.render(&field, &settings).unwrap();
        let [point] = stats.critical_points[..] else {
            panic!("{:?}", stats.critical_points);
        };
        assert!(
            point.kind == CriticalKind::SpiralSink && zero.distance(point.position.into()) < 1e-9
        );
        counts.push(stats.tetrahedra.unwrap());
    }
    assert!(
        counts[0] == 720 && counts[1] < 360 && counts[2] < counts[1] / 2,
        "{counts:?}"
    );
}

#[test]
#[ignore = "needs VERSINE_CORPUS"]
fn every_field_of_the_corpus_is_drawn() {
    let mut renderer = renderer();
    for entry in corpus("fields").read_dir().unwrap() {
        let path = entry.unwrap().path();
        let scene = Scene::from_file(&path).unwrap();
        let ways = scene.cell_summary(&scene.settings()).unwrap().ways;
        for way in ["".to_owned()]
            .into_iter()
            .chain(ways.iter().map(|way| format!("as={way}")))
        {
            let settings = settings(&scene, &format!("size=200x150 legend=false {way}"));
            let (image, _) = renderer.render(&scene, &settings).unwrap();
            assert!(covered(&image) > 100, "{path:?} {way}");
        }
    }
}
