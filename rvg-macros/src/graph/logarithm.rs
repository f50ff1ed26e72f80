//! Takes logarithms symbolically, so that a density never overflows or underflows on the way to h.

use super::sign::Signs;
use super::{Binary, Fold, Graph, Id, Node, Plain, Unary};
use crate::order::sort;
use rvg_runtime::ShortArray;
use std::collections::HashMap;
use std::f64::consts::LN_2;

pub struct Logarithms<'a> {
    graph: &'a mut Graph,
    signs: &'a mut Signs,
    /// Whether ln(a·b) may become ln|a| + ln|b|, which hides a negative product. It may when the expression as
    /// written is checked apart; an opaque one is not, and must give NaN.
    checked_apart: bool,
    done: HashMap<(Id, bool), Id>,
}

impl<'a> Logarithms<'a> {
    /// An expression with every logarithm in it made stable. With `of_it`, the logarithm of that.
    pub fn stabilise(graph: &'a mut Graph, signs: &'a mut Signs, root: Id, of_it: bool) -> Id {
        let checked_apart = !graph.is_opaque(root);
        // A difference of logarithms must be seen before they are taken apart.
        let factored = |graph: &mut Graph, id: Id| {
            if checked_apart && graph.on_x(id) { graph.factors_factored(id) } else { id }
        };
        let root = graph.rewrite(root, |graph, node| {
            let Node::Unary(Unary::Ln, a) = *node else { return None };
            Some(factored(graph, a))
                .filter(|&product| product != a)
                .map(|product| graph.unary(Unary::Ln, product))
        });
        let root = if of_it { factored(graph, root) } else { root };
        let mut done = HashMap::new();
        let mut log = |graph: &mut Graph, a: Id| {
            let mut logarithms = Logarithms { graph, signs, checked_apart, done: std::mem::take(&mut done) };
            let log = logarithms.of(a, true);
            done = logarithms.done;
            log
        };
        let stable = graph.rewrite(root, |graph, node| match *node {
            // Bounds take a number that is free of x as exact, and ln(end) − ln(start) is far from it.
            Node::Unary(Unary::Ln, a) if !graph.on_x(a) && is_plain_product(graph, a) => {
                let (split, product) = (log(graph, a), graph.watched(a, false));
                let direct = graph.unary(Unary::Ln, product);
                Some(graph.binary(Binary::Plain(Plain::Either), split, direct))
            }
            Node::Unary(Unary::Ln, a) => Some(log(graph, a)),
            Node::Unary(Unary::Ln1p, a) if is_exponential(graph, a, 0) => {
                let sum = graph.shift(a, 1.0);
                Some(log(graph, sum))
            }
            _ => None,
        });
        if of_it { log(graph, stable) } else { stable }
    }

    fn is_nonnegative(&mut self, id: Id) -> bool {
        self.signs.is_nonnegative(self.graph, id)
    }

    /// ln(id) if `whole`, which says that a negative value is a mistake; otherwise ln|id|.
    fn of(&mut self, id: Id, whole: bool) -> Id {
        let whole = whole || self.is_nonnegative(id);
        if let Some(&log) = self.done.get(&(id, whole)) {
            return log;
        }
        let log = self.by_rule(id, whole).unwrap_or_else(|| match (self.graph.on_x(id), whole) {
            (true, true) if !self.checked_apart || self.graph[id] == Node::X => {
                self.graph.unary(Unary::Ln, id)
            }
            (true, _) => self.graph.unary(Unary::LnAbs, id),
            (false, true) => self.graph.unary(Unary::Ln, id),
            (false, false) => {
                let size = self.graph.unary(Unary::Abs, id);
                self.graph.unary(Unary::Ln, size)
            }
        });
        self.done.insert((id, whole), log);
        log
    }

    fn by_rule(&mut self, id: Id, whole: bool) -> Option<Id> {
        let may_drop_signs = self.checked_apart || !whole;
        match self.graph[id].clone() {
            Node::Binary(op @ (Binary::Mul | Binary::Div), a, b) => {
                let known = [self.is_nonnegative(a), self.is_nonnegative(b)];
                if !(may_drop_signs || known[0] || known[1]) {
                    return None;
                }
                let (a, b) = (self.of(a, whole && known[1]), self.of(b, whole && known[0]));
                Some(if op == Binary::Mul { self.graph.add(a, b) } else { self.graph.sub(a, b) })
            }
            Node::Binary(Binary::Pow, base, exponent) => {
                let is_root = self.graph.value(exponent).is_some_and(|value| value.fract() != 0.0);
                let parity = self.graph.whole(exponent).map(|n| (n % 2.0).abs());
                if !(may_drop_signs || is_root || parity.is_some() || self.is_nonnegative(base)) {
                    return None;
                }
                let log = self.of(base, is_root || (whole && parity == Some(1.0)));
                Some(self.graph.mul(exponent, log))
            }
            Node::Binary(Binary::Add, a, b) => self.of_sum(id, [a, b], whole),
            Node::Binary(op @ (Binary::Max | Binary::Min), a, b)
                if self.is_nonnegative(a) && self.is_nonnegative(b) =>
            {
                let (a, b) = (self.of(a, true), self.of(b, true));
                Some(self.graph.binary(op, a, b))
            }
            Node::Select(test, a, b) => {
                let test = self.settled(test);
                let (a, b) = (self.of(a, whole), self.of(b, whole));
                Some(self.graph.select(test, a, b))
            }
            Node::Loop { fold: Fold::Product, depth, count, body }
                if may_drop_signs || self.is_nonnegative(body) =>
            {
                let log = self.of(body, false);
                Some(self.graph.fold(Fold::Sum, depth, count, log))
            }
            Node::Unary(op, a) if may_drop_signs || op == Unary::Abs || self.is_nonnegative(id) => {
                self.of_function(op, a)
            }
            _ => None,
        }
    }

    /// A seam whose part on x is positive is a test of the rest alone.
    fn settled(&mut self, test: Id) -> Id {
        let Node::Unary(Unary::Seam, inner) = self.graph[test] else { return test };
        let term = self.graph.term(inner);
        if self.signs.range(self.graph, term.kernel).has(1.0, true) { term.weight } else { test }
    }

    fn of_function(&mut self, op: Unary, a: Id) -> Option<Id> {
        let graph = &mut *self.graph;
        Some(match op {
            Unary::Exp => a,
            Unary::Abs => self.of(a, false),
            Unary::Sign => graph.constant(0.0),
            Unary::Cbrt => {
                let log = self.of(a, false);
                self.graph.scale(1.0 / 3.0, log)
            }
            Unary::ExpM1 => graph.unary(Unary::LnAbsExpM1, a),
            Unary::Gamma => graph.unary(Unary::LnGamma, a),
            Unary::Erfc => graph.unary(Unary::LnErfc, a),
            Unary::Sigmoid => {
                let negated = graph.neg(a);
                let softplus = graph.unary(Unary::Softplus, negated);
                graph.neg(softplus)
            }
            Unary::Cosh | Unary::Sinh => {
                let doubled = graph.scale(-2.0, a);
                let rest =
                    graph.unary(if op == Unary::Cosh { Unary::Softplus } else { Unary::LnAbsExpM1 }, doubled);
                let sum = graph.add(a, rest);
                graph.shift(sum, -LN_2)
            }
            _ => return None,
        })
    }

    fn of_sum(&mut self, id: Id, [a, b]: [Id; 2], whole: bool) -> Option<Id> {
        if let Some(product) = self.graph.factored(id).filter(|_| self.checked_apart) {
            // The product may fall back on the sum itself, where that is accurate.
            let plain = self.graph.unary(Unary::LnAbs, id);
            self.done.extend([false, true].mapped(|whole| ((id, whole), plain)));
            return Some(self.of(product, whole));
        }
        let terms = self.graph.flatten(Binary::Add, id, 1024).unwrap_or_else(|| vec![a, b]);
        let explodes = terms.iter().any(|&term| is_exponential(self.graph, term, 0));
        let mut all =
            |sign: f64| terms.iter().all(|&term| self.signs.range(self.graph, term).has(sign, false));
        if explodes && (all(1.0) || (!whole && all(-1.0))) {
            let mut logs: Vec<Id> = terms.iter().map(|&term| self.of(term, false)).collect();
            sort(&mut logs, |&a, &b| self.graph.value(a).is_none() && self.graph.value(b).is_some());
            if let (&[varying, fixed], Some(level)) =
                (logs.as_slice(), self.graph.value(logs[1]).filter(|v| v.is_finite()))
            {
                let gap = self.graph.shift(varying, -level);
                let softplus = self.graph.unary(Unary::Softplus, gap);
                return Some(self.graph.add(softplus, fixed));
            }
            return Some(self.graph.balanced(Binary::LnAddExp, &logs));
        }
        let small = [(a, b), (b, a)].into_iter().find(|&(one, _)| self.graph.is(one, 1.0) && whole)?.1;
        Some(self.graph.unary(Unary::Ln1p, small))
    }
}

fn is_plain_product(graph: &Graph, id: Id) -> bool {
    matches!(graph[id], Node::Binary(Binary::Mul | Binary::Div, ..)) && !is_exponential(graph, id, 0)
}

/// Whether a product has a factor that overflows or underflows at ordinary arguments.
fn is_exponential(graph: &Graph, id: Id, depth: usize) -> bool {
    match graph[id] {
        _ if depth > 6 => false,
        Node::Unary(op, _) => {
            matches!(op, Unary::Exp | Unary::Gamma | Unary::Erfc | Unary::Cosh | Unary::Sigmoid)
        }
        Node::Binary(Binary::Pow, base, exponent) => {
            graph.value(exponent).is_none_or(|n| n.abs() > 16.0) || is_exponential(graph, base, depth + 1)
        }
        Node::Binary(Binary::Mul | Binary::Div, a, b) => {
            is_exponential(graph, a, depth + 1) || is_exponential(graph, b, depth + 1)
        }
        Node::Loop { fold, .. } => fold == Fold::Product,
        _ => false,
    }
}

/// Splits a log-density into the part that varies with x and a constant, whose size then costs no digits.
/// A bare multiple of x is measured from `anchor`, the point of the support that is nearest to zero.
pub fn split_constant(graph: &mut Graph, h: Id, anchor: Id) -> (Id, Id) {
    let mut uses: HashMap<Id, usize> = HashMap::new();
    for child in graph.below(&[h]).into_iter().flat_map(|id| graph[id].children()) {
        *uses.entry(child).or_default() += 1;
    }
    let is_shared_line =
        |graph: &Graph, id: Id| graph.is_linear(id) && uses.get(&id).is_some_and(|&count| count > 1);
    let descends = |graph: &Graph, id: Id| match graph[id] {
        _ if !graph.on_x(id) => false,
        Node::Binary(Binary::Add, ..) => !is_shared_line(graph, id),
        Node::Binary(Binary::Mul, ..) => {
            matches!(graph.parts(id), (Some(_), Some(rest)) if !graph.is_shift(rest))
        }
        _ => false,
    };
    let (zero, mut split) = (graph.constant(0.0), HashMap::<Id, (Id, Id)>::new());
    for id in graph.below_while(&[h], |id| descends(graph, id)) {
        let pair = match (graph[id].clone(), graph.parts(id)) {
            _ if !graph.on_x(id) => (zero, id),
            (Node::X, _) => (graph.sub(id, anchor), anchor),
            _ if !descends(graph, id) => (id, zero),
            (Node::Binary(Binary::Add, a, b), _) => {
                (graph.add(split[&a].0, split[&b].0), graph.add(split[&a].1, split[&b].1))
            }
            (_, (Some(factor), Some(rest))) => {
                (graph.mul(factor, split[&rest].0), graph.mul(factor, split[&rest].1))
            }
            _ => (id, zero),
        };
        split.insert(id, pair);
    }
    split[&h]
}
