//! Constructors that simplify as they build.
//!
//! Sums keep the order they were written in, and nothing is multiplied out, so `x - 1e12` stays exact.
//! Products are kept as constant × (factors free of x) × (rest), which exposes squares and hoists work.

use super::sign::Signs;
use super::{Binary, Graph, Id, Node, Unary};
use rvg_runtime::ShortArray;
use std::f64::consts::{LN_2, LN_10};

/// How many tests deep an indicator is looked into. The work doubles with each.
const MOST_NESTED_TESTS: usize = 4;

impl Graph {
    /// A typed expression in its simplest form, without the branches that `signs` rule out.
    pub fn simplified(&mut self, root: Id, signs: &mut Signs) -> Id {
        self.rewrite(root, |graph, node| Some(graph.simplest(node, signs)))
    }

    /// One step of `simplified`.
    pub(super) fn simplest(&mut self, node: &Node, signs: &mut Signs) -> Id {
        match *node {
            Node::Select(test, _, otherwise) if signs.is_nonnegative(self, test) => otherwise,
            Node::Binary(op @ (Binary::Mul | Binary::Div), a, b) if self.is_indicator(a, 0) => {
                self.under_indicator(a, op, b)
            }
            Node::Binary(Binary::Mul, a, b) if self.is_indicator(b, 0) => {
                self.under_indicator(b, Binary::Mul, a)
            }
            #[cfg(test)]
            Node::Unary(Unary::Cosh, a) if crate::tests::WRONG_REWRITE.get() => self.unary(Unary::Exp, a),
            _ => self.build(node.clone()),
        }
    }

    /// Whether a node is zero on one branch of a test of x.
    fn is_indicator(&self, id: Id, depth: usize) -> bool {
        let Node::Select(test, a, b) = self[id] else { return false };
        let vanishes = |branch: Id| {
            self.is(branch, 0.0) || (depth < MOST_NESTED_TESTS && self.is_indicator(branch, depth + 1))
        };
        self.on_x(test) && (vanishes(a) || vanishes(b))
    }

    /// Moves a factor into the branches of an indicator, so that nothing is asked of it where that is zero.
    fn under_indicator(&mut self, indicator: Id, op: Binary, factor: Id) -> Id {
        fn inside(graph: &mut Graph, id: Id, op: Binary, factor: Id, depth: usize) -> Id {
            match graph[id] {
                Node::Select(test, a, b) if depth <= MOST_NESTED_TESTS => {
                    let [a, b] = [a, b].mapped(|branch| inside(graph, branch, op, factor, depth + 1));
                    graph.select(test, a, b)
                }
                _ if graph.is(id, 0.0) => id,
                _ => graph.binary(op, id, factor),
            }
        }
        inside(self, indicator, op, factor, 0)
    }

    /// Adds a node in its simplest form.
    pub fn build(&mut self, node: Node) -> Id {
        match node {
            Node::Unary(op, a) => self.unary(op, a),
            Node::Binary(op, a, b) => self.binary(op, a, b),
            Node::Select(test, below, otherwise) => self.select(test, below, otherwise),
            Node::Loop { fold, depth, count, body } => self.fold(fold, depth, count, body),
            Node::Through(function, u, constants) => self.through(function, u, constants),
            _ => self.intern(node),
        }
    }

    pub fn binary(&mut self, op: Binary, a: Id, b: Id) -> Id {
        match op {
            Binary::Add => self.add(a, b),
            Binary::Mul => self.mul(a, b),
            Binary::Div => self.div(a, b),
            Binary::Pow => self.pow(a, b),
            Binary::Max | Binary::Min | Binary::Meet if a == b => a,
            _ => self.folded(op, a, b),
        }
    }

    fn folded(&mut self, op: Binary, a: Id, b: Id) -> Id {
        let node = Node::Binary(op, a, b);
        match self.folds_to(&node) {
            Some(value) => self.constant(value),
            None => self.intern(node),
        }
    }

    /// A node as constant × rest.
    pub fn coefficient(&self, id: Id) -> (f64, Option<Id>) {
        match self[id] {
            Node::Constant(bits) => (f64::from_bits(bits), None),
            Node::Binary(Binary::Mul, a, b) => {
                self.value(a).map_or((1.0, Some(id)), |factor| (factor, Some(b)))
            }
            _ => (1.0, Some(id)),
        }
    }

    pub fn add(&mut self, a: Id, b: Id) -> Id {
        match (self.coefficient(a), self.coefficient(b)) {
            ((0.0, None), _) => b,
            (_, (0.0, None)) => a,
            ((p, Some(u)), (q, Some(v))) if u == v && (p + q).is_finite() => self.scale(p + q, u),
            ((c, None), (k, Some(u))) | ((k, Some(u)), (c, None)) => {
                match self.without_cancellation(c / k, u) {
                    Some(sum) => self.scale(k, sum),
                    None => self.intern(Node::Binary(Binary::Add, a, b)),
                }
            }
            _ => self.folded(Binary::Add, a, b),
        }
    }

    /// `c + u` as one function, where the sum would lose its digits.
    fn without_cancellation(&mut self, c: f64, u: Id) -> Option<Id> {
        let Node::Unary(op, a) = self[u] else { return None };
        if let Some(log) = (op == Unary::Exp && c == -1.0).then(|| self.other_tail(a)).flatten() {
            let tail = self.unary(Unary::Exp, log);
            return Some(self.neg(tail));
        }
        let (outer, op, inner, power) = match (op, c) {
            (Unary::Exp, -1.0) => (1.0, Unary::ExpM1, 1.0, 1.0),
            (Unary::Cos, -1.0) => (-2.0, Unary::Sin, 0.5, 2.0),
            (Unary::Cos, 1.0) => (2.0, Unary::Cos, 0.5, 2.0),
            (Unary::Cosh, -1.0) => (2.0, Unary::Sinh, 0.5, 2.0),
            (Unary::Erf, 1.0 | -1.0) => (c, Unary::Erfc, -c, 1.0),
            (Unary::Erfc, -2.0) | (Unary::Sigmoid, -1.0) => (-1.0, op, -1.0, 1.0),
            (Unary::Tanh, 1.0 | -1.0) => (2.0 * c, Unary::Sigmoid, 2.0 * c, 1.0),
            _ => return None,
        };
        let argument = self.scale(inner, a);
        let value = self.unary(op, argument);
        let value = self.powc(value, power);
        Some(self.scale(outer, value))
    }

    pub fn sub(&mut self, a: Id, b: Id) -> Id {
        let negated = self.neg(b);
        self.add(a, negated)
    }

    pub fn neg(&mut self, a: Id) -> Id {
        self.scale(-1.0, a)
    }

    /// `a + c`.
    pub fn shift(&mut self, a: Id, c: f64) -> Id {
        let c = self.constant(c);
        self.add(a, c)
    }

    /// `c * a`.
    pub fn scale(&mut self, c: f64, a: Id) -> Id {
        let (own, rest) = self.coefficient(a);
        let (factor, product) = (self.constant(c), c * own);
        match rest {
            _ if c == 0.0 || own == 0.0 => self.constant(0.0),
            _ if c == 1.0 => a,
            Some(rest) if product == 1.0 => rest,
            Some(rest) if product.is_normal() || own == 1.0 => {
                let product = self.constant(product);
                self.intern(Node::Binary(Binary::Mul, product, rest))
            }
            _ => self.folded(Binary::Mul, factor, a),
        }
    }

    pub fn mul(&mut self, a: Id, b: Id) -> Id {
        match (self.coefficient(a), self.coefficient(b)) {
            ((c, None), _) => self.scale(c, b),
            (_, (c, None)) => self.scale(c, a),
            _ if a == b => self.powc(a, 2.0),
            // `-z * z`: the square keeps z's own factor inside, where it cannot overflow.
            ((p, u), (q, v)) if u == v && p == -q => {
                let square = self.powc(if p > 0.0 { a } else { b }, 2.0);
                self.neg(square)
            }
            ((p, Some(u)), (q, Some(v))) if (p * q).is_normal() => {
                let product = self.mul_parts(u, v, 4);
                self.scale(p * q, product)
            }
            _ => self.intern(Node::Binary(Binary::Mul, a, b)),
        }
    }

    /// A node without a constant factor, as (free of x) × (rest).
    pub fn parts(&self, id: Id) -> (Option<Id>, Option<Id>) {
        match self[id] {
            _ if !self.on_x(id) => (Some(id), None),
            Node::Binary(Binary::Mul, a, b) if !self.on_x(a) => (Some(a), Some(b)),
            Node::Binary(Binary::Mul, a, b) if !self.on_x(b) => (Some(b), Some(a)),
            _ => (None, Some(id)),
        }
    }

    /// Moves up to `levels` factors that are free of x to the outside. They stay apart, since their product could
    /// overflow where the whole does not.
    fn mul_parts(&mut self, a: Id, b: Id, levels: usize) -> Id {
        let (free, inner) = match (self.parts(a), self.parts(b)) {
            _ if a == b => return self.powc(a, 2.0),
            ((Some(p), None), (_, Some(_))) => (p, b),
            ((_, Some(_)), (Some(q), None)) => (q, a),
            ((Some(p), Some(u)), (_, Some(_))) if levels > 0 => (p, self.mul_parts(u, b, levels - 1)),
            ((_, Some(_)), (Some(q), Some(v))) if levels > 0 => (q, self.mul_parts(a, v, levels - 1)),
            _ => return self.mul_powers(a, b),
        };
        if self.on_x(inner) {
            self.intern(Node::Binary(Binary::Mul, free, inner))
        } else {
            self.mul(free, inner)
        }
    }

    /// Joins whole powers of one base.
    fn mul_powers(&mut self, a: Id, b: Id) -> Id {
        let power = |id: Id| match self[id] {
            Node::Binary(Binary::Pow, base, exponent) => {
                self.whole(exponent).map_or((id, 1.0), |n| (base, n))
            }
            _ => (id, 1.0),
        };
        let ((u, m), (v, n)) = (power(a), power(b));
        // eᵗ / (1 + eᵗ) has become eᵗ·sigmoid(−t).
        if let (&Node::Unary(Unary::Exp, t), &Node::Unary(Unary::Sigmoid, negated)) = (&self[a], &self[b])
            && self.neg(t) == negated
        {
            return self.unary(Unary::Sigmoid, t);
        }
        if u == v { self.powc(u, m + n) } else { self.intern(Node::Binary(Binary::Mul, a, b)) }
    }

    /// The value of a constant that is a whole number.
    pub fn whole(&self, id: Id) -> Option<f64> {
        self.value(id).filter(|value| value.fract() == 0.0)
    }

    pub fn div(&mut self, a: Id, b: Id) -> Id {
        let inverse_is_poor = self.value(b).is_some_and(|value| !(1.0 / value).is_normal());
        if self.is(b, 1.0) {
            a
        } else if inverse_is_poor || !(self.on_x(a) || self.on_x(b)) {
            self.folded(Binary::Div, a, b)
        } else {
            let inverse = self.powc(b, -1.0);
            self.mul(a, inverse)
        }
    }

    pub fn powc(&mut self, base: Id, exponent: f64) -> Id {
        let exponent = self.constant(exponent);
        self.pow(base, exponent)
    }

    pub fn pow(&mut self, base: Id, exponent: Id) -> Id {
        if self.on_x(exponent) {
            let log = self.unary(Unary::Ln, base);
            let product = self.mul(exponent, log);
            return self.unary(Unary::Exp, product);
        }
        let whole = self.whole(exponent);
        match (self[base].clone(), whole) {
            (_, Some(0.0)) => self.constant(1.0),
            (_, Some(1.0)) => base,
            (Node::Unary(Unary::Exp, a), _) => {
                let product = self.mul(exponent, a);
                self.unary(Unary::Exp, product)
            }
            (Node::Unary(Unary::Abs, a), Some(n)) if n % 2.0 == 0.0 => self.pow(a, exponent),
            (Node::Binary(Binary::Mul, sign, a), Some(n)) if self.is(sign, -1.0) => {
                let power = self.pow(a, exponent);
                self.scale(if n % 2.0 == 0.0 { 1.0 } else { -1.0 }, power)
            }
            // A root must stay a root, or the domain would change.
            (Node::Binary(Binary::Pow, a, inner), Some(n))
                if self.value(inner).is_some_and(|m| (m.fract() == 0.0) == ((m * n).fract() == 0.0)) =>
            {
                let product = self.mul(inner, exponent);
                self.pow(a, product)
            }
            (Node::Binary(Binary::Add, a, b), Some(-1.0)) => match (&self[a], &self[b]) {
                (&Node::Unary(Unary::Exp, t), _) | (_, &Node::Unary(Unary::Exp, t))
                    if self.is(a, 1.0) || self.is(b, 1.0) =>
                {
                    let negated = self.neg(t);
                    self.unary(Unary::Sigmoid, negated)
                }
                _ => self.folded(Binary::Pow, base, exponent),
            },
            _ => self.folded(Binary::Pow, base, exponent),
        }
    }

    pub fn unary(&mut self, op: Unary, a: Id) -> Id {
        if let Some(value) = self.folds_to(&Node::Unary(op, a)) {
            return self.constant(value);
        }
        match (op, self[a].clone()) {
            (Unary::Ln | Unary::LnAbs, Node::Unary(Unary::Exp, inner)) => inner,
            (Unary::Ln1p, Node::Unary(Unary::Exp, inner)) => self.unary(Unary::Softplus, inner),
            (Unary::Abs, Node::Unary(Unary::Abs, _)) => a,
            (Unary::Log2 | Unary::Log10, _) => {
                let log = self.unary(Unary::Ln, a);
                self.scale(1.0 / if op == Unary::Log2 { LN_2 } else { LN_10 }, log)
            }
            _ => self.intern(Node::Unary(op, a)),
        }
    }

    pub fn select(&mut self, test: Id, below: Id, otherwise: Id) -> Id {
        match self.value(test) {
            Some(value) if value < 0.0 => below,
            Some(_) => otherwise,
            None if below == otherwise => below,
            None => self.intern(Node::Select(test, below, otherwise)),
        }
    }

    /// Joins terms pairwise, which keeps the tree shallow.
    pub fn balanced(&mut self, op: Binary, terms: &[Id]) -> Id {
        match *terms {
            [] => self.constant(if op == Binary::Mul { 1.0 } else { 0.0 }),
            [only] => only,
            _ => {
                let (front, back) = terms.split_at(terms.len() / 2);
                let (front, back) = (self.balanced(op, front), self.balanced(op, back));
                self.binary(op, front, back)
            }
        }
    }

    /// The operands of a tree of one operation, unless there are more than `most`.
    pub fn flatten(&self, op: Binary, root: Id, most: usize) -> Option<Vec<Id>> {
        let (mut found, mut stack) = (Vec::new(), vec![root]);
        while let Some(id) = stack.pop() {
            match self[id] {
                Node::Binary(own, a, b) if own == op => stack.extend([b, a]),
                _ => found.push(id),
            }
            if found.len() + stack.len() > most {
                return None;
            }
        }
        Some(found)
    }
}
