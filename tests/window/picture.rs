//! Whole pictures, from the screen and from files.

use std::path::Path;

use crate::shape::Shape;

/// A channel that is off by no more than this counts as the same.
const SLACK: u8 = 24;

#[derive(Clone, PartialEq)]
pub struct Picture {
    pub size: [u32; 2],
    pub rgba: Vec<u8>,
}

impl Picture {
    pub fn of_screen(mut pixels: Vec<u8>, size: [u32; 2]) -> Self {
        for pixel in pixels.chunks_mut(4) {
            pixel.swap(0, 2);
            pixel[3] = 255;
        }
        Self { size, rgba: pixels }
    }

    /// `None` until the file is there.
    pub fn read(path: &Path) -> Option<Self> {
        Self::frames(path)?.into_iter().next()
    }

    /// Those of a PNG, animated or not.
    pub fn frames(path: &Path) -> Option<Vec<Self>> {
        let file = std::io::BufReader::new(std::fs::File::open(path).ok()?);
        let mut reader = png::Decoder::new(file).read_info().unwrap();
        let count = reader
            .info()
            .animation_control
            .map_or(1, |own| own.num_frames);
        let frame = |_| {
            let mut rgba = vec![0; reader.output_buffer_size().unwrap()];
            let info = reader.next_frame(&mut rgba).unwrap();
            assert_eq!(info.color_type, png::ColorType::Rgba);
            let size = [info.width, info.height];
            Self { size, rgba }
        };
        Some((0..count).map(frame).collect())
    }

    pub fn red(&self) -> Shape {
        Shape::of(&self.rgba, self.size[0] as usize, 0)
    }

    /// How many pixels are plainly not those of `other`.
    pub fn differing(&self, other: &Self) -> usize {
        assert_eq!(self.size, other.size);
        let pairs = self.rgba.chunks(4).zip(other.rgba.chunks(4));
        let differs =
            |(a, b): &(&[u8], &[u8])| a.iter().zip(*b).any(|(a, b)| a.abs_diff(*b) > SLACK);
        pairs.filter(differs).count()
    }
}
