//! The triangles that a device really made, and their measured error.

mod run;

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use glam::{DVec2, DVec3, Vec2, Vec3};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::base::lens::Lens;
use crate::base::quantile::quantile;
use crate::scene::Posed;
use crate::surface::chart::Chart;
use crate::surface::tessellation::polyline::Segment;
use crate::surface::tessellation::{Layout, Vertex};
use crate::{MeasuredError, Mesh, MeshVertex};

pub(crate) use run::Uncaptured;

/// The barycentric lattice of sixths, less the corners.
const SAMPLES: usize = 25;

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
    /// Every triangle, with corners shared where all their bits agree.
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
                    mesh.vertices.push(MeshVertex::on(
                        chart,
                        number,
                        at,
                        self.position(corner),
                        1.0,
                    ));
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

    pub fn error(&self) -> MeasuredError {
        puffin::profile_function!();
        let errors = |corners: &[Corner; 3]| {
            let positions = corners.each_ref().map(|corner| self.position(corner));
            let at = corners.map(|corner| corner.parameters.as_dvec2());
            triangle_errors(self.chart(&corners[0])?.1, &self.lens, positions, at)
        };
        let placed = |(chart, [from, to]): &PlacedSegment| {
            let ends = [from, to, to];
            let at = ends.map(|end| DVec2::new(end.0, 0.0));
            triangle_errors(chart, &self.lens, ends.map(|end| end.1), at)
        };
        let (mut screen, depth): (Vec<f64>, Vec<f64>) = self
            .triangles
            .par_iter()
            .filter_map(errors)
            .chain(self.segments.par_iter().filter_map(placed))
            .map(<(f64, f64)>::from)
            .unzip();
        MeasuredError {
            max_px: screen.iter().copied().fold(0.0, f64::max),
            p999_px: quantile(&mut screen, 0.999).unwrap_or(0.0),
            max_depth_px: depth.into_iter().fold(0.0, f64::max),
            captured: self.is_from_device,
            collapsed_triangles: self
                .triangles
                .par_iter()
                .filter(|own| self.is_collapsed(own))
                .count() as u64,
        }
    }

    fn is_collapsed(&self, corners: &[Corner; 3]) -> bool {
        let [a, b, c] = corners.map(|corner| corner.offset.as_dvec3());
        let is_surface = || {
            self.chart(&corners[0])
                .is_some_and(|(_, chart)| !chart.is_curve())
        };
        (b - a).cross(c - a) == DVec3::ZERO && is_surface()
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

/// The worst error on screen and in depth, over the samples whose true point is in view.
fn triangle_errors(
    chart: &Chart,
    lens: &Lens,
    positions: [DVec3; 3],
    at: [DVec2; 3],
) -> Option<[f64; 2]> {
    let mut lattice = (0..6)
        .flat_map(|i| (0..6).map(move |j| (i, j)))
        .filter(|&(i, j)| (1..=6).contains(&(i + j)));
    let weights: [DVec3; SAMPLES] = std::array::from_fn(|_| {
        lattice.next().map_or(DVec3::X, |(i, j)| {
            glam::IVec3::new(i, j, 6 - i - j).as_dvec3() / 6.0
        })
    });
    let [us, vs] =
        [0, 1].map(|axis| weights.map(|weights| weights.dot(at.map(|corner| corner[axis]).into())));
    let mut truths = [[0.0; SAMPLES]; 3];
    chart.map.positions(&us, &vs, truths.as_flattened_mut());

    // A straight edge along a curved cut overhangs it a little, where the truth is on another sheet.
    let overhangs = |k: usize| {
        let own = at.map(|corner| chart.map.branch(corner.into()));
        own[0] == own[1] && own[1] == own[2] && chart.map.branch([us[k], vs[k]]) != own[0]
    };
    let mut worst: Option<[f64; 2]> = None;
    for (k, weights) in weights.iter().enumerate() {
        let truth = DVec3::new(truths[0][k], truths[1][k], truths[2][k]);
        let drawn = positions[0] * weights.x + positions[1] * weights.y + positions[2] * weights.z;
        let errors = pixel_errors(lens, truth, drawn).filter(|_| chart.clip.contains(truth));
        if let Some([screen, depth]) = errors {
            let known = worst.unwrap_or([0.0; 2]);
            if (screen > known[0] || depth > known[1]) && screen.max(depth) > 1.0 && overhangs(k) {
                continue;
            }
            worst = Some([known[0].max(screen), known[1].max(depth)]);
        }
    }
    worst
}

/// The error on screen and in depth of a drawn point, if the true one is in view.
pub(crate) fn pixel_errors(lens: &Lens, truth: DVec3, drawn: DVec3) -> Option<[f64; 2]> {
    let (truth, drawn) = (lens.project(truth), lens.project(drawn));
    lens.sees(truth).then(|| {
        [
            truth.truncate().distance(drawn.truncate()),
            (truth.z - drawn.z).abs() * lens.scale_at(truth.z),
        ]
    })
}
