//! A rectangle through a vector field, with the part of the field that lies in it.

use glam::DVec3;
use rayon::prelude::*;
use versine_geometry::Aabb;
use versine_geometry::data::Lattice;

use super::traces::Probe;
use crate::CuttingPlane;

/// The nodes along the longer side of a slice.
const NODES: f64 = 512.0;

pub(crate) struct Plate {
    /// Flat, with its first two axes at right angles.
    pub lattice: Lattice,
    /// The velocity along those axes, the share of the colour range, and 1. Holes are all zero.
    pub nodes: Vec<[f32; 4]>,
}

impl Plate {
    /// The whole of a plane field.
    pub(super) fn of_flow(probe: &Probe<'_>) -> Option<Self> {
        let lattice = *probe.lattice;
        let [nx, ny, _] = lattice.dimensions;
        if lattice
            .directions
            .x_axis
            .dot(lattice.directions.y_axis)
            .abs()
            < 1e-9
        {
            (nx > 1 && ny > 1).then(|| Self::new(probe, lattice))
        } else {
            Self::across(probe, &CuttingPlane::new([0.0, 0.0, 1.0]))
        }
    }

    pub(super) fn across(probe: &Probe<'_>, plane: &CuttingPlane) -> Option<Self> {
        let bounds = probe.lattice.bounds();
        let [normal, middle] = plane.placed(bounds.centre());
        let right = DVec3::Z.cross(normal).try_normalize().unwrap_or(DVec3::X);
        let up = normal.cross(right);
        let flat =
            |corner: DVec3| DVec3::new(right.dot(corner - middle), up.dot(corner - middle), 0.0);
        let reach = Aabb::enclosing(bounds.corners().map(flat));
        let cells = (reach.size() / reach.size().max_element() * NODES)
            .ceil()
            .max(DVec3::ONE);
        let step = reach.size() / cells;
        let lattice = Lattice::new(
            [cells.x as usize + 1, cells.y as usize + 1, 1],
            middle + right * reach.lo.x + up * reach.lo.y,
            [right * step.x, up * step.y, DVec3::ZERO],
        )?;
        Some(Self::new(probe, lattice))
    }

    fn new(probe: &Probe<'_>, lattice: Lattice) -> Self {
        puffin::profile_function!();
        let (axes, width) = (lattice.directions, lattice.dimensions[0]);
        let node = |k: usize| {
            let position =
                lattice.position(DVec3::new((k % width) as f64, (k / width) as f64, 0.0));
            let velocity = probe.velocity(position)?;
            let scaled = (velocity / probe.usual_speed).clamp_length_max(1e9);
            let share = probe.share(position, velocity);
            Some([
                scaled.dot(axes.x_axis) as f32,
                scaled.dot(axes.y_axis) as f32,
                share,
                1.0,
            ])
        };
        let nodes = (0..lattice.node_count()).into_par_iter();
        Self {
            nodes: nodes.map(|k| node(k).unwrap_or_default()).collect(),
            lattice,
        }
    }

    /// Its two sides, from the lattice's origin.
    pub fn sides(&self) -> [DVec3; 2] {
        [0, 1].map(|axis| self.lattice.steps().col(axis) * self.lattice.last()[axis])
    }
}
