//! Finds where the triangles that a device made do not meet.

use std::collections::HashSet;

use versine_engine::{Mesh, MeshVertex};

/// The edges that an odd number of triangles have, by the exact positions of their ends. Unless the
/// surface `is_closed`, those along the border of its domain do not count. All of it has to be drawn.
pub(super) fn cracks(mesh: &Mesh, is_closed: bool) -> usize {
    let place = |vertex: &MeshVertex| vertex.position.map(f64::to_bits);
    let ends = [0, 1].map(|axis| {
        let all = || mesh.vertices.iter().map(|vertex| vertex.at[axis]);
        [
            all().fold(f64::INFINITY, f64::min),
            all().fold(f64::NEG_INFINITY, f64::max),
        ]
    });
    let is_border = |a: &MeshVertex, b: &MeshVertex| {
        (0..2).any(|axis| a.at[axis] == b.at[axis] && ends[axis].contains(&a.at[axis]))
    };
    let mut odd = HashSet::new();
    for corners in &mesh.triangles {
        let [a, b, c] = corners.map(|k| &mesh.vertices[k as usize]);
        for (from, to) in [(a, b), (b, c), (c, a)] {
            let edge = [place(from).min(place(to)), place(from).max(place(to))];
            if edge[0] != edge[1] && (is_closed || !is_border(from, to)) && !odd.insert(edge) {
                odd.remove(&edge);
            }
        }
    }
    odd.len()
}
