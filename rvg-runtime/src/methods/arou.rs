//! `arou`: the automatic ratio of uniforms (Leydold 2000).
//!
//! The region {(v, u): u² ≤ f(m + v/u)} of a T-concave density is convex. Points on its edge give a
//! squeezing polygon, their tangents an enclosing one, and rays from the origin cut both into triangles.

use crate::fault::Fault;
use crate::guide::Guide;
use crate::hull::violation;
use crate::method::{MOST_TRIALS, Method, h_above};
use crate::number::floats::unit;
use crate::number::math::{exp, ln};
use crate::number::power::Power;
use crate::proof::Shape;
use crate::target::{Model, Options, Target};
use rand_core::Rng;

/// The method `arou`.
#[derive(Clone, Copy, Debug)]
pub struct Arou;

/// The centre m, the level of f, and how far the density may pass the polygon: ∞ if that is proved.
const HEADER: usize = 3;
/// A segment: its ends, the share of all draws in its inner triangle and the inverse of that, the first
/// point (v, u) on the edge, the step to the second, and the step to the outer vertex.
type Segment = [f64; 10];
type Segments = Guide<8, 10>;

impl Method for Arou {
    const NAME: &'static str = "arou";

    fn shape(_: &Options) -> Shape {
        Shape::Concave(Power::ROOT.0)
    }

    #[cfg(feature = "alloc")]
    fn build(target: &dyn Target, proofs: &mut crate::proof::Proofs) -> Result<crate::method::Plan, Fault> {
        use crate::hull::{refine::Goal, refine::Refined};
        use crate::number::power::allowance;
        // Tangents of −1/√f are tangents of the region, so the hull gives the points. Its squeeze is a
        // fraction of each piece, and loses two to three times what the polygon does.
        let hull = Refined::new(target, Power::ROOT, proofs, Goal::Squeezed(0.972))?.hull;
        let centre = hull.knots.iter().find(|knot| knot.h == hull.level).map_or(0.0, |knot| knot.x);
        let points: alloc::vec::Vec<[f64; 2]> =
            hull.knots.iter().map(|knot| [(knot.x - centre) / knot.root, 1.0 / knot.root]).collect();
        let on_edge = |i: usize| points[i];
        // The point of the line from a knot that lies on the ray through x.
        let vertex = |i: usize, side: usize, x: f64| {
            let knot = hull.knots[i];
            let (root, tilt) = (points[i][1], -0.5 * knot.slopes[side]);
            if x.is_infinite() {
                return [root / tilt, 0.0];
            }
            let u = if x == knot.x { root } else { root / (1.0 + tilt * (x - knot.x)) };
            [(x - centre) * u, u]
        };
        let last = hull.knots.len() - 1;
        let between = (0..last).map(|i| {
            let x = hull.meeting(hull.knots[i], hull.knots[i + 1]);
            let lines = [vertex(i, 1, x), vertex(i + 1, 0, x)];
            [on_edge(i), on_edge(i + 1), lines[usize::from(lines[1][1] > lines[0][1])]]
        });
        let first = [[0.0; 2], on_edge(0), vertex(0, 0, hull.ends[0])];
        let triangles = [first].into_iter().chain(between).chain([[
            on_edge(last),
            [0.0; 2],
            vertex(last, 1, hull.ends[1]),
        ]]);
        let cross = |a: [f64; 2], b: [f64; 2]| (a[0] * b[1] - a[1] * b[0]).abs();
        let segment = |[a, b, outer]: [[f64; 2]; 3]| {
            let (edge, up) = ([b[0] - a[0], b[1] - a[1]], [outer[0] - a[0], outer[1] - a[1]]);
            let inner = cross(a, edge);
            [0.0, inner + cross(edge, up), inner, 0.0, a[0], a[1], edge[0], edge[1], up[0], up[1]]
        };
        let mut rows: alloc::vec::Vec<Segment> = triangles.map(segment).collect();
        let total: f64 = rows.iter().map(|row| row[1]).sum();
        rows.iter_mut().for_each(|row| (row[2], row[3]) = (row[2] / total, total / row[2]));
        let limit = if proofs.is_complete() { f64::INFINITY } else { 1.0 + allowance(hull.level) };
        let mut words = alloc::vec![centre, hull.level, limit];
        Segments::append(&mut words, &mut rows, total);
        Ok(crate::method::Plan::under_hat(words, hull.level + ln(total)))
    }

    #[inline]
    fn draw<M: Model, R: Rng + ?Sized>(words: &[f64], model: &M, rng: &mut R) -> Result<f64, Fault> {
        for _ in 0..MOST_TRIALS {
            let (row, offset) = Segments::pick(&words[HEADER..], rng.next_u64());
            if offset < row[2] {
                // Only the ray matters, and rays cross the inner triangle's far side uniformly.
                let t = offset * row[3];
                return Ok(model.spec().confine(words[0] + (row[4] + t * row[6]) / (row[5] + t * row[7])));
            }
            if let Some(x) = in_outer_triangle(words, row, model, offset, rng.next_u64())? {
                return Ok(x);
            }
        }
        Err(Fault::Stuck)
    }

    fn outline(words: &[f64], _: &dyn Target, x: f64) -> Option<[f64; 2]> {
        let heights = Segments::rows(&words[HEADER..]).iter().find_map(|row| heights(row, x - words[0]))?;
        Some(heights.map(|u| words[1] + 2.0 * ln(u)))
    }
}

#[inline(never)]
fn in_outer_triangle<M: Model>(
    words: &[f64],
    row: &Segment,
    model: &M,
    offset: f64,
    word: u64,
) -> Result<Option<f64>, Fault> {
    let (s, t) = ((offset - row[2]) / (row[1] - row[0] - row[2]), unit(word));
    let (s, t) = if s + t > 1.0 { (1.0 - s, 1.0 - t) } else { (s, t) };
    let (v, u) = (row[4] + s * row[6] + t * row[8], row[5] + s * row[7] + t * row[9]);
    if !(u > 0.0 && (v / u).is_finite()) {
        return Ok(None);
    }
    let x = model.spec().confine(words[0] + v / u);
    let f = exp(h_above(model, x, words[1], words[2])?);
    let outside = |[hat, squeeze]: [f64; 2]| f > hat * hat * words[2] || f * words[2] < squeeze * squeeze;
    if words[2] < f64::INFINITY && heights(row, v / u).is_some_and(outside) {
        return Err(violation(model.spec(), Power::ROOT, x));
    }
    Ok((u * u <= f).then_some(x))
}

/// The u at which the ray v = ratio·u leaves the outer and the inner triangle, if it crosses the segment.
fn heights(row: &Segment, ratio: f64) -> Option<[f64; 2]> {
    let (a, b, outer) =
        ([row[4], row[5]], [row[4] + row[6], row[5] + row[7]], [row[4] + row[8], row[5] + row[9]]);
    let crossing = |p: [f64; 2], q: [f64; 2]| {
        let t = (ratio * p[1] - p[0]) / ((q[0] - p[0]) - ratio * (q[1] - p[1]));
        Some(p[1] + t * (q[1] - p[1])).filter(|&u| (0.0..=1.0).contains(&t) && u > 0.0)
    };
    Some([crossing(a, outer).or(crossing(outer, b))?, crossing(a, b).unwrap_or(0.0)])
}
