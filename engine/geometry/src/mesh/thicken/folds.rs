//! Trims the folds of an offset, and finds those that remain.
//!
//! Inside a crease or the tip of a cone, the offsets of nearby vertices overshoot the mitre and turn
//! their triangles over. Collapsing those triangles leaves the true offset.

use std::collections::VecDeque;

use glam::DVec3;

use super::ThickenError;
use super::offset::Offset;
use super::planes::Planes;
use super::sheets::Sheets;
use crate::mesh::triangle::area_normal;

/// The furthest that a collapse may leave a vertex from its planes, in offset distances.
const LARGEST_ERROR: f64 = 0.15;
/// A trimmed vertex further from its planes than this lies in a bend, and in no crease.
const CREASE_ERROR: f64 = 0.03;
/// A triangle has turned over if its normal has a lower cosine with that of its face.
const LEAST_COSINE: f64 = 0.1;
/// Bounds the work of one collapse.
const MOST_TRIANGLES: usize = 1024;
/// Folds count from this many squared offset distances on, or from this share of the surface.
const NOTABLE_AREA: [f64; 2] = [0.25, 0.01];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fold {
    /// Of the surface whose offset folds.
    pub area: f64,
    /// A point of the surface there.
    pub position: DVec3,
}

struct Collapse {
    kept: u32,
    gone: u32,
    shift: DVec3,
    planes: Planes,
    /// How much it adds to the area that is turned over.
    cost: f64,
}

struct Trimmer<'a> {
    offset: &'a mut Offset,
    sheets: &'a Sheets,
    has_merged: Vec<bool>,
}

pub(super) fn trim(
    offset: &mut Offset,
    sheets: &Sheets,
    report: &mut dyn FnMut(f64) -> Result<(), ThickenError>,
) -> Result<Option<Fold>, ThickenError> {
    let mut trimmer = Trimmer {
        has_merged: vec![false; offset.vertices.len()],
        offset,
        sheets,
    };
    let cells = trimmer.offset.complex.cells().map(|(cell, _)| cell);
    let mut queue: VecDeque<u32> = cells.filter(|&cell| trimmer.is_turned(cell)).collect();
    let mut is_queued = vec![false; 2 * sheets.faces.len()];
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
    Ok(trimmer.remaining_fold())
}

impl Trimmer<'_> {
    /// Where a cell should face. A wall has no such direction.
    fn normal(&self, cell: u32) -> Option<DVec3> {
        let normal = self.sheets.faces.get(cell as usize / 2)?.normal;
        Some(if cell.is_multiple_of(2) {
            normal
        } else {
            -normal
        })
    }

    fn position(&self, vertex: u32) -> DVec3 {
        self.offset.vertices[vertex as usize].position()
    }

    /// The area of a cell with these corners if it is turned over.
    fn turned_area(&self, cell: u32, corners: [DVec3; 3]) -> Option<f64> {
        let own = area_normal(corners);
        (own.dot(self.normal(cell)?) <= LEAST_COSINE * own.length()).then(|| own.length() / 2.0)
    }

    fn is_turned(&self, cell: u32) -> bool {
        let corners = self.offset.complex.cell(cell).map(|own| self.position(own));
        self.turned_area(cell, corners).is_some()
    }

    /// Beyond both centres of curvature a triangle has turned over twice, and its edges run backward.
    fn is_inverted(&self, cell: u32) -> bool {
        let corners = self.offset.complex.cell(cell);
        let [a, b, c] = corners.map(|own| self.offset.vertices[own as usize].base);
        let [p, q, r] = corners.map(|own| self.position(own));
        let mixed = (q - p).cross(c - a) + (b - a).cross(r - p);
        corners.iter().all(|&own| !self.has_merged[own as usize])
            && self
                .normal(cell)
                .is_some_and(|normal| mixed.dot(normal) < 0.0)
    }

    fn best_collapse(&self, cell: u32) -> Option<Collapse> {
        let complex = &self.offset.complex;
        let [a, b, c] = complex.cell(cell);
        if !(complex.is_alive(cell) && self.is_turned(cell)) {
            return None;
        }
        let edges = [[a, b], [b, c], [c, a]].into_iter();
        (edges.filter(|&[one, other]| self.stays_manifold(one, other)))
            .flat_map(|[one, other]| [self.plan(one, other), self.plan(other, one)])
            .flatten()
            .min_by(|a, b| a.cost.total_cmp(&b.cost))
    }

    /// The link condition of a closed surface.
    fn stays_manifold(&self, one: u32, other: u32) -> bool {
        let complex = &self.offset.complex;
        let cells = complex.star(one).len() + complex.star(other).len();
        if !(7..=MOST_TRIANGLES).contains(&cells) {
            return false;
        }
        let mut around = Vec::with_capacity(cells);
        for vertex in [one, other] {
            let next = |&cell: &u32| crate::mesh::triangle::opposite(complex.cell(cell), vertex)[0];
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
        let area = std::mem::take(&mut self.offset.vertices[collapse.gone as usize].area);
        let kept = &mut self.offset.vertices[collapse.kept as usize];
        (kept.shift, kept.planes) = (collapse.shift, collapse.planes);
        kept.area += area;
        self.has_merged[collapse.kept as usize] = true;
        self.offset.complex.collapse(collapse.kept, collapse.gone);
    }

    fn remaining_fold(&self) -> Option<Fold> {
        let Offset {
            distance,
            vertices,
            complex,
        } = &*self.offset;
        let bends = (vertices.iter().zip(&self.has_merged))
            .filter(|&(own, &has_merged)| {
                has_merged && own.planes.distance(own.shift) > CREASE_ERROR * distance
            })
            .map(|(own, _)| (own.area, own.base));
        let folded = (complex.cells())
            .filter(|&(cell, _)| self.is_turned(cell) || self.is_inverted(cell))
            .map(|(cell, [corner, ..])| {
                (
                    self.sheets.faces[cell as usize / 2].area,
                    vertices[corner as usize].base,
                )
            });
        let parts: Vec<(f64, DVec3)> = bends.chain(folded).collect();
        let &(_, position) = parts.iter().max_by(|a, b| a.0.total_cmp(&b.0))?;
        let area: f64 = parts.iter().map(|part| part.0).sum();
        let whole: f64 = self.sheets.faces.iter().map(|face| face.area).sum();
        let least = (NOTABLE_AREA[0] * distance * distance).min(NOTABLE_AREA[1] * whole);
        (area > least).then_some(Fold {
            area: area.min(whole),
            position,
        })
    }
}
