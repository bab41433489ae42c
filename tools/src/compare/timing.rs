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
use crate::profiler::in_frame;

/// The frames that a contender draws in a row before the next has its turn.
const TURN: usize = 4;
/// Every device holds a picture with sides this long. Larger ones are drawn in tiles, one by one.
const LARGEST_SIDE: u32 = 4096;

/// An animator that has shown a view for a moment, as the window has before anything moves.
pub fn at_rest(renderer: &Renderer, scene: &Scene, view: &Settings) -> Result<Animator> {
    let mut animator = renderer.animator()?;
    rest(&mut animator, scene, view, FrameKind::Resting, "")?;
    Ok(animator)
}

fn rest(
    animator: &mut Animator,
    scene: &Scene,
    view: &Settings,
    kind: FrameKind,
    label: &str,
) -> Result<()> {
    in_frame!("warm up", label, {
        let planned = animator.plan(scene, view, kind)?;
        animator.submit(planned, |_| Ok(()))?;
        animator.finish()?;
        animator.finish_background();
    });
    Ok(())
}

/// The statistics of each frame of a motion, and the time that all took.
pub fn play(
    animator: &mut Animator,
    scene: &Scene,
    frames: impl Iterator<Item = Settings>,
) -> Result<(Vec<FrameStats>, Duration)> {
    play_as(animator, scene, frames, FrameKind::Moving, "")
}

fn play_as(
    animator: &mut Animator,
    scene: &Scene,
    frames: impl Iterator<Item = Settings>,
    kind: FrameKind,
    label: &str,
) -> Result<(Vec<FrameStats>, Duration)> {
    let (start, mut all) = (Instant::now(), Vec::new());
    for settings in frames {
        in_frame!("timed frame", label, {
            let planned = animator.plan(scene, &settings, kind)?;
            all.extend(animator.submit(planned, |finished| Ok(finished.stats))?);
            // Otherwise the device's scopes would be in the next puffin frame, which may be another run's.
            if puffin::are_scopes_on() {
                all.extend(animator.finish()?.map(|finished| finished.stats));
            }
        });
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
    let first_views = entries
        .iter()
        .map(|entry| entry.tuning.applied(motion.frame(0)));
    let first_views = first_views.collect::<Result<Vec<_>>>()?;
    if first_views
        .iter()
        .flat_map(|view| view.size)
        .any(|side| side > LARGEST_SIDE)
    {
        return time_in_tiles(renderer, scene, motion, entries, bar);
    }
    let [first_kind, kind] = if motion.moves() {
        [FrameKind::Resting, FrameKind::Moving]
    } else {
        [FrameKind::Still; 2]
    };
    // Targets are large, so one pair goes round. So do the pipelines, which the runs partly share.
    let (count, mut lender, mut players) = (motion.frames(), renderer.animator()?, Vec::new());
    for (entry, view) in entries.iter().zip(&first_views) {
        let (mut animator, (ref scene, label)) = (renderer.animator()?, entry.subject(scene));
        // Twice, for both targets.
        for _ in 0..2 {
            renderer.lend_pipelines(&mut animator, |own| {
                lender.lend_targets(own, |own| rest(own, scene, view, first_kind, &label))
            })?;
        }
        players.push((animator, Duration::ZERO));
    }
    let has_one_size = first_views
        .iter()
        .all(|view| (view.size, view.msaa) == (first_views[0].size, first_views[0].msaa));
    for first in (0..count).step_by(TURN) {
        let numbers = first..count.min(first + TURN);
        for (entry, (animator, elapsed)) in entries.iter_mut().zip(&mut players) {
            let (ref scene, label) = entry.subject(scene);
            let frame = |number: usize| entry.tuning.applied(motion.frame(number));
            let (before, frames) = (
                frame((first + count - 1) % count)?,
                numbers.clone().map(frame).collect::<Result<Vec<_>>>()?,
            );
            // None may find its sliders already worked out by the last.
            scene.defects(&before)?;
            let turn = |own: &mut Animator| {
                // No timed frame pays for a new target.
                for _ in 0..if has_one_size { 0 } else { 2 } {
                    rest(own, scene, &before, kind, &label)?;
                }
                play_as(own, scene, frames.into_iter(), kind, &label)
            };
            let (timed, time) =
                renderer.lend_pipelines(animator, |own| lender.lend_targets(own, turn))?;
            entry.timed.extend(timed);
            *elapsed += time;
        }
        bar.inc(numbers.len() as u64);
    }
    for (entry, (mut animator, elapsed)) in entries.iter_mut().zip(players) {
        entry.interval_ms = Some(elapsed.as_secs_f64() * 1e3 / count as f64);
        if motion.moves() {
            let (ref scene, label) = entry.subject(scene);
            // The first gives the count of collapsed triangles, which has to go with the other counts.
            let median = median_frame(&entry.timed).map(|k| motion.frame(k));
            let views = median.into_iter().chain(views.iter().cloned());
            let verify = |own: &mut Animator| -> Result<Vec<_>> {
                views
                    .map(|view| Ok(own.verify(scene, &entry.tuning.applied(view)?)?))
                    .collect()
            };
            let errors = in_frame!(
                "measure",
                &label,
                renderer.lend_pipelines(&mut animator, verify)
            )?;
            entry.error =
                worst_error(errors.into_iter().chain([entry.error])).unwrap_or(entry.error);
        }
    }
    Ok(())
}

impl Entry {
    /// What it draws, and what it is called.
    fn subject(&self, usual: &Scene) -> (Scene, String) {
        let contender = &self.tuning.contender;
        (
            contender.scene.as_ref().unwrap_or(usual).clone(),
            contender.label(),
        )
    }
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
        for (k, entry) in entries.iter_mut().enumerate() {
            // Each is a frame behind the last, so that none finds its sliders already worked out.
            let view = entry
                .tuning
                .applied(motion.frame((number + k * last) % motion.frames()))?;
            let (scene, label) = entry.subject(scene);
            if round == 0 {
                in_frame!("warm up", &label, renderer.time(&scene, &view))?;
            } else {
                entry.timed.push(in_frame!(
                    "timed frame",
                    &label,
                    renderer.time(&scene, &view)
                )?);
            }
        }
        bar.inc(u64::from(round > 0));
    }
    Ok(())
}
