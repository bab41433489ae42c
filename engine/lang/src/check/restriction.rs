//! The options that leave out part of a plot: `where`, and `meets`.

use super::on_plot::Leading;
use super::term::Term;
use super::{Checked, Checker};
use crate::syntax::ast::{Expression, Form, Name, Type};
use crate::{Plot, PlotKind};

impl<'a> Checker<'a> {
    /// Makes the plot undefined where the condition fails. A solid gets a wall there.
    pub(super) fn restrict(&mut self, plot: &mut Plot, value: &Expression<'a>) -> Checked<()> {
        let position = Leading::Position.nodes(&mut self.program.graph, plot);
        let outer = self.locals.clone();
        for (name, node) in ["x", "y", "z"].into_iter().zip(position) {
            if self.value_named(name).is_none() {
                self.locals.insert(name.to_owned(), Term::real(node));
            }
        }
        let term = self.on_plot(plot, value);
        self.locals = outer;
        let term = term?.converted(&self.program.graph, Type::Bool);
        let condition = self.at(&value.span, term)?.nodes[0];

        let graph = &mut self.program.graph;
        plot.is_restricted = true;
        if plot.is_solid {
            let Some(wall) = graph.violation(condition) else {
                let expected = "a solid is cut by `<` and `>`, joined with `and` and `or`";
                return self.fail(&value.span, expected);
            };
            plot.outputs[0] = graph.binary(crate::Binary::Max, plot.outputs[0], wall);
            return Ok(());
        }
        let undefined = graph.constant(f64::NAN);
        // The x and y of a graph are its arguments.
        let first = if plot.kind == PlotKind::Graph { 2 } else { 0 };
        for output in &mut plot.outputs[first..] {
            *output = graph.select(condition, *output, undefined);
        }
        Ok(())
    }

    /// Leaves only the curve along which the plot meets another surface.
    pub(super) fn meet(&mut self, plot: &mut Plot, value: &Expression<'a>) -> Checked<()> {
        let Form::Name(text) = value.form else {
            return self.fail(&value.span, "expected the name of the other surface");
        };
        if text == plot.name {
            return self.fail(&value.span, "expected another surface than the plot's own");
        }
        let mut earlier = self.program.plots.iter().rev();
        let other = match earlier.find(|own| own.name == text && is_surface(own)) {
            Some(drawn) => drawn.clone(),
            None => {
                let span = value.span.clone();
                self.plot(&Name { text, span }, &[])?
            }
        };
        if let Some(misfit) = [&*plot, &other].into_iter().find(|own| !is_surface(own)) {
            let name = &misfit.name;
            let message = format!("`{name}` is no surface, graph or equation, so it meets none");
            return self.fail(&value.span, message);
        }
        let name = format!("{} & {}", plot.name, other.name);
        (plot.surfaces, plot.name) = (vec![plot.clone(), other], name);
        plot.kind = PlotKind::Intersection;
        Ok(())
    }
}

fn is_surface(plot: &Plot) -> bool {
    use PlotKind::{Graph, Implicit, Revolution, Sdf, Surface};
    matches!(plot.kind, Surface | Graph | Revolution | Implicit | Sdf)
}
