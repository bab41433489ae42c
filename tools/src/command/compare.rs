//! `versine compare`

use std::path::PathBuf;

use anyhow::{Result, ensure};
use serde_json::json;
use versine_engine::{Measure, Path};

use crate::cli::DeviceArgs;
use crate::compare::{Contender, compare, report, table};
use crate::motion::MotionArgs;
use crate::output::{print_json, say};
use crate::profiler::ProfileArgs;
use crate::{GalleryScene, Profiler, SceneArgs, write_atomically};

#[derive(clap::Args)]
#[command(mut_group(super::INPUTS, super::required))]
pub struct Args {
    /// The paths to compare
    #[arg(
        long,
        value_name = "LIST",
        value_delimiter = ',',
        default_value = "tessellation,geometry,uniform"
    )]
    paths: Vec<Path>,
    /// The measures to try on each adaptive path [default: that of --measure]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    measures: Vec<Measure>,
    /// The frames to time for each
    #[arg(long, value_name = "N", default_value_t = 15, value_parser = clap::value_parser!(u32).range(1..=100_000))]
    frames: u32,
    /// Print JSON instead of the table
    #[arg(long)]
    json: bool,
    /// Write a row per run
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Write one HTML page with pictures, wireframes, error maps and plots
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    #[command(flatten)]
    motion: MotionArgs,
    #[command(flatten)]
    scene: SceneArgs,
    #[command(flatten)]
    device: DeviceArgs,
    #[command(flatten)]
    profile: ProfileArgs,
}

pub fn run(args: &Args, gallery: &[GalleryScene]) -> Result<()> {
    args.scene.check_outputs(
        args.csv
            .iter()
            .chain(&args.report)
            .chain(&args.profile.profile_out)
            .map(PathBuf::as_path),
    )?;
    Profiler::around(&args.profile, || {
        let (scene, settings) = args.scene.load(gallery)?;
        super::ensure_drawable(&scene, &settings)?;
        ensure!(
            scene.is_tessellated(&settings),
            "there are no paths to compare: {}",
            super::NOTHING_TO_MEASURE
        );
        let measures = if args.measures.is_empty() {
            &[settings.measure][..]
        } else {
            &args.measures
        };
        let contenders = Contender::all(&args.paths, measures);
        let motion = args
            .motion
            .motion(&scene, &settings, args.frames as usize)?;

        args.device.with_renderer(|renderer| {
            let runs = compare(renderer, &scene, &motion, &contenders, settings.tolerance)?;
            for run in &runs {
                run.stats.notices.iter().for_each(|notice| say(format_args!("note: {}: {notice}", run.label())));
            }
            args.csv.iter().try_for_each(|path| write_atomically(path, |out| table::write_csv(out, &runs)))?;
            if let Some(path) = &args.report {
                let page = report::page(renderer, &scene, &motion, &runs, &args.scene.title())?;
                write_atomically(path, |out| out.write_all(page.as_bytes()))?;
            }
            if args.json {
                let device = renderer.device_name();
                print_json(&json!({"device": device, "size": settings.size, "tolerance": settings.tolerance, "frames": args.frames, "runs": runs}))
            } else {
                table::print(&runs, &settings, args.frames)
            }
        })
    })
}
