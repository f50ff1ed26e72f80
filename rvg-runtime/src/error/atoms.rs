//! What can be wrong with the key `atoms`.

use crate::number::Short;
use core::fmt::{self, Display};

/// `value` is that of the atom at fault.
#[derive(Clone, Copy, Debug, PartialEq)]
#[expect(missing_docs, reason = "`Display` says what each variant means")]
pub enum AtomFault {
    Probability { value: f64, given: f64 },
    Sum { total: f64 },
    Value { value: f64, ty: &'static str },
}

impl Display for AtomFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Probability { value, given } => write!(
                f,
                "the atom at {:.9} has the probability {given:?}, which is not from 0 to 1; each of `atoms` is \
                 `(value, probability)`",
                Short(value)
            ),
            Self::Sum { total } => write!(
                f,
                "the probabilities of the `atoms` sum to {:.15}, which is more than 1; they are not rescaled as weights are",
                Short(total)
            ),
            Self::Value { value, ty } if ty.starts_with('f') => {
                write!(f, "one of the `atoms` is at {value:?}, which is not a finite `{ty}`")
            }
            Self::Value { value, ty } => write!(
                f,
                "one of the `atoms` is at {value:?}, but those of this `pmf` are integers that fit `{ty}` and are under 2⁵³"
            ),
        }
    }
}
