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

/// The types of number in PLY and glb.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scalar {
    I8,
    U8,
    I16,
    U16,
    I32,
    U32,
    F32,
    F64,
}

impl Scalar {
    pub fn size(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::I32 | Self::U32 | Self::F32 => 4,
            Self::F64 => 8,
        }
    }

    /// The number at the start of `bytes`, if they are long enough.
    #[inline]
    pub fn read(self, bytes: &[u8], is_big_endian: bool) -> Option<f64> {
        macro_rules! read {
            ($kind:ty) => {{
                let bytes = *bytes.first_chunk()?;
                f64::from(if is_big_endian {
                    <$kind>::from_be_bytes(bytes)
                } else {
                    <$kind>::from_le_bytes(bytes)
                })
            }};
        }
        Some(match self {
            Self::I8 => read!(i8),
            Self::U8 => read!(u8),
            Self::I16 => read!(i16),
            Self::U16 => read!(u16),
            Self::I32 => read!(i32),
            Self::U32 => read!(u32),
            Self::F32 => read!(f32),
            Self::F64 => read!(f64),
        })
    }
}
