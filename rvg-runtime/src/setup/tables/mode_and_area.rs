//! The mode and the area, for the methods whose hats are made from little else.

use crate::error::Fault;
use crate::model::{Proofs, Target};
use crate::number::ShortArray;
use crate::number::math::{exp, ln};
use crate::number::power::allowance;
#[cfg(feature = "alloc")]
use crate::setup::integrate::quadrature::Quadrature;
use crate::setup::proof::hints::MODE_SLACK;
use crate::setup::search::half_width::half_width;
use crate::setup::search::probe::{Point, Probe};

/// A given area is only good to six digits, so an unproved hat gets this many times the usual allowance.
const SIX_DIGITS: f64 = 10.0;

/// What `utdr`, `ssr` and `srou` start from.
#[derive(Clone, Copy)]
pub struct ModeAndArea {
    /// The mode, with a height that is not below the density anywhere.
    pub top: Point,
    pub log_area: f64,
    /// The area divided by that height.
    pub width: f64,
    /// The fraction by which the density may pass the hat before a draw fails: ∞ if the hat is proved.
    pub slack: f64,
}

impl ModeAndArea {
    /// `proved` says whether the shape that the hat rests on is proved.
    pub fn new(target: &dyn Target, mode: f64, log_area: f64, proved: bool) -> Result<Self, Fault> {
        let probe = Probe::new(target);
        let x = probe.spec.confine(mode);
        let h = target.h(x);
        let top = Point { x, h: h + MODE_SLACK, slope: f64::NAN, curve: f64::NAN };
        let width = exp(log_area - h);
        probe.check_precision(top, width)?;
        if !(width < 1e300) {
            return Err(Fault::BeyondFloats);
        }
        Ok(Self {
            top,
            log_area,
            width,
            slack: if proved { f64::INFINITY } else { SIX_DIGITS * allowance(h) },
        })
    }

    /// Takes what is given, and finds the rest.
    #[cfg(feature = "alloc")]
    pub fn find(target: &dyn Target, proofs: &mut Proofs) -> Result<Self, Fault> {
        let spec = target.numbers();
        let log_area = match spec.area {
            Some(area) => ln(area) - spec.offset,
            None => Quadrature::plain(target)?.log_area,
        };
        let mode = spec.mode.map_or_else(|| Probe::new(target).mode().map(|top| top.x), Ok)?;
        Self::new(target, mode, log_area, proofs.record_concave_hat())
    }

    /// The bounds on −v and v of the ratio of uniforms, where u is at most 1.
    pub fn half_widths(self, target: &dyn Target) -> [f64; 2] {
        let shares = target.numbers().cdf_at_mode.map_or([1.0; 2], |below| [below, 1.0 - below]);
        shares.mapped(|share| share * self.width)
    }

    /// Widens `half_widths` to what the density really needs, so that the hat does not rest on quadrature.
    #[cfg(feature = "alloc")]
    pub fn proved_half_widths(self, target: &dyn Target) -> Result<[f64; 2], Fault> {
        let mut widths = self.half_widths(target);
        for (side, width) in widths.iter_mut().enumerate() {
            let needed = half_width(&mut Probe::new(target), self.top, side, 0.5 * self.width)?;
            *width = width.max(needed);
        }
        Ok(widths)
    }
}
