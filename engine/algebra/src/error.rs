//! Why a computation stopped.

use crate::decimal::MAX_DIGITS;
use crate::monomial::{MAX_DEGREE, MAX_VARIABLES};
use crate::number::MAX_BITS;

/// The result of a computation.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a computation stopped. The messages are written for users.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("the work limit of {0} was reached")]
    WorkLimit(u64),
    #[error("the memory limit of {0} bytes was reached")]
    MemoryLimit(usize),
    #[error("cancelled")]
    Cancelled,
    #[error("a degree exceeds the limit of {MAX_DEGREE}")]
    DegreeLimit,
    #[error("a coefficient exceeds the limit of {MAX_BITS} bits")]
    CoefficientLimit,
    #[error("a number exceeds the limit of {MAX_DIGITS} digits")]
    DigitLimit,
    #[error("there are more than {MAX_VARIABLES} variables")]
    VariableLimit,
    #[error("division by zero")]
    DivisionByZero,
    #[error("`{0}` is not a decimal number")]
    NotADecimal(Box<str>),
    #[error("`{0}` is not a variable name: expected a letter, then letters, digits or `_`")]
    NotAName(Box<str>),
    #[error("the variable `{0}` is listed twice")]
    RepeatedName(Box<str>),
    #[error("`{0}` is not a monomial order: expected lex, grlex or grevlex")]
    NotAnOrder(Box<str>),
    #[error("a chart has at most two parameters")]
    TooManyParameters,
}

impl Error {
    /// Whether something grew too large, which another method may avoid.
    pub(crate) fn is_overgrowth(&self) -> bool {
        matches!(
            self,
            Self::MemoryLimit(_) | Self::DegreeLimit | Self::CoefficientLimit
        )
    }
}
