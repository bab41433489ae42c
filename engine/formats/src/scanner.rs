//! Files that mix words and lines of text with blocks of bytes.

use std::borrow::Cow;

use crate::Problem;
use crate::decimal::number;
use crate::decode::decode_unmarked;
use crate::limits::{self, MOST_BYTES};
use crate::numbers::{NumberType, Numbers};
use crate::text::expected;

#[derive(Clone)]
pub(crate) struct Scanner<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self::starting_at(bytes, 0)
    }

    pub fn starting_at(bytes: &'a [u8], at: usize) -> Self {
        let at = at.min(bytes.len());
        Self { bytes, at }
    }

    pub fn rest(&self) -> &'a [u8] {
        &self.bytes[self.at..]
    }

    /// The rest of the line, trimmed. `None` at the end of the file.
    pub fn line(&mut self) -> Option<String> {
        let rest = Some(self.rest()).filter(|rest| !rest.is_empty())?;
        let end = memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
        self.at += (end + 1 + usize::from(rest[end..].starts_with(b"\r\n"))).min(rest.len());
        Some(decode_unmarked(&rest[..end]).trim().into())
    }

    /// Passes over comments. Empty at the end of the file.
    pub fn word(&mut self) -> Cow<'a, str> {
        let is_blank = |byte: &u8| byte.is_ascii_whitespace() || *byte == 0x1a;
        loop {
            self.at += self.rest().iter().take_while(|b| is_blank(b)).count();
            if !self.rest().starts_with(b"#") {
                break;
            }
            self.line();
        }
        let rest = self.rest();
        let length = rest.iter().position(is_blank).unwrap_or(rest.len());
        self.at += length;
        decode_unmarked(&rest[..length])
    }

    /// Takes the next word only if it is this one, in any letter case.
    pub fn accept(&mut self, keyword: &str) -> bool {
        let mut ahead = self.clone();
        let is_there = ahead.word().eq_ignore_ascii_case(keyword);
        if is_there {
            *self = ahead;
        }
        is_there
    }

    /// The next word as `parse` reads it. `what` says what was expected if that fails.
    pub fn parsed<T>(
        &mut self,
        what: &str,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Result<T, Problem> {
        let word = self.word();
        parse(&word).ok_or_else(|| self.expected(what, &word))
    }

    pub fn count(&mut self) -> Result<usize, Problem> {
        self.parsed("a whole number", |word| word.parse().ok())
    }

    pub fn number(&mut self) -> Result<f64, Problem> {
        self.parsed("a number", number)
    }

    pub fn text_numbers(&mut self, kind: NumberType, count: usize) -> Result<Numbers, Problem> {
        let fits = limits::product(&[count, kind.size()], MOST_BYTES, "bytes");
        self.placed(fits.and(limits::check_present(count, self.rest().len(), 1)))?;
        let mut numbers = Numbers::new(kind);
        for _ in 0..count {
            let push = |word: &str| numbers.push(number(word)?).then_some(());
            self.parsed("a number of the stated type", push)?;
        }
        Ok(numbers)
    }

    pub fn take(&mut self, length: usize) -> Result<&'a [u8], Problem> {
        let rest = self.rest();
        limits::check_present(length, rest.len(), 1)?;
        self.at += length;
        Ok(&rest[..length])
    }

    pub fn expected(&self, what: &str, found: &str) -> Problem {
        self.problem(match found {
            "" => format!("expected {what}, but the data ends"),
            _ => expected(what, found),
        })
    }

    /// In the line of what was read last.
    pub fn problem(&self, message: impl ToString) -> Problem {
        let read = self.bytes[..self.at].trim_ascii_end();
        let count = |ending| memchr::memchr_iter(ending, read).count();
        Problem::at(1 + count(b'\n').max(count(b'\r')), message)
    }

    pub fn placed<T>(&self, outcome: Result<T, Problem>) -> Result<T, Problem> {
        outcome.map_err(|problem| self.problem(problem.message))
    }
}
