//! Changes of knots that keep the shape, on one row of control points.

use super::casteljau::{Linear, mix};
use super::{Knots, SplineError};

/// Clamped knots for a part of the domain.
pub(super) fn knots_within(knots: &Knots, [lo, hi]: [f64; 2]) -> Result<Knots, SplineError> {
    let domain = knots.domain();
    if let Some(&value) = [lo, hi]
        .iter()
        .find(|end| !(domain[0]..=domain[1]).contains(*end))
    {
        return Err(SplineError::OutsideDomain { value, domain });
    }
    if lo >= hi {
        return Err(SplineError::EmptyDomain);
    }
    let order = knots.degree() + 1;
    let mut values = vec![lo; order];
    values.extend(&knots.values()[knots.span(lo) + 1..=knots.span_before(hi)]);
    values.extend(std::iter::repeat_n(hi, order));
    Knots::new(knots.degree(), values.len() - order, values)
}

/// The points that go with [`knots_within`]: each end is inserted until it is clamped.
pub(super) fn row_within<T: Linear>(knots: &Knots, row: &[T], [lo, hi]: [f64; 2]) -> Vec<T> {
    let (degree, first, last) = (knots.degree(), knots.span(lo), knots.span_before(hi));
    let mut part = row[first - degree..=last].to_vec();

    let near = &knots.values()[first + 1 - degree..];
    for round in 1..=degree {
        for k in 0..=degree - round {
            let (from, to) = (near[k + round - 1], near[k + degree]);
            part[k] = mix(part[k], part[k + 1], (lo - from) / (to - from));
        }
    }

    let near = &knots.values()[last + 1 - degree..];
    let tail = &mut part[last - first..];
    for round in 1..=degree {
        for k in (round..=degree).rev() {
            // Knots before `lo` have just been replaced by it.
            let (from, to) = (near[k - 1].max(lo), near[k + degree - round]);
            tail[k] = mix(tail[k - 1], tail[k], (hi - from) / (to - from));
        }
    }
    part
}

/// The Bezier points of all spans. Neighbours share one, so they meet exactly.
pub(super) fn bezier_row<T: Linear>(knots: &Knots, row: &[T]) -> Vec<T> {
    let mut points = Vec::new();
    for ends in knots.breaks().windows(2) {
        let shared = usize::from(!points.is_empty());
        points.extend(&row_within(knots, row, [ends[0], ends[1]])[shared..]);
    }
    points
}

/// Changes every row (axis 0) or column (axis 1) of a net that is `width` points wide.
pub(super) fn along<T: Copy>(
    net: &[T],
    width: usize,
    axis: usize,
    change: impl Fn(&[T]) -> Vec<T>,
) -> Vec<T> {
    if axis == 0 {
        return net.chunks(width).flat_map(change).collect();
    }
    let column = |k: usize| net[k..].iter().step_by(width).copied().collect::<Vec<_>>();
    let columns: Vec<_> = (0..width).map(|k| change(&column(k))).collect();
    let rows = 0..columns[0].len();
    rows.flat_map(|row| columns.iter().map(move |column| column[row]))
        .collect()
}
