//! The sample surfaces of SurfaceVisualizer, against values from SymPy.

use std::fs;
use std::path::{Path, PathBuf};

use super::{assert_close, evaluate};
use crate::{PlotKind, Program, Source, compile};

fn corpus() -> PathBuf {
    std::env::var_os("VERSINE_CORPUS")
        .expect("VERSINE_CORPUS names the corpus")
        .into()
}

fn load(path: &Path, extra: &str) -> Program {
    // Only comments hold anything but ASCII.
    let text = String::from_utf8_lossy(&fs::read(path).unwrap()).replace("\r\n", "\n") + extra;
    compile(&Source::new(path.display().to_string(), text)).unwrap()
}

#[test]
#[ignore = "needs VERSINE_CORPUS"]
fn every_sample_compiles_to_surfaces() {
    let files: Vec<_> = fs::read_dir(corpus().join("surfaces")).unwrap().collect();
    assert_eq!(files.len(), 22);
    for file in files {
        let program = load(&file.unwrap().path(), "");
        assert!(
            program
                .plots
                .iter()
                .all(|plot| plot.kind == PlotKind::Surface)
        );
    }
}

#[test]
#[ignore = "needs VERSINE_CORPUS"]
fn samples_match_the_reference_values() {
    let records = fs::read_to_string(corpus().join("surface-values.jsonl")).unwrap();
    assert_eq!(records.lines().count(), 62);
    for line in records.lines() {
        let record: serde_json::Value = serde_json::from_str(line).unwrap();
        let numbers = |key: &str| match record[key].as_array() {
            Some(list) => list.iter().map(|number| number.as_f64().unwrap()).collect(),
            None => vec![record[key].as_f64().unwrap()],
        };
        let path = corpus().join(record["file"].as_str().unwrap());
        let chart = record["chart"].as_u64().unwrap() as usize;
        let name = load(&path, "").plots[chart].name.clone();
        let mut program = load(&path, &format!("\nplot {name}Pu, {name}Pv, {name}Normal;"));
        let sliders = program.sliders.iter();
        let sliders: Vec<_> = sliders
            .map(|slider| record["set"][&slider.name].as_f64().unwrap_or(slider.value))
            .collect();

        let mut quantities = vec![("position", program.plots[chart].outputs.clone())];
        let derived = program.plots.iter().rev().map(|plot| plot.outputs.clone());
        quantities.extend(["normal", "dv", "du"].into_iter().zip(derived));
        for (key, suffix) in [("area", "Area"), ("gaussian", "K"), ("mean", "H")] {
            quantities.push((
                key,
                vec![
                    program
                        .scalar_on_plot(chart, &format!("{name}{suffix}"))
                        .unwrap(),
                ],
            ));
        }
        for (key, nodes) in quantities {
            let found = evaluate(&program.graph, &nodes, &sliders, &numbers("at"));
            assert_eq!(found.len(), numbers(key).len());
            for (found, expected) in found.into_iter().zip(numbers(key)) {
                assert_close(found, expected, &format!("{key} of {}", path.display()));
            }
        }
    }
}
