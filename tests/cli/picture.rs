//! Pictures, and when one agrees with its reference.

use std::fs::File;
use std::io::{BufReader, BufWriter};
use std::path::Path;

/// What rounding may change in a channel.
const ROUNDING: u8 = 2;
/// What another driver's shading may change in a channel.
const SHADING: u8 = 24;

#[derive(Clone, Debug, PartialEq)]
pub struct Picture {
    pub size: [usize; 2],
    pub pixels: Vec<[u8; 4]>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rule {
    /// For the driver that drew the reference: no pixel is off by more than [`ROUNDING`].
    Strict,
    /// For edges that may move by a pixel: at most 1% of what is drawn lies more than [`SHADING`]
    /// outside the colours around it in the other picture, and no pixel inside a surface is clear.
    Loose,
}

/// So that the colour of a pixel counts as far as it shows.
fn premultiplied([red, green, blue, alpha]: [u8; 4]) -> [u8; 4] {
    [red, green, blue, 255].map(|level| (u16::from(level) * u16::from(alpha) / 255) as u8)
}

impl Picture {
    pub fn read(path: &Path) -> Self {
        let file = File::open(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        let mut decoder = png::Decoder::new(BufReader::new(file));
        decoder.set_transformations(png::Transformations::ALPHA);
        let mut reader = decoder.read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut bytes).unwrap();
        assert_eq!(frame.line_size, 4 * frame.width as usize);
        Self {
            size: [frame.width as usize, frame.height as usize],
            pixels: bytes.as_chunks().0.to_vec(),
        }
    }

    pub fn write(&self, path: &Path) {
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        let file = BufWriter::new(File::create(path).unwrap());
        let mut encoder = png::Encoder::new(file, self.size[0] as u32, self.size[1] as u32);
        encoder.set_color(png::ColorType::Rgba);
        encoder.set_compression(png::Compression::High);
        let mut writer = encoder.write_header().unwrap();
        writer.write_image_data(self.pixels.as_flattened()).unwrap();
        writer.finish().unwrap();
    }

    /// The pixel at `index` and its neighbours.
    fn around(&self, index: usize) -> impl Iterator<Item = [u8; 4]> {
        let [width, height] = self.size;
        let near = |at: usize, end: usize| at.saturating_sub(1)..end.min(at + 2);
        near(index / width, height)
            .flat_map(move |y| near(index % width, width).map(move |x| self.pixels[y * width + x]))
    }

    pub fn is_inside_a_surface(&self, index: usize) -> bool {
        self.around(index).all(|pixel| pixel[3] == 255)
    }

    /// The pixels that are not of the commonest colour, which is the background.
    fn drawn(&self) -> usize {
        let mut sorted = self.pixels.clone();
        sorted.sort_unstable();
        let runs = sorted.chunk_by(|a, b| a == b).map(<[_]>::len);
        sorted.len() - runs.max().unwrap()
    }

    fn has_near(&self, index: usize, pixel: [u8; 4]) -> bool {
        let pixel = premultiplied(pixel);
        (0..4).all(|k| {
            let levels = || self.around(index).map(|own| premultiplied(own)[k]);
            levels().any(|level| level <= pixel[k].saturating_add(SHADING))
                && levels().any(|level| level >= pixel[k].saturating_sub(SHADING))
        })
    }

    /// The pixels that break `rule`. The pictures have one size.
    pub fn faults(&self, reference: &Self, rule: Rule) -> Vec<usize> {
        let all = 0..self.pixels.len();
        let (own, theirs) = (&self.pixels, &reference.pixels);
        if rule == Rule::Strict {
            let differs = |&k: &usize| (0..4).any(|c| own[k][c].abs_diff(theirs[k][c]) > ROUNDING);
            return all.filter(differs).collect();
        }
        let is_outlier =
            |&k: &usize| !(reference.has_near(k, own[k]) && self.has_near(k, theirs[k]));
        let outliers: Vec<usize> = all.clone().filter(is_outlier).collect();
        if outliers.len() > reference.drawn() / 100 {
            return outliers;
        }
        all.filter(|&k| own[k][3] == 0 && reference.is_inside_a_surface(k))
            .collect()
    }

    /// On a mismatch, writes this picture and the difference to `stem` with two endings.
    pub fn compare(&self, reference: &Path, rule: Rule, stem: &Path) -> Result<(), String> {
        let [actual, difference] =
            ["actual.png", "difference.png"].map(|end| stem.with_added_extension(end));
        let expected = Self::read(reference);
        let problem = if self.size == expected.size {
            let faults = self.faults(&expected, rule);
            let Some(first) = faults.first() else {
                return Ok(());
            };
            expected.marked(&faults).write(&difference);
            format!(
                "{} pixels break the rule {rule:?}, the first at {},{}. They are red in {}",
                faults.len(),
                first % self.size[0],
                first / self.size[0],
                difference.display()
            )
        } else {
            format!("its size is {:?}, not {:?}", expected.size, self.size)
        };
        self.write(&actual);
        Err(format!(
            "{}: {problem}. What was drawn is in {}",
            reference.display(),
            actual.display()
        ))
    }

    /// In dim grey, with `faults` in red.
    fn marked(mut self, faults: &[usize]) -> Self {
        for pixel in &mut self.pixels {
            let grey = pixel[0] / 6 + pixel[1] / 6 + pixel[2] / 6;
            *pixel = [grey, grey, grey, 255];
        }
        for &index in faults {
            self.pixels[index] = [255, 0, 0, 255];
        }
        self
    }
}
