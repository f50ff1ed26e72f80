//! Bessel functions, the incomplete gamma and beta functions, the Landau density and the Voigt profile.
//!
//! Each is written as an exponential of one of the runtime's scaled logarithms. So its own logarithm overflows
//! nowhere, and its leading terms are there for other terms to cancel.

use super::{SourceId, Verbatim};
use crate::algebra::{all_terms_of, simplified, sum_of};
use crate::eval::Signs;
use crate::ir::{Binary, Function, Node, Unary};
use rvg_runtime::{Order, Special};

impl Verbatim<'_> {
    fn special(&mut self, function: Special, u: SourceId, constants: &[SourceId]) -> SourceId {
        self.node(Node::Apply(Function::Special(function, Order::Value), u, constants.to_vec()))
    }

    /// A function that is given as its logarithm.
    pub fn by_logarithm(&mut self, log: Special, shapes: &[SourceId], u: SourceId) -> SourceId {
        let log = self.special(log, u, shapes);
        self.unary(Unary::Exp, log)
    }

    pub fn bessel_i(&mut self, order: SourceId, u: SourceId) -> SourceId {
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
        let scaled = self.special(Special::ScaledI, size, &[order]);
        let log = self.add(scaled, size);
        self.times_power(log, u, order)
    }

    pub fn bessel_k(&mut self, order: SourceId, u: SourceId) -> SourceId {
        let negated = self.scale(-1.0, order);
        let order = self.select(order, negated, order);
        let (scaled, exponent) = (self.special(Special::ScaledK, u, &[order]), self.scale(-1.0, order));
        let log = self.sub(scaled, u);
        self.times_power(log, u, exponent)
    }

    /// `bessel_i` or `bessel_k` of an order that is on x, and for the first is whole or not negative.
    pub fn bessel_by_order(&mut self, function: Special, order: SourceId, u: SourceId) -> SourceId {
        let (order, growth) = match (function, &self[order]) {
            (Special::KByOrder, _) => (order, self.scale(-1.0, u)),
            (_, Node::Unary(Unary::Abs, _)) => (order, u),
            _ => (self.unary(Unary::Abs, order), u),
        };
        let scaled = self.special(function, order, &[u]);
        let log = self.add(scaled, growth);
        self.unary(Unary::Exp, log)
    }

    fn times_power(&mut self, log: SourceId, u: SourceId, exponent: SourceId) -> SourceId {
        let (growth, power) = (self.unary(Unary::Exp, log), self.pow(u, exponent));
        self.binary(Binary::Mul, growth, power)
    }

    /// A factor of u is split off if there is one, since J is often divided by it.
    pub fn bessel_j(&mut self, order: SourceId, u: SourceId) -> SourceId {
        if !self.on_x(u) || self.value(order).is_none_or(|n| n == 0.0) {
            return self.special(Special::BesselJ, u, &[order]);
        }
        let jinc = self.special(Special::Jinc, u, &[order]);
        self.binary(Binary::Mul, u, jinc)
    }

    /// Σ weight·ln Γ(argument + `shift`).
    pub fn ln_gammas(&mut self, terms: &[(f64, SourceId)], shift: f64) -> SourceId {
        let mut term = |&(weight, argument): &(f64, SourceId)| {
            let argument = if shift == 0.0 { argument } else { self.offset(argument, shift) };
            let log = self.unary(Unary::LnGamma, argument);
            if weight == 1.0 { log } else { self.scale(weight, log) }
        };
        let terms: Vec<SourceId> = terms.iter().map(&mut term).collect();
        self.join(Binary::Add, &terms)
    }

    /// n − k. If the variable cancels, as in the k + r − 1 and k of a negative binomial, it does so exactly.
    pub fn rest_of(&mut self, n: SourceId, k: SourceId) -> SourceId {
        let (plain, graph) = (self.sub(n, k), &mut *self.0);
        if !(graph.is_linear(n) && graph.is_linear(k)) {
            return plain;
        }
        let simple = simplified(graph, plain, &mut Signs::default());
        let terms = all_terms_of(graph, simple);
        let rest = sum_of(graph, &terms);
        if graph.on_x(rest) { plain } else { SourceId(rest) }
    }
}
