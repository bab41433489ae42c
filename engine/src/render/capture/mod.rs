//! The triangles that a device really made, and their measured error.

mod error;
mod missing;
mod rays;
mod run;

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use glam::{DVec2, DVec3, Vec2, Vec3};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::lens::Lens;

use crate::scene::Posed;
use crate::surface::chart::Chart;
use crate::surface::tessellation::polyline::Segment;
use crate::surface::tessellation::{Layout, Vertex};
use crate::{Mesh, MeshVertex};

pub(crate) use error::pixel_errors;

pub(crate) use rays::differing_rays;
pub(crate) use run::Uncaptured;

/// What parametric/vertex.glsl writes to the capture buffer.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Corner {
    offset: Vec3,
    parameters: Vec2,
    plot: u32,
    span: u32,
}

/// A segment of a curve that is drawn where the CPU placed it.
pub(crate) type PlacedSegment = (Arc<Chart>, Segment);

pub(crate) struct Capture {
    pub segments: Vec<PlacedSegment>,
    /// A segment that the device made is among them, with its second end twice.
    pub triangles: Vec<[Corner; 3]>,
    /// False where the device cannot hand back what it made, and the plan stands in for that.
    pub is_from_device: bool,
    pub plots: Vec<Posed>,
    pub lens: Lens,
    /// The lens that culling went by.
    pub deciding_lens: Lens,
    pub tolerance: f64,
    /// By plot and span, the sign of (du × dv) · sight on the faces that may be culled.
    pub hidden_sides: FxHashMap<[u32; 2], f32>,
    /// What compiling its shaders took.
    pub compile_ms: f64,
}

/// The triangles of a plot's `span`-th chart as they were planned, for a device that cannot hand
/// back its own. A tessellator may take the other diagonals.
pub(crate) fn planned(
    layout: &Layout,
    chart: &Chart,
    [plot, span]: [u32; 2],
    lens: &Lens,
) -> impl Iterator<Item = [Corner; 3]> {
    let (vertices, triangles) = layout.expanded();
    let corner = |vertex: Vertex| Corner::at(vertex, chart, [plot, span], lens);
    let corners: Vec<Corner> = vertices.into_par_iter().map(corner).collect();
    (triangles.into_iter()).map(move |triangle| triangle.map(|k| corners[k as usize]))
}

impl Corner {
    fn at(vertex: Vertex, chart: &Chart, [plot, span]: [u32; 2], lens: &Lens) -> Self {
        let (at, position) = vertex.resolve(chart);
        Self {
            offset: lens.offset(position),
            parameters: DVec2::from(at).as_vec2(),
            plot,
            span,
        }
    }
}

impl Capture {
    /// Every triangle in true units, with corners shared where all their bits agree.
    pub fn mesh(&self) -> Mesh {
        puffin::profile_function!();
        let (mut mesh, mut known) = (Mesh::default(), FxHashMap::<[u32; 7], u32>::default());
        for corners in &self.triangles {
            let surface = self
                .chart(&corners[0])
                .filter(|(_, chart)| !chart.is_curve());
            let Some((posed, chart)) = surface else {
                continue;
            };
            let triangle = corners.each_ref().map(|corner| {
                *known.entry(bytemuck::cast(*corner)).or_insert_with(|| {
                    let (at, number) = (
                        corner.parameters.as_dvec2().into(),
                        posed.first_chart + chart.face as usize,
                    );
                    let vertex = MeshVertex::on(chart, number, at, self.position(corner), 1.0);
                    mesh.vertices.push(vertex.unstretched(self.lens.stretch));
                    mesh.vertices.len() as u32 - 1
                })
            });
            mesh.triangles.push(triangle);
        }
        mesh.fill_normals();
        mesh
    }

    /// Each vertex of a surface that is within its limits once, with its chart and parameters.
    pub fn vertices(&self) -> Vec<(&Chart, [f64; 2], DVec3)> {
        let mut seen = FxHashSet::<[u32; 7]>::default();
        let corners = self.triangles.as_flattened().iter();
        let vertex = |corner: &Corner| {
            let (chart, position) = (self.chart(corner)?.1, self.position(corner));
            let is_drawn = !chart.is_curve() && chart.clip.contains(position);
            is_drawn.then(|| (chart, corner.parameters.as_dvec2().into(), position))
        };
        (corners.filter(|&&corner| seen.insert(bytemuck::cast(corner))))
            .filter_map(vertex)
            .collect()
    }

    fn chart(&self, corner: &Corner) -> Option<(&Posed, &Chart)> {
        let posed = self
            .plots
            .iter()
            .find(|posed| posed.index == corner.plot as usize)?;
        let mut spans = posed.charts().iter().chain(posed.curves());
        Some((posed, spans.nth(corner.span as usize)?))
    }

    fn position(&self, corner: &Corner) -> DVec3 {
        self.lens.target + corner.offset.as_dvec3()
    }
}
