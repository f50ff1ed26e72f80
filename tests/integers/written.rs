//! Expressions that mean more at the integers than they do over the reals.

use rvg::sampler;

fn near(found: f64, expected: f64) -> bool {
    (found / expected - 1.0).abs() < 1e-10
}

#[test]
fn a_negative_binomial_as_the_books_write_it() {
    sampler! {
        use rvg::math::ln_choose;
        struct Whole(r: u64) -> u64 { support: 0.., log_pmf: |k| ln_choose(k + r - 1, k) + k as f64 * 0.6f64.ln() }
        struct Real(r: f64) { support: 0.., pmf: |k| ln_choose(k as f64 + r - 1.0, k).exp() * 0.6f64.powi(k as i32) }
    }
    assert!(near(Whole::new(3).unwrap().pmf(2), 6.0 * 0.064 * 0.36));
    assert!(near(Real::new(0.5).unwrap().pmf(0), 0.4f64.sqrt()));
}

#[test]
fn a_remainder_of_either_sign_is_bounded_far_out() {
    sampler! {
        struct Signed() { support: .., log_pmf: |k| (k % 3) as f64 - k.abs() as f64 / 30.0 }
        struct Euclid() { support: .., log_pmf: |k| k.rem_euclid(3) as f64 - k.abs() as f64 / 30.0 }
    }
    let (signed, euclid) = (Signed::new().unwrap(), Euclid::new().unwrap());
    assert!(
        near(signed.pmf(2) / signed.pmf(-2), 4f64.exp()) && near(euclid.pmf(2) / euclid.pmf(-2), 1f64.exp())
    );
}
