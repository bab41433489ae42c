//! A program written against every public name of release 30b2830. It has to compile and pass as it
//! is: add to it for a later release, and change nothing.

mod choices;
mod fields;
mod program;
mod settings;
mod signatures;
mod traits;
