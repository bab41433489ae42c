//! Surfaces that cross at an angle.

use super::*;

#[test]
fn two_spheres_meet_in_one_circle_however_they_are_given() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..12 {
        let axis = DVec3::from([(); 3].map(|()| random.f64() - 0.5)).normalize();
        let apart = 0.2 + 1.75 * random.f64();
        let shifted =
            |point: Space, sign: f64| [0, 1, 2].map(|k| point[k] + sign * apart * axis[k]);
        let (radius, (one, other)) = (
            (1.0 - apart * apart / 4.0).sqrt(),
            axis.any_orthonormal_pair(),
        );
        let truth = [ellipse(axis * apart / 2.0, radius * one, radius * other)];
        for pair in [
            chart_and_equation(GLOBE, globe, |point| sphere(shifted(point, -1.0))),
            equations(|point| [sphere(point) * 1e-30, sphere(shifted(point, -1.0)) * 1e170]),
            charts([GLOBE; 2], globe, |u, v| shifted(globe(u, v), 1.0)),
        ] {
            assert_eq!(assert_traces(&pair, &truth), [1, 0]);
            assert!(pair.samples.into_inner() < 100_000);
        }
    }
}

#[test]
fn every_ring_of_a_ripple_is_found() {
    let ripple = |x: Dual, y: Dual| {
        let radius = (x * x + y * y).sqrt();
        (radius * (4.0 * PI)).cos().only_if(radius.0 < 2.0)
    };
    let truth: Vec<_> = (0..8)
        .map(|k| circle(0.125 + 0.25 * f64::from(k), 0.0))
        .collect();
    for pair in [
        contour(ripple),
        equations(|[x, y, z]| [z - ripple(x, y), z]),
        charts(
            [SQUARE; 2],
            |x, y| [x, y, ripple(x, y)],
            |x, y| [y, x, 0.0.into()],
        ),
    ] {
        assert_eq!(assert_traces(&pair, &truth), [8, 0]);
    }
}

#[test]
fn small_loops_and_close_neighbours_are_found() {
    let centre = dvec3(0.313, -0.77, 0.0);
    let squared =
        |x: Dual, y: Dual| (x - centre.x) * (x - centre.x) + (y - centre.y) * (y - centre.y);
    let ring = |radius: f64| ellipse(centre, radius * DVec3::X, radius * DVec3::Y);
    let bowl = |x, y| squared(x, y) - 0.05 * 0.05;
    let rings = |x, y| (squared(x, y) - 1.0) * (squared(x, y) - 1.01 * 1.01);
    let cases: [(&(dyn Fn(Dual, Dual) -> Dual + Sync), _); 2] = [
        (&bowl, vec![ring(0.05)]),
        (&rings, vec![ring(1.0), ring(1.01)]),
    ];
    for (height, truth) in cases {
        for pair in [
            contour(height),
            equations(|[x, y, z]| [z - height(x, y), z]),
            charts(
                [SQUARE; 2],
                |x, y| [x, y, height(x, y)],
                |x, y| [x, y, 0.0.into()],
            ),
        ] {
            assert_eq!(assert_traces(&pair, &truth), [truth.len(), 0]);
        }
    }
}

#[test]
fn a_curve_that_is_straight_in_the_chart_follows_its_waves_in_space() {
    let pair = chart_and_equation(
        SQUARE,
        |x, y| [x, y, (x * 8.0).sin() * 0.3],
        |[_, y, _]| y - 0.5,
    );
    let truth = curve(SQUARE[0], |x| dvec3(x, 0.5, 0.3 * (8.0 * x).sin()));
    assert_eq!(assert_traces(&pair, &[truth]), [0, 1]);
}

#[test]
fn a_curve_ends_exactly_at_the_border_and_where_it_is_restricted() {
    let pair = contour(|x, y| (y - x * x).only_if(x.0 < 0.7));
    let truth = curve([-SQRT_2, 0.7], |x| dvec3(x, x * x, 0.0));
    assert_eq!(assert_traces(&pair, std::slice::from_ref(&truth)), [0, 1]);
    let found = &trace(&pair, DEVIATION).curves[0];
    for end in [truth[0], truth[2000]] {
        let gap = end
            .distance(found[0])
            .min(end.distance(found[found.len() - 1]));
        assert!(gap < 0.01 * DEVIATION, "{gap}");
    }
    let small = |x: Dual, y: Dual| [x, y, (x - 0.5).only_if((x.0 - 0.5).hypot(y.0) < 0.15)];
    let pair = charts([SQUARE; 2], small, |x, y| [x, y, 0.0.into()]);
    assert_traces(&pair, &[line([0.5, -0.15, 0.0], [0.5, 0.15, 0.0])]);
}

#[test]
fn a_helicoid_meets_a_cylinder_in_a_long_helix_far_from_the_origin_of_its_chart() {
    let helicoid = |u: Dual, v: Dual| {
        let u = u - 1e5;
        [v * u.cos(), v * u.sin(), u * 0.05]
    };
    let truth = [curve([0.0, 30.0], |t| {
        dvec3(0.5 * t.cos(), 0.5 * t.sin(), 0.05 * t)
    })];
    let domain = [[1e5, 1e5 + 30.0], [0.0, 1.0]];
    let cylinder = |u: Dual, z: Dual| [u.cos() * 0.5, u.sin() * 0.5, z];
    for pair in [
        chart_and_equation(domain, helicoid, |[x, y, _]| x * x + y * y - 0.25),
        charts([domain, [GLOBE[0], SQUARE[0]]], helicoid, cylinder),
    ] {
        assert_eq!(assert_traces(&pair, &truth), [0, 1]);
    }
}

#[test]
fn a_small_sphere_meets_a_vast_plane() {
    let plane = |x: Dual, y: Dual| [x, y, 0.6.into()];
    let pair = charts([[[-500.0, 700.0]; 2], GLOBE], plane, globe);
    assert_eq!(assert_traces(&pair, &[circle(0.8, 0.6)]), [1, 0]);
}

#[test]
fn surfaces_that_do_not_meet_give_nothing() {
    for pair in [
        contour(|x, y| x * x + y * y + 1e-4),
        contour(|x, _| x.only_if(false)),
        equations(|[.., z]| [z, z - 1e-3]),
        charts([GLOBE; 2], globe, |u, v| globe(u, v).map(|own| own * 0.99)),
    ] {
        assert_traces(&pair, &[]);
    }
}

#[test]
fn what_cannot_be_traced_is_not_complete() {
    let plain = contour(|x, _| x);
    for deviation in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(!trace(&plain, deviation).is_complete);
    }
    let endless = chart_and_equation([[0.0, f64::INFINITY], [0.0, 1.0]], globe, sphere);
    let dense = contour(|x, y| (x * 3000.0).sin() + (y * 2000.0).cos() * 0.7);
    for pair in [endless, dense] {
        assert!(!trace(&pair, DEVIATION).is_complete);
        assert!(pair.samples.into_inner() < 2_000_000);
    }
}

/// The zeros of a product of two waves.
#[test]
fn random_grids_of_lines_are_traced_whole() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..8 {
        let (sin, cos) = (TAU * random.f64()).sin_cos();
        let waves = [dvec3(cos, sin, 0.0), dvec3(-sin, cos, 0.0)]
            .map(|direction| (direction, 1.0 + 5.0 * random.f64(), random.f64()));
        let height = |x: Dual, y: Dual| {
            let [one, other] = waves.map(|(direction, rate, shift)| {
                ((x * direction.x + y * direction.y - shift) * rate).sin()
            });
            (one * other).only_if(x.0.hypot(y.0) < 1.9)
        };
        let chords = |(direction, rate, shift): (DVec3, f64, f64)| {
            let offsets = (-9..9).map(move |k| shift + PI * f64::from(k) / rate);
            offsets
                .filter(|offset| offset.abs() < 1.9)
                .map(move |offset| {
                    let half = direction.cross(DVec3::Z) * (1.9 * 1.9 - offset * offset).sqrt();
                    vec![direction * offset - half, direction * offset + half]
                })
        };
        let truth: Vec<_> = (waves.into_iter().flat_map(chords))
            .map(|ends| line(ends[0].into(), ends[1].into()))
            .collect();
        for pair in [
            contour(height),
            equations(|[x, y, z]| [z - height(x, y), z]),
            charts(
                [SQUARE; 2],
                |x, y| [x, y, height(x, y)],
                |x, y| [x, y, 0.0.into()],
            ),
        ] {
            assert_eq!(assert_traces(&pair, &truth), [0, truth.len()]);
        }
    }
}

#[test]
fn a_torus_meets_its_bitangent_plane_in_villarceaus_circles() {
    let (ring, tube) = (1.2, 0.5);
    let (sin, cos) = (tube / ring, (1.0f64 - tube * tube / (ring * ring)).sqrt());
    let torus = |u: Dual, v: Dual| {
        let radius = v.cos() * tube + ring;
        [radius * u.cos(), radius * u.sin(), v.sin() * tube]
    };
    let quartic = |point @ [x, y, _]: Space| {
        let sum = sphere(point) + 1.0 + ring * ring - tube * tube;
        sum * sum - (x * x + y * y) * (4.0 * ring * ring)
    };
    let truth =
        [tube, -tube].map(|y| ellipse(y * DVec3::Y, ring * DVec3::Y, ring * dvec3(cos, 0.0, sin)));
    let plane = |[x, _, z]: Space| z * cos - x * sin;
    for pair in [
        chart_and_equation([GLOBE[0]; 2], torus, plane),
        equations(|point| [quartic(point), plane(point)]),
        charts([[GLOBE[0]; 2], SQUARE], torus, |r, y| [r * cos, y, r * sin]),
    ] {
        assert_eq!(assert_traces(&pair, &truth), [2, 0]);
    }
}

#[test]
fn any_deviation_is_kept() {
    let pair = charts([GLOBE, SQUARE], globe, |x, y| [x, y, 0.6.into()]);
    for deviation in [0.2, 1e-2, 1e-7] {
        let traced = trace(&pair, deviation);
        assert!(traced.is_complete && traced.curves.len() == 1);
        let mut turned = 0.0;
        for [a, b] in segments(&traced.curves) {
            let middle = a.midpoint(b);
            assert!((middle.truncate().length() - 0.8).hypot(middle.z - 0.6) <= deviation);
            turned += a.truncate().angle_to(b.truncate());
        }
        assert!((turned.abs() - TAU).abs() < 1e-9);
    }
}
