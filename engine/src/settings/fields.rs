//! The settings of volumes and vector fields.

use glam::DVec3;

use crate::{Color, Integrator, Kernel};

/// How to draw a volume. Where a field is `None` or empty, the data decide.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct VolumeSettings {
    /// The transfer function, in rising order of value. It is linear in between, and level beyond.
    pub transfer: Vec<TransferPoint>,
    /// The extinction per model unit where the transfer function is 1.
    pub density: Option<f64>,
    /// Whether it is lit as the surfaces of equal value would be.
    pub shading: bool,
    /// Samples per cell along a ray.
    pub sampling: f64,
    /// The values of at most [`Self::MOST`] isosurfaces.
    pub isovalues: Vec<f64>,
    /// At most [`Self::MOST`] planes that show the values, or the flow, on them.
    pub slices: Vec<CuttingPlane>,
    /// At most [`Self::MOST`] planes that remove the side that their normals point to.
    pub cuts: Vec<CuttingPlane>,
    /// The nodes along the longest side of the grid that a formula is sampled on.
    pub resolution: Option<u32>,
}

/// How to draw a vector field. Where a field is `None` or empty, the technique decides.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FlowSettings {
    /// How streamlines are followed.
    pub integrator: Integrator,
    /// The weights of line integral convolution.
    pub kernel: Kernel,
    /// The length of that kernel in pixels.
    pub kernel_length: f64,
    /// An image to convolve in place of noise.
    pub image: Option<std::path::PathBuf>,
    /// Decides the noise, and where streamlines and particles start.
    pub seed: u32,
    /// About how many arrows, streamlines or particles there are.
    pub count: Option<u32>,
    /// The length of an arrow, a streamline or a particle's path, in percent of the field's diagonal.
    pub length: Option<f64>,
    /// The width of lines and particles, and the grain of the noise, in pixels.
    pub width: Option<f64>,
    /// Where streamlines, particles or arrows start.
    pub starts: Vec<[f64; 3]>,
    /// Whether the zeros of tetrahedral fields are marked.
    pub critical_points: bool,
}

/// A corner of a transfer function.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TransferPoint {
    /// In the units of the data.
    pub value: f64,
    /// The share of the density there, from 0 to 1.
    pub opacity: f64,
    /// Replaces the colour map's colour.
    pub color: Option<Color>,
}

/// A plane through a volume.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct CuttingPlane {
    /// Of any length but zero.
    pub normal: [f64; 3],
    /// The normal's dot product with the plane's points. By default it passes through the middle.
    pub offset: Option<f64>,
}

impl VolumeSettings {
    /// The most isosurfaces, slices or cuts.
    pub const MOST: usize = 4;
}

impl TransferPoint {
    /// A point in the colour map's colour.
    pub const fn new(value: f64, opacity: f64) -> Self {
        Self {
            value,
            opacity,
            color: None,
        }
    }

    /// The opacity that a transfer function gives a value.
    pub fn opacity_at(points: &[Self], value: f64) -> f64 {
        around(points, value).map_or(0.0, |([a, b], t)| a.opacity + (b.opacity - a.opacity) * t)
    }

    /// The same for the colour. `mapped` is the colour map's for the value, which
    /// points without a colour stand for.
    pub fn color_at(points: &[Self], value: f64, mapped: Color) -> Color {
        around(points, value).map_or(mapped, |(ends, t)| {
            let [a, b] = ends.map(|end| end.color.unwrap_or(mapped).0.map(f64::from));
            let [r, g, b] = [0, 1, 2].map(|k| (a[k] + (b[k] - a[k]) * t).round() as u8);
            Color::rgb(r, g, b)
        })
    }
}

impl CuttingPlane {
    /// The plane through the middle of the volume.
    pub const fn new(normal: [f64; 3]) -> Self {
        Self {
            normal,
            offset: None,
        }
    }

    /// The unit normal, and the point of the plane that is nearest to `middle`.
    pub(crate) fn placed(&self, middle: DVec3) -> [DVec3; 2] {
        let normal = DVec3::from(self.normal);
        let beyond = self
            .offset
            .map_or(0.0, |offset| offset - normal.dot(middle));
        let unit = normal.normalize_or(DVec3::Z);
        [unit, middle + unit * (beyond / normal.dot(unit))]
    }
}

impl Default for VolumeSettings {
    fn default() -> Self {
        Self {
            transfer: Vec::new(),
            density: None,
            shading: false,
            sampling: 1.0,
            isovalues: Vec::new(),
            slices: Vec::new(),
            cuts: Vec::new(),
            resolution: None,
        }
    }
}

impl Default for FlowSettings {
    fn default() -> Self {
        Self {
            integrator: Integrator::Rk4,
            kernel: Kernel::Hann,
            kernel_length: 50.0,
            image: None,
            seed: 0,
            count: None,
            length: None,
            width: None,
            starts: Vec::new(),
            critical_points: false,
        }
    }
}

/// The points on either side of a value, and how far it is from the first to the second.
fn around(points: &[TransferPoint], value: f64) -> Option<([TransferPoint; 2], f64)> {
    let above = points.partition_point(|point| point.value <= value);
    let below = *points.get(above.saturating_sub(1))?;
    let above = points.get(above).copied().unwrap_or(below);
    let span = above.value - below.value;
    Some((
        [below, above],
        if span > 0.0 {
            (value - below.value) / span
        } else {
            0.0
        },
    ))
}
