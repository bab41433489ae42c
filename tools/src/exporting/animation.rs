//! The frames of an animation, as numbered files, an animated PNG or a GIF.

use std::io::{self, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use versine_engine::{FrameStats, Image, Progress, Renderer, Scene, Settings};

use super::numbering::numbered;
use super::palette::{Histogram, Palette};
use super::{gif, report};
use crate::compare::{median_stats, worst_error};
use crate::motion::{Motion, MotionArgs};
use crate::output::{check_outputs, extension};
use crate::profiler::end_frame;
use crate::write_atomically;

/// The frames from which an automatic colour range is taken.
const RANGE_FRAMES: usize = 5;
/// The frames from which a GIF's palette is taken.
const PALETTE_FRAMES: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AnimationFormat {
    /// A PNG for each frame, numbered at `###` or `%03d` in the name, or else before its extension.
    Numbered,
    Apng,
    Gif,
}

impl AnimationFormat {
    /// The format that a file's name asks for.
    pub fn of(path: &Path) -> Self {
        match extension(path).as_str() {
            "apng" => Self::Apng,
            "gif" => Self::Gif,
            _ => Self::Numbered,
        }
    }

    /// The most frames per second. Viewers slow down a GIF that is faster.
    pub fn most_fps(self) -> u16 {
        if self == Self::Gif { 50 } else { 1000 }
    }
}

#[derive(Clone, Debug)]
pub struct Animation {
    pub format: AnimationFormat,
    /// If it moves nothing, the camera turns once.
    pub motion: MotionArgs,
    pub frames: u32,
    /// Only these frames are drawn, with the pixels that they have in the whole.
    pub part: Option<Range<usize>>,
    pub fps: u16,
    /// Measures the error of every frame.
    pub verify: bool,
}

impl Default for Animation {
    fn default() -> Self {
        Self {
            format: AnimationFormat::Apng,
            motion: MotionArgs::default(),
            frames: 60,
            part: None,
            fps: 30,
            verify: false,
        }
    }
}

impl Animation {
    /// Those of the frames that are drawn.
    pub(crate) fn numbers(&self) -> Result<Range<usize>> {
        let count = self.frames as usize;
        let numbers = self.part.clone().unwrap_or(0..count);
        ensure!(!numbers.is_empty(), "an animation needs at least one frame");
        ensure!(
            numbers.end <= count,
            "--frame-range goes beyond the animation's {count} frames, which are 0..{count}"
        );
        Ok(numbers)
    }

    /// The files that are written for the name `path`.
    pub fn files(&self, path: &Path) -> Result<Vec<PathBuf>> {
        let (numbers, count) = (self.numbers()?, self.frames as usize);
        Ok(match self.format {
            AnimationFormat::Numbered => numbers.map(|k| numbered(path, k, count)).collect(),
            AnimationFormat::Apng | AnimationFormat::Gif => vec![path.to_owned()],
        })
    }
}

/// Draws and writes one frame at a time. An animated file loops. The statistics are those of the
/// median frame, with the worst error.
pub fn animation(
    renderer: &mut Renderer,
    scene: &Scene,
    settings: &Settings,
    animation: &Animation,
    path: &Path,
    progress: Progress<'_>,
) -> Result<FrameStats> {
    let Animation { format, fps, .. } = *animation;
    ensure!(
        (1..=format.most_fps()).contains(&fps),
        "{} can show from 1 to {} frames per second, not {fps}",
        path.display(),
        format.most_fps()
    );
    let (numbers, files) = (animation.numbers()?, animation.files(path)?);
    check_outputs(&files, scene.image_files(settings))?;
    let mut moves = animation.motion.clone();
    if !moves.moves() {
        moves.orbit = Some(360.0);
    }
    let motion = moves.motion(scene, settings, animation.frames as usize)?;
    let color_range = color_range(renderer, scene, &motion, progress)?;
    let palette = (format == AnimationFormat::Gif)
        .then(|| palette(renderer, scene, &motion, color_range, progress))
        .transpose()?;

    let (mut all, count) = (Vec::new(), numbers.len());
    let images = numbers.map(|number| -> Result<Image> {
        let mut settings = motion.frame(number);
        settings.color_range = color_range;
        let (image, mut stats) = renderer.render(scene, &settings)?;
        if animation.verify && scene.can_verify(&settings) {
            stats.set_error(renderer.verify(scene, &settings)?);
        }
        all.push(stats);
        end_frame();
        report(progress, all.len() as f64 / count as f64)?;
        Ok(image)
    });
    if format == AnimationFormat::Numbered {
        for (file, image) in files.iter().zip(images) {
            let image = image?;
            write_atomically(file, |out| image.write_png(out))?;
        }
    } else {
        // An error in drawing is kept aside, so that it is not reported as one in writing.
        let mut failure = None;
        let images = images.map(|image| {
            image.map_err(|error| {
                failure = Some(error);
                io::Error::other("a frame was not drawn")
            })
        });
        let written = write_atomically(path, |out| match palette {
            Some(palette) => gif::write(out, settings, fps, palette, images),
            None => write_apng(out, settings.size, fps, images),
        });
        failure.map_or(written, Err)?;
    }
    let first = all.first().cloned().context("no frame was drawn")?;
    let mut stats = median_stats(first, &all);
    stats.error = worst_error(all.iter().filter_map(|frame| frame.error));
    Ok(stats)
}

/// One colour bar for all frames, whichever of them this run draws.
fn color_range(
    renderer: &mut Renderer,
    scene: &Scene,
    motion: &Motion,
    progress: Progress<'_>,
) -> Result<Option<[f64; 2]>> {
    let mut range: Option<[f64; 2]> = None;
    for key in motion.key_frames(RANGE_FRAMES) {
        report(progress, 0.0)?;
        let Some([lo, hi]) = renderer.time(scene, &key)?.color_range else {
            break;
        };
        range = Some(range.map_or([lo, hi], |[least, most]| [lo.min(least), hi.max(most)]));
    }
    Ok(range)
}

/// One palette for all frames, since one for each would flicker.
fn palette(
    renderer: &mut Renderer,
    scene: &Scene,
    motion: &Motion,
    color_range: Option<[f64; 2]>,
    progress: Progress<'_>,
) -> Result<Palette> {
    let mut histogram = Histogram::default();
    for mut key in motion.key_frames(PALETTE_FRAMES) {
        report(progress, 0.0)?;
        key.color_range = color_range;
        histogram.add(&renderer.render(scene, &key)?.0.rgba);
    }
    Ok(Palette::new(&histogram))
}

fn write_apng(
    out: &mut dyn Write,
    size: [u32; 2],
    fps: u16,
    frames: impl ExactSizeIterator<Item = io::Result<Image>>,
) -> io::Result<()> {
    let mut encoder = png::Encoder::new(out, size[0], size[1]);
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_animated(frames.len() as u32, 0)?;
    encoder.set_frame_delay(1, fps)?;
    let mut writer = encoder.write_header()?;
    for image in frames {
        writer.write_image_data(&image?.rgba)?;
    }
    Ok(writer.finish()?)
}
