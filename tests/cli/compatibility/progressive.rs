//! Stored `.vpm` files give every level, or every hull, and the mesh that they were made from.

use std::path::Path;

use versine_engine::Scene;

use super::releases::{entries, releases, stored_fixtures};
use super::vpm::{Level, Vpm};
use crate::support::*;

/// Triangles by their corners' positions, whatever their order and first corners.
fn canonical(triangles: impl Iterator<Item = [[f64; 3]; 3]>) -> Vec<[[u64; 3]; 3]> {
    let turned = |corners: [[f64; 3]; 3]| {
        let [a, b, c] = corners.map(|corner| corner.map(f64::to_bits));
        [a, b, c].min([b, c, a]).min([c, a, b])
    };
    let mut all: Vec<_> = triangles.map(turned).collect();
    all.sort_unstable();
    all
}

fn of_off(text: &str) -> Level {
    let numbers = |line: &str| line.split(' ').map(|word| word.parse().unwrap()).collect();
    let rows: Vec<Vec<f64>> = text.lines().skip(1).map(numbers).collect();
    let (vertices, faces) = rows[1..].split_at(rows[0][0] as usize);
    let corners = |face: &Vec<f64>| [1, 2, 3].map(|k| face[k] as usize);
    Level {
        vertices: vertices.to_vec(),
        triangles: faces.iter().map(corners).collect(),
    }
}

fn opens_whole(path: &Path) {
    let (folder, name) = (Folder::new(), path.display());
    folder.write("a.vpm", std::fs::read(path).unwrap());
    let Vpm { levels, input } = Vpm::read(&folder.read("a.vpm"));
    assert!(levels.len() > 1, "{name}");

    let info = folder.json("info a.vpm --json");
    assert_eq!(info["base_triangles"], levels[0].triangles.len(), "{name}");
    folder.ok("simplify a.vpm --ratio 1 -o input.off");
    assert!(of_off(&folder.text("input.off")) == input, "{name}");

    let scene = Scene::from_file(path).unwrap();
    let mut settings = scene.settings();
    for level in &levels {
        let count = level.triangles.len();
        settings.mesh.faces = Some(count as u32);
        let mesh = scene.mesh(&settings, None).unwrap();
        let found = |corner: u32| mesh.vertices[corner as usize].position;
        let stored = |corner: usize| [0, 1, 2].map(|k| level.vertices[corner][k]);
        assert!(
            canonical(mesh.triangles.iter().map(|corners| corners.map(found)))
                == canonical(level.triangles.iter().map(|corners| corners.map(stored))),
            "{name} at {count} triangles"
        );
    }
}

fn all_open_whole(folder: &Path) {
    for path in entries(folder, |path| path.extension() == Some("vpm".as_ref())) {
        opens_whole(&path);
    }
}

#[test]
fn stored_progressive_meshes_and_hulls_open_whole() {
    all_open_whole(&stored_fixtures());
    // It has colours, spare vertices and amended triangles.
    opens_whole(&in_tests("fixtures/lantern-v1.vpm"));
}

#[test]
#[ignore = "needs VERSINE_RELEASED"]
fn every_release_has_its_progressive_meshes_and_hulls_open_whole() {
    for release in releases() {
        all_open_whole(&release);
    }
}
