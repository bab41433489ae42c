//! A vector field as convolved plates, arrows, streamlines or particles.

mod convolution;
pub(super) mod draw;
mod plate;
pub(super) mod traces;

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use glam::DVec3;
use versine_geometry::Aabb;

use self::plate::Plate;
use self::traces::{Point, Probe, Trace, spacing, unit_random};
use super::scalars::Scalars;
use super::support::Support;
use super::{PHASE, Sampled};
use crate::base::memo::Memo;
use crate::scene::paint::Values;
use crate::scene::{Figure, Quantity};
use crate::{Color, Colormap, CuttingPlane, DrawAs, FlowSettings, PlotKind, Result, Settings};

/// The grain of noise in pixels, unless the settings say.
pub(crate) const GRAIN: f64 = 1.5;
/// The share of an arrow that is its head, and the radii of head and shaft over its length.
const HEAD: f64 = 0.38;
const HEAD_RADIUS: f64 = 0.17;
const SHAFT_RADIUS: f64 = 0.045;
/// The length of the head on a streamline, as a share of the field's diagonal.
const MARKER: f64 = 0.009;
/// A particle's tail as a share of its life, and the strokes in it.
const TAIL: f64 = 0.14;
const TAIL_STROKES: usize = 4;

/// The inputs of stroke.vert. Places are in diagonals from the middle of the field.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Stroke {
    start: [f32; 4],
    end: [f32; 4],
    girth: [f32; 3],
}

/// A vector field as it is to be drawn.
pub(crate) struct Flow {
    /// What colour shows.
    pub scalars: Arc<Scalars>,
    pub color: Option<Color>,
    pub plates: Arc<Vec<Plate>>,
    pub strokes: Arc<Vec<Stroke>>,
    pub style: Style,
    /// From 0 to below 1.
    pub phase: f64,
    is_defined: bool,
    is_flat: bool,
}

/// What the settings ask of strokes, with the defaults filled in.
#[derive(Clone, Copy)]
pub(crate) struct Style {
    pub way: DrawAs,
    pub count: usize,
    /// In diagonals.
    pub length: f64,
    /// In pixels.
    pub width: f64,
}

impl Style {
    pub(crate) fn new(way: Option<DrawAs>, support: &Support, asked: &FlowSettings) -> Self {
        let is_flat = support.lattice().dimensions[2] == 1;
        let way = match way {
            Some(way @ (DrawAs::Arrows | DrawAs::Streamlines | DrawAs::Particles)) => way,
            None | Some(DrawAs::Field) if !is_flat => DrawAs::Streamlines,
            _ => DrawAs::Lic,
        };
        let (count, length, width) = match way {
            DrawAs::Arrows => (if is_flat { 900 } else { 700 }, None, 2.0),
            DrawAs::Streamlines => (if is_flat { 400 } else { 120 }, Some(1.5), 2.0),
            DrawAs::Particles => (3000, Some(0.25), 4.0),
            _ => (1, None, GRAIN),
        };
        let count = asked.count.unwrap_or(count) as usize;
        let fitting = || 0.95 * spacing(support, count) / support.bounds().diagonal();
        Self {
            way,
            count,
            length: asked
                .length
                .map(|percent| percent / 100.0)
                .or(length)
                .unwrap_or_else(fitting),
            width: asked.width.unwrap_or(width),
        }
    }

    pub(crate) fn values(
        self,
        scalars: &Scalars,
        color: Option<Color>,
        quantity: &Quantity,
        settings: &Settings,
    ) -> Result<Option<Values>> {
        // Thin lines need a map whose ends stand out from a dark background.
        let is_lic = self.way == DrawAs::Lic;
        let values = scalars.values(
            quantity,
            if is_lic {
                Colormap::Viridis
            } else {
                Colormap::Plasma
            },
        )?;
        let is_picture = settings.flow.image.is_some() && is_lic;
        Ok((color.is_none() && !is_picture).then_some(values))
    }
}

/// The way, the array that colour shows, and the settings.
type StrokeKey = (DrawAs, usize, FlowSettings);

#[derive(Default)]
pub(crate) struct Memos {
    plates: Memo<(usize, Vec<CuttingPlane>), Vec<Plate>>,
    traces: Memo<StrokeKey, Vec<Trace>>,
    strokes: Memo<(StrokeKey, f64), Vec<Stroke>>,
}

impl Flow {
    pub(crate) fn new(
        field: &Sampled,
        scalars: Arc<Scalars>,
        way: Option<DrawAs>,
        color: Option<Color>,
        settings: &Settings,
    ) -> Self {
        let is_flat = field.kind == PlotKind::Flow;
        let style = Style::new(way, &field.support, &settings.flow);
        let way = style.way;
        let phase = settings
            .sliders
            .get(PHASE)
            .map_or(0.0, |phase| phase - phase.floor());
        let probe = || Probe::new(field, &scalars);

        let mut planes = if is_flat {
            Vec::new()
        } else {
            settings.volume.slices.clone()
        };
        if way == DrawAs::Lic && planes.is_empty() {
            planes.push(CuttingPlane::new([0.0, 0.0, 1.0]));
        }
        let plates = field.flow.plates.get((scalars.index, planes.clone()), || {
            let plate = |plane| {
                if is_flat {
                    Plate::of_flow(&probe())
                } else {
                    Plate::across(&probe(), plane)
                }
            };
            planes.iter().filter_map(plate).collect()
        });

        let request = (
            way,
            scalars.index,
            FlowSettings {
                width: None,
                critical_points: false,
                ..settings.flow.clone()
            },
        );
        let strokes = field.flow.strokes.get((request.clone(), phase), || {
            StrokeBuilder::new(&probe()).strokes(&field.flow, request, style, phase)
        });
        Self {
            is_defined: (0..field.support.node_count())
                .any(|node| field.support.vector(node).is_finite()),
            is_flat,
            style,
            scalars,
            color,
            plates,
            strokes,
            phase,
        }
    }
}

impl Figure for Flow {
    fn bounds(&self) -> Aabb {
        self.scalars.support.bounds()
    }

    fn is_drawing(&self) -> bool {
        self.is_flat
    }

    fn defect(&self) -> Option<&'static str> {
        if !self.is_defined {
            return Some("is undefined everywhere");
        }
        let is_empty = self.plates.is_empty() && self.strokes.is_empty();
        is_empty.then_some("does not move at any of the places that it is followed from")
    }

    fn values(&self, quantity: &Quantity, settings: &Settings) -> Result<Option<Values>> {
        self.style
            .values(&self.scalars, self.color, quantity, settings)
    }
}

struct StrokeBuilder<'a> {
    probe: &'a Probe<'a>,
    middle: DVec3,
    strokes: Vec<Stroke>,
}

impl<'a> StrokeBuilder<'a> {
    fn new(probe: &'a Probe<'a>) -> Self {
        Self {
            probe,
            middle: probe.lattice.bounds().centre(),
            strokes: Vec::new(),
        }
    }

    fn strokes(
        mut self,
        memos: &Memos,
        request: StrokeKey,
        style: Style,
        phase: f64,
    ) -> Vec<Stroke> {
        let (probe, (way, _, settings)) = (self.probe, &request);
        let Style { count, length, .. } = style;
        // Each curve has its own start in the cycle.
        let age = |k: usize| (phase + unit_random(settings.seed, 3 + k as u32)).fract();
        match way {
            DrawAs::Arrows => self.arrows(settings, count, length),
            DrawAs::Streamlines => {
                let trace = || probe.streamlines(settings, count, length);
                for (k, line) in memos.traces.get(request.clone(), trace).iter().enumerate() {
                    self.streamline(&line.points, age(k));
                }
            }
            DrawAs::Particles => {
                let trace = || probe.paths(settings, count, length);
                for (k, path) in memos.traces.get(request.clone(), trace).iter().enumerate() {
                    self.particle(path, age(k));
                }
            }
            _ => {}
        }
        self.strokes
    }

    fn push(&mut self, ends: [Point; 2], girth: [f64; 3]) {
        let [start, end] = ends.map(|(place, share)| {
            ((place - self.middle) / self.probe.diagonal)
                .as_vec3()
                .extend(share)
                .into()
        });
        self.strokes.push(Stroke {
            start,
            end,
            girth: girth.map(|part| part as f32),
        });
    }

    /// The radii are shares of `size`.
    fn cone(&mut self, ends: [Point; 2], radii: [f64; 2], size: f64) {
        let [from, to] = radii.map(|radius| radius * size / self.probe.diagonal);
        self.push(ends, [from, to, 1.0]);
    }

    /// Lengths follow the speed, up to the usual one.
    fn arrows(&mut self, settings: &FlowSettings, count: usize, length: f64) {
        let probe = self.probe;
        let longest = length * probe.diagonal;
        let (places, behind) = if settings.starts.is_empty() {
            (probe.even_places(count), 0.5)
        } else {
            (
                settings.starts.iter().map(|&start| start.into()).collect(),
                0.0,
            )
        };
        for place in places {
            let velocity = probe.velocity(place).unwrap_or_default();
            let arrow = (velocity / probe.usual_speed).clamp_length_max(1.0) * longest;
            if arrow.length() > 1e-3 * longest {
                let share = probe.share(place, velocity);
                let [tail, neck, tip] =
                    [0.0, 1.0 - HEAD, 1.0].map(|t| (place + arrow * (t - behind), share));
                // Short arrows stay stout enough to see.
                let size = (arrow.length() * longest).sqrt();
                self.cone([tail, neck], [SHAFT_RADIUS; 2], size);
                self.cone([neck, tip], [HEAD_RADIUS, 0.0], size);
            }
        }
    }

    fn streamline(&mut self, points: &[Point], age: f64) {
        for pair in points.windows(2) {
            self.push([pair[0], pair[1]], [1.0, 1.0, 0.0]);
        }
        let at = age * (points.len() - 1) as f64;
        let Some((place, share)) = along(points, at) else {
            return;
        };
        let size = MARKER * self.probe.diagonal;
        let half =
            (points[at as usize + 1].0 - points[at as usize].0).normalize_or_zero() * (0.5 * size);
        self.cone(
            [(place - half, share), (place + half, share)],
            [0.38, 0.0],
            size,
        );
    }

    /// It swells after its birth and shrinks before its end, so that it never pops.
    fn particle(&mut self, path: &Trace, age: f64) {
        let (steps, size) = (path.steps as f64, (10.0 * age.min(1.0 - age)).min(1.0));
        let part = |k: usize| {
            let behind = k as f64 / TAIL_STROKES as f64;
            let point = along(&path.points, (age - TAIL * behind).max(0.0) * steps)?;
            Some((point, size * (1.0 - 0.85 * behind)))
        };
        for k in (0..TAIL_STROKES).rev() {
            if let (Some((from, thin)), Some((to, thick))) = (part(k + 1), part(k)) {
                self.push([from, to], [thin, thick, 0.0]);
            }
        }
    }
}

/// The point at an index that need not be whole.
fn along(points: &[Point], at: f64) -> Option<Point> {
    let (a, b, t) = (
        points.get(at as usize)?,
        points.get(at as usize + 1)?,
        at.fract(),
    );
    Some((a.0.lerp(b.0, t), a.1 + (b.1 - a.1) * t as f32))
}
