//! Takes the factor x out of a sum of exponentials that is zero at x = 0, such as eˣ − 1.
//!
//! A likelihood that is 0 / 0 there has no useful enclosure anywhere near, since that of every row is too wide. Each
//! e^(a·x) − e^(b·x) is x times a positive function, so the multiples of ln|x| can cancel in their weights instead.

use crate::algebra::{Build, identical, line_of, multiplied_out};
use crate::ir::{Binary, Graph, Id, Node, Unary, form};
use rvg_runtime::{Fused, Order, ShortArray};

const MOST_TERMS: usize = 16;
const DEEPEST: usize = 6;

/// `weight`·e^(`rate`·x).
#[derive(Clone, Copy)]
struct Exponential {
    weight: f64,
    rate: Id,
}

/// A row's sum as a product with the factor x, if it is several such differences.
pub fn as_differences(graph: &mut Graph, sum: Id) -> Option<Id> {
    (graph.loops(sum) != 0).then_some(())?;
    let terms = opened(graph, sum, DEEPEST)?;
    let (added, taken): (Vec<Exponential>, Vec<Exponential>) =
        terms.iter().partition(|term| term.weight > 0.0);
    let size = added.get(1)?.weight;
    (added.len() == taken.len() && terms.iter().all(|term| term.weight.abs() == size)).then_some(())?;
    let (x, mut gaps, mut logs) = (graph.x(), Vec::new(), Vec::new());
    for (first, second) in added.into_iter().zip(taken) {
        let gap = graph.sub(first.rate, second.rate);
        let gap = multiplied_out(graph, gap)?;
        // The slower of the two is taken out, since the exponent of the faster would cancel where that has died away.
        let excess = graph.form(&form!(Abs(u) + -1.0 * Abs(v)), &[first.rate, second.rate]);
        let back = graph.neg(gap);
        let (slower, rest) = (graph.select(excess, first.rate, second.rate), graph.select(excess, back, gap));
        let parts = [graph.mul(slower, x), ln_over_x(graph, rest)];
        logs.push(graph.add(parts[0], parts[1]));
        gaps.push(gap);
    }
    let [least, most] = [Binary::Min, Binary::Max].mapped(|op| {
        let gap = graph.balanced(op, &gaps);
        graph.unary(Unary::Sign, gap)
    });
    let log = graph.balanced(Binary::LnAddExp, &logs);
    let paired = graph.form(&form!(Sign(u + v) * Exp(w)), &[least, most, log]);
    // Differences of unlike signs have no sum of logarithms, so a row that has them adds them as they are.
    let signed: Vec<Id> = gaps
        .iter()
        .zip(&logs)
        .map(|(&gap, &log)| graph.form(&form!(Sign(u) * Exp(v)), &[gap, log]))
        .collect();
    let (test, plain) = (graph.mul(least, most), graph.balanced(Binary::Add, &signed));
    let [plain, paired] = [plain, paired].mapped(|form| graph.scale(size, form));
    // The quotient has the tighter enclosures, but is 0 / 0 at zero.
    let (quotient, beyond) = (graph.div(sum, x), graph.form(&form!(Seam(Abs(u) + -1e-3)), &[x]));
    let plain = graph.select(beyond, plain, quotient);
    let rest = graph.select(test, plain, paired);
    Some(graph.mul(x, rest))
}

/// ln|e^(c·x) − 1| less ln|x|, if `log` is the first.
pub fn less_ln_x(graph: &mut Graph, log: Id) -> Option<Id> {
    let Node::Unary(Unary::LnAbsExpM1, line) = graph[log] else { return None };
    rate_of(graph, line).map(|rate| ln_over_x(graph, rate))
}

fn ln_over_x(graph: &mut Graph, rate: Id) -> Id {
    let (x, unused) = (graph.x(), graph.constant(0.0));
    let line = graph.mul(rate, x);
    let parts =
        [graph.ln_size(rate), graph.binary(Binary::Fused(Fused::LnExpOver, Order::Value), line, unused)];
    graph.add(parts[0], parts[1])
}

/// The slope of a line through zero. An infinite one, as of a row that is never cut off, would leave ∞ − ∞ in the
/// logarithms, and a huge one gives the same values.
fn rate_of(graph: &mut Graph, line: Id) -> Option<Id> {
    let [rate, _] = line_of(graph, line).filter(|&[_, shift]| graph.is(shift, 0.0))?;
    let [room, huge] =
        [&form!(1.7e308 + -1.0 * Abs(u)), &form!(1e150 * Sign(u))].mapped(|form| graph.form(form, &[rate]));
    Some(graph.select(room, huge, rate))
}

/// An expression multiplied out, with like terms joined.
fn opened(graph: &mut Graph, id: Id, depth: usize) -> Option<Vec<Exponential>> {
    let (level, depth) = (graph.constant(0.0), depth.checked_sub(1)?);
    let terms = match graph[id] {
        Node::Constant(bits) => vec![Exponential { weight: f64::from_bits(bits), rate: level }],
        Node::Unary(op @ (Unary::Exp | Unary::ExpM1), line) => {
            let rate = rate_of(graph, line)?;
            let less = (op == Unary::ExpM1).then_some(Exponential { weight: -1.0, rate: level });
            [Exponential { weight: 1.0, rate }].into_iter().chain(less).collect()
        }
        Node::Binary(Binary::Add, a, b) => [opened(graph, a, depth)?, opened(graph, b, depth)?].concat(),
        Node::Binary(Binary::Mul, a, b) => {
            let (a, b) = (opened(graph, a, depth)?, opened(graph, b, depth)?);
            let pairs = a.iter().flat_map(|a| b.iter().map(move |b| (a, b)));
            pairs
                .map(|(a, b)| Exponential { weight: a.weight * b.weight, rate: graph.add(a.rate, b.rate) })
                .collect()
        }
        _ => return None,
    };
    (terms.len() <= MOST_TERMS && terms.iter().all(|term| term.weight.is_normal())).then_some(())?;
    let mut joined: Vec<Exponential> = Vec::new();
    for term in terms {
        match joined.iter_mut().find(|other| identical(graph, other.rate, term.rate)) {
            Some(other) => other.weight += term.weight,
            None => joined.push(term),
        }
    }
    joined.retain(|term| term.weight != 0.0);
    Some(joined)
}
