//! The last pass of a frame, which composes the window.
//!
//! Targets are drawn into the window, not blitted: a swapchain image need not accept transfers,
//! and a blit to an sRGB format would encode the colours twice.

use std::sync::Arc;

use ash::vk::{self, ImageLayout};

use crate::{
    Depth, Frame, GraphicsDesc, GraphicsPipeline, Inputs, Load, Rect, Result, Stage, Swapchain,
    Target,
    commands::Commands,
    compile,
    device::Device,
    error::ensure,
    pass::begin_rendering,
    pipeline::Output,
    queue::Fence,
    surface::is_srgb,
    swapchain::Acquired,
    target::{COLOR_LAYOUT, attachment},
};

/// What a window shows.
#[derive(Clone, Copy)]
pub struct Screen<'a> {
    /// The sRGB-encoded colour of whatever no target covers.
    pub background: [f32; 3],
    /// Targets, each stretched over a rectangle of the window. Their alpha is ignored.
    pub targets: &'a [(Target, Rect)],
    /// Called just before an image is presented, and only then. Wayland paces a window by this.
    pub announce: &'a dyn Fn(),
}

/// Something painted over the targets.
pub(crate) trait Overlay {
    /// Records into the open rendering of a window image of `size`.
    fn paint(&mut self, commands: &Commands, size: [u32; 2]) -> Result<()>;
    /// Receives the fence of the frame that `paint` recorded into.
    fn submitted(&mut self, fence: Arc<Fence>);
}

impl Frame<'_> {
    /// Composes `screen` in the window's next image, submits the frame and presents it. False if
    /// the window was minimised, hidden or changing size; the frame is submitted even so.
    pub fn present(self, swapchain: &mut Swapchain, screen: &Screen<'_>) -> Result<bool> {
        self.present_under(swapchain, screen, None)
    }

    pub(crate) fn present_under(
        mut self,
        swapchain: &mut Swapchain,
        screen: &Screen<'_>,
        mut overlay: Option<&mut (dyn Overlay + 'static)>,
    ) -> Result<bool> {
        puffin::profile_function!();
        ensure!(
            Arc::ptr_eq(&self.device, &swapchain.surface.device),
            "a frame was given a swapchain of another Gpu"
        );
        let Some(image) = swapchain.acquire()? else {
            return self.submit().map(|_| false);
        };
        // An acquired image can only be given back by presenting it, even if composing failed.
        let composed = self.compose(swapchain, &image, screen, overlay.as_deref_mut());
        self.slot().held.push(image.ready.clone());
        let (_, fence) = match self.submit_with(&[image.ready.raw], &[image.drawn]) {
            Ok(submitted) => submitted,
            Err(error) => {
                swapchain.forsake(image);
                return Err(error);
            }
        };
        if let Some(overlay) = overlay {
            overlay.submitted(fence);
        }
        (screen.announce)();
        let shown = swapchain.present(&image)?;
        composed.map(|()| shown)
    }

    /// Leaves the image ready to present, whatever the result.
    fn compose(
        &mut self,
        swapchain: &Swapchain,
        image: &Acquired,
        screen: &Screen<'_>,
        overlay: Option<&mut (dyn Overlay + 'static)>,
    ) -> Result<()> {
        let (format, aspect) = (swapchain.format.format, vk::ImageAspectFlags::COLOR);
        let [r, g, b] = match is_srgb(format) {
            true => screen.background.map(decode_srgb),
            false => screen.background,
        };
        let color = attachment(image.view, COLOR_LAYOUT, Load::Clear([r, g, b, 1.0]));
        (self.slot().commands).transition(
            image.image,
            aspect,
            ImageLayout::UNDEFINED,
            COLOR_LAYOUT,
        );
        let mut pass = self.open_pass("window", Output::Window(format), image.size, None);
        begin_rendering(&pass.frame.slot().commands, pass.area, &[color], None);
        let copied = (screen.targets.iter())
            .filter(|(_, rect)| rect.width > 0 && rect.height > 0)
            .try_for_each(|(target, rect)| {
                pass.set_viewport(*rect)?;
                let inputs = Inputs::new().texture(0, &target.0.color);
                pass.draw(&swapchain.copy, &inputs, 0..3, 0..1)
            });
        let commands = &pass.frame.slot().commands;
        let painted = overlay.map_or(Ok(()), |overlay| overlay.paint(commands, image.size));
        pass.end();
        let present = ImageLayout::PRESENT_SRC_KHR;
        (self.slot().commands).transition(image.image, aspect, COLOR_LAYOUT, present);
        copied.and(painted)
    }
}

pub(crate) fn copy_pipeline(device: &Arc<Device>, format: vk::Format) -> Result<GraphicsPipeline> {
    let defines = [("SRGB_WINDOW", if is_srgb(format) { "1" } else { "0" })];
    let shader = |stage, name, source| compile(stage, name, source, &defines, |_| None);
    let vertex = shader(Stage::Vertex, "copy.vert", include_str!("glsl/copy.vert"))?;
    let fragment = shader(Stage::Fragment, "copy.frag", include_str!("glsl/copy.frag"))?;
    let desc = GraphicsDesc {
        name: "copy to window",
        shaders: &[&vertex, &fragment],
        depth: Depth::Off,
        ..Default::default()
    };
    GraphicsPipeline::with_output(device, &desc, Output::Window(format))
}

fn decode_srgb(value: f32) -> f32 {
    if value > 0.04045 {
        ((value + 0.055) / 1.055).powf(2.4)
    } else {
        value / 12.92
    }
}
