//! Proves the sign of an expression.

use crate::algebra::{Build, apart, collected, derivative, substitute, sum_of, tally, term_of, terms_of};
use crate::eval::Signs;
use crate::ir::{Binary, Fact, Fold, Function, Graph, Id, Jumps, Node, Sign, Unary};
use rvg_runtime::{Fused, Join, Order, ShortArray, Special};
use std::collections::HashMap;

pub type Certificate = Option<Id>;

pub struct Prover<'a> {
    pub graph: &'a mut Graph,
    signs: &'a mut Signs,
    pub(super) support: [Id; 2],
    done: HashMap<(Id, bool, bool), Certificate>,
}

impl<'a> Prover<'a> {
    pub fn new(graph: &'a mut Graph, signs: &'a mut Signs, support: [Id; 2]) -> Self {
        Self { graph, signs, support, done: HashMap::new() }
    }

    pub fn both(&mut self, a: Certificate, b: Certificate) -> Certificate {
        let (a, b) = (a?, b?);
        Some(if a == b { a } else { self.graph.add(a, b) })
    }

    pub fn either(&mut self, a: Certificate, b: Certificate) -> Certificate {
        match (a, b) {
            (Some(a), Some(b)) if !self.graph.is(a, 0.0) && !self.graph.is(b, 0.0) => {
                Some(self.graph.binary(Binary::Min, a, b))
            }
            (Some(_), Some(_)) => Some(self.graph.constant(0.0)),
            _ => a.or(b),
        }
    }

    /// That `id` is not negative, or not positive; with `strict`, that it is not zero either.
    pub fn sign(&mut self, id: Id, positive: bool, strict: bool) -> Certificate {
        if let Some(&known) = self.done.get(&(id, positive, strict)) {
            return known;
        }
        let (range, sign) = (self.signs.range(self.graph, id), if positive { 1.0 } else { -1.0 });
        let certificate = if range.has(sign, strict) {
            Some(self.graph.constant(0.0))
        } else if range.has(-sign, false) && (strict || self.graph.on_x(id) || range.has(-sign, true)) {
            None
        } else if !self.graph.on_x(id) {
            let signed = self.graph.scale(sign, id);
            Some(
                self.graph
                    .unary(if strict { Unary::UnlessPositive } else { Unary::UnlessNonnegative }, signed),
            )
        } else {
            self.sign_by_rule(id, positive, strict)
        };
        self.done.insert((id, positive, strict), certificate);
        certificate
    }

    /// Takes a proof from elsewhere that `id` is not negative, or not positive.
    pub(super) fn accept(&mut self, id: Id, positive: bool, certificate: Id) {
        self.done.insert((id, positive, false), Some(certificate));
    }

    pub(super) fn nonzero(&mut self, id: Id) -> Certificate {
        let (above, below) = (self.sign(id, true, true), self.sign(id, false, true));
        self.either(above, below)
    }

    pub(super) fn all(&mut self, claims: &[(Id, bool, bool)]) -> Certificate {
        claims.iter().try_fold(self.graph.constant(0.0), |so_far, &(id, positive, strict)| {
            let next = self.sign(id, positive, strict);
            self.both(Some(so_far), next)
        })
    }

    fn one_of(&mut self, first: &[(Id, bool, bool)], second: &[(Id, bool, bool)]) -> Certificate {
        let (first, second) = (self.all(first), self.all(second));
        self.either(first, second)
    }

    fn sign_by_rule(&mut self, id: Id, positive: bool, strict: bool) -> Certificate {
        let claim = |id: Id| (id, positive, strict);
        match self.graph[id].clone() {
            // A line has a sign inside the support if it has that sign at both ends.
            Node::X | Node::Binary(Binary::Add, ..) if self.graph.is_linear(id) => {
                let [a, b] = self.support.mapped(|end| substitute(self.graph, id, end));
                self.one_of(&[claim(a), (b, positive, false)], &[(a, positive, false), claim(b)])
            }
            Node::Binary(Binary::Add, a, b) => {
                let by_terms =
                    self.one_of(&[claim(a), (b, positive, false)], &[(a, positive, false), claim(b)]);
                by_terms
                    .or_else(|| self.sign_of_arch(id, positive))
                    .or_else(|| self.sign_of_power_less_one(id, positive, strict))
            }
            Node::Binary(Binary::Fused(function, order), u, c) if !strict => {
                self.sign_of_fused(function, order, [u, c], positive)
            }
            Node::Binary(Binary::Mul | Binary::Div, a, b) => {
                self.one_of(&[(a, true, strict), claim(b)], &[(a, false, strict), (b, !positive, strict)])
            }
            Node::Binary(Binary::Pow, base, exponent) => match self.graph.whole(exponent) {
                Some(n) if n % 2.0 != 0.0 => self.sign(base, positive, strict),
                Some(_) if positive => self.nonzero(base),
                None if positive => self.sign(base, true, strict),
                _ => None,
            },
            Node::Binary(op @ (Binary::Max | Binary::Min), a, b) if (op == Binary::Max) != positive => {
                self.all(&[claim(a), claim(b)])
            }
            Node::Binary(Binary::Max | Binary::Min | Binary::Meet, a, b) => {
                self.one_of(&[claim(a)], &[claim(b)])
            }
            Node::Select(test, a, b) if !self.graph.on_x(test) => {
                let (below, otherwise) = (self.sign(a, positive, strict), self.sign(b, positive, strict));
                let failed = below.or(otherwise).map(|_| self.graph.constant(1.0))?;
                Some(self.graph.select(test, below.unwrap_or(failed), otherwise.unwrap_or(failed)))
            }
            Node::Select(test, a, b) => {
                let by_test = self.one_of(&[(test, false, true), claim(a)], &[(test, true, false), claim(b)]);
                let by_branches = self.all(&[claim(a), claim(b)]);
                self.either(by_branches, by_test).or_else(|| {
                    let otherwise = self.sign(b, positive, strict)?;
                    let below = self.sign_near_point(test, a, positive, strict);
                    self.both(below, Some(otherwise))
                })
            }
            Node::Apply(function, _, constants) if !strict => {
                self.sign_of_applied(function, constants, positive)
            }
            Node::Unary(Unary::Ln, a) => {
                let excess = self.less_one(a);
                self.all(&[(a, true, true), claim(excess)])
            }
            Node::Unary(op, a) if op.facts().sign == Sign::OfArgument => self.sign(a, positive, strict),
            Node::Unary(op, a) if positive && op.facts().sign == Sign::Size => self.nonzero(a),
            Node::Unary(op, a) if positive && op.facts().sign == Sign::PositiveAboveZero => {
                self.sign(a, true, true)
            }
            Node::Loop { fold, depth, count, body } if if fold == Fold::Sum { !strict } else { positive } => {
                let each = self.sign(body, positive, strict)?;
                Some(tally(self.graph, depth, count, each))
            }
            _ => None,
        }
    }

    fn less_one(&mut self, id: Id) -> Id {
        let less = self.graph.shift(id, -1.0);
        collected(self.graph, less)
    }

    /// For a positive base, w·(aᶜ − 1) has the sign of w·c·(a − 1). Near a = 1 no enclosure shows that.
    fn sign_of_power_less_one(&mut self, id: Id, positive: bool, strict: bool) -> Certificate {
        let terms = terms_of(self.graph, id);
        let (varying, constant) = apart(self.graph, terms);
        let [term] = varying[..] else { return None };
        let Node::Binary(Binary::Pow, base, power) = self.graph[term.basis] else { return None };
        let weight = self.graph.value(term.weight).filter(|&weight| self.graph.is(constant, -weight))?;
        let (excess, is_direct) = (self.less_one(base), positive == (weight > 0.0));
        let by_signs = self.one_of(
            &[(power, true, strict), (excess, is_direct, strict)],
            &[(power, false, strict), (excess, !is_direct, strict)],
        );
        let has_base = self.sign(base, true, true);
        self.both(by_signs, has_base)
    }

    /// A parabola such as 1 − x² has a sign inside the support if it curves away from zero and does not have the
    /// other sign at an end.
    fn sign_of_arch(&mut self, id: Id, positive: bool) -> Certificate {
        let is_square = |graph: &Graph, id: Id| matches!(graph[id], Node::Binary(Binary::Pow, line, n) if graph.is(n, 2.0) && graph.is_linear(line));
        let terms = terms_of(self.graph, id);
        terms
            .iter()
            .all(|term| !self.graph.on_x(term.basis) || is_square(self.graph, term.basis))
            .then_some(())?;
        let slope = derivative(self.graph, id, Jumps::Ignored);
        let curve =
            Some(derivative(self.graph, slope, Jumps::Ignored)).filter(|&curve| !self.graph.on_x(curve))?;
        let [a, b] = self.support.mapped(|end| substitute(self.graph, id, end));
        self.all(&[(curve, !positive, true), (a, positive, false), (b, positive, false)])
    }

    /// The sign of a series, which serves only where its `test` finds a distance small.
    fn sign_near_point(&mut self, test: Id, series: Id, positive: bool, strict: bool) -> Certificate {
        let Node::Unary(Unary::Seam, excess) = self.graph[test] else { return None };
        let Node::Binary(Binary::Add, distance, less) = self.graph[excess] else { return None };
        let (radius, mut signs) = (-self.graph.value(less)?, self.signs.branched());
        let (inner, sides) = match self.graph[distance] {
            Node::Unary(Unary::Abs, inner) => (inner, &[-1.0, 1.0][..]),
            _ => (distance, &[-1.0][..]),
        };
        for &side in sides {
            let back = self.graph.scale(side, inner);
            let room = self.graph.shift(back, radius);
            signs.assume(self.graph, room, false);
        }
        let range = signs.range(self.graph, series);
        range.has(if positive { 1.0 } else { -1.0 }, strict).then(|| self.graph.constant(0.0))
    }

    /// That a curvature is not positive, by the multiples of 1/x² that its gamma functions lie between. For u > 0,
    /// u²·ψ′(u) is above 1, and u² times the curvature of Stirling's remainder is between ½ and 1.
    pub fn is_concave_by_poles(&mut self, curve: Id) -> Certificate {
        let (x, mut terms, mut claims) = (self.graph.x(), terms_of(self.graph, curve), Vec::new());
        for term in &mut terms {
            let (u, weight) = match self.graph[term.basis] {
                Node::Unary(Unary::Trigamma, u) => {
                    claims.push((term.weight, false, false));
                    (u, term.weight)
                }
                Node::Binary(Binary::Fused(Fused::Stirling, Order::Curve), u, _) => {
                    let half = self.graph.scale(0.5, term.weight);
                    (u, self.graph.binary(Binary::Max, half, term.weight))
                }
                _ => continue,
            };
            let multiple = Some(term_of(self.graph, u)).filter(|multiple| multiple.basis == x)?;
            let (square, inverse) = (self.graph.powc(multiple.weight, 2.0), self.graph.powc(x, -2.0));
            (term.weight, term.basis) = (self.graph.div(weight, square), inverse);
            claims.push((u, true, true));
        }
        (!claims.is_empty()).then_some(())?;
        let bound = sum_of(self.graph, &terms);
        claims.push((collected(self.graph, bound), false, false));
        self.all(&claims)
    }

    /// The sign of a fused function's second derivative.
    fn sign_of_fused(
        &mut self,
        function: Fused,
        order: Order,
        [u, c]: [Id; 2],
        positive: bool,
    ) -> Certificate {
        let (inside, rises) = ((u, true, true), (c, true, false));
        match (function, order, positive) {
            (Fused::LnRising, Order::Curve, _) => self.all(&[inside, (c, !positive, false)]),
            (Fused::LnRising, Order::LogCurve, _) => {
                let less_one = self.graph.shift(c, -1.0);
                let product = self.graph.mul(c, less_one);
                self.all(&[inside, (product, positive, false)])
            }
            (Fused::Stirling, Order::Curve | Order::LogCurve, true)
            | (Fused::Compound, Order::Curve, false) => self.all(&[inside]),
            (Fused::LnShift, Order::LogCurve, _) => {
                self.one_of(&[rises, (u, positive, false)], &[(c, false, false), (u, !positive, false)])
            }
            (Fused::LnExpM1, Order::LogCurve, _) => self.all(&[(u, positive, false)]),
            (Fused::LnExpOver, Order::Curve, true) => self.all(&[]),
            (Fused::LnErfcGap, Order::Curve, false) => self.all(&[rises]),
            _ => None,
        }
    }

    /// The sign of a table or its slope by its numbers, and of a curvature by the shapes that make a density log-concave.
    fn sign_of_applied(&mut self, function: Function, constants: Vec<Id>, positive: bool) -> Certificate {
        use rvg_runtime::Fact::{LeastRise, Lowest, MostRise};
        let (number, positive) = match (function, positive) {
            (Function::Table { table, order: 0, .. }, true) => {
                (self.graph.build(Node::Fact(Fact::Table(table, Lowest), constants)), true)
            }
            (Function::Table { table, order: 1, first_marked }, _)
                if first_marked > 0 || self.graph.tables.of_knots[table].join != Join::Power =>
            {
                (
                    self.graph.build(Node::Fact(
                        Fact::Table(table, if positive { LeastRise } else { MostRise }),
                        constants,
                    )),
                    positive,
                )
            }
            (Function::Special(Special::LnGammaQ | Special::LnBetaInc, Order::Curve), false) => {
                (self.graph.shift(*constants.last()?, -1.0), true)
            }
            _ => return None,
        };
        self.sign(number, positive, false)
    }
}
