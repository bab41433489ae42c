//! The desktop window.
//!
//! The UI thread runs egui and composes the window, and nothing else. Compiling, reading, drawing the
//! scene, picking and keeping unsaved text each have a [`worker::Worker`]. The panels edit one
//! `Settings` in the [`view_state::ViewState`], which asks for a new picture when they change.

mod commands;
mod data_file;
mod document;
mod event_loop;
mod examples;
mod exporter;
mod files;
mod formulas;
mod graphics;
mod implicitizer;
mod layout;
mod list_source;
mod navigation;
mod open_dialog;
mod painter;
mod panels;
mod playback;
mod point_editor;
mod presenter;
mod questions;
mod reader;
mod recent;
mod recovery;
mod shaders;
mod shell;
mod sources;
mod spline_file;
mod theme;
mod trace;
mod view_block;
mod view_state;
mod viewer;
mod watcher;
mod worker;

pub use document::Document;
pub use event_loop::run;

/// What the window opens with.
pub struct Launch {
    /// Together they make one scene. Without any, the window shows the last.
    pub documents: Vec<Document>,
    /// Settings from the command line, which win over the scene's own.
    pub overrides: Vec<(String, String)>,
    pub device: versine_engine::DeviceOptions,
}
