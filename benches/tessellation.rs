//! The tessellation path against the best uniform grid at equal error, the time to a first frame,
//! and memory over a long run. The eight cases are read from the folder that `VERSINE_CORPUS` names.
//!
//! An argument chooses one part: `paths`, `first-frame` or `memory`.

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Context, Result};
use serde_json::Value;
use versine_engine::{DeviceOptions, Measure, Path, Renderer, Scene};
use versine_tools::bench::{Contender, MotionArgs, Spread, Sweep, compare};

const TORUS: &str = include_str!("../app/gallery/torus.surf");
const FRAMES: usize = 21;
/// How far the camera turns, in degrees, and how far a slider moves, as a share of its value.
const ORBIT: f64 = 20.0;
const SLIDE: f64 = 0.04;

fn main() -> Result<()> {
    // The driver must not find shaders that an earlier run compiled.
    let run = std::time::SystemTime::now()
        .duration_since(std::time::UNIX_EPOCH)?
        .subsec_nanos();
    let wanted = |part: &str| {
        std::env::args()
            .skip(1)
            .all(|word| word.starts_with('-') || word == part)
    };
    let mut renderer = Renderer::new(&DeviceOptions::default())?;
    println!("{}\n", renderer.device_name());
    if wanted("first-frame") {
        first_frame(&mut renderer, run)?;
    }
    if wanted("paths") {
        paths(&mut renderer)?;
    }
    if wanted("memory") {
        memory(&mut renderer, run)?;
    }
    Ok(renderer.close()?)
}

/// The gallery's torus, with a constant in its formula that no cache has seen.
fn edited_torus(run: u32, edit: u32) -> Result<Scene> {
    let factor = 1.0 + f64::from((run + edit) % 100_000) * 1e-6;
    Ok(Scene::from_source(
        "torus",
        &TORUS.replace("r*sin(v)", &format!("r*sin({factor}*v + {factor})")),
    )?)
}

fn first_frame(renderer: &mut Renderer, run: u32) -> Result<()> {
    let mut time = |edit: u32| -> Result<f64> {
        let start = Instant::now();
        let scene = edited_torus(run, edit)?;
        renderer.time(&scene, &scene.settings())?;
        Ok(start.elapsed().as_secs_f64() * 1e3)
    };
    let Spread { min, median, max } =
        Spread::of((0..11).map(&mut time).collect::<Result<Vec<_>>>()?).context("no times")?;
    println!(
        "changed source to first frame: {min:.0} / {median:.0} / {max:.0} ms (min / median / max)\n"
    );
    Ok(())
}

fn paths(renderer: &mut Renderer) -> Result<()> {
    let corpus = PathBuf::from(std::env::var_os("VERSINE_CORPUS").context("set VERSINE_CORPUS")?);
    let cases: Value = std::fs::read_to_string(corpus.join("cases.json"))?.parse()?;
    println!(
        "| case | triangles | / floor | / budget | error px | uniform triangles | plan ms | tessellation ms | geometry ms | uniform ms | still | camera | slider |"
    );
    println!("{}|", "| --- ".repeat(13));
    let mut speedups: [Vec<f64>; 3] = Default::default();
    for (name, case) in cases.as_object().context("no cases")? {
        let scene = Scene::from_file(corpus.join(case["file"].as_str().context("no file")?))?;
        let mut settings = scene.settings();
        settings.sliders = serde_json::from_value(case["set"].clone())?;
        (settings.eye, settings.target) = (
            serde_json::from_value(case["eye"].clone())?,
            serde_json::from_value(case["target"].clone())?,
        );
        let sweep = |slider: &versine_engine::Slider| Sweep {
            name: slider.name.clone(),
            ends: Some([slider.value, slider.value * (1.0 + SLIDE)]),
        };
        let motions = [
            MotionArgs::default(),
            MotionArgs {
                orbit: Some(ORBIT),
                ..MotionArgs::default()
            },
            MotionArgs {
                animate: scene.sliders(&settings).iter().map(sweep).collect(),
                ..MotionArgs::default()
            },
        ];

        let mut row = String::new();
        for (k, motion) in motions.iter().enumerate() {
            if k > 0 && !motion.moves() {
                row += " - |";
                continue;
            }
            let paths = if k == 0 {
                Path::ALL
            } else {
                &[Path::Tessellation, Path::Uniform]
            };
            let runs = compare(
                renderer,
                &scene,
                &motion.motion(&scene, &settings, FRAMES)?,
                &Contender::all(paths, &[Measure::Pixel]),
                settings.tolerance,
            )?;
            let (adaptive, uniform) = (&runs[0].stats, &runs[runs.len() - 1].stats);
            if k == 0 {
                let [floor, budget] = ["floor", "budget"].map(|key| {
                    adaptive.triangles as f64 / case["triangles"][key].as_f64().unwrap_or(f64::NAN)
                });
                let error = adaptive.error.unwrap_or_default().max_px;
                row += &format!(
                    "| {name} | {} | {floor:.2} | {budget:.2} | {error:.3} | {} | {:.1} |",
                    adaptive.triangles, uniform.triangles, adaptive.plan_ms
                );
                row.extend(
                    runs.iter()
                        .map(|run| format!(" {:.1} |", run.stats.frame_ms)),
                );
            }
            let (speedup, missed) = (
                uniform.frame_ms / adaptive.frame_ms,
                runs.iter().any(|run| !run.reached),
            );
            speedups[k].push(speedup);
            row += &format!(
                " {speedup:.2}{} |",
                if missed { " (tolerance missed)" } else { "" }
            );
        }
        println!("{row}");
    }
    let [still, camera, slider] = speedups
        .map(|all| (all.iter().map(|ratio| ratio.ln()).sum::<f64>() / all.len() as f64).exp());
    println!(
        "| geometric mean {} {still:.2} | {camera:.2} | {slider:.2} |\n",
        "| ".repeat(10)
    );
    Ok(())
}

fn memory(renderer: &mut Renderer, run: u32) -> Result<()> {
    let resident = || {
        let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
        status
            .lines()
            .find_map(|line| line.strip_prefix("VmRSS:"))
            .unwrap_or("unknown")
            .trim()
            .to_owned()
    };
    for recompile in 1..=200 {
        let scene = edited_torus(run, 100 + recompile)?;
        let mut settings = scene.settings();
        settings.size = [320, 180];
        let camera = scene.camera(&settings)?;
        for frame in (0..50).map(f64::from) {
            settings.set_camera(camera.orbited(0.1 * frame, 0.0));
            settings.sliders.insert("r".to_owned(), 0.5 + 0.01 * frame);
            renderer.time(&scene, &settings)?;
        }
        if recompile % 40 == 0 {
            println!(
                "{:5} frames, {recompile:3} recompiles: process {}, device {} kB",
                50 * recompile,
                resident(),
                renderer.device_memory() / 1024
            );
        }
    }
    Ok(())
}
