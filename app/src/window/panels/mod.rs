//! The parts of the window, a file each.

mod appearance;
mod coloring;
mod control_points;
mod controls;
mod editor;
mod equation;
mod filters;
mod formula_bar;
mod help;
mod highlight;
mod messages;
mod points;
mod rays;
mod readout;
mod scene;
mod statistics;
mod status_bar;
mod terrain;
mod tessellation;
mod top_bar;
mod viewport;
mod widgets;

pub use control_points::control_points;
pub use controls::Controls;
pub use editor::Editor;
pub use equation::equation;
pub use formula_bar::FormulaBar;
pub use help::help;
pub use messages::Messages;
pub use status_bar::status_bar;
pub use top_bar::top_bar;
pub use viewport::Viewport;
