//! The straight line in τ that an asymptote stays under.

use super::weight::{Growth, RUN, Weight};
use super::{Asymptote, Term};

/// A line that falls more slowly is still above, and sums of such powers are finite.
const STEEPEST: f64 = 1e100;
/// Terms may cancel at τ = 0 though they do not in the end.
const ROUNDING: f64 = 16.0 * f64::EPSILON;

/// `start` + `slope`·τ.
#[derive(Clone, Copy, Debug)]
pub struct Slant {
    /// Its height at τ = 0.
    pub start: f64,
    /// Its slope.
    pub slope: f64,
    /// The values stay on their side of it even with this times τ² added, which shows that a tail is light.
    pub bend: f64,
}

impl Asymptote {
    /// A line that is above it for every τ ≥ 0, if its terms show one.
    pub fn ceiling(&self) -> Option<Slant> {
        let (mut line, mut spill): (_, Option<Term>) = (Slant { start: 0.0, slope: 0.0, bend: 0.0 }, None);
        for term in self.terms().iter().rev() {
            let (growth, mut most) = (term.growth, term.weight.hi.max(-1e305));
            // A term that rises faster than any line must be outweighed by a larger one.
            if let Some(small) = spill.take() {
                most += small.weight.hi * small.growth.share_of(growth).hi;
            }
            let is_concave = growth.logs > 0.0 && growth.logs < 1.0;
            if growth.fades() {
                line.start += if most > 0.0 { most * growth.share_of(Growth::LEVEL).hi } else { 0.0 };
            } else if growth.exceeds(Growth::LOG) && most > 0.0 {
                spill = Some(Term { growth, weight: Weight::exactly(most) });
            } else {
                // A tangent at τ = 0 is under a convex term and over a concave one.
                let logs = if is_concave && most < 0.0 { 0.0 } else { growth.logs };
                let rate = growth.power + logs / RUN;
                let most = most + ROUNDING * most.abs();
                line.start += most;
                line.slope += if rate == 0.0 { 0.0 } else { most * rate };
                if growth.power > 0.0 && growth.logs >= 0.0 {
                    line.bend += 0.5 * most * growth.power * growth.power;
                }
            }
        }
        (spill.is_none() && line.start < f64::INFINITY && line.slope < STEEPEST).then(|| Slant {
            start: line.start.max(f64::MIN),
            slope: line.slope.max(-STEEPEST),
            bend: line.bend.max(-STEEPEST),
        })
    }

    /// Holds both. Unlike terms would each lose their sign in a hull, so then only a ceiling is kept.
    pub(super) fn either(&self, other: &Self) -> Self {
        let hull = self.hull(other);
        let is_level = !hull.growth().grows();
        let Some((a, b)) = (!is_level).then(|| self.ceiling().zip(other.ceiling())).flatten() else {
            return hull;
        };
        let slope = a.slope.max(b.slope);
        if hull.ceiling().is_some_and(|line| line.slope <= slope + 0.1 * slope.abs()) {
            return hull;
        }
        (Self::straight(0.0, slope) + Self::between(f64::NEG_INFINITY, a.start.max(b.start)))
            .flagged(hull.flags)
    }

    /// A line that is below it.
    pub fn floor_line(&self) -> Option<Slant> {
        (-*self).ceiling().map(|line| Slant { start: -line.start, slope: -line.slope, bend: -line.bend })
    }
}
