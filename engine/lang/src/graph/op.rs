//! The operator table. The `f64` meaning given here is the definition. Intervals, derivatives and
//! names each match on these enums without a fallback, so none of them can miss an operator. Shaders
//! define each operator under its name, on numbers and on ranges.

use std::f64::consts::PI;

use super::special;

/// An operator of one argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    Neg,
    Abs,
    /// -1, 0 or 1.
    Sign,
    Floor,
    Ceil,
    /// Halves go away from zero.
    Round,
    /// `x - floor(x)`.
    Fract,
    Sqrt,
    Cbrt,
    Exp,
    /// The natural logarithm.
    Log,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
    /// A whole power, by multiplication. In a graph the exponent is never 0 or 1.
    PowInt(i32),
    /// The derivative of this order of `sin x / x`.
    Sinc(u32),
    Erf,
    Erfc,
    /// At a pole it is infinite, with the sign that it has just above.
    Gamma,
    /// The derivative of this order of `gamma'/gamma`.
    Polygamma(u32),
}

/// An operator of two arguments. Comparisons give 1 or 0. All give NaN if an argument is NaN.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    Add,
    Sub,
    Mul,
    Div,
    /// Defined for a negative base only when the exponent is whole.
    Pow,
    /// Of y and x, in (-pi, pi], and 0 at the origin.
    Atan2,
    /// `a - b*floor(a/b)`, which has the sign of `b`.
    Mod,
    Min,
    Max,
    Less,
    LessEqual,
    Equal,
    /// The Bessel function of the first kind, of an order and x. Only whole orders have values.
    BesselJ,
}

impl Unary {
    #[inline(always)]
    pub fn apply(self, x: f64) -> f64 {
        match self {
            Self::Neg => -x,
            Self::Abs => x.abs(),
            Self::Sign if x == 0.0 => 0.0,
            Self::Sign => x.signum(),
            Self::Floor => x.floor(),
            Self::Ceil => x.ceil(),
            Self::Round => x.round(),
            Self::Fract => x - x.floor(),
            Self::Sqrt => x.sqrt(),
            Self::Cbrt => x.cbrt(),
            Self::Exp => x.exp(),
            Self::Log => x.ln(),
            Self::Sin => x.sin(),
            Self::Cos => x.cos(),
            Self::Tan => x.tan(),
            Self::Asin => x.asin(),
            Self::Acos => x.acos(),
            Self::Atan => x.atan(),
            Self::Sinh => x.sinh(),
            Self::Cosh => x.cosh(),
            Self::Tanh => x.tanh(),
            Self::Asinh => x.asinh(),
            Self::Acosh => acosh(x),
            Self::Atanh => x.abs().atanh().copysign(x),
            Self::PowInt(n) => whole_power(x, n),
            Self::Sinc(order) => special::sinc(order, x),
            Self::Erf => libm::erf(x),
            Self::Erfc => libm::erfc(x),
            Self::Gamma => special::gamma(x),
            Self::Polygamma(order) => special::polygamma(order, x),
        }
    }

    /// Its name in messages and in shaders.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Neg => "neg",
            Self::Abs => "abs",
            Self::Sign => "sign",
            Self::Floor => "floor",
            Self::Ceil => "ceil",
            Self::Round => "round",
            Self::Fract => "fract",
            Self::Sqrt => "sqrt",
            Self::Cbrt => "cbrt",
            Self::Exp => "exp",
            Self::Log => "log",
            Self::Sin => "sin",
            Self::Cos => "cos",
            Self::Tan => "tan",
            Self::Asin => "asin",
            Self::Acos => "acos",
            Self::Atan => "atan",
            Self::Sinh => "sinh",
            Self::Cosh => "cosh",
            Self::Tanh => "tanh",
            Self::Asinh => "asinh",
            Self::Acosh => "acosh",
            Self::Atanh => "atanh",
            Self::PowInt(_) => "pow",
            Self::Sinc(_) => "sinc",
            Self::Erf => "erf",
            Self::Erfc => "erfc",
            Self::Gamma => "gamma",
            Self::Polygamma(_) => "polygamma",
        }
    }

    /// The order of a derivative, which shaders take as a second argument.
    pub(crate) fn order(self) -> Option<u32> {
        match self {
            Self::Sinc(order) | Self::Polygamma(order) => Some(order),
            _ => None,
        }
    }

    /// Whether it is defined and continuous everywhere.
    pub(crate) fn is_regular(self) -> bool {
        let steps = matches!(
            self,
            Self::Sign | Self::Floor | Self::Ceil | Self::Round | Self::Fract
        );
        self.is_total() && !steps
    }

    /// Whether every real argument has a value.
    pub(crate) fn is_total(self) -> bool {
        match self {
            Self::PowInt(n) => n >= 0,
            Self::Sqrt | Self::Log | Self::Tan | Self::Gamma | Self::Polygamma(_) => false,
            Self::Asin | Self::Acos | Self::Acosh | Self::Atanh => false,
            _ => true,
        }
    }

    /// Labels the continuous piece of the operator on which `x` lies.
    pub(crate) fn piece(self, x: f64) -> f64 {
        match self {
            Self::Sign | Self::Floor | Self::Ceil | Self::Round => self.apply(x),
            Self::Fract => x.floor(),
            Self::Tan => (x / PI + 0.5).floor(),
            Self::PowInt(n) if n < 0 => truth(x < 0.0),
            Self::Gamma | Self::Polygamma(_) if x < 0.0 => x.floor(),
            _ => 0.0,
        }
    }
}

impl Binary {
    #[inline(always)]
    pub fn apply(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Sub => a - b,
            Self::Mul => a * b,
            Self::Div => a / b,
            _ if a.is_nan() || b.is_nan() => f64::NAN,
            Self::Pow => a.powf(b),
            // Adding zero clears the sign of a zero, which would pick the side of the cut.
            Self::Atan2 => (a + 0.0).atan2(b + 0.0),
            // Rounding may leave the remainder just outside its range.
            Self::Mod => (a - b * (a / b).floor()).clamp(b.min(0.0), b.max(0.0)),
            Self::Min => a.min(b),
            Self::Max => a.max(b),
            Self::Less => truth(a < b),
            Self::LessEqual => truth(a <= b),
            Self::Equal => truth(a == b),
            Self::BesselJ => special::bessel_j(a, b),
        }
    }

    /// Its name in messages and in shaders.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Add => "add",
            Self::Sub => "sub",
            Self::Mul => "mul",
            Self::Div => "div",
            Self::Pow => "pow",
            Self::Atan2 => "atan2",
            Self::Mod => "mod",
            Self::Min => "min",
            Self::Max => "max",
            Self::Less => "less",
            Self::LessEqual => "less_equal",
            Self::Equal => "equal",
            Self::BesselJ => "besselj",
        }
    }

    /// Whether it is defined and continuous everywhere.
    pub(crate) fn is_regular(self) -> bool {
        matches!(
            self,
            Self::Add | Self::Sub | Self::Mul | Self::Min | Self::Max
        )
    }

    pub(crate) fn is_total(self) -> bool {
        !matches!(self, Self::Div | Self::Pow | Self::Mod | Self::BesselJ)
    }

    pub(crate) fn commutes(self) -> bool {
        matches!(
            self,
            Self::Add | Self::Mul | Self::Min | Self::Max | Self::Equal
        )
    }

    /// Labels the continuous piece of the operator on which `(a, b)` lies.
    pub(crate) fn piece(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Div => truth(b < 0.0),
            Self::Pow => truth(a < 0.0 && b < 0.0),
            Self::Atan2 => truth(a < 0.0),
            Self::Mod => (a / b).floor(),
            Self::Less | Self::LessEqual | Self::Equal => self.apply(a, b),
            Self::Add | Self::Sub | Self::Mul | Self::Min | Self::Max | Self::BesselJ => 0.0,
        }
    }
}

/// The meaning of [`Expr::Select`](crate::Expr::Select).
#[inline(always)]
pub(crate) fn select(condition: f64, yes: f64, no: f64) -> f64 {
    if condition.is_nan() {
        f64::NAN
    } else if condition != 0.0 {
        yes
    } else {
        no
    }
}

fn truth(holds: bool) -> f64 {
    f64::from(u8::from(holds))
}

/// The standard library's loses digits near 1, where intervals rely on a few ulp.
fn acosh(x: f64) -> f64 {
    match x {
        ..1.0 => f64::NAN,
        ..2.0 => (x - 1.0 + ((x - 1.0) * (x + 1.0)).sqrt()).ln_1p(),
        _ => x.acosh(),
    }
}

/// Unlike `powi`, rounds the same way everywhere.
#[inline(always)]
fn whole_power(x: f64, n: i32) -> f64 {
    let (mut power, mut square, mut bits) = (1.0, x, n.unsigned_abs());
    while bits != 0 {
        if bits & 1 == 1 {
            power *= square;
        }
        square *= square;
        bits >>= 1;
    }
    if n < 0 { 1.0 / power } else { power }
}
