//! One plotted function.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;
use versine_lang::{Diagnostic, Entry, Expr, Program, Tape};

use super::{Posed, Quantity, Scalar, Shape, Slider};
use crate::chart::{Binding, Chart, Formula, Jet};
use crate::settings::{flatten, parse_range};
use crate::{Error, Result, Settings};

/// The width of a curve in pixels, unless its plot says otherwise.
const CURVE_WIDTH: f64 = 5.0;

/// How a plot is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PlotKind {
    /// A map from (u, v) to space.
    Surface,
    /// z as a function of x and y.
    Graph,
    /// A map from t to space.
    Curve,
}

impl PlotKind {
    /// Whether it is drawn as triangles over two parameters.
    pub(crate) fn is_chart(self) -> bool {
        matches!(self, Self::Surface | Self::Graph)
    }
}

/// A function that a source plots.
pub struct Plot {
    kind: PlotKind,
    /// Shared with the other plots of its source. The graph only ever grows.
    program: Arc<Mutex<Program>>,
    /// Its place in that program.
    pub(super) place: usize,
    pub(crate) declared: versine_lang::Plot,
    pub(crate) formula: Formula,
    /// The source's sliders by name, each with whether it moves this plot.
    sliders: Vec<(String, bool)>,
    ranges: Tape,
    heights: Option<[f64; 2]>,
    pub(crate) width: f64,
    /// The camera, the renderer and picking all ask for the same chart.
    last: Mutex<Option<(Binding, Arc<Chart>)>>,
    pub(super) scalars: Mutex<FxHashMap<Quantity, Arc<Scalar>>>,
}

/// Nothing behind these locks is ever left half changed.
pub(super) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Plot {
    pub(super) fn new(
        shared: &Arc<Mutex<Program>>,
        place: usize,
    ) -> std::result::Result<Self, Diagnostic> {
        let mut program = locked(shared);
        let declared = program.plots[place].clone();
        let fault = |message: String| Diagnostic::error(declared.span.clone(), message);
        let kind = match declared.kind {
            versine_lang::PlotKind::Surface => PlotKind::Surface,
            versine_lang::PlotKind::Graph => PlotKind::Graph,
            versine_lang::PlotKind::Curve => PlotKind::Curve,
            _ => {
                let help = "a plot is a surface (u, v) : vec3, a graph (x, y) : real, or a curve (t) : vec3";
                return Err(fault(format!(
                    "Versine cannot draw a function like `{}`",
                    declared.name
                ))
                .with_help(help));
            }
        };
        let formula = Formula::new(&mut program.graph, &declared.outputs)
            .map_err(|error| fault(error.to_string()))?;
        let ends: Vec<_> = declared.axes.iter().flat_map(|axis| axis.range).collect();
        let mut sliders: Vec<(String, bool)> = program
            .sliders
            .iter()
            .map(|slider| (slider.name.clone(), false))
            .collect();
        for node in program
            .graph
            .reachable(&[&declared.outputs[..], &ends].concat())
        {
            if let Expr::Slider(index) = program.graph.expr(node) {
                sliders[index as usize].1 = true;
            }
        }
        let mut plot = Self {
            kind,
            program: Arc::clone(shared),
            place,
            formula,
            sliders,
            ranges: Tape::new(&program.graph, &ends),
            heights: None,
            width: CURVE_WIDTH,
            last: Mutex::default(),
            scalars: Mutex::default(),
            declared: declared.clone(),
        };
        declared
            .options
            .iter()
            .try_for_each(|option| plot.read_option(option))?;
        Ok(plot)
    }

    fn read_option(&mut self, option: &Entry) -> std::result::Result<(), Diagnostic> {
        let text = flatten(&option.value);
        let bad_value =
            |error: Error| Diagnostic::error(option.value_span.clone(), error.to_string());
        match (self.kind, option.key.as_str()) {
            (PlotKind::Graph, "z") => self.heights = Some(parse_range(&text).map_err(bad_value)?),
            (PlotKind::Curve, "width") => {
                let width = text
                    .parse()
                    .ok()
                    .filter(|width| (0.1..=200.0).contains(width));
                self.width = width.ok_or_else(|| {
                    bad_value(Error::expected("a width of 0.1 to 200 pixels", &text))
                })?;
            }
            (_, key) => {
                let known = self.range_names().chain(["closed", "color", "as", "width"]);
                let error = Diagnostic::error(
                    option.key_span.clone(),
                    format!("this plot has no option `{key}`"),
                );
                return Err(error.suggesting(key, known));
            }
        }
        Ok(())
    }

    /// The function's name.
    pub fn name(&self) -> &str {
        &self.declared.name
    }

    /// How it is drawn.
    pub fn kind(&self) -> PlotKind {
        self.kind
    }

    /// The names of the arguments that run over its domain.
    pub fn arguments(&self) -> impl Iterator<Item = &str> {
        self.declared.axes.iter().map(|axis| axis.name.as_str())
    }

    pub(crate) fn program(&self) -> MutexGuard<'_, Program> {
        locked(&self.program)
    }

    pub(super) fn range_names(&self) -> impl Iterator<Item = &str> {
        self.arguments()
            .chain((self.kind == PlotKind::Graph).then_some("z"))
    }

    pub(super) fn function_names(&self) -> Vec<String> {
        self.program().scalar_names(self.place)
    }

    pub(super) fn jet(&self, sliders: &[Slider], at: [f64; 2]) -> Jet {
        let mut out = [0.0; Jet::LEN];
        self.formula
            .jets
            .bind(&self.own_values(sliders))
            .point(&at, &mut out);
        Jet::from_fn(|k| out[k])
    }

    pub(super) fn pose(
        self: &Arc<Self>,
        index: usize,
        sliders: &[Slider],
        settings: &Settings,
    ) -> Result<Posed> {
        let values = self.own_values(sliders);
        let moving = values
            .iter()
            .zip(&self.sliders)
            .map(|(&value, (_, moves))| if *moves { value } else { 0.0 });
        let binding = Binding {
            plot: index,
            sliders: moving.collect(),
            domain: self.domain(&values, settings)?,
            is_graph: self.kind == PlotKind::Graph,
            heights: settings
                .ranges
                .get("z")
                .copied()
                .or(self.heights)
                .filter(|_| self.kind == PlotKind::Graph),
        };
        let known = locked(&self.last)
            .as_ref()
            .filter(|(last, _)| *last == binding)
            .map(|(_, chart)| Arc::clone(chart));
        let chart = known.unwrap_or_else(|| {
            let chart = Arc::new(Chart::new(&self.formula, &binding));
            *locked(&self.last) = Some((binding, Arc::clone(&chart)));
            chart
        });
        Ok(Posed {
            index,
            plot: Arc::clone(self),
            sliders: values,
            shape: Shape::Chart(chart),
        })
    }

    fn own_values(&self, sliders: &[Slider]) -> Vec<f64> {
        let value = |name: &String| {
            sliders
                .iter()
                .find(|slider| slider.name == *name)
                .map_or(0.0, |slider| slider.value)
        };
        self.sliders.iter().map(|(name, _)| value(name)).collect()
    }

    fn domain(&self, sliders: &[f64], settings: &Settings) -> Result<Vec<[f64; 2]>> {
        let mut ends = vec![0.0; 2 * self.declared.axes.len()];
        self.ranges.bind(sliders).point(&[], &mut ends);
        let range = |(name, ends): (&str, &[f64])| {
            let [lo, hi] = settings
                .ranges
                .get(name)
                .copied()
                .unwrap_or([ends[0], ends[1]]);
            let usable = (hi - lo).abs() < 1e30;
            usable.then_some([lo, hi]).ok_or_else(|| {
                Error::Invalid(format!(
                    "the range of `{name}` in `{}` is not finite",
                    self.name()
                ))
            })
        };
        self.arguments().zip(ends.chunks(2)).map(range).collect()
    }
}
