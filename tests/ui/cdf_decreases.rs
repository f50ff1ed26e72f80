//! The slope is negative around 0.5.

#![allow(unused_imports)]
use std::f64::consts::PI;

rvg::sampler! {
    struct S {
        support: 0.0..1.0,
        cdf: |x| x + 0.3 * (2.0 * PI * x).sin(),
    }
}

fn main() {}
