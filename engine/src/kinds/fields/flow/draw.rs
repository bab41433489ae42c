//! Vector fields: line integral convolution on plates, and strokes for all else.

use std::sync::Arc;

use glam::DVec4;
use versine_gpu::{Blend, Buffer, Depth, GraphicsDesc, Topology, VertexRate};

use super::convolution::Convolution;
use super::{Flow, Stroke};
use crate::Result;
use crate::kinds::fields::bindings::{blocks, defines, scale_for};
use crate::kinds::fields::cells::PosedCells;
use crate::render::cache::FrameCache;
use crate::render::drawing::{Count, Data, Draw};
use crate::render::pipelines::PipelineKey;
use crate::render::technique::{DrawList, DrawOrder, FrameContext, Purpose, Technique};
use crate::scene::Figure;
use crate::scene::paint::Scale;

#[derive(Default)]
pub(crate) struct Flows {
    convolution: Convolution,
    strokes: FrameCache<(Arc<Vec<Stroke>>, Buffer)>,
}

impl Technique for Flows {
    fn draw(&mut self, frame: &FrameContext<'_>, list: &mut DrawList<'_>) -> Result<()> {
        puffin::profile_function!();
        if frame.purpose != Purpose::Picture {
            return Ok(());
        }
        let found = frame.plots.iter().enumerate().filter_map(|(shown, posed)| {
            let flow = (posed.figure::<Flow>()).or_else(|| posed.figure::<PosedCells>()?.flow())?;
            Some((scale_for(frame, shown, &flow.scalars), flow))
        });
        let flows: Vec<(Scale, Arc<Flow>)> = found.collect();
        self.convolution.draw(frame, list, &flows)?;

        let mut edges = Vec::new();
        for (scale, flow) in flows.iter().filter(|(_, flow)| !flow.strokes.is_empty()) {
            let upload = || Buffer::from_data(frame.gpu, "strokes", &flow.strokes);
            let (_, buffer) = self.strokes.get(
                |(known, _)| Arc::ptr_eq(known, &flow.strokes),
                || Ok((Arc::clone(&flow.strokes), upload()?)),
            )?;
            let core = strokes(frame, list, (scale, flow), buffer, true)?;
            list.passes.traced.push(core);
            edges.push(strokes(frame, list, (scale, flow), buffer, false)?);
        }
        self.strokes.end_frame();
        list.passes.traced.extend(edges);
        Ok(())
    }

    fn order(&self) -> DrawOrder {
        DrawOrder::Volumes
    }
}

fn strokes(
    frame: &FrameContext<'_>,
    list: &mut DrawList<'_>,
    (scale, flow): (&Scale, &Flow),
    buffer: &Buffer,
    is_core: bool,
) -> Result<Draw> {
    let bounds = flow.bounds();
    let values = [
        frame
            .lens
            .reach_to(bounds.centre())
            .extend(bounds.diagonal()),
        DVec4::splat(0.5 * flow.style.width * frame.settings.overlay_scale),
    ];
    let mut generated = defines(frame, &values, &[]);
    generated.defines.push(("STROKE_CORE", is_core.to_string()));
    let (name, files) = (
        "flow strokes",
        vec!["fields/flow/stroke.vert", "fields/flow/stroke.frag"],
    );
    let state = GraphicsDesc {
        topology: Topology::TriangleStrip,
        vertex_rate: VertexRate::Instance,
        depth: if is_core {
            Depth::TestAndWrite
        } else {
            Depth::Test
        },
        blend: if is_core {
            Blend::Off
        } else {
            Blend::Premultiplied
        },
        ..GraphicsDesc::default()
    };
    Ok(Draw {
        name,
        pipeline: list.pipelines.get(
            PipelineKey {
                name,
                files,
                generated,
                samples: frame.samples,
            },
            state,
        )?,
        buffers: blocks(frame, scale, &flow.scalars, flow.color, &values),
        vertices: Some(Data::Resident(buffer.clone())),
        count: Count::Vertices(4),
        instances: flow.strokes.len() as u32,
    })
}
