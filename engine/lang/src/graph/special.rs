//! The special functions in `f64`, where `libm` lacks them or leaves a case open.

/// Bounds the time that a Bessel function takes. `special.glsl` has the same limit.
const MAX_BESSEL_ORDER: f64 = 128.0;

/// The Bernoulli numbers B2, B4 and so on.
pub(crate) const BERNOULLI: [f64; 8] = [
    1.0 / 6.0,
    -1.0 / 30.0,
    1.0 / 42.0,
    -1.0 / 30.0,
    5.0 / 66.0,
    -691.0 / 2730.0,
    7.0 / 6.0,
    -3617.0 / 510.0,
];

/// The derivative of this order of `sin x / x`.
///
/// The derivatives s obey `x s(k) + k s(k - 1) = sin^(k) x`. That is stable upward while k is below
/// |x|, and downward above it.
pub(super) fn sinc(order: u32, x: f64) -> f64 {
    let (sin, cos) = x.sin_cos();
    let of_sine = |k: u64| [sin, cos, -sin, -cos][(k % 4) as usize];
    let order = u64::from(order);
    if x.abs() >= 1.0 + 0.5 * order as f64 {
        return (1..=order).fold(sin / x, |lower, k| (of_sine(k) - k as f64 * lower) / x);
    }
    let (mut sum, mut weight, mut k) = (0.0, 1.0 / (order + 1) as f64, order + 1);
    let least = weight * x.abs().min(1.0) * 1e-18;
    loop {
        sum += weight * of_sine(k);
        k += 1;
        weight *= -x / k as f64;
        if weight.abs() <= least || weight.is_nan() {
            return sum;
        }
    }
}

/// At a pole it has the limit from above, so that its reciprocal is zero there.
pub(super) fn gamma(x: f64) -> f64 {
    if x > 0.0 || x.fract() != 0.0 {
        libm::tgamma(x)
    } else if x % 2.0 == 0.0 {
        f64::INFINITY
    } else {
        f64::NEG_INFINITY
    }
}

/// The derivative of this order of `gamma'/gamma`.
pub(super) fn polygamma(order: u32, x: f64) -> f64 {
    let sign = if order % 2 == 1 { 1.0 } else { -1.0 };
    if x >= 0.0 {
        return sign * hurwitz(order, x.abs());
    }
    // The poles at and below floor(x), and those from there to zero.
    let left = hurwitz(order, x.floor() + 1.0 - x) - hurwitz(order, 1.0 - x);
    sign * hurwitz(order, x - x.floor()) + left
}

/// `order!` times the sum of `(a + j)^-(order + 1)` over all j from 0, by Euler-Maclaurin. For order
/// 0 it is minus the digamma function.
fn hurwitz(order: u32, a: f64) -> f64 {
    let s = f64::from(order) + 1.0;
    let term = |t: f64| (1..=order).fold(1.0 / t, |term, k| term * f64::from(k) / t);
    let shift = (10.0 + 2.0 * s - a).clamp(0.0, 400.0) as u32;
    let t = a + f64::from(shift);
    let (mut correction, mut weight) = (0.5, 0.5 * s / t);
    for (bernoulli, k) in BERNOULLI.into_iter().zip((2..).step_by(2).map(f64::from)) {
        correction += bernoulli * weight;
        weight *= (s + k - 1.0) * (s + k) / ((k + 1.0) * (k + 2.0) * t * t);
    }
    let integral = match order {
        0 => -t.ln(),
        _ => (1..order).fold(1.0 / t, |term, k| term * f64::from(k) / t),
    };
    let tail = integral + term(t) * correction;
    (0..shift)
        .rev()
        .fold(tail, |sum, j| sum + term(a + f64::from(j)))
}

pub(crate) fn is_bessel_order(n: f64) -> bool {
    n.fract() == 0.0 && n.abs() <= MAX_BESSEL_ORDER
}

pub(super) fn bessel_j(n: f64, x: f64) -> f64 {
    if is_bessel_order(n) {
        libm::jn(n as i32, x)
    } else {
        f64::NAN
    }
}
