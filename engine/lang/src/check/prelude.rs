//! The functions for solid modelling, which are written in the language itself.
//!
//! They are compiled when one is first called, into a graph of their own. A call copies only that
//! function, and a source's own definitions never reach into them.

use std::sync::LazyLock;

use super::library::{Function, Item};
use super::term::Term;
use super::{Checked, Checker};
use crate::syntax::ast::{Expression, Name, Type};
use crate::syntax::parse;
use crate::{Graph, Program};

/// The functions that a source may call. The prelude's other definitions are its own.
pub(super) const NAMES: [&str; 29] = [
    "sphere",
    "box",
    "plane",
    "torus",
    "cylinder",
    "cone",
    "capsule",
    "union",
    "intersection",
    "difference",
    "smooth_union",
    "smooth_intersection",
    "smooth_difference",
    "rounded",
    "shell",
    "displace",
    "translate",
    "scale",
    "rotate",
    "rotate_x",
    "rotate_y",
    "rotate_z",
    "twist",
    "bend",
    "mirror",
    "mirror_x",
    "mirror_y",
    "mirror_z",
    "repeat",
];

/// These take two solids or more.
const FOLDED: [&str; 3] = ["union", "intersection", "difference"];

static PRELUDE: LazyLock<Program> = LazyLock::new(|| {
    let syntax = parse(include_str!("prelude.surf"));
    let mut checker = Checker::new(&syntax.statements, Vec::new());
    for statement in &syntax.statements {
        checker.statement(statement);
    }
    checker.program
});

/// The form of `name` for `count` arguments, or else its plain form.
fn function(graph: &mut Graph, name: &str, count: usize) -> Option<Function> {
    let library = &PRELUDE.library;
    let form = library.get(&format!("{name}_{count}"));
    let Item::Function(found) = form.or_else(|| library.get(name))? else {
        return None;
    };
    let mut function = found.clone();
    function.body.nodes = graph.import(&PRELUDE.graph, &found.body.nodes);
    Some(function)
}

impl<'a> Checker<'a> {
    /// `None` if the prelude has no such function.
    pub(super) fn call_prelude(
        &mut self,
        name: &Name<'a>,
        written: &[Expression<'a>],
        terms: &[Term],
    ) -> Option<Checked<Term>> {
        let function = function(&mut self.program.graph, name.text, terms.len())?;
        if FOLDED.contains(&name.text) && terms.len() > 2 {
            let fold = |so_far: Term, k: usize| {
                let pair = vec![so_far, terms[k].clone()];
                self.apply(name, function.clone(), &written[k - 1..=k], pair)
            };
            return Some((1..terms.len()).try_fold(terms[0].clone(), fold));
        }
        // After the point, a number stands for all components of a size or a spacing.
        let spread = |(k, term): (usize, &Term)| match function.arguments.get(k) {
            Some(wanted) if k > 0 && wanted.ty == Type::Vector(3) && term.ty.is_number() => {
                Term::vector(vec![term.nodes[0]; 3])
            }
            _ => term.clone(),
        };
        let terms = terms.iter().enumerate().map(spread).collect();
        Some(self.apply(name, function, written, terms))
    }
}
