//! Writes f(a) − f(b) as a product, whose sign is plain and whose logarithm keeps its digits in the tails. That is
//! the probability of a censored observation.

use crate::algebra::{Build, Term, difference, multiplied_out, rewrite, terms_of};
use crate::ir::{Binary, Function, Graph, Id, Node, Pieces, Unary};
use rvg_runtime::{Fused, Order, ShortArray};
use std::f64::consts::LN_2;

/// From this radius on, erfc(a) − erfc(b) is erfc(a)·erfc(−b) / 2 to the last digit.
const WIDE: f64 = 7.0;
/// A gap is factored in its turn up to this depth. Each level doubles the size.
const MOST_DEPTH: usize = 10;
/// Beside a number of this size, 1 is nothing, and its products do not yet overflow.
const HUGE: f64 = 1e100;

/// A sum as a product, if it is the difference of one function at two places.
pub fn factored(graph: &mut Graph, sum: Id) -> Option<Id> {
    graph.is_sum(sum).then_some(())?;
    let [first, second] = terms_of(graph, sum)[..] else { return None };
    let [first, second] = [first, second].mapped(|term| with_fixed_end(graph, term));
    (graph.neg(first.weight) == second.weight).then_some(())?;
    // In a probability the term that is added is the larger, so the product is written around it.
    let [first, second] =
        if graph.coefficient(first.weight).0 < 0.0 { [second, first] } else { [first, second] };
    let product = match (graph[first.basis].clone(), graph[second.basis].clone()) {
        (Node::Unary(op, a), Node::Unary(other, b)) if op == other => function_gap(graph, op, a, b)?,
        (Node::Binary(Binary::Pow, a, power), Node::Binary(Binary::Pow, b, other))
            if power == other && graph.value(power).is_some_and(|power| power.fract() != 0.0) =>
        {
            // The logarithm has no slope on a stretch where a base is zero.
            (!has_pieces(graph, a) && !has_pieces(graph, b)).then_some(())?;
            let log = function_gap(graph, Unary::Ln, b, a)?;
            let log = graph.mul(power, log);
            let fall = graph.unary(Unary::ExpM1, log);
            let kept = graph.neg(fall);
            graph.mul(first.basis, kept)
        }
        _ => return None,
    };
    Some(graph.mul(first.weight, product))
}

/// A term that is free of x, with the CDF in it as its basis.
fn with_fixed_end(graph: &mut Graph, term: Term) -> Term {
    let mut factors = graph.factors(term.weight);
    let is_cdf = |&id: &Id| matches!(graph[id], Node::Unary(Unary::Erfc | Unary::Erf | Unary::Sigmoid, _));
    match factors.iter().position(is_cdf).filter(|_| !graph.on_x(term.basis)) {
        Some(place) => Term { basis: factors.remove(place), weight: graph.balanced(Binary::Mul, &factors) },
        None => term,
    }
}

/// The expression with each such difference in it factored, for a proof of its sign.
pub fn all_factored(graph: &mut Graph, root: Id) -> Id {
    rewrite(graph, root, |graph, node| {
        let id = matches!(node, Node::Binary(Binary::Add, ..)).then(|| graph.build(node.clone()))?;
        graph.on_x(id).then(|| factored(graph, id))?
    })
}

/// The same for the factors of a product only.
pub fn factors_factored(graph: &mut Graph, id: Id) -> Id {
    let factors = graph.factors(id);
    let factored: Vec<Id> = factors.iter().map(|&factor| factored(graph, factor).unwrap_or(factor)).collect();
    if factored == factors { id } else { graph.balanced(Binary::Mul, &factored) }
}

/// `op(a) − op(b)`.
fn function_gap(graph: &mut Graph, op: Unary, a: Id, b: Id) -> Option<Id> {
    let gap = difference(graph, a, b);
    let gap = match graph.on_x(a) == graph.on_x(b) {
        false if graph.is_linear(gap) => multiplied_out(graph, gap).unwrap_or(gap),
        _ if graph.on_x(gap) && graph.depth(gap) < MOST_DEPTH => factors_factored(graph, gap),
        _ => gap,
    };
    let back = graph.neg(gap);
    let factors = match op {
        Unary::Exp | Unary::ExpM1 | Unary::Sigmoid => return Some(around_larger(graph, op, [a, b], gap)),
        Unary::Tanh => {
            let [a, b] = [a, b].mapped(|end| graph.scale(2.0, end));
            return function_gap(graph, Unary::Sigmoid, a, b).map(|gap| graph.scale(2.0, gap));
        }
        Unary::Erf => return function_gap(graph, Unary::Erfc, b, a),
        Unary::Erfc => {
            let log = ln_erfc_gap(graph, a, b, gap);
            [graph.unary(Unary::Sign, back), graph.unary(Unary::Exp, log), graph.constant(1.0)]
        }
        Unary::Atan => {
            // Both sides of the angle: the second form is for where 1 + ab is not positive.
            let product = graph.mul(a, b);
            let run = graph.shift(product, 1.0);
            let tangent = graph.div(gap, run);
            // An end may be infinite.
            let [first, second] = [b, a].mapped(|end| graph.powc(end, -1.0));
            let (size, by_inverses) = (graph.unary(Unary::Abs, gap), graph.sub(first, second));
            let beyond = graph.shift(size, -HUGE);
            let beyond = seam(graph, beyond);
            let tangent = graph.select(beyond, tangent, by_inverses);
            let (near, [a, b]) =
                (graph.unary(Unary::Atan, tangent), [a, b].mapped(|end| graph.unary(op, end)));
            let (far, test) = (graph.sub(a, b), graph.unary(Unary::Seam, product));
            return Some(graph.select(test, far, near));
        }
        // Dividing by the smaller one keeps the digits where that goes to zero.
        Unary::Ln if !graph.on_x(gap) => {
            let [rising, falling] = [(gap, b), (back, a)].mapped(|(gap, base)| {
                let ratio = graph.div(gap, base);
                graph.unary(Unary::Ln1p, ratio)
            });
            let falling = graph.neg(falling);
            return Some(graph.select(gap, falling, rising));
        }
        _ => return None,
    };
    Some(graph.balanced(Binary::Mul, &factors))
}

fn seam(graph: &mut Graph, test: Id) -> Id {
    if graph.on_x(test) { graph.unary(Unary::Seam, test) } else { test }
}

/// The gap of an exponential or a sigmoid, as a share of its value at the larger end. From the smaller one, a
/// large gap would cancel in the logarithm.
fn around_larger(graph: &mut Graph, op: Unary, [a, b]: [Id; 2], gap: Id) -> Id {
    let [falling, rising] = [(-1.0, b, a), (1.0, a, b)].mapped(|(side, larger, smaller)| {
        let (fall, mirrored) = (graph.scale(-side, gap), graph.neg(smaller));
        let mut factors = vec![graph.unary(Unary::ExpM1, fall), graph.constant(-side)];
        match op {
            Unary::Sigmoid => factors.extend([larger, mirrored].mapped(|end| graph.unary(op, end))),
            _ => factors.push(graph.unary(Unary::Exp, larger)),
        }
        graph.balanced(Binary::Mul, &factors)
    });
    let test = seam(graph, gap);
    graph.select(test, falling, rising)
}

/// ln|erfc(a) − erfc(b)|, where `gap` is a − b.
fn ln_erfc_gap(graph: &mut Graph, a: Id, b: Id, gap: Id) -> Id {
    let half = graph.scale(0.5, gap);
    let radius = graph.unary(Unary::Abs, half);
    if !graph.on_x(gap) {
        let centre = graph.add(b, half);
        let narrow = graph.binary(Binary::Fused(Fused::LnErfcGap, Order::Value), centre, radius);
        // The centre of a wide window would lose x, and its two ends do not feel each other.
        let [below, above] = [(1.0, [a, b]), (-1.0, [b, a])].mapped(|(side, [lower, upper])| {
            let end = graph.select(gap, lower, upper);
            let end = graph.scale(side, end);
            graph.unary(Unary::LnErfc, end)
        });
        let (both, test) = (graph.add(below, above), graph.shift(radius, -WIDE));
        let wide = graph.shift(both, -LN_2);
        return graph.select(test, narrow, wide);
    }
    // The difference is the same for the mirrored window, and keeps its digits for the one on the right.
    let mirrored = graph.neg(b);
    let doubled = difference(graph, a, mirrored);
    let test = graph.unary(Unary::Seam, doubled);
    let [left, right] = [-1.0, 1.0].mapped(|side| {
        let [a, b] = [a, b].mapped(|end| {
            let end = graph.scale(side, end);
            graph.unary(Unary::LnErfc, end)
        });
        let (higher, fall) = (graph.binary(Binary::Max, a, b), graph.sub(a, b));
        let fall = graph.unary(Unary::Abs, fall);
        let fall = graph.neg(fall);
        let kept = graph.unary(Unary::LnAbsExpM1, fall);
        graph.add(higher, kept)
    });
    graph.select(test, left, right)
}

/// Whether `id` is put together from pieces, of which one may be level for ordinary parameters.
fn has_pieces(graph: &Graph, id: Id) -> bool {
    graph.varying(&[id]).into_iter().any(|id| match graph[id] {
        Node::Unary(op, _) => !matches!(op.facts().pieces, Pieces::Smooth | Pieces::Cusp),
        Node::Apply(Function::Table { .. } | Function::Grid(_), ..)
        | Node::Select(..)
        | Node::Binary(Binary::Max | Binary::Min, ..) => true,
        _ => false,
    })
}
