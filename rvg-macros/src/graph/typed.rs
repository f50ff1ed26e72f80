//! Constructors that keep an expression as it was typed. They fold constants as Rust would, and write out what
//! Rust does with NaN and with the sign of zero, which no later pass then has to know.

use super::{Binary, Flaws, Graph, Id, Node, Plain, Unary};
use rvg_runtime::ShortArray;
use std::collections::HashMap;
use std::f64::consts::{LN_2, LN_10, PI};

pub struct Typed<'a> {
    pub graph: &'a mut Graph,
}

impl Graph {
    pub fn typed(&mut self) -> Typed<'_> {
        Typed { graph: self }
    }

    /// The value of an operation on constants, unless it overflows or underflows, since its logarithm may still be
    /// wanted. An undefined function stays a node too, so that the error can point at it.
    pub(super) fn folds_to(&self, node: &Node) -> Option<f64> {
        match *node {
            Node::Unary(op, a) => {
                let x = self.value(a)?;
                let value = op.apply_to_number(x);
                ((value.is_normal() || !op.saturates() || !x.is_normal()) && !value.is_nan()).then_some(value)
            }
            Node::Binary(op, a, b) => {
                let (left, right) = self.value(a).zip(self.value(b))?;
                let value = op.apply_to_numbers(left, right);
                let grows = matches!(op, Binary::Mul | Binary::Div | Binary::Pow);
                (!(grows && left.is_normal() && right.is_normal()) || value.is_normal()).then_some(value)
            }
            _ => None,
        }
    }
}

impl Typed<'_> {
    pub fn constant(&mut self, value: f64) -> Id {
        if value == 0.0 {
            self.graph.intern(Node::Constant(value.to_bits()))
        } else {
            self.graph.constant(value)
        }
    }

    fn node(&mut self, node: Node) -> Id {
        match self.graph.folds_to(&node) {
            Some(value) => self.constant(value),
            None => self.graph.intern(node),
        }
    }

    pub fn unary(&mut self, op: Unary, a: Id) -> Id {
        self.node(Node::Unary(op, a))
    }

    pub fn binary(&mut self, op: Binary, a: Id, b: Id) -> Id {
        // The simplifier shares these nodes, and looks for a product's constant on the left.
        let swaps = op == Binary::Mul && self.graph.value(b).is_some();
        self.node(if swaps { Node::Binary(op, b, a) } else { Node::Binary(op, a, b) })
    }

    pub fn select(&mut self, test: Id, below: Id, otherwise: Id) -> Id {
        self.graph.select(test, below, otherwise)
    }

    pub fn add(&mut self, a: Id, b: Id) -> Id {
        self.binary(Binary::Add, a, b)
    }

    pub fn sub(&mut self, a: Id, b: Id) -> Id {
        let negated = self.scale(-1.0, b);
        self.add(a, negated)
    }

    pub fn scale(&mut self, factor: f64, a: Id) -> Id {
        let factor = self.constant(factor);
        self.binary(Binary::Mul, factor, a)
    }

    pub fn powc(&mut self, base: Id, exponent: f64) -> Id {
        let exponent = self.constant(exponent);
        self.pow(base, exponent)
    }

    /// Joins terms in the order given, unless they are on x or so many that the chain would be too deep.
    pub fn join(&mut self, op: Binary, terms: &[Id]) -> Id {
        const MOST_CHAINED: usize = 32;
        let graph = &*self.graph;
        let in_order = terms.iter().all(|&term| graph.value(term).is_some())
            || (terms.len() <= MOST_CHAINED && !terms.iter().any(|&term| graph.on_x(term)));
        match *terms {
            [] => self.constant(if op == Binary::Mul { 1.0 } else { -0.0 }),
            [first, ref rest @ ..] if in_order || rest.is_empty() => {
                rest.iter().fold(first, |joined, &term| self.binary(op, joined, term))
            }
            _ => {
                let (front, back) = terms.split_at(terms.len() / 2);
                let (front, back) = (self.join(op, front), self.join(op, back));
                self.binary(op, front, back)
            }
        }
    }

    /// A test that is below zero where Rust finds `id` to be NaN.
    pub fn is_nan(&mut self, id: Id) -> Option<Id> {
        // This lets what gets round the NaN be a constant, as the count of a baked loop must be.
        if self.graph.is_undefined_constant(id) {
            return Some(self.constant(-1.0));
        }
        let flaws = self.graph.flaws(id, Flaws::Both);
        let at_points = if self.graph.is_opaque(id) { self.graph.when_nan(id) } else { None };
        self.graph.either_flaw(flaws, at_points)
    }

    /// `if test < 0 { instead } else { value }`.
    fn unless(&mut self, test: Option<Id>, instead: Id, value: Id) -> Id {
        test.map_or(value, |test| self.select(test, instead, value))
    }

    /// `value`, made NaN where `source` is.
    fn passing_nan(&mut self, source: Id, value: Id) -> Id {
        let (test, nan) = (self.is_nan(source), self.constant(f64::NAN));
        let result = self.unless(test, nan, value);
        if test.is_some() && self.graph.on_x(result) {
            self.graph.set_flaws(result, test);
        }
        result
    }

    /// `max` or `min`, which passes over an operand that is NaN.
    pub fn extreme(&mut self, op: Binary, a: Id, b: Id) -> Id {
        let (tests, both) = ([self.is_nan(a), self.is_nan(b)], self.binary(op, a, b));
        let result = self.unless(tests[1], a, both);
        let result = self.unless(tests[0], b, result);
        if self.graph.value(result).is_none() && result != a && result != b {
            let valid = self.constant(1.0);
            let flaws = tests[0].zip(tests[1]).map(|(a, b)| self.select(a, b, valid));
            self.graph.set_flaws(result, flaws);
        }
        result
    }

    pub fn clamp(&mut self, a: Id, least: Id, most: Id) -> Id {
        let raised = self.binary(Binary::Max, a, least);
        let clamped = self.binary(Binary::Min, raised, most);
        self.passing_nan(a, clamped)
    }

    pub fn pow(&mut self, base: Id, exponent: Id) -> Id {
        if self.graph.is(base, 1.0) {
            return base;
        } else if self.graph.on_x(exponent) {
            return self.exponential(base, exponent);
        }
        let (power, [one, nan]) =
            (self.binary(Binary::Pow, base, exponent), [1.0, f64::NAN].mapped(|c| self.constant(c)));
        match self.graph.value(exponent) {
            Some(0.0) => one,
            Some(_) => power,
            // Even NaN to the power 0 is 1.
            None => {
                let (size, test) = (self.unary(Unary::Abs, exponent), self.is_nan(base));
                let nonzero = self.scale(-1.0, size);
                let of_nan = self.select(nonzero, nan, one);
                self.unless(test.filter(|_| self.graph.on_x(base)), of_nan, power)
            }
        }
    }

    /// A power whose exponent is on x. Even NaN to the power 0 is 1, and so is 1 to the power NaN.
    fn exponential(&mut self, base: Id, exponent: Id) -> Id {
        let (log, [one, nan]) = (self.unary(Unary::Ln, base), [1.0, f64::NAN].mapped(|c| self.constant(c)));
        let product = self.binary(Binary::Mul, exponent, log);
        let (mut power, excess) = (self.unary(Unary::Exp, product), self.sub(base, one));
        for (undefined, other) in [(base, exponent), (exponent, excess)] {
            if self.graph.may_vanish(other) {
                let test = self.is_nan(undefined).filter(|&test| self.graph.on_x(test));
                let of_nan = self.if_nonzero(other, nan, one);
                power = self.unless(test, of_nan, power);
            }
        }
        power
    }

    pub fn hypot(&mut self, a: Id, b: Id) -> Id {
        if !self.graph.on_x(a) && !self.graph.on_x(b) {
            return self.binary(Binary::Plain(Plain::Hypot), a, b);
        }
        let squares = [self.powc(a, 2.0), self.powc(b, 2.0)];
        let sum = self.add(squares[0], squares[1]);
        self.powc(sum, 0.5)
    }

    /// `log2` or `log10`, which are exact at the powers of their base.
    pub fn log_in(&mut self, op: Unary, a: Id) -> Id {
        if !self.graph.on_x(a) {
            return self.unary(op, a);
        }
        let log = self.unary(Unary::Ln, a);
        self.scale(1.0 / if op == Unary::Log2 { LN_2 } else { LN_10 }, log)
    }

    pub fn atan2(&mut self, y: Id, x: Id) -> Id {
        if !self.graph.on_x(y) && !self.graph.on_x(x) {
            return self.binary(Binary::Plain(Plain::Atan2), y, x);
        }
        let [y_sign, x_sign] = [y, x].mapped(|id| self.sign_bit(id, &mut HashMap::new()));
        let ratio = self.binary(Binary::Div, y, x);
        let (mut angle, turn) = (self.unary(Unary::Atan, ratio), self.scale(PI, y_sign));
        if self.graph.may_vanish(x) {
            // No quotient can be bounded where its divisor is zero.
            let (quarter, zero) = (self.scale(0.5, turn), self.constant(0.0));
            let upright = self.binary(Binary::Mul, quarter, x_sign);
            let upright = if self.graph.may_vanish(y) { self.if_nonzero(y, upright, zero) } else { upright };
            angle = self.if_nonzero(x, angle, upright);
        }
        let behind = self.add(angle, turn);
        let result = self.select(x_sign, behind, angle);
        let result = self.passing_nan(y, result);
        let (test, nan) = (self.is_nan(x), self.constant(f64::NAN));
        self.unless(test, nan, result)
    }

    pub(super) fn if_nonzero(&mut self, id: Id, yes: Id, no: Id) -> Id {
        let size = self.unary(Unary::Abs, id);
        let test = self.scale(-1.0, size);
        self.select(test, yes, no)
    }

    pub fn signum(&mut self, a: Id) -> Id {
        let sign = self.sign_bit(a, &mut HashMap::new());
        if self.graph.on_x(a) { self.passing_nan(a, sign) } else { sign }
    }

    /// −1 or 1. Intervals know no −0, so where a node may be zero its sign is followed down to its parts.
    fn sign_bit(&mut self, id: Id, done: &mut HashMap<Id, Id>) -> Id {
        if let Some(&sign) = done.get(&id) {
            return sign;
        }
        let [minus, plus] = [-1.0, 1.0].mapped(|sign| self.constant(sign));
        let by_value = self.select(id, minus, plus);
        let sign = match self.graph[id].clone() {
            _ if !self.graph.on_x(id) => self.unary(Unary::Signum, id),
            _ if !self.graph.may_vanish(id) => by_value,
            Node::Binary(Binary::Mul | Binary::Div, a, b) => {
                let [a, b] = [a, b].mapped(|factor| self.sign_bit(factor, done));
                self.binary(Binary::Mul, a, b)
            }
            // A sum is −0 only if both of its terms are.
            Node::Binary(Binary::Add, a, b) if self.graph.may_vanish(a) && self.graph.may_vanish(b) => {
                let [a, b] = [a, b].mapped(|term| self.sign_bit(term, done));
                let of_zero = self.select(a, b, plus);
                self.select(id, minus, of_zero)
            }
            Node::Binary(op @ (Binary::Max | Binary::Min), a, b) => {
                let (test, [a, b]) = (self.sub(a, b), [a, b].mapped(|operand| self.sign_bit(operand, done)));
                if op == Binary::Max { self.select(test, b, a) } else { self.select(test, a, b) }
            }
            Node::Binary(Binary::Pow, base, exponent) => {
                let (sign, zero) = (self.sign_bit(base, done), self.constant(-0.0));
                let of_zero = self.binary(Binary::Pow, zero, exponent);
                let of_negative = self.unary(Unary::Signum, of_zero);
                self.select(sign, of_negative, plus)
            }
            Node::Select(test, a, b) => {
                let [a, b] = [a, b].mapped(|branch| self.sign_bit(branch, done));
                self.select(test, a, b)
            }
            Node::Unary(op, a) if op.keeps_sign() || matches!(op, Unary::Sin | Unary::Tan) => {
                let of_zero = self.sign_bit(a, done);
                self.if_nonzero(a, by_value, of_zero)
            }
            // The reciprocal of a zero has its sign.
            Node::Call(..) => {
                let reciprocal = self.powc(id, -1.0);
                let test = self.add(id, reciprocal);
                self.select(test, minus, plus)
            }
            _ => by_value,
        };
        done.insert(id, sign);
        sign
    }
}
