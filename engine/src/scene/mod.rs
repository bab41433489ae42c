//! What is drawn: plots and their sliders, compiled from sources or read from files.

mod content;
pub(crate) mod file;
mod framing;
mod function;
pub(crate) mod level_curves;
mod material;
pub(crate) mod paint;
mod plot;
mod posed;
mod quantity;
mod stretch;
pub(crate) mod texture;
mod visibility;

use std::borrow::Cow;
use std::path::PathBuf;
use std::sync::Arc;

use versine_lang::Diagnostics;

use crate::{Coloring, DrawAs, Error, Mark, Result, Settings, SurfacePoint};

pub(crate) use content::{Content, Export, Figure, RayDepths, Scaling};
pub(crate) use framing::lens_for;
pub(crate) use function::{Checked, Compiled, Function, PlotOptions};
pub(crate) use plot::FormulaReader;
pub use plot::{Plot, PlotKind};
pub(crate) use posed::{Posed, bounds_of, swept_by, true_bounds_of};
pub(crate) use quantity::{Quantity, Scalar};
pub(crate) use stretch::stretch_notice;
pub(crate) use visibility::{EMPTY, why_blank};

/// Plots to draw together. It never changes, and clones are cheap.
#[derive(Clone)]
pub struct Scene(Arc<Parts>);

#[derive(Clone, Default)]
pub(crate) struct Parts {
    pub plots: Vec<Arc<Plot>>,
    pub sliders: Vec<Slider>,
    /// The entries of the `view` blocks, as flags spell them.
    pub view: Vec<(String, String)>,
    pub warnings: Vec<Diagnostics>,
    /// The warnings of data files.
    pub notes: Vec<String>,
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

impl Slider {
    /// One that runs from 0 to 1.
    pub(crate) fn unit(name: &str, value: f64) -> Self {
        Self {
            name: name.to_owned(),
            value,
            range: [0.0, 1.0],
        }
    }
}

impl Parts {
    /// The first slider of each name counts.
    fn add_sliders(&mut self, sliders: impl IntoIterator<Item = Slider>) {
        for slider in sliders {
            if self.sliders.iter().all(|known| known.name != slider.name) {
                self.sliders.push(slider);
            }
        }
    }
}

impl Scene {
    /// Adds the sliders that its plots bring.
    pub(crate) fn new(mut parts: Parts) -> Self {
        let brought: Vec<Slider> = parts
            .plots
            .iter()
            .flat_map(|plot| plot.own().sliders())
            .collect();
        parts.add_sliders(brought);
        Self(Arc::new(parts))
    }

    /// One scene with the plots of all. Later `view` blocks override earlier ones.
    pub fn joined(scenes: &[Self]) -> Self {
        let mut all = Parts::default();
        for Self(parts) in scenes {
            all.plots.extend_from_slice(&parts.plots);
            all.add_sliders(parts.sliders.iter().cloned());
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

    /// The entries of its `view` blocks, as flags spell them.
    pub(crate) fn view(&self) -> &[(String, String)] {
        &self.0.view
    }

    /// What `versine info --json` says of its data, where the scene is one file or [`Dataset`](crate::Dataset).
    pub fn facts(&self) -> Option<serde_json::Value> {
        let [plot] = &self.0.plots[..] else {
            return None;
        };
        plot.own().facts()
    }

    /// The images that drawing it reads besides its inputs.
    pub fn image_files(&self, settings: &Settings) -> Vec<PathBuf> {
        let of_plots = self.plots().flat_map(|plot| plot.own().image_files());
        let of_settings = settings.texture.iter().chain(&settings.flow.image);
        of_plots.chain(of_settings.cloned()).collect()
    }

    /// The area and the volume of its surfaces of revolution together, if it shows any.
    pub fn area_and_volume(&self, settings: &Settings) -> Result<Option<[f64; 2]>> {
        swept_by(&self.pose(settings)?)
    }

    /// Whether a shown plot is tessellated, so that [`Renderer::capture`](crate::Renderer::capture) has triangles.
    pub fn has_charts(&self, settings: &Settings) -> bool {
        let has_charts = |posed: &Posed| !posed.charts().is_empty();
        self.pose(settings)
            .is_ok_and(|plots| plots.iter().any(has_charts))
    }

    /// Whether a shown plot is tessellated or an equation, for [`Renderer::verify`](crate::Renderer::verify).
    pub fn can_verify(&self, settings: &Settings) -> bool {
        let has_rays =
            |plots: Vec<Posed>| plots.iter().any(|own| own.figure.ray_depths().is_some());
        self.is_tessellated(settings) || self.pose(settings).is_ok_and(has_rays)
    }

    /// Whether a shown plot is cut into triangles or segments to keep a tolerance.
    pub fn is_tessellated(&self, settings: &Settings) -> bool {
        let has_any = |posed: &Posed| !posed.charts().is_empty() || !posed.curves().is_empty();
        self.pose(settings)
            .is_ok_and(|plots| plots.iter().any(has_any))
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
        plot.jet(&self.sliders(settings), settings, chart - first, at)?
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
            *plot = Plot::of_content(plot.name(), content);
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

    /// An array of a file, such as `density`, wins over the built-in colouring of that name. Plots
    /// with no triangles to colour by keep their own values.
    pub(crate) fn interpreted<'a>(&self, settings: &'a Settings) -> Cow<'a, Settings> {
        let name = settings.coloring.name();
        let mut arrays = self.plots().flat_map(|plot| plot.own().value_names());
        let keeps_colors = |plot: &Plot| plot.own().keeps_own_colors();
        let coloring = match settings.coloring {
            Coloring::Solid | Coloring::Function(_) => return Cow::Borrowed(settings),
            _ if arrays.any(|array| array.eq_ignore_ascii_case(name)) => {
                Coloring::Function(name.to_owned())
            }
            _ if settings.coloring.shows_triangles() && self.plots().all(keeps_colors) => {
                Coloring::Solid
            }
            _ => return Cow::Borrowed(settings),
        };
        Cow::Owned(Settings {
            coloring,
            ..settings.clone()
        })
    }

    /// The plots that are shown, with their sliders set and in true units.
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

    pub(crate) fn check(&self, settings: &Settings) -> Result<()> {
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
