//! Exact polynomial algebra: Groebner bases and implicitization over the rationals.
//!
//! This crate is internal to Versine, and its interface may change in any release.
//!
//! Variables are numbered from 0, the largest first; [`Variables`] gives them names. Whatever can
//! take long draws on a [`Budget`], which bounds it, reports on it and cancels it.
//!
//! ```
//! use versine_algebra::{Basis, Budget, Order, RationalFunction, Variables};
//! use versine_algebra::{implicitize, parse_system};
//!
//! let budget = &mut Budget::default();
//! let system = parse_system(&["x^2 + y^2 = 1", "x = y"], None)?;
//! let basis = Basis::new(&system.polynomials, Order::Lex, budget)?;
//! assert_eq!(basis.lines(&system.variables), ["x - y", "y^2 - 1/2"]);
//!
//! let (u, v) = (RationalFunction::variable(0)?, RationalFunction::variable(1)?);
//! let umbrella = [u.mul(&v, budget)?, u, v.pow(2, budget)?];
//! let equations = implicitize(&umbrella, budget)?;
//! assert_eq!(equations[0].to_text(&Variables::xyz(), Order::Lex), "x^2 - y^2*z");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod accumulator;
mod budget;
mod decimal;
mod division;
mod error;
mod gcd;
mod groebner;
mod implicit;
mod monomial;
mod number;
mod order;
mod parse;
mod polynomial;
mod print;
mod race;
mod rational_function;
mod staircase;
#[cfg(test)]
mod tests;
mod variables;
mod whole;

pub use budget::{Budget, DEFAULT_MEMORY_LIMIT, DEFAULT_WORK_LIMIT};
pub use dashu_ratio::RBig as Rational;
pub use division::Division;
pub use error::{Error, Result};
pub use groebner::Basis;
pub use implicit::implicitize;
pub use monomial::{MAX_DEGREE, MAX_VARIABLES, Monomial};
pub use order::Order;
pub use parse::{ParseError, System, parse_polynomial, parse_system};
pub use polynomial::Polynomial;
pub use rational_function::RationalFunction;
pub use variables::Variables;
