//! The table of `table` for a density that is a sum of measured tables, or a long one times some rest.
//!
//! An alias table picks a segment, whatever its neighbours are like, and the point within it follows the measured table
//! exactly. A straight segment is two triangles. The rest is dealt with by rejection under a level for each segment.

use crate::draw::hat::trial::{MOST_TRIALS, compare};
use crate::draw::pick::alias::Alias;
use crate::draw::storage::holder::Holder;
use crate::draw::storage::record::{Field, Reader, Rows, record};
use crate::error::{Fault, Part};
use crate::model::{Density, Model, Target};
use crate::number::Join;
use crate::number::areas::Spread;
use crate::number::floats::unit;
use crate::number::math::{ln, sqrt};
use rand_core::Rng;

/// The first word of such a table. That of a table of boxes is an edge.
pub const TAG: f64 = f64::INFINITY;

/// Up to this many segments, boxes are quicker than rejection under them, however noisy the table is.
pub const FEW: usize = 128;

record! {
    /// What comes first. The slots of the alias table follow, and then the edges, the exponents and the ceilings.
    pub struct Head {
        pub tag: f64,
        /// The number of segments.
        pub count: usize,
        pub join: Join,
        /// Whether there is no rest, and so no ceilings.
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
    fn new(words: &'a [f64]) -> Self {
        let head @ Head { join, .. } = Head::load(words, 0);
        let mut reader = Reader(&words[Head::WORDS..]);
        let alias = Alias(reader.floats(head.count << usize::from(join == Join::Line)));
        let (edges, exponents) =
            (reader.floats(head.count + 1), reader.floats(if join == Join::Power { head.count } else { 0 }));
        Self { head, alias, edges, exponents, ceilings: reader.rest() }
    }

    /// A draw from the measured table times the ceilings, and its segment.
    #[inline(always)]
    fn propose(&self, first: u64, second: u64) -> (f64, usize) {
        let (slot, share, join) = (self.alias.pick(first), unit(second), self.head.join);
        if join != Join::Power {
            return on_straight(self.edges, join, slot, share);
        }
        let ends = [self.edges[slot], self.edges[slot + 1]];
        (Spread { join, ends, shape: self.exponents[slot] }.quantile(share), slot)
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

/// `draw`, for a caller that cannot fail. If there is no rest and the segments are straight, the summary gives the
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
    let table = Segments::new(words);
    for _ in 0..MOST_TRIALS {
        let (x, segment) = table.propose(rng.next_u64(), rng.next_u64());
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
pub fn outline(words: &[f64], target: &dyn Target, x: f64) -> Option<[f64; 2]> {
    let (segments, table) = (Segments::new(words), target.knot_table(0)?);
    let segment = segments
        .edges
        .partition_point(|&edge| edge <= x)
        .checked_sub(1)
        .filter(|&i| i < segments.head.count)?;
    if segments.head.exact {
        return Some([target.h(x); 2]);
    }
    let (Ceiling { peak, sure }, log) =
        (Rows::new(segments.ceilings).get(segment), ln(table.knots.at(table.place(x))));
    Some([peak + log, peak + log + ln(sure)])
}
