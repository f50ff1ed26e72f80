//! What generated code asks of a number.

use super::{Function, Fused, Order};
use crate::number::{math, stable};
use core::ops::{Add, Div, Mul, Neg, Sub};

macro_rules! real {
    ($($(#[$doc:meta])* $name:ident = $point:expr;)*) => {
        /// A number that an expression can be evaluated over: a point, or an enclosure of many.
        pub trait Real:
            Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
            + Neg<Output = Self>
        {
            /// About how many times as long as over `f64` an evaluation takes.
            const EFFORT: f64 = 3.0;
            /// A constant.
            fn of(value: f64) -> Self;
            /// The product with a constant.
            fn scale(self, factor: f64) -> Self;
            /// A constant power.
            fn pow(self, exponent: f64) -> Self;
            /// A fused function with the constant `c`, or one of its derivatives.
            fn fused(self, fused: Fused, order: Order, c: f64) -> Self;
            /// A function that has constants or a table.
            fn apply(self, function: &impl Function) -> Self;
            /// ln(eᵃ + eᵇ).
            fn ln_add_exp(self, other: Self) -> Self;
            /// The larger, ignoring an undefined one as `f64::max` does.
            fn max(self, other: Self) -> Self;
            /// `if self < 0 { below } else { otherwise }`.
            fn select(self, below: Self, otherwise: Self) -> Self;
            /// Two forms of one value: a point takes the first, an enclosure their overlap.
            fn meet(self, other: Self) -> Self;
            /// The number itself. A point is NaN if the `witness` is, which a choice would otherwise hide.
            #[inline(always)]
            fn heeding(self, _witness: Self) -> Self {
                self
            }
            /// A call of the user's own code, of which an enclosure knows nothing.
            fn opaque<const N: usize>(arguments: [Self; N], call: impl FnOnce([f64; N]) -> f64) -> Self;
            /// A function of which `range` gives the least and the greatest value between two points.
            fn stepwise(self, range: impl FnOnce([f64; 2]) -> [f64; 2]) -> Self;
            /// A constant that is NaN if it left the range of the floats on the way. Then a point stays NaN and an
            /// interval says that it is saturated, both of which ask for a [`Wide`](super::Wide) retry: `recompute`.
            fn ranged(value: f64, recompute: impl FnOnce() -> Self) -> Self;
            $($(#[$doc])* #[doc = concat!("The function `", stringify!($name), "`.")] fn $name(self) -> Self;)*
        }

        impl Real for f64 {
            const EFFORT: f64 = 1.0;
            #[inline]
            fn of(value: f64) -> f64 {
                value
            }
            #[inline]
            fn scale(self, factor: f64) -> f64 {
                self * factor
            }
            #[inline]
            fn pow(self, exponent: f64) -> f64 {
                // The exponent is nearly always a literal, which leaves one of these.
                if exponent == 2.0 {
                    self * self
                } else if exponent == 3.0 {
                    self * self * self
                } else if exponent == 4.0 {
                    (self * self) * (self * self)
                } else if exponent == 0.5 {
                    math::sqrt(self)
                } else if exponent == -1.0 {
                    1.0 / self
                } else if exponent == -2.0 {
                    (1.0 / self) * (1.0 / self)
                } else if exponent == -3.0 {
                    (1.0 / self) * (1.0 / self) * (1.0 / self)
                } else {
                    math::powf(self, exponent)
                }
            }
            #[inline]
            fn fused(self, fused: Fused, order: Order, c: f64) -> f64 {
                fused.at(order, self, c)
            }
            #[inline]
            fn apply(self, function: &impl Function) -> f64 {
                function.at(self)
            }
            #[inline]
            fn ln_add_exp(self, other: f64) -> f64 {
                stable::ln_add_exp(self, other)
            }
            #[inline]
            fn max(self, other: f64) -> f64 {
                f64::max(self, other)
            }
            #[inline]
            fn select(self, below: f64, otherwise: f64) -> f64 {
                if self < 0.0 { below } else { otherwise }
            }
            #[inline]
            fn meet(self, _: f64) -> f64 {
                self
            }
            #[inline]
            fn heeding(self, witness: f64) -> f64 {
                if witness.is_nan() { witness } else { self }
            }
            #[inline]
            fn opaque<const N: usize>(arguments: [f64; N], call: impl FnOnce([f64; N]) -> f64) -> f64 {
                call(arguments)
            }
            #[inline]
            fn stepwise(self, range: impl FnOnce([f64; 2]) -> [f64; 2]) -> f64 {
                if self.is_nan() { self } else { range([self; 2])[0] }
            }
            #[inline]
            fn ranged(value: f64, _: impl FnOnce() -> f64) -> f64 {
                value
            }
            $(#[inline(always)] fn $name(self) -> f64 { ($point)(self) })*
        }
    };
}

real! {
    exp = math::exp;
    exp_m1 = math::exp_m1;
    ln = math::ln;
    /// ln|x|. A subnormal has lost digits, so it gives NaN, which asks for a [`Wide`](super::Wide) retry.
    ln_abs = |x: f64| if x.is_subnormal() { f64::NAN } else { math::ln(x.abs()) };
    ln_1p = math::ln_1p;
    /// ln|eˣ − 1|.
    ln_abs_exp_m1 = stable::ln_abs_exp_m1;
    softplus = stable::softplus;
    sigmoid = stable::sigmoid;
    cbrt = math::cbrt;
    abs = f64::abs;
    /// −1, 0 or 1.
    sign = |x: f64| if x == 0.0 { 0.0 } else { x.signum() };
    /// The slope of a unit step: zero at every point, and unbounded over an interval that holds the step.
    dirac = |_| 0.0;
    floor = math::floor;
    /// The number itself, as the test of a `select` whose branches join smoothly.
    seam = |x| x;
    /// The number itself. A point that has overflowed or underflowed gives NaN, which asks for a [`Wide`](super::Wide) retry.
    watched = |x: f64| if x.is_normal() { x } else { f64::NAN };
    /// The slope of `floor`: a `dirac` at every integer.
    comb = |_| 0.0;
    /// A value that nothing is known of.
    unknown = |_| f64::NAN;
    sin = math::sin;
    cos = math::cos;
    tan = math::tan;
    asin = math::asin;
    acos = math::acos;
    atan = math::atan;
    sinh = math::sinh;
    cosh = math::cosh;
    tanh = math::tanh;
    asinh = libm::asinh;
    acosh = |x: f64| if x < 1.0 { f64::NAN } else { libm::acosh(x) };
    atanh = libm::atanh;
    gamma = libm::tgamma;
    ln_gamma = stable::ln_gamma;
    digamma = stable::digamma;
    trigamma = stable::trigamma;
    /// The slope of `trigamma`, which the curvature of a CDF with a gamma function needs.
    tetragamma = stable::tetragamma;
    erf = libm::erf;
    erfc = libm::erfc;
    ln_erfc = stable::ln_erfc;
    /// −(ln erfc)′.
    inverse_mills = stable::inverse_mills;
    /// −(ln erfc)″.
    inverse_mills_slope = stable::inverse_mills_slope;
}
