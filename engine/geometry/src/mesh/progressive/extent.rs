//! What a split and all the splits below it affect (Hoppe 1997).

use std::f32::consts::FRAC_PI_2;

use glam::{DVec3, Vec3};

use super::{Hierarchy, NONE};
use crate::Aabb;
use crate::mesh::triangle::{area_normal, distance_squared};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Extent {
    /// Around the faces before the split, and all faces that it and those below it create.
    pub bounds: Aabb,
    /// The normals of those faces lie within an angle of the axis.
    pub axis: Vec3,
    angle: f32,
    /// Infinite from a right angle on.
    pub sine: f32,
    /// How far the faces before the split lie from the input's vertices that they stand for, and
    /// its vertex from the faces after it. Never less than for a split below.
    pub error: f64,
}

pub(super) fn extents(hierarchy: &Hierarchy) -> Vec<Extent> {
    let mut extents = vec![Extent::default(); hierarchy.finest()];
    let (mut faces, mut cones, mut assignment) =
        (Vec::new(), Vec::new(), Assignment::new(hierarchy));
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
        squared = squared.max(nearest(position(hierarchy.node(split)), after, 0, squared).0);
        squared = assignment.pass_up(hierarchy, split, before, squared);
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

/// Each face stands for some of the input's vertices. Whichever splits are applied, every such
/// vertex is then in the mesh or belongs to a face that is, so the errors are true bounds for them.
struct Assignment {
    /// A linked list of nodes for each face.
    first: Vec<u32>,
    next: Vec<u32>,
    removed: Vec<u32>,
}

impl Assignment {
    fn new(hierarchy: &Hierarchy) -> Self {
        Self {
            first: vec![NONE; hierarchy.lives.len()],
            next: vec![NONE; hierarchy.all().positions.len()],
            removed: Vec::new(),
        }
    }

    /// Hands the vertices of the faces after a split to those `before` it, and returns the larger
    /// of `squared` and their squared distances.
    fn pass_up(
        &mut self,
        hierarchy: &Hierarchy,
        split: u32,
        before: &[[DVec3; 3]],
        mut squared: f64,
    ) -> f64 {
        self.removed.clear();
        self.removed.extend(hierarchy.removed(split));
        let ends = hierarchy
            .ends(split)
            .into_iter()
            .filter(|&node| hierarchy.split_of(node).is_none());
        let mut hand_over = |assignment: &mut Self, mut node: u32, likely: usize| {
            while node != NONE {
                let (distance, place) = nearest(
                    hierarchy.all().positions[node as usize],
                    before,
                    likely,
                    squared,
                );
                let Some(&face) = assignment.removed.get(place) else {
                    return;
                };
                squared = squared.max(distance);
                let others = std::mem::replace(&mut assignment.first[face as usize], node);
                node = std::mem::replace(&mut assignment.next[node as usize], others);
            }
        };
        ends.for_each(|node| hand_over(self, node, 0));
        // The faces that a split creates start with those that replace others, in their order.
        for (place, face) in hierarchy.created(split).enumerate() {
            let first = self.first[face as usize];
            hand_over(self, first, place);
        }
        squared
    }
}

/// The squared distance to the nearest face and its place, or those of the first within `enough`.
fn nearest(point: DVec3, faces: &[[DVec3; 3]], likely: usize, enough: f64) -> (f64, usize) {
    let mut best = (f64::MAX, 0);
    for place in (likely..faces.len()).chain(0..likely.min(faces.len())) {
        let squared = distance_squared(point, faces[place]);
        if squared < best.0 {
            best = (squared, place);
        }
        if squared <= enough {
            break;
        }
    }
    best
}
