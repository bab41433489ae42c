//! Stanford PLY: text and both byte orders, with faces, triangle strips or neither.

mod header;
mod read;
mod write;

pub(super) use read::read;
pub(super) use write::write;

pub(super) fn recognise(start: &str) -> bool {
    // Binary data after the header can make a byte-order mark decode as three letters.
    let first = start.trim_start_matches("ï»¿").trim_start().lines().next();
    first.is_some_and(|line| line.trim().eq_ignore_ascii_case("ply"))
}
