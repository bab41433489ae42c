//! Enclosures that are narrowed by samples, for formulas whose terms nearly cancel.
//!
//! The interval of `c(t + h) - c(t)` holds zero on any box wider than `h`, and it is far worse when such
//! differences nest. But where samples resolve both terms of a sum, they resolve the sum too. Its range
//! is then that of its samples, with room for how they curve. This is an estimate, and no proof.

use std::cell::RefCell;

use super::enclosure::Enclosure;
use super::scalar::Arithmetic;
use super::{Evaluator, Interval, Regularity};
use crate::graph::select;
use crate::{Binary, Unary};

const ROW: usize = 5;
const SAMPLES: usize = ROW * ROW;
/// Of a second difference. A parabola passes its samples by at most an eighth.
const ROOM: f64 = 0.375;

thread_local! {
    static SAMPLED: RefCell<Vec<Sampled>> = const { RefCell::new(Vec::new()) };
}

#[derive(Clone, Copy)]
struct Sampled {
    enclosure: Enclosure,
    /// Row by row, along input 0.
    samples: [f64; SAMPLES],
    /// The inputs along which they vary, as bits.
    axes: u8,
}

impl Sampled {
    /// `sample` is asked only for those that differ.
    #[inline(always)]
    fn new(enclosure: Enclosure, axes: u8, sample: impl Fn(usize) -> f64) -> Self {
        let samples = match axes {
            0b01 => {
                let row: [f64; ROW] = std::array::from_fn(sample);
                std::array::from_fn(|k| row[k % ROW])
            }
            0b10 => {
                let column: [f64; ROW] = std::array::from_fn(|k| sample(k * ROW));
                std::array::from_fn(|k| column[k / ROW])
            }
            _ => std::array::from_fn(sample),
        };
        Self {
            enclosure,
            samples,
            axes,
        }
    }

    fn narrowed(mut self) -> Self {
        if self.enclosure.masks != 0 {
            return self;
        }
        let samples = &self.samples;
        let (mut lo, mut hi, mut curving) = (f64::INFINITY, f64::NEG_INFINITY, [0.0_f64; 2]);
        for line in 0..if self.axes == 0b11 { ROW } else { 1 } {
            for (axis, [first, step]) in [[line * ROW, 1], [line, ROW]].into_iter().enumerate() {
                let own: [f64; ROW] = std::array::from_fn(|k| samples[first + k * step]);
                (lo, hi) = own
                    .iter()
                    .fold((lo, hi), |(lo, hi), &x| (lo.min(x), hi.max(x)));
                let bend = |[a, b, c]: &[f64; 3]| (a + c - 2.0 * b).abs();
                curving[axis] = own.array_windows().map(bend).fold(curving[axis], f64::max);
            }
        }
        let room = ROOM * (curving[0] + curving[1]);
        let range =
            (self.enclosure.range).intersection(Interval::new(lo - room, hi + room).widened(4.0));
        if room.is_finite() && !range.is_empty() {
            self.enclosure.range = range;
        }
        self
    }
}

impl Arithmetic for Sampled {
    fn uniform(value: f64) -> Self {
        Self::new(Enclosure::uniform(value), 0, |_| value)
    }

    fn unary(op: Unary, a: Self, blame: u8) -> Self {
        let enclosure = Enclosure::unary(op, a.enclosure, blame);
        Self::new(enclosure, a.axes, |k| op.apply(a.samples[k]))
    }

    fn binary(op: Binary, a: Self, b: Self, blame: u8) -> Self {
        let (enclosure, axes) = (
            Enclosure::binary(op, a.enclosure, b.enclosure, blame),
            a.axes | b.axes,
        );
        let with =
            |op: Binary| Self::new(enclosure, axes, |k| op.apply(a.samples[k], b.samples[k]));
        // Terms can cancel only if they share an input.
        match op {
            Binary::Add if a.axes & b.axes != 0 => with(Binary::Add).narrowed(),
            Binary::Sub if a.axes & b.axes != 0 => with(Binary::Sub).narrowed(),
            Binary::Mul => with(Binary::Mul),
            _ => with(op),
        }
    }

    fn select(condition: Self, yes: Self, no: Self, blame: u8) -> Self {
        Self::new(
            Enclosure::select(condition.enclosure, yes.enclosure, no.enclosure, blame),
            condition.axes | yes.axes | no.axes,
            |k| select(condition.samples[k], yes.samples[k], no.samples[k]),
        )
    }
}

impl Evaluator {
    /// Like [`Evaluator::enclose`], but several times slower, and tight where terms cancel.
    pub fn enclose_by_samples(&self, inputs: [Interval; 2], out: &mut [Interval]) -> Regularity {
        let input = |axis: usize| {
            let range = inputs[axis];
            Sampled::new(Enclosure::regular(range), 1 << axis, |k| {
                let step = [k % ROW, k / ROW][axis];
                range.lo + range.width() * step as f64 / (ROW - 1) as f64
            })
        };
        SAMPLED.with_borrow_mut(|slots| {
            Enclosure::gather(
                self.run(slots, input).map(|own| own.narrowed().enclosure),
                out,
            )
        })
    }
}
