//! Implicit surfaces.

mod boxes;
mod distances;
mod equations;
mod export;
mod intervals;
mod reference;
mod scenes;
