//! Gives the GPU the images that surfaces carry.

use std::sync::Arc;

use versine_gpu::{Filter, Texture, TextureDesc, TextureFormat, TextureSize, Wrap};

use crate::render::bindings::PlotBindings;
use crate::render::cache::FrameCache;
use crate::render::drawing::Data;
use crate::render::technique::FrameContext;
use crate::scene::texture::Mipmap;
use crate::{Coloring, Result};

const TEXTURE_BINDING: u32 = 6;

#[derive(Default)]
pub(crate) struct Textures(FrameCache<(Arc<Mipmap>, Wrap, Texture)>);

impl Textures {
    pub fn end_frame(&mut self) {
        self.0.end_frame();
    }

    /// Adds the image of the settings or the plot's `own`, if there is one and colour shows no value.
    /// `is_mapped` says that the plot gives coordinates in it.
    pub fn bind(
        &mut self,
        frame: &FrameContext<'_>,
        own: Option<&Arc<Mipmap>>,
        is_mapped: bool,
        bindings: &mut PlotBindings,
    ) -> Result<()> {
        let settings = frame.settings;
        let given = settings.texture.as_deref().map(Mipmap::open).transpose()?;
        let Some(image) = given.or_else(|| own.cloned()) else {
            return Ok(());
        };
        // An image that fits exactly must not bleed from one border to the other.
        let wrap = if is_mapped || settings.texture_repeat != [1.0; 2] {
            Wrap::Repeat
        } else {
            Wrap::Clamp
        };
        let (.., texture) = self.0.get(
            |(known, way, _)| Arc::ptr_eq(known, &image) && *way == wrap,
            || Ok((Arc::clone(&image), wrap, upload(frame, &image, wrap)?)),
        )?;

        if settings.coloring == Coloring::Solid {
            let [u, v] = settings.texture_repeat;
            bindings.define("TEXTURE_REPEAT", format!("vec2({u:?}, {v:?})"));
            bindings.switch("TEXTURE_MAP", is_mapped);
            let data = Data::Texture(texture.clone());
            bindings.bind(TEXTURE_BINDING, data);
        }
        Ok(())
    }
}

/// Levels that are too large for the device are left out.
fn upload(frame: &FrameContext<'_>, image: &Mipmap, wrap: Wrap) -> Result<Texture> {
    let largest = frame.gpu.info().limits.max_image_size;
    let first = image
        .levels
        .partition_point(|level| level.size.iter().any(|&side| side > largest));
    let levels = &image.levels[first..];
    let desc = TextureDesc {
        name: "texture",
        size: TextureSize::D2(levels[0].size),
        format: TextureFormat::Srgba8,
        filter: Filter::Linear,
        wrap,
    };
    let bytes: Vec<_> = levels.iter().map(|own| own.texels.as_flattened()).collect();
    Ok(Texture::with_levels(frame.gpu, &desc, &bytes)?)
}
