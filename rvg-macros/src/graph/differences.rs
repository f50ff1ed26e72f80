//! Writes f(a) − f(b) as a product, whose sign is plain and whose logarithm keeps its digits in the tails. That is
//! the probability of a censored observation.

use super::algebra::multiplied_out;
use super::terms::Term;
use super::{Binary, Graph, Id, Node, Unary};
use rvg_runtime::{Fused, Order, ShortArray};
use std::f64::consts::LN_2;

/// From this radius on, erfc(a) − erfc(b) is erfc(a)·erfc(−b) / 2 to the last digit.
const WIDE: f64 = 7.0;
/// A gap is factored in its turn up to this depth. Each level doubles the size.
const MOST_DEPTH: usize = 10;
/// Beside a number of this size, 1 is nothing, and its products do not yet overflow.
const HUGE: f64 = 1e100;

impl Graph {
    /// A sum as a product, if it is the difference of one function at two places.
    pub fn factored(&mut self, sum: Id) -> Option<Id> {
        matches!(self[sum], Node::Binary(Binary::Add, ..)).then_some(())?;
        let [first, second] = self.terms(sum)[..] else { return None };
        let [first, second] = [first, second].mapped(|term| self.with_fixed_end(term));
        (self.neg(first.weight) == second.weight).then_some(())?;
        // In a probability the term that is added is the larger, so the product is written around it.
        let [first, second] =
            if self.coefficient(first.weight).0 < 0.0 { [second, first] } else { [first, second] };
        let product = match (self[first.kernel].clone(), self[second.kernel].clone()) {
            (Node::Unary(op, a), Node::Unary(other, b)) if op == other => self.function_gap(op, a, b)?,
            (Node::Binary(Binary::Pow, a, power), Node::Binary(Binary::Pow, b, other))
                if power == other && self.value(power).is_some_and(|power| power.fract() != 0.0) =>
            {
                // The logarithm has no slope on a stretch where a base is zero.
                (!self.has_pieces(a) && !self.has_pieces(b)).then_some(())?;
                let log = self.function_gap(Unary::Ln, b, a)?;
                let log = self.mul(power, log);
                let fall = self.unary(Unary::ExpM1, log);
                let kept = self.neg(fall);
                self.mul(first.kernel, kept)
            }
            _ => return None,
        };
        Some(self.mul(first.weight, product))
    }

    /// A term that is free of x, with the CDF in it as its kernel.
    fn with_fixed_end(&mut self, term: Term) -> Term {
        let mut factors = self.factors(term.weight);
        let is_cdf = |&id: &Id| matches!(self[id], Node::Unary(Unary::Erfc | Unary::Erf | Unary::Sigmoid, _));
        match factors.iter().position(is_cdf).filter(|_| !self.on_x(term.kernel)) {
            Some(place) => {
                Term { kernel: factors.remove(place), weight: self.balanced(Binary::Mul, &factors) }
            }
            None => term,
        }
    }

    /// The expression with each such difference in it factored, for a proof of its sign.
    pub fn all_factored(&mut self, root: Id) -> Id {
        self.rewrite(root, |graph, node| {
            let id = matches!(node, Node::Binary(Binary::Add, ..)).then(|| graph.build(node.clone()))?;
            graph.on_x(id).then(|| graph.factored(id))?
        })
    }

    /// The same for the factors of a product only.
    pub fn factors_factored(&mut self, id: Id) -> Id {
        let factors = self.factors(id);
        let factored: Vec<Id> =
            factors.iter().map(|&factor| self.factored(factor).unwrap_or(factor)).collect();
        if factored == factors { id } else { self.balanced(Binary::Mul, &factored) }
    }

    /// `op(a) − op(b)`.
    fn function_gap(&mut self, op: Unary, a: Id, b: Id) -> Option<Id> {
        let gap = self.difference(a, b);
        let gap = match self.on_x(a) == self.on_x(b) {
            false if self.is_linear(gap) => multiplied_out(self, gap).unwrap_or(gap),
            _ if self.on_x(gap) && self.depth(gap) < MOST_DEPTH => self.factors_factored(gap),
            _ => gap,
        };
        let back = self.neg(gap);
        let factors = match op {
            Unary::Exp | Unary::ExpM1 | Unary::Sigmoid => return Some(self.around_larger(op, [a, b], gap)),
            Unary::Tanh => {
                let [a, b] = [a, b].mapped(|end| self.scale(2.0, end));
                return self.function_gap(Unary::Sigmoid, a, b).map(|gap| self.scale(2.0, gap));
            }
            Unary::Erf => return self.function_gap(Unary::Erfc, b, a),
            Unary::Erfc => {
                let log = self.ln_erfc_gap(a, b, gap);
                [self.unary(Unary::Sign, back), self.unary(Unary::Exp, log), self.constant(1.0)]
            }
            Unary::Atan => {
                // Both sides of the angle: the second form is for where 1 + ab is not positive.
                let product = self.mul(a, b);
                let run = self.shift(product, 1.0);
                let tangent = self.div(gap, run);
                // An end may be infinite.
                let [first, second] = [b, a].mapped(|end| self.powc(end, -1.0));
                let (size, by_inverses) = (self.unary(Unary::Abs, gap), self.sub(first, second));
                let beyond = self.shift(size, -HUGE);
                let beyond = self.seam(beyond);
                let tangent = self.select(beyond, tangent, by_inverses);
                let (near, [a, b]) =
                    (self.unary(Unary::Atan, tangent), [a, b].mapped(|end| self.unary(op, end)));
                let (far, test) = (self.sub(a, b), self.unary(Unary::Seam, product));
                return Some(self.select(test, far, near));
            }
            // Dividing by the smaller one keeps the digits where that goes to zero.
            Unary::Ln if !self.on_x(gap) => {
                let [rising, falling] = [(gap, b), (back, a)].mapped(|(gap, base)| {
                    let ratio = self.div(gap, base);
                    self.unary(Unary::Ln1p, ratio)
                });
                let falling = self.neg(falling);
                return Some(self.select(gap, falling, rising));
            }
            _ => return None,
        };
        Some(self.balanced(Binary::Mul, &factors))
    }

    fn seam(&mut self, test: Id) -> Id {
        if self.on_x(test) { self.unary(Unary::Seam, test) } else { test }
    }

    /// The gap of an exponential or a sigmoid, as a share of its value at the larger end. From the smaller one, a
    /// large gap would cancel in the logarithm.
    fn around_larger(&mut self, op: Unary, [a, b]: [Id; 2], gap: Id) -> Id {
        let [falling, rising] = [(-1.0, b, a), (1.0, a, b)].mapped(|(side, larger, smaller)| {
            let (fall, mirrored) = (self.scale(-side, gap), self.neg(smaller));
            let mut factors = vec![self.unary(Unary::ExpM1, fall), self.constant(-side)];
            match op {
                Unary::Sigmoid => factors.extend([larger, mirrored].mapped(|end| self.unary(op, end))),
                _ => factors.push(self.unary(Unary::Exp, larger)),
            }
            self.balanced(Binary::Mul, &factors)
        });
        let test = self.seam(gap);
        self.select(test, falling, rising)
    }

    /// ln|erfc(a) − erfc(b)|, where `gap` is a − b.
    fn ln_erfc_gap(&mut self, a: Id, b: Id, gap: Id) -> Id {
        let half = self.scale(0.5, gap);
        let radius = self.unary(Unary::Abs, half);
        if !self.on_x(gap) {
            let centre = self.add(b, half);
            let narrow = self.binary(Binary::Fused(Fused::LnErfcGap, Order::Value), centre, radius);
            // The centre of a wide window would lose x, and its two ends do not feel each other.
            let [below, above] = [(1.0, [a, b]), (-1.0, [b, a])].mapped(|(side, [lower, upper])| {
                let end = self.select(gap, lower, upper);
                let end = self.scale(side, end);
                self.unary(Unary::LnErfc, end)
            });
            let (both, test) = (self.add(below, above), self.shift(radius, -WIDE));
            let wide = self.shift(both, -LN_2);
            return self.select(test, narrow, wide);
        }
        // The difference is the same for the mirrored window, and keeps its digits for the one on the right.
        let mirrored = self.neg(b);
        let doubled = self.difference(a, mirrored);
        let test = self.unary(Unary::Seam, doubled);
        let [left, right] = [-1.0, 1.0].mapped(|side| {
            let [a, b] = [a, b].mapped(|end| {
                let end = self.scale(side, end);
                self.unary(Unary::LnErfc, end)
            });
            let (higher, fall) = (self.binary(Binary::Max, a, b), self.sub(a, b));
            let fall = self.unary(Unary::Abs, fall);
            let fall = self.neg(fall);
            let kept = self.unary(Unary::LnAbsExpM1, fall);
            self.add(higher, kept)
        });
        self.select(test, left, right)
    }
}
