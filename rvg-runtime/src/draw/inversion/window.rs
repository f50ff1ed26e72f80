//! A given quantile function, truncated to the support.

use crate::draw::storage::record::record;
use crate::model::Target;
use crate::number::floats::last_where;

record! {
    /// The probabilities that the given quantile function maps into the support.
    pub struct Window {
        pub start: f64,
        pub length: f64,
    }
}

impl Window {
    /// The probability, as the quantile function takes it, for a `share` of the support's mass.
    #[inline]
    pub fn at(self, share: f64) -> f64 {
        self.start + share * self.length
    }

    pub fn share(self, u: f64) -> f64 {
        (u - self.start) / self.length
    }

    /// Inverts the quantile function by bisection.
    pub fn cdf(self, target: &dyn Target, x: f64) -> f64 {
        self.invert(|u| target.quantile(u), x)
    }

    /// The share of the mass that `quantile` maps to `x` or less.
    pub fn invert(self, quantile: impl Fn(f64) -> f64, x: f64) -> f64 {
        let u = last_where(0.0, 1f64.next_up(), |u| {
            (quantile(u.min(1f64.next_down())) <= x) == (self.length > 0.0)
        });
        self.share(u).clamp(0.0, 1.0)
    }
}
