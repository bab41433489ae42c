//! Plots that come from data, not from a formula. Each kind implements these two traits.

use std::any::Any;
use std::sync::Arc;

use glam::DVec3;

use super::{PlotKind, Quantity};
use crate::bounds::Bounds;
use crate::chart::{Atlas, Chart, Jet};
use crate::lens::{Lens, Ray};
use crate::paint::Values;
use crate::{Axis, DrawAs, Result, Settings, SurfacePoint};

/// What a file holds.
pub(crate) trait Content: Any + Send + Sync {
    fn kind(&self) -> PlotKind;

    /// The axis that points up, unless the settings say.
    fn up(&self) -> Axis {
        Axis::Z
    }

    /// What `settings` make of it. This is asked several times a frame, so keep the last answer.
    fn pose(self: Arc<Self>, settings: &Settings) -> Result<Arc<dyn Figure>>;

    /// Whether `--as` with this choice applies to it.
    fn can_draw_as(&self, way: DrawAs) -> bool {
        !matches!(way, DrawAs::Implicit | DrawAs::Sdf | DrawAs::Revolution)
    }

    /// The object that `info --json` prints. Without `bounds`, it gets those of what is drawn.
    fn facts(&self) -> serde_json::Value;

    /// The names that `--color` accepts besides the built-in ones.
    fn value_names(&self) -> Vec<String> {
        Vec::new()
    }

    /// How many chart numbers it takes up.
    fn faces(&self) -> usize {
        1
    }

    /// The geometry of a face at its own parameters, if it has any.
    fn jet(&self, _face: usize, _at: [f64; 2]) -> Option<Jet> {
        None
    }
}

/// Content as it is to be drawn. Techniques find their own with [`Posed::figure`](super::Posed::figure).
pub(crate) trait Figure: Any + Send + Sync {
    /// The box around all that is drawn.
    fn bounds(&self) -> Bounds;

    /// Points that a picture of all of it has to hold.
    fn outline(&self) -> Vec<DVec3> {
        self.bounds().corners().into()
    }

    /// Why there is nothing to see, if that is so.
    fn defect(&self) -> Option<&'static str> {
        self.bounds().is_empty().then_some("has nothing to draw")
    }

    /// What it sends through the colour scale when colour is to show `quantity`, if anything.
    fn values(&self, quantity: &Quantity, settings: &Settings) -> Result<Option<Values>>;

    /// Its charts, if the tessellator draws it.
    fn atlas(&self) -> Option<&Arc<Atlas>> {
        None
    }

    /// Its charts that are curves.
    fn curves(&self) -> &[Arc<Chart>] {
        &[]
    }

    /// What the data says at a point that was picked, by name.
    fn readings(&self, _point: DVec3) -> Vec<(String, f64)> {
        Vec::new()
    }

    /// The view depth and the geometry where a ray first meets it. Charts need not answer.
    fn pick(&self, _lens: &Lens, _ray: &Ray) -> Option<(f64, SurfacePoint)> {
        None
    }
}
