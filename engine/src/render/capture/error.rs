//! Measures what was drawn against the truth in `f64`.

use std::sync::Arc;

use glam::{DVec2, DVec3};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::missing::Face;
use super::{Capture, Corner};
use crate::MeasuredError;
use crate::base::lens::Lens;
use crate::base::quantile::quantile;
use crate::base::stats::DEPTH_ALLOWANCE;
use crate::surface::chart::{Chart, SLIDING_REACH};

/// The barycentric lattice of sixths, less the corners.
const WEIGHTS: [DVec3; SAMPLES] = {
    let (mut weights, mut found, mut k) = ([DVec3::ZERO; SAMPLES], 0, 0);
    while k < 36 {
        let (i, j) = (k / 6, k % 6);
        if 1 <= i + j && i + j <= 6 {
            weights[found] = DVec3::new(i as f64 / 6.0, j as f64 / 6.0, (6 - i - j) as f64 / 6.0);
            found += 1;
        }
        k += 1;
    }
    weights
};
const SAMPLES: usize = 25;
/// The middles of the edges and of the face. They suffice where they lie about a pixel apart and show next to no error.
const FEW_WEIGHTS: [DVec3; 4] = [
    DVec3::new(0.0, 0.5, 0.5),
    DVec3::new(0.5, 0.0, 0.5),
    DVec3::new(0.5, 0.5, 0.0),
    DVec3::splat(1.0 / 3.0),
];
/// The longest edge of such a triangle in pixels, and its largest error in tolerances.
const SPECK: [f64; 2] = [2.0, 0.02];
/// Triangles that are searched at a time for the point furthest from the surface, and at most in all.
const SEARCHED: [usize; 2] = [32, 1 << 13];
/// Once a point is this many tolerances astray, so few are searched in all.
const FAR_ASTRAY: (f64, usize) = (4.0, 256);

/// A segment has its second end twice.
struct Triangle<'a> {
    chart: &'a Chart,
    positions: [DVec3; 3],
    at: [DVec2; 3],
}

struct Sample {
    at: DVec2,
    drawn: DVec3,
    truth: DVec3,
}

impl Capture {
    pub fn error(&self) -> MeasuredError {
        puffin::profile_function!();
        let (lens, tolerance) = (&self.lens, self.tolerance);
        let all = 0..self.triangles.len() + self.segments.len();
        let measured = |k: usize| Some((self.triangle(k)?.errors(lens, tolerance), k));
        let measured: Vec<_> = all.into_par_iter().filter_map(measured).collect();
        let in_view = || measured.iter().filter_map(|((errors, _), _)| *errors);
        let mut screen: Vec<f64> = in_view().map(|[screen, _]| screen).collect();
        MeasuredError {
            max_px: screen.iter().copied().fold(0.0, f64::max),
            p999_px: quantile(&mut screen, 0.999).unwrap_or(0.0),
            max_depth_px: in_view().map(|[_, depth]| depth).fold(0.0, f64::max),
            missing_px: self.missing(),
            stray_px: self
                .stray(measured.iter().map(|&((_, bound), k)| (bound, k)).collect())
                .max(self.overreach()),
            differing_pixels: None,
            captured: self.is_from_device,
            collapsed_triangles: self
                .triangles
                .par_iter()
                .filter(|own| self.is_collapsed(own))
                .count() as u64,
        }
    }

    /// Counts the device's triangles, and then the CPU's segments.
    fn triangle(&self, index: usize) -> Option<Triangle<'_>> {
        Some(match self.triangles.get(index) {
            Some(corners) => Triangle {
                chart: self.chart(&corners[0])?.1,
                positions: corners.each_ref().map(|corner| self.position(corner)),
                at: corners.map(|corner| corner.parameters.as_dvec2()),
            },
            None => {
                let (chart, [from, to]) = self.segments.get(index - self.triangles.len())?;
                Triangle {
                    chart,
                    positions: [from, to, to].map(|end| end.1),
                    at: [from, to, to].map(|end| DVec2::new(end.0, 0.0)),
                }
            }
        })
    }

    fn missing(&self) -> f64 {
        puffin::profile_function!();
        // The spans of a spline stand in for each other, as a trimming curve may leave little of one.
        let mut faces = FxHashMap::<_, Face<'_>>::default();
        let mut owners = FxHashMap::<*const Chart, _>::default();
        for posed in &self.plots {
            for (span, chart) in (0..).zip(posed.charts().iter().chain(posed.curves())) {
                let key = (posed.index, chart.face, chart.is_curve());
                let hidden = self.hidden_sides.get(&[posed.index as u32, span]).copied();
                faces.entry(key).or_default().charts.push((chart, hidden));
                owners.insert(Arc::as_ptr(chart), key);
            }
        }
        for own in (0..self.triangles.len() + self.segments.len()).filter_map(|k| self.triangle(k))
        {
            if let Some(&key) = owners.get(&std::ptr::from_ref(own.chart)) {
                faces.entry(key).or_default().triangles.push(own.positions);
            }
        }
        let lenses = [self.lens, self.deciding_lens];
        let missing = |(_, face): (_, Face<'_>)| face.missing_px(&lenses, self.tolerance);
        faces.into_par_iter().map(missing).reduce(|| 0.0, f64::max)
    }

    /// `bounds` has each triangle's distance from its points at equal parameters. The nearest points
    /// are no further, so only the worst triangles need a search.
    fn stray(&self, mut bounds: Vec<(f64, usize)>) -> f64 {
        puffin::profile_function!();
        bounds.par_sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let mut worst = 0.0_f64;
        for (k, next) in bounds.chunks(SEARCHED[0]).enumerate() {
            // Within the tolerance the bound says all that matters.
            if next[0].0 <= worst.max(self.tolerance) {
                worst = worst.max(next[0].0);
                break;
            }
            let most = if worst > FAR_ASTRAY.0 * self.tolerance {
                FAR_ASTRAY.1
            } else {
                SEARCHED[1]
            };
            if k * SEARCHED[0] >= most {
                break;
            }
            let search = |&(_, index): &(f64, usize)| {
                self.triangle(index)
                    .map_or(0.0, |own| own.stray(&self.lens, self.tolerance, worst))
            };
            worst = next.par_iter().map(search).reduce(|| worst, f64::max);
        }
        worst.min(self.lens.size.length())
    }

    fn overreach(&self) -> f64 {
        let all = (0..self.triangles.len())
            .into_par_iter()
            .filter_map(|k| self.triangle(k));
        let trimmed = all.filter(|own| own.chart.map.is_trimmed());
        trimmed
            .map(|own| own.overreach(&self.lens, self.tolerance))
            .reduce(|| 0.0, f64::max)
    }

    fn is_collapsed(&self, corners: &[Corner; 3]) -> bool {
        let [a, b, c] = corners.map(|corner| corner.offset.as_dvec3());
        let is_surface = || {
            self.chart(&corners[0])
                .is_some_and(|(_, chart)| !chart.is_curve())
        };
        (b - a).cross(c - a) == DVec3::ZERO && is_surface()
    }
}

impl Triangle<'_> {
    fn samples<const N: usize>(&self, weights: &[DVec3; N]) -> [Sample; N] {
        let (mut us, mut vs, mut truths) = ([0.0; N], [0.0; N], [[0.0; N]; 3]);
        for (k, own) in weights.iter().enumerate() {
            let at = self.at[0] * own.x + self.at[1] * own.y + self.at[2] * own.z;
            (us[k], vs[k]) = (at.x, at.y);
        }
        self.chart
            .map
            .positions(&us, &vs, truths.as_flattened_mut());
        let [a, b, c] = self.positions;
        std::array::from_fn(|k| Sample {
            at: DVec2::new(us[k], vs[k]),
            drawn: a * weights[k].x + b * weights[k].y + c * weights[k].z,
            truth: DVec3::new(truths[0][k], truths[1][k], truths[2][k]),
        })
    }

    /// The worst error on screen and in depth, over the samples whose true point is in view and
    /// that may not slide. Then a bound on how far it strays.
    fn errors(&self, lens: &Lens, tolerance: f64) -> (Option<[f64; 2]>, f64) {
        if !self.positions.iter().all(|corner| corner.is_finite()) {
            return (None, f64::INFINITY);
        }
        let [a, b, c] = self.positions;
        let longest = a.distance(b).max(b.distance(c)).max(c.distance(a));
        if (0.0..=SPECK[0]).contains(&(longest * lens.scale_at(lens.view(a).z))) {
            let found = self.errors_at(lens, tolerance, &self.samples(&FEW_WEIGHTS));
            if found.0.is_some() && found.1 <= SPECK[1] * tolerance {
                return found;
            }
        }
        self.errors_at(lens, tolerance, &self.samples(&WEIGHTS))
    }

    fn errors_at(
        &self,
        lens: &Lens,
        tolerance: f64,
        samples: &[Sample],
    ) -> (Option<[f64; 2]>, f64) {
        let (mut worst, mut bound) = (None::<[f64; 2]>, 0.0_f64);
        for sample in samples {
            let [truth, drawn] = [lens.project(sample.truth), lens.project(sample.drawn)];
            if self.chart.clip.contains(sample.drawn) {
                bound = bound.max(as_distance(projected_errors(lens, drawn, truth)));
            }
            let errors = projected_errors(lens, truth, drawn);
            let Some([screen, depth]) = errors.filter(|_| self.chart.clip.contains(sample.truth))
            else {
                continue;
            };
            let known = worst.unwrap_or([0.0; 2]);
            let is_notable = (screen > known[0] || depth > known[1])
                && screen.max(depth / DEPTH_ALLOWANCE) > tolerance;
            let scale = || lens.scale_at(lens.view(sample.drawn).z.abs()) / tolerance;
            if !(is_notable
                && (self.chart.may_slide(sample.at, scale()) || self.overhangs(sample.at)))
            {
                worst = Some([known[0].max(screen), known[1].max(depth)]);
            }
        }
        (worst, bound)
    }

    /// A straight edge along a curved cut overhangs it a little, where the truth is on another sheet.
    fn overhangs(&self, at: DVec2) -> bool {
        let branch = |at: DVec2| self.chart.map.branch(at.into());
        let [middle, own] = [self.at.iter().sum::<DVec2>() / 3.0, at].map(branch);
        own != middle || self.at.iter().all(|&corner| branch(corner) != own)
    }

    fn stray_bound(&self, lens: &Lens, sample: &Sample) -> f64 {
        if self.chart.clip.contains(sample.drawn) {
            distance_px(lens, sample.drawn, sample.truth)
        } else {
            0.0
        }
    }

    /// How far it reaches beyond a trimming curve, in pixels, to within a fifth.
    fn overreach(&self, lens: &Lens, tolerance: f64) -> f64 {
        let reach = |sample: &Sample| {
            let (jet, view) = (self.chart.jet(sample.at.into()), lens.view(sample.drawn));
            let per_pixel =
                1.0 / DVec2::new(jet.du.length(), jet.dv.length()) / lens.scale_at(view.z);
            let is_clear = |&pixels: &f64| {
                let [lo, hi] = self.chart.window(
                    sample.at - per_pixel * pixels,
                    sample.at + per_pixel * pixels,
                );
                self.chart
                    .map
                    .enclose_position([[lo.x, hi.x], [lo.y, hi.y]])
                    .0
                    .is_empty()
            };
            let steps = std::iter::successors(Some(tolerance), |pixels| Some(1.2 * pixels));
            steps.take(40).take_while(is_clear).last().unwrap_or(0.0)
        };
        let is_trimmed_away = |sample: &&Sample| {
            lens.sees(lens.project(sample.drawn)) && self.chart.position(sample.at.into()).is_nan()
        };
        self.samples(&WEIGHTS)
            .iter()
            .step_by(3)
            .filter(is_trimmed_away)
            .map(reach)
            .fold(0.0, f64::max)
    }

    /// How far it strays from the surface, if that is more than `known`.
    fn stray(&self, lens: &Lens, tolerance: f64, known: f64) -> f64 {
        if !self.positions.iter().all(|corner| corner.is_finite()) {
            return f64::INFINITY;
        }
        let [lo, hi] =
            [DVec2::min, DVec2::max].map(|end| self.at.into_iter().fold(self.at[0], end));
        let mut samples = self
            .samples(&WEIGHTS)
            .map(|sample| (self.stray_bound(lens, &sample), sample));
        samples.sort_by(|a, b| b.0.total_cmp(&a.0));
        samples
            .iter()
            .step_by(3)
            .fold(known, |worst, &(bound, ref sample)| {
                if bound <= worst {
                    return worst;
                }
                let scale = lens.scale_at(lens.view(sample.drawn).z) / tolerance;
                let margin =
                    (hi - lo) / 2.0 + self.chart.unit_steps() * 2.0 * SLIDING_REACH / scale;
                let window = self.chart.window(lo - margin, hi + margin);
                // A search from one place may end at a tip, so those from the corners follow.
                let mut least = bound;
                for start in [sample.at].into_iter().chain(self.at) {
                    let nearest =
                        self.chart
                            .nearest(sample.drawn, start, window, scale, worst / tolerance);
                    least = nearest.map_or(least, |truth| {
                        distance_px(lens, sample.drawn, truth).min(least)
                    });
                    if least <= worst.max(tolerance) {
                        break;
                    }
                }
                worst.max(least)
            })
    }
}

/// From a point in view to another: on screen, or a quarter of that in depth if it is more.
fn distance_px(lens: &Lens, point: DVec3, other: DVec3) -> f64 {
    as_distance(pixel_errors(lens, point, other))
}

fn as_distance(errors: Option<[f64; 2]>) -> f64 {
    errors.map_or(0.0, |[screen, depth]| {
        if (screen + depth).is_nan() {
            f64::INFINITY
        } else {
            screen.max(depth / DEPTH_ALLOWANCE)
        }
    })
}

/// The error on screen and in depth of a drawn point, if the true one is in view.
pub(crate) fn pixel_errors(lens: &Lens, truth: DVec3, drawn: DVec3) -> Option<[f64; 2]> {
    projected_errors(lens, lens.project(truth), lens.project(drawn))
}

fn projected_errors(lens: &Lens, truth: DVec3, drawn: DVec3) -> Option<[f64; 2]> {
    lens.sees(truth).then(|| {
        [
            truth.truncate().distance(drawn.truncate()),
            (truth.z - drawn.z).abs() * lens.scale_at(truth.z),
        ]
    })
}
