//! Runs a tape one value at a time, where a value is a number, a labelled number or an enclosure.

use std::cell::RefCell;

use super::enclosure::Enclosure;
use super::tape::Action;
use super::{Evaluator, Interval, Regularity};
use crate::graph::select;
use crate::{Binary, Unary};

/// What a tape can compute with. `blame` is the step's mask of inputs.
pub(super) trait Arithmetic: Copy {
    fn uniform(value: f64) -> Self;
    fn unary(op: Unary, a: Self, blame: u8) -> Self;
    fn binary(op: Binary, a: Self, b: Self, blame: u8) -> Self;
    fn select(condition: Self, yes: Self, no: Self, blame: u8) -> Self;

    #[inline(always)]
    fn sin_cos(angle: Self, blame: u8) -> (Self, Self) {
        (
            Self::unary(Unary::Sin, angle, blame),
            Self::unary(Unary::Cos, angle, blame),
        )
    }
}

thread_local! {
    static NUMBERS: RefCell<Vec<f64>> = const { RefCell::new(Vec::new()) };
    static LABELLED: RefCell<Vec<Labelled<false>>> = const { RefCell::new(Vec::new()) };
    static CREASED: RefCell<Vec<Labelled<true>>> = const { RefCell::new(Vec::new()) };
    static ENCLOSURES: RefCell<Vec<Enclosure>> = const { RefCell::new(Vec::new()) };
}

impl Evaluator {
    /// The outputs at one point.
    pub fn point(&self, inputs: &[f64], out: &mut [f64]) {
        NUMBERS.with_borrow_mut(|slots| {
            for (index, value) in self.run(slots, |index| inputs[index]).enumerate() {
                out[index] = value;
            }
        });
    }

    /// Intervals that hold every value that the outputs take on a box, and what may go wrong there.
    /// What depends on sliders alone counts as exact.
    pub fn enclose(&self, inputs: &[Interval], out: &mut [Interval]) -> Regularity {
        ENCLOSURES.with_borrow_mut(|slots| {
            Enclosure::gather(
                self.run(slots, |index| Enclosure::regular(inputs[index])),
                out,
            )
        })
    }

    /// A hash of the side on which the point lies, for every operation that can jump and that
    /// reaches an output. Points with different ids may have a jump or a pole between them.
    pub fn branch(&self, inputs: &[f64]) -> u64 {
        LABELLED.with_borrow_mut(|slots| {
            let outputs = self.run(slots, |index| Labelled::uniform(inputs[index]));
            outputs.fold(0, |hash, output| mix(hash, output.label))
        })
    }

    /// The outputs at a point, and a hash like that of [`Evaluator::branch`] which tells the sides of
    /// creases apart too.
    pub fn smooth_piece(&self, inputs: &[f64], out: &mut [f64]) -> u64 {
        CREASED.with_borrow_mut(|slots| {
            let outputs = self.run(slots, |index| Labelled::uniform(inputs[index]));
            outputs.enumerate().fold(0, |hash, (index, output)| {
                out[index] = output.value;
                mix(hash, output.label)
            })
        })
    }

    #[inline(always)]
    pub(super) fn run<T: Arithmetic>(
        &self,
        slots: &mut Vec<T>,
        input: impl Fn(usize) -> T,
    ) -> impl Iterator<Item = T> {
        let needed = self.uniforms.len() + self.code.registers;
        if slots.len() < needed {
            slots.resize(needed, T::uniform(0.0));
        }
        let slots = slots.as_mut_slice();
        for (slot, &value) in slots.iter_mut().zip(self.uniforms.iter()) {
            *slot = T::uniform(value);
        }
        for step in &self.code.steps {
            let read = |slot: u32| slots[slot as usize];
            slots[step.target as usize] = match step.action {
                Action::Input(index) => input(index as usize),
                Action::Unary(op, a) => T::unary(op, read(a), step.blame),
                Action::Binary(op, a, b) => T::binary(op, read(a), read(b), step.blame),
                Action::Select(c, yes, no) => T::select(read(c), read(yes), read(no), step.blame),
                Action::SinCos { angle, cosine } => {
                    let (sin, cos) = T::sin_cos(read(angle), step.blame);
                    slots[cosine as usize] = cos;
                    sin
                }
            };
        }
        self.code
            .outputs
            .iter()
            .map(move |&slot| slots[slot as usize])
    }
}

impl Arithmetic for f64 {
    fn uniform(value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn unary(op: Unary, a: Self, _: u8) -> Self {
        op.apply(a)
    }

    #[inline(always)]
    fn binary(op: Binary, a: Self, b: Self, _: u8) -> Self {
        op.apply(a, b)
    }

    fn select(condition: Self, yes: Self, no: Self, _: u8) -> Self {
        select(condition, yes, no)
    }
}

/// A number with a hash of the pieces that its computation went through.
#[derive(Clone, Copy)]
struct Labelled<const CREASES: bool> {
    value: f64,
    label: u64,
}

fn mix(hash: u64, word: u64) -> u64 {
    let product = (hash.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    product ^ (product >> 29)
}

fn with_piece(label: u64, piece: f64) -> u64 {
    mix(
        label,
        if piece.is_nan() {
            1
        } else {
            (piece + 0.0).to_bits()
        },
    )
}

impl<const CREASES: bool> Arithmetic for Labelled<CREASES> {
    fn uniform(value: f64) -> Self {
        Self { value, label: 0 }
    }

    fn unary(op: Unary, a: Self, _: u8) -> Self {
        let piece = match op {
            Unary::Abs | Unary::Cbrt if CREASES => f64::from(u8::from(a.value < 0.0)),
            _ => op.piece(a.value),
        };
        Self {
            value: op.apply(a.value),
            label: with_piece(a.label, piece),
        }
    }

    fn binary(op: Binary, a: Self, b: Self, _: u8) -> Self {
        let value = op.apply(a.value, b.value);
        let label = match op {
            Binary::Min | Binary::Max if CREASES && value == a.value => with_piece(a.label, 1.0),
            Binary::Min | Binary::Max if CREASES => with_piece(b.label, 2.0),
            _ => with_piece(mix(a.label, b.label), op.piece(a.value, b.value)),
        };
        Self { value, label }
    }

    fn select(condition: Self, yes: Self, no: Self, _: u8) -> Self {
        let taken = if condition.value == 0.0 { no } else { yes };
        Self {
            value: select(condition.value, yes.value, no.value),
            label: with_piece(taken.label, select(condition.value, 1.0, 0.0)),
        }
    }
}
