//! Bessel functions, the incomplete gamma and beta functions, the Landau density and the Voigt profile.
//!
//! Each is computed in a form that neither overflows nor underflows, and in which it is monotone as far as that is
//! possible. So the values at the ends of a range enclose it, however wide the range is.

mod bessel_j;
mod by_order;
mod far;
mod incomplete;
mod landau;
mod modified;
mod voigt;

use crate::number::reals::function::Leading;
use crate::number::reals::interval::SINGULAR;
use crate::number::{Function, Interval, Order, Real};
use by_order::ByOrder;
use voigt::Voigt;

const INFINITY: f64 = f64::INFINITY;
/// The relative error that a formula here may have. A table from mpmath tests it.
const ERROR: f64 = 1e-12;

/// A function of u with the constants a and b.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Special {
    /// ln(Iₐ(u)·e⁻ᵘ / uᵃ), for a > −1.
    ScaledI,
    /// ln(Kₐ(u)·eᵘ·uᵃ), for a ≥ 0.
    ScaledK,
    /// ln(Iᵤ(a)·e⁻ᵃ), of an order u ≥ 0, for a ≥ 0.
    IByOrder,
    /// ln(Kᵤ(a)·eᵃ), for a ≥ 0.
    KByOrder,
    /// Jₐ(u), for a whole a.
    BesselJ,
    /// Jₐ(u) / u, for a whole a other than 0.
    Jinc,
    /// The logarithm of the regularised lower incomplete gamma function.
    LnGammaP,
    /// That of the upper one.
    LnGammaQ,
    /// That of the regularised incomplete beta function.
    LnBetaInc,
    /// That of the standard Landau density.
    LnLandau,
    /// That of the Voigt profile, with σ = a and γ = b. They are not negative, and not both zero.
    LnVoigt,
}

impl Special {
    /// The function with these constants, or its first or second derivative.
    #[inline]
    pub fn with(self, order: Order, constants: [f64; 2]) -> impl Function {
        Chosen { function: self, order, a: constants[0], b: constants[1] }
    }

    /// The least and the largest u, unless the constants are outside its domain or would take too many terms.
    fn domain(self, a: f64, b: f64) -> Option<[f64; 2]> {
        let is_shape = |shape: f64| shape > 0.0 && shape <= incomplete::LARGEST_SHAPE;
        match self {
            Self::ScaledI => (a > -1.0 && a <= modified::LARGEST_ORDER).then_some([0.0, INFINITY]),
            Self::ScaledK => (0.0..=modified::LARGEST_ORDER).contains(&a).then_some([0.0, INFINITY]),
            Self::IByOrder => (0.0..INFINITY).contains(&a).then_some([0.0, INFINITY]),
            Self::KByOrder => (0.0..INFINITY).contains(&a).then_some([-INFINITY, INFINITY]),
            Self::Jinc if a == 0.0 => None,
            Self::BesselJ | Self::Jinc => {
                (a % 1.0 == 0.0 && a.abs() <= bessel_j::LARGEST_ORDER).then_some([-INFINITY, INFINITY])
            }
            Self::LnGammaP | Self::LnGammaQ => is_shape(a).then_some([0.0, INFINITY]),
            Self::LnBetaInc => (is_shape(a) && is_shape(b)).then_some([0.0, 1.0]),
            Self::LnLandau => Some([-INFINITY, INFINITY]),
            Self::LnVoigt => (a >= 0.0 && b >= 0.0 && a + b > 0.0 && a + b <= voigt::WIDEST)
                .then_some([-INFINITY, INFINITY]),
        }
    }
}

struct Chosen {
    function: Special,
    order: Order,
    a: f64,
    b: f64,
}

impl Function for Chosen {
    fn at(&self, u: f64) -> f64 {
        let Self { function, order, a, b } = *self;
        if !function.domain(a, b).is_some_and(|[least, most]| u >= least && u <= most) {
            return f64::NAN;
        }
        let u = u + 0.0;
        match function {
            Special::ScaledI if a < 0.0 => modified::lowered(order, a, u),
            Special::ScaledI => modified::first_kind(a, u).get(order),
            Special::ScaledK => modified::second_kind(a, u, order).get(order),
            Special::IByOrder => ByOrder { bend: -1.0, z: a }.at(order, u),
            Special::KByOrder => ByOrder { bend: 1.0, z: a }.at(order, u),
            Special::BesselJ => bessel_j::derivative(order, a, &|n| bessel_j::at(n, u)),
            Special::Jinc => bessel_j::jinc_at(order, a, u),
            Special::LnGammaP => incomplete::gamma_at(order, a, u, 0),
            Special::LnGammaQ => incomplete::gamma_at(order, a, u, 1),
            Special::LnBetaInc => incomplete::beta_at(order, [a, b], u),
            Special::LnLandau => landau::at(order, u),
            Special::LnVoigt => Voigt { sigma: a, gamma: b }.at(order, u),
        }
    }

    fn over(&self, u: Interval) -> Interval {
        let Self { function, order, a, b } = *self;
        let Some([least, most]) = function.domain(a, b) else { return Interval::EMPTY };
        u.on_domain(least, most, |u| {
            let bare = Interval::new(u.lo + 0.0, u.hi + 0.0);
            let result = match function {
                Special::ScaledI if a < 0.0 => modified::lowered(order, a, bare),
                Special::ScaledI => modified::first_kind_over(order, a, bare),
                Special::ScaledK => modified::second_kind_over(order, a, bare),
                Special::IByOrder => ByOrder { bend: -1.0, z: a }.over(order, bare),
                Special::KByOrder => ByOrder { bend: 1.0, z: a }.over(order, bare),
                Special::BesselJ => bessel_j::derivative(order, a, &|n| bessel_j::over(n, bare)),
                Special::Jinc => bessel_j::jinc_over(order, a, bare),
                Special::LnGammaP => incomplete::gamma_over(order, a, bare, 0),
                Special::LnGammaQ => incomplete::gamma_over(order, a, bare, 1),
                Special::LnBetaInc => incomplete::beta_over(order, [a, b], bare),
                Special::LnLandau => landau::over(order, bare),
                Special::LnVoigt => Voigt { sigma: a, gamma: b }.over(order, bare),
            };
            let is_smooth = matches!(function, Special::LnLandau | Special::LnVoigt);
            let pole = if bare.lo == 0.0 && !is_smooth && !result.is_bounded() { SINGULAR } else { 0 };
            let may_underflow = matches!(function, Special::BesselJ | Special::Jinc);
            if may_underflow { result.into_value_over(u) } else { Interval { flags: u.flags, ..result } }
                .flagged(pole)
        })
    }

    fn leading(&self, u: Interval, grows: bool) -> Option<Leading> {
        self.far(u, grows)
    }

    fn log_size(&self, u: Interval) -> Interval {
        let power = match (self.function, self.order) {
            (Special::BesselJ, Order::Value) => 0.0,
            (Special::Jinc, Order::Value) => 1.0,
            _ => return Interval::ENTIRE,
        };
        Interval::new(-INFINITY, bessel_j::log_most(self.a, power, u))
    }

    fn over_by_log(&self, range: Interval, log: Interval) -> Interval {
        /// From here on, and up to its inverse, the function is a line in ln u to the last digit.
        const FAR: f64 = 1e250;

        let (edge, rate) = match self.function {
            Special::LnVoigt if self.order == Order::Value && range.hi <= 0.0 => {
                return self.over_by_log(-range, log);
            }
            _ if self.order != Order::Value || !(range.lo >= 0.0) => return self.over(range),
            Special::ScaledI if range.hi > FAR => (FAR, -self.a - 0.5),
            Special::ScaledK if range.hi > FAR => (FAR, self.a - 0.5),
            Special::LnLandau if range.hi > FAR => (FAR, -2.0),
            Special::LnVoigt if range.hi > FAR && self.b > 0.0 && self.a + self.b < 1e-20 * FAR => {
                (FAR, -2.0)
            }
            Special::LnGammaP | Special::LnBetaInc if range.lo < 1.0 / FAR => (1.0 / FAR, self.a),
            _ => return self.over(range),
        };
        let near = if edge > 1.0 { range.within(0.0, edge) } else { range.within(edge, INFINITY) };
        let beyond = (log - Interval::point(edge).ln()).on_side(edge - 1.0);
        self.over(near) + beyond.scale(rate)
    }
}

/// Encloses a computed value, whose error is relative to its size plus `floor`.
fn around(value: f64, floor: f64) -> Interval {
    if value.is_nan() {
        return Interval::ENTIRE;
    }
    // An infinity may be an overflow.
    let finite = value.clamp(f64::MIN, f64::MAX);
    let error = ERROR * finite.abs() + ERROR * floor + f64::MIN_POSITIVE;
    Interval::new(finite - error, finite + error)
}

/// Encloses a monotone function, given enclosures at points.
fn monotone(u: Interval, at: &dyn Fn(f64) -> Interval) -> Interval {
    let first = at(u.lo);
    if u.lo == u.hi { first } else { first.hull(at(u.hi)) }
}

/// ln Γ(1 + a), with all of its digits for a small a.
fn ln_gamma_1p(a: f64) -> f64 {
    /// Euler's constant, and ζ(2) to ζ(8).
    const ZETA: [f64; 8] = [
        0.577_215_664_901_532_9,
        1.644_934_066_848_226_4,
        1.202_056_903_159_594_3,
        1.082_323_233_711_138_2,
        1.036_927_755_143_37,
        1.017_343_061_984_449,
        1.008_349_277_381_923,
        1.004_077_356_197_944,
    ];
    if a.abs() >= 0.01 {
        return libm::lgamma(1.0 + a);
    }
    (0..ZETA.len()).rev().fold(0.0, |sum, k| -a * (sum + ZETA[k] / (k + 1) as f64))
}
