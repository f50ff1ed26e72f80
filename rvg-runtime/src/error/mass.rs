//! What can be wrong with a distribution on the integers.

use core::fmt::{self, Display};

/// In every variant `k` is a witness: an integer that shows the fault.
#[derive(Clone, Copy, Debug, PartialEq)]
#[expect(missing_docs, reason = "`Display` says what each variant means")]
pub enum MassFault {
    Empty { first: f64, last: f64 },
    Zero,
    Negative { k: f64 },
    Undefined { k: f64 },
    Infinite { k: f64 },
    Diverges { towards: f64 },
    BeyondType { k: f64, ty: &'static str },
    Rounded { k: f64 },
    Lump { k: f64 },
    TooManyToList,
    TooRough { k: f64 },
}

/// Floats are too coarse to name the integer next to a type of 64 bits.
fn past_the_type(k: f64) -> i128 {
    let edges = [i128::from(i64::MIN) - 1, 1 << 63, 1 << 64];
    edges.into_iter().find(|&edge| (edge as f64 - k).abs() <= 2048.0).unwrap_or(k as i128)
}

impl Display for MassFault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const CHECK: &str = "check the expression, or narrow the support";
        // Adding zero takes the sign from −0.
        match *self {
            Self::Empty { first, last } => write!(
                f,
                "the support is empty: its first integer would be {:.0} and its last {:.0}; `a..b` leaves out b",
                first + 0.0,
                last + 0.0
            ),
            Self::Zero => {
                f.write_str("the mass is zero at every integer of the support, so there is nothing to draw; check both")
            }
            Self::Negative { k } => write!(f, "the mass is negative at {:.0}; {CHECK}", k + 0.0),
            Self::Undefined { k } => {
                write!(f, "the mass is undefined (NaN, or an index out of range) at {:.0}; {CHECK}", k + 0.0)
            }
            Self::Infinite { k } => write!(f, "the mass is infinite at {:.0}; {CHECK}", k + 0.0),
            Self::Diverges { towards } => write!(
                f,
                "the sum of the masses diverges: they fall no faster than 1/|k| as k goes to {towards}; check for a \
                 missing minus sign, or bound the support"
            ),
            Self::BeyondType { k, ty } => write!(
                f,
                "there is mass beyond the range of `{ty}`, from {} on; bound the support, or draw a wider type",
                past_the_type(k)
            ),
            Self::Rounded { k } => write!(
                f,
                "the integer arithmetic passes 2⁵³ at {:.0}, where it would be rounded, and there is mass there; take the \
                 remainders first, as in `(k % 4) * (k % 4) % 4`, or narrow the support",
                k + 0.0
            ),
            Self::Lump { k } => write!(
                f,
                "there is a lump of mass at the end of the support, near {k:.0}, and beyond 2⁵² `f64` has too little \
                 precision to tell one integer from the next; narrow the support, or shift it towards zero"
            ),
            Self::TooManyToList => f.write_str(
                "masses from your own code must be listed, and these reach over more than 4 million integers; bound the \
                 support, or write the code inside `sampler!`",
            ),
            Self::TooRough { k } => write!(
                f,
                "the masses near {:.0} are too many and too uneven to be summed, as `inverse`, `pmf` and `cdf` need; narrow \
                 the support, or only draw, by `table`",
                k + 0.0
            ),
        }
    }
}
