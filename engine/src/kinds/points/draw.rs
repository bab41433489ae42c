//! Point clouds. Each point is one triangle around a small sphere, so no device needs wide points.

use std::sync::Arc;

use bytemuck::NoUninit;
use glam::Vec4;
use versine_gpu::{Buffer, GraphicsDesc};

use super::{Channel, Cloud, PosedCloud, SMALLEST};
use crate::Result;
use crate::render::bindings::PlotBindings;
use crate::render::cache::FrameCache;
use crate::render::drawing::{Count, Data, Draw};
use crate::render::pipelines::PipelineKey;
use crate::render::technique::{DrawList, FrameContext, Purpose, Technique};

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
    Fractions(Channel),
}

/// A buffer for each batch.
type PointBuffers = (Arc<Cloud>, Layer, Vec<Buffer>);

#[derive(Default)]
pub(super) struct Points {
    uploads: FrameCache<PointBuffers>,
}

impl Technique for Points {
    fn draw(&mut self, frame: &FrameContext<'_>, list: &mut DrawList<'_>) -> Result<()> {
        if frame.purpose != Purpose::Picture {
            return Ok(());
        }

        for (shown, posed) in frame.plots.iter().enumerate() {
            if let Some(figure) = posed.figure::<PosedCloud>() {
                self.draw_cloud(frame, shown, &figure, list)?;
            }
        }
        self.uploads.end_frame();
        Ok(())
    }
}

impl Points {
    fn draw_cloud(
        &mut self,
        frame: &FrameContext<'_>,
        shown: usize,
        figure: &PosedCloud,
        list: &mut DrawList<'_>,
    ) -> Result<()> {
        puffin::profile_function!();
        let mut bindings = Self::bindings(frame, shown, figure);
        let optional = [
            (
                "OWN_COLORS",
                PAINTS_BINDING,
                figure.has_own_colors.then_some(Layer::Colors),
            ),
            (
                "MAPPED_COLORS",
                PAINTS_BINDING,
                figure.color.map(Layer::Fractions),
            ),
            ("SIZES", SIZES_BINDING, figure.size.map(Layer::Fractions)),
            (
                "THRESHOLD",
                TESTS_BINDING,
                figure.kept.map(|_| Layer::Fractions(figure.tested)),
            ),
        ];
        let mut layers = vec![(
            OFFSETS_BINDING,
            self.buffers(frame, &figure.cloud, Layer::Offsets)?,
        )];
        for (switch, binding, layer) in optional {
            if let Some(layer) = layer {
                bindings.switch(switch, true);
                layers.push((binding, self.buffers(frame, &figure.cloud, layer)?));
            }
        }
        let key = PipelineKey {
            name: "points",
            files: vec!["points/sphere.vert", "points/sphere.frag"],
            generated: bindings.generated(),
            samples: frame.samples,
        };
        let pipeline = list.pipelines.get(key, GraphicsDesc::default())?;
        for (k, batch) in figure.cloud.points.offsets.chunks(BATCH).enumerate() {
            let own = layers
                .iter()
                .map(|(binding, buffers)| (*binding, Data::Resident(buffers[k].clone())));
            list.stats.triangles += batch.len() as u64;
            list.passes.scene.push(Draw {
                name: "points",
                pipeline: pipeline.clone(),
                buffers: bindings.buffers().into_iter().chain(own).collect(),
                vertices: None,
                count: Count::Vertices(3 * batch.len() as u32),
                instances: 1,
            });
        }
        Ok(())
    }

    fn bindings(frame: &FrameContext<'_>, shown: usize, figure: &PosedCloud) -> PlotBindings {
        let mut bindings = PlotBindings::new(frame, shown);
        bindings.set_origin(frame.lens.reach_to(figure.cloud.points.centre()).as_vec3());
        bindings.set_depth_bias(frame.lens.depth_step(1.0));
        if let Some((channel, scale)) = figure.color.zip(frame.paint.scale.as_ref()) {
            // In fractions, a narrow range of large values keeps its colours apart.
            let [start, step] = figure.cloud.span(channel);
            bindings.set_color_range(scale.range.map(|end| (end - start) / step));
        }
        let [lo, hi] = figure.kept.unwrap_or_default();
        bindings.values = vec![Vec4::new(figure.diameter as f32 / 2.0, SMALLEST, lo, hi)];
        bindings
    }

    fn buffers(
        &mut self,
        frame: &FrameContext<'_>,
        cloud: &Arc<Cloud>,
        layer: Layer,
    ) -> Result<Vec<Buffer>> {
        let (points, count) = (&cloud.points, cloud.points.offsets.len());
        let make = || {
            let buffers = match layer {
                Layer::Offsets => upload(frame, count, |k| points.offsets[k])?,
                Layer::Fractions(channel) => upload(frame, count, cloud.fractions(channel))?,
                Layer::Colors => upload(frame, count, |k| {
                    let [red, green, blue] = points.colours.as_ref().map_or([0; 3], |all| all[k]);
                    [red, green, blue, u8::MAX]
                })?,
            };
            Ok((Arc::clone(cloud), layer, buffers))
        };
        let fits = |(known, own, _): &PointBuffers| Arc::ptr_eq(known, cloud) && *own == layer;
        Ok(self.uploads.get(fits, make)?.2.clone())
    }
}

fn upload<T: NoUninit>(
    frame: &FrameContext<'_>,
    count: usize,
    item: impl Fn(usize) -> T,
) -> Result<Vec<Buffer>> {
    let batch = |first: usize| {
        let items: Vec<T> = (first..count.min(first + BATCH)).map(&item).collect();
        Ok(Buffer::from_data(frame.gpu, "points", &items)?)
    };
    (0..count).step_by(BATCH).map(batch).collect()
}
