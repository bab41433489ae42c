//! Tests that run the `versine` binary as a user would. Every use of a device is validated.

#![allow(clippy::unwrap_used)]

mod algebra;
mod bad_input;
mod bench;
mod browser;
mod compare;
mod compatibility;
mod data;
mod devices;
#[path = "../examples.rs"]
mod examples;
mod export;
mod exporting;
mod field_files;
mod field_rays;
mod field_simplification;
mod fields;
mod fixed_levels;
mod gallery;
mod inspect;
#[cfg(target_os = "linux")]
mod library;
mod limits;
mod manual;
mod mesh_pictures;
mod meshes;
mod package;
mod picture;
mod profile;
#[cfg(target_os = "linux")]
mod recent_mesa;
mod render;
mod shaders;
mod splines;
mod support;
mod typed;
