//! Work that comes before a frame's triangles and decides them, and what it reports back.

use versine_gpu::{ComputePipeline, Frame, Slice};

use super::drawing::{Data, inputs_for};
use super::uniforms::ViewBlock;
use crate::{FrameStats, Result};

pub(crate) enum Prepass {
    Copy(Data, Slice),
    Compute {
        pipeline: ComputePipeline,
        /// Besides the view, by binding.
        buffers: Vec<(u32, Data)>,
        groups: Groups,
    },
}

/// How many work groups run.
pub(crate) enum Groups {
    Fixed(u32),
    /// A round for each, with as many as earlier passes have written there.
    Counted(Vec<Slice>),
}

/// How a frame that shaders planned turned out, from the best to the worst.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Outcome {
    #[default]
    Complete,
    /// A buffer was too small. Planning it again provides a larger one.
    Cramped,
    /// It is beyond the limits of shaders, and the CPU has to plan it.
    Refused,
}

/// Adds the words that were read back to a frame's statistics.
pub(crate) type Digest = dyn Fn(&[u32], &mut FrameStats) -> Outcome + Send + Sync;

/// Counters that are read back once the triangles are drawn.
pub(crate) struct Report {
    pub counters: Slice,
    pub digest: Box<Digest>,
}

impl Prepass {
    pub fn record(&self, frame: &mut Frame<'_>, view: &ViewBlock) -> Result<()> {
        match self {
            Self::Copy(data, to) => {
                let from = data.slice(|bytes| frame.upload(bytes))?;
                frame.copy(&from, to)?;
            }
            Self::Compute {
                pipeline,
                buffers,
                groups,
            } => {
                let inputs = inputs_for(frame, view, buffers)?;
                match groups {
                    Groups::Fixed(count) => frame.dispatch(pipeline, &inputs, [*count, 1, 1])?,
                    Groups::Counted(rounds) => {
                        frame.dispatch_indirect(pipeline, &inputs, rounds)?
                    }
                }
            }
        }
        Ok(())
    }

    pub fn uploaded_bytes(&self) -> u64 {
        match self {
            Self::Copy(data, _) => data.uploaded_bytes(),
            Self::Compute { buffers, .. } => {
                buffers.iter().map(|(_, data)| data.uploaded_bytes()).sum()
            }
        }
    }
}
