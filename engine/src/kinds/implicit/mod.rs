//! Equations and distance functions, and the exact equations of rational charts.

mod draw;
mod figure;
mod fit;
mod formula;
mod function;
mod implicitize;
mod intersection;
mod keys;
mod mesh;
mod roots;
mod survey;
mod translucent;
mod variants;

use std::sync::Arc;

use glam::BVec3;
use versine_lang::{Node, PlotKind as Declared};

use self::draw::{Implicits, shader_functions};
use self::figure::ImplicitSurface;
use self::intersection::{Intersections, read_intersection};
use self::variants::Formulas;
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
    techniques: || vec![Box::<Implicits>::default(), Box::new(Intersections)],
    ..Kind::NONE
};

/// A function of position, or a graph that may be drawn as one.
struct Implicit {
    function: Arc<Function>,
    formulas: Arc<Formulas>,
    /// Whether it is drawn over whatever it coincides with, and lets that show through.
    is_translucent: bool,
    /// Also by whether it is taken for a distance, and by the axes that are fitted.
    last: Memo<(Binding, bool, BVec3), ImplicitSurface>,
}

fn read_formula<const TRANSLUCENT: bool>(
    function: &Arc<Function>,
    options: &mut PlotOptions<'_>,
) -> Checked<Option<Arc<dyn Content>>> {
    let content = Implicit {
        function: Arc::clone(function),
        formulas: Arc::new(Formulas::new(function)),
        is_translucent: TRANSLUCENT,
        last: Memo::default(),
    };
    match function.declared.kind {
        Declared::Implicit | Declared::Sdf => drop(
            content
                .formulas
                .drawn()
                .map_err(|error| function.fault(error))?,
        ),
        Declared::Graph => {}
        Declared::Intersection => return read_intersection(function, options),
        _ => return Ok(None),
    }
    Ok(Some(Arc::new(content)))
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
        let free = self.formulas.free_axes(settings);
        let make = || {
            let domain = self.formulas.domain(&binding, free)?;
            ImplicitSurface::new(&self.formulas, &binding.sliders, domain, is_distance)
        };
        Ok(self
            .last
            .try_get((binding.clone(), is_distance, free), make)?)
    }

    fn can_draw_as(&self, way: DrawAs) -> bool {
        matches!(way, DrawAs::Implicit | DrawAs::Sdf)
    }

    fn shape_quantity(&self, quantity: &Quantity) -> Result<Option<Node>> {
        let formula = self.formulas.drawn()?;
        let graph = &mut self.function.program().graph;
        Ok(match quantity {
            Quantity::Height(axis) => Some(graph.input(axis.index())),
            Quantity::Gaussian => Some(formula.curvatures(graph)?[0]),
            Quantity::Mean => Some(formula.curvatures(graph)?[1]),
            _ => None,
        })
    }

    fn glsl(&self) -> Result<Option<String>> {
        let functions = shader_functions(&*self.formulas.drawn()?);
        Ok(Some(generate(&self.function, &functions).code))
    }
}
