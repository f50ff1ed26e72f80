//! The special functions far out and next to zero: a leading term, and a rest that is monotone.

use super::{Chosen, Special, ln_gamma_1p};
use crate::number::functions::fused::ln_beta;
use crate::number::math::ln;
use crate::number::{Asymptote, Function, Order, Real};
use core::f64::consts::{FRAC_PI_2, TAU};

/// Where Iₐ(u)·√u·e⁻ᵘ is not monotone, which is for a < ½, it lies between these from u = 1 on.
const LOW_ORDER: [f64; 2] = [0.2, 0.62];

impl Chosen {
    pub(super) fn far(&self, u: &Asymptote) -> Option<Asymptote> {
        let Self { function, order, a, b } = *self;
        (order == Order::Value && u.side() > 0).then_some(())?;
        let (range, grows) = (u.range(), u.heading() > 0);
        // The factors of ln u and of u in the leading term, and the limit of the rest.
        let (power, rate, limit) = match function {
            Special::ScaledK if grows => (a - 0.5, 0.0, 0.5 * ln(FRAC_PI_2)),
            Special::ScaledI if grows && a >= 0.5 => (-a - 0.5, 0.0, -0.5 * ln(TAU)),
            Special::ScaledI if grows && range.lo >= 1.0 && a > -1.0 => {
                return Some(u.ln().scale(-a - 0.5) + Asymptote::between(ln(LOW_ORDER[0]), ln(LOW_ORDER[1])));
            }
            // K₀ has a logarithmic pole, and is under K of any other order.
            Special::ScaledK if u.fades() && a == 0.0 => {
                let above = u.apply(&Self { a: 0.25, ..*self }) - u.ln().scale(0.25);
                return Some(above + Asymptote::between(f64::NEG_INFINITY, 0.0));
            }
            Special::LnGammaQ if grows => (a - 1.0, -1.0, -libm::lgamma(a)),
            Special::LnGammaP if u.fades() => (a, 0.0, -ln_gamma_1p(a)),
            Special::LnBetaInc if u.fades() => (a, 0.0, -ln(a) - ln_beta(a, b)),
            _ => return None,
        };
        let near = if grows { range.lo } else { range.hi };
        let rest = self.at(near) - power * ln(near) - rate * near;
        (rest + limit).is_finite().then(|| {
            u.ln().scale(power) + u.scale(rate) + Asymptote::between(rest.min(limit), rest.max(limit))
        })
    }
}
