//! The values of the operations on two numbers, and of forms.

use super::{Binary, Form};
use rvg_runtime::Real;

impl Binary {
    /// Applies an operation that can involve x, except those whose second operand is a plain number.
    pub fn apply<T: Real>(self, a: T, b: T) -> T {
        match self {
            Self::Add => a + b,
            Self::Mul => a * b,
            Self::Div => a / b,
            Self::Max => a.max(b),
            Self::Min => -(-a).max(-b),
            Self::LnAddExp => a.ln_add_exp(b),
            Self::Meet => a.meet(b),
            Self::Heeding => a.heeding(b),
            Self::Plain(op) => op.facts().on_x.as_ref().map_or(a.unknown(), |form| form.apply(&[a, b])),
            Self::Fused(..) => a.unknown(),
            Self::Pow => (a.ln() * b).exp(),
        }
    }

    pub fn apply_to_numbers(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Pow => Real::pow(a, b),
            Self::Fused(function, order) => a.fused(function, order, b),
            Self::Plain(op) => (op.facts().value)(a, b),
            Self::Add
            | Self::Mul
            | Self::Div
            | Self::Max
            | Self::Min
            | Self::LnAddExp
            | Self::Meet
            | Self::Heeding => self.apply(a, b),
        }
    }
}

impl Form {
    pub fn apply<T: Real>(&self, holes: &[T]) -> T {
        match *self {
            Self::Hole(place) => holes[place],
            Self::X => holes[0].unknown(),
            Self::Number(value) => T::of(value),
            Self::Unary(op, a) => op.apply(a.apply(holes)),
            Self::Binary(Binary::Pow, a, &Self::Number(exponent)) => a.apply(holes).pow(exponent),
            Self::Binary(op, a, b) => op.apply(a.apply(holes), b.apply(holes)),
            Self::Select(test, a, b) => test.apply(holes).select(a.apply(holes), b.apply(holes)),
        }
    }
}
