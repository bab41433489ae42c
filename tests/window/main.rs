//! The real window on an X server of its own, driven with xdotool under the validation layer.

#![cfg(target_os = "linux")]
#![allow(clippy::unwrap_used)]

mod app;
mod comparing;
mod compatibility;
mod controls;
mod data;
mod devices;
mod display;
mod editing;
mod equation;
#[path = "../examples.rs"]
mod examples;
mod exporting;
mod fields;
mod files;
mod formulas;
mod library;
mod picture;
mod recent;
#[path = "../releases.rs"]
mod releases;
mod scaling;
mod shape;
mod splines;
mod viewing;

use std::time::{Duration, Instant};

/// A red ellipsoid, long in x, whose camera leaves it room to grow.
const ELLIPSOID: &str = "\
param r : real = 1 in [0.5, 1.5];
f(u, v : real) : vec3 = r*vec3(2*cos(u)*sin(v), cos(v), sin(u)*sin(v));
plot f { u: [0, TAU], v: [0, PI], color: vec3(1, 0, 0) };
view { eye: vec3(0, 0, 12), target: vec3(0, 0, 0), axes: false };
";

/// A second plot, which about doubles what [`ELLIPSOID`] covers.
const TWIN: &str = "g(u, v : real) : vec3 = f(u, v) + vec3(0, 2.5, 0); \
plot g { u: [0, TAU], v: [0, PI], color: vec3(1, 0, 0) };";

/// Shows [`sheets`] in red, from straight above the origin.
const SHEET_VIEW: &[&str] = &[
    "--object-color=red",
    "--eye=0,0,8",
    "--target=0,0,0",
    "--up=y",
    "--axes=false",
];

/// A .bpt file of unit squares in a row, which go left from the origin and share their edges.
fn sheets(count: i32) -> String {
    let patch = |k: i32| format!("1 1\n{0} 0 0\n{0} 1 0\n{1} 0 0\n{1} 1 0\n", -k - 1, -k);
    format!("{count}\n{}", (0..count).map(patch).collect::<String>())
}

/// Polls until `look` finds something. Only a failure takes as long as the deadline.
#[track_caller]
fn until<T>(what: &str, mut look: impl FnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + Duration::from_secs(90);
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(Instant::now() < deadline, "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(40));
    }
}
