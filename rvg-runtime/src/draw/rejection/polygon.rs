//! The table of `arou`: polygons around and inside the ratio-of-uniforms region (Leydold 2000).
//!
//! The region {(v, u): u² ≤ f(m + v/u)} of a T-concave density is convex. Points on its edge give a
//! squeezing polygon, their tangents an enclosing one, and rays from the origin cut both into triangles.

use crate::draw::hat::trial::{MOST_TRIALS, compare, h_above, violation};
use crate::draw::pick::guide::{Guide, Sector};
use crate::draw::storage::record::{Field, Record, Stored, record};
use crate::error::Fault;
use crate::model::Model;
use crate::number::ShortArray;
use crate::number::floats::unit;
use crate::number::math::{exp, ln};
use crate::number::power::Power;
use rand_core::Rng;

record! {
    /// What the table starts with. A guide to its segments follows.
    pub struct Head {
        /// m.
        pub centre: f64,
        /// f is e^(h − level).
        pub level: f64,
        /// The factor by which the density may pass the polygons: ∞ if they are proved.
        pub limit: f64,
    }
}

record! {
    /// A point of the plane, or a step in it.
    pub struct Vertex {
        pub v: f64,
        pub u: f64,
    }
}

record! {
    /// What lies between the rays through two points of the edge: an inner triangle, and an outer one on top.
    pub struct Segment {
        pub sector: Sector,
        /// The part of `sector` in the inner triangle, which is accepted at once.
        pub inner: f64,
        /// 1 / `inner`.
        pub stretch: f64,
        /// The first point on the edge.
        pub first: Vertex,
        /// The step from there to the second.
        pub chord: Vertex,
        /// The step from there to where their tangents meet.
        pub apex: Vertex,
    }
}

/// There are a few dozen segments as a rule, so with 256 entries most picks take no step.
pub type Segments<'a> = Guide<'a, Segment, 8>;

#[inline(always)]
fn segments(words: &[f64]) -> Segments<'_> {
    Segments::new(&words[Head::WORDS..])
}

#[inline]
pub fn draw<M: Model, R: Rng + ?Sized>(words: &[f64], model: &M, rng: &mut R) -> Result<f64, Fault> {
    for _ in 0..MOST_TRIALS {
        let (stored, offset) = segments(words).pick(rng.next_u64());
        let Segment { inner, stretch, first, chord, .. } = stored.get();
        if offset < inner {
            // Only the ray matters, and rays cross the inner triangle's far side uniformly.
            let t = offset * stretch;
            let ratio = (first.v + t * chord.v) / (first.u + t * chord.u);
            return Ok(model.spec().confine(Head::read(words).centre + ratio));
        }
        if let Some(x) = in_outer_triangle(words, stored, model, offset, rng.next_u64())? {
            return Ok(x);
        }
    }
    Err(Fault::Stuck)
}

#[inline(never)]
fn in_outer_triangle<M: Model>(
    words: &[f64],
    segment: Stored<Segment>,
    model: &M,
    offset: f64,
    word: u64,
) -> Result<Option<f64>, Fault> {
    let Head { centre, level, limit } = Head::read(words);
    let Segment { sector, inner, first, chord, apex, .. } = segment.get();
    let (s, t) = ((offset - inner) / (sector.size() - inner), unit(word));
    let (s, t) = if s + t > 1.0 { (1.0 - s, 1.0 - t) } else { (s, t) };
    let (v, u) = (first.v + s * chord.v + t * apex.v, first.u + s * chord.u + t * apex.u);
    if !(u > 0.0 && (v / u).is_finite()) {
        return Ok(None);
    }
    let x = model.spec().confine(centre + v / u);
    let h = h_above(model, x, level, limit)?;
    let f = exp(h);
    let outside = |[hat, squeeze]: [f64; 2]| f > hat * hat * limit || f * limit < squeeze * squeeze;
    if let Some(heights @ [hat, squeeze]) = segment.get().heights(x - centre) {
        if limit < f64::INFINITY && outside(heights) {
            return Err(violation(model.spec(), Power::ROOT, x));
        } else if f > hat * hat || f < squeeze * squeeze {
            compare(model, x, level, h, [squeeze, hat].mapped(|u| 2.0 * ln(u)))?;
        }
    }
    Ok((u * u <= f).then_some(x))
}

impl Segment {
    /// The u at which the ray v = ratio·u leaves the outer and the inner triangle, if it crosses the segment.
    fn heights(&self, ratio: f64) -> Option<[f64; 2]> {
        let first = self.first;
        let [second, apex] =
            [self.chord, self.apex].mapped(|step| Vertex { v: first.v + step.v, u: first.u + step.u });
        let crossing = |p: Vertex, q: Vertex| {
            let t = (ratio * p.u - p.v) / ((q.v - p.v) - ratio * (q.u - p.u));
            Some(p.u + t * (q.u - p.u)).filter(|&u| (0.0..=1.0).contains(&t) && u > 0.0)
        };
        Some([crossing(first, apex).or(crossing(apex, second))?, crossing(first, second).unwrap_or(0.0)])
    }
}

/// The logarithms of the hat and the squeeze at `x`.
pub fn outline(words: &[f64], x: f64) -> Option<[f64; 2]> {
    let head = Head::read(words);
    let heights = segments(words).rows.iter().find_map(|segment| segment.heights(x - head.centre))?;
    Some(heights.mapped(|u| head.level + 2.0 * ln(u)))
}
