//! Bezier, B-spline and NURBS models. Each Bezier span of a surface is a chart of its own.

mod control_net;
mod curves;
mod joints;
mod keys;
mod revolved;
mod save;
mod span;
mod surfaces;
mod wires;

use std::sync::{Arc, Mutex, OnceLock};

use glam::DVec3;
use rayon::prelude::*;
use serde_json::json;
use versine_formats::spline::SplineFormat;
use versine_geometry::spline::{Face, Measures, SplineError, SplineModel};
use versine_geometry::{Aabb, Jet};

use self::control_net::ControlNets;
use self::curves::SplineCurves;
use self::span::Span;
use self::surfaces::SpanShaders;
use super::kind::{Kind, extensions_of};
use super::parametric::surfaces::Surfaces;
use crate::base::memo::{Memo, locked};
use crate::scene::file::{FileRequest, Loaded, Payload};
use crate::scene::paint::Values;
use crate::scene::{Content, Figure, Quantity};
use crate::surface::chart::{Atlas, Chart};
use crate::{Axis, DrawAs, Error, PlotKind, Result, Scene, Settings};

pub use control_net::pick_control_point;

pub(super) const KIND: Kind = Kind {
    keys: keys::KEYS,
    extensions: || extensions_of(SplineFormat::EXTENSIONS, |_| true),
    read_file: Some(read_file),
    techniques: || {
        vec![
            Box::<Surfaces<SpanShaders>>::default(),
            Box::<SplineCurves>::default(),
            Box::new(ControlNets),
        ]
    },
    ..Kind::NONE
};

/// About how many samples the surveys of one model take together.
const SURVEYED: usize = 20_000;
/// A drawing thinner than this share of its height is flat.
const FLAT: f64 = 1e-9;

/// A model as it was read or edited.
pub(crate) struct Splines {
    pub model: SplineModel,
    /// The model before an edit, whose untouched faces are used again.
    earlier: Mutex<Option<Arc<BezierModel>>>,
    bezier: OnceLock<Arc<BezierModel>>,
    /// By the axis, and the angle in degrees.
    revolved: Memo<(Axis, f64), BezierModel>,
}

/// A model cut into Bezier spans.
pub(crate) struct BezierModel {
    pub model: SplineModel,
    /// The GPU's control points are relative to this.
    pub centre: DVec3,
    /// In the order of the atlas's charts.
    pub spans: Vec<Arc<Span>>,
    pub atlas: Arc<Atlas>,
    /// The largest [`Span::squeeze`].
    pub squeeze: f64,
    pub wires: wires::Wires,
    /// Present where it was made by revolving curves.
    swept: Option<std::result::Result<Measures, SplineError>>,
    faces: Vec<Arc<FaceSpans>>,
    bounds: Aabb,
    stretched: Memo<DVec3, Self>,
}

/// The spans of one face.
struct FaceSpans {
    face: Arc<Face>,
    spans: Vec<(Arc<Span>, Arc<Chart>)>,
    outline: Vec<DVec3>,
    bounds: Aabb,
}

fn read_file(request: &mut FileRequest<'_>) -> Result<Option<Loaded>> {
    if SplineFormat::from_extension(&request.extension).is_none() && request.has_known_extension {
        return Ok(None);
    }
    let text = request.text()?;
    let (extension, way) = (&request.extension, request.settings.draw_as);
    let polylines = || {
        let faces_wanted = way != Some(DrawAs::Revolution);
        (extension == "obj").then(|| SplineFormat::detect_polylines(&text, faces_wanted))?
    };
    let Some(format) = SplineFormat::detect(&text, extension).or_else(polylines) else {
        return Ok(None);
    };
    let file = format
        .read(&text)
        .map_err(|problem| request.fault(problem))?;
    Ok(Some(Loaded {
        payload: Payload::Content(Arc::new(Splines::new(file.model, None))),
        warnings: file.warnings,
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
        .bezier
        .get()
        .cloned()
        .or_else(|| locked(&old.earlier).clone());
    Ok(scene.with_content(plot, Arc::new(Splines::new(model, earlier))))
}

impl Splines {
    fn new(model: SplineModel, earlier: Option<Arc<BezierModel>>) -> Self {
        Self {
            model,
            earlier: Mutex::new(earlier),
            bezier: OnceLock::new(),
            revolved: Memo::default(),
        }
    }

    fn bezier(&self) -> &Arc<BezierModel> {
        if self.bezier.get().is_none() {
            // Built outside the lock, which a rayon worker might otherwise enter twice.
            let earlier = locked(&self.earlier).take();
            let _ = self
                .bezier
                .set(Arc::new(BezierModel::new(&self.model, earlier.as_deref())));
        }
        self.bezier.wait()
    }
}

impl Content for Splines {
    fn kind(&self) -> PlotKind {
        PlotKind::Splines
    }

    /// A drawing in the xy plane stands upright.
    fn up(&self, _: &Settings) -> Axis {
        let is_drawing = self.model.faces().is_empty()
            && (self.model.control_bounds()).is_some_and(|net| net.size().z <= FLAT * net.size().y);
        if is_drawing { Axis::Y } else { Axis::Z }
    }

    fn pose(self: Arc<Self>, _: &[f64], settings: &Settings) -> Result<Arc<dyn Figure>> {
        Ok(self
            .revolved(settings)?
            .unwrap_or_else(|| Arc::clone(self.bezier())))
    }

    fn can_draw_as(&self, way: DrawAs) -> bool {
        way == DrawAs::Revolution && !self.model.wires().is_empty()
    }

    fn facts(&self) -> Option<serde_json::Value> {
        let (faces, net) = (self.model.faces(), self.model.control_bounds());
        Some(json!({
            "kind": "splines",
            "surfaces": faces.len(),
            "trimmed_surfaces": faces.iter().filter(|face| face.trim.is_some()).count(),
            "rational_surfaces": faces.iter().filter(|face| face.surface.controls().is_rational()).count(),
            "curves": self.model.wires().len(),
            "control_points": self.model.control_points().count(),
            "control_point_bounds": net.map(|net| [net.lo.to_array(), net.hi.to_array()]),
        }))
    }

    fn faces(&self) -> usize {
        self.model.faces().len() + self.model.wires().len()
    }

    fn jet(
        &self,
        _: &[f64],
        settings: &Settings,
        face: usize,
        at: [f64; 2],
    ) -> Result<Option<Jet>> {
        let revolved = self.revolved(settings)?;
        let model = revolved.as_ref().map_or(&self.model, |own| &own.model);
        Ok(model.faces().get(face).map(|own| own.surface.jet(at)))
    }
}

impl BezierModel {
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
            known.cloned().unwrap_or_else(|| {
                Arc::new(FaceSpans::new(face, index, model.faces().len(), centre))
            })
        };
        let faces: Vec<Arc<FaceSpans>> = model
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
            .fold(Aabb::enclosing(wire_outline(model)), Aabb::union);
        Self {
            model: model.clone(),
            centre,
            squeeze: spans.iter().map(|span| span.squeeze()).fold(1.0, f64::max),
            spans,
            atlas,
            wires: wires::Wires::new(model, centre, earlier.map(|earlier| &earlier.wires)),
            swept: None,
            faces,
            bounds,
            stretched: Memo::default(),
        }
    }
}

impl FaceSpans {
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
            bounds: Aabb::enclosing(outline.iter().copied()),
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

impl Figure for BezierModel {
    fn stretched(&self, factors: DVec3) -> Result<Option<Arc<dyn Figure>>> {
        let make = || {
            self.model
                .scaled(factors)
                .map(|model| Self::new(&model, None))
        };
        let too_far = |error| Error::Invalid(format!("the splines cannot be scaled: {error}"));
        Ok(Some(
            self.stretched.try_get(factors, make).map_err(too_far)?,
        ))
    }

    fn takes_opacity(&self) -> bool {
        !self.spans.is_empty()
    }

    fn bounds(&self) -> Aabb {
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

    fn swept(&self) -> Option<std::result::Result<Measures, SplineError>> {
        self.swept.clone()
    }

    fn curves(&self) -> &[Arc<Chart>] {
        &self.wires.charts
    }

    fn atlas(&self) -> Option<&Arc<Atlas>> {
        Some(&self.atlas).filter(|atlas| !atlas.charts().is_empty())
    }
}
