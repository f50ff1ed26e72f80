//! The variable in which one draw is made from a density that is not known to be log-concave.
//!
//! A pole or a heavy tail in x is a straight line in ln x, and many densities are concave there.

use crate::number::math::{exp, ln};
use crate::number::quick_exp::quick_exp;
use crate::number::stable::{sigmoid, softplus};

/// A variable t, by what x is in terms of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variable {
    /// x = t.
    Plain,
    /// x = eᵗ.
    Log,
    /// x = lower + eᵗ.
    LogAbove,
    /// x = upper − eᵗ.
    LogBelow,
    /// x = lower + (upper − lower)·sigmoid(t).
    Logit,
}

/// What the macro found of a density in its variable.
#[derive(Clone, Copy, Debug)]
pub struct Warp {
    /// The variable.
    pub variable: Variable,
    /// Sign rules prove that the density of t is log-concave.
    pub concave: bool,
    /// How many numbers its data has.
    pub rows: usize,
}

impl Variable {
    /// The range of t, unless the support does not suit the variable.
    pub(crate) fn range(self, [lower, upper]: [f64; 2]) -> Option<[f64; 2]> {
        let (line, width) = ([f64::NEG_INFINITY, f64::INFINITY], upper - lower);
        match self {
            Self::Plain => Some([lower, upper]),
            Self::Log => (lower >= 0.0).then(|| [ln(lower), ln(upper)]),
            Self::LogAbove => lower.is_finite().then(|| [line[0], ln(width)]),
            Self::LogBelow => upper.is_finite().then(|| [line[0], ln(width)]),
            Self::Logit => width.is_finite().then_some(line),
        }
    }

    #[inline(always)]
    pub(crate) fn x(self, [lower, upper]: [f64; 2], t: f64) -> f64 {
        match self {
            Self::Plain => t,
            Self::Log => exp(t),
            Self::LogAbove => lower + exp(t),
            Self::LogBelow => upper - exp(t),
            Self::Logit if t < 0.0 => lower + (upper - lower) * sigmoid(t),
            Self::Logit => upper - (upper - lower) * sigmoid(-t),
        }
    }

    /// [`x`](Self::x) with no call and no branch, for a t within the reach of [`quick_exp`] unless it is x.
    #[inline(always)]
    pub(crate) fn quick_x(self, ends: [f64; 2], t: f64) -> f64 {
        match self {
            Self::Plain => t,
            Self::Log => quick_exp(t),
            Self::LogAbove => ends[0] + quick_exp(t),
            Self::LogBelow => ends[1] - quick_exp(t),
            Self::Logit => {
                let odds = quick_exp(-t.abs());
                ends[usize::from(t.is_sign_positive())]
                    - ((ends[1] - ends[0]) * odds / (1.0 + odds)).copysign(t)
            }
        }
    }

    pub(crate) fn t(self, [lower, upper]: [f64; 2], x: f64) -> f64 {
        match self {
            Self::Plain => x,
            Self::Log => ln(x),
            Self::LogAbove => ln(x - lower),
            Self::LogBelow => ln(upper - x),
            Self::Logit => ln((x - lower) / (upper - x)),
        }
    }

    /// ln|dx/dt|, up to a constant.
    pub(crate) fn log_stretch(self, t: f64) -> f64 {
        match self {
            Self::Plain => 0.0,
            Self::Logit => -softplus(t) - softplus(-t),
            _ => t,
        }
    }
}
