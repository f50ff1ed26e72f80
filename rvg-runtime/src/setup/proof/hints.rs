//! Checks the known values that a definition gives: `mode`, `area`, `cdf_at_mode` and `start`.

use crate::error::Fault;
use crate::model::Target;
use crate::model::log_function::LogFunction;
use crate::setup::search::probe::Probe;

/// How far below its maximum h may be at a given `mode`. Methods that rely on the mode allow for it.
pub const MODE_SLACK: f64 = 1e-7;

/// Checks the given mode of a density that has only one.
pub fn single_mode(target: &dyn Target, given: f64) -> Result<(), Fault> {
    let top = Probe::new(target).mode()?;
    compare_mode(target, given, top.x, top.h)
}

fn compare_mode(target: &dyn Target, given: f64, found: f64, highest: f64) -> Result<(), Fault> {
    let spec = target.numbers();
    let inside = given >= spec.support[0] && given <= spec.support[1] && given.is_finite();
    let x = spec.confine(given);
    let is_high = |h: f64| h >= highest - 0.5 * MODE_SLACK - 8.0 * f64::EPSILON * highest.abs();
    if inside && (is_high(target.h(x)) || (!spec.is_opaque() && is_high(target.at(x).hi))) {
        return Ok(());
    }
    Err(Fault::WrongMode { given, found: if found.abs() < 1e-12 * given.abs() { 0.0 } else { found } })
}

/// Checks that `start` points are usable. Without parameters they must also make a hull of finite area;
/// with them the mode moves, so the hull is extended instead.
pub fn start(target: &dyn Target) -> Result<(), Fault> {
    let (spec, points) = (target.numbers(), target.start_points());
    let usable =
        |x: f64| x >= spec.support[0] && x <= spec.support[1] && target.h(spec.confine(x)).is_finite();
    if let Some(&x) = points.iter().find(|&&x| !x.is_finite() || !usable(x)) {
        return Err(Fault::StartOutside { x });
    }
    if spec.layout.varies || points.is_empty() {
        return Ok(());
    }
    let mode = Probe::new(target).mode()?.x;
    let covered = |side: usize| {
        spec.support[side].is_finite() || points.iter().any(|&x| (x - mode) * (side as f64 - 0.5) > 0.0)
    };
    if covered(0) && covered(1) { Ok(()) } else { Err(Fault::StartOneSided { x: mode }) }
}

#[cfg(feature = "alloc")]
pub use global::{any_mode, areas};

#[cfg(feature = "alloc")]
mod global {
    use super::{Fault, Probe, Target, compare_mode};
    use crate::model::Evidence;
    use crate::number::math::{exp, ln};
    use crate::setup::bound::cover::HeapCover;
    use crate::setup::bound::supremum::{Supremum, Unbounded};
    use crate::setup::integrate::quadrature::Quadrature;

    /// Checks the given mode of a density of any shape.
    pub fn any_mode(target: &dyn Target, given: f64) -> Result<Evidence, Fault> {
        let (cover, range) = (HeapCover::coarse(target)?, target.numbers().range());
        match Supremum::find(&target, target, &cover, range, f64::NEG_INFINITY) {
            Ok(top) => compare_mode(target, given, top.x, top.seen).map(|()| top.evidence),
            Err(Unbounded(pole)) if (pole - given).abs() <= 1e-12 * given.abs() + 1e-300 => {
                Ok(cover.evidence)
            }
            Err(Unbounded(pole)) => Err(Fault::WrongMode { given, found: pole }),
        }
    }

    /// Checks `area` and `cdf_at_mode` against quadrature, to six digits.
    pub fn areas(target: &dyn Target, table: &Quadrature) -> Result<(), Fault> {
        let spec = target.numbers();
        let (log_area, slack) = (table.log_area + spec.offset, 1e-6 + 10.0 * table.excess);
        if let Some(given) = spec.area.filter(|&given| !((ln(given) - log_area).abs() <= slack)) {
            return Err(Fault::WrongArea { given, found: exp(log_area) });
        }
        if let Some(given) = spec.cdf_at_mode {
            let mode = spec.mode.map_or_else(|| Probe::new(target).mode().map(|top| top.x), Ok)?;
            let found = table.view().cdf(mode);
            if !((given - found).abs() <= slack) {
                return Err(Fault::WrongCdfAtMode { given, found });
            }
        }
        Ok(())
    }
}
