//! The three edge measures, with their known weaknesses and their reductions.

use versine_engine::Renderer;

use crate::support::*;

const PEAK: &str = "f(u, v : real) : vec3 = vec3(4*u, 2*exp(-((u - 0.4071)^2 + (v - 0.5913)^2)/0.002^2), 4*v); plot f;";
const CYLINDER: &str = "f(u, v : real) : vec3 = vec3(cos(u), v, sin(u)); plot f { u: [0, TAU] };";

fn count(renderer: &mut Renderer, source: &str, flags: &str) -> u64 {
    let scene = scene(source);
    renderer
        .time(&scene, &settings(&scene, flags))
        .unwrap()
        .triangles
}

fn error(renderer: &mut Renderer, source: &str, flags: &str) -> f64 {
    let scene = scene(source);
    renderer
        .verify(&scene, &settings(&scene, flags))
        .unwrap()
        .max_px
}

#[test]
fn the_volume_measure_misses_a_thin_peak_and_the_pixel_measure_does_not() {
    let (scene, mut renderer) = (scene(PEAK), renderer());
    for path in ["tessellation", "geometry"] {
        let [volume, pixel] = ["volume", "pixel"].map(|measure| {
            let mesh = renderer
                .capture(
                    &scene,
                    &settings(&scene, &format!("path={path} measure={measure}")),
                )
                .unwrap();
            triangles(&mesh)
                .flatten()
                .map(|point| point.y)
                .fold(0.0, f64::max)
        });
        assert!(
            volume < 0.5 && pixel > 1.99,
            "the peak of 2 is drawn {volume} and {pixel} high"
        );
    }
}

#[test]
fn the_area_measure_refines_a_plane_for_its_curved_parameter_lines() {
    let polar = "f(u, v : real) : vec3 = vec3((1 + v)*cos(6*u), 0, (1 + v)*sin(6*u)); plot f;";
    let mut renderer = renderer();
    assert_eq!(
        count(&mut renderer, polar, "measure=curvature"),
        2 * 16 * 16
    );
    assert_eq!(
        count(&mut renderer, "z = x + y", "measure=area"),
        2 * 16 * 16
    );
    assert!(count(&mut renderer, polar, "measure=area") > 3 * 2 * 16 * 16);
}

#[test]
fn the_curvature_measure_leaves_a_cylinder_coarse_and_the_pixel_measure_does_not() {
    let mut renderer = renderer();
    assert_eq!(
        count(&mut renderer, CYLINDER, "measure=curvature threshold=0.001"),
        2 * 16 * 16
    );
    assert!(error(&mut renderer, CYLINDER, "measure=curvature threshold=0.001") > 4.0);
    assert!(error(&mut renderer, CYLINDER, "measure=pixel") <= 0.5);
}

#[test]
fn levels_follow_the_papers_formulas() {
    // Unit sphere: K = 1, and the scene's radius is √3. One sixteenth of the equator is π/8 long.
    let scene = scene(SPHERE);
    let view = settings(
        &scene,
        "measure=curvature threshold=0.05 exponent=0.5 reduce=none cull=none",
    );
    let mesh = renderer().capture(&scene, &view).unwrap();
    let on_equator = mesh
        .vertices
        .iter()
        .filter(|vertex| vertex.at[1].abs() < 1e-6)
        .count();
    assert_eq!(
        on_equator,
        16 * (std::f64::consts::FRAC_PI_8 / 0.05).ceil() as usize + 1
    );
}

#[test]
fn every_threshold_and_reduction_acts_on_both_adaptive_paths() {
    let mut renderer = renderer();
    for (measure, threshold) in [("volume", 2e-5), ("area", 1e-4), ("curvature", 0.04)] {
        let mut with = |flags: &str| {
            let view = format!(
                "size=160x120 eye=0,12,22 target=0,0,0 measure={measure} threshold={threshold} cull=none reduce=none {flags}"
            );
            let [tessellated, emitted] = ["tessellation", "geometry"]
                .map(|path| count(&mut renderer, TORUS, &format!("{view} path={path}")));
            assert_eq!(tessellated, emitted);
            tessellated
        };
        let full = with("");
        for saving in [
            "reduce=distance",
            "reduce=silhouette",
            "reduce=light",
            "cull=backface",
            "cull=frustum fov=5",
            "threshold=0.2",
        ] {
            assert!(with(saving) < full, "{measure}: {saving}");
        }
        assert_eq!(with("reduce=distance far=1"), 2 * 16 * 16);
        assert_eq!(with("exponent=0.1") != full, measure == "curvature");
    }
}

#[test]
fn back_faces_of_an_open_surface_are_coarsened_and_none_is_lost() {
    // The same hills from above and below, and with a normal that points the other way.
    let hills = "f(u, v : real) : vec3 = vec3(u, 0.6*sin(2*u)*sin(2*v), v); plot f { u: [-3, 3], v: [-3, 3] };";
    let mut renderer = renderer();
    for (source, eye) in [
        (hills.to_owned(), "9,3,1"),
        (hills.to_owned(), "9,-3,1"),
        (hills.replace("vec3(u,", "vec3(-u,"), "9,3,1"),
    ] {
        let scene = scene(&source);
        for way in ["path=tessellation", "path=geometry", "planner=cpu"] {
            let view = |cull: &str| {
                settings(
                    &scene,
                    &format!(
                        "size=320x240 eye={eye} target=0,0,0 measure=curvature cull={cull} {way}"
                    ),
                )
            };
            let [(whole, all), (coarse, left)] = ["frustum", "frustum,backface"]
                .map(|cull| renderer.render(&scene, &view(cull)).unwrap());
            assert!(
                left.notices.is_empty() && left.patches == all.patches,
                "{left:?}"
            );
            let share = left.triangles as f64 / all.triangles as f64;
            assert!(
                (0.6..0.95).contains(&share),
                "{share} is left from {eye} with {way}"
            );
            assert!(differing(&whole, &coarse, 24) < covered(&whole) / 100);
        }
    }
}

#[test]
fn the_back_of_a_vessel_is_its_inside_unless_the_eye_looks_into_it() {
    let jar = scene(
        "f(u, v : real) : vec3 = vec3(cos(v)*cos(u), sin(v), cos(v)*sin(u)); plot f { u: [0, TAU], v: [-PI/2, 0.5] };",
    );
    let mut renderer = renderer();
    for (eye, seen) in [("5,1,0", [0.98, -0.2, 0.0]), ("0.3,4,0", [0.0, -0.8, 0.6])] {
        let [all, left] = ["frustum", "frustum,backface"].map(|cull| {
            let view = settings(
                &jar,
                &format!("size=320x240 eye={eye} target=0,0,0 measure=curvature cull={cull}"),
            );
            let mesh = renderer.capture(&jar, &view).unwrap();
            triangles(&mesh)
                .filter(|corners| corners[0].distance(seen.into()) < 0.3)
                .count()
        });
        assert!(all > 50 && left == all, "{left} of {all} from {eye}");
    }
}
