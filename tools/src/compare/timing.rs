//! Times frames as the window would draw them: with two in flight, and in a motion with what earlier
//! frames have left for later ones.

use std::time::{Duration, Instant};

use anyhow::Result;
use indicatif::ProgressBar;
use versine_engine::internal::Animator;
use versine_engine::{FrameKind, FrameStats, Renderer, Scene, Settings};

use super::summary::median_frame;
use super::{Entry, worst_error};
use crate::motion::Motion;
use crate::profiler::end_frame;

/// The frames that a contender draws in a row before the next has its turn.
const TURN: usize = 4;
/// Every device holds a picture with sides this long. Larger ones are drawn in tiles, one by one.
const LARGEST_SIDE: u32 = 4096;

/// An animator that has shown a view for a moment, as the window has before anything moves.
pub fn at_rest(renderer: &Renderer, scene: &Scene, view: &Settings) -> Result<Animator> {
    let mut animator = renderer.animator()?;
    rest(&mut animator, scene, view, FrameKind::Resting)?;
    Ok(animator)
}

fn rest(animator: &mut Animator, scene: &Scene, view: &Settings, kind: FrameKind) -> Result<()> {
    play_as(animator, scene, [view.clone()].into_iter(), kind)?;
    animator.finish_background();
    Ok(())
}

/// The statistics of each frame of a motion, and the time that all took.
pub fn play(
    animator: &mut Animator,
    scene: &Scene,
    frames: impl Iterator<Item = Settings>,
) -> Result<(Vec<FrameStats>, Duration)> {
    play_as(animator, scene, frames, FrameKind::Moving)
}

fn play_as(
    animator: &mut Animator,
    scene: &Scene,
    frames: impl Iterator<Item = Settings>,
    kind: FrameKind,
) -> Result<(Vec<FrameStats>, Duration)> {
    let (start, mut all) = (Instant::now(), Vec::new());
    for settings in frames {
        let planned = animator.plan(scene, &settings, kind)?;
        all.extend(animator.submit(planned, |finished| Ok(finished.stats))?);
        end_frame();
    }
    all.extend(animator.finish()?.map(|finished| finished.stats));
    Ok((all, start.elapsed()))
}

/// In a motion it also measures the error of what is drawn at the `views`, which need not be that of a still.
pub(super) fn time(
    renderer: &mut Renderer,
    scene: &Scene,
    motion: &Motion,
    views: &[Settings],
    entries: &mut [Entry],
    bar: &ProgressBar,
) -> Result<()> {
    if motion.frame(0).size.iter().any(|&side| side > LARGEST_SIDE) {
        return time_in_tiles(renderer, scene, motion, entries, bar);
    }
    let [first_kind, kind] = if motion.moves() {
        [FrameKind::Resting, FrameKind::Moving]
    } else {
        [FrameKind::Still; 2]
    };
    // Targets are large, so one pair goes round.
    let (count, mut lender, mut players) = (motion.frames(), renderer.animator()?, Vec::new());
    for entry in entries.iter() {
        let (mut animator, view) = (renderer.animator()?, entry.tuning.applied(motion.frame(0)));
        // Twice, for both targets.
        for _ in 0..2 {
            lender.lend_targets(&mut animator, |own| rest(own, scene, &view, first_kind))?;
        }
        players.push((animator, Duration::ZERO));
    }
    for first in (0..count).step_by(TURN) {
        let numbers = first..count.min(first + TURN);
        for (entry, (animator, elapsed)) in entries.iter_mut().zip(&mut players) {
            // None may find its sliders already worked out by the last.
            scene.defects(&motion.frame((first + count - 1) % count))?;
            let frames = (numbers.clone()).map(|k| entry.tuning.applied(motion.frame(k)));
            let (timed, time) =
                lender.lend_targets(animator, |own| play_as(own, scene, frames, kind))?;
            entry.timed.extend(timed);
            *elapsed += time;
        }
        bar.inc(numbers.len() as u64);
    }
    for (entry, (mut animator, elapsed)) in entries.iter_mut().zip(players) {
        entry.interval_ms = Some(elapsed.as_secs_f64() * 1e3 / count as f64);
        if motion.moves() {
            // The first gives the count of collapsed triangles, which has to go with the other counts.
            let median = median_frame(&entry.timed).map(|k| motion.frame(k));
            let views = median.into_iter().chain(views.iter().cloned());
            let errors = views.map(|view| animator.verify(scene, &entry.tuning.applied(view)));
            let errors = (errors.chain([Ok(entry.error)])).collect::<Result<Vec<_>, _>>()?;
            entry.error = worst_error(errors).unwrap_or(entry.error);
        }
    }
    Ok(())
}

fn time_in_tiles(
    renderer: &mut Renderer,
    scene: &Scene,
    motion: &Motion,
    entries: &mut [Entry],
    bar: &ProgressBar,
) -> Result<()> {
    let last = motion.frames() - 1;
    // The first round is not counted: it brings back the shaders, and lets the driver compile.
    for (round, number) in [last].into_iter().chain(0..=last).enumerate() {
        for (k, Entry { tuning, timed, .. }) in entries.iter_mut().enumerate() {
            // Each is a frame behind the last, so that none finds its sliders already worked out.
            let number = (number + k * last) % motion.frames();
            let stats = renderer.time(scene, &tuning.applied(motion.frame(number)))?;
            timed.extend((round > 0).then_some(stats));
            end_frame();
        }
        bar.inc(u64::from(round > 0));
    }
    Ok(())
}
