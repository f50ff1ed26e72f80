//! The functions that Rust defines at NaN or by the sign of a zero, written out.

use super::stretches::may_vanish;
use super::{SourceId, Verbatim};
use crate::ir::{Binary, LOG2, LOG10, Node, Plain, Sign, Unary};
use rvg_runtime::ShortArray;
use std::collections::HashMap;
use std::f64::consts::PI;

impl Verbatim<'_> {
    /// `if test < 0 { instead } else { value }`.
    fn unless(&mut self, test: Option<SourceId>, instead: SourceId, value: SourceId) -> SourceId {
        test.map_or(value, |test| self.select(test, instead, value))
    }

    /// `value`, made NaN where `source` is.
    fn passing_nan(&mut self, source: SourceId, value: SourceId) -> SourceId {
        let (test, nan) = (self.is_nan(source), self.constant(f64::NAN));
        let result = self.unless(test, nan, value);
        if test.is_some() && self.on_x(result) {
            self.set_flaws(result, test);
        }
        result
    }

    /// `max` or `min`, which passes over an operand that is NaN.
    pub fn extreme(&mut self, op: Binary, a: SourceId, b: SourceId) -> SourceId {
        let (tests, both) = ([self.is_nan(a), self.is_nan(b)], self.binary(op, a, b));
        let result = self.unless(tests[1], a, both);
        let result = self.unless(tests[0], b, result);
        if self.value(result).is_none() && result != a && result != b {
            let valid = self.constant(1.0);
            let flaws = tests[0].zip(tests[1]).map(|(a, b)| self.select(a, b, valid));
            self.set_flaws(result, flaws);
        }
        result
    }

    pub fn clamp(&mut self, a: SourceId, least: SourceId, most: SourceId) -> SourceId {
        let raised = self.binary(Binary::Max, a, least);
        let clamped = self.binary(Binary::Min, raised, most);
        self.passing_nan(a, clamped)
    }

    pub fn pow(&mut self, base: SourceId, exponent: SourceId) -> SourceId {
        if self.is(base, 1.0) {
            return base;
        } else if self.on_x(exponent) {
            return self.exponential(base, exponent);
        }
        let (power, [one, nan]) = (self.binary(Binary::Pow, base, exponent), self.constants([1.0, f64::NAN]));
        match self.value(exponent) {
            Some(0.0) => one,
            Some(_) => power,
            // Even NaN to the power 0 is 1.
            None => {
                let (test, of_nan) = (self.is_nan(base), self.if_nonzero(exponent, nan, one));
                self.unless(test.filter(|_| self.on_x(base)), of_nan, power)
            }
        }
    }

    /// A power whose exponent is on x. Even NaN to the power 0 is 1, and so is 1 to the power NaN.
    fn exponential(&mut self, base: SourceId, exponent: SourceId) -> SourceId {
        let (log, [one, nan]) = (self.unary(Unary::Ln, base), self.constants([1.0, f64::NAN]));
        let product = self.binary(Binary::Mul, exponent, log);
        let (mut power, excess) = (self.unary(Unary::Exp, product), self.sub(base, one));
        for (undefined, other) in [(base, exponent), (exponent, excess)] {
            if may_vanish(self, other.0) {
                let test = self.is_nan(undefined).filter(|&test| self.on_x(test));
                let of_nan = self.if_nonzero(other, nan, one);
                power = self.unless(test, of_nan, power);
            }
        }
        power
    }

    pub fn powc(&mut self, base: SourceId, exponent: f64) -> SourceId {
        let exponent = self.constant(exponent);
        self.pow(base, exponent)
    }

    /// A function of the runtime's `plain`, which is as exact as Rust's, or what stands for it on x.
    pub fn plain(&mut self, node: Node<SourceId>) -> SourceId {
        let (arguments, form) = (
            node.children(),
            match node {
                Node::Unary(Unary::Log2, _) => Some(&LOG2),
                Node::Unary(Unary::Log10, _) => Some(&LOG10),
                Node::Binary(Binary::Plain(op), ..) => op.facts().on_x.as_ref(),
                _ => None,
            },
        );
        match form.filter(|_| arguments.iter().any(|&argument| self.on_x(argument))) {
            Some(form) => self.form(form, &arguments),
            None => self.node(node),
        }
    }

    pub fn atan2(&mut self, y: SourceId, x: SourceId) -> SourceId {
        if !self.on_x(y) && !self.on_x(x) {
            return self.binary(Binary::Plain(Plain::Atan2), y, x);
        }
        let [y_sign, x_sign] = [y, x].mapped(|id| self.sign_bit(id, &mut HashMap::new()));
        let ratio = self.binary(Binary::Div, y, x);
        let (mut angle, turn) = (self.unary(Unary::Atan, ratio), self.scale(PI, y_sign));
        if may_vanish(self, x.0) {
            // No quotient can be bounded where its divisor is zero.
            let (quarter, zero) = (self.scale(0.5, turn), self.constant(0.0));
            let upright = self.binary(Binary::Mul, quarter, x_sign);
            let upright = if may_vanish(self, y.0) { self.if_nonzero(y, upright, zero) } else { upright };
            angle = self.if_nonzero(x, angle, upright);
        }
        let behind = self.add(angle, turn);
        let result = self.select(x_sign, behind, angle);
        let result = self.passing_nan(y, result);
        let (test, nan) = (self.is_nan(x), self.constant(f64::NAN));
        self.unless(test, nan, result)
    }

    pub fn signum(&mut self, a: SourceId) -> SourceId {
        let sign = self.sign_bit(a, &mut HashMap::new());
        if self.on_x(a) { self.passing_nan(a, sign) } else { sign }
    }

    /// −1 or 1. Intervals know no −0, so where a node may be zero its sign is followed down to its parts.
    fn sign_bit(&mut self, id: SourceId, done: &mut HashMap<SourceId, SourceId>) -> SourceId {
        if let Some(&sign) = done.get(&id) {
            return sign;
        }
        let [minus, plus] = self.constants([-1.0, 1.0]);
        let by_value = self.select(id, minus, plus);
        let sign = match self.get(id) {
            _ if !self.on_x(id) => self.unary(Unary::Signum, id),
            _ if !may_vanish(self, id.0) => by_value,
            Node::Binary(Binary::Mul | Binary::Div, a, b) => {
                let [a, b] = [a, b].mapped(|factor| self.sign_bit(factor, done));
                self.binary(Binary::Mul, a, b)
            }
            // A sum is −0 only if both of its terms are.
            Node::Binary(Binary::Add, a, b) if may_vanish(self, a.0) && may_vanish(self, b.0) => {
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
            Node::Unary(op, a) if matches!(op.facts().sign, Sign::OfArgument | Sign::OfZero) => {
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
