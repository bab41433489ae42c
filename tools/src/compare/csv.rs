//! The figures of a comparison as CSV.

use std::io::{self, Write};

use serde_json::{Value, json};
use versine_engine::FrameStats;

use super::Run;
use super::table::grids;

/// A row for each run.
pub(crate) fn write_runs(out: &mut dyn Write, runs: &[&Run]) -> io::Result<()> {
    write(out, runs.iter().map(|run| fields(run)))
}

/// A row for each timed frame of each run.
pub(crate) fn write_frames(out: &mut dyn Write, runs: &[&Run]) -> io::Result<()> {
    let row = |run: &Run, (number, frame): (usize, &FrameStats)| {
        let times = json!({
            "path": frame.path, "measure": frame.measure, "frame": number,
            "frame_ms": frame.frame_ms, "plan_ms": frame.plan_ms, "gpu_ms": frame.gpu_ms,
            "triangles": frame.triangles,
        });
        vec![names(run), times]
    };
    let frames = runs
        .iter()
        .flat_map(|run| run.frames.iter().enumerate().map(move |own| row(run, own)));
    write(out, frames)
}

/// Each row is some objects, whose keys are the columns.
fn write(out: &mut dyn Write, rows: impl Iterator<Item = Vec<Value>>) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    for (k, row) in rows.enumerate() {
        let entries = || row.iter().filter_map(Value::as_object).flatten();
        if k == 0 {
            writer.write_record(entries().map(|(name, _)| name))?;
        }
        writer.write_record(entries().map(|(_, value)| cell(value)))?;
    }
    writer.flush()
}

fn cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        // A spreadsheet would run it as a formula.
        Value::String(text) if text.starts_with(['=', '+', '-', '@']) => format!("'{text}"),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}

fn names(run: &Run) -> Value {
    let setting =
        |(key, value): (&String, &Value)| format!("{key}={}", value.as_str().unwrap_or_default());
    let variant: Vec<String> = run.variant.iter().map(setting).collect();
    json!({ "scene": run.scene, "label": run.label, "variant": variant.join(" ") })
}

fn fields(run: &Run) -> Vec<Value> {
    let (stats, error, gpu) = (
        &run.stats,
        run.stats.error.unwrap_or_default(),
        run.gpu_ms_spread,
    );
    let fields = json!({
        "device": stats.device, "path": stats.path, "measure": stats.measure, "tolerance": run.tolerance,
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
    let more = json!({
        "planner": stats.planner, "cpu_triangles": stats.cpu_triangles, "collapsed_triangles": stats.collapsed_triangles,
        "culled_frustum": stats.culled.frustum, "culled_backface": stats.culled.backface,
        "plan_ms_max": run.plan_ms_spread.max, "interval_ms": run.interval_ms,
        "background_ms": stats.background_ms, "uploaded_bytes": stats.uploaded_bytes,
    });

    let mut counters = stats.statistics.clone();
    let of_meshes = ["task_invocations", "mesh_invocations", "mesh_primitives"]
        .map(|name| (name.to_owned(), json!(counters.remove(name))));
    let last = json!({ "missing_px": error.missing_px, "stray_px": error.stray_px, "subdivisions": run.subdivisions });
    vec![
        fields,
        json!(counters),
        more,
        last,
        names(run),
        Value::from_iter(of_meshes),
    ]
}
