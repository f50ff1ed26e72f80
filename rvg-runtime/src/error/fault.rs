//! What can be wrong with a distribution.

use super::atoms::AtomFault;
use super::grid::BadGrid;
use super::joint::JointFault;
use super::mass::MassFault;
use super::property::Property;

/// A key of a definition that holds a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// `log_density` or `density`.
    Density,
    /// `cdf`.
    Cdf,
    /// `quantile`.
    Quantile,
    /// `proposal_density` or `proposal_log_density`.
    Proposal,
    /// `hazard`.
    Hazard,
    /// `survival`.
    Survival,
}

/// What makes a formula slow to evaluate. A later one outweighs an earlier one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Burden {
    /// Only the number of its operations.
    Size,
    /// A loop over data.
    Data,
    /// A special function whose work grows with its order.
    Order,
    /// A loop that reads no data.
    Series,
}

/// Why there is no sampler, or no draw. In every variant `x` is a witness: a point that shows the fault.
#[derive(Clone, Copy, Debug, PartialEq)]
#[expect(missing_docs, reason = "`Display` says what each variant means")]
pub enum Fault {
    EmptySupport { lower: f64, upper: f64 },
    Constant,
    Improper,
    ZeroDensity,
    Undefined { part: Part, x: f64, valid: Option<[f64; 2]> },
    Negative { part: Part, x: f64, valid: Option<[f64; 2]> },
    NotIntegrable { x: f64 },
    Precision { x: f64 },
    CoarseQuantile { u: f64 },
    Underflow { x: f64 },
    OwnZero,
    BeyondFloats,
    BeyondSingles,
    NoSingle,
    Mass(MassFault),
    Atom(AtomFault),
    Joint(JointFault),
    Grid(BadGrid),
    OverCap { kib: usize },
    TooIntricate { x: f64 },
    OverBudget { evaluations: u64, burden: Burden },
    NotConcave { c: f64, x: f64 },
    NotConcaveOrWrongDerivative { c: f64, x: f64 },
    NotMonotone { x: f64 },
    NoEndForPole,
    NoProposal,
    UnboundedRatio { x: f64 },
    UnboundedRectangle { x: f64 },
    EnvelopeTooSmall { given: f64, needed: f64, x: f64 },
    AboveHat { x: f64 },
    OutOfBounds { x: f64 },
    OutOfBakedBounds,
    Inefficient { trials: f64 },
    CdfDisagrees { x: f64, given: f64, found: f64 },
    QuantileDisagrees { u: f64, x: f64, found: f64 },
    DerivativeDisagrees { x: f64, given: f64, found: f64 },
    WrongMode { given: f64, found: f64 },
    WrongArea { given: f64, found: f64 },
    WrongCdfAtMode { given: f64, found: f64 },
    StartOutside { x: f64 },
    StartOneSided { x: f64 },
    NotProved { property: Property },
    NotAsWritten { x: f64 },
    Diverges { x: f64 },
    LooseIntegral { x: f64 },
    NeverFails { share: f64 },
    Jump { part: Part, x: f64, share: f64 },
    Islands,
    NeedsAllocator,
    Stuck,
}

impl Fault {
    /// Whether it says that the formula is no distribution, and not that it is one beyond our means. Masses that are all zero
    /// do not count, since a range of `#[bake]` may touch such a place.
    pub fn denies_a_distribution(self) -> bool {
        use MassFault::{Diverges, Infinite, Undefined};
        matches!(
            self,
            Self::Improper
                | Self::Undefined { .. }
                | Self::Negative { .. }
                | Self::NotIntegrable { .. }
                | Self::ZeroDensity
                | Self::Mass(Undefined { .. } | Infinite { .. } | Diverges { .. })
        )
    }
}

impl From<MassFault> for Fault {
    #[inline]
    fn from(fault: MassFault) -> Self {
        Self::Mass(fault)
    }
}

impl From<JointFault> for Fault {
    #[inline]
    fn from(fault: JointFault) -> Self {
        Self::Joint(fault)
    }
}
