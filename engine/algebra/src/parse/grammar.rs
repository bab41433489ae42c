//! Tokens to a polynomial, multiplied out on the way.
//!
//! ```text
//! equation = sum ["=" sum]
//! sum      = product {("+" | "-") product}
//! product  = signed {("*" | "/") signed | power}
//! signed   = {"+" | "-"} power
//! power    = atom [superscript | "^" signed]
//! atom     = number | name | "(" sum ")"
//! ```

use std::ops::Range;

use dashu_ratio::RBig;

use super::Fault;
use super::lexer::{Kind, Token, tokenize};
use crate::budget::Budget;
use crate::decimal::parse_decimal;
use crate::error::Error;
use crate::number::words;
use crate::polynomial::Polynomial;
use crate::variables::Variables;

/// The most brackets and exponents within one another.
const MAX_DEPTH: usize = 100;

/// The most terms of a polynomial or of any part of it.
const MAX_TERMS: usize = 100_000;

/// Names that would mislead if they were read as a variable times a bracket.
const FUNCTIONS: [&str; 17] = [
    "abs", "acos", "asin", "atan", "cos", "cosh", "exp", "ln", "log", "max", "min", "pow", "sin",
    "sinh", "sqrt", "tan", "tanh",
];

type Parsed = Result<Polynomial, Fault>;

pub(super) fn parse(text: &str, variables: &Variables, budget: &mut Budget) -> Parsed {
    let tokens = tokenize(text, variables)?;
    Parser {
        text,
        variables,
        budget,
        tokens,
        position: 0,
        depth: 0,
    }
    .equation()
}

struct Parser<'a, 'b> {
    text: &'a str,
    variables: &'a Variables,
    budget: &'a mut Budget<'b>,
    tokens: Vec<Token>,
    position: usize,
    depth: usize,
}

impl Parser<'_, '_> {
    fn peek(&self) -> &Token {
        &self.tokens[self.position]
    }

    fn accept(&mut self, kind: Kind) -> bool {
        let found = self.peek().kind == kind;
        self.position += usize::from(found);
        found
    }

    /// The text from the token at `start` to the last one read.
    fn span_from(&self, start: usize) -> Range<usize> {
        self.tokens[start].span.start..self.tokens[self.position - 1].span.end
    }

    fn fault(&self, start: usize, message: impl ToString) -> Fault {
        Fault::new(&self.span_from(start), message)
    }

    fn expected(&self, what: &str) -> Fault {
        let Token { kind, span } = self.peek();
        match kind {
            Kind::End => Fault::new(span, format!("expected {what}, but the text ends")),
            _ => Fault::new(
                span,
                format!("expected {what}, found `{}`", &self.text[span.clone()]),
            ),
        }
    }

    fn too_many_terms(&self, start: usize) -> Fault {
        self.fault(start, format!("this has more than {MAX_TERMS} terms"))
    }

    /// Holds the value of the text from `start` to the limits.
    fn checked(&self, start: usize, value: Result<Polynomial, Error>) -> Parsed {
        match value {
            Ok(value) if value.term_count() <= MAX_TERMS => Ok(value),
            Ok(_) => Err(self.too_many_terms(start)),
            Err(Error::WorkLimit(_) | Error::MemoryLimit(_)) => {
                Err(self.fault(start, "this is too large to multiply out"))
            }
            Err(error) => Err(self.fault(start, error)),
        }
    }

    fn equation(&mut self) -> Parsed {
        let mut value = self.sum()?;
        if self.accept(Kind::Equals) {
            let difference = value.sub(&self.sum()?, self.budget);
            value = self.checked(0, difference)?;
        }
        match self.peek().kind {
            Kind::End => Ok(value),
            Kind::Close(_) => Err(Fault::new(
                &self.peek().span,
                "this bracket was never opened",
            )),
            Kind::Equals => Err(Fault::new(
                &self.peek().span,
                "an equation has only one `=`",
            )),
            _ => Err(self.expected("an operator")),
        }
    }

    fn sum(&mut self) -> Parsed {
        let start = self.position;
        let mut parts = vec![self.product()?];
        let mut bytes = 0;
        // The sign is left for `signed` to read.
        while matches!(self.peek().kind, Kind::Plus | Kind::Minus) {
            let part = self.product()?;
            bytes += part.numerator().bytes();
            parts.push(self.checked(start, self.budget.hold(bytes).map(|()| part))?);
        }
        let sum = Polynomial::sum(&parts, self.budget);
        self.checked(start, sum)
    }

    fn product(&mut self) -> Parsed {
        let start = self.position;
        let mut value = self.signed()?;
        loop {
            let factor = if self.accept(Kind::Over) {
                let start = self.position;
                let divisor = self.signed()?;
                self.reciprocal(
                    start,
                    &divisor,
                    "a polynomial can only be divided by a number",
                )?
            } else if self.accept(Kind::Times)
                || matches!(self.peek().kind, Kind::Name | Kind::Open(_))
            {
                self.signed()?
            } else {
                return Ok(value);
            };
            let product = value.mul(&factor, self.budget);
            value = self.checked(start, product)?;
        }
    }

    fn reciprocal(&self, start: usize, value: &Polynomial, if_variable: &str) -> Parsed {
        match value.as_constant() {
            None => Err(self.fault(start, if_variable)),
            Some(value) if value.is_zero() => Err(self.fault(start, Error::DivisionByZero)),
            Some(value) => Ok(Polynomial::constant(RBig::ONE / value)),
        }
    }

    fn signed(&mut self) -> Parsed {
        if self.depth > MAX_DEPTH {
            let message = format!("the nesting exceeds the limit of {MAX_DEPTH}");
            return Err(Fault::new(&self.peek().span, message));
        }
        let mut negative = false;
        while let kind @ (Kind::Plus | Kind::Minus) = self.peek().kind {
            negative ^= kind == Kind::Minus;
            self.position += 1;
        }
        self.depth += 1;
        let value = self.power()?;
        self.depth -= 1;
        Ok(if negative { value.neg() } else { value })
    }

    fn power(&mut self) -> Parsed {
        let start = self.position;
        let mut base = self.atom()?;
        let exponent = if let Kind::Superscript(exponent) = self.peek().kind {
            self.position += 1;
            exponent
        } else if self.accept(Kind::Power) {
            let exponent = self.exponent()?;
            if exponent < 0 {
                base = self.reciprocal(start, &base, "a polynomial has no negative powers")?;
            }
            exponent.unsigned_abs()
        } else {
            return Ok(base);
        };
        if fewest_terms_of_power(&base, exponent) > MAX_TERMS as f64 {
            return Err(self.too_many_terms(start));
        }
        let terms = base.numerator().terms().iter();
        let degree = terms.map(|term| term.monomial.degree()).max().unwrap_or(0);
        if exponent.saturating_mul(degree.into()) > crate::MAX_DEGREE.into() {
            return self.checked(start, Err(Error::DegreeLimit));
        }
        let power = base.pow(exponent, self.budget);
        self.checked(start, power)
    }

    fn exponent(&mut self) -> Result<i64, Fault> {
        let start = self.position;
        let Some(value) = self.signed()?.as_constant().filter(RBig::is_int) else {
            return Err(self.fault(start, "an exponent must be a whole number"));
        };
        i64::try_from(value.numerator())
            .map_err(|_| self.fault(start, "this exponent is too large"))
    }

    fn atom(&mut self) -> Parsed {
        let start = self.position;
        let Token { kind, span } = self.peek().clone();
        let text = &self.text[span];
        match kind {
            Kind::Number => {
                self.position += 1;
                let value = parse_decimal(text).and_then(|value| {
                    let size = words(value.numerator()) + value.denominator().as_words().len();
                    self.budget.spend(size * size)?;
                    Ok(Polynomial::constant(value))
                });
                self.checked(start, value)
            }
            Kind::Name => {
                self.position += 1;
                let is_call = matches!(self.peek().kind, Kind::Open(_) | Kind::Name);
                if is_call && FUNCTIONS.contains(&text) {
                    return Err(self.fault(start, format!("`{text}` is not a polynomial")));
                }
                let Some(index) = self.variables.index(text) else {
                    let known = self.variables.names().join(", ");
                    let message = format!("`{text}` is not among the variables ({known})");
                    return Err(self.fault(start, message));
                };
                self.checked(start, Polynomial::variable(index))
            }
            Kind::Open(closer) => {
                self.position += 1;
                let value = self.sum()?;
                if !self.accept(Kind::Close(closer)) {
                    return Err(self.expected(&format!("`{closer}`")));
                }
                Ok(value)
            }
            _ => Err(self.expected("a number, a variable or a bracket")),
        }
    }
}

/// Exact where all terms but one have a variable of their own, as then no two products of terms
/// meet. Otherwise it is 0, and only multiplying out tells.
fn fewest_terms_of_power(base: &Polynomial, exponent: u64) -> f64 {
    let supports = || (base.numerator().terms().iter()).map(|term| term.monomial.support());
    let (_, shared) = supports().fold((0, 0), |(seen, shared), support| {
        (seen | support, shared | seen & support)
    });
    if supports().filter(|support| support & !shared == 0).count() > 1 {
        return 0.0;
    }
    let choices = (1..base.term_count()).map(|k| (exponent as f64 + k as f64) / k as f64);
    choices.product::<f64>().round()
}
