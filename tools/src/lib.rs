//! Versine's command line, and the commands that need no window. This crate is internal: its
//! interface may change in any release.

mod cli;
mod command;
mod compare;
pub mod exporting;
mod field_file;
mod input;
mod mesh_file;
mod motion;
mod output;
mod profiler;
mod typed;

pub use cli::{Cli, SceneArgs, unused_flags};
pub use compare::{Spread, report_on_view};
pub use input::{GalleryScene, Input, SourceText};
pub use output::{exit_code, write_atomically};
pub use profiler::Profiler;
pub use typed::formula_list;

/// For the benchmarks, which compare paths just as the command does.
pub mod bench {
    pub use crate::compare::{Contender, Run, Spread, at_rest, compare, play};
    pub use crate::motion::{MotionArgs, Sweep};
}
