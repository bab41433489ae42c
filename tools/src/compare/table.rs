//! The figures of a comparison as a table.

use std::collections::BTreeSet;

use anyhow::Result;

use super::{Comparison, Run, Spread, verdict};
use crate::output::{self, print_table};

pub(super) const MISCOUNT_NOTE: &str = "* this driver is known to miscount it";

/// A row per figure and a column per run, after a column of names.
pub(crate) fn rows(runs: &[Run]) -> Vec<Vec<String>> {
    let row = |name: &str, cell: &dyn Fn(&Run) -> String| {
        [name.to_owned()]
            .into_iter()
            .chain(runs.iter().map(cell))
            .collect::<Vec<_>>()
    };
    let spread = |spread: Option<Spread>| {
        spread.map_or("-".to_owned(), |Spread { min, median, max }| {
            format!("{min:.2} / {median:.2} / {max:.2}")
        })
    };
    let error = |run: &Run| run.stats.error.unwrap_or_default();
    let mut rows = vec![
        row("", &|run| run.label.clone()),
        row("setting", &setting),
        row("planner", &|run| run.stats.planner.to_string()),
        row("tolerance kept", &|run| {
            (if run.reached { "yes" } else { "NO" }).to_owned()
        }),
        row("error, px: largest", &|run| {
            format!("{:.3}", error(run).max_px)
        }),
        row("  99.9%", &|run| format!("{:.3}", error(run).p999_px)),
        row("  in depth", &|run| {
            format!("{:.3}", error(run).max_depth_px)
        }),
        row("  missing", &|run| format!("{:.3}", error(run).missing_px)),
        row("  astray", &|run| format!("{:.3}", error(run).stray_px)),
        row("  taken from", &|run| {
            (if error(run).captured {
                "the device"
            } else {
                "the plan"
            })
            .to_owned()
        }),
        row("triangles", &|run| run.stats.triangles.to_string()),
        row("  of them in seams", &|run| {
            run.stats.seam_triangles.to_string()
        }),
        row("  without area", &|run| {
            error(run).collapsed_triangles.to_string()
        }),
        row("  made by the CPU", &|run| {
            run.stats.cpu_triangles.to_string()
        }),
        row("patches", &|run| run.stats.patches.to_string()),
        row("culled: frustum / back", &|run| {
            format!(
                "{} / {}",
                run.stats.culled.frustum, run.stats.culled.backface
            )
        }),
        row("segments of curves", &|run| run.stats.segments.to_string()),
        row("frame ms: min / median / max", &|run| {
            spread(Some(run.frame_ms_spread))
        }),
        row("GPU ms: min / median / max", &|run| {
            spread(run.gpu_ms_spread)
        }),
        row("planning ms: min / median / max", &|run| {
            spread(Some(run.plan_ms_spread))
        }),
        row("frames a second", &|run| {
            format!("{:.1}", 1e3 / run.interval_ms.unwrap_or(run.stats.frame_ms))
        }),
        row("against the first: time", &|run| {
            change(run.stats.frame_ms / runs[0].stats.frame_ms)
        }),
        row("  triangles", &|run| {
            change(run.stats.triangles as f64 / runs[0].stats.triangles as f64)
        }),
        row("compile ms", &|run| format!("{:.1}", run.stats.compile_ms)),
    ];
    if runs.iter().any(|run| run.interval_ms.is_some()) {
        rows.extend([
            row("ms from frame to frame", &|run| {
                format!("{:.2}", run.interval_ms.unwrap_or_default())
            }),
            row("background ms in all", &|run| {
                format!("{:.1}", run.stats.background_ms)
            }),
            row("bytes sent a frame", &|run| {
                run.stats.uploaded_bytes.to_string()
            }),
        ]);
    }
    for counter in BTreeSet::from_iter(runs.iter().flat_map(|run| run.stats.statistics.keys())) {
        let mark = if runs[0].stats.miscounted.contains(counter) {
            " *"
        } else {
            ""
        };
        let count = |run: &Run| {
            run.stats
                .statistics
                .get(counter)
                .map_or("-".to_owned(), u64::to_string)
        };
        rows.push(row(&format!("{}{mark}", counter.replace('_', " ")), &count));
    }
    rows
}

fn change(ratio: f64) -> String {
    if ratio.is_finite() {
        format!("{:+.0}%", 100.0 * (ratio - 1.0))
    } else {
        "-".to_owned()
    }
}

pub(crate) fn setting(run: &Run) -> String {
    match (run.threshold, run.subdivisions) {
        (Some(threshold), _) => format!("threshold {threshold:.3e}"),
        (_, Some(level)) => format!("level {level}"),
        _ if run.stats.grid.is_empty() => format!("{} px", run.tolerance),
        _ => format!("grid {}", grids(run)),
    }
}

pub(super) fn grids(run: &Run) -> String {
    run.stats
        .grid
        .iter()
        .map(|[columns, rows]| format!("{columns}x{rows}"))
        .collect::<Vec<_>>()
        .join(",")
}

pub(crate) fn print(comparison: &Comparison, is_software: bool) -> Result<()> {
    let Some(first) = comparison.runs.first() else {
        return Ok(());
    };
    output::print(format_args!(
        "{}, {}\n{}: {}\n",
        first.stats.device,
        conditions(comparison),
        comparison.title,
        verdict(&comparison.runs, is_software).join("\n")
    ))?;
    print_table(&rows(&comparison.runs), 1)?;
    if first.stats.miscounted.is_empty() {
        Ok(())
    } else {
        output::print(format_args!("\n{MISCOUNT_NOTE}"))
    }
}

/// What all its runs have in common.
pub(super) fn conditions(Comparison { runs, motion, .. }: &Comparison) -> String {
    let common = |text: fn(&Run) -> String| {
        runs.first()
            .map(text)
            .filter(|first| runs.iter().all(|run| text(run) == *first))
    };
    let parts = [
        common(|run| format!("{}x{}", run.size[0], run.size[1])),
        common(|run| format!("tolerance {} px", run.tolerance)),
        Some(format!("{} frames each", motion.frames())),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}
