//! The sample surfaces of SurfaceVisualizer, with reference values and triangle budgets.

use serde_json::Value;
use versine_engine::{Scene, Settings};

use crate::support::*;

fn posed(entry: &Value) -> (Scene, Settings) {
    let scene = Scene::from_file(corpus(entry["file"].as_str().unwrap())).unwrap();
    let mut view = scene.settings();
    view.sliders = serde_json::from_value(entry["set"].clone()).unwrap();
    (view.eye, view.target) = (
        serde_json::from_value(entry["eye"].clone()).unwrap(),
        serde_json::from_value(entry["target"].clone()).unwrap(),
    );
    (scene, view)
}

#[test]
#[ignore = "needs VERSINE_CORPUS"]
fn all_sample_surfaces_render() {
    let files: Vec<_> = corpus("surfaces")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    assert_eq!(files.len(), 22);
    let mut renderer = renderer();
    for file in files {
        let scene = Scene::from_file(&file).unwrap();
        let (image, stats) = renderer
            .render(&scene, &settings(&scene, "size=320x240"))
            .unwrap();
        assert!(
            stats.triangles > 0 && (300..320 * 240 * 3 / 4).contains(&covered(&image)),
            "{file:?} covers {}",
            covered(&image)
        );
    }
}

#[test]
#[ignore = "needs VERSINE_CORPUS"]
fn evaluation_matches_the_reference_values() {
    let numbers = |value: &Value| {
        value
            .as_array()
            .map_or_else(|| vec![value.clone()], Clone::clone)
            .into_iter()
            .map(|x| x.as_f64().unwrap())
    };
    let lines = std::fs::read_to_string(corpus("surface-values.jsonl")).unwrap();
    assert_eq!(lines.lines().count(), 62);
    for entry in lines.lines().map(|line| line.parse::<Value>().unwrap()) {
        let (scene, view) = posed(&entry);
        let (chart, at) = (
            entry["chart"].as_u64().unwrap() as usize,
            serde_json::from_value(entry["at"].clone()).unwrap(),
        );
        let point = serde_json::to_value(scene.evaluate(chart, at, &view).unwrap()).unwrap();
        for (key, value) in point.as_object().unwrap() {
            assert!(
                numbers(value)
                    .zip(numbers(&entry[key]))
                    .all(|(got, want)| (got - want).abs() <= 1e-9 * want.abs().max(1.0)),
                "{key} is {value} in {entry}"
            );
        }
    }
}

#[test]
#[ignore = "needs VERSINE_CORPUS"]
fn the_eight_cases_keep_the_tolerance_under_their_budgets() {
    let cases: Value = std::fs::read_to_string(corpus("cases.json"))
        .unwrap()
        .parse()
        .unwrap();
    assert_eq!(cases.as_object().unwrap().len(), 8);
    let mut renderer = renderer();
    for (name, case) in cases.as_object().unwrap() {
        let (scene, mut view) = posed(case);
        for path in ["tessellation", "geometry"] {
            view.set("path", path).unwrap();
            let (stats, error) = (
                renderer.time(&scene, &view).unwrap(),
                renderer.verify(&scene, &view).unwrap(),
            );
            assert!(
                error.max_px <= 0.5 && error.max_depth_px <= 2.0,
                "{name}, {path}: {error:?}"
            );
            assert!(
                stats.triangles <= case["triangles"]["budget"].as_u64().unwrap(),
                "{name}: {}",
                stats.triangles
            );
            assert_eq!((stats.planner.name(), stats.cpu_triangles), ("gpu", 0));
            let mesh = renderer.capture(&scene, &view).unwrap();
            assert_eq!(stats.triangles, mesh.triangles.len() as u64);
            assert_eq!(cracks(&mesh, &scene, &view), [], "{name}, {path}");
        }
    }
}
