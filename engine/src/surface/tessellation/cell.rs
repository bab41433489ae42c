//! What is known of a chart over one rectangle, whatever the camera.

use glam::{DVec3, Vec3};
use versine_geometry::Aabb;

use super::Gauge;
use super::lattice::Rect;
use crate::surface::chart::{Chart, Enclosure};

/// Samples along each side of a cell.
pub(super) const ROW: usize = 5;
pub(super) const SAMPLES: usize = ROW * ROW;
/// Where the sag varies more than this allows for, it peaks at the edge of the cell.
const MOST_HEADROOM: f32 = 0.06;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sample {
    /// From the cell's origin. Not finite where the chart is undefined.
    pub offset: Vec3,
    /// Of unit length, or zero.
    pub normal: Vec3,
    /// How far a chord across the whole cell misses the surface here: its uu, uv and vv parts.
    pub sag: [Vec3; 3],
}

#[derive(Clone, Debug)]
pub(super) struct Cell {
    pub rect: Rect,
    pub origin: DVec3,
    pub samples: [Sample; SAMPLES],
    /// No defined sample is further than this from the origin.
    pub radius: f64,
    /// Holds every point that is drawn.
    pub bounds: Aabb,
    /// Whether the surface may go on beyond the chart's limits, and so beyond `bounds`.
    pub clipped: bool,
    /// Per coordinate, bounds on the size of each part of the sag.
    pub sag_limit: [DVec3; 3],
    /// Per coordinate, bounds on the error of a chord along u and along v that also hold over a
    /// crease. Not finite where the chart might jump.
    pub crease_limit: [DVec3; 2],
    /// The length of the cell along u and v at the largest speed that was sampled.
    pub lengths: [f64; 2],
    /// How far `f32` arithmetic may move a vertex.
    pub rounding: f64,
    /// The axes, as bits, across which the chart may jump, crease or end.
    pub rough: u8,
    /// The axes, as bits, along which a feature could hide between the samples.
    pub unresolved: u8,
    /// Whether the chart may jump or end here, and does not merely crease.
    pub broken: bool,
    /// How far the one trimming curve here strays from straight, in model units.
    pub trim_stray: Option<f64>,
}

impl Cell {
    pub fn new(chart: &Chart, rect: Rect) -> Self {
        let spans = chart.spans(rect);
        let parts = [
            spans[0] * spans[0] / 8.0,
            spans[0] * spans[1] / 4.0,
            spans[1] * spans[1] / 8.0,
        ];
        let jets = chart.jets::<ROW, SAMPLES>(rect);
        let Enclosure {
            bounds,
            first,
            second,
            regularity,
        } = chart.enclose(rect);

        let mut defined = [SAMPLES / 2]
            .into_iter()
            .chain(0..SAMPLES)
            .map(|k| jets[k].position);
        let origin = defined
            .find(|&point| chart.clip.contains(point))
            .unwrap_or(DVec3::ZERO);
        let mut samples = jets.map(|jet| Sample {
            offset: (jet.position - origin).as_vec3(),
            normal: jet.du.cross(jet.dv).normalize_or_zero().as_vec3(),
            sag: [jet.duu * parts[0], jet.duv * parts[1], jet.dvv * parts[2]].map(|v| v.as_vec3()),
        });
        let headroom = headroom(&samples);
        samples
            .iter_mut()
            .for_each(|sample| sample.sag = sample.sag.map(|part| part * headroom));
        let (mut radius, mut speeds, mut finite) = (0.0_f64, [0.0_f64; 2], true);
        for jet in &jets {
            let squares = [jet.position - origin, jet.du, jet.dv].map(DVec3::length_squared);
            radius = radius.max(squares[0]);
            speeds = [speeds[0].max(squares[1]), speeds[1].max(squares[2])];
            finite &= squares[0] < 1e60;
        }
        let (radius, speeds) = (radius.sqrt(), speeds.map(f64::sqrt));

        let mut rough = regularity.rough();
        if !finite && rough == 0 {
            rough = 0b11;
        }
        let broken = rough != 0 && (!finite || chart.may_break(rect));
        Self {
            rect,
            origin,
            samples,
            radius,
            bounds: bounds.intersection(chart.clip),
            clipped: bounds.intersection(chart.clip) != bounds,
            sag_limit: [0, 1, 2].map(|k| second[k].lo.abs().max(second[k].hi.abs()) * parts[k]),
            crease_limit: [0, 1].map(|axis| {
                if broken {
                    DVec3::INFINITY
                } else {
                    first[axis].size() * spans[axis] / 4.0
                }
            }),
            lengths: [0, 1].map(|axis| speeds[axis] * spans[axis]),
            rounding: chart.rounding_in(rect, origin, radius, speeds),
            rough: rough & chart.axes,
            unresolved: regularity.unresolved & chart.axes,
            broken,
            trim_stray: broken
                .then(|| chart.map.trim_stray(chart.ranges(rect)))
                .flatten()
                .map(|[u, v]| u * speeds[0] + v * speeds[1]),
        }
    }

    /// Whether the samples show all that the chart does here.
    pub fn is_resolved(&self) -> bool {
        self.rough | self.unresolved == 0
    }

    /// How far a resolved cell's surface may stray from the hull of its samples.
    pub fn slack(&self) -> f64 {
        let size = |sample: &Sample| sample.sag.iter().map(|part| part.abs().element_sum()).sum();
        let largest = self.samples.iter().map(size).fold(0.0_f32, f32::max);
        // Samples are a quarter of the cell apart; twice their sag leaves room for variation.
        f64::from(largest) / 8.0 + self.radius * 1e-6
    }

    /// A box around what is drawn. Where bounds are loose or infinite, the samples give a better one.
    pub fn hull(&self) -> Aabb {
        let points = self
            .samples
            .iter()
            .map(|sample| self.origin + sample.offset.as_dvec3());
        let sampled = Aabb::enclosing(points.filter(|point| point.is_finite()));
        let hull = sampled.intersection(self.bounds);
        if hull.is_empty() { self.bounds } else { hull }
    }

    /// How far the defined samples stray from the surface that the four corners span.
    pub fn unevenness(&self) -> f64 {
        let [a, b, c, d] = [0, ROW - 1, SAMPLES - ROW, SAMPLES - 1].map(|k| self.samples[k].offset);
        let stray = |(k, sample): (usize, &Sample)| {
            let [s, t] = [k % ROW, k / ROW].map(|step| step as f32 / (ROW - 1) as f32);
            let stray = sample.offset.distance(a.lerp(b, s).lerp(c.lerp(d, s), t));
            if stray.is_nan() {
                self.radius
            } else {
                stray.into()
            }
        };
        let defined = self
            .samples
            .iter()
            .enumerate()
            .filter(|(_, sample)| sample.offset.is_finite());
        defined.map(stray).fold(0.0, f64::max)
    }

    /// Its sides in tolerances, at the chart's usual speed.
    pub fn nominal_size(&self, chart: &Chart, gauge: &Gauge) -> [f64; 2] {
        let distance = gauge.distance_to(self.bounds.intersection(chart.survey.reach));
        chart
            .nominal_lengths(self.rect)
            .map(|length| length * gauge.scale_at(distance))
    }

    /// The axis along which the surface bends more.
    pub fn bendier_axis(&self) -> usize {
        let [uu, twist, vv] = if self.is_resolved() {
            [0, 1, 2].map(|part| {
                self.samples
                    .iter()
                    .map(|s| f64::from(s.sag[part].length()))
                    .sum()
            })
        } else {
            self.sag_limit.map(DVec3::element_sum)
        };
        // A twist bends neither axis, and is mended best by keeping cells square.
        let [wide, tall] = self.rect.shares();
        usize::from(vv + twist * tall / (wide + tall) > uu + twist * wide / (wide + tall))
    }
}

/// By what factor the sag may peak between samples, judged by how it curves across the middle.
fn headroom(samples: &[Sample; SAMPLES]) -> f32 {
    let size = |k: usize| samples[k].sag.iter().map(|part| part.length()).sum::<f32>();
    let curving = |k: usize, step: usize| {
        let [before, here, after] = [k - step, k, k + step].map(|k| samples[k].sag);
        (0..3)
            .map(|part| (before[part] + after[part] - 2.0 * here[part]).length())
            .sum::<f32>()
    };
    let inner = [
        ROW + 1,
        2 * ROW - 2,
        SAMPLES / 2,
        SAMPLES - 2 * ROW + 1,
        SAMPLES - ROW - 2,
    ];
    let bulge = inner
        .map(|k| curving(k, 1) + curving(k, ROW))
        .into_iter()
        .fold(0.0, f32::max);
    let largest = [0, ROW - 1, SAMPLES / 2, SAMPLES - ROW, SAMPLES - 1]
        .map(size)
        .into_iter()
        .fold(0.0, f32::max);
    // A parabola peaks an eighth of its second difference above two samples that straddle it.
    1.0 + (bulge / 8.0 / largest).min(MOST_HEADROOM)
}
