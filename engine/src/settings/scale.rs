//! How the axes are stretched in a picture.

use super::format::{Format, Vector};
use crate::{Error, Result};

/// How the axes are stretched in a picture. Whatever is measured or exported stays in true units.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum AxisScale {
    /// A scene that is much taller or flatter than it is wide is brought to a pleasant box.
    Auto,
    /// True proportions.
    Equal,
    /// The factors on x, y and z.
    Factors([f64; 3]),
}

/// Beyond these, stretched positions leave the range of `f32`.
pub(crate) const FACTORS: [f64; 2] = [1e-24, 1e24];

pub(super) struct ScaleFormat;

impl Format<Option<AxisScale>> for ScaleFormat {
    fn parse(&self, text: &str) -> Result<Option<AxisScale>> {
        Ok(match text.trim().to_ascii_lowercase().as_str() {
            "default" => None,
            "auto" => Some(AxisScale::Auto),
            "equal" => Some(AxisScale::Equal),
            _ => {
                let refuse = |_| Error::expected("three factors X,Y,Z, auto or equal", text);
                Some(AxisScale::Factors(Vector.parse(text).map_err(refuse)?))
            }
        })
    }

    fn check(&self, scale: &Option<AxisScale>) -> Result<()> {
        let ([least, most], Some(AxisScale::Factors(factors))) = (FACTORS, scale) else {
            return Ok(());
        };
        match factors.iter().find(|own| !(least..=most).contains(*own)) {
            Some(wrong) => {
                let expected = format!("factors from {least:e} to {most:e}");
                Err(Error::expected(&expected, &wrong.to_string()))
            }
            None => Ok(()),
        }
    }

    fn write(&self, scale: &Option<AxisScale>) -> String {
        match scale {
            None => "default".to_owned(),
            Some(AxisScale::Auto) => "auto".to_owned(),
            Some(AxisScale::Equal) => "equal".to_owned(),
            Some(AxisScale::Factors(factors)) => Vector.write(factors),
        }
    }
}
