//! Maps from a rectangle to space, with their sliders set: all that the tessellator sees of a plot.

mod atlas;
mod extent;
mod formula;
mod jet;
mod rounding;
mod solid;
mod survey;

use std::sync::{Arc, OnceLock};

use glam::DVec3;
use versine_lang::{Evaluator, Interval, Regularity};

pub(crate) use atlas::{Atlas, Border};
pub(crate) use formula::Formula;
pub(crate) use jet::Jet;
pub use jet::SurfacePoint;
pub(crate) use survey::{Survey, quantile};

use crate::bounds::Bounds;
use crate::tessellation::lattice::{FULL, Rect};

/// How often refinement may fork for a formula of ordinary length: 2^15 cells.
const MOST_FORKS: u32 = 15;
/// The operations in a formula of ordinary length, with its derivatives.
const ORDINARY_LENGTH: usize = 1000;

pub(crate) struct Chart {
    /// The plot's index in its scene.
    pub plot: usize,
    /// The low and high end of each parameter.
    pub domain: [[f64; 2]; 2],
    /// The parameters that it depends on, as bits. A curve has one.
    pub axes: u8,
    /// Nothing is drawn outside this box. It keeps poles out of the picture.
    pub clip: Bounds,
    /// Whether the chart chose that box itself.
    pub cuts_poles: bool,
    pub survey: Survey,
    position: Evaluator,
    jets: Evaluator,
    /// With its uniforms. Absent where the formula was found to round no worse than usual.
    rounding: Option<(Arc<rounding::Rounding>, Vec<f64>)>,
    /// By how many lattice steps rounding to `f32` may move a parameter.
    blur: [u32; 2],
    most_forks: u32,
    extremes: OnceLock<Vec<DVec3>>,
}

/// What a chart needs besides its formula.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Binding {
    pub plot: usize,
    pub sliders: Vec<f64>,
    /// One range for a curve, two for a surface.
    pub domain: Vec<[f64; 2]>,
    pub is_graph: bool,
    /// Where the user cuts a graph.
    pub heights: Option<[f64; 2]>,
}

/// Interval bounds over a rectangle.
pub(crate) struct Enclosure {
    pub bounds: Bounds,
    /// On du and dv.
    pub first: [Bounds; 2],
    /// On duu, duv and dvv.
    pub second: [Bounds; 3],
    pub regularity: Regularity,
}

impl Chart {
    pub fn new(formula: &Formula, binding: &Binding) -> Self {
        puffin::profile_function!();
        let domain = [0, 1].map(|axis| binding.domain.get(axis).copied().unwrap_or([0.0, 1.0]));
        let blur = domain.map(|[lo, hi]| {
            let steps = 2.0 * lo.abs().max(hi.abs()) / (hi - lo).abs();
            (steps.ceil() as u32).clamp(2, FULL >> 12)
        });
        let halvings = (formula.jets.len() / ORDINARY_LENGTH)
            .checked_ilog2()
            .map_or(0, |log| log + 1);
        let mut chart = Self {
            plot: binding.plot,
            domain,
            axes: (1 << binding.domain.len()) - 1,
            clip: Bounds::EVERYWHERE,
            cuts_poles: false,
            survey: Survey::default(),
            position: formula.position.bind(&binding.sliders),
            jets: formula.jets.bind(&binding.sliders),
            rounding: Some((
                Arc::clone(&formula.rounding),
                formula.rounding.uniforms(&binding.sliders),
            )),
            blur,
            most_forks: MOST_FORKS.saturating_sub(halvings).max(6),
            extremes: OnceLock::new(),
        };
        chart.survey = Survey::of(&chart);
        chart.clip = extent::clip(&chart, binding);
        chart.cuts_poles = binding.heights.is_none() && chart.clip != Bounds::EVERYWHERE;
        chart.survey.settle(chart.clip);
        if chart.survey.size == 0.0 {
            // The chart may live between the survey's samples.
            chart.survey.size = chart.bounds().diagonal();
            chart.survey.reach = chart.bounds();
        }
        if !chart.may_break(Rect::WHOLE) && chart.rounds_as_usual() {
            chart.rounding = None;
        }
        chart
    }

    /// How far `f32` may move a vertex in `rect`, where the chart is about `size` from the origin
    /// and moves at most at `speeds`.
    pub fn rounding_in(&self, rect: Rect, size: f64, speeds: [f64; 2]) -> f64 {
        let [lo, hi] = [rect.lo, rect.hi].map(|site| self.parameters(site.map(f64::from)));
        let usual = usual_rounding(
            size,
            speeds,
            [0, 1].map(|axis| lo[axis].abs().max(hi[axis].abs())),
        );
        let corners = [lo, hi, [lo[0], hi[1]], [hi[0], lo[1]]];
        let own = |(rounding, uniforms): &(Arc<rounding::Rounding>, Vec<f64>)| {
            corners
                .map(|at| rounding.at(uniforms, at))
                .into_iter()
                .fold(usual, f64::max)
        };
        self.rounding.as_ref().map_or(usual, own)
    }

    fn rounds_as_usual(&self) -> bool {
        let Some((rounding, uniforms)) = &self.rounding else {
            return true;
        };
        let [us, vs] = &self.survey.parameters;
        let all = vs
            .iter()
            .flat_map(|&v| us.iter().map(move |&u| [u, v]))
            .zip(&self.survey.jets);
        let reach = self.domain.map(|[lo, hi]| lo.abs().max(hi.abs()));
        all.step_by(41).all(|(at, jet)| {
            let size = jet.position.length() + self.survey.size / 2.0;
            rounding.at(uniforms, at)
                <= usual_rounding(size, [jet.du.length(), jet.dv.length()], reach)
        })
    }

    pub fn is_curve(&self) -> bool {
        self.axes == 0b01
    }

    /// The box around all that is drawn, thin spikes included. Empty where nothing is defined.
    pub fn bounds(&self) -> Bounds {
        Bounds::around(self.extremes().iter().copied()).union(self.survey.reach)
    }

    /// Points that a picture of the whole chart has to hold.
    pub fn outline(&self) -> Vec<DVec3> {
        let samples = self
            .survey
            .jets
            .iter()
            .map(|jet| jet.position)
            .filter(|&point| self.clip.contains(point));
        samples.chain(self.extremes().iter().copied()).collect()
    }

    fn extremes(&self) -> &[DVec3] {
        self.extremes
            .get_or_init(|| [extent::extremes(self), extent::rim(self)].concat())
    }

    /// Why there is nothing to see, if that is so.
    pub fn defect(&self) -> Option<&'static str> {
        let reach = self.survey.reach;
        if reach.is_empty() {
            let clipped = self.clip != Bounds::EVERYWHERE;
            Some(if clipped {
                "lies wholly outside its range of heights"
            } else {
                "is undefined everywhere on its domain"
            })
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

    pub fn can_split(&self, rect: Rect, axis: usize) -> bool {
        rect.length(axis) >= 8 * self.blur[axis]
    }

    pub fn most_forks(&self) -> u32 {
        self.most_forks
    }

    pub fn position(&self, at: [f64; 2]) -> DVec3 {
        let mut out = [0.0; 3];
        self.position.point(&at, &mut out);
        out.into()
    }

    /// The positions at many parameters, as all x, then all y, then all z.
    pub fn positions(&self, us: &[f64], vs: &[f64], out: &mut [f64]) {
        self.position.batch(&[us, vs], out);
    }

    /// The same on the grid `us` × `vs`, row by row.
    pub fn position_grid(&self, us: &[f64], vs: &[f64], out: &mut [f64]) {
        self.position.grid(us, vs, out);
    }

    pub fn jet(&self, at: [f64; 2]) -> Jet {
        let mut out = [0.0; Jet::LEN];
        self.jets.point(&at, &mut out);
        Jet::from_fn(|k| out[k])
    }

    /// `ROW` × `ROW` even samples of `rect`, its outline included. `ALL` is their number.
    pub fn jets<const ROW: usize, const ALL: usize>(&self, rect: Rect) -> [Jet; ALL] {
        let [us, vs] = self.even_parameters::<ROW>(rect);
        let mut out = [[0.0; ALL]; Jet::LEN];
        self.jets.grid(&us, &vs, out.as_flattened_mut());
        std::array::from_fn(|sample| Jet::from_fn(|k| out[k][sample]))
    }

    pub fn even_parameters<const ROW: usize>(&self, rect: Rect) -> [[f64; ROW]; 2] {
        [0, 1].map(|axis| {
            let step = f64::from(rect.length(axis)) / (ROW - 1) as f64;
            std::array::from_fn(|k| {
                self.parameter(axis, f64::from(rect.lo[axis]) + step * k as f64)
            })
        })
    }

    /// Differs between two points that may have a jump or a pole between them.
    pub fn branch(&self, at: [f64; 2]) -> u64 {
        self.position.branch(&at)
    }

    pub fn enclose(&self, rect: Rect) -> Enclosure {
        let mut out = [Interval { lo: 0.0, hi: 0.0 }; Jet::LEN];
        let regularity = self.jets.enclose(&self.intervals(rect), &mut out);
        let [bounds, du, dv, duu, duv, dvv] = std::array::from_fn(|k| boxed(&out[3 * k..]));
        Enclosure {
            bounds,
            first: [du, dv],
            second: [duu, duv, dvv],
            regularity,
        }
    }

    /// The same for the position alone.
    pub fn enclose_position(&self, rect: Rect) -> (Bounds, Regularity) {
        let mut out = [Interval { lo: 0.0, hi: 0.0 }; 3];
        let regularity = self.position.enclose(&self.intervals(rect), &mut out);
        (boxed(&out), regularity)
    }

    pub fn is_rough(&self, rect: Rect) -> bool {
        let Enclosure {
            bounds, regularity, ..
        } = self.enclose(rect);
        !bounds.is_empty() && regularity.undefined | regularity.jump | regularity.kink != 0
    }

    /// Whether interval bounds leave room for a jump, a pole or an undefined point.
    pub fn may_break(&self, rect: Rect) -> bool {
        let regularity = self.enclose_position(rect).1;
        regularity.undefined | regularity.jump != 0
    }

    /// Whether even samples show an undefined point or a change of branch.
    pub fn breaks_between_samples(&self, rect: Rect) -> bool {
        let [us, vs] = self.even_parameters::<9>(rect);
        let first = self.branch([us[0], vs[0]]);
        let differs = |at: [f64; 2]| !self.position(at).is_finite() || self.branch(at) != first;
        vs.iter().any(|&v| us.iter().any(|&u| differs([u, v])))
    }

    /// A little more than `rect`, so that what holds here still holds after rounding on the GPU.
    fn intervals(&self, rect: Rect) -> [Interval; 2] {
        [0, 1].map(|axis| {
            let ends = [
                rect.lo[axis].saturating_sub(self.blur[axis]),
                FULL.min(rect.hi[axis] + self.blur[axis]),
            ];
            let [a, b] = ends.map(|end| self.parameter(axis, end.into()));
            Interval {
                lo: a.min(b),
                hi: a.max(b),
            }
        })
    }
}

/// The rounding of the result, and of the parameters on their way to it.
fn usual_rounding(size: f64, speeds: [f64; 2], parameters: [f64; 2]) -> f64 {
    (size + speeds[0] * parameters[0] + speeds[1] * parameters[1]) * f64::from(f32::EPSILON)
}

fn boxed(intervals: &[Interval]) -> Bounds {
    let [x, y, z] = [intervals[0], intervals[1], intervals[2]];
    if x.is_empty() || y.is_empty() || z.is_empty() {
        return Bounds::EMPTY;
    }
    Bounds {
        lo: DVec3::new(x.lo, y.lo, z.lo),
        hi: DVec3::new(x.hi, y.hi, z.hi),
    }
}
