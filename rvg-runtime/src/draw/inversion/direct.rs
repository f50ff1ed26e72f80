//! Inversion by a formula: the given quantile function, or the CDF solved for x.

use super::window::Window;
use super::{nearer_tail, outside};
use crate::draw::storage::record::{Field, Record, record};
use crate::draw::storage::summary::Route;
use crate::model::formulas::{Cdf, Quantile, Solved};
use crate::model::{Model, Target};

/// Below this, the solution for the lower tail loses at most five bits.
const UPPER_TAIL: f64 = 31.0 / 32.0;

#[derive(Clone, Copy)]
pub enum Direct {
    Given(Window),
    Solved,
    /// The same, where the macro has proved it. It needs no words.
    Proved,
    /// The CDF is solved for any level, and has these on the support.
    Rescaled(Window),
}

record! {
    /// The whole table. A CDF that is solved as it stands has an empty window.
    pub struct Kept {
        pub window: Window,
        pub is_given: bool,
    }
}

impl Direct {
    pub fn route(self) -> Route {
        if matches!(self, Self::Given(_)) { Route::Given } else { Route::Solved }
    }

    pub fn to_words(self) -> [f64; Kept::WORDS] {
        let window = match self {
            Self::Given(window) | Self::Rescaled(window) => window,
            Self::Solved | Self::Proved => Window { start: 0.0, length: 0.0 },
        };
        Kept { window, is_given: matches!(self, Self::Given(_)) }.to_words()
    }

    /// The inverse of `to_words`; nothing for the longer table of another method.
    #[inline]
    pub fn read(words: &[f64]) -> Option<Self> {
        if words.is_empty() {
            return Some(Self::Proved);
        }
        Some(match Kept::from_words(words.try_into().ok()?) {
            Kept { window, is_given: true } => Self::Given(window),
            Kept { window, .. } if window.length == 0.0 => Self::Solved,
            Kept { window, .. } => Self::Rescaled(window),
        })
    }

    #[inline(always)]
    pub fn quantile<M: Model>(self, model: &M, u: f64) -> f64 {
        outside(model.spec(), u).unwrap_or_else(|| {
            let x = match (self, nearer_tail(u)) {
                (Self::Given(window), _) => model.fields::<Quantile<_>, _>(window.at(u)).x,
                (Self::Rescaled(window), _) => {
                    model.fields::<Solved<_>, _>(window.start + u * window.length).below
                }
                // Both sides then hold everywhere, and a branch that is seldom taken is foreseen.
                (Self::Proved, _) if u < UPPER_TAIL => model.fields::<Solved<_>, _>(u).below,
                (Self::Solved, (0, mass)) => model.fields::<Solved<_>, _>(mass).below,
                (_, (_, mass)) => model.fields::<Solved<_>, _>(mass).above,
            };
            if x.is_nan() { x } else { model.spec().confine(x) }
        })
    }

    pub fn cdf(self, target: &dyn Target, x: f64) -> f64 {
        match self {
            Self::Given(window) => window.cdf(target, x),
            Self::Rescaled(window) => {
                ((target.evaluate::<Cdf<_>>(x).level - window.start) / window.length).clamp(0.0, 1.0)
            }
            Self::Solved | Self::Proved => target.evaluate::<Cdf<_>>(x).level.clamp(0.0, 1.0),
        }
    }
}
