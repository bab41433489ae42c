//! Finds the critical points of a function on a chart.
//!
//! Newton's method starts wherever both derivatives change sign within a cell of a fine grid. A
//! point is classed by walking round it and counting how often the function crosses its value
//! there, which also works where the Hessian vanishes, and at a pole of the chart.

use glam::{DMat2, DVec2, DVec3};
use rayon::prelude::*;
use versine_lang::Evaluator;

use crate::surface::chart::Chart;
use crate::surface::tessellation::lattice::{FULL, Rect, Side};
use crate::{CriticalKind, CriticalPoint};

/// Cells along each side of the grid. It overhangs the domain, to catch points on a seam.
const CELLS: usize = 254;
const NEWTON_STEPS: usize = 80;
const RING_SAMPLES: usize = 256;
/// The radius of the walk round a point, as a share of the domain.
const RING_RADIUS: f64 = 1e-3;

pub(super) struct Found {
    pub points: Vec<CriticalPoint>,
    /// Whether the function is also flat along curves or over areas.
    pub degenerate: bool,
}

/// Works in shares of the domain. `function` gives the value with its first and second derivatives.
struct CriticalSearch<'a> {
    chart: &'a Chart,
    function: &'a Evaluator,
}

pub(super) fn find(chart: &Chart, number: usize, function: &Evaluator) -> Found {
    puffin::profile_function!();
    let search = CriticalSearch { chart, function };
    let mut places: Vec<DVec2> = search
        .starts()
        .into_par_iter()
        .filter_map(|start| search.descend(start))
        .collect();
    places.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    places.dedup_by(|a, b| a.distance(*b) < 1e-6);
    let ring = |centre: DVec2| {
        move |turn: f64| centre + DVec2::from_angle(turn * std::f64::consts::TAU) * RING_RADIUS
    };
    let mut verdicts: Vec<_> = places
        .par_iter()
        .map(|&place| (place, search.class(place, ring(place), true)))
        .collect();
    verdicts.extend(Side::ALL.into_iter().filter_map(|side| search.pole(side)));

    let mut found = Found {
        points: Vec::new(),
        degenerate: false,
    };
    for (place, verdict) in verdicts {
        let (at, kind) = (
            search.parameters(place),
            verdict.unwrap_or_else(|Flat| {
                found.degenerate = true;
                None
            }),
        );
        let position = chart.position(at);
        // A seam shows a point on both of its sides.
        let is_new = found
            .points
            .iter()
            .all(|known| DVec3::from(known.position).distance(position) > 1e-5 * chart.survey.size);
        if let Some(kind) = kind.filter(|_| is_new && chart.clip.contains(position)) {
            found.points.push(CriticalPoint {
                kind,
                chart: number,
                at,
                position: position.into(),
                value: search.jet(place).0,
            });
        }
    }
    found
}

/// The point is one of a whole curve or area of critical points.
struct Flat;

type CriticalTest = Result<Option<CriticalKind>, Flat>;

impl CriticalSearch<'_> {
    fn parameters(&self, share: DVec2) -> [f64; 2] {
        self.chart.parameters((share * f64::from(FULL)).into())
    }

    fn jet(&self, share: DVec2) -> (f64, DVec2, DMat2) {
        let mut out = [0.0; 6];
        self.function.point(&self.parameters(share), &mut out);
        let [wide, tall] = self.chart.domain.map(|[lo, hi]| hi - lo);
        let twist = out[4] * wide * tall;
        (
            out[0],
            DVec2::new(out[1] * wide, out[2] * tall),
            DMat2::from_cols_array(&[out[3] * wide * wide, twist, twist, out[5] * tall * tall]),
        )
    }

    fn starts(&self) -> Vec<DVec2> {
        const ROW: usize = CELLS + 1;
        let share = |k: f64| (k - 0.37) / (CELLS - 1) as f64;
        let [us, vs] = [0, 1].map(|axis| {
            (0..ROW)
                .map(|k| self.parameters(DVec2::splat(share(k as f64)))[axis])
                .collect::<Vec<_>>()
        });
        let mut out = vec![0.0; 6 * ROW * ROW];
        self.function.grid(&us, &vs, &mut out);
        // At the bottom of x⁴ + y⁴ or a monkey saddle one slope only touches zero, so near misses count.
        let may_vanish = |slopes: &[f64], k: usize| {
            let corners = [k, k + 1, k + ROW, k + ROW + 1].map(|corner| slopes[corner]);
            let (lo, hi) = (
                corners.into_iter().fold(f64::INFINITY, f64::min),
                corners.into_iter().fold(f64::NEG_INFINITY, f64::max),
            );
            lo - (hi - lo) <= 0.0 && hi + (hi - lo) >= 0.0
        };
        let cells = (0..CELLS).flat_map(|j| (0..CELLS).map(move |i| (i, j)));
        let flat = cells.filter(|&(i, j)| {
            [1, 2]
                .iter()
                .all(|part| may_vanish(&out[part * ROW * ROW..], j * ROW + i))
        });
        flat.map(|(i, j)| DVec2::new(share(i as f64 + 0.5), share(j as f64 + 0.5)))
            .collect()
    }

    fn descend(&self, start: DVec2) -> Option<DVec2> {
        let mut place = start;
        for _ in 0..NEWTON_STEPS {
            let (_, slope, hessian) = self.jet(place);
            // Slightly damped, so that a valley floor is reached as well as a point.
            let square = hessian * hessian;
            let damped = square + DMat2::IDENTITY * 1e-14 * (square.x_axis.x + square.y_axis.y);
            let step = if slope == DVec2::ZERO {
                slope
            } else {
                damped.inverse() * (hessian * slope)
            };
            if !step.is_finite() || (place - step).distance(start) > 3.0 / CELLS as f64 {
                return None;
            }
            place -= step;
            if step.length() < 1e-11 {
                let inside = place.clamp(DVec2::ZERO, DVec2::ONE);
                let [wide, tall] = self.chart.spans(Rect::WHOLE);
                let area = self.chart.jet(self.parameters(inside)).area() * wide * tall;
                // Where the chart itself pinches, the derivatives vanish whatever the function does.
                let pinched = area < 1e-6 * self.chart.survey.lengths.iter().product::<f64>();
                let settled = self.jet(place).1.length() <= 1e-3 * self.jet(start).1.length();
                return (place.distance(inside) < 1e-7 && settled && !pinched).then_some(inside);
            }
        }
        None
    }

    /// The verdict on a border that is a single point.
    fn pole(&self, side: Side) -> Option<(DVec2, CriticalTest)> {
        let level = f64::from(side.level(Rect::WHOLE) / FULL);
        let place = move |along: f64, level: f64| {
            if side.along == 0 {
                DVec2::new(along, level)
            } else {
                DVec2::new(level, along)
            }
        };
        let point = |along: f64| self.chart.position(self.parameters(place(along, level)));
        let collapsed = [0.13, 0.41, 0.77]
            .iter()
            .all(|&along| point(along).distance(point(0.0)) < 1e-6 * self.chart.survey.size);
        let ring = |turn: f64| place(turn, (level - RING_RADIUS).abs());
        let closes = self
            .chart
            .position(self.parameters(ring(0.0)))
            .distance(self.chart.position(self.parameters(ring(1.0))))
            < 1e-6 * self.chart.survey.size;
        (collapsed && closes).then(|| {
            (
                place(0.0, level),
                self.class(place(0.0, level), ring, false),
            )
        })
    }

    /// `stationary` says that the slope is known to vanish at the centre.
    fn class(&self, centre: DVec2, ring: impl Fn(f64) -> DVec2, stationary: bool) -> CriticalTest {
        let (value, _, hessian) = self.jet(centre);
        let (determinant, size) = (
            hessian.determinant(),
            hessian.to_cols_array().iter().map(|x| x * x).sum::<f64>(),
        );
        let around: Vec<_> = (0..RING_SAMPLES)
            .map(|k| self.jet(ring((k as f64 + 0.3) / RING_SAMPLES as f64)))
            .collect();
        let nearby = around
            .iter()
            .map(|(.., hessian)| hessian.to_cols_array().iter().map(|x| x * x).sum::<f64>())
            .fold(0.0, f64::max);
        if stationary && determinant.abs() > 1e-7 * size.max(nearby) {
            let bowl = if hessian.x_axis.x > 0.0 {
                CriticalKind::Minimum
            } else {
                CriticalKind::Maximum
            };
            return Ok(Some(if determinant < 0.0 {
                CriticalKind::Saddle
            } else {
                bowl
            }));
        }
        // Starting beside a degenerate point, Newton's method comes back only if it is isolated.
        let elsewhere = |k: usize| {
            self.descend(ring(k as f64 / 8.0 + 0.03))
                .is_some_and(|end| end.distance(centre) > 0.3 * RING_RADIUS)
        };
        if stationary && (0..8).any(elsewhere) {
            return Err(Flat);
        }
        let rises: Vec<f64> = around
            .iter()
            .map(|(other, ..)| other - value)
            .filter(|rise| rise.abs() > 4.0 * f64::EPSILON * value.abs())
            .collect();
        let crossings = rises
            .iter()
            .zip(rises.iter().cycle().skip(1))
            .filter(|(a, b)| (**a > 0.0) != (**b > 0.0))
            .count();
        match (crossings, rises.first()) {
            (_, None) => Err(Flat),
            (0, Some(&rise)) => Ok(Some(if rise > 0.0 {
                CriticalKind::Minimum
            } else {
                CriticalKind::Maximum
            })),
            (2, _) => Ok(None),
            _ => Ok(Some(CriticalKind::Saddle)),
        }
    }
}
