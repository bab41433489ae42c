//! Culling saves triangles and removes nothing that is visible.

use versine_engine::{Image, Renderer, Scene};

use crate::support::*;

/// The triangles with `cull`, as a share of those without. The two pictures have to agree.
fn share_left(renderer: &mut Renderer, scene: &Scene, view: &str, cull: &str) -> f64 {
    let [(whole, all), (culled, left)] = ["none", cull].map(|cull| {
        renderer
            .render(scene, &settings(scene, &format!("{view} cull={cull}")))
            .unwrap()
    });
    // The two meshes differ within the tolerance, so an outline may move to a neighbouring pixel.
    let matched = |x: u32, y: u32| {
        let own = whole.pixel(x, y).unwrap();
        let around = |image: &Image| {
            (0..9)
                .filter_map(|k| {
                    image.pixel((x + k % 3).checked_sub(1)?, (y + k / 3).checked_sub(1)?)
                })
                .collect::<Vec<_>>()
        };
        let alike = |other: &[u8; 4]| (0..4).all(|k| own[k].abs_diff(other[k]) < 16);
        let on_outline = !around(&whole).iter().all(alike);
        around(&culled).iter().any(|other| {
            if on_outline {
                other[3] == own[3]
            } else {
                alike(other)
            }
        })
    };
    let lost = (0..whole.height)
        .flat_map(|y| (0..whole.width).map(move |x| (x, y)))
        .filter(|&(x, y)| !matched(x, y));
    let lost: Vec<_> = lost
        .map(|(x, y)| (x, y, whole.pixel(x, y), culled.pixel(x, y)))
        .collect();
    assert!(
        covered(&whole) > 1000 && lost.is_empty(),
        "{lost:?} are lost with {view} cull={cull}"
    );
    left.triangles as f64 / all.triangles as f64
}

#[test]
fn back_faces_of_a_sphere_or_torus_are_at_least_three_tenths() {
    let inside_out = "f(u, v : real) : vec3 = vec3(cos(v)*cos(u), sin(v), cos(v)*sin(u)); plot f { u: [0, TAU], v: [-PI/2, PI/2] };";
    let mut renderer = renderer();
    for source in [SPHERE, TORUS, inside_out] {
        for view in [
            "",
            "eye=1,9,2",
            "eye=9,0.5,0",
            "path=geometry",
            "projection=orthographic",
        ] {
            let left = share_left(&mut renderer, &scene(source), view, "backface");
            assert!(left <= 0.7, "{left} is left with {view}: {source}");
        }
    }
}

#[test]
fn a_camera_inside_a_closed_surface_sees_no_background() {
    let mut renderer = renderer();
    for (source, eye) in [
        (SPHERE, "0,0,0"),
        (SPHERE, "0.2,0.97,0"),
        (TORUS, "2,0.1,0"),
        (TORUS, "0,0.79,2"),
    ] {
        for target in ["5,0,0", "0,5,0.01", "-3,-4,-1"] {
            let scene = scene(source);
            let view = settings(
                &scene,
                &format!("eye={eye} target={target} fov=110 size=320x240"),
            );
            assert_eq!(
                covered(&renderer.render(&scene, &view).unwrap().0),
                320 * 240,
                "from {eye} toward {target}"
            );
        }
    }
}

#[test]
fn back_faces_stay_where_they_can_be_seen() {
    let bowl = "f(u, v : real) : vec3 = vec3(cos(v)*cos(u), -sin(v), cos(v)*sin(u)); plot f { u: [0, TAU], v: [0, PI/2] };";
    let eight = "f(u, v : real) : vec3 = vec3((3 + sin(v))*cos(u), sin(2*v), (3 + sin(v))*sin(u)); plot f { u: [0, TAU], v: [0, TAU] };";
    let mut renderer = renderer();
    for (source, reason) in [
        (bowl, "not closed"),
        (include_str!("../../app/gallery/klein.surf"), "one side"),
        (eight, "passes through itself"),
    ] {
        let scene = scene(source);
        assert_eq!(
            share_left(&mut renderer, &scene, "size=320x240", "backface"),
            1.0
        );
        let notices = renderer
            .time(&scene, &settings(&scene, "size=32x24 cull=backface"))
            .unwrap()
            .notices;
        assert!(
            notices.iter().any(|notice| notice.contains(reason)),
            "{notices:?}"
        );
    }
}

#[test]
fn the_frustum_keeps_a_patch_that_spans_the_view() {
    let mut renderer = renderer();
    share_left(
        &mut renderer,
        &scene("z = 0.01 x y"),
        "eye=0.3,0.2,0.05 target=1,1,0 size=320x240",
        "frustum",
    );
    assert!(
        share_left(
            &mut renderer,
            &scene(TORUS),
            "eye=3.2,0.3,0 target=2.5,0,1 size=640x360",
            "frustum"
        ) < 0.6
    );
}

#[test]
fn a_frozen_camera_keeps_its_triangles_while_the_view_moves() {
    let (scene, mut renderer) = (scene(TORUS), renderer());
    let close = settings(&scene, "eye=3.5,0.5,0 target=2,0,1 size=320x240");
    let mut away = settings(&scene, "size=320x240");
    let whole = covered(&renderer.render(&scene, &away).unwrap().0);
    away.frozen_camera = Some(scene.camera(&close).unwrap());
    let (image, stats) = renderer.render(&scene, &away).unwrap();
    assert_eq!(
        stats.triangles,
        renderer.time(&scene, &close).unwrap().triangles
    );
    assert!((1..whole * 3 / 4).contains(&covered(&image)));
}

#[test]
fn a_range_that_runs_backward_loses_the_same_faces() {
    let ball = "param end : real = 1; f(u, v : real) : vec3 = vec3(cos(v)*cos(u), sin(v), cos(v)*sin(u)); plot f { u: [0, end*TAU], v: [-PI/2, PI/2] };";
    let mut renderer = renderer();
    for way in ["planner=gpu", "planner=cpu", "path=uniform"] {
        share_left(
            &mut renderer,
            &scene(ball),
            &format!("size=320x240 set=end=-1 {way}"),
            "backface",
        );
    }
}

#[test]
fn the_uniform_grid_does_not_rasterise_the_faces_that_the_other_paths_cull() {
    let (scene, mut renderer) = (scene(TORUS), renderer());
    for eye in ["eye=5,4,3", "eye=2,0.1,0 target=0,0,2"] {
        let [(whole, all), (culled, left)] = ["none", "backface"].map(|cull| {
            let view = settings(
                &scene,
                &format!("size=320x240 path=uniform grid=48 {eye} cull={cull}"),
            );
            let (image, stats) = renderer.render(&scene, &view).unwrap();
            assert_eq!(stats.triangles, 2 * 48 * 48);
            (image, stats.statistics["fragment_invocations"])
        });
        assert!(
            differing(&whole, &culled, 0) < 10 && left < all,
            "{left} of {all}"
        );
    }
}
