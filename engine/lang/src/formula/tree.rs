//! What a line says, free of how it was spelt.

use crate::diagnostic::Span;

/// Runs of operators are flat, so only nesting makes a tree deep.
#[derive(Clone, Debug)]
pub(super) struct Expr {
    pub form: Form,
    pub parts: Vec<Expr>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Form {
    // These three hold the language's spelling.
    Number(String),
    Text(String),
    Constant(&'static str),
    Letter(String),
    /// The unit vector along this axis.
    Basis(usize),
    /// Another line as a whole, in `intersect`.
    Line(String),
    /// `-`, `±`, `∓` or `not`.
    Prefix(&'static str),
    /// The operators between the parts, applied from the left. A blank is a product.
    Chain(Vec<&'static str>),
    /// Comparisons of neighbours, which all hold.
    Relation(Vec<&'static str>),
    Power,
    Call(&'static str),
    /// A call of a function of the list, with suffixes such as `Px`.
    Use(String, Vec<String>),
    Point,
    Vector,
    Component(usize),
    /// Conditions, each followed by its value, and perhaps a last value.
    Cases,
    /// A condition in braces.
    Restriction,
    /// `sum` or `product` with its index. The parts are the term and the ends.
    Series(&'static str, String),
    /// By these letters in turn.
    Derivative(Vec<String>),
    /// `a..b`
    Interval,
}

pub(super) const AXES: [&str; 3] = ["x", "y", "z"];

/// The letters for the unit vectors along them.
pub(super) const UNITS: [&str; 3] = ["i", "j", "k"];

impl Expr {
    pub fn leaf(form: Form, span: Span) -> Self {
        Self {
            form,
            parts: Vec::new(),
            span,
        }
    }

    pub fn named(letter: &str, span: &Span) -> Self {
        Self::leaf(Form::Letter(letter.to_owned()), span.clone())
    }

    pub fn number(text: &str, span: &Span) -> Self {
        Self::leaf(Form::Number(text.to_owned()), span.clone())
    }

    /// It spans its parts.
    pub fn of(form: Form, parts: impl Into<Vec<Self>>) -> Self {
        let parts = parts.into();
        let start = parts.iter().map(|part| part.span.start).min();
        let end = parts.iter().map(|part| part.span.end).max();
        Self {
            form,
            span: start.unwrap_or(0)..end.unwrap_or(0),
            parts,
        }
    }

    pub fn at(self, span: Span) -> Self {
        Self { span, ..self }
    }

    pub fn join(self, operator: &'static str, right: Self) -> Self {
        Self::of(Form::Chain(vec![operator]), [self, right])
    }

    pub fn compare(self, operator: &'static str, right: Self) -> Self {
        Self::of(Form::Relation(vec![operator]), [self, right])
    }

    pub fn raised(self, exponent: Option<Self>) -> Self {
        match exponent {
            Some(exponent) => Self::of(Form::Power, [self, exponent]),
            None => self,
        }
    }

    pub fn between(self, lo: Self, hi: Self) -> Self {
        Self::of(Form::Relation(vec!["<=", "<="]), [lo, self, hi])
    }

    /// `parts` joined by `and` or `or`. There must be one at least.
    pub fn all(operator: &'static str, mut parts: Vec<Self>) -> Self {
        if parts.len() == 1 {
            return parts.swap_remove(0);
        }
        let operators = vec![operator; parts.len().saturating_sub(1)];
        Self::of(Form::Chain(operators), parts)
    }

    pub fn letter(&self) -> Option<&str> {
        match &self.form {
            Form::Letter(name) => Some(name),
            _ => None,
        }
    }

    /// 0, 1 or 2 for a lone x, y or z.
    pub fn axis(&self) -> Option<usize> {
        AXES.iter().position(|axis| self.letter() == Some(axis))
    }

    /// The value of a whole literal, with its sign.
    pub fn whole(&self) -> Option<i32> {
        match (&self.form, &self.parts[..]) {
            (Form::Number(text), _) => text.parse().ok(),
            (Form::Prefix("-"), [inner]) => inner.whole().map(|value| -value),
            _ => None,
        }
    }

    pub fn is_tuple(&self) -> bool {
        matches!(self.form, Form::Point | Form::Vector)
    }

    pub fn is_chain_of(&self, operator: &str) -> bool {
        matches!(&self.form, Form::Chain(operators) if operators.first() == Some(&operator))
    }

    pub fn is_condition(&self) -> bool {
        matches!(self.form, Form::Relation(_) | Form::Prefix("not"))
            || self.is_chain_of("and")
            || self.is_chain_of("or")
    }

    pub fn is_equation(&self) -> bool {
        matches!(&self.form, Form::Relation(signs) if signs.iter().all(|sign| *sign == "=="))
    }

    /// Itself and all that is in it, from the left.
    pub fn walk(&self) -> impl Iterator<Item = &Self> {
        let mut stack = vec![self];
        std::iter::from_fn(move || {
            let next = stack.pop()?;
            stack.extend(next.parts.iter().rev());
            Some(next)
        })
    }

    pub fn has_letter(&self, is_wanted: impl Fn(&str) -> bool) -> bool {
        self.walk().filter_map(Self::letter).any(is_wanted)
    }

    /// The conditions that all have to hold, with each comparison of neighbours on its own.
    pub fn conjuncts(&self) -> Vec<Self> {
        match &self.form {
            Form::Relation(signs) => (signs.iter().zip(self.parts.windows(2)))
                .map(|(sign, pair)| pair[0].clone().compare(sign, pair[1].clone()))
                .collect(),
            _ if self.is_chain_of("and") => self.parts.iter().flat_map(Self::conjuncts).collect(),
            _ => vec![self.clone()],
        }
    }
}
