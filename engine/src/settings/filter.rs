//! The filters of images.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use super::format::{Format, Within};
use crate::{Error, FilterKind, Result};

/// One step in a chain of filters, written `negative` or `negative=0.5`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Filter {
    /// What it does.
    pub kind: FilterKind,
    /// How much, within [`FilterKind::amounts`].
    pub amount: f64,
}

impl Filter {
    /// The most filters in a chain.
    pub const MOST: usize = 32;

    /// A filter with an amount of its own.
    pub const fn new(kind: FilterKind, amount: f64) -> Self {
        Self { kind, amount }
    }
}

impl FilterKind {
    /// The amounts that it takes.
    pub fn amounts(self) -> RangeInclusive<f64> {
        match self {
            Self::Negative | Self::Edges | Self::Blend => 0.0..=1.0,
            Self::Brightness | Self::Contrast | Self::Sharpen => 0.0..=100.0,
        }
    }

    pub(crate) fn limits(self) -> Within {
        let (least, most) = self.amounts().into_inner();
        Within(least, most)
    }
}

impl From<FilterKind> for Filter {
    /// With the usual amount.
    fn from(kind: FilterKind) -> Self {
        let amount = match kind {
            FilterKind::Negative | FilterKind::Edges | FilterKind::Sharpen => 1.0,
            FilterKind::Brightness | FilterKind::Contrast => 1.25,
            FilterKind::Blend => 0.5,
        };
        Self { kind, amount }
    }
}

impl FromStr for Filter {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let Some((name, amount)) = text.split_once(['=', ':']) else {
            return Ok(text.parse::<FilterKind>()?.into());
        };
        let kind: FilterKind = name.parse()?;
        Ok(Self::new(kind, kind.limits().parse(amount)?))
    }
}

impl fmt::Display for Filter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={}", self.kind, self.amount)
    }
}
