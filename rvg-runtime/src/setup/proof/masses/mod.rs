//! The mass at an integer, and the proof that every one is a number and is not negative.

#[cfg(feature = "alloc")]
pub mod beyond;
pub mod digits;
pub mod telescope;

use super::written::AsWritten;
use crate::error::{Fault, MassFault};
use crate::model::formulas::{Validity, Values};
use crate::model::log_function::LogFunction;
use crate::model::stepped::Stepped;
use crate::model::{Density, Evidence, Formula, Model, NOISE_LIMIT, Spec, Target};
use crate::number::math::{ceil, floor};
use crate::number::{Interval, Real, Wide};
use crate::setup::search::bisection::{Verdict, search, search_past_underflow};
use telescope::{is_steep, rises};

/// Two forms that are this close differ only by rounding.
const ROUNDING: f64 = 1e-6;
/// So few integers are tried one by one.
const FEW: f64 = 4.0;
/// A mass whose logarithm is this far under the highest hardly competes with it.
const LOG_RIVAL: f64 = -7.0;

/// h at an integer. A rewrite may hold at every real but a few, which is enough for a density and not here, so the
/// expression as written has the last word. If the constant of h is not finite, as at the edge of a parameter's range,
/// this is the logarithm of the mass as written.
#[inline]
pub fn log_mass(model: &dyn AsWritten, k: f64) -> Result<f64, Fault> {
    let (offset, written) = (model.numbers().offset, model.written_at(k));
    let h = match if offset.is_finite() { model.h(k) } else { f64::NAN } {
        h if (written - offset - h).abs() < ROUNDING || (h == written && h < 0.0 && h.is_infinite()) => h,
        _ if written.is_nan() && is_undefined(model, k) => f64::NAN,
        _ if offset.is_finite() && written.is_finite() && is_steep(model, k) => written - offset,
        h if offset.is_finite() && !h.is_nan() => model.nearest_written(k, h, offset),
        _ => {
            let enclosure = model.written_over(Interval::point(k));
            let is_tight = enclosure.is_defined() && enclosure.width() < ROUNDING;
            let whole = if is_tight && !enclosure.contains(written) { enclosure.middle() } else { written };
            whole - if offset.is_finite() { offset } else { 0.0 }
        }
    };
    match h {
        f64::INFINITY => Err(MassFault::Infinite { k }.into()),
        h if h.is_nan() => Err(flaw(model, k)),
        h => Ok(h),
    }
}

/// The masses from the first integer to the last, if they are data as they stand.
#[inline]
pub fn weights<M: Model>(model: &M, [first, last]: [f64; 2]) -> impl Iterator<Item = f64> + Clone {
    let count = ((last - first) as usize).saturating_add(1);
    // A signed integer becomes a float in one instruction.
    (0..count).map(move |place| model.fields::<Validity<_>, _>(first + place as i64 as f64).size)
}

/// The largest of the weights of the integers from `first`, if they make a distribution.
#[inline]
pub fn heaviest_weight(weights: impl Iterator<Item = f64>, first: f64) -> Result<f64, Fault> {
    let mut heaviest = 0.0;
    for (place, weight) in weights.enumerate() {
        let k = first + place as f64;
        match weight {
            0.0..f64::INFINITY => heaviest = if weight > heaviest { weight } else { heaviest },
            f64::INFINITY => return Err(MassFault::Infinite { k }.into()),
            ..0.0 => return Err(MassFault::Negative { k }.into()),
            _ => return Err(MassFault::Undefined { k }.into()),
        }
    }
    if heaviest > 0.0 { Ok(heaviest) } else { Err(MassFault::Zero.into()) }
}

/// Whether the expression is NaN by its meaning, and not by an overflow.
#[inline]
fn is_undefined(target: &dyn Target, k: f64) -> bool {
    target.plain::<Validity<_>>(k).domain.is_nan()
}

/// The masses as written, with nothing known of their slope. They stand in for h if its constant is not finite.
pub struct Verbatim<'a>(pub &'a dyn AsWritten);

impl Verbatim<'_> {
    /// The one of the two that bounds the masses.
    #[inline]
    pub fn if_needed(&self) -> &dyn Target {
        if self.0.numbers().offset.is_finite() { self.0 } else { self }
    }
}

impl Density for Verbatim<'_> {
    #[inline]
    fn h(&self, k: f64) -> f64 {
        log_mass(self.0, k).unwrap_or(f64::NAN)
    }

    fn h_around(&self, k: f64) -> Interval {
        self.0.written_over(Interval::point(k))
    }
}

impl Target for Verbatim<'_> {
    #[inline]
    fn numbers(&self) -> &Spec {
        self.0.numbers()
    }
    #[inline]
    fn point(&self, _: Formula, _: f64) -> Values<f64> {
        Values::Missing
    }
    #[inline]
    fn h_over(&self, k: Interval) -> Interval {
        self.0.written_over(k)
    }
    #[inline]
    fn interval(&self, formula: Formula, k: Interval) -> Values<Interval> {
        Values::from_fn(formula, |place| if place == 0 { self.h_over(k) } else { k.unknown() })
    }
    #[inline]
    fn wide(&self, formula: Formula, k: Wide) -> Values<Wide> {
        Values::from_fn(formula, |place| if place == 0 { self.h_over(k.into()).into() } else { k.unknown() })
    }
}

/// The two highest of the masses that were evaluated one by one, each as an integer and its h.
pub struct Heaviest([(f64, f64); 2]);

impl Heaviest {
    pub const NONE: Self = Self([(0.0, f64::NEG_INFINITY); 2]);

    #[inline]
    pub fn note(&mut self, k: f64, h: f64) {
        if h > self.0[1].1 {
            self.0 = if h > self.0[0].1 { [(k, h), self.0[0]] } else { [self.0[0], (k, h)] };
        }
    }

    /// Refuses them if rounding may have shifted mass from one to the other, as a cover would.
    #[inline]
    pub fn check_precision(&self, model: &dyn AsWritten) -> Result<(), Fault> {
        let ([(k, top), (rival, next)], verbatim) = (self.0, Verbatim(model));
        // Equal rows of data round alike, as in a softmax at a temperature near zero.
        let is_tie = top == next && model.numbers().layout.integers.is_some_and(|kind| kind.reads_data);
        if next == f64::NEG_INFINITY || is_tie {
            return Ok(());
        }
        let steps: &dyn Target = &Stepped::new(verbatim.if_needed(), [k.min(rival), k.max(rival)]);
        let noise = steps.at(k).width().max(steps.at(rival).width());
        let is_biased = noise > NOISE_LIMIT && noise < f64::INFINITY && next - top > LOG_RIVAL - noise;
        if is_biased { Err(Fault::Precision { x: k }) } else { Ok(()) }
    }
}

/// Why the mass at `k` has no logarithm.
#[inline]
pub fn flaw(target: &dyn Target, k: f64) -> Fault {
    if target.plain::<Validity<_>>(k).size < 0.0 {
        MassFault::Negative { k }
    } else {
        MassFault::Undefined { k }
    }
    .into()
}

/// Shows it of the integers of a range, with at most `budget` enclosures.
#[inline]
pub fn valid(model: &dyn AsWritten, range: [f64; 2], budget: usize) -> Result<Evidence, Fault> {
    log_mass(model, 0f64.clamp(range[0], range[1]))?;
    let (target, mut fault): (&dyn Target, _) = (model, Fault::Constant);
    // A CDF is often singular where it begins or ends, so the masses there are evaluated.
    let inner = |cut: usize| [range[0] + 1.0, range[1] - cut as f64];
    if let Some(cut) = (0..2).find(|&cut| range[1] - range[0] > FEW && rises(target, inner(cut))) {
        let mut left_out = (0..2).filter(|&side| inner(cut)[side] != range[side] && range[side] != 0.0);
        return left_out
            .try_for_each(|side| log_mass(model, range[side]).map(drop))
            .map(|()| Evidence::Proved);
    }
    let mut judge = |left: f64, right: f64, least: f64| {
        let (first, last) = (ceil(left), floor(right));
        let is_few = last - first < FEW;
        if !is_few {
            let Validity { size, domain } = target.enclose(first, last);
            if size.lo >= least && domain.is_defined() || rises(target, [first, last]) {
                return Verdict::Holds;
            }
        }
        let near_zero = |step: f64| if last <= 0.0 { last - step } else { first + step };
        let mut tried = [0.0, 1.0, 2.0, 3.0].into_iter().filter(|&step| step <= last - first).map(near_zero);
        match tried.find_map(|k| log_mass(model, k).err()) {
            Some(found) => {
                fault = found;
                Verdict::Fails(first)
            }
            None if is_few => Verdict::Holds,
            None => Verdict::Open,
        }
    };
    let outcome =
        search_past_underflow(|least| search(range, budget, &mut |left, right, _| judge(left, right, least)));
    outcome.evidence().map_err(|_| fault)
}
