//! Formats made of lines of words.

use crate::{Problem, decimal};

/// The most characters of a file's own text that a message quotes.
const QUOTED: usize = 40;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Word<'a> {
    pub text: &'a str,
    pub line: usize,
}

/// The words of each line that has any. A word that starts with `#` starts a comment, and a
/// backslash at the end of a line continues it.
pub(crate) fn statements(text: &str) -> impl Iterator<Item = Vec<Word<'_>>> {
    let mut lines = text.lines().zip(1..);
    std::iter::from_fn(move || {
        let mut words = Vec::new();
        for (content, line) in lines.by_ref() {
            let content = without_comment(content).trim_end();
            let continued = content.strip_suffix('\\');
            let texts = continued.unwrap_or(content).split_whitespace();
            words.extend(texts.map(|text| Word { text, line }));
            if continued.is_none() && !words.is_empty() {
                break;
            }
        }
        (!words.is_empty()).then_some(words)
    })
}

fn without_comment(line: &str) -> &str {
    let starts_word = |&at: &usize| {
        line[..at]
            .chars()
            .next_back()
            .is_none_or(char::is_whitespace)
    };
    let start = line.match_indices('#').map(|(at, _)| at).find(starts_word);
    &line[..start.unwrap_or(line.len())]
}

impl Word<'_> {
    pub fn is(self, keyword: &str) -> bool {
        self.text.eq_ignore_ascii_case(keyword)
    }

    /// NaN is a number here. A comma may follow it.
    pub fn any_number(self) -> Result<f64, Problem> {
        let number =
            decimal::number(self.text).or_else(|| self.text.strip_suffix(',')?.parse().ok());
        number.ok_or_else(|| self.expected("a number such as -1.5"))
    }

    pub fn number(self) -> Result<f64, Problem> {
        decimal::finite(self.text).ok_or_else(|| self.expected("a finite number such as -1.5"))
    }

    pub fn count(self) -> Result<usize, Problem> {
        self.text
            .parse()
            .map_err(|_| self.expected("a whole number"))
    }

    pub fn expected(self, what: &str) -> Problem {
        Problem::at(self.line, expected(what, self.text))
    }
}

pub(crate) fn numbers(words: &[Word]) -> Result<Vec<f64>, Problem> {
    words.iter().map(|word| word.number()).collect()
}

pub(crate) fn expected(what: &str, found: &str) -> String {
    format!("expected {what}, but found {}", quote(found))
}

pub(crate) fn quote(text: &str) -> String {
    let line = text.lines().next().unwrap_or_default();
    let shown: String = line.chars().take(QUOTED).collect();
    let more = if shown.len() < text.len() { "..." } else { "" };
    format!("`{}{more}`", shown.replace(char::is_control, "?"))
}

/// Appends a line of numbers that read back to the same bits.
pub(crate) fn write_numbers(out: &mut String, keyword: &str, numbers: &[f64]) {
    let texts: Vec<String> = numbers.iter().map(|number| format!("{number:?}")).collect();
    *out += format!("{keyword} {}\n", texts.join(" ")).trim_start();
}
