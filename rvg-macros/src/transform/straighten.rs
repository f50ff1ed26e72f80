//! Tidies a function of t, in which x has become an exponential or a sigmoid.

use crate::algebra::{Build, Holes, Rule, all_terms_of, by_rules, collected, rewrite, sum_of, term_of};
use crate::ir::{Binary, Graph, Id, Node, Unary, form};

pub const STRAIGHTENING: &[Rule] = &[
    Rule::by("ln of a product of exponentials", form!(Ln(u)), |graph, [u, ..]| split_logarithm(graph, u))
        .when(is_on_x),
    Rule::by("ln of the size of one", form!(LnAbs(u)), |graph, [u, ..]| split_logarithm(graph, u))
        .when(is_on_x),
    Rule::by("ln_gamma of an exponential", form!(LnGamma(u)), without_pole).when(is_on_x),
    Rule::by("a power of a multiple of exp", form!(u ^ v), power_of_exponential)
        .when(|graph, [_, v, _]| graph.whole(v).is_some_and(|n| n.abs() <= 4.0)),
    Rule::by("a product of exponentials", form!(u * v), joined_exponentials)
        .when(|graph, [u, v, _]| graph.on_x(u) && graph.on_x(v)),
];

/// A function of t with its exponentials taken out of logarithms and joined in products, and its like terms joined.
pub fn tidied(graph: &mut Graph, id: Id) -> Id {
    let straight = rewrite(graph, id, |graph, node| by_rules(graph, STRAIGHTENING, node));
    collected(graph, straight)
}

fn is_on_x(graph: &mut Graph, [u, ..]: Holes) -> bool {
    graph.on_x(u)
}

/// ln Γ(u) is ln Γ(u + 1) − ln u, whose derivatives do not cancel as u goes to zero.
fn without_pole(graph: &mut Graph, [u, ..]: Holes) -> Option<Id> {
    let log = split_logarithm(graph, u)?;
    Some(graph.form(&form!(LnGamma(u + 1.0) + -1.0 * v), &[u, log]))
}

/// A multiple of eᵗ reaches zero in floats, which would make its inverse look like a pole.
fn power_of_exponential(graph: &mut Graph, [base, power, _]: Holes) -> Option<Id> {
    let term = term_of(graph, base);
    matches!(graph[term.basis], Node::Unary(Unary::Exp, line) if graph.is_linear(line))
        .then(|| graph.form(&form!((u ^ w) * v ^ w), &[term.weight, term.basis, power]))
}

fn joined_exponentials(graph: &mut Graph, [a, b, _]: Holes) -> Option<Id> {
    let (mut exponents, mut others) = (Vec::new(), Vec::new());
    for factor in [a, b].into_iter().flat_map(|id| graph.factors(id)) {
        match graph[factor] {
            Node::Unary(Unary::Exp, line) if graph.is_linear(line) => exponents.push(line),
            _ => others.push(factor),
        }
    }
    let exponent = (exponents.len() > 1).then(|| graph.balanced(Binary::Add, &exponents))?;
    let exponent = all_terms_of(graph, exponent);
    let exponent = sum_of(graph, &exponent);
    others.push(graph.unary(Unary::Exp, exponent));
    Some(graph.balanced(Binary::Mul, &others))
}

/// ln|id|, if it is a product of exponentials, sigmoids and their powers.
fn split_logarithm(graph: &mut Graph, id: Id) -> Option<Id> {
    match graph[id] {
        _ if !graph.on_x(id) => Some(graph.ln_size(id)),
        Node::Unary(Unary::Exp, exponent) => Some(exponent),
        Node::Unary(Unary::Sigmoid, t) => Some(graph.form(&form!(-1.0 * Softplus(-1.0 * u)), &[t])),
        Node::Binary(Binary::Pow, base, power) => {
            split_logarithm(graph, base).map(|log| graph.mul(power, log))
        }
        Node::Binary(Binary::Mul, ..) => {
            let factors = Some(graph.factors(id)).filter(|factors| factors.len() > 1)?;
            let logs: Option<Vec<Id>> =
                factors.into_iter().map(|factor| split_logarithm(graph, factor)).collect();
            Some(graph.balanced(Binary::Add, &logs?))
        }
        _ => None,
    }
}
