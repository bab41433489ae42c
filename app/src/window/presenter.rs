//! Composes the window from the scene's pictures and the UI.

use std::sync::Arc;

use anyhow::Result;
use egui::epaint::{ClippedShape, ImageDelta, TextureAtlas};
use versine_gpu::{Frames, Gpu, PresentMode, Rect, Screen, Swapchain, Target, UiOutput, UiPainter};
use winit::window::Window;

use super::trace;

/// What lies under the UI.
#[derive(Default)]
pub struct Backdrop {
    pub color: [f32; 3],
    pub pictures: Vec<(Target, Rect)>,
    /// Changes whenever the pictures' pixels do.
    pub revision: u64,
    pub mode: PresentMode,
}

pub struct Presenter {
    ui_painter: UiPainter,
    swapchain: Swapchain,
    frames: Frames,
    window: Arc<Window>,
    backdrop: Backdrop,
    shapes: Vec<ClippedShape>,
    pixels_per_point: f32,
    textures_delta: egui::TexturesDelta,
}

impl Presenter {
    pub fn new(gpu: &Gpu, window: &Arc<Window>) -> Result<Self> {
        let swapchain = Swapchain::new(gpu, window.clone())?;
        Ok(Self {
            ui_painter: UiPainter::new(&swapchain)?,
            swapchain,
            frames: Frames::new(gpu)?,
            window: Arc::clone(window),
            backdrop: Backdrop::default(),
            shapes: Vec::new(),
            pixels_per_point: 1.0,
            textures_delta: egui::TexturesDelta::default(),
        })
    }

    pub fn modes(&self) -> Vec<PresentMode> {
        self.swapchain.modes().to_vec()
    }

    /// For taking over from another presenter. egui sends its one texture only when that changes.
    pub fn load_fonts(&mut self, egui: &egui::Context) {
        if egui.cumulative_pass_nr() > 0 {
            let atlas = egui.fonts(|fonts| fonts.image());
            let whole = ImageDelta::full(atlas, TextureAtlas::texture_options());
            self.textures_delta.push(egui::TextureId::default(), whole);
        }
    }

    /// Takes what the window should show, and says whether that differs from before. Most runs of
    /// the UI change nothing, and cost no frame.
    pub fn update(
        &mut self,
        backdrop: Backdrop,
        shapes: Vec<ClippedShape>,
        textures: egui::TexturesDelta,
        pixels_per_point: f32,
    ) -> bool {
        puffin::profile_function!();
        let changed = backdrop.revision != self.backdrop.revision
            || backdrop.mode != self.backdrop.mode
            || backdrop.color != self.backdrop.color
            || pixels_per_point != self.pixels_per_point
            || !textures.is_empty()
            || shapes != self.shapes;
        self.textures_delta.append(textures);
        (self.backdrop, self.shapes, self.pixels_per_point) = (backdrop, shapes, pixels_per_point);
        changed
    }

    /// Submits a frame, and says whether the window got it.
    pub fn present(&mut self, egui: &egui::Context) -> Result<bool> {
        puffin::profile_function!();
        let primitives = {
            puffin::profile_scope!("tessellate the UI");
            egui.tessellate(self.shapes.clone(), self.pixels_per_point)
        };
        let screen = Screen {
            background: self.backdrop.color,
            targets: &self.backdrop.pictures,
            // On Wayland this holds the next frame back until the display wants one.
            announce: &|| {
                if self.backdrop.mode == PresentMode::Fifo {
                    self.window.pre_present_notify()
                }
            },
        };
        self.swapchain.resize(self.window.inner_size().into());
        let mode = self.swapchain.set_mode(self.backdrop.mode);
        let frame = self.frames.begin()?;
        let textures_delta = std::mem::take(&mut self.textures_delta);
        let output = UiOutput {
            primitives,
            textures_delta,
            pixels_per_point: self.pixels_per_point,
        };
        let shown =
            frame.present_with_ui(&mut self.swapchain, &screen, &mut self.ui_painter, output)?;
        trace::event(format_args!("frame {mode:?}"));
        Ok(shown)
    }
}

impl Drop for Presenter {
    fn drop(&mut self) {
        // egui objects to changes that are dropped without being applied.
        self.textures_delta.clear();
    }
}
