//! The settings of volumes and vector fields.

use glam::DVec3;

use crate::settings::format::{
    Auto, Format, Switch, Text, Vector, WholeNumber, Within, Word, check_count, joined, list,
    quoted,
};
use crate::settings::key::keys;
use crate::settings::parse::{check_numbers, groups, items, number, numbers};
use crate::{Axis, CuttingPlane, Error, Key, Result, TransferPoint, VolumeSettings};

/// The most points of a transfer function, and the most places that streamlines start from.
const MOST_POINTS: usize = 4096;
const OPACITY: Within = Within(0.0, 1.0);

pub(super) const KEYS: &[Key] = keys! {
    "transfer" "VALUE,OPACITY[,COLOUR];..." "The transfer function of volumes [default: clear at the commonest value]":
        volume.transfer, Transfer;
    "density" "D" "The extinction of volumes per model unit, at opacity 1 [default: from the data]":
        volume.density, Auto(Within(0.0, 1e20));
    "volume-shading" "" "Light volumes by their gradient":
        volume.shading, Switch;
    "sampling" "N" "Samples per cell along a ray through a volume [default: 1]":
        volume.sampling, Within(0.1, 16.0);
    "iso" "LIST" "The values of up to four isosurfaces":
        volume.isovalues, Isovalues;
    "slice" "PLANES" "Up to four planes through a volume or a field, such as x,z=2.5 or NX,NY,NZ[,OFFSET];...":
        volume.slices, Planes;
    "cut" "PLANES" "Up to four planes that remove the side of a volume that they face, such as -y":
        volume.cuts, Planes;
    "resolution" "N" "Samples along the formula of a volume or a vector field [default: 128 for volumes, 512 in the plane]":
        volume.resolution, Auto(WholeNumber(2, 2048));
    "integrator" "rk4|euler|adaptive-euler" "How vector fields are followed [default: rk4]":
        flow.integrator, Word::Quoted;
    "lic-kernel" "hann|box" "The weights of line integral convolution [default: hann]":
        flow.kernel, Word::Bare;
    "lic-length" "PX" "The length of its kernel [default: 50]":
        flow.kernel_length, Within(1.0, 1000.0);
    "lic-image" "FILE" "A PNG or JPEG image to convolve [default: noise]":
        flow.image, Auto(Text);
    "seed" "N" "Decides the noise, and where streamlines and particles start [default: 0]":
        flow.seed, WholeNumber(0, u32::MAX);
    "flow-count" "N" "About how many arrows, streamlines or particles there are [default: by the technique]":
        flow.count, Auto(WholeNumber(1, 100_000));
    "flow-length" "PERCENT" "Their length, in percent of the field's diagonal [default: by the technique]":
        flow.length, Auto(Within(0.01, 10_000.0));
    "flow-width" "PX" "The width of streamlines and particles, and the grain of the noise [default: 2, 4 and 1.5]":
        flow.width, Auto(Within(0.5, 100.0));
    "flow-starts" "X,Y[,Z];..." "Where arrows, streamlines or particles start [default: spread evenly]":
        flow.starts, Starts;
    "critical-points" "" "Mark where tetrahedral fields are zero":
        flow.critical_points, Switch;
};

struct Transfer;

impl Format<Vec<TransferPoint>> for Transfer {
    fn parse(&self, text: &str) -> Result<Vec<TransferPoint>> {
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
                opacity: OPACITY.parse(opacity)?,
                color: parts.get(2).map(|color| color.trim().parse()).transpose()?,
            })
        };
        groups(text).map(corner).collect()
    }

    fn check(&self, points: &Vec<TransferPoint>) -> Result<()> {
        let values = || points.iter().map(|point| &point.value);
        check_numbers(values())?;
        points
            .iter()
            .try_for_each(|point| OPACITY.check(&point.opacity))?;
        if !values().is_sorted() {
            return Err(Error::expected(
                "points in rising order of value",
                &joined(values()),
            ));
        }
        check_count(points.len(), MOST_POINTS, "points")
    }

    fn write(&self, points: &Vec<TransferPoint>) -> String {
        let corner = |point: &TransferPoint| {
            let numbers = [point.value, point.opacity].map(|number| number.to_string());
            list(numbers.into_iter().chain(point.color.map(quoted)))
        };
        list(points.iter().map(corner))
    }
}

struct Isovalues;

impl Format<Vec<f64>> for Isovalues {
    fn parse(&self, text: &str) -> Result<Vec<f64>> {
        items(text)
            .filter(|item| *item != "auto")
            .map(number)
            .collect()
    }

    fn check(&self, values: &Vec<f64>) -> Result<()> {
        check_numbers(values)?;
        check_count(values.len(), VolumeSettings::MOST, "values")
    }

    fn write(&self, values: &Vec<f64>) -> String {
        list(values)
    }
}

struct Starts;

impl Format<Vec<[f64; 3]>> for Starts {
    fn parse(&self, text: &str) -> Result<Vec<[f64; 3]>> {
        let place = |group: &str| match items(group).count() {
            2 => Vector.parse(&format!("{group},0")),
            _ => Vector.parse(group),
        };
        groups(text).map(place).collect()
    }

    fn check(&self, places: &Vec<[f64; 3]>) -> Result<()> {
        check_numbers(places.as_flattened())?;
        check_count(places.len(), MOST_POINTS, "points")
    }

    fn write(&self, places: &Vec<[f64; 3]>) -> String {
        list(places.iter().map(list))
    }
}

struct Planes;

impl Planes {
    const FORM: &str = "a plane such as z, -y=2.5, or NX,NY,NZ[,OFFSET]";
}

impl Format<Vec<CuttingPlane>> for Planes {
    fn parse(&self, text: &str) -> Result<Vec<CuttingPlane>> {
        let mut planes = Vec::new();
        for group in groups(text) {
            let across: Option<Vec<_>> = items(group).map(across_axis).collect();
            let found = across.or_else(|| Some(vec![oblique(group)?]));
            planes.extend(found.ok_or_else(|| Error::expected(Self::FORM, group))?);
        }
        Ok(planes)
    }

    fn check(&self, planes: &Vec<CuttingPlane>) -> Result<()> {
        for plane in planes {
            check_numbers(coefficients(plane))?;
            if DVec3::from(plane.normal).length() == 0.0 {
                return Err(Error::expected(Self::FORM, &joined(coefficients(plane))));
            }
        }
        check_count(planes.len(), VolumeSettings::MOST, "planes")
    }

    fn write(&self, planes: &Vec<CuttingPlane>) -> String {
        list(planes.iter().map(coefficients).map(list))
    }
}

fn coefficients(plane: &CuttingPlane) -> impl Iterator<Item = &f64> {
    plane.normal.iter().chain(&plane.offset)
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
    normal[name.parse::<Axis>().ok()?.index()] = sign;
    let offset = place
        .map(number)
        .transpose()
        .ok()?
        .map(|place| sign * place);
    Some(CuttingPlane { normal, offset })
}

fn oblique(text: &str) -> Option<CuttingPlane> {
    let found = numbers(text).ok()?;
    let (&normal, rest) = found.split_first_chunk()?;
    let offset = rest.first().copied();
    (rest.len() <= 1).then_some(CuttingPlane { normal, offset })
}
