//! Functions of asymptotes. Each is its tangent near a finite limit, an identity or a classical bound where its argument
//! grows, and otherwise its range.

use super::weight::{Growth, RUN, Weight};
use super::{Asymptote, MISPLACED, MOVED, ROUNDED, Term, UNDEFINED, flags_of, flags_over};
use crate::number::math::{ln, sqrt};
use crate::number::reals::function::Leading;
use crate::number::{Bounds, Function, Fused, Interval, Order, Real};
use core::f64::consts::{FRAC_2_SQRT_PI, FRAC_PI_2, LN_2};

/// Within this part of a function's scale from its limit, the mean value theorem is nearly as tight as the range.
const NEAR: f64 = 0.3;
/// The zeros of a function are told from rounding up to here.
const LARGEST_ROOT: f64 = 1e3;
/// ½·ln 2π.
const STIRLING: f64 = 0.918_938_533_204_672_8;

/// A function at points and over intervals, with its slope.
struct Smooth<'a> {
    at: &'a dyn Fn(f64) -> f64,
    over: &'a dyn Fn(Interval) -> Interval,
    slope: &'a dyn Fn(Interval) -> Interval,
}

/// A function of a limit and of terms that fade beside it: `level`, plus `slope` times those terms.
struct Expansion {
    level: Weight,
    slope: Weight,
    flags: u8,
}

impl Smooth<'_> {
    /// f(`limit`) + f′(`range`)·(u − `limit`) if the range is near the limit by the function's `scale`, and otherwise
    /// f(`range`).
    #[inline(always)]
    fn about(&self, limit: Weight, range: Interval, scale: f64, flags: u8) -> Expansion {
        if limit.is_exact() && range.width() <= NEAR * scale {
            let (value, slope) = ((self.at)(limit.lo), (self.slope)(range));
            let is_exact = value.is_normal() || (value == 0.0 && (limit.lo == 0.0 || limit.size() == 1.0));
            if is_exact && slope.is_bounded() && slope.is_regular() {
                let moves = flags & ROUNDED != 0
                    && value != 0.0
                    && value.abs() < MISPLACED * limit.size().min(LARGEST_ROOT) * slope.magnitude().lo;
                let (level, moved) = if moves { (0.0, MOVED) } else { (value, 0) };
                let slope = Weight::new(slope.lo, slope.hi);
                return Expansion { level: Weight::exactly(level), slope, flags: flags | moved };
            }
        }
        let values = (self.over)(range);
        Expansion {
            level: Weight::new(values.lo, values.hi),
            slope: Weight::ZERO,
            flags: flags | flags_over(values),
        }
    }
}

macro_rules! smooth {
    ($value:expr, $name:ident, $slope:expr) => {
        $value.through(&Smooth { at: &<f64 as Real>::$name, over: &Interval::$name, slope: &$slope })
    };
}

fn one() -> Interval {
    Interval::point(1.0)
}

impl Asymptote {
    /// A function whose scale is 1.
    fn through(&self, f: &Smooth) -> Self {
        let (limit, fading) = match self.terms() {
            _ if self.growth().grows() => return self.level((f.over)(self.range())),
            [first, rest @ ..] if !self.fades() => (first.weight, rest),
            all => (Weight::ZERO, all),
        };
        let mut result = Self::empty(0);
        result.append(f.about(limit, self.range(), 1.0, self.flags), fading, [Growth::LEVEL; 2]);
        result
    }

    /// Adds an expansion in the terms `fading` over the growth `from`, all times the growth `to`.
    #[inline(always)]
    fn append(
        &mut self,
        Expansion { level, slope, flags }: Expansion,
        fading: &[Term],
        [from, to]: [Growth; 2],
    ) {
        self.flags |= flags;
        self.push(Term { growth: to, weight: level });
        for term in fading.iter().filter(|_| slope.size() > 0.0) {
            self.push(Term {
                growth: term.growth.times(from.pow(-1.0)).times(to),
                weight: term.weight * slope,
            });
        }
    }

    /// The range of its quotient by its growth.
    #[inline]
    fn unit_range(&self, flags: u8) -> Interval {
        self.range_of(Term { growth: Growth::LEVEL, ..self.collapsed() }, flags)
    }

    /// All terms but the largest.
    fn lesser_terms(&self) -> &[Term] {
        self.terms().get(1..).unwrap_or_default()
    }

    /// Whether its square is better multiplied out: no range would widen, and its sign would stay plain or never was.
    fn squares_exactly(&self) -> bool {
        let is_alike =
            |term: &Term| self.growth() == Growth::LOG || term.weight.lo * self.terms[0].weight.lo > 0.0;
        self.terms().iter().all(|term| term.weight.is_exact() && is_alike(term))
    }

    fn grown(&self, growth: Growth) -> Self {
        if growth == Growth::LEVEL {
            *self
        } else {
            self.times(Term { growth, weight: Weight::exactly(1.0) }, 0)
        }
    }

    /// An odd function, given its form for an argument that grows.
    fn odd(self, far: fn(Self) -> Self, near: impl FnOnce() -> Self) -> Self {
        match self.heading() {
            0 => near(),
            1 => far(self),
            _ => -far(-self),
        }
    }

    /// ln Γ(u) − (u − ½)·ln u + u, for a positive u, by Stirling's bounds.
    fn stirling(&self) -> Self {
        Self::between(STIRLING, STIRLING + 1.0 / (12.0 * self.range().lo))
    }

    fn undefined_below_zero(self, argument: &Self) -> Self {
        self.flagged(if argument.is_never_negative() { 0 } else { UNDEFINED })
    }
}

macro_rules! by_range {
    ($($name:ident)*) => { $(fn $name(self) -> Self { self.level(self.range().$name()) })* };
}

impl Real for Asymptote {
    const EFFORT: f64 = 25.0;
    #[inline]
    fn of(value: f64) -> Self {
        Self::exactly(value)
    }
    #[inline]
    fn scale(self, factor: f64) -> Self {
        if factor.is_normal() {
            return self.scaled(factor);
        }
        let weight = Weight::new(factor, factor);
        self.times(Term { growth: Growth::LEVEL, weight }, flags_of(factor))
    }
    fn pow(self, exponent: f64) -> Self {
        if exponent == 1.0 {
            return self;
        } else if exponent == 2.0 && self.squares_exactly() {
            return self * self;
        } else if !(exponent.abs() > 0.0 && exponent.is_finite()) {
            return self.level(self.range().pow(exponent));
        }
        let power = Smooth {
            at: &|u| u.pow(exponent),
            over: &|u| Bounds(u).pow(exponent).0,
            slope: &|u| Bounds(u).pow(exponent - 1.0).scale(exponent).0,
        };
        let Term { growth, weight } = self.terms[0];
        let (flags, raised) =
            (self.flags | if growth == Growth::LEVEL { 0 } else { ROUNDED }, growth.pow(exponent));
        let scale = weight.size() / (0.5 * exponent.abs()).max(1.0);
        let expansion = power.about(weight, self.unit_range(flags), scale, flags);
        if !(raised.power + raised.logs).is_finite() {
            return self.level(Interval::ENTIRE).flagged(expansion.flags);
        }
        let mut result = Self::empty(0);
        result.append(expansion, self.lesser_terms(), [growth, raised]);
        result
    }
    fn fused(self, fused: Fused, order: Order, c: f64) -> Self {
        let (range, grows) = (self.range(), self.heading() > 0);
        match fused {
            _ if order != Order::Value
                || (self.growth() == Growth::LEVEL && range.lo > 0.0 && range.lo + c > 0.0) =>
            {
                self.level(range.fused(fused, order, c))
            }
            Fused::LnRising if grows && range.lo + c > 0.0 => {
                (self + Self::between(c.min(0.0), c.max(0.0))).digamma().scale(c)
            }
            Fused::Stirling if grows => self.ln().scale(-0.5) + self.stirling(),
            Fused::Compound if grows && range.lo + c > 0.0 => self * self.pow(-1.0).scale(c).ln_1p(),
            Fused::LnErfcGap if c >= 0.0 && self.heading() != 0 => {
                self.abs().shifted(-c).ln_erfc() + Self::between(f64::NEG_INFINITY, 0.0)
            }
            Fused::ExpOver | Fused::LnOver if !self.growth().grows() => {
                self.level(range.fused(fused, order, c))
            }
            Fused::LnAngle if self.heading() < 0 => (-self).pow(-1.0).atan().ln(),
            Fused::LnExpOver if self.heading() != 0 => fused.written_out(order, self, c),
            Fused::LnErfcGap | Fused::LnAngle | Fused::LnExpOver => self.level(range.fused(fused, order, c)),
            _ => fused.written_out(order, self, c),
        }
    }
    fn apply(self, function: &impl Function) -> Self {
        let (range, grows) = (self.range(), self.heading() > 0);
        match (grows || (self.fades() && self.side() > 0)).then(|| function.leading(range, grows)).flatten() {
            Some(Leading { power, rate, rest }) => {
                self.ln().scale(power) + self.scale(rate) + self.level(rest)
            }
            None => self.level(function.over(range)),
        }
    }
    fn ln_add_exp(self, other: Self) -> Self {
        let is_nothing = |value: &Self| value.growth() == Growth::LEVEL && value.range().hi < -1e300;
        if is_nothing(&self) || is_nothing(&other) {
            return (if is_nothing(&self) { other } else { self }).flagged(self.flags | other.flags);
        }
        let lead = self - other;
        match lead.side() {
            1 => self + (-lead).softplus(),
            -1 => other + lead.softplus(),
            _ => self.either(&other) + Self::between(0.0, LN_2),
        }
    }
    fn max(self, other: Self) -> Self {
        if self.is_defined() && other.is_defined() {
            (self - other).select(other, self)
        } else {
            self.hull(&other)
        }
    }
    fn select(self, below: Self, otherwise: Self) -> Self {
        let test = self.collapsed().weight;
        match () {
            () if test.lo >= 0.0 => otherwise,
            () if test.hi < 0.0 && self.is_defined() => below,
            () => below.either(&otherwise),
        }
        .flagged(self.flags & MOVED)
    }
    fn meet(self, other: Self) -> Self {
        if self.collapsed().weight.size() < f64::INFINITY { self } else { other }
    }
    fn opaque<const N: usize>(_: [Self; N], _: impl FnOnce([f64; N]) -> f64) -> Self {
        Self::exactly(f64::NAN)
    }
    fn stepwise(self, range: impl FnOnce([f64; 2]) -> [f64; 2]) -> Self {
        self.level(self.range().stepwise(range))
    }
    #[inline]
    fn ranged(value: f64, recompute: impl FnOnce() -> Self) -> Self {
        if value.is_nan() { recompute() } else { Self::exactly(value) }
    }
    fn exp(self) -> Self {
        let Term { growth, weight } = self.terms[0];
        if !growth.grows() {
            return smooth!(self, exp, Interval::exp);
        } else if growth == Growth::LOG && weight.is_exact() && !self.terms[1].growth.grows() {
            return self
                .after(1)
                .shifted(weight.lo)
                .exp()
                .grown(Growth { power: weight.lo / RUN, logs: 0.0 });
        }
        // No power grows or fades as fast, so it is bounded on one side only.
        let rises = weight.lo > 0.0;
        let Some(line) = (if rises { self.floor_line() } else { self.ceiling() }) else {
            return self.level(self.range().exp());
        };
        let start = if rises { [line.start, f64::INFINITY] } else { [f64::NEG_INFINITY, line.start] };
        self.level(Interval::new(start[0], start[1]).exp()).grown(Growth { power: line.slope, logs: 0.0 })
    }
    fn exp_m1(self) -> Self {
        if self.growth().grows() { self.exp().shifted(-1.0) } else { smooth!(self, exp_m1, Interval::exp) }
    }
    fn ln(self) -> Self {
        self.ln_abs().undefined_below_zero(&self)
    }
    fn ln_abs(self) -> Self {
        /// The largest quotient of ln L by √L.
        const MOST_LOG: f64 = 0.735_758_882_342_885;
        /// A logarithm is nearly straight over this multiple of the least size of its argument.
        const SCALE: f64 = 3.0;
        let (Term { growth, weight }, range) = (self.terms[0], self.unit_range(self.flags));
        let logarithm =
            Smooth { at: &|u| ln(u.abs()), over: &Interval::ln_abs, slope: &Interval::reciprocal };
        let mut expansion = logarithm.about(weight, range, SCALE * range.magnitude().lo, self.flags);
        // ln s is τ, which is RUN·(L − 1).
        let (mut log, rate) = (Self::empty(0), RUN * growth.power);
        log.push(Term { growth: Growth::LOG, weight: Weight::new(rate, rate) });
        if growth.logs != 0.0 {
            let weight = Weight::new(0.0, MOST_LOG) * Weight::exactly(growth.logs);
            log.push(Term { growth: Growth::LOG.pow(0.5), weight });
        }
        expansion.level = expansion.level + Weight::new(-rate, -rate);
        log.append(expansion, self.lesser_terms(), [growth, Growth::LEVEL]);
        log
    }
    fn ln_1p(self) -> Self {
        // Adding 1 would round a small constant away.
        match !self.growth().grows() && self.terms[0].weight.size() < 0.5 || self.fades() {
            true => smooth!(self, ln_1p, |u: Interval| (u + one()).reciprocal()),
            false => self.shifted(1.0).ln(),
        }
    }
    fn ln_abs_exp_m1(self) -> Self {
        match self.heading() {
            1 => self + (-self).ln_abs_exp_m1(),
            -1 => (-self.exp()).ln_1p(),
            _ if self.fades() => self.exp_m1().ln_abs(),
            _ => self.level(self.range().ln_abs_exp_m1()),
        }
    }
    fn softplus(self) -> Self {
        match self.trend() {
            1 => self + (-self).softplus(),
            -1 => self.exp().ln_1p(),
            _ if self.growth().grows() => self.hull(&Self::empty(0)) + Self::between(0.0, LN_2),
            _ => smooth!(self, softplus, Interval::sigmoid),
        }
    }
    fn sigmoid(self) -> Self {
        match self.trend() {
            1 => (-(-self).sigmoid()).shifted(1.0),
            -1 => self.exp() / self.exp().shifted(1.0),
            _ => smooth!(self, sigmoid, |u: Interval| u.sigmoid() * (-u).sigmoid()),
        }
    }
    fn cbrt(self) -> Self {
        self.sign() * self.abs().pow(1.0 / 3.0)
    }
    fn abs(self) -> Self {
        let Term { growth, weight } = self.collapsed();
        match () {
            () if weight.lo >= 0.0 => self,
            () if weight.hi <= 0.0 => -self,
            () => Self::term(growth, Weight::new(0.0, weight.size())).flagged(self.flags),
        }
    }
    fn sign(self) -> Self {
        self.level(self.collapsed().weight.interval().sign())
    }
    fn floor(self) -> Self {
        if self.growth().grows() { self + Self::between(-1.0, 0.0) } else { self.level(self.range().floor()) }
    }
    #[inline]
    fn watched(self) -> Self {
        self
    }
    fn seam(self) -> Self {
        self
    }
    fn unknown(self) -> Self {
        self.level(Interval::ENTIRE)
    }
    fn sin(self) -> Self {
        smooth!(self, sin, Interval::cos)
    }
    fn cos(self) -> Self {
        smooth!(self, cos, |u: Interval| -u.sin())
    }
    fn tan(self) -> Self {
        self.sin() / self.cos()
    }
    fn asin(self) -> Self {
        smooth!(self, asin, |u: Interval| (one() - u.pow(2.0)).pow(-0.5))
    }
    fn acos(self) -> Self {
        // This form has the root with which it leaves zero.
        let near_one = self.range().lo > 0.5;
        if near_one {
            (-self).shifted(1.0).scale(0.5).pow(0.5).asin().scale(2.0)
        } else {
            (-self.asin()).shifted(FRAC_PI_2)
        }
    }
    fn atan(self) -> Self {
        let far = |u: Self| (-u.pow(-1.0).atan()).shifted(FRAC_PI_2);
        self.odd(far, || smooth!(self, atan, |u: Interval| (one() + u.pow(2.0)).reciprocal()))
    }
    fn sinh(self) -> Self {
        self.odd(|u| (u.exp() - (-u).exp()).scale(0.5), || smooth!(self, sinh, Interval::cosh))
    }
    fn cosh(self) -> Self {
        if self.heading() == 0 {
            smooth!(self, cosh, Interval::sinh)
        } else {
            (self.exp() + (-self).exp()).scale(0.5)
        }
    }
    fn tanh(self) -> Self {
        let far = |u: Self| u.scale(-2.0).sigmoid().scale(-2.0).shifted(1.0);
        match self.trend() {
            0 => smooth!(self, tanh, |u: Interval| u.cosh().pow(-2.0)),
            1 => far(self),
            _ => -far(-self),
        }
    }
    fn asinh(self) -> Self {
        let far = |u: Self| {
            let least = u.range().lo;
            u.ln() + Self::between(LN_2, ln(1.0 + sqrt(1.0 + 1.0 / (least * least))))
        };
        self.odd(far, || smooth!(self, asinh, |u: Interval| (one() + u.pow(2.0)).pow(-0.5)))
    }
    fn acosh(self) -> Self {
        let excess = self.shifted(-1.0);
        (self + (excess * self.shifted(1.0)).pow(0.5)).ln().undefined_below_zero(&excess)
    }
    fn atanh(self) -> Self {
        (self.ln_1p() - (-self).ln_1p()).scale(0.5)
    }
    fn gamma(self) -> Self {
        if self.side() > 0 { self.ln_gamma().exp() } else { self.level(self.range().gamma()) }
    }
    fn ln_gamma(self) -> Self {
        match () {
            () if self.heading() > 0 => {
                self.shifted(-0.5) * self.ln().shifted(-1.0) + self.stirling().shifted(-0.5)
            }
            () if self.fades() => self.level((self.range() + one()).ln_gamma()) - self.ln_abs(),
            () => self.level(self.range().ln_gamma()),
        }
    }
    fn digamma(self) -> Self {
        match self.side() {
            1 if self.growth() != Growth::LEVEL => self.ln() - self.pow(-1.0) * Self::between(0.5, 1.0),
            _ => self.level(self.range().digamma()),
        }
    }
    fn erf(self) -> Self {
        let slope = |u: Interval| (-u.pow(2.0)).exp().scale(FRAC_2_SQRT_PI);
        self.odd(|u| (-u.erfc()).shifted(1.0), || smooth!(self, erf, slope))
    }
    fn erfc(self) -> Self {
        match self.heading() {
            1 => self.ln_erfc().exp(),
            -1 => (-(-self).erfc()).shifted(2.0),
            _ => smooth!(self, erfc, |u: Interval| (-u.pow(2.0)).exp().scale(-FRAC_2_SQRT_PI)),
        }
    }
    fn ln_erfc(self) -> Self {
        if self.heading() <= 0 {
            return self.level(self.range().ln_erfc());
        }
        // The bounds on Mills's ratio.
        let least = self.range().lo;
        let log = |divisor: f64| ln(FRAC_2_SQRT_PI / divisor);
        Self::between(log(1.0 + sqrt(1.0 + 2.0 / (least * least))), log(2.0)) - self.ln() - self.pow(2.0)
    }
    by_range! { dirac comb trigamma tetragamma inverse_mills inverse_mills_slope }
}
