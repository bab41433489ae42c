//! Terrain against its whole grid, the cost of large point clouds, and file to PNG beside VTK.
//!
//! ```text
//! python3 -m venv target/vtk && target/vtk/bin/pip install vtk
//! VERSINE_CORPUS=DIR VERSINE_VTK_PYTHON=$PWD/target/vtk/bin/python cargo bench -p versine-tools --bench data
//! ```
//!
//! Name `terrain`, `points` or `vtk` after `--` to run only those. Memory is read from /proc.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use versine_engine::{DeviceOptions, Renderer, Scene, Settings};
use versine_tools::bench::Spread;

const FRAMES: usize = 9;
const RUNS: usize = 3;
const PUGET_SOUND: &str = "terrain/puget_sound_1k.png";

fn main() -> Result<()> {
    let words: Vec<String> = std::env::args()
        .skip(1)
        .filter(|word| word != "--bench")
        .collect();
    // A process of its own gives each command its own time and peak memory.
    if words
        .first()
        .is_some_and(|word| ["render", "info"].contains(&word.as_str()))
    {
        versine_tools::Cli::from_arguments()
            .run_command(&[])
            .context("no command")??;
        let status = std::fs::read_to_string("/proc/self/status")?;
        println!(
            "{}",
            status
                .lines()
                .find(|line| line.starts_with("VmHWM"))
                .context("no peak")?
        );
        return Ok(());
    }
    let corpus = PathBuf::from(std::env::var_os("VERSINE_CORPUS").context("set VERSINE_CORPUS")?);
    let (folder, wanted) = (tempfile::tempdir()?, |name: &str| {
        words.is_empty() || words.iter().any(|word| word == name)
    });
    if wanted("terrain") {
        terrain(&corpus, "auto")?;
        // Its samples are 160 m apart, and its heights are in tenths of a metre.
        terrain(&corpus, "1600")?;
    }
    if wanted("points") {
        points(folder.path())?;
    }
    if wanted("vtk") {
        beside_vtk(&corpus, folder.path())?;
    }
    Ok(())
}

fn terrain(corpus: &Path, cell_size: &str) -> Result<()> {
    let mut view = Settings::default();
    view.set("as", "terrain")?;
    let scene = Scene::open(&corpus.join(PUGET_SOUND), &view, &mut |_| ())?;
    view.set("tolerance", "1")?;
    view.set("cell-size", cell_size)?;
    // From over the southern edge, below the highest peak, and along the whole length.
    let [_, [east, north, peak]] = scene.bounds(&view)?.context("no terrain")?;
    view.eye = Some([east / 2.0, 0.0, 0.8 * peak]);
    view.target = Some([east / 2.0, north / 2.0, 0.0]);
    let mut whole = view.clone();
    whole.set("path", "uniform")?;

    let mut renderer = Renderer::new(&DeviceOptions::default())?;
    let error = renderer.verify(&scene, &view)?.max_px;
    let (mut times, mut triangles) = ([Vec::new(), Vec::new()], [0; 2]);
    for _ in 0..FRAMES {
        for (k, settings) in [&view, &whole].into_iter().enumerate() {
            let stats = renderer.time(&scene, settings)?;
            times[k].push(stats.frame_ms);
            triangles[k] = stats.triangles;
        }
    }
    let [adaptive, full] = [median(&times[0])?, median(&times[1])?];
    println!(
        "Puget Sound, cell size {cell_size}, on {}: {} triangles within {error:.2} px in {adaptive:.1} ms, {:.2} times the speed of all {} in {full:.1} ms",
        renderer.device_name(),
        triangles[0],
        full / adaptive,
        triangles[1]
    );
    Ok(renderer.close()?)
}

fn points(folder: &Path) -> Result<()> {
    for millions in [1, 10] {
        let file = cloud(folder, millions)?;
        let (loading, loaded) = run(own("info")?.arg(&file))?;
        let (drawing, drawn) = run(own("render")?
            .arg(&file)
            .arg("-o")
            .arg(folder.join("out.png")))?;
        println!(
            "{millions:2} million points: loaded in {loading:.2} s ({:.2} s a million) and {:.0} MB; to PNG in {drawing:.2} s and {:.0} MB",
            loading / f64::from(millions),
            peak_megabytes(&loaded)?,
            peak_megabytes(&drawn)?
        );
    }
    Ok(())
}

fn beside_vtk(corpus: &Path, folder: &Path) -> Result<()> {
    let python = std::env::var_os("VERSINE_VTK_PYTHON").context("set VERSINE_VTK_PYTHON")?;
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("../benches/data_vtk.py");
    for (kind, file) in [
        ("terrain", corpus.join(PUGET_SOUND)),
        ("points", cloud(folder, 1)?),
        ("volume", corpus.join("volumes/ironProt.vtk")),
    ] {
        let output = folder.join("out.png");
        let (mut ours, mut theirs, mut imported, mut device) =
            (Vec::new(), Vec::new(), Vec::new(), String::new());
        for _ in 0..RUNS {
            ours.push(
                run(own("render")?
                    .arg(&file)
                    .args(["--as", kind, "-o"])
                    .arg(&output))?
                .0,
            );
            let (seconds, report) = run(Command::new(&python)
                .arg(&script)
                .arg(kind)
                .args([&file, &output]))?;
            let (working, name) = report
                .trim()
                .split_once(' ')
                .context("no report from VTK")?;
            theirs.push(seconds);
            imported.push(working.parse()?);
            device = name.to_owned();
        }
        let [ours, theirs, imported] = [median(&ours)?, median(&theirs)?, median(&imported)?];
        println!(
            "{kind} to PNG: {ours:.2} s, {:.2} times the speed of VTK's {theirs:.2} s on {device}, and {:.2} times that of its {imported:.2} s after Python's imports",
            theirs / ours,
            imported / ours
        );
    }
    Ok(())
}

fn own(command: &str) -> Result<Command> {
    let mut process = Command::new(std::env::current_exe()?);
    process.arg(command);
    Ok(process)
}

/// The seconds that it took, and what it printed.
fn run(command: &mut Command) -> Result<(f64, String)> {
    let start = Instant::now();
    let output = command
        .output()
        .with_context(|| format!("cannot run {command:?}"))?;
    ensure!(
        output.status.success(),
        "{command:?} failed: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    Ok((
        start.elapsed().as_secs_f64(),
        String::from_utf8(output.stdout)?,
    ))
}

fn peak_megabytes(printed: &str) -> Result<f64> {
    let kibibytes: f64 = printed
        .split_whitespace()
        .nth_back(1)
        .context("no peak")?
        .parse()?;
    Ok(kibibytes * 1024.0 / 1e6)
}

fn median(values: &[f64]) -> Result<f64> {
    Ok(Spread::of(values.to_vec()).context("no times")?.median)
}

/// A survey of hills in map coordinates, spread evenly by two irrational steps.
fn cloud(folder: &Path, millions: u32) -> Result<PathBuf> {
    let path = folder.join(format!("{millions}.csv"));
    let mut file = BufWriter::new(File::create(&path)?);
    writeln!(file, "x,y,z,intensity")?;
    for k in 0..millions * 1_000_000 {
        let [x, y] = [0.754_877_666_246_693, 0.569_840_290_998_053]
            .map(|step| 1e3 * (f64::from(k) * step).fract());
        let z = 60.0 * (x / 90.0).sin() * (y / 130.0).cos();
        writeln!(
            file,
            "{:.3},{:.3},{z:.3},{:.1}",
            4e5 + x,
            4e6 + y,
            z + y / 10.0
        )?;
    }
    file.flush()?;
    Ok(path)
}
