//! What `new` refuses, for every method.

use crate::common::{self, assert_says};
use rvg::sampler;

macro_rules! refused {
    ($($name:ident [$($method:meta),*] $keys:tt => $words:expr;)*) => {$(
        #[test]
        fn $name() {$({
            sampler! { #[method($method)] struct Wrong() $keys }
            assert_says(Wrong::new(), &$words);
        })*}
    )*};
}

refused! {
    not_integrable [table, ars, inverse, pinv, hinv, ninv, tdr, utdr, itdr, ssr, srou, nrou, arou] { support: 0.0.., density: |_| 1.0 } => ["integrable"];
    undefined [table, ars, rejection, inverse, pinv, hinv, ninv, tdr, utdr, itdr, ssr, srou, nrou, arou] { support: -1.0..1.0, density: |x| x.sqrt() } => ["undefined", "`0.0..1.0`"];
    two_modes [ars, tdr, utdr, ssr, srou, arou] { support: .., log_density: |x| -(x * x - 4.0).powi(2) } => ["concave", "table"];
    a_zero_between_two_hills [ars, tdr] { support: -1.0..1.0, density: |x| x * x } => ["concave", "x = 0"];
    a_gap [ars, arou] { support: 0.0..3.0, density: |x| if x > 1.0 && x < 2.0 { 0.0 } else { 1.0 } } => ["concave"];
    a_step_down [ars, utdr] { support: 0.0..2.0, density: |x| if x < 0.7 { 1.0001 } else { 1.0 } } => ["concave", "x = 0.7"];
    a_slight_convex_kink [ars, tdr] { support: .., log_density: |x| 1e-3 * (x - 0.3).abs() - x * x } => ["concave", "x = 0.3"];
    a_cusp [ars] { support: .., log_density: |x| -x.abs().sqrt() - x * x } => ["log-concave"];
    a_far_second_mode [ars, srou] { support: .., density: |x| (-x * x).exp() + (-(x - 1e7).powi(2)).exp() } => ["concave"];
    a_tail_too_heavy_for_c [tdr, tdr(c = -0.6)] { support: 1.0.., density: |x| x.powf(-1.5) } => ["T-concave"];
    a_pole [nrou, rejection] { support: 0.0..1.0, density: |x| 1.0 / x.sqrt() } => ["unbounded"];
    a_pole_inside [nrou, rejection] { support: 0.0..1.0, density: |x| (x - 0.3).abs().powf(-0.1) } => ["unbounded", "0.3"];
    a_heavy_tail [nrou] { support: 1.0.., density: |x| x.powf(-1.9) } => ["unbounded"];
    a_strong_pole_inside [table, pinv] { support: 0.0..1.0, density: |x| 1.0 / (x - 0.3).abs() } => ["integrable", "x = 0.3"];
    a_barely_divergent_tail [table] { support: 2.0.., density: |x| 1.0 / (x * x.ln()) } => ["integrable"];
    a_periodic_tail [table] { support: 1.0.., density: |x| x.sin().powi(2) } => ["integrable"];
    a_step_up [itdr] { support: 0.0..1.0, density: |x| 1.0 / x.sqrt() + if x > 0.5 { 0.1 } else { 0.0 } } => ["monotone", "x = 0.5"];
    a_narrow_dip_below_zero [table] { support: 0.0..1.0, density: |x| 1.0 - 2.0 * (-((x - 0.77) / 1e-6).powi(2)).exp() } => ["negative", "0.77"];
    a_product_of_negatives_under_a_root [table] { support: -2.0..-1.0, density: |x| x.sqrt() * x.sqrt() } => ["undefined"];
    a_negative_factor [table, ars] { support: .., density: |x| -(-x * x).exp() } => ["negative"];
    a_cdf_that_jumps [inverse, table] { support: 0.0..1.0, cdf: |x| if x < 0.5 { 0.4 * x } else { 0.6 + 0.4 * x } } => ["continuous"];
    a_narrow_fall_in_a_cdf [inverse] { support: 0.0..1.0, cdf: |x| x + 1e-5 * (-((x - 0.4) / 1e-6).powi(2)).exp() } => ["decreases", "0.4"];
    a_narrow_bump_that_the_cdf_lacks [inverse] { support: 0.0..1.0, cdf: |x| x, density: |x| 1.0 + (-((x - 0.37) / 1e-6).powi(2)).exp() } => ["does not agree"];
    a_narrow_bump_in_a_quantile [inverse] { support: 0.0..1.0, cdf: |x| x, quantile: |u| u + 1e-6 * (-((u - 0.37) / 1e-6).powi(2)).exp() } => ["quantile", "cdf"];
    a_narrow_bump_in_a_derivative [ars] { support: .., log_density: |x| -x * x, derivative: |x| -2.0 * x + 10.0 * (-((x - 1.2345) / 1e-6).powi(2)).exp() } => ["derivative", "1.234"];
    a_mode_on_the_lower_hill [nrou] { support: .., density: |x| (-x * x).exp() + 2.0 * (-((x - 9.0) / 1e-6).powi(2)).exp(), mode: 0.0 } => ["`mode`", "x = 9"];
    a_wrong_area [utdr, ssr, srou] { support: 0.0.., density: |x| 3.0 * (-x).exp(), area: 1.0 } => ["`area` is 1", "is 3"];
}

#[test]
fn a_prover_that_gives_up_says_so_and_does_not_refuse() {
    // h is a straight line, but only to an algebra that knows that sin² + cos² is 1.
    sampler! {
        #[method(ars)] struct Disguised() { support: 0.0..9.0, log_density: |x| x.sin().powi(2) + x.cos().powi(2) + (1.0 + x.cos().exp()).ln() - (-x.cos()).exp().ln_1p() - x.cos() - x }
        #[method(ars)] #[proved] struct Strict() { support: 0.0..9.0, log_density: |x| x.sin().powi(2) + x.cos().powi(2) + (1.0 + x.cos().exp()).ln() - (-x.cos()).exp().ln_1p() - x.cos() - x }
    }
    let sampler = Disguised::new().unwrap();
    assert!(
        !sampler.report().is_proved()
            && sampler.report().to_string().contains("checked:  the density is log-concave")
    );
    let points = common::points_from(|p| -(p * (-9f64).exp_m1()).ln_1p());
    common::assert_fits("disguised", &points, 100_000, &mut |rng| sampler.try_sample(rng).unwrap());
    assert_says(Strict::new(), &["#[proved]", "log-concave"]);
}
