use glam::Vec3;

use super::*;

#[test]
fn distances_to_a_tilted_square_have_their_closed_forms() {
    let flat = sheet(7, false, |u, v| DVec3::new(u, v, 0.0));
    let tilted = sheet(3, false, |u, v| DVec3::new(u, v, 0.1 * u));
    let Deviation { max, mean, rms } = Deviation::of(&tilted, &Bvh::new(&flat), 20_000);
    assert!(
        (max - 0.1).abs() < 1e-4
            && (mean - 0.05).abs() < 1e-4
            && (rms - 0.1 / 3f64.sqrt()).abs() < 1e-4
    );
    let distances = vertex_distances(&tilted, &Bvh::new(&flat));
    assert!(
        tilted
            .positions
            .iter()
            .zip(distances)
            .all(|(point, distance)| (distance - point.z).abs() < 1e-12)
    );
    assert!(apart(&flat, &flat) < 1e-15);
}

#[test]
fn the_farthest_point_is_found_inside_a_face() {
    // Every corner of the lid lies on the box, and its middle is 1 from the walls and the floor.
    let mut open = cube(1);
    open.triangles.retain(|triangle| {
        triangle
            .iter()
            .any(|&corner| open.positions[corner as usize].z < 1.0)
    });
    let lid = TriangleMesh::from_corners([[
        DVec3::new(-1.0, -1.0, 1.0),
        DVec3::new(1.0, -0.3, 1.0),
        DVec3::new(-0.2, 1.0, 1.0),
    ]]);
    assert!((0.999..=1.0).contains(&Deviation::of(&lid, &Bvh::new(&open), 1).max));
}

#[test]
fn the_nearest_point_of_a_cube_is_found() {
    let (tree, mut random) = (Bvh::owning(cube(8)), fastrand::Rng::with_seed(4));
    for _ in 0..2000 {
        let point = 2.0 * random_point(&mut random);
        let beyond = point.abs() - 1.0;
        let expected = beyond.max(DVec3::ZERO).length() - beyond.max_element().min(0.0);
        assert!((tree.nearest(point, 0).distance - expected).abs() < 1e-12);
    }
}

#[test]
fn normals_are_smooth_up_to_the_crease_angle() {
    let (block, ball) = (cube(1), sphere(16));
    let creases = Creases::new(&block);
    let (sharp, round) = (creases.shade(89.0), creases.shade(91.0));
    assert_eq!((sharp.normals.len(), round.normals.len()), (24, 8));
    for (corners, triangle) in block.faces().zip(&sharp.triangles) {
        let normal = area_normal(corners).normalize().as_vec3();
        assert!(
            triangle
                .iter()
                .all(|&k| sharp.normals[k as usize].abs_diff_eq(normal, 1e-6))
        );
        assert_eq!(
            block.corners(triangle.map(|k| sharp.sources[k as usize])),
            corners
        );
    }
    for (mesh, shading, error) in [
        (&block, round, 1e-6),
        (&ball, Creases::new(&ball).shade(30.0), 0.01),
    ] {
        let radial =
            |&source: &u32| -> Vec3 { mesh.positions[source as usize].normalize().as_vec3() };
        assert_eq!(shading.sources.len(), mesh.positions.len());
        assert!(
            shading
                .sources
                .iter()
                .map(radial)
                .zip(shading.normals)
                .all(|(a, b)| a.abs_diff_eq(b, error))
        );
    }
}

#[test]
fn concave_polygons_are_covered_once() {
    let shapes: [(&[[f64; 2]], f64); 4] = [
        (&[[0.0, 0.0], [2.0, 1.0], [0.0, 2.0], [1.0, 1.0]], 1.0),
        (
            &[
                [0.0, 0.0],
                [3.0, 0.0],
                [3.0, 2.0],
                [2.0, 2.0],
                [2.0, 1.0],
                [1.0, 1.0],
                [1.0, 2.0],
                [0.0, 2.0],
            ],
            5.0,
        ),
        (
            &[
                [0.0, 0.0],
                [1.0, 0.0],
                [2.0, 0.0],
                [3.0, 0.0],
                [3.0, 1.0],
                [3.0, 2.0],
                [0.0, 2.0],
                [0.0, 2.0],
            ],
            6.0,
        ),
        (
            &[
                [0.0, 0.0],
                [4.0, 0.0],
                [4.0, 4.0],
                [0.0, 4.0],
                [0.0, 0.0],
                [1.0, 1.0],
                [1.0, 3.0],
                [3.0, 3.0],
                [3.0, 1.0],
                [1.0, 1.0],
            ],
            12.0,
        ),
    ];
    let (u, v) = (DVec3::new(0.6, 0.0, -0.8), DVec3::NEG_Y);
    for (outline, area) in shapes {
        for start in 0..outline.len() {
            let mut mesh = TriangleMesh::new(
                outline.iter().map(|&[x, y]| x * u + y * v).collect(),
                Vec::new(),
            );
            let polygon: Vec<u32> = (0..outline.len())
                .map(|k| ((start + k) % outline.len()) as u32)
                .collect();
            Triangulator::default().add(&mesh.positions, &polygon, &mut mesh.triangles);
            assert!(
                (mesh.area() - area).abs() < 1e-9,
                "{outline:?} from {start}"
            );
            assert!(
                mesh.faces()
                    .all(|corners| area_normal(corners).dot(u.cross(v)) > -1e-9)
            );
            assert_eq!(
                (mesh.triangles.len(), Topology::of(&mesh).boundary_edges),
                (outline.len() - 2, outline.len())
            );
        }
    }
}

#[test]
fn stitching_closes_gaps_but_leaves_touching_solids_apart() {
    let mut gapped = cube(1);
    let moved = gapped.positions[gapped.triangles[0][0] as usize] + 1e-9;
    gapped.positions.push(moved);
    gapped.triangles[0][0] = 8;
    assert_eq!(gapped.stitched_triangles(1e-10), gapped.triangles);
    assert_eq!(gapped.stitched_triangles(1e-8), cube(1).triangles);
    let pair = joined(cube(1), &mapped(&cube(1), |point| point + 2.0));
    assert_eq!(pair.stitched_triangles(1e-8), pair.triangles);
    let pinched = Topology::of(&TriangleMesh::from_corners(pair.faces()));
    assert_eq!(
        (
            pinched.non_manifold_vertices,
            pinched.components,
            pinched.euler()
        ),
        (1, 1, 3)
    );
}
