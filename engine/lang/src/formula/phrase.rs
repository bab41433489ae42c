//! Pieces of generated text that know when they need brackets.

use crate::diagnostic::Span;

/// How tightly the outermost operator binds, as in the language.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Level {
    Conditional,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Signed,
    Power,
    Atom,
}

/// A set of letters, by order of appearance. Those past the 64th are left out.
pub(super) type Letters = u64;

#[derive(Clone)]
pub(super) struct Phrase {
    pub text: String,
    pub level: Level,
    /// In the typed line.
    pub span: Span,
    /// Whether it is a multiple of pi.
    pub has_pi: bool,
    /// The letters that are in it without a factor of pi, and outside any function.
    pub bare: Letters,
}

impl Phrase {
    pub fn new(text: impl Into<String>, level: Level, span: Span) -> Self {
        Self {
            text: text.into(),
            level,
            span,
            has_pi: false,
            bare: 0,
        }
    }

    pub fn is_condition(&self) -> bool {
        matches!(self.level, Level::Or | Level::And | Level::Comparison)
    }

    /// In brackets, if it binds less tightly than `level`.
    pub fn at_least(mut self, level: Level) -> Self {
        if self.level < level {
            (self.text, self.level) = (format!("({})", self.text), Level::Atom);
        }
        self
    }

    /// As a number: a condition counts as 1 or 0.
    pub fn number(self) -> Self {
        if self.is_condition() {
            Self::new(format!("real({})", self.text), Level::Atom, self.span)
        } else {
            self
        }
    }

    pub fn negated(self) -> Self {
        let operand = self.number().at_least(Level::Power);
        Self {
            text: format!("-{}", operand.text),
            level: Level::Signed,
            ..operand
        }
    }

    pub fn join(self, operator: &str, right: Self) -> Self {
        let (level, left_level, right_level) = match operator {
            "or" => (Level::Or, Level::Or, Level::And),
            "and" => (Level::And, Level::And, Level::Comparison),
            "+" | "-" => (Level::Sum, Level::Sum, Level::Product),
            "*" | "/" => (Level::Product, Level::Product, Level::Power),
            "^" => (Level::Power, Level::Atom, Level::Atom),
            _ => (Level::Comparison, Level::Sum, Level::Sum),
        };
        let (left, right) = if level > Level::And {
            (self.number(), right.number())
        } else {
            (self, right)
        };
        let (mut left, right) = (left.at_least(left_level), right.at_least(right_level));
        let gap = if level < Level::Product { " " } else { "" };
        left.text.extend([gap, operator, gap, &right.text]);
        let has_pi = level == Level::Product && (left.has_pi || (operator == "*" && right.has_pi));
        let bare = if has_pi { 0 } else { left.bare | right.bare };
        Self {
            text: left.text,
            level,
            span: left.span.start..right.span.end,
            has_pi,
            bare,
        }
    }
}
