//! How far the true surface is from the triangles that stand for it.
//!
//! True points are sought with no regard to the plan: a few pixels apart everywhere, and ever closer
//! where intervals say that something can hide between them.

use glam::{DVec2, DVec3};
use rayon::prelude::*;
use versine_geometry::Aabb;
use versine_geometry::mesh::{Bvh, TriangleMesh, distance_squared};

use crate::base::lens::Lens;
use crate::base::stats::DEPTH_ALLOWANCE;
use crate::surface::chart::{Chart, WIDEST_SAMPLED, is_degenerate};
use crate::surface::tessellation::Gauge;
use crate::surface::tessellation::lattice::Rect;

/// Where a cell is sampled. These lie off the lattice, where vertices are and errors vanish.
const SHARES: [f64; 4] = [0.0413, 0.3571, 0.6389, 0.9623];
const SAMPLES: usize = SHARES.len() * SHARES.len();
/// Cells are split until they are at most so many pixels across, or this share of the picture.
const CELL_PX: f64 = 20.0;
const CELL_SHARE: f64 = 1.0 / 64.0;
/// The same at the chart's usual speed, where it is rough or has fine detail.
const DOUBTFUL_CELL_PX: f64 = 4.0;
/// No generation of cells is larger.
const MOST_CELLS: usize = 1 << 15;
/// In a larger generation, bounds beyond the samples are taken to be loose along a whole curve.
const MOST_SUSPECTS: usize = 1 << 11;

struct Search<'a> {
    chart: &'a Chart,
    drawn: &'a Bvh<'static>,
    /// The picture's lens, and the one that culling went by.
    lenses: &'a [Lens; 2],
    view: &'a Gauge,
    hidden_side: Option<f32>,
    tolerance: f64,
}

/// A surface or a curve, and what was drawn of it.
#[derive(Default)]
pub(super) struct Face<'a> {
    /// Each with the sign of (du × dv) · sight on the side that may be culled.
    pub charts: Vec<(&'a Chart, Option<f32>)>,
    pub triangles: Vec<[DVec3; 3]>,
}

impl Face<'_> {
    /// The largest distance from a true point in view to the nearest triangle, or the picture's
    /// diagonal if that is less.
    pub fn missing_px(mut self, lenses: &[Lens; 2], tolerance: f64) -> f64 {
        (self.triangles).retain(|corners| corners.iter().all(|corner| corner.is_finite()));
        let indices = (0..self.triangles.len() as u32)
            .map(|k| [0, 1, 2].map(|corner| 3 * k + corner))
            .collect();
        let drawn = &Bvh::owning(TriangleMesh::new(self.triangles.into_flattened(), indices));
        let lens = lenses[0];
        let view = &Gauge::on_screen(lens, tolerance).within(-lens.size / 2.0, lens.size / 2.0);
        let search = |(chart, hidden_side)| {
            Search {
                chart,
                drawn,
                lenses,
                view,
                hidden_side,
                tolerance,
            }
            .run()
        };
        self.charts
            .into_par_iter()
            .map(search)
            .reduce(|| 0.0, f64::max)
            .min(lens.size.length())
    }
}

impl Search<'_> {
    fn run(&self) -> f64 {
        let whole = self
            .chart
            .map
            .subdivision()
            .map_or(Rect::WHOLE, |own| own.extent());
        let (mut cells, mut worst) = (vec![whole], 0.0_f64);
        while !cells.is_empty() {
            let visits = cells
                .par_iter()
                .map(|&rect| self.visit(rect, cells.len(), worst));
            let (distances, halves): (Vec<f64>, Vec<Option<[Rect; 2]>>) = visits.unzip();
            worst = distances.into_iter().fold(worst, f64::max);
            cells = halves.into_iter().flatten().flatten().collect();
        }
        worst
    }

    /// The worst distance in a cell if that is over `known`, and its halves if it has to be split.
    /// `generation` counts the cells that are visited with it.
    fn visit(&self, rect: Rect, generation: usize, known: f64) -> (f64, Option<[Rect; 2]>) {
        let (chart, lens) = (self.chart, &self.lenses[0]);
        let (bounds, regularity) = chart.enclose_position(rect);
        let bounds = bounds.intersection(chart.clip);
        if self.view.misses_box(bounds) {
            return (known, None);
        }
        let [lo, hi] =
            [rect.lo, rect.hi].map(|site| DVec2::from(chart.parameters(site.map(f64::from))));
        let samples: [_; SAMPLES] = chart.grid([lo, hi], SHARES);
        let points = samples.map(|(_, point)| point);
        let seen = Aabb::enclosing(
            points
                .into_iter()
                .filter(|&point| chart.clip.contains(point)),
        );

        let around = if seen.is_empty() { bounds } else { seen };
        let scale = lens.scale_at(around.distance_to(lens.eye).max(lens.depths[0]));
        let known_box = seen.grown(self.tolerance / scale + 0.25 * seen.diagonal());
        let hides = !known_box.contains(bounds.lo) || !known_box.contains(bounds.hi);
        let doubts = (regularity.rough() | regularity.unresolved) & chart.axes;
        let is_wide =
            |axis: usize| chart.axes >> axis & 1 == 1 && rect.shares()[axis] > WIDEST_SAMPLED;
        let is_trusted =
            doubts == 0 && !is_wide(0) && !is_wide(1) && points.iter().all(|own| own.is_finite());
        if is_trusted && self.view.misses_box(seen.grown(0.25 * seen.diagonal())) {
            return (known, None);
        }

        // In shares of the most that each side may be.
        let excess = [0, 1].map(|axis| {
            let (along, across) = if axis == 0 {
                (1, SHARES.len())
            } else {
                (SHARES.len(), 1)
            };
            let line = |k: usize| {
                (1..SHARES.len())
                    .map(move |step| [step - 1, step].map(|own| points[k * across + own * along]))
            };
            let length = |k: usize| {
                line(k)
                    .map(|[a, b]| a.distance(b))
                    .filter(|own| own.is_finite())
                    .sum::<f64>()
            };
            let sampled = (0..SHARES.len()).map(length).fold(0.0, f64::max) * scale;
            let nominal = chart.nominal_lengths(rect)[axis] * scale / DOUBTFUL_CELL_PX;
            match doubts >> axis & 1 == 1 {
                _ if !chart.can_split(rect, axis) => 0.0,
                true if hides && generation <= MOST_SUSPECTS => 1.0 + nominal,
                true => nominal,
                false => sampled / CELL_PX.max(CELL_SHARE * lens.size.length()),
            }
        });
        let axis = usize::from(excess[1] > excess[0]);
        if 2 * generation <= MOST_CELLS && excess[axis] > 1.0 {
            return (known, Some(rect.halves(axis)));
        }

        let (mut worst, mut hint) = (known, 0);
        for (at, point) in samples {
            worst = self.worse(worst, at, point, &mut hint);
        }
        // Samples do not show how far a rim or a steep wall reaches.
        let middle = lo.lerp(hi, SHARES[1]);
        let lines = [
            [lo.with_y(middle.y), hi.with_y(middle.y)],
            [lo.with_x(middle.x), hi.with_x(middle.x)],
        ];
        for (_, ends) in lines
            .into_iter()
            .enumerate()
            .filter(|(axis, _)| doubts >> axis & 1 == 1)
        {
            let section = chart.section(ends, &|_| scale / self.tolerance);
            for [a, b] in section.segments() {
                let steps = (a.position.distance(b.position) * scale / DOUBTFUL_CELL_PX)
                    .ceil()
                    .clamp(1.0, 64.0);
                for share in (0..=steps as u32).map(|k| f64::from(k) / steps) {
                    let at = section.at(a.share + (b.share - a.share) * share);
                    worst = self.worse(worst, at, a.position.lerp(b.position, share), &mut hint);
                }
            }
        }
        (worst, None)
    }

    /// The larger of `known` and the distance of a true point, if that has to be drawn.
    fn worse(&self, known: f64, at: DVec2, point: DVec3, hint: &mut u32) -> f64 {
        let (chart, lens) = (self.chart, &self.lenses[0]);
        if !chart.clip.contains(point)
            || !self.lenses.iter().all(|own| own.sees(own.project(point)))
        {
            return known;
        }
        let corners = |triangle: u32| {
            let first = 3 * triangle as usize;
            <[DVec3; 3]>::try_from(self.drawn.mesh().positions.get(first..first + 3)?).ok()
        };
        let distance = |triangle: u32| {
            corners(triangle).map_or(f64::INFINITY, |own| triangle_px(lens, point, own))
        };
        if distance(*hint) <= known || !self.is_needed(at, point) {
            return known;
        }
        let nearest = self.drawn.nearest(point, *hint);
        *hint = nearest.triangle;
        let least = distance(*hint);
        if least <= known.max(self.tolerance) || !nearest.distance.is_finite() {
            return known.max(least);
        }
        // Depth counts less, so a triangle a little before or behind may be nearer in pixels.
        let step = lens.sight(point).normalize_or_zero() * nearest.distance;
        let beside = [-2.0, -1.0, 1.0, 2.0]
            .map(|steps| self.drawn.nearest(point + step * steps, *hint).triangle);
        known.max(beside.into_iter().map(distance).fold(least, f64::min))
    }

    /// Not where the chart collapses, or faces away and may be culled.
    fn is_needed(&self, at: DVec2, point: DVec3) -> bool {
        let (chart, lens) = (self.chart, &self.lenses[1]);
        if !chart.is_singular && self.hidden_side.is_none() {
            return true;
        }
        let jet = chart.jet(at.into());
        if chart.is_curve() {
            return jet.du != DVec3::ZERO;
        }
        let sight = lens.sight(point);
        let faces_eye = |side: f32| f64::from(side) * jet.du.cross(jet.dv).dot(sight) < 0.0;
        !is_degenerate(&jet) && self.hidden_side.is_none_or(faces_eye)
    }
}

/// From a point to a triangle in pixels at that point, where a step in depth counts a quarter.
fn triangle_px(lens: &Lens, point: DVec3, corners: [DVec3; 3]) -> f64 {
    let view = lens.view(point);
    let slope = if lens.perspective {
        view.truncate() / view.z
    } else {
        DVec2::ZERO
    };
    let on_screen = |corner: DVec3| {
        let step = lens.to_view * (corner - point);
        (step.truncate() - slope * step.z).extend(step.z / DEPTH_ALLOWANCE)
    };
    distance_squared(DVec3::ZERO, corners.map(on_screen)).sqrt() * lens.scale_at(view.z)
}
