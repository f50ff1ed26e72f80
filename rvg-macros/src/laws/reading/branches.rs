//! Tests in a formula: which way they go over the support, or over one piece of it.

use super::logarithm::Factored;
use super::{Atom, Kind, Reader, Series, Term};
use crate::ir::{Binary, Id, Node, Unary};
use crate::laws::amounts::Test;

/// A stretch of x between two places at which tests change.
#[derive(Clone)]
pub struct Piece {
    /// The places that are known, in their order, from one end of the support to the other.
    pub places: Vec<Id>,
    /// That of the start of this piece.
    pub index: usize,
    /// A place that is not among them, at which a test changes.
    pub new_place: Option<Id>,
}

impl Reader<'_, '_> {
    pub(super) fn of_choice(&mut self, test: Id, branches: [Id; 2]) -> Option<Series> {
        if self.amounts.graph.on_x(test) {
            let is_nan = |node: &Node| matches!(*node, Node::Constant(bits) if f64::from_bits(bits).is_nan());
            let guards =
                !self.amounts.graph.on_x(branches[0]) && self.amounts.graph.has(branches[0], &is_nan);
            let outer = std::mem::replace(&mut self.is_in_guard, guards);
            let is_below = self.is_below_zero(test);
            self.is_in_guard = outer;
            let is_below = is_below?;
            return self.value(branches[usize::from(!is_below)]);
        } else if let Some(branch) = self.amounts.branch(test, branches) {
            return self.value(branch);
        }
        let (kept, open) = (self.amounts.conditions.len(), self.amounts.open_loops.len());
        if let (Some(below), Some(otherwise)) = (self.value(branches[0]), self.value(branches[1])) {
            // It must be a number, or a NaN in the data could pass unseen.
            self.amounts.assume(Test::Finite, test)?;
            return Some(self.atom(Atom::Choice(test, [below, otherwise])));
        }
        self.amounts.conditions.truncate(kept);
        self.amounts.open_loops.truncate(open);
        let test = self.amounts.read(test)?;
        self.amounts.assume(Test::NotNegative, test)?;
        self.value(branches[1])
    }

    /// The size of `id`, whose series is `value`.
    pub(super) fn size(&mut self, id: Id, value: &[Term]) -> Option<Series> {
        match value {
            [Term { weight, basis }] if basis.iter().all(|(atom, _)| matches!(atom, Atom::Exp(_))) => {
                let square = self.amounts.mul(*weight, *weight);
                Some(vec![Term { weight: self.amounts.root(square, 0.5)?, basis: basis.clone() }])
            }
            _ => self.is_below_zero(id).map(|is_below| self.times(if is_below { -1.0 } else { 1.0 }, value)),
        }
    }

    /// Whether a test is below zero everywhere, or nowhere. On the reals, a lone point does not count.
    pub(super) fn is_below_zero(&mut self, test: Id) -> Option<bool> {
        self.amounts.step()?;
        let range = self.amounts.signs.range(self.amounts.graph, test);
        let is_plain = !self.amounts.graph.risks_nan(test) || self.amounts.graph.is_linear(test);
        match self.amounts.graph[test] {
            _ if !self.amounts.graph.on_x(test) && range.has(1.0, false) => Some(false),
            Node::Select(inner, below, otherwise) if !self.amounts.graph.on_x(inner) => {
                match self.amounts.branch(inner, [below, otherwise]) {
                    Some(branch) => self.is_below_zero(branch),
                    None => self
                        .is_below_zero(below)
                        .filter(|&first| self.is_below_zero(otherwise) == Some(first)),
                }
            }
            Node::Select(inner, below, otherwise) => {
                let is_below = self.is_below_zero(inner)?;
                self.is_below_zero(if is_below { below } else { otherwise })
            }
            Node::Unary(Unary::Seam, inner) => self.is_below_zero(inner),
            _ if is_plain && range.has(1.0, false) => self.value(test).map(|_| false),
            _ => {
                let value = self.value(test)?;
                self.sign_of(&value).map(|sign| sign < 0.0)
            }
        }
    }

    fn sign_of(&mut self, series: &[Term]) -> Option<f64> {
        if self.piece.is_some() || self.variable.kind == Kind::Whole {
            return self.sign_of_line(series);
        } else if series.is_empty() {
            return Some(1.0);
        }
        let Factored { weight, log } = self.signed(series)?;
        // A test that the user wrote is there because it changes, unless that is at an end.
        for term in log.iter().filter(|_| !self.is_in_guard).collect::<Vec<_>>() {
            if let [(Atom::Ln1p(ratio), _)] = &term.basis[..] {
                self.vanishing_end(ratio)?;
            }
        }
        if self.amounts.apparent_sign(weight) > 0.0 && !self.amounts.is_known(weight, 1.0, true) {
            return self.amounts.assume(Test::NotNegative, weight).map(|()| 1.0);
        }
        self.assumed_sign(weight)
    }

    fn assumed_sign(&mut self, amount: Id) -> Option<f64> {
        if self.amounts.is_known(amount, 1.0, true) {
            return Some(1.0);
        }
        let sign = self.amounts.apparent_sign(amount);
        let size = self.amounts.scale(sign, amount);
        self.amounts.assume_positive(size).map(|()| sign)
    }

    /// That of a difference of two lines is assumed of each, since either may be upright.
    fn sign_of_slope(&mut self, slope: Id) -> Option<f64> {
        let (factor, Some(rest)) = self.amounts.graph.coefficient(slope) else {
            return self.assumed_sign(slope);
        };
        match self.amounts.graph[rest] {
            Node::Binary(Binary::Add, a, b)
                if [a, b].iter().all(|&part| self.amounts.graph.coefficient(part).0 > 0.0) =>
            {
                self.amounts.assume_positive(a).and(self.amounts.assume_positive(b)).map(|()| factor.signum())
            }
            _ => self.assumed_sign(slope),
        }
    }

    fn sign_of_line(&mut self, series: &[Term]) -> Option<f64> {
        let [level, slope] = self.line(series)?;
        if self.amounts.graph.is(slope, 0.0) {
            return if self.amounts.is_known(level, 1.0, false) {
                Some(1.0)
            } else {
                self.assumed_sign(level)
            };
        }
        let ratio = self.amounts.div(level, slope);
        let root = Some(self.amounts.scale(-1.0, ratio)).map(|root| self.amounts.shortest(root))?;
        let sign = self.sign_of_slope(slope).filter(|_| self.amounts.graph.loops(root) == 0)?;
        let Some(Piece { places, index, .. }) = self.piece.clone() else {
            // An integer may be at the root, where the test is not below zero.
            let [from, to] = self.variable.ends.map(|end| self.amounts.sub(end, root));
            let is_after = self.amounts.is_known(from, 1.0, sign < 0.0);
            return (is_after || self.amounts.is_known(to, -1.0, sign > 0.0)).then_some(if is_after {
                sign
            } else {
                -sign
            });
        };
        let known = places.iter().position(|&place| self.amounts.same(place, root));
        if known.is_none() {
            // Two lines cross at a place that is written in many terms, and may be one of them.
            let parts = self.amounts.graph.below(&[root]);
            let root = parts.into_iter().find(|&part| self.amounts.same(part, root)).unwrap_or(root);
            self.piece.as_mut()?.new_place.get_or_insert(root);
        }
        Some(if known? <= index { sign } else { -sign })
    }
}
