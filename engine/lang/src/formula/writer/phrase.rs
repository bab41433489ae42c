//! Pieces of source text that know their type, and when they need brackets.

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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::formula) enum Type {
    Bool,
    Real,
    Complex,
    /// To the language it is a vector, but it is drawn as a dot.
    Point(usize),
    Vector(usize),
}

impl Type {
    pub fn size(self) -> Option<usize> {
        match self {
            Self::Point(size) | Self::Vector(size) => Some(size),
            _ => None,
        }
    }

    /// In the language.
    pub fn name(self) -> String {
        match self {
            Self::Bool => "bool".to_owned(),
            Self::Real => "real".to_owned(),
            Self::Complex => "complex".to_owned(),
            Self::Point(size) | Self::Vector(size) => format!("vec{size}"),
        }
    }

    pub fn described(self) -> String {
        match self {
            Self::Bool | Self::Real => "a number".to_owned(),
            Self::Complex => "a complex number".to_owned(),
            Self::Point(size) => format!("a point with {size} coordinates"),
            Self::Vector(size) => format!("a vector with {size} components"),
        }
    }
}

#[derive(Clone)]
pub(in crate::formula) struct Phrase {
    pub text: String,
    pub ty: Type,
    pub(super) level: Level,
}

impl Phrase {
    pub fn atom(text: impl Into<String>, ty: Type) -> Self {
        Self {
            text: text.into(),
            ty,
            level: Level::Atom,
        }
    }

    pub fn call(name: &str, arguments: &[Self], ty: Type) -> Self {
        let texts: Vec<_> = arguments.iter().map(|own| own.text.as_str()).collect();
        Self::atom(format!("{name}({})", texts.join(", ")), ty)
    }

    pub(super) fn with_type(self, ty: Type) -> Self {
        Self { ty, ..self }
    }

    /// In brackets, if it binds less tightly than `level`.
    pub(super) fn at_least(mut self, level: Level) -> Self {
        if self.level < level {
            (self.text, self.level) = (format!("({})", self.text), Level::Atom);
        }
        self
    }

    /// A condition counts as 1 or 0.
    pub fn number(self) -> Self {
        if self.ty == Type::Bool {
            Self::call("real", &[self], Type::Real)
        } else {
            self
        }
    }

    pub(super) fn prefixed(self, sign: &str) -> Self {
        let operand = self.at_least(Level::Power);
        Self {
            text: format!("{sign}{}", operand.text),
            level: Level::Signed,
            ..operand
        }
    }

    pub(super) fn component(self, axis: usize) -> Self {
        let name = crate::formula::tree::AXES[axis];
        Self::atom(
            format!("{}.{name}", self.at_least(Level::Atom).text),
            Type::Real,
        )
    }

    pub fn join(self, operator: &str, right: Self, ty: Type) -> Self {
        let (level, left_level, right_level) = match operator {
            "or" => (Level::Or, Level::Or, Level::And),
            "and" => (Level::And, Level::And, Level::And),
            "+" | "-" => (Level::Sum, Level::Sum, Level::Product),
            "*" | "/" => (Level::Product, Level::Product, Level::Power),
            "^" => (Level::Power, Level::Atom, Level::Atom),
            _ => (Level::Comparison, Level::Sum, Level::Sum),
        };
        let (mut text, right) = (self.at_least(left_level).text, right.at_least(right_level));
        let gap = if level < Level::Product { " " } else { "" };
        text.extend([gap, operator, gap, &right.text]);
        Self { text, ty, level }
    }
}
