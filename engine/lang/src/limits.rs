//! Bounds on the work that one source can cause.

/// The longest source or formula, in bytes of UTF-8.
pub const MAX_SOURCE_BYTES: usize = 1 << 20;

/// How deep brackets, calls, signs, powers and conditions may nest.
pub const MAX_NESTING: usize = 200;

/// The longest name, in characters.
pub const MAX_NAME_LENGTH: usize = 255;

/// The most plots, sliders and keys of `view` in a source, and arguments of one function.
pub const MAX_ITEMS: usize = 4096;

/// The most distinct operations in a graph, with calls expanded and derivatives included.
pub const MAX_NODES: usize = 500_000;

/// The most operations visited while expanding calls, whether or not they turn out to be new.
pub const MAX_EXPANSION_STEPS: usize = 10_000_000;

/// The most terms of one `sum` or `product`.
pub const MAX_TERMS: usize = 10_000;

/// The terms of a `sum` or `product` whose bounds could be anything. It is undefined beyond them.
pub const OPEN_TERMS: usize = 100;

/// The most errors, and the most warnings, that one run reports.
pub const MAX_DIAGNOSTICS: usize = 20;
