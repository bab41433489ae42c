//! Real functions on a plot, for colours and level curves.

use std::sync::Arc;

use versine_lang::{Node, Tape};

use super::Function;
use crate::base::memo::{Memo, locked};
use crate::surface::chart::{Chart, Ranges};
use crate::{Axis, Coloring, Error, Result};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Quantity {
    Gaussian,
    Mean,
    Area,
    Height(Axis),
    Function(String),
    /// The value or the three channels that the plot's `color` option names.
    OwnColor,
}

/// A quantity on one plot, as a function of the plot's arguments.
pub(crate) struct Scalar {
    /// One node, or three for a colour.
    pub nodes: Vec<Node>,
    pub tape: Tape,
    /// Present if it may leave the range of `f32`: whether it does, by sliders and domain.
    is_wide: Option<Memo<(Vec<f64>, Ranges), bool>>,
}

impl Scalar {
    /// Whether shaders need numbers beyond the range of `f32` for it.
    pub fn leaves_f32(&self, chart: &Chart, sliders: &[f64]) -> bool {
        let find = || chart.leaves_f32(&self.tape.bind(sliders));
        (self.is_wide.as_ref())
            .is_some_and(|last| *last.get((sliders.to_vec(), chart.domain), find))
    }
}

impl Quantity {
    /// `None` for the colourings that show the triangles themselves.
    pub fn of(coloring: &Coloring, up: Axis) -> Option<Self> {
        Some(match coloring {
            Coloring::Solid => Self::OwnColor,
            Coloring::Gaussian => Self::Gaussian,
            Coloring::Mean => Self::Mean,
            Coloring::Area => Self::Area,
            Coloring::Height => Self::Height(up),
            Coloring::Function(name) => Self::Function(name.clone()),
            Coloring::Density
            | Coloring::Error
            | Coloring::PatchLevel
            | Coloring::Patch
            | Coloring::PatchTest => return None,
        })
    }

    pub fn label(&self) -> String {
        match self {
            Self::Gaussian => "Gaussian curvature".to_owned(),
            Self::Mean => "Mean curvature".to_owned(),
            Self::Area => "Area element".to_owned(),
            Self::Height(axis) => format!("Height ({axis})"),
            Self::Function(name) => name.clone(),
            Self::OwnColor => "Value".to_owned(),
        }
    }
}

impl Function {
    /// `of_shape` gives the quantities that follow from its geometry. `None` where it has no such one.
    pub(crate) fn scalar(
        &self,
        quantity: &Quantity,
        of_shape: impl FnOnce() -> Result<Option<Node>>,
    ) -> Result<Option<Arc<Scalar>>> {
        if let Some(known) = locked(&self.scalars).get(quantity) {
            return Ok(Some(Arc::clone(known)));
        }
        let nodes = match quantity {
            Quantity::OwnColor => self.declared.color.clone(),
            Quantity::Function(name) => {
                let found = self.program().scalar_on_plot(self.place, name);
                Some(vec![found.map_err(Error::Invalid)?])
            }
            _ => of_shape()?.map(|node| vec![node]),
        };
        let Some(nodes) = nodes else {
            return Ok(None);
        };
        let tape = Tape::new(&self.program().graph, &nodes);
        let is_wide = self
            .program()
            .graph
            .may_leave_f32(&nodes)
            .then(Memo::default);
        let scalar = Arc::new(Scalar {
            nodes,
            tape,
            is_wide,
        });
        locked(&self.scalars).insert(quantity.clone(), Arc::clone(&scalar));
        Ok(Some(scalar))
    }
}
