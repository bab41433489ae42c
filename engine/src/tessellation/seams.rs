//! Agrees on the vertices of every edge that patches share, within a chart and across its borders.

use rustc_hash::{FxHashMap, FxHashSet};

use super::lattice::{FULL, Rect, Ruler, Side, Site};
use super::{Patch, Placement};
use crate::chart::{Atlas, Border};

/// A stretch of a line, and the steps that a patch needs along it. Glued on from another border,
/// it may reach beyond the domain.
#[derive(Clone, Copy, Debug)]
struct Span {
    lo: i64,
    hi: i64,
    steps: u32,
}

/// The axis that a line runs along, and its other coordinate.
type LineKey = (usize, u32);

/// The shared vertices of one chart.
pub(super) struct Seams {
    lines: FxHashMap<LineKey, Vec<u32>>,
    /// The sites on the outline of patches that are placed on the CPU.
    hosted: FxHashSet<Site>,
}

impl Seams {
    /// `patches` holds those of every chart, since borders may be glued to another chart's.
    pub fn new(chart: usize, patches: &[Vec<Patch>], atlas: &Atlas) -> Self {
        puffin::profile_function!();
        let mut spans: FxHashMap<LineKey, Vec<Span>> = FxHashMap::default();
        for patch in &patches[chart] {
            for side in Side::ALL {
                spans
                    .entry(line_of(patch.rect, side))
                    .or_default()
                    .push(span_of(patch, side));
            }
        }
        for side in Side::ALL {
            let Some(own) = spans.get_mut(&line_of(Rect::WHOLE, side)) else {
                continue;
            };
            for joint in atlas.joints(Border { chart, side }) {
                let other = joint.other.side;
                let touching = |patch: &&Patch| other.level(patch.rect) == other.level(Rect::WHOLE);
                for span in patches[joint.other.chart]
                    .iter()
                    .filter(touching)
                    .map(|p| span_of(p, other))
                {
                    let ends = [span.lo, span.hi].map(|end| joint.back(end));
                    let (lo, hi) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
                    for turn in [-i64::from(FULL), 0, i64::from(FULL)] {
                        own.push(Span {
                            lo: lo + turn,
                            hi: hi + turn,
                            steps: span.steps,
                        });
                    }
                }
            }
        }
        let lines = spans
            .into_iter()
            .map(|(key, spans)| (key, marks_for(&spans)))
            .collect();
        let mut seams = Self {
            lines,
            hosted: FxHashSet::default(),
        };
        let hosts = patches[chart]
            .iter()
            .filter(|patch| patch.placement != Placement::Device);
        seams.hosted = hosts
            .flat_map(|patch| Side::ALL.map(|side| (patch.rect, side)))
            .flat_map(|(rect, side)| {
                seams
                    .marks(rect, side)
                    .iter()
                    .map(move |&mark| side.site(mark, side.level(rect)))
            })
            .collect();
        seams
    }

    /// The coordinates of the vertices along one side of a patch, corners included.
    pub fn marks(&self, rect: Rect, side: Side) -> &[u32] {
        let line = self
            .lines
            .get(&line_of(rect, side))
            .map_or(&[][..], Vec::as_slice);
        let start = line.partition_point(|&mark| mark < rect.lo[side.along]);
        &line[start..line.partition_point(|&mark| mark <= rect.hi[side.along])]
    }

    pub fn is_hosted(&self, site: Site) -> bool {
        !self.hosted.is_empty() && self.hosted.contains(&site)
    }
}

fn line_of(rect: Rect, side: Side) -> LineKey {
    (side.along, side.level(rect))
}

fn span_of(patch: &Patch, side: Side) -> Span {
    let (lo, hi) = (patch.rect.lo[side.along], patch.rect.hi[side.along]);
    Span {
        lo: lo.into(),
        hi: hi.into(),
        steps: patch.outer[side.index()],
    }
}

/// Between one patch corner and the next, the line is cut as finely as the finer patch needs.
fn marks_for(spans: &[Span]) -> Vec<u32> {
    let inside = |end: i64| end.clamp(0, FULL.into()) as u32;
    let mut corners: Vec<u32> = spans
        .iter()
        .flat_map(|span| [inside(span.lo), inside(span.hi)])
        .collect();
    corners.sort_unstable();
    corners.dedup();

    let mut steps = vec![1; corners.len().saturating_sub(1)];
    for span in spans {
        let first = corners.partition_point(|&corner| corner < inside(span.lo));
        for k in (first..steps.len()).take_while(|&k| corners[k] < inside(span.hi)) {
            let length = u64::from(corners[k + 1] - corners[k]);
            let needed = (length * u64::from(span.steps)).div_ceil((span.hi - span.lo) as u64);
            steps[k] = steps[k].max(needed as u32);
        }
    }
    let rulers = corners
        .windows(2)
        .zip(steps)
        .map(|(ends, steps)| Ruler::new(ends[0], ends[1], steps));
    corners
        .first()
        .copied()
        .into_iter()
        .chain(rulers.flat_map(|ruler| ruler.marks().skip(1)))
        .collect()
}
