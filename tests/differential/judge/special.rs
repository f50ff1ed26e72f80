//! The built-ins that Rust lacks, for the plain closures alone.

pub use libm::{erf, erfc, exp, lgamma as ln_gamma, log, pow, sqrt, tgamma as gamma};

pub fn normal_cdf(x: f64) -> f64 {
    0.5 * erfc(-x / std::f64::consts::SQRT_2)
}

pub fn softplus(x: f64) -> f64 {
    x.max(0.0) + (-x.abs()).exp().ln_1p()
}

pub fn sigmoid(x: f64) -> f64 {
    1.0 / (1.0 + (-x).exp())
}

/// The logarithm of the sum of `term(k).exp()` for k below `n`, for twins in log space.
pub fn log_sum(n: usize, term: &dyn Fn(f64) -> f64) -> f64 {
    let terms: Vec<f64> = (0..n).map(|k| term(k as f64)).collect();
    let most = terms.iter().copied().fold(f64::MIN, f64::max);
    most + terms.iter().map(|term| (term - most).exp()).sum::<f64>().ln()
}

pub fn log_add(a: f64, b: f64) -> f64 {
    if a == b { a + std::f64::consts::LN_2 } else { a.max(b) + (-(a - b).abs()).exp().ln_1p() }
}

/// ln(1 − eˣ).
pub fn ln_one_less_exp(x: f64) -> f64 {
    if x < -1.0 { (-x.exp()).ln_1p() } else { (-x.exp_m1()).ln() }
}
