//! Implicit surfaces.
