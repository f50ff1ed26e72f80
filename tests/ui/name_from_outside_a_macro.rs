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

macro_rules! normal {
    ($mean:expr) => {
        sampler! { struct Normal { support: .., log_density: |x| { let s = 2.0; -((x - $mean) / s).powi(2) } } }
    };
}

fn main() {
    normal!(s);
}
