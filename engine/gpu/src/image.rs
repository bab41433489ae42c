//! An image with its memory and its one view.

use std::sync::Arc;

use ash::vk;
use gpu_allocator::MemoryLocation;

use crate::{
    Error, Result,
    buffer::RawBuffer,
    commands::Commands,
    device::Device,
    error::{Trying, check_limit, ensure},
    handle::Owned,
    memory::Memory,
};

pub(crate) struct ImageDesc<'a> {
    pub name: &'a str,
    pub kind: vk::ImageType,
    pub size: [u32; 3],
    pub format: vk::Format,
    pub samples: vk::SampleCountFlags,
    pub usage: vk::ImageUsageFlags,
}

pub(crate) struct Image {
    pub view: Owned<vk::ImageView>,
    pub handle: Owned<vk::Image>,
    _memory: Memory,
    aspect: vk::ImageAspectFlags,
    extent: vk::Extent3D,
}

impl Image {
    /// An image in the undefined layout.
    pub fn new(device: &Arc<Device>, desc: &ImageDesc<'_>) -> Result<Self> {
        Self::with_levels(device, desc, 1)
    }

    /// The same with mip levels, for an image that has one sample.
    pub fn with_levels(device: &Arc<Device>, desc: &ImageDesc<'_>, levels: u32) -> Result<Self> {
        check_support(device, desc)?;
        let most = desc.size.iter().max().map_or(1, |side| side.ilog2() + 1);
        ensure!(
            (1..=most).contains(&levels),
            "{} can have 1 to {most} levels, not {levels}",
            desc.name
        );
        let [width, height, depth] = desc.size;
        let extent = vk::Extent3D {
            width,
            height,
            depth,
        };
        let info = vk::ImageCreateInfo::default()
            .image_type(desc.kind)
            .extent(extent)
            .format(desc.format)
            .samples(desc.samples)
            .usage(desc.usage)
            .mip_levels(levels)
            .array_layers(1);
        // SAFETY: `check_support` accepted this combination.
        let raw = unsafe { device.raw.create_image(&info, None) }.trying("create an image")?;
        let handle = Owned::new(device, raw, desc.name);
        // SAFETY: the image is alive.
        let needs = unsafe { device.raw.get_image_memory_requirements(raw) };
        let memory = Memory::new(device, desc.name, needs, MemoryLocation::GpuOnly, false)?;
        let allocation = &memory.allocation;
        // SAFETY: the memory meets the requirements, and is stored with the image.
        unsafe { (device.raw).bind_image_memory(raw, allocation.memory(), allocation.offset()) }
            .trying("bind an image's memory")?;
        let view_kind = match desc.kind {
            vk::ImageType::TYPE_3D => vk::ImageViewType::TYPE_3D,
            _ => vk::ImageViewType::TYPE_2D,
        };
        Ok(Self {
            view: new_view(device, desc.name, raw, view_kind, desc.format)?,
            handle,
            _memory: memory,
            aspect: aspect(desc.format),
            extent,
        })
    }

    pub fn transition(&self, commands: &Commands, from: vk::ImageLayout, to: vk::ImageLayout) {
        commands.transition(self.handle.raw, self.aspect, from, to);
    }

    /// Waits for submitted work and returns the pixels of a 2D image that has four bytes in each.
    pub fn read_rgba(&self, resting: vk::ImageLayout) -> Result<Vec<u8>> {
        puffin::profile_function!();
        let device = &self.handle.device;
        let size = 4 * u64::from(self.extent.width) * u64::from(self.extent.height);
        let buffer = RawBuffer::new(device, "image readback", size, MemoryLocation::GpuToCpu)?;
        Commands::run_once(device, "read an image", |commands| {
            let (from, to) = (self.handle.raw, buffer.handle.raw);
            let (layout, region) = (vk::ImageLayout::TRANSFER_SRC_OPTIMAL, self.copy_region());
            self.transition(commands, resting, layout);
            // SAFETY: the buffer has room for every pixel, and both outlive the wait.
            unsafe {
                (device.raw).cmd_copy_image_to_buffer(commands.raw, from, layout, to, &region)
            };
            self.transition(commands, layout, resting);
        })?;
        buffer.read(size)
    }

    /// Replaces all texels, leaves them in `resting`, and waits. `levels` must hold exactly those
    /// of each mip level.
    pub fn fill(&self, name: &str, levels: &[&[u8]], resting: vk::ImageLayout) -> Result<()> {
        let device = &self.handle.device;
        let stagings = (levels.iter())
            .map(|bytes| RawBuffer::staging(device, name, bytes))
            .collect::<Result<Vec<_>>>()?;
        Commands::run_once(device, name, |commands| {
            let layout = vk::ImageLayout::TRANSFER_DST_OPTIMAL;
            self.transition(commands, vk::ImageLayout::UNDEFINED, layout);
            for (level, staging) in (0..).zip(&stagings) {
                let (from, to) = (staging.handle.raw, self.handle.raw);
                let mut region = self.copy_region();
                region[0].image_subresource.mip_level = level;
                let extent = &mut region[0].image_extent;
                for side in [&mut extent.width, &mut extent.height, &mut extent.depth] {
                    *side = (*side >> level).max(1);
                }
                // SAFETY: the buffer holds exactly the level's texels, and both outlive the wait.
                unsafe {
                    (device.raw).cmd_copy_buffer_to_image(commands.raw, from, to, layout, &region)
                };
            }
            self.transition(commands, layout, resting);
        })
    }

    /// Replaces all texels by those of another image with the same device, size and format, and
    /// waits. Both rest in `resting`.
    pub fn record_copy(&self, commands: &Commands, source: &Self, resting: vk::ImageLayout) {
        use vk::ImageLayout;
        let (device, layers) = (&self.handle.device, self.copy_region()[0].image_subresource);
        let region = [vk::ImageCopy::default()
            .src_subresource(layers)
            .dst_subresource(layers)
            .extent(self.extent)];
        let (from, to) = (source.handle.raw, self.handle.raw);
        let (read, written) = (
            ImageLayout::TRANSFER_SRC_OPTIMAL,
            ImageLayout::TRANSFER_DST_OPTIMAL,
        );
        source.transition(commands, resting, read);
        self.transition(commands, resting, written);
        // SAFETY: the images are alike and distinct, and the owner of `commands` holds both.
        unsafe { (device.raw).cmd_copy_image(commands.raw, from, read, to, written, &region) };
        source.transition(commands, read, resting);
        self.transition(commands, written, resting);
    }

    /// The whole image, tightly packed at the start of a buffer.
    fn copy_region(&self) -> [vk::BufferImageCopy; 1] {
        let layers = vk::ImageSubresourceLayers::default()
            .aspect_mask(self.aspect)
            .layer_count(1);
        [vk::BufferImageCopy::default()
            .image_subresource(layers)
            .image_extent(self.extent)]
    }
}

fn check_support(device: &Device, desc: &ImageDesc<'_>) -> Result<()> {
    let (name, limits) = (desc.name, device.limits());
    ensure!(!desc.size.contains(&0), "{name} has a side of zero");
    let limit = match desc.kind {
        vk::ImageType::TYPE_3D => limits.max_image_size_3d,
        _ => limits.max_image_size,
    };
    for side in desc.size {
        check_limit(format_args!("a side of {name}"), side, limit)?;
    }
    // SAFETY: a query about the device's own adapter.
    let support = unsafe {
        (device.instance.raw).get_physical_device_image_format_properties(
            device.adapter.raw,
            desc.format,
            desc.kind,
            vk::ImageTiling::OPTIMAL,
            desc.usage,
            vk::ImageCreateFlags::empty(),
        )
    };
    match support {
        Ok(support) if support.sample_counts.contains(desc.samples) => Ok(()),
        Ok(_) | Err(vk::Result::ERROR_FORMAT_NOT_SUPPORTED) => Err(Error::Unsupported(format!(
            "this device cannot make {name} in the format {:?} with {} samples a pixel",
            desc.format,
            desc.samples.as_raw()
        ))),
        Err(code) => Err(Error::vulkan("ask about an image format", code)),
    }
}

/// A view of all of `image`, which must outlive it and have this kind and format.
pub(crate) fn new_view(
    device: &Arc<Device>,
    name: &str,
    image: vk::Image,
    kind: vk::ImageViewType,
    format: vk::Format,
) -> Result<Owned<vk::ImageView>> {
    let info = vk::ImageViewCreateInfo::default()
        .image(image)
        .view_type(kind)
        .format(format)
        .subresource_range(whole(aspect(format)));
    // SAFETY: the image has memory, and the view matches it.
    let view = unsafe { device.raw.create_image_view(&info, None) };
    Ok(Owned::new(device, view.trying("view an image")?, name))
}

pub(crate) fn whole(aspect: vk::ImageAspectFlags) -> vk::ImageSubresourceRange {
    vk::ImageSubresourceRange::default()
        .aspect_mask(aspect)
        .level_count(vk::REMAINING_MIP_LEVELS)
        .layer_count(1)
}

fn aspect(format: vk::Format) -> vk::ImageAspectFlags {
    match format {
        crate::target::DEPTH_FORMAT => vk::ImageAspectFlags::DEPTH,
        _ => vk::ImageAspectFlags::COLOR,
    }
}
