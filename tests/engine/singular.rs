//! Surfaces with cusps, steep walls, masks and rims, and the two distances that judge them.

use std::f64::consts::PI;

use glam::DVec3;
use versine_engine::{FrameStats, MeasuredError, Renderer, Scene};

use crate::support::*;

const VIEW: &str = "size=640x360 up=z eye=2.6,-3.1,2.2 target=0,0,0";
const SQUARE: &str = "range=x=-1:1;y=-1:1";
const BALL: [&str; 3] = ["cos u sin v", "sin u sin v", "cos v"];
const NORM: &str = "(sin(u + 3v + 0.31)^60 + (cos u cos v - 0.225)^60)^(1/60)";
const PLANNERS: [&str; 2] = ["planner=gpu", "planner=cpu"];

fn measured(renderer: &mut Renderer, scene: &Scene, flags: &str) -> (FrameStats, MeasuredError) {
    let view = settings(scene, flags);
    (
        renderer.time(scene, &view).unwrap(),
        renderer.verify(scene, &view).unwrap(),
    )
}

fn distance(error: &MeasuredError) -> f64 {
    error.missing_px.max(error.stray_px)
}

fn admits_failure(stats: &FrameStats) -> bool {
    stats
        .notices
        .iter()
        .any(|notice| notice.contains("not promised"))
}

fn signed_power(of: &str, exponent: f64) -> String {
    format!("sign({of}) abs({of})^{exponent}")
}

fn scaled(factor: &str, [x, y, z]: [&str; 3]) -> String {
    format!("({factor} * {x}, {factor} * {y}, {factor} * {z})")
}

fn superellipsoid(exponent: f64) -> Scene {
    let [cu, su, cv, sv] =
        ["cos u", "sin u", "cos v", "sin v"].map(|of| signed_power(of, exponent));
    scene(&format!("({cu} {sv}, {su} {sv}, {cv})"))
}

#[test]
fn both_distances_of_a_prism_are_the_sagitta() {
    let tube = scene("(cos u, sin u, v)");
    let view =
        "size=400x400 eye=0,0,5 target=0,0,0 up=y projection=orthographic fov=90 path=uniform";
    // 40 pixels to a unit.
    for sides in [5, 12] {
        let (_, error) = measured(&mut renderer(), &tube, &format!("{view} grid={sides}x1"));
        let sagitta = 40.0 * (1.0 - (PI / f64::from(sides)).cos());
        for found in [error.missing_px, error.stray_px] {
            assert!((found / sagitta - 1.0).abs() < 0.06, "{sagitta}: {error:?}");
        }
    }
}

#[test]
fn a_needle_that_a_grid_steps_over_is_missing() {
    let view = "size=400x400 eye=0,-5,0 target=0,0,0 up=z projection=orthographic fov=90";
    let mut renderer = renderer();
    for needle in [
        "exp(-1e6((x-0.3137)^2+(y+0.2719)^2))",
        "max(0, 1 - 2000 sqrt((x-0.3137)^2+(y+0.2719)^2))",
    ] {
        let scene = scene(&format!("z = {needle}"));
        let (_, error) = measured(
            &mut renderer,
            &scene,
            &format!("{view} {SQUARE} path=uniform grid=8x8"),
        );
        // It is 40 pixels tall.
        assert!(
            error.max_px < 0.01 && (30.0..40.01).contains(&error.missing_px),
            "{error:?}"
        );
        assert!(!error.is_within(0.5));
        for planner in PLANNERS {
            let (_, error) = measured(&mut renderer, &scene, &format!("{view} {SQUARE} {planner}"));
            assert!(error.is_within(0.5), "{needle} {planner}: {error:?}");
        }
    }
}

#[test]
fn each_kind_holds_both_distances_with_few_triangles() {
    let tube = |exponent| {
        format!(
            "({}, {}, v)",
            signed_power("cos u", exponent),
            signed_power("sin u", exponent)
        )
    };
    let cases = [
        ("(cos(u)^5, v, sin(u)^3)".to_owned(), "", 1000),
        (tube(0.05), "", 3000),
        (tube(0.2), "range=u=0:pi", 2000),
        (
            scaled(
                "(cos(u)^280 + sin(u)^280)^(-1/280)",
                ["cos u", "sin u", "v/2"],
            ),
            "",
            12_000,
        ),
        ("z = cbrt(x + y^2 - 0.3)".into(), SQUARE, 8000),
        (
            "z = if x < 0.2 then -(0.2 - x)^0.15 else (x - 0.2)^0.15".into(),
            SQUARE,
            2000,
        ),
        (scaled("(sin(5u + 3v) > 0.6)", BALL), "range=v=0:pi", 5000),
        (
            scaled("2 max(0, cos(4u) sin(2v) - 0.5)", BALL),
            "range=v=0:pi",
            12_000,
        ),
        ("z = sqrt(0.8 - x^2 - 2y^2)".into(), SQUARE, 8000),
        ("z = atan2(y - 0.1, x + 0.2)/5".into(), SQUARE, 10_000),
        ("z = floor(2x)/4 + floor(2y + x)/3".into(), SQUARE, 5000),
        ("z = sqrt(sin(5x) sin(5y))/2".into(), SQUARE, 10_000),
        ("z = x y/(x^2 + y^2)".into(), SQUARE, 12_000),
        // A piece far thinner than a pixel, and bounds that are loose all over.
        (
            format!(
                "z = 0.6 sqrt({} + 0.3)",
                signed_power("(cos x cos y - 0.345)", 0.1)
            ),
            "range=x=-1.2:1.2;y=-1.2:1.2",
            5000,
        ),
        (
            format!("(cos(u)^3, sin(u)^3, v/2 + 0.3 {NORM})"),
            "range=v=-1:1",
            80_000,
        ),
        (scaled("min(cos(2v), cos(v))", BALL), "range=v=0:pi", 8000),
        (
            scaled(&signed_power("cos(2v)", 0.1), BALL),
            "range=v=0:pi",
            40_000,
        ),
        (
            format!(
                "(cos(u)^3, sin(u)^3, v/2 + 0.3 {})",
                signed_power(&format!("({})", signed_power("cos(2v)", 0.5)), 0.3)
            ),
            "range=v=-1:1",
            80_000,
        ),
    ];
    let mut renderer = renderer();
    for (formula, ranges, most) in cases {
        let scene = scene(&formula);
        for planner in PLANNERS {
            let (stats, error) =
                measured(&mut renderer, &scene, &format!("{VIEW} {ranges} {planner}"));
            let holds = distance(&error) <= 1.0 && !admits_failure(&stats);
            assert!(
                holds && stats.triangles <= most,
                "{formula} {planner}: {} {error:?} {:?}",
                stats.triangles,
                stats.notices
            );
        }
    }
}

#[test]
fn crossing_jumps_of_a_power_with_no_sign_left_hold_both_distances() {
    let scene = scene("z = sign((sin(3x) sin y)^5) (cos x cos y - 0.45)/2");
    for planner in PLANNERS {
        let (stats, error) = measured(
            &mut renderer(),
            &scene,
            &format!("{VIEW} {SQUARE} {planner}"),
        );
        assert!(
            distance(&error) <= 1.0 && stats.triangles <= 12_000,
            "{stats:?} {error:?}"
        );
    }
}

#[test]
fn a_surface_that_lingers_near_a_point_holds_both_distances() {
    let scene = scene(&scaled("min(cos(3v), sin(3u))^40", BALL));
    let (_, error) = measured(&mut renderer(), &scene, &format!("{VIEW} range=v=0:pi"));
    assert!(distance(&error) <= 1.0, "{error:?}");
}

#[test]
fn a_rough_surface_far_below_a_pixel_takes_few_triangles() {
    let scene = scene(&scaled(
        "(sign(sin(2u)) (0.4 cos u + 0.32 sin v - 0.14))^40",
        BALL,
    ));
    let (stats, error) = measured(&mut renderer(), &scene, &format!("{VIEW} range=v=0:pi"));
    assert!(
        (1..100).contains(&stats.triangles) && error.is_within(0.5),
        "{stats:?}"
    );
}

#[test]
fn the_tip_of_a_thin_needle_is_not_called_astray() {
    let scene = scene("z = 0.6 ((0.18 cos x + 0.67 sin y - 0.085)^60 + (sin x sin y)^60)^(1/600)");
    let (_, error) = measured(
        &mut renderer(),
        &scene,
        &format!("{VIEW} range=x=-1.2:1.2;y=-1.2:1.2"),
    );
    assert!(distance(&error) <= 1.0, "{error:?}");
}

#[test]
fn the_corner_where_two_jumps_meet_is_not_cut_off() {
    let scene = scene(&scaled(
        "sign((cos u cos v > 0.41) sin(3u) sin v) sin(u + 3v + 0.12)",
        BALL,
    ));
    let flags = format!("{VIEW} size=480x270 range=v=0:pi planner=cpu");
    let (stats, error) = measured(&mut renderer(), &scene, &flags);
    assert!(
        distance(&error) <= 1.0 && stats.triangles < 12_000,
        "{error:?}"
    );
}

#[test]
fn poles_that_cancel_out_need_no_note() {
    for planner in PLANNERS {
        let (stats, error) = measured(
            &mut renderer(),
            &gallery("boy.surf"),
            &format!("size=640x360 {planner}"),
        );
        assert!(
            error.is_within(0.5) && !admits_failure(&stats),
            "{planner}: {error:?}"
        );
    }
}

#[test]
fn a_superellipsoid_is_exported_closed_with_its_volume() {
    // 2 e² B(e/2, e/2) B(e/2 + 1, e), for the exponent e.
    for (exponent, expected) in [(0.1, 7.9105), (0.5, 6.4820)] {
        let scene = superellipsoid(exponent);
        let mesh = scene
            .mesh(&settings(&scene, "range=v=0:pi"), Some(0.005))
            .unwrap();
        assert_eq!(open_edges(&mesh).len(), 0, "{exponent}");
        assert!(
            (volume(&mesh) / expected - 1.0).abs() < 0.01,
            "{}",
            volume(&mesh)
        );
    }
}

#[test]
fn a_true_jump_stays_open_however_steep_its_sides() {
    let scene = scene("z = sign(x) (0.1 + abs(x)^0.1)");
    let view = settings(&scene, &format!("{VIEW} {SQUARE}"));
    for mesh in [
        renderer().capture(&scene, &view).unwrap(),
        scene.mesh(&view, Some(0.002)).unwrap(),
    ] {
        let lowest = triangles(&mesh)
            .flatten()
            .map(|corner| corner.z.abs())
            .fold(1.0, f64::min);
        assert!((lowest - 0.1).abs() < 0.004, "{lowest}");
        assert!(triangles(&mesh).all(|[a, b, c]| a.z * b.z > 0.0 && a.z * c.z > 0.0));
    }
}

#[test]
fn a_formula_that_leaves_f32_looks_like_one_that_does_not() {
    let pairs = [
        ("z = ((x + 2)^200)^(1/200) y/3", "z = (x + 2) y/3"),
        ("z = log(exp(200 sin(x) cos(y)))/200", "z = sin(x) cos(y)"),
        (
            "z = 1e-50 (x^2 + y)/(2e-50 + 1e-50 x^2)",
            "z = (x^2 + y)/(2 + x^2)",
        ),
        ("z = sinh(120(x + 2))/cosh(120(x + 2) + y)", "z = exp(-y)"),
        (
            "z = atan2(exp(-150) y, exp(-150 - x/2))",
            "z = atan2(y, exp(-x/2))",
        ),
    ];
    let mut renderer = renderer();
    for (k, (wide, plain)) in pairs.into_iter().enumerate() {
        for color in &["height", "area"][..1 + usize::from(k == 0)] {
            let flags = format!("{VIEW} {SQUARE} color={color} color-range=-1:1 legend=false");
            let [a, b] = [wide, plain]
                .map(scene)
                .map(|own| renderer.render(&own, &settings(&own, &flags)).unwrap().0);
            // Their triangles differ, and so do the outlines.
            assert!(
                differing(&a, &b, 12) * 40 < covered(&b),
                "{wide} {color}: {}",
                differing(&a, &b, 12)
            );
        }
    }
}

#[test]
fn a_colour_that_leaves_f32_is_right_on_a_plain_surface() {
    let painted = |color: &str| {
        let scene = scene(&format!(
            "f(u, v : real) : vec3 = vec3(u, v, 0); c(u, v : real) : real = {color};
             plot f {{ u: [0, 1], v: [0, 1], color: c }};"
        ));
        renderer()
            .render(&scene, &settings(&scene, "size=64x64 legend=false"))
            .unwrap()
            .0
    };
    assert_eq!(
        differing(
            &painted("exp(300*u + v)/exp(299*u)"),
            &painted("exp(u + v)"),
            2
        ),
        0
    );
}

#[test]
fn a_patch_between_the_samples_of_a_collapsed_surface_is_drawn() {
    let scene = scene(&scaled(
        "((u - 2.02)^2 + (v - 3.04)^2 < 0.0004)",
        ["(u - 2.02)", "(v - 3.04)", "0.01"],
    ));
    let mesh = scene
        .mesh(&settings(&scene, "range=u=0:6;v=0:6"), Some(1e-5))
        .unwrap();
    assert!(
        (area(&mesh) / (PI * 0.0004) - 1.0).abs() < 0.01,
        "{}",
        area(&mesh)
    );
    assert!(
        triangles(&mesh)
            .flatten()
            .all(|corner| corner != DVec3::ZERO)
    );
}

/// A random term of the two `variables`, between about -1 and 1.
fn term(random: &mut fastrand::Rng, variables: [&str; 2], depth: u32) -> String {
    let mut number = |most: f64| format!("{:.2}", most * (random.f64() * 0.9 + 0.1));
    let ([x, y], [a, b, c], wave) = (variables, [0.9; 3].map(&mut number), random.u8(1..4));
    if depth == 0 {
        return match random.u8(0..6) {
            0 => format!("sin({wave}{x})"),
            1 => format!("cos({wave}{y})"),
            2 => format!("sin({x} + {wave}{y} + {a})"),
            3 => format!("({a} cos({x}) + {b} sin({y}) - {c}/2)"),
            4 => format!("(sin({wave}{x}) sin({y}))"),
            _ => format!("(cos({x}) cos({y}) - {a}/2)"),
        };
    }
    let (p, q) = (
        term(random, variables, depth - 1),
        term(random, variables, 0),
    );
    match random.u8(0..11) {
        0 => format!("abs({p})"),
        1 => format!("(sign({p}) {q})"),
        2 => format!("min({p}, {q})"),
        3 => format!("max(0, {p})"),
        4 => format!("(({q} > 0.1) {p})"),
        5 => format!("(abs({p})^{a})"),
        6 => format!(
            "({})",
            signed_power(&p, random.choice([0.1, 0.3, 0.5, 1.5]).unwrap())
        ),
        7 => format!("sqrt({p} + 0.3)"),
        8 => format!("(({p})^{})", random.choice([3, 5, 40]).unwrap()),
        9 => format!("((({p})^60 + ({q})^60)^(1/60))"),
        _ => format!("(({p} + {q})/2)"),
    }
}

/// A graph, a sphere with poles on its border, or a tube with cusps there.
fn random_surface(seed: u64) -> (String, &'static str) {
    let random = &mut fastrand::Rng::with_seed(seed);
    let (shape, depth) = (random.u8(0..4), random.u32(1..3));
    let term = term(
        random,
        if shape < 2 { ["x", "y"] } else { ["u", "v"] },
        depth,
    );
    match shape {
        0 => (
            format!("z = 0.6 {term} + 0x + 0y"),
            "range=x=-1.2:1.2;y=-1.2:1.2",
        ),
        1 => (format!("z = 0.6 {term} + 0x + 0y"), "range=x=0:pi/2;y=-1:0"),
        2 => (scaled(&term, BALL), "range=u=0:2*pi;v=0:pi"),
        _ => (
            format!("(cos(u)^3, sin(u)^3, v/2 + 0.3 {term})"),
            "range=u=0:2*pi;v=-1:1",
        ),
    }
}

/// `VERSINE_SURFACES` gives other seeds, as FIRST..END.
#[test]
fn random_surfaces_hold_both_distances_or_say_that_they_do_not() {
    const MOST_TRIANGLES: u64 = 150_000;
    let asked = std::env::var("VERSINE_SURFACES").unwrap_or("0..16".to_owned());
    let (first, end) = asked.split_once("..").unwrap();
    let (mut renderer, mut faults, mut admitted) = (renderer(), Vec::new(), 0);
    let seeds = first.parse::<u64>().unwrap()..end.parse().unwrap();
    for seed in seeds.clone() {
        let (formula, ranges) = random_surface(seed);
        let (scene, planner) = (scene(&formula), PLANNERS[usize::from(seed % 4 != 0)]);
        let flags = format!("{VIEW} size=480x270 {ranges} {planner}");
        if !scene.can_verify(&settings(&scene, &flags)) {
            continue;
        }
        let (stats, error) = measured(&mut renderer, &scene, &flags);
        let found = format!(
            "{seed}: {formula} with {ranges}: {} triangles, {error:?}",
            stats.triangles
        );
        admitted += usize::from(admits_failure(&stats));
        if stats.triangles > MOST_TRIANGLES || (distance(&error) > 1.0 && !admits_failure(&stats)) {
            faults.push(found);
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
    assert!(admitted * 8 <= seeds.count(), "{admitted} made no promise");
}

#[test]
#[ignore = "needs VERSINE_CORPUS"]
fn the_hard_surfaces_of_the_corpus_hold_from_their_own_and_the_fitted_camera() {
    let text = std::fs::read_to_string(corpus("hard-surfaces.json")).unwrap();
    let mut renderer = renderer();
    for row in serde_json::from_str::<Vec<serde_json::Value>>(&text).unwrap() {
        let scene = scene(row["line"].as_str().unwrap());
        let flags = row["flags"]
            .as_array()
            .unwrap()
            .iter()
            .map(|flag| flag.as_str().unwrap());
        let flags = flags
            .map(|flag| flag.trim_start_matches("--"))
            .collect::<Vec<_>>()
            .join(" ");
        let point = |key: &str| row[key].to_string().replace(['[', ']'], "");
        let own = format!("eye={} target={}", point("eye"), point("target"));
        for ((camera, allowance), planner) in [(&*own, 1), ("", 2)]
            .into_iter()
            .flat_map(|view| PLANNERS.map(|own| (view, own)))
        {
            let (stats, error) = measured(
                &mut renderer,
                &scene,
                &format!("size=640x360 up=z {flags} {camera} {planner}"),
            );
            let is_cheap = stats.triangles <= allowance * row["triangles"].as_u64().unwrap();
            let holds = distance(&error) <= 1.0 && !admits_failure(&stats);
            assert!(
                holds && is_cheap,
                "{} {camera} {planner}: {} {error:?}",
                row["name"],
                stats.triangles
            );
        }
    }
}
