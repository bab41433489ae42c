//! Opacity, materials and point lights.

use versine_engine::{Dataset, Scene};

use crate::support::*;

/// From above, where a surface shows its colour as it is.
const UNLIT: &str = "lights=none ambient=1 size=201x201 eye=0,0,20 target=0,0,0 up=y projection=orthographic background=black";

/// Layers from front to back over black, each a colour and an opacity.
fn blended(layers: &[([f64; 3], f64)]) -> [f64; 3] {
    let over = |behind: [f64; 3], (color, alpha): &([f64; 3], f64)| {
        [0, 1, 2].map(|k| alpha * 255.0 * color[k] + (1.0 - alpha) * behind[k])
    };
    layers.iter().rev().fold([0.0; 3], over)
}

#[track_caller]
fn assert_shows(pixel: Option<[u8; 4]>, layers: &[([f64; 3], f64)]) {
    let (pixel, expected) = (pixel.unwrap(), blended(layers));
    assert!(
        (0..3).all(|k| (f64::from(pixel[k]) - expected[k]).abs() <= 2.0),
        "{pixel:?} is not {expected:?}"
    );
}

const RED: [f64; 3] = [1.0, 0.0, 0.0];
const GREEN: [f64; 3] = [0.0, 1.0, 0.0];
const BLUE: [f64; 3] = [0.0, 0.0, 1.0];

#[test]
fn crossing_sheets_blend_by_depth_in_any_order_and_on_any_path() {
    let definitions = "a(x, y : real) : real = x/2; b(x, y, z : real) : real = z + x/2; c(x, y : real) : real = -1;";
    let plots = [
        "plot a { color: red, opacity: 0.6 };",
        "plot b { color: lime, opacity: 0.3 };",
        "plot c { color: blue };",
    ];
    let mut renderer = renderer();
    for flags in ["msaa=1", "msaa=4 path=geometry", "path=uniform"] {
        let pictures = [[0, 1, 2], [2, 1, 0], [1, 2, 0]].map(|order| {
            let scene = scene(&format!(
                "{definitions} {}",
                order.map(|k| plots[k]).concat()
            ));
            renderer
                .render(&scene, &settings(&scene, &format!("{UNLIT} {flags}")))
                .unwrap()
                .0
        });
        // A unit is 12 pixels. Beyond x = ±2 the lower sheet is under the floor.
        let (image, floor) = (&pictures[0], (BLUE, 1.0));
        for row in 50..150 {
            assert_shows(image.pixel(112, row), &[(RED, 0.6), (GREEN, 0.3), floor]);
            assert_shows(image.pixel(88, row), &[(GREEN, 0.3), (RED, 0.6), floor]);
            assert_shows(image.pixel(145, row), &[(RED, 0.6), floor]);
            assert_shows(image.pixel(55, row), &[(GREEN, 0.3), floor]);
        }
        assert!(
            pictures.iter().all(|other| differing(image, other, 0) == 0),
            "{flags}"
        );
    }
}

#[test]
fn every_sheet_of_one_plot_counts_however_many_there_are() {
    let mut renderer = renderer();
    let closed = "f(u, v : real) : vec3 = 4*vec3(cos(u)*sin(v), sin(u)*sin(v), cos(v)); plot f { u: [0, TAU], v: [0, PI], closed: true };";
    let folded = "f(u, v : real) : vec3 = vec3(9*cos(12*PI*u), 18*v - 9, u); plot f;";
    let corners = [[-9.0, -9.0], [9.0, -9.0], [0.0, 9.0]];
    let points = Vec::from_iter((0..3).flat_map(|z| corners.map(|[x, y]| [x, y, f64::from(z)])));
    let mesh = Scene::from_dataset(
        "sheets",
        Dataset::triangles(&points, &[[3, 4, 5], [0, 2, 1], [6, 7, 8]]),
    )
    .unwrap();
    for (scene, sheets) in [
        (scene(closed), 2),
        (scene(folded), 12),
        (scene("x^2 + y^2 + z^2 = 9"), 2),
        (scene("sin(2z + 1) = x/50"), 6),
        (mesh, 3),
    ] {
        let view = settings(&scene, &format!("{UNLIT} opacity=0.2 object-color=red"));
        let (image, stats) = renderer.render(&scene, &view).unwrap();
        assert_shows(image.pixel(110, 107), &vec![(RED, 0.2); sheets]);
        assert_eq!(stats.notices, [""; 0]);
    }
}

#[test]
fn a_curve_is_dimmed_only_behind_a_sheet_and_a_slider_sets_the_opacity() {
    let scene = scene(
        "param a : real = 1; f(x, y : real) : real = 0*x; c(t : real) : vec3 = vec3(t, 0, t);
        plot f { color: blue, opacity: a }; plot c { t: [-4, 4], color: red, width: 9 };",
    );
    let mut renderer = renderer();
    let mut draw = |opacity: f64| {
        renderer
            .render(
                &scene,
                &settings(&scene, &format!("{UNLIT} set=a={opacity}")),
            )
            .unwrap()
    };
    let ((opaque, _), (half, stats)) = (draw(1.0), draw(0.5));
    assert_eq!(stats.compile_ms, 0.0);
    assert_shows(opaque.pixel(70, 100), &[(BLUE, 1.0)]);
    let bare = half.pixel(130, 100).unwrap();
    assert!(bare[0] > 230 && bare[2] == 0);
    assert_shows(
        half.pixel(70, 100),
        &[(BLUE, 0.5), ([f64::from(bare[0]) / 255.0, 0.0, 0.0], 1.0)],
    );
}

#[test]
fn tiles_join_and_a_device_without_stores_says_that_it_draws_opaque() {
    let scene = scene(
        "f(x, y : real) : real = 0*x; plot f { x: [-900, 900], y: [-900, 900], color: red, opacity: 0.5 };",
    );
    let view = settings(&scene, &format!("{UNLIT} size=4500x40"));
    let image = renderer().render(&scene, &view).unwrap().0;
    (2000..2500)
        .chain(1490..1510)
        .for_each(|x| assert_shows(image.pixel(x, 20), &[(RED, 0.5)]));
    let mut renderer = renderer_without(&["fragment-stores"]);
    let (image, stats) = renderer.render(&scene, &view).unwrap();
    assert_shows(image.pixel(2200, 20), &[(RED, 1.0)]);
    assert!(stats.notices[0].contains("opaque"));
}

#[test]
fn a_point_light_and_each_plot_s_material_follow_phong() {
    let mut renderer = renderer();
    let text = "f(x, y : real) : real = 0*x; g(x, y, z : real) : real = z;
        plot f { y: [0, 8], x: [-8, 8], color: white, material: { diffuse: 0.5, specular: 0 } };
        plot g { y: [-8, 0], x: [-8, 8], color: white, material: { ambient: 0.2, specular: 0 } };";
    let scene = scene(text);
    let view = settings(
        &scene,
        &format!("{UNLIT} ambient=0 diffuse=0.7 lights=at,1,0,2"),
    );
    let image = renderer.render(&scene, &view).unwrap().0;
    let per_unit = 100.5 / (20.0 * 22.5_f64.to_radians().tan());
    for (column, row) in [(112, 95), (160, 60), (40, 30), (112, 105), (50, 170)] {
        let (x, y) = (
            (f64::from(column) - 100.0) / per_unit,
            (100.0 - f64::from(row)) / per_unit,
        );
        let facing = 2.0 / ((x - 1.0).powi(2) + y * y + 4.0).sqrt();
        let light = if y > 0.0 {
            0.5 * facing
        } else {
            0.2 + 0.7 * facing
        };
        assert_shows(image.pixel(column, row), &[([light.sqrt(); 3], 1.0)]);
    }
    let saved = Scene::from_source("saved", &format!("{text}{}", view.to_view_block())).unwrap();
    assert_eq!(saved.settings().lights, view.lights);
    let wrong = Scene::from_source(
        "wrong",
        "f(x, y : real) : real = x; plot f { material: { shine: 3 } };",
    );
    assert!(wrong.unwrap_err().to_string().contains("shininess"));
}
