//! The functions that one plot is drawn by: as it is written, closed at its box, and stretched.

use std::sync::{Arc, OnceLock};

use glam::{BVec3, DVec3};
use versine_geometry::Aabb;
use versine_lang::{Binary, Graph, Node, TooLarge};

use super::fit::fitted_box;
use super::formula::ImplicitFormula;
use crate::scene::Function;
use crate::surface::chart::Binding;
use crate::{Result, Settings};

/// The range of z for a graph that is drawn as an equation and gives none.
const HEIGHTS: [f64; 2] = [-5.0, 5.0];
/// The spare sliders that hold the corners of the box, and then one over the stretch.
const LO: usize = 0;
const HI: usize = 3;
const SHRINK: usize = 6;

type Built = OnceLock<std::result::Result<Arc<ImplicitFormula>, TooLarge>>;

/// Each is built when it is first asked for, since most graphs never need one.
pub(super) struct Formulas {
    pub function: Arc<Function>,
    written: Built,
    closed: Built,
    stretched: Built,
}

impl Formulas {
    pub fn new(function: &Arc<Function>) -> Self {
        Self {
            function: Arc::clone(function),
            written: Built::new(),
            closed: Built::new(),
            stretched: Built::new(),
        }
    }

    /// The values of the spare sliders.
    pub fn spare_sliders(domain: Aabb, stretch: DVec3) -> Vec<f64> {
        [domain.lo, domain.hi, stretch.recip()]
            .map(|own| own.to_array())
            .concat()
    }

    /// The function that is zero where the equation holds.
    pub fn written(&self) -> Result<Arc<ImplicitFormula>> {
        self.build(&self.written, |graph| {
            Ok(match self.function.declared.outputs[..] {
                [_, _, height] => {
                    let z = graph.input(2);
                    graph.sub(z, height)
                }
                ref outputs => outputs[0],
            })
        })
    }

    /// The same, but that of a solid is also zero where its box cuts it.
    pub fn drawn(&self) -> Result<Arc<ImplicitFormula>> {
        let written = self.written()?;
        if !self.function.declared.is_solid {
            return Ok(written);
        }
        self.build(&self.closed, |graph| {
            Ok((0..3).fold(written.jet_nodes[0], |value, axis| {
                let [lo, hi] =
                    [LO, HI].map(|first| self.function.spare_slider(graph, first + axis));
                let at = graph.input(axis);
                let beyond = [graph.sub(lo, at), graph.sub(at, hi)];
                beyond
                    .into_iter()
                    .fold(value, |all, wall| graph.binary(Binary::Max, all, wall))
            }))
        })
    }

    /// What is drawn, as a function of a stretched position.
    pub fn stretched(&self) -> Result<Arc<ImplicitFormula>> {
        let drawn = self.drawn()?;
        self.build(&self.stretched, |graph| {
            let position = [0, 1, 2].map(|axis| {
                let (at, factor) = (
                    graph.input(axis),
                    self.function.spare_slider(graph, SHRINK + axis),
                );
                graph.mul(at, factor)
            });
            Ok(graph.substitute(&drawn.jet_nodes[..1], &position)?[0])
        })
    }

    /// The axes along which its box is fitted.
    pub fn free_axes(&self, settings: &Settings) -> BVec3 {
        let fits = settings.fits_boxes() && self.function.declared.axes.len() == 3;
        [0, 1, 2]
            .map(|axis| fits && self.function.has_default_range(axis, settings))
            .into()
    }

    /// The box outside which nothing is drawn.
    pub fn domain(&self, binding: &Binding, free: BVec3) -> Result<Aabb> {
        let ranges = [&binding.domain[..], &[binding.heights.unwrap_or(HEIGHTS)]].concat();
        let corner = |end: usize| DVec3::from([0, 1, 2].map(|axis| ranges[axis][end]));
        let usual = Aabb::between(corner(0), corner(1));
        Ok(if free.any() {
            fitted_box(&*self.written()?, &binding.sliders, usual, free)
        } else {
            usual
        })
    }

    fn build(
        &self,
        kept: &Built,
        value: impl FnOnce(&mut Graph) -> std::result::Result<Node, TooLarge>,
    ) -> Result<Arc<ImplicitFormula>> {
        let build = || {
            let graph = &mut self.function.program().graph;
            let value = value(graph)?;
            ImplicitFormula::new(graph, value).map(Arc::new)
        };
        Ok(kept.get_or_init(build).clone()?)
    }
}
