//! The red part of a picture, which is the test's surface.

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shape {
    /// In pixels.
    pub area: f64,
    /// From the picture's top left corner.
    pub centre: [f64; 2],
}

impl Shape {
    /// `red` is the place of that channel among a pixel's four bytes.
    pub fn of(pixels: &[u8], width: usize, red: usize) -> Self {
        let is_red =
            |pixel: &[u8]| pixel[red] > 30 && pixel[red] / 2 > pixel[1].max(pixel[2 - red]);
        let (mut area, mut sums) = (0.0, [0.0; 2]);
        for (index, _) in pixels
            .chunks(4)
            .enumerate()
            .filter(|(_, pixel)| is_red(pixel))
        {
            area += 1.0;
            sums = [
                sums[0] + (index % width) as f64,
                sums[1] + (index / width) as f64,
            ];
        }
        Self {
            area,
            centre: sums.map(|sum| sum / area),
        }
    }

    /// Whether it is the same but for a few pixels of outline.
    pub fn is_like(&self, other: &Self) -> bool {
        (self.area / other.area - 1.0).abs() < 0.02 && self.lies_at(other.centre, 1.0)
    }

    pub fn lies_at(&self, [x, y]: [f64; 2], within: f64) -> bool {
        (self.centre[0] - x).hypot(self.centre[1] - y) < within
    }
}
