//! Enclosures far out in a tail, where the leading terms of a formula cancel.
//!
//! In floats, 1 − x / √(1 + x²) is rounding from x = 10⁸ on, and so is its [`Interval`]. Here each step keeps its
//! leading term apart from the rest, so that two such terms cancel exactly. Their coefficients are multiplied in
//! floats, as any constants of a formula are.

use super::{Centred, Function, Fused, Interval, Order, Real, Wide};
use core::f64::consts::FRAC_PI_2;
use core::ops::{Add, Div, Mul, Neg, Sub};

/// A function that is `growth` times (`lead` + `rest`), over a range of x. Many times slower than an [`Interval`].
#[derive(Clone, Copy, Debug)]
pub struct Leading {
    growth: Growth,
    lead: f64,
    rest: Wide,
    /// The range of |x|. What does not grow need not have heard of it.
    size: Option<[f64; 2]>,
}

/// e^(`rate`·|x|) · |x|^`power`. Of two, the greater outgrows the other.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
struct Growth {
    rate: f64,
    power: f64,
}

const LEVEL: Growth = Growth { rate: 0.0, power: 0.0 };
const LINEAR: Growth = Growth { rate: 0.0, power: 1.0 };

impl Growth {
    /// Its product with a power of another.
    fn times(self, other: Self, exponent: f64) -> Self {
        Self { rate: self.rate + other.rate * exponent, power: self.power + other.power * exponent }
    }

    fn over(self, size: Option<[f64; 2]>) -> Wide {
        let size = Wide::from(size.map_or(Interval::ENTIRE, |[least, most]| Interval::new(least, most)));
        let power = size.pow(self.power);
        if self.rate == 0.0 { power } else { power * size.scale(self.rate).exp() }
    }
}

impl Leading {
    /// The variable itself, over a range on one side of zero.
    pub fn over(left: f64, right: f64) -> Self {
        let size = Interval::new(left, right).magnitude();
        Self { growth: LINEAR, lead: left.signum(), rest: Wide::of(0.0), size: Some([size.lo, size.hi]) }
    }

    /// Encloses it.
    pub fn whole(self) -> Wide {
        self.in_units(LEVEL)
    }

    fn range(self) -> Interval {
        self.whole().into()
    }

    /// Encloses it divided by a `growth`.
    fn in_units(self, growth: Growth) -> Wide {
        let factor = if self.lead == 0.0 { self.rest } else { Wide::of(self.lead) + self.rest };
        if self.growth == growth { factor } else { factor * self.growth.times(growth, -1.0).over(self.size) }
    }

    /// What has no leading term.
    fn plain(rest: Wide) -> Self {
        Self { growth: LEVEL, lead: 0.0, rest, size: None }
    }

    /// A function of `lead` + `rest` by the mean value theorem, given its value at `lead`.
    fn expanded(self, lead: f64, f: &dyn Fn(Centred) -> Centred) -> Option<Self> {
        let rest = Interval::from(self.rest);
        (lead.is_finite() && rest.magnitude().hi < 0.5 * self.lead.abs().max(1.0)).then_some(())?;
        let range = (Interval::point(self.lead) + rest).hull(Interval::point(self.lead));
        let slope = f(Centred::over(range.lo, range.hi)).slope;
        // An underflow would pass for an exact zero.
        let is_exact = lead.is_normal() || (lead == 0.0 && (self.lead == 0.0 || self.lead.abs() == 1.0));
        (slope.is_bounded() && is_exact).then(|| Self { lead, rest: self.rest * slope.into(), ..self })
    }

    /// One function, over each of the types that it is needed for.
    fn function(self, at: fn(f64) -> f64, near: fn(Centred) -> Centred, over: fn(Wide) -> Wide) -> Self {
        let level = if self.growth == LEVEL { self } else { Self::plain(self.whole()) };
        // A function that is zero at zero keeps its digits by itself.
        let lead = Some(at(level.lead)).filter(|&lead| lead != 0.0 || level.lead != 0.0);
        lead.and_then(|lead| level.expanded(lead, &near)).unwrap_or_else(|| Self::plain(over(self.whole())))
    }

    /// An odd function that rises to `limit`, given how far it is short of that at a positive argument.
    fn saturating(self, limit: f64, short: fn(Wide) -> Wide) -> Option<Self> {
        let range = self.range();
        (range.magnitude().lo > 1.0 && (self.growth != LEVEL || self.lead == 0.0)).then(|| {
            let size = Self { lead: limit, ..Self::plain(-short(self.whole().abs())) };
            if range.lo > 0.0 { size } else { -size }
        })
    }
}

impl Neg for Leading {
    type Output = Self;
    fn neg(self) -> Self {
        Self { lead: -self.lead, rest: -self.rest, ..self }
    }
}

impl Add for Leading {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        let size = self.size.or(other.size);
        let (lead, rank) = (self.lead + other.lead, |term: Self| (term.lead != 0.0, term.growth));
        if self.growth != other.growth {
            let [first, second] = if rank(self) > rank(other) { [self, other] } else { [other, self] };
            Self { rest: first.rest + Self { size, ..second }.in_units(first.growth), size, ..first }
        } else if lead.is_finite() {
            // What the sum has rounded off, by Knuth's steps.
            let part = lead - self.lead;
            let (lost, rest) = ((self.lead - (lead - part)) + (other.lead - part), self.rest + other.rest);
            Self { lead, rest: if lost == 0.0 { rest } else { rest + Wide::of(lost) }, size, ..self }
        } else {
            Self::plain(self.whole() + other.whole())
        }
    }
}

impl Sub for Leading {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Leading {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let (growth, size) = (self.growth.times(other.growth, 1.0), self.size.or(other.size));
        let (lead, factor) = (self.lead * other.lead, other.in_units(other.growth));
        if lead.is_normal() {
            Self { growth, lead, rest: Wide::add(self.rest * factor, other.rest.scale(self.lead)), size }
        } else {
            Self { growth, lead: 0.0, rest: self.in_units(self.growth) * factor, size }
        }
    }
}

impl Div for Leading {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        Self::mul(self, other.pow(-1.0))
    }
}

/// Smooth functions; those with a limit, and how far they are short of it; and all others.
macro_rules! functions {
    ($($smooth:ident)*; $($odd:ident $limit:expr, $short:expr,)*; $($other:ident)*) => {
        $(fn $smooth(self) -> Self { self.function(Real::$smooth, Real::$smooth, Real::$smooth) })*
        $(fn $odd(self) -> Self {
            self.saturating($limit, $short).unwrap_or_else(|| self.function(Real::$odd, Real::$odd, Real::$odd))
        })*
        $(fn $other(self) -> Self { Self::plain(self.whole().$other()) })*
    };
}

impl Real for Leading {
    const EFFORT: f64 = 50.0;

    fn of(value: f64) -> Self {
        if value.is_finite() {
            Self { lead: value, ..Self::plain(Wide::of(0.0)) }
        } else {
            Self::plain(Wide::of(value))
        }
    }
    fn scale(self, factor: f64) -> Self {
        self * Self::of(factor)
    }
    fn pow(self, exponent: f64) -> Self {
        let (lead, growth) = (self.lead.pow(exponent), LEVEL.times(self.growth, exponent));
        let expanded = (lead.is_normal() && (growth.rate + growth.power).is_finite())
            .then(|| self.expanded(lead, &|u| u.pow(exponent)));
        expanded
            .flatten()
            .map_or_else(|| Self::plain(self.whole().pow(exponent)), |term| Self { growth, ..term })
    }
    fn fused(self, fused: Fused, order: Order, c: f64) -> Self {
        Self::plain(self.whole().fused(fused, order, c))
    }
    fn apply(self, function: &impl Function) -> Self {
        Self::plain(self.whole().apply(function))
    }
    fn ln_add_exp(self, other: Self) -> Self {
        match (self - other).range() {
            gap if gap.is_regular() && gap.lo > 0.0 => self + (other - self).softplus(),
            gap if gap.is_regular() && gap.hi < 0.0 => other + (self - other).softplus(),
            _ => Self::plain(self.whole().ln_add_exp(other.whole())),
        }
    }
    fn max(self, other: Self) -> Self {
        match [self.range(), other.range()] {
            [a, b] if a.is_defined() && a.lo >= b.hi => self,
            [a, b] if b.is_defined() && b.lo >= a.hi => other,
            _ => Self::plain(Real::max(self.whole(), other.whole())),
        }
    }
    fn select(self, below: Self, otherwise: Self) -> Self {
        match self.range() {
            test if test.is_defined() && test.hi < 0.0 => below,
            test if test.is_defined() && test.lo >= 0.0 => otherwise,
            _ => Self::plain(self.whole().select(below.whole(), otherwise.whole())),
        }
    }
    fn meet(self, _: Self) -> Self {
        self
    }
    fn opaque<const N: usize>(arguments: [Self; N], call: impl FnOnce([f64; N]) -> f64) -> Self {
        Self::plain(Wide::opaque(arguments.map(Self::whole), call))
    }
    fn stepwise(self, range: impl FnOnce([f64; 2]) -> [f64; 2]) -> Self {
        Self::plain(self.whole().stepwise(range))
    }
    fn ranged(value: f64, _: impl FnOnce() -> Self) -> Self {
        if value.is_nan() {
            Self::plain(Interval::ranged(value, || Interval::ENTIRE).into())
        } else {
            Self::of(value)
        }
    }
    fn abs(self) -> Self {
        if self.range().side() == 0.0 {
            Self::plain(self.whole().abs())
        } else {
            self.scale(self.range().side())
        }
    }
    fn sigmoid(self) -> Self {
        if self.range().lo > 1.0 {
            Self::of(1.0) - (-self).sigmoid()
        } else {
            Self::plain(self.whole().sigmoid())
        }
    }
    fn exp(self) -> Self {
        if self.growth != LINEAR || self.lead == 0.0 {
            return self.function(Real::exp, Real::exp, Real::exp);
        }
        let factor = Self::plain(Self { lead: 0.0, ..self }.whole()).exp();
        Self { growth: Growth { rate: self.lead, power: 0.0 }, size: self.size, ..factor }
    }
    fn ln(self) -> Self {
        if self.range().lo >= 0.0 { self.ln_abs() } else { Self::plain(self.whole().ln()) }
    }
    fn ln_abs(self) -> Self {
        if self.growth.rate == 0.0 {
            return self.function(Real::ln_abs, Real::ln_abs, Real::ln_abs);
        }
        let line = Self { growth: LINEAR, lead: self.growth.rate, rest: Wide::of(0.0), size: self.size };
        line + Self { growth: Growth { rate: 0.0, ..self.growth }, ..self }.ln_abs()
    }
    fn sinh(self) -> Self {
        if self.growth == LINEAR {
            (self.exp() - (-self).exp()).scale(0.5)
        } else {
            self.function(Real::sinh, Real::sinh, Real::sinh)
        }
    }
    fn cosh(self) -> Self {
        if self.growth == LINEAR {
            (self.exp() + (-self).exp()).scale(0.5)
        } else {
            self.function(Real::cosh, Real::cosh, Real::cosh)
        }
    }
    fn softplus(self) -> Self {
        if self.range().lo > 1.0 { self + (-self).softplus() } else { Self::plain(self.whole().softplus()) }
    }
    fn exp_m1(self) -> Self {
        if self.range().magnitude().lo > 1.0 {
            self.exp() - Self::of(1.0)
        } else {
            self.function(Real::exp_m1, Real::exp_m1, Real::exp_m1)
        }
    }
    fn ln_1p(self) -> Self {
        if self.range().lo < -0.5 || self.growth.rate > 0.0 {
            (Self::of(1.0) + self).ln()
        } else {
            self.function(Real::ln_1p, Real::ln_1p, Real::ln_1p)
        }
    }
    fn erfc(self) -> Self {
        if self.range().hi < -1.0 { Self::of(2.0) - (-self).erfc() } else { Self::plain(self.whole().erfc()) }
    }
    functions! {
        sin cos;
        tanh 1.0, |u| u.scale(-2.0).sigmoid().scale(2.0),
        erf 1.0, |u| u.erfc(),
        atan FRAC_PI_2, |u| u.pow(-1.0).atan(),
        ;
        ln_abs_exp_m1 cbrt sign dirac floor seam comb unknown tan asin acos asinh acosh atanh gamma ln_gamma
        digamma trigamma tetragamma ln_erfc inverse_mills inverse_mills_slope
    }
}
