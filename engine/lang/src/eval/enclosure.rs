//! Each operator on intervals, with a judgement of how regular it is on them.

use std::f64::consts::{FRAC_PI_2, PI};

use super::interval::LIBRARY_ULPS;
use super::scalar::Arithmetic;
use super::{Interval, special};
use crate::{Binary, Unary};

/// What may go wrong in a box. In each mask, bit `i` says that an operation with that irregularity
/// depends on input `i`; for a division that means its divisor, and for a choice its condition.
/// A branch that is not taken anywhere in the box does not count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Regularity {
    /// There may be points without a value. Poles count.
    pub undefined: u8,
    /// There may be a jump or a pole.
    pub jump: u8,
    /// The value may be continuous but not smooth.
    pub kink: u8,
    /// Five samples along each side could miss a feature.
    pub unresolved: u8,
}

impl Regularity {
    /// The inputs across which it may jump, crease or end.
    pub fn rough(self) -> u8 {
        self.undefined | self.jump | self.kink
    }

    pub(super) fn unpack(masks: Masks) -> Self {
        let [undefined, jump, kink, unresolved] = masks.to_le_bytes();
        Self {
            undefined,
            jump,
            kink,
            unresolved,
        }
    }
}

/// The masks of a [`Regularity`], one a byte.
type Masks = u32;
const NONE: Masks = 0;
const UNDEFINED: Masks = 0xff;
const JUMP: Masks = 0xff << 8;
const KINK: Masks = 0xff << 16;
const UNRESOLVED: Masks = 0xff << 24;
const POLE: Masks = UNDEFINED | JUMP;

const UNIT: Interval = Interval::new(-1.0, 1.0);
const NOT_NEGATIVE: Interval = Interval::new(0.0, f64::INFINITY);

fn when(holds: bool, masks: Masks) -> Masks {
    if holds { masks } else { NONE }
}

/// A range, and the irregularities met on the way to it.
#[derive(Clone, Copy)]
pub(super) struct Enclosure {
    pub range: Interval,
    pub masks: Masks,
}

impl Enclosure {
    pub fn regular(range: Interval) -> Self {
        Self { range, masks: NONE }
    }

    /// Puts the ranges into `out`, and tells what may go wrong in any.
    pub fn gather(all: impl Iterator<Item = Self>, out: &mut [Interval]) -> Regularity {
        let mut trouble = NONE;
        for (index, own) in all.enumerate() {
            out[index] = own.range;
            trouble |= own.masks;
        }
        Regularity::unpack(trouble)
    }

    #[inline(always)]
    fn new((range, own): (Interval, Masks), inherited: Masks, blame: u8) -> Self {
        Self {
            range,
            masks: inherited | (own & Masks::from_le_bytes([blame; 4])),
        }
    }
}

const NOWHERE: (Interval, Masks) = (Interval::EMPTY, UNDEFINED);

impl Arithmetic for Enclosure {
    fn uniform(value: f64) -> Self {
        Self::regular(Interval::point(value))
    }

    #[inline(always)]
    fn unary(op: Unary, a: Self, blame: u8) -> Self {
        Self::new(
            if a.range.is_empty() {
                NOWHERE
            } else {
                unary(op, a.range)
            },
            a.masks,
            blame,
        )
    }

    #[inline(always)]
    fn binary(op: Binary, a: Self, b: Self, blame: u8) -> Self {
        let empty = a.range.is_empty() || b.range.is_empty();
        let result = if empty {
            NOWHERE
        } else {
            binary(op, a.range, b.range)
        };
        Self::new(result, a.masks | b.masks, blame)
    }

    fn select(condition: Self, yes: Self, no: Self, blame: u8) -> Self {
        let decided = |taken: Self| {
            let result = (taken.range, when(taken.range.is_empty(), UNDEFINED));
            Self::new(result, taken.masks | (condition.masks & UNDEFINED), blame)
        };
        if condition.range.is_empty() {
            Self::new(NOWHERE, condition.masks, blame)
        } else if !condition.range.contains(0.0) {
            decided(yes)
        } else if condition.range.width() == 0.0 {
            decided(no)
        } else {
            let own = JUMP | when(yes.range.is_empty() || no.range.is_empty(), UNDEFINED);
            let inherited = condition.masks | yes.masks | no.masks;
            Self::new((yes.range.hull(no.range), own), inherited, blame)
        }
    }

    fn sin_cos(angle: Self, blame: u8) -> (Self, Self) {
        let (sin, cos) = if angle.range.is_empty() {
            (NOWHERE, NOWHERE)
        } else {
            waves(angle.range)
        };
        (
            Self::new(sin, angle.masks, blame),
            Self::new(cos, angle.masks, blame),
        )
    }
}

#[inline(always)]
fn unary(op: Unary, x: Interval) -> (Interval, Masks) {
    let size = x.abs();
    let over = |part: Interval| monotonic(op, part);
    match op {
        Unary::Neg => (-x, NONE),
        Unary::Abs => (size, when(x.lo < 0.0 && x.hi > 0.0, KINK)),
        Unary::PowInt(n) => whole_power(x, n),
        Unary::Sign | Unary::Floor | Unary::Ceil | Unary::Round => {
            let range = x.ends(|x| op.apply(x));
            (range, when(range.lo != range.hi, JUMP))
        }
        Unary::Fract if x.lo.floor() == x.hi.floor() => (over(x), NONE),
        Unary::Fract => (Interval::new(0.0, 1.0), JUMP),
        Unary::Sqrt | Unary::Log => {
            let at_zero = when(x.contains(0.0), if op == Unary::Log { POLE } else { KINK });
            (
                over(x.intersection(NOT_NEGATIVE)),
                when(x.lo < 0.0, UNDEFINED) | at_zero | spread(x),
            )
        }
        Unary::Cbrt => (over(x), when(x.contains(0.0), KINK) | spread(x)),
        // Far down its tail an exponential has no features left to miss.
        Unary::Exp => (over(x), when(x.width() > 3.0 && x.hi > -25.0, UNRESOLVED)),
        Unary::Sinh => (over(x), when(x.width() > 3.0, UNRESOLVED)),
        Unary::Cosh => (over(size), when(x.width() > 3.0, UNRESOLVED)),
        Unary::Sin => waves(x).0,
        Unary::Cos => waves(x).1,
        Unary::Tan => {
            let centre = op.piece(x.lo) * PI;
            let outer = x.widened(4.0);
            let clearance = FRAC_PI_2 - (outer.hi - centre).max(centre - outer.lo);
            if clearance > 4.0 * f64::EPSILON {
                (over(x), near_singularity(x, clearance))
            } else {
                (Interval::ALL, POLE | UNRESOLVED)
            }
        }
        Unary::Asin | Unary::Acos | Unary::Atanh => {
            let at_end = if op == Unary::Atanh { POLE } else { KINK };
            let masks = when(size.hi > 1.0, UNDEFINED) | when(size.contains(1.0), at_end);
            (
                over(x.intersection(UNIT)),
                masks | near_singularity(x, 1.0 - size.hi),
            )
        }
        Unary::Acosh => {
            let masks = when(x.lo < 1.0, UNDEFINED) | when(x.contains(1.0), KINK);
            let domain = Interval::new(1.0, f64::INFINITY);
            (
                over(x.intersection(domain)),
                masks | near_singularity(x, x.lo - 1.0),
            )
        }
        Unary::Atan | Unary::Tanh | Unary::Asinh => (over(x), steep_middle(x)),
        Unary::Erf => (special::sigmoid(op, x, UNIT), steep_middle(x)),
        Unary::Erfc => (
            special::sigmoid(op, x, Interval::new(0.0, 2.0)),
            steep_middle(x),
        ),
        Unary::Sinc(order) => (special::sinc(order, x), oscillation(x)),
        Unary::Gamma => {
            let growth = x.width() * (2.0 + size.hi).ln();
            (
                special::gamma(x),
                gamma_poles(x) | when(growth > 3.0, UNRESOLVED),
            )
        }
        Unary::Polygamma(order) => (special::polygamma(order, x), gamma_poles(x)),
    }
}

#[inline(always)]
fn binary(op: Binary, a: Interval, b: Interval) -> (Interval, Masks) {
    let overlap = || when(a.lo < b.hi && b.lo < a.hi, KINK);
    match op {
        Binary::Add => (a + b, NONE),
        Binary::Sub => (a - b, NONE),
        Binary::Mul => (a * b, NONE),
        Binary::Div => (a / b, when(b.contains(0.0), POLE) | spread(b)),
        Binary::Pow => power(a, b),
        Binary::Atan2 => angle(a, b),
        Binary::Mod => remainder(a, b),
        Binary::Min => (Interval::new(a.lo.min(b.lo), a.hi.min(b.hi)), overlap()),
        Binary::Max => (Interval::new(a.lo.max(b.lo), a.hi.max(b.hi)), overlap()),
        Binary::Less => comparison(a.hi < b.lo, a.lo >= b.hi),
        Binary::LessEqual => comparison(a.hi <= b.lo, a.lo > b.hi),
        Binary::Equal => comparison(a == b && a.lo == a.hi, a.hi < b.lo || b.hi < a.lo),
        Binary::BesselJ => {
            let range = special::bessel_j(a, b);
            let masks = when(a.lo != a.hi, POLE) | when(range.is_empty(), UNDEFINED);
            (range, masks | oscillation(b))
        }
    }
}

#[inline(never)]
fn monotonic(op: Unary, x: Interval) -> Interval {
    if x.is_empty() {
        x
    } else {
        x.ends(|x| op.apply(x)).widened(LIBRARY_ULPS)
    }
}

/// For operators whose features scale with the distance from zero.
fn spread(x: Interval) -> Masks {
    let size = x.abs();
    when(size.hi > 3.0 * size.lo, UNRESOLVED)
}

fn near_singularity(x: Interval, distance: f64) -> Masks {
    when(x.width() > 2.0 * distance.max(0.0), UNRESOLVED)
}

fn steep_middle(x: Interval) -> Masks {
    when(x.width() > (2.0 * x.abs().lo).max(1.5), UNRESOLVED)
}

fn gamma_poles(x: Interval) -> Masks {
    let clearance = special::gamma_clearance(x);
    when(clearance <= 0.0, POLE) | near_singularity(x, clearance)
}

fn oscillation(x: Interval) -> Masks {
    when(x.width() > 2.0, UNRESOLVED)
}

fn waves(x: Interval) -> ((Interval, Masks), (Interval, Masks)) {
    let (sin, cos) = x.sin_cos();
    let masks = oscillation(x);
    ((sin, masks), (cos, masks))
}

fn comparison(always: bool, never: bool) -> (Interval, Masks) {
    match (always, never) {
        (true, _) => (Interval::point(1.0), NONE),
        (_, true) => (Interval::point(0.0), NONE),
        _ => (Interval::new(0.0, 1.0), JUMP),
    }
}

#[inline(always)]
fn whole_power(x: Interval, n: i32) -> (Interval, Masks) {
    let steep = when(
        n.unsigned_abs() >= 5 && f64::from(n).abs() * x.width() > 4.0 * x.abs().hi,
        UNRESOLVED,
    );
    let pole = if n < 0 {
        when(x.contains(0.0), POLE) | spread(x)
    } else {
        NONE
    };
    (x.powi(n), steep | pole)
}

fn power(base: Interval, exponent: Interval) -> (Interval, Masks) {
    if exponent.lo == exponent.hi && f64::from(exponent.lo as i32) == exponent.lo {
        return whole_power(base, exponent.lo as i32);
    }
    let over = |part: Interval| {
        let part = part.intersection(NOT_NEGATIVE);
        if part.is_empty() {
            part
        } else {
            part.abs()
                .corners(exponent, f64::powf)
                .widened(LIBRARY_ULPS)
        }
    };
    let mut range = over(base);
    if base.lo < 0.0 && exponent.lo.ceil() <= exponent.hi {
        // A negative base has values of either sign at the whole exponents.
        let largest = over(-base).hi;
        range = range.hull(Interval::new(-largest, largest));
    }
    let at_zero = when(
        base.contains(0.0),
        if exponent.lo <= 0.0 { POLE } else { KINK },
    );
    let growth = exponent.width() * base.abs().ends(f64::ln).abs().hi;
    (
        range,
        when(base.lo < 0.0, UNDEFINED) | at_zero | spread(base) | when(growth > 3.0, UNRESOLVED),
    )
}

fn angle(y: Interval, x: Interval) -> (Interval, Masks) {
    let distance = x.abs().lo.hypot(y.abs().lo);
    let near_origin = when(x.width().max(y.width()) > distance, UNRESOLVED);
    let on_cut = x.lo < 0.0 && y.lo < 0.0 && y.hi >= 0.0;
    if on_cut || distance == 0.0 {
        return (Interval::new(-PI, PI).widened(1.0), JUMP | near_origin);
    }
    (
        y.corners(x, |y, x| Binary::Atan2.apply(y, x))
            .widened(LIBRARY_ULPS),
        near_origin,
    )
}

fn remainder(a: Interval, b: Interval) -> (Interval, Masks) {
    let periods = (a / b).ends(f64::floor);
    let whole_range = b.hull(Interval::point(0.0));
    if periods.lo == periods.hi {
        let range = (a - b * periods).ends(|x| x.clamp(whole_range.lo, whole_range.hi));
        (range, when(b.contains(0.0), UNDEFINED))
    } else {
        (whole_range, JUMP | when(b.contains(0.0), UNDEFINED))
    }
}
