//! The syntax tree. Runs of operators and of `else if` are lists, so only nesting makes it deep.

use std::fmt;

use crate::diagnostic::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    Real,
    /// A real that is known to be whole.
    Int,
    Bool,
    /// The real part, the imaginary part, and then the modulus or its negative.
    Complex,
    Vector(usize),
    /// Square, and stored by columns.
    Matrix(usize),
}

impl Type {
    pub const NAMES: [(&str, Self); 10] = [
        ("real", Self::Real),
        ("int", Self::Int),
        ("entero", Self::Int),
        ("bool", Self::Bool),
        ("complex", Self::Complex),
        ("vec2", Self::Vector(2)),
        ("vec3", Self::Vector(3)),
        ("vec4", Self::Vector(4)),
        ("mat2", Self::Matrix(2)),
        ("mat3", Self::Matrix(3)),
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::NAMES
            .iter()
            .find(|(known, _)| *known == name)
            .map(|&(_, ty)| ty)
    }

    pub fn components(self) -> usize {
        match self {
            Self::Real | Self::Int | Self::Bool => 1,
            Self::Complex => 3,
            Self::Vector(size) => size,
            Self::Matrix(size) => size * size,
        }
    }

    pub fn is_number(self) -> bool {
        matches!(self, Self::Real | Self::Int)
    }
}

impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Real => out.write_str("real"),
            Self::Int => out.write_str("int"),
            Self::Bool => out.write_str("bool"),
            Self::Complex => out.write_str("complex"),
            Self::Vector(size) => write!(out, "vec{size}"),
            Self::Matrix(size) => write!(out, "mat{size}"),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Name<'a> {
    pub text: &'a str,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) struct Expression<'a> {
    pub form: Form<'a>,
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum Form<'a> {
    /// With its text.
    Number(f64, &'a str),
    Bool(bool),
    Name(&'a str),
    Call(Name<'a>, Vec<Expression<'a>>),
    /// `-`, `+` or `!`.
    Prefix(&'static str, Box<Expression<'a>>),
    /// Binary operators, applied from left to right.
    Chain(Box<Expression<'a>>, Vec<(Name<'static>, Expression<'a>)>),
    /// Conditions with their values, and the value when none holds.
    If(Vec<[Expression<'a>; 2]>, Box<Expression<'a>>),
    Index(Box<[Expression<'a>; 2]>),
    Swizzle(Box<Expression<'a>>, Name<'a>),
    // The rest are for the values of options.
    Text(String),
    List(Vec<Expression<'a>>),
    Record(Vec<KeyValue<'a>>),
}

#[derive(Debug)]
pub(crate) struct KeyValue<'a> {
    pub key: Name<'a>,
    pub value: Expression<'a>,
}

/// A function, or a constant if it has no list of arguments.
#[derive(Debug)]
pub(crate) struct Definition<'a> {
    pub name: Name<'a>,
    pub arguments: Option<Vec<(Name<'a>, Type)>>,
    pub result: Type,
    pub body: Expression<'a>,
}

#[derive(Debug)]
pub(crate) enum Statement<'a> {
    Definition(Definition<'a>),
    Param {
        name: Name<'a>,
        value: Expression<'a>,
        range: Option<Expression<'a>>,
    },
    Plot {
        names: Vec<Name<'a>>,
        options: Vec<KeyValue<'a>>,
    },
    View {
        pairs: Vec<KeyValue<'a>>,
        span: Span,
    },
    /// A definition that did not parse. Its uses should not be reported as well.
    Broken(Name<'a>),
}
