//! Pictures in memory.

use std::io::Write;

/// sRGB pixels with straight alpha.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Image {
    /// In pixels.
    pub width: u32,
    /// In pixels.
    pub height: u32,
    /// Red, green, blue and alpha of each pixel, top row first.
    pub rgba: Vec<u8>,
}

impl Image {
    /// The pixel in column `x` and row `y`, if there is one.
    pub fn pixel(&self, x: u32, y: u32) -> Option<[u8; 4]> {
        let index = y as usize * self.width as usize + x as usize;
        self.rgba
            .as_chunks()
            .0
            .get(index)
            .copied()
            .filter(|_| x < self.width)
    }

    /// Encodes it as a PNG.
    pub fn write_png(&self, writer: impl Write) -> std::io::Result<()> {
        puffin::profile_function!();
        let mut encoder = png::Encoder::new(writer, self.width, self.height);
        encoder.set_color(png::ColorType::Rgba);
        encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(&self.rgba)?;
        Ok(writer.finish()?)
    }

    pub(crate) fn blank([width, height]: [u32; 2]) -> Self {
        Self {
            width,
            height,
            rgba: vec![0; 4 * width as usize * height as usize],
        }
    }

    /// Copies in a tile, as far as it fits.
    pub(crate) fn paste(&mut self, tile: &[u8], tile_width: u32, corner: [u32; 2]) {
        let (left, columns) = (
            4 * corner[0] as usize,
            4 * tile_width.min(self.width - corner[0]) as usize,
        );
        let rows = self
            .rgba
            .chunks_exact_mut(4 * self.width as usize)
            .skip(corner[1] as usize);
        for (row, source) in rows.zip(tile.chunks_exact(4 * tile_width as usize)) {
            row[left..left + columns].copy_from_slice(&source[..columns]);
        }
    }

    /// From premultiplied pixels, as a target holds them.
    pub(crate) fn divide_by_alpha(&mut self) {
        let pixels = self.rgba.as_chunks_mut::<4>().0.iter_mut();
        for [colors @ .., alpha] in pixels.filter(|pixel| (1..255).contains(&pixel[3])) {
            *colors =
                colors.map(|color| (u32::from(color) * 255 / u32::from(*alpha)).min(255) as u8);
        }
    }
}
