//! Which splits a camera can tell from their absence.

use glam::{DMat4, DVec3, DVec4};

use super::extent::Extent;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View {
    /// From the mesh's coordinates to clip space. Its depth is not used.
    pub clip_from_model: DMat4,
    /// Of the picture, in pixels.
    pub height: f64,
    /// In pixels.
    pub tolerance: f64,
    /// Leaves coarse what lies outside the picture.
    pub cull_frustum: bool,
    /// Leaves coarse what faces away from an eye at this place.
    pub cull_back_faces: Option<DVec3>,
}

pub(super) struct Criterion {
    view: View,
    sides: [DVec4; 4],
    depth: DVec4,
    /// The most pixels that a unit of length covers at a depth of 1, which is in a corner of the picture.
    pixels: f64,
}

impl Criterion {
    pub fn new(view: &View) -> Self {
        let [x, y, depth] = [0, 1, 3].map(|row| view.clip_from_model.row(row));
        let [across, up, ahead] = [x, y, depth].map(|row| row.truncate().length());
        let stretch = DVec3::new(1.0, ahead / across, ahead / up).length();
        Self {
            view: *view,
            sides: [depth + x, depth - x, depth + y, depth - y],
            depth,
            pixels: view.height / 2.0 * up * stretch,
        }
    }

    pub fn wants(&self, extent: &Extent) -> bool {
        let (centre, half) = (extent.bounds.centre(), extent.bounds.size() / 2.0);
        let (middle, reach) = (
            |plane: DVec4| plane.dot(centre.extend(1.0)),
            |plane: DVec4| plane.truncate().abs().dot(half),
        );
        let nearest = (middle(self.depth) - reach(self.depth)).max(0.0);
        let is_outside = || {
            self.view.cull_frustum
                && self
                    .sides
                    .iter()
                    .any(|&side| middle(side) + reach(side) < 0.0)
        };
        let faces_away = |eye: DVec3| {
            let sight = centre - eye;
            sight.dot(extent.axis.as_dvec3())
                > sight.length() * f64::from(extent.sine) + half.length()
        };
        extent.error * self.pixels >= self.view.tolerance * nearest
            && !is_outside()
            && !self.view.cull_back_faces.is_some_and(faces_away)
    }
}
