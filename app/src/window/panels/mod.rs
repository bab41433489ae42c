//! The parts of the window, a file each.

mod appearance;
mod coloring;
mod controls;
mod editor;
mod export;
mod formula_bar;
mod help;
mod highlight;
mod kinds;
mod lights;
mod list;
mod messages;
mod readout;
mod scene;
mod shaders;
mod statistics;
mod status_bar;
mod tessellation;
mod top_bar;
mod viewport;
mod widgets;

pub use controls::Controls;
pub use editor::Editor;
pub use export::{ExportDialog, export_progress};
pub use kinds::{control_points, equation};

pub use formula_bar::FormulaBar;
pub use help::Help;
pub use list::ListPanel;
pub use messages::Messages;
pub use scene::plots;
pub use status_bar::status_bar;
pub use top_bar::top_bar;
pub use viewport::Viewport;
