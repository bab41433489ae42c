//! Gives the GPU the heights of terrain. A change of scale changes no texture and no shader.

use std::ops::Range;
use std::sync::Arc;

use glam::{DVec2, DVec4};
use versine_gpu::{Buffer, Filter, Texture, TextureDesc, TextureFormat, TextureSize, Wrap};

use super::pyramid::Pyramid;
use super::{PosedTerrain, TerrainColor};
use crate::base::ticks::round_step;
use crate::kinds::parametric::Group;
use crate::kinds::parametric::surfaces::{Batch, ChartShaders, Textures, file_bindings};
use crate::render::bindings::PlotBindings;
use crate::render::cache::{FrameCache, reuse};
use crate::render::drawing::Data;
use crate::render::technique::FrameContext;
use crate::scene::{Posed, Quantity};
use crate::{Error, Measure, Result, Settings};

const HEIGHTS_BINDING: u32 = 4;
const PYRAMID_BINDING: u32 = 5;

#[derive(Default)]
pub(super) struct TerrainShaders(FrameCache<TerrainTextures>);

struct TerrainTextures {
    pyramid: Arc<Pyramid>,
    heights: Texture,
    /// Only once shaders plan it.
    errors: Option<Buffer>,
}

impl ChartShaders for TerrainShaders {
    const ASSESS: &'static str = "terrain/assess.comp";

    fn groups<'a>(&mut self, plots: &'a [Posed]) -> Vec<Group<'a>> {
        let is_own = |group: &Group<'_>| group.posed(0).figure::<PosedTerrain>().is_some();
        Group::of_files(plots).filter(is_own).collect()
    }

    fn batches(
        &mut self,
        frame: &FrameContext<'_>,
        group: &Group<'_>,
        run: Range<usize>,
        textures: &mut Textures,
    ) -> Result<Vec<Batch>> {
        let Some(terrain) = group.posed(0).figure::<PosedTerrain>() else {
            return Ok(Vec::new());
        };
        let mut bindings = file_bindings(frame, group, textures)?;
        let heights = self.resident(frame, &terrain)?.heights.clone();
        bindings.bind(HEIGHTS_BINDING, Data::Texture(heights));
        describe(frame, &terrain, &mut bindings);
        Ok(vec![Batch::new(bindings, [run.start].into(), run)])
    }

    fn prepare_planning(
        &mut self,
        frame: &FrameContext<'_>,
        posed: &Posed,
        bindings: &mut PlotBindings,
    ) -> Result<bool> {
        let most = u64::from(frame.gpu.info().limits.max_storage_range);
        let terrain = posed.figure::<PosedTerrain>();
        let Some(terrain) = terrain.filter(|own| own.heights.pyramid.table_bytes() <= most) else {
            return Ok(false);
        };
        let TerrainTextures {
            pyramid, errors, ..
        } = self.resident(frame, &terrain)?;
        let errors = reuse(
            errors,
            |_| true,
            || Ok(Buffer::from_data(frame.gpu, "pyramid", &pyramid.table())?),
        )?;
        bindings.bind(PYRAMID_BINDING, Data::Resident(errors.clone()));
        Ok(true)
    }

    fn notice(settings: &Settings) -> Option<&'static str> {
        (settings.measure != Measure::Pixel)
            .then_some("terrain is always tessellated by the pixel measure")
    }

    fn end_frame(&mut self) {
        self.0.end_frame();
    }
}

impl TerrainShaders {
    fn resident(
        &mut self,
        frame: &FrameContext<'_>,
        terrain: &PosedTerrain,
    ) -> Result<&mut TerrainTextures> {
        let pyramid = &terrain.heights.pyramid;
        self.0.get(
            |known| Arc::ptr_eq(&known.pyramid, pyramid),
            || TerrainTextures::new(frame, pyramid),
        )
    }
}

/// Adds the numbers and the defines that terrain/chart.glsl reads.
fn describe(frame: &FrameContext<'_>, terrain: &PosedTerrain, bindings: &mut PlotBindings) {
    let (heights, settings) = (&terrain.heights, frame.settings);
    // Measured from a sample near the target, a close-up keeps its precision.
    let [columns, rows] = heights.pyramid.grid.dimensions;
    let cells = DVec2::new(columns as f64, rows as f64) - 1.0;
    let target = heights.unplace(frame.lens.target);
    let height = target.z.clamp(terrain.range[0], terrain.range[1]) as f32;
    let anchor = target
        .truncate()
        .round()
        .clamp(DVec2::ZERO, cells)
        .extend(height.into());
    bindings.set_origin(frame.lens.offset(heights.place(anchor)));

    let interval = contour_interval(frame);
    let steepness = heights.true_scale.z / heights.true_scale.truncate();
    bindings.values = vec![
        heights
            .scale
            .extend(interval.map_or(0.0, f64::recip))
            .as_vec4(),
        anchor.extend(0.0).as_vec4(),
        DVec4::new(cells.x, cells.y, steepness.x, steepness.y).as_vec4(),
    ];

    let tint = Quantity::of(&settings.coloring, frame.lens.up)
        .and_then(|quantity| PosedTerrain::tint(&quantity, settings).ok()?);
    let value = tint.map(|tint| match tint {
        TerrainColor::Elevation => "terrain_height(parameters)",
        TerrainColor::Slope => "terrain_slope(parameters)",
        TerrainColor::Coordinate => "height_of(offset)",
    });
    bindings.define_shape("TERRAIN", 1);
    // Highlights would glitter on rough ground.
    bindings.switch("MATT", true);
    bindings.switch("CONTOURS", interval.is_some());
    if let Some(value) = value {
        bindings.define("TERRAIN_VALUE", value);
    }
}

impl TerrainTextures {
    fn new(frame: &FrameContext<'_>, pyramid: &Arc<Pyramid>) -> Result<Self> {
        let size = pyramid.grid.dimensions.map(|samples| samples as u32);
        let most = frame.gpu.info().limits.max_image_size;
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
        Ok(Self {
            pyramid: Arc::clone(pyramid),
            heights: Texture::new(frame.gpu, &desc, bytemuck::cast_slice(&heights))?,
            errors: None,
        })
    }
}

/// The same for all shown terrain, so that the lines of neighbouring tiles meet.
fn contour_interval(frame: &FrameContext<'_>) -> Option<f64> {
    let settings = frame.settings;
    let shown = frame.plots.iter().filter_map(Posed::figure::<PosedTerrain>);
    let span = shown
        .map(|terrain| terrain.range[1] - terrain.range[0])
        .reduce(f64::max)?;
    let automatic =
        (settings.contours && span > 0.0).then(|| round_step(span, settings.levels.into()));
    settings.contour_interval.or(automatic)
}
