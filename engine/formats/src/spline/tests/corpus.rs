use std::collections::BTreeSet;
use std::path::PathBuf;

use serde_json::{Value, json};

use super::*;

fn read(path: &str) -> String {
    let root = PathBuf::from(std::env::var_os("VERSINE_CORPUS").expect("VERSINE_CORPUS is set"));
    std::fs::read_to_string(root.join(path)).unwrap()
}

fn facts(model: &SplineModel) -> Value {
    let surfaces = || model.faces().iter().map(|face| &face.surface);
    let trims = || model.faces().iter().filter_map(|face| face.trim.as_ref());
    let regions = || trims().flat_map(|trim| trim.regions());
    let mut degrees: BTreeSet<_> = surfaces()
        .map(|surface| surface.degrees().to_vec())
        .collect();
    degrees.extend(
        model
            .wires()
            .iter()
            .map(|wire| vec![wire.curve.knots().degree()]),
    );
    let weights = || model.control_points().map(|point| point.weight);
    let bounds = model.control_bounds().unwrap();
    json!({
        "surfaces": model.faces().len(),
        "curves": model.wires().len(),
        "degrees": degrees,
        "rational_surfaces": surfaces().filter(|surface| surface.controls().is_rational()).count(),
        "trimmed": trims().count() > 0,
        "trimmed_surfaces": trims().count(),
        "trim_loops": regions().flat_map(|region| region.loops()).count(),
        "holes": regions().map(|region| region.holes.len()).sum::<usize>(),
        "trim_curves": regions().flat_map(|region| region.loops()).flat_map(Loop::pieces).count(),
        "control_points": model.control_points().count(),
        "weight_range": [weights().reduce(f64::min), weights().reduce(f64::max)],
        "control_point_bounds": [bounds.lo.to_array(), bounds.hi.to_array()],
    })
}

fn agree(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Array(a), Value::Array(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| agree(a, b))
        }
        _ => a
            .as_f64()
            .zip(b.as_f64())
            .map_or(a == b, |(a, b)| (a - b).abs() < 1e-10),
    }
}

#[test]
#[ignore = "needs VERSINE_CORPUS"]
fn every_file_agrees_with_the_manifest_and_reads_back() {
    let manifest: Vec<Value> = serde_json::from_str(&read("manifest.json")).unwrap();
    let is_spline = |entry: &&Value| entry["path"].as_str().unwrap().starts_with("splines/");
    let entries: Vec<_> = manifest.iter().filter(is_spline).collect();
    assert!(!entries.is_empty());
    for entry in entries {
        let path = entry["path"].as_str().unwrap();
        let text = read(path);
        let format = SplineFormat::detect(&text, "").unwrap();
        let model = model(format, &text);
        let (found, mut expected) = (facts(&model), entry["facts"].as_object().unwrap().clone());
        expected.retain(|key, _| key != "reader" && key != "cstypes");
        // Where the manifest counts holes, its loops leave them out.
        if let Some(holes) = expected.get("holes").and_then(Value::as_u64) {
            expected["trim_loops"] = json!(expected["trim_loops"].as_u64().unwrap() + holes);
        }
        for (key, value) in &expected {
            assert!(
                agree(&found[key], value),
                "{path}: {key} is {}, not {value}",
                found[key]
            );
        }
        assert_eq!(rewritten(Obj, &model), model);
        if format == Bpt {
            assert_eq!(rewritten(Bpt, &model), model);
        }
    }
}

#[test]
#[ignore = "needs VERSINE_CORPUS"]
fn two_square_frames_keep_their_area() {
    let model = model(Obj, &read("splines/spec_two_trims_with_holes.obj"));
    assert!((kept_share(&model.faces()[0]) - 0.24).abs() < 1e-9);
}
