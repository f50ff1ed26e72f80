//! No rewrite loses digits that the written expression keeps.

use super::TIMESTAMPS;
use crate::common::{assert_fits, by_quadrature};
use approx::assert_relative_eq;
use rand::distr::Distribution;
use rvg::sampler;

#[test]
fn terms_that_cancel_row_by_row_stay_together() {
    let (starts, ends) = (&TIMESTAMPS.0[..2000], &TIMESTAMPS.1[..2000]);
    let waited: f64 = starts.iter().zip(ends).map(|(s, e)| e - s).sum();
    let points = by_quadrature(0.08, 0.12, |r| 2000.0 * r.ln() - r * waited);
    macro_rules! spellings {
        ($(|$r:ident, $s:ident, $e:ident| $row:expr;)*) => {$({
            sampler! { struct Rate(a: &[f64], b: &[f64]) { support: 0.0.., log_density: |$r| a.iter().zip(b).map(|(&$s, &$e)| $row).sum::<f64>() } }
            let (built, label) = (Rate::new(starts, ends).unwrap(), stringify!($row));
            assert_fits(label, &points, 20_000, &mut |rng| built.sample(rng));
            assert_fits(label, &points, 1000, &mut |rng| Rate::sample_once(rng, starts, ends).unwrap());
        })*};
    }
    spellings! {
        |r, s, e| r.ln() - r * (e - s);
        |r, s, e| r.ln() + r * s - e * r;
        |r, s, e| (r * (-r * (e - s)).exp()).ln();
        |r, s, e| -0.5 * (2.0 * r * (e - s) - (r * r).ln());
    }
}

#[test]
fn a_sum_over_data_is_right_to_its_last_digit() {
    sampler! { struct Tilt(y: &[f64], total: f64) { support: 0.0..1.0, log_density: |x| y.iter().map(|y| x * y).sum::<f64>() - x * total } }
    let y = vec![0.1; 100_000];
    // Added one by one, these come to 10000.00000002.
    assert!(Tilt::new(&y, 10_000.0).unwrap().log_density(1.0).abs() < 1e-11);
}

#[test]
fn a_logarithm_of_a_ratio_near_one_is_not_split() {
    sampler! { struct Pareto(y: &[f64], least: f64) { support: 0.0.., log_density: |k| y.iter().map(|y| k.ln() - k * (y / least).ln()).sum::<f64>() } }
    let y = [1e300 * (1.0 + 4e-15), 1e300 * (1.0 + 8e-15)];
    let slope = 2.0 / 1e14 - y.iter().map(|y: &f64| (y / 1e300).ln()).sum::<f64>();
    assert_relative_eq!(
        Pareto::new(&y, 1e300).unwrap().log_density_derivative(1e14),
        slope,
        max_relative = 1e-12
    );
}

#[test]
fn a_difference_of_parameters_is_not_multiplied_out() {
    sampler! { struct Wait(start: f64, end: f64) { support: 0.0.., cdf: |x| x * x / (x * x + (end - start).powi(2)) } }
    assert_relative_eq!(Wait::new(1.7e15, 1.7e15 + 3.0).unwrap().quantile(0.5), 3.0, max_relative = 1e-12);
}

#[test]
fn what_goes_into_a_step_is_computed_as_written() {
    macro_rules! steps {
        ($(|$a:ident = $value:expr, $y:ident| $step:expr;)*) => {$({
            sampler! { struct S($a: f64, $y: &[f64]) { support: 0.0..2.0, log_density: |x| x * $step } }
            let ($a, $y): (f64, _) = ($value, [0.1f64; 10]);
            assert_eq!(S::new($a, &$y).unwrap().log_density(1.0), $step, "{}", stringify!($step));
        })*};
    }
    steps! {
        |a = 1000.0, y| a.log10().floor() + 2.0 * (a - 992.0).log2().ceil();
        |a = 3.0, y| (a * 0.1 * 10.0).ceil() + (a.exp2() as i32) as f64;
        |a = 1e-20, y| if a.exp() > 1.0 { 1.0 } else { 2.0 };
        |a = 1.0, y| if y.iter().sum::<f64>() < a { 1.0 } else { 2.0 };
        |a = 1e17, y| a % 7.0 + 1.0 % y[0];
    }
}
