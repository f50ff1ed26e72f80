//! What can be wrong with a joint density, and the words for it.

use crate::number::Short;
use core::fmt::{self, Display};

/// The most variables of a joint density.
pub const MOST_VARIABLES: usize = 4;

/// What is wrong at the point of a [`JointFault`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "`Display` of `JointFault` says what each variant means")]
pub enum Trouble {
    Undefined,
    Negative,
    OutsideTable,
    Endless,
    Pole,
    Thin,
    NoMass,
    TooIntricate,
    Precision,
    BelowSingles,
    NotAsWritten,
    OutOfBounds,
}

/// A fault of a joint density, with a point that shows it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct JointFault {
    /// What is wrong.
    pub trouble: Trouble,
    count: u8,
    point: [f64; MOST_VARIABLES],
}

impl Trouble {
    #[cold]
    pub(crate) fn at(self, point: &[f64]) -> JointFault {
        let mut fault = JointFault { trouble: self, count: point.len() as u8, point: [0.0; MOST_VARIABLES] };
        fault.point[..point.len()].copy_from_slice(point);
        fault
    }
}

impl JointFault {
    /// The point that shows it.
    pub fn point(&self) -> &[f64] {
        &self.point[..self.count.into()]
    }
}

impl Display for JointFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (before, digits, after) = match self.trouble {
            Trouble::Undefined => {
                ("the density is undefined (NaN) at", 17, "; check the expression and the support")
            }
            Trouble::Negative => (
                "the density is negative at",
                17,
                "; check the expression and the support, or cut that region out with `if … else { 0.0 }`",
            ),
            Trouble::OutsideTable => {
                ("the density is undefined (NaN) at", 17, ", which is outside its table; narrow the support")
            }
            Trouble::Endless => (
                "the density is not integrable, or its tail cannot be bounded: its mass does not die out towards",
                2,
                ", as along a ridge without end; check for a missing term or minus sign, or bound the support",
            ),
            Trouble::Pole => (
                "the density has no bound near",
                7,
                ": it has a pole or 0 / 0 there, and may not be integrable; a joint density may have an integrable \
                 pole only where a variable is zero, so shift or reflect the variables, or keep the support away; \
                 strong poles in several variables at once need a power of each in its place",
            ),
            Trouble::Thin => (
                "the density is too thin a ridge, or too intricate, for a table of this size: a draw would take \
                 over 1000 trials, most of all near",
                4,
                "; change to variables along and across it, or raise `kib`",
            ),
            Trouble::NoMass => (
                "no mass was found: the density is zero wherever it was tried, and could be positive only on a \
                 sliver, as near",
                4,
                "; check the support and the expression",
            ),
            Trouble::TooIntricate => (
                "the density could not be bounded near",
                4,
                " within the limit on work: it may not be integrable, or it varies too fast, or large terms \
                 cancel; bound the support or simplify the expression",
            ),
            Trouble::Precision => (
                "`f64` has too little precision near",
                7,
                ": rounding would bias the draws; shift or rescale the variables, or rewrite the expression so \
                 that large terms do not cancel",
            ),
            Trouble::BelowSingles => {
                ("the draws are too small for `f32`, as at", 2, "; rescale the variables, or draw `f64`")
            }
            Trouble::NotAsWritten => (
                "the formula that rvg derived does not agree with the expression as typed at",
                7,
                "; this is a fault of rvg, so please report it, and spell the expression another way",
            ),
            Trouble::OutOfBounds => (
                "the density is outside its proved bounds at",
                7,
                "; this is a fault of rvg, so please report it",
            ),
        };
        f.write_str(before)?;
        for (i, &x) in self.point().iter().enumerate() {
            write!(f, "{}{:.digits$}", if i == 0 { " (" } else { ", " }, Short(x))?;
        }
        write!(f, "){after}")
    }
}
