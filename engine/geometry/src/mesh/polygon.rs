//! Polygons to triangles.

use earcut::Earcut;
use glam::{DVec2, DVec3};
use rustc_hash::FxHashSet;

/// Keeps its buffers from one polygon to the next.
#[derive(Default)]
pub struct Triangulator {
    earcut: Earcut<f64>,
    flat: Vec<DVec2>,
    ears: Vec<u32>,
}

impl Triangulator {
    /// Appends triangles that cover the polygon and are wound as it is. It may be concave, a little
    /// bent, or joined to a hole by a doubled edge.
    pub fn add(&mut self, positions: &[DVec3], polygon: &[u32], out: &mut Vec<[u32; 3]>) {
        match *polygon {
            [] | [_] | [_, _] => {}
            [a, b, c] => out.push([a, b, c]),
            _ => {
                let ears = if self.flatten(positions, polygon) && !self.is_convex() {
                    self.cut_ears()
                } else {
                    Vec::new()
                };
                if ears.is_empty() {
                    out.extend(
                        polygon[1..]
                            .windows(2)
                            .map(|pair| [polygon[0], pair[0], pair[1]]),
                    );
                }
                out.extend(ears.iter().map(|ear| ear.map(|k| polygon[k as usize])));
            }
        }
    }

    /// Projects the polygon so that it runs counter-clockwise. False if it has no area.
    fn flatten(&mut self, positions: &[DVec3], polygon: &[u32]) -> bool {
        let offset = |&vertex: &u32| positions[vertex as usize] - positions[polygon[0] as usize];
        let normal: DVec3 = polygon
            .windows(2)
            .map(|pair| offset(&pair[0]).cross(offset(&pair[1])))
            .sum();
        let Some(normal) = normal.try_normalize() else {
            return false;
        };
        let u = normal.any_orthonormal_vector();
        let v = normal.cross(u);
        self.flat.clear();
        self.flat.extend(
            polygon
                .iter()
                .map(offset)
                .map(|point| DVec2::new(point.dot(u), point.dot(v))),
        );
        true
    }

    fn is_convex(&self) -> bool {
        let corner = |k: usize| self.flat[k % self.flat.len()];
        (0..self.flat.len()).all(|k| {
            let (before, after) = (corner(k + 1) - corner(k), corner(k + 2) - corner(k + 1));
            let is_in_fan =
                k == 0 || k + 1 == self.flat.len() || corner(k).perp_dot(corner(k + 1)) > 0.0;
            is_in_fan && before.perp_dot(after) > 1e-9 * before.dot(after).abs()
        })
    }

    fn cut_ears(&mut self) -> Vec<[u32; 3]> {
        self.earcut
            .earcut(self.flat.iter().map(DVec2::to_array), &[], &mut self.ears);
        let mut ears = self.ears.as_chunks::<3>().0.to_vec();
        // Corners in the polygon's order are wound as the polygon is.
        ears.iter_mut().for_each(|ear| ear.sort_unstable());
        let count = self.flat.len() as u32;
        if ears.len() + 2 < self.flat.len() {
            restore_skipped_corners(&mut ears, count);
        }
        ears
    }
}

/// Ear cutting skips corners on a straight side. The neighbouring polygon may use them, so
/// triangles without area bring them back and keep a closed mesh closed.
fn restore_skipped_corners(ears: &mut Vec<[u32; 3]>, count: u32) {
    let sides: Vec<[u32; 2]> = ears
        .iter()
        .flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]])
        .collect();
    let known: FxHashSet<[u32; 2]> = sides.iter().copied().collect();
    let outline = || {
        sides
            .iter()
            .filter(|&&[from, to]| !known.contains(&[to, from]))
    };
    let skipped = |&[from, to]: &[u32; 2]| (to + count - from - 1) % count;
    if ears.len() + outline().map(|side| skipped(side) as usize).sum::<usize>() + 2
        == count as usize
    {
        for side in outline() {
            ears.extend(
                (1..=skipped(side)).map(|k| [0, k, k + 1].map(|step| (side[0] + step) % count)),
            );
        }
    }
}
