//! `sum` and `product`, which are written out term by term.

use super::term::{self, Term};
use super::{Checked, Checker, builtin};
use crate::diagnostic::Span;
use crate::syntax::ast::{Expression, Form, Name, Type};
use crate::{Binary, Diagnostic, MAX_TERMS, Node, OPEN_TERMS, Unary};

pub(super) const NAMES: [&str; 2] = ["sum", "product"];

/// The whole numbers that an index runs through.
#[derive(Clone, Copy)]
struct Run {
    first: Node,
    /// The last less the first.
    steps: Node,
    /// How many terms are written out.
    count: usize,
}

impl<'a> Checker<'a> {
    pub(super) fn series(
        &mut self,
        name: &Name<'a>,
        arguments: &[Expression<'a>],
    ) -> Checked<Term> {
        let usage = format!("it is called as in `{}(x^k/k, k, 1, 10)`", name.text);
        let [term, index, from, to] = arguments else {
            let message = builtin::wrong_count(name.text, 4, arguments.len());
            return Err(self.report(Diagnostic::error(name.span.clone(), message).with_help(usage)));
        };
        let Form::Name(index) = index.form else {
            let error = Diagnostic::error(index.span.clone(), "expected a name for the index");
            return Err(self.report(error.with_help(usage)));
        };
        let run = self.run(name, from, to)?;
        let hidden = self.locals.remove(index);
        let result = self.unroll(name, term, index, run);
        match hidden {
            Some(outer) => self.locals.insert(index.to_owned(), outer),
            None => self.locals.remove(index),
        };
        result
    }

    fn run(&mut self, name: &Name<'a>, from: &Expression<'a>, to: &Expression<'a>) -> Checked<Run> {
        let [start, end] = [from, to].map(|bound| self.typed(bound, Type::Real));
        let (start, end) = (start?.nodes[0], end?.nodes[0]);
        let graph = &mut self.program.graph;
        // Some tools would step from there, and others from the next whole number.
        if graph.as_constant(start).is_some_and(|k| k.fract() != 0.0) {
            return self.fail(&from.span, "expected a whole number to start from");
        }
        let (first, last) = (
            graph.unary(Unary::Ceil, start),
            graph.unary(Unary::Floor, end),
        );
        let steps = graph.sub(last, first);
        let most = self.bounds(steps).hi.round() + 1.0;
        let count = match most {
            _ if most <= MAX_TERMS as f64 => most.max(0.0) as usize,
            _ if most.is_infinite() && self.program.graph.as_constant(steps).is_none() => {
                OPEN_TERMS
            }
            _ => {
                let message = format!("this {} has too many terms", name.text);
                return self.fail(&to.span, format!("{message}: the limit is {MAX_TERMS}"));
            }
        };
        Ok(Run {
            first,
            steps,
            count,
        })
    }

    fn unroll(
        &mut self,
        name: &Name<'a>,
        written: &Expression<'a>,
        index: &str,
        run: Run,
    ) -> Checked<Term> {
        let (operator, neutral) = match name.text {
            "sum" => ("+", 0.0),
            _ => ("*", 1.0),
        };
        let mut total: Option<Term> = None;
        // An empty run still needs the type of its terms.
        for step in 0..run.count.max(1) {
            self.spend(written.span.len(), &name.span)?;
            let graph = &mut self.program.graph;
            let (k, step) = (
                graph.offset(run.first, step as f64),
                graph.constant(step as f64),
            );
            let counts = graph.binary(Binary::LessEqual, step, run.steps);
            (self.locals).insert(index.to_owned(), Term::scalar(Type::Int, k));
            let term = self.term(written)?;
            let graph = &mut self.program.graph;
            let result = term::neutral(graph, term.ty, neutral)
                .ok_or_else(|| format!("`{}` does not apply to {}", name.text, term.described()))
                .and_then(|neutral| term::choose(graph, counts, &term, &neutral))
                .and_then(|term| match &total {
                    Some(total) => term::infix(graph, operator, total, &term),
                    None => Ok(term),
                });
            total = Some(self.at(&written.span, result)?);
        }
        let graph = &mut self.program.graph;
        let (count, undefined) = (run.count.max(1) as f64, Term::number(graph, f64::NAN));
        let count = graph.constant(count);
        let overruns = graph.binary(Binary::LessEqual, count, run.steps);
        if graph.input_mask(overruns) != 0 {
            self.program.library.overruns.insert(overruns);
        }
        let result = term::choose(
            graph,
            overruns,
            &undefined,
            total.as_ref().unwrap_or(&undefined),
        );
        self.at(&name.span, result)
    }

    /// Refuses a call whose constant arguments ask for terms that `body` was not written out with.
    pub(super) fn check_overruns(
        &mut self,
        body: &[Node],
        arguments: &[Node],
        span: &Span,
    ) -> Checked<()> {
        let (graph, overruns) = (&mut self.program.graph, &mut self.program.library.overruns);
        if overruns.is_empty() {
            return Ok(());
        }
        let mut own = graph.reachable_through(body, |node| graph.input_mask(node) != 0);
        let steps = own.len();
        own.retain(|node| overruns.contains(node));
        let images = graph.substitute(&own, arguments);
        self.spend(steps, span)?;
        for image in self.within_limit(span, images)? {
            if self.program.graph.as_constant(image) == Some(1.0) {
                let message = format!(
                    "this call needs too many terms: where a bound of `sum` or `product` is an \
                     argument, the limit is {OPEN_TERMS}"
                );
                let help = "give the bound a limit of its own, as in `min(n, 500)`";
                return Err(self.report(Diagnostic::error(span.clone(), message).with_help(help)));
            }
            if self.program.graph.input_mask(image) != 0 {
                self.program.library.overruns.insert(image);
            }
        }
        Ok(())
    }
}
