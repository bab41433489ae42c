//! Times a motion as the window would draw it: with two frames in flight, and with what earlier frames
//! have left for later ones.

use std::time::{Duration, Instant};

use anyhow::Result;
use indicatif::ProgressBar;
use versine_engine::internal::{Animator, FrameKind};
use versine_engine::{FrameStats, Renderer, Scene, Settings};

use super::summary::median_frame;
use super::{Entry, worst_error};
use crate::motion::Motion;
use crate::profiler::end_frame;

/// The frames that a contender draws in a row before the next has its turn.
const TURN: usize = 8;

/// An animator that has shown a view for a moment, as the window has before anything moves.
pub fn at_rest(renderer: &Renderer, scene: &Scene, view: &Settings) -> Result<Animator> {
    let mut animator = renderer.animator()?;
    let planned = animator.plan(scene, view, FrameKind::Resting)?;
    animator.submit(planned, |_| Ok(()))?;
    animator.finish()?;
    animator.finish_background();
    Ok(animator)
}

/// The statistics of each frame, and the time that all took.
pub fn play(
    animator: &mut Animator,
    scene: &Scene,
    frames: impl Iterator<Item = Settings>,
) -> Result<(Vec<FrameStats>, Duration)> {
    let (start, mut all) = (Instant::now(), Vec::new());
    for settings in frames {
        let planned = animator.plan(scene, &settings, FrameKind::Moving)?;
        all.extend(animator.submit(planned, |finished| Ok(finished.stats))?);
        end_frame();
    }
    all.extend(animator.finish()?.map(|finished| finished.stats));
    Ok((all, start.elapsed()))
}

/// Also measures the error of what is drawn at the `views`, which need not be that of a still.
pub(super) fn time(
    renderer: &Renderer,
    scene: &Scene,
    motion: &Motion,
    views: &[Settings],
    entries: &mut [Entry],
    bar: &ProgressBar,
) -> Result<()> {
    let (count, mut players) = (motion.frames(), Vec::new());
    for entry in entries.iter() {
        players.push((
            at_rest(renderer, scene, &entry.tuning.applied(motion.frame(0)))?,
            Duration::ZERO,
        ));
    }
    for first in (0..count).step_by(TURN) {
        let numbers = first..count.min(first + TURN);
        for (entry, (animator, elapsed)) in entries.iter_mut().zip(&mut players) {
            // None may find its sliders already worked out by the last.
            scene.defects(&motion.frame((first + count - 1) % count))?;
            let frames = numbers
                .clone()
                .map(|k| entry.tuning.applied(motion.frame(k)));
            let (timed, time) = play(animator, scene, frames)?;
            entry.timed.extend(timed);
            *elapsed += time;
        }
        bar.inc(numbers.len() as u64);
    }
    for (entry, (mut animator, elapsed)) in entries.iter_mut().zip(players) {
        entry.interval_ms = Some(elapsed.as_secs_f64() * 1e3 / count as f64);
        // The first gives the count of collapsed triangles, which has to go with the other counts.
        let views = median_frame(&entry.timed)
            .map(|k| motion.frame(k))
            .into_iter()
            .chain(views.iter().cloned());
        let errors = views.map(|view| animator.verify(scene, &entry.tuning.applied(view)));
        let errors = errors
            .chain([Ok(entry.error)])
            .collect::<Result<Vec<_>, _>>()?;
        entry.error = worst_error(errors).unwrap_or(entry.error);
    }
    Ok(())
}
