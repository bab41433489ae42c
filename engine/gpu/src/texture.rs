//! Images that shaders sample.

use std::sync::Arc;

use ash::vk::{self, ImageLayout};

use crate::{
    BindingKind, Error, Feature, Gpu, Result,
    error::{Trying, ensure},
    handle::Owned,
    image::{Image, ImageDesc},
};

/// What a texel holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextureFormat {
    /// One byte, read as 0 to 1.
    R8,
    /// Four bytes, each read as 0 to 1 with no sRGB decoding.
    Rgba8,
    /// The same, with red, green and blue decoded from sRGB before they are filtered.
    Srgba8,
    /// One `f32`.
    R32Float,
    /// Four `f32`.
    Rgba32Float,
}

impl TextureFormat {
    pub(crate) const FLOATS: [Self; 2] = [Self::R32Float, Self::Rgba32Float];

    /// Whether [`Filter::Linear`] works; for the float formats it is optional.
    pub fn can_filter(self, gpu: &Gpu) -> bool {
        !Self::FLOATS.contains(&self) || gpu.device.has(Feature::FloatFiltering)
    }

    pub(crate) fn raw(self) -> vk::Format {
        match self {
            Self::R8 => vk::Format::R8_UNORM,
            Self::Rgba8 => vk::Format::R8G8B8A8_UNORM,
            Self::Srgba8 => vk::Format::R8G8B8A8_SRGB,
            Self::R32Float => vk::Format::R32_SFLOAT,
            Self::Rgba32Float => vk::Format::R32G32B32A32_SFLOAT,
        }
    }

    fn bytes(self) -> u64 {
        match self {
            Self::R8 => 1,
            Self::Rgba8 | Self::Srgba8 | Self::R32Float => 4,
            Self::Rgba32Float => 16,
        }
    }
}

/// The size in texels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextureSize {
    /// For a `sampler2D`.
    D2([u32; 2]),
    /// For a `sampler3D`.
    D3([u32; 3]),
}

/// How to sample between texels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filter {
    /// The nearest texel.
    Nearest,
    /// A blend of the neighbours.
    Linear,
}

/// How to sample outside 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wrap {
    /// The edge continues.
    Clamp,
    /// The texture tiles.
    Repeat,
}

/// Describes a [`Texture`].
#[derive(Clone, Copy, Debug)]
pub struct TextureDesc<'a> {
    /// For messages and debuggers.
    pub name: &'a str,
    /// Its dimensions.
    pub size: TextureSize,
    /// What a texel holds.
    pub format: TextureFormat,
    /// Sampling between texels.
    pub filter: Filter,
    /// Sampling outside.
    pub wrap: Wrap,
}

/// An image and its sampler. Clones share them.
#[derive(Clone)]
pub struct Texture(pub(crate) Arc<Sampled>);

pub(crate) struct Sampled {
    /// Rests in [`Sampled::LAYOUT`].
    pub image: Image,
    pub sampler: Owned<vk::Sampler>,
    pub kind: BindingKind,
}

impl Sampled {
    pub const LAYOUT: ImageLayout = ImageLayout::SHADER_READ_ONLY_OPTIMAL;
}

impl Texture {
    /// Uploads tightly packed texels, x varying fastest, and waits.
    pub fn new(gpu: &Gpu, desc: &TextureDesc<'_>, bytes: &[u8]) -> Result<Self> {
        Self::with_levels(gpu, desc, &[bytes])
    }

    /// The same with mip levels, each half as large as the one before, rounded down.
    pub fn with_levels(gpu: &Gpu, desc: &TextureDesc<'_>, levels: &[&[u8]]) -> Result<Self> {
        puffin::profile_function!();
        let (device, name) = (&gpu.device, desc.name);
        if desc.filter == Filter::Linear && !desc.format.can_filter(gpu) {
            let message = format!("this device cannot filter {:?} textures", desc.format);
            return Err(Error::Unsupported(message));
        }
        let (kind, size) = match desc.size {
            TextureSize::D2([width, height]) => (vk::ImageType::TYPE_2D, [width, height, 1]),
            TextureSize::D3(size) => (vk::ImageType::TYPE_3D, size),
        };
        let mut sides = size;
        for level in levels {
            let expected = (sides.iter()).fold(desc.format.bytes(), |bytes, &side| {
                bytes.saturating_mul(side.into())
            });
            let given = level.len() as u64;
            ensure!(
                given == expected,
                "{name} needs {expected} bytes, not {given}"
            );
            sides = sides.map(|side| (side / 2).max(1));
        }
        let image = Image::with_levels(
            device,
            &ImageDesc {
                name,
                kind,
                size,
                format: desc.format.raw(),
                samples: vk::SampleCountFlags::TYPE_1,
                usage: vk::ImageUsageFlags::SAMPLED | vk::ImageUsageFlags::TRANSFER_DST,
            },
            levels.len() as u32,
        )?;
        image.fill(name, levels, Sampled::LAYOUT)?;
        Ok(Self(Arc::new(Sampled {
            sampler: new_sampler(gpu, name, desc.filter, desc.wrap)?,
            kind: if kind == vk::ImageType::TYPE_3D {
                BindingKind::Texture3D
            } else {
                BindingKind::Texture2D
            },
            image,
        })))
    }
}

pub(crate) fn new_sampler(
    gpu: &Gpu,
    name: &str,
    filter: Filter,
    wrap: Wrap,
) -> Result<Owned<vk::Sampler>> {
    let (filter, between_levels) = match filter {
        Filter::Nearest => (vk::Filter::NEAREST, vk::SamplerMipmapMode::NEAREST),
        Filter::Linear => (vk::Filter::LINEAR, vk::SamplerMipmapMode::LINEAR),
    };
    let wrap = match wrap {
        Wrap::Clamp => vk::SamplerAddressMode::CLAMP_TO_EDGE,
        Wrap::Repeat => vk::SamplerAddressMode::REPEAT,
    };
    let info = vk::SamplerCreateInfo::default()
        .mag_filter(filter)
        .min_filter(filter)
        .mipmap_mode(between_levels)
        .max_lod(vk::LOD_CLAMP_NONE)
        .address_mode_u(wrap)
        .address_mode_v(wrap)
        .address_mode_w(wrap);
    // SAFETY: the sampler uses no optional feature.
    let raw = unsafe { gpu.device.raw.create_sampler(&info, None) }.trying("create a sampler")?;
    Ok(Owned::new(&gpu.device, raw, name))
}
