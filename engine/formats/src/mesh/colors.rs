//! Colour channels on the scales that mesh files use.

use super::polygons::Polygons;
use crate::Problem;
use crate::text::Word;

/// Three or four numbers for each vertex that has a colour, on a scale that only all of them tell.
#[derive(Default)]
pub(super) struct TextColors(Vec<(u32, [f32; 4])>);

impl TextColors {
    pub fn read(&mut self, vertex: usize, words: &[Word]) -> Result<(), Problem> {
        let mut color = [f32::NAN; 4];
        for (channel, &word) in color.iter_mut().zip(words) {
            *channel = word.any_number()? as f32;
        }
        self.0.push((vertex as u32, color));
        Ok(())
    }

    pub fn paint(self, polygons: &mut Polygons) {
        let full = full_scale(
            self.0
                .iter()
                .flat_map(|(_, color)| &color[..3])
                .map(|&channel| channel.into()),
        );
        for (vertex, color) in self.0 {
            polygons.set_color(
                vertex as usize,
                color.map(|channel| byte(f64::from(channel) / full)),
            );
        }
    }
}

/// Whether colours that are written as fractions run to 1 or to 255.
pub(super) fn full_scale(mut channels: impl Iterator<Item = f64>) -> f64 {
    if channels.any(|channel| channel >= 2.0) {
        255.0
    } else {
        1.0
    }
}

/// A channel that is missing is full.
pub(super) fn byte(share: f64) -> u8 {
    (share.min(1.0) * 255.0 + 0.5) as u8
}
