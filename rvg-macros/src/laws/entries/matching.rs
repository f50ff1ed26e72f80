//! Takes terms from a reading, one at a time. An entry fits only if it leaves none.

use crate::ir::{Id, Unary};
use crate::laws::amounts::Amounts;
use crate::laws::reading::{Atom, Basis, Kind, Reader, Series, Term};

pub struct Matcher<'a, 'g> {
    pub reader: Reader<'a, 'g>,
    pub terms: Series,
}

/// factor·e^(rate·t).
#[derive(Clone, Copy)]
pub struct Growth {
    pub factor: Id,
    pub rate: Id,
}

impl<'g> std::ops::Deref for Matcher<'_, 'g> {
    type Target = Amounts<'g>;
    fn deref(&self) -> &Self::Target {
        self.reader.amounts
    }
}

impl std::ops::DerefMut for Matcher<'_, '_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        self.reader.amounts
    }
}

impl Matcher<'_, '_> {
    /// Succeeds if the variable is of one of these kinds, and t has no end.
    pub fn on_the_line(&self, kinds: &[Kind]) -> Option<()> {
        (kinds.contains(&self.reader.variable.kind) && self.is_open() == [true; 2]).then_some(())
    }

    pub fn is_open(&self) -> [bool; 2] {
        self.reader.variable.is_open(self)
    }

    /// The weight of the first term in whose basis `find` finds something, and that.
    pub fn take<T>(&mut self, mut find: impl FnMut(&mut Reader, &Basis) -> Option<T>) -> Option<(Id, T)> {
        let (place, found) = self
            .terms
            .iter()
            .enumerate()
            .find_map(|(place, term)| Some((place, find(&mut self.reader, &term.basis)?)))?;
        let weight = self.terms.remove(place).weight;
        Some((self.shortest(weight), found))
    }

    /// The same for a basis that is one atom.
    pub fn take_atom<T>(&mut self, mut find: impl FnMut(&mut Reader, &Atom) -> Option<T>) -> Option<(Id, T)> {
        self.take(|reader, basis| match &basis[..] {
            [(atom, exponent)] if reader.amounts.graph.is(*exponent, 1.0) => find(reader, atom),
            _ => None,
        })
    }

    /// The weight of tⁿ, which may be zero.
    pub fn take_power(&mut self, n: f64) -> Id {
        let found = self.take(|reader, basis| (reader.power_of_t(basis) == Some(n)).then_some(()));
        found.map_or_else(|| self.number(0.0), |(weight, ())| weight)
    }

    /// A term that is minus a growth.
    pub fn take_decay(&mut self) -> Option<Growth> {
        let (weight, rate) = self.take(|reader, basis| reader.rate_of(basis))?;
        Some(Growth { factor: self.scale(-1.0, weight), rate })
    }

    /// The weight of ln(1 + a term), and that term.
    pub fn take_ln_1p(&mut self) -> Option<(Id, Term)> {
        self.take_atom(|_, atom| if let Atom::Ln1p(term) = atom { Some(term.clone()) } else { None })
    }

    /// The weight of a function of a line in t, and the level and the slope of that.
    pub fn take_function(&mut self, wanted: Unary) -> Option<(Id, [Id; 2])> {
        self.take_atom(|reader, atom| match atom {
            Atom::Of(op, argument) if *op == wanted => reader.line(argument),
            _ => None,
        })
    }

    pub fn growth_of(&self, term: &Term) -> Option<Growth> {
        Some(Growth { factor: term.weight, rate: self.reader.rate_of(&term.basis)? })
    }

    /// a / b, in its shortest form.
    pub fn ratio(&mut self, a: Id, b: Id) -> Id {
        let ratio = self.div(a, b);
        self.shortest(ratio)
    }
}
