//! One plotted function.

use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock};

use rustc_hash::FxHashMap;
use versine_lang::Unary::{Atanh, Cosh, Exp, Log, PowInt, Sinh, Tan};
use versine_lang::{Binary, Diagnostic, Entry, Expr, Node, Program, Source, Tape, TooLarge};

use super::revolution::Lathe;
use super::{PlotKind, Quantity, Scalar, Shape, Slider};
use crate::chart::{Binding, Formula, Jet};
use crate::field::{Field, FieldFormula};
use crate::memo::locked;
use crate::sampled::{self, SampledFormula};
use crate::settings::{flatten, parse_range};
use crate::texture::Mipmap;
use crate::{DrawAs, Error, Result, Settings};

/// The width of a curve in pixels, unless its plot says otherwise.
const CURVE_WIDTH: f64 = 5.0;
/// The range of z for a graph that is drawn as an equation and gives none.
const HEIGHTS: [f64; 2] = [-5.0, 5.0];

/// A function that a source plots.
pub(crate) struct Function {
    pub kind: PlotKind,
    /// Shared with the other plots of its source. The graph only ever grows.
    program: Arc<Mutex<Program>>,
    /// Its place in that program.
    pub(crate) place: usize,
    pub(crate) source: Arc<Source>,
    pub(crate) declared: versine_lang::Plot,
    /// `None` for an implicit surface.
    pub(crate) formula: Option<Formula>,
    /// A graph has one only once it is drawn as an equation.
    field: OnceLock<std::result::Result<Arc<FieldFormula>, TooLarge>>,
    /// The source's sliders by name, each with whether it moves this plot.
    sliders: Vec<(String, bool)>,
    /// Whether some setting of them might make it run off to infinity.
    pub(crate) may_run_off: bool,
    ranges: Tape,
    heights: Option<[f64; 2]>,
    pub(crate) width: f64,
    pub(crate) texture: Option<Arc<Mipmap>>,
    /// The coordinates in a texture, and their derivatives by u and by v.
    pub(crate) texture_map: Option<Vec<Node>>,
    pub(super) lathe: Lathe,
    pub(crate) sampled: SampledFormula,
    /// The camera, the renderer and picking all ask for the same shape.
    last: Mutex<Option<(Binding, Option<DrawAs>, Shape)>>,
    pub(super) scalars: Mutex<FxHashMap<Quantity, Arc<Scalar>>>,
}

impl Function {
    /// Files that it names are looked for in `folder`.
    pub(super) fn new(
        shared: &Arc<Mutex<Program>>,
        source: &Arc<Source>,
        place: usize,
        folder: &Path,
    ) -> std::result::Result<Self, Diagnostic> {
        let mut program = locked(shared);
        let mut declared = program.plots[place].clone();
        if declared.kind == versine_lang::PlotKind::PlaneCurve {
            declared.outputs.push(program.graph.constant(0.0));
        }
        let fault = |message: String| Diagnostic::error(declared.span.clone(), message);
        let kind = match declared.kind {
            versine_lang::PlotKind::Surface | versine_lang::PlotKind::Revolution => {
                PlotKind::Surface
            }
            versine_lang::PlotKind::Graph => PlotKind::Graph,
            versine_lang::PlotKind::Curve | versine_lang::PlotKind::PlaneCurve => PlotKind::Curve,
            versine_lang::PlotKind::Implicit => PlotKind::Implicit,
            versine_lang::PlotKind::Sdf => PlotKind::Sdf,
            versine_lang::PlotKind::Volume => PlotKind::Volume,
            versine_lang::PlotKind::Flow2 => PlotKind::Flow,
            versine_lang::PlotKind::Flow3 => PlotKind::Field,
        };
        let too_large = |error: TooLarge| fault(error.to_string());
        let scalar = match (kind, &declared.outputs[..]) {
            (PlotKind::Flow | PlotKind::Field, vector) => Some(program.graph.length(vector)),
            (_, &[value]) => Some(value),
            _ => None,
        };
        let (formula, field) = if let Some(value) = scalar {
            let field = FieldFormula::new(&mut program.graph, value).map_err(too_large)?;
            (None, OnceLock::from(Ok(Arc::new(field))))
        } else {
            let formula = Formula::new(&mut program.graph, &declared.outputs).map_err(too_large)?;
            (Some(formula), OnceLock::new())
        };
        let mut texture_map = declared.texture_map.clone();
        if let Some(nodes) = &mut texture_map {
            for (axis, k) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                let slope = program.graph.derivative(nodes[k], axis);
                nodes.push(slope.map_err(too_large)?);
            }
        }
        let ends: Vec<_> = declared.axes.iter().flat_map(|axis| axis.range).collect();
        let mut sliders: Vec<(String, bool)> = program
            .sliders
            .iter()
            .map(|slider| (slider.name.clone(), false))
            .collect();
        // A graph is also cut where it is merely steep.
        let mut may_soar = kind == PlotKind::Graph;
        for node in (program.graph).reachable(&[&declared.outputs[..], &ends].concat()) {
            match program.graph.expr(node) {
                Expr::Slider(index) => sliders[index].1 = true,
                Expr::Binary(Binary::Div, _, by) => {
                    may_soar |= program.graph.as_constant(by).is_none()
                }
                Expr::Binary(Binary::Pow, ..)
                | Expr::Unary(Exp | Log | Tan | Sinh | Cosh | Atanh | PowInt(..0), _) => {
                    may_soar = true
                }
                _ => {}
            }
        }
        let mut plot = Self {
            kind,
            program: Arc::clone(shared),
            place,
            source: Arc::clone(source),
            formula,
            field,
            may_run_off: may_soar && sliders.iter().any(|&(_, moves)| moves),
            sliders,
            ranges: Tape::new(&program.graph, &ends),
            heights: None,
            width: CURVE_WIDTH,
            texture: None,
            texture_map,
            lathe: Lathe::default(),
            sampled: SampledFormula::default(),
            last: Mutex::default(),
            scalars: Mutex::default(),
            declared: declared.clone(),
        };
        declared
            .options
            .iter()
            .try_for_each(|option| plot.read_option(option, folder))?;
        Ok(plot)
    }

    /// Another plot of the same program, which names no files.
    pub(super) fn sibling(&self, place: usize) -> std::result::Result<Self, Diagnostic> {
        Self::new(&self.program, &self.source, place, Path::new(""))
    }

    fn read_option(
        &mut self,
        option: &Entry,
        folder: &Path,
    ) -> std::result::Result<(), Diagnostic> {
        let text = flatten(&option.value);
        let bad_value =
            |error: Error| Diagnostic::error(option.value_span.clone(), error.to_string());
        match (self.kind, option.key.as_str()) {
            (PlotKind::Graph, "z") => self.heights = Some(parse_range(&text).map_err(bad_value)?),
            (PlotKind::Surface | PlotKind::Graph, "texture") => {
                self.texture = Some(Mipmap::open(&folder.join(text)).map_err(bad_value)?);
            }
            (PlotKind::Flow | PlotKind::Field, "as") => {
                self.sampled.way = Some(text.parse().map_err(bad_value)?);
            }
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
                let known = self.range_names().chain([
                    "closed",
                    "color",
                    "as",
                    "width",
                    "texture",
                    "texture_map",
                ]);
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

    pub(super) fn jet(&self, sliders: &[Slider], at: [f64; 2]) -> Option<Jet> {
        let mut out = [0.0; Jet::LEN];
        self.formula
            .as_ref()
            .filter(|_| self.kind != PlotKind::Curve)?
            .jets
            .bind(&self.own_values(sliders))
            .point(&at, &mut out);
        Some(Jet::from_fn(|k| out[k]))
    }

    /// The function that is zero on an implicit surface, or on a graph.
    pub(crate) fn field_formula(&self) -> Result<Arc<FieldFormula>> {
        let of_graph = || {
            let graph = &mut self.program().graph;
            let z = graph.input(2);
            let above = graph.sub(z, self.declared.outputs[2]);
            FieldFormula::new(graph, above).map(Arc::new)
        };
        Ok(self.field.get_or_init(of_graph).clone()?)
    }

    /// `None` where it is drawn as a chart.
    pub(crate) fn drawn_as(&self, settings: &Settings) -> Option<DrawAs> {
        let chosen = settings.draw_as.filter(|&way| self.can_draw_as(way));
        match self.kind {
            PlotKind::Graph => chosen,
            PlotKind::Implicit => chosen.or(Some(DrawAs::Implicit)),
            PlotKind::Sdf => chosen.or(Some(DrawAs::Sdf)),
            _ => None,
        }
    }

    /// Whether `--as` with this choice applies to it.
    pub(super) fn can_draw_as(&self, way: DrawAs) -> bool {
        match self.kind {
            kind if sampled::can_draw_as(kind, way) => true,
            PlotKind::Graph | PlotKind::Implicit | PlotKind::Sdf => {
                matches!(way, DrawAs::Implicit | DrawAs::Sdf)
            }
            _ => way == DrawAs::Revolution && (self.kind == PlotKind::Curve || self.is_revolved()),
        }
    }

    fn shape(&self, binding: &Binding, drawn_as: Option<DrawAs>) -> Result<Shape> {
        if let (Some(formula), None) = (&self.formula, drawn_as) {
            return Ok(Shape::Chart(Arc::new(formula.chart(binding))));
        }
        let ranges = [&binding.domain[..], &[binding.heights.unwrap_or(HEIGHTS)]].concat();
        let is_distance = drawn_as == Some(DrawAs::Sdf);
        let field = Field::new(
            self.field_formula()?,
            &binding.sliders,
            &ranges,
            is_distance,
        );
        Ok(Shape::Field(Arc::new(field)))
    }

    pub(super) fn pose(
        &self,
        sliders: &[Slider],
        settings: &Settings,
    ) -> Result<(Vec<f64>, Shape)> {
        let values = self.own_values(sliders);
        let moving = values
            .iter()
            .zip(&self.sliders)
            .map(|(&value, (_, moves))| if *moves { value } else { 0.0 });
        let binding = Binding {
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
        if self.is_sampled(settings) {
            let figure =
                self.sampled_figure([&values, &binding.sliders], &binding.domain, settings)?;
            return Ok((values, Shape::Figure(figure)));
        }
        let drawn_as = self.drawn_as(settings);
        let known = locked(&self.last)
            .as_ref()
            .filter(|(last, manner, _)| *last == binding && *manner == drawn_as)
            .map(|(.., shape)| shape.clone());
        let shape = known.map_or_else(|| self.shape(&binding, drawn_as), Ok)?;
        *locked(&self.last) = Some((binding, drawn_as, shape.clone()));
        Ok((values, shape))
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
        if let Some(angle) = settings.angle.filter(|_| self.is_revolved()) {
            ends[1] = ends[0] + angle;
        }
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
