//! The ring of frames in flight, and the results of those that have finished.

use std::{any::Any, collections::VecDeque, sync::Arc};

use crate::{
    Error, Frame, FrameId, FrameResults, Gpu, Result, arena::Arena, commands::Commands,
    descriptor::Descriptors, query::Queries, queue::Fence, readback::Readbacks,
};

pub(crate) const FRAMES_IN_FLIGHT: usize = 2;
/// How many finished frames keep their results.
const HISTORY: usize = 8;

/// Lets the CPU record one frame while the GPU draws another. Dropping it waits for both.
pub struct Frames {
    slots: [Slot; FRAMES_IN_FLIGHT],
    next: FrameId,
    finished: VecDeque<FrameResults>,
}

/// All that one frame in flight needs.
pub(crate) struct Slot {
    pending: Option<(FrameId, Arc<Fence>)>,
    pub commands: Commands,
    pub descriptors: Descriptors,
    pub arena: Arena,
    pub queries: Queries,
    pub readbacks: Readbacks,
    /// What the recording refers to.
    pub held: Vec<Arc<dyn Any + Send + Sync>>,
}

impl Drop for Slot {
    fn drop(&mut self) {
        if let Some((_, fence)) = &self.pending {
            let _ = fence.wait();
        }
    }
}

impl Frames {
    /// Creates the command buffers and query pools.
    pub fn new(gpu: &Gpu) -> Result<Self> {
        let slot = |name| {
            Ok::<_, Error>(Slot {
                pending: None,
                commands: Commands::new(&gpu.device, name)?,
                descriptors: Descriptors::default(),
                arena: Arena::default(),
                queries: Queries::new(&gpu.device)?,
                readbacks: Readbacks::default(),
                held: Vec::new(),
            })
        };
        Ok(Self {
            slots: [slot("even frames")?, slot("odd frames")?],
            next: FrameId(0),
            finished: VecDeque::new(),
        })
    }

    /// Starts recording, after waiting for the frame before last.
    pub fn begin(&mut self) -> Result<Frame<'_>> {
        puffin::profile_function!();
        if let Some((id, _)) = self.slot().pending {
            self.collect(id)?;
        }
        let slot = self.slot();
        // SAFETY: `collect` has waited for the slot's last submission.
        unsafe {
            slot.commands.begin()?;
            slot.descriptors.reset()?;
        }
        slot.held.clear();
        slot.arena.reset();
        slot.readbacks.reset();
        slot.queries.begin_frame(&slot.commands);
        Ok(Frame::new(self))
    }

    /// Waits for a frame, which must be among the last eight, and returns its results.
    pub fn wait(&mut self, id: FrameId) -> Result<FrameResults> {
        puffin::profile_function!();
        self.collect(id)?;
        let found = self.finished.iter().find(|results| results.id == id);
        let unknown = || format!("frame {} is not among the last {HISTORY} submitted", id.0);
        found.cloned().ok_or_else(|| Error::Usage(unknown()))
    }

    /// Whether [`Frames::wait`] would return at once for every frame.
    pub fn is_idle(&self) -> bool {
        let mut pending = self.slots.iter().filter_map(|slot| slot.pending.as_ref());
        pending.all(|(_, fence)| !fence.is_pending())
    }

    /// The slot that the next frame records into.
    pub(crate) fn slot(&mut self) -> &mut Slot {
        &mut self.slots[self.next.0 as usize % FRAMES_IN_FLIGHT]
    }

    pub(crate) fn submitted(&mut self, fence: Arc<Fence>) -> FrameId {
        let id = self.next;
        self.slot().pending = Some((id, fence));
        self.next.0 += 1;
        id
    }

    /// Waits for the frames up to `last`, oldest first, and retires them.
    fn collect(&mut self, last: FrameId) -> Result<()> {
        for age in 0..FRAMES_IN_FLIGHT {
            let slot = &mut self.slots[(self.next.0 as usize + age) % FRAMES_IN_FLIGHT];
            let Some((id, fence)) = &slot.pending else {
                continue;
            };
            if *id > last {
                break;
            }
            fence.wait()?;
            // SAFETY: the fence has signalled.
            let readbacks = unsafe { slot.readbacks.read() };
            let results = readbacks.and_then(|words| slot.queries.read(*id, words));
            slot.pending = None;
            slot.held.clear();
            if self.finished.len() == HISTORY {
                self.finished.pop_front();
            }
            self.finished.push_back(results?);
        }
        Ok(())
    }
}
