use super::*;

#[test]
fn bad_knots_are_refused() {
    let message = |degree, points, values: &[f64]| {
        Knots::new(degree, points, values.to_vec())
            .unwrap_err()
            .to_string()
    };
    for (found, expected) in [
        (message(0, 2, &[0.0, 1.0, 2.0]), "the degree is 0"),
        (message(usize::MAX, 2, &[]), "must be from 1 to 31"),
        (message(3, 3, &[]), "at least 4 control points"),
        (message(1, usize::MAX, &[]), "more than"),
        (
            message(1, 2, &[0.0, 0.0, 1.0]),
            "need 4 knots, but there are 3",
        ),
        (message(1, 2, &[0.0, 2.0, 1.0, 3.0]), "knot 3 is 1 after 2"),
        (
            message(1, 2, &[0.0, f64::NAN, 1.0, 3.0]),
            "knot 2 is not a number",
        ),
        (message(1, 2, &[0.0, 1.0, 1.0, 3.0]), "empty"),
        (
            message(1, 4, &[0.0, 0.0, 1.0, 1.0, 2.0, 2.0]),
            "the knot 1 occurs 2 times",
        ),
        (
            message(1, 3, &[0.0, 0.0, 0.0, 1.0, 1.0]),
            "the knot 0 occurs 3 times",
        ),
    ] {
        assert!(found.contains(expected), "{found}");
    }
    assert_eq!(Knots::bezier(2, &[1.0, 1.0]), Err(SplineError::Breaks));
}

#[test]
fn bad_controls_are_refused() {
    for weight in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        let result = Controls::rational(vec![1.0, 2.0], vec![1.0, weight]);
        assert!(matches!(result, Err(SplineError::Weight { index: 1, .. })));
    }
    assert_eq!(
        Controls::new(vec![DVec2::ZERO, DVec2::new(0.0, f64::NAN)]),
        Err(SplineError::Point { index: 1 })
    );
    let curve = Curve::new(
        Knots::bezier(3, &[0.0, 1.0]).unwrap(),
        Controls::new(vec![1.0; 3]).unwrap(),
    );
    assert_eq!(
        curve,
        Err(SplineError::PointCount {
            expected: 4,
            found: 3
        })
    );
}

#[test]
fn impossible_requests_are_refused() {
    let circle = circle(|point| point);
    assert!(matches!(
        circle.restricted([1.0, 5.0]),
        Err(SplineError::OutsideDomain { .. })
    ));
}
