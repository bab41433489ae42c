//! Trims the folds of an offset.
//!
//! Inside a crease or the tip of a cone, the offsets of nearby vertices overshoot the mitre and turn
//! their triangles over. Collapsing those triangles leaves the true offset.

use std::collections::VecDeque;

use glam::DVec3;

use super::ThickenError;
use super::offset::Offset;
use super::planes::Planes;
use crate::mesh::triangle::{area_normal, opposite};

/// The furthest that a collapse may leave a vertex from its planes, in offset distances.
const LARGEST_ERROR: f64 = 0.15;
/// A triangle has turned over if its normal has a lower cosine with that of its face.
const LEAST_COSINE: f64 = 0.1;
/// Bounds the work of one collapse.
const MOST_TRIANGLES: usize = 1024;

struct Collapse {
    kept: u32,
    gone: u32,
    shift: DVec3,
    planes: Planes,
    /// What it adds to the area that is turned over, plus more for a long edge or a large error.
    cost: f64,
}

struct Trimmer<'a> {
    offset: &'a mut Offset,
}

pub(super) fn trim(
    offset: &mut Offset,
    report: &mut dyn FnMut(f64) -> Result<(), ThickenError>,
) -> Result<(), ThickenError> {
    let mut trimmer = Trimmer { offset };
    let cells = trimmer.offset.complex.cells().map(|(cell, _)| cell);
    let mut queue: VecDeque<u32> = cells.filter(|&cell| trimmer.is_turned(cell)).collect();
    let mut is_queued = vec![false; trimmer.offset.normals.len()];
    queue
        .iter()
        .for_each(|&cell| is_queued[cell as usize] = true);
    let mut done = 0;
    // Only a collapse adds to the queue, and each takes a vertex away.
    while let Some(cell) = queue.pop_front() {
        is_queued[cell as usize] = false;
        done += 1;
        if done % 4096 == 0 {
            report(done as f64 / (done + queue.len()) as f64)?;
        }
        let Some(collapse) = trimmer.best_collapse(cell) else {
            continue;
        };
        trimmer.apply(&collapse);
        for &cell in trimmer.offset.complex.star(collapse.kept) {
            if trimmer.is_turned(cell) && !std::mem::replace(&mut is_queued[cell as usize], true) {
                queue.push_back(cell);
            }
        }
    }
    Ok(())
}

impl Trimmer<'_> {
    fn position(&self, vertex: u32) -> DVec3 {
        self.offset.vertices[vertex as usize].position()
    }

    /// The area of a cell with these corners if it is turned over.
    fn turned_area(&self, cell: u32, corners: [DVec3; 3]) -> Option<f64> {
        let own = area_normal(corners);
        (own.dot(self.offset.normals[cell as usize]) <= LEAST_COSINE * own.length())
            .then(|| own.length() / 2.0)
    }

    fn is_turned(&self, cell: u32) -> bool {
        let corners = self.offset.complex.cell(cell).map(|own| self.position(own));
        self.turned_area(cell, corners).is_some()
    }

    fn best_collapse(&self, cell: u32) -> Option<Collapse> {
        let complex = &self.offset.complex;
        let [a, b, c] = complex.cell(cell);
        if !(complex.is_alive(cell) && self.is_turned(cell)) {
            return None;
        }
        // The other edges of a wall span the thickness.
        let count = if self.offset.is_wall(cell) { 1 } else { 3 };
        let edges = [[a, b], [b, c], [c, a]].into_iter().take(count);
        (edges.filter(|&[one, other]| self.stays_manifold(one, other)))
            .flat_map(|[one, other]| [self.plan(one, other), self.plan(other, one)])
            .flatten()
            .min_by(|a, b| a.cost.total_cmp(&b.cost))
    }

    /// The link condition, of the solid and of the offset with its rim.
    fn stays_manifold(&self, one: u32, other: u32) -> bool {
        let complex = &self.offset.complex;
        let cells = complex.star(one).len() + complex.star(other).len();
        if !(7..=MOST_TRIANGLES).contains(&cells) {
            return false;
        }
        let is_on_rim = |vertex: u32| self.offset.vertices[vertex as usize].is_on_rim;
        let is_wall =
            |&cell: &u32| self.offset.is_wall(cell) && complex.cell(cell).contains(&other);
        if is_on_rim(one) && is_on_rim(other) && !complex.star(one).iter().any(is_wall) {
            return false;
        }
        let mut around = Vec::with_capacity(cells);
        for vertex in [one, other] {
            let next = |&cell: &u32| opposite(complex.cell(cell), vertex)[0];
            around.extend(complex.star(vertex).iter().map(next));
        }
        around.sort_unstable();
        around.dedup();
        around.len() + 2 == cells
    }

    fn plan(&self, kept: u32, gone: u32) -> Option<Collapse> {
        let (complex, distance) = (&self.offset.complex, self.offset.distance);
        let [one, other] = [kept, gone].map(|own| &self.offset.vertices[own as usize]);
        let planes = one.planes + other.planes.moved(other.base - one.base);
        let shift = planes.nearest(one.shift);
        let error = planes.distance(shift);
        if error > LARGEST_ERROR * distance {
            return None;
        }
        let moved = |own: u32| {
            if own == kept || own == gone {
                one.base + shift
            } else {
                self.position(own)
            }
        };
        let change = |&cell: &u32| {
            let corners = complex.cell(cell);
            let area = |corners| self.turned_area(cell, corners).unwrap_or(0.0);
            // A cell of both ends is in both stars.
            let share = if corners.contains(&kept) && corners.contains(&gone) {
                0.5
            } else {
                1.0
            };
            share * (area(corners.map(moved)) - area(corners.map(|own| self.position(own))))
        };
        let cells = complex.star(kept).iter().chain(complex.star(gone));
        let length = one.position().distance(other.position());
        Some(Collapse {
            kept,
            gone,
            shift,
            planes,
            cost: cells.map(change).sum::<f64>() + length * (length + 10.0 * error),
        })
    }

    fn apply(&mut self, collapse: &Collapse) {
        let gone = &mut self.offset.vertices[collapse.gone as usize];
        let (area, is_on_rim) = (std::mem::take(&mut gone.area), gone.is_on_rim);
        let kept = &mut self.offset.vertices[collapse.kept as usize];
        (kept.shift, kept.planes) = (collapse.shift, collapse.planes);
        kept.area += area;
        kept.is_on_rim |= is_on_rim;
        kept.has_merged = true;
        self.offset.complex.collapse(collapse.kept, collapse.gone);
    }
}
