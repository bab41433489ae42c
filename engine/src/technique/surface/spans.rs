//! Gives the GPU the control points of spline models. An edit changes a buffer and no shader.

use std::collections::BTreeMap;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use glam::Vec4;
use versine_gpu::Buffer;

use super::Batch;
use crate::chart::Border;
use crate::drawing::Data;
use crate::scene::Posed;
use crate::spline::Quilt;
use crate::technique::Stage;
use crate::technique::dress::Dress;
use crate::tessellation::lattice::{Rect, Side};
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
    squeeze: f32,
    poles: u32,
}

/// The degrees of a span, and whether it is rational. Each kind has shaders of its own.
type Kind = ([usize; 2], bool);

struct Net {
    quilt: Arc<Quilt>,
    buffers: [(u32, Data); 2],
    kinds: BTreeMap<Kind, Arc<[usize]>>,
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
        let batch = |(&([u, v], rational), charts): (&Kind, &Arc<[usize]>)| {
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
            Batch {
                dress,
                frozen: None,
                charts: Arc::clone(charts),
                run: 0..quilt.spans.len(),
            }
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
            let first_point = points.len() as u32;
            points.extend_from_slice(&span.net);
            let poles = poles_of(quilt, k);
            entries.push(SpanEntry {
                share: span.share,
                first_point,
                knot_area: span.knot_area() as f32,
                squeeze: span.squeeze() as f32,
                poles: poles.map_or(0, |_| points.len() as u32),
            });
            points.extend(poles.into_iter().flatten());
            let weighted = span.net.iter().any(|point| point.w != 1.0);
            kinds
                .entry((span.bezier.degrees(), weighted))
                .or_default()
                .push(k);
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
            kinds: kinds
                .into_iter()
                .map(|(kind, own)| (kind, own.into()))
                .collect(),
        })
    }
}

/// For each side of a span that is one point, the control point that all spans there take for it.
fn poles_of(quilt: &Quilt, chart: usize) -> Option<[Vec4; 4]> {
    let pole = |side: Side| {
        if !quilt.atlas.is_collapsed(Border { chart, side }) {
            return Vec4::ZERO;
        }
        let (owner, corner) =
            (quilt.atlas).first_image(chart, side.site(0, side.level(Rect::WHOLE)));
        let span = &quilt.spans[owner];
        let degrees = span.bezier.degrees();
        let [i, j] = [0, 1].map(|axis| degrees[axis] * usize::from(corner[axis] != 0));
        span.net[j * (degrees[0] + 1) + i]
    };
    Some(Side::ALL.map(pole)).filter(|poles| *poles != [Vec4::ZERO; 4])
}
