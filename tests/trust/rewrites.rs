//! A form that is taken for its digits stands for the written one everywhere.

use crate::common::{assert_fits, by_quadrature};
use rand::distr::Distribution;
use rvg::sampler;

/// Tests draws, built and one at a time, against the same text as plain Rust.
macro_rules! as_written {
    ($($name:ident: $from:literal..$to:literal, |$x:ident| $density:expr;)*) => {$(
        #[test]
        fn $name() {
            sampler! { struct S() { support: $from..$to, density: |$x| $density } }
            let (points, built) = (by_quadrature($from, $to, |$x: f64| f64::ln($density)), S::new().unwrap());
            assert_fits("built", &points, 30_000, &mut |rng| built.sample(rng));
            assert_fits("once", &points, 1000, &mut |rng| S::sample_once(rng).unwrap());
        }
    )*};
}

as_written! {
    a_series_hides_no_peak: 0.0..3.0, |x| (x - x.sin()) / x.powi(3) + 20.0 * (-17e3 * (x * x - 0.16).powi(2)).exp();
    a_series_hides_no_dip: 0.0..1.0, |x| (x - x.sin()) / x.powi(3) * (1.0 - (-17e3 * (x * x - 0.16).powi(2)).exp());
    a_difference_of_roots_of_zero: -2.0..3.0, |x| (x.max(0.0) + 1.0).sqrt() - x.max(0.0).sqrt();
    a_difference_of_exponentials_of_infinity: -2.0..3.0, |x| (x.max(0.0).ln() + 1.0).exp() - x.max(0.0).ln().exp();
}
