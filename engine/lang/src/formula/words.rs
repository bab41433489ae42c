//! Splits a typed line into words. Letters that run together, as in `xsiny`, are separated here.

use crate::diagnostic::Span;
use crate::syntax::RESERVED;
use crate::syntax::lexer::{Kind, first_token, is_blank};
use crate::{BUILTINS, Diagnostic, MAX_NAME_LENGTH, nearest_name};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Word<'a> {
    Number(f64),
    /// A coordinate or a slider.
    Letter(&'a str),
    // These hold the language's spelling.
    Constant(&'static str),
    Function(&'static str),
    /// An operator, a bracket or a reserved word.
    Symbol(&'static str),
    End,
}

/// Longer names that count as one letter.
const GREEK: [&str; 9] = [
    "alpha", "beta", "theta", "lambda", "rho", "sigma", "phi", "psi", "omega",
];

const SPELLINGS: [(&str, Word<'static>); 14] = [
    ("e", Word::Constant("E")),
    ("pi", Word::Constant("PI")),
    ("π", Word::Constant("PI")),
    ("tau", Word::Constant("TAU")),
    ("τ", Word::Constant("TAU")),
    ("sgn", Word::Function("sign")),
    ("arcsin", Word::Function("asin")),
    ("arccos", Word::Function("acos")),
    ("arctan", Word::Function("atan")),
    ("arctan2", Word::Function("atan2")),
    ("arcsinh", Word::Function("asinh")),
    ("arccosh", Word::Function("acosh")),
    ("arctanh", Word::Function("atanh")),
    ("ceiling", Word::Function("ceil")),
];

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

fn known_words() -> impl Iterator<Item = (&'static str, Word<'static>)> {
    let functions = BUILTINS
        .into_iter()
        .map(|(name, _)| (name, Word::Function(name)));
    functions
        .chain(SPELLINGS)
        .chain(GREEK.map(|name| (name, Word::Letter(name))))
}

/// Whether `name` is a function or a constant, or ends in a function as `xsin` does.
pub(super) fn is_taken(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    known_words().any(|(known, word)| match word {
        Word::Function(_) => name.ends_with(known),
        Word::Constant(_) => name == known,
        _ => false,
    }) || RESERVED.contains(&name.as_str())
}

/// The words of `line` from byte `at` on, with [`Word::End`] last. `arguments` are not split.
pub(super) fn split<'a>(
    line: &'a str,
    mut at: usize,
    arguments: &[&'a str],
) -> Result<Vec<(Word<'a>, Span)>, Diagnostic> {
    let mut splitter = Splitter {
        line,
        arguments,
        words: Vec::new(),
    };
    while let Some(blanks) = line[at..].find(|c| !is_blank(c)) {
        at = splitter.token(at + blanks)?;
    }
    let mut words = splitter.words;
    // Beside a small x, a capital X is a slider. Otherwise it is the coordinate.
    if !words
        .iter()
        .any(|(word, _)| matches!(word, Word::Letter("x" | "y" | "z")))
        && arguments.is_empty()
    {
        for (word, _) in &mut words {
            *word = match *word {
                Word::Letter("X") => Word::Letter("x"),
                Word::Letter("Y") => Word::Letter("y"),
                Word::Letter("Z") => Word::Letter("z"),
                other => other,
            };
        }
    }
    words.pop_if(|(word, _)| *word == Word::Symbol(";"));
    words.push((Word::End, at..at));
    Ok(words)
}

struct Splitter<'a, 'b> {
    line: &'a str,
    arguments: &'b [&'a str],
    words: Vec<(Word<'a>, Span)>,
}

impl<'a> Splitter<'a, '_> {
    /// Reads the token at `start`, and returns its end.
    fn token(&mut self, start: usize) -> Result<usize, Diagnostic> {
        let rest = &self.line[start..];
        let (kind, length) = first_token(rest);
        let (text, span) = (&rest[..length], start..start + length);
        let word = match kind {
            Kind::Comment => return Ok(span.end),
            Kind::Name => return self.letters(span),
            Kind::Number => number(text, &span)?,
            Kind::Symbol("||") => {
                self.words.push((Word::Symbol("|"), start..start + 1));
                return Ok(start + 1);
            }
            Kind::Symbol("&&") => Word::Symbol("and"),
            Kind::Symbol(symbol) => Word::Symbol(symbol),
            _ if text == "√" => Word::Function("sqrt"),
            _ if text == "⁻" || text.starts_with(SUPERSCRIPTS) => return self.superscript(start),
            _ => {
                let first: String = text.chars().take(1).flat_map(char::escape_debug).collect();
                return Err(Diagnostic::error(
                    span,
                    format!("`{first}` has no meaning in a formula"),
                ));
            }
        };
        self.words.push((word, span.clone()));
        Ok(span.end)
    }

    fn superscript(&mut self, start: usize) -> Result<usize, Diagnostic> {
        let rest = &self.line[start..];
        let raised = rest.strip_prefix('⁻').unwrap_or(rest);
        let span = start..self.line.len() - raised.trim_start_matches(SUPERSCRIPTS).len();
        let digits = raised
            .chars()
            .map_while(|c| SUPERSCRIPTS.iter().position(|&digit| digit == c));
        let exponent = number(
            &digits.map(|digit| digit.to_string()).collect::<String>(),
            &span,
        )?;
        let sign = (raised.len() < rest.len()).then_some(Word::Symbol("-"));
        let words = [Some(Word::Symbol("^")), sign, Some(exponent)]
            .into_iter()
            .flatten();
        self.words.extend(words.map(|word| (word, span.clone())));
        Ok(span.end)
    }

    fn letters(&mut self, span: Span) -> Result<usize, Diagnostic> {
        let run = &self.line[span.clone()];
        if run.chars().count() > MAX_NAME_LENGTH {
            let message =
                format!("this name is too long: the limit is {MAX_NAME_LENGTH} characters");
            return Err(Diagnostic::error(span, message));
        }
        if let Some(reserved) = RESERVED.iter().find(|&&word| word == run) {
            self.words.push((Word::Symbol(reserved), span.clone()));
            return Ok(span.end);
        }
        let (first, mut at) = (self.words.len(), span.start);
        while at < span.end {
            if self.line[at..].starts_with(|c: char| c.is_ascii_digit()) {
                // The number in `sin2x` or `sin2.5x`.
                break;
            }
            let (word, length) = self.first_word(&self.line[at..span.end]);
            if let Word::Letter(name) = word
                && !self.arguments.contains(&name)
                && let Some(digits) = name.strip_prefix(['x', 'y', 'z'])
                && digits.starts_with(|c: char| c.is_ascii_digit())
            {
                let (letter, digit) = (&name[..1], &digits[..1]);
                let help = format!(
                    "write `{letter}^{digit}` for a power, or `{letter}_{digit}` for a slider"
                );
                return Err(
                    Diagnostic::error(at..at + length, format!("`{name}` is ambiguous"))
                        .with_help(help),
                );
            }
            self.words.push((word, at..at + length));
            at += length;
        }
        self.check_spelling(first, span.start..at)?;
        Ok(at)
    }

    /// The longest known word with which `run` starts, or else a letter with its subscript.
    fn first_word(&self, run: &'a str) -> (Word<'a>, usize) {
        let known = known_words().filter(|(name, _)| {
            run.get(..name.len())
                .is_some_and(|start| start.eq_ignore_ascii_case(name))
        });
        let arguments = self.arguments.iter().filter(|&name| run.starts_with(name));
        let candidates = known.map(|(name, word)| (word, name.len()));
        let candidates = candidates.chain(arguments.map(|&name| (Word::Letter(name), name.len())));
        let tail = run.get(run.ceil_char_boundary(1)..).unwrap_or_default();
        let after = if tail.starts_with('_') {
            ""
        } else {
            tail.trim_start_matches(|c: char| c.is_ascii_digit())
        };
        let letter = &run[..run.len() - after.len()];
        match candidates.max_by_key(|&(_, length)| length) {
            Some((word, length))
                if length >= letter.len() || matches!(word, Word::Constant("PI")) =>
            {
                (word, length)
            }
            _ => (Word::Letter(letter), letter.len()),
        }
    }

    /// Refuses a run of letters that is more likely one unknown name than a product of sliders.
    fn check_spelling(&self, first: usize, span: Span) -> Result<(), Diagnostic> {
        let (run, words) = (&self.line[span.clone()], &self.words[first..]);
        let is_stray = |word: Word<'_>| match word {
            Word::Letter(name) => {
                name.chars().count() == 1
                    && !"xyzuvXYZ".contains(name)
                    && !self.arguments.contains(&name)
            }
            _ => word == Word::Constant("E"),
        };
        let strays = words.iter().filter(|(word, _)| is_stray(*word)).count();
        if strays == 0 || words.len() == 1 {
            return Ok(());
        }
        let is_function = |word: Word<'_>| matches!(word, Word::Function(_));
        let has_function = words.iter().any(|(word, _)| is_function(*word));
        let called = self.line[span.end..].trim_start().starts_with('(')
            && !is_function(words[words.len() - 1].0);
        let nearest = nearest_name(
            run,
            known_words()
                .filter(|(_, word)| is_function(*word))
                .map(|(name, _)| name),
        );
        let enough_strays = match (called, nearest) {
            (true, Some(_)) if has_function => 1,
            (true, Some(_)) => 2,
            (true, None) | (false, Some(_)) => 3,
            (false, None) => 4,
        };
        if strays < enough_strays {
            return Ok(());
        }
        let error = Diagnostic::error(
            span,
            format!(
                "unknown {} `{run}`",
                if called { "function" } else { "name" }
            ),
        );
        Err(error.with_help(match nearest {
            Some(name) => format!("did you mean `{name}`?"),
            None => {
                "a slider is one letter; for a product of several, put `*` between them".to_owned()
            }
        }))
    }
}

fn number(text: &str, span: &Span) -> Result<Word<'static>, Diagnostic> {
    match text.parse::<f64>() {
        Ok(value) if value.is_finite() => Ok(Word::Number(value)),
        Ok(_) => Err(Diagnostic::error(span.clone(), "this number is too large")),
        Err(_) => Err(Diagnostic::error(
            span.clone(),
            "expected a digit after this",
        )),
    }
}
