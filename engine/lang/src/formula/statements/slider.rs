//! A line such as `a = 0.5`.

use super::{Outcome, Task};
use crate::formula::Read;
use crate::formula::figure::{Argument, Plotter};
use crate::formula::scope::{Definition, Letters};
use crate::formula::tree::Expr;
use crate::formula::writer::Type;
use crate::{Diagnostic, constant};

impl Task<'_> {
    pub(super) fn slider(&self, value: &Expr, plotter: &mut Plotter<'_>) -> Read<Outcome> {
        let (name, start) = (
            self.name.unwrap_or(self.typed_name()),
            plotter.writer.real(value)?.text,
        );
        let number = constant(&start).filter(|number| number.is_finite());
        let number = number
            .ok_or_else(|| Diagnostic::error(value.span.clone(), "this has no finite value"))?;
        let mut slider = Argument::of_graph(self.typed_name());
        if number.abs() > 5.0 {
            let unit = 10_f64.powf(number.abs().log10().floor());
            let reach = ((2.0 * number.abs() / unit).ceil() * unit).min(f64::MAX);
            slider.range = Some([-reach, reach].map(|end| format!("{end:?}").replace(".0", "")));
        }
        let Argument { range, .. } = plotter.slider_range(slider)?;
        let [lo, hi] = range.clone().unwrap_or_default();
        let mut sliders = Letters::default();
        sliders.insert(self.typed_name());
        let defined = Definition {
            name: name.to_owned(),
            arguments: Vec::new(),
            ty: Type::Real,
            body: None,
            sliders,
            angles: Vec::new(),
        };
        if [&lo, &hi].iter().any(|end| constant(end).is_none()) {
            let message = "the ends of a slider's range have to be numbers";
            return Err(Diagnostic::error(0..self.entry.plain.text.len(), message));
        }
        let text = format!("param {name} : real = {start} in [{lo}, {hi}];\n");
        let mut outcome = Outcome::new("slider", text, format!("{name} = {start}"), Ok(defined));
        outcome.reading.ranges = vec![(self.typed_name().to_owned(), range)];
        Ok(outcome)
    }
}
