//! Tests of the public library on a real Vulkan device, always under validation.

#![allow(clippy::unwrap_used)]

mod corpus;
mod culling;
mod curves;
mod data;
mod datasets;
mod errors;
mod fallbacks;
mod fields;
mod hard_formulas;
mod implicit;
mod layers;
mod long_formulas;
mod marks;
mod measures;
mod mesh;
mod meshes;
mod motion;
mod operators;
mod overlays;
mod paths;
mod planners;
mod public_api;
mod scale;
mod settings;
mod singular;
mod special_functions;
mod splines;
mod support;
mod tolerance;
mod translucency;
