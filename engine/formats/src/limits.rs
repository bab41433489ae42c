//! What a data file may claim, checked before anything is allocated.

use std::hint::black_box;
use std::io::Read;

use crate::Problem;

/// Of all that a file holds once decompressed.
pub(crate) const MOST_BYTES: usize = 1 << 31;
pub(crate) const MOST_PIXELS: usize = 1 << 28;
/// Of a grid, a set of cells or a point cloud.
pub(crate) const MOST_POINTS: usize = 1 << 29;
/// Tetrahedra, triangles and lines that a data set is split into.
pub(crate) const MOST_CELLS: usize = 1 << 26;
/// Deflate cannot shrink anything by more.
pub(crate) const DEFLATE_RATIO: usize = 1032;

/// The product, if it is at most `most`. `what` names the things counted.
pub(crate) fn product(factors: &[usize], most: usize, what: &str) -> Result<usize, Problem> {
    let product = factors.iter().try_fold(1, |a: usize, &b| a.checked_mul(b));
    product.filter(|&product| product <= most).ok_or_else(|| {
        let factors: Vec<_> = factors.iter().map(usize::to_string).collect();
        let claim = factors.join(" x ");
        Problem::new(format!("{claim} {what} are more than the limit of {most}"))
    })
}

/// Refuses a claim to `needed` bytes that `present` bytes cannot meet, packed `ratio` to one.
pub(crate) fn check_present(needed: usize, present: usize, ratio: usize) -> Result<(), Problem> {
    if needed <= present.saturating_mul(ratio) {
        return Ok(());
    }
    Err(Problem::new(format!(
        "the file is cut short: {present} bytes cannot hold the {needed} that it announces"
    )))
}

/// Refuses what a small file unfolds to if the system would not grant that much, since a failed
/// allocation ends the process. The memory is never touched, so asking costs nothing.
pub(crate) fn check_memory(bytes: usize) -> Result<(), Problem> {
    let mut trial = Vec::<u8>::new();
    let granted = trial.try_reserve_exact(bytes);
    black_box(&trial);
    granted.map_err(|_| {
        let size = bytes >> 20;
        Problem::new(format!(
            "there is not enough memory: reading it takes about {size} MiB"
        ))
    })
}

/// Appends exactly `length` bytes from a decompressor.
pub(crate) fn inflate(source: impl Read, length: usize, out: &mut Vec<u8>) -> Result<(), Problem> {
    // Asking for one more byte makes the decompressor reach its checksum.
    let (start, outcome) = (out.len(), source.take(length as u64 + 1).read_to_end(out));
    let found = outcome
        .map_err(|error| Problem::new(format!("the compressed data is damaged: {error}")))?;
    out.truncate(start + length);
    check_present(length, found, 1)
}
