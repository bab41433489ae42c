//! Versine's safe Vulkan layer. This crate is internal: its interface may change in any release.
//!
//! A [`Gpu`] is a device with one queue. [`compile`] turns GLSL into a [`Shader`], whose
//! [`Reflection`] gives a [`GraphicsPipeline`] or [`ComputePipeline`] its layout. [`Frames`] hands
//! out a [`Frame`] to record into; a [`Pass`] of it draws on a [`Target`], which is then read back
//! or shown through a [`Swapchain`].
//!
//! Three rules keep this safe, and the `SAFETY` comments rely on them:
//!
//! - **Ownership.** Every object holds its parent, and a frame holds everything it recorded until
//!   its fence signals. Anything may be dropped at any time.
//! - **Order.** A full barrier precedes each pass, dispatch and copy. Frames have only a few of
//!   those, each depending on the one before, so finer tracking would gain nothing.
//! - **Layouts.** Each image has a resting layout to which every command returns it, so a
//!   recording that is never submitted leaves no wrong state behind.
//!
//! Shaders are trusted to stay within the device's limits, in the indirect commands that they write
//! too, and to agree with each other; the validation layer checks most of that.

#![allow(unsafe_code)]
#![warn(missing_docs)]

mod adapter;
mod arena;
mod buffer;
mod capture;
mod commands;
mod descriptor;
mod device;
mod error;
mod fault;
mod frame;
mod frames;
mod gpu;
mod handle;
mod image;
mod info;
mod inputs;
mod instance;
mod memory;
mod pass;
mod pipeline;
mod pipeline_layout;
mod present;
mod query;
mod queue;
mod readback;
mod reflect;
mod results;
mod shader;
mod spirv;
mod surface;
mod swapchain;
mod target;
#[cfg(test)]
mod tests;
mod texture;
#[cfg(feature = "egui")]
mod ui;
mod validation;

pub use adapter::{DeviceChoice, list_devices};
pub use buffer::{Buffer, Slice};
pub use capture::CaptureBuffer;
pub use error::{Error, Result};
pub use fault::Faults;
pub use frame::Frame;
pub use frames::Frames;
pub use gpu::{Gpu, GpuDesc};
pub use info::{DeviceInfo, DeviceKind, Feature, Limits, Quirks};
pub use inputs::Inputs;
pub use memory::MemoryReport;
pub use pass::Pass;
pub use pipeline::{
    Blend, ComputePipeline, Depth, DepthBias, Executable, Facing, GraphicsDesc, GraphicsPipeline,
    PolygonMode, Topology, VertexRate,
};
pub use present::Screen;
pub use reflect::{Binding, BindingKind, Block, Member, Reflection, Scalar, VertexInput};
pub use results::{Counter, FrameId, FrameResults, Scope, Statistics};
pub use shader::{Shader, Stage, compile, preprocess, warm_up_compiler};
pub use surface::Window;
pub use swapchain::{PresentMode, Swapchain};
pub use target::{Load, Rect, Target, TargetDesc};
pub use texture::{Filter, Texture, TextureDesc, TextureFormat, TextureSize, Wrap};
#[cfg(feature = "egui")]
pub use ui::{UiOutput, UiPainter};
pub use validation::ValidationLog;
