//! Shows by intervals alone that shaders can plan a chart: it has no jump, crease or rim, and `f32`
//! places its vertices well enough.

use super::{Chart, Enclosure, usual_rounding};
use crate::bounds::Bounds;
use crate::tessellation::lattice::{FULL, Rect};

/// Where bounds are loose, the rectangles that may be examined before a chart counts as rough.
const MOST_RECTS: usize = 2048;
/// Trouble that remains in a rectangle this short is taken to be real.
const SHORTEST: u32 = FULL >> 10;
/// The same count for showing that `f32` is enough from one camera.
const MOST_NEAR_RECTS: usize = 400;
/// Cancellation is estimated at one in so many samples of the survey, and may be this much worse between.
const STRIDE: usize = 41;
const BETWEEN: f64 = 1.5;

/// How far `f32` may move the vertices of a smooth chart.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Smooth {
    /// Anywhere, by bounds that may be loose.
    pub rounding: f64,
    /// An estimate of that, if the formula rounds worse than usual, and else zero.
    pub cancellation: f64,
}

impl Chart {
    /// `None` if it may jump, crease or end somewhere.
    pub fn smooth(&self) -> Option<Smooth> {
        *self.smooth.get_or_init(|| {
            let (mut open, mut rounding) = (vec![Rect::WHOLE], 0.0_f64);
            let mut probes: Vec<[f64; 2]> = Vec::new();
            for _ in 0..MOST_RECTS {
                let Some(rect) = open.pop() else {
                    probes.extend(self.survey.samples().step_by(STRIDE).map(|(at, _)| at));
                    let found = probes.into_iter().map_while(|at| self.map.cancellation(at));
                    let cancellation = BETWEEN * found.fold(0.0, f64::max);
                    return Some(Smooth {
                        rounding: rounding.max(cancellation),
                        cancellation,
                    });
                };
                let enclosure = self.enclose(rect);
                let trouble = enclosure.regularity;
                let rough = (trouble.undefined | trouble.jump | trouble.kink) & self.axes;
                if enclosure.bounds.is_empty() || (rough != 0 && self.map.is_trimmed()) {
                    return None;
                } else if rough == 0 {
                    rounding = rounding.max(self.rounding_within(rect, &enclosure));
                    probes.push(self.parameters(rect.lo.map(f64::from)));
                } else {
                    let blamed = (0..2).filter(|axis| rough >> axis & 1 == 1);
                    let axis = blamed.max_by_key(|&axis| rect.length(axis))?;
                    (rect.length(axis) > SHORTEST).then_some(())?;
                    open.extend(rect.halves(axis));
                }
            }
            None
        })
    }

    /// Whether it is smooth, and no box of it has more rounding than `allowed` gives for that box.
    pub fn rounds_within(&self, allowed: impl Fn(Bounds) -> f64) -> bool {
        let Some(smooth) = self.smooth() else {
            return false;
        };
        if smooth.rounding <= allowed(self.hull) {
            return true;
        }
        let mut open = vec![Rect::WHOLE];
        for _ in 0..MOST_NEAR_RECTS {
            let Some(rect) = open.pop() else {
                return true;
            };
            let enclosure = self.enclose(rect);
            let rounding = self.rounding_within(rect, &enclosure).min(smooth.rounding);
            if rounding.max(smooth.cancellation) > allowed(enclosure.bounds.intersection(self.clip))
            {
                if !(0..2).all(|axis| self.can_split(rect, axis)) {
                    return false;
                }
                open.extend(rect.tiles([2, 2]));
            }
        }
        false
    }

    fn rounding_within(&self, rect: Rect, enclosure: &Enclosure) -> f64 {
        let reach = |bounds: Bounds| bounds.lo.abs().max(bounds.hi.abs()).length();
        let (drawn, centre) = (enclosure.bounds.intersection(self.clip), self.map.centre());
        let size = reach(Bounds {
            lo: drawn.lo - centre,
            hi: drawn.hi - centre,
        });
        let parameters = self.ranges(rect).map(|[lo, hi]| lo.abs().max(hi.abs()));
        // Unlike `max`, `min` turns NaN into the safe answer.
        usual_rounding(size, enclosure.first.map(reach), parameters).min(f64::INFINITY)
    }
}
