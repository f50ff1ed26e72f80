//! A report says where the draws are not just what was typed.

use rvg::sampler;

#[test]
fn a_cdf_that_starts_above_zero_is_said_to_be_rescaled() {
    sampler! {
        struct Baked { support: 0.0.., cdf: |x| 0.7 + 0.3 * (1.0 - (-x).exp()) }
        struct Built(p: f64) { support: 0.0.., cdf: |x| p + (1.0 - p) * (1.0 - (-x).exp()) }
        #[method(table)] struct Boxed(p: f64) { support: 0.0.., cdf: |x| p + (1.0 - p) * (1.0 - (-x).exp()) }
    }
    for report in [Baked.report(), Built::new(0.7).unwrap().report(), Boxed::new(0.7).unwrap().report()] {
        assert!(report.to_string().contains("from 0.7 to 1 on the support, and is rescaled"), "{report}");
    }
}

#[test]
fn a_lump_at_a_bound_is_named() {
    sampler! {
        struct Floored { support: 0.0.., quantile: |u| (u - 0.3).max(0.0) }
        struct Capped(top: f64) { support: 0.0..top, quantile: |u| (10.0 * u).min(top) }
    }
    let says = |report: rvg::Report, words: &str| report.to_string().contains(words);
    assert!(says(Floored.report(), "30% of the mass is at 0,"), "{}", Floored.report());
    assert!(says(Capped::new(5.0).unwrap().report(), "50% of the mass is at 5,"));
    assert!(!says(Capped::new(10.0).unwrap().report(), "lump"));
}
