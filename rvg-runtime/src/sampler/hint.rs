//! The compiler's error for `quantile` on a sampler that does not invert.
//!
//! A method of that name on the type itself would clash with a user's own. These can never be called, so they clash with nothing.

/// Nothing implements it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not draw by inversion; add `#[method(inverse)]` to its definition",
    label = "this needs `#[method(inverse)]`"
)]
pub trait Inverts {}

/// The methods that `#[method(inverse)]` adds.
#[expect(missing_docs, reason = "they only stand in for those")]
pub trait NeedsMethodInverse {
    fn quantile(&self, _: f64) {}
    fn quantiles(&self, _: &mut [f64]) {}
    fn cdf(&self, _: f64) {}
}
