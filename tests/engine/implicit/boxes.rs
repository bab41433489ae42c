//! The boxes of equations that give none, solids, and restrictions.

use std::f64::consts::PI;

use glam::DVec3;

use crate::support::*;

fn bounds(text: &str, flags: &str) -> Option<[DVec3; 2]> {
    let scene = scene(text);
    scene
        .bounds(&settings(&scene, flags))
        .unwrap()
        .map(|own| own.map(DVec3::from))
}

#[test]
fn a_box_grows_and_shrinks_to_a_surface_that_ends() {
    // With the centre and the half sides of each.
    let cases = [
        ("x^2 + y^2 + z^2 = 100", [0.0; 3], [10.0; 3]),
        ("x^2 + y^2 + z^2 = 36", [0.0; 3], [6.0; 3]),
        ("x^2 + y^2 + z^2 = 25.5", [0.0; 3], [5.05; 3]),
        ("x^2 + y^2 + z^2 = 6371000^2", [0.0; 3], [6_371_000.0; 3]),
        (
            "(x - 100)^2 + y^2 + (z + 30)^2 = 1",
            [100.0, 0.0, -30.0],
            [1.0; 3],
        ),
        (
            "(x - 100)^2 + y^2 + z^2 = 100^2",
            [100.0, 0.0, 0.0],
            [100.0; 3],
        ),
        ("(x/40)^2 + y^2 + z^2/4 = 1", [0.0; 3], [40.0, 1.0, 2.0]),
        (
            "(sqrt(x^2 + y^2) - 12)^2 + z^2 = 4",
            [0.0; 3],
            [14.0, 14.0, 2.0],
        ),
        ("x^2 + y^2 = 36", [0.0; 3], [6.0; 3]),
    ];
    for (line, centre, half) in cases {
        let ([lo, hi], centre, half) = (
            bounds(line, "").unwrap(),
            DVec3::from(centre),
            DVec3::from(half),
        );
        let slack = 0.01 * half.max_element();
        assert!(
            lo.abs_diff_eq(centre - half, slack) && hi.abs_diff_eq(centre + half, slack),
            "{line}: {lo} {hi}"
        );
    }
    // The Roman surface reaches half way, and the three axes solve its equation too.
    for (factor, reach) in [("1", 0.5), ("0.1", 0.05), ("30", 15.0)] {
        let [lo, hi] =
            bounds(&format!("x^2 y^2 + y^2 z^2 + z^2 x^2 = {factor} x y z"), "").unwrap();
        let fits = |corner: DVec3| {
            corner.min_element() > 0.98 * reach && corner.max_element() < 1.2 * reach
        };
        assert!(fits(-lo) && fits(hi), "{factor}: {lo} {hi}");
    }
}

#[test]
fn a_surface_that_goes_on_keeps_the_usual_box() {
    let lines = [
        "x^2 + y^2 - z^2 = 1",
        "sin(x) cos(y) + sin(y) cos(z) + sin(z) cos(x) = 0",
        "sin(x) + sin(y) + sin(z) = 2.8",
        "x y z = 1",
        "y = x^2",
        "x^2 + y^2 = 2z + 0x",
        "x^2 + y^2 = 1",
        "y = ln(x)",
        "x = 1",
    ];
    for line in lines {
        assert_eq!(bounds(line, ""), bounds(line, "box=fixed"), "{line}");
    }
}

#[test]
fn ranges_and_cameras_keep_the_box_as_it_is() {
    let ball = "x^2 + y^2 + z^2 = 100";
    assert_eq!(bounds(ball, "eye=30,0,0"), None);
    assert!(bounds(ball, "eye=30,0,0 box=fit").is_some());
    let [lo, hi] = bounds(ball, "range=z=0:3").unwrap();
    assert!(
        (hi - lo).abs_diff_eq(DVec3::new(20.0, 20.0, 3.0), 0.1),
        "{lo} {hi}"
    );
}

#[test]
fn a_solid_is_closed_where_its_box_or_its_restriction_cuts_it() {
    let cases = [
        ("x^2 + y^2 - 4", "", 40.0 * PI),
        ("x + y + z", "", 500.0),
        (
            "x^2 + y^2 + z^2 - 4",
            ", where: z > 0 and x > 0",
            8.0 * PI / 3.0,
        ),
        (
            "z - sqrt(4 - x^2 - y^2)",
            ", z: [-1, 3]",
            4.0 * PI + 16.0 * PI / 3.0,
        ),
    ];
    for (value, options, truth) in cases {
        let scene = scene(&format!(
            "f(x, y, z : real) : real = {value}; plot f {{ as: solid{options} }};"
        ));
        let mesh = scene.mesh(&settings(&scene, ""), Some(0.02)).unwrap();
        assert!(open_edges(&mesh).is_empty(), "{value}");
        assert!(
            (volume(&mesh) / truth - 1.0).abs() < 0.02,
            "{value}: {}",
            volume(&mesh)
        );
        let error = renderer()
            .verify(&scene, &settings(&scene, "size=160x120"))
            .unwrap();
        assert!(
            error.differing_pixels.unwrap() < 0.003,
            "{value}: {error:?}"
        );
    }
}

#[test]
fn a_restriction_leaves_the_area_that_it_should() {
    let cases = [
        (
            "f(x, y : real) : real = 0*x; plot f { where: x^2 + y^2 < 4 };",
            4.0 * PI,
        ),
        (
            "f(x, y : real) : real = 0*x; plot f { where: (x - 1)^2 + y^2 < 0.01 };",
            0.01 * PI,
        ),
        (
            "f(x, y : real) : real = 0*x; plot f { where: (x - 1.1)^2 + y^2 < 1e-6 };",
            1e-6 * PI,
        ),
        (
            "f(x, y : real) : real = 0*sqrt(1e-4 - x^2 - y^2); plot f;",
            1e-4 * PI,
        ),
        (
            "f(x, y : real) : real = x^2 + y^2; plot f { where: z < 2 };",
            13.0 * PI / 3.0,
        ),
        (
            "f(p : vec3) : real = dot(p, p) - 4; plot f { where: z > 1 };",
            4.0 * PI,
        ),
        (
            "f(u, v : real) : vec3 = vec3(cos(u), sin(u), v); plot f { u: [0, TAU], where: y > 0 };",
            PI,
        ),
    ];
    for (text, truth) in cases {
        let scene = scene(text);
        let mesh = scene
            .mesh(&settings(&scene, ""), Some(0.002 * truth.sqrt()))
            .unwrap();
        assert!(
            (area(&mesh) / truth - 1.0).abs() < 0.02,
            "{text}: {}",
            area(&mesh)
        );
    }
}
