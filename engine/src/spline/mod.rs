//! Bezier, B-spline and NURBS models. Each Bezier span of a surface is a chart of its own.

mod joints;
mod revolved;
mod save;
mod span;
mod wires;

use std::sync::{Arc, Mutex, OnceLock};

use glam::DVec3;
use rayon::prelude::*;
pub use save::spline_file;
use serde_json::json;
pub(crate) use span::Span;
use versine_geometry::spline::{Face, SplineModel};

use crate::bounds::Bounds;
use crate::chart::{Atlas, Chart, Jet};
use crate::memo::locked;
use crate::paint::Values;
use crate::scene::{Content, Figure, Loaded, Quantity, Request};
use crate::{Axis, DrawAs, Error, PlotKind, Result, Scene, Settings};

/// About how many samples the surveys of one model take together.
const SURVEYED: usize = 20_000;
/// A drawing thinner than this share of its height is flat.
const FLAT: f64 = 1e-9;

/// A model as it was read or edited.
pub(crate) struct Splines {
    pub model: SplineModel,
    /// The model before an edit, whose untouched faces are used again.
    earlier: Mutex<Option<Arc<Quilt>>>,
    quilt: OnceLock<Arc<Quilt>>,
    revolved: Mutex<Option<Arc<revolved::Revolved>>>,
}

/// A model cut into spans.
pub(crate) struct Quilt {
    pub model: SplineModel,
    /// The GPU's control points are relative to this.
    pub centre: DVec3,
    /// In the order of the atlas's charts.
    pub spans: Vec<Arc<Span>>,
    pub atlas: Arc<Atlas>,
    /// The largest [`Span::squeeze`].
    pub squeeze: f64,
    pub wires: wires::Wires,
    faces: Vec<Arc<Pieces>>,
    bounds: Bounds,
}

/// The spans of one face.
struct Pieces {
    face: Arc<Face>,
    spans: Vec<(Arc<Span>, Arc<Chart>)>,
    outline: Vec<DVec3>,
    bounds: Bounds,
}

pub(crate) fn read(request: &mut Request<'_>) -> Result<Option<Loaded>> {
    use versine_formats::spline::SplineFormat;
    if SplineFormat::from_extension(&request.extension()).is_none() && request.has_known_extension()
    {
        return Ok(None);
    }
    let text = request.text()?;
    let (extension, way) = (request.extension(), request.settings.draw_as);
    let polylines = || {
        let faces_wanted = way != Some(DrawAs::Revolution);
        (extension == "obj").then(|| SplineFormat::detect_polylines(&text, faces_wanted))?
    };
    let Some(format) = SplineFormat::detect(&text, &extension).or_else(polylines) else {
        return Ok(None);
    };
    let file = format
        .read(&text)
        .map_err(|problem| request.fault(problem))?;
    let warnings = file.warnings.iter().map(ToString::to_string).collect();
    Ok(Some(Loaded {
        content: Arc::new(Splines::new(file.model, None)),
        warnings,
    }))
}

/// The model of a plot that shows splines.
pub fn spline_model(scene: &Scene, plot: usize) -> Option<SplineModel> {
    Some(scene.plots().nth(plot)?.content::<Splines>()?.model.clone())
}

/// The scene with that model replaced. Faces that it still shares are not worked out again.
pub fn with_spline_model(scene: &Scene, plot: usize, model: SplineModel) -> Result<Scene> {
    let old = scene
        .plots()
        .nth(plot)
        .and_then(|plot| plot.content::<Splines>());
    let old = old.ok_or_else(|| Error::Invalid(format!("plot {plot} has no control points")))?;
    let earlier = old
        .quilt
        .get()
        .cloned()
        .or_else(|| locked(&old.earlier).clone());
    Ok(scene.with_content(plot, Arc::new(Splines::new(model, earlier))))
}

impl Splines {
    fn new(model: SplineModel, earlier: Option<Arc<Quilt>>) -> Self {
        Self {
            model,
            earlier: Mutex::new(earlier),
            quilt: OnceLock::new(),
            revolved: Mutex::default(),
        }
    }

    fn quilt(&self) -> &Arc<Quilt> {
        if self.quilt.get().is_none() {
            // Built outside the lock, which a rayon worker might otherwise enter twice.
            let earlier = locked(&self.earlier).take();
            let _ = self
                .quilt
                .set(Arc::new(Quilt::new(&self.model, earlier.as_deref())));
        }
        self.quilt.wait()
    }
}

impl Content for Splines {
    fn kind(&self) -> PlotKind {
        PlotKind::Splines
    }

    /// A drawing in the xy plane stands upright.
    fn up(&self) -> Axis {
        let is_drawing = self.model.faces().is_empty()
            && (self.model.control_bounds()).is_some_and(|net| net.size().z <= FLAT * net.size().y);
        if is_drawing { Axis::Y } else { Axis::Z }
    }

    fn pose(self: Arc<Self>, settings: &Settings) -> Result<Arc<dyn Figure>> {
        let revolved = self.revolved(settings)?;
        let quilt = revolved
            .as_ref()
            .map_or_else(|| self.quilt(), |own| &own.quilt);
        Ok(Arc::clone(quilt) as Arc<dyn Figure>)
    }

    fn can_draw_as(&self, way: DrawAs) -> bool {
        way == DrawAs::Revolution && !self.model.wires().is_empty()
    }

    fn facts(&self) -> serde_json::Value {
        let (faces, net) = (self.model.faces(), self.model.control_bounds());
        json!({
            "kind": "splines",
            "surfaces": faces.len(),
            "trimmed_surfaces": faces.iter().filter(|face| face.trim.is_some()).count(),
            "rational_surfaces": faces.iter().filter(|face| face.surface.controls().is_rational()).count(),
            "curves": self.model.wires().len(),
            "control_points": self.model.control_points().count(),
            "control_point_bounds": net.map(|net| [net.lo.to_array(), net.hi.to_array()]),
        })
    }

    fn faces(&self) -> usize {
        self.model.faces().len() + self.model.wires().len()
    }

    fn jet(&self, face: usize, at: [f64; 2]) -> Option<Jet> {
        Some(self.model.faces().get(face)?.surface.jet(at).into())
    }
}

impl Quilt {
    fn new(model: &SplineModel, earlier: Option<&Self>) -> Self {
        puffin::profile_function!();
        let middle = || {
            model
                .control_bounds()
                .map_or(DVec3::ZERO, |net| net.centre())
        };
        let centre = earlier.map_or_else(middle, |earlier| earlier.centre);
        let pieces = |(index, face): (usize, &Arc<Face>)| {
            let known = earlier
                .and_then(|earlier| earlier.faces.get(index))
                .filter(|known| Arc::ptr_eq(&known.face, face));
            known
                .cloned()
                .unwrap_or_else(|| Arc::new(Pieces::new(face, index, model.faces().len(), centre)))
        };
        let faces: Vec<Arc<Pieces>> = model
            .faces()
            .par_iter()
            .with_min_len(64)
            .enumerate()
            .map(pieces)
            .collect();
        let (spans, charts): (Vec<_>, Vec<_>) = faces
            .iter()
            .flat_map(|face| face.spans.iter().cloned())
            .unzip();
        let atlas = Arc::new(Atlas::with_exact_joints(charts, joints::find(&spans)));
        let bounds = faces
            .iter()
            .map(|face| face.bounds)
            .fold(Bounds::around(wire_outline(model)), Bounds::union);
        Self {
            model: model.clone(),
            centre,
            squeeze: spans.iter().map(|span| span.squeeze()).fold(1.0, f64::max),
            spans,
            atlas,
            wires: wires::Wires::new(model, centre, earlier.map(|earlier| &earlier.wires)),
            faces,
            bounds,
        }
    }
}

impl Pieces {
    fn new(face: &Arc<Face>, index: usize, faces: usize, centre: DVec3) -> Self {
        let grid = face.surface.spans();
        // Odd, so that a sample lies in the middle.
        let row = (SURVEYED / (faces * grid.spans.len())).isqrt().clamp(3, 17) | 1;
        let with_chart = |bezier| {
            let span = Arc::new(Span::new(bezier, face, centre));
            let mut chart = Chart::new(Box::new(Arc::clone(&span)), &[[0.0, 1.0]; 2], row);
            chart.face = index as u32;
            (span, Arc::new(chart))
        };
        let spans: Vec<_> = grid
            .spans
            .into_par_iter()
            .with_min_len(64)
            .map(with_chart)
            .filter(|(_, chart)| !chart.hull.is_empty())
            .collect();
        let corners = face
            .trim
            .iter()
            .flat_map(|trim| trim.corners())
            .map(|&corner| face.surface.position(corner.into()));
        let outline: Vec<DVec3> = spans
            .iter()
            .flat_map(|(_, chart)| chart.rough_outline())
            .chain(corners)
            .collect();
        Self {
            face: Arc::clone(face),
            spans,
            bounds: Bounds::around(outline.iter().copied()),
            outline,
        }
    }
}

fn wire_outline(model: &SplineModel) -> impl Iterator<Item = DVec3> {
    const STEPS: u32 = 16;
    model
        .wires()
        .iter()
        .flat_map(|wire| wire.curve.spans())
        .flat_map(|span| {
            let [lo, hi] = span.interval();
            (0..=STEPS).map(move |k| {
                span.jet(lo + (hi - lo) * f64::from(k) / f64::from(STEPS))
                    .position
            })
        })
}

impl Figure for Quilt {
    fn bounds(&self) -> Bounds {
        self.bounds
    }

    fn outline(&self) -> Vec<DVec3> {
        self.faces
            .iter()
            .flat_map(|face| face.outline.iter().copied())
            .chain(wire_outline(&self.model))
            .collect()
    }

    fn values(&self, quantity: &Quantity, _: &Settings) -> Result<Option<Values>> {
        let value: fn(&Jet, &Span) -> f64 = match quantity {
            Quantity::Gaussian | Quantity::Mean | Quantity::Area if self.spans.is_empty() => {
                return Ok(None);
            }
            Quantity::Gaussian => |jet, _| jet.curvatures()[0],
            Quantity::Mean => |jet, _| jet.curvatures()[1],
            Quantity::Area => |jet, span| jet.area() / span.knot_area(),
            Quantity::Height(_) => return Ok(Some(Values::default())),
            Quantity::Function(name) => return Err(Error::unknown("function", name, [])),
            Quantity::OwnColor => return Ok(None),
        };
        let samples = self
            .atlas
            .charts()
            .iter()
            .zip(&self.spans)
            .flat_map(|(chart, span)| {
                let drawn = chart
                    .survey
                    .inner()
                    .map(|k| &chart.survey.jets[k])
                    .filter(|jet| jet.position.is_finite());
                drawn.map(move |jet| value(jet, span))
            });
        Ok(Some(Values {
            samples: samples.collect(),
            ..Values::default()
        }))
    }

    fn curves(&self) -> &[Arc<Chart>] {
        &self.wires.charts
    }

    fn atlas(&self) -> Option<&Arc<Atlas>> {
        Some(&self.atlas).filter(|atlas| !atlas.charts().is_empty())
    }
}
