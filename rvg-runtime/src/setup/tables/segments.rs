//! Lays out the table for a density that is a long measured table times some rest, in time that is linear in the knots.

use super::alias::into_slots;
use super::plan::Plan;
use crate::draw::storage::record::{Field, Record};
use crate::draw::table::segments::{Ceiling, FEW, Head, TAG};
use crate::error::Property;
use crate::model::formulas::Rest;
use crate::model::log_function::LogFunction;
use crate::model::{Evidence, Formula, KnotTable, NOISE_LIMIT, Proofs, Target};
use crate::number::floats::split;
use crate::number::knots::{Segment, ln_ratio};
use crate::number::math::{exp, exp_m1, ln};
use crate::number::{Interval, Join, ShortArray};
use crate::setup::bound::cell::Cell;
use alloc::vec::Vec;

/// The share of the trials that may have to evaluate the density.
const GOAL: f64 = 4e-3;
/// Segments are split in at most this many rounds, until there are about this many more than twice the knots.
const MOST_ROUNDS: usize = 24;
const SPARE: usize = 4096;
/// The most trials that a draw may need.
const MOST_WASTE: f64 = 50.0;

/// The logarithm of the rest.
struct RestOf<'a>(&'a dyn Target);

impl LogFunction for RestOf<'_> {
    #[inline]
    fn at(&self, x: f64) -> Interval {
        self.0.enclose::<Rest<_>>(x, x).log
    }

    #[inline]
    fn over(&self, left: f64, right: f64) -> Option<[Interval; 2]> {
        let Rest { log, slope } = self.0.enclose(left, right);
        Some([log, slope])
    }
}

impl RestOf<'_> {
    #[inline]
    fn ceiling(&self, left: f64, right: f64) -> Ceiling {
        let cell = Cell::new(self, left, right);
        Ceiling { peak: cell.peak, sure: cell.squeeze[0].min(cell.squeeze[1]).clamp(0.0, 1.0) }
    }

    /// Appends a ceiling for each segment. Neighbours share one where the rest hardly changes.
    #[inline]
    fn cover(&self, segments: &[Segment], ceilings: &mut Vec<Ceiling>) {
        let ceiling = self.ceiling(segments[0].ends[0], segments[segments.len() - 1].ends[1]);
        if segments.len() == 1 || ceiling.sure >= 1.0 - GOAL || ceiling.peak == f64::NEG_INFINITY {
            return ceilings.resize(ceilings.len() + segments.len(), ceiling);
        }
        let (front, back) = segments.split_at(segments.len() / 2);
        self.cover(front, ceilings);
        self.cover(back, ceilings);
    }
}

/// Nothing if the density is not of this kind, or if boxes would serve it better.
#[inline]
pub fn plan(target: &dyn Target, proofs: &mut Proofs) -> Option<Plan> {
    let table = target.knot_table(0).filter(|_| target.numbers().has(Formula::Rest))?;
    let (mut segments, rest) = (within_support(table, target.numbers().support)?, RestOf(target));
    let is_valid = |segment: &Segment| segment.heights[0] >= 0.0 && segment.heights[1] >= 0.0;
    (segments.len() > FEW && segments.iter().all(is_valid)).then_some(())?;
    let mut ceilings = Vec::new();
    rest.cover(&segments, &mut ceilings);
    let accepted = match refine(&rest, &mut segments, &mut ceilings)? {
        open if open <= GOAL => 1.0 - 0.5 * open,
        _ => accepted_share(&rest, &segments, &ceilings)?,
    };

    let (count, join) = (segments.len(), table.knots.join);
    let slots = count << usize::from(join == Join::Line);
    let mut words = Vec::with_capacity(Head::WORDS + slots + 2 * count + 1 + ceilings.len() * Ceiling::WORDS);
    Head { tag: TAG, count, join, exact: false, defined: proofs.is_complete() }.append_to(&mut words);
    let log_hat = weigh(&segments, &ceilings, &mut words)?;
    into_slots(&mut words[Head::WORDS..], 1.0);
    append_edges(&segments, &mut words);
    words.extend(segments.iter().filter(|_| join == Join::Power).map(|segment| segment.spread().shape));
    ceilings.iter().for_each(|ceiling| ceiling.append_to(&mut words));
    words.shrink_to_fit();

    proofs.record(Property::Integrable, Evidence::Proved);
    proofs.record(Property::Hat, Evidence::Proved);
    let mut plan = Plan::under_hat(words, log_hat);
    plan.summary.listing.count = count;
    plan.summary.log_area = log_hat + ln(accepted);
    Some(plan)
}

#[inline]
pub(super) fn append_edges(segments: &[Segment], words: &mut Vec<f64>) {
    words.push(segments[0].ends[0]);
    words.extend(segments.iter().map(|segment| segment.ends[1]));
}

/// The segments of a table as functions of x, from one end of the support to the other.
#[inline]
pub(super) fn within_support(table: KnotTable, [lower, upper]: [f64; 2]) -> Option<Vec<Segment>> {
    let keeps_shape = table.knots.join != Join::Power || (table.level == 0.0 && lower > 0.0);
    let range = table.range([lower, upper]).filter(|_| keeps_shape && upper - lower < f64::MAX)?;
    let mut segments = table.knots.listed(range);
    if table.is_at_x() && range == [lower, upper] {
        return Some(segments);
    } else if table.slope < 0.0 {
        segments.reverse();
        for segment in &mut segments {
            segment.ends.reverse();
            segment.heights.reverse();
        }
    }
    let (last, mut left) = (segments.len() - 1, lower);
    for (i, segment) in segments.iter_mut().enumerate() {
        let right = if i == last { upper } else { table.x(segment.ends[1]).clamp(left, upper) };
        // A segment that rounding has shrunk to nothing has mass that no float can hold.
        (left < right || i == last).then_some(())?;
        (segment.ends, left) = ([left, right], right);
    }
    segments.pop_if(|segment| segment.ends[0] == segment.ends[1]);
    Some(segments)
}

/// The logarithm of the area under a segment.
#[inline]
fn log_area(segment: Segment) -> f64 {
    let Segment { ends: [left, right], heights: [first, last], join } = segment;
    if join != Join::Power {
        return ln(0.5 * first + 0.5 * last) + ln(right - left);
    }
    let (power, span) = (segment.spread().shape, ln_ratio(left, right));
    let mean = if power == 0.0 { span } else { -exp_m1(-power.abs() * span) / power.abs() };
    ln(mean) + if power > 0.0 { ln(last) + ln(right) } else { ln(first) + ln(left) }
}

/// The areas under the hat as shares of their sum, and the logarithm of that, unless it is zero or infinite.
#[inline]
fn shares(segments: &[Segment], ceilings: &[Ceiling]) -> Option<(Vec<f64>, f64)> {
    let log = |(i, &segment): (usize, &Segment)| match log_area(segment) {
        f64::NEG_INFINITY => f64::NEG_INFINITY,
        log => log + ceilings[i].peak,
    };
    let mut shares: Vec<f64> = segments.iter().enumerate().map(log).collect();
    let top = shares.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    shares.iter_mut().for_each(|share| *share = exp(*share - top));
    let total =
        shares.iter().fold(crate::number::plain::Total::ZERO, |total, &share| total.plus(share)).value();
    shares.iter_mut().for_each(|share| *share /= total);
    (top.abs() < 1e9 && total.is_finite()).then(|| (shares, top + ln(total)))
}

/// Appends the weight of each slot, and gives the logarithm of the area under the hat.
#[inline]
fn weigh(segments: &[Segment], ceilings: &[Ceiling], words: &mut Vec<f64>) -> Option<f64> {
    let (shares, log_hat) = shares(segments, ceilings)?;
    for (segment, share) in segments.iter().zip(shares) {
        let [first, last] = segment.heights;
        match segment.join {
            Join::Line if share > 0.0 => {
                words.extend([first, last].mapped(|end| share * (end / (first + last))))
            }
            Join::Line => words.extend([0.0; 2]),
            Join::Power | Join::Level => words.push(share),
        }
    }
    Some(log_hat)
}

/// About how many of the trials are accepted, where the bounds stay apart; nothing if few are, or if rounding is why.
#[inline]
fn accepted_share(rest: &RestOf, segments: &[Segment], ceilings: &[Ceiling]) -> Option<f64> {
    let ((shares, _), mut accepted, mut noise) = (shares(segments, ceilings)?, 0.0, 0.0);
    for ((segment, ceiling), share) in
        segments.iter().zip(ceilings).zip(shares).filter(|&(_, share)| share > 0.0)
    {
        let log = rest.at(0.5 * segment.ends[0] + 0.5 * segment.ends[1]);
        accepted += share * exp(log.lo - ceiling.peak);
        noise += share * exp(log.hi - ceiling.peak) * log.width().min(1.0);
    }
    (accepted * MOST_WASTE >= 1.0 && noise <= NOISE_LIMIT * accepted).then_some(accepted)
}

/// Splits the segments in which the rest is most in doubt, and gives the share of the hat that is.
#[inline]
fn refine(rest: &RestOf, segments: &mut Vec<Segment>, ceilings: &mut Vec<Ceiling>) -> Option<f64> {
    let (most, mut rounds) = (2 * segments.len() + SPARE, 0..MOST_ROUNDS);
    loop {
        let (shares, _) = shares(segments, ceilings)?;
        let doubt = |i: usize| shares[i] * (1.0 - ceilings[i].sure);
        let open: f64 = (0..segments.len()).map(doubt).sum();
        if open <= GOAL || segments.len() >= most || rounds.next().is_none() {
            return Some(open);
        }
        let (mut finer, mut lower) = (Vec::new(), Vec::new());
        for (i, &segment) in segments.iter().enumerate() {
            let [left, right] = segment.ends;
            let Some(x) = split(left, right).filter(|_| doubt(i) * segments.len() as f64 > 0.5 * open) else {
                finer.push(segment);
                lower.push(ceilings[i]);
                continue;
            };
            let ([first, last], height) = (segment.heights, segment.at(x));
            for (ends, heights) in [([left, x], [first, height]), ([x, right], [height, last])] {
                finer.push(Segment { ends, heights, ..segment });
                lower.push(rest.ceiling(ends[0], ends[1]));
            }
        }
        (*segments, *ceilings) = (finer, lower);
    }
}
