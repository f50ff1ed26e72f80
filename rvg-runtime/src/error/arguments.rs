//! The error that users see: a fault of the distribution or of the arguments, with the sampler's name.

use super::fault::Fault;
use super::kind::SamplerErrorKind;
use super::knots::BadKnots;
use crate::number::rows::Rows;
use crate::number::{Knots, Short, ShortArray};
use arrayvec::ArrayVec;
use core::fmt::{self, Display};

/// Why a sampler could not be built, or a draw could not be made.
///
/// Its text names the sampler, says what is wrong and where, and says what to do.
#[derive(Clone, PartialEq)]
pub struct Error {
    sampler: &'static str,
    cause: Cause,
}

impl Error {
    /// What kind of thing went wrong, for a program to act on.
    #[must_use]
    pub fn kind(&self) -> SamplerErrorKind {
        match self.cause {
            Cause::Fault(fault) => fault.kind(),
            Cause::Unlawful { fault, .. } if fault.kind() == SamplerErrorKind::NoMass => {
                SamplerErrorKind::NoMass
            }
            Cause::TooManyTerms { .. } => SamplerErrorKind::Limit,
            Cause::Unlawful { .. }
            | Cause::Require { .. }
            | Cause::NotANumber { .. }
            | Cause::Lengths { .. }
            | Cause::Index { .. }
            | Cause::Knots(_) => SamplerErrorKind::BadParameter,
        }
    }
}

/// How many parameter values a failed `require` clause keeps.
const SHOWN: usize = 8;
/// How many the error of a law keeps.
const LAW_VALUES: usize = 4;

#[derive(Clone, PartialEq)]
enum Cause {
    Fault(Fault),
    Require { clause: &'static Clause, values: ArrayVec<f64, SHOWN> },
    NotANumber { name: &'static str, index: Option<usize> },
    Unlawful { fault: Fault, law: &'static Description, values: [f64; LAW_VALUES] },
    Lengths { names: [&'static str; 2], lengths: [usize; 2] },
    Index { name: &'static str, length: Option<usize> },
    TooManyTerms { terms: f64 },
    Knots(BadKnots),
}

/// One clause of `require`.
#[derive(Debug, PartialEq)]
pub struct Clause {
    /// The clause as written.
    pub text: &'static str,
    /// The parameters that it mentions.
    pub names: &'static [&'static str],
}

/// A standard law, and what it asks of the parameters of a definition.
#[derive(Debug, PartialEq)]
pub struct Description {
    /// The law, with its own parameters in the user's terms.
    pub text: &'static str,
    /// The first few parameters that are numbers.
    pub names: &'static [&'static str],
}

impl Description {
    /// Adds the law and the `values` of the parameters to an error that says there is no distribution.
    #[cold]
    pub fn explain(&'static self, error: Error, values: &[f64]) -> Error {
        match error.cause {
            Cause::Fault(fault)
                if fault.denies_a_distribution()
                    || matches!(fault, Fault::Constant | Fault::Mass(super::MassFault::Zero)) =>
            {
                let values = core::array::from_fn(|i| values.get(i).copied().unwrap_or(0.0));
                Error { cause: Cause::Unlawful { fault, law: self, values }, ..error }
            }
            _ => error,
        }
    }
}

/// The checks that generated code makes of the arguments of the sampler with this name.
#[derive(Clone, Copy, Debug)]
pub struct Arguments(pub &'static str);

impl Arguments {
    #[cold]
    fn fail(self, cause: Cause) -> Error {
        Error { sampler: self.0, cause }
    }

    /// Names the sampler that has a fault.
    #[cold]
    pub fn blame(self, fault: Fault) -> Error {
        self.fail(Cause::Fault(fault))
    }

    /// The same with no call. One that writes to the place of a `Result` keeps every draw from staying in a register.
    #[inline(always)]
    pub(crate) fn blame_in_place(self, fault: Fault) -> Error {
        Error { sampler: self.0, cause: Cause::Fault(fault) }
    }

    /// A number must not be NaN.
    #[inline]
    pub fn number(self, name: &'static str, value: f64) -> Result<(), Error> {
        if value.is_nan() { Err(self.fail(Cause::NotANumber { name, index: None })) } else { Ok(()) }
    }

    /// Data must hold no NaN.
    #[inline]
    pub fn data(self, name: &'static str, values: impl Rows) -> Result<(), Error> {
        let mut flaws = (0..values.count()).map(|index| values.nth(index).is_nan());
        // With no early exit, the search takes several values at a time.
        if !flaws.clone().fold(false, |found, flaw| found | flaw) {
            return Ok(());
        }
        Err(self.fail(Cause::NotANumber { name, index: flaws.position(|flaw| flaw) }))
    }

    /// Knots must make a function.
    #[inline]
    pub fn knots(self, knots: Knots) -> Result<(), Error> {
        knots.check().map_err(|bad| self.fail(Cause::Knots(bad)))
    }

    /// A clause of `require` must hold.
    #[inline]
    pub fn require(self, holds: bool, clause: &'static Clause, values: &[f64]) -> Result<(), Error> {
        if holds {
            return Ok(());
        }
        Err(self.fail(Cause::Require { clause, values: values.iter().copied().take(SHOWN).collect() }))
    }

    /// The sides of a `zip` must have one length.
    #[inline]
    pub fn lengths(self, names: [&'static str; 2], lengths: [f64; 2]) -> Result<(), Error> {
        if lengths[0] == lengths[1] {
            return Ok(());
        }
        Err(self.fail(Cause::Lengths { names, lengths: lengths.mapped(|length| length as usize) }))
    }

    /// No index into a slice may miss it. The length is NaN if it stands for several.
    #[inline]
    pub fn indices(self, name: &'static str, length: f64, misses: f64) -> Result<(), Error> {
        let length = (!length.is_nan()).then_some(length as usize);
        if misses == 0.0 { Ok(()) } else { Err(self.fail(Cause::Index { name, length })) }
    }

    /// A sum over an index range must not be much longer than the data.
    #[inline]
    pub fn terms(self, terms: f64, data: usize) -> Result<(), Error> {
        if terms <= (data + EXTRA_TERMS) as f64 {
            Ok(())
        } else {
            Err(self.fail(Cause::TooManyTerms { terms }))
        }
    }
}

const EXTRA_TERMS: usize = 10_000;

fn write_values(f: &mut fmt::Formatter<'_>, names: &[&str], values: &[f64]) -> fmt::Result {
    names.iter().zip(values).enumerate().try_for_each(|(i, (name, value))| {
        write!(f, "{} {name} = {}", if i == 0 { " for" } else { "," }, Short(*value))
    })
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}`: ", self.sampler)?;
        match &self.cause {
            Cause::Fault(fault) => fault.fmt(f),
            Cause::Knots(bad) => bad.fmt(f),
            Cause::Require { clause, values } => {
                write!(f, "`require` asks for `{}`, which fails", clause.text)?;
                write_values(f, clause.names, values)
            }
            Cause::Unlawful { fault, law, values } => {
                write!(f, "{fault}. The formula is that of the {}, which is no distribution", law.text)?;
                write_values(f, law.names, values)
            }
            Cause::NotANumber { name, index: None } => write!(f, "{name} = NaN; `{name}` must be a number"),
            Cause::NotANumber { name, index: Some(i) } => {
                write!(f, "`{name}` holds NaN at index {i}; remove missing values from the data")
            }
            Cause::Lengths { names: [a, b], lengths: [m, n] } => {
                write!(f, "`{a}` has length {m} and `{b}` has length {n}; the sides of a `zip` must be equal")
            }
            Cause::Index { name, length: None } => write!(f, "an index is out of range for `{name}`"),
            Cause::Index { name, length: Some(length) } => {
                write!(f, "an index is out of range for `{name}`, which has length {length}")
            }
            Cause::TooManyTerms { terms } => write!(
                f,
                "an index range has {} terms; the limit is {EXTRA_TERMS} more than the data has values",
                Short(*terms)
            ),
        }
    }
}

// `unwrap` and `?` in `main` print `Debug`, and should show the explanation.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl core::error::Error for Error {}
