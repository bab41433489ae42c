//! Little-endian numbers.

use std::io::{self, Write};

pub(super) fn write_f32s(
    out: &mut dyn Write,
    numbers: impl IntoIterator<Item = f32>,
) -> io::Result<()> {
    write_u32s(out, numbers.into_iter().map(f32::to_bits))
}

pub(super) fn write_u32s(
    out: &mut dyn Write,
    numbers: impl IntoIterator<Item = u32>,
) -> io::Result<()> {
    numbers
        .into_iter()
        .try_for_each(|number| out.write_all(&number.to_le_bytes()))
}

pub(super) fn u32_at(bytes: &[u8], at: usize) -> Option<u32> {
    Some(u32::from_le_bytes(*bytes.get(at..)?.first_chunk()?))
}
