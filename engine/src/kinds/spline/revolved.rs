//! The surfaces that a model's curves sweep about the up axis.

use std::sync::Arc;

use glam::DVec3;
use versine_geometry::spline;
use versine_geometry::spline::{Face, SplineError, SplineModel, Wire};

use super::{BezierModel, Splines};
use crate::scene::Content;
use crate::{Axis, DrawAs, Error, Result, Settings};

impl Splines {
    /// `None` unless the settings ask for it and there are curves.
    pub fn revolved(&self, settings: &Settings) -> Result<Option<Arc<BezierModel>>> {
        if settings.draw_as != Some(DrawAs::Revolution) || self.model.wires().is_empty() {
            return Ok(None);
        }
        let up = settings.up.unwrap_or_else(|| self.up(settings));
        let turn = (up, settings.angle.unwrap_or(360.0));
        let made = self
            .revolved
            .try_get(turn, || BezierModel::revolved(&self.model, turn));
        made.map(Some)
            .map_err(|error| Error::Invalid(format!("cannot revolve the curves: {error}")))
    }

    /// The model as it is drawn.
    pub fn shown(&self, settings: &Settings) -> Result<SplineModel> {
        let revolved = self.revolved(settings)?;
        let model = revolved.as_ref().map(|revolved| &revolved.model);
        Ok(model.unwrap_or(&self.model).clone())
    }
}

impl BezierModel {
    /// The model's own surfaces, and then one for each curve.
    fn revolved(model: &SplineModel, turn: (Axis, f64)) -> std::result::Result<Self, SplineError> {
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
            swept: Some(spline::measure_joined(&profiles, axis, angle)),
            ..Self::new(&SplineModel::new(faces, Vec::new()), None)
        })
    }
}
