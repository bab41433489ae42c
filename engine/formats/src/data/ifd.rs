//! The first directory of data laid out as TIFF, which EXIF data is too.

use std::borrow::Cow;

const COMPRESSION: usize = 259;
const ORIENTATION: usize = 274;
/// Of strips, and of tiles.
const OFFSETS: [usize; 2] = [273, 324];
const BYTE_COUNTS: [usize; 2] = [279, 325];
const LZW: usize = 5;
/// More than the LZW decoder reads ahead.
const PADDING: usize = 16;

pub(super) fn orientation(tiff: &[u8]) -> Option<u16> {
    first_value(tiff, ORIENTATION)?.try_into().ok()
}

/// Lengthens each LZW strip or tile by bytes that are never decoded. The `tiff` crate takes a
/// sound tile for a short one when a row ends within its last few codes.
pub(super) fn with_padded_lzw(tiff: &[u8]) -> Cow<'_, [u8]> {
    let is_lzw = first_value(tiff, COMPRESSION) == Some(LZW);
    let padded = is_lzw.then(|| padded(tiff)).flatten();
    padded.map_or(tiff.into(), Cow::Owned)
}

/// `None` for a file that is cut short, which padding must not complete.
fn padded(tiff: &[u8]) -> Option<Vec<u8>> {
    let either = |tags: [usize; 2]| tags.iter().find_map(|&tag| locate(tiff, tag));
    let (offsets, offset_size, _) = either(OFFSETS)?;
    let (lengths, size, count) = either(BYTE_COUNTS)?;
    let mut padded = [tiff, &[0; PADDING]].concat();
    for k in 0..count {
        let at = lengths + k * size;
        let offset = unsigned(tiff, offsets + k * offset_size, offset_size)?;
        let chunk = tiff.get(offset..)?.get(..unsigned(tiff, at, size)?)?;
        let longer = ((chunk.len() + PADDING) as u64).min(u64::MAX >> (64 - 8 * size));
        let field = &mut padded[at..at + size];
        field.copy_from_slice(&longer.to_le_bytes()[..size]);
        if tiff.starts_with(b"MM") {
            field.reverse();
        }
    }
    Some(padded)
}

fn first_value(tiff: &[u8], tag: usize) -> Option<usize> {
    let (start, size, _) = locate(tiff, tag)?;
    unsigned(tiff, start, size)
}

/// Whether a tag claims more values than the file has bytes. The `tiff` crate would set memory aside
/// for them, or print a line of its own.
pub(super) fn has_false_count(tiff: &[u8]) -> bool {
    entries(tiff).is_some_and(|(word, mut places)| {
        places.any(|entry| unsigned(tiff, entry + 4, word) > Some(tiff.len()))
    })
}

/// The size of a count or an offset, and where each entry starts.
fn entries(tiff: &[u8]) -> Option<(usize, impl Iterator<Item = usize>)> {
    let read = |at, size| unsigned(tiff, at, size);
    let is_big_tiff = read(2, 2)? == 43;
    let (word, counter) = if is_big_tiff { (8, 8) } else { (4, 2) };
    let directory = read(word, word)?;
    let place = move |k| directory + counter + k * (4 + 2 * word);
    let places = (0..read(directory, counter)?).map(place);
    Some((word, places.take_while(|&at| at < tiff.len())))
}

/// Where the whole numbers of a tag start, the size of each, and how many there are.
fn locate(tiff: &[u8], tag: usize) -> Option<(usize, usize, usize)> {
    let read = |at, size| unsigned(tiff, at, size);
    let (word, mut places) = entries(tiff)?;
    let entry = places.find(|&at| read(at, 2) == Some(tag))?;
    let size = match read(entry + 2, 2)? {
        3 => 2,
        4 => 4,
        16 => 8,
        _ => return None,
    };
    let (count, field) = (read(entry + 4, word)?, entry + 4 + word);
    let is_inline = count <= word / size;
    let start = if is_inline { field } else { read(field, word)? };
    Some((start, size, count))
}

fn unsigned(tiff: &[u8], at: usize, size: usize) -> Option<usize> {
    let bytes = tiff.get(at..)?.get(..size)?.iter();
    let append = |number: usize, &byte: &u8| number << 8 | usize::from(byte);
    Some(match tiff.starts_with(b"MM") {
        true => bytes.fold(0, append),
        false => bytes.rev().fold(0, append),
    })
}
