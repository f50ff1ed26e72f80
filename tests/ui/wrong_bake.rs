rvg::sampler! {
    #[bake(shape = -1.0..=3.0)]
    struct Improper(shape: f64) { support: 0.0.., log_density: |x| (shape - 1.0) * x.ln() - x }

    #[bake(a = 0.0..=2.0)]
    struct Negative(a: f64) { support: -1.0..1.0, density: |x| 1.0 + a * x + 0.0 * x.atan() }

    #[bake(shape = 1e-30..=1e30)]
    struct Wide(shape: f64) { support: 0.0.., log_density: |x| (shape - 1.0) * x.ln() - x + 0.0 * x.atan() }

    #[bake(shap = 1.0..=2.0)]
    struct Misspelt(shape: f64) { support: 0.0.., log_density: |x| (shape - 1.0) * x.ln() - x }

    #[bake(shape = 2.0..=1.0)]
    struct Backwards(shape: f64) { support: 0.0.., log_density: |x| (shape - 1.0) * x.ln() - x }

    #[bake]
    #[method(ars)]
    struct OtherMethod(mean: f64) { support: .., log_density: |x| -(x - mean).powi(2) }
}

fn main() {}
