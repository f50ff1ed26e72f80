//! Every method on every reference density that its shape names, built by `new`.

mod common;
#[macro_use]
#[path = "common/matrix.rs"]
mod matrix;

use rvg::sampler;
use std::f64::consts::PI;

macro_rules! one {
    ($method:ident [$($annotation:tt)*] $subjects:ident $keys:tt) => {{
        sampler! { #[method($($annotation)*)] #[proved] struct Case() $keys }
        $subjects.push((stringify!($($annotation)*), subject!(Case::new().expect(stringify!($($annotation)*)), $method)));
    }};
}

macro_rules! case {
    ($name:ident $shape:ident $_hard:ident $keys:tt) => {
        mod $name {
            use super::*;

            fn run(n: usize) {
                let mut subjects = Vec::new();
                methods_for!(one $shape subjects $keys);
                matrix::run(stringify!($name), "built", &subjects, n);
            }

            #[test]
            fn fits() {
                run(1_000_000);
            }

            #[test]
            #[ignore = "takes minutes"]
            fn fits_at_length() {
                run(100_000_000);
            }
        }
    };
}

for_each_case!(case);
