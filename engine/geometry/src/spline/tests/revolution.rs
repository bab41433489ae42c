use std::f64::consts::{PI, TAU};

use super::*;

#[track_caller]
fn assert_measures(found: Result<Measures, SplineError>, area: f64, volume: f64) {
    let found = found.unwrap();
    assert!(
        (found.area - area).abs() <= 1e-7 * area,
        "{found:?}, not {area}"
    );
    assert!(
        (found.volume - volume).abs() <= 1e-7 * volume,
        "{found:?}, not {volume}"
    );
}

fn round(centre: f64) -> impl Fn(f64) -> [DVec2; 2] {
    move |t| {
        [
            DVec2::from_angle(t) + DVec2::new(centre, 5.0),
            DVec2::from_angle(t).perp(),
        ]
    }
}

/// The measures of what [`revolve`] makes.
fn measure_revolved(profile: &Curve, axis: Axis, angle: f64) -> Result<Measures, SplineError> {
    let breaks = profile.knots().breaks();
    measure_profile(
        |at| super::super::revolution::meridian(profile, axis, at),
        &breaks,
        angle,
    )
}

#[test]
fn a_revolved_circle_is_a_torus() {
    let (origin, up) = (DVec3::new(4.0, -2.0, 9.0), DVec3::new(1.0, 2.0, 2.0) / 3.0);
    let (axis, out) = (
        Axis::new(origin, up * 7.0).unwrap(),
        up.any_orthonormal_vector(),
    );
    let profile = circle(|point| origin + out * (3.0 + point.x) + up * point.y);
    for angle in [TAU, 0.3, -4.0, PI] {
        let torus = revolve(&profile, axis, angle).unwrap();
        let (us, vs) = (
            even_samples([0.0, angle.abs()], 17),
            even_samples(profile.domain(), 13),
        );
        for at in vs.flat_map(|v| us.clone().map(move |u| [u, v])) {
            let offset = torus.position(at) - origin;
            assert!(
                ((offset.reject_from(up).length() - 3.0).hypot(offset.dot(up)) - 1.0).abs() < 1e-12
            );
        }
        let end = origin + (out * angle.cos() + up.cross(out) * angle.sin()) * 4.0;
        assert_near(&[torus.position([angle.abs(), 0.0])], &[end], 1e-12);
        let path = 3.0 * angle.abs();
        assert_measures(
            measure_revolved(&profile, axis, angle),
            TAU * path,
            PI * path,
        );
    }
    let closed = revolve(&profile, axis, TAU).unwrap();
    assert_eq!(closed.position([0.0, 0.7]), closed.position([TAU, 0.7]));
}

#[test]
fn splines_and_polylines_give_closed_forms() {
    let axis = Axis::new(DVec3::ZERO, DVec3::Z).unwrap();
    let half = circle(|point| DVec3::new(point.y, 0.0, point.x) * 2.0)
        .restricted([0.0, 2.0])
        .unwrap();
    assert_measures(
        measure_revolved(&half, axis, TAU),
        16.0 * PI,
        32.0 * PI / 3.0,
    );
    let cone = Curve::polyline(vec![DVec3::ZERO, DVec3::X * 3.0, DVec3::Z * 4.0]).unwrap();
    assert_measures(measure_revolved(&cone, axis, TAU), 24.0 * PI, 12.0 * PI);
    // A skew line sweeps the hyperboloid r² = 1 + z².
    let skew = Curve::polyline(vec![DVec3::X, DVec3::ONE]).unwrap();
    let area = PI * (3f64.sqrt() + 2f64.sqrt().asinh() / 2f64.sqrt());
    assert_measures(measure_revolved(&skew, axis, TAU), area, 4.0 * PI / 3.0);
}

#[test]
fn formulas_give_closed_forms() {
    assert_measures(
        measure_profile(round(0.0), &[-PI / 2.0, PI / 2.0], TAU),
        4.0 * PI,
        4.0 * PI / 3.0,
    );
    assert_measures(
        measure_profile(round(0.0), &[1.0, 1.0 + TAU], PI),
        4.0 * PI,
        4.0 * PI / 3.0,
    );
    assert_measures(
        measure_profile(round(2.0), &[0.0, TAU], TAU),
        8.0 * PI * PI,
        4.0 * PI * PI,
    );
    let steep_ends = |t: f64| {
        let radius = (1.0 - t * t).sqrt();
        [DVec2::new(radius, t), DVec2::new(-t / radius, 1.0)]
    };
    assert_measures(
        measure_profile(steep_ends, &[-1.0, 1.0], TAU),
        4.0 * PI,
        4.0 * PI / 3.0,
    );
    let two_cones = |t: f64| [DVec2::splat(t), DVec2::ONE];
    assert_measures(
        measure_profile(two_cones, &[-1.0, 2.0], TAU),
        5.0 * PI * 2f64.sqrt(),
        3.0 * PI,
    );
    let disc = |t: f64| [DVec2::new(t, 1.0), DVec2::X];
    assert_measures(measure_profile(disc, &[0.0, 1.0], TAU), PI, 0.0);
}

#[test]
fn what_has_no_measure_is_refused() {
    let pole = |t: f64| {
        [
            DVec2::new(1.0 / (t - 0.3), t),
            DVec2::new(-(t - 0.3).powi(-2), 1.0),
        ]
    };
    assert!(measure_profile(pole, &[0.0, 1.0], TAU).is_err());
    let undefined = measure_profile(|t| [DVec2::new(t.sqrt(), t), DVec2::Y], &[-1.0, 1.0], TAU);
    assert!(matches!(undefined, Err(SplineError::UndefinedProfile(at)) if at < 0.0));
    assert_eq!(
        measure_profile(round(2.0), &[0.0, 1.0], 7.0),
        Err(SplineError::Angle(7.0))
    );
    assert_eq!(Axis::new(DVec3::ZERO, DVec3::ZERO), Err(SplineError::Axis));
}
