use super::*;

fn enclosed(mesh: &TriangleMesh, faces: usize, options: HullOptions) -> Hull {
    hull(
        mesh,
        faces,
        HullOptions {
            progressive: true,
            ..options
        },
        &mut unwatched,
    )
    .unwrap()
}

/// By the signs of the crossings of a ray from each vertex.
#[track_caller]
fn assert_encloses(outer: &TriangleMesh, inner: &TriangleMesh) {
    let direction = DVec3::new(0.312, 0.577, 0.754);
    for &point in &inner.positions {
        let crossing = |corners: [DVec3; 3]| {
            let [a, b, c] = corners.map(|corner| corner - point);
            let side = a.dot(b.cross(c)).signum();
            let is_crossed = [a.cross(b), b.cross(c), c.cross(a)]
                .iter()
                .all(|edge| edge.dot(direction) * side > 0.0);
            if is_crossed { side } else { 0.0 }
        };
        assert!(
            outer.faces().map(crossing).sum::<f64>() >= 1.0
                || outer
                    .faces()
                    .any(|corners| distance_squared(point, corners) < 1e-18),
            "{point}"
        );
    }
}

#[test]
fn hulls_are_nested() {
    let input = torus(32);
    for priority in [Priority::Exact, Priority::Fast] {
        let levels = enclosed(
            &input,
            150,
            HullOptions {
                priority,
                ..HullOptions::default()
            },
        )
        .reduction
        .progressive
        .unwrap();
        assert_eq!(
            (levels.base().triangles.len(), &levels.input()),
            (150, &input)
        );
        let hulls = [150, 200, 600, 2048].map(|faces| levels.level(levels.level_with(faces)));
        for [outer, inner] in hulls.array_windows() {
            assert_closed(outer, 0);
            assert_encloses(outer, inner);
            assert_encloses(outer, &input);
            assert!(outer.volume() > inner.volume());
        }
    }
}

#[test]
fn flat_sides_add_no_volume() {
    for turn in [0.0, 0.7] {
        let input = mapped(&cube(16), |point| {
            glam::DQuat::from_axis_angle(DVec3::new(0.6, 0.0, 0.8), turn) * point
        });
        let hull = enclosed(&input, 100, HullOptions::default());
        assert_eq!(hull.reduction.stop, Stop::Reached);
        assert!((hull.reduction.mesh.volume() - 8.0).abs() < 1e-8);
    }
}

#[test]
fn the_new_vertex_adds_the_least_volume() {
    // A roof with four slopes of 45 degrees and a ridge of length 0.2, on a deep keel. The planes
    // of its ends meet 0.1 above the ridge, which adds two tetrahedra of volume 0.2 * 0.1 * 1 / 6.
    let eaves =
        [[1.1, 1.0], [-1.1, 1.0], [-1.1, -1.0], [1.1, -1.0]].map(|[x, y]| DVec3::new(x, y, 0.0));
    let others = [
        DVec3::new(0.1, 0.0, 1.0),
        DVec3::new(-0.1, 0.0, 1.0),
        -3.0 * DVec3::Z,
    ];
    let triangles = vec![
        [0, 1, 5],
        [0, 5, 4],
        [1, 2, 5],
        [2, 3, 4],
        [2, 4, 5],
        [3, 0, 4],
        [1, 0, 6],
        [2, 1, 6],
        [3, 2, 6],
        [0, 3, 6],
    ];
    let roof = TriangleMesh::new([&eaves[..], &others].concat(), triangles);
    let mesh = enclosed(&roof, 8, HullOptions::default()).reduction.mesh;
    assert!(
        mesh.positions
            .iter()
            .any(|point| point.abs_diff_eq(1.1 * DVec3::Z, 1e-9))
    );
    assert!((mesh.volume() - (4.4 * 1.1 / 3.0 + 4.4)).abs() < 1e-9);
}

#[test]
fn each_condition_holds_and_is_named() {
    let (input, usual) = (sphere(8), HullOptions::default());
    let cases = [
        (
            HullOptions {
                valence: 6,
                ..usual
            },
            "valence",
        ),
        (
            HullOptions {
                compactness: 1.0,
                ..usual
            },
            "compactness",
        ),
        (
            HullOptions {
                normal_angle: 5.0,
                ..usual
            },
            "turn a face",
        ),
    ];
    for (options, word) in cases {
        let reduction = enclosed(&input, 6, options).reduction;
        let unbound = enclosed(&input, 6, usual).reduction;
        assert!(
            reduction.mesh.triangles.len() > unbound.mesh.triangles.len(),
            "{word}"
        );
        assert!(
            reduction.stop.to_string().contains(word),
            "{}",
            reduction.stop
        );
        let corners = reduction.mesh.triangles.as_flattened();
        assert!(
            corners
                .iter()
                .all(|a| corners.iter().filter(|&b| a == b).count() <= options.valence)
        );
    }
    assert_eq!(enclosed(&input, 60, usual).reduction.stop, Stop::Reached);
}

#[test]
fn any_winding_gives_a_hull_that_faces_outward() {
    let (ball, mut patchy) = (sphere(8), sphere(8));
    patchy
        .triangles
        .iter_mut()
        .step_by(3)
        .for_each(|triangle| triangle.swap(0, 2));
    let beside = mapped(&ball, |point| point / 2.0 + 3.0);
    let hollow = joined(
        ball.clone(),
        &turned_over(mapped(&ball, |point| point / 2.0)),
    );
    let cases = [
        (turned_over(ball.clone()), 1.0),
        (patchy, 1.0),
        (joined(ball.clone(), &turned_over(beside)), 1.125),
        (hollow.clone(), 0.875),
        (turned_over(hollow), 0.875),
    ];
    for (input, balls) in cases {
        let hull = enclosed(&input, 200, HullOptions::default());
        assert!((hull.input_volume - balls * ball.volume()).abs() < 1e-9);
        assert!((0.0..0.3).contains(&hull.added_volume()));
        assert_encloses(&hull.reduction.mesh, &input);
        assert_eq!(hull.reduction.progressive.unwrap().input(), input);
    }
}

#[test]
fn a_mesh_without_an_inside_is_refused() {
    let error =
        |mesh: &TriangleMesh| hull(mesh, 10, HullOptions::default(), &mut unwatched).unwrap_err();
    assert_eq!(
        error(&sheet(5, false, |u, v| DVec3::new(u, v, 0.0))),
        HullError::Open(20)
    );
    assert_eq!(error(&TriangleMesh::default()), HullError::Empty);
    let projective_plane =
        (0..5).flat_map(|k| [[5, k, (k + 1) % 5], [k, (k + 1) % 5, (k + 3) % 5]]);
    let mesh = TriangleMesh::new(cube(1).positions, projective_plane.collect());
    assert!(matches!(error(&mesh), HullError::Unorientable(_)));
}
