//! The programs of the topic `laws`.

use crate::common::programs::{squeezed, topic};
use crate::common::{assert_says, generator};
use rand::RngExt;
use rvg::sampler;

crate::programs! {
    poisson_mean_zero {
        sampler! { struct S(m: f64) -> u64 { support: 0.., pmf: |k| m.powf(k as f64) * (-m).exp() / gamma(k as f64 + 1.0) } }
    } 200_000 draws of () = (), |rng| { assert_eq!(S::sample_once(rng, 0.0).unwrap(), 0); rng.random() };

    binomial_certain {
        sampler! { struct S(n: u64, p: f64) -> u64 { support: 0..=n, pmf: |k| rvg::math::ln_choose(n, k).exp() * p.powf(k as f64) * (1.0 - p).powf((n - k) as f64) } }
    } 200_000 draws of () = (), |rng| { assert_eq!(S::sample_once(rng, 40, 1.0).unwrap(), 40); rng.random() };

    binomial_many_rare_once {
        sampler! { struct S(n: u64, p: f64) -> u64 { support: 0..=n, pmf: |k| rvg::math::ln_choose(n, k).exp() * p.powf(k as f64) * (1.0 - p).powf((n - k) as f64) } }
    } 200_000 draws of () = (), |rng| S::sample_once(rng, 100_000_000_000, 1e-10).unwrap() as f64;

    inverse_gamma_from_residuals_once {
        sampler! { struct S(e: &[f64], a: f64, b: f64) { support: 0.0.., log_density: |v| -(a + 1.0) * v.ln() - b / v + e.iter().map(|&e| -0.5 * v.ln() - e * e / (2.0 * v)).sum::<f64>() } }
    } 200_000 draws of () = (), |rng| S::sample_once(rng, &[-1.2, 0.3, 0.9, 1.4, 2.2, 7.5, 8.1, 9.0], 2.0, 1.0).unwrap();

    nakagami_once {
        sampler! { struct S(m: f64, w: f64) { support: 0.0.., density: |x| x.powf(2.0 * m - 1.0) * (-m * x * x / w).exp() } }
    } 200_000 draws of () = (), |rng| S::sample_once(rng, 0.7, 3.0).unwrap();

    log_logistic_once {
        sampler! { struct S(a: f64, b: f64) { support: 0.0.., density: |x| (x / a).powf(b - 1.0) / (1.0 + (x / a).powf(b)).powi(2) } }
    } 200_000 draws of () = (), |rng| S::sample_once(rng, 3.0, 2.5).unwrap();

    cut_power_law_once {
        sampler! { struct S(g: f64, lo: f64, hi: f64) { support: lo..hi, density: |x| x.powf(-g) } }
    } 200_000 draws of () = (), |rng| S::sample_once(rng, 1.0, 1.0, 100.0).unwrap();

    noncentral_chi_squared_once {
        sampler! { struct S(d: f64, l: f64) { support: 0.0.., density: |x| (-(x + l) / 2.0).exp() * (x / l).powf(d / 4.0 - 0.5) * rvg::math::bessel_i(d / 2.0 - 1.0, (l * x).sqrt()) } }
    } 200_000 draws of () = (), |rng| S::sample_once(rng, 3.2, 40.0).unwrap();

    nearly_a_gamma_once {
        sampler! { struct S(k: f64, c: f64) { support: 0.0.., log_density: |x| (k - 1.0) * x.ln() - x - c * x * x } }
    } 200_000 draws of () = (), |rng| S::sample_once(rng, 3.0, 0.01).unwrap();

    gamma_on_a_narrower_support_once {
        sampler! { struct S(k: f64, lo: f64) { support: lo.., log_density: |x| (k - 1.0) * x.ln() - x } }
    } 200_000 draws of () = (), |rng| S::sample_once(rng, 3.0, 30.0).unwrap();
}

#[test]
fn a_negative_rate_is_an_error_that_names_it() {
    macro_rules! with_text {
        ($($code:tt)*) => {
            $($code)*
            const CODE: &str = stringify!($($code)*);
        };
    }
    with_text! { sampler! { struct S(k: f64, r: f64) { support: 0.0.., log_density: |x| (k - 1.0) * x.ln() - r * x } } }
    let words = ["gamma, with shape = k and rate = r", "k = 3, r = -1"];
    assert_says(S::sample_once(&mut generator("rate"), 3.0, -1.0), &words);
    assert_says(S::new(3.0, -1.0), &words);
    let others: Vec<_> =
        topic("laws").filter(|program| !DRAWN.iter().any(|name| program["name"] == *name)).collect();
    assert_eq!(
        others.iter().map(|program| squeezed(program["code"].as_str().unwrap())).collect::<Vec<_>>(),
        [squeezed(CODE)]
    );
}
