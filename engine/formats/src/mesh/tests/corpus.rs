use std::path::PathBuf;

use serde_json::json;
use versine_geometry::mesh::{Bvh, Deviation, HullOptions, HullWalk, Priority, Ray, hull};

use super::*;

fn bytes(path: &str) -> Vec<u8> {
    let root = PathBuf::from(std::env::var_os("VERSINE_CORPUS").expect("VERSINE_CORPUS is set"));
    std::fs::read(root.join(path)).unwrap()
}

fn load(name: &str) -> TriangleMesh {
    let bytes = bytes(&format!("meshes/{name}"));
    MeshFormat::detect(&bytes, name.rsplit('.').next().unwrap())
        .unwrap()
        .read(&bytes)
        .unwrap()
        .mesh
}

/// The manifest's entries for meshes, with their files' names.
fn entries() -> Vec<(String, Value)> {
    let manifest: Vec<Value> = serde_json::from_slice(&bytes("manifest.json")).unwrap();
    let entry = |entry: &Value| {
        Some((
            entry["path"].as_str()?.strip_prefix("meshes/")?.to_owned(),
            entry["facts"].clone(),
        ))
    };
    let entries: Vec<_> = manifest.iter().filter_map(entry).collect();
    assert!(!entries.is_empty());
    entries
}

#[test]
#[ignore = "needs VERSINE_CORPUS"]
fn every_mesh_agrees_with_the_manifest() {
    for (name, facts) in entries() {
        let mesh = load(&name);
        assert_eq!(facts["triangles"], mesh.triangles.len(), "{name}");
        let ([lo, hi], bounds) = (
            serde_json::from_value::<[[f64; 3]; 2]>(facts["bounds"].clone()).unwrap(),
            mesh.bounds().unwrap(),
        );
        assert!(
            bounds
                .lo
                .distance(lo.into())
                .max(bounds.hi.distance(hi.into()))
                < 1e-7 * mesh.diagonal(),
            "{name}"
        );
        // The manifest fans every polygon, which overlaps where one is concave. No cut has less than Newell's area.
        let is_near = |found: f64, expected: &Value, share: f64| {
            (found / expected.as_f64().unwrap() - 1.0).abs() < share
        };
        let newell = facts["polygon_area_newell"].as_f64();
        let most = facts["area"].as_f64().unwrap();
        assert!(
            (newell.unwrap_or(most) * (1.0 - 1e-6)..most * (1.0 + 1e-6)).contains(&mesh.area()),
            "{name}: {}",
            mesh.area()
        );

        let welded = TriangleMesh::from_corners(mesh.faces());
        let topology = Topology::of(&welded);
        let merged = facts.get("welded_at_1e-8").unwrap_or(&facts["merged"]);
        let found = json!({
            "vertices": welded.positions.len(),
            "collapsed_triangles_dropped": mesh.triangles.len() - topology.triangles,
            "boundary_edges": topology.boundary_edges,
            "non_manifold_edges": topology.non_manifold_edges,
            "components": topology.components,
            "euler": topology.euler(),
            "closed": topology.is_closed(),
            "manifold": topology.is_manifold(),
        });
        for (key, value) in found
            .as_object()
            .unwrap()
            .iter()
            .filter(|(key, _)| !merged[key].is_null())
        {
            assert_eq!(*value, merged[key], "{name}: {key}");
        }
        if !merged["volume"].is_null() {
            assert!(
                is_near(
                    mesh.volume(),
                    &merged["volume"],
                    if newell.is_some() { 0.02 } else { 1e-6 }
                ),
                "{name}: {}",
                mesh.volume()
            );
        }
    }
    let cloud = file(bytes("points/pond.0.ply"));
    assert_eq!(
        (
            cloud.mesh.positions.len(),
            cloud.mesh.colors.len(),
            cloud.properties.len()
        ),
        (70_051, 70_051, 7)
    );
}

#[test]
#[ignore = "needs VERSINE_CORPUS"]
fn every_mesh_comes_back_from_its_progressive_file() {
    for (name, _) in entries() {
        let mesh = load(&name);
        let read = file(written(Vpm, &mesh));
        assert!(read.mesh == mesh, "{name}");
        assert!(
            read.progressive.unwrap().base().triangles.len() < mesh.triangles.len()
                || mesh.triangles.len() < 100,
            "{name}"
        );
    }
}

#[test]
#[ignore = "needs VERSINE_CORPUS"]
fn simplified_meshes_are_as_close_as_meshlabs() {
    for (name, bound) in [
        ("rocker-arm.obj", 3.5e-4),
        ("fandisk.obj", 8.3e-6),
        ("stanford-bunny.obj", 6.4e-4),
        ("homer.obj", 3.7e-4),
    ] {
        let input = load(name);
        let output = simplify(&input, 2000, SimplifyOptions::default(), &mut unwatched).mesh;
        let one_way = |from, to| Deviation::of(from, &Bvh::new(to), 100_000);
        let mean = one_way(&input, &output)
            .symmetric(one_way(&output, &input))
            .mean
            / input.diagonal();
        assert!(
            output.triangles.len() <= 2000 && mean <= bound,
            "{name}: {mean:e}"
        );
        let kind = |mesh| {
            let topology = Topology::of(mesh);
            (
                topology.is_closed(),
                topology.is_manifold(),
                topology.euler(),
                topology.miswound_edges,
            )
        };
        assert_eq!(kind(&output), kind(&input));
    }
}

#[test]
#[ignore = "needs VERSINE_CORPUS"]
fn hulls_of_the_machine_part_are_as_tight_as_the_papers() {
    let input = load("rocker-arm.obj");
    let table = [
        (Priority::Exact, 2000, 0.0287),
        (Priority::Exact, 200, 0.289),
        (Priority::Fast, 2000, 0.0572),
        (Priority::Fast, 200, 0.629),
    ];
    for (priority, faces, bound) in table {
        let options = HullOptions {
            priority,
            ..HullOptions::default()
        };
        let mesh = hull(&input, faces, options, &mut unwatched)
            .unwrap()
            .reduction
            .mesh;
        let added = mesh.volume() / input.volume() - 1.0;
        assert!(
            mesh.triangles.len() == faces && added <= bound,
            "{priority:?} {faces}: {added}"
        );
        // A point is inside if a ray from it leaves more often than it enters.
        let (tree, direction) = (Bvh::new(&mesh), DVec3::new(0.312, 0.577, 0.754));
        for &point in input
            .positions
            .iter()
            .filter(|&&point| tree.nearest(point, 0).distance > 1e-12)
        {
            let (mut origin, mut winding) = (point, 0.0);
            while let Some(hit) = tree.first_hit(&Ray::new(origin, direction)) {
                let [a, b, c] = mesh.corners(mesh.triangles[hit.triangle as usize]);
                winding += (b - a).cross(c - a).dot(direction).signum();
                origin += (hit.t + 1e-10) * direction;
            }
            assert!(winding >= 1.0, "{priority:?} {faces}: {point}");
        }
    }
}

#[test]
#[ignore = "needs VERSINE_CORPUS"]
fn hits_equal_brute_force() {
    for name in ["rocker-arm.obj", "shark.ply", "angle_block.STL"] {
        let mesh = load(name);
        let (tree, mut walk) = (
            Bvh::new(&mesh),
            HullWalk::new(&mesh, &mut unwatched).unwrap(),
        );
        let (bounds, mut random, mut count) =
            (mesh.bounds().unwrap(), fastrand::Rng::with_seed(6), 0);
        let mut point = || {
            bounds.centre()
                + bounds.size() * DVec3::from([(); 3].map(|()| 2.0 * random.f64() - 1.0))
        };
        for _ in 0..10_000 {
            let ray = Ray::segment(point(), point());
            let expected = ray.hits_by_brute_force(&mesh);
            assert_eq!(
                [tree.hits(&ray), walk.hits(&ray)],
                [expected; 2],
                "{name}: {ray:?}"
            );
            count += usize::from(expected.is_some());
        }
        assert!(count > 500);
    }
}
