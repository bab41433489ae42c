//! The surfaces that a model's curves sweep about the up axis.

use std::sync::Arc;

use glam::DVec3;
use versine_geometry::spline::{self, Face, Measures, SplineError, SplineModel, Wire};

use super::{Quilt, Splines};
use crate::memo::locked;
use crate::scene::Content;
use crate::{Axis, DrawAs, Error, Result, Settings};

pub(crate) struct Revolved {
    /// The axis, and the angle in degrees.
    turn: (Axis, f64),
    /// The model's own surfaces, and then one for each curve.
    pub quilt: Arc<Quilt>,
    pub measures: std::result::Result<Measures, SplineError>,
}

impl Splines {
    /// `None` unless the settings ask for it and there are curves.
    pub fn revolved(&self, settings: &Settings) -> Result<Option<Arc<Revolved>>> {
        if settings.draw_as != Some(DrawAs::Revolution) || self.model.wires().is_empty() {
            return Ok(None);
        }
        let up = settings.up.unwrap_or_else(|| self.up());
        let turn = (up, settings.angle.unwrap_or(360.0));
        let known = locked(&self.revolved).clone();
        if let Some(known) = known.filter(|known| known.turn == turn) {
            return Ok(Some(known));
        }
        let made = Revolved::new(&self.model, turn)
            .map_err(|error| Error::Invalid(format!("cannot revolve the curves: {error}")))?;
        Ok(Some(Arc::clone(
            locked(&self.revolved).insert(Arc::new(made)),
        )))
    }

    /// The model as it is drawn.
    pub fn shown(&self, settings: &Settings) -> Result<SplineModel> {
        let revolved = self.revolved(settings)?;
        let model = revolved.as_ref().map(|revolved| &revolved.quilt.model);
        Ok(model.unwrap_or(&self.model).clone())
    }
}

impl Revolved {
    fn new(model: &SplineModel, turn: (Axis, f64)) -> std::result::Result<Self, SplineError> {
        puffin::profile_function!();
        let axis = spline::Axis::new(DVec3::ZERO, turn.0.frame()[2])?;
        let angle = turn.1.to_radians();
        let sweep = |wire: &Arc<Wire>| {
            Ok(Face {
                name: wire.name.clone(),
                surface: spline::revolve(&wire.curve, axis, angle)?,
                trim: None,
            })
        };
        let own = model.faces().iter().map(|face| Ok(Face::clone(face)));
        let faces = own.chain(model.wires().iter().map(sweep));
        let faces = faces.collect::<std::result::Result<_, SplineError>>()?;
        let profiles: Vec<_> = model.wires().iter().map(|wire| &wire.curve).collect();
        Ok(Self {
            turn,
            quilt: Arc::new(Quilt::new(&SplineModel::new(faces, Vec::new()), None)),
            measures: spline::measure_joined(&profiles, axis, angle),
        })
    }
}
