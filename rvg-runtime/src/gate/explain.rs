//! The cause of a fault, where more can be said than the code that found it knew.

use crate::error::{Fault, Part};
use crate::model::formulas::Validity;
use crate::model::{Formula, Source, Target};
use crate::number::{Interval, round_to_digits};
use crate::setup::proof::written::AsWritten;

/// Refuses a `cdf` that a parameter makes level or NaN throughout, as 0 does a copula's. Bounds would blame rounding.
pub fn rises(model: &dyn AsWritten) -> Result<(), Fault> {
    let (spec, target): (_, &dyn Target) = (model.numbers(), model);
    let [first, last] = spec.interior();
    let (near, far) = (first.max(last.min(1.0) - 2.0), last.min(first.max(-1.0) + 2.0));
    let [x, other] = [0.618, 0.27].map(|share| near + share * (far - near));
    if spec.layout.source != Source::Cdf || spec.hides_source() || target.h(x).is_finite() {
        return Ok(());
    }
    match [x, other, first, last].map(|x| model.written_at(x)) {
        levels
            if levels.iter().all(|level| level.is_nan())
                && !model.written_over(Interval::point(x)).is_regular() =>
        {
            Err(Fault::Undefined { part: spec.part(), x: round_to_digits(x, 12), valid: None })
        }
        levels if levels.iter().all(|&level| level == levels[0]) => Err(Fault::ZeroDensity),
        _ => Ok(()),
    }
}

#[cold]
pub fn explain(target: &dyn Target, fault: Fault) -> Fault {
    let spec = target.numbers();
    #[cfg(feature = "alloc")]
    let fault = crate::setup::proof::jump::explain(target, fault);
    match fault {
        // The logarithm of an opaque density is all that shows that it is negative.
        Fault::Undefined { part: Part::Density, x, valid }
            if spec.is_opaque() && target.plain::<Validity<_>>(x).size < 0.0 =>
        {
            Fault::Negative { part: Part::Density, x, valid }
        }
        Fault::ZeroDensity if spec.is_opaque() && spec.has(Formula::Rounding) && spec.offset.is_finite() => {
            Fault::OwnZero
        }
        Fault::Precision { x } if spec.layout.integrates => Fault::LooseIntegral { x },
        fault => fault,
    }
}
