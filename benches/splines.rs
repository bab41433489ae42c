//! 10,000 bicubic patches: against a uniform grid at equal error, by the number in view, and while
//! a control point is dragged.

use std::fmt::Write;
use std::time::Instant;

use anyhow::{Context, Result};
use glam::DVec3;
use versine_engine::internal::{spline_model, with_spline_model};
use versine_engine::{DeviceOptions, Measure, Path, Renderer, Scene, Settings};
use versine_tools::bench::{Contender, MotionArgs, Spread, compare};

/// Patches along each side.
const SIDE: u32 = 100;
const FRAMES: usize = 15;

fn main() -> Result<()> {
    let scene = Scene::from_bytes("hills.bpt", hills()?.as_bytes(), &Settings::default())?;
    let mut renderer = Renderer::new(&DeviceOptions::default())?;
    println!("{}\n", renderer.device_name());

    let mut low = scene.settings();
    (low.eye, low.target) = (Some([50.0, -8.0, 9.0]), Some([50.0, 30.0, 0.0]));
    for (name, view) in [("whole", scene.settings()), ("low camera", low)] {
        let motion = MotionArgs::default().motion(&scene, &view, FRAMES)?;
        let runs = compare(
            &mut renderer,
            &scene,
            &motion,
            &Contender::all(
                &[Path::Tessellation, Path::Geometry, Path::Uniform][..],
                &[Measure::Pixel],
            ),
        )?;
        for run in &runs {
            let (stats, speedup) = (
                &run.stats,
                runs[runs.len() - 1].stats.frame_ms / run.stats.frame_ms,
            );
            let error = stats.error.unwrap_or_default().max_px;
            println!(
                "{name}, {}: {} triangles, {error:.3} px, {:.1} ms ({:.1} planning), {speedup:.2} times the uniform grid's speed",
                stats.path, stats.triangles, stats.frame_ms, stats.plan_ms
            );
        }
    }

    // At one scale, a larger picture sees more patches of the same size.
    for side in [25, 50, 100] {
        let mut view = scene.settings();
        view.set("projection", "orthographic")?;
        let distance = f64::from(side) / 2.0 / (view.fov / 2.0).to_radians().tan();
        (view.size, view.eye, view.target) = (
            [8 * side; 2],
            Some([50.0, 50.0, distance]),
            Some([50.0, 50.0, 0.0]),
        );
        let milliseconds = median(|_| Ok(renderer.time(&scene, &view).map(drop)?))?;
        println!(
            "{:5} patches in view: {milliseconds:.1} ms, {:.1} µs each",
            side * side,
            1e3 * milliseconds / f64::from(side * side)
        );
    }

    let mut view = scene.settings();
    view.set_camera(scene.camera(&view)?);
    let still = median(|_| Ok(renderer.time(&scene, &view).map(drop)?))?;
    let mut model = spline_model(&scene, 0).context("no model")?;
    let point = model.control_points().nth(80_800).context("no point")?;
    let (selection, mut edited) = (model.select(point.id).context("no selection")?, scene);
    let dragged = median(|frame| {
        model.move_to(&selection, point.position + DVec3::Z * 0.1 * frame as f64)?;
        edited = with_spline_model(&edited, 0, model.clone())?;
        Ok(renderer.time(&edited, &view).map(drop)?)
    })?;
    println!(
        "dragging a point: {dragged:.1} ms, {:.2} times an ordinary frame of {still:.1} ms",
        dragged / still
    );
    Ok(renderer.close()?)
}

fn median(mut frame: impl FnMut(usize) -> Result<()>) -> Result<f64> {
    let time = |number: usize| {
        let start = Instant::now();
        frame(number).map(|()| start.elapsed().as_secs_f64() * 1e3)
    };
    let times: Vec<f64> = (0..FRAMES).map(time).collect::<Result<_>>()?;
    Ok(Spread::of(times).context("no times")?.median)
}

/// A .bpt file of hills that are gentle in most places and steep in some.
fn hills() -> Result<String> {
    let mut text = format!("{}\n", SIDE * SIDE);
    for (column, row) in (0..SIDE).flat_map(|row| (0..SIDE).map(move |column| (column, row))) {
        writeln!(text, "3 3")?;
        for (i, j) in (0..4).flat_map(|i| (0..4).map(move |j| (i, j))) {
            let (x, y) = (
                f64::from(3 * column + i) / 3.0,
                f64::from(3 * row + j) / 3.0,
            );
            let steepness = ((0.11 * x).sin() * (0.09 * y + 1.0).sin()).powi(4);
            writeln!(
                text,
                "{x} {y} {}",
                2.0 * (0.2 * x).sin() * (0.15 * y).cos()
                    + 1.5 * steepness * (2.3 * x).sin() * (1.9 * y).sin()
            )?;
        }
    }
    Ok(text)
}
