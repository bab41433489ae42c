//! A function of position in `f64` and in intervals.

use glam::DVec3;
use versine_geometry::Aabb;
use versine_lang::{Evaluator, Interval};

use super::formula::ImplicitFormula;

/// f in `f64`, on the box outside which nothing is drawn.
pub(super) struct ScalarFunction {
    pub value: Evaluator,
    pub jet: Evaluator,
    pub domain: Aabb,
    /// The operations in the value and the gradient.
    pub length: usize,
}

/// What intervals say of a box.
pub(super) struct BoxEnclosure {
    pub value: Interval,
    /// `None` where f may jump or be undefined.
    pub gradient: Option<Aabb>,
}

impl ScalarFunction {
    pub fn new(formula: &ImplicitFormula, sliders: &[f64], domain: Aabb) -> Self {
        Self {
            value: formula.value.bind(sliders),
            jet: formula.jet.bind(sliders),
            domain,
            length: formula.jet.len(),
        }
    }

    pub fn value(&self, point: DVec3) -> f64 {
        let mut out = [0.0];
        self.value.point(&point.to_array(), &mut out);
        out[0]
    }

    /// The value and the gradient.
    pub fn jet(&self, point: DVec3) -> (f64, DVec3) {
        let mut out = [0.0; 4];
        self.jet.point(&point.to_array(), &mut out);
        (out[0], DVec3::from_slice(&out[1..]))
    }

    /// The values on a box, and whether f is defined and continuous there.
    pub fn range(&self, cell: Aabb) -> (Interval, bool) {
        let mut out = [Interval::EMPTY];
        let trouble = self.value.enclose(&sides(cell), &mut out);
        (out[0], trouble.undefined | trouble.jump == 0)
    }

    /// `None` if the box is proved to hold no surface, by its range or by the mean value form.
    pub fn enclose(&self, cell: Aabb) -> Option<BoxEnclosure> {
        let (value, is_continuous) = self.range(cell);
        if !value.contains(0.0) || value.width() == 0.0 {
            return None;
        }
        if !is_continuous {
            let gradient = None;
            return Some(BoxEnclosure { value, gradient });
        }
        let mut out = [Interval::EMPTY; 4];
        self.jet.enclose(&sides(cell), &mut out);
        let slopes = [1, 2, 3].map(|k| {
            Some(out[k])
                .filter(|k| !k.is_empty())
                .unwrap_or(Interval::ALL)
        });
        let enclosure = BoxEnclosure {
            value,
            gradient: Some(Aabb {
                lo: slopes.map(|slope| slope.lo).into(),
                hi: slopes.map(|slope| slope.hi).into(),
            }),
        };
        let middle = self.range(Aabb::enclosing([cell.centre()])).0;
        let change = enclosure.most_change(cell.size() / 2.0);
        (middle.abs().lo <= change).then_some(enclosure)
    }
}

impl BoxEnclosure {
    /// How much f can change over a step of at most `reach` along each axis.
    pub fn most_change(&self, reach: DVec3) -> f64 {
        let steepest = |slopes: Aabb| slopes.lo.abs().max(slopes.hi.abs());
        let by_slope = self.gradient.map(|slopes| steepest(slopes).dot(reach));
        (1.000_001 * by_slope.unwrap_or(f64::INFINITY)).min(self.value.width())
    }
}

fn sides(cell: Aabb) -> [Interval; 3] {
    [0, 1, 2].map(|axis| Interval::new(cell.lo[axis], cell.hi[axis]))
}
