//! The coarse picture that stands in for a scene whose first true one is slow to come.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use anyhow::Result;
use versine_engine::{FrameKind, Monitor, ShaderFiles};

use super::ViewState;
use super::orders::Order;
use crate::window::painter::{Painter, Picture};
use crate::window::trace;
use crate::window::worker::{Wake, Worker};

/// Most first pictures come sooner, and a coarse one would only flash.
const PATIENCE: Duration = Duration::from_millis(1500);

/// Why the pictures on show are coarse.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Coarse {
    Waiting,
    Cancelled,
}

pub(super) struct Previewer {
    worker: Worker<Order, Vec<Picture>>,
    /// The number of the last scene for which the painter has answered.
    answered: Arc<AtomicU64>,
}

impl Previewer {
    pub fn spawn(mut painter: Painter, wake: &Wake) -> Result<Self> {
        let answered = Arc::new(AtomicU64::new(0));
        let (seen, monitor) = (Arc::clone(&answered), Arc::new(Monitor::start()));
        let mut draw = move |order: &Order| {
            let is_wanted = seen.load(Ordering::Relaxed) < order.scene_number;
            let preview = is_wanted
                .then(|| order.scene.preview(&order.sides[0]))
                .transpose()?;
            let Some((scene, view)) = preview.flatten() else {
                return Ok(Vec::new());
            };
            painter.start(
                &scene,
                &vec![view; order.sides.len()],
                FrameKind::Still,
                &ShaderFiles::default(),
                &monitor,
            )?;
            painter.finish()
        };
        // The true picture keeps every thread of the common pool busy.
        let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
        let draw = move |order: &Order| pool.install(|| draw(order));
        Ok(Self {
            worker: Worker::spawn("previewer", wake, draw)?,
            answered,
        })
    }

    pub fn note_answer(&self, order: &Order) {
        self.answered
            .fetch_max(order.scene_number, Ordering::Relaxed);
    }

    pub fn is_wanted(&self, order: &Order) -> bool {
        self.answered.load(Ordering::Relaxed) < order.scene_number
    }
}

impl Drop for Previewer {
    /// Its worker still takes the last request, which then costs nothing.
    fn drop(&mut self) {
        self.answered.store(u64::MAX, Ordering::Relaxed);
    }
}

impl ViewState {
    /// Stops the work on the true picture. The coarse one stays, and follows the camera.
    pub fn cancel_drawing(&mut self) {
        self.monitor.cancel();
        self.coarse = Some(Coarse::Cancelled);
        trace::event(format_args!("drawing cancelled"));
    }

    /// Calls off a slow picture, and has the next order drawn in full.
    pub fn draw_anew(&mut self) {
        if self.coarse.is_some() {
            std::mem::replace(&mut self.monitor, Arc::new(Monitor::start())).cancel();
            (self.coarse, self.ordered) = (Some(Coarse::Waiting), None);
        }
    }

    pub(super) fn order_preview(&self, order: &Order) {
        if let Some(previewer) = self.previewer.as_ref().filter(|own| own.is_wanted(order)) {
            let delay = if self.coarse.is_some() {
                Duration::ZERO
            } else {
                PATIENCE
            };
            previewer.worker.ask_after(delay, order.clone());
        }
    }

    /// The painter reports any fault of the scene, so a failed preview is simply not shown.
    pub(super) fn collect_preview(&mut self) {
        if let Some(previewer) = &self.previewer
            && let Some((order, Ok(pictures))) = previewer.worker.answer()
            && previewer.is_wanted(&order)
            && !pictures.is_empty()
        {
            self.coarse.get_or_insert(Coarse::Waiting);
            self.show_pictures(&order, pictures);
        }
    }
}
