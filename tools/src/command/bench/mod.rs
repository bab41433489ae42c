//! `versine bench`

mod cracks;
mod page;
mod suite;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use serde_json::{Value, json};
use suite::Results;
use versine_engine::Renderer;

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
            let all = as_json(renderer, &results, args.quick);
            if let Some(path) = &report {
                let page = page::page(renderer, &results);
                write_atomically(path, |out| out.write_all(page.as_bytes()))?;
            }
            if let Some((figures, report)) = figures.as_ref().zip(report.as_ref()) {
                write_json(figures, &all)?;
                print_summary(renderer, &results)?;
                let [report, figures] = [report.display(), figures.display()];
                print(format_args!("Wrote {report} and {figures}"))?;
            } else {
                print_json(&all)?;
            }
            let failures = results.failures;
            ensure!(failures.is_empty(), failures.join("\n"));
            Ok(())
        })
    })
}

fn as_json(renderer: &Renderer, results: &Results, is_quick: bool) -> Value {
    let runs: Vec<&Run> = results.comparisons().flat_map(|own| &own.runs).collect();
    json!({
        "version": env!("CARGO_PKG_VERSION"), "system": std::env::consts::OS,
        "device": renderer.device_name(), "driver": renderer.driver(), "paths": renderer.paths(),
        "quick": is_quick, "failures": results.failures, "runs": runs,
    })
}

fn print_summary(renderer: &Renderer, results: &Results) -> Result<()> {
    print(format_args!(
        "{}, {}",
        renderer.device_name(),
        renderer.driver()
    ))?;
    for own in &results.scenes {
        let mut sentences = verdict(&own.runs, false);
        sentences.truncate(2);
        print(format_args!("{}: {}", own.title, sentences.join(" ")))?;
    }
    print(results.checks())
}
