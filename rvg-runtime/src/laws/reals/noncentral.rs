//! The non-central chi-squared law, halved: a gamma law whose shape is raised by a Poisson count (Patnaik 1949).

use crate::laws::gamma::Gamma;
use crate::laws::integers::Poisson;
use crate::laws::law::{Anchor, Count, Law, Positive};
use crate::laws::source::{Shapes, Source};
use crate::number::math::{ln, sqrt};
use crate::number::{Order, Real, Special};
use rand_core::Rng;

/// e^−z·z^((shape − 1) / 2)·I(2√(centrality·z)), where I has the order shape − 1.
#[derive(Clone, Copy, Debug)]
pub struct NoncentralGamma {
    /// Above zero.
    pub shape: f64,
    /// The mean of the count.
    pub centrality: f64,
}

impl NoncentralGamma {
    /// Its shape is NaN if there is no count, which makes its draw NaN.
    #[inline(always)]
    fn component<S: Shapes, R: Rng + ?Sized>(&self, source: &mut Source<S, R>) -> Gamma {
        let count = Poisson { mean: self.centrality }.draw(source);
        Gamma { shape: self.shape + count.map_or(f64::NAN, |count| count as i64 as f64) }
    }
}

impl Law for NoncentralGamma {
    #[inline(always)]
    fn is_served(&self) -> bool {
        self.is_proper()
    }

    #[inline(always)]
    fn draw<S: Shapes, R: Rng + ?Sized>(&self, scale: f64, source: &mut Source<S, R>) -> f64 {
        self.component(source).draw(scale, source)
    }

    fn anchor(&self) -> Anchor {
        let (order, z) = (self.shape - 1.0, (self.shape + self.centrality).max(1.0));
        let scaled =
            (2.0 * sqrt(self.centrality * z)).apply(&Special::ScaledI.with(Order::Value, [order, 0.0]));
        let gap = sqrt(z) - sqrt(self.centrality);
        Anchor { z, ln_pdf: scaled + order * ln(2.0 * z) - gap * gap }
    }
}

impl Positive for NoncentralGamma {
    #[inline(always)]
    fn is_proper(&self) -> bool {
        Gamma { shape: self.shape }.is_proper() & Poisson { mean: self.centrality }.is_served()
    }

    #[inline(always)]
    fn ln_draw<S: Shapes, R: Rng + ?Sized>(&self, source: &mut Source<S, R>) -> f64 {
        self.component(source).ln_draw(source)
    }

    #[inline(always)]
    fn ln_reach(&self) -> [f64; 2] {
        let most = Gamma { shape: self.shape + Poisson { mean: self.centrality }.reach() };
        [Gamma { shape: self.shape }.ln_reach()[0], most.ln_reach()[1]]
    }
}
