//! The quick way through the gate for one draw: asymptotes settle the ends, and intervals the rest.

use crate::model::formulas::{Cdf, Values};
use crate::model::{Formula, Source, Target};
use crate::number::Asymptote;
use crate::setup::proof::{self, ends};

/// Says whether `Validity` or `Cdf` is as it should be, from a point all the way to an end.
pub type Along<'a> = &'a dyn Fn(Formula, f64, f64) -> bool;

/// A support of masses that reaches beyond this has a tail.
const LONG: f64 = 1e4;

#[inline(never)]
pub fn holds_along(premise: &dyn Fn(Asymptote) -> Values<Asymptote>, from: f64, end: f64) -> bool {
    match premise(if end.is_finite() {
        Asymptote::inwards(end, from - end)
    } else {
        Asymptote::outwards(0.0, from)
    }) {
        Values::Validity(validity) => validity.domain.is_defined() && validity.size.is_never_negative(),
        Values::Cdf(cdf) => cdf.level.is_regular(),
        _ => false,
    }
}

/// Whether the density or the CDF is valid. If this does not show it, the long way finds out why.
pub fn is_defined(target: &dyn Target, along: Along) -> bool {
    let spec = target.numbers();
    let suits = spec.layout.source != Source::Quantile && !spec.has(Formula::Survivors) && !spec.is_opaque();
    suits
        && (spec.defined
            || proof::is_defined_to_ends(target, &|from, end| along(Formula::Validity, from, end)))
}

/// Whether a CDF with no step written in it has no pole either, which alone could make one.
pub fn is_continuous(target: &dyn Target, along: Along) -> bool {
    let spec = target.numbers();
    let over = |left, right| target.enclose::<Cdf<_>>(left, right).level.is_regular();
    spec.layout.is_unbroken && ends::holds(spec.support, &over, &|from, end| along(Formula::Cdf, from, end))
}

/// The integers whose masses are still to be shown valid.
pub fn without_tails(range: [f64; 2], along: Along) -> [f64; 2] {
    [0, 1].map(|side| {
        let (outwards, mut starts) = (2.0 * side as f64 - 1.0, [4.0, 64.0, 1024.0].into_iter());
        let least = (range[1 - side] * outwards).max(0.0);
        let holds =
            |start: &f64| along(Formula::Validity, outwards * (least + start), outwards * f64::INFINITY);
        let is_long = range[side] * outwards > least + LONG;
        is_long.then(|| starts.find(holds)).flatten().map_or(range[side], |start| outwards * (least + start))
    })
}
