//! One plotted function: what all kinds that can draw it share.

use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard};

use rustc_hash::FxHashMap;
use versine_lang::Unary::{Atanh, Cosh, Exp, Gamma, Log, Polygamma, PowInt, Sinh, Tan};
use versine_lang::{Binary, Diagnostic, Entry, Expr, Graph, Node, Program, Source, Tape};

use super::material::Material;
use super::{Quantity, Scalar};
use crate::base::memo::locked;
use crate::settings::format::{Format, Interval};
use crate::settings::parse::flatten;
use crate::surface::chart::Binding;
use crate::{Axis, Error, Result, Settings, Slider};

/// The result of reading one plot of a source.
pub(crate) type Checked<T> = std::result::Result<T, Diagnostic>;

/// Offered in place of a misspelt option, besides the names of ranges.
const OPTION_NAMES: [&str; 14] = [
    "closed",
    "color",
    "as",
    "width",
    "texture",
    "texture_map",
    "where",
    "meets",
    "opacity",
    "material",
    "up",
    "from",
    "label",
    "size",
];

/// A source and what it compiled to, which its plots share. The graph only ever grows.
#[derive(Clone)]
pub(crate) struct Compiled {
    pub source: Arc<Source>,
    program: Arc<Mutex<Program>>,
}

/// A function that a source plots.
pub(crate) struct Function {
    pub compiled: Compiled,
    /// Its place among the plots of the program.
    pub place: usize,
    pub declared: versine_lang::Plot,
    /// Whether some setting of the sliders might make it run off to infinity.
    pub may_run_off: bool,
    /// The axis that is up while the camera is fitted.
    pub up: Option<Axis>,
    pub material: Option<Material>,
    /// With whether it depends on sliders.
    opacity: Option<(Tape, bool)>,
    /// The source's sliders by name, each with whether it moves this plot.
    sliders: Vec<(String, bool)>,
    ranges: Tape,
    /// Where a graph is cut.
    heights: Option<[f64; 2]>,
    pub(super) scalars: Mutex<FxHashMap<Quantity, Arc<Scalar>>>,
}

/// The options of a plot that nobody has read yet.
pub(crate) struct PlotOptions<'a> {
    unread: Vec<Entry>,
    /// Where the files that they name are looked for.
    pub folder: &'a Path,
}

impl Compiled {
    pub fn new(source: Source, program: Program) -> Self {
        Self {
            source: Arc::new(source),
            program: Arc::new(Mutex::new(program)),
        }
    }
}

impl PlotOptions<'_> {
    /// Reads an option from the text that a flag would have.
    pub fn take<T>(&mut self, key: &str, read: impl Fn(&str) -> Result<T>) -> Checked<Option<T>> {
        let mut given = self.unread.extract_if(.., |option| option.key == key);
        given.try_fold(None, |_, option| {
            let bad_value =
                |error: Error| Diagnostic::error(option.value_span.clone(), error.to_string());
            read(&flatten(&option.value)).map(Some).map_err(bad_value)
        })
    }

    /// Fails on an option that no kind has taken.
    pub(super) fn finish(self, function: &Function) -> Checked<()> {
        let Some(Entry { key, key_span, .. }) = self.unread.first() else {
            return Ok(());
        };
        let error = Diagnostic::error(key_span.clone(), format!("this plot has no option `{key}`"));
        let names = function.range_names().chain(OPTION_NAMES);
        Err(error.suggesting(key, names.filter(|name| name != key)))
    }
}

impl Function {
    pub(super) fn new<'a>(
        compiled: &Compiled,
        place: usize,
        folder: &'a Path,
    ) -> Checked<(Self, PlotOptions<'a>)> {
        let declared = locked(&compiled.program).plots[place].clone();
        Self::of(compiled, place, declared, folder)
    }

    /// The surfaces whose intersection it is.
    pub fn surfaces(&self) -> Checked<Vec<Self>> {
        let of = |own: &versine_lang::Plot| {
            Self::of(&self.compiled, self.place, own.clone(), Path::new(""))
        };
        self.declared
            .surfaces
            .iter()
            .map(|own| Ok(of(own)?.0))
            .collect()
    }

    fn of<'a>(
        compiled: &Compiled,
        place: usize,
        mut declared: versine_lang::Plot,
        folder: &'a Path,
    ) -> Checked<(Self, PlotOptions<'a>)> {
        let mut program = locked(&compiled.program);
        if declared.kind == versine_lang::PlotKind::PlaneCurve {
            declared.outputs.push(program.graph.constant(0.0));
        }
        let ends: Vec<_> = declared.axes.iter().flat_map(|axis| axis.range).collect();
        let mut sliders: Vec<(String, bool)> = program
            .sliders
            .iter()
            .map(|slider| (slider.name.clone(), false))
            .collect();
        let is_graph = declared.kind == versine_lang::PlotKind::Graph;
        // A graph is also cut where it is merely steep.
        let mut may_soar = is_graph;
        for node in (program.graph).reachable(&[&declared.outputs[..], &ends].concat()) {
            match program.graph.expr(node) {
                Expr::Slider(index) => sliders[index].1 = true,
                Expr::Binary(Binary::Div, _, by) => {
                    may_soar |= program.graph.as_constant(by).is_none()
                }
                Expr::Binary(Binary::Pow, ..)
                | Expr::Unary(Gamma | Polygamma(_), _)
                | Expr::Unary(Exp | Log | Tan | Sinh | Cosh | Atanh | PowInt(..0), _) => {
                    may_soar = true
                }
                _ => {}
            }
        }
        let mut options = PlotOptions {
            unread: declared.options.clone(),
            folder,
        };
        let has_heights = declared
            .surfaces
            .first()
            .map_or(is_graph, |own| own.kind == versine_lang::PlotKind::Graph);
        let opacity = declared.opacity.map(|node| {
            (
                Tape::new(&program.graph, &[node]),
                program.graph.as_constant(node).is_none(),
            )
        });
        let heights = has_heights.then(|| options.take("z", |text| Interval.parse(text)));
        let function = Self {
            compiled: compiled.clone(),
            place,
            declared,
            may_run_off: may_soar && sliders.iter().any(|&(_, moves)| moves),
            up: options.take("up", str::parse)?,
            material: options.take("material", Material::parse)?,
            opacity,
            sliders,
            ranges: Tape::new(&program.graph, &ends),
            heights: heights.transpose()?.flatten(),
            scalars: Mutex::default(),
        };
        Ok((function, options))
    }

    pub fn name(&self) -> &str {
        &self.declared.name
    }

    /// The names of the arguments that run over its domain.
    pub fn arguments(&self) -> impl Iterator<Item = &str> {
        self.declared.axes.iter().map(|axis| axis.name.as_str())
    }

    pub fn program(&self) -> MutexGuard<'_, Program> {
        locked(&self.compiled.program)
    }

    /// A slider beyond those of its source, which a figure sets.
    pub fn spare_slider(&self, graph: &mut Graph, index: usize) -> Node {
        graph.slider(self.sliders.len() + index)
    }

    /// The opacity that its plot sets, and whether sliders can change that.
    pub(super) fn opacity(&self, sliders: &[f64]) -> Option<(f64, bool)> {
        let ((tape, may_change), mut out) = (self.opacity.as_ref()?, [0.0]);
        tape.bind(sliders).point(&[], &mut out);
        Some((
            if out[0] < 1.0 { out[0].max(0.0) } else { 1.0 },
            *may_change,
        ))
    }

    /// Whether neither its plot nor the settings give the range of an argument.
    pub fn has_default_range(&self, axis: usize, settings: &Settings) -> bool {
        let own = &self.declared.axes[axis];
        !own.is_given && !settings.ranges.contains_key(&own.name)
    }

    /// An error that points at its `plot` statement.
    pub fn fault(&self, error: impl ToString) -> Diagnostic {
        Diagnostic::error(self.declared.span.clone(), error.to_string())
    }

    pub(super) fn range_names(&self) -> impl Iterator<Item = &str> {
        self.arguments().chain(self.is_graph().then_some("z"))
    }

    pub(super) fn function_names(&self) -> Vec<String> {
        self.program().scalar_names(self.place)
    }

    fn is_graph(&self) -> bool {
        self.declared.kind == versine_lang::PlotKind::Graph
    }

    /// The values of a scene's sliders, in the order of its own source.
    pub(super) fn own_values(&self, sliders: &[Slider]) -> Vec<f64> {
        let value = |name: &String| {
            sliders
                .iter()
                .find(|slider| slider.name == *name)
                .map_or(0.0, |slider| slider.value)
        };
        self.sliders.iter().map(|(name, _)| value(name)).collect()
    }

    /// All that its shape depends on. The sliders that do not move it are zero there. `first_span`
    /// replaces the length of the first range that its source gives.
    pub fn bind(
        &self,
        sliders: &[f64],
        settings: &Settings,
        first_span: Option<f64>,
    ) -> Result<Binding> {
        let mut ends = vec![0.0; 2 * self.declared.axes.len()];
        self.ranges.bind(sliders).point(&[], &mut ends);
        if let Some(span) = first_span {
            ends[1] = ends[0] + span;
        }
        let given = |name: &str| settings.ranges.get(name).copied();
        let range = |(name, ends): (&str, &[f64])| {
            let [lo, hi] = given(name).unwrap_or([ends[0], ends[1]]);
            let usable = (hi - lo).abs() < 1e30;
            usable.then_some([lo, hi]).ok_or_else(|| {
                Error::Invalid(format!(
                    "the range of `{name}` in `{}` is not finite",
                    self.name()
                ))
            })
        };
        let moving =
            |(&value, (_, moves)): (&f64, &(String, bool))| if *moves { value } else { 0.0 };
        Ok(Binding {
            sliders: sliders.iter().zip(&self.sliders).map(moving).collect(),
            domain: self
                .arguments()
                .zip(ends.chunks(2))
                .map(range)
                .collect::<Result<_>>()?,
            is_graph: self.is_graph(),
            heights: given("z").or(self.heights).filter(|_| self.is_graph()),
        })
    }
}
