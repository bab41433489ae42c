//! A frame as data, and its way to the device.

pub(crate) mod bindings;
pub(crate) mod cache;
pub(crate) mod canvas;
pub(crate) mod capture;
pub(crate) mod code;
pub(crate) mod drawing;
pub(crate) mod glyphs;
pub(crate) mod layers;
pub(crate) mod pipelines;
pub(crate) mod prepass;
pub(crate) mod profile;
pub(crate) mod shader_files;
pub(crate) mod submit;
pub(crate) mod technique;
pub(crate) mod uniforms;
