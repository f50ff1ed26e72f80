//! Proves, checks or refutes what a method assumes of a definition.

#[cfg(feature = "alloc")]
mod agreement;
mod domain;
pub(crate) mod ends;
pub(crate) mod hints;
#[cfg(feature = "alloc")]
pub(crate) mod jump;
pub(crate) mod lifetime;
pub(crate) mod masses;
mod quantile;
#[cfg(feature = "alloc")]
mod sampled;
pub(crate) mod shape;
#[cfg(feature = "alloc")]
pub(crate) mod single;
#[cfg(feature = "alloc")]
mod verify;
pub(crate) mod written;

#[cfg(feature = "alloc")]
pub(crate) use verify::verify;

use crate::error::{Fault, Property};
use crate::model::{Evidence, Source, Target};

/// Checks the numbers of a definition. A constant that is undefined is explained by a witness if there is one.
#[inline]
pub(crate) fn validate(target: &dyn Target) -> Result<(), Fault> {
    target.numbers().validate().map_err(|fault| match fault {
        Fault::Constant => defined(target).err().unwrap_or(fault),
        Fault::ZeroDensity => lifetime::fails_at_once(target).unwrap_or(fault),
        _ => fault,
    })
}

/// What [`defined`] shows of a definition with this source.
#[inline]
pub(crate) fn validity(source: Source) -> Property {
    match source {
        Source::Density => Property::Defined,
        Source::Cdf => Property::CdfIncreases,
        Source::Quantile => Property::QuantileIncreases,
    }
}

/// Shows that the expression that h comes from is defined, with a density that is not negative.
pub(crate) fn defined(target: &dyn Target) -> Result<Evidence, Fault> {
    let spec = target.numbers();
    let part = spec.part();
    let evidence = if spec.defined { Evidence::Proved } else { domain::Domain { target, part }.prove()? };
    lifetime::all_fail(target)?;
    // A jump may go down.
    Ok(if spec.may_jump() { Evidence::Checked } else { evidence })
}

/// Whether [`defined`] is shown with the help of asymptotes. If not, it finds out why.
pub(crate) fn is_defined_by(target: &dyn Target, means: ends::Means) -> bool {
    let spec = target.numbers();
    let ([left, right], domain) = (means.trimmed(spec.support), domain::Domain { target, part: spec.part() });
    // Care is several times as dear, and what it has not settled by then would take the whole budget of work.
    let tries = core::cell::Cell::new(1000u32);
    let holds = |a, b| tries.replace(tries.get().saturating_sub(1)) > 0 && means.holds_closely(a, b);
    left == right || domain.search_with([left, right], &holds).evidence().is_ok()
}

/// The end at which a monotone density is highest.
pub(crate) fn high_end(target: &dyn Target) -> Result<usize, Fault> {
    let [lower, upper] = target.numbers().support;
    match (lower.is_finite(), upper.is_finite()) {
        (false, false) => Err(Fault::NoEndForPole),
        (true, true) => {
            Ok(usize::from(target.h(0.001 * lower + 0.999 * upper) > target.h(0.999 * lower + 0.001 * upper)))
        }
        (_, upper_is_finite) => Ok(usize::from(upper_is_finite)),
    }
}
