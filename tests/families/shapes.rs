//! Families with ranges. The tests and the benchmark share them.
//!
//! A term `0.0 * x.atan()` hides a standard law, which would need no tables.

use std::f64::consts::PI;

rvg::sampler! {
    #[bake(shape = 0.1..=1000.0)]
    pub struct Gamma(shape: f64, scale: f64) {
        require: shape > 0.0 && scale > 0.0,
        support: 0.0..,
        log_density: |x| (shape - 1.0) * x.ln() - x / scale + 0.0 * x.atan(),
    }

    #[bake(nu = 1.0..=100.0)]
    pub struct Student(nu: f64, centre: f64, scale: f64) {
        require: nu > 0.0 && scale > 0.0,
        support: ..,
        log_density: |x| -(nu + 1.0) / 2.0 * (1.0 + ((x - centre) / scale).powi(2) / nu).ln() + 0.0 * x.atan(),
    }

    #[bake(a = 0.5..=16.0, b = 0.5..=16.0)]
    pub struct Beta(a: f64, b: f64) {
        require: a > 0.0 && b > 0.0,
        support: 0.0..1.0,
        log_density: |x| (a - 1.0) * x.ln() + (b - 1.0) * (1.0 - x).ln() + 0.0 * x.atan(),
    }

    #[bake(energy = 0.001..=100.0)]
    pub struct KleinNishina(energy: f64) {
        require: energy > 0.0,
        support: -1.0..1.0,
        density: |mu| {
            let ratio = 1.0 / (1.0 + energy * (1.0 - mu));
            ratio * ratio * (ratio + 1.0 / ratio - 1.0 + mu * mu)
        },
    }

    #[bake(kappa = 0.1..=50.0)]
    pub struct VonMises(kappa: f64) { support: -PI..PI, log_density: |x| kappa * x.cos() }
}
