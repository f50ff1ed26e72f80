//! Special functions, measured tables and integrals.
//!
//! They are ordinary functions. [`sampler!`](crate::sampler) also knows them, if they are written as
//! `rvg::math::name(…)` or imported by a `use` inside the invocation. There they are differentiated and bounded like
//! any other operation, and work in logarithms where they would overflow.
//!
//! ```
//! use rvg::math::{bessel_k, integral, interp};
//!
//! assert!((bessel_k(0.5, 2.0) - 0.119_937_771_968_061).abs() < 1e-14);
//! assert_eq!(interp(1.5, [1.0, 2.0], [10.0, 20.0]), 15.0);
//! assert!((integral(0.0, f64::INFINITY, |t| (-t).exp()) - 1.0).abs() < 1e-12);
//! ```
//!
//! Each gives NaN outside its domain. Each list of a table is a slice, an array or a `Vec`, of `f64` or of `f32`.

use rvg_runtime::{Fused, Grid, Join, Knots, Measurement, Numbers, Order, Real, Special};

mod lists;

mod sealed {
    /// Any primitive number, so that a count or an order needs no cast.
    pub trait Number: Copy {
        fn real(self) -> f64;
    }

    macro_rules! numbers {
        ($($ty:ty)*) => { $(impl Number for $ty { #[inline] fn real(self) -> f64 { self as f64 } })* };
    }

    numbers!(f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
}

use lists::List;
use sealed::Number;

macro_rules! of_one_real {
    ($($(#[$doc:meta])* $name:ident)*) => {$(
        $(#[$doc])*
        #[inline]
        #[must_use]
        pub fn $name(x: f64) -> f64 {
            Real::$name(x)
        }
    )*};
}

of_one_real! {
    /// The gamma function Γ(x).
    gamma
    /// ln|Γ(x)|.
    ln_gamma
    /// The slope of ln Γ.
    digamma
    /// The error function.
    erf
    /// 1 − erf(x), with all of its digits.
    erfc
    /// ln(1 + eˣ).
    softplus
    /// 1 / (1 + e⁻ˣ).
    sigmoid
}

/// The CDF of the standard normal distribution.
#[inline]
#[must_use]
pub fn normal_cdf(x: f64) -> f64 {
    0.5 * erfc(-core::f64::consts::FRAC_1_SQRT_2 * x)
}

/// ln Γ(a) + ln Γ(b) − ln Γ(a + b).
#[inline]
#[must_use]
pub fn ln_beta(a: f64, b: f64) -> f64 {
    rvg_runtime::ln_beta(a, b)
}

/// ln k!, which is ln Γ(k + 1). `k` may have any number type.
#[must_use]
pub fn ln_factorial(k: impl Number) -> f64 {
    ln_gamma(k.real() + 1.0)
}

/// The logarithm of the binomial coefficient; −∞ for a whole `k` outside `0..=n`. Both may have any number type.
#[must_use]
pub fn ln_choose(n: impl Number, k: impl Number) -> f64 {
    let (n, k) = (n.real(), k.real());
    let (few, many) = if k < n - k { (k, n - k) } else { (n - k, k) };
    if few < 0.0 {
        return ln_factorial(n) - ln_factorial(k) - ln_factorial(n - k);
    }
    (many + 1.0).fused(Fused::LnRising, Order::Value, few) - ln_factorial(few)
}

#[inline]
fn special(function: Special, constants: [f64; 2], x: f64) -> f64 {
    x.apply(&function.with(Order::Value, constants))
}

/// The regularised lower incomplete gamma function, for 0 < a ≤ 10⁹: the CDF of a gamma distribution.
#[inline]
#[must_use]
pub fn gamma_p(a: f64, x: f64) -> f64 {
    Real::exp(special(Special::LnGammaP, [a, 0.0], x))
}

/// 1 − [`gamma_p`], with all of its digits.
#[inline]
#[must_use]
pub fn gamma_q(a: f64, x: f64) -> f64 {
    Real::exp(special(Special::LnGammaQ, [a, 0.0], x))
}

/// The regularised incomplete beta function, for a and b up to 10⁹: the CDF of a beta distribution.
#[inline]
#[must_use]
pub fn beta_inc(a: f64, b: f64, x: f64) -> f64 {
    Real::exp(special(Special::LnBetaInc, [a, b], x))
}

/// The modified Bessel function of the first kind. `x` may be negative only if the order is whole.
#[must_use]
pub fn bessel_i(order: impl Number, x: f64) -> f64 {
    let order = if order.real() % 1.0 == 0.0 { order.real().abs() } else { order.real() };
    if order < -1.0 {
        let weight = core::f64::consts::FRAC_2_PI * Real::sin(core::f64::consts::PI * (-order % 2.0));
        return bessel_i(-order, x) + weight * bessel_k(order, x);
    }
    let power = if order == 0.0 { 0.0 } else { order * Real::ln(x.abs()) };
    let log = if x.is_infinite() {
        x.abs()
    } else {
        special(Special::ScaledI, [order, 0.0], x.abs()) + power + x.abs()
    };
    Real::exp(log) * if x < 0.0 { Real::pow(-1.0, order) } else { 1.0 }
}

/// The modified Bessel function of the second kind, for x ≥ 0.
#[must_use]
pub fn bessel_k(order: impl Number, x: f64) -> f64 {
    let order = order.real().abs();
    let power = if order == 0.0 { 0.0 } else { order * Real::ln(x) };
    if x == f64::INFINITY { 0.0 } else { Real::exp(special(Special::ScaledK, [order, 0.0], x) - power - x) }
}

/// The Bessel function of the first kind, for a whole order up to ±10⁵.
#[must_use]
pub fn bessel_j(n: impl Number, x: f64) -> f64 {
    special(Special::BesselJ, [n.real(), 0.0], x)
}

/// The Voigt profile: the density of a normal of standard deviation `sigma` plus a Cauchy of half-width `gamma`.
///
/// Either may be zero. If both are, it is infinite at zero and zero elsewhere, as SciPy's `voigt_profile` is.
#[must_use]
pub fn voigt(x: f64, sigma: f64, gamma: f64) -> f64 {
    if sigma == 0.0 && gamma == 0.0 && !x.is_nan() {
        return if x == 0.0 { f64::INFINITY } else { 0.0 };
    }
    Real::exp(special(Special::LnVoigt, [sigma, gamma], x))
}

/// The standard Landau density, ∫ exp(−t·ln t − x·t)·sin(πt) dt / π over t > 0. Its mode is near −0.2228.
///
/// It is that of ROOT and GSL, and SciPy's `landau` with `loc = ln(π/2)` and `scale = π/2`.
#[must_use]
pub fn landau(x: f64) -> f64 {
    Real::exp(special(Special::LnLandau, [0.0; 2], x))
}

/// The straight lines through the knots (`xs[i]`, `ys[i]`). A repeated x is a jump.
///
/// The `xs` must be in order, which `sampler!` checks and this function does not.
#[must_use]
pub fn interp<X: Measurement, Y: Measurement>(x: f64, xs: impl List<X>, ys: impl List<Y>) -> f64 {
    Knots { join: Join::Line, places: Numbers::of(xs.as_ref()), heights: Numbers::of(ys.as_ref()) }.at(x)
}

/// Like [`interp`], with lines that are straight in log-log. It is zero next to a knot whose y is zero.
#[must_use]
pub fn interp_log<X: Measurement, Y: Measurement>(x: f64, xs: impl List<X>, ys: impl List<Y>) -> f64 {
    Knots { join: Join::Power, places: Numbers::of(xs.as_ref()), heights: Numbers::of(ys.as_ref()) }.at(x)
}

/// `heights[i]` from `edges[i]` up to `edges[i + 1]`. Heights are densities, so divide counts by the widths.
///
/// The `edges` must be in order, which `sampler!` checks and this function does not.
#[must_use]
pub fn histogram<X: Measurement, Y: Measurement>(x: f64, edges: impl List<X>, heights: impl List<Y>) -> f64 {
    Knots { join: Join::Level, places: Numbers::of(edges.as_ref()), heights: Numbers::of(heights.as_ref()) }
        .at(x)
}

fn grid<'a>(join: Join, [xs, ys, heights]: [Numbers<'a>; 3]) -> Grid<'a> {
    Grid::new(Knots { join, places: xs, heights }, Knots { join, places: ys, heights: ys }, false)
}

/// `heights[i * (y_edges.len() - 1) + j]` on the cell that starts at (`x_edges[i]`, `y_edges[j]`).
///
/// The edges must rise strictly, which `sampler!` checks and this function does not.
#[must_use]
pub fn histogram_2d<X: Measurement, Y: Measurement, H: Measurement>(
    x: f64,
    y: f64,
    x_edges: impl List<X>,
    y_edges: impl List<Y>,
    heights: impl List<H>,
) -> f64 {
    grid(
        Join::Level,
        [Numbers::of(x_edges.as_ref()), Numbers::of(y_edges.as_ref()), Numbers::of(heights.as_ref())],
    )
    .at(x, y)
}

/// The bilinear surface through `values[i * ys.len() + j]` at (`xs[i]`, `ys[j]`).
///
/// The `xs` and the `ys` must rise strictly, which `sampler!` checks and this function does not.
#[must_use]
pub fn interp_2d<X: Measurement, Y: Measurement, V: Measurement>(
    x: f64,
    y: f64,
    xs: impl List<X>,
    ys: impl List<Y>,
    values: impl List<V>,
) -> f64 {
    grid(Join::Line, [Numbers::of(xs.as_ref()), Numbers::of(ys.as_ref()), Numbers::of(values.as_ref())])
        .at(x, y)
}

/// The integral of `f` from `a` to `b`, either of which may be infinite; NaN if it does not converge.
///
/// Inside `sampler!` its error has a proved bound. Here `f` is only seen at points, so a narrow spike can be missed.
#[must_use]
pub fn integral(a: f64, b: f64, mut f: impl FnMut(f64) -> f64) -> f64 {
    rvg_runtime::integral(a, b, &mut f)
}
