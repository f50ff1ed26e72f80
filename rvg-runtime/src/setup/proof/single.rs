//! Shows that a distribution fits in `f32`.

use crate::error::Fault;
use crate::model::formulas::Cdf;
use crate::model::{Source, Target};
use crate::number::ShortArray;
use crate::number::float::single_interior;
use crate::setup::bound::cover::HeapCover;
use crate::setup::bound::tails::DROPPED;
use crate::setup::integrate::quadrature::usable_range;

const LARGEST: f64 = f32::MAX as f64;

#[inline]
pub fn fits(target: &dyn Target) -> Result<(), Fault> {
    let spec = target.numbers();
    let ([lower, upper], [first, last]) = (spec.support, single_interior(spec.support));
    let beyond = if lower > LARGEST || upper < -LARGEST {
        1.0
    } else if !(first <= last) {
        return Err(Fault::NoSingle);
    } else if lower >= -LARGEST && upper <= LARGEST {
        0.0
    } else {
        share_beyond(target)?
    };
    if beyond > DROPPED { Err(Fault::BeyondSingles) } else { Ok(()) }
}

#[inline]
fn share_beyond(target: &dyn Target) -> Result<f64, Fault> {
    match target.numbers().layout.source {
        Source::Quantile => {
            let [lower, upper] = target.numbers().support;
            let extremes = [DROPPED, 1.0 - DROPPED].mapped(|u| target.quantile(u).clamp(lower, upper));
            Ok(f64::from(u8::from(extremes.iter().any(|x| x.abs() > LARGEST))))
        }
        Source::Cdf => {
            let (ends, level) = (usable_range(target)?, |x: f64| target.evaluate::<Cdf<_>>(x).level);
            let rise = |[from, to]: [f64; 2]| level(to) - level(from);
            Ok(1.0 - rise([-LARGEST, LARGEST].mapped(|x| x.clamp(ends[0], ends[1]))) / rise(ends))
        }
        Source::Density => {
            let found = HeapCover::coarse(target)?.mass_outside(target, [-LARGEST, LARGEST]);
            Ok(f64::from(u8::from(found.is_some())))
        }
    }
}
