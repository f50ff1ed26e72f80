//! Writes a number plus a function that levels off as the tail of that function, as in the 1 − p of a link.

use crate::algebra::{Build, SUMS, Term, all_terms_of, apart, by_rules, identical, sum_of, terms_of};
use crate::ir::{Binary, Graph, Id, Node, Unary};
use rvg_runtime::{Fused, Order};
use std::f64::consts::FRAC_PI_2;

/// A number under this may be there to keep a sum from zero, and would be lost in a sum of constants.
const SLIGHT: f64 = 1e-9;
/// The levels that the functions of [`SUMS`] tend to, negated.
const LEVELS: [f64; 3] = [-1.0, 1.0, -2.0];

/// A sum as a product, if it is a multiple of such a tail.
pub fn as_tail(graph: &mut Graph, sum: Id) -> Option<Id> {
    let terms = terms_of(graph, sum);
    let (varying, constant) = apart(graph, terms);
    let [term @ Term { basis, weight }] = varying[..] else { return None };
    let is_slight = |id: Id| graph.value(id).is_some_and(|value| value != 0.0 && value.abs() < SLIGHT);
    (basis != sum && !graph.below(&[sum]).into_iter().any(is_slight)).then_some(())?;
    let tail = match graph[basis].clone() {
        _ if is_multiple(graph, constant, 0.0, weight) => basis,
        Node::Unary(Unary::Atan, u) => {
            let is_level = |side: &f64| {
                let level = graph.scale(side * FRAC_PI_2, weight);
                identical(graph, level, constant)
            };
            let side = [1.0, -1.0].into_iter().find(is_level)?;
            let u = graph.scale(side, u);
            let unused = graph.constant(0.0);
            let log = graph.binary(Binary::Fused(Fused::LnAngle, Order::Value), u, unused);
            let angle = graph.unary(Unary::Exp, log);
            graph.scale(side, angle)
        }
        Node::Unary(..) => {
            let level = LEVELS.into_iter().find(|&level| is_multiple(graph, constant, level, weight))?;
            let level = graph.constant(level);
            by_rules(graph, SUMS, &Node::Binary(Binary::Add, basis, level))?
        }
        _ => return other_share(graph, constant, term),
    };
    Some(graph.mul(weight, tail))
}

/// Whether `id` is `factor` times `unit`. Plain numbers must agree to the last bit, since 1 − ε may be meant.
fn is_multiple(graph: &mut Graph, id: Id, factor: f64, unit: Id) -> bool {
    let multiple = graph.scale(factor, unit);
    match graph.value(id).zip(graph.value(multiple)) {
        Some((a, b)) => a == b,
        None => identical(graph, id, multiple),
    }
}

/// 1 − a / (a + b) as b / (a + b).
fn other_share(graph: &mut Graph, constant: Id, Term { basis, weight }: Term) -> Option<Id> {
    let mut factors = graph.factors(basis);
    let (place, whole) = factors.iter().enumerate().find_map(|(place, &factor)| match graph[factor] {
        Node::Binary(Binary::Pow, whole, power) if graph.is(power, -1.0) && graph.is_sum(whole) => {
            Some((place, whole))
        }
        _ => None,
    })?;
    let inverse = std::mem::replace(&mut factors[place], weight);
    let part = graph.balanced(Binary::Mul, &factors);
    let part = all_terms_of(graph, part);
    let (&[part], mut others) = (&part[..], all_terms_of(graph, whole)) else { return None };
    let same = others.remove(others.iter().position(|term| term.basis == part.basis)?);
    let cancelling = graph.mul(constant, same.weight);
    (!others.is_empty() && is_multiple(graph, cancelling, -1.0, part.weight)).then_some(())?;
    let other = sum_of(graph, &others);
    Some(graph.balanced(Binary::Mul, &[constant, other, inverse]))
}
