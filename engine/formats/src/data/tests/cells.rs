//! Cells of every kind become tetrahedra that fill them and meet face to face.

use std::f64::consts::TAU;

use fastrand::Rng;
use glam::{DMat3, DVec3, dvec3};
use versine_geometry::tetra::{TetMesh, signed_volume};

use super::cell_files::*;
use super::*;

fn boundary_area(mesh: &TetMesh) -> f64 {
    let area = |(cell, face)| {
        let [a, b, c] = mesh.face(cell, face).map(|k| mesh.positions[k as usize]);
        (b - a).cross(c - a).length() / 2.0
    };
    TetMesh::boundary(&mesh.neighbours()).map(area).sum()
}

/// A crack would add to the area, and an overlap to the volume.
#[track_caller]
fn assert_fills(cells: &CellSet, volume: f64, area: f64) {
    let mesh = &cells.field.mesh;
    assert!((0..mesh.cells.len() as u32).all(|cell| signed_volume(mesh.corners(cell)) > 0.0));
    let found = (mesh.volume(), boundary_area(mesh));
    let is_right = (found.0 / volume - 1.0).abs() < 1e-11 && (found.1 / area - 1.0).abs() < 1e-11;
    assert!(is_right, "{found:?}, not {:?}", (volume, area));
    for (point, &position) in (0..).zip(&mesh.positions) {
        assert!(
            cells.field.point_arrays[0]
                .vector(point)
                .abs_diff_eq(linear(position), 1e-11)
        );
    }
}

#[test]
fn any_mix_of_cells_in_any_numbering_conforms() {
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        let (mut points, mut cells) = (Vec::from_iter(nodes([4; 3])), Vec::new());
        // Wedges meet their like only across triangles, so they fill whole columns.
        let is_wedged: Vec<_> = (0..9).map(|_| rng.u8(..3) == 0).collect();
        for (index, mut cube) in cubes(3).enumerate() {
            if rng.bool() {
                cube.rotate_left(4);
            }
            match (is_wedged[index % 9], rng.u8(..4)) {
                (true, 0 | 1) => cells
                    .extend([[0, 1, 3, 4, 5, 7], [0, 3, 2, 4, 7, 6]].map(|c| cell(13, &cube, &c))),
                (true, _) => cells.extend(
                    [[0, 1, 3, 3, 4, 5, 7, 7], [0, 0, 3, 2, 4, 4, 7, 6]]
                        .map(|c| cell(12, &cube, &c)),
                ),
                (_, 0) => cells.push((11, cube.into())),
                (_, 1) => cells.push(cell(12, &cube, &HEXAHEDRON)),
                (_, way) => {
                    let (tip, centre) = (points.len(), points[cube[0]].midpoint(points[cube[7]]));
                    points.push(centre);
                    for base in [
                        [0, 1, 3, 2],
                        [4, 5, 7, 6],
                        [0, 1, 5, 4],
                        [2, 3, 7, 6],
                        [0, 2, 6, 4],
                        [1, 3, 7, 5],
                    ] {
                        let (kind, tips) = if way == 2 { (14, 1) } else { (12, 4) };
                        cells.push((kind, [cell(kind, &cube, &base).1, vec![tip; tips]].concat()));
                    }
                }
            }
        }
        for point in points
            .iter_mut()
            .filter(|p| p.min_element() > 0.0 && p.max_element() < 3.0)
        {
            *point += DVec3::from([(); 3].map(|()| 0.2 * (rng.f64() - 0.5)));
        }
        renumber(&mut points, &mut cells, &mut rng);
        let file = open("a.vtk", unstructured(&points, &cells));
        assert_eq!(file.warnings, [], "seed {seed}");
        assert_fills(file.cells(), 27.0, 54.0);
    }
}

#[test]
fn bent_hexahedra_get_a_point_in_the_middle() {
    let mut added = 0;
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        let mut points = Vec::from_iter(nodes([3; 3]));
        // Beyond the plane through its three neighbours in one of the cubes.
        points[13] += DVec3::splat(0.4);
        let mut cells: Vec<_> = cubes(2).map(|cube| cell(12, &cube, &HEXAHEDRON)).collect();
        renumber(&mut points, &mut cells, &mut rng);
        let file = open("a.vtk", unstructured(&points, &cells));
        assert_fills(file.cells(), 8.0, 24.0);
        added += file.cells().field.mesh.positions.len() - 27;
    }
    assert!(added > 0);
}

#[test]
fn flat_tetrahedra_leave_no_cracks() {
    // Each cube is cut around a diagonal of its own, and flat cells bridge the sides that disagree.
    for seed in 0..20 {
        let (mut rng, mut cells) = (Rng::with_seed(seed), Vec::new());
        let mut diagonals = std::collections::BTreeMap::<_, Vec<_>>::new();
        for cube in cubes(3) {
            let start = rng.usize(..8);
            for [a, b] in [[1, 2], [2, 1], [1, 4], [4, 1], [2, 4], [4, 2]] {
                cells.push(cell(
                    10,
                    &cube,
                    &[0, a, a | b, 7].map(|corner| corner ^ start),
                ));
                for first in [start, start ^ 7].into_iter().filter(|_| a < b) {
                    let mut side = [0, a, b, a | b].map(|corner| cube[corner ^ first]);
                    let lower_end = side[0].min(side[3]);
                    side.sort_unstable();
                    diagonals.entry(side).or_default().push(lower_end);
                }
            }
        }
        let bridges = diagonals
            .iter()
            .filter(|(_, ends)| ends.iter().any(|&end| end != ends[0]));
        cells.extend(bridges.map(|(side, _)| (10, side.to_vec())));
        let turn = DMat3::from_rotation_x(seed as f64) * DMat3::from_rotation_z(seed as f64);
        let mut points: Vec<_> = nodes([4; 3]).map(|point| turn * point).collect();
        renumber(&mut points, &mut cells, &mut rng);
        let file = open("a.vtk", unstructured(&points, &cells));
        assert!(
            file.warns(&format!(
                "flat cell was left out ({} in all)",
                cells.len() - 162
            )),
            "{seed}: {:?}",
            file.warnings
        );
        assert_fills(file.cells(), 27.0, 54.0);
    }
    // A flat cell with one corner inside the triangle of the others.
    let points = [
        [0., 0., 0.],
        [3., 0., 0.],
        [0., 3., 0.],
        [1., 1., 0.],
        [0., 0., 3.],
        [0., 0., -3.],
    ];
    let cells = [
        [0, 1, 2, 3],
        [0, 1, 2, 5],
        [0, 1, 3, 4],
        [1, 2, 3, 4],
        [2, 0, 3, 4],
    ];
    let file = open(
        "a.vtk",
        unstructured(&points.map(DVec3::from), &cells.map(|c| (10, c.into()))),
    );
    assert_fills(file.cells(), 9.0, 18.0 + 9.0 * 3_f64.sqrt());
}

#[test]
fn corners_on_straight_sides_leave_no_cracks() {
    for seed in 0..40 {
        // Hexagonal prisms that are boxes, with a corner in the middle of each long side.
        let prism = |at: DVec3| {
            let first = (2.0 * at.x + 5.0 * at.y + 15.0 * at.z) as usize;
            (
                16,
                [0, 1, 2, 7, 6, 5, 15, 16, 17, 22, 21, 20]
                    .map(|k| first + k)
                    .into(),
            )
        };
        let mut points = Vec::from_iter(nodes([5, 3, 3]));
        let mut cells: Vec<Cell> = nodes([2; 3]).map(prism).collect();
        renumber(&mut points, &mut cells, &mut Rng::with_seed(seed));
        let file = open("a.vtk", unstructured(&points, &cells));
        assert_fills(file.cells(), 16.0, 40.0);
        assert_eq!(file.warnings, []);
    }
}

#[test]
fn concave_faces_are_cut_from_within() {
    for seed in 0..40 {
        // One of the four columns becomes a dart.
        let pull = |p: DVec3| {
            if p.x == 1.0 && p.y == 1.0 {
                dvec3(0.45, 0.45, p.z)
            } else {
                p
            }
        };
        let mut points = Vec::from_iter(nodes([3; 3]).map(pull));
        let mut cells: Vec<_> = cubes(2).map(|cube| cell(12, &cube, &HEXAHEDRON)).collect();
        renumber(&mut points, &mut cells, &mut Rng::with_seed(seed));
        assert_fills(
            open("a.vtk", unstructured(&points, &cells)).cells(),
            8.0,
            24.0,
        );
    }
}

#[test]
fn the_seam_and_the_axis_of_a_left_handed_o_grid_are_closed() {
    let sides = 12.0;
    let text = curvilinear([13, 4, 3], |at| {
        let (sin, cos) = (TAU * at.x / sides).sin_cos();
        dvec3(at.y * cos, at.y * sin, at.z)
    });
    let (lid, rim) = (
        4.5 * sides * (TAU / sides).sin(),
        6.0 * sides * (TAU / sides / 2.0).sin(),
    );
    let file = open("a.vtk", text);
    assert_fills(file.cells(), 2.0 * lid, 2.0 * lid + 2.0 * rim);
    assert_eq!(file.cells().field.mesh.positions.len(), 3 * (3 * 12 + 1));
    assert_eq!(
        (file.facts.points, file.warnings.len()),
        (Some(13 * 4 * 3), 1)
    );
}

#[test]
fn a_seam_computed_in_single_precision_is_closed_within_a_boundary_layer() {
    let text = curvilinear([13, 4, 2], |at| {
        let (sin, cos) = ((TAU * at.x / 12.0) as f32).sin_cos();
        let radius = 1.0 + 1e-5 * at.y * at.y;
        dvec3(radius * f64::from(cos), radius * f64::from(sin), at.z)
    });
    assert_eq!(
        open("a.vtk", text).cells().field.mesh.positions.len(),
        12 * 4 * 2
    );
}

#[test]
fn thin_cells_far_from_the_origin_are_not_merged() {
    let text = curvilinear([3; 3], |at| {
        dvec3(4e5, 4e6, 0.0) + at * dvec3(1.0, 1.0 / 1024.0, 1e-9)
    });
    let file = open("a.vtk", text);
    assert_eq!(
        (file.facts.tetrahedra, &file.warnings[..]),
        (Some(48), &[][..])
    );
}

#[test]
fn pieces_are_joined_unless_their_values_differ() {
    let points: Vec<_> = nodes([2; 3])
        .chain(nodes([2; 3]).map(|p| p + DVec3::X))
        .collect();
    let text = unstructured(&points, &[(11, (0..8).collect()), (11, (8..16).collect())]);
    assert_fills(open("a.vtk", &text).cells(), 2.0, 10.0);
    let jump = format!(
        "{text}SCALARS side float\n{}{}",
        "0 ".repeat(8),
        "1 ".repeat(8)
    );
    let file = open("a.vtk", jump);
    assert_fills(file.cells(), 2.0, 12.0);
    assert!(file.warns("not joined (4 in all)"));
    let ghost = open(
        "a.vtk",
        text.replace("id int", "vtkGhostType unsigned_char"),
    );
    assert_fills(ghost.cells(), 1.0, 6.0);
    assert!(ghost.warns("ghost"));
}

#[test]
fn prisms_and_cells_of_higher_order_use_their_corners() {
    let cube = Vec::from_iter(nodes([2; 3]));
    let (root2, root3) = (2_f64.sqrt(), 3_f64.sqrt());
    for (types, corners, volume, area) in [
        (
            &[(24, 10), (71, 20), (78, 10)][..],
            &[0, 1, 2, 4][..],
            1.0 / 6.0,
            1.5 + root3 / 2.0,
        ),
        (
            &[(27, 13), (37, 19)],
            &[0, 1, 3, 2, 4],
            1.0 / 3.0,
            2.0 + root2,
        ),
        (
            &[(26, 15), (31, 12), (32, 18), (73, 18)],
            &[0, 1, 2, 4, 5, 6],
            0.5,
            3.0 + root2,
        ),
        (
            &[(25, 20), (29, 27), (33, 24), (72, 64)],
            &HEXAHEDRON,
            1.0,
            6.0,
        ),
    ] {
        for &(kind, count) in types {
            let (mut points, mut all) = (cube.clone(), corners.to_vec());
            points.push(DVec3::splat(9.0));
            all.resize(count, 8);
            let file = open("a.vtk", unstructured(&points, &[(kind, all)]));
            assert_fills(file.cells(), volume, area);
            assert!(file.warns("its corners (1 in all)"));
            assert_eq!(file.cells().field.mesh.positions.len(), corners.len());
        }
    }
    for (kind, count) in [(15, 5), (16, 6)] {
        let (sides, step) = (count as f64, TAU / count as f64);
        let points =
            nodes([count, 1, 2]).map(|at| dvec3((step * at.x).cos(), (step * at.x).sin(), at.z));
        let text = unstructured(&Vec::from_iter(points), &[(kind, (0..2 * count).collect())]);
        let lid = sides * step.sin() / 2.0;
        assert_fills(
            open("a.vtk", text).cells(),
            lid,
            2.0 * (lid + sides * (step / 2.0).sin()),
        );
    }
}

#[test]
fn what_is_left_out_is_counted() {
    let mut points = Vec::from_iter(nodes([2; 3]));
    points.push(DVec3::NAN);
    let cells = [
        (10, vec![0, 1, 2, 8]),
        (10, vec![0, 1, 1, 2]),
        (42, vec![99]),
        (41, vec![0]),
        (71, vec![0]),
        (10, vec![0, 2, 1, 4]),
    ];
    let file = open("a.vtk", unstructured(&points, &cells));
    for part in ["not finite", "flat", "polyhedron", "type 41", "type 71"] {
        assert!(file.warns(part), "{part}");
    }
    assert_eq!(file.cells().field.cell_arrays[0].values, [5.0]);
    assert_fills(file.cells(), 1.0 / 6.0, 1.5 + 3_f64.sqrt() / 2.0);
    let message = error("a.vtk", unstructured(&points, &cells[..3]));
    assert!(
        message.contains("no cells to use") && message.contains("polyhedron"),
        "{message}"
    );
}

fn cells_of(text: &str, array: &str) -> Result<CellFile, Problem> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    let options = Options {
        array: Some(array.into()),
        ..Options::default()
    };
    read_cells(file.path(), &options, &mut crate::unwatched)
}

#[test]
fn a_chosen_cell_array_is_averaged_with_or_without_volume() {
    let points = Vec::from_iter(nodes([2; 3]));
    let thin = [
        (8, vec![0, 1, 2, 3]),
        (4, vec![3, 7, 6]),
        (5, vec![0, 1, 5]),
        (1, vec![4]),
    ];
    let file = cells_of(&unstructured(&points, &thin), "id").unwrap();
    let CellSet {
        field,
        triangles,
        lines,
        vertices,
    } = file.cells;
    assert_eq!(triangles, [[0, 1, 2], [2, 1, 3], [0, 1, 5]]);
    assert_eq!(
        (lines, vertices, field.mesh.cells.len()),
        (vec![[3, 7], [7, 6]], vec![4], 0)
    );
    assert_eq!(
        field.point_arrays[0].values,
        [1.0, 2.0 / 3.0, 0.0, 0.0, 3.0, 2.0, 1.0, 1.0]
    );
    assert!(file.warnings[0].message.contains("averaged"));

    // The second tetrahedron has twice the volume of the first.
    let solid = [(10, vec![0, 1, 2, 4]), (10, vec![1, 2, 4, 7])];
    let field = cells_of(&unstructured(&points, &solid), "ID")
        .unwrap()
        .cells
        .field;
    let expected = [0.0, 2.0 / 3.0, 2.0 / 3.0, 2.0 / 3.0, 1.0];
    assert!(
        field.point_arrays[0]
            .values
            .iter()
            .zip(expected)
            .all(|(a, b)| (a - b).abs() < 1e-15)
    );
    assert!(field.cell_arrays[0].is_integer && field.point_arrays[1].name == "v");
}

#[test]
fn grids_are_split_on_request_and_within_a_limit() {
    let points: Vec<_> = nodes([3, 2, 2])
        .map(|at| dvec3(at.x * at.x, -at.y, 2.0 * at.z))
        .collect();
    let axes =
        "X_COORDINATES 3 float\n0 1 4\nY_COORDINATES 2 float\n0 -1\nZ_COORDINATES 2 float\n0 2";
    let text = format!(
        "{HEAD}RECTILINEAR_GRID\nDIMENSIONS 3 2 2\n{axes}\n{}",
        linear_data(&points)
    );
    assert!(matches!(open("a.vtk", &text).data, Data::Field(_)));
    assert_fills(&cells_of(&text, "v").unwrap().cells, 8.0, 28.0);

    let points = Vec::from_iter(nodes([3, 4, 5]));
    let text = format!(
        "{HEAD}STRUCTURED_POINTS\nDIMENSIONS 3 4 5\n{}",
        linear_data(&points)
    );
    assert_fills(&cells_of(&text, "v").unwrap().cells, 24.0, 52.0);

    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(
        &file,
        format!("{HEAD}STRUCTURED_POINTS\nDIMENSIONS 500 500 500"),
    )
    .unwrap();
    let problem = read_cells(file.path(), &Options::default(), &mut crate::unwatched).unwrap_err();
    assert!(problem.message.contains("more than the limit"), "{problem}");
}

#[test]
fn tangled_cells_keep_the_promises_of_a_mesh() {
    for seed in 0..200 {
        let mut rng = Rng::with_seed(seed);
        let points = Vec::from_iter(nodes([3, 3, 2]));
        let mut tangle = || {
            let (kind, count) =
                [(10, 4), (10, 4), (14, 5), (13, 6), (12, 8), (16, 12)][rng.usize(..6)];
            (kind, (0..count).map(|_| rng.usize(..18)).collect())
        };
        let cells: Vec<Cell> = (0..60).map(|_| tangle()).collect();
        let file = open("a.vtk", unstructured(&points, &cells));
        let field = &file.cells().field;
        assert!(
            (0..field.mesh.cells.len() as u32)
                .all(|cell| signed_volume(field.mesh.corners(cell)) > 0.0)
        );
        assert_eq!(field.cell_arrays[0].values.len(), field.mesh.cells.len());
        assert_eq!(
            field.point_arrays[0].values.len(),
            3 * field.mesh.positions.len()
        );
    }
}
