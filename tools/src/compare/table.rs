//! The figures of a comparison as text and as CSV.

use std::io::{self, Write};

use anyhow::Result;
use serde_json::Value;
use versine_engine::Settings;

use super::{Run, Spread};
use crate::output::{self, print_table};

pub(super) const MISCOUNT_NOTE: &str = "* this driver is known to miscount it";

/// A row per figure and a column per run, after a column of names.
pub(super) fn rows(runs: &[Run]) -> Vec<Vec<String>> {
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
        row("", &Run::label),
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
    for (counter, _) in runs.first().iter().flat_map(|run| &run.stats.statistics) {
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

fn setting(run: &Run) -> String {
    match run.threshold {
        Some(threshold) => format!("threshold {threshold:.3e}"),
        None if run.stats.grid.is_empty() => format!("{} px", run.tuning.tolerance),
        None => format!("grid {}", grids(run)),
    }
}

fn grids(run: &Run) -> String {
    run.stats
        .grid
        .iter()
        .map(|[columns, rows]| format!("{columns}x{rows}"))
        .collect::<Vec<_>>()
        .join(",")
}

pub(crate) fn print(runs: &[Run], settings: &Settings, frames: u32) -> Result<()> {
    let Some(first) = runs.first() else {
        return Ok(());
    };
    let [width, height] = settings.size;
    output::print(format_args!(
        "{}, {width}x{height}, tolerance {} px, {frames} frames each\n",
        first.stats.device, settings.tolerance
    ))?;
    print_table(&rows(runs), 1)?;
    if first.stats.miscounted.is_empty() {
        Ok(())
    } else {
        output::print(format_args!("\n{MISCOUNT_NOTE}"))
    }
}

pub(crate) fn write_csv(out: &mut dyn Write, runs: &[Run]) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    for (k, run) in runs.iter().enumerate() {
        let (names, cells): (Vec<String>, Vec<String>) = fields(run).into_iter().unzip();
        if k == 0 {
            writer.write_record(names)?;
        }
        writer.write_record(cells)?;
    }
    writer.flush()
}

fn fields(run: &Run) -> Vec<(String, String)> {
    let (stats, error, gpu) = (
        &run.stats,
        run.stats.error.unwrap_or_default(),
        run.gpu_ms_spread,
    );
    let fields = serde_json::json!({
        "device": stats.device, "path": stats.path, "measure": stats.measure, "tolerance": run.tuning.tolerance,
        "threshold": run.threshold, "grid": grids(run), "reached": run.reached,
        "triangles": stats.triangles, "seam_triangles": stats.seam_triangles, "patches": stats.patches,
        "segments": stats.segments,
        "max_px": error.max_px, "p999_px": error.p999_px, "max_depth_px": error.max_depth_px,
        "frame_ms": stats.frame_ms, "frame_ms_min": run.frame_ms_spread.min, "frame_ms_max": run.frame_ms_spread.max,
        "gpu_ms": stats.gpu_ms, "gpu_ms_min": gpu.map(|gpu| gpu.min), "gpu_ms_max": gpu.map(|gpu| gpu.max),
        "plan_ms": stats.plan_ms, "compile_ms": stats.compile_ms, "miscounted": stats.miscounted.join(" "),
        "captured": error.captured,
    });
    // Readers may count columns, so those of the counters stay where they are.
    let more = serde_json::json!({
        "planner": stats.planner, "cpu_triangles": stats.cpu_triangles, "collapsed_triangles": stats.collapsed_triangles,
        "culled_frustum": stats.culled.frustum, "culled_backface": stats.culled.backface,
        "plan_ms_max": run.plan_ms_spread.max, "interval_ms": run.interval_ms,
        "background_ms": stats.background_ms, "uploaded_bytes": stats.uploaded_bytes,
    });
    let cell = |value: &Value| match value {
        Value::Null => String::new(),
        // A spreadsheet would run it as a formula.
        Value::String(text) if text.starts_with(['=', '+', '-', '@']) => format!("'{text}"),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    };
    let cells = |object: &Value| -> Vec<(String, String)> {
        let entries = object.as_object().into_iter().flatten();
        entries
            .map(|(name, value)| (name.clone(), cell(value)))
            .collect()
    };
    let distances =
        serde_json::json!({ "missing_px": error.missing_px, "stray_px": error.stray_px });
    [fields, serde_json::json!(stats.statistics), more, distances]
        .iter()
        .flat_map(cells)
        .collect()
}
