//! The CPU's time in a moving frame, the tessellation path against the best uniform grid at equal error,
//! the time to a first frame, and memory over a long run. The eight cases and the terrain are read from
//! the folder that `VERSINE_CORPUS` names.
//!
//! An argument chooses one part: `planning`, `paths`, `first-frame` or `memory`.

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Context, Result};
use serde_json::Value;
use versine_engine::FrameKind;
use versine_engine::{DeviceOptions, FrameStats, Measure, Path, Renderer, Scene, Settings};
use versine_tools::bench::{Contender, MotionArgs, Spread, Sweep, at_rest, compare, play};

const TORUS: &str = include_str!("../app/gallery/torus.surf");
const FRAMES: usize = 21;
/// How far the camera turns, in degrees, and how far a slider moves, as a share of its value.
const ORBIT: f64 = 20.0;
const SLIDE: f64 = 0.04;
/// The frames of a motion whose planning is timed, and how many a contender draws in a row.
const PLANNED_FRAMES: usize = 48;
const TURN: usize = 8;

/// A view of a scene.
struct Case {
    name: String,
    scene: Scene,
    settings: Settings,
    /// What the list of cases says of its triangles.
    triangles: Value,
}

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
    if wanted("planning") {
        planning(&renderer)?;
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

fn corpus() -> Result<PathBuf> {
    Ok(std::env::var_os("VERSINE_CORPUS")
        .context("set VERSINE_CORPUS")?
        .into())
}

fn eight_cases() -> Result<Vec<Case>> {
    let cases: Value = std::fs::read_to_string(corpus()?.join("cases.json"))?.parse()?;
    let read = |(name, case): (&String, &Value)| {
        let scene = Scene::from_file(corpus()?.join(case["file"].as_str().context("no file")?))?;
        let mut settings = scene.settings();
        settings.sliders = serde_json::from_value(case["set"].clone())?;
        (settings.eye, settings.target) = (
            serde_json::from_value(case["eye"].clone())?,
            serde_json::from_value(case["target"].clone())?,
        );
        Ok(Case {
            name: name.clone(),
            scene,
            settings,
            triangles: case["triangles"].clone(),
        })
    };
    cases
        .as_object()
        .context("no cases")?
        .iter()
        .map(read)
        .collect()
}

impl Case {
    fn fitted(name: &str, path: PathBuf, mut settings: Settings) -> Result<Self> {
        let scene = Scene::open(&path, &settings, &mut |_| ())?;
        if settings.draw_as.is_none() {
            settings = scene.settings();
        }
        Ok(Self {
            name: name.to_owned(),
            scene,
            settings,
            triangles: Value::Null,
        })
    }

    fn sliding(&self) -> MotionArgs {
        let sweep = |slider: &versine_engine::Slider| Sweep {
            name: slider.name.clone(),
            ends: Some([slider.value, slider.value * (1.0 + SLIDE)]),
        };
        MotionArgs {
            animate: self
                .scene
                .sliders(&self.settings)
                .iter()
                .map(sweep)
                .collect(),
            ..MotionArgs::default()
        }
    }
}

fn orbiting(degrees: f64) -> MotionArgs {
    MotionArgs {
        orbit: Some(degrees),
        ..MotionArgs::default()
    }
}

/// As the window draws it, with each planner in turn. Then until shaders have planned one.
fn first_frame(renderer: &mut Renderer, run: u32) -> Result<()> {
    let (mut animator, mut times) = (renderer.animator()?, [const { Vec::new() }; 3]);
    for edit in 0..22 {
        let (start, planner) = (Instant::now(), edit as usize % 2);
        let scene = edited_torus(run, edit)?;
        let mut settings = scene.settings();
        settings.set("planner", ["cpu", "gpu"][planner])?;
        for (k, kind) in [FrameKind::Moving, FrameKind::Resting]
            .into_iter()
            .enumerate()
            .take(planner + 1)
        {
            let planned = animator.plan(&scene, &settings, kind)?;
            animator.submit(planned, |_| Ok(()))?;
            animator.finish()?;
            times[planner + k].push(start.elapsed().as_secs_f64() * 1e3);
        }
    }
    let names = [
        "first frame, CPU planner",
        "first frame, GPU planner",
        "first frame that shaders plan",
    ];
    for (name, times) in names.into_iter().zip(times) {
        let Spread { min, median, max } = Spread::of(times).context("no times")?;
        println!(
            "changed source to {name}: {min:.0} / {median:.0} / {max:.0} ms (min / median / max)"
        );
    }
    println!();
    Ok(())
}

fn planning(renderer: &Renderer) -> Result<()> {
    println!(
        "| case | moves | grid of 8 | limit | GPU planner | / limit | worst | background | bytes | CPU planner | its bytes |"
    );
    println!("{}|", "| --- ".repeat(11));
    let cases = eight_cases()?;
    for case in &cases {
        time_planning(renderer, case, "camera", &orbiting(ORBIT))?;
    }
    let gallery = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../app/gallery");
    let mut terrain = Settings::default();
    terrain.set("as", "terrain")?;
    for case in [
        Case::fitted("boy", gallery.join("boy.surf"), Settings::default())?,
        Case::fitted("lantern", gallery.join("lantern.obj"), Settings::default())?,
        Case::fitted("poles", gallery.join("poles.surf"), Settings::default())?,
        Case::fitted(
            "Puget Sound",
            corpus()?.join("terrain/puget_sound_1k.png"),
            terrain,
        )?,
    ] {
        time_planning(renderer, &case, "camera", &orbiting(360.0))?;
    }
    for case in cases.iter().filter(|case| case.sliding().moves()) {
        time_planning(renderer, case, "sliders", &case.sliding())?;
    }
    println!();
    Ok(())
}

fn time_planning(renderer: &Renderer, case: &Case, moves: &str, motion: &MotionArgs) -> Result<()> {
    let (scene, motion) = (
        &case.scene,
        motion.motion(&case.scene, &case.settings, PLANNED_FRAMES)?,
    );
    let ways: [&[(&str, &str)]; 3] = [
        &[("path", "uniform"), ("grid", "8")],
        &[],
        &[("planner", "cpu")],
    ];
    let frame = |way: usize, number: usize| -> Result<Settings> {
        let mut settings = motion.frame(number);
        ways[way]
            .iter()
            .try_for_each(|(key, value)| settings.set(key, value))?;
        Ok(settings)
    };
    let mut players = Vec::new();
    for way in 0..ways.len() {
        players.push((
            at_rest(renderer, scene, &frame(way, 0)?)?,
            Vec::<FrameStats>::new(),
        ));
    }
    for first in (0..PLANNED_FRAMES).step_by(TURN) {
        for (way, (animator, timed)) in players.iter_mut().enumerate() {
            let frames = (first..first + TURN).map(|number| frame(way, number));
            timed.extend(
                play(
                    animator,
                    scene,
                    frames.collect::<Result<Vec<_>>>()?.into_iter(),
                )?
                .0,
            );
        }
    }
    let spread = |way: usize, figure: fn(&FrameStats) -> f64| {
        Spread::of(players[way].1.iter().map(figure)).unwrap_or_default()
    };
    let [grid, shaders, cpu] = [0, 1, 2].map(|way| spread(way, |stats| stats.plan_ms));
    let [bytes, cpu_bytes] =
        [1, 2].map(|way| spread(way, |stats| stats.uploaded_bytes as f64).median);
    let (limit, background) = (
        2.0 * grid.median + 0.3,
        players[1]
            .1
            .iter()
            .map(|own| own.background_ms)
            .sum::<f64>(),
    );
    println!(
        "| {} | {moves} | {:.2} | {limit:.2} | {:.2} | {:.2} | {:.2} | {background:.0} | {bytes:.0} | {:.2} | {cpu_bytes:.0} |",
        case.name,
        grid.median,
        shaders.median,
        shaders.median / limit,
        shaders.max,
        cpu.median
    );
    Ok(())
}

fn paths(renderer: &mut Renderer) -> Result<()> {
    println!(
        "| case | triangles | with area | / floor | / budget | error px | uniform triangles | plan ms | tessellation ms | geometry ms | uniform ms | still | camera | slider |"
    );
    println!("{}|", "| --- ".repeat(14));
    let mut speedups: [Vec<f64>; 3] = Default::default();
    for case in eight_cases()? {
        let (name, scene, settings) = (&case.name, &case.scene, &case.settings);
        let motions = [MotionArgs::default(), orbiting(ORBIT), case.sliding()];
        let mut row = String::new();
        for (k, motion) in motions.iter().enumerate() {
            if k > 0 && !motion.moves() {
                row += " - |";
                continue;
            }
            let paths = if k == 0 {
                &[Path::Tessellation, Path::Geometry, Path::Uniform][..]
            } else {
                &[Path::Tessellation, Path::Uniform]
            };
            let runs = compare(
                renderer,
                scene,
                &motion.motion(scene, settings, FRAMES)?,
                &Contender::all(paths, &[Measure::Pixel]),
            )?;
            let (adaptive, uniform) = (&runs[0].stats, &runs[runs.len() - 1].stats);
            if k == 0 {
                let with_area = adaptive.triangles - adaptive.collapsed_triangles.unwrap_or(0);
                let [floor, budget] = ["floor", "budget"]
                    .map(|key| with_area as f64 / case.triangles[key].as_f64().unwrap_or(f64::NAN));
                let error = adaptive.error.unwrap_or_default().max_px;
                row += &format!(
                    "| {name} | {} | {with_area} | {floor:.2} | {budget:.2} | {error:.3} | {} | {:.2} |",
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
        "| ".repeat(11)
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
