//! The special functions on intervals that are not empty.

use std::f64::consts::FRAC_PI_2;

use super::Interval;
use crate::graph::is_bessel_order;
use crate::{Binary, Unary};

/// A bound on the error of a function of order 0.
const ULPS: f64 = 64.0;

/// Where the gamma function is least, above zero.
const GAMMA_MINIMUM: f64 = 1.461_632_144_968_362_3;

fn ulps(order: f64) -> f64 {
    ULPS + 8.0 * order
}

fn padded(x: Interval, room: f64) -> Interval {
    Interval::new(x.lo - room, x.hi + room)
}

/// For `erf` and `erfc`, whose values lie in `image`.
pub(super) fn sigmoid(op: Unary, x: Interval, image: Interval) -> Interval {
    x.ends(|x| op.apply(x)).widened(ULPS).intersection(image)
}

/// For a function that, like its second derivative, is at most `size` on `x`. It lies between the two
/// parabolas through its ends that curve so much.
fn wave(x: Interval, function: impl Fn(f64) -> f64, size: f64, order: f64) -> Interval {
    let whole = Interval::new(-size, size).widened(8.0);
    if x.width() >= 8.0 {
        return whole;
    }
    let (ends, bend) = (x.ends(function), 0.5 * size * x.width().powi(2));
    let excess = bend - ends.width();
    let overshoot = if excess > 0.0 {
        excess * (excess / (4.0 * bend))
    } else {
        0.0
    };
    padded(ends, overshoot + size * f64::EPSILON * ulps(order)).intersection(whole)
}

/// The derivative of order k is the integral of `t^k cos(xt + k pi/2)` over [0, 1]. So it is at most
/// `1/(k + 1)`, and by parts at most `2/|x|`.
pub(super) fn sinc(order: u32, x: Interval) -> Interval {
    let size = (2.0 / x.abs().lo).abs().min(1.0 / (f64::from(order) + 1.0));
    wave(x, |x| Unary::Sinc(order).apply(x), size, order.into())
}

/// Only the whole numbers among `orders` count.
pub(super) fn bessel_j(orders: Interval, x: Interval) -> Interval {
    let (n, reach) = (orders.lo.ceil(), x.abs());
    let function = |x| Binary::BesselJ.apply(n, x);
    if n < orders.hi.floor() {
        Interval::new(-1.0, 1.0)
    } else if n > orders.hi || !is_bessel_order(n) {
        Interval::EMPTY
    } else if reach.hi <= n.abs() {
        // It is monotonic from zero to its order.
        let inside = Interval::point(function(0f64.clamp(x.lo, x.hi)));
        x.ends(function).hull(inside).widened(ulps(n.abs()))
    } else {
        // J(m, x)^2 is below 2/(pi sqrt(x^2 - m^2)), and the second derivative is a mean of the
        // orders within 2 of n.
        let top = n.abs() + 2.0;
        let leg = (reach.lo - top).max(0.0).sqrt() * (reach.lo + top).sqrt();
        let size = (FRAC_PI_2 * leg).max(1.0).sqrt().recip();
        wave(x, function, size, n.abs())
    }
}

/// How far `x` lies from the nearest of 0, -1, -2 and so on. Not positive if it holds one.
pub(super) fn gamma_clearance(x: Interval) -> f64 {
    if x.lo > 0.0 {
        x.lo
    } else if x.lo == f64::NEG_INFINITY {
        0.0
    } else {
        (x.lo - x.lo.floor()).min(x.lo.floor() + 1.0 - x.hi)
    }
}

/// For a function that keeps its sign between poles, and whose size has a convex logarithm there.
/// Above zero it is least at `minimum`.
fn log_convex(op: Unary, x: Interval, minimum: f64) -> Interval {
    let ends = x.ends(|x| op.apply(x));
    if x.lo >= 0.0 {
        return ends.hull(Interval::point(op.apply(minimum.clamp(x.lo, x.hi))));
    }
    // The logarithm lies above each chord through the middle, beyond that chord's ends.
    let middle = op.apply(x.lo.midpoint(x.hi));
    let least = middle * (middle.abs() / ends.abs().hi);
    ends.hull(Interval::point(if least.is_nan() { 0.0 } else { least }))
}

pub(super) fn gamma(x: Interval) -> Interval {
    if x.lo < 0.0 && gamma_clearance(x) <= 0.0 {
        return Interval::ALL;
    }
    log_convex(Unary::Gamma, x, GAMMA_MINIMUM).widened(4.0 * ULPS)
}

pub(super) fn polygamma(order: u32, x: Interval) -> Interval {
    let (op, ulps) = (Unary::Polygamma(order), ulps(order.into()));
    if x.lo < 0.0 && gamma_clearance(x) <= 0.0 {
        return Interval::ALL;
    }
    if order % 2 == 1 {
        return log_convex(op, x, f64::INFINITY).widened(ulps);
    }
    // An even order rises. Terms of this size cancel where it passes through zero.
    let cancelling = if order == 0 || x.lo < 0.0 {
        op.apply(0.5).abs().min(f64::MAX)
    } else {
        0.0
    };
    padded(x.ends(|x| op.apply(x)), cancelling * f64::EPSILON * ulps).widened(ulps)
}
