//! Audits tables, and shows that the auditor finds a wrong one.

use crate::auditor::{audit, probes};
use crate::interface::{Michel, Small};
use crate::ridges::{Beam, Gamma, Quadrant, Saltire};
use crate::shapes::{Chain, Correlated, Dirichlet, Dome, Funnel, Needle, Student};
use rvg::__private::joint::Audited;

macro_rules! audited {
    ($($name:ident: $sampler:expr, |$($variable:ident),*| $h:expr;)*) => {$(
        #[test]
        fn $name() {
            let sampler = $sampler;
            let h = |point: &[f64]| { let &[$($variable),*] = point else { unreachable!() }; $h };
            audit(sampler.words(), &sampler.support(), &h, &probes(&sampler.support())).unwrap();
        }
    )*};
}

audited! {
    baked: Michel, |x, c| michel(&[x, c]);
    capped: Small, |x, y| -x * x - y * y;
    correlated: Correlated::new(2.0, 0.5, 0.8).unwrap(), |x, y| -((2.0 * x - 4.0).powi(2) - 1.6 * (2.0 * x - 4.0) * y + y * y) / 0.72;
    student: Student::new(1.0).unwrap(), |x, y| -1.5 * ((x - y).powi(2) + y * y).ln_1p();
    dirichlet: Dirichlet::new(0.5, 2.0, 3.0).unwrap(), |x, y| (y / x.sqrt() * (1.0 - x - y).max(0.0).powi(2)).ln();
    needle: Needle::new(1e-3).unwrap(), |x, y| ((-x * x - y * y).exp() + 1e6 * (-1e6 * ((x - 5.3).powi(2) + (y + 0.7).powi(2))).exp()).ln();
    dome: Dome::new().unwrap(), |x, y| 0.5 * (1.0 - x * x - y * y).max(0.0).ln();
    funnel: Funnel::new().unwrap(), |v, x| -v * v / 18.0 - v / 2.0 - x * x * (-v).exp() / 2.0;
    baked_ridge: Beam, |x, y| -0.5 * (x * x + 1e12 * (y - 0.3 * x - 2.0).powi(2));
    ridge_into_a_corner: Quadrant::new(0.05).unwrap(), |x, y| -x - (y - 0.7 * x).abs() / 0.05;
    mirrored_ridges: Saltire::new(1.0, -1.0, 0.01).unwrap(), |x, y| -0.5 * x * x - 5e3 * (y.abs() - x.abs()).powi(2) + (-2e4 * (x * y).abs()).exp().ln_1p();
    gamma: Gamma::new(5.0, 10.0, 2.0).unwrap(), |a, b| 5.0 * (a * b.ln() - libm::lgamma(a)) + 2.0 * (a - 1.0) - 10.0 * b;
    chain: Chain::new().unwrap(), |x, y, z, w| -(x * x + (y - x).powi(2) + (z - y).powi(2) + (w - z).powi(2)) / 2.0;
}

fn michel(point: &[f64]) -> f64 {
    let (x, c) = (point[0], point[1]);
    (x * x * (3.0 - 2.0 * x + c * (1.0 - 2.0 * x))).ln()
}

#[test]
fn the_auditor_finds_each_kind_of_mistake() {
    let (words, probes) = (Michel.words(), probes(&Michel.support()));
    let says = |words: &[f64], h: &dyn Fn(&[f64]) -> f64, text: &str| {
        assert!(audit(words, &Michel.support(), h, &probes).unwrap_err().contains(text))
    };
    says(words, &|point| michel(point) + 0.01, "of the cap");
    says(words, &|point| michel(point) - 0.01, "of the cap");
    let mut lowered = words.to_vec();
    lowered[words.len() - 1] *= 0.99;
    says(&lowered, &michel, "the chance");
    assert!(
        audit(words, &[(0.0, 2.0), (-1.0, 1.0)], &michel, &[vec![1.2, 0.0]])
            .unwrap_err()
            .contains("in 0 boxes")
    );
}
