//! The yardstick for errors: pixels as a camera sees them, or model units for export.

use bytemuck::{Pod, Zeroable};
use glam::{DVec2, DVec3, DVec4, Mat3, Vec2, Vec3, Vec3Swizzles, Vec4};
use versine_geometry::Aabb;

use super::cell::{Cell, ROW, SAMPLES};
use super::demand::Bend;
use super::{Unseen, Vantage};
use crate::base::lens::{Lens, Plane};
use crate::base::stats::DEPTH_ALLOWANCE;

/// The share of the tolerance that is planned for. The rest covers peaks between samples.
const PLANNED_SHARE: f64 = 0.98;
/// Past this share of the tolerance, `f32` is too coarse and vertices are placed in `f64`.
const ROUNDING_SHARE: f64 = 0.5;
/// Pixels around the picture that count as seen, for wide lines and the tolerance itself.
const BORDER: f64 = 2.0;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Gauge {
    pub lens: Option<Lens>,
    /// Without a lens, the cameras that it stands for, if any.
    vantage: Option<Vantage>,
    pub(super) tolerance: f64,
    /// Whether what is culled is drawn all the same, to be seen.
    pub shows_culled: bool,
    frustum: Option<[Plane; 5]>,
    /// The sign of normal · sight on faces that are hidden, where some are.
    hidden_side: Option<f32>,
    /// The largest sideways step per unit of depth that is still in view.
    slopes: DVec2,
}

/// `Gauge` in parametric/levels/gauge.glsl.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct GaugeBlock {
    eye: Vec4,
    axes: [Vec4; 3],
    planes: [Vec4; 5],
    scale: Vec4,
}

/// A cell as a gauge sees it.
pub(super) struct Reading {
    pub bends: [Bend; SAMPLES],
    /// Which samples are not culled.
    pub shown: [bool; SAMPLES],
    /// The cosine between the hidden side's normal and the line of sight.
    facing: [f32; SAMPLES],
    /// The largest magnification among the samples, in tolerances per model unit.
    pub scale: f64,
    /// Whether the cell is so near that its samples cannot tell its largest magnification.
    pub looming: bool,
    pub needs_f64: bool,
}

impl Gauge {
    /// Holds errors on screen within `tolerance` pixels, and culls nothing.
    pub fn on_screen(lens: Lens, tolerance: f64) -> Self {
        let slopes = if lens.perspective {
            lens.size / 2.0 / lens.focal
        } else {
            DVec2::ZERO
        };
        Self {
            lens: Some(lens),
            vantage: None,
            tolerance,
            frustum: None,
            hidden_side: None,
            shows_culled: false,
            slopes,
        }
    }

    /// Holds errors within `deviation` model units everywhere.
    pub fn in_model(deviation: f64) -> Self {
        Self {
            lens: None,
            vantage: None,
            tolerance: deviation,
            frustum: None,
            hidden_side: None,
            shows_culled: false,
            slopes: DVec2::ZERO,
        }
    }

    /// Holds the tolerance from every camera of a vantage, and culls nothing.
    pub fn from_all(vantage: Vantage) -> Self {
        Self {
            vantage: Some(vantage),
            ..Self::in_model(1.0)
        }
    }

    /// For shaders, whose points are offsets from its target. Only a gauge on screen has one.
    pub fn block(&self) -> GaugeBlock {
        let Some(lens) = &self.lens else {
            return GaugeBlock::zeroed();
        };
        let eye = lens.eye - lens.target;
        let plane = |Plane { normal, offset }| normal.extend(offset - normal.dot(eye)).as_vec4();
        let limits = [self.slopes.x, self.slopes.y, lens.depths[0]];
        let edge = (self.frustum).map_or(DVec2::MAX, |_| lens.size / 2.0 / lens.scale_at(1.0));
        let unit = lens.scale_at(1.0) / (self.tolerance * PLANNED_SHARE);
        GaugeBlock {
            eye: eye.extend(f64::from(u8::from(lens.perspective))).as_vec4(),
            axes: [0, 1, 2].map(|axis| lens.axis(axis).extend(limits[axis]).as_vec4()),
            planes: (self.frustum).map_or([Vec4::W; 5], |planes| planes.map(plane)),
            scale: (DVec4::new(unit, self.corner_cosine(), edge.x, edge.y))
                .min(DVec4::splat(1e30))
                .as_vec4(),
        }
    }

    /// The most that `f32` may move a vertex in a box, if shaders are to place it.
    pub fn allowed_rounding(&self, bounds: Aabb) -> f64 {
        if self.misses_box(bounds) {
            return f64::INFINITY;
        }
        ROUNDING_SHARE / self.scale_at(self.distance_to(bounds))
    }

    /// Culls what is not seen between two pixels.
    pub fn within(self, lo: DVec2, hi: DVec2) -> Self {
        Self {
            frustum: self.lens.map(|lens| lens.frustum(lo - BORDER, hi + BORDER)),
            ..self
        }
    }

    /// Culls faces whose normal · sight has the sign of `side`.
    pub fn hiding(self, side: Option<f32>) -> Self {
        Self {
            hidden_side: side,
            ..self
        }
    }

    /// Tolerances per model unit, at most, for a point in view at a distance from the eye.
    pub(super) fn scale_at(&self, distance: f64) -> f64 {
        let flat = (self.vantage).map_or(1.0, |vantage| vantage.scale_at(distance));
        let pixels = self.lens.map_or(flat, |lens| {
            lens.scale_at((distance * self.corner_cosine()).max(lens.depths[0]))
        });
        pixels / (self.tolerance * PLANNED_SHARE)
    }

    /// The same at a point.
    pub(super) fn scale_near(&self, point: DVec3) -> f64 {
        self.scale_at(match &self.lens {
            Some(lens) => point.distance(lens.eye),
            None => self.distance_to(Aabb::enclosing([point])),
        })
    }

    pub(super) fn depth_of(&self, point: DVec3) -> f32 {
        self.lens.map_or(0.0, |lens| lens.view(point).z as f32)
    }

    pub(super) fn distance_to(&self, bounds: Aabb) -> f64 {
        match (&self.lens, &self.vantage) {
            (Some(lens), _) => bounds.distance_to(lens.eye),
            (None, Some(vantage)) => vantage.distance_to(bounds),
            (None, None) => 0.0,
        }
    }

    fn corner_cosine(&self) -> f64 {
        (1.0 + self.slopes.length_squared()).sqrt().recip()
    }

    /// For each coordinate, the most tolerances that a model unit along it can span in `bounds`.
    pub fn weights_in(&self, bounds: Aabb) -> DVec3 {
        let Some(lens) = &self.lens else {
            return DVec3::splat(self.scale_at(self.distance_to(bounds)));
        };
        let (forward, centre) = (lens.axis(2), lens.view(bounds.centre()));
        let nearest = forward.dot(bounds.support(-forward) - lens.eye);
        let scale = self.scale_at(self.distance_to(bounds).max(nearest / self.corner_cosine()));
        let sideways = |axis: usize| {
            let limit = self.slopes[axis];
            let reach = lens.axis(axis).abs().dot(bounds.size()) / 2.0;
            let ends = [-1.0, 1.0].map(|sign| {
                let edge = centre[axis] + sign * reach;
                let depth = if edge * sign > 0.0 {
                    nearest
                } else {
                    2.0 * centre.z - nearest
                };
                let slope = if nearest > 0.0 {
                    edge / depth
                } else {
                    sign * limit
                };
                (lens.axis(axis) - slope.clamp(-limit, limit) * forward).abs()
            });
            ends[0].max(ends[1])
        };
        let (x, y) = (sideways(0), sideways(1));
        (x * x + y * y)
            .map(f64::sqrt)
            .max(forward.abs() / DEPTH_ALLOWANCE)
            * scale
    }

    /// Whether a box is empty, or lies wholly outside the frustum.
    pub fn misses_box(&self, bounds: Aabb) -> bool {
        bounds.is_empty()
            || self.outside(|plane, height| height(bounds.support(plane.normal)) < 0.0)
    }

    /// Whether the cell lies wholly outside the frustum or the chart's own limits.
    pub(super) fn misses(&self, cell: &Cell) -> Option<Unseen> {
        let is_point = cell.bounds.diagonal() <= 1e-15 * cell.origin.length() + 1e-200;
        if cell.bounds.is_empty() || (is_point && !cell.clipped) {
            return Some(Unseen::Empty);
        }
        let below = |plane: &Plane, height: &dyn Fn(DVec3) -> f64| {
            let (base, normal) = (height(cell.origin), plane.normal.as_vec3());
            let rise = || {
                cell.samples
                    .iter()
                    .map(|sample| normal.dot(sample.offset))
                    .fold(0.0, f32::max)
            };
            base < 0.0 && base + f64::from(rise()) + cell.slack() < 0.0
        };
        (self.misses_box(cell.bounds) || (cell.is_resolved() && self.outside(below)))
            .then_some(Unseen::Outside)
    }

    /// Whether `below` holds for some plane of the frustum, given the height above it.
    fn outside(&self, below: impl Fn(&Plane, &dyn Fn(DVec3) -> f64) -> bool) -> bool {
        let (Some(lens), Some(frustum)) = (&self.lens, &self.frustum) else {
            return false;
        };
        frustum.iter().any(|plane| {
            below(plane, &|point| {
                plane.normal.dot(point - lens.eye) + plane.offset
            })
        })
    }

    /// Whether every triangle of a resolved cell faces away, when it is cut at `levels`.
    pub(super) fn faces_away(&self, reading: &Reading, levels: [f32; 2]) -> bool {
        let facing = &reading.facing;
        let least = facing.iter().copied().fold(1.0, f32::min);
        if least <= 0.0 || reading.looming {
            return false;
        }
        let mut change = [0.0_f32; 2];
        for line in 0..ROW {
            for k in 1..ROW {
                change[0] =
                    change[0].max((facing[line * ROW + k] - facing[line * ROW + k - 1]).abs());
                change[1] =
                    change[1].max((facing[k * ROW + line] - facing[(k - 1) * ROW + line]).abs());
            }
        }
        // The surface turns between samples, and a flat triangle leans against the true normal.
        let gaps = |axis: usize| 0.25 + 0.25 * (ROW - 1) as f32 / levels[axis];
        least > change[0] * gaps(0) + change[1] * gaps(1)
    }

    pub(super) fn read(&self, cell: &Cell) -> Reading {
        let mut reading = Reading {
            bends: [Bend::default(); SAMPLES],
            shown: [true; SAMPLES],
            facing: [0.0; SAMPLES],
            scale: self.scale_at(0.0),
            looming: false,
            needs_f64: false,
        };
        match &self.lens {
            Some(lens) => self.project(lens, cell, &mut reading),
            None => self.read_all_round(cell, &mut reading),
        }
        for bend in reading.bends.iter_mut().filter(|bend| !bend.is_usable()) {
            *bend = Bend::default();
        }
        reading
    }

    /// With no one direction of view, an error counts in full whichever way it points.
    fn read_all_round(&self, cell: &Cell, reading: &mut Reading) {
        let mut spare = 1.0;
        if self.vantage.is_some() {
            let nearest = self.distance_to(cell.hull());
            let rounding = cell.rounding * self.scale_at(nearest);
            reading.scale = self.scale_at(nearest);
            reading.looming =
                self.vantage.is_some_and(|own| own.is_near()) && cell.radius > 0.5 * nearest;
            reading.needs_f64 = rounding > ROUNDING_SHARE;
            spare -= rounding.min(ROUNDING_SHARE);
        }
        let scale = (reading.scale / spare) as f32;
        for (bend, sample) in reading.bends.iter_mut().zip(&cell.samples) {
            let [uu, uv, vv] = sample.sag.map(|v| (v * scale).extend(0.0).into());
            *bend = Bend { uu, uv, vv };
        }
    }

    fn project(&self, lens: &Lens, cell: &Cell, reading: &mut Reading) {
        let to_view: Mat3 = lens.to_view.as_mat3();
        let origin = lens.view(cell.origin).as_vec3();
        let views = cell
            .samples
            .each_ref()
            .map(|sample| origin + to_view * sample.offset);
        // A point out of view is treated as if it stood at the picture's edge.
        let (cosine, near) = (self.corner_cosine() as f32, lens.depths[0] as f32);
        let depths = views.map(|view| {
            if lens.perspective {
                view.z.max(view.length() * cosine).max(near)
            } else {
                1.0
            }
        });
        let defined = depths
            .iter()
            .zip(&views)
            .filter(|(_, view)| view.is_finite());
        let nearest = f64::from(defined.fold(f32::INFINITY, |least, (&depth, _)| least.min(depth)));
        let unit = lens.scale_at(1.0) / (self.tolerance * PLANNED_SHARE);
        reading.scale = unit / nearest;
        reading.looming = lens.perspective && cell.radius > 0.5 * nearest;

        let rounding = cell.rounding * reading.scale;
        reading.needs_f64 = rounding > ROUNDING_SHARE;
        let unit = (unit / (1.0 - rounding.min(ROUNDING_SHARE))) as f32;
        let (limit, flat_edge) = (
            self.slopes.as_vec2(),
            (lens.size / 2.0 / lens.scale_at(1.0)).as_vec2(),
        );
        for (k, sample) in cell.samples.iter().enumerate() {
            let (view, depth) = (views[k], depths[k]);
            let slope: Vec2 = (view.xy() / depth).max(-limit).min(limit);
            let scale = unit / depth;
            reading.bends[k] = Bend {
                uu: on_screen(to_view * sample.sag[0] * scale, slope),
                uv: on_screen(to_view * sample.sag[1] * scale, slope),
                vv: on_screen(to_view * sample.sag[2] * scale, slope),
            };
            if let Some(side) = self.hidden_side {
                let sight = if lens.perspective {
                    view.normalize_or_zero()
                } else {
                    Vec3::Z
                };
                reading.facing[k] = side * (to_view * sample.normal).dot(sight);
            }
            let edge = if lens.perspective {
                limit * view.z
            } else {
                flat_edge
            };
            let in_view = self.frustum.is_none() || view.xy().abs().cmple(edge).all();
            reading.shown[k] = in_view && reading.facing[k] <= 0.0;
        }
    }
}

/// A small step in view space as the parts of a [`Bend`], at a point seen along `slope`.
#[inline(always)]
fn on_screen(step: Vec3, slope: Vec2) -> [f32; 4] {
    let across = step.xy() - slope * step.z;
    [across.x, across.y, 0.0, step.z / DEPTH_ALLOWANCE as f32]
}
