rvg::sampler! {
    struct Negative { support: 0..10, pmf: |k| 5.0 - k as f64 }
    struct FarNegative { support: 0..1_000_000, pmf: |k| 5e5 - k as f64 }
    struct Undefined { support: 0..10, pmf: |k| (3.0 - k as f64).sqrt() }
    struct Infinite { support: 0.., pmf: |k| 1.0 / (k as f64).powi(2) }
    struct Empty { support: 3..3, pmf: |_| 1.0 }
    struct Nothing { support: 0.., pmf: |k| if k < 0 { 1.0 } else { 0.0 } }
    struct Reals { support: 0.0..5.0, pmf: |_| 1.0 }
    struct Float -> f64 { support: 0..5, pmf: |_| 1.0 }
    struct Rounded -> u32 { support: 0.0..5.0, density: |_| 1.0 }
    struct Both { support: 0..5, pmf: |_| 1.0, density: |_| 1.0 }
    struct Hinted { support: 0..5, pmf: |_| 1.0, mode: 2.0 }
    #[method(ars)]
    struct Method { support: 0..5, pmf: |_| 1.0 }
    #[bake(power = 0.5..=3.0)]
    struct Zeta(power: f64) { support: 1.., log_pmf: |k| -power * (k as f64).ln() }
}

fn main() {}
