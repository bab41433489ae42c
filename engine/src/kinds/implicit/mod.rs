//! Equations and distance functions, and the exact equations of rational charts.

mod draw;
mod figure;
mod formula;
mod function;
mod implicitize;
mod keys;
mod mesh;
mod roots;
mod survey;
mod translucent;

use std::sync::{Arc, OnceLock};

use versine_lang::{Node, PlotKind as Declared, TooLarge};

use self::draw::{Implicits, shader_functions};
use self::figure::ImplicitSurface;
use self::formula::ImplicitFormula;
use super::kind::Kind;
use crate::base::memo::Memo;
use crate::render::code::generate;
use crate::scene::{Checked, Content, Figure, Function, PlotOptions, Quantity};
use crate::surface::chart::Binding;
use crate::{DrawAs, PlotKind, Result, Settings};

pub use implicitize::Equation;

pub(super) const KIND: Kind = Kind {
    keys: keys::KEYS,
    read_formula: Some(read_formula::<false>),
    techniques: || vec![Box::<Implicits>::default()],
    ..Kind::NONE
};

/// A function of position, or a graph that may be drawn as one.
struct Implicit {
    function: Arc<Function>,
    /// A graph has one only once it is drawn as an equation.
    formula: OnceLock<std::result::Result<Arc<ImplicitFormula>, TooLarge>>,
    /// Whether it is drawn over whatever it coincides with, and lets that show through.
    is_translucent: bool,
    /// Also by whether it is taken for a distance.
    last: Memo<(Binding, bool), ImplicitSurface>,
}

fn read_formula<const TRANSLUCENT: bool>(
    function: &Arc<Function>,
    _: &mut PlotOptions<'_>,
) -> Checked<Option<Arc<dyn Content>>> {
    let content = Implicit {
        function: Arc::clone(function),
        formula: OnceLock::new(),
        is_translucent: TRANSLUCENT,
        last: Memo::default(),
    };
    match function.declared.kind {
        Declared::Implicit | Declared::Sdf => {
            drop(content.formula().map_err(|error| function.fault(error))?)
        }
        Declared::Graph => {}
        _ => return Ok(None),
    }
    Ok(Some(Arc::new(content)))
}

impl Implicit {
    /// The function that is zero on its surface.
    fn formula(&self) -> Result<Arc<ImplicitFormula>> {
        let build = || {
            let (graph, outputs) = (
                &mut self.function.program().graph,
                &self.function.declared.outputs,
            );
            let value = match outputs[..] {
                [_, _, height] => {
                    let z = graph.input(2);
                    graph.sub(z, height)
                }
                _ => outputs[0],
            };
            ImplicitFormula::new(graph, value).map(Arc::new)
        };
        Ok(self.formula.get_or_init(build).clone()?)
    }
}

impl Content for Implicit {
    fn kind(&self) -> PlotKind {
        match self.function.declared.kind {
            Declared::Sdf => PlotKind::Sdf,
            _ => PlotKind::Implicit,
        }
    }

    fn pose(self: Arc<Self>, sliders: &[f64], settings: &Settings) -> Result<Arc<dyn Figure>> {
        let binding = self.function.bind(sliders, settings, None)?;
        let asked = settings.draw_as.filter(|&way| self.can_draw_as(way));
        let is_distance = asked.map_or(self.kind() == PlotKind::Sdf, |way| way == DrawAs::Sdf);
        let formula = self.formula()?;
        let make = || ImplicitSurface::new(&self.function, formula, &binding, is_distance);
        Ok(self.last.get((binding.clone(), is_distance), make))
    }

    fn can_draw_as(&self, way: DrawAs) -> bool {
        matches!(way, DrawAs::Implicit | DrawAs::Sdf)
    }

    fn shape_quantity(&self, quantity: &Quantity) -> Result<Option<Node>> {
        let formula = self.formula()?;
        let graph = &mut self.function.program().graph;
        Ok(match quantity {
            Quantity::Height(axis) => Some(graph.input(axis.index())),
            Quantity::Gaussian => Some(formula.curvatures(graph)?[0]),
            Quantity::Mean => Some(formula.curvatures(graph)?[1]),
            _ => None,
        })
    }

    fn glsl(&self) -> Result<Option<String>> {
        let functions = shader_functions(&*self.formula()?);
        Ok(Some(generate(&self.function, &functions).code))
    }
}
