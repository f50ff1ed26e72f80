//! Inversion by a formula: the given quantile function, or the CDF solved for x.

use super::outside;
use super::window::Window;
use crate::draw::storage::record::{Field, Record, record};
use crate::draw::storage::summary::Route;
use crate::model::formulas::{Cdf, Quantile, Solved};
use crate::model::{Model, Target, rescue_quantile};
use crate::number::{Real, Wide};

/// Up to here, the solution for the lower tail loses at most five bits, and a branch that is so seldom taken is foreseen.
pub const UPPER_TAIL: f64 = 31.0 / 32.0;

#[derive(Clone, Copy)]
pub enum Direct {
    Given(Window),
    /// The solution for the lower tail serves up to this probability.
    Solved(f64),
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
            Self::Solved(reach) => Window { start: reach, length: 0.0 },
        };
        Kept { window, is_given: matches!(self, Self::Given(_)) }.to_words()
    }

    /// The inverse of `to_words`; nothing for the longer table of another method. A solution that the macro has proved
    /// needs no words.
    #[inline]
    pub fn read(words: &[f64]) -> Option<Self> {
        if words.is_empty() {
            return Some(Self::Solved(UPPER_TAIL));
        }
        Some(match Kept::from_words(words.try_into().ok()?) {
            Kept { window, is_given: true } => Self::Given(window),
            Kept { window, .. } if window.length == 0.0 => Self::Solved(window.start),
            Kept { window, .. } => Self::Rescaled(window),
        })
    }

    #[inline(always)]
    pub fn quantile<M: Model>(self, model: &M, u: f64) -> f64 {
        outside(model.spec(), u).unwrap_or_else(|| {
            let x = match self {
                Self::Given(window) => match model.fields::<Quantile<_>, _>(window.at(u)).x {
                    x if x.is_nan() => by_logarithms(model, window.at(u)),
                    x => x,
                },
                Self::Rescaled(window) => model.fields::<Solved<_>, _>(window.at(u)).below,
                Self::Solved(reach) if u <= reach => model.fields::<Solved<_>, _>(u).below,
                Self::Solved(_) => model.fields::<Solved<_>, _>(1.0 - u).above,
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
            Self::Solved(_) => target.evaluate::<Cdf<_>>(x).level.clamp(0.0, 1.0),
        }
    }
}

/// It takes no `&dyn Target`, which would compile every other formula too.
#[cold]
#[inline(never)]
fn by_logarithms<M: Model>(model: &M, u: f64) -> f64 {
    rescue_quantile(model.spec(), model.fields(Wide::of(u)))
}
