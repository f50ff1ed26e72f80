//! Builds the polygons of `arou`. Tangents of −1/√f are tangents of its region, so a hull gives the points.

use super::plan::Plan;
use crate::draw::pick::guide::Sector;
use crate::draw::rejection::polygon::{Head, Segment, Segments, Vertex};
use crate::draw::storage::record::Record;
use crate::error::Fault;
use crate::model::{Proofs, Target};
use crate::number::math::ln;
use crate::number::power::{Power, allowance};
use crate::setup::hull::refine::{Goal, Refined};
use alloc::vec::Vec;

/// The hull's squeeze is a fraction of each piece, and loses two to three times what the inner polygon does. So
/// this leaves about 99% of draws in the inner one.
const SQUEEZED: f64 = 0.972;

const ORIGIN: Vertex = Vertex { v: 0.0, u: 0.0 };

pub fn plan(target: &dyn Target, proofs: &mut Proofs) -> Result<Plan, Fault> {
    let hull = Refined::new(target, Power::ROOT, proofs, Goal::Squeezed(SQUEEZED))?.hull;
    let centre = hull.knots.iter().find(|knot| knot.h == hull.level).map_or(0.0, |knot| knot.x);
    let points: Vec<Vertex> = hull
        .knots
        .iter()
        .map(|knot| Vertex { v: (knot.x - centre) / knot.root, u: 1.0 / knot.root })
        .collect();
    // The point of the line from a knot that lies on the ray through x.
    let on_ray = |i: usize, side: usize, x: f64| {
        let knot = hull.knots[i];
        let (root, tilt) = (points[i].u, -0.5 * knot.slopes[side]);
        if x.is_infinite() {
            return Vertex { v: root / tilt, u: 0.0 };
        }
        let u = if x == knot.x { root } else { root / (1.0 + tilt * (x - knot.x)) };
        Vertex { v: (x - centre) * u, u }
    };
    let last = hull.knots.len() - 1;
    let between = (0..last).map(|i| {
        let x = hull.meeting(hull.knots[i], hull.knots[i + 1]);
        let (left, right) = (on_ray(i, 1, x), on_ray(i + 1, 0, x));
        segment(points[i], points[i + 1], if right.u > left.u { right } else { left })
    });
    let mut rows: Vec<Segment> = [segment(ORIGIN, points[0], on_ray(0, 0, hull.ends[0]))]
        .into_iter()
        .chain(between)
        .chain([segment(points[last], ORIGIN, on_ray(last, 1, hull.ends[1]))])
        .collect();
    let total: f64 = rows.iter().map(|row| row.sector.size()).sum();
    rows.iter_mut().for_each(|row| (row.inner, row.stretch) = (row.inner / total, total / row.inner));
    let limit = if proofs.is_complete() { f64::INFINITY } else { 1.0 + allowance(hull.level) };
    let mut words = Head { centre, level: hull.level, limit }.to_words().to_vec();
    Segments::append(&mut words, &rows, total);
    Ok(Plan::under_hat(words, hull.level + ln(total)))
}

/// A segment whose `sector` and `inner` are twice the areas of its triangles, which is the area under the hat.
fn segment(first: Vertex, second: Vertex, meeting: Vertex) -> Segment {
    let cross = |a: Vertex, b: Vertex| (a.v * b.u - a.u * b.v).abs();
    let step = |to: Vertex| Vertex { v: to.v - first.v, u: to.u - first.u };
    let (chord, apex) = (step(second), step(meeting));
    let inner = cross(first, chord);
    Segment { sector: Sector::weighing(inner + cross(chord, apex)), inner, stretch: 0.0, first, chord, apex }
}
