//! The zeros of a piecewise linear vector field, and the flow around the isolated ones.

use glam::{DMat3, DVec3};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Attribute, TetMesh, weighted_gradients};
use crate::Vector;

/// A vector this much shorter than the field's longest is zero but for rounding.
const VANISHING: f64 = 1e-12;
/// The sine up to which two directions lie on a line.
const COLLINEAR: f64 = 1e-9;
/// The determinant up to which three directions lie in a plane.
const COPLANAR: f64 = 1e-12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CriticalPoint {
    pub position: DVec3,
    pub kind: CriticalKind,
}

/// By the eigenvalues of the Jacobian. Where cells meet, that is their mean by volume.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CriticalKind {
    Source,
    Sink,
    Saddle,
    SpiralSource,
    SpiralSink,
    SpiralSaddle,
    /// Two eigenvalues are imaginary.
    Centre,
    /// An eigenvalue is zero.
    Degenerate,
}

impl CriticalKind {
    /// Any positive multiple of the Jacobian will do.
    pub fn of(jacobian: DMat3) -> Self {
        let largest = (jacobian.to_cols_array().iter()).fold(0.0_f64, |most, x| most.max(x.abs()));
        let unit = jacobian / largest;
        let trace = |m: DMat3| m.x_axis.x + m.y_axis.y + m.z_axis.z;
        let (sum, product) = (trace(unit), unit.determinant());
        if product.is_nan() || product.abs() < 1e-12 {
            return Self::Degenerate;
        }
        let pairs = (sum * sum - trace(unit * unit)) / 2.0;
        // The eigenvalues less their mean solve t^3 + p t + q = 0.
        let p = pairs - sum * sum / 3.0;
        let q = sum * pairs / 3.0 - 2.0 * sum.powi(3) / 27.0 - product;
        let discriminant = q * q / 4.0 + p.powi(3) / 27.0;
        if discriminant < 1e-15 {
            return match (pairs > 0.0 && sum * product > 0.0, sum > 0.0) {
                (true, true) => Self::Source,
                (true, false) => Self::Sink,
                (false, _) => Self::Saddle,
            };
        }
        let root = (-q / 2.0 - discriminant.sqrt().copysign(q)).cbrt();
        let along_axis = root - p / (3.0 * root) + sum / 3.0;
        let outwards = (sum - along_axis) / 2.0;
        match (along_axis > 0.0, outwards > 0.0) {
            _ if outwards.abs() < 1e-6 => Self::Centre,
            (true, true) => Self::SpiralSource,
            (false, false) => Self::SpiralSink,
            _ => Self::SpiralSaddle,
        }
    }
}

/// The isolated zeros of a point array, each once. Curves, walls and regions of zeros are left out.
pub fn critical_points(mesh: &TetMesh, array: &Attribute) -> Vec<CriticalPoint> {
    let zeros = zeros(mesh, &vectors_with_exact_zeros(mesh, array));
    zeros.into_iter().filter_map(|zero| zero.isolated).collect()
}

/// The sorted vertices of the vertex, edge, face or cell that has a zero strictly inside.
pub(super) type Carrier = SmallVec<[u32; 4]>;

pub(super) struct Zero {
    pub carrier: Carrier,
    /// `None` for a corner of a larger set of zeros.
    pub isolated: Option<CriticalPoint>,
}

pub(super) fn vectors_with_exact_zeros(mesh: &TetMesh, array: &Attribute) -> Vec<DVec3> {
    let mut vectors: Vec<_> = (0..mesh.positions.len() as u32)
        .map(|vertex| array.vector(vertex))
        .collect();
    let finite = vectors.iter().filter(|vector| vector.is_finite());
    let largest = finite.fold(0.0, |most, vector| vector.abs().max_element().max(most));
    for vector in &mut vectors {
        if vector.is_within(VANISHING * largest) {
            *vector = DVec3::ZERO;
        }
    }
    vectors
}

pub(super) fn zeros(mesh: &TetMesh, vectors: &[DVec3]) -> Vec<Zero> {
    // With the position and the summed Jacobian, while the zero is alone in every cell.
    let mut found: FxHashMap<Carrier, Option<(DVec3, DMat3)>> = FxHashMap::default();
    for (index, &cell) in (0..).zip(&mesh.cells) {
        let values = cell.map(|vertex| vectors[vertex as usize]);
        let within = zeros_in_cell(values);
        for weights in &within {
            let corners = mesh.corners(index);
            let offset = |k: usize| (corners[k] - corners[0]) * weights[k];
            let position = corners[0] + offset(1) + offset(2) + offset(3);
            let entry = found.entry(carrier(cell, weights));
            match entry.or_insert(Some((position, DMat3::ZERO))) {
                Some((_, sum)) if within.len() == 1 => *sum += weighted_jacobian(corners, values),
                shared => *shared = None,
            }
        }
    }
    let mut zeros: Vec<_> = (found.into_iter())
        .map(|(carrier, alone)| Zero {
            carrier,
            isolated: alone.map(|(position, jacobian)| CriticalPoint {
                position,
                kind: CriticalKind::of(jacobian),
            }),
        })
        .collect();
    zeros.sort_unstable_by(|a, b| a.carrier.cmp(&b.carrier));
    zeros
}

pub(super) fn carrier(cell: [u32; 4], weights: &[f64; 4]) -> Carrier {
    let corners = (0..4).filter(|&k| weights[k] > 0.0);
    let mut carrier: Carrier = corners.map(|k| cell[k]).collect();
    carrier.sort_unstable();
    carrier
}

/// The Jacobian times six times the cell's volume.
#[inline]
pub(super) fn weighted_jacobian(corners: [DVec3; 4], values: [DVec3; 4]) -> DMat3 {
    let rise = |k: usize| values[k] - values[0];
    DMat3::from_cols(rise(1), rise(2), rise(3)) * weighted_gradients(corners).transpose()
}

/// The corners of the convex set on which the blend of four vectors vanishes, as weights.
pub(super) fn zeros_in_cell(values: [DVec3; 4]) -> SmallVec<[[f64; 4]; 2]> {
    /// Sets of corners as bits, smaller ones first.
    const SUBSETS: [u8; 15] = [1, 2, 4, 8, 3, 5, 6, 9, 10, 12, 7, 11, 13, 14, 15];
    let mut zeros = SmallVec::new();
    let is_one_sided = values.iter().all(|value| value.dot(values[0]) > 0.0);
    if is_one_sided || !values.iter().all(|value| value.is_finite()) {
        return zeros;
    }
    let lengths = values.map(DVec3::length);
    let directions = values.map(DVec3::normalize_or_zero);
    let mut holding = SmallVec::<[u8; 8]>::new();
    for subset in SUBSETS {
        if holding.iter().any(|&part| part & !subset == 0) {
            continue;
        }
        let members = || (0..4).filter(move |k| subset >> k & 1 == 1);
        let chosen: SmallVec<[DVec3; 4]> = members().map(|k| directions[k]).collect();
        if let Some(shares) = balance(&chosen) {
            let mut weights = [0.0; 4];
            for (k, share) in members().zip(shares) {
                weights[k] = if lengths[k] > 0.0 {
                    share / lengths[k]
                } else {
                    share
                };
            }
            let total: f64 = weights.iter().sum();
            zeros.push(weights.map(|weight| weight / total));
            holding.push(subset);
        }
    }
    zeros
}

/// Positive factors, one for each direction, with which they cancel.
fn balance(directions: &[DVec3]) -> Option<[f64; 4]> {
    match *directions {
        [a] => (a == DVec3::ZERO).then_some([1.0; 4]),
        [a, b] => (a.dot(b) < 0.0 && a.cross(b).length() <= COLLINEAR).then_some([1.0; 4]),
        [a, b, c] => {
            let areas = [b.cross(c), c.cross(a), a.cross(b)];
            let normal = (areas[0] + areas[1] + areas[2]).normalize_or_zero();
            let [u, v, w] = areas.map(|area| area.dot(normal));
            (a.dot(areas[0]).abs() <= COPLANAR && u.min(v).min(w) > COLLINEAR / 2.0)
                .then_some([u, v, w, 0.0])
        }
        [a, b, c, d] => {
            let volumes = [[b, c, d], [a, d, c], [a, b, d], [a, c, b]];
            let volumes = volumes.map(|[p, q, r]| p.dot(q.cross(r)));
            let shares = volumes.map(|volume| volume * volumes[0].signum());
            (shares.iter().all(|&share| share > COPLANAR)).then_some(shares)
        }
        _ => None,
    }
}
