//! Writes a sum so that its enclosure over a tail is led by the term that grows fastest.
//!
//! Over 5..∞, x − x³ is enclosed by ∞ − ∞. Nested as x·(1 − x²), it is plainly negative.

use super::Build;
use super::terms::{Term, terms_of};
use crate::ir::{Binary, Graph, Id, Node, Unary};
use crate::order::sort;
use rvg_runtime::ShortArray;

/// What powers are taken of.
#[derive(Clone, Copy, PartialEq)]
pub enum Base {
    X,
    Exponential,
}

/// A term, as a power of the base times the rest.
struct Grown {
    power: f64,
    rest: Id,
}

/// A sum in Horner's form, for its positive and its negative powers apart.
pub fn nested(graph: &mut Graph, sum: Id, base: Base) -> Id {
    let terms = terms_of(graph, sum);
    let mut grown: Vec<Grown> = terms.into_iter().map(|term| grown_of(graph, term, base)).collect();
    sort(&mut grown, |a, b| a.power.abs() > b.power.abs());
    let sides = [1.0, -1.0].mapped(|side| {
        let (mut inner, mut reached) = (graph.constant(0.0), 0.0);
        for term in grown.iter().filter(|term| term.power * side > 0.0) {
            let step = power_of(graph, base, reached - term.power);
            let scaled = graph.mul(step, inner);
            (inner, reached) = (graph.add(scaled, term.rest), term.power);
        }
        let step = power_of(graph, base, reached);
        graph.mul(step, inner)
    });
    let level: Vec<Id> =
        grown.iter().filter(|term| term.power == 0.0).map(|term| term.rest).chain(sides).collect();
    graph.balanced(Binary::Add, &level)
}

fn power_of(graph: &mut Graph, base: Base, power: f64) -> Id {
    let x = graph.x();
    if base == Base::X {
        return graph.powc(x, power);
    }
    let exponent = graph.scale(power, x);
    graph.unary(Unary::Exp, exponent)
}

fn grown_of(graph: &mut Graph, term: Term, base: Base) -> Grown {
    let (x, mut power, mut rest) = (graph.x(), 0.0, vec![term.weight]);
    for factor in graph.factors(term.basis) {
        // Between finite ends, a negative power of x does not grow, and a root may be of a negative x.
        let own = match (base, &graph[factor]) {
            (Base::X, &Node::X) => Some(1.0),
            (Base::X, &Node::Binary(Binary::Pow, a, n)) if a == x => graph.whole(n).filter(|&n| n > 0.0),
            (Base::Exponential, &Node::Unary(Unary::Exp, line)) => match graph.coefficient(line) {
                (rate, Some(variable)) if variable == x && (4.0 * rate).fract() == 0.0 => Some(rate),
                _ => None,
            },
            _ => None,
        };
        power += own.unwrap_or(0.0);
        rest.extend(own.is_none().then_some(factor));
    }
    Grown { power, rest: graph.balanced(Binary::Mul, &rest) }
}
