//! Writes u + √(u² + c) as the exponential of an inverse hyperbolic function.
//!
//! As a sum it cancels on one side, where neither its sign nor its logarithm can be bounded.

use crate::algebra::{Build, Term, apart, identical, multiplied_out, sum_of, terms_of};
use crate::eval::Signs;
use crate::ir::{Binary, Graph, Id, Node, Unary, form};
use rvg_runtime::ShortArray;

/// Squares of numbers up to this size, and down to its inverse, cancel with digits to spare.
const MODERATE: f64 = 64.0;

/// A sum as a product, if it is a multiple of u + √(u² + c).
pub fn as_exponential(graph: &mut Graph, signs: &mut Signs, sum: Id) -> Option<Id> {
    let terms = terms_of(graph, sum);
    (0..terms.len()).find_map(|place| {
        let mut others = terms.clone();
        let Term { basis, weight } = others.remove(place);
        let radicand = radicand(graph, basis)?;
        let rest = Some(sum_of(graph, &others)).filter(|&rest| graph.on_x(rest))?;
        let u = graph.div(rest, weight);
        let c = excess(graph, radicand, u)?;
        let (side, unit) = exponential(graph, signs, u, c)?;
        let product = graph.mul(weight, unit);
        // Parameters may make c or the weight zero, or give c the other sign.
        let size = graph.form(&form!(u * Abs(v)), &[c, weight]);
        let test = graph.scale(-side, size);
        Some(if signs.range(graph, test).has(-1.0, true) {
            product
        } else {
            graph.select(test, product, sum)
        })
    })
}

/// A sum as a product, if it is a multiple of 1 + u / √(u² + c).
pub fn as_sigmoid(graph: &mut Graph, signs: &mut Signs, sum: Id) -> Option<Id> {
    let terms = terms_of(graph, sum);
    let (varying, level) = apart(graph, terms);
    let [Term { basis, weight }] = varying[..] else { return None };
    let mut factors = graph.factors(basis);
    let (place, radicand) = factors.iter().enumerate().find_map(|(place, &factor)| match graph[factor] {
        Node::Binary(Binary::Pow, base, power) if graph.is(power, -0.5) => Some((place, base)),
        Node::Binary(Binary::Pow, root, power) if graph.is(power, -1.0) => {
            Some((place, radicand(graph, root)?))
        }
        _ => None,
    })?;
    graph.value(level).filter(|level| level.is_normal())?;
    factors[place] = graph.div(weight, level);
    let u = graph.balanced(Binary::Mul, &factors);
    let c = excess(graph, radicand, u)?;
    let (product, test) =
        (graph.form(&form!(2.0 * w * Sigmoid(2.0 * Asinh(u * v ^ -0.5))), &[u, c, level]), graph.neg(c));
    Some(if signs.range(graph, test).has(-1.0, true) { product } else { graph.select(test, product, sum) })
}

/// What a product of square roots is the root of.
fn radicand(graph: &mut Graph, id: Id) -> Option<Id> {
    let base = |factor: Id| match graph[factor] {
        Node::Binary(Binary::Pow, base, power) if graph.is(power, 0.5) => Some(base),
        _ => None,
    };
    let bases: Vec<Id> = graph.factors(id).into_iter().map(base).collect::<Option<_>>()?;
    Some(graph.balanced(Binary::Mul, &bases))
}

/// `radicand` − u², if that is free of x.
fn excess(graph: &mut Graph, radicand: Id, u: Id) -> Option<Id> {
    let (square, terms) = (graph.powc(u, 2.0), terms_of(graph, radicand));
    let (varying, constant) = apart(graph, terms);
    let varying = sum_of(graph, &varying);
    if identical(graph, varying, square) {
        return Some(constant);
    }
    let gap = graph.sub(radicand, square);
    let is_extreme =
        |id: Id| graph.value(id).is_some_and(|value| !(1.0 / MODERATE..=MODERATE).contains(&value.abs()));
    (!graph.below(&[gap]).into_iter().any(is_extreme)).then_some(())?;
    multiplied_out(graph, gap).filter(|&c| !graph.on_x(c))
}

/// The sign that c is taken to have, and u + √(u² + c) for a c of that sign.
fn exponential(graph: &mut Graph, signs: &mut Signs, u: Id, c: Id) -> Option<(f64, Id)> {
    (!graph.is(c, 0.0)).then_some(())?;
    let side = if signs.range(graph, c).has(-1.0, false) { -1.0 } else { 1.0 };
    let size = graph.scale(side, c);
    let radius = graph.powc(size, 0.5);
    let z = graph.div(u, radius);
    if side > 0.0 {
        return Some((side, graph.form(&form!(u * Exp(Asinh(v))), &[radius, z])));
    }
    let [below, above] = [&form!(-1.0 * u * Exp(-1.0 * Acosh(-1.0 * v))), &form!(u * Exp(Acosh(v)))]
        .mapped(|branch| graph.form(branch, &[radius, z]));
    let range = signs.range(graph, u);
    if range.has(1.0, false) || range.has(-1.0, false) {
        return Some((side, if range.has(1.0, false) { above } else { below }));
    }
    // The root is undefined between the two branches, so there is no step to mark.
    let test = graph.unary(Unary::Seam, u);
    Some((side, graph.select(test, below, above)))
}
