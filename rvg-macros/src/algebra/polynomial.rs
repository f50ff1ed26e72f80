//! Multiplies out small expressions over a common denominator, so that terms which cancel are gone.
//!
//! Intervals cannot see that 4x² − 2x² − 2x² is zero, and the T-concavity of the Cauchy rests on it.

use super::Build;
use crate::ir::{Binary, Graph, Id, Node, Unary};
use std::collections::BTreeMap;

const MOST_NODES: usize = 160;
const MOST_TERMS: usize = 96;
const MOST_POWER: i64 = 8 * ONE;
/// Exponents are counted in these parts of 1, which makes halves, thirds and tenths exact.
const ONE: i64 = 120;

/// Nodes that are not looked into, and their exponents.
type Monomial = BTreeMap<Id, i64>;

/// Each term's coefficient, and the size of what was added up to get it.
#[derive(Clone, Default)]
struct Polynomial(BTreeMap<Monomial, (f64, f64)>);

impl Polynomial {
    fn term(coefficient: f64, monomial: Monomial) -> Self {
        Self(
            [(monomial, (coefficient, coefficient.abs()))]
                .into_iter()
                .filter(|_| coefficient != 0.0)
                .collect(),
        )
    }

    fn atom(id: Id, exponent: i64) -> Self {
        Self::term(1.0, [(id, exponent)].into_iter().filter(|_| exponent != 0).collect())
    }

    fn plus(mut self, other: Self) -> Option<Self> {
        for (monomial, (value, size)) in other.0 {
            let sum = self.0.entry(monomial).or_default();
            *sum = (sum.0 + value, sum.1 + size);
        }
        // What is left of a cancellation is the rounding of the constants.
        self.0.retain(|_, (value, size)| !(value.abs() <= 8.0 * f64::EPSILON * *size && size.is_finite()));
        (self.0.len() <= MOST_TERMS
            && self.0.values().all(|(value, size)| value.is_normal() && size.is_finite()))
        .then_some(self)
    }

    fn times(&self, other: &Self) -> Option<Self> {
        let mut product = Self::default();
        for (left, a) in &self.0 {
            let row = other.0.iter().map(|(right, b)| {
                let mut monomial = left.clone();
                right.iter().for_each(|(&id, exponent)| *monomial.entry(id).or_default() += exponent);
                monomial.retain(|_, exponent| *exponent != 0);
                (monomial, (a.0 * b.0, a.1 * b.1))
            });
            let row = Self(row.collect());
            let fits = |monomial: &Monomial| monomial.values().all(|exponent| exponent.abs() < 1 << 40);
            row.0.iter().all(|(monomial, (value, _))| value.is_normal() && fits(monomial)).then_some(())?;
            product = product.plus(row)?;
        }
        Some(product)
    }

    fn power(&self, whole: i64) -> Option<Self> {
        (0..whole).try_fold(Self::term(1.0, Monomial::new()), |product, _| product.times(self))
    }
}

/// Which sums are multiplied out.
#[derive(Clone, Copy, PartialEq)]
enum Opening {
    /// Not those that are exact as written, such as x − m.
    Curved,
    /// Not those that are free of x: (end − start)² would lose its digits.
    OnX,
    All,
}

struct Expansion<'a> {
    graph: &'a mut Graph,
    opening: Opening,
    done: BTreeMap<Id, Polynomial>,
}

fn in_parts(exponent: f64) -> Option<i64> {
    let parts = exponent * ONE as f64;
    (parts.fract() == 0.0 && parts.abs() < 1e6).then_some(parts as i64)
}

impl Expansion<'_> {
    fn of(&mut self, id: Id) -> Option<Polynomial> {
        if let Some(done) = self.done.get(&id) {
            return Some(done.clone());
        }
        let polynomial = match self.graph[id].clone() {
            Node::Constant(bits) => {
                Polynomial::default().plus(Polynomial::term(f64::from_bits(bits), Monomial::new()))?
            }
            Node::Binary(Binary::Add, a, b) if self.opens(id) => self.of(a)?.plus(self.of(b)?)?,
            Node::Binary(Binary::Mul, a, b) => self.of(a)?.times(&self.of(b)?)?,
            Node::Binary(Binary::Div, a, b) => self.of(a)?.times(&self.power(b, -ONE)?)?,
            Node::Binary(Binary::Meet, a, _) => self.of(a)?,
            Node::Binary(Binary::Pow, base, exponent) => self.of_power(id, base, exponent)?,
            Node::Unary(Unary::Exp, a) => self.exponential(a, 1.0),
            Node::Unary(Unary::ExpM1, a) if self.opens_functions(id) => {
                self.exponential(a, 1.0).plus(Polynomial::term(-1.0, Monomial::new()))?
            }
            Node::Unary(Unary::Sigmoid, a) if self.opens_functions(id) => {
                let negated = self.graph.neg(a);
                let decay = self.graph.unary(Unary::Exp, negated);
                Polynomial::atom(self.graph.shift(decay, 1.0), -ONE)
            }
            _ => Polynomial::atom(id, ONE),
        };
        self.done.insert(id, polynomial.clone());
        Some(polynomial)
    }

    /// Whether a function that stands for a sum, as `exp_m1` does, is written as one.
    fn opens_functions(&self, id: Id) -> bool {
        self.opening == Opening::All || (self.opening == Opening::OnX && self.graph.on_x(id))
    }

    fn opens(&self, sum: Id) -> bool {
        self.graph.is_sum(sum)
            && match self.opening {
                Opening::Curved => self.graph.on_x(sum) && !self.graph.is_linear(sum),
                Opening::OnX => self.graph.on_x(sum),
                Opening::All => true,
            }
    }

    /// e^(c·u) as (e^u)^c, so that e^u and e^−u cancel.
    fn exponential(&mut self, a: Id, sign: f64) -> Polynomial {
        let (factor, rest) = self.graph.coefficient(a);
        let (argument, exponent) = rest.zip(in_parts(sign * factor)).unwrap_or((a, ONE));
        Polynomial::atom(self.graph.intern(Node::Unary(Unary::Exp, argument)), exponent)
    }

    fn of_power(&mut self, id: Id, base: Id, exponent: Id) -> Option<Polynomial> {
        if let Some(parts) = self.graph.value(exponent).and_then(in_parts) {
            return self.power(base, parts);
        }
        // u^(p − 1) is u^p / u.
        match self.graph[exponent] {
            Node::Binary(Binary::Add, p, shift) if self.graph.whole(shift).is_some_and(|n| n.abs() < 8.0) => {
                let (rest, parts) = (self.graph.pow(base, p), in_parts(self.graph.value(shift)?)?);
                self.of(rest)?.times(&self.power(base, parts)?)
            }
            _ => Some(Polynomial::atom(id, ONE)),
        }
    }

    fn power(&mut self, base: Id, parts: i64) -> Option<Polynomial> {
        let inner = self.of(base)?;
        match inner.0.first_key_value() {
            Some((monomial, &(value, _))) if inner.0.len() == 1 && parts % ONE == 0 => {
                let raised = monomial.iter().map(|(&id, exponent)| (id, exponent * (parts / ONE)));
                let value = rvg_runtime::math::powf(value, (parts / ONE) as f64);
                value.is_normal().then(|| Polynomial::term(value, raised.collect()))
            }
            _ => Some(Polynomial::atom(base, parts)),
        }
    }

    /// A numerator, and the factor that was taken out of it.
    fn over_common_denominator(&mut self, root: Id) -> Option<(Polynomial, Monomial)> {
        if self.graph.below(&[root]).len() > MOST_NODES {
            return None;
        }
        let (mut numerator, mut common) = (self.of(root)?, Monomial::new());
        // The outermost sum has the largest id.
        let mut limit = Id(usize::MAX);
        while let Some(sum) = numerator
            .0
            .keys()
            .flat_map(Monomial::keys)
            .copied()
            .filter(|&id| id < limit && self.opens(id))
            .max()
        {
            limit = sum;
            let exponent = |monomial: &Monomial| monomial.get(&sum).copied().unwrap_or(0);
            let least = numerator.0.keys().map(exponent).min()?;
            let (inner, mut next) = (self.of(sum)?, Polynomial::default());
            for (monomial, coefficient) in &numerator.0 {
                let (mut rest, excess) = (monomial.clone(), exponent(monomial) - least);
                (excess <= MOST_POWER).then_some(())?;
                rest.remove(&sum);
                let term =
                    Polynomial([(rest, *coefficient)].into()).times(&Polynomial::atom(sum, excess % ONE))?;
                next = next.plus(term.times(&inner.power(excess / ONE)?)?)?;
            }
            common.insert(sum, least);
            numerator = next;
        }
        Some((numerator, common))
    }

    fn product(&mut self, factors: impl Iterator<Item = (Id, i64)>) -> Id {
        let powers: Vec<Id> =
            factors.map(|(id, parts)| self.graph.powc(id, parts as f64 / ONE as f64)).collect();
        self.graph.balanced(Binary::Mul, &powers)
    }
}

/// Whether two expressions are equal as formulas.
pub fn identical(graph: &mut Graph, a: Id, b: Id) -> bool {
    let difference = graph.sub(a, b);
    let mut expansion = Expansion { graph, opening: Opening::All, done: BTreeMap::new() };
    expansion.over_common_denominator(difference).is_some_and(|(numerator, _)| numerator.0.is_empty())
}

/// An expression together with its multiplied-out form, if it is small enough to have one.
pub fn with_expansion(graph: &mut Graph, root: Id) -> Id {
    expanded(graph, root, Opening::Curved).map_or(root, |expanded| graph.binary(Binary::Meet, root, expanded))
}

/// An expression with every sum on x multiplied out. It may lose digits unless its terms turn out to have one sign.
pub fn fully_expanded(graph: &mut Graph, root: Id) -> Option<Id> {
    expanded(graph, root, Opening::OnX)
}

/// An expression with every sum multiplied out, so that parameters which cancel are gone.
pub fn multiplied_out(graph: &mut Graph, root: Id) -> Option<Id> {
    expanded(graph, root, Opening::All)
}

fn expanded(graph: &mut Graph, root: Id, opening: Opening) -> Option<Id> {
    let mut expansion = Expansion { graph, opening, done: BTreeMap::new() };
    let (numerator, common) = expansion.over_common_denominator(root)?;
    let mut by_power_of_x: BTreeMap<Monomial, Vec<Id>> = BTreeMap::new();
    for (monomial, (value, _)) in numerator.0 {
        let (on_x, free): (Monomial, Monomial) =
            monomial.into_iter().partition(|&(id, _)| expansion.graph.on_x(id));
        let free = expansion.product(free.into_iter());
        by_power_of_x.entry(on_x).or_default().push(expansion.graph.scale(value, free));
    }
    let mut terms = Vec::new();
    for (monomial, coefficients) in by_power_of_x {
        let (coefficient, power) =
            (expansion.graph.balanced(Binary::Add, &coefficients), expansion.product(monomial.into_iter()));
        terms.push(expansion.graph.mul(coefficient, power));
    }
    let factor = expansion.product(common.into_iter());
    let numerator = graph.balanced(Binary::Add, &terms);
    Some(graph.mul(numerator, factor))
}
