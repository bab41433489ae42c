//! Removes flat tetrahedra without opening cracks.
//!
//! The four corners of one fall into two groups whose hulls meet in a point: two diagonals that
//! cross, or a corner within a triangle or an edge. Once the cells at both groups are cut at that
//! point, those above the flat one meet those below it face to face.

use glam::DVec3;
use versine_geometry::tetra::FACES;

use super::solids::{Solids, clear_volume};

/// A corner with a smaller share belongs to neither group.
const NO_SHARE: f64 = 1e-9;
/// Cells that may be looked at, for each of the mesh. It bounds the work on a tangle.
const EFFORT: usize = 512;
/// New cells, for each of the mesh.
const MOST_GROWTH: usize = 4;

struct Repair<'a> {
    solids: &'a mut Solids,
    /// The cells at each point, those that are gone included.
    stars: Vec<Vec<u32>>,
    is_gone: Vec<bool>,
    flat: Vec<u32>,
    effort: usize,
}

pub(super) fn remove_flat(solids: &mut Solids) {
    let mesh = &solids.field.mesh;
    let cells = 0..mesh.cells.len() as u32;
    let flat: Vec<_> = cells
        .filter(|&cell| clear_volume(mesh.corners(cell)) == 0.0)
        .collect();
    if flat.is_empty() {
        return;
    }
    let mut stars = vec![Vec::new(); mesh.positions.len()];
    for (cell, corners) in (0..).zip(&mesh.cells) {
        corners
            .iter()
            .for_each(|&point| stars[point as usize].push(cell));
    }
    let (is_gone, effort) = (vec![false; mesh.cells.len()], EFFORT * mesh.cells.len());
    let mut repair = Repair {
        solids,
        stars,
        is_gone,
        flat,
        effort,
    };
    while let Some(cell) = repair.flat.pop() {
        if !std::mem::replace(&mut repair.is_gone[cell as usize], true) && repair.effort > 0 {
            repair.close_gap(cell);
        }
    }
    let is_gone = repair.is_gone;
    let (mut of_cells, mut of_sources) = (is_gone.iter(), is_gone.iter());
    solids
        .field
        .mesh
        .cells
        .retain(|_| of_cells.next() == Some(&false));
    solids.sources.retain(|_| of_sources.next() == Some(&false));
}

impl Repair<'_> {
    fn close_gap(&mut self, cell: u32) {
        let mesh = &self.solids.field.mesh;
        let (points, shares) = (mesh.cells[cell as usize], dependence(mesh.corners(cell)));
        let [few, many] = {
            let mut groups = [1.0, -1.0].map(|sign| {
                let all = points.into_iter().zip(shares.map(|share| sign * share));
                all.filter(|&(_, share)| share > NO_SHARE)
                    .collect::<Vec<_>>()
            });
            groups.sort_by_key(Vec::len);
            groups
        };
        // On the boundary it leaves no gap, unless a corner lies within an edge of other cells.
        let is_on_edge = few.len() + many.len() == 3;
        if !is_on_edge
            && (FACES.iter()).any(|face| self.cells_at(&face.map(|k| points[k])).is_empty())
        {
            return;
        }
        let meeting = match (&few[..], many.len()) {
            (&[(corner, _)], 2..) => corner,
            ([_, _], _) => {
                self.stars.push(Vec::new());
                let meeting = self.solids.add_point(&few);
                self.cut(&few, meeting);
                meeting
            }
            _ => return,
        };
        self.cut(&many, meeting);
    }

    /// The cells that have all of these points.
    fn cells_at(&mut self, points: &[u32]) -> Vec<u32> {
        let stars = points.iter().map(|&point| &self.stars[point as usize]);
        let star = stars
            .min_by_key(|star| star.len())
            .map_or(&[][..], Vec::as_slice);
        self.effort = self.effort.saturating_sub(star.len());
        let has_all = |&cell: &u32| {
            let corners = self.solids.field.mesh.cells[cell as usize];
            !self.is_gone[cell as usize] && points.iter().all(|point| corners.contains(point))
        };
        star.iter().copied().filter(has_all).collect()
    }

    /// Cuts the cells at an edge or a triangle, at a point within it.
    fn cut(&mut self, group: &[(u32, f64)], meeting: u32) {
        let points: Vec<_> = group.iter().map(|&(point, _)| point).collect();
        for cell in self.cells_at(&points) {
            self.is_gone[cell as usize] = true;
            let corners = self.solids.field.mesh.cells[cell as usize];
            if corners.contains(&meeting) {
                continue;
            }
            for &replaced in &points {
                let part = corners.map(|point| if point == replaced { meeting } else { point });
                let new = self.is_gone.len() as u32;
                self.solids.push(self.solids.sources[cell as usize], part);
                self.is_gone.push(false);
                self.effort = self.effort.saturating_sub(EFFORT / MOST_GROWTH);
                part.iter()
                    .for_each(|&point| self.stars[point as usize].push(new));
                if clear_volume(self.solids.field.mesh.corners(new)) == 0.0 {
                    self.flat.push(new);
                }
            }
        }
    }
}

/// Weights that make the corners of a flat cell cancel. The positive ones sum to 1, and the negative
/// ones to -1. They are NaN if the corners lie on one line.
fn dependence(corners: [DVec3; 4]) -> [f64; 4] {
    let areas = FACES.map(|[a, b, c]| (corners[b] - corners[a]).cross(corners[c] - corners[a]));
    let larger = |a: DVec3, b: DVec3| {
        if a.length_squared() > b.length_squared() {
            a
        } else {
            b
        }
    };
    let normal = areas.into_iter().fold(DVec3::ZERO, larger);
    let weights = areas.map(|area| area.dot(normal));
    let total: f64 = weights.iter().map(|weight| weight.abs()).sum();
    weights.map(|weight| 2.0 * weight / total)
}
