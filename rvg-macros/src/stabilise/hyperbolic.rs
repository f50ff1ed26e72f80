//! Writes u + √(u² + c) as the exponential of an inverse hyperbolic function.
//!
//! As a sum it cancels on one side, where neither its sign nor its logarithm can be bounded.

use crate::algebra::{Build, apart, identical, multiplied_out, sum_of, terms_of};
use crate::eval::Signs;
use crate::ir::{Binary, Graph, Id, Node, Unary, form};
use rvg_runtime::ShortArray;

/// Squares of numbers up to this size, and down to its inverse, cancel with digits to spare.
const MODERATE: f64 = 64.0;

/// A sum as a product, if it is a multiple of u + √(u² + c), or of that over the root.
pub fn as_exponential(graph: &mut Graph, signs: &mut Signs, sum: Id) -> Option<Id> {
    let terms = terms_of(graph, sum);
    (0..terms.len()).find_map(|place| {
        let mut others = terms.clone();
        let term = others.remove(place);
        let rest = sum_of(graph, &others);
        let is_share = !graph.on_x(rest);
        let (radicand, factor) = radicand(graph, term.basis, if is_share { -0.5 } else { 0.5 })?;
        let beside = graph.mul(term.weight, factor);
        let (weight, part) = if is_share { (rest, beside) } else { (beside, rest) };
        (!graph.on_x(weight) && graph.on_x(part) && !graph.is(weight, 0.0)).then_some(())?;
        let u = graph.div(part, weight);
        let c = excess(graph, radicand, u).filter(|&c| !graph.is(c, 0.0))?;
        let side = if signs.range(graph, c).has(-1.0, false) { -1.0 } else { 1.0 };
        let size = graph.scale(side, c);
        let radius = graph.powc(size, 0.5);
        let z = graph.div(u, radius);
        let unit = match (is_share, side > 0.0) {
            (true, true) => graph.form(&form!(2.0 * Sigmoid(2.0 * Asinh(u))), &[z]),
            (true, false) => return None,
            (false, true) => graph.form(&form!(u * Exp(Asinh(v))), &[radius, z]),
            (false, false) => by_acosh(graph, signs, u, [radius, z]),
        };
        // Parameters may make c or the weight zero, or give c the other sign.
        let (product, test) =
            (graph.mul(weight, unit), graph.form(&form!(-1.0 * u * Abs(v)), &[size, weight]));
        Some(if signs.range(graph, test).has(-1.0, true) {
            product
        } else {
            graph.select(test, product, sum)
        })
    })
}

/// The product of the bases that have this power in a product, if there are any, and that of its other factors.
fn radicand(graph: &mut Graph, id: Id, power: f64) -> Option<(Id, Id)> {
    let (mut bases, mut others) = (Vec::new(), Vec::new());
    for factor in graph.factors(id) {
        match graph[factor] {
            Node::Binary(Binary::Pow, base, own) if graph.is(own, power) => bases.push(base),
            _ => others.push(factor),
        }
    }
    (!bases.is_empty()).then(|| (graph.balanced(Binary::Mul, &bases), graph.balanced(Binary::Mul, &others)))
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

/// u + √(u² − r²), given r and u / r.
fn by_acosh(graph: &mut Graph, signs: &mut Signs, u: Id, parts: [Id; 2]) -> Id {
    let [below, above] = [&form!(-1.0 * u * Exp(-1.0 * Acosh(-1.0 * v))), &form!(u * Exp(Acosh(v)))]
        .mapped(|branch| graph.form(branch, &parts));
    match signs.range(graph, u) {
        range if range.has(1.0, false) => above,
        range if range.has(-1.0, false) => below,
        _ => {
            // The root is undefined between the two branches, so there is no step to mark.
            let test = graph.unary(Unary::Seam, u);
            graph.select(test, below, above)
        }
    }
}
