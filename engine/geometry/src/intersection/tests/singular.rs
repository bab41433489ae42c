//! Crossings, creases, poles, seams, jumps, and surfaces that touch.

use super::*;

#[test]
fn vivianis_curve_passes_its_crossing_the_seam_and_both_poles() {
    let truth = [curve([0.0, TAU], |t| {
        dvec3(t.cos() * t.cos(), t.cos() * t.sin(), t.sin())
    })];
    let cylinder = |[x, y, _]: Space| x * x - x + y * y;
    let tube = |u: Dual, z: Dual| [u.cos() * 0.5 + 0.5, u.sin() * 0.5, z];
    for pair in [
        equations(|point| [sphere(point), cylinder(point)]),
        chart_and_equation(GLOBE, globe, cylinder),
        chart_and_equation([GLOBE[0], SQUARE[0]], tube, sphere),
        charts([GLOBE, [GLOBE[0], SQUARE[0]]], globe, tube),
    ] {
        assert_eq!(assert_traces(&pair, &truth), [1, 0]);
    }
}

#[test]
fn equal_cylinders_meet_in_two_ellipses() {
    let truth = [1.0, -1.0].map(|sign| ellipse(DVec3::ZERO, DVec3::X, dvec3(0.0, 1.0, sign)));
    let domain = [GLOBE[0], SQUARE[0]];
    let upright = |u: Dual, z: Dual| [u.cos(), u.sin(), z];
    for pair in [
        equations(|[x, y, z]| [x * x + y * y - 1.0, x * x + z * z - 1.0]),
        chart_and_equation(domain, upright, |[x, _, z]| x * x + z * z - 1.0),
        charts([domain; 2], upright, |u, y| [u.sin(), y, u.cos()]),
    ] {
        assert_eq!(assert_traces(&pair, &truth), [2, 0]);
    }
}

#[test]
fn a_saddle_meets_its_tangent_plane_in_two_lines() {
    for (a, b) in [(0.0, 0.0), (0.4, -0.3), (-0.71, 0.123)] {
        let plane = |x: Dual, y: Dual| (x * b + y * a - a * b) * 0.4;
        let saddle = |x: Dual, y: Dual| x * y * 0.4;
        let truth = [
            line([a, -2.0, -0.8 * a], [a, 2.0, 0.8 * a]),
            line([-2.0, b, -0.8 * b], [2.0, b, 0.8 * b]),
        ];
        for pair in [
            chart_and_equation(
                SQUARE,
                |x, y| [x, y, saddle(x, y)],
                |[x, y, z]| z - plane(x, y),
            ),
            equations(|[x, y, z]| [z - saddle(x, y), z - plane(x, y)]),
            charts(
                [SQUARE; 2],
                |x, y| [x, y, saddle(x, y)],
                |x, y| [x, y, plane(x, y)],
            ),
        ] {
            assert_eq!(assert_traces(&pair, &truth), [0, 2]);
        }
    }
}

#[test]
fn branches_that_nearly_cross_stay_apart() {
    let least = 1e-5f64;
    let ends = [(least / 2.0).ln(), 2f64.ln()];
    let truth =
        [1.0, -1.0].map(|sign| curve(ends, |t| sign * dvec3(t.exp(), least / t.exp(), 0.0)));
    assert_eq!(
        assert_traces(&contour(|x, y| x * y - least), &truth),
        [0, 2]
    );
}

#[test]
fn many_lines_cross_at_one_point_and_a_cusp_is_passed() {
    let slope = 3f64.sqrt();
    let truth = [
        line([0.0, -2.0, 0.0], [0.0, 2.0, 0.0]),
        line([-2.0, -2.0 / slope, 0.0], [2.0, 2.0 / slope, 0.0]),
        line([-2.0, 2.0 / slope, 0.0], [2.0, -2.0 / slope, 0.0]),
    ];
    assert_traces(&contour(|x, y| x * x * x - x * y * y * 3.0), &truth);
    let cusp = curve([-2f64.cbrt(), 2f64.cbrt()], |t| {
        dvec3(t * t, t * t * t, 0.0)
    });
    assert_traces(&contour(|x, y| x * x * x - y * y), &[cusp]);
    let parabolas =
        [1.0, -1.0].map(|sign| curve([-SQRT_2, SQRT_2], |x| dvec3(x, sign * x * x, 0.0)));
    assert_traces(&contour(|x, y| x * x * x * x - y * y), &parabolas);
}

#[test]
fn a_curve_turns_the_corners_of_creases() {
    for height in [1.0, 0.1] {
        let corners = [
            [1.5, 0.0, 0.0],
            [0.0, height, 0.0],
            [-1.5, 0.0, 0.0],
            [0.0, -height, 0.0],
        ];
        let truth = [0, 1, 2, 3].map(|k| line(corners[k], corners[(k + 1) % 4]));
        let pyramid = |x: Dual, y: Dual| x.abs() / 1.5 + y.abs() / height - 1.0;
        for pair in [
            contour(pyramid),
            equations(|[x, y, z]| [z - pyramid(x, y), z]),
            charts(
                [SQUARE; 2],
                |x, y| [x, y, pyramid(x, y)],
                |x, y| [x, y, 0.0.into()],
            ),
        ] {
            assert_eq!(assert_traces(&pair, &truth), [1, 0]);
        }
    }
    let roof = chart_and_equation(SQUARE, |x, y| [x, y, (x - 0.3).abs()], |[_, y, _]| y);
    let truth = [
        line([-2.0, 0.0, 2.3], [0.3, 0.0, 0.0]),
        line([0.3, 0.0, 0.0], [2.0, 0.0, 1.7]),
    ];
    assert_eq!(assert_traces(&roof, &truth), [0, 1]);
}

#[test]
fn a_circle_through_the_poles_or_along_a_seam_or_border_is_traced_once() {
    for angle in [0.0, 0.4, FRAC_PI_2] {
        let (sin, cos) = f64::sin_cos(angle);
        let truth = [ellipse(DVec3::ZERO, dvec3(cos, sin, 0.0), DVec3::Z)];
        for pair in [
            chart_and_equation(GLOBE, globe, |[x, y, _]| y * cos - x * sin),
            chart_and_equation([GLOBE[0]; 2], globe, |[x, y, _]| y * cos - x * sin),
            charts([SQUARE, GLOBE], |r, z| [r * cos, r * sin, z], globe),
        ] {
            assert_eq!(assert_traces(&pair, &truth), [1, 0]);
        }
    }
    let dome = chart_and_equation([GLOBE[0], [0.0, FRAC_PI_2]], globe, |[.., z]| z);
    assert_eq!(assert_traces(&dome, &[circle(1.0, 0.0)]), [1, 0]);
}

#[test]
fn the_graph_of_a_hemisphere_is_followed_up_to_its_rim_and_along_it() {
    let dome = |x: Dual, y: Dual| [x, y, (Dual::from(1.0) - x * x - y * y).sqrt()];
    let arch = curve([0.0, PI], |t| dvec3(0.6, 0.8 * t.cos(), 0.8 * t.sin()));
    assert_traces(
        &chart_and_equation(SQUARE, dome, |[x, ..]| x - 0.6),
        &[arch],
    );
    assert_traces(
        &chart_and_equation(SQUARE, dome, |[.., z]| z),
        &[circle(1.0, 0.0)],
    );
    assert_traces(&chart_and_equation(SQUARE, dome, |[.., z]| z + 0.01), &[]);
}

#[test]
fn a_jump_or_a_pole_gives_no_curve() {
    assert_traces(&contour(|x, y| (x + y * 0.3).floor() - 0.5), &[]);
    assert_traces(&contour(|x, y| Dual::from(1.0) / (x + y * 0.3)), &[]);
    assert_traces(
        &equations(|[x, y, z]| [Dual::from(1.0) / (x * x + y * y - 1.0), z]),
        &[],
    );
    let zeros = [-FRAC_PI_2, 0.0, FRAC_PI_2].map(|x| line([x, -2.0, 0.0], [x, 2.0, 0.0]));
    assert_traces(&contour(|x, _| (x * 2.0).sin() / (x * 2.0).cos()), &zeros);
    let stairs = |x: Dual, y: Dual| [x, y, (x * 0.6).floor() * 0.1];
    let ends = [-2.0, -1.0 / 0.6, 0.0, 1.0 / 0.6, 2.0];
    let treads = [0, 1, 2, 3].map(|k| {
        let height = 0.1 * (k as f64 - 2.0);
        line([ends[k], 0.5, height], [ends[k + 1], 0.5, height])
    });
    for pair in [
        chart_and_equation(SQUARE, stairs, |[_, y, _]| y - 0.5),
        charts([SQUARE; 2], stairs, |x, z| [x, 0.5.into(), z]),
    ] {
        assert_eq!(assert_traces(&pair, &treads), [0, 4]);
    }
}

#[test]
fn surfaces_that_touch_give_their_curve_of_contact_but_no_single_point() {
    let cylinder = |[x, y, _]: Space| x * x + y * y - 1.0;
    let tube = |u: Dual, z: Dual| [u.cos(), u.sin(), z];
    for pair in [
        chart_and_equation(GLOBE, globe, cylinder),
        equations(|point| [sphere(point), cylinder(point)]),
        charts([GLOBE, [GLOBE[0], SQUARE[0]]], globe, tube),
    ] {
        assert_eq!(assert_traces(&pair, &[circle(1.0, 0.0)]), [1, 0]);
    }
    assert_traces(&contour(|x, y| x * x + y * y), &[]);
    assert_traces(&equations(|point| [sphere(point), point[2] - 1.0]), &[]);
    assert_traces(
        &charts([GLOBE, SQUARE], globe, |x, y| [x, y, 1.0.into()]),
        &[],
    );
}

#[test]
fn surfaces_that_coincide_give_no_curve_and_are_not_complete() {
    for pair in [
        chart_and_equation(GLOBE, globe, sphere),
        contour(|x, _| x * 0.0),
        equations(|point| [sphere(point), (sphere(point) + 1.0).sqrt() - 1.0]),
        charts([GLOBE; 2], globe, globe),
        charts([GLOBE; 2], globe, |u, v| [2, 0, 1].map(|k| globe(u, v)[k])),
    ] {
        let traced = trace(&pair, DEVIATION);
        assert_eq!(traced, Traced::default());
    }
}
