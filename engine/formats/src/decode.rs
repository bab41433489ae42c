//! Bytes to text, whole or line by line.
//!
//! UTF-8 and UTF-16 are read with or without a byte-order mark, and anything else as Windows-1252,
//! which covers Latin-1. A line ends with LF, CRLF or CR.

use std::borrow::Cow;
use std::io::Read;

use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::Problem;

const BLOCK: usize = 1 << 16;
/// In bytes.
const LONGEST_LINE: usize = 1 << 24;

/// Every line ending becomes `\n`. Clean UTF-8 is not copied.
pub fn decode_text(bytes: &[u8]) -> Cow<'_, str> {
    let text = match marked_encoding(bytes) {
        Some((encoding, mark)) => encoding.decode_without_bom_handling(&bytes[mark..]).0,
        // DOS ends a file with control-Z.
        None => decode_unmarked(bytes.strip_suffix(b"\x1a").unwrap_or(bytes)),
    };
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text
    }
}

/// Drops a byte-order mark and turns UTF-16 into UTF-8, but leaves binary data as it is.
pub(crate) fn single_byte(bytes: &[u8]) -> Cow<'_, [u8]> {
    if let Some(rest) = bytes.strip_prefix(b"\xef\xbb\xbf") {
        rest.into()
    } else if marked_encoding(&bytes[..bytes.len().min(4)]).is_some() {
        decode_text(bytes).into_owned().into_bytes().into()
    } else {
        bytes.into()
    }
}

/// The encoding that the first bytes prove, and the length of its byte-order mark.
fn marked_encoding(bytes: &[u8]) -> Option<(&'static Encoding, usize)> {
    Encoding::for_bom(bytes).or_else(|| {
        // Text has no NUL, but UTF-16 has a zero byte beside every ASCII character.
        let sample = &bytes[..bytes.len().min(4096)];
        let zeros = |first| {
            let half = sample.iter().skip(first).step_by(2);
            half.filter(|&&byte| byte == 0).count()
        };
        let (even, odd) = (zeros(0), zeros(1));
        let encoding = if odd > even { UTF_16LE } else { UTF_16BE };
        (even.abs_diff(odd) * 8 > sample.len()).then_some((encoding, 0))
    })
}

pub(crate) fn decode_unmarked(bytes: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(bytes) {
        Ok(text) => text.into(),
        Err(_) => WINDOWS_1252.decode_without_bom_handling(bytes).0,
    }
}

/// The lines of a stream, in memory that does not grow with its length.
pub(crate) struct Lines<'a> {
    source: Box<dyn Read + 'a>,
    decoder: Option<Decoder>,
    buffer: Vec<u8>,
    /// Where the next line starts in `buffer`.
    start: usize,
    after_return: bool,
    number: usize,
}

impl<'a> Lines<'a> {
    pub fn new(source: impl Read + 'a) -> Result<Self, Problem> {
        let mut lines = Self {
            source: Box::new(source),
            decoder: None,
            buffer: Vec::new(),
            start: 0,
            after_return: false,
            number: 0,
        };
        let block = lines.read_block()?;
        let (encoding, mark) = marked_encoding(&block).unwrap_or((UTF_8, 0));
        lines.decoder = (encoding != UTF_8).then(|| encoding.new_decoder_without_bom_handling());
        lines.append(&block[mark..]);
        Ok(lines)
    }

    /// Adds the next line to `out` and returns its number, counted from 1.
    pub fn read(&mut self, out: &mut String) -> Result<Option<usize>, Problem> {
        let mut searched = 0;
        let length = loop {
            if self.after_return && self.start < self.buffer.len() {
                self.start += usize::from(self.buffer[self.start] == b'\n');
                self.after_return = false;
            }
            let rest = &self.buffer[self.start..];
            if let Some(at) = memchr::memchr2(b'\n', b'\r', &rest[searched..]) {
                break searched + at;
            }
            searched = rest.len();
            if searched > LONGEST_LINE {
                let message = format!("a line may hold at most {} MiB", LONGEST_LINE >> 20);
                return Err(Problem::at(self.number + 1, message));
            }
            let block = self.read_block()?;
            match (block.len(), searched) {
                (0, 0) => return Ok(None),
                (0, _) => break searched,
                _ => self.append(&block),
            }
        };
        let end = self.start + length;
        out.push_str(&decode_unmarked(&self.buffer[self.start..end]));
        self.after_return = self.buffer.get(end) == Some(&b'\r');
        self.start = (end + 1).min(self.buffer.len());
        self.number += 1;
        Ok(Some(self.number))
    }

    fn read_block(&mut self) -> Result<Vec<u8>, Problem> {
        let mut block = Vec::with_capacity(BLOCK);
        let mut part = self.source.by_ref().take(BLOCK as u64);
        part.read_to_end(&mut block).map_err(Problem::new)?;
        Ok(block)
    }

    fn append(&mut self, block: &[u8]) {
        self.buffer.drain(..self.start);
        self.start = 0;
        match &mut self.decoder {
            Some(decoder) => {
                // Two bytes of UTF-16 become at most three of UTF-8, so the whole block fits.
                let mut text = String::with_capacity(2 * block.len() + 16);
                let _ = decoder.decode_to_string(block, &mut text, false);
                self.buffer.extend(text.as_bytes());
            }
            None => self.buffer.extend(block),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_and_line_ending_gives_the_same_lines() {
        // Lines of an odd length put a block's end at every place within a line.
        let clean = "hé\n\n".repeat(BLOCK) + "last";
        for ending in ["\n", "\r\n", "\r"] {
            let text = clean.replace('\n', ending);
            let marked = format!("\u{feff}{text}");
            let forms: [Vec<u8>; 5] = [
                text.clone().into(),
                marked.clone().into(),
                text.chars().map(|letter| letter as u8).collect(),
                text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            ];
            for bytes in forms {
                assert!(decode_text(&bytes) == clean);
                let (mut lines, mut joined) = (Lines::new(&bytes[..]).unwrap(), String::new());
                while lines.read(&mut joined).unwrap().is_some() {
                    joined.push('\n');
                }
                assert!(joined.trim_end() == clean);
            }
        }
    }

    #[test]
    fn an_endless_line_is_refused() {
        let mut lines = Lines::new(std::io::repeat(b'1')).unwrap();
        let problem = lines.read(&mut String::new()).unwrap_err();
        assert!(problem.message.contains("16 MiB"));
    }
}
