//! `versine groebner`

use anyhow::{Result, anyhow};
use versine_algebra::{Basis, Budget, Order, Variables, parse_system};

use super::WorkArgs;
use crate::output::print;

#[derive(clap::Args)]
pub struct Args {
    /// Polynomials or equations, such as 'x^2 + y^2 = 1'
    #[arg(value_name = "POLY", required = true)]
    polynomials: Vec<String>,
    /// The variables, the largest first [default: as they appear]
    #[arg(long, value_name = "LIST")]
    vars: Option<Variables>,
    /// The monomial order
    #[arg(long, value_name = "lex|grlex|grevlex", default_value = "grevlex")]
    order: Order,
    #[command(flatten)]
    work: WorkArgs,
}

/// Starts a polynomial that would otherwise be taken for a flag. No real argument can hold it.
pub const NO_FLAG: char = '\0';

pub fn run(args: &Args) -> Result<()> {
    let texts = args.polynomials.iter();
    let texts: Vec<&str> = texts.map(|text| text.trim_start_matches(NO_FLAG)).collect();
    let system = parse_system(&texts, args.vars.as_ref()).map_err(|error| {
        let excerpt = error.excerpt(texts[error.index]);
        anyhow!("polynomial {}, {error}\n{excerpt}", error.index + 1)
    })?;
    let basis = args.work.run("groebner", |limit, progress| {
        let mut budget = Budget::new(limit).watched_by(progress);
        Basis::new(&system.polynomials, args.order, &mut budget)
    })?;
    basis.lines(&system.variables).iter().try_for_each(print)
}
