use rvg::sampler;

sampler! { struct S { support: 1.., pmf: |k| 1.0 / k as f64 } }

fn main() {}
