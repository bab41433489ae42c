mod cells;
mod reference;
mod walks;

use fastrand::Rng;
use glam::DVec3;

use crate::mesh::Ray;

/// A scale, and an offset in units of it.
const PLACES: [(f64, f64); 7] = [
    (1.0, 0.0),
    (0.1, 3.3),
    (1e-6, 0.0),
    (1e-6, 1e6),
    (1e9, 0.0),
    (1e9, -70.7),
    (1.0, 4e6),
];

/// Within 1 of the origin on each axis.
fn random_vector(rng: &mut Rng) -> DVec3 {
    DVec3::new(rng.f64(), rng.f64(), rng.f64()) * 2.0 - 1.0
}

/// To 40 bits of `size`, which leaves room for sums and halves without rounding.
fn snapped(point: DVec3, size: f64) -> DVec3 {
    let unit = 2.0_f64.powi(size.log2().ceil() as i32 - 40);
    (point / unit).round() * unit
}

/// Rays that pass through the vertices, edges and faces of a cell: exactly, if its corners are
/// `snapped`, and otherwise within rounding. `beside` is any other point.
fn awkward_ray(rng: &mut Rng, mut corners: [DVec3; 4], beside: DVec3) -> Ray {
    rng.shuffle(&mut corners);
    let [a, b, c, d] = corners;
    let (from, to) = match rng.u32(..10) {
        0 => (beside, a),
        1 => (beside, a.midpoint(b)),
        2 => (a, b),
        3 => (a.midpoint(b), c.midpoint(d)),
        4 => (a, b.midpoint(c)),
        5 => (a.midpoint(b), a.midpoint(c)),
        6 => (a, a + (b - c)),
        7 => (a + (a - b), a + (a - c)),
        8 => (a.midpoint(b).midpoint(c), beside),
        _ => (beside, a.midpoint(b).midpoint(c.midpoint(d))),
    };
    let direction = if from == to { DVec3::X } else { to - from };
    Ray {
        origin: from - direction * [0.0, 0.0, 1.0, 16.0, -0.5, -2.0][rng.usize(..6)],
        direction,
        end: [1.0, f64::INFINITY, f64::INFINITY][rng.usize(..3)],
    }
}
