//! Vector fields: line integral convolution on plates, and strokes for all else.

mod convolution;

use std::sync::Arc;

use glam::DVec4;
use versine_gpu::{Blend, Buffer, Depth, GraphicsDesc, Topology, VertexRate};

use convolution::Convolution;

use super::sampled::{blocks, defines, scale_for};
use super::{Kept, Purpose, Sheet, Stage, Technique};
use crate::Result;
use crate::drawing::{Count, Data, Draw};
use crate::paint::Scale;
use crate::pipelines::Recipe;
use crate::sampled::{Flow, Stroke};
use crate::scene::Figure;

#[derive(Default)]
pub(super) struct Flows {
    convolution: Convolution,
    strokes: Kept<(Arc<Vec<Stroke>>, Buffer)>,
}

impl Technique for Flows {
    fn draw(&mut self, stage: &Stage<'_>, sheet: &mut Sheet<'_>) -> Result<()> {
        puffin::profile_function!();
        if stage.purpose != Purpose::Picture {
            return Ok(());
        }
        let found = stage.plots.iter().enumerate().filter_map(|(shown, posed)| {
            let flow = posed.sampled::<Flow>()?;
            Some((scale_for(stage, shown, &flow.scalars), flow))
        });
        let flows: Vec<(Scale, Arc<Flow>)> = found.collect();
        self.convolution.draw(stage, sheet, &flows)?;

        let mut edges = Vec::new();
        for (scale, flow) in flows.iter().filter(|(_, flow)| !flow.strokes.is_empty()) {
            let upload = || Buffer::from_data(stage.gpu, "strokes", &flow.strokes);
            let (_, buffer) = self.strokes.get(
                |(known, _)| Arc::ptr_eq(known, &flow.strokes),
                || Ok((Arc::clone(&flow.strokes), upload()?)),
            )?;
            let core = strokes(stage, sheet, (scale, flow), buffer, true)?;
            sheet.traced.push(core);
            edges.push(strokes(stage, sheet, (scale, flow), buffer, false)?);
        }
        self.strokes.end_frame();
        sheet.traced.extend(edges);
        Ok(())
    }
}

fn strokes(
    stage: &Stage<'_>,
    sheet: &mut Sheet<'_>,
    (scale, flow): (&Scale, &Flow),
    buffer: &Buffer,
    is_core: bool,
) -> Result<Draw> {
    let bounds = flow.bounds();
    let values = [
        (bounds.centre() - stage.lens.target).extend(bounds.diagonal()),
        DVec4::splat(0.5 * flow.style.width * stage.settings.overlay_scale),
    ];
    let mut generated = defines(stage, &values, &[]);
    generated.defines.push(("STROKE_CORE", is_core.to_string()));
    let (name, files) = ("flow strokes", vec!["flow/stroke.vert", "flow/stroke.frag"]);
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
        pipeline: sheet.pipelines.get(
            Recipe {
                name,
                files,
                generated,
                samples: stage.samples,
            },
            state,
        )?,
        buffers: blocks(stage, scale, &flow.scalars, flow.color, &values),
        vertices: Some(Data::Resident(buffer.clone())),
        count: Count::Vertices(4),
        instances: flow.strokes.len() as u32,
    })
}
