//! Where a scene is seen from.

use glam::{DQuat, DVec3};

use crate::{Axis, Projection};

/// How close to its up axis an orbiting camera may come, in radians.
const POLE_GAP: f64 = 1e-3;

/// A camera with nothing left to fit. [`Scene::camera`](crate::Scene::camera) makes one.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Camera {
    /// Where the camera stands.
    pub eye: [f64; 3],
    /// The point in the middle of the picture.
    pub target: [f64; 3],
    /// The axis that points up in the picture.
    pub up: Axis,
    /// The vertical field of view in degrees.
    pub fov: f64,
    /// An orthographic view shows the plane through the target at the perspective view's scale.
    pub projection: Projection,
    /// The automatic scale that it was fitted to, and whether equations had fitted boxes.
    pub(crate) fitted_scale: Option<[f64; 3]>,
    pub(crate) fits_boxes: bool,
}

impl Camera {
    /// The distance from the eye to the target.
    pub fn distance(&self) -> f64 {
        self.offset().length()
    }

    /// Turned about the target, by `around` radians about the up axis and `over` radians toward it.
    #[must_use]
    pub fn orbited(self, around: f64, over: f64) -> Self {
        let eye = DVec3::from(self.target) + self.turned_offset(around, over);
        Self {
            eye: eye.into(),
            ..self
        }
    }

    /// Turned about the eye, by the same angles as [`Camera::orbited`].
    #[must_use]
    #[doc(hidden)]
    pub fn turned(self, around: f64, over: f64) -> Self {
        let target = DVec3::from(self.eye) - self.turned_offset(around, over);
        Self {
            target: target.into(),
            ..self
        }
    }

    /// Moved, with its target, by model units to its right, upward and forward.
    #[must_use]
    #[doc(hidden)]
    pub fn moved(self, [right, up, forward]: [f64; 3]) -> Self {
        let axes = self.axes();
        let shift = axes[0] * right + axes[1] * up + axes[2] * forward;
        let moved = |point| (DVec3::from(point) + shift).into();
        Self {
            eye: moved(self.eye),
            target: moved(self.target),
            ..self
        }
    }

    /// Brought to `factor` times its distance from `anchor`, which keeps its place in the picture.
    #[must_use]
    #[doc(hidden)]
    pub fn zoomed(self, anchor: [f64; 3], factor: f64) -> Self {
        let scaled = |point| DVec3::from(anchor).lerp(DVec3::from(point), factor);
        let (eye, target) = (scaled(self.eye), scaled(self.target));
        // Beyond these the direction of view drowns in rounding, or overflows.
        let usable = 1e-10 * eye.length()..1e18;
        if usable.contains(&eye.distance(target)) {
            Self {
                eye: eye.into(),
                target: target.into(),
                ..self
            }
        } else {
            self
        }
    }

    /// Right, up and forward.
    pub(crate) fn axes(&self) -> [DVec3; 3] {
        let forward = -self.offset().normalize_or(DVec3::Z);
        let [_, second, up] = self.up.frame();
        let right = forward
            .cross(up)
            .try_normalize()
            .unwrap_or_else(|| second.cross(up));
        [right, right.cross(forward), forward]
    }

    fn offset(&self) -> DVec3 {
        DVec3::from(self.eye) - DVec3::from(self.target)
    }

    fn turned_offset(&self, around: f64, over: f64) -> DVec3 {
        let (offset, up) = (self.offset(), self.up.frame()[2]);
        let from_pole = offset.angle_between(up);
        let wanted = (from_pole - over).clamp(POLE_GAP, std::f64::consts::PI - POLE_GAP);
        let tilt = DQuat::from_axis_angle(self.axes()[0], wanted - from_pole);
        DQuat::from_axis_angle(up, around) * (tilt * offset)
    }
}

impl Axis {
    /// A right-handed frame that ends with this axis: rightward, away from the front view, up.
    pub(crate) fn frame(self) -> [DVec3; 3] {
        match self {
            Self::X => [DVec3::Y, DVec3::Z, DVec3::X],
            Self::Y => [DVec3::X, DVec3::NEG_Z, DVec3::Y],
            Self::Z => [DVec3::X, DVec3::Y, DVec3::Z],
        }
    }

    /// 0 for x, 1 for y and 2 for z.
    pub fn index(self) -> usize {
        self as usize
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::lens::Lens;

    const CAMERA: Camera = Camera {
        eye: [3.0, -4.0, 0.0],
        target: [0.0; 3],
        up: Axis::Z,
        fov: 45.0,
        projection: Projection::Perspective,
        fitted_scale: None,
        fits_boxes: false,
    };

    #[test]
    fn orbiting_keeps_the_distance_and_stops_short_of_the_pole() {
        let raised = CAMERA.orbited(1.0, 0.5);
        assert!((raised.distance() - 5.0).abs() < 1e-12);
        assert!((raised.eye[2] - 5.0 * 0.5_f64.sin()).abs() < 1e-12);
        assert!((CAMERA.orbited(0.0, 9.0).eye[2] - 5.0 * POLE_GAP.cos()).abs() < 1e-12);
    }

    #[test]
    fn zooming_keeps_the_anchor_on_its_pixel() {
        let anchor = DVec3::new(0.5, 0.3, 0.9);
        for projection in [Projection::Perspective, Projection::Orthographic] {
            let camera = Camera {
                projection,
                ..CAMERA
            };
            let pixel = |camera| Lens::new(&camera, [640, 480]).project(anchor).truncate();
            assert!(pixel(camera).distance(pixel(camera.zoomed(anchor.into(), 0.1))) < 1e-9);
        }
    }
}
