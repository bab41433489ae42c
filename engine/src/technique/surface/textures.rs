//! Gives the GPU the images that surfaces carry.

use std::sync::Arc;

use versine_gpu::{Filter, Texture, TextureDesc, TextureFormat, TextureSize, Wrap};

use crate::drawing::Data;
use crate::scene::Posed;
use crate::technique::dress::Dress;
use crate::technique::{Kept, Stage};
use crate::texture::Mipmap;
use crate::{Coloring, Result};

const TEXTURE_BINDING: u32 = 6;

#[derive(Default)]
pub(super) struct Textures(Kept<(Arc<Mipmap>, Wrap, Texture)>);

impl Textures {
    pub fn end_frame(&mut self) {
        self.0.end_frame();
    }

    /// Adds the plot's image, if it has one and colour shows no value.
    pub fn lay(&mut self, stage: &Stage<'_>, posed: &Posed, dress: &mut Dress) -> Result<()> {
        let (settings, function) = (stage.settings, posed.plot.as_function());
        let given = settings.texture.as_deref().map(Mipmap::open).transpose()?;
        let Some(image) = given.or_else(|| function?.texture.clone()) else {
            return Ok(());
        };
        let is_mapped = function.is_some_and(|function| function.texture_map.is_some());
        // An image that fits exactly must not bleed from one border to the other.
        let wrap = if is_mapped || settings.texture_repeat != [1.0; 2] {
            Wrap::Repeat
        } else {
            Wrap::Clamp
        };
        let (.., texture) = self.0.get(
            |(known, way, _)| Arc::ptr_eq(known, &image) && *way == wrap,
            || Ok((Arc::clone(&image), wrap, upload(stage, &image, wrap)?)),
        )?;

        if settings.coloring == Coloring::Solid {
            let ([u, v], defines) = (settings.texture_repeat, &mut dress.generated.defines);
            defines.push(("TEXTURE_REPEAT", format!("vec2({u:?}, {v:?})")));
            defines.extend(is_mapped.then(|| ("TEXTURE_MAP", "1".to_owned())));
            let data = Data::Texture(texture.clone());
            dress.buffers.push((TEXTURE_BINDING, data));
        }
        Ok(())
    }
}

/// Levels that are too large for the device are left out.
fn upload(stage: &Stage<'_>, image: &Mipmap, wrap: Wrap) -> Result<Texture> {
    let largest = stage.gpu.info().limits.max_image_size;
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
    Ok(Texture::with_levels(stage.gpu, &desc, &bytes)?)
}
