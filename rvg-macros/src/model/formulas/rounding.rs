//! The cheap measures by which the gate tells whether rounding needs a closer look. They prove nothing: where one is
//! large, enclosures decide.

use super::Derivation;
use crate::algebra::{Build, tally, terms_of};
use crate::eval::Signs;
use crate::ir::{Binary, Fold, Graph, Growth, Id, Node, Poles, Unary, form};
use crate::methods::{Entry, Trait};
use crate::syntax::Key;
use rvg_runtime::Fused;
use rvg_runtime::formulas::{Extremes, Rounding};
use rvg_runtime::{ShortArray, Source};
use std::collections::HashMap;

/// No logarithm of a float is larger.
const LARGEST_LOG: f64 = 745.0;
/// A subnormal number under this has fewer than seven digits.
const UNDERFLOWED: f64 = 2e-317;
/// Sums are followed to this depth, which bounds the work and the stack.
const DEEPEST: usize = 12;
/// The cost of calling a function, in additions.
const DEAR: usize = 40;

impl Derivation<'_> {
    /// The measures of h, if draws may evaluate it and anything in it can cancel or underflow.
    pub(super) fn rounding(&mut self, h: Id, method: &Entry) {
        let inverts = method.is(Trait::Direct) && self.given.get(Key::Quantile).is_some();
        // Own code behind a `cdf` or beside a `quantile` is never asked for a density.
        let is_unread = self.graph.is_opaque(h) && (self.layout.source == Source::Cdf || inverts);
        if self.layout.source == Source::Quantile || is_unread {
            return;
        }
        let zero = self.graph.constant(0.0);
        let (terms, underflows) = if self.graph.is_opaque(h) {
            (zero, underflows(self.graph, h, DEEPEST))
        } else {
            let mut sizes = Sizes { graph: self.graph, signs: &mut self.signs, done: HashMap::new() };
            let (cancelling, magnified) =
                (sizes.cancelling(h, DEEPEST), weights_of_logarithms(self.graph, h));
            (self.graph.add(cancelling, magnified), zero)
        };
        if underflows != zero || self.graph.value(terms).is_none_or(|size| size > 1e6) {
            self.add(Rounding { terms, underflows });
        }
    }

    /// The measure of a quantile function. With ordinary numbers in it, it has ordinary slopes and loses few digits. A
    /// last shift and scale only round x.
    pub(super) fn extremes(&mut self, quantile: Id) {
        let graph = &mut *self.graph;
        if graph.is_opaque(quantile) || !graph.tables.integrals.is_empty() {
            return;
        }
        let inner = graph.line_in(quantile, &mut |_| {});
        let mut numbers = graph.below_while(&[inner], |id| graph.on_x(id));
        numbers.retain(|&id| !graph.on_x(id) && graph.loops(id) == 0 && !matches!(graph[id], Node::Fact(..)));
        numbers.retain(|&id| graph.value(id).is_none_or(f64::is_normal));
        let sizes: Vec<Id> =
            numbers.iter().map(|&id| graph.form(&form!(Abs(u) + Abs(u) ^ -1.0), &[id])).collect();
        let size = graph.balanced(Binary::Add, &sizes);
        self.add(Extremes { size });
    }
}

/// The logarithm of a sum that is near 1 is mostly rounding, which its weight magnifies though no other term cancels it.
fn weights_of_logarithms(graph: &mut Graph, h: Id) -> Id {
    let mut sizes = Vec::new();
    for term in terms_of(graph, h) {
        if let Node::Unary(Unary::Ln | Unary::LnAbs, sum) = graph[term.basis]
            && matches!(graph[sum], Node::Binary(Binary::Add, ..))
            && graph.value(term.weight).is_none_or(|weight| weight.abs() > 1e6)
        {
            sizes.push(graph.unary(Unary::Abs, term.weight));
        }
    }
    graph.balanced(Binary::Add, &sizes)
}

/// How many of the user's own values have underflowed, among those whose logarithms are terms of `id`.
fn underflows(graph: &mut Graph, id: Id, depth: usize) -> Id {
    let mut counts = Vec::new();
    for term in if depth > 0 && graph.is_opaque(id) { terms_of(graph, id) } else { Vec::new() } {
        counts.extend(match graph[term.basis] {
            Node::Unary(Unary::Ln | Unary::LnAbs, own) if graph.is_opaque(own) => {
                let size = graph.unary(Unary::Abs, own);
                let [test, one, zero] =
                    [graph.shift(size, -UNDERFLOWED), graph.constant(1.0), graph.constant(0.0)];
                Some(graph.select(test, one, zero))
            }
            Node::Select(test, a, b) => {
                let [a, b] = [a, b].mapped(|branch| underflows(graph, branch, depth - 1));
                Some(if a == b { a } else { graph.select(test, a, b) })
            }
            Node::Loop { fold: Fold::Sum, depth: level, count, body } => {
                let each = underflows(graph, body, depth - 1);
                (!graph.is(each, 0.0)).then(|| tally(graph, level, count, each))
            }
            _ => None,
        });
    }
    graph.balanced(Binary::Add, &counts)
}

struct Sizes<'a> {
    graph: &'a mut Graph,
    signs: &'a mut Signs,
    done: HashMap<Id, Id>,
}

impl Sizes<'_> {
    /// About the size of the terms that may cancel within `id`. A line is left out: it cancels only where the floats of x
    /// are too few, which every search for the mode sees.
    fn cancelling(&mut self, id: Id, depth: usize) -> Id {
        if depth == 0 || !self.graph.on_x(id) || self.graph.is_linear(id) {
            return self.graph.constant(0.0);
        } else if let Some(&known) = self.done.get(&id) {
            return known;
        }
        let (terms, mut sizes) = (terms_of(self.graph, id), Vec::new());
        let has_sign = |sizes: &mut Self, sign: f64| {
            terms.iter().all(|term| {
                let product = sizes.graph.mul(term.weight, term.basis);
                sizes.signs.range(sizes.graph, product).has(sign, false)
            })
        };
        if terms.len() > 1 && !has_sign(self, 1.0) && !has_sign(self, -1.0) {
            let bounds: Vec<Id> = terms.iter().map(|term| self.bound(term.basis, depth)).collect();
            // What cancels a term is as large as it, so the dearest need not be evaluated.
            let dearest = (0..terms.len()).max_by_key(|&i| self.cost(bounds[i]));
            for i in (0..terms.len()).filter(|&i| Some(i) != dearest) {
                sizes.push(self.graph.form(&form!(Abs(u) * v), &[terms[i].weight, bounds[i]]));
            }
        }
        for term in &terms {
            let inner = match self.graph[term.basis].clone() {
                Node::Loop { fold: Fold::Sum, depth: level, count, body } => {
                    let each = self.cancelling(body, depth - 1);
                    self.graph.fold(Fold::Sum, level, count, each)
                }
                // Nothing is known of the sizes in a product over rows, or in a sum too long to take apart.
                Node::Loop { .. } | Node::Binary(Binary::Add, ..) => continue,
                node => {
                    let parts: Vec<Id> =
                        node.children().into_iter().map(|id| self.cancelling(id, depth - 1)).collect();
                    self.graph.balanced(Binary::Add, &parts)
                }
            };
            // Deep inside, only what is nearly free is worth evaluating.
            if !self.graph.is(inner, 0.0) && self.cost(inner) < DEAR {
                sizes.push(self.graph.form(&form!(Abs(u) * v), &[term.weight, inner]));
            }
        }
        let size = self.graph.balanced(Binary::Add, &sizes);
        self.done.insert(id, size);
        size
    }

    /// At least about |`id`|, with no call of a function where that can be avoided.
    fn bound(&mut self, id: Id, depth: usize) -> Id {
        match self.graph[id] {
            _ if !self.graph.on_x(id) || depth == 0 => self.graph.unary(Unary::Abs, id),
            Node::Unary(Unary::Ln | Unary::LnAbs | Unary::Ln1p, _)
            | Node::Binary(Binary::Fused(Fused::LnAngle, _), ..) => self.graph.constant(LARGEST_LOG),
            Node::Unary(
                Unary::Sigmoid | Unary::Sin | Unary::Cos | Unary::Tanh | Unary::Atan | Unary::Erf,
                _,
            ) => self.graph.constant(2.0),
            Node::Unary(Unary::Softplus, a) => self.graph.form(&form!(Abs(u) + 1.0), &[a]),
            Node::Unary(Unary::LnGamma | Unary::LnAbsExpM1, a) => {
                self.graph.form(&form!({ LARGEST_LOG } * Abs(u) + 1.0), &[a])
            }
            Node::Binary(Binary::Fused(..), a, c) => {
                self.graph.form(&form!({ LARGEST_LOG } * Abs(u) + Abs(v) + 1.0), &[a, c])
            }
            Node::Binary(op @ (Binary::Add | Binary::Mul), a, b) if !self.graph.is_linear(id) => {
                let [a, b] = [a, b].mapped(|part| self.bound(part, depth - 1));
                self.graph.binary(op, a, b)
            }
            Node::Loop { fold: Fold::Sum, depth: level, count, body } => {
                let each = self.bound(body, depth - 1);
                self.graph.fold(Fold::Sum, level, count, each)
            }
            _ => self.graph.unary(Unary::Abs, id),
        }
    }

    /// Roughly the work of evaluating `id` at an x.
    fn cost(&self, id: Id) -> usize {
        let of = |id: Id| match self.graph[id] {
            Node::Loop { .. } => 10 * DEAR,
            Node::Unary(op, _) if op.facts().growth != Growth::Tame || op.facts().poles != Poles::NoPole => {
                DEAR
            }
            Node::Binary(Binary::Pow, _, exponent) if self.graph.whole(exponent).is_none() => DEAR,
            Node::Binary(Binary::Fused(..) | Binary::LnAddExp, ..) | Node::Apply(..) => DEAR,
            _ => 1,
        };
        let nodes = self.graph.below_while(&[id], |id| self.graph.on_x(id));
        nodes.into_iter().filter(|&id| self.graph.on_x(id)).map(of).sum()
    }
}
