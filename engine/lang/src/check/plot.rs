//! `plot` statements: the kind from the signature, then the options.

use super::library::{Argument, Function, starts_with_names, starts_with_reals};
use super::on_plot::{Leading, wrong_arguments};
use super::term::{Term, real_if_int};
use super::{Checked, Checker, Reported};
use crate::revolution::ANGLE;
use crate::syntax::ast::{Expression, Form, KeyValue, Name, Type};
use crate::{Axis, Diagnostic, Node, Plot, PlotKind};

/// The words that `as` takes, and the kinds that each may mean.
const TECHNIQUES: [(&str, &[PlotKind]); 12] = [
    ("surface", &[PlotKind::Surface]),
    ("graph", &[PlotKind::Graph]),
    ("curve", &[PlotKind::Curve, PlotKind::PlaneCurve]),
    ("revolution", &[PlotKind::Revolution]),
    ("implicit", &[PlotKind::Implicit]),
    ("solid", &[PlotKind::Implicit]),
    ("sdf", &[PlotKind::Sdf]),
    ("volume", &[PlotKind::Volume]),
    ("lic", &[PlotKind::Flow2]),
    ("arrows", &[PlotKind::Flow2, PlotKind::Flow3]),
    ("streamlines", &[PlotKind::Flow2, PlotKind::Flow3]),
    ("particles", &[PlotKind::Flow3]),
];

const SIGNATURES: &str = "a surface is `(u, v : real) : vec3`, a graph `(x, y : real) : real`, \
    a curve `(t : real) : vec3` and an equation `(x, y, z : real) : real`";

/// The number of axes, and the type of the function's value.
fn shape(kind: PlotKind) -> (usize, Type) {
    match kind {
        PlotKind::Surface => (2, Type::Vector(3)),
        PlotKind::Graph => (2, Type::Real),
        PlotKind::Curve => (1, Type::Vector(3)),
        PlotKind::PlaneCurve | PlotKind::Revolution => (1, Type::Vector(2)),
        PlotKind::Implicit | PlotKind::Sdf | PlotKind::Volume => (3, Type::Real),
        PlotKind::Flow2 => (2, Type::Vector(2)),
        PlotKind::Flow3 => (3, Type::Vector(3)),
        PlotKind::Point | PlotKind::Arrow | PlotKind::Label | PlotKind::Intersection => {
            (0, Type::Vector(3))
        }
    }
}

/// How many of the function's arguments hold the axes, if it can be drawn as `kind`.
fn axis_arguments(function: &Function, kind: PlotKind) -> Option<usize> {
    let (axes, result) = shape(kind);
    if real_if_int(function.body.ty) != result {
        None
    } else if function.arguments.first()?.ty == Type::Vector(axes) {
        Some(1)
    } else {
        starts_with_reals(&function.arguments, axes).then_some(axes)
    }
}

/// The kinds to try, in order, when there is no `as`.
fn default_kinds(arguments: &[Argument]) -> &'static [PlotKind] {
    use PlotKind::{Curve, Flow2, Flow3, Graph, Implicit, PlaneCurve, Surface};
    if starts_with_names(arguments, &["x", "y", "z"]) {
        &[Implicit, Flow3, Flow2]
    } else if starts_with_names(arguments, &["x", "y"]) {
        &[Surface, Graph, Flow2]
    } else {
        &[Surface, Graph, Curve, PlaneCurve, Implicit, Flow2, Flow3]
    }
}

impl<'a> Checker<'a> {
    pub(super) fn plot(&mut self, name: &Name<'a>, options: &[KeyValue<'a>]) -> Checked<Plot> {
        if self.has_given_up() {
            return Err(Reported);
        }
        self.locals.clear();
        self.distinct_keys(options)?;
        let mut plot = match (
            self.function_named(name.text, &name.span)?,
            self.value_named(name.text),
        ) {
            (Some(function), _) => self.function_plot(name, &function, options)?,
            (None, Some(value)) => self.mark(name, value, options)?,
            (None, None) => return Err(self.unknown("function", name.text, &name.span)),
        };
        if self.program.graph.is_exact() {
            return Ok(plot);
        }
        // The others speak of the whole function, so these two come last.
        let mut ordered: Vec<_> = options.iter().collect();
        ordered.sort_by_key(|pair| {
            ["where", "meets"]
                .iter()
                .position(|&key| key == pair.key.text)
        });
        let results: Vec<_> = ordered
            .into_iter()
            .map(|pair| self.option(&mut plot, pair))
            .collect();
        results.into_iter().collect::<Checked<()>>().map(|()| plot)
    }

    fn function_plot(
        &mut self,
        name: &Name<'a>,
        function: &Function,
        options: &[KeyValue<'a>],
    ) -> Checked<Plot> {
        let technique = options.iter().find(|pair| pair.key.text == "as");
        let (kind, leading) = self.kind(name, function, technique)?;
        let mut plot = self.plain_plot(name, function, kind, leading)?;
        if kind == PlotKind::Revolution {
            self.revolve(&mut plot)?;
        }
        plot.is_solid =
            technique.is_some_and(|pair| matches!(pair.value.form, Form::Name("solid")));
        if plot.is_solid && !self.program.graph.is_exact() {
            plot.outputs[0] = self.program.graph.walled(plot.outputs[0]);
        }
        Ok(plot)
    }

    /// Also returns the number of arguments that hold the axes.
    fn kind(
        &mut self,
        name: &Name<'a>,
        function: &Function,
        technique: Option<&KeyValue<'a>>,
    ) -> Checked<(PlotKind, usize)> {
        let (kinds, manner) = match technique {
            None => (default_kinds(&function.arguments), String::new()),
            Some(KeyValue { value, .. }) => {
                let word = if let Form::Name(word) = value.form {
                    word
                } else {
                    ""
                };
                let Some(&(_, kinds)) = TECHNIQUES.iter().find(|(known, _)| *known == word) else {
                    let words = TECHNIQUES.map(|(word, _)| word);
                    let error = Diagnostic::error(
                        value.span.clone(),
                        format!("expected one of {}", words.join(", ")),
                    );
                    return Err(self.report(error.suggesting(word, words)));
                };
                (kinds, format!(" as `{word}`"))
            }
        };
        kinds
            .iter()
            .find_map(|&kind| Some((kind, axis_arguments(function, kind)?)))
            .ok_or_else(|| {
                let types: Vec<_> = function
                    .arguments
                    .iter()
                    .map(|argument| argument.ty.to_string())
                    .collect();
                let (types, result) = (types.join(", "), function.body.ty);
                let message = format!(
                    "`{}` is `({types}) : {result}`, which cannot be drawn{manner}",
                    name.text
                );
                self.report(Diagnostic::error(name.span.clone(), message).with_help(SIGNATURES))
            })
    }

    /// The plot before its options. Leaves the function's arguments in scope for them.
    fn plain_plot(
        &mut self,
        name: &Name<'a>,
        function: &Function,
        kind: PlotKind,
        leading: usize,
    ) -> Checked<Plot> {
        let (axis_count, _) = shape(kind);
        let (coordinates, sliders) = function.arguments.split_at(leading);
        let mut nodes: Vec<_> = (0..axis_count)
            .map(|index| self.program.graph.input(index))
            .collect();
        for Argument { name: slider, ty } in sliders {
            if *ty != Type::Real {
                return self.fail(
                    &name.span,
                    format!("`{slider}` would be a slider, so it must be a real, not {ty}"),
                );
            }
            nodes.push(self.slider(slider));
        }
        let mut unclaimed = nodes.iter().copied();
        for Argument { name, ty } in function.arguments.iter() {
            let nodes = unclaimed.by_ref().take(ty.components()).collect();
            self.locals.insert(name.clone(), Term { ty: *ty, nodes });
        }

        use PlotKind::{Curve, PlaneCurve, Revolution, Surface};
        let (letters, ends) = match kind {
            Surface | Curve | PlaneCurve | Revolution => (["u", "v", "w"], [0.0, 1.0]),
            _ => (["x", "y", "z"], [-5.0, 5.0]),
        };
        let range = ends.map(|end| self.program.graph.constant(end));
        let axes = (0..axis_count).map(|index| {
            let name = if leading == axis_count {
                &coordinates[index].name
            } else {
                letters[index]
            };
            Axis {
                name: name.to_owned(),
                range,
                is_given: false,
            }
        });
        let mut outputs = if kind == PlotKind::Graph {
            nodes[..2].to_vec()
        } else {
            Vec::new()
        };
        outputs.extend(self.expand(function.body.clone(), nodes, &name.span)?.nodes);
        Ok(Plot::new(
            name.text,
            &name.span,
            kind,
            axes.collect(),
            outputs,
        ))
    }

    /// Also brings the angle into scope for the options, unless its name is taken.
    fn revolve(&mut self, plot: &mut Plot) -> Checked<()> {
        let parameter = plot.axes[0].name.clone();
        if parameter == ANGLE {
            let clash = "`angle` is the turn about the axis: give the argument another name";
            return self.fail(&plot.span, clash);
        }
        let revolved = plot.revolve(&mut self.program.graph);
        self.within_limit(&plot.span, revolved)?;
        let [angle, along] = [0, 1].map(|axis| Term::real(self.program.graph.input(axis)));
        self.locals.insert(parameter, along);
        if self.value_named(ANGLE).is_none() {
            self.locals.insert(ANGLE.to_owned(), angle);
        }
        Ok(())
    }

    /// `angle: 90` stands for `angle: [0, 90]`.
    fn sweep(&mut self, value: &Expression<'a>) -> Checked<[Node; 2]> {
        let end = self.typed(value, Type::Real)?.nodes[0];
        let graph = &mut self.program.graph;
        let fits = |degrees: f64| degrees > 0.0 && degrees <= 360.0;
        if graph.input_mask(end) == 0 && graph.as_constant(end).is_none_or(fits) {
            return Ok([graph.constant(0.0), end]);
        }
        self.fail(&value.span, "expected degrees, above 0 and at most 360")
    }

    fn option(&mut self, plot: &mut Plot, pair: &KeyValue<'a>) -> Checked<()> {
        let KeyValue { key, value } = pair;
        if (plot.kind, key.text) == (PlotKind::Revolution, ANGLE)
            && !matches!(value.form, Form::List(_))
        {
            plot.axes[0].range = self.sweep(value)?;
            return Ok(());
        }
        if let Some(axis) = plot.axes.iter_mut().find(|axis| axis.name == key.text) {
            (axis.range, axis.is_given) = (self.range(value)?, true);
            return Ok(());
        }
        match key.text {
            "as" if !matches!(plot.kind, PlotKind::Flow2 | PlotKind::Flow3) => {}
            "from" if plot.kind == PlotKind::Arrow => {}
            "where" => self.restrict(plot, value)?,
            "meets" => self.meet(plot, value)?,
            "opacity" => plot.opacity = Some(self.opacity(value)?),
            // An axis, even where x, y and z are arguments.
            "up" => plot.options.extend(self.view(std::slice::from_ref(pair))?),
            "closed" => {
                let node = self.typed(value, Type::Bool)?.nodes[0];
                plot.closed = self.constant(node, &value.span)? != 0.0;
            }
            "color" => plot.color = Some(self.color(plot, value)?),
            "texture_map" if plot.axes.len() == 2 && plot.outputs.len() == 3 => {
                let term = self.on_plot(plot, value)?;
                let term = term.converted(&self.program.graph, Type::Vector(2));
                plot.texture_map = Some(self.at(&value.span, term)?.nodes);
            }
            _ => plot.options.push(self.entry(pair)?),
        }
        Ok(())
    }

    fn opacity(&mut self, value: &Expression<'a>) -> Checked<Node> {
        let node = self.typed(value, Type::Real)?.nodes[0];
        let graph = &self.program.graph;
        if graph.input_mask(node) != 0 {
            let varies = "an opacity may depend on sliders, but not on the plot's coordinates";
            return self.fail(&value.span, varies);
        }
        if graph
            .as_constant(node)
            .is_some_and(|own| !(0.0..=1.0).contains(&own))
        {
            return self.fail(&value.span, "expected an opacity from 0 to 1");
        }
        Ok(node)
    }

    /// An expression in the plot's arguments, or the name of a function on the plot.
    pub(super) fn on_plot(&mut self, plot: &Plot, value: &Expression<'a>) -> Checked<Term> {
        let span = &value.span;
        if let Form::Name(name) = value.form
            && !self.locals.contains_key(name)
            && let Some(function) = self.function_named(name, span)?
        {
            let Some((leading, sliders)) = Leading::of(&function.arguments, plot) else {
                return self.fail(span, wrong_arguments(name, plot));
            };
            let mut arguments = leading.nodes(&mut self.program.graph, plot);
            arguments.extend(sliders.iter().map(|argument| self.slider(&argument.name)));
            self.expand(function.body, arguments, span)
        } else {
            self.term(value)
        }
    }
}
