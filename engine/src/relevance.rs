//! Which settings do not fit a scene or do nothing in its picture, so that a user can be told.

use crate::scene::Posed;
use crate::scene::level_curves::LevelCurves;
use crate::scene::paint::Paint;
use crate::{Measure, Path, PlotKind, Result, Scene, Settings};

/// The keys that only some kinds of plot read, and what those are called.
const OF_KINDS: [(&str, &[PlotKind], &str); 8] = [
    (
        "exaggeration cell-size contours contour-interval",
        &[PlotKind::Terrain],
        "terrain",
    ),
    ("point-size size-by keep", &[PlotKind::Points], "points"),
    ("filter", &[PlotKind::Image], "images"),
    ("control-net", &[PlotKind::Splines], "splines"),
    (
        "crease-angle faces refine hull-faces hull-priority",
        &[PlotKind::Mesh],
        "meshes",
    ),
    (
        "method normals shadows occlusion box",
        &[PlotKind::Implicit, PlotKind::Sdf],
        "implicit surfaces",
    ),
    (
        "transfer density volume-shading sampling iso slice cut",
        FIELDS,
        "volumes and fields",
    ),
    (
        "integrator lic-kernel lic-length lic-image flow-count flow-length flow-width flow-starts",
        FIELDS,
        "vector fields",
    ),
];
const FIELDS: &[PlotKind] = &[PlotKind::Volume, PlotKind::Flow, PlotKind::Field];
/// Those that only parametric surfaces read.
const OF_SURFACES: &str = "planner measure threshold subdivisions spacing exponent far grid reduce texture texture-repeat";

impl Scene {
    /// Fails if the colouring or the Morse view names what the scene does not have.
    #[doc(hidden)]
    pub fn check_colors(&self, settings: &Settings) -> Result<()> {
        let settings = &*self.interpreted(settings);
        let (plots, up) = (self.pose(settings)?, self.camera(settings)?.up);
        Paint::new(&plots, settings, up)?;
        LevelCurves::new(&plots, settings, up).map(drop)
    }

    /// Why the setting of this name has no effect on a picture, if that is so. The answer names what it is for.
    pub fn why_unused(&self, settings: &Settings, key: &str) -> Option<&'static str> {
        let is_among = |names: &str| names.split(' ').any(|name| name == key);
        let plots = self.pose(settings).ok()?;
        if let Some((_, kinds, name)) = OF_KINDS.iter().find(|(keys, ..)| is_among(keys)) {
            // `as` can make a formula any kind.
            let may_be = |posed: &Posed| {
                kinds.contains(&posed.plot.kind())
                    || (settings.draw_as.is_some() && posed.plot.as_function().is_some())
            };
            return (!plots.iter().any(may_be)).then_some(name);
        }
        if key == "opacity" {
            let takes_it = plots.iter().any(|posed| posed.figure.takes_opacity());
            return (!takes_it).then_some("surfaces, equations and meshes");
        }
        if key == "scale" {
            let has_image = plots
                .iter()
                .any(|posed| posed.plot.kind() == PlotKind::Image);
            return has_image.then_some("scenes without images");
        }
        if key == "segments" {
            return plots
                .iter()
                .all(|posed| posed.curves().is_empty())
                .then_some("curves");
        }
        if !self.has_charts(settings) {
            return is_among(OF_SURFACES).then_some("parametric surfaces, graphs and splines");
        }
        let is_uniform = settings.path == Path::Uniform;
        // Terrain keeps to the pixel measure.
        let is_terrain = plots
            .iter()
            .all(|posed| posed.charts().is_empty() || posed.plot.kind() == PlotKind::Terrain);
        let measure = Some(if is_terrain {
            Measure::Pixel
        } else {
            settings.measure
        })
        .filter(|_| !is_uniform);
        let (is_used, mode) = match key {
            "planner" | "measure" => (!is_uniform, "the adaptive paths"),
            "threshold" | "reduce" => (
                measure.is_some_and(Measure::has_threshold),
                "the curvature, area and volume measures",
            ),
            "far" => (
                measure.is_some_and(Measure::has_threshold) && settings.reductions.distance,
                "the distance reduction",
            ),
            "exponent" => (measure == Some(Measure::Curvature), "the curvature measure"),
            "subdivisions" => (measure == Some(Measure::Fixed), "--measure fixed"),
            "spacing" => (
                measure.is_some_and(|own| own != Measure::Pixel),
                "all measures but pixel",
            ),
            "grid" => (
                measure != Some(Measure::Pixel),
                "the uniform path, and all measures but pixel",
            ),
            _ => return None,
        };
        (!is_used).then_some(mode)
    }
}
