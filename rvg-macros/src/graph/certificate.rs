//! Proofs by sign rules, which hold for every x in the support and for data of any length.
//!
//! A certificate is an expression in the parameters alone that is zero when the property is proved. It is the
//! constant 0 if `require` is enough, and otherwise `new` evaluates it: a few comparisons in the place of a
//! search. `None` means that the rules cannot help.

use super::sign::Signs;
use super::{Binary, Fact, Fold, Function, Graph, Id, Jumps, Node, Unary};
use rvg_runtime::{Fused, Join, Order, ShortArray, Special};
use std::collections::HashMap;

pub type Certificate = Option<Id>;

pub struct Prover<'a> {
    pub graph: &'a mut Graph,
    signs: &'a mut Signs,
    support: [Id; 2],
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

    fn nonzero(&mut self, id: Id) -> Certificate {
        let (above, below) = (self.sign(id, true, true), self.sign(id, false, true));
        self.either(above, below)
    }

    fn all(&mut self, claims: &[(Id, bool, bool)]) -> Certificate {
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
                let [a, b] = self.support.mapped(|end| self.graph.substitute(id, end));
                self.one_of(&[claim(a), (b, positive, false)], &[(a, positive, false), claim(b)])
            }
            Node::Binary(Binary::Add, a, b) => {
                let by_terms =
                    self.one_of(&[claim(a), (b, positive, false)], &[(a, positive, false), claim(b)]);
                by_terms.or_else(|| self.sign_of_arch(id, positive))
            }
            Node::Binary(Binary::Fused(kernel, order), u, c) if !strict => {
                self.sign_of_kernel(kernel, order, [u, c], positive)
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
                self.either(by_branches, by_test)
            }
            Node::Through(function, _, constants) if !strict => {
                self.sign_through(function, constants, positive)
            }
            Node::Unary(op, a) if op.keeps_sign() => self.sign(a, positive, strict),
            Node::Unary(Unary::Abs, a) if positive => self.nonzero(a),
            Node::Unary(Unary::Gamma, a) if positive => self.sign(a, true, true),
            Node::Loop { fold, depth, count, body } if if fold == Fold::Sum { !strict } else { positive } => {
                let each = self.sign(body, positive, strict)?;
                Some(self.graph.tally(depth, count, each))
            }
            _ => None,
        }
    }

    /// A parabola such as 1 − x² has a sign inside the support if it bends away from zero and does not have the
    /// other sign at an end.
    fn sign_of_arch(&mut self, id: Id, positive: bool) -> Certificate {
        let is_square = |graph: &Graph, id: Id| matches!(graph[id], Node::Binary(Binary::Pow, line, n) if graph.is(n, 2.0) && graph.is_linear(line));
        let terms = self.graph.terms(id);
        terms
            .iter()
            .all(|term| !self.graph.on_x(term.kernel) || is_square(self.graph, term.kernel))
            .then_some(())?;
        let slope = self.graph.derive(id, Jumps::Ignored);
        let curve =
            Some(self.graph.derive(slope, Jumps::Ignored)).filter(|&curve| !self.graph.on_x(curve))?;
        let [a, b] = self.support.mapped(|end| self.graph.substitute(id, end));
        self.all(&[(curve, !positive, true), (a, positive, false), (b, positive, false)])
    }

    /// That a curvature is not positive, by the multiples of 1/x² that its gamma functions lie between. For u > 0,
    /// u²·ψ′(u) is above 1, and u² times the curvature of Stirling's remainder is between ½ and 1.
    pub fn bends_down_by_poles(&mut self, curve: Id) -> Certificate {
        let (x, mut terms, mut claims) = (self.graph.x(), self.graph.terms(curve), Vec::new());
        for term in &mut terms {
            let (u, weight) = match self.graph[term.kernel] {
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
            let multiple = Some(self.graph.term(u)).filter(|multiple| multiple.kernel == x)?;
            let (square, inverse) = (self.graph.powc(multiple.weight, 2.0), self.graph.powc(x, -2.0));
            (term.weight, term.kernel) = (self.graph.div(weight, square), inverse);
            claims.push((u, true, true));
        }
        (!claims.is_empty()).then_some(())?;
        let bound = self.graph.sum_of(&terms);
        claims.push((self.graph.collected(bound), false, false));
        self.all(&claims)
    }

    /// The sign of a kernel's second derivative.
    fn sign_of_kernel(
        &mut self,
        kernel: Fused,
        order: Order,
        [u, c]: [Id; 2],
        positive: bool,
    ) -> Certificate {
        let (inside, rises) = ((u, true, true), (c, true, false));
        match (kernel, order, positive) {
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
            (Fused::LnErfcGap, Order::Curve, false) => self.all(&[rises]),
            _ => None,
        }
    }

    /// The sign of a table or its slope by its numbers, and of a curvature by the shapes that make a density log-concave.
    fn sign_through(&mut self, function: Function, constants: Vec<Id>, positive: bool) -> Certificate {
        use rvg_runtime::Fact::{LeastRise, Lowest, MostRise};
        let (number, positive) = match (function, positive) {
            (Function::Table { table, order: 0, .. }, true) => {
                (self.graph.fact(Fact::Table(table, Lowest), constants), true)
            }
            (Function::Table { table, order: 1, first_marked }, _)
                if first_marked > 0 || self.graph.table(table).join != Join::Power =>
            {
                (
                    self.graph
                        .fact(Fact::Table(table, if positive { LeastRise } else { MostRise }), constants),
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

    /// That `own` holds of every node under `roots`.
    fn everywhere(&mut self, roots: &[Id], own: fn(&mut Self, &Node) -> Option<Certificate>) -> Certificate {
        let zero = self.graph.constant(0.0);
        let (mut outside_loops, mut inside) = (Vec::new(), HashMap::new());
        for id in self.graph.below_while(roots, |id| self.graph.on_x(id)) {
            let node = self.graph[id].clone();
            let mut needed = own(self, &node).unwrap_or(Some(zero))?;
            for child in node.children() {
                needed = self.both(Some(needed), Some(*inside.get(&child).unwrap_or(&zero)))?;
            }
            if let Node::Loop { depth, count, .. } = node {
                needed = self.graph.tally(depth, count, needed);
            }
            if self.graph.loops(id) != 0 {
                inside.insert(id, needed);
            } else if !outside_loops.contains(&needed) {
                outside_loops.push(needed);
            }
        }
        Some(self.graph.balanced(Binary::Add, &outside_loops))
    }

    /// That nothing has a pole inside the support. A derivative's sign says nothing across one.
    pub fn regular(&mut self, roots: &[Id]) -> Certificate {
        self.everywhere(roots, |prover, node| match *node {
            _ if !node.children().iter().any(|&child| prover.graph.on_x(child)) => None,
            Node::Unary(Unary::Ln | Unary::LnAbs | Unary::LnAbsExpM1, a) => Some(prover.nonzero(a)),
            Node::Binary(Binary::Pow, a, b) if prover.graph.value(b).is_none_or(|n| n < 0.0) => {
                Some(prover.nonzero(a))
            }
            Node::Unary(Unary::Ln1p, a) => Some(prover.beyond(a, -1.0, true)),
            Node::Unary(Unary::Atanh, a) => Some(prover.within_one(a)),
            Node::Unary(Unary::Gamma | Unary::LnGamma | Unary::Digamma, a) => {
                Some(prover.sign(a, true, true))
            }
            Node::Binary(Binary::Fused(kernel, _), u, c) => {
                let sum = prover.graph.add(u, c);
                Some(match kernel {
                    Fused::LnRising | Fused::Compound | Fused::Stirling => {
                        prover.all(&[(u, true, true), (sum, true, true)])
                    }
                    Fused::LnShift | Fused::LnExpM1 => prover.nonzero(sum),
                    Fused::LnSquare | Fused::LnErfcGap => prover.sign(c, true, true),
                })
            }
            Node::Through(Function::Special(Special::BesselJ | Special::Jinc, _), ..) => None,
            Node::Through(Function::Special(function, _), u, _) => {
                let above = prover.sign(u, true, true);
                let below = if function == Special::LnBetaInc { prover.beyond(u, 1.0, false) } else { above };
                Some(prover.both(above, below))
            }
            Node::Unary(Unary::Tan, _) | Node::Call(..) => Some(None),
            _ => None,
        })
    }

    /// That no factor is infinite, which would turn a smooth rise into a step.
    pub fn has_finite_factors(&mut self, root: Id) -> Certificate {
        self.everywhere(&[root], |prover, node| match *node {
            Node::Binary(Binary::Mul, a, b) if prover.graph.on_x(a) != prover.graph.on_x(b) => {
                let size = prover.graph.unary(Unary::Abs, if prover.graph.on_x(a) { b } else { a });
                let (largest, beyond) = (prover.graph.constant(f64::MAX), prover.graph.neg(size));
                let room = prover.graph.add(largest, beyond);
                Some(Some(prover.graph.unary(Unary::UnlessNonnegative, room)))
            }
            _ => None,
        })
    }

    fn beyond(&mut self, id: Id, bound: f64, above: bool) -> Certificate {
        let gap = self.graph.shift(id, -bound);
        self.sign(gap, above, true)
    }

    fn within_one(&mut self, id: Id) -> Certificate {
        let (above, below) = (self.beyond(id, -1.0, true), self.beyond(id, 1.0, false));
        self.both(above, below)
    }
}
