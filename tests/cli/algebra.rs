//! The algebra commands.
