//! The linear program that places a hull's new vertex.
//!
//! It is solved as a projection: of all points outside the planes, the nearest to a point far down
//! the objective's slope. From far enough that is an exact minimum, and where there are many, as on
//! a flat part, it is the one nearest to the origin. The method is Seidel's, a plane at a time.

use glam::DVec3;

/// How far the projected point lies, in sizes of the problem.
const FAR: f64 = 1e3;
/// How far behind a plane a point may lie through rounding, in the same unit.
const SLACK: f64 = 1e-11;

/// The points whose product with the unit normal is at least the offset.
#[derive(Clone, Copy, Debug)]
pub(super) struct HalfSpace {
    pub normal: DVec3,
    pub offset: f64,
}

impl HalfSpace {
    #[inline]
    fn depth(&self, point: DVec3) -> f64 {
        self.offset - self.normal.dot(point)
    }
}

/// The common point of the half-spaces with the least product with `slope`, if they have one.
/// Their planes pass within `size` of the origin.
pub(super) fn minimise(slope: DVec3, spaces: &[HalfSpace], size: f64) -> Option<DVec3> {
    let (target, slack) = (slope.normalize_or_zero() * (-FAR * size), SLACK * size);
    let mut point = target;
    for (k, space) in spaces.iter().enumerate() {
        if space.depth(point) > slack {
            point = on_plane(
                target + space.normal * space.depth(target),
                space,
                &spaces[..k],
                slack,
            )?;
        }
    }
    spaces
        .iter()
        .all(|space| space.depth(point) <= 2.0 * slack)
        .then_some(point)
}

/// `target` lies on the plane.
fn on_plane(target: DVec3, plane: &HalfSpace, spaces: &[HalfSpace], slack: f64) -> Option<DVec3> {
    let mut point = target;
    for (k, space) in spaces.iter().enumerate() {
        if space.depth(point) > slack {
            let along = plane.normal.cross(space.normal);
            let across = along.cross(plane.normal);
            let start = target + across * (space.depth(target) / across.dot(space.normal));
            point = on_line(start, along, &spaces[..k], slack)?;
        }
    }
    Some(point)
}

fn on_line(target: DVec3, along: DVec3, spaces: &[HalfSpace], slack: f64) -> Option<DVec3> {
    let (mut point, mut heading) = (target, 0.0);
    for space in spaces {
        let depth = space.depth(point);
        if depth > slack {
            let step = depth / space.normal.dot(along);
            // Going back would enter a plane that was just left.
            if step * heading < 0.0 {
                return None;
            }
            (point, heading) = (point + along * step, step.signum());
        }
    }
    point.is_finite().then_some(point)
}
