//! Proves that an expression is defined and that a density is not negative, or a CDF does not decrease.

use super::quantile;
use crate::error::{Fault, Part};
use crate::model::formulas::{ProposalValidity, Quantile, Validity};
use crate::model::{Evidence, Formula, Target};
use crate::number::floats::{last_where, split};
use crate::number::{Interval, ShortArray, round_to_digits};
use crate::setup::search::bisection::{
    Outcome, THOROUGH, TINY, Verdict, beside, inside, search, search_past_underflow, shortest,
};

/// A pole of a quantile function this near to 0 or 1 is the end itself, as that of tan(π(u − ½)) is but for rounding.
const AT_AN_END: f64 = 1e-14;

/// One expression whose domain is in question.
#[derive(Clone, Copy)]
pub struct Domain<'a> {
    pub target: &'a dyn Target,
    pub part: Part,
}

impl Domain<'_> {
    fn formula(self) -> Formula {
        match self.part {
            Part::Density | Part::Cdf | Part::Hazard | Part::Survival => Formula::Validity,
            Part::Quantile => Formula::Quantile,
            Part::Proposal => Formula::ProposalValidity,
        }
    }

    fn enclose(self, left: f64, right: f64) -> Validity<Interval> {
        match self.part {
            Part::Density | Part::Cdf | Part::Hazard | Part::Survival => self.target.enclose(left, right),
            Part::Quantile => {
                let Quantile { x, slope } = self.target.enclose(left, right);
                Validity { size: slope, domain: x }
            }
            Part::Proposal => {
                let ProposalValidity { size, domain } = self.target.enclose(left, right);
                Validity { size, domain }
            }
        }
    }

    fn fails_at(self, x: f64) -> bool {
        let Validity { size, domain } = self.enclose(x, x);
        domain.is_empty() || size.hi < 0.0
    }

    /// Searches all of `range` but the few floats at its ends.
    fn search(self, range: [f64; 2]) -> Outcome {
        self.search_with(inside(range), &|_, _| false)
    }

    /// Searches all of `range`, with a second opinion on where the property `holds`.
    pub fn search_with(self, range: [f64; 2], holds: &dyn Fn(f64, f64) -> bool) -> Outcome {
        search_past_underflow(|least| self.search_above(least, range, holds))
    }

    fn search_above(self, least: f64, range: [f64; 2], holds: &dyn Fn(f64, f64) -> bool) -> Outcome {
        search(range, THOROUGH, &mut |left, right, middle| {
            let Validity { size, domain } = self.enclose(left, right);
            // The sign of a slope says nothing across a pole.
            let pole_matters = self.part == Part::Quantile && right > AT_AN_END && left < 1.0 - AT_AN_END;
            let sound = if pole_matters { domain.is_regular() } else { domain.is_defined() };
            if (sound && size.lo >= least) || holds(left, right) {
                return Verdict::Holds;
            }
            let Some(x) = middle else { return self.across(range, [left, right]) };
            let at_point = self.enclose(x, x);
            if at_point.domain.is_empty() || at_point.size.hi < 0.0 {
                Verdict::Fails(x)
            } else if sound
                && within_rounding(-size, -at_point.size, [x, right], &|x| -self.enclose(x, x).size)
            {
                Verdict::Holds
            } else {
                Verdict::Open
            }
        })
    }

    /// Judges a leaf from its two sides. It may hold the edge of a domain, a removable point, a jump or a pole.
    fn across(self, range: [f64; 2], leaf: [f64; 2]) -> Verdict {
        let sides = beside(leaf).mapped(|x| x.clamp(range[0], range[1]));
        if let Some(&x) = sides.iter().find(|&&x| self.fails_at(x)) {
            return Verdict::Fails(x);
        }
        let [before, after] = sides.mapped(|x| self.enclose(x, x));
        let known = |Validity { size, domain }: Validity<Interval>| match self.part {
            Part::Quantile => domain.is_bounded(),
            _ => size.lo > f64::NEG_INFINITY,
        };
        if self.part == Part::Quantile && quantile::steps_down(before.domain, after.domain) {
            Verdict::Fails(leaf[0])
        } else if known(before) && known(after) {
            Verdict::Holds
        } else {
            Verdict::Open
        }
    }

    /// Proves or checks the property.
    pub fn prove(self) -> Result<Evidence, Fault> {
        let spec = self.target.numbers();
        let range = if self.part == Part::Quantile { [0.0, 1.0] } else { spec.range() };
        let outcome = if spec.hides(self.formula()) { Outcome::Undecided } else { self.search(range) };
        let x = match outcome.evidence() {
            Err(x) => shortest(x, |x| x > range[0] && x < range[1] && self.fails_at(x)),
            // Set-up evaluates a density or a CDF anyway, but nothing else would look at a quantile function.
            Ok(Evidence::Checked) if self.part == Part::Quantile => {
                return quantile::check(self.target, quantile::FEW_STEPS);
            }
            Ok(evidence) => return Ok(evidence),
        };
        let valid = if self.formula() == Formula::Validity { self.valid_part(range) } else { None };
        Err(match self.enclose(x, x).domain.is_empty() {
            true => Fault::Undefined { part: self.part, x, valid },
            false => Fault::Negative { part: self.part, x, valid },
        })
    }

    /// A narrower support on which the property holds.
    fn valid_part(self, mut range: [f64; 2]) -> Option<[f64; 2]> {
        let is_good = |x: f64| !self.fails_at(x) && self.target.h(x).is_finite();
        let find_good =
            &mut |_, _, x: Option<f64>| x.filter(|&x| is_good(x)).map_or(Verdict::Open, Verdict::Fails);
        let Outcome::Refuted(good) = search(range, 2000, find_good) else { return None };
        for _ in 0..4 {
            let Outcome::Refuted(bad) = self.search(range) else {
                return Some(range.mapped(|end| if end.abs() == f64::MAX { end * 2.0 } else { end }));
            };
            let sign = (bad - good).signum();
            let edge = sign * last_where(sign * good, sign * bad, |x| !self.fails_at(sign * x));
            let fits = |short: &f64| (short - edge).abs() < 1e-4 * edge.abs() && !self.fails_at(*short);
            let short = (1..17).map(|digits| round_to_digits(edge, digits)).find(fits);
            range[usize::from(bad > good)] = if edge.abs() < TINY { 0.0 } else { short.unwrap_or(edge) };
        }
        None
    }
}

/// Whether a quantity that should not be positive exceeds zero, over an interval, by no more than the
/// rounding that hides its sign at the middle `x`, where it is `at_point`. The interval ends at `right`, and `at`
/// encloses the quantity at any point.
pub fn within_rounding(
    over: Interval,
    at_point: Interval,
    [x, right]: [f64; 2],
    at: &dyn Fn(f64) -> Interval,
) -> bool {
    /// A share of the way that leads to no round number.
    const ASIDE: f64 = 0.061_803_398_874_989_48;
    let hides = |point: Interval| point.is_bounded() && over.hi <= 4.0 * point.width();
    // At a jump or a kink the enclosure holds both sides. Rounding is as wide beside the point too.
    at_point.hi >= 0.0 && hides(at_point) && hides(at(x + ASIDE * (split(x, right).unwrap_or(x) - x)))
}
