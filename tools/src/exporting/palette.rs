//! Reduces the frames of an animation to 256 colours.
//!
//! All frames share a palette, and the dithering is ordered. So a pixel changes only when its colour
//! does, whereas error diffusion would carry any change across the picture.

use glam::{U8Vec3, Vec3};
use quantette::PaletteSize;
use quantette::deps::palette::Srgb;
use quantette::wu::{BinnerU8x3, WuU8x3};
use rustc_hash::FxHashMap;

type Rgb = [u8; 3];

/// The index of clear pixels.
pub(super) const CLEAR: u8 = 0;
/// The colours that all frames share. The rest of the table is for what only some frames show.
const SHARED: usize = 239;
/// A colour with this share of the pixels, such as the background, is kept exactly.
const FLAT_SHARE: f64 = 0.02;
/// A colour that the shared ones miss by more than this, of 255, gets an entry in its frame's table.
const LARGEST_MISS: f32 = 12.0;
/// How much a mix loses for the variance of its pixels, against the squared error of their mean.
const NOISE_WEIGHT: f32 = 0.1;

/// How many pixels have each colour.
#[derive(Default)]
pub(super) struct Histogram(FxHashMap<Rgb, u64>);

impl Histogram {
    pub fn add(&mut self, rgba: &[u8]) {
        for run in rgba.as_chunks::<4>().0.chunk_by(PartialEq::eq) {
            if let [red, green, blue, 1..=u8::MAX] = run[0] {
                *self.0.entry([red, green, blue]).or_default() += run.len() as u64;
            }
        }
    }

    /// At most `count` colours, by Wu's method. Square roots of the counts give small things a say.
    fn quantize(&self, count: usize) -> Vec<Rgb> {
        if self.0.len() <= count {
            let mut all: Vec<Rgb> = self.0.keys().copied().collect();
            all.sort_unstable();
            return all;
        }
        let weighted: Vec<Srgb<u8>> = (self.0.iter())
            .flat_map(|(&color, pixels)| std::iter::repeat_n(color.into(), pixels.isqrt() as usize))
            .collect();
        let size = PaletteSize::from_usize_clamped(count);
        WuU8x3::run_slice(&weighted, BinnerU8x3::<64, 64, 64>::new())
            .map(|wu| wu.palette(size).iter().map(|&own| own.into()).collect())
            .unwrap_or_default()
    }
}

/// Two entries of a table that stand for a colour between them.
#[derive(Clone, Copy)]
struct Mix {
    indices: [u8; 2],
    /// Of the second.
    share: f32,
    /// The distance of their mean from the colour.
    miss: f32,
}

impl Mix {
    /// The nearest entry, and the one that best makes up for its error.
    fn new(table: &[Vec3], color: Rgb) -> Self {
        let color = vector(color);
        let entries = || (0..=u8::MAX).zip(table.iter().copied()).skip(1);
        let (first, nearest) = entries()
            .min_by_key(|(_, entry)| entry.distance_squared(color) as u32)
            .unwrap_or((1, Vec3::ZERO));
        let with = |(second, entry): (u8, Vec3)| {
            let (step, error) = (entry - nearest, color - nearest);
            let share = (error.dot(step) / step.length_squared().max(1.0)).clamp(0.0, 1.0);
            let miss = error.distance(step * share);
            let variance = share * (1.0 - share) * step.length_squared();
            let indices = [first, second];
            (
                miss * miss + NOISE_WEIGHT * variance,
                Self {
                    indices,
                    share,
                    miss,
                },
            )
        };
        let best = entries().map(with).min_by(|a, b| a.0.total_cmp(&b.0));
        best.unwrap_or_else(|| with((first, nearest))).1
    }
}

pub(super) struct Palette {
    /// The first entry is that of clear pixels, and there is at least one more.
    colors: Vec<Vec3>,
    known: FxHashMap<Rgb, Mix>,
}

impl Palette {
    pub fn new(histogram: &Histogram) -> Self {
        let least = FLAT_SHARE * histogram.0.values().sum::<u64>() as f64;
        let (flat, rest): (FxHashMap<_, _>, _) =
            (histogram.0.iter()).partition(|&(_, &pixels)| pixels as f64 >= least);
        let mut colors = vec![[0; 3]];
        colors.extend(Histogram(flat).quantize(SHARED));
        colors.extend(Histogram(rest).quantize(SHARED + 1 - colors.len()));
        colors.resize(colors.len().max(2), [0; 3]);
        Self {
            colors: colors.into_iter().map(vector).collect(),
            known: FxHashMap::default(),
        }
    }

    /// Red, green and blue of each entry.
    pub fn table(&self) -> Vec<u8> {
        bytes(&self.colors)
    }

    /// The index of each pixel, and a longer table if the frame has colours that this one lacks.
    pub fn dither(&mut self, rgba: &[u8], width: usize) -> (Vec<u8>, Option<Vec<u8>>) {
        let mut missed = Histogram::default();
        missed.add(rgba);
        missed.0.retain(|&color, _| {
            let mix = self.known.entry(color);
            mix.or_insert_with(|| Mix::new(&self.colors, color)).miss > LARGEST_MISS
        });
        let mut colors = self.colors.clone();
        colors.extend(missed.quantize(256 - colors.len()).into_iter().map(vector));
        let own: FxHashMap<Rgb, Mix> = (missed.0.keys())
            .map(|&color| (color, Mix::new(&colors, color)))
            .collect();

        let pixels = rgba.as_chunks::<4>().0;
        let index = |(k, &[red, green, blue, _]): (usize, &[u8; 4])| {
            let (color, x, y) = ([red, green, blue], k % width, k / width);
            // Another phase of the pattern, or the pixels that show would all take one entry.
            let shows = opacity(pixels, width, x, y) > threshold(y + 3, x + 5);
            let mix = own.get(&color).or_else(|| self.known.get(&color));
            mix.filter(|_| shows).map_or(CLEAR, |mix| {
                mix.indices[usize::from(mix.share > threshold(x, y))]
            })
        };
        let indices = pixels.iter().enumerate().map(index).collect();
        (indices, (!own.is_empty()).then(|| bytes(&colors)))
    }
}

fn vector(color: Rgb) -> Vec3 {
    U8Vec3::from(color).as_vec3()
}

fn bytes(colors: &[Vec3]) -> Vec<u8> {
    let channels = |color: &Vec3| color.as_u8vec3().to_array();
    colors.iter().flat_map(channels).collect()
}

/// Bayer's 8 by 8 matrix, between 0 and 1.
fn threshold(x: usize, y: usize) -> f32 {
    let digit = |bit: usize| 2 * ((x ^ y) >> bit & 1) + (y >> bit & 1);
    ((16 * digit(0) + 4 * digit(1) + digit(2)) as f32 + 0.5) / 64.0
}

/// The share of such pixels that show. An antialiased outline is rounded, since dithering would fray it.
fn opacity(pixels: &[[u8; 4]], width: usize, x: usize, y: usize) -> f32 {
    let mut alpha = pixels[y * width + x][3];
    if (1..u8::MAX).contains(&alpha) {
        let around = |at: usize, end: usize| at.saturating_sub(1)..end.min(at + 2);
        let alphas = around(y, pixels.len() / width)
            .flat_map(|y| around(x, width).map(move |x| pixels[y * width + x][3]));
        let (least, most) = alphas.fold((alpha, alpha), |(lo, hi), own| (lo.min(own), hi.max(own)));
        if least == 0 {
            alpha = if alpha >= most / 2 { most } else { 0 };
        }
    }
    f32::from(alpha) / 255.0
}

#[cfg(test)]
mod tests {
    use super::*;

    const SIDE: usize = 128;

    fn picture(color: impl Fn(usize, usize) -> [u8; 4]) -> Vec<u8> {
        (0..SIDE * SIDE)
            .flat_map(|k| color(k % SIDE, k / SIDE))
            .collect()
    }

    fn ramp(x: usize, y: usize) -> [u8; 4] {
        [2 * x as u8, 2 * y as u8, 90, 255]
    }

    fn palette_of(rgba: &[u8]) -> Palette {
        let mut histogram = Histogram::default();
        histogram.add(rgba);
        Palette::new(&histogram)
    }

    fn shown(palette: &mut Palette, rgba: &[u8]) -> Vec<Rgb> {
        let (indices, own) = palette.dither(rgba, SIDE);
        let table = own.unwrap_or_else(|| palette.table());
        let entry = |&index: &u8| table.as_chunks().0[usize::from(index)];
        indices.iter().map(entry).collect()
    }

    #[test]
    fn a_colour_that_the_palette_lacks_is_shown_and_changes_no_other_pixel() {
        let is_spot = |x: usize, y: usize| x.abs_diff(40) < 3 && y.abs_diff(50) < 3;
        let spotted = picture(|x, y| {
            if is_spot(x, y) {
                [0, 0, 255, 255]
            } else {
                ramp(x, y)
            }
        });
        let mut palette = palette_of(&picture(ramp));
        let before = shown(&mut palette, &picture(ramp));
        for (k, after) in shown(&mut palette, &spotted).into_iter().enumerate() {
            let is_spot = is_spot(k % SIDE, k / SIDE);
            assert_eq!(after, if is_spot { [0, 0, 255] } else { before[k] });
        }
    }

    #[test]
    fn dithering_gives_the_mean_of_a_colour_between_two_entries() {
        let grey = |level: u8| [level, level, level, 255];
        let mut palette = palette_of(&picture(|x, _| grey(if x < 64 { 100 } else { 116 })));
        for level in 100..=116 {
            let pixels = shown(&mut palette, &picture(|_, _| grey(level)));
            let sum: usize = pixels.iter().map(|color| usize::from(color[0])).sum();
            let error = (sum as f64 / pixels.len() as f64 - f64::from(level)).abs();
            // One level from an entry, the noise of a mix outweighs the error.
            let is_beside = level == 101 || level == 115;
            assert_eq!(error, if is_beside { 1.0 } else { 0.0 }, "{level}");
        }
    }

    #[test]
    fn a_translucent_area_shows_its_share_of_pixels() {
        for (alpha, share) in [(0, 0.0), (64, 0.25), (191, 0.75), (255, 1.0)] {
            let rgba = picture(|_, _| [200, 10, 10, alpha]);
            let (indices, _) = palette_of(&rgba).dither(&rgba, SIDE);
            let shown = indices.iter().filter(|&&index| index != CLEAR).count();
            assert_eq!(shown as f64 / indices.len() as f64, share);
        }
    }
}
