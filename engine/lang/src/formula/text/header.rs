//! The name with which a line may start.

use super::token::{Token, tokens};
use super::vocabulary::{self, CONSTANTS, Vocabulary};
use super::words::{self, Word};
use crate::MAX_NAME_LENGTH;
use crate::diagnostic::Span;
use crate::syntax::RESERVED;

const MAX_ARGUMENTS: usize = 16;

#[derive(Clone, Default)]
pub(in crate::formula) struct Header {
    pub form: Form,
    /// Where the words start. The name of a value is among them, since `c = x y` may be an equation.
    pub body: usize,
}

#[derive(Clone, Default)]
pub(in crate::formula) enum Form {
    #[default]
    None,
    /// `a = ...`
    Value(String),
    /// `f(x, y) = ...`, or without a name `(x, y) -> ...`
    Function(Option<String>, Vec<String>),
    /// `s: ...`
    Title(String),
}

impl Header {
    /// Of `vocabulary`, only the spellings and the kept sliders matter.
    pub fn of(text: &str, vocabulary: &Vocabulary) -> Self {
        let tokens: Vec<_> = tokens(text).take(4 * MAX_ARGUMENTS).collect();
        let start = Cursor {
            text,
            tokens: &tokens,
            vocabulary,
        };
        let mut after_z = start;
        let is_height = after_z.name().as_deref() == Some("z") && after_z.eat(&["="]);
        (start.function())
            .or_else(|| after_z.function().filter(|_| is_height))
            .or_else(|| start.lambda(None))
            .or_else(|| start.named())
            .unwrap_or_default()
    }

    pub fn name(&self) -> Option<&str> {
        match &self.form {
            Form::None => None,
            Form::Value(name) | Form::Title(name) => Some(name),
            Form::Function(name, _) => name.as_deref(),
        }
    }

    pub fn arguments(&self) -> Option<&[String]> {
        match &self.form {
            Form::Function(_, arguments) => Some(arguments),
            _ => None,
        }
    }

    pub fn has_argument(&self, name: &str) -> bool {
        (self.arguments()).is_some_and(|all| all.iter().any(|own| own == name))
    }

    pub fn is_function(&self, name: &str) -> bool {
        self.arguments().is_some() && self.name() == Some(name)
    }
}

/// Whether `name` is a keyword, a constant or a function, or ends in one as `xsin` does.
fn is_taken(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    vocabulary::elementary_names().any(|own| name.ends_with(own))
        || CONSTANTS.iter().any(|(typed, _)| *typed == name)
        || RESERVED.contains(&name.as_str())
}

#[derive(Clone, Copy)]
struct Cursor<'a> {
    text: &'a str,
    tokens: &'a [(Token, Span)],
    vocabulary: &'a Vocabulary,
}

impl<'a> Cursor<'a> {
    fn position(&self) -> usize {
        (self.tokens.first()).map_or(self.text.len(), |(_, span)| span.start)
    }

    fn rest(&self) -> &'a str {
        &self.text[self.position()..]
    }

    fn eat(&mut self, symbols: &[&str]) -> bool {
        let next = self.tokens.first();
        let found = matches!(next, Some((Token::Symbol(symbol), _)) if symbols.contains(symbol));
        self.tokens = &self.tokens[usize::from(found)..];
        found
    }

    /// Mathematica's `x_` counts as `x`.
    fn name(&mut self) -> Option<String> {
        let [(Token::Run, span), rest @ ..] = self.tokens else {
            return None;
        };
        self.tokens = rest;
        let name = self.text[span.clone()].replace(['{', '}'], "");
        let name = self.vocabulary.greek.spell(name.trim_end_matches('_'));
        (name.chars().count() <= MAX_NAME_LENGTH).then_some(name)
    }

    fn arguments(&mut self, close: &[&str]) -> Option<Vec<String>> {
        let mut arguments = Vec::new();
        while arguments.len() < MAX_ARGUMENTS {
            let name = self.name()?;
            if is_taken(&name) || arguments.contains(&name) {
                return None;
            }
            arguments.push(name);
            if self.eat(close) {
                return Some(arguments);
            }
            self.eat(&[","]).then_some(())?;
        }
        None
    }

    fn function_of(self, name: Option<String>, arguments: Vec<String>) -> Header {
        Header {
            form: Form::Function(name, arguments),
            body: self.position(),
        }
    }

    fn function(mut self) -> Option<Header> {
        let name = self.name()?;
        self.eat(&["(", "["]).then_some(())?;
        let arguments = self.arguments(&[")", "]"])?;
        self.eat(&["="]).then_some(())?;
        let rest = self.rest();
        let is_of_position = (arguments.iter()).all(|own| matches!(&**own, "x" | "y" | "z"));
        // `y(x) = ...` and `hypot(x, y) = 1` are equations, and `x(t) = ...` is a component.
        let is_equation = match &*name {
            "x" | "y" => true,
            "z" => {
                arguments.contains(&name)
                    || (!is_of_position && rest.contains("x") && rest.contains('='))
            }
            _ if vocabulary::function(&name).is_some() && is_of_position => {
                rest.contains('z') || !arguments.iter().any(|own| rest.contains(own))
            }
            _ => rest.trim() == "z" && !arguments.iter().any(|own| own == "z"),
        };
        (!is_equation && !is_taken(&name)).then(|| self.function_of(Some(name), arguments))
    }

    /// `lambda x, y:`, `@(x, y)` or `(x, y) ->`.
    fn lambda(mut self, name: Option<String>) -> Option<Header> {
        let is_matlab = self.eat(&["@"]);
        let arguments = if self.rest().starts_with("lambda ") {
            self.name();
            self.arguments(&[":"])?
        } else if self.eat(&["("]) {
            let arguments = self.arguments(&[")"])?;
            (is_matlab || self.eat(&["->"])).then_some(arguments)?
        } else {
            self.arguments(&["->"])?
        };
        Some(self.function_of(name, arguments))
    }

    fn named(mut self) -> Option<Header> {
        let name = self.name().filter(|name| !RESERVED.contains(&&**name))?;
        let is_title = self.eat(&[":"]);
        (is_title || self.eat(&["="])).then_some(())?;
        if let Some(header) = self.lambda(Some(name.clone())) {
            return Some(header);
        }
        if is_title {
            return Some(Header {
                form: Form::Title(name),
                body: self.position(),
            });
        }
        self.can_be_value(&name).then_some(Header {
            form: Form::Value(name),
            body: 0,
        })
    }

    /// Whether `name` is one name, rather than a product such as `az` or `sinx`.
    fn can_be_value(&self, name: &str) -> bool {
        let rest = self.rest();
        let is_tuple = rest.starts_with(['(', '<', '⟨']) && rest.contains(',');
        let has_coordinate = tokens(rest).any(|(token, span)| {
            token == Token::Run && rest[span].contains(['x', 'y', 'z', 'X', 'Y', 'Z'])
        });
        let Ok(words) = words::split(name, &Header::default(), self.vocabulary) else {
            return !matches!(name.as_bytes(), [b'x'..=b'z', b'2'..=b'9']) || !has_coordinate;
        };
        let is_coordinate = |(word, _): &(Word, Span)| match word {
            Word::Letter(letter) => matches!(&**letter, "x" | "y" | "z"),
            _ => false,
        };
        match &words[..] {
            [only, _] if is_coordinate(only) => false,
            [(Word::Letter(_), _), _] => true,
            [(Word::Constant("E"), _), _] => is_tuple || !has_coordinate,
            [(Word::Function(_), _), _] => !is_taken(name),
            [_, _] => false,
            _ => {
                let is_letter = |(word, _): &(Word, Span)| {
                    matches!(word, Word::Letter(_) | Word::Constant("E") | Word::End)
                };
                words.iter().all(is_letter)
                    && !words.iter().any(is_coordinate)
                    && (is_tuple || !has_coordinate)
            }
        }
    }
}
