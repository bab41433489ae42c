use super::*;

/// Returns how many of the rays hit.
#[track_caller]
fn assert_methods_agree(mesh: &TriangleMesh, rays: impl Iterator<Item = Ray>) -> usize {
    let (tree, mut walk) = (Bvh::new(mesh), HullWalk::new(mesh, &mut unwatched).unwrap());
    let agree = |ray: &Ray| {
        let expected = ray.hits_by_brute_force(mesh);
        assert_eq!(tree.hits(ray), expected, "{ray:?}");
        assert_eq!(walk.hits(ray), expected, "{ray:?}");
        expected.is_some()
    };
    rays.filter(agree).count()
}

#[test]
fn both_methods_equal_brute_force_on_seeded_segments() {
    let mesh = joined(torus(32), &sphere(8));
    let (size, mut random) = (mesh.bounds().unwrap().size(), fastrand::Rng::with_seed(3));
    // In the smaller box many ends lie inside the mesh.
    for reach in [size, size / 2.0] {
        let segments = (0..10_000).map(|_| {
            Ray::segment(
                reach * random_point(&mut random),
                reach * random_point(&mut random),
            )
        });
        assert!(assert_methods_agree(&mesh, segments) > 2000);
    }
}

#[test]
fn no_ray_slips_through_a_vertex_or_an_edge() {
    for mesh in [
        cube(8),
        sphere(8),
        mapped(&sphere(8), |point| point + DVec3::new(4e5, 4e6, 0.0)),
    ] {
        let centre = mesh.bounds().unwrap().centre();
        let targets = || mesh.faces().flat_map(|[a, b, _]| [a, a.midpoint(b)]);
        assert_eq!(
            assert_methods_agree(
                &mesh,
                targets().map(|target| Ray::new(centre, target - centre))
            ),
            2 * mesh.triangles.len()
        );
    }
    let along_sides = cube(8)
        .positions
        .into_iter()
        .map(|point| Ray::new(point - 5.0 * DVec3::X, DVec3::X));
    assert_eq!(assert_methods_agree(&cube(8), along_sides), 386);
}

#[test]
fn hits_on_a_cube_are_where_its_sides_are() {
    let tree = Bvh::owning(cube(4));
    let times = |ray: Ray| tree.hits(&ray).map(|hits| [hits.first.t, hits.last.t]);
    let origin = DVec3::new(0.125, -0.25, -5.0);
    assert_eq!(times(Ray::new(origin, 2.0 * DVec3::Z)), Some([2.0, 3.0]));
    assert_eq!(
        times(Ray::segment(origin, origin.with_z(0.0))),
        Some([0.8, 0.8])
    );
    assert_eq!(times(Ray::new(origin, DVec3::NEG_Z)), None);
    assert_eq!(times(Ray::new(origin, DVec3::ZERO)), None);
}

#[test]
fn a_tree_takes_no_triangle_or_one_many_times() {
    let ray = Ray::new(DVec3::splat(0.25), DVec3::NEG_Z);
    for count in [0, 1, 20_000] {
        let tree = Bvh::owning(TriangleMesh::new(
            vec![DVec3::ZERO, DVec3::X, DVec3::Y],
            vec![[0, 1, 2]; count],
        ));
        assert_eq!(
            tree.first_hit(&ray),
            (count > 0).then_some(Hit {
                t: 0.25,
                triangle: 0
            })
        );
    }
}
