//! Maps from a rectangle to space: all that the tessellator sees of a formula or a spline.

mod atlas;
mod extent;
mod formula;
mod joints;
mod map;
mod nearest;
mod overlap;
mod point;
mod rect_cache;
mod rounding;
mod section;
mod singular;
mod smoothness;
mod solid;
mod survey;

use std::sync::OnceLock;

use glam::DVec3;
use versine_geometry::{Aabb, Jet};
use versine_lang::{Evaluator, Regularity};

use self::rect_cache::RectCache;
use super::tessellation::lattice::{FULL, Rect};

pub(crate) use atlas::{Atlas, Border, Edge, Joint};
pub(crate) use formula::{Binding, Formula};
pub(crate) use map::{Enclosure, Map, Ranges, Subdivision};
pub use point::SurfacePoint;
pub(crate) use section::{Section, SectionPoint};
pub(crate) use singular::SLIDING_REACH;
pub(crate) use survey::{Survey, is_degenerate};

/// Samples are not trusted over more of the domain than this, however tame the formula looks.
pub(crate) const WIDEST_SAMPLED: f64 = 0.1251;
/// How often refinement may fork without good reason: 2^15 cells.
const MOST_FORKS: u32 = 15;
const RANGE_SAMPLES: u32 = 34;

pub(crate) struct Chart {
    pub map: Box<dyn Map>,
    /// Which of its plot's faces it is part of.
    pub face: u32,
    /// The low and high end of each parameter.
    pub domain: Ranges,
    /// The parameters that it depends on, as bits. A curve has one.
    pub axes: u8,
    /// Nothing is drawn outside this box. It keeps poles out of the picture.
    pub clip: Aabb,
    /// Whether the chart chose that box itself.
    pub cuts_poles: bool,
    /// Certain to hold all of it, and perhaps much more.
    pub hull: Aabb,
    pub survey: Survey,
    pub most_forks: u32,
    /// Whether its formula may jump, crease or end somewhere. A trimming curve does not count.
    pub is_singular: bool,
    /// Whether shaders need numbers beyond the range of `f32` for it.
    pub is_wide: bool,
    /// Whether intervals alone, which are all that shaders have, are too loose for it.
    pub has_sampled_bounds: bool,
    /// By how many lattice steps rounding to `f32` may move a parameter.
    pub blur: [u32; 2],
    smooth: OnceLock<Option<smoothness::Smooth>>,
    limits: RectCache<smoothness::Limits>,
    quads: RectCache<solid::Quad>,
    extremes: OnceLock<Vec<DVec3>>,
}

impl Chart {
    /// A curve has one range. The survey takes `survey_row` samples each way.
    pub fn new(map: Box<dyn Map>, ranges: &[[f64; 2]], survey_row: usize) -> Self {
        let domain = [0, 1].map(|axis| ranges.get(axis).copied().unwrap_or([0.0, 1.0]));
        let blur = domain.map(|[lo, hi]| {
            let steps = 2.0 * lo.abs().max(hi.abs()) / (hi - lo).abs();
            (steps.ceil() as u32).clamp(2, FULL >> 12)
        });
        let mut chart = Self {
            face: 0,
            domain,
            axes: (1 << ranges.len()) - 1,
            clip: Aabb::EVERYWHERE,
            cuts_poles: false,
            hull: Aabb::EVERYWHERE,
            survey: Survey::of(&*map, domain, survey_row),
            most_forks: MOST_FORKS,
            is_singular: false,
            is_wide: false,
            has_sampled_bounds: false,
            blur,
            smooth: OnceLock::new(),
            limits: RectCache::default(),
            quads: RectCache::default(),
            extremes: OnceLock::new(),
            map,
        };
        let (hull, regularity) = chart.enclose_position(Rect::WHOLE);
        chart.hull = hull.intersection(Aabb::EVERYWHERE);
        chart.is_singular = regularity.rough() != 0 && !chart.map.is_trimmed();
        chart
    }

    pub fn is_curve(&self) -> bool {
        self.axes == 0b01
    }

    /// 1 where du × dv points to the side from which triangles are counter-clockwise, and -1 where
    /// one of its ranges runs backward.
    pub fn handedness(&self) -> f32 {
        let [u, v] = self.domain.map(|[lo, hi]| hi - lo);
        (u * v).signum() as f32
    }

    /// The box around all that is drawn, thin spikes included. Empty where nothing is defined.
    pub fn bounds(&self) -> Aabb {
        Aabb::enclosing(self.extremes().iter().copied()).union(self.survey.reach)
    }

    /// Points that a picture of the whole chart has to hold.
    pub fn outline(&self) -> Vec<DVec3> {
        self.drawn_samples()
            .chain(self.extremes().iter().copied())
            .collect()
    }

    /// The same from the survey alone, which is enough where there are no spikes.
    pub fn rough_outline(&self) -> impl Iterator<Item = DVec3> {
        self.drawn_samples().chain(extent::rim(self))
    }

    fn drawn_samples(&self) -> impl Iterator<Item = DVec3> {
        self.survey
            .jets
            .iter()
            .map(|jet| jet.position)
            .filter(|&point| self.clip.contains(point))
    }

    fn extremes(&self) -> &[DVec3] {
        self.extremes
            .get_or_init(|| [extent::extremes(self), extent::rim(self)].concat())
    }

    /// Why there is nothing to see, if that is so.
    pub fn defect(&self) -> Option<&'static str> {
        let reach = self.survey.reach;
        if reach.is_empty() && self.clip != Aabb::EVERYWHERE {
            Some("lies wholly outside its range of heights")
        } else if reach.is_empty() {
            Some("is undefined everywhere on its domain")
        } else if self.survey.size <= 1e-14 * reach.centre().length() {
            Some("is a single point")
        } else if !self.is_curve() && self.survey.has_no_area() {
            Some("has no area: it only traces a curve")
        } else {
            None
        }
    }

    /// The parameters at lattice coordinates.
    pub fn parameters(&self, site: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| self.parameter(axis, site[axis]))
    }

    fn parameter(&self, axis: usize, coordinate: f64) -> f64 {
        let ([lo, hi], share) = (self.domain[axis], coordinate / f64::from(FULL));
        lo * (1.0 - share) + hi * share
    }

    /// The nearest parameters that an `f32` holds, without leaving the domain.
    pub fn rounded_parameters(&self, site: [f64; 2]) -> [f32; 2] {
        [0, 1].map(|axis| {
            let [a, b] = self.domain[axis];
            match self.parameter(axis, site[axis]) as f32 {
                rounded if f64::from(rounded) > a.max(b) => rounded.next_down(),
                rounded if f64::from(rounded) < a.min(b) => rounded.next_up(),
                rounded => rounded,
            }
        })
    }

    /// The sides of `rect` in the parameters' own units.
    pub fn spans(&self, rect: Rect) -> [f64; 2] {
        let shares = rect.shares();
        [0, 1].map(|axis| shares[axis] * (self.domain[axis][1] - self.domain[axis][0]).abs())
    }

    /// The sides of `rect` in space at its usual speed, which a pole or a rim does not distort.
    pub fn nominal_lengths(&self, rect: Rect) -> [f64; 2] {
        [0, 1].map(|axis| rect.shares()[axis] * self.survey.lengths[axis])
    }

    pub fn can_split(&self, rect: Rect, axis: usize) -> bool {
        rect.length(axis) >= 8 * self.blur[axis]
    }

    pub fn position(&self, at: [f64; 2]) -> DVec3 {
        self.map.position(at)
    }

    pub fn jet(&self, [u, v]: [f64; 2]) -> Jet {
        let mut out = [Jet::default()];
        self.map.jets(&[u], &[v], &mut out);
        out[0]
    }

    /// `ROW` × `ROW` even samples of `rect`, its outline included. `ALL` is their number.
    pub fn jets<const ROW: usize, const ALL: usize>(&self, rect: Rect) -> [Jet; ALL] {
        let ([us, vs], mut out) = (self.even_parameters::<ROW>(rect), [Jet::default(); ALL]);
        self.map.jets(&us, &vs, &mut out);
        out
    }

    fn even_parameters<const ROW: usize>(&self, rect: Rect) -> [[f64; ROW]; 2] {
        [0, 1].map(|axis| {
            let step = f64::from(rect.length(axis)) / (ROW - 1) as f64;
            std::array::from_fn(|k| {
                self.parameter(axis, f64::from(rect.lo[axis]) + step * k as f64)
            })
        })
    }

    pub fn enclose(&self, rect: Rect) -> Enclosure {
        self.map.enclose(self.ranges(rect))
    }

    pub fn enclose_position(&self, rect: Rect) -> (Aabb, Regularity) {
        self.map.enclose_position(self.ranges(rect))
    }

    pub fn is_rough(&self, rect: Rect) -> bool {
        let Enclosure {
            bounds, regularity, ..
        } = self.enclose(rect);
        !bounds.is_empty() && regularity.rough() != 0
    }

    /// Whether its bounds leave room for a jump, a pole or an undefined point.
    pub fn may_break(&self, rect: Rect) -> bool {
        let regularity = self.enclose_position(rect).1;
        regularity.undefined | regularity.jump != 0
    }

    /// Whether it surely does: it is trimmed there, or even samples show it.
    pub fn breaks(&self, rect: Rect) -> bool {
        let [us, vs] = self.even_parameters::<9>(rect);
        let branch = |at: [f64; 2]| self.position(at).is_finite().then(|| self.map.branch(at));
        let differs = |first| {
            vs.iter()
                .any(|&v| us.iter().any(|&u| branch([u, v]) != Some(first)))
        };
        self.may_break(rect)
            && (self.map.is_trimmed() || branch([us[0], vs[0]]).is_none_or(differs))
    }

    /// Whether a function on it needs numbers beyond the range of `f32`, where it is drawn.
    pub fn leaves_f32(&self, function: &Evaluator) -> bool {
        // The corners, and a lattice in which no two points share a row or a column.
        let corners = [[0.001; 2], [0.999; 2], [0.001, 0.999], [0.999, 0.001]];
        let spread = (0..RANGE_SAMPLES).map(|k| {
            [k, k * 21 % RANGE_SAMPLES]
                .map(|step| (f64::from(step) + 0.41) / f64::from(RANGE_SAMPLES))
        });
        let mut all = spread
            .chain(corners)
            .map(|shares| self.parameters(shares.map(|share| share * f64::from(FULL))));
        all.any(|at| function.leaves_f32(&at) && self.clip.contains(self.position(at)))
    }

    /// How far `f32` may move a vertex in `rect`, which lies within `radius` of `near` and where
    /// the chart moves at most at `speeds`.
    pub fn rounding_in(&self, rect: Rect, near: DVec3, radius: f64, speeds: [f64; 2]) -> f64 {
        let [lo, hi] = [rect.lo, rect.hi].map(|site| self.parameters(site.map(f64::from)));
        let size = near.distance(self.map.centre()) + radius;
        let usual = usual_rounding(
            size,
            speeds,
            [0, 1].map(|axis| lo[axis].abs().max(hi[axis].abs())),
        );
        let corners = [lo, hi, [lo[0], hi[1]], [hi[0], lo[1]]];
        corners
            .into_iter()
            .map_while(|at| self.map.cancellation(at))
            .fold(usual, f64::max)
    }

    /// A little more than `rect`, so that what holds here still holds after rounding on the GPU.
    pub fn ranges(&self, rect: Rect) -> Ranges {
        [0, 1].map(|axis| {
            let ends = [
                rect.lo[axis].saturating_sub(self.blur[axis]),
                FULL.min(rect.hi[axis] + self.blur[axis]),
            ];
            let [a, b] = ends.map(|end| self.parameter(axis, end.into()));
            [a.min(b), a.max(b)]
        })
    }
}

/// The rounding of the result, and of the parameters on their way to it.
fn usual_rounding(size: f64, speeds: [f64; 2], parameters: [f64; 2]) -> f64 {
    (size + speeds[0] * parameters[0] + speeds[1] * parameters[1]) * f64::from(f32::EPSILON)
}
