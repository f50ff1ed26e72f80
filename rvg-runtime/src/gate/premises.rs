//! The quick way through the gate for one draw: asymptotes settle the ends, and intervals the rest.

use crate::model::formulas::{Cdf, Validity, Values};
use crate::model::{Formula, Model, Source, Target};
use crate::number::{Asymptote, Centred, Interval, ShortArray};
use crate::setup::proof::{self, ends::Means};

/// `Validity` and `Cdf`, over the types that see terms cancel.
pub trait Premises {
    fn along(&self, formula: Formula, x: Asymptote) -> Values<Asymptote>;
    fn centred(&self, formula: Formula, x: Centred) -> Values<Centred>;
}

impl<M: Model> Premises for M {
    fn along(&self, formula: Formula, x: Asymptote) -> Values<Asymptote> {
        self.premise(formula, x)
    }

    fn centred(&self, formula: Formula, x: Centred) -> Values<Centred> {
        self.premise(formula, x)
    }
}

/// A support of masses that reaches beyond this has a tail.
const LONG: f64 = 1e4;

/// Whether a formula is as it should be, from a point all the way to an end.
fn holds_along(premises: &dyn Premises, formula: Formula, from: f64, end: f64) -> bool {
    let holds = |path: Asymptote| match premises.along(formula, path) {
        Values::Validity(Validity { size, domain }) => domain.is_defined() && size.is_never_negative(),
        Values::Cdf(Cdf { level }) => level.is_regular(),
        _ => false,
    };
    if end.is_finite() {
        return holds(Asymptote::inwards(end, from - end));
    }
    holds(Asymptote::outwards(0.0, from))
        || (from.abs() >= 4.0 && holds(Asymptote::straight(from, Asymptote::steady_rate(from))))
}

/// The same of enclosures.
fn holds<T: Copy>(values: Values<T>, range: fn(T) -> Interval) -> bool {
    match values {
        Values::Validity(Validity { size, domain }) => range(domain).is_defined() && range(size).lo >= 0.0,
        Values::Cdf(Cdf { level }) => range(level).is_regular(),
        _ => false,
    }
}

/// Hands `prove` the three ways to show that a formula is as it should be.
fn by_all_means(
    target: &dyn Target,
    premises: &dyn Premises,
    formula: Formula,
    prove: impl FnOnce(Means) -> bool,
) -> bool {
    prove(Means {
        over: &|left, right| holds(target.interval(formula, Interval::new(left, right)), |range| range),
        closely: &|left, right| {
            holds(premises.centred(formula, Centred::over(left, right)), |form| form.value)
        },
        along: &|from, end| holds_along(premises, formula, from, end),
    })
}

/// Whether the density or the CDF is valid. If this does not show it, the long way finds out why.
pub fn is_defined(target: &dyn Target, premises: &dyn Premises) -> bool {
    let spec = target.numbers();
    let suits = spec.layout.source != Source::Quantile && !spec.has(Formula::Survivors) && !spec.is_opaque();
    let prove = |means: Means| proof::is_defined_by(target, means);
    suits && (spec.defined || by_all_means(target, premises, Formula::Validity, prove))
}

/// Whether a CDF with no step written in it has no pole either, which alone could make one.
pub fn is_continuous(target: &dyn Target, premises: &dyn Premises) -> bool {
    let spec = target.numbers();
    spec.layout.is_unbroken && by_all_means(target, premises, Formula::Cdf, |means| means.prove(spec.support))
}

/// The integers whose masses are still to be shown valid.
pub fn without_tails(range: [f64; 2], premises: &dyn Premises) -> [f64; 2] {
    [0, 1].mapped(|side| {
        let outwards = 2.0 * side as f64 - 1.0;
        let least = (range[1 - side] * outwards).max(0.0);
        let mut starts = [4.0, 64.0, 1024.0].mapped(|distance| outwards * (least + distance)).into_iter();
        let holds = |&start: &f64| holds_along(premises, Formula::Validity, start, outwards * f64::INFINITY);
        let is_long = range[side] * outwards > least + LONG;
        is_long.then(|| starts.find(holds)).flatten().unwrap_or(range[side])
    })
}
