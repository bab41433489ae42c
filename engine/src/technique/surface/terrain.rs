//! Gives the GPU the heights of terrain. A change of scale changes no texture and no shader.

use std::sync::Arc;

use glam::{DVec2, DVec4};
use versine_gpu::{Buffer, Filter, Texture, TextureDesc, TextureFormat, TextureSize, Wrap};

use crate::data::terrain::{Land, Pyramid, Tint};
use crate::drawing::Data;
use crate::overlay::round_step;
use crate::scene::{Posed, Quantity};
use crate::technique::Stage;
use crate::technique::dress::Dress;
use crate::{Error, Result};

const HEIGHTS_BINDING: u32 = 4;
const PYRAMID_BINDING: u32 = 5;

#[derive(Default)]
pub(super) struct Terrains(Vec<Resident>);

struct Resident {
    pyramid: Arc<Pyramid>,
    heights: Texture,
    /// Only once shaders plan it.
    errors: Option<Buffer>,
}

impl Terrains {
    /// Forgets those that are no longer shown.
    pub fn keep(&mut self, plots: &[Posed]) {
        let shown = || plots.iter().filter_map(Posed::figure::<Land>);
        self.0
            .retain(|known| shown().any(|land| Arc::ptr_eq(&land.relief.pyramid, &known.pyramid)));
    }

    /// Adds what terrain/relief.glsl reads.
    pub fn dress(&mut self, stage: &Stage<'_>, land: &Land, dress: &mut Dress) -> Result<()> {
        let (relief, settings) = (&land.relief, stage.settings);
        let heights = self.texture(stage, &relief.pyramid)?;
        dress
            .buffers
            .push((HEIGHTS_BINDING, Data::Texture(heights)));

        // Measured from a sample near the target, a close-up keeps its precision.
        let [columns, rows] = relief.pyramid.grid.dimensions;
        let cells = DVec2::new(columns as f64, rows as f64) - 1.0;
        let target = relief.unplace(stage.lens.target);
        let height = target.z.clamp(land.range[0], land.range[1]) as f32;
        let anchor = target
            .truncate()
            .round()
            .clamp(DVec2::ZERO, cells)
            .extend(height.into());
        dress.place(stage.lens.offset(relief.place(anchor)));

        let interval = contour_interval(stage);
        let steepness = relief.true_scale.z / relief.true_scale.truncate();
        dress.set_values(&[
            relief
                .scale
                .extend(interval.map_or(0.0, f64::recip))
                .as_vec4(),
            anchor.extend(0.0).as_vec4(),
            DVec4::new(cells.x, cells.y, steepness.x, steepness.y).as_vec4(),
        ]);

        let tint = Quantity::of(&settings.coloring, stage.lens.up)
            .and_then(|quantity| Land::tint(&quantity, settings).ok()?);
        let value = tint.map(|tint| match tint {
            Tint::Elevation => "terrain_height(parameters)",
            Tint::Slope => "terrain_slope(parameters)",
            Tint::Coordinate => "height_of(offset)",
        });
        let defines = &mut dress.generated.defines;
        // Highlights would glitter on rough ground.
        defines.extend(["TERRAIN", "MATT"].map(|name| (name, "1".to_owned())));
        defines.extend(value.map(|value| ("TERRAIN_VALUE", value.to_owned())));
        defines.extend(interval.map(|_| ("CONTOURS", "1".to_owned())));
        Ok(())
    }

    /// What terrain/assess.comp reads besides, once the terrain is dressed. `None` if the device
    /// cannot hold it.
    pub fn errors(
        &mut self,
        stage: &Stage<'_>,
        pyramid: &Arc<Pyramid>,
    ) -> Result<Option<(u32, Data)>> {
        let fits = pyramid.table_bytes() <= u64::from(stage.gpu.info().limits.max_storage_range);
        let Some(known) = self.find(pyramid).filter(|_| fits) else {
            return Ok(None);
        };
        if known.errors.is_none() {
            known.errors = Some(Buffer::from_data(stage.gpu, "pyramid", &pyramid.table())?);
        }
        Ok((known.errors.clone()).map(|errors| (PYRAMID_BINDING, Data::Resident(errors))))
    }

    fn find(&mut self, pyramid: &Arc<Pyramid>) -> Option<&mut Resident> {
        self.0
            .iter_mut()
            .find(|known| Arc::ptr_eq(&known.pyramid, pyramid))
    }

    fn texture(&mut self, stage: &Stage<'_>, pyramid: &Arc<Pyramid>) -> Result<Texture> {
        if let Some(known) = self.find(pyramid) {
            return Ok(known.heights.clone());
        }
        let size = pyramid.grid.dimensions.map(|samples| samples as u32);
        let most = stage.gpu.info().limits.max_image_size;
        if size.iter().any(|&side| side > most) {
            let [columns, rows] = size;
            return Err(Error::Device(format!(
                "the terrain has {columns} x {rows} heights, and this device holds {most} a side"
            )));
        }
        // Vulkan does not promise that shaders see NaN.
        let marked = |&height: &f32| if height.is_nan() { f32::MAX } else { height };
        let heights: Vec<f32> = pyramid.grid.heights.iter().map(marked).collect();
        let desc = TextureDesc {
            name: "heights",
            size: TextureSize::D2(size),
            format: TextureFormat::R32Float,
            filter: Filter::Nearest,
            wrap: Wrap::Clamp,
        };
        let texture = Texture::new(stage.gpu, &desc, bytemuck::cast_slice(&heights))?;
        self.0.push(Resident {
            pyramid: Arc::clone(pyramid),
            heights: texture.clone(),
            errors: None,
        });
        Ok(texture)
    }
}

/// The same for all shown terrain, so that the lines of neighbouring tiles meet.
fn contour_interval(stage: &Stage<'_>) -> Option<f64> {
    let settings = stage.settings;
    let lands = stage.plots.iter().filter_map(Posed::figure::<Land>);
    let span = lands
        .map(|land| land.range[1] - land.range[0])
        .reduce(f64::max)?;
    let automatic =
        (settings.contours && span > 0.0).then(|| round_step(span, settings.levels.into()));
    settings.contour_interval.or(automatic)
}
