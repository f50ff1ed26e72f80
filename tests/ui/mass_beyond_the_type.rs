use rvg::sampler;

sampler! { struct S -> u8 { support: 0.., pmf: |k| 0.99f64.powf(k as f64) } }

fn main() {}
