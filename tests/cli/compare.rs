//! `versine compare`

use serde_json::Value;

use crate::support::*;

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

#[test]
fn any_setting_can_be_varied_and_variations_multiply() {
    let result = Folder::new().json("compare gallery:torus --size 160x120 --frames 1 --json --vary planner=gpu|cpu --vary tolerance=0.25|1");
    assert_eq!(column(&result, "planner"), ["gpu", "gpu", "cpu", "cpu"]);
    assert_eq!(column(&result, "reached"), ["true"; 4]);
    for pair in result["runs"].as_array().unwrap().chunks(2) {
        // Triangles go with the inverse of the tolerance.
        let ratio = number(&pair[0], "/triangles") / number(&pair[1], "/triangles");
        assert!(
            (2.5..5.0).contains(&ratio) && pair[1]["variant"]["tolerance"] == "1",
            "{pair:?}"
        );
    }
    let verdict = result["verdicts"][0]["text"].as_str().unwrap();
    assert!(verdict.contains("not at equal error"), "{verdict}");
}

#[test]
fn a_bad_variation_is_refused_before_anything_is_drawn() {
    let folder = Folder::new();
    for (flags, status, said) in [
        ("--vary planer=gpu|cpu", 2, "planner"),
        ("--vary planner=gpu|tpu", 2, "tpu"),
        ("--vary planner", 2, "KEY=A|B"),
        ("--vary msaa=1|1", 2, "twice"),
        ("--vary color=solid|nothing", 1, "nothing"),
        ("--vary set=R=1|nothing=2", 1, "nothing"),
        ("--vary msaa=1|4 --vary msaa=2|8", 1, "already"),
        ("--preset paper --measures pixel", 1, "a preset needs"),
    ] {
        // The first submission would fail, with another message.
        let mut command = folder.command(&format!("compare gallery:torus --csv a.csv {flags}"));
        let outcome = outcome(command.env("VERSINE_FAULTS", "loss:1.."));
        assert!(
            outcome.status == status && outcome.err.contains(said) && folder.names().is_empty(),
            "{flags}: {outcome:?}"
        );
    }
}

#[test]
fn each_input_is_a_scene_and_every_frame_has_a_row() {
    let (folder, view) = (
        Folder::new(),
        "--size 128x96 --paths tessellation,geometry --frames 7 --json",
    );
    let result = folder.json(&format!(
        "compare gallery:torus gallery:sphere --each {view} --frame-csv f.csv"
    ));
    assert_eq!(
        column(&result, "scene"),
        [
            "gallery:torus",
            "gallery:torus",
            "gallery:sphere",
            "gallery:sphere"
        ]
    );
    let alone = folder.json(&format!("compare gallery:sphere {view}"));
    assert_eq!(
        column(&result, "triangles")[2..],
        column(&alone, "triangles")
    );

    let table = folder.text("f.csv");
    let (header, rows) = table.split_once('\n').unwrap();
    let from_end = header
        .rsplit(',')
        .position(|name| name == "frame_ms")
        .unwrap();
    let time = |row: &str| {
        row.rsplit(',')
            .nth(from_end)
            .unwrap()
            .parse::<f64>()
            .unwrap()
    };
    let mut times: Vec<f64> = rows.lines().map(time).collect();
    assert_eq!(times.len(), 4 * 7);
    for (own, run) in times.chunks_mut(7).zip(result["runs"].as_array().unwrap()) {
        own.sort_by(f64::total_cmp);
        assert!((own[3] / number(run, "/frame_ms") - 1.0).abs() < 1e-9);
    }

    let runs = &result["runs"];
    let fastest = &runs[usize::from(number(&runs[1], "/frame_ms") < number(&runs[0], "/frame_ms"))];
    let verdict = result["verdicts"][0]["text"].as_str().unwrap();
    let lead = format!(
        "At equal error (0.5 px), “{}” is fastest",
        fastest["label"].as_str().unwrap()
    );
    assert!(
        verdict.starts_with(&lead)
            && ["the noise", "of 7 frames", "limits its frame"]
                .iter()
                .all(|part| verdict.contains(part)),
        "{verdict}"
    );
}

#[test]
fn the_presets_name_their_reductions_and_apply_them() {
    let view = "gallery:torus --size 160x120 --eye 3,2,3 --target 2,0,0 --frames 1 --json";
    let result = Folder::new().json(&format!(
        "compare {view} --preset paper --vary threshold=0.00001"
    ));
    let names = [
        "no tessellation",
        "no reductions",
        "the first four reductions",
        "all five reductions",
    ];
    assert_eq!(
        column(&result, "label"),
        names.map(|name| format!("{name}, threshold 0.00001"))
    );
    let figure = |run: usize, key: &str| number(&result["runs"][run], key);
    assert!(figure(1, "/culled/frustum") == 0.0 && figure(2, "/culled/frustum") > 0.0);
    assert!(figure(2, "/culled/backface") == 0.0 && figure(3, "/culled/backface") > 0.0);
    assert!(figure(3, "/triangles") < figure(2, "/triangles"));
}
