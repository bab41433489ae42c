//! `versine render`

use std::ops::{ControlFlow, Range};
use std::path::PathBuf;

use anyhow::{Result, ensure};
use versine_engine::{FrameStats, Measure, MeasuredError, Renderer, Scene, Settings, unwatched};

use crate::cli::DeviceArgs;
use crate::compare::median_stats;
use crate::exporting::{self, Animation, AnimationFormat};
use crate::motion::MotionArgs;
use crate::output::{extension, note, print, progress_bar, say, with_busy_bar, write_json};
use crate::profiler::{ProfileArgs, end_frame};
use crate::{GalleryScene, Profiler, SceneArgs};

/// The frames that `--stats` times after the first, which also pays for the driver's compiling.
const TIMED_FRAMES: usize = 5;

#[derive(clap::Args)]
#[command(mut_group(super::INPUTS, super::required))]
pub struct Args {
    /// The PNG to write. An animation numbers its files, at #### or %04d if given; .apng and .gif are one animated file
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Write triangles, times and counters as JSON; - is standard output
    #[arg(long, value_name = "FILE")]
    stats: Option<PathBuf>,
    /// Capture the triangles and segments that the device made, and measure their error
    #[arg(long)]
    verify: bool,
    #[command(flatten)]
    motion: MotionArgs,
    /// The length of the animation [default: 60 with --orbit, --animate or a .gif]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    frames: Option<u32>,
    /// Render only frames A up to but not including B, counted from 0
    #[arg(long, value_name = "A..B", value_parser = frame_range)]
    frame_range: Option<Range<usize>>,
    /// The frames per second of an animated PNG or a GIF
    #[arg(long, value_name = "N", default_value_t = Animation::default().fps, value_parser = clap::value_parser!(u16).range(1..=1000))]
    fps: u16,
    #[command(flatten)]
    scene: SceneArgs,
    #[command(flatten)]
    device: DeviceArgs,
    #[command(flatten)]
    profile: ProfileArgs,
}

fn frame_range(text: &str) -> Result<Range<usize>, String> {
    let parsed = text.split_once("..").and_then(|(first, end)| {
        let (end, included) = end.strip_prefix('=').map_or((end, 0), |last| (last, 1));
        Some(first.parse().ok()?..end.parse::<usize>().ok()?.checked_add(included)?)
    });
    parsed
        .filter(|range| !range.is_empty())
        .ok_or_else(|| "expected A..B with A below B, or A..=B".to_owned())
}

pub fn run(args: &Args, gallery: &[GalleryScene]) -> Result<()> {
    let outputs = [&args.output]
        .into_iter()
        .chain(&args.stats)
        .chain(&args.profile.profile_out);
    args.scene.check_outputs(outputs.map(PathBuf::as_path))?;
    let is_picture = ["png", "apng", "gif", ""].contains(&extension(&args.output).as_str());
    ensure!(
        is_picture,
        "cannot write {}: pictures are PNG or GIF, so name it .png, .apng or .gif",
        args.output.display()
    );
    Profiler::around(&args.profile, || {
        let moved = args.motion.slider_names();
        let (scene, settings) = args.scene.load_some(args.scene.inputs(), &moved, gallery)?;
        let animated = args.frames.is_some()
            || args.frame_range.is_some()
            || args.motion.moves()
            || AnimationFormat::of(&args.output) == AnimationFormat::Gif;
        if args.motion.animate.is_empty() {
            super::ensure_drawable(&scene, &settings)?;
        }
        versine_engine::internal::check_hulls(&scene, &settings)?;
        let draw = if animated { animation } else { still };
        let mut stats = args
            .device
            .with_renderer(|renderer| draw(args, renderer, &scene, &settings))?;
        let mut taken = settings.clone();
        taken.path = stats.path;
        stats.notices.extend(args.scene.unused(&scene, &[taken]));
        note(&stats.notices);
        if args.verify && !scene.can_verify(&settings) {
            say(format_args!(
                "note: nothing was measured: {}",
                super::NOTHING_TO_MEASURE
            ));
        }
        args.stats
            .iter()
            .try_for_each(|path| write_json(path, &stats))?;
        stats
            .error
            .map_or(Ok(()), |error| report_error(args, &settings, &stats, error))
    })
}

fn still(
    args: &Args,
    renderer: &mut Renderer,
    scene: &Scene,
    settings: &Settings,
) -> Result<FrameStats> {
    let first = with_busy_bar("drawing", || {
        exporting::still(renderer, scene, settings, &args.output, &mut unwatched)
    })?;
    end_frame();
    let mut timed = Vec::new();
    for _ in 0..if args.stats.is_some() {
        TIMED_FRAMES
    } else {
        0
    } {
        timed.push(renderer.time(scene, settings)?);
        end_frame();
    }
    let mut stats = median_stats(first, &timed);
    if args.verify && scene.can_verify(settings) {
        stats.set_error(with_busy_bar("measuring", || {
            renderer.verify(scene, settings)
        })?);
    }
    Ok(stats)
}

fn animation(
    args: &Args,
    renderer: &mut Renderer,
    scene: &Scene,
    settings: &Settings,
) -> Result<FrameStats> {
    let animation = Animation {
        format: AnimationFormat::of(&args.output),
        motion: args.motion.clone(),
        frames: args.frames.unwrap_or(Animation::default().frames),
        part: args.frame_range.clone(),
        fps: args.fps,
        verify: args.verify,
    };
    let count = animation.numbers()?.len();
    if !args.motion.moves() {
        say("note: neither --orbit nor --animate was given, so the camera orbits");
    }
    args.scene.check_outputs(animation.files(&args.output)?)?;
    let bar = progress_bar("frames", count);
    exporting::animation(
        renderer,
        scene,
        settings,
        &animation,
        &args.output,
        &mut |share| {
            bar.set_position((share * count as f64).round() as u64);
            ControlFlow::Continue(())
        },
    )
}

fn report_error(
    args: &Args,
    settings: &Settings,
    stats: &FrameStats,
    error: MeasuredError,
) -> Result<()> {
    if !error.captured {
        say(format_args!("note: {}", crate::compare::NOT_CAPTURED));
    }
    let kind = if error.captured {
        "measured"
    } else {
        "planned"
    };
    if settings.measure == Measure::Pixel && !error.is_within(settings.tolerance) {
        say(format_args!(
            "note: the {kind} error is over the tolerance of {} px",
            settings.tolerance
        ));
    }
    let segments = (stats.segments > 0).then(|| format!(" and {} segments", stats.segments));
    let of_triangles = format!(
        "{} triangles{}; {kind} error {:.3} px at most, {:.3} px for 99.9%, {:.3} px in depth; {:.3} px missing, {:.3} px astray",
        stats.triangles,
        segments.unwrap_or_default(),
        error.max_px,
        error.p999_px,
        error.max_depth_px,
        error.missing_px,
        error.stray_px
    );
    let of_rays = (error.differing_pixels).map(|share| {
        format!(
            "{:.2}% of the equations' sampled pixels differ from the truth",
            100.0 * share
        )
    });
    let has_triangles = of_rays.is_none() || stats.patches + stats.segments > 0;
    let parts = has_triangles
        .then_some(of_triangles)
        .into_iter()
        .chain(of_rays);
    let line = parts.collect::<Vec<_>>().join("; ");
    let piped = [&args.output]
        .into_iter()
        .chain(&args.stats)
        .any(|path| path.as_os_str() == "-" || path.starts_with("/dev"));
    if piped {
        say(line);
        return Ok(());
    }
    print(line)
}
