//! The default measure: the difference between the fields, integrated over the volume.
//!
//! A vertex stands for the cells of the input that it has absorbed, each a linear function. Their
//! weighted squared differences from a vector at a position form a quadric in six dimensions. It is
//! kept as the mean function, which gives the best vector, and a quadric of what then remains.

use glam::{DMat3, DVec3};

use super::boundary::area_vector;
use super::collapser::{Measure, Proposals, cheapest};
use super::quadric::Quadric3;
use super::shrinking::{Content, Freedom, Merge, Sample, Shrinking};
use crate::collapse::Edge;
use crate::tetra::critical::weighted_jacobian;
use crate::tetra::signed_volume;

/// Vectors shorter than this share of the mean length count as that long when angles are weighed.
const SLOW: f64 = 0.1;
/// The weight of the boundary's displacement, squared and integrated over its area.
const BOUNDARY: f64 = 1.0;
/// The weight of distance itself. Where the field is linear, it sends short edges first.
const DISTANCE: f64 = 1e-8;
/// Large errors cost more than their volume says, or thin layers would be the first to go. Their
/// power 3/2 shrinks with a cell as its volume does, so the balance holds at every level.
const PEAKS: f64 = 0.2;

/// Offsets are from the vertex's position.
#[derive(Clone, Copy)]
#[repr(C)] // `preload` relies on the order.
struct Fit {
    weight: f64,
    vector: DVec3,
    slope: DMat3,
    residual: Quadric3,
}

impl Fit {
    /// The weight times the root mean square, which stands for the integral of the difference.
    #[inline]
    fn cost(&self, squares: f64) -> f64 {
        let error = (squares / self.weight).sqrt();
        error * (self.weight + PEAKS * error * error.sqrt())
    }

    #[inline]
    fn vector_at(&self, offset: DVec3) -> DVec3 {
        self.vector + self.slope * offset
    }

    #[inline]
    fn about(&self, origin: DVec3) -> Self {
        Self {
            vector: self.vector_at(origin),
            residual: self.residual.about(origin),
            ..*self
        }
    }

    #[inline]
    fn plus(&self, other: &Self) -> Self {
        let weight = self.weight + other.weight;
        let share = other.weight / weight;
        let (gap, tilt) = (other.vector - self.vector, other.slope - self.slope);
        let weighted = tilt.transpose() * (self.weight * share);
        let disagreement = Quadric3 {
            a: weighted * tilt,
            b: weighted * gap,
            c: self.weight * share * gap.length_squared(),
        };
        Self {
            weight,
            vector: self.vector + gap * share,
            slope: self.slope + tilt * share,
            residual: self.residual.plus(&other.residual).plus(&disagreement),
        }
    }
}

pub struct IntegralError {
    fits: Vec<Fit>,
}

impl IntegralError {
    pub fn new(mesh: &Shrinking) -> Self {
        let mut fits: Vec<_> = (mesh.vertices.iter())
            .map(|vertex| Fit {
                weight: 1e-30,
                vector: vertex.sample.vector,
                slope: DMat3::ZERO,
                residual: Quadric3::ZERO,
            })
            .collect();
        let volume = |cell: [u32; 4]| signed_volume(cell.map(|corner| mesh.position(corner)));
        let lengths: Vec<_> = fits.iter().map(|fit| fit.vector.length()).collect();
        let length = |cell: [u32; 4]| cell.iter().map(|&k| lengths[k as usize]).sum::<f64>() / 4.0;
        let (mut total_volume, mut total_length) = (0.0, 0.0);
        for (_, cell) in mesh.cells.cells() {
            total_volume += volume(cell);
            total_length += volume(cell) * length(cell);
        }
        let mean_length = (total_length / total_volume).max(1e-100);

        for (_, cell) in mesh.cells.cells() {
            let volume = volume(cell);
            if volume < 1e-30 {
                continue;
            }
            let is_hole = |&corner: &u32| mesh.vertex(corner).content == Content::Hole;
            let slope = match cell.iter().any(is_hole) {
                true => DMat3::ZERO,
                false => {
                    let values = cell.map(|corner| mesh.vector(corner));
                    let corners = cell.map(|corner| mesh.position(corner));
                    weighted_jacobian(corners, values) / (6.0 * volume)
                }
            };
            // The same difference turns a short vector further.
            let turning = 1.0 / (length(cell) / mean_length).max(SLOW);
            let weight = volume / total_volume * (1.0 + turning);
            let (weighted, square) = (slope * weight, slope.transpose() * slope * weight);
            for corner in cell {
                let fit = &mut fits[corner as usize];
                fit.weight += weight;
                fit.slope += weighted;
                fit.residual.a += square;
            }
        }
        for (vertex, fit) in (0..).zip(&mut fits) {
            fit.slope /= fit.weight;
            fit.residual.a +=
                (DMat3::IDENTITY * DISTANCE - fit.slope.transpose() * fit.slope) * fit.weight;
            for (face, normal) in mesh.boundary.fan(vertex) {
                let area = area_vector(face.map(|corner| mesh.position(corner))).length();
                (fit.residual).add_plane(normal * (BOUNDARY * area / total_volume).sqrt());
            }
        }
        Self { fits }
    }

    #[inline(always)]
    fn joint(&self, mesh: &Shrinking, edge: Edge, origin: DVec3) -> Fit {
        let first = self.fits[edge[0] as usize].about(origin - mesh.position(edge[0]));
        first.plus(&self.fits[edge[1] as usize].about(origin - mesh.position(edge[1])))
    }
}

impl Measure for IntegralError {
    fn propose(&mut self, mesh: &Shrinking, edge: Edge, freedom: Freedom) -> Proposals {
        let [a, b] = edge.map(|end| mesh.position(end));
        let middle = a + (b - a) * 0.5;
        let fit = self.joint(mesh, edge, middle);
        let mut proposals = Proposals::new();
        let mut propose = |end: usize, position: DVec3| {
            let best = fit.vector_at(position - middle);
            let vector = match mesh.vertex(edge[end]).is_adjustable() {
                true => best,
                false => mesh.vector(edge[end]),
            };
            let squares =
                fit.residual.at(position - middle) + fit.weight * best.distance_squared(vector);
            let sample = Sample { position, vector };
            proposals.push((fit.cost(squares), Merge { edge, end, sample }));
        };
        match freedom {
            Freedom::Anywhere => propose(0, middle + fit.residual.lowest()),
            Freedom::AlongEdge => propose(0, middle + (b - a) * fit.residual.lowest_along(b - a)),
            _ => {}
        }
        freedom.ends().for_each(|end| propose(end, [a, b][end]));
        proposals
    }

    fn estimate(&mut self, mesh: &Shrinking, edge: Edge, freedom: Freedom) -> f64 {
        if freedom != Freedom::Anywhere {
            return cheapest(&self.propose(mesh, edge, freedom));
        }
        let [a, b] = edge.map(|end| mesh.position(end));
        let fit = self.joint(mesh, edge, a + (b - a) * 0.5);
        fit.cost(fit.residual.at(fit.residual.lowest()))
    }

    fn preload(&self, vertices: &[u32]) {
        let read = |&vertex: &u32| {
            let fit = &self.fits[vertex as usize];
            fit.weight + fit.slope.y_axis.x + fit.residual.a.y_axis.x + fit.residual.c
        };
        std::hint::black_box(vertices.iter().map(read).sum::<f64>());
    }

    fn record(&mut self, mesh: &Shrinking, merge: &Merge) {
        self.fits[merge.kept() as usize] = self.joint(mesh, merge.edge, merge.sample.position);
    }
}
