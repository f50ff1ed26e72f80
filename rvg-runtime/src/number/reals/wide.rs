//! Intervals that survive overflow and underflow, by also enclosing the logarithm of the magnitude.

use super::interval::{SATURATED, SINGULAR};
use super::{Function, Fused, Interval, Order, Real};
use crate::number::ShortArray;
use core::f64::consts::LN_2;
use core::ops::{Add, Div, Mul, Neg, Sub};

const INFINITY: f64 = f64::INFINITY;

/// An [`Interval`] with an enclosure of ln|value| beside it. Several times slower.
#[derive(Clone, Copy, Debug)]
pub struct Wide {
    value: Interval,
    /// Only kept where `value` has run into the limits of the floats.
    log: Option<Interval>,
}

impl From<Interval> for Wide {
    fn from(value: Interval) -> Self {
        Self { value, log: None }
    }
}

impl From<Wide> for Interval {
    fn from(wide: Wide) -> Self {
        wide.value
    }
}

fn bare(interval: Interval) -> Interval {
    Interval::new(interval.lo, interval.hi)
}

impl Wide {
    fn log(self) -> Interval {
        self.log.unwrap_or_else(|| bare(self.value.ln_abs()))
    }

    /// Narrows each enclosure by the other, if the plain one needs it.
    fn new(value: Interval, log: impl FnOnce() -> Interval) -> Self {
        let size = value.magnitude();
        let in_range = size.hi < 1e300 && if value.side() == 0.0 { size.hi } else { size.lo } > 1e-290;
        if value.flags & SATURATED == 0 || value.is_empty() || in_range {
            return Interval { flags: value.flags & !SATURATED, ..value }.into();
        }
        let log = log();
        let size = bare(log).exp();
        let value = match value.side() {
            1.0 => value.within(size.lo, size.hi),
            -1.0 => value.within(-size.hi, -size.lo),
            _ => value.within(-size.hi, size.hi),
        };
        Self { value, log: Some(bare(value.ln_abs()).within(log.lo, log.hi)) }
    }

    /// For f(x) that is x to within a part in 10¹⁵ when x is tiny.
    fn like_identity(self, value: Interval) -> Self {
        Self::new(value, || match self.log().hi {
            ..-40.0 => self.log() + Interval::new(-1e-15, 1e-15),
            ..-1.0 => self.log() + Interval::new(-1.0, 1.0),
            _ => Interval::ENTIRE,
        })
    }

    /// The sign of a sum, or 0 if that is not known, and the logarithm of its size.
    fn log_of_sum(self, other: Self) -> (f64, Interval) {
        let terms = [self, other].mapped(|term| (term.value.side(), term.log()));
        let most = terms[0].1.ln_add_exp(terms[1].1);
        let [(side, large), (small_side, small)] =
            if terms[0].1.lo > terms[1].1.lo { terms } else { [terms[1], terms[0]] };
        let less = |large: f64, small: f64| {
            Interval::point(large) + (Interval::point(small) - Interval::point(large)).ln_abs_exp_m1()
        };
        if side * small_side > 0.0 {
            (side, most)
        } else if large.lo > small.hi && side != 0.0 {
            let ceiling = if small_side == 0.0 { most.hi } else { less(large.hi, small.lo).hi };
            (side, Interval::new(less(large.lo, small.hi).lo, ceiling))
        } else {
            (0.0, Interval::new(-INFINITY, most.hi))
        }
    }
}

impl Neg for Wide {
    type Output = Self;
    fn neg(self) -> Self {
        Self { value: -self.value, ..self }
    }
}

impl Add for Wide {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        let sum = self.value + other.value;
        if sum.flags & SATURATED == 0 {
            return sum.into();
        }
        let (side, log) = self.log_of_sum(other);
        Self::new(sum.on_side(side), || log)
    }
}

impl Sub for Wide {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Wide {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        // A zero that is 1 / ∞ does not make zero of what may be infinite, as an exact one does.
        let is_undecided = |zero: Self, huge: Self| {
            zero.log.is_some_and(|log| log.hi == -INFINITY) && huge.log().hi == INFINITY
        };
        if is_undecided(self, other) || is_undecided(other, self) {
            return Interval::ENTIRE.flagged(self.value.flags | other.value.flags | SINGULAR).into();
        }
        Self::new(self.value * other.value, || Interval::add(self.log(), other.log()))
    }
}

impl Div for Wide {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        Self::mul(self, other.pow(-1.0))
    }
}

macro_rules! by_value {
    ($($name:ident)*; $($small:ident)*) => {
        $(fn $name(self) -> Self { self.value.$name().into() })*
        $(fn $small(self) -> Self { self.like_identity(self.value.$small()) })*
    };
}

impl Real for Wide {
    const EFFORT: f64 = 12.0;

    fn of(value: f64) -> Self {
        Interval::point(value).into()
    }
    fn scale(self, factor: f64) -> Self {
        self * Self::of(factor)
    }
    fn pow(self, exponent: f64) -> Self {
        let mut value = self.value.pow(exponent);
        if exponent < 0.0 && self.log.map_or(!self.value.contains(0.0), |log| log.lo > -INFINITY) {
            value.flags = (value.flags & !SINGULAR) | self.value.flags;
        }
        Self::new(value, || self.log().scale(exponent))
    }
    fn fused(self, fused: Fused, order: Order, c: f64) -> Self {
        match self.log {
            Some(log) if order == Order::Value => fused.value_by_log(self.value, log, c).into(),
            _ => self.value.fused(fused, order, c).into(),
        }
    }
    fn apply(self, function: &impl Function) -> Self {
        let value =
            self.log.map_or_else(|| function.over(self.value), |log| function.over_by_log(self.value, log));
        Self::new(value, || function.log_size(self.value))
    }
    fn ln_add_exp(self, other: Self) -> Self {
        self.value.ln_add_exp(other.value).into()
    }
    fn max(self, other: Self) -> Self {
        let value = Real::max(self.value, other.value);
        let sizes = self.value.lo >= 0.0 && other.value.lo >= 0.0 && value.is_regular();
        Self::new(value, || {
            if sizes { Real::max(self.log(), other.log()) } else { self.log().hull(other.log()) }
        })
    }
    fn select(self, below: Self, otherwise: Self) -> Self {
        let value = self.value.select(below.value, otherwise.value);
        Self::new(value, || self.value.select(below.log(), otherwise.log()))
    }
    fn meet(self, other: Self) -> Self {
        Self::new(self.value.meet(other.value), || self.log().meet(other.log()))
    }
    fn opaque<const N: usize>(arguments: [Self; N], call: impl FnOnce([f64; N]) -> f64) -> Self {
        Interval::opaque(arguments.map(Interval::from), call).into()
    }
    fn stepwise(self, range: impl FnOnce([f64; 2]) -> [f64; 2]) -> Self {
        Interval::from(self).stepwise(range).into()
    }
    fn ranged(value: f64, recompute: impl FnOnce() -> Self) -> Self {
        if value.is_nan() { recompute() } else { Self::of(value) }
    }
    fn exp(self) -> Self {
        Self::new(self.value.exp(), || self.value)
    }
    fn exp_m1(self) -> Self {
        let small = self.like_identity(self.value.exp_m1());
        Self::new(small.value, || small.log().meet(self.value.ln_abs_exp_m1()))
    }
    fn ln(self) -> Self {
        if self.value.lo >= 0.0 {
            return self.ln_abs();
        }
        self.value.ln().within(-INFINITY, self.log().hi).into()
    }
    fn ln_abs(self) -> Self {
        if self.log.is_none() {
            return self.value.ln_abs().into();
        }
        // A zero that was only an underflow is no pole.
        let pole = if self.log().lo == -INFINITY { SINGULAR } else { 0 };
        Interval { flags: self.value.flags & !SATURATED | pole, ..self.log() }.into()
    }
    fn ln_1p(self) -> Self {
        let value = self.value.ln_1p();
        self.like_identity(
            self.log.filter(|_| self.value.lo >= 0.0).map_or(value, |log| value.meet(log.softplus())),
        )
    }
    fn ln_abs_exp_m1(self) -> Self {
        self.exp_m1().ln_abs()
    }
    fn softplus(self) -> Self {
        // Softplus lies above the sigmoid and x, and below eˣ and |x| + 1.
        let least = if self.value.lo > 0.0 { self.log().lo } else { (-(-self.value).softplus()).lo };
        let log = Interval::new(least, self.value.hi.min(self.log().softplus().hi));
        Self::new(self.value.softplus(), || log)
    }
    fn sigmoid(self) -> Self {
        Self::new(self.value.sigmoid(), || -(-self.value).softplus())
    }
    fn cbrt(self) -> Self {
        Self::new(self.value.cbrt(), || self.log() / Interval::point(3.0))
    }
    fn abs(self) -> Self {
        Self { value: self.value.abs(), ..self }
    }
    #[inline]
    fn watched(self) -> Self {
        self
    }
    fn dirac(self) -> Self {
        if self.log().lo > -INFINITY && self.value.side() != 0.0 {
            Self::of(0.0)
        } else {
            self.value.dirac().into()
        }
    }
    fn sinh(self) -> Self {
        let size = self.value.abs();
        let small = self.like_identity(self.value.sinh());
        let log = size + size.scale(-2.0).ln_abs_exp_m1() - Interval::new(LN_2, LN_2.next_up());
        Self::new(small.value, || small.log().meet(log))
    }
    fn cosh(self) -> Self {
        let size = self.value.abs();
        Self::new(self.value.cosh(), || {
            size + size.scale(-2.0).softplus() - Interval::new(LN_2, LN_2.next_up())
        })
    }
    fn gamma(self) -> Self {
        Self::new(self.value.gamma(), || self.value.ln_gamma())
    }
    fn ln_gamma(self) -> Self {
        if !(self.value.lo > 1e10) {
            return self.value.ln_gamma().into();
        }
        Self::new(self.value.ln_gamma(), || self.log() + (self.log() - Interval::new(1.0, 1.001)).ln())
    }
    fn erfc(self) -> Self {
        Self::new(self.value.erfc(), || self.value.ln_erfc())
    }
    by_value! {
        sign floor comb seam unknown cos acos acosh digamma trigamma tetragamma erf ln_erfc inverse_mills inverse_mills_slope;
        sin tan asin atan tanh asinh atanh
    }
}
