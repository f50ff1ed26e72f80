use rvg::sampler;
#[allow(unused_imports)]
use std::f64::consts::PI;

sampler! { struct S { support: 0.0.., quantile: |u| (PI * u).tan() } }

fn main() {}
