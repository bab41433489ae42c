//! Numbers that carry their gradient, so that tests can write equations plainly.

use std::ops::{Add, Div, Mul, Sub};

use glam::DVec4;

#[derive(Clone, Copy)]
pub struct Dual(pub f64, pub DVec4);

impl From<f64> for Dual {
    fn from(value: f64) -> Self {
        Self(value, DVec4::ZERO)
    }
}

impl Dual {
    fn chain(self, value: f64, slope: f64) -> Self {
        Self(value, self.1 * slope)
    }

    pub fn sin(self) -> Self {
        self.chain(self.0.sin(), self.0.cos())
    }

    pub fn cos(self) -> Self {
        self.chain(self.0.cos(), -self.0.sin())
    }

    pub fn sqrt(self) -> Self {
        self.chain(self.0.sqrt(), 0.5 / self.0.sqrt())
    }

    pub fn abs(self) -> Self {
        self.chain(self.0.abs(), self.0.signum())
    }

    pub fn floor(self) -> Self {
        self.0.floor().into()
    }

    pub fn only_if(self, holds: bool) -> Self {
        if holds { self } else { f64::NAN.into() }
    }
}

macro_rules! operator {
    ($trait:ident, $method:ident, |$a:ident, $b:ident| $gradient:expr) => {
        impl<T: Into<Dual>> $trait<T> for Dual {
            type Output = Self;

            fn $method(self, other: T) -> Self {
                let ($a, $b): (Self, Self) = (self, other.into());
                Self($a.0.$method($b.0), $gradient)
            }
        }
    };
}

operator!(Add, add, |a, b| a.1 + b.1);
operator!(Sub, sub, |a, b| a.1 - b.1);
operator!(Mul, mul, |a, b| a.1 * b.0 + b.1 * a.0);
operator!(Div, div, |a, b| (a.1 * b.0 - b.1 * a.0) / (b.0 * b.0));
