//! `versine render`

mod animation;

use std::ops::Range;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use versine_engine::{FrameStats, Measure, MeasuredError, Renderer, Scene, Settings};

use crate::cli::DeviceArgs;
use crate::compare::median_stats;
use crate::motion::MotionArgs;
use crate::output::{check_outputs, extension, note, print, say, with_busy_bar, write_json};
use crate::profiler::{ProfileArgs, end_frame};
use crate::{GalleryScene, Profiler, SceneArgs, write_atomically};

/// The frames that `--stats` times after the first, which also pays for the driver's compiling.
const TIMED_FRAMES: usize = 5;

#[derive(clap::Args)]
#[command(mut_group(super::INPUTS, super::required))]
pub struct Args {
    /// The PNG to write. An animation numbers its files, at #### or %04d if given; .apng is one animated file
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
    /// The length of the animation [default: 60 with --orbit or --animate]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    frames: Option<u32>,
    /// Render only frames A up to but not including B, counted from 0
    #[arg(long, value_name = "A..B", value_parser = animation::frame_range)]
    frame_range: Option<Range<usize>>,
    /// The frames per second of an animated PNG
    #[arg(long, value_name = "N", default_value_t = 30, value_parser = clap::value_parser!(u16).range(1..=1000))]
    fps: u16,
    #[command(flatten)]
    scene: SceneArgs,
    #[command(flatten)]
    device: DeviceArgs,
    #[command(flatten)]
    profile: ProfileArgs,
}

pub fn run(args: &Args, gallery: &[GalleryScene]) -> Result<()> {
    let outputs = [&args.output]
        .into_iter()
        .chain(&args.stats)
        .chain(&args.profile.profile_out);
    args.scene.check_outputs(outputs.map(PathBuf::as_path))?;
    let writes_png = ["png", "apng", ""].contains(&extension(&args.output).as_str());
    ensure!(
        writes_png,
        "cannot write {}: pictures are PNG, so name it .png or .apng",
        args.output.display()
    );
    Profiler::around(&args.profile, || {
        let (scene, settings) = args.scene.load(gallery)?;
        check_outputs([&args.output], scene.image_files(&settings))?;
        let animated = args.frames.is_some() || args.frame_range.is_some() || args.motion.moves();
        if args.motion.animate.is_empty() {
            super::ensure_drawable(&scene, &settings)?;
        }
        versine_engine::internal::check_hulls(&scene, &settings)?;
        let draw = if animated { animation::render } else { still };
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
    let (image, first) = with_busy_bar("drawing", || renderer.render(scene, settings))?;
    write_atomically(&args.output, |out| image.write_png(out))?;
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
