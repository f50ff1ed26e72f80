//! Sums of terms in t, and their arithmetic. Products of sums are only multiplied out when they are added.

use super::Reader;
use crate::ir::{Id, Unary};
use rvg_runtime::Special;

/// No law has more terms, even while it is being read.
const MOST_TERMS: usize = 16;
/// A higher power of a sum is not multiplied out.
const MOST_POWER: f64 = 4.0;

/// A function of t that is not taken apart.
#[derive(Clone, PartialEq)]
pub enum Atom {
    T,
    Exp(Basis),
    /// A sum, of which only whole powers above zero are taken.
    Group(Series),
    /// One of two, by a test that is free of x. The first is for a test below zero.
    Choice(Id, [Series; 2]),
    /// ln(1 + a term), which has been shown to be defined.
    Ln1p(Term),
    /// The argument of a logarithm is t plus a number, and has been shown to be positive.
    Of(Unary, Series),
    /// A scaled Bessel function of this order; or if it is a function of its order, with this argument.
    Bessel(Special, Id, Series),
}

/// A product of atoms to powers. It is empty for the constant 1.
pub type Basis = Vec<(Atom, Id)>;

#[derive(Clone, PartialEq)]
pub struct Term {
    pub weight: Id,
    pub basis: Basis,
}

pub type Series = Vec<Term>;

impl Reader<'_, '_> {
    pub fn constant(&mut self, weight: Id) -> Series {
        if self.amounts.graph.is(weight, 0.0) {
            Series::new()
        } else {
            vec![Term { weight, basis: Basis::new() }]
        }
    }

    pub fn atom(&mut self, atom: Atom) -> Series {
        let one = self.amounts.number(1.0);
        vec![Term { weight: one, basis: vec![(atom, one)] }]
    }

    pub fn scaled(&mut self, factor: Id, series: &[Term]) -> Series {
        let scaled =
            |term: &Term| Term { weight: self.amounts.mul(factor, term.weight), basis: term.basis.clone() };
        series.iter().map(scaled).collect()
    }

    pub fn times(&mut self, factor: f64, series: &[Term]) -> Series {
        let factor = self.amounts.number(factor);
        self.scaled(factor, series)
    }

    pub fn is_same_basis(&mut self, a: &Basis, b: &Basis) -> bool {
        let mut has = |(atom, exponent): &(Atom, Id)| {
            b.iter().any(|like| like.0 == *atom && self.amounts.same(like.1, *exponent))
        };
        a.len() == b.len() && a.iter().all(&mut has)
    }

    pub fn are_equal(&mut self, a: &[Term], b: &[Term]) -> bool {
        let mut has = |term: &Term| {
            b.iter().any(|like| {
                self.is_same_basis(&like.basis, &term.basis) && self.amounts.same(like.weight, term.weight)
            })
        };
        a.len() == b.len() && a.iter().all(&mut has)
    }

    /// Adds a term to those that are there. One that may be infinite stays if it cancels, since ∞ − ∞ is not zero.
    fn merge(&mut self, series: &mut Series, term: Term) -> Option<()> {
        let place = (0..series.len())
            .find(|&i| self.is_same_basis(&series[i].basis, &term.basis))
            .unwrap_or(series.len());
        match series.get_mut(place) {
            Some(like) => like.weight = self.amounts.add(like.weight, term.weight),
            None => series.push(term),
        }
        let weight = self.amounts.shortest(series[place].weight);
        let has_poles =
            series[place].basis.iter().any(|(atom, _)| matches!(atom, Atom::Of(Unary::LnGamma, _)));
        if self.amounts.graph.is(weight, 0.0) && !has_poles {
            series.remove(place);
        }
        (series.len() <= MOST_TERMS).then_some(())
    }

    pub fn sum(&mut self, a: &[Term], b: &[Term]) -> Option<Series> {
        let mut sum = Series::new();
        for term in a.iter().chain(b) {
            self.opened_term(term)?.into_iter().try_for_each(|term| self.merge(&mut sum, term))?;
        }
        Some(sum)
    }

    /// The same with no groups and no choices.
    pub fn opened(&mut self, series: &[Term]) -> Option<Series> {
        self.sum(series, &[])
    }

    fn opened_term(&mut self, term: &Term) -> Option<Series> {
        self.amounts.step()?;
        let mut rest = term.clone();
        let Some(place) =
            rest.basis.iter().position(|(atom, _)| matches!(atom, Atom::Group(_) | Atom::Choice(..)))
        else {
            return Some(vec![rest]);
        };
        let (atom, exponent) = rest.basis.remove(place);
        let inner = match atom {
            Atom::Choice(test, branches) => self.chosen(test, &branches)?,
            Atom::Group(inner) => self.opened(&inner)?,
            _ => return None,
        };
        let power = self.amounts.graph.whole(exponent).filter(|&power| power <= MOST_POWER)?;
        (0..power as usize).try_fold(self.opened_term(&rest)?, |so_far, _| {
            let mut product = Series::new();
            for (a, b) in so_far.iter().flat_map(|a| inner.iter().map(move |b| (a, b))) {
                let term = self.term_product(a, b);
                self.merge(&mut product, term)?;
            }
            Some(product)
        })
    }

    /// The terms of both branches, with weights that make the choice.
    pub fn chosen(&mut self, test: Id, branches: &[Series; 2]) -> Option<Series> {
        let (zero, mut both) = (self.amounts.number(0.0), Series::new());
        for (side, branch) in branches.iter().enumerate() {
            for Term { weight, basis } in self.opened(branch)? {
                let [below, otherwise] = if side == 0 { [weight, zero] } else { [zero, weight] };
                let weight = self.amounts.graph.select(test, below, otherwise);
                self.merge(&mut both, Term { weight, basis })?;
            }
        }
        Some(both)
    }

    pub fn term_product(&mut self, a: &Term, b: &Term) -> Term {
        let mut basis = a.basis.clone();
        for (atom, exponent) in &b.basis {
            match basis.iter_mut().find(|like| like.0 == *atom) {
                Some(like) => like.1 = self.amounts.add(like.1, *exponent),
                None => basis.push((atom.clone(), *exponent)),
            }
        }
        basis.retain(|(_, exponent)| !self.amounts.graph.is(*exponent, 0.0));
        Term { weight: self.amounts.mul(a.weight, b.weight), basis }
    }

    /// A series as one term.
    pub fn grouped(&mut self, series: &[Term]) -> Term {
        match series {
            [only] => only.clone(),
            _ => self.atom(Atom::Group(series.to_vec())).remove(0),
        }
    }

    pub fn product(&mut self, a: &[Term], b: &[Term]) -> Series {
        match (a, b) {
            ([], _) | (_, []) => Series::new(),
            ([only], other) | (other, [only]) if only.basis.is_empty() => self.scaled(only.weight, other),
            _ => {
                let (a, b) = (self.grouped(a), self.grouped(b));
                vec![self.term_product(&a, &b)]
            }
        }
    }

    /// A term to a whole power, which for groups and choices must be above zero.
    pub fn raised(&mut self, term: &Term, n: f64) -> Term {
        let one = self.amounts.number(1.0);
        let basis = term
            .basis
            .iter()
            .map(|(atom, exponent)| (atom.clone(), self.amounts.scale(n, *exponent)))
            .collect();
        Term { weight: self.amounts.times_power(one, term.weight, n), basis }
    }

    pub fn exp(&mut self, series: &[Term]) -> Option<Series> {
        let mut result = Term { weight: self.amounts.number(1.0), basis: Basis::new() };
        for Term { weight, basis } in self.opened(series)? {
            match basis.is_empty() {
                true => result.weight = self.amounts.growth(weight),
                false => result.basis.push((Atom::Exp(basis), weight)),
            }
        }
        Some(vec![result])
    }

    /// The level and the slope of a line in t.
    pub fn line(&mut self, series: &[Term]) -> Option<[Id; 2]> {
        let mut line = [self.amounts.number(0.0); 2];
        for term in self.opened(series)? {
            let is_slope = self.power_of_t(&term.basis) == Some(1.0);
            (is_slope || term.basis.is_empty()).then_some(())?;
            line[usize::from(is_slope)] = term.weight;
        }
        Some(line)
    }

    /// The n of a basis that is tⁿ.
    pub fn power_of_t(&self, basis: &Basis) -> Option<f64> {
        if let [(Atom::T, n)] = basis[..] { self.amounts.graph.value(n) } else { None }
    }

    /// The p of a basis that is e^(p·t).
    pub fn rate_of(&self, basis: &Basis) -> Option<Id> {
        match &basis[..] {
            [(Atom::Exp(inner), rate)] if self.power_of_t(inner) == Some(1.0) => Some(*rate),
            _ => None,
        }
    }
}
