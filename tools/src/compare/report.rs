//! A comparison as one self-contained HTML page.

use anyhow::Result;
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use versine_engine::{Coloring, Renderer, Scene, Settings};

use super::plot::{COLORS, Point, chart};
use super::table::{MISCOUNT_NOTE, rows};
use super::{Contender, Run, compare};
use crate::motion::Motion;

/// The tolerances of the plots, as multiples of the one that was asked for.
const SWEEP: [f64; 4] = [0.5, 1.0, 2.0, 4.0];

pub(crate) fn page(
    renderer: &mut Renderer,
    scene: &Scene,
    motion: &Motion,
    runs: &[Run],
    title: &str,
) -> Result<String> {
    let (title, view) = (escaped(title), motion.frame(0));
    let origin = if runs
        .iter()
        .filter_map(|run| run.stats.error)
        .all(|error| error.captured)
    {
        "measured on the triangles that the device made"
    } else {
        "those of the planned triangles, as this device cannot hand back what it made"
    };
    let mut page = format!(
        "<!doctype html>\n<html lang=\"en\"><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width\">\n\
         <title>Versine: {title}</title>\n<style>{}</style>\n<h1>{title}</h1>\n\
         <p class=\"aside\">{}, {}×{} pixels, tolerance {} px, {} frames each, timed in turn. \
         Errors are {origin}.</p>\n",
        include_str!("report.css"),
        escaped(renderer.device_name()),
        view.size[0],
        view.size[1],
        view.tolerance,
        motion.frames(),
    );
    page += &table(runs);
    page += &plots(renderer, scene, motion, runs)?;
    for run in runs {
        page += &format!("<h2>{}</h2>\n", run.label());
        page.extend(
            run.stats
                .notices
                .iter()
                .map(|notice| format!("<p class=\"aside\">Note: {}.</p>\n", escaped(notice))),
        );
        page += &format!(
            "<div class=\"row\">{}</div>\n",
            pictures(renderer, scene, &run.settings(view.clone()))?
        );
    }
    Ok(page + "</html>\n")
}

fn table(runs: &[Run]) -> String {
    let row = |(k, cells): (usize, &Vec<String>)| {
        let cell = |(column, text): (usize, &String)| {
            format!(
                "<{0}>{1}</{0}>",
                if k == 0 || column == 0 { "th" } else { "td" },
                escaped(text)
            )
        };
        format!(
            "<tr>{}</tr>\n",
            cells.iter().enumerate().map(cell).collect::<String>()
        )
    };
    let note = if runs.iter().any(|run| !run.stats.miscounted.is_empty()) {
        MISCOUNT_NOTE
    } else {
        ""
    };
    format!(
        "<div class=\"scroll\"><table>\n{}</table></div>\n<p class=\"aside\">{note}</p>\n",
        rows(runs).iter().enumerate().map(row).collect::<String>()
    )
}

fn plots(renderer: &mut Renderer, scene: &Scene, motion: &Motion, runs: &[Run]) -> Result<String> {
    let contenders: Vec<Contender> = runs.iter().map(|run| run.tuning.contender).collect();
    let (asked, mut sweep) = (motion.frame(0).tolerance, Vec::new());
    for tolerance in SWEEP
        .map(|factor| factor * asked)
        .into_iter()
        .filter(|tolerance| (0.01..=1000.0).contains(tolerance))
    {
        sweep.push(if tolerance == asked {
            runs.to_vec()
        } else {
            compare(renderer, scene, motion, &contenders, tolerance)?
        });
    }
    let series = |value: fn(&Run) -> f64| -> Vec<Vec<Point>> {
        (0..runs.len())
            .map(|k| {
                sweep
                    .iter()
                    .map(|runs| (runs[k].tuning.tolerance, value(&runs[k]), runs[k].reached))
                    .collect()
            })
            .collect()
    };
    let key = runs
        .iter()
        .zip(COLORS.iter().cycle())
        .map(|(run, color)| format!("<span style=\"color:{color}\">● {}</span> ", run.label()));
    Ok(format!(
        "<h2>Against tolerance</h2>\n<div class=\"row\">{}{}</div>\n<p class=\"key\">{}<span class=\"aside\">○ tolerance not kept</span></p>\n",
        chart("Triangles", &series(|run| run.stats.triangles as f64)),
        chart("Median frame time in ms", &series(|run| run.stats.frame_ms)),
        key.collect::<String>(),
    ))
}

fn pictures(renderer: &mut Renderer, scene: &Scene, settings: &Settings) -> Result<String> {
    let (mut wireframe, mut errors) = (settings.clone(), settings.clone());
    wireframe.wireframe = true;
    (errors.coloring, errors.color_range, errors.colormap) = (Coloring::Error, None, None);
    let figure = |(caption, settings): (&str, &Settings)| {
        let mut png = Vec::new();
        renderer.render(scene, settings)?.0.write_png(&mut png)?;
        let source = STANDARD.encode(png);
        Ok(format!(
            "<figure><img tabindex=\"0\" alt=\"{caption}\" src=\"data:image/png;base64,{source}\"><figcaption>{caption}</figcaption></figure>\n"
        ))
    };
    [
        ("Picture", settings),
        ("Wireframe", &wireframe),
        ("Error map", &errors),
    ]
    .into_iter()
    .map(figure)
    .collect()
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
