//! Antiderivatives in closed form, of the terms that hazards are commonly made of. They need no table.

use crate::algebra::{
    Build, Term, derivative, line_of, multiplied_out, substitute, sum_of, term_of, terms_of,
};
use crate::eval::Signs;
use crate::ir::{Binary, Graph, Id, Jumps, Node, Unary};
use rvg_runtime::ShortArray;
use std::f64::consts::FRAC_2_SQRT_PI;

/// Branches may share parts, so that written out they are exponentially many.
const MOST_BRANCHES: usize = 32;

pub struct Antiderivatives<'a> {
    graph: &'a mut Graph,
    signs: &'a mut Signs,
    /// The least x.
    start: Id,
    branches: usize,
}

impl<'a> Antiderivatives<'a> {
    /// An antiderivative of a simplified expression from `start` on, if every term has one. It is continuous wherever
    /// the expression has no pole.
    pub fn find(graph: &'a mut Graph, signs: &'a mut Signs, id: Id, start: Id) -> Option<Id> {
        Self { graph, signs, start, branches: 0 }.of(id)
    }

    fn of(&mut self, id: Id) -> Option<Id> {
        let mut terms = terms_of(self.graph, id);
        for term in &mut terms {
            match self.of_basis(term.basis) {
                Some(basis) => term.basis = basis,
                None => *term = self.of_log_slope(*term)?,
            }
        }
        Some(sum_of(self.graph, &terms))
    }

    /// c·ln|g| for c·g′/g, as in a log-logistic hazard. c must be a number, since parameters could make it 0 / 0.
    fn of_log_slope(&mut self, term: Term) -> Option<Term> {
        let graph = Some(&mut *self.graph).filter(|_| self.branches == 0)?;
        graph.factors(term.basis).into_iter().find_map(|factor| {
            let Node::Binary(Binary::Pow, base, power) = graph[factor] else { return None };
            let slope = graph.is(power, -1.0).then(|| derivative(graph, base, Jumps::Marked))?;
            let whole = graph.mul(term.weight, term.basis);
            let above = graph.mul(whole, base);
            let weight = graph.div(above, slope);
            let weight = multiplied_out(graph, weight).unwrap_or(weight);
            (graph.value(weight)?.is_finite() && slope == derivative(graph, base, Jumps::Ignored))
                .then_some(())?;
            let size = graph.unary(Unary::Abs, base);
            Some(Term { weight, basis: graph.unary(Unary::Ln, size) })
        })
    }

    /// `dividend` / `divisor`, or `instead` if that is zero.
    fn quotient(&mut self, dividend: Id, divisor: Id, instead: Id) -> Id {
        let (range, graph) = (self.signs.range(self.graph, divisor), &mut *self.graph);
        let (quotient, size) = (graph.div(dividend, divisor), graph.unary(Unary::Abs, divisor));
        let test = graph.neg(size);
        if range.has(1.0, true) || range.has(-1.0, true) {
            quotient
        } else {
            graph.select(test, quotient, instead)
        }
    }

    fn of_basis(&mut self, basis: Id) -> Option<Id> {
        let graph = &mut *self.graph;
        // Right just where the basis does not change, which is where a divisor below is zero.
        let x = graph.x();
        let level = graph.mul(basis, x);
        // An antiderivative by a line.
        let (outer, line) = match graph[basis].clone() {
            _ if !graph.on_x(basis) => return Some(level),
            _ if graph.is_linear(basis) => {
                let square = graph.powc(basis, 2.0);
                (graph.scale(0.5, square), basis)
            }
            Node::Select(test, below, otherwise) => return self.of_branches(test, [below, otherwise]),
            Node::Unary(Unary::Exp, line) if graph.is_linear(line) => (basis, line),
            Node::Unary(Unary::Exp, exponent) => self.of_bump(exponent)?,
            Node::Unary(Unary::Cos, line) => (graph.unary(Unary::Sin, line), line),
            Node::Unary(Unary::Sin, line) => {
                let cosine = graph.unary(Unary::Cos, line);
                (graph.neg(cosine), line)
            }
            Node::Binary(Binary::Pow, base, exponent) => self.of_power(base, exponent)?,
            _ => return None,
        };
        let slope = self.graph.is_linear(line).then(|| derivative(self.graph, line, Jumps::Ignored))?;
        Some(self.quotient(outer, slope, level))
    }

    /// The later branch is raised to meet the earlier.
    fn of_branches(&mut self, test: Id, branches: [Id; 2]) -> Option<Id> {
        self.branches += 1;
        let [slope, level] = line_of(self.graph, test).filter(|_| self.branches <= MOST_BRANCHES)?;
        let later = usize::from(self.graph.value(slope).filter(|slope| slope.is_normal())? > 0.0);
        let ratio = self.graph.div(level, slope);
        let (root, start) = (self.graph.neg(ratio), self.start);
        let switch = self.graph.binary(Binary::Max, root, start);
        let earlier = self.of(branches[1 - later])?;
        self.start = switch;
        let after = self.of(branches[later]);
        self.start = start;
        let (after, graph) = (after?, &mut *self.graph);
        let [reached, before] = [earlier, after].mapped(|part| substitute(graph, part, switch));
        let gained = graph.sub(after, before);
        let after = graph.add(gained, reached);
        Some(if later == 1 { graph.select(test, earlier, after) } else { graph.select(test, after, earlier) })
    }

    /// An antiderivative by its base, or by the angle of a squared wave; and that base or angle.
    fn of_power(&mut self, base: Id, exponent: Id) -> Option<(Id, Id)> {
        let graph = &mut *self.graph;
        if let (&Node::Unary(op @ (Unary::Sin | Unary::Cos), angle), true) =
            (&graph[base], graph.is(exponent, 2.0))
        {
            let doubled = graph.scale(2.0, angle);
            let wave = graph.unary(Unary::Sin, doubled);
            let (mean, ripple) =
                (graph.scale(0.5, angle), graph.scale(if op == Unary::Sin { -0.25 } else { 0.25 }, wave));
            return Some((graph.add(mean, ripple), angle));
        }
        // A branch is also evaluated where it is not taken, and must be defined there.
        let is_total =
            self.signs.is_nonnegative(graph, base) || graph.whole(exponent).is_some_and(|n| n > 0.0);
        (is_total || self.branches == 0).then_some(())?;
        let (next, size) = (graph.shift(exponent, 1.0), graph.unary(Unary::Abs, base));
        let (power, log) = (graph.pow(base, next), graph.unary(Unary::Ln, size));
        Some((self.quotient(power, next, log), base))
    }

    /// The same for e^`exponent`, where that is a falling multiple of a square.
    fn of_bump(&mut self, exponent: Id) -> Option<(Id, Id)> {
        let (term, graph) = (term_of(self.graph, exponent), &mut *self.graph);
        let Node::Binary(Binary::Pow, line, power) = graph[term.basis] else { return None };
        (graph.is(power, 2.0) && self.signs.range(graph, term.weight).has(-1.0, false)).then_some(())?;
        let precision = graph.neg(term.weight);
        let root = graph.powc(precision, 0.5);
        let (argument, divisor) = (graph.mul(root, line), graph.scale(FRAC_2_SQRT_PI, root));
        let rise = graph.unary(Unary::Erf, argument);
        Some((self.quotient(rise, divisor, line), line))
    }
}
