//! Formulas on the command line.

use std::process::Command;

use serde_json::{Value, json};

use crate::support::*;

/// The vertices that `export` writes.
fn vertices(folder: &Folder, arguments: &str) -> Result<Vec<[f64; 3]>, String> {
    let outcome = folder.run(&format!("export {arguments} --deviation 0.004 -o out.obj"));
    if outcome.status != 0 {
        return Err(outcome.err);
    }
    let text = folder.text("out.obj");
    let rows = text.lines().filter_map(|row| row.strip_prefix("v "));
    let point = |row: &str| {
        let mut numbers = row.split(' ').map(|number| number.parse().unwrap());
        [0; 3].map(|_| numbers.next().unwrap())
    };
    Ok(rows.map(point).collect())
}

fn span(points: &[[f64; 3]], axis: usize) -> [f64; 2] {
    let values = || points.iter().map(|point| point[axis]);
    [
        values().fold(f64::INFINITY, f64::min),
        values().fold(f64::NEG_INFINITY, f64::max),
    ]
}

#[test]
fn formulas_in_a_row_make_a_list() {
    let folder = Folder::new();
    let list = "-e 'z = f(a, b) + f_x(a, b)(x - a) + f_y(a, b)(y - b)' -e 'a = 0.5' -e 'b = 2a'";
    let points = vertices(
        &folder,
        &format!("{list} -e 'f(x, y) = x^2 + y^2' --set a=1 --range x=0:1 --range y=0:1"),
    )
    .unwrap();
    let is_on_plane = |[x, y, z]: &[f64; 3]| (z - (2.0 * x + 4.0 * y - 5.0)).abs() < 1e-5;
    let is_on_bowl = |[x, y, z]: &[f64; 3]| (z - x * x - y * y).abs() < 1e-5;
    assert!(
        points
            .iter()
            .all(|point| is_on_plane(point) || is_on_bowl(point))
    );
    assert!(points.iter().any(is_on_plane) && points.iter().any(is_on_bowl));
    assert!(
        folder
            .fails(1, "info -e 'a = 1' -e 'b = 2a'")
            .contains("nothing to draw")
    );
}

#[test]
fn lines_that_need_no_other_keep_their_names_and_their_order() {
    let folder = Folder::new();
    let lines = "-e 'f(x, y) = x y' -e 'f(x, y) = x^2' -e '(u, v, 7)'";
    for (chart, height) in [(0, 0.125), (1, 0.25), (2, 7.0)] {
        let point = folder.json(&format!(
            "eval {lines} --chart {chart} --at 0.5,0.25 --json"
        ));
        assert_eq!(number(&point, "/position/2"), height);
    }
    let second = folder.run("render -e 'z = x' -e 'z = sqrt(-1 - x^2)' --size 32x32 -o a.png");
    assert!(second.err.contains("`f` is undefined"), "{}", second.err);
}

#[test]
fn a_note_says_how_letters_were_read() {
    let said = |arguments: &str| Folder::new().run(&format!("info {arguments}")).err;
    let sliders = said("-e 'z = a x + b' -e 'z = k y + b' -e 'c = 2' --set a=2");
    assert!(
        sliders.contains("note: `b` and `k` became sliders"),
        "{sliders}"
    );
    assert!(said("-e 'z = sin(r)/r'").contains("cylindrical"));
    assert!(said("-e 'rho = 2'").contains("spherical"));
    assert_eq!(said("-e 'z = sin(r)/r' --set r=2"), "");
    let animated =
        Folder::new().run("render -e 'z = r' --animate r --frames 2 --size 32x32 -o a.apng");
    assert_eq!(animated.status, 0, "{}", animated.err);
    let line = "compare -e 'z = r' -e 'z = x' --each --frames 1 --size 32x32 --json";
    assert_eq!(Folder::new().json(line)["verdicts"][1]["scene"], "z = x");
    Folder::new().ok("compare -e 'z = r' --vary 'set=r=1|r=2' --frames 1 --size 32x32");
}

#[test]
fn ranges_apply_to_any_coordinate_of_a_line() {
    let cases = [
        ("-e 'z = cos(r)' --range r=0:2", [[-2.0, 2.0], [-2.0, 2.0]]),
        (
            "-e 'z = cos(r)' --range x=0:2 --range y=1:3",
            [[0.0, 2.0], [1.0, 3.0]],
        ),
        (
            "-e 'z = θ' --range theta=0:pi --range r=1:2",
            [[-2.0, 2.0], [0.0, 2.0]],
        ),
        (
            "-e 'rho = 2' --range x=1:3",
            [[1.0, 2.0], [-3_f64.sqrt(), 3_f64.sqrt()]],
        ),
        (
            "-e '(θ, φ, 0)' --range theta=1:2 --range phi=3:4",
            [[1.0, 2.0], [3.0, 4.0]],
        ),
        (
            "-e '(u sum(1, k, 1, n), v, 0)' --set n=12",
            [[0.0, 12.0], [0.0, 1.0]],
        ),
        (
            "-e 'z = x y {x > 0}' --range x=-2:2",
            [[0.0, 2.0], [-5.0, 5.0]],
        ),
    ];
    for (arguments, spans) in cases {
        let points = vertices(&Folder::new(), arguments).unwrap();
        for (axis, expected) in spans.into_iter().enumerate() {
            let found = span(&points, axis);
            let is_near = (0..2).all(|end| (found[end] - expected[end]).abs() < 0.02);
            assert!(is_near, "{arguments}: {found:?} along axis {axis}");
        }
    }
}

#[test]
fn the_text_for_the_window_keeps_its_line() {
    let line = r"z=\sqrt{x} {y>0}";
    let source = versine_tools::Input::Formula(line.into())
        .read(&[])
        .unwrap();
    assert_eq!(versine_lang::lines_of(&source.text).unwrap()[0].text, line);
}

/// Prints how far the points are at most from `means` = 0, and from where `where` is not negative.
const JUDGE: &str = r#"
import json, sys
from math import *
arctan2, maximum = atan2, max
sinc = lambda t: sin(pi*t)/(pi*t) if t else 1
jv = lambda n, t: sum(cos(n*a - t*sin(a)) for a in (pi*(k + 0.5)/64 for k in range(64)))/64
row, points = json.load(open(sys.argv[1]))
def distances(text):
    f, h = eval("lambda x, y, z: " + text), 1e-6
    for x, y, z in points:
        v = f(x, y, z)
        yield v/max(hypot(f(x + h, y, z) - v, f(x, y + h, z) - v, f(x, y, z + h) - v)/h, 1)
print(max(map(abs, distances(row["means"]))), -min(distances(row.get("where", "0"))))
"#;

fn check_row(row: &Value) -> Result<(), String> {
    let (folder, line) = (Folder::new(), row["line"].as_str().unwrap());
    let flags = row["flags"].as_array().unwrap().iter();
    let flags: Vec<_> = flags.map(|flag| flag.as_str().unwrap()).collect();
    let arguments = format!("-e '{line}' {}", flags.join(" "));
    if row["bounds"].is_array() {
        let facts = folder.json(&format!("info {arguments} --json"));
        let places = (0..6).map(|k| format!("/bounds/{}/{}", k / 3, k % 3));
        let mut gaps = places.map(|place| number(&facts, &place) - number(row, &place));
        let is_near = gaps.all(|gap| gap.abs() < 0.05);
        return is_near
            .then_some(())
            .ok_or(format!("bounds {}", facts["bounds"]));
    }
    let points = vertices(&folder, &arguments)?;
    for (axis, name) in ["x", "y", "z"].into_iter().enumerate() {
        let [lo, hi] = span(&points, axis);
        let end = |end| number(row, &format!("/spans/{name}/{end}"));
        if row["spans"][name].is_array() && (lo > end(0) || hi < end(1)) {
            return Err(format!("{name} spans only {lo} to {hi}"));
        }
    }
    let sample: Vec<_> = points.iter().step_by(points.len() / 5000 + 1).collect();
    folder.write("row.json", json!([row, sample]).to_string());
    let mut python = Command::new("python3");
    let judged = outcome(python.args(["-c", JUDGE]).arg(folder.path("row.json")));
    let distances = judged
        .out
        .split_whitespace()
        .map(|own| own.parse::<f64>().unwrap());
    let is_near = judged.status == 0 && distances.into_iter().all(|distance| distance < 0.01);
    is_near
        .then_some(())
        .ok_or(format!("distances {}{}", judged.out, judged.err))
}

#[test]
#[ignore = "needs VERSINE_CORPUS"]
fn every_line_of_the_corpus_is_exported_as_it_was_meant() {
    let corpus = std::path::PathBuf::from(std::env::var_os("VERSINE_CORPUS").unwrap());
    let text = std::fs::read_to_string(corpus.join("typed-lines.json")).unwrap();
    let rows: Vec<Value> = serde_json::from_str(&text).unwrap();
    assert!(!rows.is_empty());
    let fault = |row: &Value| Some(format!("{}: {}", row["line"], check_row(row).err()?));
    let faults: Vec<_> = rows.iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_grouping_on_which_tools_differ_gets_a_note() {
    let folder = Folder::new();
    let said = |line: &str| folder.run(&format!("eval -e '{line}' --at 1,2")).err;
    for line in [
        "z = x/2y",
        "z = 1/xy",
        "z = e^2x",
        "z = x^1/3",
        "z = sin 2(x + y)",
    ] {
        assert!(
            said(line).contains("is read as `z = "),
            "{line}: {}",
            said(line)
        );
    }
    for line in ["z = 1/2x", "z = x/(2y)", "z = x^2/3", "z = e^(2x)"] {
        assert_eq!(said(line), "", "{line}");
    }
}
