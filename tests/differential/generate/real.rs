//! Real expressions with their ranges.

use super::{Generator, Scope};
use crate::judge::own;
use rand::RngExt;
use std::f64::consts;

#[derive(Clone)]
pub struct Real {
    /// Binds as tightly as a name does.
    pub text: String,
    pub low: f64,
    pub high: f64,
}

/// Larger values are scaled before they are shifted, so that a shift cancels no more than a digit.
const LARGEST: f64 = 8.0;

impl Real {
    pub fn new(text: impl Into<String>, low: f64, high: f64) -> Self {
        Self { text: text.into(), low, high }
    }

    pub fn literal(value: f64) -> Self {
        let text = if value.is_sign_negative() { format!("({value:?}f64)") } else { format!("{value:?}f64") };
        Self::new(text, value, value)
    }

    pub fn spanning(text: String, values: impl IntoIterator<Item = f64>) -> Self {
        let widen = |(low, high): (f64, f64), value: f64| (low.min(value), high.max(value));
        let (low, high) = values.into_iter().fold((f64::MAX, f64::MIN), widen);
        Self::new(text, low, high)
    }

    pub fn named(&self, text: impl Into<String>) -> Self {
        Self::new(text, self.low, self.high)
    }

    pub fn either(&self, other: &Self, text: String) -> Self {
        Self::new(text, self.low.min(other.low), self.high.max(other.high))
    }

    pub fn grid(&self, steps: u32) -> impl Iterator<Item = f64> + Clone {
        (0..=steps).map(move |i| self.low + (self.high - self.low) * f64::from(i) / f64::from(steps))
    }

    pub fn plus(&self, shift: f64) -> Self {
        let sign = if shift < 0.0 { '-' } else { '+' };
        Self::new(format!("({} {sign} {:?})", self.text, shift.abs()), self.low + shift, self.high + shift)
    }

    /// Scales and shifts into a range, but only as needed, so that functions also meet each other directly.
    pub fn within(mut self, low: f64, high: f64) -> Self {
        let outside = |real: &Self| real.low < low || real.high > high;
        let scale =
            (0.9 * (high - low) / (self.high - self.low)).min(LARGEST / self.high.max(-self.low).abs());
        if outside(&self) && scale < 1.0 {
            let scale: f64 = format!("{scale:.1e}").parse().unwrap();
            self = Self::new(format!("({scale:?} * {})", self.text), scale * self.low, scale * self.high);
        }
        if !outside(&self) {
            return self;
        }
        let room = 0.02 * (high - low);
        let shift = if self.low < low { low + room - self.low } else { high - room - self.high };
        self.plus((shift * 1e3).round() / 1e3)
    }
}

impl Generator {
    pub(super) fn real(&mut self, scope: &Scope, depth: u32) -> Real {
        let Some(depth) = depth.checked_sub(1) else { return self.leaf(scope) };
        match self.below(100) {
            0..12 if scope.loops == 1 => self.reduction(scope, depth),
            0..28 => self.unary(scope, depth),
            28..36 => self.statement(scope, depth),
            36..54 => self.binary(scope, depth),
            54..61 => self.branch(scope, depth),
            61..71 => self.with_integer(scope, depth),
            71..77 => self.absorbed_nan(scope, depth),
            77..79 => self.signed_zero(scope, depth),
            79..89 if scope.loops < 2 => self.reduction(scope, depth),
            _ => self.structure(scope, depth),
        }
    }

    pub(super) fn leaf(&mut self, scope: &Scope) -> Real {
        if !scope.varying.is_empty() && self.chance(0.75) {
            return self.pick(&scope.varying);
        }
        if !scope.fixed.is_empty() && self.chance(0.7) {
            return self.pick(&scope.fixed);
        }
        let value =
            if self.chance(0.3) { self.pick(&[0.0, 1.0, -1.0, 2.0, 0.5]) } else { self.between(-2.0, 3.0) };
        let (text, value) = match self.below(10) {
            0 => ("PI".into(), consts::PI),
            1 => ("std::f64::consts::LN_2".into(), consts::LN_2),
            2 if !self.out.baked => ("RATE".into(), own::RATE),
            3..7 => (self.given(value), value),
            _ => return Real::literal(value),
        };
        Real::new(text, value, value)
    }

    /// A number that the expression probably crosses, and too odd for it to rest on.
    pub(super) fn threshold(&mut self, real: &Real) -> f64 {
        let (middle, reach) = (real.low.midpoint(real.high), (0.3 * (real.high - real.low)).max(0.05));
        let place = middle + reach * self.rng.random_range(-1.0..1.0);
        ((place * 1e3).round() * 1e3 + 137.0) / 1e6
    }

    /// An expression between −1 and 1 that probably changes its sign, and is never zero on a stretch.
    pub(super) fn straddling(&mut self, scope: &Scope, depth: u32) -> Real {
        let real = self.real(scope, depth).within(-0.55, 0.55);
        real.plus(-self.threshold(&real))
    }
}
