//! Enclosures far out in a tail, where the leading terms of a formula cancel.
//!
//! In floats, 1 − x / √(1 + x²) is rounding from x = 10⁸ on, and so is its [`Interval`]. Here each step keeps its
//! leading term apart from the rest, so that two such terms cancel exactly. Their coefficients are multiplied in
//! floats, as any constants of a formula are.

use super::{Centred, Function, Fused, Interval, Order, Real, Wide};
use core::f64::consts::FRAC_PI_2;
use core::ops::{Add, Div, Mul, Neg, Sub};

/// |x|^`power` · (`lead` + `rest`), over a range of x. Many times slower than an [`Interval`].
#[derive(Clone, Copy, Debug)]
pub struct Leading {
    power: f64,
    lead: f64,
    rest: Wide,
    /// The range of |x|. A constant has not heard of it.
    size: Option<[f64; 2]>,
}

/// |x| to a power. Only what depends on x has any power but 0.
fn raised(size: Option<[f64; 2]>, power: f64) -> Wide {
    match size {
        Some([least, most]) if power != 0.0 => Wide::from(Interval::new(least, most)).pow(power),
        _ => Wide::of(1.0),
    }
}

impl Leading {
    /// The variable itself, over a range on one side of zero.
    pub fn over(left: f64, right: f64) -> Self {
        let size = Interval::new(left, right).magnitude();
        Self { power: 1.0, lead: left.signum(), rest: Wide::of(0.0), size: Some([size.lo, size.hi]) }
    }

    /// Encloses it.
    pub fn whole(self) -> Wide {
        self.in_units(0.0)
    }

    fn range(self) -> Interval {
        self.whole().into()
    }

    /// Encloses it over |x| to a `power`.
    fn in_units(self, power: f64) -> Wide {
        let factor = if self.lead == 0.0 { self.rest } else { Wide::of(self.lead) + self.rest };
        if self.power == power { factor } else { factor * raised(self.size, self.power - power) }
    }

    /// What has no leading term.
    fn plain(rest: Wide) -> Self {
        Self { power: 0.0, lead: 0.0, rest, size: None }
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
        let level = if self.power == 0.0 { self } else { Self::plain(self.whole()) };
        // A function that is zero at zero keeps its digits by itself.
        let lead = Some(at(level.lead)).filter(|&lead| lead != 0.0 || level.lead != 0.0);
        lead.and_then(|lead| level.expanded(lead, &near)).unwrap_or_else(|| Self::plain(over(self.whole())))
    }

    /// An odd function that rises to `limit`, given how far it is short of that at a positive argument.
    fn saturating(self, limit: f64, short: fn(Wide) -> Wide) -> Option<Self> {
        let range = self.range();
        (range.magnitude().lo > 1.0 && (self.power != 0.0 || self.lead == 0.0)).then(|| {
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
        let (lead, rank) = (self.lead + other.lead, |term: Self| (term.lead != 0.0, term.power));
        if self.power != other.power {
            let [first, second] = if rank(self) > rank(other) { [self, other] } else { [other, self] };
            Self { rest: first.rest + Self { size, ..second }.in_units(first.power), size, ..first }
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
        let (power, size) = (Add::add(self.power, other.power), self.size.or(other.size));
        let (lead, factor) = (self.lead * other.lead, other.in_units(other.power));
        if lead.is_normal() {
            Self { power, lead, rest: Wide::add(self.rest * factor, other.rest.scale(self.lead)), size }
        } else {
            Self { power, lead: 0.0, rest: self.in_units(self.power) * factor, size }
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
        let (lead, power) = (self.lead.pow(exponent), self.power * exponent);
        let expanded =
            (lead.is_normal() && power.is_finite()).then(|| self.expanded(lead, &|u| u.pow(exponent)));
        expanded
            .flatten()
            .map_or_else(|| Self::plain(self.whole().pow(exponent)), |term| Self { power, ..term })
    }
    fn fused(self, fused: Fused, order: Order, c: f64) -> Self {
        Self::plain(self.whole().fused(fused, order, c))
    }
    fn apply(self, function: &impl Function) -> Self {
        Self::plain(self.whole().apply(function))
    }
    fn ln_add_exp(self, other: Self) -> Self {
        Self::plain(self.whole().ln_add_exp(other.whole()))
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
    fn softplus(self) -> Self {
        if self.range().lo > 1.0 { self + (-self).softplus() } else { Self::plain(self.whole().softplus()) }
    }
    fn exp_m1(self) -> Self {
        if self.range().hi < -1.0 {
            self.exp() - Self::of(1.0)
        } else {
            self.function(Real::exp_m1, Real::exp_m1, Real::exp_m1)
        }
    }
    fn ln_1p(self) -> Self {
        if self.range().lo < -0.5 {
            (Self::of(1.0) + self).ln()
        } else {
            self.function(Real::ln_1p, Real::ln_1p, Real::ln_1p)
        }
    }
    fn erfc(self) -> Self {
        if self.range().hi < -1.0 { Self::of(2.0) - (-self).erfc() } else { Self::plain(self.whole().erfc()) }
    }
    functions! {
        exp ln ln_abs sin cos sinh cosh;
        tanh 1.0, |u| u.scale(-2.0).sigmoid().scale(2.0),
        erf 1.0, |u| u.erfc(),
        atan FRAC_PI_2, |u| u.pow(-1.0).atan(),
        ;
        ln_abs_exp_m1 cbrt sign dirac floor seam comb unknown tan asin acos asinh acosh atanh gamma ln_gamma
        digamma trigamma tetragamma ln_erfc inverse_mills inverse_mills_slope
    }
}
