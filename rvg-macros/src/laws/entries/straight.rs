//! Densities of a few straight pieces, such as the triangular.
//!
//! A piece is read with the support split at the places that are known. A test that changes elsewhere adds its place,
//! which is assumed to lie within the piece.

use super::matching::Matcher;
use crate::algebra::Build;
use crate::ir::{Id, Unary};
use crate::laws::amounts::{Amounts, Condition, Test};
use crate::laws::law::{Algorithm, Field, Law};
use crate::laws::reading::{Piece, Reader, Variable, Written, support};

/// With the pieces of no density on either side.
const MOST_PIECES: usize = 6;

/// A piece that has been read.
#[derive(Clone, Copy)]
struct Segment {
    ends: [Id; 2],
    /// Its level and its slope in x.
    line: [Id; 2],
}

pub fn find(amounts: &mut Amounts, written: &Written) -> Option<Law> {
    let (support, zero) = (support(amounts, written), amounts.number(0.0));
    let variable = Some(Variable::plain(amounts, zero, support)).filter(|_| !written.is_logarithm)?;
    let mut segments = segments(amounts, written, variable)?;
    let is_empty = |segment: &Segment| segment.line == [zero; 2];
    // The algorithm tests the order of the other pieces.
    for segment in segments.iter().filter(|segment| is_empty(segment)) {
        if !is_endless(amounts, segment) {
            let width = amounts.sub(segment.ends[1], segment.ends[0]);
            amounts.assume(Test::NotNegative, width)?;
        }
    }
    while segments.last().is_some_and(is_empty) {
        segments.pop();
    }
    segments.drain(..segments.iter().position(|segment| !is_empty(segment))?);
    // An `f32` could be rounded into a gap.
    (!segments.iter().any(is_empty)).then_some(())?;
    let covered = [segments[0].ends[0], segments[segments.len() - 1].ends[1]];
    let heights: Vec<[Id; 2]> =
        segments.iter().map(|segment| heights(amounts, segment)).collect::<Option<_>>()?;
    forget_widths(amounts, &segments);
    let mut m = Matcher {
        reader: Reader::new(amounts, Variable { support: covered, ..variable }),
        terms: Vec::new(),
    };
    triangular(&mut m, &segments, &heights).or_else(|| {
        let side =
            |pairs: &[[Id; 2]], side: usize| Field::Numbers(pairs.iter().map(|pair| pair[side]).collect());
        let ends: Vec<[Id; 2]> = segments.iter().map(|segment| segment.ends).collect();
        let fields = vec![
            ("starts", side(&ends, 0)),
            ("ends", side(&ends, 1)),
            ("firsts", side(&heights, 0)),
            ("lasts", side(&heights, 1)),
        ];
        Some(Law::new(m.as_it_stands(Algorithm { name: "Straight", fields }), "straight pieces", &[]))
    })
}

fn is_endless(amounts: &Amounts, segment: &Segment) -> bool {
    segment.ends.iter().any(|&end| amounts.graph.value(end).is_some_and(f64::is_infinite))
}

fn segments(amounts: &mut Amounts, written: &Written, variable: Variable) -> Option<Vec<Segment>> {
    let (mut places, mut found) = (variable.support.to_vec(), Vec::new());
    while found.len() + 1 < places.len() {
        let index = found.len();
        let mut reader = Reader::new(amounts, variable);
        reader.piece = Some(Piece { places: places.clone(), index, new_place: None });
        let line = reader.value(written.formula.id()).and_then(|value| reader.line(&value));
        match (line, reader.piece?.new_place) {
            (_, Some(place)) if places.len() <= MOST_PIECES => places.insert(index + 1, place),
            (Some(line), None) => found.push(Segment { ends: [places[index], places[index + 1]], line }),
            _ => return None,
        }
    }
    Some(found)
}

/// The density at each end of a piece.
fn heights(amounts: &mut Amounts, segment: &Segment) -> Option<[Id; 2]> {
    let Segment { ends, line: [level, slope] } = Some(*segment).filter(|_| !is_endless(amounts, segment))?;
    // From the root, so that the distance from it can cancel a width.
    let root = (!amounts.graph.is(slope, 0.0))
        .then(|| amounts.div(level, slope))
        .map(|ratio| amounts.scale(-1.0, ratio));
    let root = root.map(|root| amounts.shortest(root));
    let root = root.and_then(|root| ends.into_iter().find(|&end| amounts.same(end, root)));
    Some(ends.map(|end| {
        let run = root.map_or(end, |root| amounts.sub(end, root));
        let rise = amounts.mul(slope, run);
        let height = if root.is_some() { rise } else { amounts.add(level, rise) };
        amounts.shortest(height)
    }))
}

/// Drops the conditions that a piece has some width. One that has none is never evaluated.
fn forget_widths(amounts: &mut Amounts, segments: &[Segment]) {
    for segment in segments.iter().filter(|_| segments.len() > 1) {
        let width = amounts.sub(segment.ends[1], segment.ends[0]);
        let size = amounts.graph.unary(Unary::Abs, width);
        amounts.conditions.retain(|&Condition { test, number, .. }| {
            test != Test::Positive || (number != width && number != size)
        });
    }
}

fn triangular(m: &mut Matcher, segments: &[Segment], heights: &[[Id; 2]]) -> Option<Law> {
    let (&[rising, falling], &[[start, top], [other_top, end]]) = (segments, heights) else { return None };
    (m.graph.is(start, 0.0) && m.graph.is(end, 0.0) && m.same(top, other_top)).then_some(())?;
    m.assume_positive(top)?;
    let numbers = [("lower", rising.ends[0]), ("mode", rising.ends[1]), ("upper", falling.ends[1])];
    Some(Law::new(m.as_it_stands(Algorithm::new("Triangular", &numbers)), "triangular", &numbers))
}
