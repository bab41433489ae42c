use serde_json::Value;

use super::*;
use crate::Rect;

fn numbers(list: &Value) -> Vec<f64> {
    list.as_array()
        .unwrap()
        .iter()
        .map(|number| number.as_f64().unwrap())
        .collect()
}

fn vectors(list: &Value) -> Vec<DVec3> {
    list.as_array()
        .unwrap()
        .iter()
        .map(|point| DVec3::from_slice(&numbers(point)))
        .collect()
}

#[test]
fn jets_agree_with_nurbs_python() {
    let data: Value = serde_json::from_str(include_str!("geomdl_values.json")).unwrap();
    let controls = |shape: &Value| {
        Controls::rational(vectors(&shape["points"]), numbers(&shape["weights"])).unwrap()
    };
    let knots = |degree: &Value, values: &Value| {
        let (degree, values) = (degree.as_u64().unwrap() as usize, numbers(values));
        Knots::new(degree, values.len() - degree - 1, values).unwrap()
    };
    for shape in data["curves"].as_array().unwrap() {
        let curve = Curve::new(knots(&shape["degree"], &shape["knots"]), controls(shape)).unwrap();
        for sample in shape["samples"].as_array().unwrap() {
            let jet = curve.jet(sample["at"].as_f64().unwrap());
            assert_near(&curve_parts(jet), &vectors(&sample["jet"]), 1e-10);
        }
    }
    for shape in data["surfaces"].as_array().unwrap() {
        let both = [0, 1].map(|axis| knots(&shape["degrees"][axis], &shape["knots"][axis]));
        let surface = Surface::new(both, controls(shape)).unwrap();
        for sample in shape["samples"].as_array().unwrap() {
            let at = numbers(&sample["at"]);
            assert_near(
                &parts(surface.jet([at[0], at[1]])),
                &vectors(&sample["jet"]),
                1e-10,
            );
        }
    }
}

#[test]
fn a_rational_circle_has_radius_and_curvature_one() {
    let circle = circle(|point| point);
    for at in even_samples(circle.domain(), 1000) {
        let CurveJet { position, dt, dtt } = circle.jet(at);
        assert!((position.length() - 1.0).abs() < 1e-12);
        assert!((dt.perp_dot(dtt) / dt.length().powi(3) - 1.0).abs() < 1e-12);
    }
}

#[test]
fn the_highest_degree_reproduces_a_parabola_over_any_interval() {
    let n = MAX_DEGREE as f64;
    let values = (0..=MAX_DEGREE)
        .map(|k| k as f64)
        .map(|k| k * (k - 1.0) / (n * (n - 1.0)));
    let curve = bezier(values.collect(), [-2.0, 6.0]);
    let jet = curve.jet(0.0);
    for (found, expected) in [
        (jet.position, 1.0 / 16.0),
        (jet.dt, 1.0 / 16.0),
        (jet.dtt, 1.0 / 32.0),
    ] {
        assert!((found - expected).abs() < 1e-13);
    }
}

#[test]
fn a_grid_of_jets_is_its_points_one_by_one() {
    let rng = &mut Rng::with_seed(2);
    for _ in 0..30 {
        let surface = random_surface(rng);
        let [us, vs]: [Vec<f64>; 2] = [0, 1]
            .map(|axis| even_samples(surface.domain().interval(axis), 11 - 8 * axis).collect());
        let mut jets = [Jet::default(); 48];
        surface.jets(&us, &vs, &mut jets);
        for (k, jet) in jets.iter().enumerate() {
            assert_eq!(*jet, surface.jet([us[k % 12], vs[k / 12]]));
        }
    }
}

#[test]
fn samples_end_exactly_at_the_last_knot() {
    let rng = &mut Rng::with_seed(3);
    for steps in 1..60 {
        let interval = [rng.f64() - 1.0, rng.f64() * 9.0];
        assert_eq!(even_samples(interval, steps).last(), Some(interval[1]));
        let points = random_controls(rng, 12).points().to_vec();
        let domain = Rect::from_intervals([interval; 2]);
        let patch =
            Surface::bezier([3, 2], Controls::new(points.clone()).unwrap(), domain).unwrap();
        assert_eq!(Some(&patch.position([interval[1]; 2])), points.last());
    }
    let line = Curve::polyline(vec![1.0, 5.0]).unwrap();
    assert_eq!([0.0, 0.5, 1.0].map(|at| line.position(at)), [1.0, 3.0, 5.0]);
}
