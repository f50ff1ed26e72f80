//! Enclosures of h, or of any other logarithm that is to be bounded.

use super::formulas::Slope;
use super::target::Target;
use crate::number::math::ln;
use crate::number::{Asymptote, Centred, Interval};

/// The steps of a slope from which evaluations are worth saving.
pub const COSTLY: f64 = 10_000.0;

/// The logarithm of a function that is to be bounded.
pub trait LogFunction {
    /// Encloses it at a point.
    fn at(&self, x: f64) -> Interval;
    /// Encloses it and its slope over an interval, unless it is opaque.
    fn over(&self, left: f64, right: f64) -> Option<[Interval; 2]>;
    /// The same with more care, for a short range over which terms cancel.
    fn closely(&self, _left: f64, _right: f64) -> Option<[Interval; 2]> {
        None
    }
    /// An upper bound over a range in a tail or near zero, where leading terms cancel.
    fn ceiling(&self, _left: f64, _right: f64) -> f64 {
        f64::INFINITY
    }
    /// Whether what is to be bounded is its value at the floor of x.
    fn has_steps(&self) -> bool {
        false
    }
    /// A better place than `x` to split a range at, where the function is known to have a kink or a jump.
    fn knot_near(&self, _x: f64, _range: [f64; 2]) -> Option<f64> {
        None
    }
}

impl LogFunction for &dyn Target {
    fn at(&self, x: f64) -> Interval {
        if self.numbers().is_opaque() { around(self.h_or_pole(x)) } else { self.h_over(Interval::point(x)) }
    }

    fn has_steps(&self) -> bool {
        self.is_stepped()
    }

    fn over(&self, left: f64, right: f64) -> Option<[Interval; 2]> {
        (!self.numbers().is_opaque()).then(|| {
            let Slope { h, slope } = self.enclose(left, right);
            [h, slope]
        })
    }

    fn closely(&self, left: f64, right: f64) -> Option<[Interval; 2]> {
        self.centred(Centred::over(left, right)).map(|h| [h.value, h.slope])
    }

    fn ceiling(&self, left: f64, right: f64) -> f64 {
        /// Terms of a path that starts further out may overflow.
        const FARTHEST_START: f64 = 1e10;
        /// Or their exponentials.
        const FARTHEST_EXPONENT: f64 = 32.0;
        // A measured table has no tail, and the path would pass over all of its knots.
        // Zero itself is left to the model of a pole, if the halvings that lead there are cheap.
        let size = Interval::new(left, right).magnitude();
        if self.knot_table(0).is_some() || (size.lo == 0.0 && self.steps() < COSTLY) {
            return f64::INFINITY;
        }
        let from = |start: f64, is_straight: bool| {
            // From a power of two, powers that cancel do so exactly. Those that only nearly do prove nothing.
            let start = f64::from_bits(start.to_bits() & f64::INFINITY.to_bits());
            let (x, rate) = (start.copysign(left), Asymptote::steady_rate(start));
            let path = if is_straight {
                Asymptote::straight(x, rate.copysign(x))
            } else {
                Asymptote::outwards(0.0, x)
            };
            let line = self.along(path).filter(|h| !h.has_moved())?.ceiling()?;
            let top = if line.slope < 0.0 { size.lo } else { size.hi };
            let tau = if is_straight { ((top - start) / rate).min(f64::MAX) } else { ln(top / start) };
            Some((line.start + line.slope * tau).max(f64::MIN))
        };
        let inwards = || {
            let above = 2.0 * size.hi.next_down().max(f64::MIN_POSITIVE);
            let start = f64::from_bits(above.to_bits() & f64::INFINITY.to_bits());
            let path = Asymptote::inwards(0.0, start.copysign(left + right));
            let line = self.along(path).filter(|h| !h.has_moved())?.ceiling()?;
            let top = if line.slope <= 0.0 { size.hi } else { size.lo };
            Some((line.start + line.slope * (ln(start) - ln(top))).max(f64::MIN))
        };
        let near = |most: f64| (size.lo > most).then_some(most);
        let starts = [
            (Some(size.lo), false),
            (near(FARTHEST_START), false),
            (near(FARTHEST_EXPONENT).or(Some(size.lo)), true),
        ];
        let ceilings = starts.into_iter().filter_map(|(start, is_straight)| from(start?, is_straight));
        let least = if size.hi < 1.0 {
            inwards().unwrap_or(f64::INFINITY)
        } else {
            ceilings.fold(f64::INFINITY, f64::min)
        };
        // The margin is for the rounding of its coefficients and exponents.
        least + 1e-6 * (1.0 + least.abs().min(1e300))
    }

    fn knot_near(&self, x: f64, range: [f64; 2]) -> Option<f64> {
        self.knot_tables().find_map(|table| table.knot_near(x, range))
    }
}

/// The least uncertainty that a computed value has.
pub fn around(value: f64) -> Interval {
    if value.is_finite() {
        let error = value.abs() * f64::EPSILON;
        Interval::new(value - error, value + error)
    } else if value < 0.0 {
        Interval::point(value)
    } else {
        Interval::ENTIRE
    }
}
