//! egui, painted over the window by egui-ash-renderer.
//!
//! That renderer overwrites and destroys its resources without asking whether the GPU is done
//! with them, so all the waiting happens here.

use std::{collections::HashMap, mem::ManuallyDrop, sync::Arc};

use ash::vk;
use egui::{
    ClippedPrimitive, ColorImage, ImageData, TextureId, TexturesDelta,
    epaint::{ImageDelta, Primitive},
};
use egui_ash_renderer::{
    DynamicRendering, Options, RenderMode, Renderer, RendererError, allocator::DefaultAllocator,
};

use crate::{
    Error, Frame, Result, Screen, Swapchain,
    commands::{Commands, new_pool},
    error::{check_limit, ensure},
    frames::FRAMES_IN_FLIGHT,
    handle::Owned,
    present::Overlay,
    queue::Fence,
    surface::is_srgb,
};

/// One run of egui, tessellated.
pub struct UiOutput {
    /// What to paint.
    pub primitives: Vec<ClippedPrimitive>,
    /// The changes to textures since the last output.
    pub textures_delta: TexturesDelta,
    /// Physical pixels in one of egui's points.
    pub pixels_per_point: f32,
}

/// Paints egui in one window. See [`Frame::present_with_ui`].
pub struct UiPainter {
    /// Allocates for itself: with gpu-allocator it would declare its images linear, and so let
    /// them share pages with buffers.
    renderer: ManuallyDrop<Renderer<DefaultAllocator>>,
    pool: Owned<vk::CommandPool>,
    format: vk::Format,
    /// Copies of the textures. The renderer's partial update starts from the undefined layout,
    /// which lets a driver discard the rest, so changes are made here and uploaded whole.
    images: HashMap<TextureId, Arc<ColorImage>>,
    /// Textures that the last output freed, but may still have painted with.
    unused: Vec<TextureId>,
    /// The frame that last used each of the renderer's meshes, in the order of their next use.
    in_flight: [Option<Arc<Fence>>; FRAMES_IN_FLIGHT],
    primitives: Vec<ClippedPrimitive>,
    pixels_per_point: f32,
}

impl Frame<'_> {
    /// Like [`present`](Self::present), with egui on top. Texture changes take effect even if
    /// the frame is not shown.
    pub fn present_with_ui(
        self,
        swapchain: &mut Swapchain,
        screen: &Screen<'_>,
        painter: &mut UiPainter,
        output: UiOutput,
    ) -> Result<bool> {
        painter.prepare(output)?;
        ensure!(
            Arc::ptr_eq(&self.device, &painter.pool.device)
                && painter.format == swapchain.format.format,
            "the UI painter was made for another swapchain"
        );
        self.present_under(swapchain, screen, Some(painter))
    }
}

impl UiPainter {
    /// A painter for this swapchain.
    pub fn new(swapchain: &Swapchain) -> Result<Self> {
        puffin::profile_function!();
        let (device, format) = (&swapchain.surface.device, swapchain.format.format);
        let pool = new_pool(device, "ui uploads")?;
        let renderer = Renderer::with_default_allocator(
            &device.instance.raw,
            device.adapter.raw,
            device.raw.clone(),
            RenderMode::DynamicRendering(DynamicRendering {
                color_attachment_format: format,
                depth_attachment_format: None,
                stencil_attachment_format: None,
            }),
            Options {
                in_flight_frames: FRAMES_IN_FLIGHT,
                srgb_framebuffer: is_srgb(format),
                ..Default::default()
            },
        );
        Ok(Self {
            renderer: ManuallyDrop::new(renderer.map_err(convert)?),
            pool,
            format,
            images: HashMap::new(),
            unused: Vec::new(),
            in_flight: Default::default(),
            primitives: Vec::new(),
            pixels_per_point: 1.0,
        })
    }

    fn prepare(&mut self, mut output: UiOutput) -> Result<()> {
        puffin::profile_function!();
        let changes = std::mem::take(&mut output.textures_delta.set);
        let freed = output.textures_delta.free.drain().collect();
        let unused = std::mem::replace(&mut self.unused, freed);
        // The renderer would make a buffer of no bytes for an empty mesh, which Vulkan forbids.
        output.primitives.retain(|clipped| {
            matches!(&clipped.primitive, Primitive::Mesh(mesh)
                if !mesh.indices.is_empty() && !mesh.vertices.is_empty())
        });
        (self.primitives, self.pixels_per_point) = (output.primitives, output.pixels_per_point);
        if changes.is_empty() && unused.is_empty() {
            return Ok(());
        }

        let device = self.pool.device.clone();
        let queue = device.idle_queue()?;
        for id in unused {
            self.images.remove(&id);
            self.renderer.free_texture(id).map_err(convert)?;
        }
        for (id, deltas) in changes {
            let mut whole = None;
            for delta in deltas {
                whole = Some(ImageDelta::full(self.apply(id, &delta)?, delta.options));
            }
            if let Some(whole) = whole {
                (self
                    .renderer
                    .set_texture(*queue.raw, self.pool.raw, id, &whole))
                .map_err(convert)?;
            }
        }
        Ok(())
    }

    /// Applies a change to the copy of a texture, and returns that copy.
    fn apply(&mut self, id: TextureId, delta: &ImageDelta) -> Result<ImageData> {
        let ImageData::Color(patch) = &delta.image;
        let [width, height] = patch.size;
        let limit = self.pool.device.limits().max_image_size;
        let side = width.max(height) as u64;
        check_limit(format_args!("a side of a UI texture"), side, limit)?;
        ensure!(
            patch.pixels.len() == width * height,
            "UI texture {id:?} does not have the size it claims"
        );
        let Some([x, y]) = delta.pos else {
            ensure!(!patch.pixels.is_empty(), "UI texture {id:?} is empty");
            self.images.insert(id, patch.clone());
            return Ok(ImageData::Color(patch.clone()));
        };
        let unknown = || Error::Usage(format!("UI texture {id:?} is changed before it is made"));
        let shared = self.images.get_mut(&id).ok_or_else(unknown)?;
        let [columns, rows] = shared.size;
        ensure!(
            x.saturating_add(width) <= columns && y.saturating_add(height) <= rows,
            "a change reaches outside UI texture {id:?}"
        );
        let lines = Arc::make_mut(shared).pixels.chunks_exact_mut(columns);
        for (line, source) in lines.skip(y).zip(patch.pixels.chunks_exact(width.max(1))) {
            line[x..x + width].copy_from_slice(source);
        }
        Ok(ImageData::Color(shared.clone()))
    }
}

impl Overlay for UiPainter {
    fn paint(&mut self, commands: &Commands, [width, height]: [u32; 2]) -> Result<()> {
        puffin::profile_function!();
        let (extent, scale) = (vk::Extent2D { width, height }, self.pixels_per_point);
        // The renderer does not keep its scissors inside the image.
        let window = egui::vec2(width as f32, height as f32) / scale;
        let window = egui::Rect::from_min_size(egui::Pos2::ZERO, window);
        self.primitives.retain_mut(|clipped| {
            clipped.clip_rect = clipped.clip_rect.intersect(window);
            clipped.clip_rect.is_positive()
        });
        if self.primitives.is_empty() {
            return Ok(());
        }
        if let Some(fence) = self.in_flight[0].take() {
            fence.wait()?;
        }
        self.in_flight.rotate_left(1);
        (self
            .renderer
            .cmd_draw(commands.raw, extent, scale, &self.primitives))
        .map_err(convert)
    }

    fn submitted(&mut self, fence: Arc<Fence>) {
        // The renderer moves to its next mesh only when it has something to paint.
        if !self.primitives.is_empty() {
            self.in_flight[FRAMES_IN_FLIGHT - 1] = Some(fence);
        }
    }
}

impl Drop for UiPainter {
    fn drop(&mut self) {
        drop(self.pool.device.idle_queue());
        if !self.pool.device.is_abandoned() {
            // SAFETY: dropped once, after its last frame, while `pool` still holds the device.
            unsafe { ManuallyDrop::drop(&mut self.renderer) }
        }
    }
}

fn convert(error: RendererError) -> Error {
    match error {
        RendererError::Vulkan(code) => Error::vulkan("paint the UI", code),
        other => Error::driver("paint the UI", other),
    }
}
