//! The ways in which `sample_once` makes a draw.

use crate::gate::Unchecked;
use crate::model::Variable;
use core::fmt::{self, Display};

/// One draw, and how it was made.
#[derive(Clone, Copy, Debug)]
pub struct Drawn<V = f64> {
    /// The draw.
    pub x: Unchecked<V>,
    /// The route that made it.
    pub route: Route,
}

/// A route of `sample_once`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Route {
    Family,
    Law,
    Formula,
    Root,
    Knots,
    ModeAndArea,
    Tangents,
    Secants,
    Concave(Variable),
    Raised(Variable),
    Staircase,
    Walk,
    Search,
    Table,
}

impl Route {
    #[inline]
    pub(crate) fn drew<V>(self, x: V) -> Drawn<V> {
        Drawn { x: Unchecked::new(x), route: self }
    }
}

impl Display for Route {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = |variable: Variable| match variable {
            Variable::Plain => "x",
            Variable::Log => "ln(x)",
            Variable::LogAbove => "ln(x - lower end)",
            Variable::LogBelow => "ln(upper end - x)",
            Variable::Logit => "the logit of x",
        };
        match *self {
            Self::Family => f.write_str("the baked tables of its family"),
            Self::Law => f.write_str("the algorithm of its law"),
            Self::Formula => f.write_str("inversion by a formula"),
            Self::Root => f.write_str("inversion of the CDF by Newton's method"),
            Self::Knots => f.write_str("a pass over the knots"),
            Self::ModeAndArea => f.write_str("a hat from the given mode and area"),
            Self::Tangents => f.write_str("tangents, since the density is concave"),
            Self::Secants => f.write_str("adaptive rejection, checking the shape at each point"),
            Self::Concave(variable) => {
                write!(f, "tangents, since the density of {} is log-concave", name(variable))
            }
            Self::Raised(variable) => {
                write!(f, "tangents in {}, raised by bounds on the curvature", name(variable))
            }
            Self::Staircase => f.write_str("a staircase of interval bounds, which is slow"),
            Self::Walk => f.write_str("a walk over the support"),
            Self::Search => f.write_str("a search on the CDF that the masses are differences of"),
            Self::Table => f.write_str("the method's whole set-up, which is slow"),
        }
    }
}
