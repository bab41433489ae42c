//! What programs and users rely on from earlier releases.

mod interface;
mod progressive;
#[path = "../releases.rs"]
mod releases;
mod views;
mod vpm;
