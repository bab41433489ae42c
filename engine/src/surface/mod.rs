//! Charts, and where their triangles go. Nothing here needs a device.

pub(crate) mod chart;
pub(crate) mod mesh;
pub(crate) mod tessellation;
