//! Turns patches into what is drawn: regular blocks for the GPU to fill, and seams between them.
//!
//! Vulkan leaves open how a tessellator joins an outer level to a different inner one, and the
//! usual rule draws triangles over two cells long (2.7 between levels 32 and 48). So a block always has
//! equal inner and outer levels, and where a patch meets a finer one its last row is a seam,
//! triangulated here, with no triangle larger than a cell.

use glam::DVec3;
use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::cut::{break_on, cut};
use super::lattice::{Rect, Ruler, Side, Site};
use super::polygon::{OutlinePoint, Polygon, trace_edge};
use super::seams::Seams;
use super::trial::final_triangles;
use super::{Gauge, Patch, Placement};
use crate::surface::chart::{Atlas, Chart};

/// Patches that one task lays out.
const BATCH: usize = 128;

/// Part of a patch's regular grid.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Block {
    pub rulers: [Ruler; 2],
    /// The first column and row.
    pub first: [u32; 2],
    pub cells: [u32; 2],
    /// That of its patch.
    pub label: f32,
}

impl Block {
    /// The same cells in even pieces of at most `most` columns and rows.
    pub fn pieces(self, most: [u32; 2]) -> impl Iterator<Item = Self> {
        let counts = [0, 1].map(|axis| self.cells[axis].div_ceil(most[axis]));
        let edge = move |axis: usize, piece: u32| piece * self.cells[axis] / counts[axis];
        (0..counts[1]).flat_map(move |j| {
            (0..counts[0]).map(move |i| Self {
                first: [self.first[0] + edge(0, i), self.first[1] + edge(1, j)],
                cells: [edge(0, i + 1) - edge(0, i), edge(1, j + 1) - edge(1, j)],
                ..self
            })
        })
    }

    /// Its vertices, row by row.
    pub fn sites(self) -> impl Iterator<Item = Site> {
        let marks = move |axis: usize| {
            (0..=self.cells[axis]).map(move |k| self.rulers[axis].at(self.first[axis] + k))
        };
        marks(1).flat_map(move |v| marks(0).map(move |u| [u, v]))
    }

    /// Its triangles as indices into [`Block::sites`], counter-clockwise in (u, v).
    pub fn triangles(self) -> impl Iterator<Item = [u32; 3]> {
        let row = self.cells[0] + 1;
        let corners =
            (0..self.cells[1]).flat_map(move |j| (0..self.cells[0]).map(move |i| j * row + i));
        corners.flat_map(move |k| [[k, k + 1, k + row], [k + 1, k + row + 1, k + row]])
    }

    pub fn triangle_count(self) -> u64 {
        2 * u64::from(self.cells[0]) * u64::from(self.cells[1])
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Vertex {
    /// Evaluated on the GPU, as the vertices of blocks are.
    Site(Site),
    /// Evaluated on the CPU.
    Placed { at: [f32; 2], position: DVec3 },
}

impl Vertex {
    /// The parameters and the position, in `f64`.
    pub fn resolve(self, chart: &Chart) -> ([f64; 2], DVec3) {
        match self {
            Self::Site(site) => {
                let at = chart.parameters(site.map(f64::from));
                (at, chart.position(at))
            }
            Self::Placed { at, position } => (at.map(f64::from), position),
        }
    }
}

/// All the triangles of one chart.
#[derive(Clone, Debug, Default)]
pub(crate) struct Layout {
    pub blocks: Vec<Block>,
    /// Each with the label of its patch.
    pub seam_vertices: Vec<(Vertex, f32)>,
    /// Counter-clockwise in (u, v).
    pub seam_triangles: Vec<[u32; 3]>,
    /// Where a seed lies along a patch: that patch, its side, and the marks there.
    pub frontiers: Vec<(Rect, Side, Ruler)>,
    /// Whether a polygon lost the promise that its patch had kept.
    pub is_unbounded: bool,
}

impl Layout {
    /// One layout per chart.
    pub fn of(atlas: &Atlas, patches: &[Vec<Patch>], gauge: &Gauge) -> Vec<Self> {
        Self::build(atlas, patches, gauge, Atlas::needs_placing)
    }

    /// The same, with every vertex on a joint placed, so that positions tell which are one.
    pub fn for_welding(atlas: &Atlas, patches: &[Vec<Patch>], gauge: &Gauge) -> Vec<Self> {
        Self::build(atlas, patches, gauge, Atlas::is_joined)
    }

    fn build(
        atlas: &Atlas,
        patches: &[Vec<Patch>],
        gauge: &Gauge,
        pinned: fn(&Atlas, usize, Site) -> bool,
    ) -> Vec<Self> {
        puffin::profile_function!();
        let seed_corners = &seed_corners(atlas, patches);
        let lay_out = |seams: &mut Seams, (chart, own): (usize, &Vec<Patch>)| {
            if own.iter().all(|patch| patch.placement == Placement::Seed) {
                return Self::default();
            }
            seams.fill(chart, patches, atlas, gauge);
            let batch = |batch: &[Patch]| {
                let mut builder = LayoutBuilder {
                    atlas,
                    chart,
                    gauge,
                    pinned,
                    seams,
                    seed_corners,
                    sites: Vec::new(),
                    triangles: Vec::new(),
                    layout: Self::default(),
                };
                batch.iter().for_each(|patch| builder.add(patch));
                builder.layout
            };
            if own.len() <= BATCH {
                batch(own)
            } else {
                own.par_chunks(BATCH)
                    .map(batch)
                    .reduce(Self::default, Self::joined)
            }
        };
        patches
            .par_iter()
            .enumerate()
            .map_init(Seams::default, lay_out)
            .collect()
    }

    fn joined(mut self, mut other: Self) -> Self {
        let base = self.seam_vertices.len() as u32;
        self.is_unbounded |= other.is_unbounded;
        self.blocks.append(&mut other.blocks);
        self.frontiers.append(&mut other.frontiers);
        self.seam_vertices.append(&mut other.seam_vertices);
        self.seam_triangles.extend(
            other
                .seam_triangles
                .iter()
                .map(|corners| corners.map(|k| k + base)),
        );
        self
    }

    pub fn triangle_count(&self) -> u64 {
        self.blocks
            .iter()
            .map(|block| block.triangle_count())
            .sum::<u64>()
            + self.seam_triangles.len() as u64
    }

    /// Every vertex and triangle, as the GPU would make them but for its choice of diagonals.
    pub fn expanded(&self) -> (Vec<Vertex>, Vec<[u32; 3]>) {
        let mut vertices: Vec<Vertex> = self
            .seam_vertices
            .iter()
            .map(|&(vertex, _)| vertex)
            .collect();
        let mut triangles = self.seam_triangles.clone();
        for block in &self.blocks {
            let base = vertices.len() as u32;
            vertices.extend(block.sites().map(Vertex::Site));
            triangles.extend(block.triangles().map(|corners| corners.map(|k| k + base)));
        }
        (vertices, triangles)
    }
}

/// The first image of each corner of a seed that lies on a joint.
fn seed_corners(atlas: &Atlas, patches: &[Vec<Patch>]) -> FxHashSet<(usize, Site)> {
    let mut corners = FxHashSet::default();
    for (chart, own) in patches.iter().enumerate() {
        let seeds = own
            .iter()
            .filter(|patch| patch.placement == Placement::Seed);
        for Rect { lo, hi } in seeds.map(|seed| seed.rect) {
            let sites = [lo, hi, [lo[0], hi[1]], [hi[0], lo[1]]].into_iter();
            let joined = sites.filter(|&site| atlas.needs_placing(chart, site));
            corners.extend(joined.map(|site| atlas.first_image(chart, site)));
        }
    }
    corners
}

struct LayoutBuilder<'a> {
    atlas: &'a Atlas,
    chart: usize,
    gauge: &'a Gauge,
    pinned: fn(&Atlas, usize, Site) -> bool,
    seams: &'a Seams,
    seed_corners: &'a FxHashSet<(usize, Site)>,
    /// The seam vertices and triangles of the patch at hand.
    sites: Vec<Site>,
    triangles: Vec<[u32; 3]>,
    layout: Layout,
}

impl<'a> LayoutBuilder<'a> {
    fn add(&mut self, patch: &Patch) {
        if patch.placement == Placement::Seed {
            return;
        }
        for side in Side::ALL {
            let frontiers = self.seams.frontiers(patch.rect, side);
            (self.layout.frontiers).extend(frontiers.map(|ruler| (patch.rect, side, ruler)));
        }
        if patch.placement == Placement::Traced {
            return self.trace(patch);
        }
        let rulers = [0, 1].map(|axis| patch.rect.ruler(axis, patch.inner[axis]));
        // A side needs a seam unless its vertices are exactly those of the patch's own grid.
        let seamed = Side::ALL.map(|side| {
            let marks = self.seams.marks(patch.rect, side);
            let placed = |&mark: &u32| self.is_placed(side.site(mark, side.level(patch.rect)));
            !marks.iter().copied().eq(rulers[side.along].marks())
                || (patch.placement == Placement::Device && marks.iter().any(placed))
        });
        let inset = |axis: usize, high: bool| {
            u32::from(
                seamed[Side {
                    along: 1 - axis,
                    high,
                }
                .index()],
            )
        };
        let first = [0, 1].map(|axis| inset(axis, false));
        let last = [0, 1].map(|axis| rulers[axis].steps - inset(axis, true));

        if let Some(narrow) = (0..2).find(|&axis| first[axis] > last[axis]) {
            self.ladder(patch, 1 - narrow);
        } else {
            let block = Block {
                rulers,
                first,
                cells: [last[0] - first[0], last[1] - first[1]],
                label: self.label(patch),
            };
            for side in Side::ALL.into_iter().filter(|side| seamed[side.index()]) {
                let across = 1 - side.along;
                let level = rulers[across].at(if side.high {
                    last[across]
                } else {
                    first[across]
                });
                let marks =
                    (first[side.along]..=last[side.along]).map(|k| rulers[side.along].at(k));
                let inner = self.chain(marks.map(|mark| side.site(mark, level)));
                let outer = self.chain(self.side(patch, side));
                let (low, high) = if side.high {
                    (inner, outer)
                } else {
                    (outer, inner)
                };
                self.zip(low, high, side.along);
            }
            self.fill(block, patch.placement);
        }
        self.finish(patch);
    }

    fn trace(&mut self, patch: &Patch) {
        let (atlas, chart) = (self.atlas, self.atlas.chart(self.chart));
        let limits = chart.traced_limits();
        let trace = |ends: [Site; 2], side: Side| {
            let is_drawn = |&site: &Site| limits.contains(chart.placed(site).1);
            let is_whole = |is_cut: bool| {
                ends.iter().all(is_drawn) && !(is_cut && break_on(chart, ends).is_some())
            };
            if (self.seams.straight_edge(ends[0].min(ends[1]), side.along)).is_some_and(is_whole) {
                return None;
            }
            let (owner, ends) = atlas.first_edge(self.chart, ends, side.along)?;
            Some(trace_edge(atlas.chart(owner), self.gauge, ends))
        };
        let polygon = Polygon::around(
            chart,
            patch.rect,
            |side| self.side(patch, side).collect(),
            trace,
        );
        let vertex = |point: &OutlinePoint| match point.site {
            Some(site) if self.is_seeded(site) => Vertex::Site(site),
            Some(site) => atlas.place(self.chart, site),
            None => Vertex::Placed {
                at: point.at.as_vec2().into(),
                position: point.position,
            },
        };
        let vertices: Vec<Vertex> = polygon.points.iter().map(vertex).collect();
        let has_area = |corners: &[usize; 3]| {
            let [a, b, c] = corners.map(|k| vertices[k].resolve(chart).1);
            a != b && b != c && c != a && (a + b + c).is_finite()
        };
        let (triangles, hold) = final_triangles(chart, self.gauge, &polygon);
        self.layout.is_unbounded |= !hold;
        let triangles = triangles.into_iter().filter(has_area);
        self.triangles
            .extend(triangles.map(|corners| corners.map(|k| k as u32)));
        self.append(
            vertices,
            patch.label(self.chart, self.triangles.len() as f32 / 2.0),
        );
    }

    fn fill(&mut self, block: Block, placement: Placement) {
        if block.triangle_count() == 0 {
        } else if placement == Placement::Device {
            self.layout.blocks.push(block);
        } else {
            let base = self.chain(block.sites()).start;
            self.triangles
                .extend(block.triangles().map(|corners| corners.map(|k| k + base)));
        }
    }

    /// Triangulates a patch that is one cell wide, between its two long sides.
    fn ladder(&mut self, patch: &Patch, along: usize) {
        let side = |along, high| self.side(patch, Side { along, high }).collect::<Vec<_>>();
        let (start, end) = (side(1 - along, false), side(1 - along, true));
        // Each rail takes one of the short sides, so that both run between the same two corners.
        let low = side(along, false)
            .into_iter()
            .chain(end[1..end.len() - 1].iter().copied());
        let high = start[1..start.len() - 1]
            .iter()
            .copied()
            .chain(side(along, true));
        let (low, high) = (self.chain(low), self.chain(high));
        self.zip(low, high, along);
    }

    fn side(&self, patch: &Patch, side: Side) -> impl Iterator<Item = Site> + use<'a> {
        let level = side.level(patch.rect);
        self.seams
            .marks(patch.rect, side)
            .iter()
            .map(move |&mark| side.site(mark, level))
    }

    fn chain(&mut self, sites: impl Iterator<Item = Site>) -> std::ops::Range<u32> {
        let start = self.sites.len() as u32;
        self.sites.extend(sites);
        start..self.sites.len() as u32
    }

    /// Joins two chains that run along an axis, always by the shorter new edge.
    fn zip(&mut self, low: std::ops::Range<u32>, high: std::ops::Range<u32>, along: usize) {
        let mark = |k: u32| self.sites[k as usize][along];
        let (mut a, mut b) = (low.start, high.start);
        // A ladder's rails turn a corner. No triangle may lie flat along the short side there.
        let turns_last = low.len() > 1 && mark(low.end - 1) == mark(low.end - 2);
        while a + 1 < low.end || b + 1 < high.end {
            let high_waits =
                || (turns_last && b + 2 == high.end) || (a == low.start && mark(b + 1) == mark(b));
            let low_is_shorter = || mark(a + 1).abs_diff(mark(b)) <= mark(b + 1).abs_diff(mark(a));
            let advance_low =
                b + 1 == high.end || (a + 1 < low.end && (high_waits() || low_is_shorter()));
            let next = if advance_low { a + 1 } else { b + 1 };
            self.triangles.push(if along == 0 {
                [a, next, b]
            } else {
                [a, b, next]
            });
            *(if advance_low { &mut a } else { &mut b }) = next;
        }
    }

    fn is_placed(&self, site: Site) -> bool {
        let is_wanted = (self.pinned)(self.atlas, self.chart, site) || self.seams.is_hosted(site);
        is_wanted && !self.is_seeded(site)
    }

    /// Whether shaders make a vertex of their own there, which this one has to equal.
    fn is_seeded(&self, site: Site) -> bool {
        let is_corner = || (self.seed_corners).contains(&self.atlas.first_image(self.chart, site));
        self.seams.touches_seed(site)
            || (!self.seed_corners.is_empty()
                && self.atlas.is_joined(self.chart, site)
                && is_corner())
    }

    /// Moves the patch's seam triangles into the layout.
    fn finish(&mut self, patch: &Patch) {
        if self.triangles.is_empty() {
            return self.sites.clear();
        }
        let vertex = |&site: &Site| {
            if self.is_placed(site)
                || (patch.placement != Placement::Device && !self.is_seeded(site))
            {
                self.atlas.place(self.chart, site)
            } else {
                Vertex::Site(site)
            }
        };
        let mut vertices: Vec<Vertex> = self.sites.iter().map(vertex).collect();
        if patch.placement == Placement::Cut {
            self.triangles = cut(
                self.atlas.chart(self.chart),
                &self.sites,
                &mut vertices,
                &self.triangles,
            );
        }
        self.append(vertices, self.label(patch));
    }

    fn label(&self, patch: &Patch) -> f32 {
        patch.label(self.chart, patch.inner[0] as f32 * patch.inner[1] as f32)
    }

    fn append(&mut self, vertices: Vec<Vertex>, label: f32) {
        let base = self.layout.seam_vertices.len() as u32;
        self.layout
            .seam_vertices
            .extend(vertices.into_iter().map(|vertex| (vertex, label)));
        self.layout.seam_triangles.extend(
            self.triangles
                .drain(..)
                .map(|corners| corners.map(|k| k + base)),
        );
        self.sites.clear();
    }
}
