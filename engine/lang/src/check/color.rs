//! The `color` of a plot.

use csscolorparser::NAMED_COLORS;

use super::{Checked, Checker};
use crate::syntax::ast::{Expression, Form, Type};
use crate::{Diagnostic, Node, Plot, nearest_name};

const SPELLINGS: &str = "a colour is a name such as `teal`, or \"#rrggbb\"";

impl<'a> Checker<'a> {
    pub(super) fn color(&mut self, plot: &Plot, value: &Expression<'a>) -> Checked<Vec<Node>> {
        if let Some(channels) = self.named_color(value)? {
            let share = |channel: u8| self.program.graph.constant(f64::from(channel) / 255.0);
            return Ok(channels.map(share).into());
        }
        let term = self.on_plot(plot, value)?;
        if term.ty.is_number() || term.ty == Type::Vector(3) {
            return Ok(term.nodes);
        }
        let found = term.described();
        let message = format!("expected a vec3 of red, green and blue, or a real, found {found}");
        self.fail(&value.span, message)
    }

    /// A source's own names come first.
    fn named_color(&mut self, value: &Expression<'a>) -> Checked<Option<[u8; 3]>> {
        let error = |message: String| Diagnostic::error(value.span.clone(), message);
        let names = || NAMED_COLORS.keys().copied();
        match &value.form {
            Form::Name(word) => {
                let is_own = self.declared.contains(word)
                    || self.value_named(word).is_some()
                    || self.function_named(word, &value.span)?.is_some();
                let known = NAMED_COLORS.get(&word.to_ascii_lowercase()).copied();
                let is_misspelt = nearest_name(word, self.program.library.names()).is_none()
                    && nearest_name(word, names()).is_some();
                if !is_own && known.is_none() && is_misspelt {
                    let unknown = error(format!("unknown name `{word}`"));
                    return Err(self.report(unknown.suggesting(word, names())));
                }
                Ok(known.filter(|_| !is_own))
            }
            Form::Text(text) => match csscolorparser::parse(text).map(|own| own.to_rgba8()) {
                Ok([red, green, blue, u8::MAX]) => Ok(Some([red, green, blue])),
                Ok(_) => {
                    let clear = error(format!("the colour `{text}` is not opaque"));
                    Err(self.report(clear.with_help("give the plot an `opacity`")))
                }
                Err(_) => {
                    let unknown = error(format!("unknown colour `{text}`")).with_help(SPELLINGS);
                    Err(self.report(unknown))
                }
            },
            _ => Ok(None),
        }
    }
}
