//! A plot with its sliders and ranges set.

use std::any::Any;
use std::sync::Arc;

use glam::DVec3;
use versine_lang::Tape;

use super::{Figure, Plot};
use crate::bounds::Bounds;
use crate::chart::Chart;
use crate::field::Field;

#[derive(Clone)]
pub(crate) struct Posed {
    pub index: usize,
    /// The number of its first chart.
    pub first_chart: usize,
    pub plot: Arc<Plot>,
    /// In the order of the plot's own source.
    pub sliders: Vec<f64>,
    pub shape: Shape,
}

/// The geometry of a posed plot. Each technique draws the variants that are its own.
#[derive(Clone)]
pub(crate) enum Shape {
    /// A surface, a graph or a curve.
    Chart(Arc<Chart>),
    /// An equation or a distance function.
    Field(Arc<Field>),
    /// Data.
    Figure(Arc<dyn Figure>),
}

impl Posed {
    /// Its chart, if it is drawn as triangles.
    pub fn surface(&self) -> Option<&Arc<Chart>> {
        match &self.shape {
            Shape::Chart(chart) if !chart.is_curve() && chart.defect().is_none() => Some(chart),
            _ => None,
        }
    }

    /// Its chart, if it is a curve.
    pub fn curve(&self) -> Option<&Arc<Chart>> {
        match &self.shape {
            Shape::Chart(chart) if chart.is_curve() => Some(chart),
            _ => None,
        }
    }

    /// Its field, if it is an implicit surface.
    pub fn field(&self) -> Option<&Field> {
        match &self.shape {
            Shape::Field(field) => Some(field),
            _ => None,
        }
    }

    /// Its figure, if that is of this type.
    pub fn figure<T: Figure>(&self) -> Option<Arc<T>> {
        let Shape::Figure(figure) = &self.shape else {
            return None;
        };
        (Arc::clone(figure) as Arc<dyn Any + Send + Sync>)
            .downcast()
            .ok()
    }

    /// All of its charts that are drawn as triangles.
    pub fn charts(&self) -> &[Arc<Chart>] {
        match &self.shape {
            Shape::Figure(figure) => figure.atlas().map_or(&[], |atlas| atlas.charts()),
            _ => self.surface().map_or(&[], std::slice::from_ref),
        }
    }

    /// All of its charts that are drawn as strokes.
    pub fn curves(&self) -> &[Arc<Chart>] {
        match &self.shape {
            Shape::Figure(figure) => figure.curves(),
            _ => self.curve().map_or(&[], std::slice::from_ref),
        }
    }

    /// The number of arguments that functions on it take.
    pub fn inputs(&self) -> usize {
        match &self.shape {
            Shape::Chart(_) => self.plot.arguments().count(),
            Shape::Field(_) | Shape::Figure(_) => 3,
        }
    }

    /// Why there is nothing to see, if that is so.
    pub fn defect(&self) -> Option<&'static str> {
        match &self.shape {
            Shape::Chart(chart) => chart.defect(),
            Shape::Field(field) => field.defect(),
            Shape::Figure(figure) => figure.defect(),
        }
    }

    /// The box around all that is drawn.
    pub fn bounds(&self) -> Bounds {
        match &self.shape {
            Shape::Chart(chart) => chart.bounds(),
            Shape::Field(field) => field.survey.bounds,
            Shape::Figure(figure) => figure.bounds(),
        }
    }

    /// Points that a picture of all of it has to hold.
    pub fn outline(&self) -> Vec<DVec3> {
        match &self.shape {
            Shape::Chart(chart) => chart.outline(),
            Shape::Field(field) => field.survey.points.clone(),
            Shape::Figure(figure) => figure.outline(),
        }
    }

    /// About the diagonal of what is drawn.
    pub fn size(&self) -> f64 {
        match &self.shape {
            Shape::Chart(chart) => chart.survey.size,
            Shape::Field(field) => field.survey.size(),
            Shape::Figure(figure) => figure.bounds().diagonal(),
        }
    }

    /// A function of the plot's arguments at points that are spread over what is drawn.
    pub fn sample(&self, tape: &Tape) -> Vec<f64> {
        let function = tape.bind(&self.sliders);
        match &self.shape {
            Shape::Chart(chart) => {
                let survey = &chart.survey;
                let mut values = vec![0.0; survey.jets.len()];
                function.grid(&survey.parameters[0], &survey.parameters[1], &mut values);
                let drawn = survey
                    .inner()
                    .filter(|&k| chart.clip.contains(survey.jets[k].position));
                drawn.map(|k| values[k]).collect()
            }
            Shape::Figure(_) => Vec::new(),
            Shape::Field(field) => {
                let value = |point: &DVec3| {
                    let mut out = [0.0];
                    function.point(&point.to_array(), &mut out);
                    out[0]
                };
                field.survey.points.iter().map(value).collect()
            }
        }
    }
}
