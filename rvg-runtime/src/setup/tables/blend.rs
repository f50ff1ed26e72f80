//! The tables for a density that is one measured table, or a sum of several. Their knots are merged, so that the sum is
//! one list of segments whatever the signs of its terms, and nothing is left to rejection.

use super::alias::into_slots;
use super::plan::Plan;
use super::segments::{append_edges, within_support};
use crate::draw::inversion::segments::{self as inverted, Knot};
use crate::draw::storage::record::{Field, Record};
use crate::draw::storage::summary::Route;
use crate::draw::table::segments::{Head, TAG};
use crate::error::Property;
use crate::model::knot_table::{MASSES, MOST_FACTOR};
use crate::model::{Evidence, Proofs, Target};
use crate::number::Join;
use crate::number::floats::{index, word};
use crate::number::knots::Segment;
use crate::number::math::ln;
use crate::number::plain::Total;
use alloc::vec::Vec;

/// If terms cancel to less than this part of their size, the general way must judge their rounding.
const LEAST_LEFT: f64 = 1e-6;

/// The density as segments of one kind, unless it is no such sum, or its segments have no closed form or are negative.
#[inline]
fn segments(target: &dyn Target) -> Option<Vec<Segment>> {
    let (support, mut sum, mut size) = (target.numbers().support, Vec::new(), 0.0);
    (support[1] - support[0] <= MOST_FACTOR).then_some(())?;
    let is_single = target.knot_table(1).is_none();
    for table in target.knot_tables() {
        let weight = table.weight.filter(|_| is_single || table.knots.join != Join::Power)?;
        let mut term = within_support(table, support)?;
        for segment in term.iter_mut().filter(|_| weight != 1.0) {
            segment.heights = [weight * segment.heights[0], weight * segment.heights[1]];
        }
        if !is_single {
            let unsigned = |&own: &Segment| Segment { heights: own.heights.map(f64::abs), ..own }.area();
            size += term.iter().map(unsigned).sum::<f64>();
        }
        sum = if sum.is_empty() { term } else { merged(&sum, &term) };
    }
    // The heights of a power must not underflow, since its whole segment rests on their ratio.
    let is_valid = |&Segment { heights: [first, last], join, .. }: &Segment| match join {
        Join::Power => first >= 0.0 && (first == last || first.min(last) >= f64::MIN_POSITIVE),
        _ => (first >= 0.0) & (last >= 0.0),
    };
    let has_digits = is_single || sum.iter().map(|own| own.area()).sum::<f64>() >= LEAST_LEFT * size;
    (!sum.is_empty() && has_digits && sum.iter().all(is_valid)).then_some(sum)
}

/// The sum of two lists of straight segments that run over the same range.
#[inline]
fn merged(mut a: &[Segment], mut b: &[Segment]) -> Vec<Segment> {
    let mut sum = Vec::with_capacity(a.len() + b.len());
    while let (Some(first), Some(second)) = (a.first(), b.first()) {
        let ends = [first.ends[0].max(second.ends[0]), first.ends[1].min(second.ends[1])];
        let ([p, q], [r, s]) = (first.cut(ends).heights, second.cut(ends).heights);
        let join = if first.join == second.join { first.join } else { Join::Line };
        sum.push(Segment { join, ends, heights: [p + r, q + s] });
        (a, b) = (&a[usize::from(first.ends[1] == ends[1])..], &b[usize::from(second.ends[1] == ends[1])..]);
    }
    sum
}

/// The table of `table`.
#[inline]
pub fn aliased(target: &dyn Target, proofs: &mut Proofs) -> Option<Plan> {
    let segments = segments(target)?;
    let (count, join) = (segments.len(), segments[0].join);
    let slots = count << usize::from(join == Join::Line);
    let mut words = Vec::with_capacity(Head::WORDS + (count << usize::from(join != Join::Level)) + count + 1);
    Head { tag: TAG, count, join, exact: true, defined: true }.append_to(&mut words);
    match join {
        Join::Line => words.extend(segments.iter().flat_map(|&Segment { ends, heights, .. }| {
            let half = 0.5 * (ends[1] - ends[0]);
            [half * heights[0], half * heights[1]]
        })),
        Join::Power | Join::Level => words.extend(segments.iter().map(|segment| segment.area())),
    }
    let total = words[Head::WORDS..].iter().fold(Total::ZERO, |total, &area| total.plus(area)).value();
    MASSES.contains(&total).then_some(())?;
    into_slots(&mut words[Head::WORDS..], total);
    append_edges(&segments, &mut words);

    proofs.record(Property::Integrable, Evidence::Proved);
    proofs.record(Property::Hat, Evidence::Proved);
    let log_area = ln(total) - target.numbers().offset;
    let mut plan = Plan::under_hat(words, log_area);
    (plan.summary.listing.count, plan.summary.listing.slots, plan.summary.log_area) =
        (count, slots, log_area);
    Some(plan)
}

/// The table of `inverse`.
#[inline]
pub fn inverted(target: &dyn Target, proofs: &mut Proofs) -> Option<Plan> {
    let segments = segments(target)?;
    let (knots, join) = (segments.len() + 1, segments[0].join);
    let mut words = alloc::vec![0.0; inverted::Head::WORDS + knots * (Knot::WORDS + 1)];
    inverted::Head { tag: inverted::TAG, knots, join }.store(&mut words, 0);
    let (rows, guide) = words[inverted::Head::WORDS..].split_at_mut(knots * Knot::WORDS);
    let rows = rows.as_chunks_mut().0;
    let (mut total, mut below) = (Total::ZERO, 0.0);
    for (row, segment) in rows.iter_mut().zip(&segments) {
        *row = Knot { x: segment.ends[0], below, shape: segment.spread().shape }.to_words();
        total = total.plus(segment.area());
        below = if total.value() < below { below } else { total.value() };
    }
    rows[knots - 1] = Knot { x: segments[knots - 2].ends[1], below, shape: 0.0 }.to_words();
    MASSES.contains(&below).then_some(())?;

    // Each knot marks the entry after its own, and an entry with no mark is like the one before it.
    for (i, row) in rows.iter_mut().enumerate() {
        let mut knot = Knot::from_words(row);
        knot.below /= below;
        *row = knot.to_words();
        if let Some(entry) = guide.get_mut(inverted::entry(knot.below, knots) + 1) {
            *entry = word(i);
        }
    }
    let mut last = 0;
    for entry in guide {
        last = index(*entry).max(last);
        *entry = word(last);
    }

    proofs.record(Property::Integrable, Evidence::Proved);
    let mut plan = Plan::inverting(words, Route::Solved, f64::NAN);
    plan.summary.log_area = ln(below) - target.numbers().offset;
    Some(plan)
}
