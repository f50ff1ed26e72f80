// Compilers align line numbers of one digit and of two in different ways, so every line that is quoted has two.
//
//
//
//
//
//
//
//
#![deny(deprecated)]

use rvg::sampler;

pub fn gamma<T>(x: T) -> T {
    x
}

sampler! {
    struct Mine() { support: 1.0..2.0, density: |x| gamma(x) * exp(-x) }
    struct Theirs { support: 1.0..2.0, density: |x| f64::gamma(x) }
}

fn main() {}
