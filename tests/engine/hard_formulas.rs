//! Formulas that plotters tend to get wrong.

use std::f64::consts::PI;

use glam::{DVec3, Vec3Swizzles};
use versine_engine::{Image, Mesh};

use crate::support::*;

const SQUARE: &str = "range=x=-2:2;y=-2:2";

/// The triangles as the GPU draws them, and as they are exported.
fn meshes(formula: &str, flags: &str) -> [Mesh; 2] {
    let scene = scene(formula);
    let view = settings(&scene, &format!("{flags} cull=none size=640x480"));
    [
        renderer().capture(&scene, &view).unwrap(),
        scene.mesh(&view, Some(0.01)).unwrap(),
    ]
}

fn picture(source: &str, flags: &str) -> Image {
    let scene = scene(source);
    renderer()
        .render(&scene, &settings(&scene, &format!("size=400x400 {flags}")))
        .unwrap()
        .0
}

/// The area of the domain that a graph's triangles cover.
fn footprint(mesh: &Mesh) -> f64 {
    triangles(mesh)
        .map(|[a, b, c]| (b - a).cross(c - a).z / 2.0)
        .sum()
}

fn rise(corners: [DVec3; 3]) -> f64 {
    let heights = corners.map(|corner| corner.z);
    heights.into_iter().fold(f64::MIN, f64::max) - heights.into_iter().fold(f64::MAX, f64::min)
}

/// The largest change of brightness between neighbouring pixels within `radius` of the middle.
fn roughness(image: &Image, radius: u32) -> i32 {
    let span = 200 - radius..200 + radius;
    let at = |x, y| {
        image
            .pixel(x, y)
            .filter(|pixel| pixel[3] == 255)
            .map(brightness)
            .expect("a hole")
    };
    let steps = span.clone().flat_map(|y| {
        span.clone().map(move |x| {
            (at(x, y) - at(x + 1, y))
                .abs()
                .max((at(x, y) - at(x, y + 1)).abs())
        })
    });
    steps.max().unwrap()
}

#[test]
fn poles_part_the_sheets_and_the_camera_fits_the_body() {
    let quadrant: fn(DVec3) -> i64 =
        |point| i64::from(point.x > 0.0) + 2 * i64::from(point.y > 0.0);
    let period: fn(DVec3) -> i64 = |point| (point.x / PI).round() as i64;
    let ring: fn(DVec3) -> i64 = |point| i64::from(point.xy().length() > 1.3);
    for (formula, flags, sheet_of, sheets) in [
        ("z = 1/(x*y)", SQUARE, quadrant, 4),
        ("z = tan(x)", "", period, 5),
        ("z = 1/(x^2 + y^2 - 1.69)", SQUARE, ring, 2),
    ] {
        for mesh in meshes(formula, flags) {
            assert!(
                triangles(&mesh).all(|corners| corners
                    .iter()
                    .all(|&corner| sheet_of(corner) == sheet_of(corners[0]))),
                "{formula} has a wall"
            );
            assert_eq!(
                triangles(&mesh)
                    .map(|corners| sheet_of(corners[0]))
                    .collect::<std::collections::HashSet<_>>()
                    .len(),
                sheets,
                "{formula}"
            );
        }
        let scene = scene(formula);
        let view = settings(&scene, flags);
        let [lo, hi] = scene.bounds(&view).unwrap().unwrap();
        assert!(
            (0.5..4.0).contains(&((hi[2] - lo[2]) / (hi[0] - lo[0]))),
            "{formula} is cut at {lo:?}, {hi:?}"
        );
        assert!(scene.camera(&view).unwrap().distance() < 6.0 * (hi[0] - lo[0]));
        assert!(
            scene
                .mesh(&view, None)
                .unwrap()
                .vertices
                .iter()
                .all(|vertex| (lo[2] - 1e-9..hi[2] + 1e-9).contains(&vertex.position[2]))
        );
    }
}

#[test]
fn a_graph_that_dwarfs_its_domain_is_cut_too() {
    for formula in ["z = x^y", "z = exp(x y)", "z = log(x^2 + y^2)"] {
        let scene = scene(formula);
        let [lo, hi] = scene.bounds(&scene.settings()).unwrap().unwrap();
        assert!(
            (4.0..100.0).contains(&(hi[2] - lo[2])),
            "{formula} is cut at {lo:?}, {hi:?}"
        );
        assert!(covered(&picture(formula, "")) > 3000, "{formula}");
    }
}

#[test]
fn a_jump_is_an_open_cut_with_nothing_missing_beside_it() {
    for (formula, jump) in [
        ("z = floor(x)", 1.0),
        ("z = floor(x + y/3)", 1.0),
        ("z = if x^2 + y^2 < 7 then 2 else 0", 2.0),
        ("z = sign(x - 0.3) + mod(y, 4)/100", 1.0),
    ] {
        for mesh in meshes(formula, "") {
            assert!(
                triangles(&mesh).all(|corners| rise(corners) < jump / 2.0),
                "{formula} has a ramp"
            );
            assert!(
                (footprint(&mesh) - 100.0).abs() < 0.01,
                "{formula} covers {}",
                footprint(&mesh)
            );
        }
    }
    for mesh in meshes("z = atan2(y, x)", "") {
        // All heights meet over the origin.
        assert!(
            triangles(&mesh)
                .filter(|corners| corners[0].xy().length() > 0.2)
                .all(|corners| rise(corners) < 1.0)
        );
        assert!((footprint(&mesh) - 100.0).abs() < 0.01);
    }
}

#[test]
fn a_removable_singularity_leaves_a_smooth_peak() {
    let sinc = "z = sin(sqrt(x^2+y^2))/sqrt(x^2+y^2)";
    assert!(roughness(&picture(sinc, "eye=0,-1,4 target=0,0,1"), 100) <= 3);
    for formula in [sinc, "z = sin(x)/x", "z = 2(1 - cos x)/x^2"] {
        for mesh in meshes(formula, "") {
            let top = triangles(&mesh).flatten().filter(|point| {
                point.xy().length() < 0.05 || (formula != sinc && point.x.abs() < 0.05)
            });
            assert!(
                top.map(|point| (point.z - 1.0).abs())
                    .reduce(f64::max)
                    .unwrap()
                    < 0.01,
                "{formula}"
            );
            assert!((footprint(&mesh) - 100.0).abs() < 1e-3);
        }
    }
}

#[test]
fn a_hemisphere_has_a_round_rim_on_the_ground() {
    for mesh in meshes("z = sqrt(9-x^2-y^2)", "range=x=-4:4;y=-4:4") {
        assert!(
            triangles(&mesh)
                .flatten()
                .all(|point| (point.length() - 3.0).abs() < 1e-3),
            "a vertex is off the sphere"
        );
        let rim = open_edges(&mesh);
        assert!(
            rim.iter().flatten().all(|point| point.z < 2e-3),
            "the rim has teeth, or the surface has a hole"
        );
        let length: f64 = rim.iter().map(|[a, b]| a.xy().distance(b.xy())).sum();
        assert!(
            (length / (6.0 * PI) - 1.0).abs() < 1e-3,
            "the rim is {length} long"
        );
        assert!((area(&mesh) / (18.0 * PI) - 1.0).abs() < 0.01);
    }
}

#[test]
fn poles_tips_and_seams_are_lit_evenly() {
    assert!(roughness(&picture(SPHERE, "eye=0,3,0 target=0,0,0"), 60) <= 4);
    assert!(roughness(&picture(TORUS, "eye=4.5,0,0 target=0,0,0"), 60) <= 4);
    // Under a light from the eye, a cone seen along its axis has one brightness, its tip included.
    for cone in ["(v cos u, v sin u, -v)", "z = -sqrt(x^2 + y^2)"] {
        let image = picture(
            cone,
            "up=y eye=0,0,2 target=0,0,0 projection=orthographic lights=0,0,1 specular=0",
        );
        assert!(roughness(&image, 60) <= 1, "{cone}");
    }
}

#[test]
fn a_moebius_band_is_lit_on_both_sides() {
    let band = "f(u, v : real) : vec3 = vec3((2 + v*cos(u/2))*cos(u), v*sin(u/2), (2 + v*cos(u/2))*sin(u)); plot f { u: [0, TAU], v: [-0.5, 0.5] };";
    for eye in ["1,7,3", "1,-7,3"] {
        let image = picture(
            band,
            &format!("eye={eye} lights=0,0,1 ambient=0 object-color=white"),
        );
        let dark = pixels(&image)
            .iter()
            .filter(|&&pixel| pixel[3] > 0 && brightness(pixel) < 40)
            .count();
        assert!(dark * 8 < covered(&image), "{dark} pixels are dark");
    }
}

#[test]
fn odd_and_even_powers_are_whole_for_negative_arguments() {
    for mesh in meshes("z = x^3 + y^4", SQUARE) {
        assert!((footprint(&mesh) - 16.0).abs() < 1e-4);
        assert!(
            triangles(&mesh)
                .flatten()
                .all(|point| (point.z - point.x.powi(3) - point.y.powi(4)).abs() < 1e-4)
        );
    }
}

#[test]
fn a_thin_torus_keeps_its_highlight() {
    let image = picture(
        TORUS,
        "set=R=10;r=0.05 eye=0,0.5,12 target=0,0,10 lights=0,0,1 object-color=black specular=1",
    );
    assert!(
        pixels(&image)
            .iter()
            .filter(|&&pixel| brightness(pixel) > 220)
            .count()
            > 20
    );
}

#[test]
fn a_surface_with_nothing_to_show_says_why() {
    for (formula, reason) in [
        ("z = sqrt(-1 - x^2)", "undefined everywhere"),
        ("(1 + 0u, 2, 3 + 0v)", "single point"),
        ("(u + v, u + v, 0)", "no area"),
    ] {
        let scene = scene(formula);
        let (image, stats) = renderer()
            .render(&scene, &settings(&scene, "size=64x64"))
            .unwrap();
        assert!(
            covered(&image) == 0 && stats.notices.iter().any(|notice| notice.contains(reason)),
            "{formula}: {:?}",
            stats.notices
        );
    }
    // This one lives between the samples of any ordinary grid.
    assert!(
        covered(&picture(
            "z = sqrt(0.0004 - (x - 1.234)^2 - (y + 2.345)^2)",
            ""
        )) > 20_000
    );
}

#[test]
fn detail_without_end_is_cut_short_with_a_notice() {
    let scene = scene("z = sin(1/(x^2 + y^2))");
    let stats = renderer()
        .time(&scene, &settings(&scene, "size=640x480"))
        .unwrap();
    assert!(
        stats.triangles < 1_000_000
            && stats
                .notices
                .iter()
                .any(|notice| notice.contains("not promised")),
        "{stats:?}"
    );
}
