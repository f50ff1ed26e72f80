//! The classes of error that a program can tell apart.

use super::fault::Fault;
use super::joint::Trouble;
use super::mass::MassFault;

/// What kind of thing went wrong. [`Error::kind`](super::Error::kind) gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SamplerErrorKind {
    /// An argument is NaN, fails `require`, or is outside the range of its law; or data, atoms or a support are malformed.
    BadParameter,
    /// The density is zero all over the support.
    NoMass,
    /// The formula is no distribution: it is NaN or negative somewhere, its mass is infinite, or a `cdf` jumps.
    NotADistribution,
    /// It lacks the shape that the method needs, or a key such as `mode` or `envelope` disagrees with it.
    Mismatch,
    /// It may be a distribution, but is beyond a limit: of work, of the size of a table, of proof, or of the type of a draw.
    Limit,
    /// Rounding would bias the draws.
    Precision,
    /// The generator is stuck, or a proposal misses the support.
    Generator,
    /// A bound that was proved did not hold, or a rewrite went astray. Please report it.
    Internal,
}

impl Fault {
    pub(super) fn kind(self) -> SamplerErrorKind {
        use SamplerErrorKind::*;
        match self {
            Self::EmptySupport { .. } | Self::Constant | Self::Improper | Self::Atom(_) | Self::Grid(_) => {
                BadParameter
            }
            Self::ZeroDensity | Self::OwnZero => NoMass,
            Self::Undefined { .. }
            | Self::Negative { .. }
            | Self::NotIntegrable { .. }
            | Self::Diverges { .. }
            | Self::NeverFails { .. }
            | Self::Jump { .. } => NotADistribution,
            Self::NotConcave { .. }
            | Self::NotConcaveOrWrongDerivative { .. }
            | Self::NotMonotone { .. }
            | Self::NoEndForPole
            | Self::NoProposal
            | Self::UnboundedRatio { .. }
            | Self::UnboundedRectangle { .. }
            | Self::EnvelopeTooSmall { .. }
            | Self::AboveHat { .. }
            | Self::CdfDisagrees { .. }
            | Self::QuantileDisagrees { .. }
            | Self::DerivativeDisagrees { .. }
            | Self::WrongMode { .. }
            | Self::WrongArea { .. }
            | Self::WrongCdfAtMode { .. }
            | Self::StartOutside { .. }
            | Self::StartOneSided { .. }
            | Self::Islands => Mismatch,
            Self::BeyondFloats
            | Self::BeyondSingles
            | Self::OverCap { .. }
            | Self::TooIntricate { .. }
            | Self::OverBudget { .. }
            | Self::Inefficient { .. }
            | Self::NotProved { .. }
            | Self::NeedsAllocator => Limit,
            Self::Precision { .. }
            | Self::CoarseQuantile { .. }
            | Self::Underflow { .. }
            | Self::NoSingle
            | Self::LooseIntegral { .. } => Precision,
            Self::Stuck => Generator,
            Self::OutOfBounds { .. } | Self::OutOfBakedBounds | Self::NotAsWritten { .. } => Internal,
            Self::Mass(fault) => match fault {
                MassFault::Empty { .. } => BadParameter,
                MassFault::Zero => NoMass,
                MassFault::Negative { .. }
                | MassFault::Undefined { .. }
                | MassFault::Infinite { .. }
                | MassFault::Diverges { .. } => NotADistribution,
                MassFault::BeyondType { .. } | MassFault::TooManyToList | MassFault::TooRough { .. } => Limit,
                MassFault::Rounded { .. } | MassFault::Lump { .. } => Precision,
            },
            Self::Joint(fault) => match fault.trouble {
                Trouble::NoMass => NoMass,
                Trouble::Undefined | Trouble::Negative | Trouble::OutsideTable | Trouble::Endless => {
                    NotADistribution
                }
                Trouble::Pole | Trouble::Thin | Trouble::TooIntricate => Limit,
                Trouble::Precision | Trouble::BelowSingles => Precision,
                Trouble::NotAsWritten | Trouble::OutOfBounds => Internal,
            },
        }
    }
}
