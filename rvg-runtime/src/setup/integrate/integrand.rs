//! How generated code asks for the table of an integral, and keeps it.

use crate::draw::antiderivative::Antiderivative;
use crate::error::{Arguments, Error};
use crate::model::Cost;
use crate::number::Wide;

/// A function to integrate.
#[derive(Clone, Copy)]
pub struct Integrand<'a> {
    /// Encloses it.
    pub value: &'a dyn Fn(Wide) -> Wide,
    /// Encloses it and its first two derivatives.
    pub derivatives: &'a dyn Fn(Wide) -> [Wide; 3],
    /// How many knots the measured tables in it have. Each may take a few panels.
    pub knots: f64,
    /// The length after which a hazard repeats, or ∞. One such length is all that is tabulated.
    pub period: f64,
    /// What it costs: `height` for its value, and `slope` with its derivatives.
    pub cost: Cost,
    /// Whether it is a hazard, whose integral needs absolute accuracy, and only while there are survivors.
    pub is_hazard: bool,
}

/// The table of an integral that depends on parameters.
#[derive(Clone, Debug)]
pub struct Tabulation {
    #[cfg(feature = "alloc")]
    words: alloc::vec::Vec<f64>,
    #[cfg(not(feature = "alloc"))]
    words: [f64; 0],
}

impl Tabulation {
    /// The integral as a function.
    #[inline]
    pub fn view(&self) -> Antiderivative<'_> {
        Antiderivative(&self.words)
    }
}

impl Integrand<'_> {
    /// The table of the integral from `fixed`, for limits in `range`.
    #[inline]
    pub fn tabulate(self, fixed: f64, range: [f64; 2], sampler: Arguments) -> Result<Tabulation, Error> {
        let _ = (fixed, range);
        #[cfg(feature = "alloc")]
        return self
            .words(fixed, range)
            .map(|words| Tabulation { words })
            .map_err(|fault| sampler.blame(fault));
        #[cfg(not(feature = "alloc"))]
        return Err(sampler.blame(crate::error::Fault::NeedsAllocator));
    }
}
