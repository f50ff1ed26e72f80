//! Truncates a given quantile function to the support.

use crate::fault::Fault;
use crate::number::floats::{last_where, ulp};
use crate::target::Target;
use crate::target::formulas::Quantile;

/// The probabilities that the given quantile function maps into the support.
#[derive(Clone, Copy)]
pub struct Window {
    pub start: f64,
    pub length: f64,
}

impl Window {
    pub fn new(target: &dyn Target) -> Result<Self, Fault> {
        let [lower, upper] = target.numbers().support;
        let quantile = |u: f64| target.plain::<Quantile<_>>(u).x;
        let start =
            if quantile(1e-300) < lower { last_where(0.0, 1.0, |u| quantile(u) < lower) } else { 0.0 };
        let cut = quantile(1f64.next_down()) > upper;
        let end = if cut { last_where(0.0, 1.0, |u| !(quantile(u) > upper)) } else { 1.0 };
        match end - start {
            length if length > 1e10 * ulp(end) => Ok(Self { start, length }),
            _ => Err(Fault::Precision { x: if start > 0.0 { lower } else { upper } }),
        }
    }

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
        let u = last_where(0.0, 1f64.next_up(), |u| target.plain::<Quantile<_>>(u).x <= x);
        self.share(u).clamp(0.0, 1.0)
    }
}
