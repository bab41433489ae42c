//! Functions evaluated along a plot, for colours and level curves.

use super::library::{Argument, Library, has_curvature, starts_with_names, starts_with_reals};
use crate::revolution::ANGLE;
use crate::syntax::ast::Type;
use crate::{Graph, Node, Plot, PlotKind, Slider, nearest_name};

/// What the first arguments of a function receive.
#[derive(Clone, Copy)]
pub(super) enum Leading {
    Axes,
    Position,
    /// On a surface of revolution, only the parameter of its profile.
    Profile,
}

impl Leading {
    /// Also returns the remaining arguments, which are sliders.
    pub fn of<'a>(arguments: &'a [Argument], plot: &Plot) -> Option<(Self, &'a [Argument])> {
        let first = arguments.first()?.ty;
        let (leading, count) = if first == Type::Vector(3) {
            (Self::Position, 1)
        } else if starts_with_names(arguments, &["x", "y", "z"]) {
            (Self::Position, 3)
        } else if first == Type::Vector(plot.axes.len()) {
            (Self::Axes, 1)
        } else if plot.kind == PlotKind::Revolution
            && first == Type::Real
            && !starts_with_names(arguments, &[ANGLE])
        {
            (Self::Profile, 1)
        } else if starts_with_reals(arguments, plot.axes.len()) {
            (Self::Axes, plot.axes.len())
        } else {
            return None;
        };
        let rest = &arguments[count..];
        starts_with_reals(rest, rest.len()).then_some((leading, rest))
    }

    pub fn nodes(self, graph: &mut Graph, plot: &Plot) -> Vec<Node> {
        use PlotKind::{Curve, Graph, PlaneCurve, Revolution, Surface};
        let mut nodes = match (self, plot.kind) {
            (Self::Position, Surface | Graph | Curve | PlaneCurve | Revolution) => {
                plot.outputs.clone()
            }
            (Self::Position, PlotKind::Point | PlotKind::Arrow | PlotKind::Label) => {
                plot.outputs[..3].to_vec()
            }
            (Self::Profile, _) => vec![graph.input(1)],
            _ => (0..plot.axes.len())
                .map(|index| graph.input(index))
                .collect(),
        };
        if let Self::Position = self {
            nodes.resize(3, graph.constant(0.0));
        }
        nodes
    }
}

pub(super) fn wrong_arguments(name: &str, plot: &Plot) -> String {
    let axes: Vec<_> = plot.axes.iter().map(|axis| axis.name.as_str()).collect();
    let (axes, plot) = (axes.join(", "), &plot.name);
    format!("`{name}` must take ({axes}) as `{plot}` does, or a position, and then only sliders")
}

fn slider_index(sliders: &[Slider], argument: &Argument) -> Option<usize> {
    sliders
        .iter()
        .position(|slider| slider.name == argument.name)
}

impl Library {
    pub(crate) fn scalar_on_plot(
        &self,
        graph: &mut Graph,
        sliders: &[Slider],
        plot: &Plot,
        name: &str,
    ) -> Result<Node, String> {
        let Some(function) = self
            .function(graph, name)
            .map_err(|error| error.to_string())?
        else {
            let names = self.scalar_names(sliders, plot);
            let nearest = nearest_name(name, names.iter().map(String::as_str));
            let hint = nearest.map(|nearest| format!("; did you mean `{nearest}`?"));
            return Err(format!(
                "there is no function `{name}`{}",
                hint.unwrap_or_default()
            ));
        };
        if !function.body.ty.is_number() {
            return Err(format!(
                "`{name}` gives {}, not a real",
                function.body.described()
            ));
        }
        let (leading, rest) =
            Leading::of(&function.arguments, plot).ok_or_else(|| wrong_arguments(name, plot))?;
        let mut arguments = leading.nodes(graph, plot);
        for argument in rest {
            let index = slider_index(sliders, argument).ok_or_else(|| {
                format!("`{name}` takes `{}`, which is not a slider", argument.name)
            })?;
            arguments.push(graph.slider(index));
        }
        let nodes = graph.substitute(&function.body.nodes, &arguments);
        Ok(nodes.map_err(|error| error.to_string())?[0])
    }

    pub(crate) fn scalar_names(&self, sliders: &[Slider], plot: &Plot) -> Vec<String> {
        let fits = |arguments| {
            Leading::of(arguments, plot).is_some_and(|(_, rest)| {
                rest.iter()
                    .all(|argument| slider_index(sliders, argument).is_some())
            })
        };
        let usable = || {
            self.functions()
                .filter(|(_, function)| fits(&function.arguments))
        };
        let scalars = usable().filter(|(_, function)| function.body.ty.is_number());
        let mut names: Vec<_> = scalars.map(|(name, _)| name.to_owned()).collect();
        if matches!(plot.kind, PlotKind::Surface | PlotKind::Graph)
            && usable().any(|(name, f)| name == plot.name && has_curvature(&f.arguments, f.body.ty))
        {
            let derived = ["K", "H", "Area"].map(|suffix| format!("{}{suffix}", plot.name));
            names.extend(derived.into_iter().filter(|name| self.get(name).is_none()));
        }
        names
    }
}
