//! Expressions and calls.

use super::library::{Argument, Function, Item};
use super::term::{self, Term};
use super::{Checked, Checker, Reported, builtin, complex, prelude, series};
use crate::diagnostic::Span;
use crate::syntax::ast::{Expression, Form, Name, Type};
use crate::{Diagnostic, Interval, MAX_EXPANSION_STEPS, Node};

impl<'a> Checker<'a> {
    pub(super) fn typed(&mut self, expression: &Expression<'a>, ty: Type) -> Checked<Term> {
        let term = self.term(expression)?;
        self.at(&expression.span, term.converted(&self.program.graph, ty))
    }

    /// Goes on after an error in one operand, to find those in the others.
    pub(super) fn term(&mut self, expression: &Expression<'a>) -> Checked<Term> {
        if self.has_given_up() {
            return Err(Reported);
        }
        let span = &expression.span;
        self.within_limit(span, self.program.graph.check_size())?;
        let result = match &expression.form {
            Form::Number(value, text) => Ok(self.number(*value, text)),
            Form::Bool(value) => Ok(Term::scalar(
                Type::Bool,
                self.program.graph.constant(f64::from(*value)),
            )),
            Form::Name(name) => return self.named_value(name, span),
            Form::Call(name, arguments) => return self.call(name, arguments),
            Form::Chain(first, rest) => return self.chain(first, rest),
            Form::If(cases, otherwise) => return self.conditional(cases, otherwise),
            Form::Prefix(sign, operand) => {
                let operand = self.term(operand)?;
                term::prefix(&mut self.program.graph, sign, operand)
            }
            Form::Index(parts) => {
                let (of, index) = (self.term(&parts[0]), self.typed(&parts[1], Type::Int));
                term::index(&mut self.program.graph, &of?, index?.nodes[0])
            }
            Form::Swizzle(of, letters) => {
                let of = self.term(of)?;
                return self.at(&letters.span, term::swizzle(&of, letters.text));
            }
            Form::List(_) => {
                Err("expected a value, found a list; a vector is written `vec3(x, y, z)`".into())
            }
            Form::Text(_) => Err("expected a value, found text".into()),
            Form::Record(_) => Err("expected a value, found options".into()),
        };
        self.at(span, result)
    }

    fn chain(
        &mut self,
        first: &Expression<'a>,
        rest: &[(Name<'_>, Expression<'a>)],
    ) -> Checked<Term> {
        let mut left = self.term(first);
        for (operator, right) in rest {
            left = match (left, self.term(right)) {
                (Ok(a), Ok(b)) => {
                    if operator.text == "^" {
                        self.warn_of_odd_root(&a, right);
                    }
                    let result = term::infix(&mut self.program.graph, operator.text, &a, &b);
                    self.at(&operator.span, result)
                }
                _ => Err(Reported),
            };
        }
        left
    }

    fn conditional(
        &mut self,
        cases: &[[Expression<'a>; 2]],
        otherwise: &Expression<'a>,
    ) -> Checked<Term> {
        let check =
            |[condition, value]: &[_; 2]| (self.typed(condition, Type::Bool), self.term(value));
        let checked: Vec<_> = cases.iter().map(check).collect();
        let mut result = self.term(otherwise)?;
        for ((condition, value), [_, written]) in checked.into_iter().zip(cases).rev() {
            let chosen = term::choose(
                &mut self.program.graph,
                condition?.nodes[0],
                &value?,
                &result,
            );
            result = self.at(&written.span, chosen)?;
        }
        Ok(result)
    }

    pub(super) fn value_named(&mut self, name: &str) -> Option<Term> {
        match (self.locals.get(name), self.program.library.get(name)) {
            (Some(term), _) | (None, Some(Item::Value(term))) => Some(term.clone()),
            (None, Some(_)) => None,
            (None, None) if name == builtin::IMAGINARY_UNIT => {
                Some(complex::imaginary_unit(&mut self.program.graph))
            }
            (None, None) => Some(self.number(builtin::builtin_constant(name)?, name)),
        }
    }

    fn number(&mut self, value: f64, text: &str) -> Term {
        let mut term = Term::number(&mut self.program.graph, value);
        let is_short_whole = text.len() <= 15 && text.bytes().all(|byte| byte.is_ascii_digit());
        if self.program.graph.is_exact() && !is_short_whole && !value.is_nan() {
            term.nodes = vec![self.slider(&format!("#{text}"))];
        }
        term
    }

    /// Holds the values of `node` for any arguments, with the sliders in their ranges.
    pub(super) fn bounds(&self, node: Node) -> Interval {
        self.program.graph.bounds(node, |index| {
            let [lo, hi] = self.program.sliders[index].range;
            Interval::new(lo, hi)
        })
    }

    fn named_value(&mut self, name: &str, span: &Span) -> Checked<Term> {
        if let Some(term) = self.value_named(name) {
            return Ok(term);
        }
        let is_builtin = builtin::is_builtin_function(name) && !self.declared.contains(name);
        if is_builtin || self.function_named(name, span)?.is_some() {
            return self.fail(
                span,
                format!("`{name}` is a function: expected its arguments in brackets"),
            );
        }
        Err(self.unknown("name", name, span))
    }

    pub(super) fn function_named(&mut self, name: &str, span: &Span) -> Checked<Option<Function>> {
        let function = self.program.library.function(&mut self.program.graph, name);
        self.within_limit(span, function)
    }

    /// `what` is "name" or "function".
    pub(super) fn unknown(&mut self, what: &str, name: &str, span: &Span) -> Reported {
        let library = &self.program.library;
        if library.is_broken(name) || self.has_given_up() {
            return Reported;
        }
        let error = |message| Diagnostic::error(span.clone(), message);
        let error = if self.locals.contains_key(name) || library.get(name).is_some() {
            error(format!("`{name}` is a value, not a function"))
                .with_help("a product needs its `*`")
        } else if name == self.defining {
            error(format!("`{name}` is used in its own definition"))
                .with_help("there is no recursion")
        } else if self.declared.contains(name) {
            error(format!("`{name}` is used before its definition"))
                .with_help("move the definition up")
        } else if let Some(Argument { name: by, ty }) = library.unfit_argument(name) {
            error(format!(
                "there is no derivative `{name}`, as `{by}` has the type {ty}"
            ))
            .with_help("derivatives by name are by `real` arguments")
        } else {
            let derived = library.derived_names_near(name);
            let mut names: Vec<_> = library
                .names()
                .chain(derived.iter().map(String::as_str))
                .collect();
            if what == "function" {
                names.extend(builtin::function_names().chain(prelude::NAMES));
            } else {
                names.extend(
                    self.locals
                        .keys()
                        .map(String::as_str)
                        .chain(builtin::constant_names()),
                );
            }
            error(format!("unknown {what} `{name}`")).suggesting(name, names)
        };
        self.report(error)
    }

    fn call(&mut self, name: &Name<'a>, arguments: &[Expression<'a>]) -> Checked<Term> {
        // A source that defines a function of this name means its own, even above it.
        let is_own = self.declared.contains(name.text)
            && !matches!(self.program.library.get(name.text), Some(Item::Value(_)));
        if series::NAMES.contains(&name.text) && !is_own {
            return self.series(name, arguments);
        }
        let terms: Vec<_> = arguments
            .iter()
            .map(|argument| self.term(argument))
            .collect();
        let terms: Checked<Vec<_>> = terms.into_iter().collect();
        let Some(function) = self.function_named(name.text, &name.span)? else {
            if prelude::NAMES.contains(&name.text) && !is_own {
                let called = self.call_prelude(name, arguments, &terms?);
                return called
                    .unwrap_or_else(|| Err(self.unknown("function", name.text, &name.span)));
            }
            if !builtin::is_builtin_function(name.text)
                || series::NAMES.contains(&name.text)
                || self.program.library.is_broken(name.text)
            {
                return Err(self.unknown("function", name.text, &name.span));
            }
            let result = builtin::call(&mut self.program.graph, name.text, &terms?);
            return self.at(&name.span, result);
        };
        self.apply(name, function, arguments, terms?)
    }

    /// Checks the arguments of a call, as they were written and as terms, and expands it.
    pub(super) fn apply(
        &mut self,
        name: &Name<'a>,
        function: Function,
        arguments: &[Expression<'a>],
        terms: Vec<Term>,
    ) -> Checked<Term> {
        if arguments.len() != function.arguments.len() {
            let message =
                builtin::wrong_count(name.text, function.arguments.len(), arguments.len());
            let names: Vec<_> = function
                .arguments
                .iter()
                .map(|argument| argument.name.as_str())
                .collect();
            let help = format!("it is called as `{}({})`", name.text, names.join(", "));
            return Err(self.report(Diagnostic::error(name.span.clone(), message).with_help(help)));
        }
        let mut nodes = Vec::new();
        for ((term, written), wanted) in terms
            .into_iter()
            .zip(arguments)
            .zip(function.arguments.iter())
        {
            nodes.extend(
                self.at(
                    &written.span,
                    term.converted(&self.program.graph, wanted.ty),
                )?
                .nodes,
            );
        }
        self.expand(function.body, nodes, &name.span)
    }

    /// A function's body with these arguments in it.
    pub(super) fn expand(
        &mut self,
        body: Term,
        arguments: Vec<Node>,
        span: &Span,
    ) -> Checked<Term> {
        let key = (body.nodes, arguments);
        if let Some(nodes) = self.calls.get(&key) {
            return Ok(Term {
                ty: body.ty,
                nodes: nodes.clone(),
            });
        }
        let result = self.program.graph.substitute_counting(&key.0, &key.1);
        let (nodes, steps) = self.within_limit(span, result)?;
        self.spend(steps, span)?;
        self.check_overruns(&key.0, &key.1, span)?;
        self.calls.insert(key, nodes.clone());
        Ok(Term { ty: body.ty, nodes })
    }

    /// Counts work against [`MAX_EXPANSION_STEPS`].
    pub(super) fn spend(&mut self, steps: usize, span: &Span) -> Checked<()> {
        self.expansion_steps += steps;
        if self.expansion_steps <= MAX_EXPANSION_STEPS {
            return Ok(());
        }
        let failure = self.fail(
            span,
            format!("expanding the calls passes the limit of {MAX_EXPANSION_STEPS} steps"),
        );
        self.over_limit = true;
        failure
    }
}
