//! Renders the frames of an animation, as numbered files or as one animated PNG.

use std::io;
use std::io::Write;
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, ensure};
use versine_engine::{FrameStats, Image, Renderer, Scene, Settings};

use super::Args;
use crate::compare::{median_stats, worst_error};
use crate::output::{check_outputs, extension, progress_bar, say};
use crate::profiler::end_frame;
use crate::write_atomically;

const DEFAULT_FRAMES: u32 = 60;
/// The frames from which an automatic colour range is taken.
const RANGE_FRAMES: usize = 5;

pub(super) fn frame_range(text: &str) -> Result<Range<usize>, String> {
    let parsed = text.split_once("..").and_then(|(first, end)| {
        let (end, included) = end.strip_prefix('=').map_or((end, 0), |last| (last, 1));
        Some(first.parse().ok()?..end.parse::<usize>().ok()?.checked_add(included)?)
    });
    parsed
        .filter(|range| !range.is_empty())
        .ok_or_else(|| "expected A..B with A below B, or A..=B".to_owned())
}

pub(super) fn render(
    args: &Args,
    renderer: &mut Renderer,
    scene: &Scene,
    settings: &Settings,
) -> Result<FrameStats> {
    let count = args.frames.unwrap_or(DEFAULT_FRAMES) as usize;
    let range = args.frame_range.clone().unwrap_or(0..count);
    ensure!(
        range.end <= count,
        "--frame-range goes beyond the animation's {count} frames, which are 0..{count}"
    );
    let mut moves = args.motion.clone();
    if !moves.moves() {
        say("note: neither --orbit nor --animate was given, so the camera orbits");
        moves.orbit = Some(360.0);
    }
    let motion = moves.motion(scene, settings, count)?;

    // One colour bar for all frames, whichever of them this run draws.
    let mut color_range: Option<[f64; 2]> = None;
    for key in motion.key_frames(RANGE_FRAMES) {
        let Some([lo, hi]) = renderer.time(scene, &key)?.color_range else {
            break;
        };
        color_range =
            Some(color_range.map_or([lo, hi], |[least, most]| [lo.min(least), hi.max(most)]));
    }

    let (bar, mut all) = (progress_bar("frames", range.len()), Vec::new());
    let mut draw = |number: usize| -> Result<Image> {
        let mut settings = motion.frame(number);
        settings.color_range = color_range;
        let (image, mut stats) = renderer.render(scene, &settings)?;
        if args.verify && scene.can_verify(&settings) {
            stats.set_error(renderer.verify(scene, &settings)?);
        }
        all.push(stats);
        bar.inc(1);
        end_frame();
        Ok(image)
    };
    if extension(&args.output) == "apng" {
        write_atomically(&args.output, |out| {
            write_animated(out, settings.size, args.fps, range.map(&mut draw))
        })?;
    } else {
        let files = || {
            range
                .clone()
                .map(|number| numbered(&args.output, number, count))
        };
        args.scene.check_outputs(files())?;
        check_outputs(files(), scene.image_files(settings))?;
        for (number, file) in range.clone().zip(files()) {
            let image = draw(number)?;
            write_atomically(&file, |out| image.write_png(out))?;
        }
    }
    let mut stats = median_stats(
        all.first()
            .cloned()
            .ok_or_else(|| anyhow!("no frame was drawn"))?,
        &all,
    );
    stats.error = worst_error(all.iter().filter_map(|frame| frame.error));
    Ok(stats)
}

fn write_animated(
    out: &mut dyn Write,
    size: [u32; 2],
    fps: u16,
    frames: impl ExactSizeIterator<Item = Result<Image>>,
) -> io::Result<()> {
    let mut encoder = png::Encoder::new(out, size[0], size[1]);
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_animated(frames.len() as u32, 0)?;
    encoder.set_frame_delay(1, fps)?;
    let mut writer = encoder.write_header()?;
    for image in frames {
        writer.write_image_data(&image.map_err(io::Error::other)?.rgba)?;
    }
    Ok(writer.finish()?)
}

/// Puts the number at a run of `#` or at `%04d` in the file's name, or else before its extension.
fn numbered(path: &Path, number: usize, count: usize) -> PathBuf {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let printf = name.split_once('%').and_then(|(before, rest)| {
        let (width, after) = rest.split_once('d')?;
        Some((
            before,
            if width.is_empty() {
                1
            } else {
                width.parse().ok().filter(|&width| width < 20)?
            },
            after,
        ))
    });
    let hashes = name.find('#').map(|start| {
        let after = name[start..].trim_start_matches('#');
        (&name[..start], name.len() - start - after.len(), after)
    });
    path.with_file_name(match printf.or(hashes) {
        Some((before, width, after)) => format!("{before}{number:0width$}{after}"),
        None => {
            let (stem, extension) = name.rsplit_once('.').unwrap_or((&name, "png"));
            format!(
                "{stem}_{number:00$}.{extension}",
                (count - 1).to_string().len().max(4)
            )
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_go_where_the_name_says() {
        let name = |pattern: &str| numbered(Path::new(pattern), 7, 60).display().to_string();
        assert_eq!(
            [
                name("a/f.png"),
                name("f-##.png"),
                name("%03d.png"),
                name("50%.png")
            ],
            ["a/f_0007.png", "f-07.png", "007.png", "50%_0007.png"]
        );
    }
}
