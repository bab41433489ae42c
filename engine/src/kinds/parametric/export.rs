//! The charts of a scene as one welded mesh, within a deviation.

use glam::DVec3;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use versine_geometry::Aabb;

use super::Group;
use crate::surface::chart::Chart;
use crate::surface::tessellation::{Forest, Gauge, Layout, Vertex, fit_budget};
use crate::{Culled, Error, Mesh, MeshVertex, Result};

/// The most triangles in a whole mesh.
const BUDGET: u64 = 50_000_000;

/// Seams and poles are welded, and closed surfaces face outward.
pub(crate) fn welded_mesh(groups: &[Group<'_>], deviation: f64) -> Result<Mesh> {
    let mut welder = Welder::default();
    (groups.iter()).try_for_each(|group| welder.add_group(group, deviation))?;
    Ok(welder.mesh)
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
            Layout::for_welding(&group.atlas, &patches, &Gauge::in_model(deviation)),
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
                || layouts[run.clone()].iter().any(|own| own.is_unbounded)
        }) {
            let name = group.posed(run.start).plot.name();
            self.mesh.notices.push(format!("`{name}` has more detail than can be followed, and there the deviation is not promised"));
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
        let corners: Vec<KeyedVertex> = vertices.par_iter().map(corner).collect();
        for [a, b, c] in triangles {
            let mut outline: Vec<KeyedVertex> = (if turn > 0.0 { [a, b, c] } else { [a, c, b] })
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

    fn index(&mut self, (identity, vertex): KeyedVertex) -> u32 {
        *self.known.entry(identity).or_insert_with(|| {
            self.mesh.vertices.push(vertex);
            self.mesh.vertices.len() as u32 - 1
        })
    }
}

type KeyedVertex = (Identity, MeshVertex);

/// The part of a polygon that lies within `limits`.
fn clipped(mut outline: Vec<KeyedVertex>, limits: Aabb) -> Vec<KeyedVertex> {
    for (axis, sign) in (0..3).flat_map(|axis| [(axis, -1.0), (axis, 1.0)]) {
        let limit = (if sign > 0.0 { limits.hi } else { limits.lo })[axis];
        let beyond = |(_, vertex): &KeyedVertex| sign * (vertex.position[axis] - limit);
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
