//! One thing in a scene.

use std::any::Any;
use std::sync::Arc;

use super::{Content, Function, Posed, Shape, Slider};
use crate::chart::Jet;
use crate::{Axis, Error, Result, Settings};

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
}

/// A function that a source plots, or the content of a data file.
pub struct Plot {
    name: String,
    body: Body,
}

enum Body {
    Function(Arc<Function>),
    Data(Arc<dyn Content>),
}

impl Plot {
    pub(super) fn of_function(function: Function) -> Self {
        Self {
            name: function.declared.name.clone(),
            body: Body::Function(Arc::new(function)),
        }
    }

    pub(super) fn of_content(name: &str, content: Arc<dyn Content>) -> Self {
        Self {
            name: name.to_owned(),
            body: Body::Data(content),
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

    /// How many chart numbers it takes up: one, or one for each surface of a spline file.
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
            PlotKind::Surface | PlotKind::Curve => Axis::Y,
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

    pub(super) fn pose(
        self: &Arc<Self>,
        [index, first_chart]: [usize; 2],
        sliders: &[Slider],
        settings: &Settings,
    ) -> Result<Posed> {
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
