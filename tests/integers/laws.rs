//! Named distributions.

rvg::sampler! {
    pub struct Poisson(mean: f64) -> u64 {
        require: mean > 0.0,
        support: 0..,
        log_pmf: |k| k as f64 * mean.ln() - ln_gamma(k as f64 + 1.0),
    }

    pub struct Binomial(n: u64, p: f64) -> u64 {
        require: p >= 0.0 && p <= 1.0,
        support: 0..=n,
        log_pmf: |k| {
            let (k, n) = (k as f64, n as f64);
            k * p.ln() + (n - k) * (1.0 - p).ln() - ln_gamma(k + 1.0) - ln_gamma(n - k + 1.0)
        },
    }

    pub struct Zipf(n: u64, power: f64) -> u64 { support: 1..=n, pmf: |k| (k as f64).powf(-power) }

    pub struct Pick(weights: &[f64]) -> usize { support: 0..weights.len(), pmf: |i| weights[i] }
}
