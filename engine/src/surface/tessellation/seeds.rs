//! The top of the tree that shaders grow, as parametric/levels/tree.glsl reads it.

use bytemuck::{Pod, Zeroable};
use rustc_hash::FxHashMap;

use super::Partition;
use super::lattice::{FULL, Rect, Ruler, Side};
use super::partition::Cover;
use crate::surface::chart::{Atlas, Border};

const NONE: u32 = u32::MAX;
const AXIS_BIT: u32 = 1 << 31;
const HOSTED: u32 = 256;
const FILLER: u32 = 512;

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct SeedNode {
    rect: [u32; 4],
    children: u32,
    split: u32,
    parent: u32,
    chart: u32,
    state: u32,
    levels: u32,
    cost: f32,
    pieces: u32,
    nearness: u32,
    elder: u32,
    kin: f32,
    splitting: u32,
    cancellation: f32,
    assessed_parent: u32,
    padding: [u32; 2],
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct ChartEntry {
    root: u32,
    joints: [u32; 5],
    lengths: [f32; 2],
    blur: [u32; 2],
}

pub(crate) struct Seeds {
    /// It starts with the root of each batch.
    pub nodes: Vec<SeedNode>,
    /// The nodes that shaders start from, batch by batch.
    pub queue: Vec<u32>,
    /// Where each batch ends in the queue.
    pub ends: Vec<u32>,
    pub charts: Vec<ChartEntry>,
    pub joints: Vec<u32>,
}

impl Seeds {
    /// `batches` holds the charts that each set of shaders draws.
    pub fn new<'a>(
        atlas: &Atlas,
        partition: &Partition,
        batches: impl ExactSizeIterator<Item = &'a [usize]>,
    ) -> Self {
        puffin::profile_function!();
        let mut seeds = Self {
            nodes: vec![SeedNode::under(NONE); batches.len()],
            queue: Vec::new(),
            ends: Vec::new(),
            charts: Vec::new(),
            joints: Vec::new(),
        };
        (0..atlas.charts().len()).for_each(|chart| seeds.describe(atlas, chart));
        for (root, charts) in (0..).zip(batches) {
            seeds.fan_out(root, charts, &mut |seeds, node, &chart| {
                seeds.add_chart(node, chart, partition);
            });
            seeds.ends.push(seeds.queue.len() as u32);
        }
        seeds
    }

    fn describe(&mut self, atlas: &Atlas, chart: usize) {
        let mut starts = [self.joints.len() as u32; 5];
        for side in Side::ALL {
            self.joints
                .extend(atlas.joints(Border { chart, side }).iter().map(|joint| {
                    let other = 4 * joint.other.chart + joint.other.side.index();
                    8 * other as u32 + 4 * u32::from(joint.reversed) + joint.shift / (FULL / 4)
                }));
            starts[side.index() + 1] = self.joints.len() as u32;
        }
        let own = atlas.chart(chart);
        self.charts.push(ChartEntry {
            root: 0,
            joints: starts,
            lengths: own.survey.lengths.map(|length| length as f32),
            blur: own.blur,
        });
    }

    /// Makes a balanced tree under `node`, with a leaf for each item.
    fn fan_out<T>(&mut self, node: u32, items: &[T], add: &mut impl FnMut(&mut Self, u32, &T)) {
        match items {
            [] => {}
            [item] => add(self, node, item),
            _ => {
                let (first, (low, high)) = (self.fork(node), items.split_at(items.len() / 2));
                self.fan_out(first, low, add);
                self.fan_out(first + 1, high, add);
            }
        }
    }

    /// Returns the first of two new children.
    fn fork(&mut self, node: u32) -> u32 {
        let first = self.nodes.len() as u32;
        self.nodes[node as usize].children = first;
        self.nodes.extend([SeedNode::under(node); 2]);
        first
    }

    fn add_chart(&mut self, node: u32, chart: usize, partition: &Partition) {
        let frontiers = (partition.layouts.get(chart)).map_or(&[][..], |layout| &layout.frontiers);
        let root = if frontiers.is_empty() {
            node
        } else {
            self.fork(node)
        };
        self.charts[chart].root = root;
        let mut hosted = FxHashMap::default();
        self.add_cover(root, chart as u32, &partition.covers[chart], &mut hosted);
        for patch in partition.patches.get(chart).into_iter().flatten() {
            if let Some(&node) = hosted.get(&patch.rect.lo) {
                self.nodes[node as usize].levels = patch.inner[0] | patch.inner[1] << 16;
            }
        }
        let filler =
            &mut |seeds: &mut Self, node, &(mut rect, side, ruler): &(Rect, Side, Ruler)| {
                let own = &mut seeds.nodes[node as usize];
                (own.state, own.chart, own.split) = (FILLER, chart as u32, side.index() as u32);
                own.elder = hosted.get(&rect.lo).copied().unwrap_or(root);
                (rect.lo[side.along], rect.hi[side.along]) = (ruler.lo, ruler.hi);
                (own.rect, own.levels) = (rect.ends(), ruler.steps | ruler.steps << 16);
            };
        self.fan_out(root + 1, frontiers, filler);
    }

    /// `hosted` gets the node of each of the CPU's patches, by its low corner.
    fn add_cover(
        &mut self,
        node: u32,
        chart: u32,
        (rect, cover): &(Rect, Cover),
        hosted: &mut FxHashMap<[u32; 2], u32>,
    ) {
        let own = &mut self.nodes[node as usize];
        (own.rect, own.chart) = (rect.ends(), chart);
        match cover {
            Cover::Nothing => {}
            Cover::Hosted => {
                own.state = HOSTED;
                hosted.insert(rect.lo, node);
            }
            Cover::Seed(rounding, _) => {
                own.cancellation = *rounding as f32;
                self.queue.push(node);
            }
            Cover::Split(axis, parts) => {
                own.split = parts[1].0.lo[*axis];
                let first = self.fork(node);
                self.nodes[node as usize].children |= *axis as u32 * AXIS_BIT;
                self.add_cover(first, chart, &parts[0], hosted);
                self.add_cover(first + 1, chart, &parts[1], hosted);
            }
        }
    }
}

impl SeedNode {
    fn under(parent: u32) -> Self {
        Self {
            parent,
            elder: NONE,
            assessed_parent: NONE,
            kin: 1.0,
            ..Self::zeroed()
        }
    }
}
