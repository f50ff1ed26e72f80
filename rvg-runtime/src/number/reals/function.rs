//! Functions that need more than a name: an order, a table of knots, or an integral.

use super::Interval;

/// `power`·ln u + `rate`·u + `rest`.
#[derive(Clone, Copy, Debug)]
pub struct Leading {
    pub power: f64,
    pub rate: f64,
    pub rest: Interval,
}

/// A function of one variable that any [`Real`](super::Real) can `apply`.
pub trait Function {
    /// Its value, or NaN outside its domain.
    fn at(&self, u: f64) -> f64;

    /// Encloses it.
    fn over(&self, u: Interval) -> Interval;

    /// Encloses it where `u` has run into the limits of the floats, given ln|u| too.
    fn over_by_log(&self, u: Interval, _log: Interval) -> Interval {
        self.over(u)
    }

    /// Its leading terms over a positive range that `grows` without end, or else runs down to zero.
    fn leading(&self, _u: Interval, _grows: bool) -> Option<Leading> {
        None
    }

    /// Encloses the logarithm of its size, for where the value underflows.
    fn log_size(&self, _u: Interval) -> Interval {
        Interval::ENTIRE
    }
}
