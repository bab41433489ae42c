//! Images.

use std::borrow::Cow;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Samples {
    Eight(Vec<u8>),
    Sixteen(Vec<u16>),
}

/// Pixels as the file holds them: no gamma is applied, and alpha is not multiplied in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Raster {
    pub width: usize,
    pub height: usize,
    /// 1 is grey, 2 grey and alpha, 3 RGB and 4 RGBA.
    pub channels: usize,
    /// Row by row from the top, with the channels of a pixel together.
    pub samples: Samples,
}

impl Raster {
    pub fn is_grey(&self) -> bool {
        self.channels < 3
    }

    /// The value of white: 255 or 65535.
    pub fn full_scale(&self) -> u16 {
        match self.samples {
            Samples::Eight(_) => u8::MAX.into(),
            Samples::Sixteen(_) => u16::MAX,
        }
    }

    /// Red, green, blue and alpha of each pixel, from 0 to [`Self::full_scale`].
    pub fn pixels(&self) -> impl ExactSizeIterator<Item = [u16; 4]> {
        (0..self.width * self.height).map(|pixel| {
            let at = |channel: usize| match &self.samples {
                Samples::Eight(samples) => samples[pixel * self.channels + channel].into(),
                Samples::Sixteen(samples) => samples[pixel * self.channels + channel],
            };
            match self.channels {
                1 => [at(0), at(0), at(0), self.full_scale()],
                2 => [at(0), at(0), at(0), at(1)],
                3 => [at(0), at(1), at(2), self.full_scale()],
                _ => [at(0), at(1), at(2), at(3)],
            }
        })
    }

    /// Four bytes for each pixel, rounded where the image has 16 bits.
    pub fn rgba8(&self) -> Cow<'_, [u8]> {
        if let (Samples::Eight(samples), 4) = (&self.samples, self.channels) {
            return samples.into();
        }
        let unit = u32::from(self.full_scale()) / 255;
        let byte = |value: u16| ((u32::from(value) + unit / 2) / unit) as u8;
        self.pixels().flat_map(|pixel| pixel.map(byte)).collect()
    }

    /// Turns the image upright, given its EXIF orientation from 1 to 8. Others change nothing.
    pub fn upright(self, orientation: u16) -> Self {
        if !(2..=8).contains(&orientation) {
            return self;
        }
        let swaps = orientation >= 5;
        let from_right = matches!(orientation, 2 | 3 | 7 | 8);
        let from_bottom = matches!(orientation, 3 | 4 | 6 | 7);
        let swap = |a, b| if swaps { (b, a) } else { (a, b) };
        let (width, height) = swap(self.width, self.height);
        let sources = (0..width * height).flat_map(|pixel| {
            let (x, y) = swap(pixel % width, pixel / width);
            let x = if from_right { self.width - 1 - x } else { x };
            let y = if from_bottom { self.height - 1 - y } else { y };
            let start = (y * self.width + x) * self.channels;
            start..start + self.channels
        });
        Self {
            width,
            height,
            channels: self.channels,
            samples: match &self.samples {
                Samples::Eight(old) => Samples::Eight(sources.map(|k| old[k]).collect()),
                Samples::Sixteen(old) => Samples::Sixteen(sources.map(|k| old[k]).collect()),
            },
        }
    }
}
