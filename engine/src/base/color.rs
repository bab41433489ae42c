//! Colours and colour scales.

use std::fmt;
use std::str::FromStr;

use crate::{Colormap, Error};

/// An sRGB colour with straight alpha.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Color(pub [u8; 4]);

/// The colours of plots that name none, in turn.
pub const PALETTE: [[u8; 3]; 6] = [
    [0xf2, 0xa6, 0x48],
    [0x5a, 0xb0, 0xe8],
    [0x6f, 0xcf, 0x97],
    [0xe8, 0x74, 0x8c],
    [0xb3, 0x92, 0xf0],
    [0xe6, 0xd9, 0x6a],
];

pub(crate) fn palette(index: usize) -> Color {
    let [red, green, blue] = PALETTE[index % PALETTE.len()];
    Color::rgb(red, green, blue)
}

impl Color {
    /// Opaque white.
    pub const WHITE: Self = Self::rgb(255, 255, 255);
    /// Nothing at all.
    pub const TRANSPARENT: Self = Self([0; 4]);

    /// An opaque colour.
    pub const fn rgb(red: u8, green: u8, blue: u8) -> Self {
        Self([red, green, blue, 255])
    }

    /// From 0 to 1, still sRGB-encoded.
    pub(crate) fn to_floats(self) -> [f32; 4] {
        self.0.map(|channel| f32::from(channel) / 255.0)
    }

    /// The same, with the colour multiplied by its alpha, as render targets hold it.
    pub(crate) fn premultiplied(self) -> [f32; 4] {
        let [red, green, blue, alpha] = self.to_floats();
        [red * alpha, green * alpha, blue * alpha, alpha]
    }

    pub(crate) fn with_alpha(self, alpha: u8) -> Self {
        Self([self.0[0], self.0[1], self.0[2], alpha])
    }

    /// A colour for text and lines that stands out from this one. Transparent counts as white.
    pub(crate) fn ink(self) -> Self {
        let [red, green, blue, alpha] = self.to_floats();
        let light = (0.3 * red + 0.59 * green + 0.11 * blue) * alpha + (1.0 - alpha) > 0.5;
        if light {
            Self::rgb(0x24, 0x28, 0x30)
        } else {
            Self::rgb(0xdc, 0xe0, 0xe8)
        }
    }
}

impl fmt::Display for Color {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let channels = &self.0[..if self.0[3] == 255 { 3 } else { 4 }];
        write!(f, "#")?;
        channels
            .iter()
            .try_for_each(|channel| write!(f, "{channel:02x}"))
    }
}

impl FromStr for Color {
    type Err = Error;

    /// Reads any CSS colour, or `R,G,B` from 0 to 1.
    fn from_str(text: &str) -> Result<Self, Error> {
        let channel = |part: &str| {
            part.trim()
                .parse()
                .ok()
                .filter(|share: &f64| (0.0..=1.0).contains(share))
        };
        let shares: Option<Vec<u8>> = text
            .split(',')
            .map(|part| Some((channel(part)? * 255.0).round() as u8))
            .collect();
        match shares.as_deref() {
            Some(&[red, green, blue]) => Ok(Self::rgb(red, green, blue)),
            Some(&[red, green, blue, alpha]) => Ok(Self([red, green, blue, alpha])),
            _ => csscolorparser::parse(text)
                .map(|color| Self(color.to_rgba8()))
                .map_err(|_| Error::expected("a colour name, #rrggbb, or R,G,B from 0 to 1", text)),
        }
    }
}

impl Colormap {
    /// The colour at `share` of the way from its low end to its high end.
    pub fn at(self, share: f64) -> Color {
        let (gradient, reversed) = match self {
            Self::Viridis => (colorous::VIRIDIS, false),
            Self::Magma => (colorous::MAGMA, false),
            Self::Inferno => (colorous::INFERNO, false),
            Self::Plasma => (colorous::PLASMA, false),
            Self::Cividis => (colorous::CIVIDIS, false),
            Self::Turbo => (colorous::TURBO, false),
            Self::Gray => (colorous::GREYS, true),
            Self::BlueRed => (colorous::RED_BLUE, true),
            Self::PurpleOrange => (colorous::PURPLE_ORANGE, false),
            Self::Spectral => (colorous::SPECTRAL, true),
        };
        let color = gradient.eval_continuous(if reversed { 1.0 - share } else { share });
        Color::rgb(color.r, color.g, color.b)
    }
}
