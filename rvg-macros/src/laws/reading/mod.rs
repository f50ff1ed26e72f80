//! Reads a formula as a sum of terms in a new variable t.

mod branches;
mod chances;
mod expression;
mod guards;
mod logarithm;
mod series;
mod variable;

pub use branches::Piece;
pub use guards::narrowed;
pub use series::{Atom, Basis, Series, Term};
pub use variable::{Kind, Variable, support};

use super::amounts::{Amounts, Condition};
use crate::ir::Id;
use crate::source::SourceId;

/// A density or a `pmf`, as it was typed.
pub struct Written {
    pub formula: SourceId,
    pub is_logarithm: bool,
    pub support: [Id; 2],
}

pub struct Reader<'a, 'g> {
    pub amounts: &'a mut Amounts<'g>,
    pub variable: Variable,
    /// What is known of the stretch of x that is being read, if the formula is in pieces.
    pub piece: Option<Piece>,
    /// Whether a test for NaN is being read, which may be assumed to pass.
    is_in_guard: bool,
    /// The numbers that have been allowed to be zero under a logarithm, and their logarithms.
    chances: Vec<[Id; 2]>,
}

/// The log-density of t, less its constant.
#[derive(Clone)]
pub struct Reading {
    pub variable: Variable,
    pub terms: Series,
    pub conditions: Vec<Condition>,
}

impl<'a, 'g> Reader<'a, 'g> {
    pub fn new(amounts: &'a mut Amounts<'g>, variable: Variable) -> Self {
        Self { amounts, variable, piece: None, is_in_guard: false, chances: Vec::new() }
    }

    /// With its constant.
    fn log_density(&mut self, written: &Written) -> Option<Series> {
        let mut log = self.value(written.formula.id())?;
        if !written.is_logarithm {
            log = self.ln(&log)?;
        }
        let stretch = if self.variable.is_logarithmic() { self.atom(Atom::T) } else { Series::new() };
        let terms = self.sum(&log, &stretch)?;
        self.confirm_chances(&terms).map(|()| terms)
    }
}

/// The formula in each variable that it can be read in.
pub fn readings(amounts: &mut Amounts, written: &Written) -> Vec<Reading> {
    let (candidates, mut found) = (variable::candidates(amounts, written), Vec::new());
    let of_support = amounts.conditions.clone();
    for variable in candidates {
        amounts.conditions.clone_from(&of_support);
        let terms = amounts.attempt(|amounts| {
            variable.assume_its_side(amounts)?;
            let mut terms = Reader::new(amounts, variable).log_density(written)?;
            if variable.kind == Kind::Folded {
                let mut mirrored = Reader::new(amounts, Variable { direction: -1.0, ..variable });
                let other = mirrored.log_density(written)?;
                mirrored.are_equal(&terms, &other).then_some(())?;
            }
            terms.retain(|term| !term.basis.is_empty());
            Some(terms)
        });
        found.extend(terms.map(|terms| Reading { variable, terms, conditions: amounts.conditions.clone() }));
    }
    found
}
