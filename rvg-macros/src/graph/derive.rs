//! Symbolic differentiation by x.

use super::{Binary, Fold, Graph, Id, Node, Unary};
use rvg_runtime::{Fused, Order, ShortArray};
use std::f64::consts::FRAC_2_SQRT_PI;

/// What becomes of a step in a function.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Jumps {
    /// It leaves a Dirac term: zero at points, and unbounded over an interval that holds the step. That is
    /// what keeps interval bounds sound across jumps and kinks.
    Marked,
    /// The same, but not for the jumps of a measured table, which its data must rule out.
    Written,
    Ignored,
}

impl Graph {
    pub fn derive(&mut self, root: Id, jumps: Jumps) -> Id {
        for id in
            self.below_while(&[root], |id| self.on_x(id) && !self.derivatives.contains_key(&(id, jumps)))
        {
            if !self.derivatives.contains_key(&(id, jumps)) {
                let slope = if self.on_x(id) { self.derive_node(id, jumps) } else { self.constant(0.0) };
                self.derivatives.insert((id, jumps), slope);
            }
        }
        self.derivatives[&(root, jumps)]
    }

    /// The children's derivatives are known.
    fn derive_node(&mut self, id: Id, jumps: Jumps) -> Id {
        let slopes: Vec<Id> =
            self[id].children().iter().map(|&child| self.derivatives[&(child, jumps)]).collect();
        match self[id].clone() {
            Node::X => self.constant(1.0),
            Node::Unary(Unary::Sign | Unary::Dirac | Unary::Floor | Unary::Comb, _)
                if jumps == Jumps::Ignored =>
            {
                self.constant(0.0)
            }
            Node::Element(..) if jumps == Jumps::Ignored => self.constant(0.0),
            // It steps where its index does, by an amount that is not known.
            Node::Element(..) => {
                let size = self.unary(Unary::Abs, slopes[0]);
                let (moves, unknown, none) = (self.neg(size), self.unknown(), self.constant(0.0));
                self.select(moves, unknown, none)
            }
            Node::Unary(Unary::Exp, log) if matches!(self[log], Node::Through(..)) => {
                self.slope_of_incomplete(log, jumps).unwrap_or_else(|| self.mul(id, slopes[0]))
            }
            Node::Through(function, u, constants) => {
                let outer = self.slope_through(function, u, constants, jumps);
                self.mul(outer, slopes[0])
            }
            Node::Unary(op, a) => {
                let outer = self.derive_function(op, a, id);
                self.mul(outer, slopes[0])
            }
            Node::Binary(Binary::Pow, ..) if self.growth_rate(id).is_some() => {
                self.growth_rate(id).map_or(id, |rate| self.mul(rate, id))
            }
            Node::Binary(op, a, b) => self.derive_binary(op, [a, b], [slopes[0], slopes[1]]),
            Node::Select(test, below, otherwise) => {
                let smooth = self.select(test, slopes[1], slopes[2]);
                if jumps == Jumps::Ignored || !self.on_x(test) || self.joins(test, below, otherwise) {
                    return smooth;
                }
                let (step, dirac) = (self.sub(otherwise, below), self.unary(Unary::Dirac, test));
                // Under `select`, an infinite step gives no NaN at points.
                let size = self.mul(step, slopes[0]);
                let (jump, none, away) = (self.mul(dirac, size), self.constant(0.0), self.neg(dirac));
                let jump = self.select(away, jump, none);
                self.add(smooth, jump)
            }
            Node::Loop { fold: Fold::Sum, depth, count, .. } => self.fold(Fold::Sum, depth, count, slopes[1]),
            Node::Loop { fold: Fold::Product, depth, count, body } => {
                let relative = self.div(slopes[1], body);
                let sum = self.fold(Fold::Sum, depth, count, relative);
                self.mul(id, sum)
            }
            _ => self.unknown(),
        }
    }

    /// NaN at points, and anything over intervals.
    pub fn unknown(&mut self) -> Id {
        let x = self.x();
        self.unary(Unary::Unknown, x)
    }

    fn derive_binary(&mut self, op: Binary, [a, b]: [Id; 2], [da, db]: [Id; 2]) -> Id {
        match op {
            Binary::Add | Binary::Meet => self.binary(op, da, db),
            Binary::Mul => {
                let terms = [self.mul(da, b), self.mul(a, db)];
                self.add(terms[0], terms[1])
            }
            Binary::Div => self.div(da, b),
            Binary::Pow => {
                let lower = self.shift(b, -1.0);
                let power = self.pow(a, lower);
                let outer = self.mul(b, power);
                self.mul(outer, da)
            }
            // The test is the one whose slope is the step in the slope, so a kink's term is a square.
            Binary::Max | Binary::Min => {
                let test = self.sub(a, b);
                if op == Binary::Max { self.select(test, db, da) } else { self.select(test, da, db) }
            }
            Binary::LnAddExp => {
                let lead = self.sub(a, b);
                let lag = self.neg(lead);
                let terms = [(lead, da), (lag, db)].mapped(|(gap, slope)| {
                    let weight = self.unary(Unary::Sigmoid, gap);
                    self.mul(weight, slope)
                });
                self.add(terms[0], terms[1])
            }
            Binary::Fused(kernel, order) => {
                // Along an exponential, the derivatives by ln u are bounded where those by u are not.
                let rate =
                    self.growth_rate(a).filter(|_| !matches!(kernel, Fused::LnSquare | Fused::LnErfcGap));
                let (next, inner) = match (order, rate) {
                    (Order::Value, Some(rate)) => (Order::LogSlope, rate),
                    (Order::LogSlope, Some(rate)) => (Order::LogCurve, rate),
                    (Order::Value, None) => (Order::Slope, da),
                    (Order::Slope, _) => (Order::Curve, da),
                    _ => return self.unknown(),
                };
                let outer = self.binary(Binary::Fused(kernel, next), a, b);
                self.mul(outer, inner)
            }
            Binary::Plain(_) => self.unknown(),
        }
    }

    /// The k for which a node is a multiple of e^(k·x).
    pub fn growth_rate(&mut self, id: Id) -> Option<Id> {
        match self[id] {
            _ if !self.on_x(id) => Some(self.constant(0.0)),
            Node::Unary(Unary::Exp, line) if self.is_linear(line) => Some(self.derive(line, Jumps::Ignored)),
            Node::Binary(Binary::Mul, a, b) if self.depth(id) < 64 => {
                let (a, b) = (self.growth_rate(a)?, self.growth_rate(b)?);
                Some(self.add(a, b))
            }
            Node::Binary(Binary::Pow, base, exponent) => {
                self.growth_rate(base).map(|rate| self.mul(exponent, rate))
            }
            _ => None,
        }
    }

    /// The derivative of `op` at `a`, where its value is `value`.
    fn derive_function(&mut self, op: Unary, a: Id, value: Id) -> Id {
        use Unary::*;
        // (c + k·a²)^power
        let quadratic = |graph: &mut Self, c: f64, k: f64, power: f64| {
            let square = graph.powc(a, 2.0);
            let scaled = graph.scale(k, square);
            let sum = graph.shift(scaled, c);
            graph.powc(sum, power)
        };
        let negated = self.neg(a);
        let (factor, rest) = match op {
            Exp => (1.0, value),
            ExpM1 => (1.0, self.unary(Exp, a)),
            Ln | LnAbs => (1.0, self.powc(a, -1.0)),
            Ln1p => {
                let sum = self.shift(a, 1.0);
                (1.0, self.powc(sum, -1.0))
            }
            LnAbsExpM1 => {
                let below = self.unary(ExpM1, negated);
                (-1.0, self.powc(below, -1.0))
            }
            Softplus => (1.0, self.unary(Sigmoid, a)),
            Sigmoid => {
                let rest = self.unary(Sigmoid, negated);
                (1.0, self.mul(value, rest))
            }
            Cbrt => (1.0 / 3.0, self.powc(value, -2.0)),
            Abs => (1.0, self.unary(Sign, a)),
            Sign => (2.0, self.unary(Dirac, a)),
            Seam => (1.0, self.constant(1.0)),
            Floor => (1.0, self.unary(Comb, a)),
            Sin => (1.0, self.unary(Cos, a)),
            Cos => (-1.0, self.unary(Sin, a)),
            Tan | Tanh => {
                let cosine = self.unary(if op == Tan { Cos } else { Cosh }, a);
                (1.0, self.powc(cosine, -2.0))
            }
            Asin => (1.0, quadratic(self, 1.0, -1.0, -0.5)),
            Acos => (-1.0, quadratic(self, 1.0, -1.0, -0.5)),
            Atan => (1.0, quadratic(self, 1.0, 1.0, -1.0)),
            Sinh => (1.0, self.unary(Cosh, a)),
            Cosh => (1.0, self.unary(Sinh, a)),
            Asinh => (1.0, quadratic(self, 1.0, 1.0, -0.5)),
            Acosh => (1.0, quadratic(self, -1.0, 1.0, -0.5)),
            Atanh => (1.0, quadratic(self, 1.0, -1.0, -1.0)),
            Gamma => {
                let digamma = self.unary(Digamma, a);
                (1.0, self.mul(value, digamma))
            }
            LnGamma => (1.0, self.unary(Digamma, a)),
            Digamma => (1.0, self.unary(Trigamma, a)),
            Trigamma => (1.0, self.unary(Tetragamma, a)),
            Erf | Erfc => {
                let exponent = quadratic(self, 0.0, -1.0, 1.0);
                (if op == Erf { FRAC_2_SQRT_PI } else { -FRAC_2_SQRT_PI }, self.unary(Exp, exponent))
            }
            LnErfc => (-1.0, self.unary(Hazard, a)),
            Hazard => (1.0, self.unary(HazardSlope, a)),
            Dirac | Comb => {
                let (away, unknown, none) = (self.neg(value), self.unknown(), self.constant(0.0));
                (1.0, self.select(away, unknown, none))
            }
            Tetragamma | HazardSlope | Unknown | Ceil | Trunc | Round | Signum | Log2 | Log10 | Validity
            | UnlessNonnegative | UnlessPositive => (1.0, self.unknown()),
        };
        self.scale(factor, rest)
    }
}
