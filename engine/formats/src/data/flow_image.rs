//! A plane vector field kept in an image, with u in red and v in green.

use std::path::Path;
use std::str::FromStr;

use glam::DVec3;
use serde_json::Value;
use versine_geometry::data::{Array, Grid, Lattice, Raster, narrow};

use super::source;
use crate::decimal::Decimal;
use crate::{Problem, limits};

/// What no colour and full colour stand for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FlowRange {
    pub u: [f64; 2],
    pub v: [f64; 2],
}

impl FromStr for FlowRange {
    type Err = &'static str;

    /// `MAX` for -MAX to MAX, `LO:HI` for both components, or `ULO:UHI,VLO:VHI`.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let number = |text: &str| Decimal::Point.plain(text.trim()).filter(|n| n.is_finite());
        let interval = |text: &str| match text.split_once(':') {
            Some((lo, hi)) => Some([number(lo)?, number(hi)?]),
            None => number(text).map(|most| [-most, most]),
        };
        let (u, v) = text.split_once(',').unwrap_or((text, text));
        let range = interval(u).zip(interval(v)).map(|(u, v)| Self { u, v });
        range.ok_or("expected MAX, LO:HI or ULO:UHI,VLO:VHI")
    }
}

impl FlowRange {
    pub(super) fn from_json(text: &str) -> Option<Self> {
        let json: Value = serde_json::from_str(text).ok()?;
        let get = |name: &str| {
            let mut fields = json.as_object()?.iter();
            let field = fields.find(|(key, _)| key.replace('_', "").eq_ignore_ascii_case(name));
            field?.1.as_f64()
        };
        Some(Self {
            u: [get("uMin")?, get("uMax")?],
            v: [get("vMin")?, get("vMax")?],
        })
    }

    pub(super) fn beside(image: &Path) -> Option<Self> {
        Self::from_json(&source::short_text(&source::beside(image, "json")?)?)
    }
}

/// Pixels are one unit apart, with y and v pointing up. A fully transparent one is a hole.
pub(super) fn to_grid(image: &Raster, range: Option<FlowRange>) -> Result<Grid, Problem> {
    if image.is_grey() {
        let message = "a flow image needs red and green, but this one is grey";
        return Err(Problem::new(message));
    }
    let range = range.ok_or_else(|| {
        Problem::new(
            "a flow image needs its range: give --flow-range, or put uMin, uMax, vMin and vMax \
             in a .json file of the same name",
        )
    })?;
    let full = f64::from(image.full_scale());
    let value = |[lo, hi]: [f64; 2], level: u16| narrow(lo + (hi - lo) * f64::from(level) / full);
    let vector = |[red, green, _, alpha]: [u16; 4]| match alpha {
        0 => [f32::NAN; 2],
        _ => [value(range.u, red), value(range.v, green)],
    };
    limits::check_memory(2 * image.width * image.height * size_of::<[f32; 2]>())?;
    let from_top: Vec<f32> = image.pixels().flat_map(vector).collect();
    let lattice = Lattice::new([image.width, image.height, 1], DVec3::ZERO, DVec3::AXES)
        .ok_or_else(|| Problem::new("the image has no pixels"))?;
    let arrays = vec![Array {
        name: "velocity".into(),
        components: 2,
        values: from_top
            .rchunks(2 * image.width)
            .flatten()
            .copied()
            .collect(),
    }];
    Ok(Grid { lattice, arrays })
}
