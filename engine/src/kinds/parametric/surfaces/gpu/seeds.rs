//! What the CPU gives the tree of the pixel measure: its seeds, and the triangles around them at cuts
//! and rims. Those are kept for as long as they hold the promise.

use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::Duration;

use crate::base::lens::Lens;
use crate::kinds::parametric::surfaces::paths::{Amplifier, Counts, TriangleSource};
use crate::kinds::parametric::surfaces::sides::Sides;
use crate::kinds::parametric::surfaces::{Job, parts_of};
use crate::render::cache::reuse;
use crate::render::drawing::Data;
use crate::render::profile::thread_time;
use crate::render::technique::DrawList;
use crate::surface::chart::Atlas;
use crate::surface::tessellation::{Forest, Gauge, Partition, Placement, Seeds, Vantage};
use crate::{FrameKind, Result, Settings};

/// A partition, ready for the device.
pub(super) struct Prepared {
    atlas: Arc<Atlas>,
    amplifier: Amplifier,
    pub partition: Partition,
    pub nodes: Data,
    pub node_count: u32,
    pub queue: Data,
    /// Where each batch's seeds end in the queue.
    pub ends: Vec<u32>,
    pub charts: Data,
    pub joints: Data,
    /// The CPU's triangles for each batch, and whether some of them keep no promise.
    pub hosted: Vec<(Vec<TriangleSource>, bool)>,
    pub counts: Counts,
    pub patches: u64,
}

/// All that preparing needs, in a form that another thread can take.
struct SeedJob {
    atlas: Arc<Atlas>,
    amplifier: Amplifier,
    /// The charts of each batch, and the first of its plot.
    batches: Vec<(Arc<[usize]>, usize)>,
}

type Wide = (Prepared, Vantage, Duration);

#[derive(Default)]
pub(super) struct SeedCache {
    /// For a group that shaders have whole.
    whole: Option<Prepared>,
    /// For one camera.
    exact: Option<(Prepared, Gauge, Sides)>,
    forest: Forest,
    /// For a range of cameras, and the thread that is making the next.
    wide: Option<(Prepared, Vantage)>,
    coming: Option<JoinHandle<Option<Wide>>>,
    arrived: Option<Wide>,
}

impl SeedCache {
    pub fn prepared(&mut self, job: &Job<'_>, list: &mut DrawList<'_>) -> Result<&Prepared> {
        let (frame, atlas) = (job.frame, &job.group.atlas);
        let (gauge, amplifier) = (frame.gauge(), Amplifier::of(frame));
        let is_current =
            |own: &Prepared| Arc::ptr_eq(&own.atlas, atlas) && own.amplifier == amplifier;
        let seed_job = || SeedJob {
            atlas: Arc::clone(atlas),
            amplifier,
            batches: (job.batches.iter())
                .map(|own| (Arc::clone(&own.charts), own.run.start))
                .collect(),
        };
        if Partition::is_needless(atlas, &gauge) {
            let prepare = || seed_job().prepare(Partition::whole(atlas)).kept(job, list);
            return Ok(reuse(&mut self.whole, is_current, prepare)?);
        }

        let (lens, Settings { tolerance, .. }) = (&frame.deciding_lens, frame.settings);
        if frame.kind != FrameKind::Still {
            if self.coming.as_ref().is_some_and(JoinHandle::is_finished) {
                self.finish_background();
            }
            let is_moving = frame.kind == FrameKind::Moving;
            self.arrived.take_if(|own| !is_current(&own.0));
            if let Some((prepared, vantage, time)) = self.arrived.take_if(|_| is_moving) {
                list.stats.background_ms += time.as_secs_f64() * 1e3;
                self.wide = Some((prepared.kept(job, list)?, vantage));
            }
            self.wide.take_if(|(prepared, _)| !is_current(prepared));
            let [holds, suits] = self
                .wide
                .as_ref()
                .map_or([false; 2], |(prepared, vantage)| {
                    let holds = vantage.covers(lens, *tolerance)
                        && prepared.partition.holds_for(atlas, &gauge);
                    [holds, holds && vantage.suits(lens, *tolerance)]
                });
            // While a slider moves, nothing can be kept.
            let is_new = |own: &(Prepared, _, _)| !Arc::ptr_eq(&own.0.atlas, atlas);
            let slides =
                is_moving && self.wide.is_none() && self.exact.as_ref().is_some_and(is_new);
            if !suits && !slides && self.coming.is_none() && self.arrived.is_none() {
                self.coming = seed_job().start(*lens, *tolerance);
            }
            list.passes.is_provisional |= slides || (is_moving && holds);
            if let Some((prepared, _)) = self.wide.as_ref().filter(|_| is_moving && holds) {
                return Ok(prepared);
            }
        }

        let known = (self.exact.take())
            .filter(|own| is_current(&own.0) && own.1 == gauge && own.2 == job.sides);
        let exact = match known {
            Some((prepared, gauge, sides)) => (prepared.kept(job, list)?, gauge, sides),
            None => {
                let gauge_of = |chart| gauge.clone().hiding(job.sides.hidden(chart));
                self.forest.monitor = frame.monitor.cloned();
                let partition = Partition::new(atlas, &mut self.forest, gauge_of);
                frame.go_on()?;
                (seed_job().prepare(partition), gauge, job.sides.clone())
            }
        };
        Ok(&self.exact.insert(exact).0)
    }

    pub fn finish_background(&mut self) {
        if let Some(thread) = self.coming.take() {
            self.arrived = thread.join().ok().flatten();
        }
    }
}

impl SeedJob {
    /// Prepares for the cameras around one, on a single core. Without a thread, frames go on planning.
    fn start(self, lens: Lens, tolerance: f64) -> Option<JoinHandle<Option<Wide>>> {
        let work = move || {
            puffin::profile_scope!("plan cuts for a range of cameras");
            let start = thread_time();
            let outline: Vec<_> = self
                .atlas
                .charts()
                .iter()
                .flat_map(|chart| chart.outline())
                .collect();
            let (partition, vantage) =
                Partition::for_all(&self.atlas, Vantage::around(&lens, tolerance, &outline)?);
            // Coarsened to fit the budget, it would keep no promise.
            (partition.excess.is_none()).then(|| {
                (
                    self.prepare(partition),
                    vantage,
                    thread_time().saturating_sub(start),
                )
            })
        };
        let alone = || {
            let pool = rayon::ThreadPoolBuilder::new()
                .num_threads(1)
                .thread_name(|_| "cuts".to_owned());
            pool.build().ok()?.install(work)
        };
        std::thread::Builder::new().spawn(alone).ok()
    }

    fn prepare(self, partition: Partition) -> Prepared {
        puffin::profile_function!();
        let seeds = Seeds::new(
            &self.atlas,
            &partition,
            self.batches.iter().map(|(charts, _)| &charts[..]),
        );
        let hosted = |(charts, first): &(Arc<[usize]>, usize)| {
            let mut patches = charts
                .iter()
                .filter_map(|&chart| partition.patches.get(chart))
                .flatten();
            let parts = parts_of(charts, *first, &partition.layouts);
            let is_unbounded = patches.any(|patch| patch.unbounded)
                || parts.iter().any(|part| part.1.is_unbounded);
            (self.amplifier.sources(&parts), is_unbounded)
        };
        let patches = partition.patches.iter().flatten();
        Prepared {
            nodes: Data::of(&seeds.nodes),
            node_count: seeds.nodes.len() as u32,
            queue: Data::of(&seeds.queue),
            ends: seeds.ends,
            charts: Data::of(&seeds.charts),
            joints: Data::of(&seeds.joints),
            hosted: self.batches.iter().map(hosted).collect(),
            counts: Counts::of(&partition.layouts),
            patches: patches
                .filter(|patch| patch.placement != Placement::Seed)
                .count() as u64,
            partition,
            atlas: self.atlas,
            amplifier: self.amplifier,
        }
    }
}

impl Prepared {
    /// With its data on the device.
    fn kept(mut self, job: &Job<'_>, list: &mut DrawList<'_>) -> Result<Self> {
        let (gpu, uploaded) = (job.frame.gpu, &mut list.stats.uploaded_bytes);
        for data in [
            &mut self.nodes,
            &mut self.queue,
            &mut self.charts,
            &mut self.joints,
        ] {
            *uploaded += data.keep(gpu, "seeds")?;
        }
        for source in self.hosted.iter_mut().flat_map(|(sources, _)| sources) {
            *uploaded += source.keep(gpu)?;
        }
        Ok(self)
    }
}
