//! Plots of values: points, arrows and labels.

use super::term::Term;
use super::{Checked, Checker};
use crate::diagnostic::Span;
use crate::syntax::ast::{Form, KeyValue, Name, Type};
use crate::{Diagnostic, Node, Plot, PlotKind};

const TECHNIQUES: [(&str, PlotKind); 3] = [
    ("point", PlotKind::Point),
    ("arrow", PlotKind::Arrow),
    ("label", PlotKind::Label),
];

impl<'a> Checker<'a> {
    /// The plot before its options, other than `as` and `from`.
    pub(super) fn mark(
        &mut self,
        name: &Name<'a>,
        value: Term,
        options: &[KeyValue<'a>],
    ) -> Checked<Plot> {
        if !matches!(value.ty, Type::Vector(2 | 3)) {
            let message = format!("`{}` is a value: expected a function to plot", name.text);
            let error = Diagnostic::error(name.span.clone(), message);
            return Err(self.report(error.with_help("a vec2 or a vec3 is drawn as a point")));
        }
        let option = |key: &str| options.iter().find(|pair| pair.key.text == key);
        let kind = match (option("as"), option("from")) {
            (Some(technique), _) => self.mark_kind(technique)?,
            (None, Some(_)) => PlotKind::Arrow,
            (None, None) => PlotKind::Point,
        };
        let mut outputs = self.position(value, &name.span)?;
        if kind == PlotKind::Arrow {
            outputs.extend(match option("from") {
                Some(KeyValue { value, .. }) => {
                    let tail = self.term(value)?;
                    self.position(tail, &value.span)?
                }
                None => vec![self.program.graph.constant(0.0); 3],
            });
        }
        if kind == PlotKind::Label && option("label").is_none() {
            return self.fail(&name.span, "a label needs its text, as in `label: \"top\"`");
        }
        Ok(Plot::new(name.text, &name.span, kind, Vec::new(), outputs))
    }

    fn mark_kind(&mut self, KeyValue { value, .. }: &KeyValue<'a>) -> Checked<PlotKind> {
        let is_named =
            |(word, _): &&(&str, _)| matches!(value.form, Form::Name(own) if own == *word);
        match TECHNIQUES.iter().find(is_named) {
            Some(&(_, kind)) => Ok(kind),
            None => self.fail(
                &value.span,
                "a value is drawn as `point`, `arrow` or `label`",
            ),
        }
    }

    /// Two components lie in the plane z = 0.
    fn position(&mut self, mut value: Term, span: &Span) -> Checked<Vec<Node>> {
        if !matches!(value.ty, Type::Vector(2 | 3)) {
            let found = value.described();
            return self.fail(span, format!("expected a vec2 or a vec3, found {found}"));
        }
        value.nodes.resize(3, self.program.graph.constant(0.0));
        Ok(value.nodes)
    }
}
