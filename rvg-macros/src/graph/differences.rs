//! Writes f(a) − f(b) as a product, whose sign is plain and whose logarithm keeps its digits in the tails. That is
//! the probability of a censored observation.

use super::{Binary, Graph, Id, Node, Unary};
use rvg_runtime::{Kernel, Order};

impl Graph {
    /// A sum as a product, if it is the difference of one function at two places that vary with x.
    pub fn factored(&mut self, sum: Id) -> Option<Id> {
        matches!(self[sum], Node::Binary(Binary::Add, ..)).then_some(())?;
        let [first, second] = self.terms(sum)[..] else { return None };
        (self.neg(first.weight) == second.weight).then_some(())?;
        // In a probability the term that is added is the larger, so the product is written around it.
        let [first, second] =
            if self.coefficient(first.weight).0 < 0.0 { [second, first] } else { [first, second] };
        let product = match (self[first.kernel].clone(), self[second.kernel].clone()) {
            (Node::Unary(op, a), Node::Unary(other, b)) if op == other => self.function_gap(op, a, b)?,
            (Node::Binary(Binary::Pow, a, power), Node::Binary(Binary::Pow, b, other))
                if power == other && self.value(power).is_some_and(|power| power.fract() != 0.0) =>
            {
                let log = self.function_gap(Unary::Ln, a, b)?;
                let log = self.mul(power, log);
                let growth = self.unary(Unary::ExpM1, log);
                self.mul(second.kernel, growth)
            }
            _ => return None,
        };
        Some(self.mul(first.weight, product))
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
        let back = self.neg(gap);
        let factors = match op {
            Unary::Exp | Unary::ExpM1 => {
                [self.unary(Unary::Exp, a), self.unary(Unary::ExpM1, back), self.constant(-1.0)]
            }
            Unary::Sigmoid => {
                let (fall, mirrored) = (self.unary(Unary::ExpM1, back), self.neg(b));
                [self.unary(Unary::Sigmoid, a), self.unary(Unary::Sigmoid, mirrored), self.neg(fall)]
            }
            Unary::Tanh => {
                let [a, b] = [a, b].map(|end| self.scale(2.0, end));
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
                let (near, [a, b]) =
                    (self.unary(Unary::Atan, tangent), [a, b].map(|end| self.unary(op, end)));
                let (far, test) = (self.sub(a, b), self.unary(Unary::Seam, product));
                return Some(self.select(test, far, near));
            }
            // Dividing by the smaller one keeps the digits where that goes to zero.
            Unary::Ln if !self.on_x(gap) => {
                let [rising, falling] = [(gap, b), (back, a)].map(|(gap, base)| {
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

    /// ln|erfc(a) − erfc(b)|, where `gap` is a − b.
    fn ln_erfc_gap(&mut self, a: Id, b: Id, gap: Id) -> Id {
        let half = self.scale(0.5, gap);
        let radius = self.unary(Unary::Abs, half);
        if !self.on_x(gap) {
            let centre = self.add(b, half);
            return self.binary(Binary::Kernel(Kernel::LnErfcGap, Order::Value), centre, radius);
        }
        // The difference is the same for the mirrored window, and keeps its digits for the one on the right.
        let mirrored = self.neg(b);
        let doubled = self.difference(a, mirrored);
        let test = self.unary(Unary::Seam, doubled);
        let [left, right] = [-1.0, 1.0].map(|side| {
            let [a, b] = [a, b].map(|end| {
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
