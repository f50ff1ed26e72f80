//! Functions that need more than a name: an order, a table of knots, or an integral.

use super::{Interval, Wide};

/// A function of one variable that any [`Real`](super::Real) can be put `through`.
pub trait Function {
    /// Its value, or NaN outside its domain.
    fn at(&self, u: f64) -> f64;

    /// Encloses it.
    fn over(&self, u: Interval) -> Interval;

    /// Encloses it where the argument or the value may be beyond the floats.
    fn over_wide(&self, u: Wide) -> Wide {
        self.over(u.into()).into()
    }
}
