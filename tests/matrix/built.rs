//! Every method on every reference density that its shape names, built by `new`.

#[path = "../common/mod.rs"]
mod common;
#[macro_use]
mod runner;

use rvg::sampler;
use std::f64::consts::PI;

macro_rules! one {
    ($method:ident [$($annotation:tt)*] $subjects:ident $keys:tt) => {{
        sampler! { #[method($($annotation)*)] #[proved] struct Case() $keys }
        $subjects.push((stringify!($($annotation)*), subject!(Case::new().expect(stringify!($($annotation)*)), $method)));
    }};
}

const FORM: &str = "built";

for_each_case!(case);
