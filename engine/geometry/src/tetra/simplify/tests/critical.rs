use super::*;

fn points(field: &TetField) -> Vec<CriticalPoint> {
    critical_points(&field.mesh, &field.point_arrays[0])
}

#[test]
fn a_zero_is_found_once_with_its_kind_wherever_it_lies() {
    use CriticalKind::*;
    // Eigenvalues a ± ib and c, or a, c and c.
    let spiral = |a, b, c| DMat3::from_cols_array(&[a, b, 0.0, -b, a, 0.0, 0.0, 0.0, c]);
    let cases = [
        (spiral(1.0, 0.0, 1.0), Source),
        (DMat3::from_diagonal(DVec3::new(-1.0, -2.0, -5.0)), Sink),
        (spiral(1.0, 0.0, -2.0), Saddle),
        (spiral(-3.0, 0.0, 1.0), Saddle),
        (spiral(0.2, 1.0, 3.0), SpiralSource),
        (spiral(-1.0, 0.1, -1.0), SpiralSink),
        (spiral(1.0, 2.0, -2.0), SpiralSaddle),
        (spiral(0.0, 1.0, 1.0), Centre),
    ];
    let shear = DMat3::from_cols_array(&[1.0, 0.3, -0.2, 0.5, 1.0, 0.1, 0.0, 0.7, 1.0]);
    // A vertex, an edge, a face, a cell, and a face of the boundary.
    let places = [
        [0.2, 0.2, -0.2],
        [0.3, 0.2, -0.2],
        [0.3, 0.25, -0.2],
        [0.31, 0.27, -0.11],
        [1.0, 0.3, 0.25],
    ];
    for (jacobian, kind) in cases {
        for place in places.map(DVec3::from) {
            let jacobian = shear * jacobian * shear.inverse();
            let field = cube(5, [-1.0, 1.0], |p| jacobian * (p - place));
            let small = reduced(&field, 0, &with(FieldMethod::Integral, 0.0));
            assert!(small.mesh.cells.len() < 80, "{}", small.mesh.cells.len());
            for found in [points(&field), points(&small)] {
                assert_eq!(found.len(), 1, "{kind:?} at {place}");
                assert_eq!(found[0].kind, kind, "at {place}");
                assert!(found[0].position.distance(place) < 1e-12);
            }
        }
    }
}

#[test]
fn a_zero_without_slope_is_degenerate() {
    let field = cube(4, [-1.0, 1.0], |p| DVec3::new(p.x.abs(), p.y, p.z));
    let expected = CriticalPoint {
        position: DVec3::ZERO,
        kind: CriticalKind::Degenerate,
    };
    assert_eq!(points(&field), [expected]);
}

#[test]
fn lines_walls_and_regions_of_zeros_are_no_points_and_do_not_stop_simplification() {
    let fields: [fn(DVec3) -> DVec3; 6] = [
        |p| DVec3::new(-p.y, p.x, 0.0),
        |p| DVec3::new(0.13 - p.y, p.x - 0.21, 0.0),
        |p| DVec3::new(1.0, 2.0, 3.0) * (p.x - 0.3 * p.y + 0.07),
        |p| DVec3::X * (p.z + 1.0),
        |p| DVec3::X * p.z.max(0.0),
        |_| DVec3::ZERO,
    ];
    for (case, vector) in fields.into_iter().enumerate() {
        let field = cube(8, [-1.0, 1.0], vector);
        assert_eq!(points(&field), [], "{case}");
        let small = reduced(&field, 128, &FieldOptions::default());
        assert!(
            small.mesh.cells.len() <= 128,
            "{case}: {}",
            small.mesh.cells.len()
        );
        assert_faithful(&field, &small, 0.0, &case.to_string());
        assert!(errors(&field, &small).vector.max < 1e-6, "{case}");
    }
}

#[test]
fn the_zeros_of_sines_lie_on_a_lattice() {
    let field = cube(11, [-1.3, 1.4], |p| {
        (p * std::f64::consts::PI).map(f64::sin)
    });
    let found = points(&field);
    assert_eq!(found.len(), 27);
    for CriticalPoint { position, kind } in found {
        assert!(position.distance(position.round()) < 0.02);
        let expected = match position.round().abs().element_sum() {
            0.0 => CriticalKind::Source,
            3.0 => CriticalKind::Sink,
            _ => CriticalKind::Saddle,
        };
        assert_eq!(kind, expected);
    }
}
