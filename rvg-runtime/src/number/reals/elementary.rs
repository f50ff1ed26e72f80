//! Functions of intervals. Each trusts its `f64` version to the error that it states, in units of 2⁻⁵².

use super::interval::{NOWHERE, SATURATED, SINGULAR, UNDEFINED};
use super::{Function, Fused, Interval, Order, Real};
use crate::number::{ShortArray, math, stable};
use core::f64::consts::{FRAC_PI_2, LN_2, PI, TAU};

const INFINITY: f64 = f64::INFINITY;
/// The error of a function of the maths library, and of one made from a few of them.
pub(super) const ELEMENTARY: f64 = 2.0;
pub(super) const COMPOSITE: f64 = 6.0;
/// The relative gap that the rounding of constants can leave between two forms of one value.
const NEAR_MISS: f64 = 1e-9;
const SPECIAL: f64 = 64.0;
/// Functions of e^(−x²) inherit the rounding of x², up to 745 times.
const GAUSSIAN: f64 = 2048.0;

impl Interval {
    #[inline]
    fn rising(self, f: impl Fn(f64) -> f64, ulps: f64) -> Self {
        let lo = f(self.lo);
        Self::rounded(lo, if self.lo == self.hi { lo } else { f(self.hi) }, ulps, self, self)
    }

    #[inline]
    fn falling(self, f: impl Fn(f64) -> f64, ulps: f64) -> Self {
        -self.rising(|x| -f(x), ulps)
    }

    /// A rising function that has the sign of its argument.
    #[inline]
    fn through_zero(self, f: impl Fn(f64) -> f64, ulps: f64) -> Self {
        let result = self.rising(f, ulps);
        match () {
            () if result.lo > 0.0 || result.hi < 0.0 => result,
            () if self.magnitude().hi == 0.0 => self,
            () => result.on_side(self.side()),
        }
    }

    /// Applies `f` to the part that lies in its domain.
    #[inline]
    pub(crate) fn on_domain(self, lo: f64, hi: f64, f: impl Fn(Self) -> Self) -> Self {
        if self.lo >= lo && self.hi <= hi {
            f(self)
        } else if self.hi < lo || self.lo > hi {
            Self::EMPTY
        } else {
            f(self.within(lo, hi)).flagged(UNDEFINED)
        }
    }

    /// A logarithm-like function: −∞ at `pole`, and with the sign of x − `zero`.
    #[inline]
    fn logarithm(self, f: impl Fn(f64) -> f64, pole: f64, zero: f64) -> Self {
        let inside = (self.lo > pole).then(|| f(self.lo));
        let ordinary = inside.and_then(|lo| {
            Self::ordinary(lo, if self.lo == self.hi { lo } else { f(self.hi) }, ELEMENTARY, self.flags)
        });
        ordinary.unwrap_or_else(|| self.logarithm_at_limits(&f, pole, zero))
    }

    #[inline(never)]
    fn logarithm_at_limits(self, f: &dyn Fn(f64) -> f64, pole: f64, zero: f64) -> Self {
        self.on_domain(pole, INFINITY, |x| {
            if x.hi == pole {
                return Self::point(-INFINITY).flagged(x.flags | SINGULAR);
            }
            let result = x.rising(f, ELEMENTARY).on_side(Self::new(x.lo - zero, x.hi - zero).side());
            Self { flags: x.flags | if x.lo == pole { SINGULAR } else { 0 }, ..result }
        })
    }

    /// What is known of a value whose two enclosures do not overlap. Forms whose constants were rounded differently can
    /// just miss each other, and then either may be right. Further apart they contradict each other, and prove nothing.
    #[cold]
    fn apart_from(self, other: Self) -> Self {
        let (gap, both) = ((self.lo - other.hi).max(other.lo - self.hi), self.hull(other));
        let size = self.magnitude().lo.max(other.magnitude().lo);
        if gap <= NEAR_MISS * size + 16.0 * (self.width() + other.width()) + 1e-290 && gap < INFINITY {
            Self { flags: self.flags, ..both }
        } else {
            Self::ENTIRE.flagged(self.flags | SINGULAR)
        }
    }

    fn padded(self, error: f64) -> Self {
        self + Self::new(-error, error)
    }

    /// Whether `phase + k * period` may lie inside, for an integer k.
    fn may_reach(self, phase: f64, period: f64) -> bool {
        let turns = (self - Self::point(phase)).times(1.0 / period);
        let slack = 4.0 * f64::EPSILON * (1.0 + turns.magnitude().hi);
        self.lo != self.hi && !(math::floor(turns.hi + slack) < turns.lo - slack)
    }

    fn wave(self, f: fn(f64) -> f64, crest: f64) -> Self {
        if !(self.width() < TAU && self.is_bounded()) {
            return Self::new(-1.0, 1.0).flagged(self.flags);
        }
        let (a, b) = (f(self.lo), f(self.hi));
        let lo = if self.may_reach(crest + PI, TAU) { -1.0 } else { a.min(b) };
        let hi = if self.may_reach(crest, TAU) { 1.0 } else { a.max(b) };
        Self::rounded(lo, hi, ELEMENTARY, self, self).within(-1.0, 1.0).on_side(Self::new(lo, hi).side())
    }

    /// A relative of Γ: `positive` for x ≥ 0, and `reflected` from πx and 1 − x between negative poles.
    fn gamma_like(self, positive: fn(Self) -> Self, reflected: fn(Self, Self) -> Self) -> Self {
        if self.lo >= 0.0 {
            positive(self.within(0.0, INFINITY).magnitude()).flagged(if self.lo == 0.0 {
                SINGULAR
            } else {
                0
            })
        } else if self.hi < 0.0 {
            reflected(self * pi(), positive(Self::point(1.0) - self))
        } else {
            Self::ENTIRE.flagged(self.flags | SINGULAR)
        }
    }
}

fn pi() -> Interval {
    Interval::new(PI, PI.next_up())
}

impl Real for Interval {
    #[inline]
    fn of(value: f64) -> Self {
        Self::point(value)
    }
    #[inline]
    fn scale(self, factor: f64) -> Self {
        self.times(factor)
    }
    #[inline]
    fn pow(self, exponent: f64) -> Self {
        if exponent < 0.0 {
            return self.positive_power(-exponent).reciprocal();
        }
        self.positive_power(exponent)
    }
    #[inline]
    fn fused(self, fused: Fused, order: Order, c: f64) -> Self {
        fused.over(order, self, c)
    }
    #[inline]
    fn apply(self, function: &impl Function) -> Self {
        function.over(self)
    }
    fn ln_add_exp(self, other: Self) -> Self {
        let (lo, hi) = (stable::ln_add_exp(self.lo, other.lo), stable::ln_add_exp(self.hi, other.hi));
        let exact = if hi == -INFINITY { self } else { Self::point(1.0) };
        let result = Self::rounded(lo, hi, ELEMENTARY, exact, exact).padded(4.0 * f64::EPSILON);
        // A term that vanishes is no pole of the sum.
        let poles = if result.is_bounded() { SINGULAR } else { 0 };
        Self { flags: (self.flags | other.flags) & !poles, ..result }
    }
    fn max(self, other: Self) -> Self {
        let both = Self::new(self.lo.max(other.lo), self.hi.max(other.hi));
        let flags = ((self.flags | other.flags) & (SINGULAR | SATURATED)) | (self.flags & other.flags);
        match (self.is_defined(), other.is_defined()) {
            (true, true) => both.flagged(flags),
            _ => Self { flags: flags | SINGULAR, ..self.hull(other) },
        }
    }
    #[inline]
    fn select(self, below: Self, otherwise: Self) -> Self {
        if self.is_empty() {
            otherwise
        } else if !self.is_defined() {
            below.hull(otherwise).flagged(SINGULAR)
        } else if self.hi < 0.0 {
            below
        } else if self.lo >= 0.0 {
            otherwise
        } else {
            below.hull(otherwise).flagged(self.flags)
        }
    }
    fn meet(self, other: Self) -> Self {
        // A form with a NaN in it says nothing, though a zero factor may have made its bounds narrow.
        if other.is_empty() {
            return self.flagged(other.flags & SATURATED);
        }
        let is_apart = self.lo > other.hi || self.hi < other.lo;
        if is_apart { self.apart_from(other) } else { self.within(other.lo, other.hi) }
            .flagged(other.flags & SATURATED)
    }
    fn opaque<const N: usize>(_: [Self; N], _: impl FnOnce([f64; N]) -> f64) -> Self {
        Self::ENTIRE.flagged(UNDEFINED | SINGULAR)
    }
    fn stepwise(self, range: impl FnOnce([f64; 2]) -> [f64; 2]) -> Self {
        let [lo, hi] = range([self.lo, self.hi]);
        if lo <= hi { Self { lo, hi, ..self } } else { Self::EMPTY }
    }
    #[inline]
    fn ranged(value: f64, _: impl FnOnce() -> Self) -> Self {
        if value.is_nan() { Self::ENTIRE.flagged(SATURATED | SINGULAR) } else { Self::point(value) }
    }
    #[inline]
    fn exp(self) -> Self {
        if self.hi == -INFINITY {
            return Self::point(0.0).flagged(self.flags);
        }
        let result = self.rising(math::exp, ELEMENTARY).on_side(1.0);
        let result = result.flagged(if result.lo == 0.0 && self.lo > -INFINITY { SATURATED } else { 0 });
        result.within(if self.lo >= 0.0 { 1.0 } else { 0.0 }, if self.hi <= 0.0 { 1.0 } else { INFINITY })
    }
    fn exp_m1(self) -> Self {
        self.through_zero(math::exp_m1, COMPOSITE).within(-1.0, INFINITY)
    }
    #[inline]
    fn ln(self) -> Self {
        self.logarithm(math::ln, 0.0, 1.0)
    }
    #[inline]
    fn ln_abs(self) -> Self {
        self.magnitude().ln()
    }
    fn ln_1p(self) -> Self {
        self.logarithm(math::ln_1p, -1.0, 0.0)
    }
    fn ln_abs_exp_m1(self) -> Self {
        let above = || self.on_side(1.0).rising(stable::ln_abs_exp_m1, COMPOSITE).padded(f64::EPSILON);
        let below = || self.on_side(-1.0).falling(stable::ln_abs_exp_m1, COMPOSITE).on_side(-1.0);
        let result = match self.side() {
            1.0 => above(),
            -1.0 => below(),
            _ => above().hull(below()),
        };
        result.flagged(if self.contains(0.0) { SINGULAR } else { 0 })
    }
    fn softplus(self) -> Self {
        let result = self.rising(stable::softplus, COMPOSITE).on_side(1.0);
        result.flagged(if result.lo == 0.0 { SATURATED } else { 0 })
    }
    fn sigmoid(self) -> Self {
        let result = self.rising(stable::sigmoid, COMPOSITE).within(0.0, 1.0);
        result.flagged(if result.lo == 0.0 { SATURATED } else { 0 })
    }
    fn cbrt(self) -> Self {
        self.through_zero(math::cbrt, COMPOSITE)
    }
    #[inline]
    fn abs(self) -> Self {
        self.magnitude()
    }
    fn sign(self) -> Self {
        Self { lo: self.lo.sign(), hi: self.hi.sign(), ..self }
    }
    fn dirac(self) -> Self {
        if self.contains(0.0) && !self.is_empty() {
            Self::new(0.0, INFINITY).flagged(self.flags & SATURATED)
        } else {
            Self::point(0.0)
        }
    }
    fn floor(self) -> Self {
        Self { lo: math::floor(self.lo), hi: math::floor(self.hi), ..self }
    }
    #[inline]
    fn watched(self) -> Self {
        self
    }
    fn seam(self) -> Self {
        self
    }
    fn comb(self) -> Self {
        let step = math::floor(self.hi);
        Self { lo: if step >= self.lo { 0.0 } else { 1.0 }, hi: 1.0, ..self }.dirac()
    }
    fn unknown(self) -> Self {
        Self::ENTIRE
    }
    fn sin(self) -> Self {
        self.wave(math::sin, FRAC_PI_2)
    }
    fn cos(self) -> Self {
        self.wave(math::cos, 0.0)
    }
    fn tan(self) -> Self {
        if !self.is_bounded() || self.may_reach(FRAC_PI_2, PI) {
            return Self::ENTIRE.flagged(self.flags | SINGULAR);
        }
        let near_zero = self.magnitude().hi < FRAC_PI_2;
        self.rising(math::tan, COMPOSITE).on_side(if near_zero { self.side() } else { 0.0 })
    }
    fn asin(self) -> Self {
        self.on_domain(-1.0, 1.0, |x| x.through_zero(math::asin, ELEMENTARY))
    }
    fn acos(self) -> Self {
        self.on_domain(-1.0, 1.0, |x| x.falling(math::acos, ELEMENTARY).on_side(1.0))
    }
    fn atan(self) -> Self {
        self.through_zero(math::atan, ELEMENTARY)
    }
    fn sinh(self) -> Self {
        self.through_zero(math::sinh, COMPOSITE)
    }
    fn cosh(self) -> Self {
        self.magnitude().rising(math::cosh, COMPOSITE).within(1.0, INFINITY)
    }
    fn tanh(self) -> Self {
        self.through_zero(math::tanh, COMPOSITE).within(-1.0, 1.0)
    }
    fn asinh(self) -> Self {
        self.through_zero(libm::asinh, COMPOSITE)
    }
    fn acosh(self) -> Self {
        self.on_domain(1.0, INFINITY, |x| x.rising(libm::acosh, COMPOSITE).on_side(1.0))
    }
    fn atanh(self) -> Self {
        let poles = if self.magnitude().hi >= 1.0 { SINGULAR } else { 0 };
        self.on_domain(-1.0, 1.0, |x| x.through_zero(libm::atanh, COMPOSITE)).flagged(poles)
    }
    fn gamma(self) -> Self {
        self.gamma_like(|x| x.ln_gamma().exp(), |angle, mirror| pi() / (angle.sin() * mirror))
    }
    fn ln_gamma(self) -> Self {
        const LOWEST: Interval = Interval::new(1.461_632_144_968_3, 1.461_632_144_968_4);
        let positive = |x: Self| {
            let ends =
                [x.lo, x.hi].mapped(|end| Self { lo: end, hi: end, ..x }.rising(stable::ln_gamma, 8.0));
            let mut result = ends[0].hull(ends[1]);
            if x.lo <= LOWEST.hi && x.hi >= LOWEST.lo {
                result.lo = -0.121_486_290_535_85;
            }
            result.padded(4.0 * f64::EPSILON)
        };
        self.gamma_like(positive, |angle, mirror| pi().ln() - angle.sin().ln_abs() - mirror)
    }
    fn digamma(self) -> Self {
        let positive = |x: Self| x.rising(stable::digamma, SPECIAL).padded(SPECIAL * f64::EPSILON);
        self.gamma_like(positive, |angle, mirror| mirror - pi() * angle.cos() / angle.sin())
    }
    fn trigamma(self) -> Self {
        let positive = |x: Self| x.falling(stable::trigamma, SPECIAL).on_side(1.0);
        self.gamma_like(positive, |angle, mirror| (pi() / angle.sin()).pow(2.0) - mirror)
    }
    fn tetragamma(self) -> Self {
        let positive = |x: Self| x.rising(stable::tetragamma, SPECIAL).on_side(-1.0);
        self.gamma_like(positive, |angle, mirror| {
            mirror - (pi() / angle.sin()).pow(3.0) * angle.cos().scale(2.0)
        })
    }
    fn erf(self) -> Self {
        self.through_zero(libm::erf, COMPOSITE).within(-1.0, 1.0)
    }
    fn erfc(self) -> Self {
        let result = self.falling(libm::erfc, COMPOSITE).within(0.0, 2.0);
        result.flagged(if result.lo == 0.0 { SATURATED } else { 0 })
    }
    fn ln_erfc(self) -> Self {
        self.falling(stable::ln_erfc, 2.0 * COMPOSITE).within(-INFINITY, LN_2.next_up())
    }
    fn inverse_mills(self) -> Self {
        self.rising(stable::inverse_mills, GAUSSIAN).on_side(1.0)
    }
    fn inverse_mills_slope(self) -> Self {
        self.rising(stable::inverse_mills_slope, GAUSSIAN).within(0.0, 2.0)
    }
}

impl Interval {
    #[inline]
    fn positive_power(self, exponent: f64) -> Self {
        let raise = |x: f64| x.pow(exponent);
        if exponent == 1.0 {
            self
        } else if exponent == 2.0 {
            self.magnitude().through_zero(|x| x * x, 1.0)
        } else if exponent == 0.0 {
            Self::point(1.0)
        } else if exponent.is_nan() {
            Self::EMPTY
        } else if self.lo > 0.0 {
            self.through_zero(raise, ELEMENTARY)
        } else if exponent % 2.0 == 0.0 {
            self.magnitude().through_zero(raise, ELEMENTARY)
        } else if exponent % 2.0 == 1.0 {
            self.through_zero(raise, ELEMENTARY)
        } else {
            self.on_domain(0.0, INFINITY, |x| x.through_zero(raise, ELEMENTARY))
        }
        .flagged(if exponent == 0.0 { 0 } else { self.flags & NOWHERE })
    }
}
