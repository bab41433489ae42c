use std::f64::consts::TAU;

use super::*;
use crate::Rect;

const UNIT: Rect = Rect {
    lo: DVec2::ZERO,
    hi: DVec2::ONE,
};
const MIDDLE: DVec2 = DVec2::splat(0.5);

/// Turned, so that u and v turn back inside its spans.
fn round(centre: DVec2, radius: f64) -> Loop {
    Loop::new(vec![circle(|point| {
        centre + DVec2::from_angle(0.4).rotate(point) * radius
    })])
    .unwrap()
}

fn lines(pieces: &[&[[f64; 2]]]) -> Loop {
    let line = |points: &&[[f64; 2]]| {
        Curve::polyline(points.iter().map(|&point| point.into()).collect()).unwrap()
    };
    Loop::new(pieces.iter().map(line).collect()).unwrap()
}

fn trim(outer: Option<Loop>, holes: Vec<Loop>) -> Trim {
    Trim::new(UNIT, vec![Region { outer, holes }]).unwrap()
}

fn annulus() -> Trim {
    trim(Some(round(MIDDLE, 0.4)), vec![round(MIDDLE, 0.2)])
}

fn square(centre: DVec2, reach: f64) -> Rect {
    Rect::between(centre - reach, centre + reach)
}

#[test]
fn containment_is_exact_beside_a_curve() {
    let annulus = annulus();
    for k in 0..720 {
        let way = DVec2::from_angle(TAU * f64::from(k) / 720.0);
        for (radius, kept) in [
            (0.0, false),
            (0.2 - 1e-14, false),
            (0.2 + 1e-14, true),
            (0.4 - 1e-14, true),
            (0.4 + 1e-14, false),
        ] {
            let point = MIDDLE + way * radius;
            assert_eq!(annulus.contains(point.x, point.y), kept, "{k} {radius}");
        }
    }
}

#[test]
fn containment_follows_a_wavy_graph() {
    // v = 0.5 + T5(2u - 1) / 4, with the Chebyshev polynomial in Bezier form.
    let terms = [-1.0, 9.0, -21.0, 21.0, -9.0, 1.0];
    let points = (0..6).map(|k| DVec2::new(k as f64 / 5.0, 0.5 + terms[k] / 4.0));
    let wave = bezier(points.collect(), [0.0, 1.0]);
    let floor = Curve::polyline(vec![
        DVec2::new(0.0, 0.25),
        DVec2::ZERO,
        DVec2::X,
        DVec2::new(1.0, 0.75),
    ])
    .unwrap();
    let below = trim(Some(Loop::new(vec![wave, floor]).unwrap()), Vec::new());
    for u in even_samples([0.0, 1.0], 500) {
        let v = 0.5 + (5.0 * (2.0 * u - 1.0).acos()).cos() / 4.0;
        assert!(
            below.contains(u, v - 1e-12) && !below.contains(u, v + 1e-12),
            "{u}"
        );
    }
}

#[test]
fn rectangles_are_classified_exactly_at_any_size() {
    let (annulus, rng) = (annulus(), &mut Rng::with_seed(8));
    for _ in 0..20_000 {
        let reach = 0.04 * 1e-8f64.powf(rng.f64());
        let radius = [0.2, 0.4][rng.usize(..2)] + between(rng, [-3.0, 3.0]) * reach;
        let rect = square(MIDDLE + DVec2::from_angle(rng.f64() * TAU) * radius, reach);
        let nearest = rect.clamp(MIDDLE).distance(MIDDLE);
        let farthest = (rect.lo - MIDDLE)
            .abs()
            .max((rect.hi - MIDDLE).abs())
            .length();
        let expected = if nearest > 0.2 && farthest < 0.4 {
            Coverage::Inside
        } else if farthest < 0.2 || nearest > 0.4 {
            Coverage::Outside
        } else {
            Coverage::Crossed
        };
        assert_eq!(annulus.classify(rect), expected, "{rect:?}");
    }
}

#[test]
fn a_loop_along_the_border_crosses_nothing() {
    let frame = lines(&[
        &[[0.0, 1e-7], [0.999999, 0.0], [1.0, 0.5]],
        &[[1.0, 0.5], [0.5, 1.0], [-1e-3, 1.000001], [0.0, 1e-7]],
    ]);
    let cut = trim(Some(frame), Vec::new());
    for point in [
        DVec2::ZERO,
        DVec2::X,
        DVec2::Y,
        DVec2::new(1.0, 0.2),
        DVec2::new(0.2, 1.0),
    ] {
        assert_eq!(cut.classify(square(point, 0.1)), Coverage::Inside);
        assert!(cut.contains(point.x, point.y));
    }
    assert_eq!(cut.classify(square(DVec2::ONE, 0.1)), Coverage::Outside);
    assert!(cut.corners().is_empty());
    assert!(cut.stray(UNIT).unwrap().distance < 1e-15);
}

#[test]
fn straying_bounds_the_sagitta() {
    let (annulus, rng) = (annulus(), &mut Rng::with_seed(9));
    for round in 0..2000 {
        let reach = 0.05 * 1e-3f64.powf(rng.f64());
        // Every tenth lies on the loop's start.
        let angle = if round % 10 == 0 {
            0.4
        } else {
            rng.f64() * TAU
        };
        let Stray { distance, chord } = annulus
            .stray(square(MIDDLE + DVec2::from_angle(angle) * 0.4, reach))
            .unwrap();
        assert!(
            chord
                .iter()
                .all(|end| (end.distance(MIDDLE) - 0.4).abs() < 1e-14)
        );
        assert!(chord[0].distance(chord[1]) > 1.99 * reach);
        let sagitta = 0.4 - chord[0].midpoint(chord[1]).distance(MIDDLE);
        assert!(sagitta - 1e-15 <= distance && distance < 2.1 * sagitta);
    }
    assert_eq!(annulus.stray(square(MIDDLE, 0.1)).unwrap().distance, 0.0);
    let two_loops = Rect::from_intervals([[0.6, 1.0], [0.45, 0.55]]);
    let two_arcs = Rect::from_intervals([[0.25, 0.75], [0.45, 0.55]]);
    for rect in [two_loops, two_arcs, square(MIDDLE, 0.25)] {
        assert_eq!(annulus.stray(rect), None);
    }
    assert!(annulus.corners().is_empty());
}

#[test]
fn pieces_join_in_any_order_and_gaps_close() {
    let path = lines(&[
        &[[0.2, 0.2], [0.8, 0.2]],
        &[[0.2, 0.8], [0.8, 0.8]],
        &[[0.8, 0.8 - 1e-7], [0.8, 0.2]],
        &[[0.2, 0.2], [0.2, 0.7]],
    ]);
    let window = trim(None, vec![path]);
    for v in [0.2 + 1e-9, 0.5, 0.7, 0.75, 0.8 - 1e-6] {
        assert_eq!(
            [0.1, 0.5, 0.9].map(|u| window.contains(u, v)),
            [true, false, true]
        );
    }
    assert_eq!(window.corners().len(), 4);
    for &corner in window.corners() {
        assert!((corner - MIDDLE).abs().distance(DVec2::splat(0.3)) < 1e-6);
        assert_eq!(window.stray(square(corner, 0.01)), None);
    }
}

#[test]
fn regions_unite_and_share_holes() {
    let region = |outer, holes| Region {
        outer: Some(outer),
        holes,
    };
    let island = region(round(MIDDLE, 0.1), Vec::new());
    let moat = Trim::new(UNIT, [&[island], annulus().regions()].concat()).unwrap();
    assert_eq!(
        [0.5, 0.65, 0.8, 0.95].map(|u| moat.contains(u, 0.5)),
        [true, false, true, false]
    );
    let bitten = |u| region(round(DVec2::new(u, 0.5), 0.2), vec![round(MIDDLE, 0.1)]);
    let pair = Trim::new(UNIT, vec![bitten(0.25), bitten(0.75)]).unwrap();
    assert_eq!(
        [0.3, 0.42, 0.58, 0.7].map(|u| pair.contains(u, 0.5)),
        [true, false, false, true]
    );
    assert!(pair.stray(square(DVec2::new(0.4, 0.5), 0.01)).is_some());
}

#[test]
fn a_plate_with_many_holes() {
    let centre = |k: u32| (DVec2::new((k % 50).into(), (k / 50).into()) + 0.5) / 50.0;
    let plate = trim(None, (0..2500).map(|k| round(centre(k), 0.007)).collect());
    let rng = &mut Rng::with_seed(10);
    for _ in 0..50_000 {
        let point = DVec2::new(rng.f64(), rng.f64());
        assert_eq!(
            plate.contains(point.x, point.y),
            (point * 50.0).fract().distance(MIDDLE) > 0.35
        );
    }
}
