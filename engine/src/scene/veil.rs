//! Equations that are drawn as a veil over the chart which they coincide with.

use std::sync::Arc;

use glam::DVec3;

use super::{Parts, Scene};
use crate::Result;
use crate::implicitize::Equation;

/// How far the equations are drawn beyond the chart, as a share of its longest side.
const MARGIN: f64 = 0.1;

/// A scene of the equations around a chart's box, to be joined to the chart's own.
pub fn veils(equations: &[Equation], chart: [[f64; 3]; 2]) -> Result<Scene> {
    let [lo, hi] = chart.map(DVec3::from);
    let margin = MARGIN * (hi - lo).max_element();
    let [x, y, z] = [0, 1, 2].map(|k| format!("[{:e}, {:e}]", lo[k] - margin, hi[k] + margin));
    let mut parts = Parts::default();
    for equation in equations {
        let side = equation.formula.trim_end_matches(" = 0");
        let text = format!(
            "equation(x, y, z : real) : real = {side}; plot equation {{ x: {x}, y: {y}, z: {z} }};"
        );
        let scene = Scene::from_source("equation", &text)?;
        parts
            .plots
            .extend(scene.plots().map(|plot| Arc::new(plot.as_veil())));
    }
    Ok(Scene(Arc::new(parts)))
}
