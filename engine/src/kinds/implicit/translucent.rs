//! Equations that are drawn translucent over the chart which they coincide with.

use std::path::Path;

use glam::DVec3;
use versine_lang::{Diagnostics, Source, compile};

use crate::scene::{Compiled, Parts};
use crate::{Equation, Error, Plot, Result, Scene};

/// How far the equations are drawn beyond the chart, as a share of its longest side.
const MARGIN: f64 = 0.1;

impl Scene {
    /// Translucent plots of the equations of a chart, around its [`Scene::bounds`]. They are meant to
    /// be [joined](Scene::joined) to the chart's own scene.
    pub fn from_equations(equations: &[Equation], bounds: [[f64; 3]; 2]) -> Result<Self> {
        let [lo, hi] = bounds.map(DVec3::from);
        let margin = MARGIN * (hi - lo).max_element();
        let [x, y, z] = [0, 1, 2].map(|k| format!("[{:e}, {:e}]", lo[k] - margin, hi[k] + margin));
        let plot = |equation: &Equation| {
            let side = equation.formula.trim_end_matches(" = 0");
            let text = format!(
                "equation(x, y, z : real) : real = {side}; plot equation {{ x: {x}, y: {y}, z: {z}, opacity: 1 }};"
            );
            let source = Source::new("equation", text);
            let compiled =
                Compiled::new(source.clone(), compile(&source).map_err(Error::in_source)?);
            let plot =
                Plot::of_function(&compiled, 0, Path::new(""), &[super::read_formula::<true>]);
            plot.map_err(|error| {
                Error::in_source(Diagnostics {
                    source,
                    items: vec![error],
                })
            })
        };
        Ok(Self::new(Parts {
            plots: equations.iter().map(plot).collect::<Result<_>>()?,
            ..Parts::default()
        }))
    }
}
