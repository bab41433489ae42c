//! Point clouds. Each point is one triangle around a small sphere, so no device needs wide points.

use std::sync::Arc;

use bytemuck::NoUninit;
use glam::Vec4;
use versine_gpu::{Buffer, GraphicsDesc};

use super::dress::{Dress, Wardrobe};
use super::{Kept, Purpose, Sheet, Stage, Technique};
use crate::Result;
use crate::bounds::Bounds;
use crate::data::points::{Cloud, SMALLEST, Source, Swarm};
use crate::drawing::{Count, Data, Draw};
use crate::pipelines::Recipe;

/// Points in one draw. Far below any device's limit on a buffer, and little to stage at a time.
const BATCH: usize = 1 << 20;
const OFFSETS_BINDING: u32 = 4;
const PAINTS_BINDING: u32 = 5;
const SIZES_BINDING: u32 = 6;
const TESTS_BINDING: u32 = 7;

/// What a buffer holds of each point.
#[derive(Clone, Copy, PartialEq)]
enum Layer {
    Offsets,
    Colors,
    Fractions(Source),
}

/// A buffer for each batch.
type Upload = (Arc<Cloud>, Layer, Vec<Buffer>);

#[derive(Default)]
pub(super) struct Points {
    wardrobe: Wardrobe,
    uploads: Kept<Upload>,
}

impl Technique for Points {
    fn draw(&mut self, stage: &Stage<'_>, sheet: &mut Sheet<'_>) -> Result<()> {
        if stage.purpose != Purpose::Picture {
            return Ok(());
        }

        for (shown, posed) in stage.plots.iter().enumerate() {
            if let Some(swarm) = posed.figure::<Swarm>() {
                self.draw_swarm(stage, shown, &swarm, sheet)?;
            }
        }
        self.uploads.end_frame();
        Ok(())
    }
}

impl Points {
    fn draw_swarm(
        &mut self,
        stage: &Stage<'_>,
        shown: usize,
        swarm: &Swarm,
        sheet: &mut Sheet<'_>,
    ) -> Result<()> {
        puffin::profile_function!();
        let mut dress = self.dress(stage, shown, swarm)?;
        let optional = [
            (
                "OWN_COLORS",
                PAINTS_BINDING,
                swarm.has_own_colors.then_some(Layer::Colors),
            ),
            (
                "MAPPED_COLORS",
                PAINTS_BINDING,
                swarm.color.map(Layer::Fractions),
            ),
            ("SIZES", SIZES_BINDING, swarm.size.map(Layer::Fractions)),
            (
                "THRESHOLD",
                TESTS_BINDING,
                swarm.kept.map(|_| Layer::Fractions(swarm.tested)),
            ),
        ];
        let mut layers = vec![(
            OFFSETS_BINDING,
            self.buffers(stage, &swarm.cloud, Layer::Offsets)?,
        )];
        for (switch, binding, layer) in optional {
            if let Some(layer) = layer {
                dress.generated.defines.push((switch, "1".to_owned()));
                layers.push((binding, self.buffers(stage, &swarm.cloud, layer)?));
            }
        }
        let recipe = Recipe {
            name: "points",
            files: vec!["points/sphere.vert", "points/sphere.frag"],
            generated: dress.generated,
            samples: stage.samples,
        };
        let pipeline = sheet.pipelines.get(recipe, GraphicsDesc::default())?;
        for (k, batch) in swarm.cloud.points.offsets.chunks(BATCH).enumerate() {
            let own = layers
                .iter()
                .map(|(binding, buffers)| (*binding, Data::Resident(buffers[k].clone())));
            sheet.stats.triangles += batch.len() as u64;
            sheet.scene.push(Draw {
                name: "points",
                pipeline: pipeline.clone(),
                buffers: dress.buffers.iter().cloned().chain(own).collect(),
                vertices: None,
                count: Count::Vertices(3 * batch.len() as u32),
                instances: 1,
            });
        }
        Ok(())
    }

    fn dress(&mut self, stage: &Stage<'_>, shown: usize, swarm: &Swarm) -> Result<Dress> {
        let mut dress =
            self.wardrobe
                .dress(stage, shown, Vec::new(), Vec4::ZERO, Bounds::EVERYWHERE)?;
        dress.place(stage.lens.offset(swarm.cloud.points.centre()));
        dress.lift(stage.lens.depth_step(1.0));
        if let Some((source, scale)) = swarm.color.zip(stage.paint.scale.as_ref()) {
            // In fractions, a narrow range of large values keeps its colours apart.
            let [start, step] = swarm.cloud.span(source);
            dress.set_color_range(scale.range.map(|end| (end - start) / step));
        }
        let [lo, hi] = swarm.kept.unwrap_or_default();
        dress.set_values(&[Vec4::new(swarm.diameter as f32 / 2.0, SMALLEST, lo, hi)]);
        Ok(dress)
    }

    fn buffers(
        &mut self,
        stage: &Stage<'_>,
        cloud: &Arc<Cloud>,
        layer: Layer,
    ) -> Result<Vec<Buffer>> {
        let (points, count) = (&cloud.points, cloud.points.offsets.len());
        let make = || {
            let buffers = match layer {
                Layer::Offsets => upload(stage, count, |k| points.offsets[k])?,
                Layer::Fractions(source) => upload(stage, count, cloud.fractions(source))?,
                Layer::Colors => upload(stage, count, |k| {
                    let [red, green, blue] = points.colours.as_ref().map_or([0; 3], |all| all[k]);
                    [red, green, blue, u8::MAX]
                })?,
            };
            Ok((Arc::clone(cloud), layer, buffers))
        };
        let fits = |(known, own, _): &Upload| Arc::ptr_eq(known, cloud) && *own == layer;
        Ok(self.uploads.get(fits, make)?.2.clone())
    }
}

fn upload<T: NoUninit>(
    stage: &Stage<'_>,
    count: usize,
    item: impl Fn(usize) -> T,
) -> Result<Vec<Buffer>> {
    let batch = |first: usize| {
        let items: Vec<T> = (first..count.min(first + BATCH)).map(&item).collect();
        Ok(Buffer::from_data(stage.gpu, "points", &items)?)
    };
    (0..count).step_by(BATCH).map(batch).collect()
}
