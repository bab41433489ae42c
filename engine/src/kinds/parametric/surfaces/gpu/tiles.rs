//! The edge measures and fixed levels in the control, geometry or task shader, on a fixed grid of tiles. See shaders/parametric/edge_measures.

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use versine_gpu::Feature;

use super::tally::{BatchTally, Scratch, Tally, TallyBuffer};
use super::{TALLY_BINDING, add_pass, are_at_hand, culling_defines, deciding, which};
use crate::kinds::parametric::surfaces::cpu::{describe_limits, rule, tile_counts};
use crate::kinds::parametric::surfaces::paths::{Amplifier, TriangleSource};
use crate::kinds::parametric::surfaces::{Job, paths};
use crate::render::bindings::PlotBindings;
use crate::render::cache::reuse;
use crate::render::drawing::{Count, Data};
use crate::render::pipelines::{ComputeKey, Generated};
use crate::render::prepass::{Groups, Outcome, Prepass, Report};
use crate::render::technique::DrawList;
use crate::surface::chart::{Atlas, Border};
use crate::surface::tessellation::BUDGET;
use crate::surface::tessellation::lattice::{FULL, Rect, Ruler, Side};
use crate::{FrameStats, Path, Result};

const TILES_BINDING: u32 = 9;
const LINES_BINDING: u32 = 10;
const SURVEYS_BINDING: u32 = 11;

/// A tile's lines, the bytes of one, and those of its survey, in parametric/edge_measures/tile.glsl.
const LINES: u32 = 10;
const LINE_BYTES: u64 = 80;
const SURVEY_BYTES: u64 = 48;
const SURVEY_GROUP: u32 = 32;
/// Task groups are started in rows of so many.
const TASK_ROW: u32 = 1 << 15;
/// More would pass the 65,535 turns after which lavapipe leaves a loop, and the counters' 32 bits.
const MOST_TILES: u32 = 1 << 17;

/// `Tile` in parametric/edge_measures/tile.glsl.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Tile {
    rect: [u32; 4],
    edges: [u32; 4],
    index: u32,
    chart: u32,
    span: u32,
    padding: u32,
}

#[derive(Default)]
pub(super) struct Tiles {
    last: Option<Tiling>,
    scratch: [Scratch; 3],
}

struct Tiling {
    atlas: Arc<Atlas>,
    /// The columns and rows of each plot's charts.
    counts: Vec<[u32; 2]>,
    /// The tiles of each batch, and how many they are. `None` if the CPU has to plan.
    batches: Option<Vec<(Data, u32)>>,
}

impl Tiles {
    /// `planning` has the bindings of each batch. Returns false if the CPU has to plan.
    pub fn draw(
        &mut self,
        job: &Job<'_>,
        planning: &[PlotBindings],
        list: &mut DrawList<'_>,
    ) -> Result<bool> {
        let (frame, gpu) = (job.frame, job.frame.gpu);
        // The stage that decides also counts.
        if !gpu.info().has(Feature::VertexStores) || job.is_uncaptured() {
            return Ok(false);
        }
        let counts: Vec<[u32; 2]> = job
            .group
            .runs()
            .iter()
            .map(|run| tile_counts(job, run))
            .collect();
        let fits = |own: &Tiling| Arc::ptr_eq(&own.atlas, &job.group.atlas) && own.counts == counts;
        let tiling = reuse(&mut self.last, fits, || {
            Tiling::new(job, counts.clone(), &mut list.stats)
        })?;
        let Some(batches) = &tiling.batches else {
            return Ok(false);
        };
        let surveying: Vec<ComputeKey> = (planning.iter())
            .map(|own| ("parametric/edge_measures/survey.comp", own.generated()))
            .collect();
        let amplifier = Amplifier::of(frame);
        let spacing = ("SPACING", (frame.settings.spacing as u32).to_string());
        let reserving = (frame.path == Path::Geometry).then(|| {
            (
                "parametric/edge_measures/reserve.comp",
                Generated {
                    defines: vec![spacing.clone()],
                    ..Generated::default()
                },
            )
        });
        if !are_at_hand(job, list, surveying.iter().chain(&reserving))? {
            return Ok(false);
        }

        let [tally, lines, surveys] = &mut self.scratch;
        let total: u64 = batches.iter().map(|&(_, count)| u64::from(count)).sum();
        let tally = TallyBuffer::new(tally, gpu, batches.len())?;
        let shared = [
            deciding(job, rule(job).block()),
            (TALLY_BINDING, Data::Part(tally.0.clone())),
            (
                LINES_BINDING,
                Data::Part(lines.of(gpu, "lines", total * u64::from(LINES) * LINE_BYTES)?),
            ),
            (
                SURVEYS_BINDING,
                Data::Part(surveys.of(gpu, "surveys", total * SURVEY_BYTES)?),
            ),
        ];
        let own = |k: usize| [&shared[..], &[(TILES_BINDING, batches[k].0.clone())]].concat();
        let start = Tally::zeroed().with(&vec![BatchTally::zeroed(); batches.len()]);
        list.passes
            .prepasses
            .push(Prepass::Copy(start, tally.0.clone()));
        for (k, (kernel, bindings)) in surveying.iter().zip(planning).enumerate() {
            let groups = Groups::Fixed(batches[k].1.div_ceil(SURVEY_GROUP));
            add_pass(list, kernel, [bindings.buffers(), own(k)].concat(), groups)?;
        }

        for (k, batch) in job.batches.iter().enumerate() {
            let mut source = if let Some(kernel) = &reserving {
                add_pass(
                    list,
                    kernel,
                    [own(k), vec![which(k)]].concat(),
                    Groups::Fixed(1),
                )?;
                let files = &[
                    "parametric/edge_measures/tile.vert",
                    "parametric/edge_measures/tile.geom",
                ];
                TriangleSource::new(
                    "geometry tiles",
                    files,
                    Count::Indirect(tally.command(k)?),
                    1,
                )
            } else if frame.path == Path::Mesh {
                let files = &[
                    "parametric/edge_measures/tile.task",
                    "parametric/edge_measures/tile.mesh",
                ];
                let tiles = batches[k].1;
                TriangleSource::new(
                    "mesh tiles",
                    files,
                    Count::Tasks([tiles.min(TASK_ROW), tiles.div_ceil(TASK_ROW)]),
                    1,
                )
            } else {
                let files = &[
                    "parametric/edge_measures/tile.vert",
                    "parametric/edge_measures/tile.tesc",
                    "parametric/edge_measures/tile.tese",
                ];
                TriangleSource::new("tessellated tiles", files, Count::Vertices(1), batches[k].1)
            };
            source.topology = amplifier.topology();
            source.defines = [vec![spacing.clone()], culling_defines(job)].concat();
            let mut bindings = batch.bindings.clone();
            for (binding, data) in own(k) {
                bindings.bind(binding, data);
            }
            paths::draw(frame, list, &[source], &bindings)?;
            // A slider may bring a cut, and must not have to wait for the CPU planner's pipelines.
            paths::draw(frame, list, &amplifier.sources(&[]), &batch.bindings)?;
        }
        (job.group.runs().iter()).for_each(|run| describe_limits(job, run, false, &mut list.stats));
        list.passes.reports.push(Report {
            counters: tally.0,
            digest: Box::new(|words, stats| {
                let (tally, _) = Tally::read(words);
                tally.add_to(stats);
                if u64::from(tally.triangles) > BUDGET {
                    Outcome::Refused
                } else {
                    Outcome::Complete
                }
            }),
        });
        Ok(true)
    }
}

impl Tiling {
    fn new(job: &Job<'_>, counts: Vec<[u32; 2]>, stats: &mut FrameStats) -> Result<Self> {
        puffin::profile_function!();
        let (atlas, runs) = (&job.group.atlas, job.group.runs());
        let grid = TileNumbering::new(
            atlas,
            runs.iter()
                .zip(&counts)
                .flat_map(|(run, &own)| run.clone().map(move |_| own)),
        );
        let mut batches = None;
        if grid.suits_shaders() {
            for batch in &job.batches {
                let of_chart = |&chart: &usize| grid.tiles(chart, (chart - batch.run.start) as u32);
                let tiles: Vec<Tile> = batch.charts.iter().flat_map(of_chart).collect();
                let mut data = Data::of(&tiles);
                stats.uploaded_bytes += data.keep(job.frame.gpu, "tiles")?;
                batches
                    .get_or_insert_with(Vec::new)
                    .push((data, tiles.len() as u32));
            }
        }
        Ok(Self {
            atlas: Arc::clone(atlas),
            counts,
            batches,
        })
    }
}

/// Numbers the tiles of all charts.
struct TileNumbering<'a> {
    atlas: &'a Atlas,
    /// For each chart, its first tile and its columns and rows.
    charts: Vec<(u32, [u32; 2])>,
    total: u32,
}

impl<'a> TileNumbering<'a> {
    fn new(atlas: &'a Atlas, counts: impl Iterator<Item = [u32; 2]>) -> Self {
        let mut total = 0_u32;
        let numbered = |own: [u32; 2]| {
            let first = total;
            total = total.saturating_add(own[0] * own[1]);
            (first, own)
        };
        let charts = counts.map(numbered).collect();
        Self {
            atlas,
            charts,
            total,
        }
    }

    /// A tile has one level for each side, so tiles have to meet corner to corner, and none may be cut.
    fn suits_shaders(&self) -> bool {
        let suits = |(chart, &(_, counts)): (usize, &(u32, [u32; 2]))| {
            let own = self.atlas.chart(chart);
            let meets = |side: Side| {
                let count = counts[side.along];
                self.atlas
                    .joints(Border { chart, side })
                    .iter()
                    .all(|joint| {
                        self.charts[joint.other.chart].1[joint.other.side.along] == count
                            && (joint.shift == 0 || (count >= 4 && count.is_power_of_two()))
                    })
            };
            Side::ALL.into_iter().all(meets)
                && (own.smooth().is_some()
                    || !Rect::WHOLE.tiles(counts).any(|rect| own.breaks(rect)))
        };
        self.total <= MOST_TILES && self.charts.iter().enumerate().all(suits)
    }

    fn tiles(&self, chart: usize, span: u32) -> impl Iterator<Item = Tile> {
        let (first, counts) = self.charts[chart];
        (0..)
            .zip(Rect::WHOLE.tiles(counts))
            .map(move |(k, rect)| Tile {
                rect: rect.ends(),
                edges: Side::ALL.map(|side| {
                    self.shared_line(chart, [k % counts[0], k / counts[0]], rect, side)
                }),
                index: first + k,
                chart: chart as u32,
                span,
                padding: 0,
            })
    }

    /// The line that every tile along this edge takes its level from.
    fn shared_line(&self, chart: usize, mut place: [u32; 2], rect: Rect, side: Side) -> u32 {
        let (level, across) = (side.level(rect), 1 - side.along);
        if level != side.level(Rect::WHOLE) {
            place[across] += u32::from(side.high);
            return self.line(
                chart,
                place,
                Side {
                    high: false,
                    ..side
                },
            );
        }
        // Just off the middle, so that the site is no corner wherever it is glued.
        let (owner, site) = self
            .atlas
            .first_image(chart, side.site(rect.middle(side.along) + 1, level));
        let on_border = |own: &Side| site[1 - own.along] == own.level(Rect::WHOLE);
        let is_pole = self.atlas.is_collapsed(Border { chart, side });
        let Some(side) = Side::ALL.into_iter().find(on_border).filter(|_| !is_pole) else {
            return self.line(chart, place, side);
        };
        let counts = self.charts[owner].1;
        let place = [0, 1].map(|axis| {
            let marks = Ruler::new(0, FULL, counts[axis]).marks().skip(1);
            marks.take_while(|&mark| mark < site[axis]).count() as u32
        });
        self.line(owner, place, side)
    }

    fn line(&self, chart: usize, [column, row]: [u32; 2], side: Side) -> u32 {
        let (first, counts) = self.charts[chart];
        (first + row * counts[0] + column) * LINES
            + 5 * side.along as u32
            + 4 * u32::from(side.high)
    }
}
