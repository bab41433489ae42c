//! Finds where the triangles that a device made do not meet.

use std::collections::HashSet;

use versine_engine::{Mesh, MeshVertex};

/// Parameters come back in `f32`, and those of one border differ by less than this share of their range.
const ROUNDING: f64 = 1e-6;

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
        (0..2).any(|axis| {
            let slack = ROUNDING * (ends[axis][1] - ends[axis][0]);
            let is_at = |end: &f64| [a, b].iter().all(|own| (own.at[axis] - end).abs() <= slack);
            ends[axis].iter().any(is_at)
        })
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

#[cfg(test)]
mod tests {
    use anyhow::Result;
    use versine_engine::{DeviceOptions, Renderer, Scene};

    use super::cracks;

    #[test]
    fn the_ends_of_a_tube_are_no_cracks_and_a_lost_triangle_is_three() -> Result<()> {
        let tube = "f(u, v : real) : vec3 = vec3(u/9, cos(v), sin(v));
            plot f { u: [-14*PI, -0.15*PI], v: [0, TAU] };
            view { path: uniform, grid: 10, cull: none };";
        let scene = Scene::from_source("tube", tube)?;
        let mut mesh =
            Renderer::new(&DeviceOptions::default())?.capture(&scene, &scene.settings())?;
        assert_eq!([cracks(&mesh, false), cracks(&mesh, true)], [0, 20]);
        mesh.triangles.remove(110);
        assert_eq!(cracks(&mesh, false), 3);
        Ok(())
    }
}
