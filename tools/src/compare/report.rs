//! Comparisons as one self-contained HTML page.

use anyhow::{Result, ensure};
use versine_engine::{Renderer, Scene, Settings};

use super::figures::figures;
use super::plot::{Point, chart, key};
use super::table::{MISCOUNT_NOTE, conditions, rows};
use super::{Comparison, Contender, Run, tuning, verdict};
use crate::motion::MotionArgs;
use crate::profiler::in_frame;

/// The other tolerances of the plots, as multiples of a run's own.
const SWEEP: [f64; 2] = [4.0, 16.0];
/// The frames that are timed at each of them, and for a view of the window.
const SWEEP_FRAMES: usize = 3;
const VIEW_FRAMES: usize = 15;
/// The rows of the table that show at once. The others are folded away.
const MAIN_ROWS: [&str; 9] = [
    "",
    "setting",
    "tolerance kept",
    "error, px: largest",
    "triangles",
    "frame ms: min / median / max",
    "GPU ms: min / median / max",
    "frames a second",
    "against the first: time",
];

/// Compares the two sides of a split view as they are, or else all paths at equal error.
pub fn report_on_view(
    renderer: &mut Renderer,
    title: &str,
    scene: &Scene,
    sides: &[Settings],
) -> Result<String> {
    let view = sides.first().cloned().unwrap_or_default();
    ensure!(
        scene.is_tessellated(&view),
        "there are no paths to compare: nothing in the scene is tessellated"
    );
    let as_it_is = |side: &Settings| {
        let differs =
            |key: &&versine_engine::Key| sides.iter().any(|other| !key.agrees(side, other));
        let with = |own: Contender, key: &versine_engine::Key| own.with(key.name, key.value(side));
        let base = Contender {
            is_pinned: true,
            ..Contender::new(side.path, side.measure)
        };
        Settings::keys().iter().filter(differs).fold(base, with)
    };
    let contenders = match sides {
        [_] => Contender::all(&renderer.paths(), &[view.measure]),
        _ => sides.iter().map(as_it_is).collect(),
    };
    let motion = MotionArgs::default().motion(scene, &view, VIEW_FRAMES)?;
    let comparison = Comparison::new(renderer, title, scene.clone(), motion, &contenders)?;
    page(renderer, &[comparison])
}

pub(crate) fn page(renderer: &mut Renderer, comparisons: &[Comparison]) -> Result<String> {
    let mut body = String::new();
    for comparison in comparisons {
        body += &format!(
            "<h1>{}</h1>\n{}",
            escaped(&comparison.title),
            summary(renderer, comparison)
        );
        body += &in_frame!("plots", &comparison.title, plots(renderer, comparison))?;
        for run in &comparison.runs {
            body += &format!("<h2>{}</h2>\n", escaped(&run.label));
            let notice =
                |notice: &String| format!("<p class=\"aside\">Note: {}.</p>\n", escaped(notice));
            body.extend(run.stats.notices.iter().map(notice));
            let (scene, view) = (
                comparison.scene_of(run),
                run.settings(comparison.motion.frame(0))?,
            );
            body += &format!(
                "<div class=\"row\">{}</div>\n",
                in_frame!("pictures", &run.label, figures(renderer, scene, run, &view))?
            );
        }
    }
    let titles: Vec<&str> = comparisons.iter().map(|own| own.title.as_str()).collect();
    Ok(document(&titles.join(", "), &body))
}

pub(crate) fn document(title: &str, body: &str) -> String {
    format!(
        "<!doctype html>\n<html lang=\"en\"><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width\">\n\
         <title>Versine: {}</title>\n<style>{}</style>\n{body}</html>\n",
        escaped(title),
        include_str!("report.css"),
    )
}

/// The verdict, and the figures behind it.
pub(crate) fn summary(renderer: &Renderer, comparison: &Comparison) -> String {
    let runs = &comparison.runs;
    let origin = if runs
        .iter()
        .filter_map(|run| run.stats.error)
        .all(|error| error.captured)
    {
        "measured on the triangles that the device made"
    } else {
        "those of the planned triangles, as this device cannot hand back what it made"
    };
    let all = rows(runs);
    let main: Vec<_> = all
        .iter()
        .filter(|row| MAIN_ROWS.contains(&row[0].as_str()))
        .cloned()
        .collect();
    let note = if runs.iter().any(|run| !run.stats.miscounted.is_empty()) {
        MISCOUNT_NOTE
    } else {
        ""
    };
    format!(
        "<p class=\"verdict\">{}</p>\n<p class=\"aside\">{}, {}. {}, timed in turn. Errors are {origin}.</p>\n{}\
         <details><summary>All figures</summary>{}<p class=\"aside\">{note}</p></details>\n",
        escaped(&verdict(runs, renderer.is_software()).join(" ")),
        escaped(renderer.device_name()),
        escaped(renderer.driver()),
        conditions(comparison),
        table(&main),
        table(&all),
    )
}

/// Its first row and its first column are headings.
pub(crate) fn table(rows: &[Vec<String>]) -> String {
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
    format!(
        "<div class=\"scroll\"><table>\n{}</table></div>\n",
        rows.iter().enumerate().map(row).collect::<String>()
    )
}

/// Nothing where the runs are pinned or have tolerances of their own.
fn plots(renderer: &mut Renderer, comparison: &Comparison) -> Result<String> {
    let runs = &comparison.runs;
    let is_set = |run: &Run| {
        let own = &run.tuning.contender;
        own.varies("tolerance") || (own.is_pinned && own.searched_key().is_some())
    };
    if runs.iter().any(is_set) {
        return Ok(String::new());
    }
    let (mut triangles, mut times) = (Vec::<Vec<Point>>::new(), Vec::<Vec<Point>>::new());
    for run in runs {
        let (scene, views) = (comparison.scene_of(run), [comparison.motion.frame(0)]);
        let mut found = vec![(run.tolerance, run.stats.clone(), run.reached)];
        for tolerance in SWEEP
            .map(|factor| factor * run.tolerance)
            .into_iter()
            .filter(|&own| own <= 1000.0)
        {
            let contender = run.tuning.contender.clone().with("tolerance", tolerance);
            let (tuning, error) = tuning::tune(renderer, scene, &views, &contender)?;
            let view = tuning.applied(views[0].clone())?;
            let first = renderer.time(scene, &view)?;
            let timed = (0..SWEEP_FRAMES)
                .map(|_| renderer.time(scene, &view))
                .collect::<Result<Vec<_>, _>>()?;
            found.push((
                tolerance,
                super::median_stats(first, &timed),
                error.is_within(tolerance),
            ));
        }
        triangles.push(
            found
                .iter()
                .map(|(along, stats, kept)| (*along, stats.triangles as f64, *kept))
                .collect(),
        );
        times.push(
            found
                .iter()
                .map(|(along, stats, kept)| (*along, stats.gpu_ms.unwrap_or(stats.frame_ms), *kept))
                .collect(),
        );
    }
    Ok(format!(
        "<h2>Against tolerance</h2>\n<div class=\"row\">{}{}</div>\n{}",
        chart("Triangles", "tolerance in pixels", &triangles),
        chart(
            "The device's median time in ms",
            "tolerance in pixels",
            &times
        ),
        key(
            runs.iter().map(|run| run.label.clone()),
            "tolerance not kept"
        ),
    ))
}

impl Comparison {
    fn scene_of<'a>(&'a self, run: &'a Run) -> &'a Scene {
        run.tuning.contender.scene.as_ref().unwrap_or(&self.scene)
    }
}

pub(crate) fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
