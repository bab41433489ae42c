//! Versine's surface language. This crate is internal: its interface may change in any release.
//!
//! [`compile`] turns text into a [`Program`], whose plots are [`Node`]s of one scalar, hash-consed
//! [`Graph`]. The graph is differentiated symbolically and has four back ends: numbers and intervals,
//! each in `f64` through a [`Tape`] and in GLSL through [`emit_glsl`]. An undefined number is NaN.

mod check;
mod constant;
mod diagnostic;
mod eval;
mod formula;
mod glsl;
mod graph;
mod limits;
mod program;
mod revolution;
mod solid;
mod source;
mod syntax;

pub use check::{BUILTINS, compile, compile_exact};
pub use constant::constant;
pub use diagnostic::{Diagnostic, Diagnostics, Severity, nearest_name};
pub use eval::{Evaluator, Interval, Regularity, Tape};
pub use formula::{
    Line, Reading, Translation, formula_to_source, greek_name, kept_sliders, lines_of,
    nothing_to_draw, translate,
};
pub use glsl::{Arithmetic, Glsl, GlslFunction, LoopLimits, emit_glsl};
pub use graph::{Argument, Binary, Expr, Graph, Node, Template, TooLarge, Unary};
pub use limits::{
    MAX_DIAGNOSTICS, MAX_EXPANSION_STEPS, MAX_ITEMS, MAX_NAME_LENGTH, MAX_NESTING, MAX_NODES,
    MAX_SOURCE_BYTES, MAX_TERMS, OPEN_TERMS,
};
pub use program::{Axis, Entry, Plot, PlotKind, Program, Slider, Value};
pub use source::Source;
pub use syntax::{TokenClass, highlight};

#[cfg(test)]
mod tests;
