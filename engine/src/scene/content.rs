//! The two traits that each kind of plot implements. They are all that shared code knows of a kind.

use std::any::Any;
use std::path::PathBuf;
use std::sync::Arc;

use glam::DVec3;
use versine_geometry::spline::{Measures, SplineError};
use versine_geometry::{Aabb, Jet};
use versine_lang::{Evaluator, Node};

use super::paint::Values;
use super::{Posed, Quantity};
use crate::base::lens::{Lens, Ray};
use crate::surface::chart::{Atlas, Chart};
use crate::{Axis, DrawAs, Mesh, Plot, PlotKind, Result, Settings, Slider, SurfacePoint};

/// What a file holds, or what one kind makes of a formula.
pub(crate) trait Content: Any + Send + Sync {
    fn kind(&self) -> PlotKind;

    /// What `settings` make of it. `sliders` are those of its formula, if it has one. This is asked
    /// several times a frame, so keep the last answer in a [`Memo`](crate::base::memo::Memo).
    fn pose(self: Arc<Self>, sliders: &[f64], settings: &Settings) -> Result<Arc<dyn Figure>>;

    /// Whether `--as` with this choice applies to it.
    fn can_draw_as(&self, way: DrawAs) -> bool;

    /// Another plot that `settings` have drawn in its place.
    fn replacement(&self, _settings: &Settings) -> Result<Option<Arc<Plot>>> {
        Ok(None)
    }

    /// The axis that points up, unless the settings name one.
    fn up(&self, _settings: &Settings) -> Axis {
        Axis::Z
    }

    /// What it asks of the scale of a picture.
    fn scaling(&self) -> Scaling {
        Scaling::OnRequest
    }

    /// The factor on z that `settings` give a picture with it.
    fn exaggeration(&self, _settings: &Settings) -> f64 {
        1.0
    }

    /// The sliders that it adds to a scene.
    fn sliders(&self) -> Vec<Slider> {
        Vec::new()
    }

    /// What a scene starts with if all its plots have an answer. The first counts.
    fn own_settings(&self) -> Option<Settings> {
        None
    }

    /// The object that `info --json` prints. Without `bounds`, it gets those of what is drawn.
    fn facts(&self) -> Option<serde_json::Value> {
        None
    }

    /// The images that its options name.
    fn image_files(&self) -> Vec<PathBuf> {
        Vec::new()
    }

    /// The names that `--color` accepts besides the built-in ones and the functions of its source.
    fn value_names(&self) -> Vec<String> {
        Vec::new()
    }

    /// Whether it is always drawn in the colours of its values, and never those of its triangles.
    fn keeps_own_colors(&self) -> bool {
        false
    }

    /// A curvature, the area element or a height, as a function of its formula's arguments.
    fn shape_quantity(&self, _quantity: &Quantity) -> Result<Option<Node>> {
        Ok(None)
    }

    /// How many chart numbers it takes up.
    fn faces(&self) -> usize {
        1
    }

    /// The geometry of a face at its own parameters, if it has any.
    fn jet(
        &self,
        _sliders: &[f64],
        _settings: &Settings,
        _face: usize,
        _at: [f64; 2],
    ) -> Result<Option<Jet>> {
        Ok(None)
    }

    /// The code that is generated for its shaders.
    fn glsl(&self) -> Result<Option<String>> {
        Ok(None)
    }
}

/// Whether a plot is stretched where the settings do not say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scaling {
    /// Its height has a unit of its own.
    Automatic,
    /// It goes along with those that have.
    Indifferent,
    /// It has proportions to keep.
    OnRequest,
    /// Not even on request.
    Never,
}

/// The view depth at which a ray first meets a figure, in `f64`.
pub(crate) type RayDepths<'a> = Box<dyn Fn(&Lens, &Ray) -> Option<f64> + Sync + 'a>;

/// Content as it is to be drawn.
pub(crate) trait Figure: Any + Send + Sync {
    /// The same with its positions times `factors`. A figure has one if its error on screen depends
    /// on that. Without one, its technique and its `pick` apply [`Lens::stretch`] themselves.
    fn stretched(&self, _factors: DVec3) -> Result<Option<Arc<dyn Figure>>> {
        Ok(None)
    }

    /// The values of the [spare sliders](super::Function::spare_slider) in its formula.
    fn spare_sliders(&self) -> &[f64] {
        &[]
    }

    /// The heights of its data in one unit of z.
    fn heights_per_unit(&self) -> f64 {
        1.0
    }

    /// Whether it has a surface that can be seen through.
    fn takes_opacity(&self) -> bool {
        false
    }

    /// The box around all that is drawn.
    fn bounds(&self) -> Aabb;

    /// Points that a picture of all of it has to hold.
    fn outline(&self) -> Vec<DVec3> {
        self.bounds().corners().into()
    }

    /// About the diagonal of what is drawn.
    fn size(&self) -> f64 {
        self.bounds().diagonal()
    }

    /// Why there is nothing to see, if that is so.
    fn defect(&self) -> Option<&'static str> {
        self.bounds().is_empty().then_some("has nothing to draw")
    }

    /// The eye and the target to take if all shown plots have an answer. The first counts.
    fn framing(&self, _settings: &Settings) -> Option<[DVec3; 2]> {
        None
    }

    /// Whether it is best seen from straight ahead, where it is flat.
    fn is_drawing(&self) -> bool {
        self.atlas().is_none() && !self.curves().is_empty()
    }

    /// What it sends through the colour scale when colour is to show `quantity`, if anything. A
    /// figure with [`Figure::arguments`] is not asked.
    fn values(&self, _quantity: &Quantity, _settings: &Settings) -> Result<Option<Values>> {
        Ok(None)
    }

    /// Whether its shaders measure heights from its centre, so that they stay apart far from the origin.
    fn has_relative_heights(&self) -> bool {
        false
    }

    /// How many arguments a function on it takes, if its colours come from its source's functions.
    fn arguments(&self) -> Option<usize> {
        None
    }

    /// Such a function at points that are spread over what is drawn.
    fn sample(&self, _function: &Evaluator) -> Vec<f64> {
        Vec::new()
    }

    /// Its one chart, if that is a surface which may be joined to those of other plots.
    fn surface(&self) -> Option<&Arc<Chart>> {
        None
    }

    /// Its charts, if they are surfaces that are joined only to each other.
    fn atlas(&self) -> Option<&Arc<Atlas>> {
        None
    }

    /// Its charts that are curves.
    fn curves(&self) -> &[Arc<Chart>] {
        &[]
    }

    /// Its area and the volume that it sweeps, if it is a surface of revolution.
    fn swept(&self) -> Option<std::result::Result<Measures, SplineError>> {
        None
    }

    /// The view depth and the true geometry where a ray first meets it. Charts need not answer.
    fn pick(&self, _lens: &Lens, _ray: &Ray) -> Result<Option<(f64, SurfacePoint)>> {
        Ok(None)
    }

    /// The truth to measure its rays against, if its technique can write their depths.
    fn ray_depths(&self) -> Option<RayDepths<'_>> {
        None
    }

    /// What the data says at a point that was picked, by name.
    fn readings(&self, _point: DVec3) -> Vec<(String, f64)> {
        Vec::new()
    }

    /// Whether [`Figure::export`] has something to add. Charts need not answer.
    fn has_surface(&self) -> bool {
        false
    }

    /// Whether that surface is drawn without triangles, so that a capture lacks it.
    fn is_ray_traced(&self) -> bool {
        false
    }

    /// Adds its surface. Vertices that are left without a normal get that of their faces.
    fn export(&self, _posed: &Posed, _export: &mut Export<'_>) -> Result<()> {
        Ok(())
    }

    /// Adds the triangles that it brings to a picture, unless a device makes them.
    fn export_as_drawn(
        &self,
        _posed: &Posed,
        _lens: &Lens,
        _settings: &Settings,
        _mesh: &mut Mesh,
    ) {
    }
}

/// A mesh of a whole scene, while it is put together.
pub(crate) struct Export<'a> {
    pub mesh: Mesh,
    pub settings: &'a Settings,
    /// In model units.
    pub deviation: f64,
    /// Whether to fail where that cannot be kept, and not only to give notice.
    pub is_required: bool,
}
