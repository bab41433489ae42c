//! A compiled source.

use std::ops::Range;

use crate::check::Library;
use crate::{Diagnostic, Graph, Node};

/// What a source asks to draw.
#[derive(Clone, Debug)]
pub struct Program {
    pub graph: Graph,
    /// Slider `i` is `graph.slider(i)`.
    pub sliders: Vec<Slider>,
    pub plots: Vec<Plot>,
    /// The entries of all `view` statements, in order. Their keys are not checked here.
    pub view: Vec<Entry>,
    /// Each whole `view` statement, with its semicolon.
    pub view_spans: Vec<Range<usize>>,
    pub warnings: Vec<Diagnostic>,
    pub(crate) library: Library,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Slider {
    pub name: String,
    /// Where it starts.
    pub value: f64,
    pub range: [f64; 2],
}

/// One function to draw.
#[derive(Clone, Debug, PartialEq)]
pub struct Plot {
    pub name: String,
    /// The name's place in the `plot` statement.
    pub span: Range<usize>,
    pub kind: PlotKind,
    /// Axis `i` is `graph.input(i)`.
    pub axes: Vec<Axis>,
    /// The components of the function's value. For a graph, those of the position `(x, y, f)`,
    /// and for a surface of revolution those of its position too. An arrow's tail follows its vector.
    pub outputs: Vec<Node>,
    pub closed: bool,
    /// Whether an equation stands for all the points at which its function is not positive.
    pub is_solid: bool,
    /// Whether a `where` is part of its outputs.
    pub is_restricted: bool,
    /// The two whose intersection it is.
    pub surfaces: Vec<Plot>,
    /// It may depend on sliders, but on no input.
    pub opacity: Option<Node>,
    /// Three nodes are red, green and blue. One node is a value for the colour map.
    pub color: Option<Vec<Node>>,
    /// The two coordinates in a texture.
    pub texture_map: Option<Vec<Node>>,
    /// The options left for the engine to check. The `as` of a flow is among them.
    pub options: Vec<Entry>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Axis {
    pub name: String,
    /// These may depend on sliders, but on no input.
    pub range: [Node; 2],
    /// False while it has its default range.
    pub is_given: bool,
}

/// How a plot is drawn, from its signature and its `as` option.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PlotKind {
    Surface,
    Graph,
    Curve,
    PlaneCurve,
    Revolution,
    Implicit,
    Sdf,
    Volume,
    Flow2,
    Flow3,
    Point,
    Arrow,
    Label,
    /// The curve along which two surfaces meet.
    Intersection,
}

/// A `key: value` pair of a `view` statement or of a plot's options.
#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub key: String,
    pub key_span: Range<usize>,
    pub value: Value,
    pub value_span: Range<usize>,
}

/// A constant. Numbers are finite.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Number(f64),
    Bool(bool),
    Vector(Vec<f64>),
    /// A name that is not a constant, or any lone name that is a whole value in `view`.
    Word(String),
    /// `"quoted"`
    Text(String),
    /// `[a, b]`
    List(Vec<Value>),
    /// `{ t0: 0.5 }`
    Record(Vec<Entry>),
}

impl Plot {
    /// One without options.
    pub(crate) fn new(
        name: &str,
        span: &Range<usize>,
        kind: PlotKind,
        axes: Vec<Axis>,
        outputs: Vec<Node>,
    ) -> Self {
        Self {
            name: name.to_owned(),
            span: span.clone(),
            kind,
            axes,
            outputs,
            closed: false,
            is_solid: false,
            is_restricted: false,
            surfaces: Vec::new(),
            opacity: None,
            color: None,
            texture_map: None,
            options: Vec::new(),
        }
    }
}

impl Program {
    /// The value of every slider at the start.
    #[cfg(test)]
    pub(crate) fn slider_values(&self) -> Vec<f64> {
        self.sliders.iter().map(|slider| slider.value).collect()
    }

    /// The real-valued function `name` on a plot. It takes either the plot's arguments or a
    /// position, and then any sliders, by name. Derived names such as `fK` work too.
    pub fn scalar_on_plot(&mut self, plot: usize, name: &str) -> Result<Node, String> {
        let plot = self
            .plots
            .get(plot)
            .ok_or_else(|| format!("there is no plot number {plot}"))?;
        self.library
            .scalar_on_plot(&mut self.graph, &self.sliders, plot, name)
    }

    /// The user's functions that [`Self::scalar_on_plot`] accepts, in the order of the source, and
    /// then the plot's own curvatures and area element.
    pub fn scalar_names(&self, plot: usize) -> Vec<String> {
        self.plots.get(plot).map_or_else(Vec::new, |plot| {
            self.library.scalar_names(&self.sliders, plot)
        })
    }
}
