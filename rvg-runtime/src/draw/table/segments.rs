//! The table of `table` for a density that is a long measured table times some rest.
//!
//! An alias table picks a segment, whatever its neighbours are like, and the point within it follows the measured table
//! exactly. A straight segment is two triangles. The rest is dealt with by rejection under a level for each segment.

use crate::draw::hat::trial::{MOST_TRIALS, compare};
use crate::draw::pick::alias::Alias;
use crate::draw::storage::holder::Holder;
use crate::draw::storage::record::{Field, Reader, Rows, record};
use crate::error::{Fault, Part};
use crate::model::{Density, KnotTable, Model};
use crate::number::Join;
use crate::number::floats::unit;
use crate::number::knots::ln_ratio;
use crate::number::math::{exp, exp_m1, ln, ln_1p, sqrt};
use rand_core::Rng;

/// The first word of such a table. That of a table of boxes is an edge.
pub const TAG: f64 = f64::INFINITY;

/// Up to this many segments, boxes are quicker however noisy the table is.
pub const FEW: usize = 128;

record! {
    /// What comes first. The slots of the alias table follow, and then the edges, the exponents and the ceilings.
    pub struct Head {
        pub tag: f64,
        /// The number of segments.
        pub count: usize,
        /// Whether the rest is constant, so that one ceiling serves.
        pub exact: bool,
        /// Whether the density is proved to be defined.
        pub defined: bool,
    }
}

record! {
    /// Bounds on the rest over one segment.
    pub struct Ceiling {
        /// The logarithm of the upper bound.
        pub peak: f64,
        /// The lower bound, as a share of the upper.
        pub sure: f64,
    }
}

/// Whether `words` are such a table.
#[inline(always)]
pub fn is_used(words: &[f64]) -> bool {
    words.first() == Some(&TAG)
}

struct Segments<'a> {
    head: Head,
    alias: Alias<'a>,
    edges: &'a [f64],
    /// For powers, one more than the exponent of each segment.
    exponents: &'a [f64],
    ceilings: &'a [f64],
}

impl<'a> Segments<'a> {
    #[inline(always)]
    fn new(words: &'a [f64], join: Join) -> Self {
        let head = Head::load(words, 0);
        let mut reader = Reader(&words[Head::WORDS..]);
        let alias = Alias(reader.floats(head.count << usize::from(join == Join::Line)));
        let (edges, exponents) =
            (reader.floats(head.count + 1), reader.floats(if join == Join::Power { head.count } else { 0 }));
        Self { head, alias, edges, exponents, ceilings: reader.rest() }
    }

    /// A draw from the measured table times the ceilings, and its segment.
    #[inline(always)]
    fn propose(&self, join: Join, first: u64, second: u64) -> (f64, usize) {
        let (slot, share) = (self.alias.pick(first), unit(second));
        if join != Join::Power {
            return on_straight(self.edges, join, slot, share);
        }
        let (left, right) = (self.edges[slot], self.edges[slot + 1]);
        // From the end that has more of the mass, so that nothing overflows.
        let (exponent, span) = (self.exponents[slot], ln_ratio(left, right));
        let (start, span) = if exponent > 0.0 { (right, -span) } else { (left, span) };
        let step =
            if exponent == 0.0 { share * span } else { ln_1p(share * exp_m1(exponent * span)) / exponent };
        let half = exp(0.5 * step);
        (start * half * half, slot)
    }
}

/// The point that has this `share` of a slot's mass on one side, and its segment.
#[inline(always)]
fn on_straight(edges: &[f64], join: Join, slot: usize, share: f64) -> (f64, usize) {
    if join == Join::Level {
        return (edges[slot] + (edges[slot + 1] - edges[slot]) * share, slot);
    }
    // An even slot is the triangle that is highest at the left end.
    let (segment, high) = (slot >> 1, slot & 1);
    let ends = &edges[segment..][..2];
    (ends[high ^ 1] + (ends[high] - ends[high ^ 1]) * sqrt(share), segment)
}

/// `draw`, for a caller that cannot fail. If the rest is constant and the segments straight, the summary gives the
/// number of slots, and nothing else is read or tested.
#[inline(never)]
pub fn sample<H: Holder, R: Rng + ?Sized>(holder: &H, rng: &mut R) -> f64 {
    let (join, slots) = (H::Model::FACTOR.unwrap_or(Join::Level), holder.summary().listing.slots);
    if join == Join::Power || slots == 0 {
        return by_rejection(holder, rng);
    }
    let (alias, edges) = holder.words()[Head::WORDS..].split_at(slots);
    let (slot, share) = (Alias(alias).pick(rng.next_u64()), unit(rng.next_u64()));
    holder.model().spec().confine(on_straight(edges, join, slot, share).0)
}

#[inline(never)]
fn by_rejection<H: Holder, R: Rng + ?Sized>(holder: &H, rng: &mut R) -> f64 {
    draw(holder.words(), holder.model(), rng).unwrap_or_else(|fault| holder.fail(fault))
}

#[inline(always)]
pub fn draw<M: Model, R: Rng + ?Sized>(words: &[f64], model: &M, rng: &mut R) -> Result<f64, Fault> {
    let join = M::FACTOR.unwrap_or(Join::Level);
    let table = Segments::new(words, join);
    for _ in 0..MOST_TRIALS {
        let (x, segment) = table.propose(join, rng.next_u64(), rng.next_u64());
        let x = model.spec().confine(x);
        if table.head.exact {
            return Ok(x);
        }
        let (Ceiling { peak, sure }, share) = (Rows::new(table.ceilings).get(segment), unit(rng.next_u64()));
        if share <= sure {
            return Ok(x);
        }
        match excess(model, x, Ceiling { peak, sure }, share)? {
            excess if excess >= 0.0 => return Ok(x),
            excess if excess.is_nan() && !table.head.defined => {
                return Err(Fault::Undefined { part: Part::Density, x, valid: None });
            }
            _ => {}
        }
    }
    Err(Fault::Stuck)
}

/// How far h is above a trial at this `share` of the hat.
#[cold]
#[inline(never)]
fn excess<M: Model>(model: &M, x: f64, Ceiling { peak, sure }: Ceiling, share: f64) -> Result<f64, Fault> {
    let height = model.knots(0).map_or(f64::NAN, |table| table.knots.at(table.place(x)));
    if !(height > 0.0) {
        return Ok(-1.0);
    }
    let (h, hat) = (model.h(x), peak + ln(height));
    compare(model, x, hat, h - hat, [ln(sure), 0.0])?;
    Ok(h - (hat + ln(share)))
}

/// The logarithms of the hat and of the squeeze at `x`.
#[inline]
pub fn outline(words: &[f64], table: KnotTable, x: f64) -> Option<[f64; 2]> {
    let (segments, log) = (Segments::new(words, table.knots.join), ln(table.knots.at(table.place(x))));
    let segment = segments
        .edges
        .partition_point(|&edge| edge <= x)
        .checked_sub(1)
        .filter(|&i| i < segments.head.count)?;
    let Ceiling { peak, sure } =
        Rows::new(segments.ceilings).get(if segments.head.exact { 0 } else { segment });
    Some([peak + log, peak + log + ln(sure)])
}
