//! Agrees on the vertices of every edge that patches share, within a chart and across its borders.

use glam::UVec2;
use smallvec::SmallVec;

use super::lattice::{FULL, Rect, Ruler, Side, Site};
use super::trial::steps_along;
use super::{Gauge, Patch, Placement};
use crate::surface::chart::{Atlas, Border};

/// The axis that a line runs along, and its other coordinate.
type Line = (usize, u32);

/// A stretch of a line, and the steps that a patch needs along it. Glued on from another border,
/// it may reach beyond the domain.
#[derive(Clone, Copy, Debug)]
struct SeamInterval {
    line: Line,
    lo: i64,
    hi: i64,
    steps: u32,
    placement: Placement,
}

/// Part of a line along which a seed lies, with the marks that the CPU has given it.
#[derive(Clone, Copy, Debug)]
struct Frontier {
    line: Line,
    ruler: Ruler,
}

/// The shared vertices of one chart. It is filled again for each, to keep its memory.
#[derive(Default)]
pub(super) struct Seams {
    spans: Vec<SeamInterval>,
    /// In order, each with where its marks end.
    lines: Vec<(Line, usize)>,
    marks: Vec<u32>,
    /// In order: the sites on the outline of patches that are placed on the CPU.
    hosted: Vec<Site>,
    /// In order.
    frontiers: Vec<Frontier>,
    /// In order: the stretches between corners where a traced patch meets one that is not, with
    /// whether that one is cut.
    straight: Vec<(Line, [u32; 2], bool)>,
}

impl Seams {
    /// `patches` holds those of every chart, since borders may be glued to another chart's.
    pub fn fill(&mut self, chart: usize, patches: &[Vec<Patch>], atlas: &Atlas, gauge: &Gauge) {
        let Self {
            spans,
            lines,
            marks,
            hosted,
            frontiers,
            straight,
        } = self;
        spans.clear();
        spans.extend(
            patches[chart]
                .iter()
                .flat_map(|patch| Side::ALL.map(|side| span_of(patch, side))),
        );
        for side in Side::ALL {
            for joint in atlas.joints(Border { chart, side }) {
                let other = joint.other.side;
                let touching = |patch: &&Patch| other.level(patch.rect) == other.level(Rect::WHOLE);
                for span in patches[joint.other.chart]
                    .iter()
                    .filter(touching)
                    .map(|patch| span_of(patch, other))
                {
                    let ends = [span.lo, span.hi].map(|end| joint.back(end));
                    let (line, lo, hi) = (
                        line_of(Rect::WHOLE, side),
                        ends[0].min(ends[1]),
                        ends[0].max(ends[1]),
                    );
                    let turned =
                        [-1, 0, 1]
                            .map(|turns| turns * i64::from(FULL))
                            .map(|turn| SeamInterval {
                                line,
                                lo: lo + turn,
                                hi: hi + turn,
                                ..span
                            });
                    spans.extend(
                        turned
                            .into_iter()
                            .filter(|span| span.hi > 0 && span.lo < FULL.into()),
                    );
                }
            }
        }
        spans.sort_unstable_by_key(|span| span.line);

        lines.clear();
        marks.clear();
        hosted.clear();
        frontiers.clear();
        straight.clear();
        let is_hosted = |span: &&SeamInterval| {
            matches!(
                span.placement,
                Placement::Host | Placement::Cut | Placement::Traced
            )
        };
        for run in spans.chunk_by(|a, b| a.line == b.line) {
            let (start, line @ (along, level)) = (marks.len(), run[0].line);
            let mut stretches = stretches(run);
            marks.push(stretches[0].start);
            for k in 1..stretches.len() {
                let (end, own) = (stretches[k].start, &mut stretches[k - 1]);
                if own.has(Placement::Traced) && own.has(Placement::Seed) {
                    // Neither has levels yet.
                    let site = |at: u32| {
                        UVec2::from(Side { along, high: false }.site(at, level)).as_dvec2()
                    };
                    own.steps = own.steps.max(steps_along(
                        atlas.chart(chart),
                        gauge,
                        [own.start, end].map(site),
                    ));
                }
                if own.has(Placement::Traced) && own.placements != 1 << Placement::Traced as u8 {
                    straight.push((line, [own.start, end], own.has(Placement::Cut)));
                }
                let ruler = Ruler::new(own.start, end, own.steps);
                marks.extend(ruler.marks().skip(1));
                frontiers.extend(own.has(Placement::Seed).then_some(Frontier { line, ruler }));
            }
            lines.push((line, marks.len()));
            for span in run.iter().filter(is_hosted) {
                let on_span = between(&marks[start..], inside(span.lo), inside(span.hi));
                hosted.extend(
                    on_span
                        .iter()
                        .map(|&mark| Side { along, high: false }.site(mark, level)),
                );
            }
        }
        hosted.sort_unstable();
    }

    /// The coordinates of the vertices along one side of a patch, corners included.
    pub fn marks(&self, rect: Rect, side: Side) -> &[u32] {
        let k = self
            .lines
            .partition_point(|&(line, _)| line < line_of(rect, side));
        let start = k.checked_sub(1).map_or(0, |before| self.lines[before].1);
        between(
            &self.marks[start..self.lines[k].1],
            rect.lo[side.along],
            rect.hi[side.along],
        )
    }

    /// If a traced patch shares the edge that starts at `low` with one that is not, whether that is cut.
    pub fn straight_edge(&self, low: Site, along: usize) -> Option<bool> {
        let (line, at) = ((along, low[1 - along]), low[along]);
        let next = (self.straight).partition_point(|own| (own.0, own.1[1]) <= (line, at));
        let found = self
            .straight
            .get(next)
            .filter(|own| own.0 == line && own.1[0] <= at);
        found.map(|own| own.2)
    }

    pub fn is_hosted(&self, site: Site) -> bool {
        self.hosted.binary_search(&site).is_ok()
    }

    /// The marks of the stretches of a patch's side that a seed lies along.
    pub fn frontiers(&self, rect: Rect, side: Side) -> impl Iterator<Item = Ruler> {
        let [first, end] = [rect.lo, rect.hi].map(|corner| {
            let key = (line_of(rect, side), corner[side.along]);
            (self.frontiers).partition_point(|own| (own.line, own.ruler.lo) < key)
        });
        self.frontiers[first..end].iter().map(|own| own.ruler)
    }

    /// Whether a site lies on the outline of a seed.
    pub fn touches_seed(&self, site: Site) -> bool {
        (0..2).any(|along| {
            let (line, at) = ((along, site[1 - along]), site[along]);
            let next =
                (self.frontiers).partition_point(|own| (own.line, own.ruler.hi) < (line, at));
            (self.frontiers.get(next)).is_some_and(|own| own.line == line && own.ruler.lo <= at)
        })
    }
}

fn line_of(rect: Rect, side: Side) -> Line {
    (side.along, side.level(rect))
}

fn span_of(patch: &Patch, side: Side) -> SeamInterval {
    SeamInterval {
        line: line_of(patch.rect, side),
        lo: patch.rect.lo[side.along].into(),
        hi: patch.rect.hi[side.along].into(),
        steps: patch.outer[side.index()],
        placement: patch.placement,
    }
}

fn inside(end: i64) -> u32 {
    end.clamp(0, FULL.into()) as u32
}

fn between(marks: &[u32], lo: u32, hi: u32) -> &[u32] {
    &marks[marks.partition_point(|&mark| mark < lo)..marks.partition_point(|&mark| mark <= hi)]
}

/// Part of a line, from one patch corner to the next.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Stretch {
    start: u32,
    steps: u32,
    /// Those of the patches along it, as bits.
    placements: u8,
}

impl Stretch {
    fn has(self, placement: Placement) -> bool {
        self.placements >> placement as u8 & 1 == 1
    }
}

/// Each is cut as finely as the finer patch needs. The last only marks the end.
fn stretches(spans: &[SeamInterval]) -> SmallVec<[Stretch; 32]> {
    let from = |end: i64| Stretch {
        start: inside(end),
        steps: 1,
        placements: 0,
    };
    let mut all: SmallVec<[Stretch; 32]> = spans
        .iter()
        .flat_map(|span| [span.lo, span.hi].map(from))
        .collect();
    all.sort_unstable();
    all.dedup();
    for span in spans {
        let [first, last] =
            [span.lo, span.hi].map(|end| all.partition_point(|own| own.start < inside(end)));
        for k in first..last {
            let length = u64::from(all[k + 1].start - all[k].start);
            let needed = (length * u64::from(span.steps)).div_ceil((span.hi - span.lo) as u64);
            all[k].steps = all[k].steps.max(needed as u32);
            all[k].placements |= 1 << span.placement as u8;
        }
    }
    all
}
