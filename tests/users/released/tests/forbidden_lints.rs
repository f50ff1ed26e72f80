//! Generated code needs no `#[allow]`, which a crate that forbids the lint would reject.

#![forbid(dead_code, unused_imports, non_upper_case_globals, irrefutable_let_patterns, unreachable_patterns)]
#![forbid(unused_variables, unused_mut, unused_assignments, unused_parens, unused_braces, unused_macros)]
#![deny(warnings)]

use rvg::sampler;

#[test]
fn a_bare_built_in() {
    sampler! {
        struct Baked { support: 1.0..2.0, density: |x| exp(-x) * sqrt(x) }
        struct Built(k: f64) { support: 1.0..2.0, log_density: |x| k * ln(x) }
    }
    assert_eq!([Baked.log_density(1.0).round(), Built::new(2.0).unwrap().log_density(1.0)], [-1.0, 0.0]);
}

sampler! {
    use rvg::math::*;
    use std::f64::consts::LN_2;
    const PLACES: [f64; 2] = [0.0, 1.0];
    static HEIGHTS: [f64; 2] = [1.0, 1.0];
    fn twice(x: f64) -> f64 { 2.0 * x }
    struct Items { support: 0.0..1.0, density: |x| interp(x, &PLACES, &HEIGHTS) * twice(x) * LN_2 }
}

#[test]
fn items_that_are_written_out() {
    assert!((Items.log_density(0.5) - 2f64.ln().ln()).abs() < 1e-12);
}

#[test]
fn code_that_runs_as_it_was_written() {
    fn own(x: f64) -> f64 {
        x
    }
    fn listed(n: usize) -> Vec<f64> {
        vec![1.0; n]
    }
    sampler! {
        struct Parts(n: usize, cut: Option<f64>) {
            support: 0.0..1.0,
            log_density: |x| {
                fn half(x: f64) -> f64 { x / 2.0 }
                let (bits, slope) = (n, 2.0);
                let mut steps = 0.0;
                let mut rest = n;
                while rest > 1 { rest /= 2; steps += 1.0; }
                let bend = match cut { Some(cut) => cut, None => 0.0 };
                half(x) * slope * (steps + (bits.count_ones()) as f64 + exp(0.0) + bend)
            },
        }
        struct Calls(n: usize) { support: 0.0..1.0, log_density: |x| own(own(x)) * listed(n).iter().sum::<f64>() }
        struct Whole() { support: 0.0..1.0, log_density: |x| { let unused = 1; (exp(f64::from_bits(x.to_bits()))) } }
    }
    assert_eq!(Parts::new(4, Some(1.0)).unwrap().log_density(0.5), 2.5);
    assert_eq!(Calls::new(3).unwrap().log_density(0.5), 1.5);
    assert!((Whole::new().unwrap().log_density(0.5) - 0.5f64.exp()).abs() < 1e-12);
}
