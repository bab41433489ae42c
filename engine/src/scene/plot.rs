//! One thing in a scene.

use std::any::Any;
use std::sync::Arc;

use super::{Content, Function, Posed, Shape, Slider};
use crate::chart::Jet;
use crate::spline::Splines;
use crate::{Axis, DrawAs, Error, Result, Settings};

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
}

/// A function that a source plots, or the content of a data file.
pub struct Plot {
    name: String,
    body: Body,
    /// An equation that is drawn over whatever it coincides with, and lets that show through.
    pub(crate) is_veil: bool,
}

#[derive(Clone)]
enum Body {
    Function(Arc<Function>),
    Data(Arc<dyn Content>),
}

impl Plot {
    pub(super) fn of_function(function: Function) -> Self {
        Self {
            name: function.declared.name.clone(),
            body: Body::Function(Arc::new(function)),
            is_veil: false,
        }
    }

    pub(super) fn of_content(name: &str, content: Arc<dyn Content>) -> Self {
        Self {
            name: name.to_owned(),
            body: Body::Data(content),
            is_veil: false,
        }
    }

    pub(super) fn as_veil(&self) -> Self {
        Self {
            name: self.name.clone(),
            body: self.body.clone(),
            is_veil: true,
        }
    }

    /// The name of the function or the file.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// How it is drawn.
    pub fn kind(&self) -> PlotKind {
        match &self.body {
            Body::Function(function) => function.kind,
            Body::Data(content) => content.kind(),
        }
    }

    /// The names of the arguments that run over its domain.
    pub fn arguments(&self) -> impl Iterator<Item = &str> {
        self.as_function()
            .into_iter()
            .flat_map(|function| function.arguments())
    }

    /// How many chart numbers it takes up: one, or one for each surface and curve of a spline file.
    pub fn charts(&self) -> usize {
        self.data().map_or(1, Content::faces)
    }

    pub(crate) fn as_function(&self) -> Option<&Arc<Function>> {
        if let Body::Function(function) = &self.body {
            Some(function)
        } else {
            None
        }
    }

    pub(crate) fn function(&self) -> Result<&Arc<Function>> {
        self.as_function()
            .ok_or_else(|| Error::Invalid(format!("`{}` is data, and has no formula", self.name)))
    }

    pub(crate) fn data(&self) -> Option<&dyn Content> {
        if let Body::Data(content) = &self.body {
            Some(&**content)
        } else {
            None
        }
    }

    /// Its data, if that is of this type.
    pub(crate) fn content<T: Content>(&self) -> Option<&T> {
        (self.data()? as &dyn Any).downcast_ref()
    }

    pub(super) fn up(&self) -> Axis {
        match self.kind() {
            PlotKind::Surface | PlotKind::Curve | PlotKind::Flow => Axis::Y,
            _ => self.data().map_or(Axis::Z, Content::up),
        }
    }

    pub(super) fn range_names(&self) -> impl Iterator<Item = &str> {
        self.as_function()
            .into_iter()
            .flat_map(|function| function.range_names())
    }

    pub(super) fn function_names(&self) -> Vec<String> {
        match &self.body {
            Body::Function(function) => function.function_names(),
            Body::Data(content) => content.value_names(),
        }
    }

    pub(crate) fn jet(&self, sliders: &[Slider], face: usize, at: [f64; 2]) -> Option<Jet> {
        match &self.body {
            Body::Function(function) => function.jet(sliders, at),
            Body::Data(content) => content.jet(face, at),
        }
    }

    /// The same on the surface that the settings may make of a curve.
    pub(super) fn shown_jet(
        &self,
        sliders: &[Slider],
        settings: &Settings,
        face: usize,
        at: [f64; 2],
    ) -> Result<Option<Jet>> {
        if let Some(splines) = self.content::<Splines>() {
            let model = splines.shown(settings)?;
            return Ok(model
                .faces()
                .get(face)
                .map(|own| own.surface.jet(at).into()));
        }
        let revolved = self.revolved(settings)?;
        Ok(revolved.as_deref().unwrap_or(self).jet(sliders, face, at))
    }

    fn revolved(&self, settings: &Settings) -> Result<Option<Arc<Self>>> {
        self.as_function()
            .map_or(Ok(None), |function| function.revolved(settings))
    }

    pub(super) fn can_draw_as(&self, way: DrawAs) -> bool {
        match &self.body {
            Body::Function(function) => function.can_draw_as(way),
            Body::Data(content) => content.can_draw_as(way),
        }
    }

    pub(super) fn pose(
        self: &Arc<Self>,
        [index, first_chart]: [usize; 2],
        sliders: &[Slider],
        settings: &Settings,
    ) -> Result<Posed> {
        if let Some(surface) = self.revolved(settings)? {
            return surface.pose([index, first_chart], sliders, settings);
        }
        let (sliders, shape) = match &self.body {
            Body::Function(function) => function.pose(sliders, settings)?,
            Body::Data(content) => (
                Vec::new(),
                Shape::Figure(Arc::clone(content).pose(settings)?),
            ),
        };
        Ok(Posed {
            index,
            first_chart,
            plot: Arc::clone(self),
            sliders,
            shape,
        })
    }
}
