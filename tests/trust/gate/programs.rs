//! The programs of the topic `gate` on smoothness and precision.

use crate::common::programs::{squeezed, topic};
use crate::common::{assert_says, generator};
use rand::distr::Distribution;
use rvg::sampler;

crate::programs! {
    range_from_a_line_through_the_station_once {
        sampler! { struct S(r: f64, d: f64) { support: .., log_density: |x| -0.5 * (r - x.hypot(d)).powi(2) } }
    } 2000 draws of (r, d) = (20.0, 0.0), |rng| S::sample_once(rng, r, d).unwrap();

    single_lands_in_an_empty_bin_new {
        sampler! { struct S(e: &[f64], h: &[f64]) -> f32 { support: e[0]..e[e.len() - 1], density: |x| rvg::math::histogram(x, e, h) } }
    } 400_000 draws of s = S::new(
        (1000..2000).map(f64::from).collect::<Vec<_>>().leak(),
        (0..999).map(|i| f64::from(1 - i % 2)).collect::<Vec<_>>().leak(),
    ).unwrap(), |rng| {
        let x = s.sample(rng);
        assert!((x as u32).is_multiple_of(2), "{x} is in an empty bin");
        x.into()
    };
}

/// A test for each program that may be refused: its code in braces, the call, and what the error says.
macro_rules! refused {
    ($($name:ident { $($code:tt)* } $call:expr => $words:expr;)*) => {
        const REFUSED: &[&str] = &[$(stringify!($name)),*];

        $(#[test]
        fn $name() {
            $($code)*
            let program = topic("gate").find(|program| program["name"] == stringify!($name)).unwrap();
            assert_eq!(squeezed(stringify!($($code)*)), squeezed(program["code"].as_str().unwrap()));
            assert_eq!(program["expect"], "draws_or_error");
            assert_says($call, &$words);
        })*
    };
}

refused! {
    kink_under_ars_new {
        sampler! { #[method(ars)] struct S(r: f64, d: f64) { support: .., log_density: |x| -0.5 * (r - x.hypot(d)).powi(2) } }
    } S::new(2.0, 0.0) => ["not log-concave"];

    pareto_shape_nearly_zero_new {
        sampler! { struct S(xi: f64) { support: 0.0.., quantile: |u| ((1.0 - u).powf(-xi) - 1.0) / xi } }
    } S::new(0.1 + 0.2 - 0.3) => ["`quantile`", "precision", "exp_m1"];

    pareto_shape_nearly_zero_once {
        sampler! { struct S(xi: f64) { support: 0.0.., quantile: |u| ((1.0 - u).powf(-xi) - 1.0) / xi } }
    } S::sample_once(&mut generator("pareto"), 0.1 + 0.2 - 0.3) => ["`quantile`", "precision"];

    huge_covariate_once {
        sampler! { struct S(w: &[f64], y: &[f64]) { support: -9.0..9.0, log_density: |b| w.iter().zip(y).map(|(&w, &y)| y * w * b - (1.0 + (w * b).exp()).ln()).sum::<f64>() } }
    } S::sample_once(&mut generator("covariate"), &[1.0, 1e20], &[0.0, 1.0]) => ["precision"];

    own_likelihood_underflows_new {
        fn likelihood(p: f64, y: &[bool]) -> f64 { y.iter().map(|&k| if k { p } else { 1.0 - p }).product() } sampler! { struct S(y: &[bool]) { support: 0.0..1.0, density: |p| likelihood(p, y) } }
    } S::new(&(0..1215).map(|i| i < 365).collect::<Vec<_>>()) => ["underflows", "`log_density`"];
}

#[test]
fn each_is_in_the_data() {
    for name in DRAWN.iter().chain(REFUSED) {
        assert!(topic("gate").any(|program| program["name"] == *name), "{name}");
    }
}
