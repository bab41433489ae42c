use super::invariants::{area_vector, boundary};
use super::*;

fn keep_cells(field: &mut TetField, keep: impl Fn(DVec3) -> bool) {
    let TetMesh { positions, cells } = &mut field.mesh;
    cells.retain(|cell| keep(cell.iter().map(|&k| positions[k as usize]).sum::<DVec3>() / 4.0));
}

#[test]
fn seeded_fields_keep_their_topology_boundary_and_critical_points() {
    let mut critical = 0;
    for (seed, method) in (0..24).zip(FieldMethod::ALL.into_iter().cycle()) {
        let mut field = waves(8, seed);
        match seed / 4 % 3 {
            // A tunnel; a cavity, and two parts that touch along an edge.
            1 => keep_cells(&mut field, |p| p.x.abs().max(p.y.abs()) > 0.25),
            2 => keep_cells(&mut field, |p| {
                p.x * p.y > 0.0 && (p - 0.5).abs().max_element() > 0.25
            }),
            _ => {}
        }
        let degrees = [0.0, 10.0, 45.0][(seed % 3) as usize];
        if degrees > 0.0 {
            (field.mesh.positions.iter_mut()).for_each(|p| p.z += 0.2 * (2.0 * p.x + p.y).sin());
        }
        critical += critical_points(&field.mesh, &field.point_arrays[0]).len();
        let options = with(method, degrees);
        let levels = ProgressiveField::build(&field, &options, &mut unwatched).unwrap();
        let [coarsest, finest] = levels.cell_range();
        assert!(coarsest < finest / 2, "seed {seed}: {coarsest}");
        for cells in [finest / 2, coarsest] {
            assert_faithful(
                &field,
                &levels.with_cells(cells),
                degrees,
                &format!("seed {seed}"),
            );
        }
    }
    assert!(critical > 24);
}

#[test]
fn a_wider_angle_lets_a_curved_boundary_get_coarser() {
    let mut field = cube(10, [1.0, 2.0], |_| DVec3::X);
    let bend = |p: &mut DVec3| *p = DVec3::new(p.x * p.y.cos(), p.x * p.y.sin(), p.z);
    field.mesh.positions.iter_mut().for_each(bend);
    let [exact, loose] = [0.0, 20.0].map(|degrees| {
        let small = reduced(&field, 0, &with(FieldMethod::Integral, degrees));
        assert_faithful(&field, &small, degrees, "a quarter of a pipe");
        boundary(&small.mesh).len()
    });
    assert!(loose < exact && exact < 200, "{loose}, {exact}");
}

#[test]
fn a_locked_boundary_keeps_every_face() {
    let field = waves(8, 3);
    let options = FieldOptions {
        lock_boundary: true,
        ..FieldOptions::default()
    };
    let (small, stop) = simplify_field(&field, 0, &options, &mut unwatched);
    assert_eq!(boundary(&small.mesh).len(), 6 * 2 * 64);
    assert!(small.mesh.cells.len() < 1700, "{}", small.mesh.cells.len());
    assert!(stop.to_string().contains("locked boundary"), "{stop}");
}

#[test]
fn a_wall_of_zeros_gets_coarser_but_keeps_its_extent() {
    // No slip on half of the floor.
    let field = cube(12, [0.0, 1.0], |p| {
        DVec3::new(1.0, p.y, 0.2) * (p.z + (0.5 - p.x).max(0.0)).sqrt()
    });
    for method in FieldMethod::ALL {
        let small = reduced(&field, 400, &with(method, 15.0));
        let is_zero = |&corner: &u32| small.point_arrays[0].vector(corner) == DVec3::ZERO;
        let mut wall = boundary(&small.mesh);
        wall.retain(|face| face.iter().all(is_zero));
        let area: DVec3 = wall.iter().map(|&f| area_vector(&small.mesh, f)).sum();
        assert!(
            area.distance(DVec3::NEG_Z / 2.0) < 1e-12,
            "{method:?}: {area}"
        );
        assert!(
            wall.len() < 72 && small.mesh.cells.len() <= 400,
            "{method:?}"
        );
    }
}

#[test]
fn holes_keep_their_volume() {
    let hollow_volume = |field: &TetField| {
        let mut mesh = field.mesh.clone();
        let is_hole = |&corner: &u32| !field.point_arrays[0].vector(corner).is_finite();
        mesh.cells.retain(|cell| cell.iter().any(is_hole));
        mesh.volume()
    };
    let field = cube(12, [-1.0, 1.0], |p| match p.x > 0.2 {
        true => DVec3::new(1.0, f64::NAN, f64::INFINITY),
        false => DVec3::new(2.0, p.y * p.y, p.z),
    });
    for method in FieldMethod::ALL {
        let small = reduced(&field, 0, &with(method, 0.0));
        assert_faithful(&field, &small, 0.0, method.name());
        assert!((hollow_volume(&small) - hollow_volume(&field)).abs() < 1e-9);
        assert!(
            small.mesh.cells.len() < field.mesh.cells.len() / 3,
            "{method:?}"
        );
    }
}

#[test]
fn broken_fields_do_no_harm() {
    let mut tangled = waves(4, 0);
    let cells = &mut tangled.mesh.cells;
    cells.extend_from_within(100..120);
    cells.extend([[0, 1, 2, 3], [0, 4, 20, 124]]);
    let mut squashed = waves(4, 0);
    (squashed.mesh.positions.iter_mut()).for_each(|p| p.z = 0.0);
    let mut bare = waves(4, 0);
    bare.point_arrays.clear();
    let odd =
        [DVec3::NAN, DVec3::MAX, DVec3::splat(1e-320)].map(|v| cube(4, [0.0, 1.0], |p| v * p));
    for field in [tangled, squashed, bare, TetField::default()]
        .iter()
        .chain(&odd)
    {
        for method in FieldMethod::ALL {
            let small = reduced(field, 0, &with(method, 0.0)).mesh;
            assert!(
                (small.volume() - field.mesh.volume()).abs() < 1e-9,
                "{method:?}"
            );
        }
    }
}

/// Rounded values vanish on vertices, edges and faces, alone and in every kind of cluster.
#[test]
fn coarsely_rounded_fields_keep_their_critical_points() {
    for (seed, method) in (0..24).zip(FieldMethod::ALL.into_iter().cycle()) {
        let (mut field, steps) = (waves(7, seed), [1.0, 2.0, 5.0][seed as usize % 3]);
        (field.point_arrays[0].values.iter_mut()).for_each(|x| *x = (*x * steps).round());
        let small = reduced(&field, 0, &with(method, 0.0));
        assert!(small.mesh.cells.len() < field.mesh.cells.len());
        assert_faithful(&field, &small, 0.0, &format!("seed {seed}"));
    }
}

#[test]
fn a_vertex_with_thousands_of_cells_is_left_alone() {
    let mut mesh = cube(30, [-1.0, 1.0], |p| p).mesh;
    let centre = mesh.positions.len() as u32;
    mesh.cells = (boundary(&mesh).iter().map(|&[a, b, c]| [centre, a, b, c])).collect();
    mesh.positions.push(DVec3::ZERO);
    let field = field_on(mesh, |p| p + 2.0);
    let (small, stop) = simplify_field(&field, 0, &FieldOptions::default(), &mut unwatched);
    assert_faithful(&field, &small, 0.0, "a fan");
    assert!(
        small.mesh.cells.len() < 100 && stop.to_string().contains("crowd"),
        "{stop}"
    );
}
