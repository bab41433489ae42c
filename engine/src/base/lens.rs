//! A camera together with a picture size: the map from model space to pixels.

use glam::{DMat3, DMat4, DVec2, DVec3, DVec4, Vec3};
use versine_geometry::Aabb;

use crate::{Camera, Projection};

/// The near plane, as a share of the distance to the target. Reversed float depth makes it free.
const NEAR: f64 = 1e-5;
/// An orthographic view reaches this many target distances each way, unless told more.
const ORTHOGRAPHIC_REACH: f64 = 4.0;

/// Pixels are counted from the centre of the picture, rightward and upward.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Lens {
    pub eye: DVec3,
    pub target: DVec3,
    pub up: crate::Axis,
    /// Turns a direction into right, up and forward components.
    pub to_view: DMat3,
    pub focal: f64,
    pub size: DVec2,
    pub target_distance: f64,
    pub perspective: bool,
    /// The depths that are drawn. A perspective view has no far plane.
    pub depths: [f64; 2],
    /// The factors from true units to the space that it works in.
    pub stretch: DVec3,
}

/// The half-space of points where `normal · (point - eye) + offset >= 0`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Plane {
    pub normal: DVec3,
    pub offset: f64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Ray {
    pub origin: DVec3,
    /// Scaled so that the ray's parameter is the view depth.
    pub direction: DVec3,
}

impl Ray {
    pub fn at(&self, depth: f64) -> DVec3 {
        self.origin + self.direction * depth
    }
}

impl Lens {
    pub fn new(camera: &Camera, size: [u32; 2]) -> Self {
        let [right, up, forward] = camera.axes();
        let size = DVec2::new(size[0].into(), size[1].into());
        let distance = camera.distance();
        let perspective = camera.projection == Projection::Perspective;
        let reach = ORTHOGRAPHIC_REACH * distance;
        Self {
            eye: camera.eye.into(),
            target: camera.target.into(),
            up: camera.up,
            to_view: DMat3::from_cols(right, up, forward).transpose(),
            focal: size.y / 2.0 / (camera.fov.to_radians() / 2.0).tan(),
            size,
            target_distance: distance,
            perspective,
            depths: if perspective {
                [NEAR * distance, f64::INFINITY]
            } else {
                [-reach, reach]
            },
            stretch: DVec3::ONE,
        }
    }

    /// Widens an orthographic view's depths to hold `scene`, so that zooming never cuts into it.
    pub fn holding(mut self, scene: Aabb) -> Self {
        if !self.perspective && !scene.is_empty() {
            let reach = scene.centre().distance(self.eye) + 2.0 * scene.diagonal();
            self.depths = [self.depths[0].min(-reach), self.depths[1].max(reach)];
        }
        self
    }

    pub fn axis(&self, index: usize) -> DVec3 {
        self.to_view.row(index)
    }

    pub fn view(&self, point: DVec3) -> DVec3 {
        self.to_view * (point - self.eye)
    }

    /// Pixels per model unit at a view depth.
    pub fn scale_at(&self, depth: f64) -> f64 {
        self.focal
            / if self.perspective {
                depth
            } else {
                self.target_distance
            }
    }

    /// The pixel and the view depth.
    pub fn project(&self, point: DVec3) -> DVec3 {
        let view = self.view(point);
        (view.truncate() * self.scale_at(view.z)).extend(view.z)
    }

    pub fn sees(&self, projected: DVec3) -> bool {
        projected.z > self.depths[0] && projected.truncate().abs().cmple(self.size / 2.0).all()
    }

    /// From a position in the image, whose rows run downward from its corner, and back again.
    pub fn image_to_centred(&self, [x, y]: [f64; 2]) -> DVec2 {
        DVec2::new(x - self.size.x / 2.0, self.size.y / 2.0 - y)
    }

    pub fn centred_to_image(&self, pixel: DVec2) -> DVec2 {
        DVec2::new(pixel.x + self.size.x / 2.0, self.size.y / 2.0 - pixel.y)
    }

    pub fn ray(&self, pixel: DVec2) -> Ray {
        let across = self.to_view.transpose() * pixel.extend(0.0) / self.scale_at(1.0);
        if self.perspective {
            Ray {
                origin: self.eye,
                direction: self.axis(2) + across,
            }
        } else {
            Ray {
                origin: self.eye + across,
                direction: self.axis(2),
            }
        }
    }

    /// The direction in which `point` is seen, of any length.
    pub fn sight(&self, point: DVec3) -> DVec3 {
        if self.perspective {
            point - self.eye
        } else {
            self.axis(2)
        }
    }

    /// The four sides and the near plane of what is seen between two pixels.
    pub fn frustum(&self, lo: DVec2, hi: DVec2) -> [Plane; 5] {
        let side = |axis: usize, pixel: f64, sign: f64| {
            let edge = pixel / self.scale_at(1.0);
            if self.perspective {
                let normal = (sign * (self.axis(axis) - edge * self.axis(2))).normalize();
                Plane {
                    normal,
                    offset: 0.0,
                }
            } else {
                Plane {
                    normal: sign * self.axis(axis),
                    offset: -sign * edge,
                }
            }
        };
        let near = Plane {
            normal: self.axis(2),
            offset: -self.depths[0],
        };
        [
            side(0, lo.x, 1.0),
            side(0, hi.x, -1.0),
            side(1, lo.y, 1.0),
            side(1, hi.y, -1.0),
            near,
        ]
    }

    /// From an offset from the target to Vulkan's clip space, with depth 1 nearest.
    pub fn clip_from_offset(&self) -> DMat4 {
        let scale = 2.0 * self.scale_at(1.0) / self.size;
        let [near, far] = self.depths;
        let (depth, divisor) = if self.perspective {
            (DVec4::W * near, self.axis(2).extend(self.target_distance))
        } else {
            (
                (-self.axis(2)).extend(far - self.target_distance) / (far - near),
                DVec4::W,
            )
        };
        let across = (self.axis(0) * scale.x).extend(0.0);
        let down = (self.axis(1) * -scale.y).extend(0.0);
        DMat4::from_cols(across, down, depth, divisor).transpose()
    }

    /// What the depth buffer holds for a view depth.
    pub fn stored_depth(&self, depth: f64) -> f64 {
        let [near, far] = self.depths;
        if self.perspective {
            near / depth
        } else {
            (far - depth) / (far - near)
        }
    }

    /// What brings a point `pixels` nearer: a share of its stored depth in a perspective view,
    /// and an amount in an orthographic one.
    pub fn depth_step(&self, pixels: f64) -> f64 {
        let reach = if self.perspective {
            1.0
        } else {
            self.depths[1] - self.depths[0]
        };
        pixels / self.scale_at(1.0) / reach
    }

    /// A ray in true units, with the same parameter.
    pub fn true_ray(&self, ray: &Ray) -> Ray {
        Ray {
            origin: ray.origin / self.stretch,
            direction: ray.direction / self.stretch,
        }
    }

    /// From the target to a point in true units, in the lens's own space.
    pub fn reach_to(&self, point: DVec3) -> DVec3 {
        point * self.stretch - self.target
    }

    /// Subtracting the target before rounding keeps close-ups far from the origin exact.
    pub fn offset(&self, point: DVec3) -> Vec3 {
        (point - self.target).as_vec3()
    }
}
