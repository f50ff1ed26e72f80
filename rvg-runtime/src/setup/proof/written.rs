//! The second opinion on the macro's rewrites: the expression as it was written.
//!
//! Its enclosure holds the true value however the written form cancels or overflows, so a rewritten value that lies
//! outside is wrong.

use crate::error::Fault;
use crate::model::formulas::Cdf;
use crate::model::{Model, NOISE_LIMIT, Source, Target};
use crate::number::{Interval, Real, Wide};

/// The written `log_density`, or the logarithm of the written `density`, or else the written `cdf` or `quantile`.
pub trait AsWritten: Target {
    /// As Rust would compute it.
    fn written_at(&self, x: f64) -> f64;
    /// Encloses it.
    fn written_over(&self, x: Interval) -> Interval;
}

impl<M: Model> AsWritten for M {
    fn written_at(&self, x: f64) -> f64 {
        self.written(x)
    }

    fn written_over(&self, x: Interval) -> Interval {
        self.written(Wide::from(x)).into()
    }
}

/// Two forms that are this close agree, with no need of an enclosure. No number of draws could tell them apart.
const CLOSE: f64 = 1e-9;

impl dyn AsWritten + '_ {
    /// The value nearest to `rewritten` that the written form allows at `x`, less `offset`; NaN if it is undefined.
    pub fn nearest_written(&self, x: f64, rewritten: f64, offset: f64) -> f64 {
        let plain = self.written_at(x) - offset;
        if (plain - rewritten).abs() <= CLOSE * rewritten.abs().min(1.0) || plain == rewritten {
            return rewritten;
        } else if self.numbers().hides_source() {
            // Only floats are to be had, which say nothing near their limits.
            return if (plain + offset).abs() < 600.0 { plain } else { rewritten };
        }
        let rounding = Interval::point(offset).scale(1.0).scale(1.0);
        match self.written_over(Interval::point(x)) {
            written if written.is_empty() => f64::NAN,
            written => rewritten.max((written - rounding).lo).min((written - rounding).hi),
        }
    }

    /// Compares the two forms at a draw.
    pub fn confirm(&self, x: f64, u: f64) -> Result<(), Fault> {
        let (spec, target): (_, &dyn Target) = (self.numbers(), self);
        // Rounding may move h this far without an error, and the others are probabilities and places.
        let (place, rewritten, offset, slack) = match spec.layout.source {
            Source::Density => (x, self.h(x), spec.offset, NOISE_LIMIT + 1e-12 * spec.offset.abs()),
            Source::Cdf => (x, target.evaluate::<Cdf<_>>(x).level, 0.0, 1e-6),
            Source::Quantile => (u, target.quantile(u), 0.0, 1e-6 * x.abs()),
        };
        // A draw next to a pole or an edge may stand for reals at which the forms have other values.
        let agrees = !rewritten.is_finite()
            || (self.nearest_written(place, rewritten, offset) - rewritten).abs()
                <= slack + CLOSE * rewritten.abs();
        if agrees { Ok(()) } else { Err(Fault::NotAsWritten { x }) }
    }
}
