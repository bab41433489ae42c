//! Offscreen images to draw on.

use std::sync::Arc;

use ash::vk::{self, ImageLayout, ImageUsageFlags as Usage};

use crate::{
    BindingKind, Filter, Frames, Gpu, Result, Texture, Wrap,
    commands::Commands,
    error::ensure,
    image::{Image, ImageDesc},
    texture::{Sampled, new_sampler},
};

pub(crate) const COLOR_FORMAT: vk::Format = vk::Format::R8G8B8A8_UNORM;
pub(crate) const DEPTH_FORMAT: vk::Format = vk::Format::D32_SFLOAT;
pub(crate) const COLOR_LAYOUT: ImageLayout = ImageLayout::COLOR_ATTACHMENT_OPTIMAL;
pub(crate) const DEPTH_LAYOUT: ImageLayout = ImageLayout::DEPTH_STENCIL_ATTACHMENT_OPTIMAL;

/// A rectangle in pixels, from the top left.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rect {
    /// The left edge.
    pub x: i32,
    /// The top edge.
    pub y: i32,
    /// The extent rightwards.
    pub width: u32,
    /// The extent downwards.
    pub height: u32,
}

impl Rect {
    /// A rectangle at the origin.
    pub fn from_size([width, height]: [u32; 2]) -> Self {
        Self {
            width,
            height,
            ..Self::default()
        }
    }

    /// The part that lies in an image of `size`.
    pub(crate) fn clipped(self, size: [u32; 2]) -> vk::Rect2D {
        let clip = |start: i32, length: u32, side: u32| {
            let inside = |at: i64| at.clamp(0, side.into());
            let (from, to) = (start.into(), i64::from(start) + i64::from(length));
            (inside(from) as i32, (inside(to) - inside(from)) as u32)
        };
        let (x, width) = clip(self.x, self.width, size[0]);
        let (y, height) = clip(self.y, self.height, size[1]);
        vk::Rect2D {
            offset: vk::Offset2D { x, y },
            extent: vk::Extent2D { width, height },
        }
    }
}

/// What a pass starts from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Load {
    /// This colour, and depth 0, which is farthest.
    Clear([f32; 4]),
    /// The colour and depth that the last pass left.
    Keep,
    /// The same, for a pass that draws and resolves only this part of the target.
    KeepWithin(Rect),
}

/// Describes a [`Target`].
#[derive(Clone, Copy, Debug)]
pub struct TargetDesc<'a> {
    /// For messages and debuggers.
    pub name: &'a str,
    /// Width and height in pixels.
    pub size: [u32; 2],
    /// One of [`Limits::sample_counts`](crate::Limits::sample_counts).
    pub samples: u32,
}

/// RGBA8 UNORM colour with 32-bit float depth, undefined until first cleared. Each pass on a
/// multisampled target ends by resolving it. Clones share the images.
#[derive(Clone)]
pub struct Target(pub(crate) Arc<Attachments>);

pub(crate) struct Attachments {
    pub color: Texture,
    /// Rests in `COLOR_LAYOUT`.
    multisampled: Option<Image>,
    /// Rests in `DEPTH_LAYOUT`.
    pub depth: Texture,
    size: [u32; 2],
    samples: u32,
}

impl Target {
    /// Creates the images. Waits for submitted work, so keep targets between frames.
    pub fn new(gpu: &Gpu, desc: &TargetDesc<'_>) -> Result<Self> {
        puffin::profile_function!();
        let (device, name) = (&gpu.device, desc.name);
        let samples = device.sample_count(desc.samples)?;
        let image = |part, format, samples, usage| {
            let desc = ImageDesc {
                name: &format!("{name}{part}"),
                kind: vk::ImageType::TYPE_2D,
                size: [desc.size[0], desc.size[1], 1],
                format,
                samples,
                usage,
            };
            Image::new(device, &desc)
        };
        let usage =
            Usage::COLOR_ATTACHMENT | Usage::SAMPLED | Usage::TRANSFER_SRC | Usage::TRANSFER_DST;
        let color = image("", COLOR_FORMAT, vk::SampleCountFlags::TYPE_1, usage)?;
        let usage = Usage::DEPTH_STENCIL_ATTACHMENT | Usage::SAMPLED;
        let depth = image(" (depth)", DEPTH_FORMAT, samples, usage)?;
        let multisampled = (desc.samples > 1)
            .then(|| image(" (samples)", COLOR_FORMAT, samples, Usage::COLOR_ATTACHMENT))
            .transpose()?;
        Commands::run_once(device, name, |commands| {
            color.transition(commands, ImageLayout::UNDEFINED, Sampled::LAYOUT);
            depth.transition(commands, ImageLayout::UNDEFINED, DEPTH_LAYOUT);
            if let Some(image) = &multisampled {
                image.transition(commands, ImageLayout::UNDEFINED, COLOR_LAYOUT);
            }
        })?;
        let color = Texture(Arc::new(Sampled {
            image: color,
            sampler: new_sampler(gpu, name, Filter::Linear, Wrap::Clamp)?,
            kind: BindingKind::Texture2D,
        }));
        let depth = Texture(Arc::new(Sampled {
            image: depth,
            sampler: new_sampler(gpu, name, Filter::Nearest, Wrap::Clamp)?,
            kind: if desc.samples > 1 {
                BindingKind::Multisampled
            } else {
                BindingKind::Texture2D
            },
        }));
        Ok(Self(Arc::new(Attachments {
            color,
            multisampled,
            depth,
            size: desc.size,
            samples: desc.samples,
        })))
    }

    /// The kept target if it fits `desc`, or else a new one in its place.
    pub fn reused(kept: &mut Option<Self>, gpu: &Gpu, desc: &TargetDesc<'_>) -> Result<Self> {
        let fits = |kept: &Self| kept.size() == desc.size && kept.samples() == desc.samples;
        let target = (kept.take().filter(fits)).map_or_else(|| Self::new(gpu, desc), Ok)?;
        Ok(kept.insert(target).clone())
    }

    /// Width and height in pixels.
    pub fn size(&self) -> [u32; 2] {
        self.0.size
    }

    /// Samples in a pixel.
    pub fn samples(&self) -> u32 {
        self.0.samples
    }

    /// Waits for all submitted frames and returns the pixels as RGBA bytes, top row first.
    pub fn read_rgba(&self) -> Result<Vec<u8>> {
        self.color_image().read_rgba(Sampled::LAYOUT)
    }

    /// Takes the colours of a target of the same size. No frame sees only a part of them. On one
    /// device this is a frame of `frames`, and does not wait. From another it waits for both.
    pub fn copy_from(&self, source: &Self, frames: &mut Frames) -> Result<()> {
        puffin::profile_function!();
        ensure!(
            self.size() == source.size() && !Arc::ptr_eq(&self.0, &source.0),
            "a copy needs another target of the same size"
        );
        let (from, to) = (source.color_image(), self.color_image());
        if Arc::ptr_eq(&from.handle.device, &to.handle.device) {
            let mut frame = frames.begin()?;
            frame.hold(&self.0, &to.handle.device)?;
            frame.hold(&source.0, &from.handle.device)?;
            to.record_copy(&frame.slot().commands, from, Sampled::LAYOUT);
            frame.submit().map(drop)
        } else {
            to.fill("pixels", &[&source.read_rgba()?], Sampled::LAYOUT)
        }
    }

    pub(crate) fn color_image(&self) -> &Image {
        &self.0.color.0.image
    }

    /// The colour and depth attachments of a pass.
    pub(crate) fn attachments(&self, load: Load) -> [vk::RenderingAttachmentInfo<'static>; 2] {
        let resolved = self.color_image().view.raw;
        let color = match &self.0.multisampled {
            None => attachment(resolved, COLOR_LAYOUT, load),
            Some(image) => attachment(image.view.raw, COLOR_LAYOUT, load)
                .resolve_mode(vk::ResolveModeFlags::AVERAGE)
                .resolve_image_view(resolved)
                .resolve_image_layout(COLOR_LAYOUT),
        };
        let far = vk::ClearValue {
            depth_stencil: Default::default(),
        };
        let depth = attachment(self.0.depth.0.image.view.raw, DEPTH_LAYOUT, load).clear_value(far);
        [color, depth]
    }
}

pub(crate) fn attachment(
    view: vk::ImageView,
    layout: ImageLayout,
    load: Load,
) -> vk::RenderingAttachmentInfo<'static> {
    let info = vk::RenderingAttachmentInfo::default()
        .image_view(view)
        .image_layout(layout)
        .store_op(vk::AttachmentStoreOp::STORE);
    match load {
        Load::Keep | Load::KeepWithin(_) => info.load_op(vk::AttachmentLoadOp::LOAD),
        Load::Clear(float32) => {
            let color = vk::ClearColorValue { float32 };
            info.load_op(vk::AttachmentLoadOp::CLEAR)
                .clear_value(vk::ClearValue { color })
        }
    }
}
