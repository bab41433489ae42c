//! The values of options.

use rustc_hash::FxHashSet;

use super::{Checked, Checker};
use crate::diagnostic::Span;
use crate::syntax::ast::{Expression, Form, KeyValue, Type};
use crate::{Entry, Node, Value};

impl<'a> Checker<'a> {
    pub(super) fn view(&mut self, pairs: &[KeyValue<'a>]) -> Checked<Vec<Entry>> {
        self.distinct_keys(pairs)?;
        let entries = pairs.iter().map(|pair| match pair.value.form {
            // `up: z` keeps its meaning in a source that defines a `z`.
            Form::Name(word) => Ok(entry(pair, Value::Word(word.to_owned()))),
            _ => self.entry(pair),
        });
        entries.collect::<Vec<_>>().into_iter().collect()
    }

    pub(super) fn distinct_keys(&mut self, pairs: &[KeyValue<'a>]) -> Checked<()> {
        let mut seen = FxHashSet::default();
        match pairs.iter().find(|pair| !seen.insert(pair.key.text)) {
            Some(KeyValue { key, .. }) => {
                self.fail(&key.span, format!("`{}` is given twice", key.text))
            }
            None => Ok(()),
        }
    }

    pub(super) fn entry(&mut self, pair: &KeyValue<'a>) -> Checked<Entry> {
        Ok(entry(pair, self.value(&pair.value)?))
    }

    fn value(&mut self, expression: &Expression<'a>) -> Checked<Value> {
        Ok(match &expression.form {
            Form::Text(text) => Value::Text(text.clone()),
            Form::List(items) => Value::List(
                items
                    .iter()
                    .map(|item| self.value(item))
                    .collect::<Checked<_>>()?,
            ),
            Form::Record(pairs) => {
                self.distinct_keys(pairs)?;
                Value::Record(
                    pairs
                        .iter()
                        .map(|pair| self.entry(pair))
                        .collect::<Checked<_>>()?,
                )
            }
            Form::Name(word) if self.value_named(word).is_none() => Value::Word((*word).to_owned()),
            _ => {
                let term = self.term(expression)?;
                let numbers = term
                    .nodes
                    .iter()
                    .map(|&node| self.constant(node, &expression.span));
                let numbers: Vec<_> = numbers.collect::<Checked<_>>()?;
                match term.ty {
                    Type::Real | Type::Int => Value::Number(numbers[0]),
                    Type::Bool => Value::Bool(numbers[0] != 0.0),
                    Type::Complex => {
                        return self.fail(&expression.span, "no option takes a complex number");
                    }
                    Type::Vector(_) => Value::Vector(numbers),
                    Type::Matrix(size) => Value::List(
                        numbers
                            .chunks(size)
                            .map(|column| Value::Vector(column.into()))
                            .collect(),
                    ),
                }
            }
        })
    }

    pub(super) fn constant(&mut self, node: Node, span: &Span) -> Checked<f64> {
        match self.program.graph.as_constant(node) {
            Some(value) if value.is_finite() => Ok(value),
            Some(_) => self.fail(span, "this has no finite value"),
            None => self.fail(
                span,
                "expected a constant, but this depends on a slider or an argument",
            ),
        }
    }

    /// `[lo, hi]`, whose ends may depend on sliders.
    pub(super) fn range(&mut self, expression: &Expression<'a>) -> Checked<[Node; 2]> {
        let span = &expression.span;
        let [lo, hi] = match &expression.form {
            Form::List(ends) if ends.len() == 2 => {
                [0, 1].map(|end| self.typed(&ends[end], Type::Real))
            }
            _ => return self.fail(span, "expected a range such as `[0, 1]`"),
        };
        let ends = [lo?.nodes[0], hi?.nodes[0]];
        let graph = &self.program.graph;
        if ends.iter().any(|&end| graph.input_mask(end) != 0) {
            return self.fail(
                span,
                "a range may depend on sliders, but not on the plot's coordinates",
            );
        }
        match ends.map(|end| graph.as_constant(end)) {
            known if known.iter().flatten().any(|end| !end.is_finite()) => {
                self.fail(span, "the ends of a range must be finite")
            }
            [Some(lo), Some(hi)] if lo >= hi => self.fail(
                span,
                format!("the range [{lo}, {hi}] is empty: expected the lower end first"),
            ),
            _ => Ok(ends),
        }
    }
}

fn entry(pair: &KeyValue<'_>, value: Value) -> Entry {
    Entry {
        key: pair.key.text.to_owned(),
        key_span: pair.key.span.clone(),
        value,
        value_span: pair.value.span.clone(),
    }
}
