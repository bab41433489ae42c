//! `versine compare`

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use serde_json::json;
use versine_engine::{Measure, Path, Renderer, Scene, Settings};

use crate::cli::DeviceArgs;
use crate::compare::{Comparison, Contender, Preset, Run, Variation, csv, report, table, verdict};
use crate::motion::{Motion, MotionArgs};
use crate::output::{note, print, print_json, say};
use crate::profiler::{ProfileArgs, in_frame};
use crate::{GalleryScene, Input, Profiler, SceneArgs, write_atomically};

/// Each holds buffers on the device until all are timed.
const MOST_RUNS: usize = 128;
/// The settings that change how files are read.
const READING_KEYS: [&str; 6] = [
    "as",
    "array",
    "columns",
    "delimiter",
    "decimal",
    "flow-range",
];

#[derive(clap::Args)]
#[command(mut_group(super::INPUTS, super::required))]
pub struct Args {
    /// The paths to compare [default: all that the device has; with --vary or --preset, that of --path]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    paths: Vec<Path>,
    /// The measures to try on each adaptive path [default: that of --measure]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    measures: Vec<Measure>,
    /// A run for each value of any setting, such as 'planner=gpu|cpu'; repeats multiply
    #[arg(long, value_name = "KEY=A|B", allow_hyphen_values = true)]
    vary: Vec<Variation>,
    /// Sets of reductions, for the volume measure or that of --measures
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    preset: Vec<Preset>,
    /// Make each input a scene of its own
    #[arg(long)]
    each: bool,
    /// The frames to time for each
    #[arg(long, value_name = "N", default_value_t = 15, value_parser = clap::value_parser!(u32).range(1..=100_000))]
    frames: u32,
    /// Print JSON instead of the table
    #[arg(long)]
    json: bool,
    /// Write a row per run
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Write a row per timed frame
    #[arg(long, value_name = "FILE")]
    frame_csv: Option<PathBuf>,
    /// Write one HTML page with a verdict, pictures, wireframes, error maps and plots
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

/// A scene, and what is known of its runs before a device is open.
struct Subject<'a> {
    inputs: &'a [Input],
    title: String,
    scene: Scene,
    settings: Settings,
    motion: Motion,
}

pub fn run(args: &Args, gallery: &[GalleryScene]) -> Result<()> {
    let outputs = [
        &args.csv,
        &args.frame_csv,
        &args.report,
        &args.profile.profile_out,
    ];
    args.scene.check_outputs(outputs.into_iter().flatten())?;
    Profiler::around(&args.profile, || {
        let inputs = args.scene.inputs();
        let groups = inputs.chunks(if args.each { 1 } else { inputs.len() });
        let subjects = in_frame!(
            "load",
            "",
            groups
                .map(|own| args.subject(own, gallery))
                .collect::<Result<Vec<_>>>()
        )?;
        args.device.with_renderer(|renderer| {
            let comparisons = args.compare(renderer, subjects, gallery)?;
            args.write(renderer, &comparisons)
        })
    })
}

impl Args {
    fn compare(
        &self,
        renderer: &mut Renderer,
        subjects: Vec<Subject<'_>>,
        gallery: &[GalleryScene],
    ) -> Result<Vec<Comparison>> {
        // All are checked before any is timed.
        let checked = subjects
            .iter()
            .map(|own| self.contenders(own, &renderer.paths(), gallery));
        let (checked, mut comparisons) = (checked.collect::<Result<Vec<_>>>()?, Vec::new());
        for (subject, contenders) in subjects.into_iter().zip(checked) {
            let title = &subject.title;
            let own = Comparison::new(renderer, title, subject.scene, subject.motion, &contenders)?;
            let prefix = if self.each {
                format!("{title}: ")
            } else {
                String::new()
            };
            for run in &own.runs {
                for notice in &run.stats.notices {
                    say(format_args!("note: {prefix}{}: {notice}", run.label));
                }
            }
            comparisons.push(own);
        }
        Ok(comparisons)
    }

    fn write(&self, renderer: &mut Renderer, comparisons: &[Comparison]) -> Result<()> {
        let runs: Vec<&Run> = comparisons.iter().flat_map(|own| &own.runs).collect();
        if let Some(path) = &self.csv {
            write_atomically(path, |out| csv::write_runs(out, &runs))?;
        }
        if let Some(path) = &self.frame_csv {
            write_atomically(path, |out| csv::write_frames(out, &runs))?;
        }
        if let Some(path) = &self.report {
            let page = report::page(renderer, comparisons)?;
            write_atomically(path, |out| out.write_all(page.as_bytes()))?;
        }
        if self.json {
            let judge = |own: &Comparison| {
                let text = verdict(&own.runs, renderer.is_software()).join(" ");
                json!({"scene": own.title, "text": text})
            };
            let view = comparisons[0].motion.frame(0);
            let verdicts = Vec::from_iter(comparisons.iter().map(judge));
            return print_json(&json!({
                "device": renderer.device_name(), "driver": renderer.driver(),
                "size": view.size, "tolerance": view.tolerance, "frames": self.frames,
                "verdicts": verdicts, "runs": runs,
            }));
        }
        for (k, own) in comparisons.iter().enumerate() {
            (k > 0).then(|| print("")).transpose()?;
            table::print(own, renderer.is_software())?;
        }
        Ok(())
    }

    /// Those that `--animate` and `--vary set=...` name.
    fn moved_sliders(&self) -> Vec<String> {
        let varied = self.vary.iter().filter(|own| own.key == "set");
        let mut settings = Settings::default();
        for value in varied.flat_map(|own| &own.values) {
            // A mistake in it is reported with its run.
            let _ = settings.set("set", value);
        }
        let names = settings.sliders.into_keys();
        names.chain(self.motion.slider_names()).collect()
    }

    fn subject<'a>(&self, inputs: &'a [Input], gallery: &[GalleryScene]) -> Result<Subject<'a>> {
        let title = inputs
            .iter()
            .map(Input::label)
            .collect::<Vec<_>>()
            .join(", ");
        let (scene, settings) = self
            .scene
            .load_some(inputs, &self.moved_sliders(), gallery)?;
        super::ensure_drawable(&scene, &settings)?;
        let is_made_so = self.vary.iter().any(|own| own.key == "as");
        ensure!(
            is_made_so || scene.is_tessellated(&settings),
            "there are no paths to compare in {title}: {}",
            super::NOTHING_TO_MEASURE
        );
        let motion = self
            .motion
            .motion(&scene, &settings, self.frames as usize)?;
        Ok(Subject {
            inputs,
            title,
            scene,
            settings,
            motion,
        })
    }

    /// `offered` has the device's paths.
    fn contenders(
        &self,
        subject: &Subject<'_>,
        offered: &[Path],
        gallery: &[GalleryScene],
    ) -> Result<Vec<Contender>> {
        let mut contenders = self.bases(&subject.settings, offered)?;
        for (k, variation) in self.vary.iter().enumerate() {
            let key = variation.key.as_str();
            let is_taken = self.vary[..k].iter().any(|own| own.key == key)
                || contenders.iter().any(|own| own.varies(key))
                || (key == "path" && !self.paths.is_empty())
                || (key == "measure" && !self.measures.is_empty());
            ensure!(
                !is_taken || key == "set" || key == "range",
                "--vary {key}: another flag varies that already"
            );
            ensure!(
                contenders.len() * variation.values.len() <= MOST_RUNS,
                "--vary makes more than {MOST_RUNS} runs"
            );
            contenders = variation.multiply(&contenders);
        }
        let mut ways = Vec::new();
        for contender in &mut contenders {
            let is_given = |key: &str| {
                contender.varies(key) || (key == "subdivisions" && self.scene.gives(key))
            };
            contender.is_pinned = contender.searched_key().is_some_and(is_given);
            if READING_KEYS.iter().any(|key| contender.varies(key)) {
                contender.scene = Some(
                    self.scene
                        .load_silently(
                            subject.inputs,
                            &self.moved_sliders(),
                            &contender.variant,
                            gallery,
                        )?
                        .0,
                );
            }
            let (scene, settings) = (
                contender.scene.as_ref().unwrap_or(&subject.scene),
                contender.applied(subject.motion.frame(0))?,
            );
            let check = || -> Result<()> {
                settings.validate()?;
                super::ensure_drawable(scene, &settings)?;
                ensure!(scene.is_tessellated(&settings), super::NOTHING_TO_MEASURE);
                Ok(scene.check_colors(&settings)?)
            };
            check().with_context(|| {
                format!("cannot draw {} as “{}”", subject.title, contender.label())
            })?;
            ways.push(settings);
        }
        let varied = self.vary.iter().map(|own| (own.key.clone(), String::new()));
        let flags: Vec<_> = self.scene.overrides.iter().cloned().chain(varied).collect();
        note(&crate::unused_flags(&flags, &subject.scene, &ways));
        if self.scene.gives("path")
            && contenders
                .iter()
                .any(|own| own.path != subject.settings.path)
        {
            say("note: --path does not choose what is compared here: --paths does");
        }
        if self.scene.gives("threshold")
            && contenders
                .iter()
                .any(|own| own.searched_key() == Some("threshold"))
        {
            say(
                "note: --threshold does nothing here, as it is searched for: --vary threshold=T pins it",
            );
        }
        Ok(contenders)
    }

    /// The contenders before anything is varied.
    fn bases(&self, settings: &Settings, offered: &[Path]) -> Result<Vec<Contender>> {
        let paths = match &self.paths[..] {
            [] if !self.vary.is_empty() || !self.preset.is_empty() => vec![settings.path],
            // A device that lacks one of the older stages still has a run that says so.
            [] => [
                Path::Tessellation,
                Path::Geometry,
                Path::Mesh,
                Path::Uniform,
            ]
            .into_iter()
            .filter(|path| *path != Path::Mesh || offered.contains(path))
            .collect(),
            given => given.to_vec(),
        };
        let measures = match &self.measures[..] {
            [] if !self.preset.is_empty() && settings.measure == Measure::Pixel => {
                vec![Measure::Volume]
            }
            [] => vec![settings.measure],
            given => given.to_vec(),
        };
        let bases = Contender::all(&paths, &measures);
        if self.preset.is_empty() {
            return Ok(bases);
        }
        ensure!(
            bases.iter().all(|own| own.measure.has_threshold()),
            "a preset needs an adaptive path, and the curvature, area or volume measure"
        );
        Ok(Preset::contenders(&self.preset, &bases))
    }
}
