use rvg::sampler;

sampler! { #[bake] struct S(k: f64) { support: 0.0.., log_density: |x| (k - 1.0) * x.ln() - x } }

fn main() {}
