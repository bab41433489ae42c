//! Pictures worked out in `f64` from closures, by dense sampling, with none of the engine's code.

use glam::DVec3;
use versine_engine::{Image, Renderer};

use crate::support::{pixels, scene, settings};

/// A white matt surface under one light at the eye shows the square root of its normal's depth.
pub const HEADLIGHT: &str = "lights=0,0,1,white ambient=0 diffuse=1 specular=0 object-color=white shadows=false occlusion=false";
const SAMPLES: u32 = 700;

/// A camera with z up that looks at the origin.
#[derive(Clone, Copy)]
pub struct View {
    pub eye: DVec3,
    pub size: [u32; 2],
    pub orthographic: bool,
    /// Half the sides of the plot's box.
    pub reach: DVec3,
}

impl View {
    pub fn new(eye: [f64; 3], reach: f64) -> Self {
        Self {
            eye: eye.into(),
            size: [200, 151],
            orthographic: false,
            reach: DVec3::splat(reach),
        }
    }

    pub fn flags(&self) -> String {
        let ([x, y, z], [width, height]) = (self.eye.to_array(), self.size);
        let [a, b, c] = self.reach.to_array();
        let projection = if self.orthographic {
            "orthographic"
        } else {
            "perspective"
        };
        format!(
            "eye={x},{y},{z} target=0,0,0 up=z size={width}x{height} projection={projection} \
             range=x=-{a}:{a} range=y=-{b}:{b} range=z=-{c}:{c} {HEADLIGHT}"
        )
    }

    pub fn draw(&self, renderer: &mut Renderer, text: &str, flags: &str) -> Image {
        let scene = scene(text);
        let settings = settings(&scene, &format!("{} {flags}", self.flags()));
        renderer.render(&scene, &settings).unwrap().0
    }

    /// The first zero under a pixel, of a continuous function that changes sign there.
    pub fn hit(&self, f: &dyn Fn(DVec3) -> f64, [x, y]: [f64; 2]) -> Option<DVec3> {
        let [width, height] = self.size.map(f64::from);
        let forward = -self.eye.normalize();
        let right = forward.cross(DVec3::Z).normalize();
        let aside = (right * (x - width / 2.0) + right.cross(forward) * (height / 2.0 - y))
            * (22.5_f64.to_radians().tan() / (height / 2.0));
        let (origin, direction) = if self.orthographic {
            (self.eye + aside * self.eye.length(), forward)
        } else {
            (self.eye, forward + aside)
        };
        let [a, b] = [-self.reach, self.reach].map(|corner| (corner - origin) / direction);
        let (enter, leave) = (a.min(b).max_element(), a.max(b).min_element());
        let enter = if self.orthographic {
            enter
        } else {
            enter.max(0.0)
        };
        if enter >= leave {
            return None;
        }
        let point =
            |k: f64| origin + direction * (enter + (leave - enter) * k / f64::from(SAMPLES));
        let first = f(point(0.0)) > 0.0;
        let beyond = |k: f64| (f(point(k)) > 0.0) != first;
        let mut k = (1..=SAMPLES).map(f64::from).find(|&k| beyond(k))?;
        for halving in 1..30 {
            let step = 0.5_f64.powi(halving);
            k -= if beyond(k - step) { step } else { 0.0 };
        }
        Some(point(k))
    }

    /// For each pixel that is covered, the depth of its normal.
    pub fn reference(&self, f: &dyn Fn(DVec3) -> f64) -> Vec<Option<f64>> {
        let [width, height] = self.size;
        let facing = |k: u32| {
            let point = self.hit(f, [k % width, k / width].map(|n| f64::from(n) + 0.5))?;
            let slopes = DVec3::AXES.map(|axis| f(point + 1e-6 * axis) - f(point - 1e-6 * axis));
            let normal = DVec3::from(slopes).normalize();
            let sight = if self.orthographic {
                self.eye
            } else {
                self.eye - point
            };
            Some((normal.dot(self.eye.normalize()) * normal.dot(sight).signum()).max(0.0))
        };
        (0..width * height).map(facing).collect()
    }
}

/// Counts of pixels.
#[derive(Debug)]
pub struct Agreement {
    /// In the reference.
    pub covered: usize,
    /// Covered in only one of the two.
    pub differing: usize,
    /// Those of them that are not on the reference's outline.
    pub differing_inside: usize,
    /// Covered in both, but with another normal, as a band or the wrong sheet would have.
    pub misshaded: usize,
}

pub fn agreement(image: &Image, reference: &[Option<f64>]) -> Agreement {
    let (width, height) = (image.width as usize, image.height as usize);
    let is_outline = |k: usize| {
        let near = |at: usize, end: usize| at.saturating_sub(1)..(at + 2).min(end);
        near(k / width, height).any(|y| {
            near(k % width, width)
                .any(|x| reference[y * width + x].is_some() != reference[k].is_some())
        })
    };
    let pairs = || pixels(image).iter().zip(reference).enumerate();
    let differing = || pairs().filter(|(_, (pixel, truth))| (pixel[3] > 0) != truth.is_some());
    let is_off = |pixel: &[u8; 4], facing: f64| {
        pixel[3] > 0 && ((f64::from(pixel[0]) / 255.0).powi(2) - facing).abs() > 0.03
    };
    Agreement {
        covered: reference.iter().flatten().count(),
        differing: differing().count(),
        differing_inside: differing().filter(|(k, _)| !is_outline(*k)).count(),
        misshaded: pairs()
            .filter(|(_, (pixel, truth))| truth.is_some_and(|facing| is_off(pixel, facing)))
            .count(),
    }
}

impl Agreement {
    /// At most 0.1% of the covered pixels differ away from the outline, and few on it or in shade.
    #[track_caller]
    pub fn assert_close(&self, name: &str) {
        println!("{name}: {self:?}");
        let share = |count: usize| count as f64 / self.covered as f64;
        assert!(self.covered > 200, "{name}: {self:?}");
        assert!(share(self.differing_inside) <= 0.001, "{name}: {self:?}");
        assert!(share(self.differing) <= 0.005, "{name}: {self:?}");
        assert!(share(self.misshaded) <= 0.002, "{name}: {self:?}");
    }
}
