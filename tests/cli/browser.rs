//! The pages that Versine writes, opened in Chromium.

use std::process::Command;

use serde_json::Value;

use crate::support::*;

/// Puts what the browser made of a page in place of its body.
const PROBE: &str = r#"<script>onload = () => {
    const sizes = tag => [...document.querySelectorAll(tag)].map(own => own.getBoundingClientRect());
    document.body.textContent = "FACTS" + JSON.stringify({
        first: document.querySelector(".verdict").innerText,
        top: sizes(".verdict")[0].bottom,
        images: [...document.images].map(own => own.naturalWidth),
        lines: sizes("polyline").map(own => own.width),
        overflow: document.documentElement.scrollWidth - innerWidth,
    }) + "FACTS";
}</script>"#;

fn opened(folder: &Folder, page: &str) -> Value {
    folder.write("probed.html", folder.text(page) + PROBE);
    let mut browser = Command::new("chromium");
    // Its sandbox does not start as root or in most containers, and the page is our own.
    browser.args([
        "--headless",
        "--no-sandbox",
        "--disable-gpu",
        "--disable-background-networking",
    ]);
    browser.args(["--window-size=1280,800", "--dump-dom"]);
    browser.arg(format!(
        "--user-data-dir={}",
        folder.path("profile").display()
    ));
    let said = outcome(browser.arg(folder.path("probed.html")));
    let facts: Value = said
        .out
        .split("FACTS")
        .nth(1)
        .and_then(|own| own.parse().ok())
        .expect(&said.err);
    assert!(
        number(&facts, "/top") < 400.0 && number(&facts, "/overflow") <= 0.0,
        "{facts}"
    );
    let lines = facts["lines"].as_array().unwrap();
    assert!(
        !lines.is_empty() && lines.iter().all(|width| width.as_f64() > Some(100.0)),
        "{facts}"
    );
    facts
}

#[test]
fn the_report_opens_with_its_verdict_and_shows_dense_wireframes_from_closer() {
    let folder = Folder::new();
    folder.ok("compare gallery:peak --set width=0.2 --size 320x240 --frames 6 --report r.html");
    let facts = opened(&folder, "r.html");
    assert!(
        facts["first"]
            .as_str()
            .unwrap()
            .starts_with("At equal error"),
        "{facts}"
    );
    assert_eq!(facts["images"], Value::from_iter([320; 9]));
    assert!(folder.text("r.html").contains("Wireframe: a detail"));
}

#[test]
fn the_quick_benchmark_checks_every_path_and_writes_a_page_and_figures() {
    let folder = Folder::new();
    assert!(
        folder
            .ok("bench --quick")
            .contains("passed the checks of error and cracks")
    );
    assert_eq!(folder.names(), ["versine-bench.html", "versine-bench.json"]);
    let result: Value = folder.text("versine-bench.json").parse().unwrap();
    assert!(result["device"] != "" && result["driver"].as_str().unwrap().len() > 5);
    assert!(column(&result, "cracks").iter().all(|count| count == "0"));
    for path in result["paths"].as_array().unwrap() {
        let runs = || {
            result["runs"]
                .as_array()
                .unwrap()
                .iter()
                .filter(|run| run["path"] == *path)
        };
        assert!(runs().any(|run| run["size"][1] == 2160 && number(run, "/error/max_px") <= 0.5));
        for level in [1, 64] {
            assert!(
                runs().any(|run| run["triangles"] == 2 * (8 * level) * (8 * level)),
                "{path} at {level}"
            );
        }
    }
    assert!(
        opened(&folder, "versine-bench.html")["first"]
            .as_str()
            .unwrap()
            .starts_with("All ")
    );
}
