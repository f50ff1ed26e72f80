//! Whether rounding would bias the draws.
//!
//! The macro derives measures that cost a few instructions. They only raise a suspicion, which enclosures then settle.

use crate::draw::inversion::window::Window;
use crate::error::Fault;
use crate::model::formulas::{Extremes, Quantile, Rounding};
use crate::model::{Integers, NOISE_LIMIT, Target};
use crate::number::Interval;
#[cfg(feature = "alloc")]
use crate::{model::stepped::Stepped, setup::bound::cover::HeapCover};

/// Terms of h must be thousands of times larger than this to round by [`NOISE_LIMIT`].
const HUGE_TERMS: f64 = 1e9;
/// Three numbers that are this far from 1 would have to conspire before a quantile lost too many digits.
const EXTREME: f64 = 1e3;
/// The shares of the mass at which a quantile is enclosed. They are no round numbers, at which it may step.
const SHARES: [f64; 9] = [
    1.23e-5,
    1.07e-3,
    0.047_213_6,
    0.301_030_1,
    0.513_417_1,
    0.693_147_9,
    0.954_837_4,
    0.998_91,
    0.999_987_7,
];
/// An enclosure may span this much probability. True errors are about a sixteenth of that.
const MOST_BLUR: f64 = 2e-5;
/// Or this part of x, which a few steps lose without any cancelling.
const ROUNDED_X: f64 = 1e-12;
/// But where the whole spread is that small, only this much probability, and a few floats.
const ROUNDED_SPREAD: f64 = 2e-3;
const FEW_FLOATS: f64 = 64.0 * f64::EPSILON;

#[inline(always)]
pub fn is_slight(Rounding { terms, underflows }: Rounding<f64>) -> bool {
    terms < HUGE_TERMS && underflows == 0.0
}

#[inline(always)]
pub fn is_tame(Extremes { size }: Extremes<f64>) -> bool {
    size < EXTREME
}

#[inline(always)]
pub fn is_sliver(window: Window) -> bool {
    window.length.abs() < 1.0 / EXTREME
}

/// Judges a density by a draw at which its rounding is not known to be slight.
#[cold]
#[inline(never)]
pub fn of_density(target: &dyn Target, x: f64, rounding: Rounding<f64>) -> Result<(), Fault> {
    if rounding.underflows > 0.0 {
        return Err(Fault::Underflow { x });
    }
    let spec = target.numbers();
    // Masses that were all evaluated were weighed against each other then.
    let is_walked = |kind: Integers| spec.integers().is_ok_and(|ends| kind.is_walked(spec, ends));
    if spec.is_opaque()
        || spec.layout.integers.is_some_and(is_walked)
        || !spec.offset.is_finite()
        || target.h_over(Interval::point(x)).width() <= NOISE_LIMIT
    {
        return Ok(());
    }
    // A rare draw may fall where rounding is gross. A cover weighs all of the mass, as it does for a table.
    #[cfg(feature = "alloc")]
    if match spec.layout.integers {
        Some(_) => HeapCover::coarse(&Stepped::new(target, spec.integers()?)).is_ok(),
        None => HeapCover::coarse(target).is_ok(),
    } {
        return Ok(());
    }
    Err(Fault::Precision { x })
}

/// Refuses a quantile function whose rounding is a visible part of its spread.
#[cold]
#[inline(never)]
pub fn of_quantile(target: &dyn Target) -> Result<(), Fault> {
    // Whatever would invert through a window that cannot be made says why.
    let Ok(window) = Window::new(target) else { return Ok(()) };
    let levels = SHARES.map(|share| window.at(share));
    let places = levels.map(|u| target.quantile(u));
    for i in 1..SHARES.len() - 1 {
        let (u, x) = (levels[i], places[i]);
        let slope_to = |j: usize| ((places[j] - x) / (SHARES[j] - SHARES[i])).abs();
        let (enclosure, slope) =
            (target.enclose::<Quantile<_>>(u, u).x, slope_to(i - 1).max(slope_to(i + 1)));
        let of_x = (ROUNDED_X * x.abs()).min(ROUNDED_SPREAD * slope + FEW_FLOATS * x.abs());
        let allowed = MOST_BLUR * slope + of_x + 1e-290;
        // A difference that has lost every digit may be below zero, where a root or a logarithm of it is undefined.
        let is_far = |end: f64| end.is_finite() && (end - x).abs() > allowed;
        let is_coarse = match enclosure.is_defined() || enclosure.is_bounded() {
            true => enclosure.width() > allowed,
            false => is_far(enclosure.lo) || is_far(enclosure.hi),
        };
        if is_coarse {
            return Err(Fault::CoarseQuantile { u });
        }
    }
    Ok(())
}
