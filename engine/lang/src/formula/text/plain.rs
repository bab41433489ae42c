//! A line without LaTeX and decorated letters, which remembers where each part was typed.

use super::{latex, unicode};
use crate::diagnostic::Span;
use crate::formula::Read;
use crate::syntax::too_deep;
use crate::{Diagnostic, MAX_NESTING};

#[derive(Default)]
pub(in crate::formula) struct Plain {
    pub text: String,
    /// For each byte, its place in the typed line.
    origins: Vec<Span>,
    pub is_latex: bool,
}

impl Plain {
    /// Errors point into `line`.
    pub fn of(line: &str) -> Read<Self> {
        let mut rewriter = Rewriter {
            line,
            at: 0,
            depth: 0,
            out: Self::default(),
            separators: None,
        };
        while rewriter.at < line.len() {
            rewriter.item()?;
        }
        Ok(rewriter.out)
    }

    /// Moves an error from this text to the typed line.
    pub fn locate(&self, error: Diagnostic) -> Diagnostic {
        let end = self.origins.last().map_or(0, |last| last.end);
        let start = self.origins.get(error.span.start).map_or(end, |s| s.start);
        let covered = self.origins.get(error.span).unwrap_or_default();
        let span = (covered.iter()).fold(start..start, |all, one| {
            all.start.min(one.start)..all.end.max(one.end)
        });
        Diagnostic { span, ..error }
    }

    pub(super) fn append(&mut self, other: Self) {
        self.text += &other.text;
        self.origins.extend(other.origins);
        self.is_latex |= other.is_latex;
    }
}

pub(super) struct Rewriter<'a> {
    line: &'a str,
    pub at: usize,
    depth: usize,
    pub out: Plain,
    /// What `&` and `\\` stand for in the open LaTeX environment.
    pub separators: Option<[&'static str; 2]>,
}

impl<'a> Rewriter<'a> {
    pub fn rest(&self) -> &'a str {
        &self.line[self.at..]
    }

    /// Takes `text` if it comes next, after any blanks.
    pub fn eat(&mut self, text: &str) -> bool {
        let rest = self.rest().trim_start().strip_prefix(text);
        rest.inspect(|rest| self.at = self.line.len() - rest.len())
            .is_some()
    }

    /// Writes `text` for what was typed from `start` up to here.
    pub fn write(&mut self, text: &str, start: usize) {
        self.out.text += text;
        (self.out.origins).resize(self.out.text.len(), start..self.at);
    }

    /// The same for a name, which must not run into its neighbours.
    pub fn write_name(&mut self, name: &str, start: usize) {
        if self.out.text.ends_with(char::is_alphabetic) {
            self.write(" ", start);
        }
        self.write(name, start);
        if name.ends_with(char::is_alphanumeric) && self.rest().starts_with(char::is_alphanumeric) {
            self.write(" ", start);
        }
    }

    /// Rewrites a character, a quoted text, or a command with its arguments.
    pub fn item(&mut self) -> Read<()> {
        let start = self.at;
        let Some(first) = self.rest().chars().next() else {
            return Err(Diagnostic::error(start..start, "the formula ends too soon"));
        };
        self.at += first.len_utf8();
        let opens_argument = || self.out.text.trim_end().ends_with(['(', '[', ',']);
        match first {
            '"' | '“' | '”' | '„' => self.quoted(&['"', '”', '“'], first, start)?,
            '\'' | '‘' if opens_argument() => self.quoted(&['\'', '’'], first, start)?,
            '\\' => {
                self.depth += 1;
                if self.depth > MAX_NESTING {
                    return Err(too_deep(start..self.at));
                }
                self.out.is_latex = true;
                latex::command(self, start)?;
                self.depth -= 1;
            }
            '$' if self.out.text.is_empty()
                || matches!(self.rest().trim_end(), "" | "$" | "." | "$.") => {}
            '&' if let Some([column, _]) = self.separators => self.write(column, start),
            '^' if self.eat("\\circ") || self.eat("{\\circ}") => self.write("°", start),
            '{' if self.eat(",}") => self.write(".", start),
            '/' | '#' if self.is_comment(first) => self.comment(start)?,
            _ => self.character(first, start),
        }
        Ok(())
    }

    fn character(&mut self, first: char, start: usize) {
        let scripts = [("^⟮", "⟯"), ("_{", "}")];
        let lowered = [unicode::superscript, unicode::subscript];
        for ((open, close), lower) in scripts.into_iter().zip(lowered) {
            if lower(first).is_some() {
                let typed = self.line[start..].chars();
                let run: Vec<_> = typed.map_while(|c| Some((c, lower(c)?))).collect();
                self.at = start + run.iter().map(|(c, _)| c.len_utf8()).sum::<usize>();
                let mut text = String::new();
                for (_, plain) in run {
                    // There is no second storey, so `ˣ²` is how x² is raised.
                    let is_raised = close == "⟯" && text.ends_with(char::is_alphabetic);
                    text.extend((is_raised && plain.is_ascii_digit()).then_some('^'));
                    text.push(plain);
                }
                return self.write(&format!("{open}{text}{close}"), start);
            }
        }
        let first = unicode::letter(first);
        if let Some(basis) = unicode::basis(first).filter(|_| self.eat("\u{302}")) {
            self.write(basis, start);
        } else if let Some(text) = unicode::replacement(first) {
            if text.starts_with(char::is_alphabetic) {
                self.write_name(text, start);
            } else {
                self.write(text, start);
            }
        } else {
            self.write(first.encode_utf8(&mut [0; 4]), start);
        }
    }

    fn is_comment(&self, first: char) -> bool {
        first == '#' || self.rest().starts_with(['/', '*'])
    }

    fn comment(&mut self, start: usize) -> Read<()> {
        let typed = &self.line[start..];
        let length = if let Some(body) = typed.strip_prefix("/*") {
            let unclosed = Diagnostic::error(start..start + 2, "this comment has no closing `*/`");
            body.find("*/").ok_or(unclosed)? + 4
        } else {
            typed.find(['\n', '\r']).unwrap_or(typed.len())
        };
        // Python divides with `//`, so a comment has to start with a word.
        if let Some(remark) = typed[..length].strip_prefix("//").map(str::trim) {
            let word = remark.split(|c: char| !c.is_alphabetic()).next();
            let word = word.unwrap_or_default();
            let is_divisor = remark.starts_with(['(', '.'])
                || remark.starts_with(|c: char| c.is_ascii_digit())
                || remark[word.len()..].starts_with('(')
                || (word.len() <= 2 && !word.is_empty() && !remark.contains(' '))
                || matches!(word, "x" | "y" | "np" | "math");
            if is_divisor {
                let error = Diagnostic::error(start..start + 2, "`//` starts a comment");
                return Err(error.with_help("to divide and round down, write `floor(a/b)`"));
            }
        }
        self.at = start + length;
        self.write(" ", start);
        Ok(())
    }

    /// Copies a text, with plain quotes around it and the escapes of the language.
    fn quoted(&mut self, closers: &[char], opener: char, start: usize) -> Read<()> {
        let closers = if opener.is_ascii() {
            &closers[..1]
        } else {
            closers
        };
        let mut content = String::new();
        let mut chars = self.rest().chars();
        loop {
            match chars.next() {
                Some(c) if closers.contains(&c) => break,
                Some('\\') if chars.as_str().starts_with([opener, '\\']) => {
                    content.extend(chars.next());
                }
                Some(c) => content.push(if c.is_control() { ' ' } else { c }),
                None => {
                    let span = start..self.line.len();
                    return Err(Diagnostic::error(span, "this text has no closing quote"));
                }
            }
        }
        self.at = self.line.len() - chars.as_str().len();
        let escaped = content.replace('\\', "\\\\").replace('"', "\\\"");
        self.write(&format!("\"{escaped}\""), start);
        Ok(())
    }

    /// The argument of a LaTeX command: a group without its braces, or a single item.
    pub fn argument(&mut self) -> Read<Plain> {
        if self.eat("{") {
            return self.group('{', '}');
        }
        self.eat("");
        let outer = std::mem::take(&mut self.out);
        self.item()?;
        Ok(std::mem::replace(&mut self.out, outer))
    }

    /// What comes before the bracket that closes the one just taken.
    pub fn group(&mut self, open: char, close: char) -> Read<Plain> {
        let (outer, start) = (std::mem::take(&mut self.out), self.at);
        let mut depth = 0;
        loop {
            match self.rest().chars().next() {
                Some(c) if c == close && depth == 0 => break,
                Some(c) if c == close => depth -= 1,
                Some(c) if c == open && !self.rest().starts_with("{,}") => depth += 1,
                Some(_) => {}
                None => {
                    let message = format!("this `{open}` has no closing `{close}`");
                    return Err(Diagnostic::error(start - 1..start, message));
                }
            }
            self.item()?;
        }
        self.at += 1;
        Ok(std::mem::replace(&mut self.out, outer))
    }
}
