//! Gives the GPU the control points of spline models. An edit changes a buffer and no shader.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use glam::Vec4;
use versine_gpu::Buffer;

use super::BezierModel;
use crate::kinds::parametric::Group;
use crate::kinds::parametric::surfaces::{Batch, ChartShaders, Textures, file_bindings};
use crate::render::bindings::PlotBindings;
use crate::render::cache::FrameCache;
use crate::render::drawing::Data;
use crate::render::technique::FrameContext;
use crate::scene::Posed;
use crate::surface::chart::Border;
use crate::surface::tessellation::lattice::{Rect, Side};
use crate::{Coloring, Result};

const SPANS_BINDING: u32 = 4;
const POINTS_BINDING: u32 = 5;
/// A span whose weights are more uneven needs more cells than shaders should split it into.
const MOST_SQUEEZE: f64 = 64.0;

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

/// The degrees of a span, and whether it is rational. Each form has shaders of its own.
type SpanForm = ([usize; 2], bool);

struct SpanBuffers {
    bezier: Arc<BezierModel>,
    buffers: [(u32, Data); 2],
    forms: BTreeMap<SpanForm, Arc<[usize]>>,
}

#[derive(Default)]
pub(super) struct SpanShaders(FrameCache<SpanBuffers>);

impl ChartShaders for SpanShaders {
    fn groups<'a>(&mut self, plots: &'a [Posed]) -> Vec<Group<'a>> {
        let is_own = |group: &Group<'_>| group.posed(0).figure::<BezierModel>().is_some();
        Group::of_files(plots).filter(is_own).collect()
    }

    fn batches(
        &mut self,
        frame: &FrameContext<'_>,
        group: &Group<'_>,
        run: Range<usize>,
        textures: &mut Textures,
    ) -> Result<Vec<Batch>> {
        let Some(bezier) = group.posed(0).figure::<BezierModel>() else {
            return Ok(Vec::new());
        };
        let net = self.0.get(
            |known| Arc::ptr_eq(&known.bezier, &bezier),
            || SpanBuffers::new(frame, &bezier),
        )?;
        let mut shared = file_bindings(frame, group, textures)?;
        shared.set_origin(frame.lens.offset(bezier.centre));
        for (binding, data) in net.buffers.clone() {
            shared.bind(binding, data);
        }
        if frame.paint.scaled[group.owner(0)] {
            let value = match frame.settings.coloring {
                Coloring::Gaussian => "gaussian",
                Coloring::Mean => "mean",
                Coloring::Area => "area",
                _ => "height",
            };
            shared.define("SPAN_VALUE", value);
        }
        let batch = |(&([u, v], rational), charts): (&SpanForm, &Arc<[usize]>)| {
            let mut bindings = shared.clone();
            bindings.define_shape("DEGREE_U", u);
            bindings.define_shape("DEGREE_V", v);
            bindings.define_shape("RATIONAL", rational);
            Batch::new(bindings, Arc::clone(charts), run.clone())
        };
        Ok(net.forms.iter().map(batch).collect())
    }

    fn prepare_planning(
        &mut self,
        _: &FrameContext<'_>,
        posed: &Posed,
        _: &mut PlotBindings,
    ) -> Result<bool> {
        Ok((posed.figure::<BezierModel>()).is_some_and(|own| own.squeeze <= MOST_SQUEEZE))
    }

    fn end_frame(&mut self) {
        self.0.end_frame();
    }
}

impl SpanBuffers {
    fn new(frame: &FrameContext<'_>, bezier: &Arc<BezierModel>) -> Result<Self> {
        puffin::profile_function!();
        let (mut entries, mut points, mut forms) =
            (Vec::new(), Vec::new(), BTreeMap::<SpanForm, Vec<_>>::new());
        for (k, span) in bezier.spans.iter().enumerate() {
            let first_point = points.len() as u32;
            points.extend_from_slice(&span.net);
            let poles = poles_of(bezier, k);
            entries.push(SpanEntry {
                share: span.share,
                first_point,
                knot_area: span.knot_area() as f32,
                squeeze: span.squeeze() as f32,
                poles: poles.map_or(0, |_| points.len() as u32),
            });
            points.extend(poles.into_iter().flatten());
            let weighted = span.net.iter().any(|point| point.w != 1.0);
            forms
                .entry((span.bezier.degrees(), weighted))
                .or_default()
                .push(k);
        }
        let buffers = [
            (
                SPANS_BINDING,
                Data::Resident(Buffer::from_data(frame.gpu, "spans", &entries)?),
            ),
            (
                POINTS_BINDING,
                Data::Resident(Buffer::from_data(frame.gpu, "control points", &points)?),
            ),
        ];
        Ok(Self {
            bezier: Arc::clone(bezier),
            buffers,
            forms: forms
                .into_iter()
                .map(|(form, own)| (form, own.into()))
                .collect(),
        })
    }
}

/// For each side of a span that is one point, the control point that all spans there take for it.
fn poles_of(bezier: &BezierModel, chart: usize) -> Option<[Vec4; 4]> {
    let pole = |side: Side| {
        if !bezier.atlas.is_collapsed(Border { chart, side }) {
            return Vec4::ZERO;
        }
        let (owner, corner) =
            (bezier.atlas).first_image(chart, side.site(0, side.level(Rect::WHOLE)));
        let span = &bezier.spans[owner];
        let degrees = span.bezier.degrees();
        let [i, j] = [0, 1].map(|axis| degrees[axis] * usize::from(corner[axis] != 0));
        span.net[j * (degrees[0] + 1) + i]
    };
    Some(Side::ALL.map(pole)).filter(|poles| *poles != [Vec4::ZERO; 4])
}
