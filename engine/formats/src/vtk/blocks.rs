//! The binary arrays of XML files: base64 or raw, each behind a header, and perhaps compressed.

use base64::Engine;
use base64::engine::general_purpose::STANDARD_NO_PAD;
use flate2::bufread::ZlibDecoder;

use super::{NumberType, Numbers};
use crate::Problem;
use crate::limits::{self, DEFLATE_RATIO, MOST_BYTES};
use crate::scanner::Scanner;

pub(super) struct Packing {
    pub header_type: NumberType,
    pub is_big_endian: bool,
    pub is_compressed: bool,
    /// The bytes of all arrays so far.
    pub unpacked: usize,
}

impl Packing {
    /// The array at the start of `bytes`.
    pub fn unpack(&mut self, bytes: &[u8], kind: NumberType) -> Result<Numbers, Problem> {
        let mut scanner = Scanner::new(bytes);
        let first = self.header(&mut scanner, 1)?[0];
        let data = if self.is_compressed {
            self.inflate(&mut scanner, first, kind)?
        } else {
            self.charge(first)?;
            scanner.take(first)?.into()
        };
        Ok(Numbers::from_bytes(kind, data, self.is_big_endian))
    }

    fn inflate(
        &mut self,
        scanner: &mut Scanner,
        blocks: usize,
        kind: NumberType,
    ) -> Result<Vec<u8>, Problem> {
        let header = self.header(scanner, blocks.saturating_add(2))?;
        let (usual, packed_sizes) = (header[0], &header[2..]);
        let last = if header[1] == 0 { usual } else { header[1] };
        let size = |block| if block + 1 == blocks { last } else { usual };
        let total = (0..blocks).map(size).fold(0, usize::saturating_add);
        self.charge(total)?;
        limits::check_present(total, scanner.rest().len(), DEFLATE_RATIO)?;
        limits::check_memory(total + total / kind.size() * size_of::<f32>())?;
        let mut data = Vec::with_capacity(total + 1);
        for (block, &packed) in packed_sizes.iter().enumerate() {
            let source = ZlibDecoder::new(scanner.take(packed)?);
            limits::inflate(source, size(block), &mut data)?;
        }
        Ok(data)
    }

    fn header(&self, scanner: &mut Scanner, count: usize) -> Result<Vec<usize>, Problem> {
        let bytes = scanner.take(count.saturating_mul(self.header_type.size()))?;
        let numbers = Numbers::from_bytes(self.header_type, bytes.into(), self.is_big_endian);
        Ok(numbers.iter().map(|number| number as usize).collect())
    }

    fn charge(&mut self, bytes: usize) -> Result<(), Problem> {
        let total = self.unpacked.saturating_add(bytes);
        self.unpacked = limits::product(&[total], MOST_BYTES, "bytes")?;
        Ok(())
    }
}

/// Writers may pad the header and the data separately, so padding can occur in the middle.
pub(super) fn from_base64(text: &[u8]) -> Result<Vec<u8>, Problem> {
    let mut letters = text.to_vec();
    letters.retain(|letter| !letter.is_ascii_whitespace());
    let mut bytes = Vec::new();
    for run in letters.split(|&letter| letter == b'=') {
        (STANDARD_NO_PAD.decode_vec(run, &mut bytes))
            .map_err(|error| Problem::new(format!("the base64 text is damaged: {error}")))?;
    }
    Ok(bytes)
}
