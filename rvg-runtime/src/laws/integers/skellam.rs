//! The Skellam law, which is that of the difference of two Poisson counts.

use super::poisson::Poisson;
use crate::laws::law::{Count, Failure};
use crate::laws::source::{Shapes, Source};
use rand_core::Rng;

/// (gain / loss)^(k/2)·I_|k|(2·√(gain·loss)), on all the integers.
#[derive(Clone, Copy, Debug)]
pub struct Skellam {
    /// The mean of the count that is added.
    pub gain: f64,
    /// That of the one that is taken away.
    pub loss: f64,
}

impl Count for Skellam {
    #[inline(always)]
    fn is_served(&self) -> bool {
        Poisson { mean: self.gain }.is_served() & Poisson { mean: self.loss }.is_served()
    }

    #[inline(always)]
    fn draw<S: Shapes, R: Rng + ?Sized>(&self, source: &mut Source<S, R>) -> Result<i128, Failure> {
        Ok(Poisson { mean: self.gain }.draw(source)? - Poisson { mean: self.loss }.draw(source)?)
    }
}
