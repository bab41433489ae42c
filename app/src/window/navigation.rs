//! From movements of the pointer to movements of the camera.

use glam::{DMat3, DVec2, DVec3};
use versine_engine::{Axis, Camera, Projection};

/// A camera in a view of some size. Pixels count from the view's top left corner.
#[derive(Clone, Copy)]
pub struct Navigator {
    pub camera: Camera,
    pub size: DVec2,
}

impl Navigator {
    /// The point under `pixel` that is as far away as `hit`, or else as the target.
    pub fn anchor(&self, pixel: DVec2, hit: Option<DVec3>) -> DVec3 {
        let depth = hit.map_or(self.camera.distance(), |hit| self.view(hit).z);
        let across =
            (pixel - self.size / 2.0) * DVec2::new(1.0, -1.0) * self.units_per_pixel(depth);
        DVec3::from(self.camera.eye) + axes(&self.camera) * across.extend(depth)
    }

    /// The pixel that shows `point`, unless it is behind the eye.
    pub fn project(&self, point: DVec3) -> Option<DVec2> {
        let view = self.view(point);
        let scale = self.units_per_pixel(view.z);
        (scale > 0.0).then(|| self.size / 2.0 + DVec2::new(view.x, -view.y) / scale)
    }

    /// Where `point` goes when it follows the pointer, parallel to the screen.
    pub fn dragged(&self, point: DVec3, drag: DVec2) -> DVec3 {
        let shift = drag * self.units_per_pixel(self.view(point).z);
        point + axes(&self.camera) * DVec3::new(shift.x, -shift.y, 0.0)
    }

    /// Moved so that `grabbed` follows the pointer.
    pub fn panned(&self, grabbed: DVec3, drag: DVec2) -> Camera {
        let shift = drag * self.units_per_pixel(self.view(grabbed).z);
        self.camera.moved([-shift.x, shift.y, 0.0])
    }

    /// Turned about `pivot`, which keeps its pixel. A drag over the view's height is half a turn.
    pub fn orbited(&self, pivot: DVec3, drag: DVec2) -> Camera {
        let angles = drag / self.size.y * std::f64::consts::PI;
        let turned = Self {
            camera: self.camera.orbited(-angles.x, angles.y),
            ..*self
        };
        turned
            .camera
            .moved((turned.view(pivot) - self.view(pivot)).into())
    }

    /// Turned about the eye, toward where the pointer goes.
    pub fn turned(&self, drag: DVec2) -> Camera {
        let angles = drag / self.size.y * 2.0 * self.camera.fov.to_radians();
        self.camera.turned(-angles.x, angles.y)
    }

    /// Moved rightward, upward and forward, by shares of the distance to the target.
    pub fn flown(&self, step: DVec3) -> Camera {
        let shift = step * self.camera.distance();
        match self.camera.projection {
            Projection::Perspective => self.camera.moved(shift.into()),
            // Going forward would change nothing in the picture.
            _ => {
                let moved = self.camera.moved([shift.x, shift.y, 0.0]);
                moved.zoomed(moved.target, (-step.z).exp())
            }
        }
    }

    /// Rightward, upward and forward from the eye.
    fn view(&self, point: DVec3) -> DVec3 {
        axes(&self.camera).transpose() * (point - DVec3::from(self.camera.eye))
    }

    fn units_per_pixel(&self, depth: f64) -> f64 {
        let depth = if self.camera.projection == Projection::Perspective {
            depth
        } else {
            self.camera.distance()
        };
        2.0 * depth * (self.camera.fov.to_radians() / 2.0).tan() / self.size.y
    }
}

/// Looking at the same target from the positive end of `axis`, or from the other if it is there.
pub fn along(mut camera: Camera, axis: Axis) -> Camera {
    let direction = DVec3::AXES[axis.index()];
    let is_there = axes(&camera).z_axis.dot(direction) < -0.99999;
    let offset = direction * camera.distance() * if is_there { -1.0 } else { 1.0 };
    camera.eye = (DVec3::from(camera.target) + offset).into();
    camera
}

/// Right, up and forward, as columns.
fn axes(camera: &Camera) -> DMat3 {
    let [x, y, z] = DVec3::AXES.map(|unit| {
        let moved = camera.moved((unit * camera.distance()).into());
        (DVec3::from(moved.eye) - DVec3::from(camera.eye)).normalize_or(unit)
    });
    DMat3::from_cols(x, y, z)
}

#[cfg(test)]
mod tests {
    use versine_engine::{Scene, Settings};

    use super::*;

    const PIXEL: DVec2 = DVec2::new(700.0, 400.0);

    /// Runs `check` in both projections, with a way to ask the engine what a pixel shows.
    fn in_each_view(check: impl Fn(Navigator, &dyn Fn(Camera, DVec2) -> DVec3)) {
        let scene = Scene::from_formula("z = x y / 8").unwrap();
        let seen = |camera, pixel: DVec2| {
            let mut settings = Settings::default();
            settings.set_camera(camera);
            DVec3::from(
                scene
                    .pick(&settings, pixel.into())
                    .unwrap()
                    .unwrap()
                    .point
                    .position,
            )
        };
        for &projection in Projection::ALL {
            let mut settings = Settings::default();
            settings.projection = projection;
            check(
                Navigator {
                    camera: scene.camera(&settings).unwrap(),
                    size: DVec2::new(1280.0, 720.0),
                },
                &seen,
            );
        }
    }

    #[test]
    fn the_grabbed_point_follows_a_pan() {
        in_each_view(|view, seen| {
            let (grabbed, drag) = (seen(view.camera, PIXEL), DVec2::new(-120.0, 45.0));
            assert!(seen(view.panned(grabbed, drag), PIXEL + drag).distance(grabbed) < 0.02);
        });
    }

    #[test]
    fn after_a_deep_zoom_an_orbit_keeps_its_pivot_under_the_pointer() {
        in_each_view(|mut view, seen| {
            let start = seen(view.camera, PIXEL);
            for _ in 0..5 {
                let anchor = view.anchor(PIXEL, Some(seen(view.camera, PIXEL)));
                view.camera = view.camera.zoomed(anchor.into(), 0.1);
            }
            let pivot = seen(view.camera, PIXEL);
            assert!(pivot.distance(start) < 0.02);
            let turned = Navigator {
                camera: view.orbited(pivot, DVec2::new(80.0, 30.0)),
                ..view
            };
            assert!(
                axes(&turned.camera)
                    .z_axis
                    .angle_between(axes(&view.camera).z_axis)
                    > 0.2
            );
            assert!(turned.project(pivot).unwrap().distance(PIXEL) < 0.5);
        });
    }

    #[test]
    fn an_axis_view_turns_round_when_asked_again() {
        in_each_view(|view, _| {
            for &axis in Axis::ALL {
                let (first, direction) = (along(view.camera, axis), DVec3::AXES[axis.index()]);
                assert!(axes(&first).z_axis.distance(-direction) < 1e-9);
                assert!(axes(&along(first, axis)).z_axis.distance(direction) < 1e-9);
            }
        });
    }

    #[test]
    fn flying_forward_enlarges_the_picture() {
        in_each_view(|view, seen| {
            let point = seen(view.camera, PIXEL);
            let from_centre =
                |view: Navigator| view.project(point).unwrap().distance(view.size / 2.0);
            assert!(
                from_centre(Navigator {
                    camera: view.flown(0.2 * DVec3::Z),
                    ..view
                }) > 1.1 * from_centre(view)
            );
        });
    }
}
