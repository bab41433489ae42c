//! Images: filtered once on the device, then drawn as a rectangle.

use std::sync::Arc;

use glam::{DVec2, UVec4};
use versine_gpu::{Blend, GraphicsDesc, Topology};

use super::bands::Bands;
use super::{Bitmap, is_verbatim};
use crate::Result;
use crate::render::bindings::PlotBindings;
use crate::render::cache::reuse;
use crate::render::drawing::{Count, Data, Draw};
use crate::render::pipelines::{Generated, PipelineKey};
use crate::render::technique::{DrawList, FrameContext, Purpose, Technique};
use crate::scene::Posed;

const PIXELS_BINDING: u32 = 4;

#[derive(Default)]
pub(super) struct Images {
    known: Option<Bands>,
}

impl Technique for Images {
    fn draw(&mut self, frame: &FrameContext<'_>, list: &mut DrawList<'_>) -> Result<()> {
        let pictures: Vec<Arc<Bitmap>> = frame.plots.iter().filter_map(Posed::figure).collect();
        self.known.take_if(|known| {
            !known
                .pictures
                .iter()
                .map(Arc::as_ptr)
                .eq(pictures.iter().map(Arc::as_ptr))
        });
        let first = frame
            .plots
            .iter()
            .position(|posed| posed.figure::<Bitmap>().is_some());
        let Some(shown) = first.filter(|_| frame.purpose == Purpose::Picture) else {
            return Ok(());
        };
        puffin::profile_function!();
        let [width, height] = pictures[0].size;
        let known = reuse(
            &mut self.known,
            |_| true,
            || Bands::new(frame.gpu, pictures),
        )?;
        known.apply(frame.gpu, &frame.settings.filters, || {
            list.pipelines
                .compute("image/filter.comp", &Generated::default())
        })?;

        let mut bindings = PlotBindings::new(frame, shown);
        bindings.set_origin(
            frame
                .lens
                .offset(DVec2::new(0.0, height.into()).extend(0.0)),
        );
        let is_verbatim = is_verbatim(frame.plots, frame.settings);
        let (name, blend) = if is_verbatim {
            ("verbatim image", Blend::Off)
        } else {
            ("image", Blend::Premultiplied)
        };
        bindings.switch("VERBATIM", is_verbatim);
        bindings.switch("MAPPED_COLORS", !is_verbatim && frame.paint.scaled[shown]);
        list.passes.has_straight_alpha = is_verbatim;
        for band in &known.bands {
            let mut bindings = bindings.clone();
            bindings.values = vec![
                UVec4::new(0, band.rows.start, width, band.rows.end).as_vec4(),
                UVec4::new(0, band.held.start, width, band.held.end).as_vec4(),
            ];
            bindings.bind(PIXELS_BINDING, Data::Resident(band.result.clone()));
            let key = PipelineKey {
                name,
                files: vec!["image/band.vert", "image/band.frag"],
                generated: bindings.generated(),
                samples: frame.samples,
            };
            let state = GraphicsDesc {
                topology: Topology::TriangleStrip,
                blend,
                ..GraphicsDesc::default()
            };
            list.stats.triangles += 2;
            list.passes.scene.push(Draw {
                name,
                pipeline: list.pipelines.get(key, state)?,
                buffers: bindings.buffers(),
                vertices: None,
                count: Count::Vertices(4),
                instances: 1,
            });
        }
        Ok(())
    }
}
