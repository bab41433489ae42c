//! The settings of point clouds.

use crate::settings::format::{Auto, Format, Text, Within, list};
use crate::settings::key::keys;
use crate::settings::parse::{check_numbers, number};
use crate::{Error, Key, Result};

/// Stands for an end that is left out.
const UNLIMITED: f64 = 1e29;

pub(super) const KEYS: &[Key] = keys! {
    "point-size" "PX" "The diameter of points [default: by their number]":
        point_size, Auto(Within(1.0, 1000.0));
    "size-by" "COLUMN" "The column that sets the size of each point":
        size_by, Auto(Text);
    "keep" "LO:HI" "Draw only the points whose value lies within these limits; either may be left out":
        keep, Auto(Threshold);
};

/// A range whose ends may be equal or left out.
struct Threshold;

impl Threshold {
    const FORM: &str = "LO:HI, LO: or :HI, with LO not above HI";
}

impl Format<[f64; 2]> for Threshold {
    fn parse(&self, text: &str) -> Result<[f64; 2]> {
        let ends = text.split_once([':', ',']);
        let (lo, hi) = ends.ok_or_else(|| Error::expected(Self::FORM, text))?;
        let end = |text: &str, open: f64| match text.trim() {
            "" => Ok(open),
            given => number(given),
        };
        Ok([end(lo, -UNLIMITED)?, end(hi, UNLIMITED)?])
    }

    fn check(&self, ends @ [lo, hi]: &[f64; 2]) -> Result<()> {
        check_numbers(ends)?;
        (lo <= hi)
            .then_some(())
            .ok_or_else(|| Error::expected(Self::FORM, &format!("{lo}:{hi}")))
    }

    fn write(&self, ends: &[f64; 2]) -> String {
        list(ends)
    }
}
