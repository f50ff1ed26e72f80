//! Reads a part that is free of x as an amount, and assumes enough for it to be a real number.
//!
//! The assumptions are on the arguments of functions. So a normalising constant is never computed.

use super::{Amounts, Test};
use crate::algebra::Build;
use crate::ir::{Binary, Domain, Function, Id, Node, Plain, Poles, Unary};
use rvg_runtime::Special;

impl Amounts<'_> {
    pub fn read(&mut self, id: Id) -> Option<Id> {
        self.step()?;
        match self.graph[id].clone() {
            Node::Length(_) | Node::Index(_) => Some(id),
            Node::Binary(op, a, b) => self.read_pair(id, op, [a, b]),
            Node::Unary(op, a) => self.read_function(id, op, a),
            Node::Select(test, below, otherwise) => self.read_choice(id, test, [below, otherwise]),
            Node::Loop { fold, depth, count, body } => {
                self.open_loops.push((depth, count));
                let body = self.read(body)?;
                self.open_loops.pop();
                Some(self.graph.intern(Node::Loop { fold, depth, count, body }))
            }
            Node::Apply(Function::Special(function @ (Special::ScaledI | Special::ScaledK), _), u, order) => {
                let (u, _) = (self.read(u)?, self.read_order(function, order[0])?);
                self.assume(
                    if function == Special::ScaledI { Test::NotNegative } else { Test::Positive },
                    u,
                )?;
                Some(id)
            }
            _ => self.computed(id),
        }
    }

    /// A part that is tested by its value.
    fn computed(&mut self, id: Id) -> Option<Id> {
        self.assume(Test::Finite, id).map(|()| id)
    }

    /// The order of a scaled Bessel function, within its domain.
    pub fn read_order(&mut self, function: Special, order: Id) -> Option<Id> {
        let order = self.read(order)?;
        let above_least = self.shift(order, 1.0);
        match function {
            Special::ScaledI => self.assume(Test::Positive, above_least)?,
            _ => self.assume(Test::NotNegative, order)?,
        }
        Some(order)
    }

    fn read_pair(&mut self, id: Id, op: Binary, [a, b]: [Id; 2]) -> Option<Id> {
        match op {
            Binary::Add | Binary::Mul | Binary::Div | Binary::Pow => {}
            Binary::Max | Binary::Min => {
                let (a, b) = (self.read(a)?, self.read(b)?);
                return Some(self.graph.binary(op, a, b));
            }
            Binary::Plain(Plain::Either) => {
                return self.attempt(|amounts| amounts.read_exact(a)).or_else(|| self.computed(id));
            }
            _ => return self.computed(id),
        }
        let (a, b) = (self.read(a)?, self.read(b)?);
        match (op, self.graph.whole(b)) {
            (Binary::Add, _) => return Some(self.add(a, b)),
            (Binary::Mul, _) => return Some(self.mul(a, b)),
            (Binary::Div, _) => return self.assume_nonzero(b).map(|()| self.div(a, b)),
            (_, Some(n)) if n < 0.0 => self.assume_nonzero(a)?,
            _ => {}
        }
        self.power(a, b)
    }

    /// A sum of integers, in floats, which are exact while those are small.
    fn read_exact(&mut self, id: Id) -> Option<Id> {
        (self.graph.loops(id) == 0).then_some(())?;
        let sum = self.read(id)?;
        for leaf in super::sums::leaves(self.graph, sum) {
            (leaf.factor.abs() == 1.0 || leaf.rest.is_none() && leaf.factor.abs() < 1e15).then_some(())?;
            leaf.rest.map_or(Some(()), |rest| self.assume(Test::Whole, rest))?;
        }
        Some(sum)
    }

    fn read_function(&mut self, id: Id, op: Unary, a: Id) -> Option<Id> {
        let facts = op.facts();
        let is_total = facts.domain == Domain::Total && facts.poles == Poles::NoPole && !facts.is_stepped();
        if !is_total
            && !matches!(op, Unary::Ln | Unary::Ln1p | Unary::Gamma | Unary::LnGamma | Unary::Validity)
        {
            return self.computed(id);
        }
        let a = self.read(a)?;
        Some(match op {
            Unary::Validity => self.number(1.0),
            Unary::Exp => self.growth(a),
            Unary::Ln | Unary::Ln1p => {
                let a = if op == Unary::Ln { a } else { self.shift(a, 1.0) };
                self.assume_positive(a)?;
                self.ln(a)
            }
            Unary::Abs if self.is_known(a, 1.0, false) => a,
            Unary::Gamma | Unary::LnGamma => {
                self.assume_positive(a)?;
                self.graph.unary(op, a)
            }
            _ => self.graph.unary(op, a),
        })
    }

    fn read_choice(&mut self, id: Id, test: Id, [below, otherwise]: [Id; 2]) -> Option<Id> {
        let negated = self.graph.neg(test);
        match self.graph[below] {
            _ if otherwise == test && below == negated => {
                let size = self.graph.intern(Node::Unary(Unary::Abs, test));
                self.read(size)
            }
            // So `bessel_i` keeps an order above −1.
            Node::Select(inner, kept, _) if kept == otherwise && self.graph.value(kept).is_none() => {
                let margin = self.read(inner).map(|inner| self.scale(-1.0, inner))?;
                self.assume(Test::Positive, margin)?;
                self.read(otherwise)
            }
            _ => match self.branch(test, [below, otherwise]) {
                Some(branch) => self.read(branch),
                None => self.computed(id),
            },
        }
    }

    /// The branch that a test takes, if that is known or the other is NaN.
    pub fn branch(&mut self, test: Id, branches: [Id; 2]) -> Option<Id> {
        let is_nan = branches.map(|id| self.graph.value(id).is_some_and(f64::is_nan));
        self.attempt(|amounts| {
            let test = amounts.read(test)?;
            if amounts.is_known(test, 1.0, false) {
                Some(branches[1])
            } else if amounts.is_known(test, -1.0, true) {
                Some(branches[0])
            } else if is_nan[0] {
                amounts.assume(Test::NotNegative, test).map(|()| branches[1])
            } else {
                let margin = Some(amounts.scale(-1.0, test)).filter(|_| is_nan[1])?;
                amounts.assume(Test::Positive, margin).map(|()| branches[0])
            }
        })
    }
}
