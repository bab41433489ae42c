use std::sync::Arc;

use glam::{DMat4, DVec4};

use super::*;

const HEIGHT: f64 = 400.0;
const FOCAL: f64 = 2.5;

/// The faces as a sorted list, which is the same for any numbering.
fn shape(mesh: &TriangleMesh) -> Vec<[[u64; 3]; 3]> {
    let mut faces: Vec<_> = mesh
        .faces()
        .map(|corners| corners.map(|corner| corner.to_array().map(f64::to_bits)))
        .collect();
    faces.sort_unstable();
    faces
}

fn prepared(mesh: &TriangleMesh) -> (ProgressiveMesh, Arc<Hierarchy>, Refinement) {
    let levels = simplified(mesh, 60).progressive.unwrap();
    let hierarchy = Arc::new(Hierarchy::new(&levels));
    (levels, hierarchy.clone(), Refinement::new(hierarchy))
}

/// A square picture from `eye`, looking down.
fn view(eye: DVec3, tolerance: f64) -> View {
    let projection = DMat4::from_cols(FOCAL * DVec4::X, FOCAL * DVec4::Y, DVec4::NEG_W, DVec4::Z);
    View {
        clip_from_model: projection * DMat4::from_translation(-eye),
        height: HEIGHT,
        tolerance,
        cull_frustum: false,
        cull_back_faces: None,
    }
}

#[test]
fn levels_are_reached_in_any_order() {
    let input = torus(30);
    let (levels, hierarchy, mut refinement) = prepared(&input);
    assert_eq!(levels.input(), input);
    for faces in [1800, 500, 61, 1000, 0, 998] {
        let level = levels.level_with(faces);
        assert_eq!(
            (hierarchy.level_with(faces), hierarchy.faces_at(level)),
            (level, faces.max(60) / 2 * 2)
        );
        refinement.set_level(level);
        assert_eq!(shape(&refinement.mesh()), shape(&levels.level(level)));
        assert_eq!(
            shape(&refinement.mesh()),
            shape(&simplified(&input, faces.max(60)).mesh)
        );
    }
    assert_eq!(refinement.set_level(levels.level_with(1000)), 1);
}

#[test]
fn the_ancestors_of_a_level_have_the_shape_of_a_coarser_one() {
    let (levels, hierarchy, mut refinement) = prepared(&torus(30));
    refinement.set_level(500);
    for level in [100, 500] {
        let merged = (refinement.triangles().iter())
            .map(|nodes| nodes.map(|node| hierarchy.ancestor(node, level)))
            .filter(|&nodes| triangle::is_proper(nodes));
        let mesh = hierarchy.all().subset(merged.collect()).0;
        assert_eq!(shape(&mesh), shape(&levels.level(level)));
    }
}

#[test]
fn a_vertex_cannot_gather_triangles_and_split_without_end() {
    let accepted = |count: u32| {
        let split = |k: u32| VertexSplit {
            vertex: 0,
            ends: [Vertex::default(); 2],
            moved: Default::default(),
            added: [[0, k + 2, k + 3]].into_iter().collect(),
        };
        let layout = InputLayout {
            vertex_places: (0..count + 3).collect(),
            triangle_places: (0..=count).collect(),
            ..InputLayout::default()
        };
        let base = TriangleMesh::new(DVec3::AXES.into(), vec![[0, 1, 2]]);
        ProgressiveMesh::new(base, (0..count).map(split).collect(), layout).map(drop)
    };
    assert_eq!(accepted(200), Ok(()));
    assert_eq!(accepted(201), Err(BrokenProgressiveMesh::Crowded(200)));
}

#[test]
fn a_view_is_met_within_its_tolerance_whatever_came_before() {
    let input = torus(100);
    let (_, hierarchy, mut refinement) = prepared(&input);
    let mut counts = Vec::new();
    for (height, tolerance) in [(9.0, 1.0), (9.0, 4.0), (60.0, 1.0), (3.0, 2.0), (9.0, 0.0)] {
        let eye = DVec3::new(0.5, 0.0, height);
        refinement.adapt(&view(eye, tolerance));
        assert_eq!(refinement.adapt(&view(eye, tolerance)), 0);
        let (mesh, mut fresh) = (refinement.mesh(), Refinement::new(hierarchy.clone()));
        fresh.adapt(&view(eye, tolerance));
        assert_eq!(shape(&fresh.mesh()), shape(&mesh));
        assert_closed(&mesh, 0);
        for (point, distance) in input
            .positions
            .iter()
            .zip(vertex_distances(&input, &Bvh::new(&mesh)))
        {
            assert!(distance * FOCAL * HEIGHT / 2.0 / (height - point.z) <= tolerance + 1e-9);
        }
        counts.push(mesh.triangles.len());
    }
    assert!(
        counts[0] < 15_000
            && counts[1] < counts[0] / 2
            && counts[2] < counts[0] / 2
            && counts[4] == 20_000,
        "{counts:?}"
    );
    refinement.adapt(&view(9.0 * DVec3::Z, 1.0));
    refinement.set_level(7);
    assert_eq!(refinement.triangles().len(), 74);
}

#[test]
fn what_cannot_be_seen_stays_coarse() {
    let input = sphere(64);
    let (_, _, mut refinement) = prepared(&input);
    let eye = 1.5 * DVec3::Z;
    let in_picture = |point: DVec3| point.truncate().abs().max_element() * FOCAL < eye.z - point.z;
    let facing = |point: DVec3| point.dot(eye - point) > 0.0;
    let cases: [(View, &dyn Fn(DVec3) -> bool); 2] = [
        (
            View {
                cull_frustum: true,
                ..view(eye, 0.0)
            },
            &in_picture,
        ),
        (
            View {
                cull_back_faces: Some(eye),
                ..view(eye, 0.0)
            },
            &facing,
        ),
    ];
    for (view, is_seen) in cases {
        refinement.adapt(&view);
        let mesh = refinement.mesh();
        assert_closed(&mesh, 2);
        assert!(
            mesh.triangles.len() < input.triangles.len() * 2 / 3,
            "{}",
            mesh.triangles.len()
        );
        let distances = vertex_distances(&input, &Bvh::new(&mesh));
        assert!(
            input
                .positions
                .iter()
                .zip(distances)
                .all(|(&point, distance)| !is_seen(point) || distance < 1e-15)
        );
    }
}
