//! The basis functions that are not zero at a parameter, by the recurrence of Cox and de Boor.

use super::{Knots, MAX_DEGREE};

/// Room for a cubic. Most splines fit, and need not clear room for the highest degree.
pub(super) const SMALL: usize = 4;
pub(super) const LARGE: usize = MAX_DEGREE + 1;

/// The basis of one direction.
#[derive(Clone, Copy)]
pub(super) enum Family<'a> {
    Spline(&'a Knots),
    Bernstein { degree: usize, interval: [f64; 2] },
}

#[derive(Clone, Copy)]
pub(super) struct Basis<const ROOM: usize> {
    /// The control point that goes with the first function.
    pub first: usize,
    /// The value, first and second derivative of each function.
    pub terms: [[f64; 3]; ROOM],
}

impl Family<'_> {
    #[inline]
    pub fn order(self) -> usize {
        match self {
            Self::Spline(knots) => knots.degree() + 1,
            Self::Bernstein { degree, .. } => degree + 1,
        }
    }

    #[inline]
    pub fn at<const ROOM: usize>(self, at: f64) -> Basis<ROOM> {
        match self {
            Self::Spline(knots) => {
                let ([lo, hi], degree, values) = (knots.domain(), knots.degree(), knots.values());
                let at = at.clamp(lo, hi);
                let span = knots.span(at);
                let support =
                    |level: usize, k: usize| [values[span + 1 + k - level], values[span + 1 + k]];
                Basis::build(span - degree, degree, at, support)
            }
            Self::Bernstein { degree, interval } => {
                Basis::build(0, degree, at.max(interval[0]).min(interval[1]), |_, _| {
                    interval
                })
            }
        }
    }
}

impl<const ROOM: usize> Basis<ROOM> {
    pub const ZERO: Self = Self {
        first: 0,
        terms: [[0.0; 3]; ROOM],
    };

    /// `support(level, k)` is that of the k-th function of degree `level - 1`.
    #[inline]
    fn build(
        first: usize,
        degree: usize,
        at: f64,
        support: impl Fn(usize, usize) -> [f64; 2],
    ) -> Self {
        let mut terms = [[0.0; 3]; ROOM];
        terms[0][0] = 1.0;
        for level in 1..=degree {
            let mut carried = [0.0; 3];
            for (k, term) in terms[..level].iter_mut().enumerate() {
                let [lo, hi] = support(level, k);
                let (share, rate) = ((at - lo) / (hi - lo), level as f64 / (hi - lo));
                let passed = [term[0] * share, term[0] * rate, term[1] * rate];
                *term = [
                    carried[0] + term[0] * (1.0 - share),
                    carried[1] - passed[1],
                    carried[2] - passed[2],
                ];
                carried = passed;
            }
            terms[level] = carried;
        }
        Self { first, terms }
    }
}
