//! `pinv`: piecewise polynomial inversion from the density alone (Derflinger, Hörmann and Leydold 2010).

use crate::inversion::inversion_method;
use crate::inversion::lookup::Lookup;
use crate::method::Inversion;
use crate::target::Model;

/// The method `pinv`, with polynomials of degree 7.
#[derive(Clone, Copy, Debug)]
pub struct Pinv;

inversion_method!(Pinv, "pinv", |target, proofs| Self::plan(
    target,
    proofs,
    crate::inversion::DEFAULT_U_ERROR
));

impl Inversion for Pinv {
    #[inline]
    fn quantile<M: Model>(words: &[f64], model: &M, u: f64) -> f64 {
        Lookup::<8>::new(words).quantile(model.spec(), u)
    }

    #[inline]
    fn quantiles<M: Model>(words: &[f64], model: &M, values: &mut [f64]) {
        Lookup::<8>::new(words).quantiles(model.spec(), values);
    }

    fn cdf<M: Model>(words: &[f64], _: &M, x: f64) -> f64 {
        Lookup::<8>::new(words).integral().cdf(x)
    }
}

#[cfg(feature = "alloc")]
mod fit {
    use super::Pinv;
    use crate::fault::Fault;
    use crate::inversion::leaves::{Span, Trial};
    use crate::method::Plan;
    use crate::proof::Proofs;
    use crate::target::Target;

    /// The extremes of the Chebyshev polynomial T₇, on 0..=1.
    const NODES: [f64; 8] =
        [0.0, 0.049_515_566, 0.188_255_099, 0.388_739_533, 0.611_260_467, 0.811_744_901, 0.950_484_434, 1.0];

    impl Pinv {
        pub(crate) fn plan(
            target: &dyn Target,
            proofs: &mut Proofs,
            default_error: f64,
        ) -> Result<Plan, Fault> {
            crate::inversion::layout::plan(target, proofs, default_error, newton)
        }
    }

    /// Newton's interpolation through points of the CDF whose probabilities are near the Chebyshev nodes.
    fn newton(span: &mut Span) -> Option<Trial<8>> {
        let [start, end] = span.ends;
        let length = end - start;
        // A Möbius map through the middle is exact for a tail like 1/x², and close for the others.
        let middle = span.share_at(start + 0.5 * length);
        let skew = (1.0 - middle) / middle;
        let (mut t, mut y) = ([0.0; 8], [0.0; 8]);
        (t[7], y[7]) = (1.0, length);
        let inner: [f64; 6] = core::array::from_fn(|i| {
            start + length * (NODES[i + 1] * skew / (1.0 + NODES[i + 1] * (skew - 1.0)))
        });
        t[1..7].copy_from_slice(&span.shares_at(inner));
        y[1..7].copy_from_slice(&inner.map(|x| x - start));
        if (0..8).any(|i| !((t[i] - NODES[i]).abs() < 0.2 * NODES[i].min(1.0 - NODES[i]) + 1e-9)) {
            return None;
        }
        for order in 1..8 {
            for i in (order..8).rev() {
                y[i] = (y[i] - y[i - 1]) / (t[i] - t[i - order]);
            }
        }
        for order in (0..7).rev() {
            for i in order..7 {
                y[i] -= (t[order] - 0.5) * y[i + 1];
            }
        }
        y[0] += start;
        // The error is largest between the nodes, and the quantile is roughest at the tail's end.
        Some(Trial {
            terms: y,
            tests: core::array::from_fn(|i| if i == 0 { 0.25 * t[1] } else { 0.5 * (t[i - 1] + t[i]) }),
        })
    }
}
