//! The three paths draw the same surface with the stages that they are named after.

use versine_engine::Path;

use crate::support::*;

#[test]
fn each_path_runs_its_own_stages_and_counts_what_it_captures() {
    let (scene, mut renderer) = (scene(TORUS), renderer());
    let results = ["tessellation", "geometry", "uniform"].map(|path| {
        let view = settings(&scene, &format!("path={path} size=640x360"));
        let (image, stats) = renderer.render(&scene, &view).unwrap();
        assert_eq!(stats.triangles, stats.statistics["clipping_invocations"]);
        assert_eq!(
            stats.triangles,
            renderer.capture(&scene, &view).unwrap().triangles.len() as u64
        );
        let error = renderer.verify(&scene, &view).unwrap();
        assert!(error.is_within(0.5));
        assert_eq!(error.collapsed_triangles > 0, path == "tessellation");
        assert_eq!(
            stats.statistics["tessellation_control_patches"] > 0,
            path == "tessellation"
        );
        assert_eq!(
            stats.statistics["geometry_primitives"] > 0,
            path == "geometry"
        );
        (image, stats.triangles - error.collapsed_triangles)
    });
    assert_eq!(
        results[0].1, results[1].1,
        "both adaptive paths use the same levels"
    );
    assert!(results[0].1 < results[2].1);
    assert!(
        results[1..]
            .iter()
            .all(|(image, _)| differing(image, &results[0].0, 16) < 700)
    );
}

#[test]
fn no_triangle_is_lost_where_a_patch_exceeds_the_devices_limits() {
    // A paraboloid seen from afar needs one even grid, of far more than 64 cells a side.
    let (scene, mut renderer) = (scene("z = (x^2 + y^2)/4"), renderer());
    for path in ["tessellation", "geometry"] {
        let view = settings(
            &scene,
            &format!("path={path} projection=orthographic tolerance=0.01"),
        );
        let (stats, mesh) = (
            renderer.time(&scene, &view).unwrap(),
            renderer.capture(&scene, &view).unwrap(),
        );
        assert!(stats.triangles / stats.patches > 2 * 64 * 64, "{stats:?}");
        let footprint: f64 = triangles(&mesh)
            .map(|[a, b, c]| (b - a).cross(c - a).z / 2.0)
            .sum();
        assert!(
            (footprint - 100.0).abs() < 1e-3,
            "{path} covers {footprint} of the domain's 100"
        );
    }
}

#[test]
fn a_device_without_a_feature_says_what_it_did_instead() {
    let scene = scene(TORUS);
    let view = settings(&scene, "size=320x240");
    let (expected, counted) = renderer().render(&scene, &view).unwrap();
    for (without, taken) in [
        (&["tessellation"][..], Path::Geometry),
        (&["tessellation", "geometry"], Path::Uniform),
    ] {
        let (image, stats) = renderer_without(without).render(&scene, &view).unwrap();
        assert_eq!(stats.path, taken);
        assert!(
            stats.notices[0].contains("no tessellation stage")
                && differing(&image, &expected, 16) < 400
        );
    }
    let mut lesser = renderer_without(&["statistics", "timestamps", "transform-feedback"]);
    let stats = lesser.time(&scene, &view).unwrap();
    assert_eq!(
        (stats.triangles, stats.gpu_ms, stats.statistics.len()),
        (counted.triangles, None, 0)
    );
    assert!(
        lesser
            .capture(&scene, &view)
            .unwrap_err()
            .to_string()
            .contains("transform feedback")
    );
}

#[test]
fn a_slider_compiles_nothing_and_moves_the_surface() {
    let (scene, mut renderer) = (scene(TORUS), renderer());
    let [(thick, first), (thin, second)] = [0.8, 0.2].map(|r| {
        renderer
            .render(
                &scene,
                &settings(&scene, &format!("set=r={r} eye=0,5,7 size=320x240")),
            )
            .unwrap()
    });
    assert!(first.compile_ms > 0.0 && second.compile_ms == 0.0);
    assert!(2 * covered(&thin) < covered(&thick));
}

#[test]
fn a_slider_that_makes_a_pole_compiles_nothing() {
    let mut renderer = renderer();
    for formula in ["z = 1/(x^2 + y^2 + a)", "(u, v, 1/(u + a))"] {
        let scene = scene(formula);
        let [tame, soaring] = [20, -1].map(|a| {
            let view = settings(&scene, &format!("set=a={a} size=64x64"));
            renderer.render(&scene, &view).unwrap().1
        });
        let is_cut = [&tame, &soaring].map(|own| own.notices.concat().contains("infinity"));
        assert_eq!(is_cut, [false, true]);
        assert_eq!(soaring.compile_ms, 0.0, "{formula}");
    }
}

#[test]
fn the_default_lighting_looks_the_same_as_constants_and_as_uniforms() {
    let (scene, mut renderer) = (scene(TORUS), renderer());
    let usual = settings(&scene, "size=160x120");
    let mut nearly = usual.clone();
    nearly.ambient += 1e-5;
    let [(usual, _), (nearly, stats)] =
        [usual, nearly].map(|view| renderer.render(&scene, &view).unwrap());
    assert!(stats.compile_ms > 0.0 && covered(&usual) > 1000);
    assert_eq!(differing(&usual, &nearly, 1), 0);
}

#[test]
fn multisampling_softens_only_the_outline() {
    let (scene, mut renderer) = (scene(SPHERE), renderer());
    let partial = [1, 4].map(|samples| {
        let image = renderer
            .render(
                &scene,
                &settings(&scene, &format!("size=200x200 msaa={samples}")),
            )
            .unwrap()
            .0;
        pixels(&image)
            .iter()
            .filter(|pixel| (1..255).contains(&pixel[3]))
            .count()
    });
    assert!(
        partial[0] == 0 && (200..700).contains(&partial[1]),
        "{partial:?}"
    );
}

#[test]
fn a_picture_beyond_the_devices_image_limit_is_tiled_without_joints() {
    let (scene, mut renderer) = (scene(TORUS), renderer());
    let mut picture = |width: u32| {
        renderer
            .render(
                &scene,
                &settings(&scene, &format!("size={width}x120 eye=0,3,6 target=0,0,0")),
            )
            .unwrap()
            .0
    };
    // An even number of tiles puts a joint through the middle of the torus.
    let (wide, narrow) = (picture(24_000), picture(400));
    let same = |(x, y): (u32, u32)| {
        (0..4).all(|k| {
            wide.pixel(x + 11_800, y).unwrap()[k].abs_diff(narrow.pixel(x, y).unwrap()[k]) < 24
        })
    };
    assert!(
        (0..120)
            .flat_map(|y| (0..400).map(move |x| (x, y)))
            .filter(|&at| !same(at))
            .count()
            < 150
    );
    assert!(covered(&narrow) > 4000 && covered(&wide).abs_diff(covered(&narrow)) < 100);
}

#[test]
fn thirty_nested_functions_that_each_call_the_last_twice_are_drawn() {
    let levels: String = (1..=30)
        .map(|k| format!("g{k}(x : real) : real = (g{0}(x) + g{0}(x))/2;\n", k - 1))
        .collect();
    let nested = scene(&format!(
        "g0(x : real) : real = sin(x);\n{levels}f(x, y : real) : real = g30(x); plot f;"
    ));
    let mut renderer = renderer();
    let [deep, plain] = [nested, scene("z = sin(x)")].map(|scene| {
        renderer
            .render(&scene, &settings(&scene, "size=160x120"))
            .unwrap()
            .0
    });
    assert!(covered(&plain) > 1000 && differing(&deep, &plain, 16) < 50);
}
