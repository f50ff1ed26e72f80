//! Each family of rand_distr as a textbook prints it, with no hints. The tests and the benchmark share them.

use std::f64::consts::PI;

rvg::sampler! {
    use rvg::math::{bessel_k, ln_beta, ln_choose, ln_factorial, normal_cdf};

    pub struct Normal(mu: f64, sigma: f64) {
        support: ..,
        density: |x| (-(x - mu).powi(2) / (2.0 * sigma * sigma)).exp() / (sigma * (2.0 * PI).sqrt()),
    }

    pub struct LogNormal(mu: f64, sigma: f64) {
        support: 0.0..,
        density: |x| (-(x.ln() - mu).powi(2) / (2.0 * sigma * sigma)).exp() / (x * sigma * (2.0 * PI).sqrt()),
    }

    pub struct Exponential(lambda: f64) { support: 0.0.., density: |x| lambda * (-lambda * x).exp() }

    pub struct Cauchy(x0: f64, g: f64) { support: .., density: |x| 1.0 / (PI * g * (1.0 + ((x - x0) / g).powi(2))) }

    pub struct Gamma(k: f64, theta: f64) {
        support: 0.0..,
        density: |x| x.powf(k - 1.0) * (-x / theta).exp() / (gamma(k) * theta.powf(k)),
    }

    pub struct ChiSquared(k: f64) {
        support: 0.0..,
        density: |x| x.powf(k / 2.0 - 1.0) * (-x / 2.0).exp() / (2f64.powf(k / 2.0) * gamma(k / 2.0)),
    }

    pub struct Beta(a: f64, b: f64) {
        support: 0.0..1.0,
        density: |x| x.powf(a - 1.0) * (1.0 - x).powf(b - 1.0) / ln_beta(a, b).exp(),
    }

    pub struct Pert(lo: f64, mode: f64, hi: f64) {
        support: lo..hi,
        density: |x| {
            let (a, b) = (1.0 + 4.0 * (mode - lo) / (hi - lo), 1.0 + 4.0 * (hi - mode) / (hi - lo));
            (x - lo).powf(a - 1.0) * (hi - x).powf(b - 1.0) / (ln_beta(a, b).exp() * (hi - lo).powf(a + b - 1.0))
        },
    }

    pub struct Fisher(m: f64, n: f64) {
        support: 0.0..,
        density: |x| ((m * x).powf(m) * n.powf(n) / (m * x + n).powf(m + n)).sqrt() / (x * ln_beta(m / 2.0, n / 2.0).exp()),
    }

    pub struct Student(nu: f64) {
        support: ..,
        density: |t| gamma((nu + 1.0) / 2.0) / ((nu * PI).sqrt() * gamma(nu / 2.0)) * (1.0 + t * t / nu).powf(-(nu + 1.0) / 2.0),
    }

    pub struct Triangular(a: f64, c: f64, b: f64) {
        support: a..b,
        density: |x| if x < c { 2.0 * (x - a) / ((b - a) * (c - a)) } else { 2.0 * (b - x) / ((b - a) * (b - c)) },
    }

    pub struct Pareto(xm: f64, a: f64) { support: xm.., density: |x| a * xm.powf(a) / x.powf(a + 1.0) }

    pub struct Weibull(k: f64, l: f64) {
        support: 0.0..,
        density: |x| k / l * (x / l).powf(k - 1.0) * (-(x / l).powf(k)).exp(),
    }

    pub struct Frechet(m: f64, s: f64, a: f64) {
        support: m..,
        density: |x| a / s * ((x - m) / s).powf(-1.0 - a) * (-((x - m) / s).powf(-a)).exp(),
    }

    pub struct Gumbel(mu: f64, beta: f64) {
        support: ..,
        density: |x| {
            let z = (x - mu) / beta;
            (-(z + (-z).exp())).exp() / beta
        },
    }

    pub struct SkewNormal(xi: f64, omega: f64, alpha: f64) {
        support: ..,
        density: |x| {
            let z = (x - xi) / omega;
            2.0 / omega * (-z * z / 2.0).exp() / (2.0 * PI).sqrt() * normal_cdf(alpha * z)
        },
    }

    pub struct InverseGaussian(mu: f64, lambda: f64) {
        support: 0.0..,
        density: |x| (lambda / (2.0 * PI * x.powi(3))).sqrt() * (-lambda * (x - mu).powi(2) / (2.0 * mu * mu * x)).exp(),
    }

    pub struct NormalInverseGaussian(a: f64, b: f64) {
        support: ..,
        density: |x| {
            let q = (1.0 + x * x).sqrt();
            a * bessel_k(1, a * q) / (PI * q) * ((a * a - b * b).sqrt() + b * x).exp()
        },
    }

    pub struct Poisson(lambda: f64) -> u64 {
        support: 0..,
        pmf: |k| lambda.powf(k as f64) * (-lambda).exp() / ln_factorial(k).exp(),
    }

    pub struct Binomial(n: u64, p: f64) -> u64 {
        support: 0..=n,
        pmf: |k| ln_choose(n, k).exp() * p.powf(k as f64) * (1.0 - p).powf((n - k) as f64),
    }

    pub struct Geometric(p: f64) -> u64 { support: 0.., pmf: |k| p * (1.0 - p).powf(k as f64) }

    pub struct Hypergeometric(all: u64, marked: u64, n: u64) -> u64 {
        support: (n + marked).saturating_sub(all)..=n.min(marked),
        pmf: |k| (ln_choose(marked, k) + ln_choose(all - marked, n - k) - ln_choose(all, n)).exp(),
    }

    pub struct Zipf(n: u64, s: f64) -> u64 { support: 1..=n, pmf: |k| 1.0 / (k as f64).powf(s) }

    pub struct Zeta(s: f64) -> u64 { support: 1.., pmf: |k| (k as f64).powf(-s) }

    /// The mean of normal data, under a normal prior.
    pub struct NormalMean(y: &[f64], s: f64, m: f64, t: f64) {
        support: ..,
        log_density: |mu| y.iter().map(|y| -(y - mu).powi(2) / (2.0 * s * s)).sum::<f64>() - (mu - m).powi(2) / (2.0 * t * t),
    }

    /// The variance of residuals, under an inverse gamma prior.
    pub struct Variance(e: &[f64], a: f64, b: f64) {
        support: 0.0..,
        log_density: |v| -(a + 1.0) * v.ln() - b / v + e.iter().map(|e| -0.5 * v.ln() - e * e / (2.0 * v)).sum::<f64>(),
    }

    /// The rate of counts over exposures, under a gamma prior.
    pub struct Rate(y: &[f64], t: &[f64], a: f64, b: f64) {
        support: 0.0..,
        log_density: |l| (a - 1.0) * l.ln() - b * l + y.iter().zip(t).map(|(y, t)| y * (l * t).ln() - l * t).sum::<f64>(),
    }

    /// The chance of a success, under a beta prior.
    pub struct Chance(y: &[f64], a: f64, b: f64) {
        support: 0.0..1.0,
        density: |p| p.powf(a - 1.0) * (1.0 - p).powf(b - 1.0) * y.iter().map(|y| p.powf(*y) * (1.0 - p).powf(1.0 - y)).product::<f64>(),
    }
}
