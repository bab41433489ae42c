//! The view's painter, which goes and comes with the device.

use std::sync::Arc;

use anyhow::{Result, ensure};
use versine_engine::Monitor;

use super::ViewState;
use super::orders::Order;
use super::preview::Previewer;
use crate::window::painter::{Painter, Picture};
use crate::window::worker::{Overlapping, Wake, Worker};

const HELD_BACK: &str = "this view may be too much for the GPU, so it is drawn again only once you change it. A smaller window or less antialiasing makes it lighter.";

pub(super) fn spawn(painter: Painter, wake: &Wake) -> Result<Worker<Order, Vec<Picture>>> {
    Worker::spawn_overlapping("painter", wake, painter)
}

impl Overlapping<Order, Vec<Picture>> for Painter {
    fn start(&mut self, order: &Order) -> Result<Option<Vec<Picture>>> {
        let earlier = Painter::start(
            self,
            &order.whole_scene(),
            &order.sides,
            order.kind,
            &order.shader_files,
            &order.monitor,
        )?;
        Ok((!earlier.is_empty()).then_some(earlier))
    }

    fn finish(&mut self) -> Result<Vec<Picture>> {
        let pictures = Painter::finish(self)?;
        ensure!(!pictures.is_empty(), "the picture was lost");
        Ok(pictures)
    }

    fn is_idle(&self) -> bool {
        Painter::is_idle(self)
    }
}

impl ViewState {
    /// Drops the painter and its pictures.
    pub fn release_device(&mut self) {
        self.monitor.cancel();
        (self.painter, self.previewer, self.coarse) = (None, None, None);
        self.pictures.clear();
        self.revision += 1;
    }

    /// Draws with a new painter: at once, or if it `waits`, when the user next changes something.
    pub fn resume(&mut self, painter: Painter, waits: bool) -> Result<()> {
        self.monitor = Arc::new(Monitor::start());
        self.previewer = Some(Previewer::spawn(painter.for_previews(), &self.wake)?);
        self.painter = Some(spawn(painter, &self.wake)?);
        self.error = waits.then(|| HELD_BACK.to_owned());
        if waits {
            self.stop_drawing();
        } else {
            self.ordered = None;
        }
        Ok(())
    }
}
