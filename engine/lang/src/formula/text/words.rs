//! Splits a plain line into words. Letters that run together, as in `xsiny`, are separated here.

use super::header::Header;
use super::token::{self, Token, is_name_part};
use super::vocabulary::{self, CONSTANTS, MODULES, Reach, Vocabulary};
use super::{greek, spelling};
use crate::diagnostic::Span;
use crate::formula::Read;
use crate::{Diagnostic, MAX_NAME_LENGTH};

#[derive(Clone, Debug, PartialEq)]
pub(in crate::formula) enum Word {
    // These four hold the language's spelling.
    Number(String),
    Text(String),
    Constant(&'static str),
    Function(&'static str),
    /// A coordinate, an argument, a slider or a defined value.
    Letter(String),
    /// A function of the list, with suffixes such as `Px`.
    Defined(String, Vec<String>),
    /// An operator, a bracket or a keyword.
    Symbol(&'static str),
    End,
}

/// What a whole run of letters may stand for, in any letter case.
const KEYWORDS: [(&str, Word); 17] = [
    ("if", Word::Symbol("if")),
    ("then", Word::Symbol("then")),
    ("else", Word::Symbol("else")),
    ("otherwise", Word::Symbol("else")),
    ("and", Word::Symbol("and")),
    ("or", Word::Symbol("or")),
    ("not", Word::Symbol("not")),
    ("for", Word::Symbol("for")),
    ("with", Word::Symbol("for")),
    ("when", Word::Symbol("for")),
    ("where", Word::Symbol("where")),
    ("from", Word::Symbol("from")),
    ("range", Word::Symbol("range")),
    ("deg", Word::Symbol("°")),
    ("degree", Word::Symbol("°")),
    ("undefined", Word::Constant("undefined")),
    ("nan", Word::Constant("undefined")),
];

/// The words of `text` after its header, with [`Word::End`] last.
pub(in crate::formula) fn split(
    text: &str,
    header: &Header,
    vocabulary: &Vocabulary,
) -> Read<Vec<(Word, Span)>> {
    let mut splitter = Splitter {
        text,
        header,
        vocabulary,
        words: Vec::new(),
        awaits_to: false,
    };
    let mut at = header.body;
    while let Some(blanks) = text[at..].find(|c: char| !c.is_whitespace()) {
        at = splitter.token(at + blanks)?;
    }
    splitter.lower_capitals();
    let mut words = splitter.words;
    words.pop_if(|(word, _)| matches!(word, Word::Symbol(";" | "." | ",")));
    words.push((Word::End, at..at));
    Ok(words)
}

struct Splitter<'a> {
    text: &'a str,
    header: &'a Header,
    vocabulary: &'a Vocabulary,
    words: Vec<(Word, Span)>,
    /// After `from`, `to` is no product.
    awaits_to: bool,
}

impl Splitter<'_> {
    fn push(&mut self, word: Word, span: Span) -> usize {
        self.words.push((word, span.clone()));
        span.end
    }

    fn is_known(&self, name: &str) -> bool {
        self.header.has_argument(name) || self.vocabulary.has(name)
    }

    /// Reads the token at `start`, and returns its end.
    fn token(&mut self, start: usize) -> Read<usize> {
        let (token, length) = token::first(&self.text[start..]);
        let span = start..start + length;
        let typed = &self.text[span.clone()];
        let word = match token {
            Token::Run => return self.run(span),
            Token::Number => number(typed, &span)?,
            Token::Text => Word::Text(typed.to_owned()),
            Token::Symbol(symbol) => Word::Symbol(symbol),
            Token::Unknown => {
                let shown: String = typed.chars().flat_map(char::escape_debug).collect();
                let message = format!("`{shown}` has no meaning in a formula");
                return Err(Diagnostic::error(span, message));
            }
        };
        Ok(self.push(word, span))
    }

    fn run(&mut self, span: Span) -> Read<usize> {
        let (run, after) = (&self.text[span.clone()], &self.text[span.end..]);
        if run.chars().count() > MAX_NAME_LENGTH {
            let message =
                format!("this name is too long: the limit is {MAX_NAME_LENGTH} characters");
            return Err(Diagnostic::error(span, message));
        }
        let is_module = MODULES.contains(&run) && !self.is_known(run);
        if is_module
            && (after.strip_prefix('.')).is_some_and(|a| a.starts_with(char::is_alphabetic))
        {
            return self.qualified(span.start);
        }
        if let Some(word) = self.keyword(run, after.trim_start()) {
            return Ok(self.push(word, span));
        }
        let (first, mut at) = (self.words.len(), span.start);
        // What stops this is the number in `sin2x`, or the subscript in `log_2`.
        while self.text[at..span.end].starts_with(char::is_alphabetic) {
            let (word, length) = self.first_word(at..span.end, at == span.start);
            self.check_digits(&word, at..at + length)?;
            at = self.push(word, at..at + length);
        }
        let words = &self.words[first..];
        spelling::check(self.text, span.start..at, words, |name| self.is_known(name))?;
        Ok(at)
    }

    fn keyword(&mut self, run: &str, after: &str) -> Option<Word> {
        let follows_letter = matches!(
            self.words.last(),
            Some((Word::Letter(_) | Word::Symbol(")"), _))
        );
        let before_interval = after.starts_with(['[', '(']) || after.starts_with("range");
        match run {
            _ if self.is_known(run) => None,
            "in" if follows_letter && before_interval => Some(Word::Symbol("in")),
            "to" if self.awaits_to => Some(Word::Symbol("..")),
            "D" if after.starts_with('[') => Some(Word::Function("diff")),
            _ => {
                let mut keywords = KEYWORDS.into_iter();
                let (_, word) = keywords.find(|(known, _)| known.eq_ignore_ascii_case(run))?;
                self.awaits_to |= word == Word::Symbol("from");
                Some(word)
            }
        }
    }

    /// A name such as `scipy.special.erf`, which is never a product.
    fn qualified(&mut self, start: usize) -> Read<usize> {
        let mut at = start;
        let (module, name) = loop {
            let (_, length) = token::first(&self.text[at..]);
            let (name, after) = self.text[at..].split_at(length);
            let after = after.strip_prefix('.').unwrap_or_default();
            if !MODULES.contains(&name) || !after.starts_with(char::is_alphabetic) {
                break (&self.text[start..at], name);
            }
            at += length + 1;
        };
        let span = start..at + name.len();
        let is_normalized = !matches!(module, "sympy." | "sp." | "mpmath.");
        let constant = (CONSTANTS.iter()).find(|(typed, _)| typed.eq_ignore_ascii_case(name));
        let word = match (name, constant) {
            ("sinc", _) if is_normalized => Word::Function("normalized_sinc"),
            ("remainder", _) if module == "math." => {
                return Err(spelling::unknown("math.remainder", span, true, Some("mod")));
            }
            ("where", _) => Word::Symbol("where"),
            ("nan", _) => Word::Constant("undefined"),
            (_, Some(&(_, constant))) => Word::Constant(constant),
            _ => Word::Function(vocabulary::function(name).ok_or_else(|| {
                let message = format!("unknown function `{}`", &self.text[span.clone()]);
                Diagnostic::error(span.clone(), message)
                    .suggesting(name, vocabulary::function_names())
            })?),
        };
        Ok(self.push(word, span))
    }

    /// The longest word with which the rest of a run starts. Of equals, the user's own.
    fn first_word(&self, span: Span, starts_run: bool) -> (Word, usize) {
        let (run, after) = (&self.text[span.clone()], &self.text[span.end..]);
        let (letter, length) = self.letter(run);
        let starts = |name: &str| {
            (run.get(..name.len())).is_some_and(|start| start.eq_ignore_ascii_case(name))
        };
        let constant = CONSTANTS.iter().find(|(typed, _)| starts(typed));
        let plain = match constant {
            Some(&(typed, name)) if typed.len() >= length || name == "PI" => {
                (Word::Constant(name), typed.len())
            }
            _ => (Word::Letter(letter.clone()), length),
        };
        let functions = vocabulary::spellings().iter().filter(|own| {
            starts(own.typed) && self.reaches(own, &run[own.typed.len()..], after, starts_run)
        });
        let functions = functions.map(|own| (Word::Function(own.function), own.typed.len()));
        let bessel = (run.starts_with('J') && after.starts_with('(') && length == run.len())
            .then(|| letter.len() > 1 && !self.is_known(&letter));
        if bessel == Some(true) {
            return (Word::Function("J"), 1);
        }
        let ends = run.char_indices().map(|(at, c)| at + c.len_utf8());
        let names = ends.map(|end| (run[..end].to_owned(), end));
        let own = (names.chain([(letter, length)]))
            .filter(|(name, _)| self.is_known(name))
            .map(|(name, end)| self.own_word(name, end, &run[end..], after));
        let candidates = [plain].into_iter().chain(functions).chain(own);
        (candidates.max_by_key(|&(_, length)| length)).unwrap_or((Word::End, run.len()))
    }

    /// Whether a spelling is a function before the rest of its run, and what follows that.
    fn reaches(&self, own: &vocabulary::Spelling, rest: &str, after: &str, starts: bool) -> bool {
        let next = if rest.is_empty() { after } else { rest }.trim_start();
        let is_slider =
            |c: char| (self.vocabulary.kept_sliders).contains(&*c.encode_utf8(&mut [0; 4]));
        let is_bracketed = rest.is_empty() && next.starts_with(['(', '[', '{']);
        match own.reach {
            Reach::Anywhere => true,
            _ if own.typed.chars().all(is_slider) => false,
            Reach::BeforeValue => {
                is_bracketed || next.starts_with(|c: char| c.is_alphanumeric() || "^⟮|".contains(c))
            }
            Reach::Last if own.function == "gamma" => is_bracketed,
            Reach::Last if matches!(own.function, "sum" | "product") && rest.starts_with('_') => {
                true
            }
            Reach::Last => is_bracketed || (starts && rest.is_empty() && own.typed.len() > 2),
        }
    }

    /// One letter with its subscript, and the length that it was typed in.
    fn letter(&self, run: &str) -> (String, usize) {
        let named = greek::NAMED.iter().map(|&(name, _)| name).find(|name| {
            (run.get(..name.len())).is_some_and(|start| start.eq_ignore_ascii_case(name))
        });
        let base = named.unwrap_or(&run[..run.ceil_char_boundary(1)]);
        let tail = &run[base.len()..];
        let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
        let length = match tail.strip_prefix('_') {
            Some(subscript) if digits(subscript) > 0 => 1 + digits(subscript),
            Some("") => 0,
            Some(_) if token::braced_subscript(tail).is_some() => tail.len(),
            Some(_) => tail.find(|c| !is_name_part(c)).unwrap_or(tail.len()),
            None => digits(tail),
        };
        let name = format!("{base}{}", tail[..length].replace(['{', '}'], ""));
        (self.vocabulary.greek.spell(&name), base.len() + length)
    }

    /// A known name. A function takes any suffix that names something derived from it.
    fn own_word(&self, name: String, length: usize, rest: &str, after: &str) -> (Word, usize) {
        let is_own = self.header.has_argument(&name) || self.header.is_function(&name);
        let Some(arguments) = self.vocabulary.functions.get(&name).filter(|_| !is_own) else {
            return (Word::Letter(name), length);
        };
        let is_called = after.trim_start().starts_with(['(', '[', '\'']);
        if let Some(suffixes) = self.suffixes(rest, arguments, is_called) {
            return (Word::Defined(name, suffixes), length + rest.len());
        }
        if (is_called && rest.is_empty()) || self.vocabulary.is_of_position(&name) {
            (Word::Defined(name, Vec::new()), length)
        } else {
            (Word::Letter(name), length)
        }
    }

    /// The language's suffixes for `_xy`, `PxPy`, `Normal`, and before a bracket `xy`.
    fn suffixes(&self, typed: &str, arguments: &[String], is_called: bool) -> Option<Vec<String>> {
        let is_marked = typed.starts_with(['_', 'P']) || (is_called && arguments.len() > 1);
        let (mut rest, mut suffixes) = (typed.trim_matches(['_', '{', '}']), Vec::new());
        while !rest.is_empty() && is_marked {
            let mut quantities = ["Normal", "Area", "K", "H"].into_iter();
            if let Some(quantity) = quantities.find(|name| rest.starts_with(name)) {
                suffixes.push(quantity.to_owned());
                rest = &rest[quantity.len()..];
                continue;
            }
            rest = rest.strip_prefix('P').unwrap_or(rest);
            let spellings = arguments
                .iter()
                .flat_map(|own| [(own, &**own), (own, greek::name(own))]);
            let (argument, spelling) = spellings
                .filter(|(_, spelling)| rest.starts_with(spelling))
                .max_by_key(|(_, spelling)| spelling.len())?;
            suffixes.push(format!("P{argument}"));
            rest = &rest[spelling.len()..];
        }
        (!suffixes.is_empty()).then_some(suffixes)
    }

    /// Pasting from a PDF turns `x²` into `x2`.
    fn check_digits(&self, word: &Word, span: Span) -> Read<()> {
        if let Word::Letter(name) = word
            && let Some(digits) = name.strip_prefix(['x', 'y', 'z'])
            && digits.starts_with(|c: char| c.is_ascii_digit())
            && digits != "0"
            && !self.is_known(name)
        {
            let (letter, digit) = (&name[..1], &digits[..1]);
            let help =
                format!("write `{letter}^{digit}` for a power, or `{letter}_{digit}` for a slider");
            return Err(Diagnostic::error(span, format!("`{name}` is ambiguous")).with_help(help));
        }
        Ok(())
    }

    /// Beside a small x, a capital X is a slider. Otherwise it is the coordinate.
    fn lower_capitals(&mut self) {
        for (capital, small) in [("X", "x"), ("Y", "y"), ("Z", "z")] {
            let [upper, lower] = [capital, small].map(|name| Word::Letter(name.to_owned()));
            let is_foreign = self.header.arguments().is_some() && !self.header.has_argument(small);
            let is_taken = self.header.has_argument(capital) || self.vocabulary.is_value(capital);
            if is_foreign || is_taken || self.words.iter().any(|(word, _)| *word == lower) {
                continue;
            }
            for (word, _) in self.words.iter_mut().filter(|(word, _)| *word == upper) {
                *word = lower.clone();
            }
        }
    }
}

fn number(typed: &str, span: &Span) -> Read<Word> {
    let value = typed.parse().ok().filter(|value: &f64| value.is_finite());
    let value = value.ok_or_else(|| Diagnostic::error(span.clone(), "this number is too large"))?;
    // Exact algebra needs the digits that an `f64` drops.
    if typed.len() > 15 {
        return Ok(Word::Number(typed.to_owned()));
    }
    let text = format!("{value:?}");
    Ok(Word::Number(
        text.strip_suffix(".0").unwrap_or(&text).to_owned(),
    ))
}
