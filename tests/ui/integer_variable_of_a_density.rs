use rvg::sampler;

sampler! { struct S { support: 0..=100, log_density: |k: u32| k as f64 * 2.3 - 1.5 * ln_gamma(k as f64 + 1.0) } }

fn main() {}
