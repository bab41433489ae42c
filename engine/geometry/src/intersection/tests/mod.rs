mod dual;
mod regular;
mod singular;

use std::f64::consts::{FRAC_PI_2, PI, SQRT_2, TAU};
use std::sync::atomic::{AtomicUsize, Ordering};

use glam::{DVec3, DVec4, dvec3};

use super::{Sample, System, Traced, trace};
use crate::mesh::{Bvh, TriangleMesh};
use dual::Dual;

const DEVIATION: f64 = 5e-4;
const SQUARE: [[f64; 2]; 2] = [[-2.0, 2.0]; 2];
const GLOBE: [[f64; 2]; 2] = [[0.0, TAU], [0.0, PI]];

type Space = [Dual; 3];
/// From the unknowns to the values and the position.
type Function<'a> = Box<dyn Fn([Dual; 4]) -> (Space, Space) + Sync + 'a>;

struct Pair<'a> {
    domain: Vec<[f64; 2]>,
    function: Function<'a>,
    samples: AtomicUsize,
}

impl System for Pair<'_> {
    fn unknowns(&self) -> usize {
        self.domain.len()
    }

    fn domain(&self) -> [[f64; 2]; 4] {
        std::array::from_fn(|k| self.domain.get(k).copied().unwrap_or_default())
    }

    fn sample(&self, at: [f64; 4]) -> Sample {
        self.samples.fetch_add(1, Ordering::Relaxed);
        assert!((at.iter().zip(&self.domain)).all(|(own, [lo, hi])| (lo..=hi).contains(&own)));
        let (values, position) = (self.function)([0, 1, 2, 3].map(|k| Dual(at[k], DVec4::AXES[k])));
        Sample {
            values: values.map(|own| own.0),
            gradients: values.map(|own| own.1.into()),
            position: position.map(|own| own.0).into(),
        }
    }
}

fn pair<'a>(domain: &[[f64; 2]], function: Function<'a>) -> Pair<'a> {
    Pair {
        domain: domain.to_vec(),
        function,
        samples: AtomicUsize::new(0),
    }
}

fn chart_and_equation<'a>(
    domain: [[f64; 2]; 2],
    chart: impl Fn(Dual, Dual) -> Space + Sync + 'a,
    equation: impl Fn(Space) -> Dual + Sync + 'a,
) -> Pair<'a> {
    let values = move |point| ([equation(point), 0.0.into(), 0.0.into()], point);
    pair(&domain, Box::new(move |[u, v, ..]| values(chart(u, v))))
}

/// Where a graph over [`SQUARE`] meets the plane z = 0.
fn contour<'a>(height: impl Fn(Dual, Dual) -> Dual + Sync + 'a) -> Pair<'a> {
    chart_and_equation(SQUARE, move |x, y| [x, y, height(x, y)], |[.., z]| z)
}

/// In the cube from -2 to 2.
fn equations<'a>(both: impl Fn(Space) -> [Dual; 2] + Sync + 'a) -> Pair<'a> {
    let values = move |[x, y, z, _]: [Dual; 4]| {
        let [one, other] = both([x, y, z]);
        ([one, other, 0.0.into()], [x, y, z])
    };
    pair(&[SQUARE[0]; 3], Box::new(values))
}

fn charts<'a>(
    domains: [[[f64; 2]; 2]; 2],
    one: impl Fn(Dual, Dual) -> Space + Sync + 'a,
    other: impl Fn(Dual, Dual) -> Space + Sync + 'a,
) -> Pair<'a> {
    let values = move |[u, v, s, t]: [Dual; 4]| {
        let (one, other) = (one(u, v), other(s, t));
        ([0, 1, 2].map(|k| one[k] - other[k]), one)
    };
    pair(domains.as_flattened(), Box::new(values))
}

/// The unit sphere, over [`GLOBE`].
fn globe(u: Dual, v: Dual) -> Space {
    [u.cos() * v.sin(), u.sin() * v.sin(), v.cos()]
}

fn sphere([x, y, z]: Space) -> Dual {
    x * x + y * y + z * z - 1.0
}

fn curve([from, to]: [f64; 2], point: impl Fn(f64) -> DVec3) -> Vec<DVec3> {
    let share = |k: u32| f64::from(k) / 2000.0;
    (0..=2000)
        .map(|k| point(from + (to - from) * share(k)))
        .collect()
}

fn ellipse(centre: DVec3, one: DVec3, other: DVec3) -> Vec<DVec3> {
    curve([0.0, TAU], |t| centre + one * t.cos() + other * t.sin())
}

/// About the z axis.
fn circle(radius: f64, height: f64) -> Vec<DVec3> {
    ellipse(height * DVec3::Z, radius * DVec3::X, radius * DVec3::Y)
}

fn line(from: [f64; 3], to: [f64; 3]) -> Vec<DVec3> {
    curve([0.0, 1.0], |t| DVec3::from(from).lerp(to.into(), t))
}

fn segments(curves: &[Vec<DVec3>]) -> impl Iterator<Item = [DVec3; 2]> {
    curves
        .iter()
        .flat_map(|own| own.windows(2))
        .map(|own| [own[0], own[1]])
}

/// The furthest that `from` strays from `to`, and where.
fn distance(from: &[Vec<DVec3>], to: &[Vec<DVec3>]) -> (f64, DVec3) {
    let tree = Bvh::owning(TriangleMesh::from_corners(
        segments(to).map(|[a, b]| [a, b, b]),
    ));
    (segments(from).flat_map(|[a, b]| [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| a.lerp(b, share))))
        .map(|point| (tree.nearest(point, 0).distance, point))
        .fold((0.0, DVec3::ZERO), |worst, own| {
            if own.0 > worst.0 { own } else { worst }
        })
}

/// The curves are the true ones, and none is there twice. Returns how many are closed and open.
#[track_caller]
fn assert_traces(pair: &Pair, truth: &[Vec<DVec3>]) -> [usize; 2] {
    let traced = trace(pair, DEVIATION);
    let (stray, missing) = (
        distance(&traced.curves, truth),
        distance(truth, &traced.curves),
    );
    assert!(stray.0 <= DEVIATION, "stray by {stray:?}");
    assert!(missing.0 <= DEVIATION, "missing by {missing:?}");
    let length = |curves| segments(curves).map(|[a, b]| a.distance(b)).sum::<f64>();
    let (found, expected) = (length(&traced.curves), length(truth));
    assert!(
        (found - expected).abs() <= 2e-3 * expected + DEVIATION,
        "{found} long, not {expected}"
    );
    assert!(traced.is_complete);
    let closed = traced
        .curves
        .iter()
        .filter(|own| own.first() == own.last())
        .count();
    [closed, traced.curves.len() - closed]
}
