//! The panels of volumes, vector fields and tetrahedral meshes.

pub(super) mod cells;
pub(super) mod flow;
mod planes;
mod transfer;
pub(super) mod volume;
