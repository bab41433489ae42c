//! The settings of volumes and vector fields, and their spelling.

use glam::DVec3;

use super::parse::{items, number, point, within};
use super::{Integrator, Kernel};
use crate::{Color, Error, Result};

/// The most points of a transfer function, and the most places that streamlines start from.
const MOST_POINTS: usize = 4096;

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

/// The parts between semicolons.
fn groups(text: &str) -> impl Iterator<Item = &str> {
    let parts = text.split(';').map(str::trim);
    parts.filter(|part| !matches!(*part, "" | "none" | "auto"))
}

fn at_most<T>(most: usize, what: &str, found: Vec<T>) -> Result<Vec<T>> {
    let count = found.len().to_string();
    let few = found.len() <= most;
    few.then_some(found)
        .ok_or_else(|| Error::expected(&format!("at most {most} {what}"), &count))
}

pub(super) fn transfer(text: &str) -> Result<Vec<TransferPoint>> {
    let corner = |group: &str| {
        let parts: Vec<&str> = group.splitn(3, ',').collect();
        let [value, opacity, ..] = parts[..] else {
            return Err(Error::expected(
                "VALUE,OPACITY or VALUE,OPACITY,COLOUR",
                group,
            ));
        };
        Ok(TransferPoint {
            value: number(value)?,
            opacity: within(opacity, 0.0..=1.0)?,
            color: parts.get(2).map(|color| color.trim().parse()).transpose()?,
        })
    };
    let points: Vec<TransferPoint> = groups(text).map(corner).collect::<Result<_>>()?;
    if !points.is_sorted_by(|a, b| a.value <= b.value) {
        return Err(Error::expected("points in rising order of value", text));
    }
    at_most(MOST_POINTS, "points", points)
}

pub(super) fn isovalues(text: &str) -> Result<Vec<f64>> {
    let values = items(text).filter(|item| *item != "auto").map(number);
    at_most(
        VolumeSettings::MOST,
        "values",
        values.collect::<Result<_>>()?,
    )
}

pub(super) fn starts(text: &str) -> Result<Vec<[f64; 3]>> {
    let place = |group: &str| match items(group).count() {
        2 => point(&format!("{group},0")),
        _ => point(group),
    };
    at_most(
        MOST_POINTS,
        "points",
        groups(text).map(place).collect::<Result<_>>()?,
    )
}

pub(super) fn planes(text: &str) -> Result<Vec<CuttingPlane>> {
    let mut planes = Vec::new();
    for group in groups(text) {
        let across: Option<Vec<_>> = items(group).map(across_axis).collect();
        planes.extend(
            across
                .or_else(|| Some(vec![oblique(group)?]))
                .ok_or_else(|| {
                    Error::expected("a plane such as z, -y=2.5, or NX,NY,NZ[,OFFSET]", group)
                })?,
        );
    }
    at_most(VolumeSettings::MOST, "planes", planes)
}

/// `z`, or `-z=2` for the plane z = 2 with its normal turned round.
fn across_axis(text: &str) -> Option<CuttingPlane> {
    let (name, place) = text
        .split_once('=')
        .map_or((text, None), |(a, b)| (a, Some(b)));
    let (sign, name) = name
        .strip_prefix('-')
        .map_or((1.0, name), |name| (-1.0, name));
    let mut normal = [0.0; 3];
    normal[name.parse::<super::Axis>().ok()?.index()] = sign;
    let offset = place
        .map(number)
        .transpose()
        .ok()?
        .map(|place| sign * place);
    Some(CuttingPlane { normal, offset })
}

fn oblique(text: &str) -> Option<CuttingPlane> {
    let numbers: Vec<f64> = items(text).map(number).collect::<Result<_>>().ok()?;
    let (&normal, rest) = numbers.split_first_chunk()?;
    let offset = rest.first().copied();
    (rest.len() <= 1 && DVec3::from(normal).length() > 0.0)
        .then_some(CuttingPlane { normal, offset })
}

pub(super) fn transfer_parts(point: &TransferPoint) -> impl Iterator<Item = String> {
    let numbers = [point.value, point.opacity].map(|number| number.to_string());
    numbers
        .into_iter()
        .chain(point.color.map(|color| format!("\"{color}\"")))
}

pub(super) fn plane_parts(plane: &CuttingPlane) -> impl Iterator<Item = f64> {
    plane.normal.into_iter().chain(plane.offset)
}
