//! Real functions on a plot, for colours and level curves.

use std::sync::Arc;

use versine_lang::{Graph, Node, Tape};

use super::{Function, PlotKind};
use crate::memo::locked;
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
            Coloring::Density | Coloring::Error => return None,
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
    /// `None` where this kind of plot has no such quantity.
    pub(crate) fn scalar(&self, quantity: &Quantity) -> Result<Option<Arc<Scalar>>> {
        if let Some(known) = locked(&self.scalars).get(quantity) {
            return Ok(Some(Arc::clone(known)));
        }
        let field = self
            .formula
            .is_none()
            .then(|| self.field_formula())
            .transpose()?;
        let mut program = self.program();
        let jet = self.formula.as_ref().map(|formula| &formula.jet_nodes);
        let of_shape = |graph: &mut Graph, k: usize| jet.map(|jet| vec![shape(graph, jet)[k]]);
        let nodes = match (quantity, field) {
            (Quantity::OwnColor, _) => self.declared.color.clone(),
            (Quantity::Function(name), _) => Some(vec![
                program
                    .scalar_on_plot(self.place, name)
                    .map_err(Error::Invalid)?,
            ]),
            (Quantity::Height(axis), Some(_)) => Some(vec![program.graph.input(axis.index())]),
            (Quantity::Height(axis), None) => jet.map(|jet| vec![jet[axis.index()]]),
            _ if self.kind == PlotKind::Curve => None,
            (Quantity::Gaussian, Some(field)) => {
                Some(vec![field.curvatures(&mut program.graph)?[0]])
            }
            (Quantity::Mean, Some(field)) => Some(vec![field.curvatures(&mut program.graph)?[1]]),
            (Quantity::Area, _) => of_shape(&mut program.graph, 0),
            (Quantity::Gaussian, None) => of_shape(&mut program.graph, 1),
            (Quantity::Mean, None) => of_shape(&mut program.graph, 2),
        };
        let scalar = nodes.map(|nodes| {
            Arc::new(Scalar {
                tape: Tape::new(&program.graph, &nodes),
                nodes,
            })
        });
        locked(&self.scalars).extend(
            scalar
                .iter()
                .map(|scalar| (quantity.clone(), Arc::clone(scalar))),
        );
        Ok(scalar)
    }
}

/// The area element and the Gaussian and mean curvature, in a form whose parts stay within `f32`.
fn shape(graph: &mut Graph, jet: &[Node]) -> [Node; 3] {
    let [_, du, dv, duu, duv, dvv] =
        std::array::from_fn(|k| [jet[3 * k], jet[3 * k + 1], jet[3 * k + 2]]);
    let (wide, tall) = (graph.length(&du), graph.length(&dv));
    let (along_u, along_v) = (
        du.map(|part| graph.div(part, wide)),
        dv.map(|part| graph.div(part, tall)),
    );
    let across = graph.cross(along_u, along_v);
    let (sine, cosine) = (graph.length(&across), graph.dot(&along_u, &along_v));
    // The second fundamental form on unit tangents.
    let [l, m, n] =
        [(duu, wide, wide), (duv, wide, tall), (dvv, tall, tall)].map(|(second, a, b)| {
            let height = graph.dot(&second, &across);
            [sine, a, b]
                .into_iter()
                .fold(height, |value, divisor| graph.div(value, divisor))
        });
    let (product, twist, metric) = (graph.mul(l, n), graph.mul(m, m), graph.mul(sine, sine));
    let (sum, skew) = (graph.add(l, n), graph.mul(m, cosine));
    let (determinant, half_sum) = (graph.sub(product, twist), graph.scale(sum, 0.5));
    let (half_trace, sides) = (graph.sub(half_sum, skew), graph.mul(wide, tall));
    [
        graph.mul(sides, sine),
        graph.div(determinant, metric),
        graph.div(half_trace, metric),
    ]
}
