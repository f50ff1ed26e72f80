//! Enclosures by the mean value theorem, for where terms cancel.
//!
//! Over a range of width w, an [`Interval`] of 1 − 2x + x² is 4w too wide however near x is to 1, so its logarithm has
//! no bound there. Each step here also lies within its value at the centre plus its slope times the distance.

use super::{Function, Fused, Interval, Order, Real};
use core::f64::consts::FRAC_2_SQRT_PI;
use core::ops::{Add, Div, Mul, Neg, Sub};

const ONE: Interval = Interval::point(1.0);

/// A function over a range of x. Several times slower than an [`Interval`].
#[derive(Clone, Copy, Debug)]
pub struct Centred {
    /// Encloses it.
    pub value: Interval,
    /// Encloses its slope; unbounded if that is unknown, or if it may jump.
    pub slope: Interval,
    centre: Interval,
    /// No x is further than this from the centre. It is 0 for a constant.
    reach: f64,
}

impl Centred {
    /// The variable itself, over a range.
    pub fn over(left: f64, right: f64) -> Self {
        let (value, centre) = (Interval::new(left, right), Interval::point(0.5 * left + 0.5 * right));
        Self { value, slope: ONE, centre, reach: (value - centre).magnitude().hi }
    }

    fn narrowed(mut self) -> Self {
        if !(self.value.is_regular() && self.slope.is_regular()) {
            self.slope = Interval::ENTIRE;
        } else if self.slope.is_bounded() && self.centre.is_regular() {
            let most = self.slope.magnitude().hi * self.reach * (1.0 + 2.0 * f64::EPSILON);
            // The product may have underflowed.
            let most = if self.reach == 0.0 { 0.0 } else { most + f64::MIN_POSITIVE };
            let by_slope = self.centre + Interval::new(-most, most);
            self.value = self.value.within(by_slope.lo, by_slope.hi);
        }
        self
    }

    /// `f` of it, where `slope` encloses f′ given the argument and the result.
    fn chain(self, f: &dyn Fn(Interval) -> Interval, slope: &dyn Fn(Interval, Interval) -> Interval) -> Self {
        let value = f(self.value);
        let slope =
            if self.slope.is_bounded() { slope(self.value, value) * self.slope } else { Interval::ENTIRE };
        Self { value, slope, centre: f(self.centre), ..self }.narrowed()
    }

    fn without_slope(self, f: &dyn Fn(Interval) -> Interval) -> Self {
        Self { value: f(self.value), slope: Interval::ENTIRE, centre: f(self.centre), ..self }
    }

    /// `f` of both. The `slope` counts only if theirs are known.
    fn joined(self, other: Self, f: fn(Interval, Interval) -> Interval, slope: Interval) -> Self {
        let is_known = self.slope.is_bounded() && other.slope.is_bounded();
        Self {
            value: f(self.value, other.value),
            slope: if is_known { slope } else { Interval::ENTIRE },
            centre: f(self.centre, other.centre),
            reach: self.reach.max(other.reach),
        }
        .narrowed()
    }

    fn fixed(value: Interval) -> Self {
        Self { value, slope: Interval::ENTIRE, centre: value, reach: 0.0 }
    }
}

impl Neg for Centred {
    type Output = Self;
    fn neg(self) -> Self {
        Self { value: -self.value, slope: -self.slope, centre: -self.centre, ..self }
    }
}

impl Add for Centred {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        self.joined(other, Interval::add, self.slope + other.slope)
    }
}

impl Sub for Centred {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Centred {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        self.joined(other, Interval::mul, Interval::add(self.slope * other.value, self.value * other.slope))
    }
}

impl Div for Centred {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        Self::mul(self, other.pow(-1.0))
    }
}

/// The slope of erf.
fn bell(u: Interval) -> Interval {
    (-u.pow(2.0)).exp().scale(FRAC_2_SQRT_PI).scale(1.0)
}

/// Functions with their slopes, in terms of the argument and the result; and then those without.
macro_rules! functions {
    ($($name:ident $slope:expr,)*; $($other:ident)*) => {
        $(fn $name(self) -> Self { self.chain(&Interval::$name, &$slope) })*
        $(fn $other(self) -> Self { self.without_slope(&Interval::$other) })*
    };
}

impl Real for Centred {
    const EFFORT: f64 = 20.0;

    #[inline]
    fn watched(self) -> Self {
        self
    }
    fn of(value: f64) -> Self {
        Self { slope: Interval::point(0.0), ..Self::fixed(Interval::point(value)) }
    }
    fn scale(self, factor: f64) -> Self {
        self.chain(&|u| u.scale(factor), &|_, _| Interval::point(factor))
    }
    fn pow(self, exponent: f64) -> Self {
        // Only a whole exponent is sure to lose nothing when 1 is taken from it.
        let is_whole = exponent % 1.0 == 0.0 && exponent.abs() < 1e15;
        self.chain(&|u| u.pow(exponent), &|u, v| {
            if is_whole { u.pow(exponent - 1.0) } else { v / u }.scale(exponent)
        })
    }
    fn fused(self, fused: Fused, order: Order, c: f64) -> Self {
        match order {
            Order::Value => {
                self.chain(&|u| u.fused(fused, order, c), &|u, _| u.fused(fused, Order::Slope, c))
            }
            _ => self.without_slope(&|u| u.fused(fused, order, c)),
        }
    }
    fn apply(self, function: &impl Function) -> Self {
        self.without_slope(&|u| function.over(u))
    }
    fn ln_add_exp(self, other: Self) -> Self {
        self.joined(other, Interval::ln_add_exp, self.slope.hull(other.slope))
    }
    fn max(self, other: Self) -> Self {
        self.joined(other, Real::max, self.slope.hull(other.slope))
    }
    fn select(self, below: Self, otherwise: Self) -> Self {
        match self.value {
            test if test.is_defined() && test.hi < 0.0 => below,
            test if test.is_defined() && test.lo >= 0.0 => otherwise,
            test => Self::fixed(test.select(below.value, otherwise.value)),
        }
    }
    fn meet(self, other: Self) -> Self {
        Self { value: self.value.meet(other.value), ..self }
    }
    fn opaque<const N: usize>(arguments: [Self; N], call: impl FnOnce([f64; N]) -> f64) -> Self {
        Self::fixed(Interval::opaque(arguments.map(|argument| argument.value), call))
    }
    fn stepwise(self, range: impl FnOnce([f64; 2]) -> [f64; 2]) -> Self {
        Self::fixed(self.value.stepwise(range))
    }
    fn ranged(value: f64, _: impl FnOnce() -> Self) -> Self {
        if value.is_nan() {
            Self::fixed(Interval::ranged(value, || Interval::ENTIRE))
        } else {
            Self::of(value)
        }
    }
    functions! {
        exp |_, v| v,
        exp_m1 |u, _| u.exp(),
        ln |u, _| u.reciprocal(),
        ln_abs |u, _| u.reciprocal(),
        ln_1p |u, _| (u + ONE).reciprocal(),
        ln_abs_exp_m1 |u, _| -(-u).exp_m1().reciprocal(),
        softplus |u, _| u.sigmoid(),
        sigmoid |u, v| v * (-u).sigmoid(),
        abs |u, _| u.sign(),
        sin |u, _| u.cos(),
        cos |u, _| -u.sin(),
        tan |_, v| ONE + v.pow(2.0),
        atan |u, _| (ONE + u.pow(2.0)).reciprocal(),
        sinh |u, _| u.cosh(),
        cosh |u, _| u.sinh(),
        tanh |u, _| u.cosh().pow(-2.0),
        asinh |u, _| (ONE + u.pow(2.0)).pow(-0.5),
        ln_gamma |u, _| u.digamma(),
        erf |u, _| bell(u),
        erfc |u, _| -bell(u),
        ln_erfc |u, _| -u.inverse_mills(),
        ;
        cbrt sign dirac floor seam comb unknown asin acos acosh atanh gamma digamma trigamma tetragamma inverse_mills
        inverse_mills_slope
    }
}
