//! Inversion by a formula: the given quantile function, or the CDF solved for x.

use super::{nearer_tail, outside};
use crate::analysis::window::Window;
use crate::fault::Fault;
use crate::method::Route;
use crate::number::floats::ulp;
use crate::target::formulas::{Cdf, Quantile, Solved};
use crate::target::{Formula, Model, Source, Target};

#[derive(Clone, Copy)]
pub enum Direct {
    Given(Window),
    Solved,
}

impl Direct {
    /// The direct way to invert, unless there is none that is accurate on this support.
    pub fn new(target: &dyn Target) -> Result<Option<Self>, Fault> {
        let spec = target.numbers();
        match spec.has(Formula::Quantile).then(|| Window::new(target)) {
            Some(Ok(window)) => Ok(Some(Self::Given(window))),
            Some(Err(fault)) if spec.layout.source == Source::Quantile => Err(fault),
            _ => Ok((spec.has(Formula::Solved) && solution_fits(target)).then_some(Self::Solved)),
        }
    }

    pub fn route(self) -> Route {
        if matches!(self, Self::Solved) { Route::Solved } else { Route::Given }
    }

    pub fn words(self) -> [f64; 2] {
        if let Self::Given(window) = self { [window.start, window.length] } else { [0.0; 2] }
    }

    /// The inverse of `words`; nothing for the longer table of another method.
    #[inline]
    pub fn read(words: &[f64]) -> Option<Self> {
        match *words {
            [_, 0.0] => Some(Self::Solved),
            [start, length] => Some(Self::Given(Window { start, length })),
            _ => None,
        }
    }

    #[inline]
    pub fn quantile<M: Model>(self, model: &M, u: f64) -> f64 {
        outside(model.spec(), u).unwrap_or_else(|| {
            let x = match (self, nearer_tail(u)) {
                (Self::Given(window), _) => model.fields::<Quantile<_>, _>(window.at(u)).x,
                (Self::Solved, (0, mass)) => model.fields::<Solved<_>, _>(mass).below,
                (Self::Solved, (_, mass)) => model.fields::<Solved<_>, _>(mass).above,
            };
            if x.is_nan() { x } else { model.spec().confine(x) }
        })
    }

    pub fn cdf(self, target: &dyn Target, x: f64) -> f64 {
        match self {
            Self::Given(window) => window.cdf(target, x),
            Self::Solved => target.evaluate::<Cdf<_>>(x).level.clamp(0.0, 1.0),
        }
    }
}

/// Whether the CDF runs from 0 to 1 over the support, and the solution took the right branches.
fn solution_fits(target: &dyn Target) -> bool {
    let range = target.numbers().range();
    let cdf = |x: f64| target.evaluate::<Cdf<_>>(x).level;
    (0..2).all(|side| {
        let solved = |mass: f64| {
            let Solved { below, above } = target.plain(mass);
            [below, above][side]
        };
        let beyond = |x: f64| if side == 0 { cdf(x) } else { 1.0 - cdf(x) };
        let (far, slack) = (solved(1e-22), 8.0 * ulp(range[side]));
        let inside = far.is_finite() && far >= range[0] - slack && far <= range[1] + slack;
        inside
            && beyond(range[side]).abs() < 1e-15
            && [0.02, 0.4].iter().all(|&mass| (beyond(solved(mass)) - mass).abs() < 1e-11)
    })
}
