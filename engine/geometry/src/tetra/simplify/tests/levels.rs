use std::ops::ControlFlow;

use super::*;

#[test]
fn a_level_equals_the_direct_result() {
    let field = waves(8, 11);
    for method in FieldMethod::ALL {
        let options = with(method, 15.0);
        let levels = ProgressiveField::build(&field, &options, &mut unwatched).unwrap();
        let [coarsest, finest] = levels.cell_range();
        assert!(levels.with_cells(finest) == field);
        assert_eq!(levels.with_cells(0).mesh.cells.len(), coarsest);
        for cells in [finest - 1, 1500, 700, 0] {
            let level = levels.with_cells(cells);
            assert!(
                level == reduced(&field, cells, &options),
                "{method:?} at {cells}"
            );
            let count = level.mesh.cells.len();
            assert!(count <= cells.max(coarsest) && count + 30 > cells);
        }
    }
}

#[test]
fn other_arrays_follow_the_vertices_and_cells() {
    let mut field = waves(8, 2);
    let array = |is_integer, values| Attribute {
        name: "other".into(),
        components: 1,
        values,
        is_integer,
    };
    let (positions, count) = (field.mesh.positions.clone(), field.mesh.cells.len());
    let label = |p: &DVec3| if p.x > 0.1 { 7.0 } else { 1.0 };
    field.point_arrays.extend([
        Attribute::of_vectors("place", positions.iter().copied()),
        array(true, positions.iter().map(label).collect()),
    ]);
    field.cell_arrays = vec![array(true, (0..count).map(|k| k as f64).collect())];
    for method in FieldMethod::ALL {
        let small = reduced(&field, 600, &with(method, 0.0));
        assert_faithful(&field, &small, 0.0, method.name());
        for (vertex, position) in (0..).zip(&small.mesh.positions) {
            assert!(small.point_arrays[1].vector(vertex).distance(*position) < 1e-9);
            let is_clear = (position.x - 0.1).abs() > 0.3;
            assert!(!is_clear || small.point_arrays[2].scalar(vertex) == label(position));
        }
        let centre = |mesh: &TetMesh, cell| mesh.corners(cell).iter().sum::<DVec3>() / 4.0;
        let drifts = (0..)
            .zip(&small.cell_arrays[0].values)
            .map(|(cell, &origin)| {
                centre(&small.mesh, cell).distance(centre(&field.mesh, origin as u32))
            });
        assert!(drifts.sum::<f64>() / 600.0 < 0.25, "{method:?}");
    }
}

#[test]
fn a_planar_array_stays_planar() {
    let mut field = waves(6, 4);
    let array = &mut field.point_arrays[0];
    array.values = array.values.chunks(3).flat_map(|v| [v[0], v[1]]).collect();
    array.components = 2;
    for method in FieldMethod::ALL {
        let small = reduced(&field, 400, &with(method, 0.0));
        assert!(small.mesh.cells.len() <= 400, "{method:?}");
        assert_faithful(&field, &small, 0.0, method.name());
    }
}

#[test]
fn an_error_bound_is_met_and_nearly_used_up() {
    let (field, options) = (waves(10, 7), FieldOptions::default());
    let counts = [0.0, 5.0, 20.0].map(|percent| {
        let (small, _) =
            simplify_field_within(&field, percent, [24; 3], 0, &options, &mut unwatched);
        let error = errors(&field, &small).vector.max;
        assert!(
            (0.6 * percent..=percent + 1e-12).contains(&error),
            "{error}"
        );
        small.mesh.cells.len()
    });
    assert!(counts.is_sorted_by(|a, b| a > b), "{counts:?}");
}

#[test]
fn building_can_be_cancelled() {
    let cancel = &mut |_| ControlFlow::Break(());
    assert!(ProgressiveField::build(&waves(12, 0), &FieldOptions::default(), cancel).is_none());
}
