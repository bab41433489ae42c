//! What a split and all the splits below it affect (Hoppe 1997).

use std::f32::consts::FRAC_PI_2;

use glam::{DVec3, Vec3};

use super::Hierarchy;
use crate::Aabb;
use crate::mesh::triangle::{area_normal, distance_squared};

#[derive(Clone, Copy, Debug, Default)]
pub(in crate::mesh) struct Extent {
    /// Around the faces before the split, and all faces that it and those below it create.
    pub bounds: Aabb,
    /// The normals of those faces lie within an angle of the axis.
    pub axis: Vec3,
    angle: f32,
    /// Infinite from a right angle on.
    pub sine: f32,
    /// How far the faces before the split lie from the input's vertices that it stands for, and
    /// its vertex from the faces after it. Never less than for a split below.
    pub error: f64,
}

pub(super) fn extents(hierarchy: &Hierarchy) -> Vec<Extent> {
    let mut extents = vec![Extent::default(); hierarchy.finest()];
    let (mut faces, mut cones, mut nodes) = (Vec::new(), Vec::new(), Vec::new());
    let position = |node: u32| hierarchy.all().positions[node as usize];
    for split in (0..hierarchy.finest() as u32).rev() {
        faces.clear();
        faces.extend(
            hierarchy
                .removed(split)
                .chain(hierarchy.created(split))
                .map(|face| hierarchy.corners(face)),
        );
        let (before, after) = faces.split_at(faces.len() - hierarchy.created(split).len());
        let below = || {
            hierarchy
                .children(split)
                .map(|child| &extents[child as usize])
        };

        let bounds = Aabb::around(faces.as_flattened().iter().copied()).unwrap_or_default();
        let bounds = below().fold(bounds, |bounds, child| bounds.union(child.bounds));

        cones.clear();
        cones.extend(
            faces
                .iter()
                .filter_map(|&corners| area_normal(corners).try_normalize())
                .map(|normal| normal.as_vec3()),
        );
        let axis = cones.iter().sum::<Vec3>().normalize_or(Vec3::Z);
        let between = |cosine: f32| (cosine - f32::EPSILON).clamp(-1.0, 1.0).acos();
        let angle = between(
            cones
                .iter()
                .map(|normal| normal.dot(axis))
                .fold(1.0, f32::min),
        );
        let angle = below()
            .map(|child| between(child.axis.dot(axis)) + child.angle)
            .fold(angle, f32::max);

        let mut squared = below().map(|child| child.error.powi(2)).fold(0.0, f64::max);
        squared = farther(squared, position(hierarchy.node(split)), after);
        nodes.extend(hierarchy.ends(split));
        while let Some(node) = nodes.pop() {
            match hierarchy.split_of(node) {
                Some(lower) => nodes.extend(hierarchy.ends(lower)),
                None => squared = farther(squared, position(node), before),
            }
        }
        let sine = if angle < FRAC_PI_2 {
            angle.sin()
        } else {
            f32::INFINITY
        };
        extents[split as usize] = Extent {
            bounds,
            axis,
            angle,
            sine,
            error: squared.sqrt(),
        };
    }
    extents
}

/// The larger of `squared` and the squared distance from the point to the faces.
fn farther(squared: f64, point: DVec3, faces: &[[DVec3; 3]]) -> f64 {
    let mut nearest = f64::MAX;
    for &corners in faces {
        nearest = nearest.min(distance_squared(point, corners));
        if nearest <= squared {
            return squared;
        }
    }
    nearest
}
