//! Polynomials as people type them.

mod grammar;
mod lexer;

use std::ops::Range;

use crate::budget::Budget;
use crate::polynomial::Polynomial;
use crate::variables::Variables;
use lexer::{Kind, Token, tokenize};

/// The most bytes of one polynomial's text.
const MAX_BYTES: usize = 4 << 20;

/// The work allowed for multiplying out a whole system.
const EXPANSION_WORK: u64 = 2_000_000_000;

/// What is wrong with a polynomial's text, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("column {column}: {message}")]
#[non_exhaustive]
pub struct ParseError {
    /// Which of the texts is at fault, from 0.
    pub index: usize,
    /// The bytes at fault; empty at the end of the text.
    pub span: Range<usize>,
    /// The character at which the span starts, from 1.
    pub column: usize,
    /// What was expected or is not allowed.
    pub message: String,
}

impl ParseError {
    /// Two lines: the part of `text` around the fault, and carets under the fault.
    pub fn excerpt(&self, text: &str) -> String {
        const CONTEXT: usize = 36;
        let before = self.column.saturating_sub(1);
        let indent = before.min(CONTEXT);
        let shown = text.chars().skip(before - indent).take(indent + CONTEXT);
        let line: String = shown
            .map(|c| if c.is_control() { ' ' } else { c })
            .collect();
        let width = text
            .get(self.span.clone())
            .map_or(0, |fault| fault.chars().count());
        format!(
            "{line}\n{}{}",
            " ".repeat(indent),
            "^".repeat(width.clamp(1, CONTEXT))
        )
    }
}

/// An error within one text.
struct Fault {
    span: Range<usize>,
    message: String,
}

impl Fault {
    fn new(span: &Range<usize>, message: impl ToString) -> Self {
        Self {
            span: span.clone(),
            message: message.to_string(),
        }
    }

    fn locate(self, index: usize, text: &str) -> ParseError {
        let column = 1 + text
            .char_indices()
            .take_while(|(at, _)| *at < self.span.start)
            .count();
        ParseError {
            index,
            span: self.span,
            column,
            message: self.message,
        }
    }
}

/// Polynomials in common variables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct System {
    /// As given, or in the order in which they first appear.
    pub variables: Variables,
    /// One for each text. An equation is its left side minus its right side.
    pub polynomials: Vec<Polynomial>,
}

/// Reads one polynomial or equation in known variables.
pub fn parse_polynomial(text: &str, variables: &Variables) -> Result<Polynomial, ParseError> {
    let budget = &mut Budget::new(EXPANSION_WORK);
    grammar::parse(text, variables, budget).map_err(|fault| fault.locate(0, text))
}

/// Reads polynomials or equations. Without `variables`, every name in the texts is a variable.
pub fn parse_system(
    texts: &[impl AsRef<str>],
    variables: Option<&Variables>,
) -> Result<System, ParseError> {
    let texts: Vec<_> = texts.iter().map(AsRef::as_ref).collect();
    let variables = variables
        .cloned()
        .map_or_else(|| find_variables(&texts), Ok)?;
    let budget = &mut Budget::new(EXPANSION_WORK);
    let (mut polynomials, mut bytes) = (Vec::new(), 0);
    for (index, text) in texts.iter().enumerate() {
        let locate = |fault: Fault| fault.locate(index, text);
        let polynomial = grammar::parse(text, &variables, budget).map_err(locate)?;
        bytes += polynomial.numerator().bytes();
        budget
            .hold(bytes)
            .map_err(|error| locate(Fault::new(&(0..text.len()), error)))?;
        polynomials.push(polynomial);
    }
    Ok(System {
        variables,
        polynomials,
    })
}

fn find_variables(texts: &[&str]) -> Result<Variables, ParseError> {
    let mut variables = Variables::default();
    let mut first_uses = Vec::new();
    for (index, text) in texts.iter().enumerate() {
        let tokens = tokenize(text, &Variables::default()).map_err(|f| f.locate(index, text))?;
        for Token { span, .. } in tokens.into_iter().filter(|token| token.kind == Kind::Name) {
            let name = &text[span.clone()];
            if variables.index(name).is_none() {
                variables
                    .push(name)
                    .map_err(|e| Fault::new(&span, e).locate(index, text))?;
                first_uses.push((index, span));
            }
        }
    }
    for (name, (index, span)) in variables.names().iter().zip(first_uses) {
        let letters: Vec<_> = name.chars().map(String::from).collect();
        if letters.len() > 1
            && letters
                .iter()
                .all(|letter| variables.index(letter).is_some())
        {
            let product = letters.join("*");
            let message = format!(
                "`{name}` could be a variable or a product: write `{product}`, or list the variables"
            );
            return Err(Fault::new(&span, message).locate(index, texts[index]));
        }
    }
    Ok(variables)
}
