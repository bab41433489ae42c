//! One thing in a scene.

use std::any::Any;
use std::path::Path;
use std::sync::Arc;

use versine_geometry::Jet;

use super::{Checked, Compiled, Content, Function, PlotOptions, Posed, Quantity, Scalar};
use crate::{Axis, DrawAs, Error, Result, Settings, Slider};

/// How a plot is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PlotKind {
    /// A map from (u, v) to space.
    Surface,
    /// z as a function of x and y.
    Graph,
    /// A map from t to space.
    Curve,
    /// The points where a function of position is zero.
    Implicit,
    /// The same, for a function that gives the distance to those points.
    Sdf,
    /// The Bezier, B-spline and NURBS surfaces and curves of a file.
    Splines,
    /// The triangles of a file.
    Mesh,
    /// Heights on a grid.
    Terrain,
    /// A point cloud.
    Points,
    /// A picture.
    Image,
    /// Scalars in space.
    Volume,
    /// Vectors in a plane.
    Flow,
    /// Vectors in space.
    Field,
    /// One point.
    Point,
    /// An arrow from one point to another.
    Arrow,
    /// Text at a point.
    Label,
    /// The curve along which two surfaces meet.
    Intersection,
}

impl PlotKind {
    /// Whether it belongs to other plots, and so takes their scale and their up axis.
    pub(crate) fn is_annotation(self) -> bool {
        matches!(
            self,
            Self::Point | Self::Arrow | Self::Label | Self::Intersection
        )
    }
}

/// What one kind makes of a plotted function, if it can draw that.
pub(crate) type FormulaReader =
    fn(&Arc<Function>, &mut PlotOptions<'_>) -> Checked<Option<Arc<dyn Content>>>;

/// A function that a source plots, or the content of a data file.
pub struct Plot {
    name: String,
    function: Option<Arc<Function>>,
    /// As it is drawn unless `--as` says otherwise.
    own: Arc<dyn Content>,
    /// What other kinds make of its function.
    others: Vec<Arc<dyn Content>>,
}

impl Plot {
    /// The `place`-th plot of a source. The first of the readers that takes it is its own kind's.
    pub(crate) fn of_function(
        compiled: &Compiled,
        place: usize,
        folder: &Path,
        readers: &[FormulaReader],
    ) -> Checked<Arc<Self>> {
        let (function, mut options) = Function::new(compiled, place, folder)?;
        let function = Arc::new(function);
        let found = readers
            .iter()
            .filter_map(|read| read(&function, &mut options).transpose());
        let mut contents = found.collect::<Checked<Vec<_>>>()?.into_iter();
        options.finish(&function)?;
        Ok(Arc::new(Self {
            name: function.name().to_owned(),
            own: contents
                .next()
                .ok_or_else(|| function.fault("this cannot be drawn"))?,
            others: contents.collect(),
            function: Some(function),
        }))
    }

    pub(crate) fn of_content(name: &str, content: Arc<dyn Content>) -> Arc<Self> {
        Arc::new(Self {
            name: name.to_owned(),
            function: None,
            own: content,
            others: Vec::new(),
        })
    }

    /// The name of the function or the file.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// How it is drawn.
    pub fn kind(&self) -> PlotKind {
        self.own.kind()
    }

    /// The names of the arguments that run over its domain.
    pub fn arguments(&self) -> impl Iterator<Item = &str> {
        self.function
            .iter()
            .flat_map(|function| function.arguments())
    }

    /// How many chart numbers it takes up: one, or one for each surface and curve of a spline file.
    pub fn charts(&self) -> usize {
        self.own.faces()
    }

    /// Whether [`Settings::draw_as`] with this choice applies to it.
    pub fn can_draw_as(&self, way: DrawAs) -> bool {
        self.contents().any(|content| content.can_draw_as(way))
    }

    pub(crate) fn as_function(&self) -> Option<&Arc<Function>> {
        self.function.as_ref()
    }

    pub(crate) fn function(&self) -> Result<&Arc<Function>> {
        self.as_function()
            .ok_or_else(|| Error::Invalid(format!("`{}` is data, and has no formula", self.name)))
    }

    /// The axis that points up, unless the settings name one.
    pub(super) fn up(&self, settings: &Settings) -> Axis {
        let asked = self.function.as_ref().and_then(|function| function.up);
        // A profile turns about y, whatever is up for the curve itself.
        let counts = !settings.has_camera() && settings.draw_as != Some(DrawAs::Revolution);
        (asked.filter(|_| counts)).unwrap_or_else(|| self.own.up(settings))
    }

    pub(crate) fn own(&self) -> &dyn Content {
        &*self.own
    }

    /// The content that `settings` have drawn.
    pub(crate) fn chosen(&self, settings: &Settings) -> &Arc<dyn Content> {
        let asked = |way| self.contents().find(|content| content.can_draw_as(way));
        settings.draw_as.and_then(asked).unwrap_or(&self.own)
    }

    /// How a kind finds its own content. Shared code asks [`Content`] instead.
    pub(crate) fn content<T: Content>(&self) -> Option<&T> {
        self.contents()
            .find_map(|content| (&**content as &dyn Any).downcast_ref())
    }

    fn contents(&self) -> impl Iterator<Item = &Arc<dyn Content>> {
        [&self.own].into_iter().chain(&self.others)
    }

    pub(super) fn range_names(&self) -> impl Iterator<Item = &str> {
        self.function
            .iter()
            .flat_map(|function| function.range_names())
    }

    pub(super) fn function_names(&self) -> Vec<String> {
        (self.function.as_ref()).map_or_else(|| self.own.value_names(), |own| own.function_names())
    }

    /// A quantity as a function of its arguments, if it has a formula for that.
    pub(crate) fn scalar(&self, quantity: &Quantity) -> Result<Option<Arc<Scalar>>> {
        let of_shape = || self.own.shape_quantity(quantity);
        (self.function.as_ref()).map_or(Ok(None), |function| function.scalar(quantity, of_shape))
    }

    /// The geometry of a face as it is drawn, at its own parameters.
    pub(crate) fn jet(
        &self,
        sliders: &[Slider],
        settings: &Settings,
        face: usize,
        at: [f64; 2],
    ) -> Result<Option<Jet>> {
        let replacement = self.own.replacement(settings)?;
        let plot = replacement.as_deref().unwrap_or(self);
        plot.own.jet(&plot.own_values(sliders), settings, face, at)
    }

    fn own_values(&self, sliders: &[Slider]) -> Vec<f64> {
        (self.function.as_ref()).map_or_else(Vec::new, |function| function.own_values(sliders))
    }

    pub(super) fn pose(
        self: &Arc<Self>,
        [index, first_chart]: [usize; 2],
        sliders: &[Slider],
        settings: &Settings,
    ) -> Result<Posed> {
        let plot = (self.own.replacement(settings)?).unwrap_or_else(|| Arc::clone(self));
        let mut sliders = plot.own_values(sliders);
        let figure = Arc::clone(plot.chosen(settings)).pose(&sliders, settings)?;
        sliders.extend_from_slice(figure.spare_sliders());
        Ok(Posed {
            index,
            first_chart,
            drawn: Arc::clone(&figure),
            stretch: glam::DVec3::ONE,
            figure,
            plot,
            sliders,
        })
    }
}
