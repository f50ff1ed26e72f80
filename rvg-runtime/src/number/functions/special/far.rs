//! The special functions far out and next to zero: a leading term, and a rest that is monotone.

use super::{Chosen, Special, Voigt, landau, ln_gamma_1p};
use crate::number::functions::fused::ln_beta;
use crate::number::math::ln;
use crate::number::reals::function::Leading;
use crate::number::{Function, Interval, Order};
use core::f64::consts::{FRAC_PI_2, TAU};

/// Where Iₐ(u)·√u·e⁻ᵘ is not monotone, which is for a < ½, it lies between these from u = 1 on.
const LOW_ORDER: [f64; 2] = [0.2, 0.62];

impl Chosen {
    pub(super) fn far(&self, u: Interval, grows: bool) -> Option<Leading> {
        let Self { function, order, a, b } = *self;
        (order == Order::Value).then_some(())?;
        let (power, rate, limit) = match function {
            Special::ScaledK if grows => (a - 0.5, 0.0, 0.5 * ln(FRAC_PI_2)),
            Special::ScaledI if grows && a >= 0.5 => (-a - 0.5, 0.0, -0.5 * ln(TAU)),
            Special::ScaledI if grows && u.lo >= 1.0 && a > -1.0 => {
                let rest = Interval::new(ln(LOW_ORDER[0]), ln(LOW_ORDER[1]));
                return Some(Leading { power: -a - 0.5, rate: 0.0, rest });
            }
            // K₀ has a logarithmic pole, and is under K of any other order.
            Special::ScaledK if a == 0.0 => {
                let rest = Interval::new(f64::NEG_INFINITY, Self { a: 0.25, ..*self }.over(u).hi);
                return Some(Leading { power: -0.25, rate: 0.0, rest });
            }
            Special::LnGammaQ if grows => (a - 1.0, -1.0, -libm::lgamma(a)),
            Special::LnGammaP if !grows => (a, 0.0, -ln_gamma_1p(a)),
            Special::LnBetaInc if !grows => (a, 0.0, -ln(a) - ln_beta(a, b)),
            Special::LnLandau if grows && u.lo >= landau::FAR => (-2.0, 0.0, 0.0),
            Special::LnVoigt if grows => return Voigt { sigma: a, gamma: b }.leading(u.lo),
            _ => return None,
        };
        let near = if grows { u.lo } else { u.hi };
        let rest = self.at(near) - power * ln(near) - rate * near;
        (rest + limit).is_finite().then(|| Leading {
            power,
            rate,
            rest: Interval::new(rest.min(limit), rest.max(limit)),
        })
    }
}
