//! Shows by intervals alone that shaders can plan a chart: it has no jump, crease or rim, and `f32`
//! places its vertices well enough.

use versine_geometry::Aabb;

use super::{Chart, Enclosure, usual_rounding};
use crate::surface::tessellation::lattice::{FULL, Rect};

/// Where bounds are loose, the rectangles that may be examined before the answer is no.
const MOST_RECTS: usize = 2048;
/// Trouble that remains in a rectangle this short is taken to be real.
const SHORTEST: u32 = FULL >> 10;
/// Cancellation is estimated at one in so many samples of the survey, and may be this much worse between.
const STRIDE: usize = 41;
const BETWEEN: f64 = 1.5;

/// How far `f32` may move the vertices of a smooth chart.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Smooth {
    /// Holds all that is drawn.
    pub hull: Aabb,
    /// Anywhere, by bounds that may be loose.
    pub rounding: f64,
    /// An estimate of that, if the formula rounds worse than usual, and else zero.
    pub cancellation: f64,
}

/// What intervals say of a rectangle.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    /// Holds what is drawn.
    bounds: Aabb,
    /// The axes, as bits, across which the chart may jump, crease or end, and along which the bounds
    /// are likely to be loose.
    rough: u8,
    unresolved: u8,
    rounding: f64,
}

impl Chart {
    /// `None` if it may jump, crease or end somewhere.
    pub fn smooth(&self) -> Option<Smooth> {
        *self.smooth.get_or_init(|| {
            let (mut open, mut probes) = (vec![Rect::WHOLE], Vec::new());
            let (mut hull, mut rounding) = (Aabb::EMPTY, 0.0_f64);
            for _ in 0..MOST_RECTS {
                let Some(rect) = open.pop() else {
                    probes.extend(self.survey.samples().step_by(STRIDE).map(|(at, _)| at));
                    let found = probes.into_iter().map_while(|at| self.map.cancellation(at));
                    let cancellation = BETWEEN * found.fold(0.0, f64::max);
                    return Some(Smooth {
                        hull,
                        rounding: rounding.max(cancellation),
                        cancellation,
                    });
                };
                let limits = self.limits(rect);
                if limits.rough == 0 {
                    (hull, rounding) = (hull.union(limits.bounds), rounding.max(limits.rounding));
                    probes.push(self.parameters(rect.lo.map(f64::from)));
                    continue;
                }
                let axis = longest_of(rect, limits.rough);
                (rect.length(axis) > SHORTEST && !self.map.is_trimmed()).then_some(())?;
                open.extend(rect.halves(axis));
            }
            None
        })
    }

    /// Whether it is smooth, and no box of it has more rounding than `allowed` gives for that box.
    pub fn rounds_within(&self, allowed: impl Fn(Aabb) -> f64) -> bool {
        let Some(smooth) = self.smooth() else {
            return false;
        };
        if smooth.rounding <= allowed(smooth.hull) {
            return true;
        }
        let mut open = vec![Rect::WHOLE];
        for _ in 0..MOST_RECTS {
            let Some(rect) = open.pop() else {
                return true;
            };
            let limits = self.limits(rect);
            let rounding = limits
                .rounding
                .min(smooth.rounding)
                .max(smooth.cancellation);
            if rounding > allowed(limits.bounds.intersection(smooth.hull)) {
                let blamed = [limits.rough, limits.unresolved]
                    .into_iter()
                    .find(|&axes| axes != 0);
                let axis = longest_of(rect, blamed.unwrap_or(self.axes));
                if !self.can_split(rect, axis) {
                    return false;
                }
                open.extend(rect.halves(axis));
            }
        }
        false
    }

    fn limits(&self, rect: Rect) -> Limits {
        let work_out = || {
            let Enclosure {
                bounds,
                first,
                regularity,
                ..
            } = self.enclose(rect);
            let reach = |bounds: Aabb| bounds.lo.abs().max(bounds.hi.abs()).length();
            let (drawn, centre) = (bounds.intersection(self.clip), self.map.centre());
            let size = reach(Aabb {
                lo: drawn.lo - centre,
                hi: drawn.hi - centre,
            });
            let parameters = self.ranges(rect).map(|[lo, hi]| lo.abs().max(hi.abs()));
            let rough = regularity.rough();
            Limits {
                bounds: drawn,
                rough: if bounds.is_empty() {
                    self.axes
                } else {
                    rough & self.axes
                },
                unresolved: regularity.unresolved & self.axes,
                // Unlike `max`, `min` turns NaN into the safe answer.
                rounding: usual_rounding(size, first.map(reach), parameters).min(f64::INFINITY),
            }
        };
        // Most spans are asked this once, and there may be very many.
        if rect == Rect::WHOLE {
            work_out()
        } else {
            self.limits.get(rect, work_out)
        }
    }
}

/// Of the axes in a mask.
fn longest_of(rect: Rect, axes: u8) -> usize {
    usize::from(axes == 0b10 || (axes == 0b11 && rect.length(1) > rect.length(0)))
}
