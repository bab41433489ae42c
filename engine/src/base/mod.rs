//! Small types that every layer shares.

pub(crate) mod camera;
pub(crate) mod choices;
pub(crate) mod color;
pub(crate) mod error;
pub(crate) mod image;
pub(crate) mod lazy;
pub(crate) mod lens;
pub(crate) mod memo;
pub(crate) mod quantile;
pub(crate) mod stats;
pub(crate) mod ticks;
