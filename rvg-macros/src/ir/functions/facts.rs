//! What there is to know of a function.

use super::Form;

pub struct Facts {
    pub naming: Naming,
    pub domain: Domain,
    pub poles: Poles,
    pub pieces: Pieces,
    pub sign: Sign,
    pub growth: Growth,
    pub slope: Form,
    pub logarithm: Logarithm,
    /// Only a function that is monotone has one.
    pub inverse: Option<Form>,
}

/// Whether users may call it by its name.
#[derive(Clone, Copy, PartialEq)]
pub enum Naming {
    Hidden,
    InRust,
    /// They may, though plain Rust lacks it.
    Added,
}

/// Where it is not NaN.
#[derive(Clone, Copy, PartialEq)]
pub enum Domain {
    Total,
    /// From one number to another, with both.
    Within(f64, f64),
    /// It is NaN at infinity or at lone points, which hold no mass.
    Patchy,
}

/// Where it may be infinite.
#[derive(Clone, Copy, PartialEq)]
pub enum Poles {
    NoPole,
    AtZero,
    /// Anywhere but strictly between two numbers.
    NotBetween(f64, f64),
    Periodic,
}

/// How it fails to be smooth between its poles.
#[derive(Clone, Copy, PartialEq)]
pub enum Pieces {
    Smooth,
    /// Its slope is infinite at zero.
    Cusp,
    /// Its slope jumps at zero.
    Kink,
    /// It is level but for jumps.
    Steps,
    /// Likewise, and it must be given just what Rust would give it: the last bit can make a whole unit.
    Rounds,
}

/// What is known of its sign, in exact arithmetic.
#[derive(Clone, Copy, PartialEq)]
pub enum Sign {
    Mixed,
    Positive,
    /// It has the sign of its argument, and is zero only where that is.
    OfArgument,
    /// It is positive, except that it is zero where its argument is.
    Size,
    /// At a zero it has the sign of that zero.
    OfZero,
    PositiveAboveZero,
    NotNegativeFromZero,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Growth {
    /// At ordinary arguments it does not overflow, and underflows only if it is a logarithm, which loses nothing.
    Tame,
    /// Ordinary arguments may make it overflow or underflow.
    Saturates,
    /// Likewise, and a sum of such terms is best added by their logarithms.
    Explodes,
}

/// The logarithm of its size, where it is not zero.
pub enum Logarithm {
    /// It has no better form than to be taken.
    Taken,
    Is(Form),
    /// A multiple of ln|u|.
    Times(f64),
}

impl Facts {
    pub fn saturates(&self) -> bool {
        self.growth != Growth::Tame
    }

    pub fn is_stepped(&self) -> bool {
        matches!(self.pieces, Pieces::Steps | Pieces::Rounds)
    }

    /// Whether it is zero only where its argument is.
    pub fn keeps_zeros(&self) -> bool {
        matches!(self.sign, Sign::OfArgument | Sign::Size)
    }

    /// The argument beside which it is a logarithm or a power of the distance, if there is just one such edge.
    pub fn edge(&self) -> Option<f64> {
        match self.poles {
            Poles::AtZero => Some(0.0),
            Poles::NotBetween(least, most) => most.is_infinite().then_some(least),
            Poles::NoPole | Poles::Periodic => (self.pieces == Pieces::Cusp).then_some(0.0),
        }
    }
}

/// What there is to know of a function of two numbers that are free of x.
pub struct PairFacts {
    /// Its name in the runtime's `plain`.
    pub name: &'static str,
    pub value: fn(f64, f64) -> f64,
    /// Whether it must be given just what Rust would give it.
    pub is_exact: bool,
    /// Whether it is a number at all finite arguments.
    pub is_total: bool,
    /// Whether it is not negative if neither argument is.
    pub keeps_plus: bool,
    /// What stands for it among `Real`s.
    pub on_x: Option<Form>,
}
