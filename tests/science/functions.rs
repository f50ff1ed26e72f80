//! The special functions, as plain functions and in densities. `rvg-runtime` tests them over their whole ranges.

use crate::reference::assert_proved;
use approx::assert_relative_eq;
use rvg::{SamplerExt, math, sampler};

#[test]
fn plain_functions_have_the_values_of_mpmath() {
    for (found, expected) in [
        (math::digamma(0.3), -3.502524222200133),
        (math::ln_beta(0.5, 1e12), -13.243145615039449),
        (math::ln_factorial(170_u8), 706.5730622457874),
        (math::ln_choose(1_u64 << 50, 3), 102.18031761476374),
        (math::gamma_p(2.5, 0.01), 2.987601531906594e-06),
        (math::gamma_q(2.5, 300.0), 2.0224172842813905e-127),
        (math::beta_inc(2.0, 0.7, 0.9), 0.6747722426600726),
        (math::bessel_i(-3, -2.0), -0.21273995923985264),
        (math::bessel_i(-2.5, 1.0), 2.1117761936354067),
        (math::bessel_i(0.0, 700.0), 1.5295933476718737e+302),
        (math::bessel_k(-1.0 / 3.0, 0.2), 1.9793411758259654),
        (math::bessel_j(-3, 11.0), -0.22734803305806742),
        (math::interp_log(10.0, [1.0, 100.0], [4.0, 9.0]), 6.0),
        (math::integral(f64::INFINITY, 0.0, |t| t.powi(3) / t.exp_m1()), -6.493939402266829),
        (math::integral(0.0, 1e20, |t| (-t).exp()), 1.0),
        (math::integral(0.0, 2.0, |t| t.ln() / t.sqrt()), -3.696337962555286),
    ] {
        assert_relative_eq!(found, expected, max_relative = 1e-12);
    }
    assert_eq!([math::ln_choose(3, 4), math::bessel_k(1, 0.0).ln()], [f64::NEG_INFINITY, f64::INFINITY]);
    let outside = [
        math::bessel_i(0.5, -1.0),
        math::bessel_k(0, -1.0),
        math::bessel_j(0.5, 1.0),
        math::gamma_p(0.0, 1.0),
        math::beta_inc(1.0, 1.0, 1.1),
        math::interp(3.0, [1.0, 2.0], [1.0, 1.0]),
        math::histogram(1.5, [1.0, 2.0], [1.0, 1.0]),
        math::integral(0.0, 1.0, |t| 1.0 / t),
    ];
    assert!(outside.iter().all(|value| value.is_nan()), "{outside:?}");
}

#[test]
fn bessel_functions_work_in_logarithms_and_cancel_their_powers() {
    sampler! {
        use rvg::math::*;

        #[method(ars)]
        struct Rice { support: 0.0.., density: |x| x * (-(x * x + 2500.0) / 2.0).exp() * bessel_i(0, 50.0 * x) }
        struct ChiSquare(k: f64, l: f64) {
            support: 0.0..,
            density: |x| (-x / 2.0).exp() * x.powf(k / 4.0 - 0.5) * bessel_i(k / 2.0 - 1.0, (l * x).sqrt()),
        }
        struct VarianceGamma {
            support: ..,
            density: |x| x.abs().powf(1.5) * bessel_k(1.5, 2.0 * x.abs()) * (x / 2.0).exp(),
        }
        struct Airy { support: -20.0..20.0, density: |x| (bessel_j(1, x) / x).powi(2) }
    }
    assert_proved("rice", &Rice, Rice.report());
    let chi_square = ChiSquare::new(1.0, 3.0).unwrap();
    assert_proved("chi_square", &chi_square, chi_square.report());
    assert_proved("variance_gamma", &VarianceGamma, VarianceGamma.report());
    assert_proved("airy", &Airy, Airy.report());
}

#[test]
fn gamma_functions_serve_as_cdfs_and_in_logarithms() {
    sampler! {
        use rvg::math::{self, digamma, ln_beta, ln_choose as choose, ln_factorial};

        struct Gamma { support: 0.0.., survival: |x| 1.0 - math::gamma_p(2.5, x) }
        struct Beta { support: 0.0..1.0, cdf: |x| rvg::math::beta_inc(2.0, 0.7, x) }
        struct Mixed {
            support: 0.0..10.0,
            log_density: |x| choose(10, x) - ln_beta(x + 1.0, 2.0) - ln_factorial(x) + digamma(x + 1.0),
        }
    }
    assert_proved("gamma", &Gamma, Gamma.report());
    assert_proved("beta", &Beta, Beta.report());
    assert_proved("mixed", &Mixed, Mixed.report());
}

#[test]
fn bessel_j_may_underflow_at_zero_and_far_out() {
    sampler! {
        use rvg::math::bessel_j;

        struct Ring(n: i32) { support: -30.0..30.0, density: |x| (bessel_j(n, x) / x).powi(2) }
        struct Airy() { support: 0.0.., density: |r| bessel_j(1, r).powi(2) / r }
    }
    let (ring, airy) = (Ring::new(-5).unwrap(), Airy::new().unwrap());
    assert_proved("fifth_order", &ring, ring.report());
    assert_proved("whole_airy", &airy, airy.report());
}

#[test]
fn an_incomplete_function_of_a_quotient_keeps_its_tail() {
    sampler! {
        struct Fisher(m: f64, n: f64) {
            support: 0.0..,
            cdf: |x| rvg::math::beta_inc(m / 2.0, n / 2.0, m * x / (m * x + n)),
        }
    }
    // The square of a Cauchy variable.
    let fisher = Fisher::new(1.0, 1.0).unwrap();
    assert_relative_eq!(fisher.quantile(2.0 / 3.0), 3.0, max_relative = 1e-9);
    assert_relative_eq!(fisher.pdf(1.0), 0.5 / std::f64::consts::PI, max_relative = 1e-9);
}
