//! What is assumed of amounts, for generated code to test.

use super::products::Power;
use super::sums::leaves;
use super::{Amounts, Condition, Test};
use crate::algebra::{Build, tally};
use crate::ir::{Binary, Fold, Graph, Id, Node, Unary, form};

/// Whether a node can leave the range of the floats although its operands are moderate.
pub fn is_explosive(graph: &Graph, id: Id) -> bool {
    match graph[id] {
        Node::Unary(op, _) => matches!(op, Unary::Exp | Unary::Gamma | Unary::Erfc | Unary::Cosh),
        Node::Binary(Binary::Pow, _, exponent) => graph.value(exponent).is_none_or(|n| n.abs() > 4.0),
        Node::Loop { fold, .. } => fold == Fold::Product,
        _ => false,
    }
}

impl Amounts<'_> {
    /// Notes a condition, unless it is known to hold. It fails if the condition is known to fail.
    pub fn assume(&mut self, test: Test, number: Id) -> Option<()> {
        let range = self.signs.range(self.graph, number);
        // `require` does not keep a parameter from being tiny.
        let is_derived = !matches!(self.graph[number], Node::Parameter(_));
        let (holds, fails) = match (test, self.graph.value(number)) {
            (Test::Positive, _) => (range.has(1.0, true) && is_derived, range.has(-1.0, false)),
            (Test::NotNegative, _) => (range.has(1.0, false), range.has(-1.0, true)),
            (Test::Whole, Some(value)) => (value.abs() < 1e15, value.fract() != 0.0),
            (Test::Finite | Test::InRange, Some(value)) => (true, !value.is_finite()),
            (Test::Whole | Test::Finite | Test::InRange, None) => (false, false),
        };
        let condition = self.here(test, number);
        let open = condition.loops.iter().fold(0, |open, (depth, _)| open | 1 << depth);
        (self.graph.loops(number) & !open == 0).then_some(())?;
        if !holds && !fails && !self.conditions.contains(&condition) {
            self.conditions.push(condition);
        }
        (!fails && !self.graph.value(number).is_some_and(f64::is_nan)).then_some(())
    }

    /// A condition within the loops that are being read.
    fn here(&self, test: Test, number: Id) -> Condition {
        Condition {
            test,
            number,
            loops: if self.graph.loops(number) == 0 { Vec::new() } else { self.open_loops.clone() },
        }
    }

    pub fn assume_positive(&mut self, id: Id) -> Option<()> {
        self.positive_factors(id).map(|_| ())
    }

    pub fn assume_nonzero(&mut self, id: Id) -> Option<()> {
        let product = self.factored(id);
        (product.number != 0.0).then_some(())?;
        for Power { base, .. } in product.powers {
            match self.graph[base].clone() {
                // Its argument is positive wherever it is read at all.
                Node::Unary(Unary::Gamma, _) => {}
                _ if self.is_known(base, 1.0, true) => {}
                _ => Some(self.graph.unary(Unary::Abs, base))
                    .and_then(|size| self.assume(Test::Positive, size))?,
            }
        }
        Some(())
    }

    /// Whether an amount is known to have a sign; or without `strict` to be zero.
    pub fn is_known(&mut self, id: Id, sign: f64, strict: bool) -> bool {
        let assumed = |amounts: &Self, number: Id| {
            let is = |test: Test| amounts.conditions.contains(&amounts.here(test, number));
            is(Test::Positive) || (!strict && is(Test::NotNegative))
        };
        if self.signs.range(self.graph, id).has(sign, strict) || (sign > 0.0 && assumed(self, id)) {
            return true;
        }
        let product = self.factored(id);
        let is_positive = |power: &Power| match self.graph[power.base].clone() {
            Node::Binary(Binary::Add, a, b) if !assumed(self, power.base) => {
                self.step().is_some() && self.is_known(a, 1.0, strict) && self.is_known(b, 1.0, strict)
            }
            _ => assumed(self, power.base) || self.signs.range(self.graph, power.base).has(1.0, true),
        };
        product.number * sign > 0.0 && product.powers.iter().all(is_positive)
    }

    /// Drops each condition that follows from the others. Those that are `given` are tested elsewhere.
    pub fn drop_implied(&mut self, given: &[Condition]) {
        let mut given = given.to_vec();
        for Condition { test, number, .. } in given.clone() {
            // A small multiple of u or of its inverse is moderate just if u is.
            let product = self.factored(number);
            if let (Test::Positive, &[Power { base, exponent }], 1e-3..1e3) =
                (test, &product.powers[..], product.number)
                && self.graph.is(product.growth, 0.0)
                && self.graph.value(exponent).is_some_and(|n| n.abs() == 1.0)
            {
                given.push(Condition::new(test, base));
            }
        }
        let own: Vec<Condition> =
            self.conditions.iter().filter(|own| !given.contains(own)).cloned().collect();
        self.conditions = [&given[..], &own].concat();
        for condition in own {
            let Condition { test, number, ref loops } = condition;
            self.conditions.retain(|other| *other != condition);
            self.open_loops.clone_from(loops);
            let size = self.graph.unary(Unary::Abs, number);
            let has = |test: Test, number: Id| self.conditions.contains(&self.here(test, number));
            let is_implied = match (test, self.graph[number].clone()) {
                (Test::Finite, _) => {
                    has(Test::Positive, size)
                        || [Test::Positive, Test::NotNegative, Test::Whole]
                            .iter()
                            .any(|&test| has(test, number))
                }
                (Test::Positive, Node::Unary(Unary::Abs, inner)) => has(test, inner),
                (Test::Positive, Node::Binary(Binary::Add, ..)) => self.is_known(number, 1.0, true),
                (Test::NotNegative, _) => has(Test::Positive, number),
                _ => false,
            };
            self.conditions.extend((!is_implied).then_some(condition));
        }
        self.conditions.drain(..given.len());
    }

    /// The sign that an amount has if it is known, and otherwise if its parameters are positive, or for a difference the
    /// usual way round. It only chooses what to assume.
    pub fn apparent_sign(&mut self, id: Id) -> f64 {
        let product = self.factored(id);
        let mut sign = product.number.signum();
        for Power { base, exponent } in product.powers {
            let is_negative = self.signs.range(self.graph, base).has(-1.0, false)
                || leaves(self.graph, base).iter().all(|leaf| leaf.factor < 0.0);
            if is_negative && self.graph.whole(exponent).is_some_and(|n| n % 2.0 != 0.0) {
                sign = -sign;
            }
        }
        sign
    }

    /// Assumes that no exponential or power under these amounts leaves the range of the floats, unless it is one of them.
    /// A few products of moderate numbers cannot.
    pub fn keep_in_range(&mut self, roots: &[Id]) {
        let (graph, mut pending) = (&*self.graph, Vec::new());
        let tested: Vec<Id> = self.conditions.iter().map(|condition| condition.number).collect();
        for id in graph.below(&[roots, &tested].concat()) {
            // What underflows in a sum is lost beside the other terms, or leaves a total that is refused.
            if !graph.is_sum(id) && graph.loops(id) == 0 {
                pending.extend(
                    graph[id]
                        .children()
                        .into_iter()
                        .filter(|&id| is_explosive(graph, id))
                        .filter(|&id| graph.loops(id) == 0),
                );
            }
        }
        for id in pending {
            self.assume(Test::InRange, id);
        }
    }

    /// The conditions, with all that are on the rows of one loop made into a count of the rows that fail.
    pub fn over_rows(&mut self, conditions: Vec<Condition>) -> Vec<Condition> {
        let (on_rows, mut plain): (Vec<_>, Vec<_>) =
            conditions.into_iter().partition(|condition| self.graph.loops(condition.number) != 0);
        let mut failures: Vec<(Vec<(u32, Id)>, Id)> = Vec::new();
        for Condition { test, number, loops } in on_rows {
            let form = match test {
                Test::Positive => &form!(UnlessPositive(u)),
                Test::NotNegative => &form!(UnlessNonnegative(u)),
                Test::Finite | Test::Whole | Test::InRange => &form!(UnlessPositive(1e60 + -1.0 * Abs(u))),
            };
            let failed = self.graph.form(form, &[number]);
            match failures.iter_mut().find(|(known, _)| *known == loops) {
                Some((_, sum)) => *sum = self.graph.add(*sum, failed),
                None => failures.push((loops, failed)),
            }
        }
        for (loops, failed) in failures {
            let count = loops
                .iter()
                .rev()
                .fold(failed, |body, &(depth, count)| tally(self.graph, depth, count, body));
            plain.push(Condition::new(Test::NotNegative, self.graph.neg(count)));
        }
        plain
    }
}
