//! Takes logarithms symbolically, so that a density never overflows or underflows on the way to h.

use super::differences::{factored, factors_factored};
use super::overflow::watched;
use crate::algebra::{Build, rewrite, term_of};
use crate::eval::Signs;
use crate::ir::{Binary, Fold, Graph, Growth, Id, Logarithm, Node, Plain, Unary};
use crate::order::sort;
use rvg_runtime::ShortArray;
use std::collections::HashMap;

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
            if checked_apart && graph.on_x(id) { factors_factored(graph, id) } else { id }
        };
        let root = rewrite(graph, root, |graph, node| {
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
        let stable = rewrite(graph, root, |graph, node| match *node {
            // Bounds take a number that is free of x as exact, and ln(end) − ln(start) is far from it.
            Node::Unary(Unary::Ln, a) if !graph.on_x(a) && is_plain_product(graph, a) => {
                let (split, product) = (log(graph, a), watched(graph, a, false));
                let direct = graph.unary(Unary::Ln, product);
                Some(graph.binary(Binary::Plain(Plain::Either), split, direct))
            }
            Node::Unary(Unary::Ln, a) => Some(log(graph, a)),
            Node::Unary(Unary::Ln1p, a)
                if is_exponential(graph, a, 0) || matches!(graph[a], Node::Unary(Unary::ExpM1, _)) =>
            {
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
            (false, false) => self.graph.ln_size(id),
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
        let term = term_of(self.graph, inner);
        if self.signs.range(self.graph, term.basis).has(1.0, true) { term.weight } else { test }
    }

    fn of_function(&mut self, op: Unary, a: Id) -> Option<Id> {
        match op.facts().logarithm {
            Logarithm::Taken => None,
            Logarithm::Is(ref form) => Some(self.graph.form(form, &[a])),
            Logarithm::Times(factor) => {
                let log = self.of(a, false);
                Some(self.graph.scale(factor, log))
            }
        }
    }

    fn of_sum(&mut self, id: Id, [a, b]: [Id; 2], whole: bool) -> Option<Id> {
        if let Some(product) = factored(self.graph, id).filter(|_| self.checked_apart) {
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
        Node::Unary(op, _) => op.facts().growth == Growth::Explodes,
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
