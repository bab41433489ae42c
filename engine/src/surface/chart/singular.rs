//! What a chart does at and beside its jumps, creases, rims and infinite slopes.

use glam::{DVec2, DVec3};

use super::Chart;
use crate::surface::tessellation::lattice::Site;

/// Within this many tolerances of such a place, at the chart's usual speed, a triangle may slide
/// along the surface. It is judged there by its distance alone.
pub(crate) const SLIDING_REACH: f64 = 4.0;

impl Chart {
    /// Parameters on the border move inside by a few units in the last place, as a formula may jump
    /// just there. Others stay.
    pub fn inside(&self, at: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| {
            let [lo, hi] = self.domain[axis];
            let step = (4.0 * f64::EPSILON * lo.abs().max(hi.abs())).copysign(hi - lo);
            match at[axis] {
                own if self.is_singular && own == lo => own + step,
                own if self.is_singular && own == hi => own - step,
                own => own,
            }
        })
    }

    /// The position, which on the border is the limit from inside. The ends of the domain count as
    /// exact: `abs(sin u)^0.1` is zero at u = π, though `f64` gives 0.03.
    pub fn closed_position(&self, at: [f64; 2]) -> DVec3 {
        let (plain, inside) = (self.position(at), self.inside(at));
        if inside == at {
            return plain;
        }
        let outside = [0, 1].map(|axis| at[axis] - (inside[axis] - at[axis]));
        let [limit, _] = self.map.one_sided_limits([inside, outside]);
        let differs = limit.distance(plain) > 1e-9 * self.survey.size;
        if differs && self.clip.contains(limit) {
            limit
        } else {
            plain
        }
    }

    /// The parameters and the position of a vertex that the CPU places. Shaders get the parameters
    /// as `f32`, so they are rounded first, unless a steep border would then fall short.
    pub fn placed(&self, site: Site) -> ([f64; 2], DVec3) {
        let site = site.map(f64::from);
        let rounded = self.rounded_parameters(site).map(f64::from);
        if self.is_singular {
            let exact = self.parameters(site);
            let is_end = |axis: usize| self.domain[axis].contains(&exact[axis]);
            let at = [0, 1].map(|axis| {
                if is_end(axis) {
                    exact[axis]
                } else {
                    rounded[axis]
                }
            });
            let position = self.closed_position(at);
            if at == rounded || self.clip.contains(position) {
                return (at, position);
            }
        }
        // Another chart may keep a point that this one trims away, and `positions` does not trim.
        if !self.map.is_trimmed() {
            return (rounded, self.position(rounded));
        }
        let mut position = [0.0; 3];
        (self.map).positions(&rounded[..1], &rounded[1..], &mut position);
        (rounded, position.into())
    }

    /// The steps in u and v that move it by one model unit at its usual speed.
    pub fn unit_steps(&self) -> DVec2 {
        let span = |axis: usize| (self.domain[axis][1] - self.domain[axis][0]).abs();
        DVec2::from([0, 1].map(|axis| span(axis) / self.survey.lengths[axis].max(1e-300)))
    }

    /// The part of the domain between two corners.
    pub fn window(&self, lo: DVec2, hi: DVec2) -> [DVec2; 2] {
        let [first, last] = [0, 1].map(|end| DVec2::from(self.domain.map(|range| range[end])));
        [lo, hi].map(|corner| corner.max(first.min(last)).min(first.max(last)))
    }

    /// The parameters and positions at the same `shares` of both sides of a window, row by row.
    pub fn grid<const ROW: usize, const ALL: usize>(
        &self,
        [lo, hi]: [DVec2; 2],
        shares: [f64; ROW],
    ) -> [(DVec2, DVec3); ALL] {
        let [us, vs] = [0, 1].map(|axis| shares.map(|share| lo.lerp(hi, share)[axis]));
        let mut out = [[0.0; ALL]; 3];
        self.map.position_grid(&us, &vs, out.as_flattened_mut());
        std::array::from_fn(|k| {
            let at = DVec2::new(us[k % ROW], vs[k / ROW]);
            // A grid of positions takes no notice of trimming curves.
            match self.map.is_trimmed() {
                true => (at, self.position(at.into())),
                false => (at, out.map(|coordinate| coordinate[k]).into()),
            }
        })
    }

    /// Whether a triangle may slide here, where a model unit is `scale` tolerances.
    pub fn may_slide(&self, at: DVec2, scale: f64) -> bool {
        if !self.is_singular {
            return false;
        }
        let reach = self.unit_steps() * SLIDING_REACH / scale + at.abs() * f64::from(f32::EPSILON);
        let [lo, hi] = self.window(at - reach, at + reach);
        self.map
            .enclose_position([[lo.x, hi.x], [lo.y, hi.y]])
            .1
            .rough()
            != 0
    }
}
