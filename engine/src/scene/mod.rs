//! What is drawn: plots and their sliders, compiled from sources or read from files.

mod content;
mod framing;
mod function;
mod group;
mod load;
mod open;
mod plot;
mod posed;
mod quantity;
mod revolution;
mod veil;

use std::borrow::Cow;
use std::sync::Arc;

pub(crate) use content::{Content, Figure};
pub(crate) use framing::bounds_of;
pub(crate) use function::Function;
pub(crate) use group::Group;
pub(crate) use load::constant;
pub(crate) use open::{Loaded, Request};
pub use plot::{Plot, PlotKind};
pub(crate) use posed::{Posed, Shape};
pub(crate) use quantity::{Quantity, Scalar};
pub(crate) use revolution::measures_of;
pub use revolution::revolved_measures;
pub use veil::veils;
use versine_lang::Diagnostics;

use crate::{Coloring, DrawAs, Error, Mark, Result, Settings, SurfacePoint};

/// Plots to draw together. It never changes, and clones are cheap.
#[derive(Clone)]
pub struct Scene(Arc<Parts>);

#[derive(Clone, Default)]
struct Parts {
    plots: Vec<Arc<Plot>>,
    sliders: Vec<Slider>,
    /// The entries of the `view` blocks, as flags spell them.
    view: Vec<(String, String)>,
    warnings: Vec<Diagnostics>,
    /// The warnings of data files.
    notes: Vec<String>,
}

/// A number that can change without a recompile.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Slider {
    /// Plots that use the same name share the slider.
    pub name: String,
    /// Where it starts.
    pub value: f64,
    /// Its ends. A value may be set beyond them.
    pub range: [f64; 2],
}

impl Scene {
    /// One scene with the plots of all. Later `view` blocks override earlier ones.
    pub fn joined(scenes: &[Self]) -> Self {
        let mut all = Parts::default();
        for Self(parts) in scenes {
            all.plots.extend_from_slice(&parts.plots);
            for slider in &parts.sliders {
                if !all.sliders.iter().any(|known| known.name == slider.name) {
                    all.sliders.push(slider.clone());
                }
            }
            all.view.extend_from_slice(&parts.view);
            all.warnings.extend_from_slice(&parts.warnings);
            all.notes.extend_from_slice(&parts.notes);
        }
        Self(Arc::new(all))
    }

    /// The plots, in the order of the sources.
    pub fn plots(&self) -> impl ExactSizeIterator<Item = &Plot> {
        self.0.plots.iter().map(Arc::as_ref)
    }

    /// The sliders, with the values and ranges that `settings` gives them.
    pub fn sliders(&self, settings: &Settings) -> Vec<Slider> {
        let set = |slider: &Slider| Slider {
            name: slider.name.clone(),
            value: settings
                .sliders
                .get(&slider.name)
                .copied()
                .unwrap_or(slider.value),
            range: settings
                .ranges
                .get(&slider.name)
                .copied()
                .unwrap_or(slider.range),
        };
        self.0.sliders.iter().map(set).collect()
    }

    /// The defaults, changed as the scene's `view` blocks say. Images alone get their own size.
    pub fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        crate::data::picture::suit(self, &mut settings);
        for (name, value) in &self.0.view {
            // Each entry was tried when its source was compiled.
            let _ = settings.set(name, value);
        }
        settings
    }

    /// The warnings of each source, fit to print.
    pub fn warnings(&self) -> Vec<String> {
        self.0
            .warnings
            .iter()
            .map(Diagnostics::to_string)
            .chain(self.0.notes.iter().cloned())
            .collect()
    }

    /// The places of those warnings.
    #[doc(hidden)]
    pub fn warning_marks(&self) -> Vec<Mark> {
        self.0
            .warnings
            .iter()
            .flat_map(|source| &source.items)
            .map(Mark::of)
            .collect()
    }

    /// The names of the functions that can colour a plot or give it level curves.
    #[doc(hidden)]
    pub fn function_names(&self) -> Vec<String> {
        let mut names: Vec<String> = self.plots().flat_map(Plot::function_names).collect();
        names.sort();
        names.dedup();
        names
    }

    /// The geometry of a chart at its own arguments `at`. Charts are numbered through the plots
    /// from 0, and only a spline file has more than one: see [`Plot::charts`].
    pub fn evaluate(
        &self,
        chart: usize,
        at: [f64; 2],
        settings: &Settings,
    ) -> Result<SurfacePoint> {
        self.check(settings)?;
        let Some((plot, first)) = self
            .numbered()
            .find(|(plot, first)| chart < first + plot.charts())
        else {
            let count: usize = self.plots().map(Plot::charts).sum();
            return Err(Error::Invalid(format!(
                "there is no chart {chart}: the scene has {count}, counted from 0"
            )));
        };
        let missing = || {
            Error::Invalid(format!(
                "`{}` is no parametric surface or graph, so it has no (u, v)",
                plot.name()
            ))
        };
        plot.shown_jet(&self.sliders(settings), settings, chart - first, at)?
            .map(SurfacePoint::from)
            .ok_or_else(missing)
    }

    /// Each plot with the number of its first chart.
    fn numbered(&self) -> impl Iterator<Item = (&Arc<Plot>, usize)> {
        self.0.plots.iter().scan(0, |next, plot| {
            Some((plot, std::mem::replace(next, *next + plot.charts())))
        })
    }

    /// The same scene with other data in one plot.
    pub(crate) fn with_content(&self, index: usize, content: Arc<dyn Content>) -> Self {
        let mut parts = Parts::clone(&self.0);
        if let Some(plot) = parts.plots.get_mut(index) {
            *plot = Arc::new(Plot::of_content(plot.name(), content));
        }
        Self(Arc::new(parts))
    }

    /// One plot, if it exists and `settings` fit the scene.
    pub(crate) fn plot(&self, index: usize, settings: &Settings) -> Result<&Plot> {
        self.check(settings)?;
        self.check_index(index)?;
        Ok(&self.0.plots[index])
    }

    /// A sentence for each plot that has nothing to show, and whether that is all of them.
    #[doc(hidden)]
    pub fn defects(&self, settings: &Settings) -> Result<(Vec<String>, bool)> {
        let shown = self.pose(settings)?;
        let defect = |posed: &Posed| Some(format!("`{}` {}", posed.plot.name(), posed.defect()?));
        let defects: Vec<String> = shown.iter().filter_map(defect).collect();
        let all = !shown.is_empty() && defects.len() == shown.len();
        Ok((defects, all))
    }

    /// Forgets what `settings` says of sliders, arguments and plots that this scene does not have.
    #[doc(hidden)]
    pub fn prune(&self, settings: &mut Settings) {
        settings
            .sliders
            .retain(|name, _| self.slider_names().any(|known| known == name));
        settings
            .ranges
            .retain(|name, _| self.range_names().any(|known| known == name));
        settings.draw_as.take_if(|way| !self.can_draw_as(*way));
        settings.hidden.retain(|&plot| plot < self.0.plots.len());
    }

    /// An array of a file, such as `density`, wins over the built-in colouring of that name. Volumes
    /// and vector fields have no triangles to colour by, and keep their own values.
    pub(crate) fn interpreted<'a>(&self, settings: &'a Settings) -> Cow<'a, Settings> {
        let name = settings.coloring.name();
        let mut arrays = self
            .plots()
            .filter_map(Plot::data)
            .flat_map(Content::value_names);
        let is_sampled = |plot: &Plot| {
            matches!(
                plot.kind(),
                PlotKind::Volume | PlotKind::Flow | PlotKind::Field
            )
        };
        let coloring = match settings.coloring {
            Coloring::Solid | Coloring::Function(_) => return Cow::Borrowed(settings),
            _ if arrays.any(|array| array.eq_ignore_ascii_case(name)) => {
                Coloring::Function(name.to_owned())
            }
            Coloring::Density | Coloring::Error if self.plots().all(is_sampled) => Coloring::Solid,
            _ => return Cow::Borrowed(settings),
        };
        Cow::Owned(Settings {
            coloring,
            ..settings.clone()
        })
    }

    /// The plots that are shown, with their sliders set.
    pub(crate) fn pose(&self, settings: &Settings) -> Result<Vec<Posed>> {
        puffin::profile_function!();
        self.check(settings)?;
        let settings = &*self.interpreted(settings);
        let sliders = self.sliders(settings);
        let shown = self
            .numbered()
            .enumerate()
            .filter(|(index, _)| !settings.hidden.contains(index));
        shown
            .map(|(index, (plot, first))| plot.pose([index, first], &sliders, settings))
            .collect()
    }

    fn check(&self, settings: &Settings) -> Result<()> {
        if let Some(name) = settings
            .sliders
            .keys()
            .find(|name| !self.slider_names().any(|known| known == *name))
        {
            return Err(Error::unknown("slider", name, self.slider_names()));
        }
        if let Some(name) = settings
            .ranges
            .keys()
            .find(|name| !self.range_names().any(|known| known == *name))
        {
            return Err(Error::unknown(
                "argument or slider",
                name,
                self.range_names(),
            ));
        }
        if let Some(way) = settings.draw_as.filter(|&way| !self.can_draw_as(way)) {
            let needs = match way {
                DrawAs::Revolution => ": that takes a curve, or the `l` polylines of an OBJ file",
                DrawAs::Implicit | DrawAs::Sdf => ": that takes an equation or a graph",
                _ => "",
            };
            let misfit = format!("nothing in the scene can be drawn as `{way}`{needs}");
            return Err(Error::Invalid(misfit));
        }
        settings
            .hidden
            .iter()
            .try_for_each(|&plot| self.check_index(plot))
    }

    fn can_draw_as(&self, way: DrawAs) -> bool {
        self.plots().any(|plot| plot.can_draw_as(way))
    }

    fn check_index(&self, plot: usize) -> Result<()> {
        let count = self.0.plots.len();
        let missing = || {
            Error::Invalid(format!(
                "there is no plot {plot}: the scene has {count}, counted from 0"
            ))
        };
        (plot < count).then_some(()).ok_or_else(missing)
    }

    fn slider_names(&self) -> impl Iterator<Item = &str> {
        self.0.sliders.iter().map(|slider| slider.name.as_str())
    }

    fn range_names(&self) -> impl Iterator<Item = &str> {
        self.plots()
            .flat_map(Plot::range_names)
            .chain(self.slider_names())
    }
}

impl std::fmt::Debug for Scene {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_list()
            .entries(self.plots().map(Plot::name))
            .finish()
    }
}

/// What `info` says of a data file, where the scene is just one.
pub fn data_facts(scene: &Scene) -> Option<serde_json::Value> {
    let [plot] = &scene.0.plots[..] else {
        return None;
    };
    Some(plot.data()?.facts())
}
