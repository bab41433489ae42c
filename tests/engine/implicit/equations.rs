//! Equations against the reference. Where an equation has poles or multiple roots, its reference
//! is a tame function with the same zeros.

use glam::DVec3;

use super::reference::{View, agreement};
use crate::support::renderer;

pub const HEART: &str = "(x^2+2.25y^2+z^2-1)^3 = x^2 z^3 + 0.1125 y^2 z^3";
const GYROID: &str = "sin x cos y + sin y cos z + sin z cos x = 0";

pub fn heart(p: DVec3) -> f64 {
    p.x * p.x + 2.25 * p.y * p.y + p.z * p.z - 1.0 - p.z * (p.x * p.x + 0.1125 * p.y * p.y).cbrt()
}

fn gyroid(p: DVec3) -> f64 {
    p.x.sin() * p.y.cos() + p.y.sin() * p.z.cos() + p.z.sin() * p.x.cos()
}

#[track_caller]
fn check(texts: &[&str], flags: &str, view: View, f: impl Fn(DVec3) -> f64) {
    let (mut renderer, reference) = (renderer(), view.reference(&f));
    for text in texts {
        agreement(&view.draw(&mut renderer, text, flags), &reference).assert_close(text);
    }
}

#[test]
fn the_heart_has_no_band_at_its_equator() {
    check(&[HEART], "", View::new([1.5, -3.2, 1.0], 1.5), heart);
    // From the side, the equator runs between two rows of pixels.
    let level = View {
        size: [200, 150],
        ..View::new([1.0, -3.4, 0.0], 1.5)
    };
    check(&[HEART], "", level, heart);
}

#[test]
fn the_barth_sextic() {
    let text = "4(2.618x^2 - y^2)(2.618y^2 - z^2)(2.618z^2 - x^2) = 4.236(x^2 + y^2 + z^2 - 1)^2";
    check(&[text], "", View::new([3.0, -5.0, 2.5], 1.8), |p| {
        let q = p * p;
        4.0 * (2.618 * q.x - q.y) * (2.618 * q.y - q.z) * (2.618 * q.z - q.x)
            - 4.236 * (q.element_sum() - 1.0).powi(2)
    });
}

#[test]
fn a_gyroid_from_outside_from_inside_and_without_perspective() {
    let outside = View::new([9.0, -15.0, 8.0], 5.0);
    check(&[GYROID], "", outside, gyroid);
    check(&[GYROID], "", View::new([2.0, -3.1, 0.4], 5.0), gyroid);
    check(
        &[GYROID],
        "",
        View {
            orthographic: true,
            ..outside
        },
        gyroid,
    );
}

#[test]
fn a_torus_with_a_tube_radius_of_a_hundredth() {
    let view = View {
        size: [400, 200],
        ..View::new([0.5, -1.7, 0.9], 5.0)
    };
    let thin = View {
        reach: DVec3::new(1.1, 1.1, 0.02),
        ..view
    };
    let reference = thin.reference(&|p| (p.x.hypot(p.y) - 1.0).hypot(p.z) - 0.01);
    let mut renderer = renderer();
    let text = "(sqrt(x^2 + y^2) - 1)^2 + z^2 = 0.0001";
    agreement(&view.draw(&mut renderer, text, ""), &reference).assert_close(text);
}

#[test]
fn zeros_without_a_change_of_sign_are_found_and_lit() {
    let texts = [
        "(x-y)^2 = 0",
        "abs(x-y) = 0",
        "x^2 - 2x y + y^2 = 0",
        "-(x-y)^4 = 0",
        "sqrt(x-y) = 0",
    ];
    check(&texts, "", View::new([12.0, -14.0, 7.0], 5.0), |p| {
        p.x - p.y
    });
    let ball = ["(x^2 + y^2 + z^2 - 1)^2 = 0"];
    check(&ball, "", View::new([1.0, -3.0, 1.0], 1.5), |p| {
        p.length() - 1.0
    });
}

#[test]
fn a_near_miss_is_no_surface() {
    let texts = [
        "((x-y)^2 + 0.0001)(x^2 + y^2 + z^2 - 1) = 0",
        "x^2 + y^2 + z^2 + 50x y - 50(x + 1) y + 50y = 1",
    ];
    check(&texts, "", View::new([1.0, -3.0, 1.0], 2.0), |p| {
        p.length() - 1.0
    });
}

#[test]
fn sheets_that_hug_the_coordinate_planes() {
    check(
        &["z*x*y = 1", "z - 1/(x y) = 0"],
        "",
        View::new([9.0, -15.0, 8.0], 5.0),
        |p| p.element_product() - 1.0,
    );
}

#[test]
fn poles_and_jumps_give_no_walls() {
    let view = View::new([3.0, -17.0, 6.0], 5.0);
    check(
        &["z = tan(x)", "tan(x) - z = 0"],
        "as=implicit",
        view,
        |p| p.z * p.x.cos() - p.x.sin(),
    );
    // Two half planes, with a gap between them.
    let view = View::new([9.0, -15.0, 3.0], 5.0);
    let [upper, lower] = [2.0, -2.0].map(|height: f64| {
        let is_on = |k: u32| {
            let pixel = [k % view.size[0], k / view.size[0]].map(|n| f64::from(n) + 0.5);
            view.hit(&|p| p.z - height, pixel)
                .is_some_and(|p| p.x * height > 0.0)
        };
        (0..view.size[0] * view.size[1])
            .map(is_on)
            .collect::<Vec<_>>()
    });
    let facing = view.eye.normalize().z;
    let reference: Vec<_> = upper
        .iter()
        .zip(lower)
        .map(|(a, b)| (*a || b).then_some(facing))
        .collect();
    for text in [
        "z - 2 sign(x) = 0",
        "z - (if x > 0 then 2 else -2) = 0",
        "z - 4 floor(x/8) = 2",
    ] {
        agreement(&view.draw(&mut renderer(), text, ""), &reference).assert_close(text);
    }
}

#[test]
fn a_surface_reaches_the_end_of_its_domain() {
    check(
        &["sqrt(1 - x^2 - y^2) = abs(z)"],
        "",
        View::new([1.0, -3.0, 1.0], 1.5),
        |p| p.length() - 1.0,
    );
    check(
        &["z - ln(x) = 0"],
        "",
        View::new([9.0, -15.0, 8.0], 5.0),
        |p| p.z.exp() - p.x,
    );
}

#[test]
fn the_gradient_method_draws_tame_surfaces() {
    check(
        &[GYROID],
        "method=gradient",
        View::new([9.0, -15.0, 8.0], 5.0),
        gyroid,
    );
    let view = View::new([3.0, -17.0, 6.0], 5.0);
    check(&["z - tan(x) = 0"], "method=gradient", view, |p| {
        p.z * p.x.cos() - p.x.sin()
    });
}

#[test]
fn only_intervals_find_a_sheet_that_no_slope_leads_to() {
    let (view, text) = (
        View::new([1.0, -3.0, 1.0], 2.0),
        "exp(-40000(sqrt(x^2 + y^2 + z^2) - 1)^2) + z/100 = 0.5",
    );
    let reference = view.reference(&|p| p.length() - 1.0042);
    let mut renderer = renderer();
    let [sure, fast] = ["", "method=gradient"]
        .map(|flags| agreement(&view.draw(&mut renderer, text, flags), &reference));
    sure.assert_close(text);
    assert!(fast.differing_inside > fast.covered / 100, "{fast:?}");
}
