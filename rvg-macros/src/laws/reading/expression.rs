//! Reads each operation of the form as written. It succeeds only for a part that is defined all over the support.

use super::{Atom, Kind, Reader, Series, Term};
use crate::algebra::Build;
use crate::ir::{Binary, Fold, Form, Function, Id, Node, Unary, form};
use crate::laws::amounts::Test;
use rvg_runtime::{Order, Special};

/// A function in terms of others.
fn written_out(op: Unary) -> Option<&'static Form> {
    Some(match op {
        Unary::ExpM1 => &form!(Exp(u) + -1.0),
        Unary::Ln1p => &form!(Ln(1.0 + u)),
        Unary::Softplus => &form!(Ln(1.0 + Exp(u))),
        Unary::Sigmoid => &form!((1.0 + Exp(-1.0 * u)) ^ -1.0),
        Unary::Cosh => &form!(0.5 * Exp(u) + Exp(-1.0 * u)),
        Unary::Sinh => &form!(0.5 * Exp(u) + -1.0 * Exp(-1.0 * u)),
        Unary::Erf => &form!(Erfc(-1.0 * u) + -1.0),
        Unary::Erfc => &form!(Exp(LnErfc(u))),
        Unary::Seam => &form!(u),
        _ => return None,
    })
}

impl Reader<'_, '_> {
    pub fn value(&mut self, id: Id) -> Option<Series> {
        self.amounts.step()?;
        if !self.amounts.graph.on_x(id) {
            return self.amounts.read(id).map(|amount| self.constant(amount));
        }
        match self.amounts.graph[id].clone() {
            Node::X => self.x(),
            Node::Binary(op, a, b) => self.of_pair(op, a, b),
            Node::Unary(op, a) => self.of_function(op, a),
            Node::Select(test, below, otherwise) => self.of_choice(test, [below, otherwise]),
            Node::Loop { fold, depth, count, body } if !self.amounts.graph.on_x(count) => {
                self.of_loop(fold, depth, count, body)
            }
            Node::Apply(
                Function::Special(function @ (Special::ScaledI | Special::ScaledK), Order::Value),
                u,
                order,
            ) => {
                let (order, u) = (self.amounts.read_order(function, order[0])?, self.value(u)?);
                let weight = self.signed(&u)?.weight;
                self.amounts.assume(
                    if function == Special::ScaledI { Test::NotNegative } else { Test::Positive },
                    weight,
                )?;
                Some(self.atom(Atom::Bessel(function, order, u)))
            }
            Node::Apply(Function::Special(function @ Special::IByOrder, Order::Value), size, argument) => {
                let Node::Unary(Unary::Abs, order) = self.amounts.graph[size] else { return None };
                let (argument, order) = (self.amounts.read(argument[0])?, self.value(order)?);
                self.amounts.assume(Test::Positive, argument)?;
                Some(self.atom(Atom::Bessel(function, argument, order)))
            }
            _ => None,
        }
    }

    fn x(&mut self) -> Option<Series> {
        let (shift, t) = (self.constant(self.variable.shift), self.atom(Atom::T));
        let distance = if self.variable.is_logarithmic() { self.exp(&t)? } else { t };
        let step = self.times(self.variable.direction, &distance);
        self.sum(&shift, &step)
    }

    /// Where a line in x is zero.
    pub fn root_of(&mut self, id: Id) -> Option<Id> {
        let [level, slope] = self.value(id).and_then(|line| self.line(&line))?;
        let ratio = Some(self.amounts.div(level, slope)).filter(|_| !self.amounts.graph.is(slope, 0.0))?;
        let root = self.amounts.sub(self.variable.shift, ratio);
        Some(self.amounts.shortest(root))
    }

    fn of_pair(&mut self, op: Binary, a: Id, b: Id) -> Option<Series> {
        match op {
            Binary::Add => {
                let (a, b) = (self.value(a)?, self.value(b)?);
                self.sum(&a, &b)
            }
            Binary::Mul => {
                let (a, b) = if self.amounts.graph.on_x(a) { (a, b) } else { (b, a) };
                let first = self.value(a)?;
                let second = self.logarithm_of_a_chance(&first, b).or_else(|| self.value(b))?;
                Some(self.product(&first, &second))
            }
            Binary::Div => {
                let (a, b, minus_one) = (self.value(a)?, self.value(b)?, self.amounts.number(-1.0));
                let inverse = self.power(&b, minus_one)?;
                Some(self.product(&a, &inverse))
            }
            Binary::Pow => {
                let (base, exponent) = (self.value(a)?, self.amounts.read(b)?);
                self.power(&base, exponent)
            }
            Binary::Max | Binary::Min => {
                let test = self.amounts.graph.sub(a, b);
                let takes_first = self.is_below_zero(test)? == (op == Binary::Min);
                self.value(if takes_first { a } else { b })
            }
            _ => None,
        }
    }

    fn of_function(&mut self, op: Unary, a: Id) -> Option<Series> {
        if let Some(form) = written_out(op) {
            let graph = &mut *self.amounts.graph;
            let id = Node::of_form(form, &[a], &mut |node| graph.intern(node));
            return self.value(id);
        }
        let value = self.value(a)?;
        match op {
            Unary::Exp => self.exp(&value),
            Unary::Ln => self.ln(&value),
            Unary::Cbrt => Some(self.amounts.number(1.0 / 3.0)).and_then(|third| self.power(&value, third)),
            Unary::Abs => self.size(a, &value),
            Unary::Gamma | Unary::LnGamma if self.variable.kind == Kind::Whole => {
                // Γ is NaN at its poles, where ln Γ is ∞.
                if op == Unary::Gamma {
                    self.assume_positive(&value)?;
                }
                let argument = self.opened(&value)?;
                let log = self.atom(Atom::Of(Unary::LnGamma, argument));
                if op == Unary::Gamma { self.exp(&log) } else { Some(log) }
            }
            Unary::Sin | Unary::Cos | Unary::LnErfc => {
                self.opened(&value).map(|value| self.atom(Atom::Of(op, value)))
            }
            _ => None,
        }
    }

    fn of_loop(&mut self, fold: Fold, depth: u32, count: Id, body: Id) -> Option<Series> {
        self.amounts.open_loops.push((depth, count));
        let mut terms = self.value(body)?;
        if fold == Fold::Product {
            terms = self.ln(&terms)?;
        }
        let mut terms = self.opened(&terms)?;
        self.amounts.open_loops.pop();
        for term in &mut terms {
            (self.loops_of(&term.basis) >> depth & 1 == 0).then_some(())?;
            term.weight = self.amounts.total(depth, count, term.weight);
        }
        if fold == Fold::Product { self.exp(&terms) } else { Some(terms) }
    }

    /// The loop variables that a basis depends on.
    fn loops_of(&self, basis: &[(Atom, Id)]) -> u32 {
        let graph = &*self.amounts.graph;
        let of_series = |series: &[Term]| {
            series.iter().fold(0, |all, term| all | graph.loops(term.weight) | self.loops_of(&term.basis))
        };
        let of_atom = |atom: &Atom| match atom {
            Atom::T => 0,
            Atom::Exp(inner) => self.loops_of(inner),
            Atom::Ln1p(term) => of_series(std::slice::from_ref(term)),
            Atom::Group(series) | Atom::Of(_, series) => of_series(series),
            Atom::Bessel(_, order, series) => graph.loops(*order) | of_series(series),
            Atom::Choice(test, [a, b]) => graph.loops(*test) | of_series(a) | of_series(b),
        };
        basis.iter().fold(0, |all, (atom, exponent)| all | of_atom(atom) | graph.loops(*exponent))
    }
}
