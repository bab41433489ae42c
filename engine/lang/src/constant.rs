//! Numbers that are typed as expressions.

use crate::{Source, compile};

/// The value of an expression without variables, such as `2*pi`.
pub fn constant(text: &str) -> Option<f64> {
    let source = format!(
        "pi : real = PI; π : real = PI; f(t : real) : vec3 = vec3(0, 0, ({text})); plot f;"
    );
    let program = compile(&Source::new("constant", source)).ok()?;
    program
        .graph
        .as_constant(*program.plots.first()?.outputs.last()?)
}
