//! Bessel functions and the incomplete gamma and beta functions.
//!
//! Each is written as an exponential of one of the runtime's scaled logarithms. So its own logarithm overflows
//! nowhere, and its leading terms are there for other terms to cancel.

use super::algebra::fully_expanded;
use super::sign::Signs;
use super::{Binary, Function, Graph, Id, Jumps, Node, Typed, Unary};
use rvg_runtime::{Order, Special};

impl Typed<'_> {
    fn higher(&mut self, function: Special, u: Id, constants: &[Id]) -> Id {
        self.graph.through(Function::Special(function, Order::Value), u, constants.to_vec())
    }

    /// One of the regularised incomplete functions, given as its logarithm.
    pub fn incomplete(&mut self, log: Special, shapes: &[Id], u: Id) -> Id {
        let log = self.higher(log, u, shapes);
        self.unary(Unary::Exp, log)
    }

    pub fn bessel_i(&mut self, order: Id, u: Id) -> Id {
        // A whole order and its negative are alike.
        let (floor, negated, minus_one) =
            (self.unary(Unary::Floor, order), self.scale(-1.0, order), self.constant(-1.0));
        let (fraction, below) = (self.sub(floor, order), self.sub(minus_one, order));
        let mirrored = self.select(fraction, order, negated);
        let mirrored = self.select(below, order, mirrored);
        let order = self.select(order, mirrored, order);
        // A test that the signs settle goes away, which `abs` would not.
        let opposite = self.scale(-1.0, u);
        let size = self.select(u, opposite, u);
        let scaled = self.higher(Special::ScaledI, size, &[order]);
        let log = self.add(scaled, size);
        self.times_power(log, u, order)
    }

    pub fn bessel_k(&mut self, order: Id, u: Id) -> Id {
        let negated = self.scale(-1.0, order);
        let order = self.select(order, negated, order);
        let (scaled, exponent) = (self.higher(Special::ScaledK, u, &[order]), self.scale(-1.0, order));
        let log = self.sub(scaled, u);
        self.times_power(log, u, exponent)
    }

    fn times_power(&mut self, log: Id, u: Id, exponent: Id) -> Id {
        let (growth, power) = (self.unary(Unary::Exp, log), self.pow(u, exponent));
        self.binary(Binary::Mul, growth, power)
    }

    /// A factor of u is split off if there is one, since J is often divided by it.
    pub fn bessel_j(&mut self, order: Id, u: Id) -> Id {
        if !self.graph.on_x(u) || self.graph.value(order).is_none_or(|n| n == 0.0) {
            return self.higher(Special::BesselJ, u, &[order]);
        }
        let jinc = self.higher(Special::Jinc, u, &[order]);
        self.binary(Binary::Mul, u, jinc)
    }

    /// Σ weight·ln Γ(argument + `shift`).
    pub fn ln_gammas(&mut self, terms: &[(f64, Id)], shift: f64) -> Id {
        let mut term = |&(weight, argument): &(f64, Id)| {
            let argument = if shift == 0.0 { argument } else { self.graph.shift(argument, shift) };
            let log = self.unary(Unary::LnGamma, argument);
            if weight == 1.0 { log } else { self.scale(weight, log) }
        };
        let terms: Vec<Id> = terms.iter().map(&mut term).collect();
        self.join(Binary::Add, &terms)
    }

    /// n − k. If the variable cancels, as in the k + r − 1 and k of a negative binomial, it does so exactly.
    pub fn rest_of(&mut self, n: Id, k: Id) -> Id {
        let (plain, graph) = (self.sub(n, k), &mut *self.graph);
        if !(graph.is_linear(n) && graph.is_linear(k)) {
            return plain;
        }
        let simple = graph.simplified(plain, &mut Signs::default());
        let terms = graph.all_terms(simple);
        let rest = graph.sum_of(&terms);
        if graph.on_x(rest) { plain } else { rest }
    }

    /// What must not be below zero for a function to be within its domain.
    pub(super) fn higher_margins(&mut self, function: Special, u: Id, constants: &[Id]) -> Vec<Id> {
        let (half, one) = (self.constant(0.5), self.constant(1.0));
        let probe = self.higher(function, half, constants);
        let mut margins = vec![self.unary(Unary::Validity, probe)];
        margins.extend((!matches!(function, Special::BesselJ | Special::Jinc)).then_some(u));
        margins.extend((function == Special::LnBetaInc).then(|| self.sub(one, u)));
        margins
    }
}

impl Graph {
    /// The slope of e^`log` by x, if it is an incomplete function. The slope is a
    /// density, whose logarithm is plain.
    pub(super) fn slope_of_incomplete(&mut self, log: Id, jumps: Jumps) -> Option<Id> {
        let Node::Through(Function::Special(function, Order::Value), u, shapes) = self[log].clone() else {
            return None;
        };
        let (negated, a) = (self.neg(u), shapes[0]);
        let (rest, constant) = match function {
            Special::LnGammaP | Special::LnGammaQ => (self.unary(Unary::Exp, negated), vec![(-1.0, a)]),
            Special::LnBetaInc => {
                let (room, exponent) = (self.shift(negated, 1.0), self.shift(shapes[1], -1.0));
                let room = self.uncancelled(u, room);
                (self.pow(room, exponent), vec![(1.0, self.add(a, shapes[1])), (-1.0, a), (-1.0, shapes[1])])
            }
            _ => return None,
        };
        let (constant, exponent) = (self.typed().ln_gammas(&constant, 0.0), self.shift(a, -1.0));
        let factors = [self.unary(Unary::Exp, constant), self.pow(u, exponent), rest];
        let density = self.balanced(Binary::Mul, &factors);
        let density = self.scale(if function == Special::LnGammaQ { -1.0 } else { 1.0 }, density);
        let inner = self.derive(u, jumps);
        let inner = self.uncancelled(u, inner);
        Some(self.mul(density, inner))
    }

    /// The complement or the slope of `u`. For a quotient such as x / (1 + x) each is a difference that cancels far
    /// out, unless it is put over one denominator.
    fn uncancelled(&mut self, u: Id, difference: Id) -> Id {
        let is_divisor = |id: Id| {
            matches!(self[id], Node::Binary(Binary::Pow, sum, power)
                if self.is(power, -1.0) && self.on_x(sum) && matches!(self[sum], Node::Binary(Binary::Add, ..)))
        };
        let is_quotient =
            self.flatten(Binary::Mul, u, 64).is_some_and(|factors| factors.into_iter().any(is_divisor));
        if is_quotient { fully_expanded(self, difference).unwrap_or(difference) } else { difference }
    }

    /// The logarithm of 1 − e^`log`, if that is the other tail of an incomplete function.
    pub(super) fn other_tail(&mut self, log: Id) -> Option<Id> {
        let Node::Through(Function::Special(function, Order::Value), u, shapes) = self[log].clone() else {
            return None;
        };
        let function = match function {
            Special::LnGammaP => Special::LnGammaQ,
            Special::LnGammaQ => Special::LnGammaP,
            _ => return None,
        };
        Some(self.through(Function::Special(function, Order::Value), u, shapes))
    }
}
