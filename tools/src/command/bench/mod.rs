//! `versine bench`

mod cracks;
mod page;
mod suite;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use serde_json::json;

use crate::cli::DeviceArgs;
use crate::compare::{Run, verdict};
use crate::output::{check_outputs, print, print_json, write_json};
use crate::profiler::ProfileArgs;
use crate::{GalleryScene, Profiler, write_atomically};

#[derive(clap::Args)]
pub struct Args {
    /// Fewer scenes, levels and frames
    #[arg(long)]
    quick: bool,
    /// Print the JSON, and write no file but that of --report
    #[arg(long)]
    json: bool,
    /// The page to write. Without --json, the JSON goes beside it [default: versine-bench.html]
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    #[command(flatten)]
    device: DeviceArgs,
    #[command(flatten)]
    profile: ProfileArgs,
}

pub fn run(args: &Args, gallery: &[GalleryScene]) -> Result<()> {
    let report =
        (args.report.clone()).or_else(|| (!args.json).then(|| "versine-bench.html".into()));
    let figures = report
        .as_ref()
        .filter(|_| !args.json)
        .map(|path| path.with_extension("json"));
    check_outputs(
        [&report, &figures, &args.profile.profile_out]
            .into_iter()
            .flatten(),
        [] as [&std::path::Path; 0],
    )?;
    Profiler::around(&args.profile, || {
        args.device.with_renderer(|renderer| {
            let results = suite::run(renderer, gallery, args.quick)?;
            let runs: Vec<&Run> = results.comparisons().flat_map(|own| &own.runs).collect();
            let all = json!({
                "version": env!("CARGO_PKG_VERSION"), "device": renderer.device_name(), "driver": renderer.driver(),
                "system": std::env::consts::OS, "quick": args.quick, "paths": renderer.paths(),
                "failures": results.failures, "runs": runs,
            });
            if let Some(path) = &report {
                write_atomically(path, |out| out.write_all(page::page(renderer, &results).as_bytes()))?;
            }
            if let Some((figures, report)) = figures.as_ref().zip(report.as_ref()) {
                write_json(figures, &all)?;
                print(format_args!("{}, {}", renderer.device_name(), renderer.driver()))?;
                for own in &results.scenes {
                    let sentences = verdict(&own.runs, false);
                    print(format_args!("{}: {}", own.title, sentences[..sentences.len().min(2)].join(" ")))?;
                }
                print(format_args!("{}\nWrote {} and {}", results.checks(), report.display(), figures.display()))?;
            } else {
                print_json(&all)?;
            }
            ensure!(results.failures.is_empty(), "{}", results.failures.join("\n"));
            Ok(())
        })
    })
}
