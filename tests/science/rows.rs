//! Likelihoods of so many rows that their cells are bounded from floats and a few enclosures.

use crate::reference::assert_proved;
use rvg::sampler;

#[test]
fn a_long_likelihood_is_exact_with_one_mode_or_two() {
    sampler! {
        struct Logistic(x: &[f64], y: &[f64]) {
            support: ..,
            log_density: |b| x.iter().zip(y).map(|(x, y)| y * b * x - (1.0 + (b * x).exp()).ln()).sum::<f64>(),
        }
        struct Cauchy(x: &[f64]) { support: .., log_density: |m| -x.iter().map(|x| (1.0 + (x - m).powi(2)).ln()).sum::<f64>() }
    }
    let x: Vec<f64> = (0..1000).map(|i| f64::from(i % 7) - 2.5).collect();
    let y: Vec<f64> = (0..1000).map(|i| f64::from(u8::from(i % 7 + i % 5 > 4))).collect();
    let logistic = Logistic::new(&x, &y).unwrap();
    assert_proved("long_logistic", &logistic, logistic.report());
    assert!(logistic.report().expected_trials() < 1.01);
    let x: Vec<f64> = (0..1000).map(|i| f64::from(i % 2) * 6.0 + f64::from(i % 5) / 10.0).collect();
    let cauchy = Cauchy::new(&x).unwrap();
    assert_proved("long_cauchy", &cauchy, cauchy.report());
}
