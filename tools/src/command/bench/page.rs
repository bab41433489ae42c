//! The results of the suite as one HTML page.

use versine_engine::Renderer;

use super::suite::{GRID, Results, fault};
use crate::compare::plot::{Point, chart, key};
use crate::compare::report::{document, escaped, summary, table};
use crate::compare::{Comparison, Run};

pub(super) fn page(renderer: &Renderer, results: &Results) -> String {
    let mut body = format!(
        "<h1>{}</h1>\n<p class=\"aside\">{} on {}, Versine {}</p>\n<p class=\"verdict\">{}</p>\n",
        escaped(renderer.device_name()),
        escaped(renderer.driver()),
        std::env::consts::OS,
        env!("CARGO_PKG_VERSION"),
        results.checks(),
    );
    body.extend(
        results
            .failures
            .iter()
            .map(|failure| format!("<p>{}</p>\n", escaped(failure))),
    );
    for own in &results.scenes {
        body += &format!(
            "<h2>{}</h2>\n{}",
            escaped(&own.title),
            summary(renderer, own)
        );
    }
    let about_levels = format!(
        "A torus of {GRID} × {GRID} patches with every level the same, and the uniform grid of as many triangles."
    );
    body += &sweep("Levels", &about_levels, "level", &results.levels);
    body += &sweep(
        "Sizes",
        "The torus at equal error.",
        "height in pixels",
        &results.sizes,
    );
    document(renderer.device_name(), &body)
}

fn sweep(title: &str, about: &str, along: &str, steps: &[(u32, Comparison)]) -> String {
    let paths: Vec<String> = (steps.iter().take(1).flat_map(|(_, own)| &own.runs))
        .map(|run| run.stats.path.to_string())
        .collect();
    let series = |value: fn(&Run) -> f64| -> Vec<Vec<Point>> {
        let point = |k: usize, (step, own): &(u32, Comparison)| {
            (
                f64::from(*step),
                value(&own.runs[k]),
                fault(&own.runs[k], own).is_none(),
            )
        };
        (0..paths.len())
            .map(|k| steps.iter().map(|step| point(k, step)).collect())
            .collect()
    };
    let cell = |run: &Run| {
        format!(
            "{:.2} ms, {} triangles, {:.2} px",
            run.stats.frame_ms,
            run.stats.triangles,
            run.stats.error.unwrap_or_default().max_px
        )
    };
    let row = |(step, own): &(u32, Comparison)| {
        [step.to_string()]
            .into_iter()
            .chain(own.runs.iter().map(cell))
            .collect()
    };
    let rows: Vec<Vec<String>> = [[&[along.to_owned()], &paths[..]].concat()]
        .into_iter()
        .chain(steps.iter().map(row))
        .collect();
    format!(
        "<h2>{title}</h2>\n<p class=\"aside\">{about}</p>\n<div class=\"row\">{}{}</div>\n{}{}",
        chart(
            "Median frame time in ms",
            along,
            &series(|run| run.stats.frame_ms)
        ),
        chart(
            "Million triangles a second",
            along,
            &series(|run| run.stats.triangles as f64 / run.stats.frame_ms / 1e3)
        ),
        key(paths.iter().cloned(), "failed a check"),
        table(&rows),
    )
}
