//! Implicit surfaces.

mod distances;
mod equations;
mod export;
mod intervals;
mod reference;
mod scenes;
