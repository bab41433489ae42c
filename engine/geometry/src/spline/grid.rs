//! Uniform samples of a curve or surface, as points, lines or triangles.

use glam::DVec3;

use super::casteljau::mix;
use super::error::at_most;
use super::{Curve, MAX_POINTS, SplineError, Surface};
use crate::Vector;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GridMode {
    Points,
    Lines,
    Fill,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Grid<P = DVec3> {
    /// Row by row, u running fastest.
    pub points: Vec<P>,
    /// One for each point, two for each line, or three for each triangle, anticlockwise in (u, v).
    pub indices: Vec<u32>,
}

/// `steps + 1` even parameters. The first and last are exactly the ends of the interval.
pub fn even_samples([lo, hi]: [f64; 2], steps: usize) -> impl Iterator<Item = f64> + Clone {
    (0..=steps).map(move |k| mix(lo, hi, k as f64 / steps.max(1) as f64))
}

impl<P: Vector> Curve<P> {
    pub fn grid(&self, steps: usize, mode: GridMode) -> Result<Grid<P>, SplineError> {
        if steps == 0 || mode == GridMode::Fill {
            return Err(SplineError::Grid);
        }
        let indices = indices([steps, 0], mode)?;
        let points = even_samples(self.domain(), steps).map(|at| self.position(at));
        Ok(Grid {
            points: points.collect(),
            indices,
        })
    }
}

impl<P: Vector> Surface<P> {
    pub fn grid(&self, steps: [usize; 2], mode: GridMode) -> Result<Grid<P>, SplineError> {
        if steps.contains(&0) {
            return Err(SplineError::Grid);
        }
        let indices = indices(steps, mode)?;
        let [us, vs] = [0, 1].map(|axis| even_samples(self.domain().interval(axis), steps[axis]));
        let points = vs.flat_map(|v| us.clone().map(move |u| self.position([u, v])));
        Ok(Grid {
            points: points.collect(),
            indices,
        })
    }
}

fn indices(steps: [usize; 2], mode: GridMode) -> Result<Vec<u32>, SplineError> {
    let [width, height] = steps.map(|count| count.saturating_add(1));
    at_most(
        width.saturating_mul(height),
        MAX_POINTS,
        "points in the grid",
    )?;
    let (width, height) = (width as u32, height as u32);
    let mut indices = Vec::new();
    for here in 0..width * height {
        let right = (here % width + 1 < width).then_some(here + 1);
        let above = (here / width + 1 < height).then_some(here + width);
        match mode {
            GridMode::Points => indices.push(here),
            GridMode::Lines => {
                indices.extend(right.into_iter().chain(above).flat_map(|next| [here, next]))
            }
            GridMode::Fill => {
                if let (Some(right), Some(above)) = (right, above) {
                    indices.extend([here, right, above + 1, here, above + 1, above]);
                }
            }
        }
    }
    Ok(indices)
}
