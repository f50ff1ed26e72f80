//! The tables for a density that is one measured table, or a sum of several. Their knots are merged, so that the sum is
//! one list of segments whatever the signs of its terms, and nothing is left to rejection.

use super::alias::into_slots;
use super::plan::Plan;
use super::segments::{append_edges, within_support};
use crate::draw::inversion::segments::{self as inverted, Knot};
use crate::draw::pick::quanta::in_word;
use crate::draw::storage::record::{Field, Record};
use crate::draw::storage::summary::Route;
use crate::draw::table::segments::{Head, TAG};
use crate::error::Property;
use crate::model::knot_table::{MASSES, MOST_FACTOR};
use crate::model::{Evidence, Proofs, Target};
use crate::number::Join;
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
        let mut term = within_support(table, support).filter(|_| table.keeps_digits(support))?;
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

/// Whether a table was made here, and so from the density as it was written.
#[inline]
pub fn is_source_of(Plan { words, summary }: &Plan) -> bool {
    match summary.route {
        Route::Solved => words.first() == Some(&inverted::TAG),
        _ => words.first() == Some(&TAG) && summary.listing.slots > 0,
    }
}

/// The table of `table`.
#[inline]
pub fn aliased(target: &dyn Target, proofs: &mut Proofs) -> Option<Plan> {
    let segments = segments(target)?;
    let (count, join) = (segments.len(), segments[0].join);
    let slots = count << usize::from(join == Join::Line);
    let mut words = Vec::with_capacity(Head::WORDS + (count << usize::from(join != Join::Level)) + count + 1);
    Head { tag: TAG, count, join, exact: true, defined: true }.append_to(&mut words);
    let mut exponents = Vec::new();
    match join {
        Join::Line => words.extend(segments.iter().flat_map(|&Segment { ends, heights, .. }| {
            let half = 0.5 * (ends[1] - ends[0]);
            [half * heights[0], half * heights[1]]
        })),
        Join::Level => words.extend(segments.iter().map(|segment| segment.area())),
        Join::Power => {
            exponents.reserve_exact(count);
            let measured = segments.iter().map(|segment| segment.measured());
            words.extend(measured.inspect(|(_, spread)| exponents.push(spread.shape)).map(|(area, _)| area));
        }
    }
    // Plain sums are quicker, and short ones lose nothing that counts.
    let blocks = words[Head::WORDS..].chunks(16).map(|block| block.iter().sum());
    let total = blocks.fold(Total::ZERO, Total::plus).value();
    MASSES.contains(&total).then_some(())?;
    into_slots(&mut words[Head::WORDS..], total);
    append_edges(&segments, &mut words);
    words.extend(exponents);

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
        let (area, spread) = segment.measured();
        *row = Knot { x: segment.ends[0], below, shape: spread.shape }.to_words();
        total = total.plus(area);
        below = if total.value() < below { below } else { total.value() };
    }
    rows[knots - 1] = Knot { x: segments[knots - 2].ends[1], below, shape: 0.0 }.to_words();
    MASSES.contains(&below).then_some(())?;

    // Each knot marks the entry after its own, and an entry with no mark is like the one before it.
    let marks: &mut [u32] = bytemuck::must_cast_slice_mut(guide);
    for (row, i) in rows.iter_mut().zip(0..) {
        let mut knot = Knot::from_words(row);
        knot.below /= below;
        *row = knot.to_words();
        if let Some(mark) = marks.get_mut(in_word(inverted::entry(knot.below, knots) + 1, 2)) {
            *mark = i;
        }
    }
    let mut last = 0;
    for word in guide {
        let low = (word.to_bits() & u64::from(u32::MAX)).max(last);
        last = (word.to_bits() >> 32).max(low);
        *word = f64::from_bits(low | last << 32);
    }

    proofs.record(Property::Integrable, Evidence::Proved);
    let mut plan = Plan::inverting(words, Route::Solved, f64::NAN);
    plan.summary.log_area = ln(below) - target.numbers().offset;
    Some(plan)
}
