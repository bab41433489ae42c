//! Rays against tetrahedra, and through meshes of them (Platis 2005, chapter 5).
//!
//! Cells are closed sets. Whether a line meets one, and through which faces, is decided exactly.

mod chord;
mod exact;
mod line;
mod pluecker;
#[cfg(test)]
mod tests;
mod walk;

pub use chord::{Chord, ChordEnd, Passage};
pub use line::Line;
pub use pluecker::{basic_chord, optimised_chord};
pub use walk::CellWalk;
