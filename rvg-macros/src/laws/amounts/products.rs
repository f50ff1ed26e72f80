//! Products of amounts, their powers, and their logarithms and exponentials.

use super::sums::{Leaf, leaves, proportion};
use super::{Amounts, Test};
use crate::algebra::Build;
use crate::ir::{Binary, Fold, Graph, Id, Node, Unary};
use crate::order::sort;

/// A deeper product is one factor.
const MOST_DEPTH: usize = 10;

/// number·e^growth·Π base^exponent.
#[derive(Clone)]
pub struct Product {
    pub number: f64,
    pub growth: Id,
    pub powers: Vec<Power>,
}

#[derive(Clone, Copy)]
pub struct Power {
    pub base: Id,
    pub exponent: Id,
}

impl Amounts<'_> {
    fn one(&mut self) -> Product {
        Product { number: 1.0, growth: self.number(0.0), powers: Vec::new() }
    }

    pub(super) fn factored(&mut self, id: Id) -> Product {
        let (mut product, one) = (self.one(), self.number(1.0));
        self.include(&mut product, Power { base: id, exponent: one }, 0);
        product
    }

    /// Multiplies a product by a power. Only a whole one is taken inside its base.
    fn include(&mut self, product: &mut Product, Power { base, exponent }: Power, depth: usize) {
        let whole = self.graph.whole(exponent).filter(|_| depth < MOST_DEPTH);
        let constant = self.graph.value(base).zip(self.graph.value(exponent));
        let number =
            constant.map(|(base, exponent)| product.number * rvg_runtime::math::powf(base, exponent));
        let multiple = product
            .powers
            .iter()
            .find_map(|like| Some((like.base, proportion(self.graph, base, like.base)?)));
        match (self.graph[base].clone(), whole) {
            _ if self.graph.is(base, 1.0) || self.graph.is(exponent, 0.0) => {}
            _ if number.is_some_and(|number| number.is_normal() || !product.number.is_normal())
                || self.graph.is(base, 0.0) && number.is_some() =>
            {
                product.number = number.unwrap_or(f64::NAN);
            }
            (Node::Binary(op @ (Binary::Mul | Binary::Div), a, b), Some(n)) => {
                let second = self.number(if op == Binary::Mul { n } else { -n });
                self.include(product, Power { base: a, exponent }, depth + 1);
                self.include(product, Power { base: b, exponent: second }, depth + 1);
            }
            (Node::Binary(Binary::Pow, base, inner), Some(n)) => {
                let exponent = self.graph.scale(n, inner);
                self.include(product, Power { base, exponent }, depth + 1);
            }
            (Node::Unary(Unary::Abs, base), Some(n)) if n % 2.0 == 0.0 => {
                self.include(product, Power { base, exponent }, depth + 1);
            }
            (Node::Unary(Unary::Exp, a), _) => {
                let growth = self.mul(exponent, a);
                product.growth = self.add(product.growth, growth);
            }
            (Node::Binary(Binary::Add, ..), Some(n)) if multiple.is_some() => {
                let (like, ratio) = multiple.unwrap_or((base, 1.0));
                product.number *= rvg_runtime::math::powf(ratio, n);
                self.include(product, Power { base: like, exponent }, depth + 1);
            }
            _ => match product.powers.iter().position(|power| power.base == base) {
                Some(like) => {
                    let earlier = product.powers.remove(like).exponent;
                    let exponent = self.add(earlier, exponent);
                    self.include(product, Power { base, exponent }, depth + 1);
                }
                None => product.powers.push(Power { base, exponent }),
            },
        }
    }

    /// Powers that are equal or opposite share one call, and there is one division.
    fn built(&mut self, Product { number, growth, mut powers }: Product) -> Id {
        sort(&mut powers, |a, b| a.base < b.base);
        let (graph, mut groups) = (&mut *self.graph, Vec::<(Id, [Vec<Id>; 2])>::new());
        let one = graph.constant(1.0);
        groups.push((one, Default::default()));
        for Power { base, exponent } in powers {
            let is_below = graph.coefficient(exponent).0 < 0.0;
            let size = if is_below { graph.neg(exponent) } else { exponent };
            let (size, base) = match graph.whole(size) {
                Some(_) if size != one => (one, graph.intern(Node::Binary(Binary::Pow, base, size))),
                _ => (size, base),
            };
            let place = groups.iter().position(|group| group.0 == size).unwrap_or(groups.len());
            groups.extend((place == groups.len()).then(|| (size, Default::default())));
            groups[place].1[usize::from(is_below)].push(base);
        }
        let (_, mut sides) = groups.remove(0);
        for (size, [above, below]) in groups {
            let is_below = above.is_empty();
            let base =
                if is_below { quotient(graph, [below, above]) } else { quotient(graph, [above, below]) };
            sides[usize::from(is_below)].push(graph.intern(Node::Binary(Binary::Pow, base, size)));
        }
        if !graph.is(growth, 0.0) {
            sides[0].push(graph.intern(Node::Unary(Unary::Exp, growth)));
        }
        // Constants that were folded apart, as √2 and its inverse are, come to a round number.
        let round = (2.0 * number).round() / 2.0;
        let rest = quotient(graph, sides);
        graph.scale(
            if (number - round).abs() <= 4.0 * f64::EPSILON * round.abs() { round } else { number },
            rest,
        )
    }

    pub fn mul(&mut self, a: Id, b: Id) -> Id {
        self.times_power(a, b, 1.0)
    }

    pub fn div(&mut self, a: Id, b: Id) -> Id {
        self.times_power(a, b, -1.0)
    }

    /// a·b^n, for a whole n.
    pub fn times_power(&mut self, a: Id, b: Id, n: f64) -> Id {
        let (mut product, exponent) = (self.factored(a), self.number(n));
        self.include(&mut product, Power { base: b, exponent }, 0);
        self.built(product)
    }

    pub fn scale(&mut self, c: f64, a: Id) -> Id {
        let c = self.number(c);
        self.mul(c, a)
    }

    pub fn inverse(&mut self, a: Id) -> Id {
        let one = self.number(1.0);
        self.div(one, a)
    }

    /// a^exponent. Unless that is whole, each factor of a is assumed to be positive.
    pub fn power(&mut self, a: Id, exponent: Id) -> Option<Id> {
        if let Some(n) = self.graph.whole(exponent) {
            let one = self.number(1.0);
            return Some(self.times_power(one, a, n));
        }
        let (inner, mut product) = (self.positive_factors(a)?, self.one());
        product.growth = self.mul(inner.growth, exponent);
        let number = Power { base: self.number(inner.number), exponent: self.number(1.0) };
        for power in inner.powers.into_iter().chain([number]) {
            let exponent = self.mul(power.exponent, exponent);
            self.include(&mut product, Power { exponent, ..power }, 0);
        }
        Some(self.built(product))
    }

    pub fn root(&mut self, a: Id, exponent: f64) -> Option<Id> {
        let exponent = self.number(exponent);
        self.power(a, exponent)
    }

    /// The factors of an amount that is assumed to be positive, in a form in which each base is.
    pub(super) fn positive_factors(&mut self, id: Id) -> Option<Product> {
        let (inner, mut product) = (self.factored(id), self.one());
        (product.number, product.growth) = (inner.number, inner.growth);
        for Power { mut base, mut exponent } in inner.powers {
            let parity = self.graph.whole(exponent).map(|n| n.rem_euclid(2.0));
            if self.is_known(base, 1.0, true) {
            } else if parity == Some(0.0) {
                base = self.graph.unary(Unary::Abs, base);
            } else if parity.is_some() && self.apparent_sign(base) < 0.0 {
                (base, product.number) = (self.negated_sum(base), -product.number);
            } else if let (Node::Binary(Binary::Mul | Binary::Div | Binary::Pow, ..), None) =
                (&self.graph[base], parity)
            {
                // The base of a root, which may be taken apart now that its factors are positive too.
                let opened = self.power(base, exponent).filter(|_| self.step().is_some())?;
                (base, exponent) = (opened, self.number(1.0));
                self.include(&mut product, Power { base, exponent }, 0);
                continue;
            }
            self.assume_base(base)?;
            product.powers.push(Power { base, exponent });
        }
        (product.number > 0.0 && product.number.is_finite()).then_some(product)
    }

    /// A base that is a costly function is positive if its argument is, which spares the call.
    fn assume_base(&mut self, base: Id) -> Option<()> {
        match self.graph[base] {
            Node::Unary(Unary::Gamma, a) => self.assume_positive(a),
            Node::Loop { fold: Fold::Product, depth, count, body } => {
                self.open_loops.push((depth, count));
                self.assume_positive(body)?;
                self.open_loops.pop().map(|_| ())
            }
            _ => self.assume(Test::Positive, base),
        }
    }

    /// −a as a node that is no multiple of a.
    fn negated_sum(&mut self, a: Id) -> Id {
        match self.graph[a] {
            Node::Binary(Binary::Add, a, b) => {
                let (a, b) = (self.graph.neg(a), self.graph.neg(b));
                self.graph.add(b, a)
            }
            _ => self.graph.neg(a),
        }
    }

    /// The factors that pass a test, and the others.
    pub fn split(&mut self, id: Id, test: &dyn Fn(&Graph, Id) -> bool) -> (Id, Id) {
        let (whole, mut parts) = (self.factored(id), [self.one(), self.one()]);
        parts[1].number = whole.number;
        parts[usize::from(!test(self.graph, whole.growth))].growth = whole.growth;
        for power in whole.powers {
            parts[usize::from(!test(self.graph, power.base) && !test(self.graph, power.exponent))]
                .powers
                .push(power);
        }
        let [passing, others] = parts;
        (self.built(passing), self.built(others))
    }

    /// An amount as a numerator and a denominator, either of which may be zero.
    pub fn fraction(&mut self, id: Id) -> [Id; 2] {
        let (mut above, mut below) = (self.factored(id), self.one());
        for Power { base, exponent } in std::mem::take(&mut above.powers) {
            match self.graph.coefficient(exponent).0 < 0.0 {
                true => below.powers.push(Power { base, exponent: self.graph.neg(exponent) }),
                false => above.powers.push(Power { base, exponent }),
            }
        }
        [self.built(above), self.built(below)]
    }

    /// e^a, as it stands.
    pub fn growth(&mut self, a: Id) -> Id {
        let product = Product { growth: a, ..self.one() };
        self.built(product)
    }

    /// e^a as a factor and an exponent: a multiple of a logarithm goes to the first, as a power.
    pub fn exp_apart(&mut self, a: Id) -> [Id; 2] {
        let (mut product, mut rest) = (self.one(), a);
        for Leaf { factor, rest: leaf } in leaves(self.graph, a) {
            let Some(leaf) = leaf else { continue };
            let is_log = |graph: &Graph, id: Id| matches!(graph[id], Node::Unary(Unary::Ln | Unary::Ln1p, _));
            let (log, multiple) = self.split(leaf, &is_log);
            let base = match self.graph[log] {
                Node::Unary(Unary::Ln, u) => u,
                Node::Unary(Unary::Ln1p, u) => self.shift(u, 1.0),
                _ => continue,
            };
            let (exponent, term) = (self.scale(factor, multiple), self.graph.scale(factor, leaf));
            self.include(&mut product, Power { base, exponent }, 0);
            rest = self.sub(rest, term);
        }
        [self.built(product), rest]
    }

    pub fn exp(&mut self, a: Id) -> Id {
        let [factor, rest] = self.exp_apart(a);
        let growth = self.growth(rest);
        self.mul(factor, growth)
    }

    /// The same amount, with no logarithm in an exponent that could be a power.
    pub fn unlogged(&mut self, id: Id) -> Id {
        let mut product = self.factored(id);
        let growth = std::mem::replace(&mut product.growth, self.number(0.0));
        let (rest, growth) = (self.built(product), self.exp(growth));
        self.mul(rest, growth)
    }

    /// ln a, of an amount that is known not to be negative.
    pub fn ln(&mut self, a: Id) -> Id {
        let mut product = self.factored(a);
        let growth = std::mem::replace(&mut product.growth, self.number(0.0));
        if let (1.0, &[Power { base, exponent }]) = (product.number, &product.powers[..])
            && self.graph.whole(exponent).is_none_or(|n| n != 1.0 && n % 2.0 != 0.0)
        {
            let log = self.ln(base);
            let log = self.mul(exponent, log);
            return self.add(log, growth);
        }
        let rest = self.built(product);
        let has_one = leaves(self.graph, rest).iter().any(|leaf| leaf.rest.is_none() && leaf.factor == 1.0);
        let log = match has_one && self.graph.value(rest).is_none() {
            true => {
                Some(self.shift(rest, -1.0)).map(|small| self.graph.intern(Node::Unary(Unary::Ln1p, small)))
            }
            false => None,
        };
        let log = log.unwrap_or_else(|| self.graph.unary(Unary::Ln, rest));
        self.add(log, growth)
    }
}

/// The product of the first side over that of the second.
fn quotient(graph: &mut Graph, [above, below]: [Vec<Id>; 2]) -> Id {
    let mut product =
        |side: &[Id]| side.iter().copied().reduce(|a, b| graph.intern(Node::Binary(Binary::Mul, a, b)));
    let (above, below) = (product(&above), product(&below));
    let above = above.unwrap_or_else(|| graph.constant(1.0));
    below.map_or(above, |below| graph.intern(Node::Binary(Binary::Div, above, below)))
}
