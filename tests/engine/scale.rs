//! Stretched axes, and pictures with nothing in them.

use glam::DVec3;
use versine_engine::{AxisScale, Dataset, Scene};

use crate::support::*;

const VIEW: &str = "size=300x200 eye=9,-14,10 target=0,0,2 up=z";

#[test]
fn only_tall_or_flat_graphs_without_a_camera_are_stretched() {
    let scale = |line: &str, flags: &str| {
        let scene = scene(line);
        scene.scale(&settings(&scene, flags)).unwrap()
    };
    // Their heights, over a domain that is 10 wide.
    for (line, height) in [
        ("z = x^2 + y^2", 50.0),
        ("z = 100(y - x^2)^2 + (1 - x)^2", 90_036.0),
        ("z = sin(x) cos(y)/10^7", 2e-7),
        ("z = 10^12 x", 1e13),
    ] {
        let [x, y, z] = scale(line, "");
        assert!(
            x == 1.0 && y == 1.0 && (1.5..12.0).contains(&(z * height)),
            "{line}: {z}"
        );
        assert_eq!(scale(line, "eye=9,9,9"), [1.0; 3], "{line}");
        assert_eq!(scale(line, "scale=equal"), [1.0; 3], "{line}");
        assert_eq!(scale(line, "scale=auto eye=9,9,9"), [x, y, z], "{line}");
    }
    let with_ball =
        "f(x, y : real) : real = x^2 + y^2; g(p : vec3) : real = dot(p, p) - 4; plot f, g;";
    assert!(scale(&with_ball.replace("x^2", "x^6"), "")[2] < 1e-3);
    for line in [
        "z = sin(x) cos(y)",
        "z = x + y",
        "z = 3",
        "z = sin(x)^2 + cos(x)^2 - 1",
        "(cos u, sin u, 40v)",
        with_ball,
    ] {
        assert_eq!(scale(line, ""), [1.0; 3], "{line}");
    }
}

#[test]
fn a_stretched_picture_is_that_of_the_stretched_formula() {
    let mut renderer = renderer();
    let cases = [
        (
            "f(x, y : real) : real = x*y; plot f;",
            "f(x, y : real) : real = 2*x*y/10; plot f { x: [-2.5, 2.5] };",
        ),
        (
            "f(p : vec3) : real = dot(p, p) - 16; plot f;",
            "f(p : vec3) : real = 4*p.x^2 + p.y^2 + 100*p.z^2 - 16; plot f;",
        ),
        (
            "f(t : real) : vec3 = vec3(8*sin(9*t), 4*cos(9*t), 50*t); plot f;",
            "f(t : real) : vec3 = vec3(4*sin(9*t), 4*cos(9*t), 5*t); plot f;",
        ),
    ];
    let corners = [
        [-4.0, -4.0, 0.0],
        [6.0, -3.0, 10.0],
        [0.0, 4.0, 40.0],
        [-8.0, 2.0, 30.0],
    ];
    let of_data = |factors: DVec3, is_mesh: bool| {
        let points = corners.map(|corner| (DVec3::from(corner) * factors).to_array());
        let data = if is_mesh {
            Dataset::triangles(&points, &[[0, 1, 2]])
        } else {
            Dataset::points(&points)
        };
        Scene::from_dataset("data", data).unwrap()
    };
    let factors = DVec3::new(0.5, 1.0, 0.1);
    let patch = |factors: DVec3| {
        let rows = [0, 1, 3, 2]
            .map(|k| DVec3::from(corners[k]) * factors)
            .map(|p| format!("{} {} {}\n", p.x, p.y, p.z));
        Scene::from_bytes(
            "one.bpt",
            format!("1\n1 1\n{}", rows.concat()).as_bytes(),
            &Default::default(),
        )
        .unwrap()
    };
    let mut pairs = Vec::from(cases.map(|(plain, stretched)| (scene(plain), scene(stretched))));
    pairs.extend(
        [true, false].map(|is_mesh| (of_data(DVec3::ONE, is_mesh), of_data(factors, is_mesh))),
    );
    pairs.push((patch(DVec3::ONE), patch(factors)));
    for (k, (plain, stretched)) in pairs.iter().enumerate() {
        let flags = format!("{VIEW} object-color=orange");
        let by_flag = renderer
            .render(plain, &settings(plain, &format!("{flags} scale=0.5,1,0.1")))
            .unwrap()
            .0;
        let by_hand = renderer
            .render(stretched, &settings(stretched, &flags))
            .unwrap()
            .0;
        assert!(
            covered(&by_hand) > 200 && differing(&by_flag, &by_hand, 6) * 50 < covered(&by_hand),
            "case {k}"
        );
    }
}

#[test]
fn volumes_and_fields_are_stretched_too() {
    let mut renderer = renderer();
    let cases = [
        (
            "f(p : vec3) : real = dot(p, p); plot f { as: volume };",
            "f(p : vec3) : real = p.x^2 + p.y^2 + 4*p.z^2; plot f { as: volume, z: [-2.5, 2.5] };",
            "as=isosurface iso=16",
        ),
        (
            "f(p : vec3) : vec3 = vec3(0, 0, 1); plot f;",
            "f(p : vec3) : vec3 = vec3(0, 0, 1); plot f { z: [-2.5, 2.5] };",
            "",
        ),
    ];
    for (plain, stretched, flags) in cases {
        let mut rows = |text: &str, scale: &str| {
            let scene = scene(text);
            let flags = format!(
                "size=200x200 eye=0,-30,0 target=0,0,0 projection=orthographic legend=false {flags} {scale}"
            );
            let image = renderer
                .render(&scene, &settings(&scene, &flags))
                .unwrap()
                .0;
            pixels(&image)
                .chunks(200)
                .filter(|row| row.iter().any(|pixel| pixel[3] > 0))
                .count()
        };
        let (by_flag, by_hand) = (rows(plain, "scale=1,1,0.5"), rows(stretched, ""));
        assert!(
            by_hand > 25 && by_flag.abs_diff(by_hand) <= 3,
            "{plain}: {by_flag} and {by_hand}"
        );
    }
}

#[test]
fn the_promise_holds_on_the_stretched_picture_and_all_else_is_in_true_units() {
    let mut renderer = renderer();
    type Height = fn(f64, f64) -> f64;
    let truths: [(&str, Height); 3] = [
        ("z = x^2 + y^2", |x, y| x * x + y * y),
        ("z = 100(y - x^2)^2 + (1 - x)^2", |x, y| {
            100.0 * (y - x * x).powi(2) + (1.0 - x).powi(2)
        }),
        ("z = sin(x) cos(y)/1000", |x, y| x.sin() * y.cos() / 1e3),
    ];
    for (line, truth) in truths {
        let scene = scene(line);
        for flags in ["path=tessellation", "path=geometry planner=cpu"] {
            let error = renderer
                .verify(&scene, &settings(&scene, &format!("size=400x300 {flags}")))
                .unwrap();
            assert!(
                error.max_px > 0.2 && error.max_px <= 0.5,
                "{line}: {error:?}"
            );
        }
        let view = settings(&scene, "size=400x300");
        let (image, stats) = renderer.render(&scene, &view).unwrap();
        assert!(
            covered(&image) > 400 * 300 / 10 && stats.notices[0].contains("z is scaled by"),
            "{line}"
        );

        let [lo, hi] = scene.bounds(&view).unwrap().unwrap();
        let is_true = |[x, y, z]: [f64; 3]| (z - truth(x, y)).abs() < 1e-4 * (hi[2] - lo[2]);
        for mesh in [
            scene.mesh(&view, None).unwrap(),
            renderer.capture(&scene, &view).unwrap(),
        ] {
            assert!(
                mesh.vertices.iter().all(|vertex| is_true(vertex.position)),
                "{line}"
            );
        }
        let hit = scene.pick(&view, [200.0, 190.0]).unwrap().unwrap();
        assert!(is_true(hit.point.position), "{line}");
        assert_eq!(
            hit.point,
            scene.evaluate(0, hit.at.unwrap(), &view).unwrap()
        );
    }
    let ball = scene("x^2 + y^2 + z^2 = 4");
    let hit = ball
        .pick(
            &settings(&ball, "size=400x300 scale=1,2,0.3"),
            [210.0, 140.0],
        )
        .unwrap()
        .unwrap();
    assert!(
        (DVec3::from(hit.point.position).length() - 2.0).abs() < 1e-4
            && (hit.point.gaussian - 0.25).abs() < 1e-4
    );
}

#[test]
fn the_note_on_a_cut_gives_true_heights() {
    let scene = scene("z = exp(x y)");
    let view = settings(&scene, "size=64x64");
    let top = scene.bounds(&view).unwrap().unwrap()[1][2];
    let notices = renderer().time(&scene, &view).unwrap().notices.concat();
    assert!(
        notices.contains("is scaled") && notices.contains(&format!("to {top:.3}")),
        "{notices}"
    );
}

#[test]
fn a_fitted_camera_keeps_its_scale_and_its_boxes_also_in_a_saved_view() {
    let mut renderer = renderer();
    for body in [
        "f(x, y : real) : real = x^2 + y^2",
        "f(p : vec3) : real = dot(p, p) - 100",
    ] {
        let text = format!("{body}; plot f;");
        let (scene, flags) = (scene(&text), "size=200x150");
        let mut view = settings(&scene, flags);
        let fitted = renderer.render(&scene, &view).unwrap().0;
        view.set_camera(scene.camera(&view).unwrap());
        assert_eq!(
            differing(&fitted, &renderer.render(&scene, &view).unwrap().0, 0),
            0
        );
        let saved =
            Scene::from_source("saved", &format!("{text}\n{}", view.to_view_block())).unwrap();
        assert_eq!(
            differing(
                &fitted,
                &renderer.render(&saved, &saved.settings()).unwrap().0,
                0
            ),
            0
        );
        assert_ne!(saved.settings().scale, Some(AxisScale::Auto));
    }
}

#[test]
fn an_empty_picture_says_why() {
    let mut renderer = renderer();
    let cases = [
        ("z = 100(y - x^2)^2", "scale=equal", "thinner than a pixel"),
        (
            "z = x y/5",
            "eye=0,-20,0 target=0,-40,0",
            "outside the view",
        ),
        ("z = x y/5", "eye=0,-90000,0", "smaller than a pixel"),
        ("z = x y/5", "opacity=0", "opacity of 0"),
        ("z = x y/5", "hide=0", "hidden"),
        (
            "x^2 + y^2 = 16",
            "eye=0,0,9 target=0,0,0 fov=5",
            "beside the view",
        ),
        (
            "f(x, y : real) : real = x; plot f { where: x > 9 };",
            "",
            "restriction",
        ),
    ];
    for (line, flags, reason) in cases {
        let scene = scene(line);
        let (image, stats) = renderer
            .render(&scene, &settings(&scene, &format!("size=120x90 {flags}")))
            .unwrap();
        assert!(covered(&image) < 90, "{flags}");
        assert!(
            stats.notices.len() == 1 && stats.notices[0].contains(reason),
            "{flags}: {:?}",
            stats.notices
        );
    }
}

#[test]
fn no_plane_is_first_seen_edge_on() {
    let mut renderer = renderer();
    for line in [
        "x + y + z = 1",
        "z = -x - y",
        "x + 0.6y = 0",
        "x + y + z = 100",
    ] {
        let scene = scene(line);
        let image = renderer
            .render(&scene, &settings(&scene, "size=120x90"))
            .unwrap()
            .0;
        assert!(
            covered(&image) > 120 * 90 / 14,
            "{line}: {}",
            covered(&image)
        );
    }
}
