//! The data that a draw or a dispatch reads and writes.

use std::collections::BTreeMap;

use crate::{Slice, Texture};

/// Bindings of set 0 and a vertex buffer. What a pipeline does not declare is
/// ignored, so one value can serve several; what it declares and is not given is an error.
#[derive(Clone, Default)]
#[must_use]
pub struct Inputs {
    pub(crate) bindings: BTreeMap<u32, Resource>,
    pub(crate) vertices: Option<Slice>,
}

#[derive(Clone)]
pub(crate) enum Resource {
    Buffer(Slice),
    Texture(Texture),
}

impl Inputs {
    /// No inputs.
    pub fn new() -> Self {
        Self::default()
    }

    /// Binds a [`Buffer`](crate::Buffer) or [`Slice`] to a uniform or storage block.
    pub fn buffer(mut self, binding: u32, data: &impl AsRef<Slice>) -> Self {
        let resource = Resource::Buffer(data.as_ref().clone());
        self.bindings.insert(binding, resource);
        self
    }

    /// Binds a texture to a sampler.
    pub fn texture(mut self, binding: u32, texture: &Texture) -> Self {
        let resource = Resource::Texture(texture.clone());
        self.bindings.insert(binding, resource);
        self
    }

    /// Sets the vertex buffer.
    pub fn vertices(mut self, data: &impl AsRef<Slice>) -> Self {
        self.vertices = Some(data.as_ref().clone());
        self
    }
}
