//! Every parser keeps its property on the samples, cut short and changed at random.

use std::panic::catch_unwind;

use fastrand::Rng;

use super::{as_text, files, properties};

const CHANGES_PER_SAMPLE: usize = 1000;
/// A binary format may end in this many bytes that hold no data.
const LONGEST_TRAILER: usize = 32;
const EDGES: &str = "0 1 2 -1 . , ; \" # \n \0 é nan 1e30 -1e308 1e-320 255 4294967295 \
                     18446744073709551615 -9223372036854775808";

fn change(bytes: &mut Vec<u8>, random: &mut Rng) {
    let at = random.usize(..bytes.len());
    let end = bytes.len().min(at + random.usize(1..24));
    let edges: Vec<_> = EDGES.split(' ').collect();
    let edge = edges[random.usize(..edges.len())].bytes();
    let digit = bytes[at..].iter().position(u8::is_ascii_digit);
    match (random.u8(..6), digit) {
        (0, _) => bytes[at] = random.u8(..),
        (1, _) => bytes[at] ^= 1 << random.u8(..8),
        (2, _) => drop(bytes.splice(at..end, edge)),
        (3, _) | (_, None) => drop(bytes.splice(at..at, bytes[at..end].to_vec())),
        (_, Some(digit)) => drop(bytes.splice(at + digit..=at + digit, edge)),
    }
}

fn holds(group: &str, property: fn(&[u8]) -> bool) {
    let is_read = |bytes: &[u8]| {
        let outcome = catch_unwind(|| property(bytes));
        outcome.unwrap_or_else(|_| panic!("it fails on \"{}\"", bytes.escape_ascii()))
    };
    let samples = files(&format!("samples/{group}"));
    assert!(!samples.is_empty());
    for (name, clean) in samples {
        assert!(is_read(&clean), "{name}");
        let is_binary = as_text(&clean).is_none();
        for cut in 0..clean.len() {
            let lacks_data = is_binary && cut + LONGEST_TRAILER < clean.len();
            assert!(!(is_read(&clean[..cut]) && lacks_data), "{name} at {cut}");
        }
        let mut random = Rng::with_seed(1);
        for _ in 0..CHANGES_PER_SAMPLE {
            let mut bytes = clean.clone();
            (0..random.u8(1..4)).for_each(|_| change(&mut bytes, &mut random));
            is_read(&bytes);
        }
    }
    for (_, bytes) in files(&format!("findings/{group}")) {
        is_read(&bytes);
    }
}

#[test]
fn sources() {
    holds("source", properties::source);
}

#[test]
fn polynomials() {
    holds("polynomial", properties::polynomial);
}

#[test]
fn tables() {
    holds("table", properties::table);
}

#[test]
fn meshes() {
    holds("mesh", properties::mesh);
}

#[test]
fn splines() {
    holds("spline", properties::spline);
}

#[test]
fn grids() {
    holds("grid", properties::grid);
}
