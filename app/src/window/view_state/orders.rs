//! What the view asks of its workers, and what it does with their answers.

use std::sync::Arc;
use std::time::{Duration, Instant};

use versine_engine::{FrameKind, Monitor, Scene, Settings, ShaderFiles};

use super::{Times, ViewState, keys_of_each_side};
use crate::window::painter::Picture;

/// So long after a compile or a provisional picture a resting one is drawn, unless something has changed by then.
const REPEAT_DELAY: Duration = Duration::from_millis(400);

/// What to draw.
#[derive(Clone)]
pub(super) struct Order {
    pub scene: Scene,
    overlay: Option<Scene>,
    pub scene_number: u64,
    framing_number: u64,
    /// A resting frame repeats what has just been drawn.
    pub kind: FrameKind,
    /// Whether it repeats one of those, only to be timed.
    is_last: bool,
    pub sides: Vec<Settings>,
    pub shader_files: ShaderFiles,
    pub monitor: Arc<Monitor>,
}

impl Order {
    pub fn whole_scene(&self) -> Scene {
        match &self.overlay {
            Some(overlay) => Scene::joined(&[self.scene.clone(), overlay.clone()]),
            None => self.scene.clone(),
        }
    }

    /// One set of equations is always taken away before the next comes.
    fn is_like(&self, other: &Self) -> bool {
        (self.scene_number, self.framing_number) == (other.scene_number, other.framing_number)
            && self.overlay.is_some() == other.overlay.is_some()
            && self.sides == other.sides
            && self.shader_files == other.shader_files
    }

    /// Whether the two tessellate the same scene in the same ways.
    fn is_timed_like(&self, other: &Self) -> bool {
        let agree =
            |(a, b): (&Settings, &Settings)| keys_of_each_side().all(|key| key.agrees(a, b));
        (self.scene_number, self.sides.len()) == (other.scene_number, other.sides.len())
            && self.sides.iter().zip(&other.sides).all(agree)
    }
}

impl ViewState {
    /// Asks for new pictures, and for what is under the pointer, if anything has changed.
    pub fn order(&mut self, scale: f64, pointer: Option<[f64; 2]>) {
        puffin::profile_function!();
        if self.scene_number == 0 {
            return;
        }
        let (scene_number, framing_number) = (self.scene_number, self.framing_number);
        let order = Order {
            scene: self.scene.clone(),
            overlay: self.overlay.clone(),
            scene_number,
            framing_number,
            kind: FrameKind::Moving,
            is_last: false,
            sides: self.sides_to_draw(scale),
            shader_files: self.shader_files.clone(),
            monitor: Arc::clone(&self.monitor),
        };
        let changed = !self.ordered.as_ref().is_some_and(|old| old.is_like(&order));
        // Picking plans the surface too, and could not be cancelled.
        let is_waiting = (self.previewer.as_ref()).is_some_and(|own| own.is_wanted(&order));
        let pointer = pointer.filter(|_| !is_waiting);
        match pointer {
            Some(pixel) if changed || pointer != self.pointed => {
                self.picker.ask((order.clone(), pixel))
            }
            Some(_) => {}
            None => self.hit = None,
        }
        self.pointed = pointer;
        // Each answer runs the UI, and so brings the next order.
        let goes_on = self.is_continuous && self.error.is_none() && self.coarse.is_none();
        if (changed || goes_on)
            && let Some(painter) = &self.painter
        {
            if changed {
                self.order_preview(&order);
            }
            painter.ask(self.ordered.insert(order).clone());
        }
    }

    /// Whether the scene on show has had a true picture.
    pub fn is_drawn(&self) -> bool {
        (self.timed.as_ref()).is_some_and(|order| order.scene_number == self.scene_number)
    }

    pub(super) fn show_pictures(&mut self, order: &Order, pictures: Vec<Picture>) {
        if let Some(first) = pictures
            .first()
            .filter(|_| order.framing_number == self.framing_number)
        {
            self.fix_camera(first.camera);
        }
        (self.pictures, self.error) = (pictures, None);
        self.revision += 1;
    }

    /// Takes the workers' answers.
    pub fn collect(&mut self) {
        puffin::profile_function!();
        if let Some(((order, _), hit)) = self.picker.answer() {
            self.hit = hit
                .ok()
                .flatten()
                .filter(|_| self.pointed.is_some() && order.scene_number == self.scene_number);
        }
        self.collect_preview();
        let Some(painter) = &self.painter else { return };
        let answer = painter
            .answer()
            .filter(|(order, _)| !order.monitor.is_cancelled());
        if let Some(((order, _), previewer)) = answer.as_ref().zip(self.previewer.as_ref()) {
            previewer.note_answer(order);
            self.coarse = None;
        }
        match answer {
            Some((order, Ok(pictures))) => {
                let is_newest = (self.ordered.as_ref()).is_some_and(|last| last.is_like(&order));
                // Drivers finish compiling at the first draw, so its times would mislead.
                let wants_repeat = |own: &Picture| own.is_provisional || own.stats.compile_ms > 0.0;
                let was_provisional = self.pictures.iter().any(|own| own.is_provisional);
                if is_newest
                    && !order.is_last
                    && (was_provisional || pictures.iter().any(wants_repeat))
                {
                    let repeat = Order {
                        kind: FrameKind::Resting,
                        is_last: order.kind == FrameKind::Resting,
                        ..order.clone()
                    };
                    painter.ask_after(REPEAT_DELAY, repeat);
                }
                // A frame that compiled says nothing of those after it.
                if self
                    .timed
                    .as_ref()
                    .is_none_or(|last| !last.is_timed_like(&order))
                    || order.kind != FrameKind::Moving
                    || pictures.iter().any(|own| own.stats.compile_ms > 0.0)
                {
                    self.timing.restart();
                }
                let times = pictures.iter().map(|own| Times::of(&own.stats)).collect();
                self.timing.add(Instant::now(), times, self.keeps_drawing());
                self.timed = Some(order.clone());
                self.show_pictures(&order, pictures);
            }
            Some((_, Err(error))) => self.error = Some(format!("{error:#}")),
            None => {}
        }
    }
}
