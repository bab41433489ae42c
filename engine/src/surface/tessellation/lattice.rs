//! Whole-number coordinates on a chart's domain.
//!
//! Every vertex that two patches share is named by the same two integers, on the CPU and in
//! every shader stage, so both sides compute bit-identical positions.

/// The far side of the domain. Up to here an `f32` holds every integer.
pub(crate) const FULL: u32 = 1 << 24;

/// A point of the domain, from 0 to [`FULL`] along u and v.
pub(crate) type Site = [u32; 2];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Rect {
    pub lo: Site,
    pub hi: Site,
}

impl Rect {
    pub const WHOLE: Self = Self {
        lo: [0; 2],
        hi: [FULL; 2],
    };

    pub fn length(self, axis: usize) -> u32 {
        self.hi[axis] - self.lo[axis]
    }

    /// Its low corner and then its high one, as shaders take it.
    pub fn ends(self) -> [u32; 4] {
        [self.lo[0], self.lo[1], self.hi[0], self.hi[1]]
    }

    /// The lengths of its sides as shares of the domain.
    pub fn shares(self) -> [f64; 2] {
        [0, 1].map(|axis| f64::from(self.length(axis)) / f64::from(FULL))
    }

    pub fn area(self) -> f64 {
        self.shares().iter().product()
    }

    pub fn middle(self, axis: usize) -> u32 {
        self.lo[axis] + self.length(axis) / 2
    }

    pub fn split_at(self, axis: usize, at: u32) -> [Self; 2] {
        let [mut first, mut second] = [self; 2];
        first.hi[axis] = at;
        second.lo[axis] = at;
        [first, second]
    }

    pub fn halves(self, axis: usize) -> [Self; 2] {
        self.split_at(axis, self.middle(axis))
    }

    pub fn ruler(self, axis: usize, steps: u32) -> Ruler {
        Ruler::new(self.lo[axis], self.hi[axis], steps)
    }

    /// Its cells when cut into `counts` columns and rows, row by row.
    pub fn tiles(self, counts: [u32; 2]) -> impl Iterator<Item = Self> {
        let [u, v] = [0, 1].map(|axis| self.ruler(axis, counts[axis]));
        (0..v.steps).flat_map(move |j| {
            (0..u.steps).map(move |i| Self {
                lo: [u.at(i), v.at(j)],
                hi: [u.at(i + 1), v.at(j + 1)],
            })
        })
    }
}

/// One of a rectangle's four sides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Side {
    /// The axis that the side runs along.
    pub along: usize,
    /// Whether it lies at the high end of the other axis.
    pub high: bool,
}

impl Side {
    pub const ALL: [Self; 4] = [
        Self {
            along: 0,
            high: false,
        },
        Self {
            along: 0,
            high: true,
        },
        Self {
            along: 1,
            high: false,
        },
        Self {
            along: 1,
            high: true,
        },
    ];

    pub fn index(self) -> usize {
        2 * self.along + usize::from(self.high)
    }

    /// The coordinate that stays fixed along this side of `rect`.
    pub fn level(self, rect: Rect) -> u32 {
        (if self.high { rect.hi } else { rect.lo })[1 - self.along]
    }

    pub fn site(self, along: u32, level: u32) -> Site {
        if self.along == 0 {
            [along, level]
        } else {
            [level, along]
        }
    }
}

/// Even steps between two coordinates. `ruler_at` in parametric/ruler.glsl is its twin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Ruler {
    pub lo: u32,
    pub hi: u32,
    pub steps: u32,
    /// The length of a step, times 256.
    pub stride: u32,
}

impl Ruler {
    /// More steps would let rounding in the stride distort the middle one.
    pub const MAX_STEPS: u32 = 8192;

    pub fn new(lo: u32, hi: u32, steps: u32) -> Self {
        let steps = steps.clamp(1, (hi - lo).clamp(1, Self::MAX_STEPS));
        let stride = (u64::from(hi - lo) << 8) / u64::from(steps.max(2));
        Self {
            lo,
            hi,
            steps,
            stride: stride as u32,
        }
    }

    /// Marks are counted from the nearer end, so a border glued on in reverse meets the same ones.
    pub fn at(self, mark: u32) -> u32 {
        if 2 * mark == self.steps {
            (self.lo + self.hi) / 2
        } else if 2 * mark < self.steps {
            self.lo + ((mark * self.stride) >> 8)
        } else {
            self.hi - (((self.steps - mark) * self.stride) >> 8)
        }
    }

    /// The same where marks count from the low end alone, as under `ALIGNED_MARKS`.
    pub fn aligned_at(self, mark: u32) -> u32 {
        if mark < self.steps {
            self.lo + ((mark * self.stride) >> 8)
        } else {
            self.at(mark)
        }
    }

    pub fn marks(self) -> impl Iterator<Item = u32> {
        (0..=self.steps).map(move |mark| self.at(mark))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_are_even_and_symmetric() {
        for steps in [1, 2, 3, 7, 64, 1000, Ruler::MAX_STEPS - 1] {
            let marks: Vec<u32> = Ruler::new(0, FULL, steps).marks().collect();
            assert_eq!((marks[0], marks[steps as usize]), (0, FULL));
            assert!(
                marks
                    .iter()
                    .zip(marks.iter().rev())
                    .all(|(a, b)| a + b == FULL)
            );
            let step = f64::from(FULL) / f64::from(steps);
            assert!(
                marks
                    .windows(2)
                    .all(|w| (f64::from(w[1] - w[0]) / step - 1.0).abs() < 0.02)
            );
        }
    }
}
