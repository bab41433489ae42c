//! Triangle meshes of a scene: as a device drew it, or whole and within a deviation.

use glam::DVec3;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::bounds::Bounds;
use crate::chart::Chart;
use crate::scene::{Group, bounds_of};
use crate::tessellation::{Forest, Gauge, Layout, Vertex, fit_budget};
use crate::{Culled, Error, Result, Scene, Settings};

/// The default deviation, as a share of the scene's diagonal.
const DEFAULT_DEVIATION: f64 = 1e-4;
/// Finer than this share, a curved surface passes every limit, which takes long to find out.
const FINEST_DEVIATION: f64 = 1e-8;
/// The most triangles in a whole mesh.
const BUDGET: u64 = 50_000_000;

/// Triangles that share their vertices.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Mesh {
    /// Every vertex is used.
    pub vertices: Vec<MeshVertex>,
    /// Indices of vertices, counter-clockwise when seen from the side that the normals point to.
    pub triangles: Vec<[u32; 3]>,
    /// Limits that were met, a sentence each.
    pub notices: Vec<String>,
}

/// A vertex of a [`Mesh`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct MeshVertex {
    /// Where it lies.
    pub position: [f64; 3],
    /// The exact normal, of unit length.
    pub normal: [f32; 3],
    /// The plot's arguments there. Zeros on an implicit surface.
    pub at: [f64; 2],
    /// The plot's index.
    pub chart: u32,
}

impl MeshVertex {
    /// A vertex at a chart's own parameters, with the normal times `turn`, or zero if it has none.
    pub(crate) fn on(
        chart: &Chart,
        number: usize,
        at: [f64; 2],
        position: DVec3,
        turn: f32,
    ) -> Self {
        let jet = chart.jet(at);
        let pinched = jet.area() < 1e-6 * jet.du.length_squared().max(jet.dv.length_squared());
        let normal = if pinched { DVec3::ZERO } else { jet.normal() };
        Self {
            normal: (normal.as_vec3() * turn).into(),
            ..Self::new(position, chart.map.outer_parameters(at), number)
        }
    }

    pub(crate) fn new(position: DVec3, at: [f64; 2], chart: usize) -> Self {
        Self {
            position: position.into(),
            normal: [0.0; 3],
            at,
            chart: chart as u32,
        }
    }
}

impl Scene {
    /// The whole of every shown surface, within `deviation` model units of the truth (by default
    /// 0.01% of the scene's diagonal). Seams and poles are welded, and closed surfaces face outward.
    pub fn mesh(&self, settings: &Settings, deviation: Option<f64>) -> Result<Mesh> {
        puffin::profile_function!();
        settings.validate()?;
        let plots = self.pose(settings)?;
        let is_required = deviation.is_some();
        let deviation = deviation.unwrap_or(DEFAULT_DEVIATION * bounds_of(&plots).diagonal());
        let groups = Group::all(&plots, &mut None);
        let fields: Vec<_> = plots
            .iter()
            .filter_map(|posed| {
                Some((
                    posed,
                    posed.field().filter(|field| field.defect().is_none())?,
                ))
            })
            .collect();
        let volumes: Vec<_> = (plots.iter().filter(|posed| posed.defect().is_none()))
            .filter_map(|posed| Some((posed, posed.sampled::<crate::sampled::Volume>()?)))
            .collect();
        let models: Vec<_> = (plots.iter().filter(|posed| posed.defect().is_none()))
            .filter_map(|posed| Some((posed, posed.figure::<crate::model::Showing>()?)))
            .collect();
        if groups.is_empty() && models.is_empty() && fields.is_empty() && volumes.is_empty() {
            return Err(Error::Invalid(
                "the scene has no surface to make a mesh of".to_owned(),
            ));
        }
        if !(deviation > 0.0 && deviation.is_finite()) {
            return Err(Error::expected(
                "a deviation above zero",
                &deviation.to_string(),
            ));
        }
        let finest = FINEST_DEVIATION * bounds_of(&plots).diagonal();
        if deviation < finest {
            return Err(Error::Invalid(format!(
                "a deviation of {deviation:e} is below the limit of {FINEST_DEVIATION:e} of the scene's diagonal, which is {finest:.1e}"
            )));
        }

        let mut welder = Welder::default();
        groups
            .iter()
            .try_for_each(|group| welder.add_group(group, deviation))?;
        let mut mesh = welder.mesh;
        for (posed, model) in models {
            model.add_to(&mut mesh, posed);
        }
        mesh.fill_normals();
        for (posed, volume) in volumes {
            volume.add_to(&mut mesh, posed, settings);
        }
        for (posed, field) in fields {
            if !field.add_to(&mut mesh, posed, deviation)? {
                let name = posed.plot.name();
                let limit =
                    format!("a deviation of {deviation:.1e} on `{name}` passes the limit on work");
                if is_required {
                    return Err(Error::Invalid(format!("{limit}; ask for a larger one")));
                }
                mesh.notices
                    .push(format!("{limit}, so its mesh is coarser in places"));
            }
        }
        mesh.notices.extend(
            plots
                .iter()
                .filter(|posed| posed.curve().is_some() || posed.defect().is_some())
                .map(|posed| format!("`{}` has no triangles, and is left out", posed.plot.name())),
        );
        let with_curves = plots
            .iter()
            .filter(|posed| posed.curve().is_none() && !posed.curves().is_empty());
        mesh.notices.extend(with_curves.map(|posed| {
            format!(
                "the curves of `{}` have no triangles, and are left out",
                posed.plot.name()
            )
        }));
        Ok(mesh)
    }
}

impl Mesh {
    /// Where a chart has no normal, as at a pole, the faces around lend theirs.
    pub(crate) fn fill_normals(&mut self) {
        let mut sums: FxHashMap<u32, DVec3> = FxHashMap::default();
        for corners in &self.triangles {
            let [a, b, c] = corners.map(|k| DVec3::from(self.vertices[k as usize].position));
            for &k in corners
                .iter()
                .filter(|&&k| self.vertices[k as usize].normal == [0.0; 3])
            {
                *sums.entry(k).or_default() += (b - a).cross(c - a);
            }
        }
        for (k, sum) in sums {
            self.vertices[k as usize].normal = sum.normalize_or(DVec3::Z).as_vec3().into();
        }
    }
}

/// What makes two vertices one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Identity {
    Site(usize, [u32; 2]),
    /// The CPU gives all sites of one point the same bits.
    Position([u64; 3]),
}

#[derive(Default)]
struct Welder {
    mesh: Mesh,
    known: FxHashMap<Identity, u32>,
    charts: usize,
}

impl Welder {
    fn add_group(&mut self, group: &Group<'_>, deviation: f64) -> Result<()> {
        let mut patches = Forest::default().patches(
            group.atlas.charts(),
            |_| Gauge::in_model(deviation),
            &mut Culled::default(),
        );
        if let Some(excess) = fit_budget(&mut patches, BUDGET) {
            let (most, least) = (BUDGET / 1_000_000, deviation * excess);
            return Err(Error::Invalid(format!(
                "a deviation of {deviation:e} needs over {most} million triangles; the least that fits is about {least:.1e}"
            )));
        }
        let (layouts, turns) = (
            Layout::for_welding(&group.atlas, &patches),
            group.atlas.orientations(),
        );
        for (k, layout) in layouts.iter().enumerate() {
            self.add(group.atlas.chart(k), group.number(k), layout, turns[k]);
        }
        for run in group.runs().into_iter().filter(|run| {
            patches[run.clone()]
                .iter()
                .flatten()
                .any(|patch| patch.unbounded)
        }) {
            let name = group.posed(run.start).plot.name();
            self.mesh.notices.push(format!("`{name}` has jumps, rims or singular points, at which the deviation is not promised"));
        }
        Ok(())
    }

    fn add(&mut self, chart: &Chart, number: usize, layout: &Layout, turn: f32) {
        self.charts += 1;
        let serial = self.charts;
        let (vertices, triangles) = layout.expanded();
        let corner = |vertex: &Vertex| {
            let (at, position) = vertex.resolve(chart);
            let identity = match *vertex {
                Vertex::Site(site) => Identity::Site(serial, site),
                Vertex::Placed { .. } => Identity::Position(position.to_array().map(f64::to_bits)),
            };
            (identity, MeshVertex::on(chart, number, at, position, turn))
        };
        let corners: Vec<Corner> = vertices.par_iter().map(corner).collect();
        for [a, b, c] in triangles {
            let mut outline: Vec<Corner> = (if turn > 0.0 { [a, b, c] } else { [a, c, b] })
                .map(|k| corners[k as usize])
                .into();
            if !outline
                .iter()
                .all(|(_, vertex)| chart.clip.contains(vertex.position.into()))
            {
                outline = clipped(outline, chart.clip);
            }
            // At a pole two corners are one point.
            outline.dedup_by_key(|(identity, _)| *identity);
            if outline.len() > 1 && outline[0].0 == outline[outline.len() - 1].0 {
                outline.pop();
            }
            for k in 2..outline.len() {
                let triangle = [0, k - 1, k].map(|k| self.index(outline[k]));
                self.mesh.triangles.push(triangle);
            }
        }
    }

    fn index(&mut self, (identity, vertex): Corner) -> u32 {
        *self.known.entry(identity).or_insert_with(|| {
            self.mesh.vertices.push(vertex);
            self.mesh.vertices.len() as u32 - 1
        })
    }
}

type Corner = (Identity, MeshVertex);

/// The part of a polygon that lies within `limits`.
fn clipped(mut outline: Vec<Corner>, limits: Bounds) -> Vec<Corner> {
    for (axis, sign) in (0..3).flat_map(|axis| [(axis, -1.0), (axis, 1.0)]) {
        let limit = (if sign > 0.0 { limits.hi } else { limits.lo })[axis];
        let beyond = |(_, vertex): &Corner| sign * (vertex.position[axis] - limit);
        let mut kept = Vec::new();
        for (a, b) in outline.iter().zip(outline.iter().cycle().skip(1)) {
            kept.extend((beyond(a) <= 0.0).then_some(*a));
            if beyond(a) * beyond(b) < 0.0 {
                // Always from the inside out, so that the neighbour finds the same point.
                let (from, to) = if beyond(a) < 0.0 { (a, b) } else { (b, a) };
                let share = beyond(from) / (beyond(from) - beyond(to));
                let position = DVec3::from(from.1.position).lerp(to.1.position.into(), share);
                let at = glam::DVec2::from(from.1.at).lerp(to.1.at.into(), share);
                let vertex = MeshVertex::new(position, at.into(), from.1.chart as usize);
                kept.push((
                    Identity::Position(position.to_array().map(f64::to_bits)),
                    vertex,
                ));
            }
        }
        outline = kept;
    }
    outline
}
