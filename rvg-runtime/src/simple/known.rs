//! The mode and the area, for the methods whose hats are made from little else.

use crate::analysis::mode::{Point, Probe};
use crate::analysis::search::Outcome;
use crate::fault::Fault;
use crate::method::Method;
use crate::number::math::{exp, ln};
use crate::number::power::Power;
use crate::number::power::allowance;
use crate::once;
use crate::proof::hints::{self, MODE_SLACK};
use crate::target::{Model, Target};
use rand_core::Rng;

/// What `utdr`, `ssr` and `srou` start from.
#[derive(Clone, Copy)]
pub struct Known {
    /// The mode, with a height that is not below the density anywhere.
    pub top: Point,
    pub log_area: f64,
    /// The area divided by that height.
    pub width: f64,
    /// The fraction by which the density may pass the hat before a draw fails: ∞ if the hat is proved.
    pub slack: f64,
}

impl Known {
    fn new(target: &dyn Target, mode: f64, log_area: f64, proved: bool) -> Result<Self, Fault> {
        let probe = Probe::new(target);
        let x = probe.spec.confine(mode);
        let h = target.h(x);
        let top = Point { x, h: h + MODE_SLACK, slope: f64::NAN, curve: f64::NAN };
        let width = exp(log_area - h);
        probe.check_precision(top, width)?;
        if !(width < 1e300) {
            return Err(Fault::BeyondFloats);
        }
        Ok(Self { top, log_area, width, slack: if proved { f64::INFINITY } else { 10.0 * allowance(h) } })
    }

    /// Takes what is given, and finds the rest.
    #[cfg(feature = "alloc")]
    pub fn find(target: &dyn Target, proofs: &mut crate::proof::Proofs) -> Result<Self, Fault> {
        let spec = target.numbers();
        let log_area = match spec.area {
            Some(area) => ln(area) - spec.offset,
            None => crate::analysis::quadrature::Quadrature::plain(target)?.log_area,
        };
        let mode = spec.mode.map_or_else(|| Probe::new(target).mode().map(|top| top.x), Ok)?;
        Self::new(target, mode, log_area, proofs.record_concave_hat())
    }

    /// What a plan was built from, if its first word is the mode and its summary has the area.
    #[cfg(feature = "alloc")]
    pub fn recall(
        target: &dyn Target,
        plan: &crate::method::Plan,
        proofs: &mut crate::proof::Proofs,
    ) -> Result<Self, Fault> {
        Self::new(target, plan.words[0], plan.summary.log_area, proofs.record_concave_hat())
    }

    /// The bounds on −v and v of the ratio of uniforms, where u is at most 1.
    pub fn half_widths(self, target: &dyn Target) -> [f64; 2] {
        let shares = target.numbers().cdf_at_mode.map_or([1.0; 2], |below| [below, 1.0 - below]);
        shares.map(|share| share * self.width)
    }

    /// Widens `half_widths` to what the density really needs, so that the hat does not rest on quadrature.
    #[cfg(feature = "alloc")]
    pub fn proved_half_widths(self, target: &dyn Target) -> Result<[f64; 2], Fault> {
        let mut widths = self.half_widths(target);
        for (side, width) in widths.iter_mut().enumerate() {
            let needed = crate::analysis::rectangle::half_width(
                &mut Probe::new(target),
                self.top,
                side,
                0.5 * self.width,
            )?;
            *width = width.max(needed);
        }
        Ok(widths)
    }

    /// One draw, by `draw` if the mode and the area are given, and as other methods make it if not.
    #[inline]
    pub fn once<K: Method, M: Model, R: Rng + ?Sized>(
        model: &M,
        rng: &mut R,
        draw: impl FnOnce(Self, &mut R) -> Result<f64, Fault>,
    ) -> Result<f64, Fault> {
        match Self::given(model)? {
            Some(known) => draw(known, rng),
            None => once::draw::<K, M, R>(model, rng),
        }
    }

    fn given(target: &dyn Target) -> Result<Option<Self>, Fault> {
        let spec = target.numbers();
        let Some((mode, area)) = spec.mode.zip(spec.area) else { return Ok(None) };
        once::check_defined(target)?;
        if once::quick_proof(target, Power::ROOT.0) != Outcome::Proved && !spec.is_opaque() {
            return Ok(None);
        }
        let plausible = |known: &Self| {
            let step = 1e-4 * known.width;
            let is_lower = |x: f64| target.h(spec.confine(x)) <= known.top.h - 0.99 * MODE_SLACK;
            is_lower(mode - step)
                && is_lower(mode + step)
                && spec.cdf_at_mode.is_none_or(|p| (0.0..=1.0).contains(&p))
        };
        match Self::new(target, mode, ln(area) - spec.offset, false) {
            Ok(known) if plausible(&known) && mode >= spec.support[0] && mode <= spec.support[1] => {
                Ok(Some(known))
            }
            // Either the mode is wrong or rounding hides it, and then the general way needs neither value.
            _ => hints::single_mode(target, mode).map(|()| None),
        }
    }
}
