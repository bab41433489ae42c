//! The promise: half a pixel, without cracks, on surfaces and cameras that nothing was fitted to.

use glam::DVec3;
use versine_engine::{Renderer, Scene, Settings};

use crate::support::*;

const SLIDERS: &str =
    "param a : real = 0.5; param b : real = 0.5; param c : real = 0.5; param d : real = 0.5;";

/// Smooth families whose sliders run over [0, 1].
const FAMILIES: &[(&str, &str)] = &[
    ("needle", "f(u, v : real) : vec3 = vec3(4*u, (0.2 + 2*c)*exp(-((u - a)^2 + (v - b)^2)/0.002^2), 4*v); plot f;"),
    ("fluted cylinder", "r(u : real) : real = 1 + 0.1*a*cos(round(6 + 40*b)*u);
      f(u, v : real) : vec3 = vec3(r(u + c*v)*cos(u), (1 + 5*d)*v, r(u + c*v)*sin(u)); plot f { u: [0, TAU] };"),
    ("saddle", "f(x, y : real) : real = (a*x^2 - b*y^2 + (c - 0.5)*x*y + 0.1*d*x^3)/3; plot f;"),
    ("waves", "f(x, y : real) : real = sin(3*a*x + 2*b*y)*cos(c*x*y/2 + 6*d)/2; plot f;"),
    ("hills", "f(x, y : real) : real = 3/(1 + 40*a*((x - 3*b)^2 + 2*y^2)) + tanh(6*c*(x + y*d)); plot f;"),
    ("bumpy sphere", "r(u, v : real) : real = 1 + 0.3*a*sin(round(2 + 7*b)*u)*cos(v)^2*sin(9*c*v) + d*exp(-900*((u - 2)^2 + (v - 0.3)^2));
      f(u, v : real) : vec3 = r(u, v)*vec3(cos(v)*cos(u), sin(v), cos(v)*sin(u)); plot f { u: [0, TAU], v: [-PI/2, PI/2] };"),
    ("tube", "k(t : real) : vec3 = vec3((2 + a*cos(3*t))*cos(2*t), b*sin(3*t), (2 + a*cos(3*t))*sin(2*t));
      n(t : real) : vec3 = normalize(cross(kPt(t), vec3(0, 1, 0)));
      f(u, v : real) : vec3 = k(u) + (0.02 + 0.4*c)*(cos(v)*n(u) + sin(v)*normalize(cross(n(u), kPt(u))));
      plot f { u: [0, TAU], v: [0, TAU] };"),
    ("polynomial", "t(x : real) : real = 32*x^6 - 48*x^4 + 18*x^2 - 1;
      f(u, v : real) : vec3 = vec3(u + a*u*v*v, 0.3*t(u*(0.5 + b/2))*t(v*(0.5 + c/2)), v - d*u^3); plot f { u: [-1, 1], v: [-1, 1] };"),
];

/// Anywhere from well outside the scene to a hair above its surface.
fn random_view(scene: &Scene, random: &mut fastrand::Rng) -> Settings {
    let mut view = settings(
        scene,
        ["size=1280x720", "size=500x900", "size=640x360 fov=100"][random.usize(..3)],
    );
    view.sliders
        .extend(["a", "b", "c", "d"].map(|name| (name.to_owned(), random.f64())));
    let mut camera = scene
        .camera(&view)
        .unwrap()
        .orbited(7.0 * random.f64(), 2.4 * random.f64() - 1.6);
    view.set_camera(camera);
    let pixel = view
        .size
        .map(|side| f64::from(side) * (0.35 + 0.3 * random.f64()));
    if let Some(hit) = scene.pick(&view, pixel).unwrap().filter(|_| random.bool()) {
        let anchor = DVec3::from(hit.point.position) * DVec3::from(scene.scale(&view).unwrap());
        camera = camera
            .zoomed(anchor.into(), 0.002_f64.powf(random.f64()))
            .turned(random.f64() - 0.5, random.f64() - 0.5);
    }
    view.set_camera(camera);
    view
}

fn assert_within(renderer: &mut Renderer, scene: &Scene, view: &Settings, what: &str) -> f64 {
    let error = renderer.verify(scene, view).unwrap();
    assert!(
        error.is_within(view.tolerance),
        "{what}: {error:?} with\n{}",
        view.to_view_block()
    );
    error.max_px
}

#[test]
fn random_surfaces_and_cameras_stay_within_half_a_pixel() {
    let trials = std::env::var("VERSINE_TRIALS").map_or(12, |count| count.parse().unwrap());
    let mut renderer = renderer();
    for (seed, (name, source)) in FAMILIES.iter().enumerate() {
        let (scene, mut random) = (
            scene(&format!("{SLIDERS}{source}")),
            fastrand::Rng::with_seed(seed as u64),
        );
        let mut worst = 0.0_f64;
        for trial in 0..trials {
            let mut view = random_view(&scene, &mut random);
            view.set("path", ["tessellation", "geometry"][trial % 2])
                .unwrap();
            view.set(
                "projection",
                if trial % 6 == 5 {
                    "orthographic"
                } else {
                    "perspective"
                },
            )
            .unwrap();
            worst = worst.max(assert_within(&mut renderer, &scene, &view, name));
            let mesh = renderer.capture(&scene, &view).unwrap();
            assert_eq!(
                cracks(&mesh, &scene, &view),
                [],
                "{name} with\n{}",
                view.to_view_block()
            );
        }
        println!("{name}: {worst:.4} px");
        assert!(worst > 0.35, "{name} is cut far finer than it needs to be");
    }
}

#[test]
fn a_needle_is_drawn_to_its_tip_wherever_it_stands() {
    let (scene, mut renderer) = (scene(&format!("{SLIDERS}{}", FAMILIES[0].1)), renderer());
    for place in ["a=0.3719;b=0.8123", "a=0.5;b=0.5", "a=0.0471;b=0.6283"] {
        let view = settings(&scene, &format!("set={place};c=1 eye=7,4,8 target=2,1,2"));
        let tip = triangles(&renderer.capture(&scene, &view).unwrap())
            .flatten()
            .map(|point| point.y)
            .fold(0.0, f64::max);
        assert!((tip - 2.2).abs() < 0.006, "the tip is at {tip}");
        assert_within(&mut renderer, &scene, &view, place);
    }
}

#[test]
fn a_4k_frame_keeps_the_tolerance() {
    let scene = scene(include_str!("../../app/gallery/klein.surf"));
    assert!(
        assert_within(
            &mut renderer(),
            &scene,
            &settings(&scene, "size=3840x2160"),
            "4K"
        ) > 0.35
    );
}

#[test]
fn zooming_in_on_a_silhouette_keeps_the_tolerance_and_adds_no_triangles() {
    let (scene, mut renderer) = (scene(TORUS), renderer());
    // Seen along the surface's own tangent, this point lies on the silhouette.
    let point = scene.evaluate(0, [0.7, 0.4], &scene.settings()).unwrap();
    let sight = (DVec3::from(point.du).normalize() + DVec3::from(point.dv).normalize()).normalize();
    let mut counts = Vec::new();
    for (nearer, narrower) in [
        (1.0, 1.0),
        (10.0, 1.0),
        (1000.0, 1.0),
        (1.0, 1000.0),
        (1e5, 1.0),
    ] {
        let mut view = settings(&scene, "");
        (view.eye, view.target) = (
            Some((DVec3::from(point.position) + sight * 9.0 / nearer).into()),
            Some(point.position),
        );
        view.fov /= narrower;
        assert_within(&mut renderer, &scene, &view, "zoomed");
        let (image, stats) = renderer.render(&scene, &view).unwrap();
        assert!(
            (0.1..0.9).contains(&(covered(&image) as f64 / (1280.0 * 720.0))),
            "no silhouette is in view"
        );
        counts.push(stats.triangles);
    }
    assert!(
        counts.iter().all(|&count| count <= counts[0]) && counts[2].max(counts[3]) <= counts[1],
        "{counts:?}"
    );
}

#[test]
fn halving_the_tolerance_about_doubles_the_triangles() {
    let (scene, mut renderer) = (scene(TORUS), renderer());
    let counts = [1.0, 0.5, 0.25].map(|tolerance| {
        let view = settings(&scene, &format!("tolerance={tolerance}"));
        assert_within(&mut renderer, &scene, &view, "torus");
        renderer.time(&scene, &view).unwrap().triangles as f64
    });
    assert!(
        counts
            .windows(2)
            .all(|pair| (1.7..2.2).contains(&(pair[1] / pair[0]))),
        "{counts:?}"
    );
}

#[test]
fn closed_surfaces_have_no_crack_on_any_path() {
    let hemispheres = "n(u, v : real) : vec3 = vec3(cos(v)*cos(u), sin(v), cos(v)*sin(u)); s(u, v : real) : vec3 = n(PI - u, -v);
        plot n, s { u: [0, TAU], v: [0, PI/2] };";
    let mut renderer = renderer();
    for source in [
        TORUS,
        SPHERE,
        hemispheres,
        &format!("{SLIDERS}{}", FAMILIES[5].1),
    ] {
        for flags in [
            "path=tessellation",
            "path=geometry",
            "path=uniform",
            "measure=curvature",
        ] {
            let scene = scene(source);
            let mesh = renderer
                .capture(
                    &scene,
                    &settings(
                        &scene,
                        &format!("cull=none eye=3,1,1.5 size=400x300 {flags}"),
                    ),
                )
                .unwrap();
            assert!(mesh.triangles.len() > 500);
            // The two hemispheres face opposite ways, so their joint is judged by the pixels below.
            let open = open_edges(&mesh)
                .into_iter()
                .filter(|ends| source != hemispheres || ends.iter().any(|end| end.y.abs() > 1e-6));
            assert_eq!(open.count(), 0, "{flags}: {source}");
            let inside = if source == TORUS {
                "eye=2,0,0.1 target=1.5,0.2,2"
            } else {
                "eye=0.1,0.1,0 target=1,0,0"
            };
            let (image, _) = renderer
                .render(
                    &scene,
                    &settings(&scene, &format!("{inside} fov=120 size=400x300 {flags}")),
                )
                .unwrap();
            assert_eq!(covered(&image), 400 * 300, "{flags}: {source}");
        }
    }
}

#[test]
fn scale_and_distance_from_the_origin_do_not_matter() {
    let mut renderer = renderer();
    let mut picture = |scale: &str, shift: &str| {
        let scene = scene(&format!(
            "f(u, v : real) : vec3 = {shift} + {scale}*vec3((2 + cos(v))*cos(u), sin(v), (2 + cos(v))*sin(u)); plot f {{ u: [0, TAU], v: [0, TAU] }};"
        ));
        let view = settings(&scene, "size=320x240");
        assert_within(&mut renderer, &scene, &view, scale);
        renderer.render(&scene, &view).unwrap().0
    };
    let plain = picture("1", "0");
    for (scale, shift) in [("1e-6", "0"), ("1e9", "0"), ("1", "vec3(4e5, 0, 4e6)")] {
        assert!(
            differing(&plain, &picture(scale, shift), 12) < 400,
            "scale {scale}, shift {shift}"
        );
    }
}

#[test]
fn a_frame_does_not_depend_on_the_frames_before_it() {
    let (scene, mut used) = (scene(TORUS), renderer());
    let view = settings(&scene, "size=320x240 wireframe=true");
    used.render(
        &scene,
        &settings(&scene, "eye=2.9,0,0 target=2,1,1 tolerance=0.1"),
    )
    .unwrap();
    assert!(used.render(&scene, &view).unwrap().0 == renderer().render(&scene, &view).unwrap().0);
}
