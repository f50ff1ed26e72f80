//! What `new` and `sample_once` refuse. `tests/ui/wrong_pmf.rs` has what the compiler does.

use crate::common::{assert_says, generator};
use crate::laws::{Pick, Poisson, Zipf};
use rvg::sampler;

sampler! {
    struct Line(top: f64, n: i64) { support: 0..n, pmf: |k| top - k as f64 }
    struct Power(first: i32, power: f64) -> i32 { support: first.., pmf: |k| (k as f64).powf(-power) }
    struct Beyond(w: &[u32]) { support: 0..=w.len(), pmf: |i: usize| w[i] as f64 }
    #[method(inverse)]
    struct Even(n: u64) -> u64 { support: 0..n, pmf: |k| (k % 2) as f64 }
}

#[test]
fn each_fault_has_its_cause_and_a_witness() {
    let rng = &mut generator("refusals");
    macro_rules! refused {
        ($($name:ident($($argument:expr),*): $words:expr;)*) => {$(
            assert_says($name::new($($argument),*), &$words);
            assert_says($name::sample_once(rng, $($argument),*), &$words);
        )*};
    }
    refused! {
        Pick(&[1.0, -2.0, 3.0]): ["negative at 1"];
        Pick(&[1.0, f64::NAN]): ["NaN at index 1"];
        Pick(&[1.0, f64::INFINITY]): ["infinite at 1"];
        Pick(&[0.0, 0.0]): ["zero at every integer"];
        Pick(&[]): ["empty"];
        Beyond(&[1, 2]): ["out of range", "at 2"];
        Line(5.5, 10): ["negative at 6"];
        Line(5e8, 1_000_000_000): ["negative at"];
        Zipf(0, 1.0): ["empty"];
        Power(1, 1.0): ["diverges"];
        Power(0, 3.0): ["infinite at 0"];
        Poisson(1e17): ["precision"];
    }
    assert_says(Power::new(1, 1.5), &["beyond the range of `i32`", "2147483648"]);
    assert_says(Power::sample_once(rng, 1, 1.001), &["beyond the range of `i32`"]);
    assert_says(Even::new(1 << 40), &["too uneven"]);
    assert!(Pick::new(&[1e308, 1e308, 1e-320]).is_ok_and(|pick| (pick.pmf(0) - 0.5).abs() < 1e-12));
    for unit in [5e-324, 1e-200, 5e307] {
        let (weights, points) = ([unit, -0.0, 3.0 * unit], [[0.5, 0.25, 0.0], [1.5, 0.25, 0.0]]);
        let built = Pick::new(&weights).unwrap();
        assert!((built.pmf(2) - 0.75).abs() < 1e-12 && built.pmf(1) == 0.0, "{unit}");
        crate::common::assert_fits("scaled weights", &points, 10_000, &mut |rng| {
            Pick::sample_once(rng, &weights).unwrap() as f64
        });
    }
}
