//! `versine compare`

use serde_json::Value;

use crate::support::*;

fn number(run: &Value, pointer: &str) -> f64 {
    run.pointer(pointer)
        .and_then(Value::as_f64)
        .unwrap_or_else(|| panic!("no {pointer} in {run}"))
}

#[test]
fn paths_are_compared_at_the_same_measured_error() {
    let (folder, view) = (Folder::new(), "gallery:peak --size 320x240 --set width=0.2");
    let result = folder.json(&format!("compare {view} --frames 3 --json --csv runs.csv"));
    let runs = result["runs"].as_array().unwrap();
    assert_eq!(
        runs.iter()
            .map(|run| run["path"].as_str().unwrap())
            .collect::<Vec<_>>(),
        ["tessellation", "geometry", "uniform"]
    );
    for run in runs {
        assert!(
            run["reached"] == true && (0.4..=0.5).contains(&number(run, "/error/max_px")),
            "{run}"
        );
        let [min, median, max] =
            ["min", "median", "max"].map(|key| number(run, &format!("/frame_ms_spread/{key}")));
        assert!(
            0.0 < min
                && min <= median
                && median <= max
                && median == number(run, "/frame_ms")
                && number(run, "/compile_ms") > 0.0
        );
    }
    assert!(number(&runs[2], "/triangles") > 4.0 * number(&runs[0], "/triangles"));

    // A grid that is a twentieth coarser no longer keeps the tolerance.
    let [columns, rows] =
        [0, 1].map(|axis| (number(&runs[2], &format!("/grid/0/{axis}")) * 0.95) as u32);
    let coarser = folder.json(&format!(
        "render {view} -o u.png --path uniform --grid {columns}x{rows} --verify --stats -"
    ));
    assert!(number(&coarser, "/error/max_px") > 0.5);

    let table = folder.text("runs.csv");
    assert!(
        table.lines().count() == 4
            && table.starts_with("device,path,measure,")
            && table.contains(&format!(",{},", runs[2]["triangles"]))
    );
}

#[test]
fn a_measure_gets_its_loosest_threshold_or_is_said_to_fall_short() {
    let (folder, view) = (Folder::new(), "-e '(cos u, v, sin u)' --size 320x240");
    let outcome = folder.run(&format!(
        "compare {view} --paths tessellation --measures curvature,volume --frames 1 --json"
    ));
    let runs = &outcome.out.parse::<Value>().unwrap()["runs"];
    assert!(
        runs[0]["reached"] == false
            && number(&runs[0], "/error/max_px") > 0.5
            && outcome.err.contains("curvature: cannot reach"),
        "{outcome:?}"
    );
    assert!(runs[1]["reached"] == true);
    let looser = 1.1 * number(&runs[1], "/threshold");
    let stats = folder.json(&format!(
        "render {view} -o c.png --measure volume --threshold {looser} --verify --stats -"
    ));
    assert!(number(&stats, "/error/max_px") > 0.5);
}

#[test]
fn the_report_stands_alone_and_keeps_users_text_as_text() {
    let folder = Folder::new();
    folder.write("<b>&.surf", folder.ok("gallery sphere"));
    let table = folder.ok("compare '<b>&.surf' --size 160x120 --frames 2 --orbit --report r.html");
    assert!(
        [
            "tessellation, pixel",
            "min / median / max",
            "clipping invocations"
        ]
        .iter()
        .all(|part| table.contains(part)),
        "{table}"
    );
    let software = table.starts_with("llvmpipe");
    assert!(!software || table.contains("fragment invocations *"));

    let page = folder.text("r.html");
    assert_eq!(
        (
            page.matches("src=\"data:image/png;base64,").count(),
            page.matches("src=").count()
        ),
        (9, 9)
    );
    assert_eq!(
        (
            page.matches("<svg").count(),
            page.matches("<polyline").count()
        ),
        (2, 6)
    );
    assert!(
        page.contains("&lt;b&gt;&amp;.surf") && !page.contains("<b>") && !page.contains("href=")
    );
}

#[test]
fn a_grid_that_loses_a_needle_is_not_accepted() {
    let needle =
        "-e 'z = exp(-1e9((x - 0.3137)^2 + (y + 0.2719)^2))' --range x=-1:1 --range y=-1:1";
    let line =
        format!("compare {needle} --size 96x72 --paths tessellation,uniform --frames 1 --json");
    let runs = &Folder::new().json(&line)["runs"];
    assert!(
        runs[0]["reached"] == true && runs[1]["reached"] == false,
        "{runs}"
    );
    assert!(number(&runs[1], "/error/missing_px") > 5.0);
}
