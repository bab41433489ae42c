//! Gives the GPU the control points of spline models. An edit changes a buffer and no shader.

use std::collections::BTreeMap;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use glam::Vec4;
use versine_gpu::Buffer;

use super::Batch;
use crate::drawing::Data;
use crate::scene::Posed;
use crate::spline::Quilt;
use crate::technique::Stage;
use crate::technique::dress::Dress;
use crate::{Coloring, Result};

const SPANS_BINDING: u32 = 4;
const POINTS_BINDING: u32 = 5;

/// `Span` in span.glsl.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct SpanEntry {
    share: Vec4,
    first_point: u32,
    knot_area: f32,
    padding: [u32; 2],
}

/// The degrees of a span, and whether it is rational. Each kind has shaders of its own.
type Kind = ([usize; 2], bool);

struct Net {
    quilt: Arc<Quilt>,
    buffers: [(u32, Data); 2],
    kinds: BTreeMap<Kind, Vec<(u32, usize)>>,
}

#[derive(Default)]
pub(super) struct Nets(Vec<Net>);

impl Nets {
    /// Forgets the models that are no longer shown.
    pub fn keep(&mut self, plots: &[Posed]) {
        self.0.retain(|net| {
            plots
                .iter()
                .filter_map(Posed::figure::<Quilt>)
                .any(|quilt| Arc::ptr_eq(&quilt, &net.quilt))
        });
    }

    pub fn batches(
        &mut self,
        stage: &Stage<'_>,
        shown: usize,
        quilt: &Arc<Quilt>,
        dress: &Dress,
    ) -> Result<Vec<Batch>> {
        let known = self.0.iter().position(|net| Arc::ptr_eq(&net.quilt, quilt));
        if known.is_none() {
            self.0.push(Net::new(stage, quilt)?);
        }
        let net = &self.0[known.unwrap_or(self.0.len() - 1)];
        let value = match stage.settings.coloring {
            Coloring::Gaussian => "gaussian",
            Coloring::Mean => "mean",
            Coloring::Area => "area",
            _ => "height",
        };
        let batch = |(&([u, v], rational), charts): (&Kind, &Vec<(u32, usize)>)| {
            let mut dress = dress.clone();
            dress.place(stage.lens.offset(quilt.centre));
            dress.buffers.extend(net.buffers.clone());
            let defines = &mut dress.generated.defines;
            defines.extend([
                ("DEGREE_U", u.to_string()),
                ("DEGREE_V", v.to_string()),
                ("RATIONAL", rational.to_string()),
            ]);
            defines.extend(stage.paint.scaled[shown].then(|| ("SPAN_VALUE", value.to_owned())));
            (dress, charts.clone())
        };
        Ok(net.kinds.iter().map(batch).collect())
    }
}

impl Net {
    fn new(stage: &Stage<'_>, quilt: &Arc<Quilt>) -> Result<Self> {
        puffin::profile_function!();
        let (mut entries, mut points, mut kinds) =
            (Vec::new(), Vec::new(), BTreeMap::<Kind, Vec<_>>::new());
        for (k, span) in quilt.spans.iter().enumerate() {
            entries.push(SpanEntry {
                share: span.share,
                first_point: points.len() as u32,
                knot_area: span.knot_area() as f32,
                padding: [0; 2],
            });
            points.extend_from_slice(&span.net);
            let weighted = span.net.iter().any(|point| point.w != 1.0);
            kinds
                .entry((span.bezier.degrees(), weighted))
                .or_default()
                .push((k as u32, k));
        }
        let buffers = [
            (
                SPANS_BINDING,
                Data::Resident(Buffer::from_data(stage.gpu, "spans", &entries)?),
            ),
            (
                POINTS_BINDING,
                Data::Resident(Buffer::from_data(stage.gpu, "control points", &points)?),
            ),
        ];
        Ok(Self {
            quilt: Arc::clone(quilt),
            buffers,
            kinds,
        })
    }
}
