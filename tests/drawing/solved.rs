//! A `cdf` whose solution the macro proves, so that `new` costs a few comparisons.

use crate::common::{assert_fits, assert_says, generator, points_from};
use approx::assert_relative_eq;
use rvg::sampler;
use std::f64::consts::PI;

const LEVELS: [f64; 7] = [1e-12, 0.01, 0.4, 0.9, 0.968, 0.97, 1.0 - 1e-9];

/// For each definition: values of `a` and `b` that need no heap, and its quantile at `u` with `rest` = 1 − u.
macro_rules! solved {
    ($($name:ident { $($keys:tt)* } at $values:expr, |$a:ident, $b:ident, $u:ident, $rest:ident| $quantile:expr;)*) => {$(
        #[test]
        fn $name() {
            sampler! { struct S($a: f64, $b: f64) { $($keys)* } }
            for [$a, $b] in $values {
                let [$a, $b]: [f64; 2] = [$a, $b];
                let expected = |$u: f64| { let $rest = 1.0 - $u; let _ = $rest; $quantile };
                let allocations = allocation_counter::measure(|| drop(S::new($a, $b).unwrap()));
                let sampler = S::new($a, $b).unwrap();
                assert!(allocations.count_total == 0 && sampler.report().is_proved(), "{}", sampler.report());
                for u in LEVELS {
                    assert_relative_eq!(sampler.quantile(u), expected(u), max_relative = 1e-11);
                    assert_relative_eq!(sampler.cdf(expected(u)), u, epsilon = 1e-9);
                }
                assert_fits("once", &points_from(expected), 5000, &mut |rng| S::sample_once(rng, $a, $b).unwrap());
            }
        }
    )*};
}

solved! {
    shifted_exponential { require: a > 0.0, support: b.., cdf: |x| 1.0 - (-a * (x - b)).exp() }
    at [[2.0, 0.0], [1e-20, -5.0], [1.0, 1.0]], |a, b, u, rest| b - (-u).ln_1p() / a;

    weibull { require: a > 0.0 && b > 0.0, support: 0.0.., cdf: |x| 1.0 - (-(x / b).powf(a)).exp() }
    at [[1.0, 1.0], [0.3, 1e-15], [40.0, 7.0]], |a, b, u, rest| b * (-(-u).ln_1p()).powf(1.0 / a);

    logistic { require: b > 0.0, support: .., cdf: |x| 1.0 / (1.0 + (-(x - a) / b).exp()) }
    at [[0.0, 1.0], [-30.0, 0.5]], |a, b, u, rest| a + b * (u / rest).ln();

    gumbel { require: b > 0.0, support: .., cdf: |x| (-(-(x - a) / b).exp()).exp() }
    at [[0.0, 1.0], [300.0, 2.0]], |a, b, u, rest| a - b * (-u.ln()).ln();

    cauchy { require: b > 0.0, support: .., cdf: |x| 0.5 + ((x - a) / b).atan() / PI }
    at [[0.0, 1.0], [3.0, 0.1]], |a, b, u, rest| a + if u < 0.5 { -b / (PI * u).tan() } else { b / (PI * rest).tan() };

    pareto { require: a > 0.0 && b > 0.0, support: b.., cdf: |x| 1.0 - (b / x).powf(a) }
    at [[1.0, 1.0], [0.5, 3e5]], |a, b, u, rest| b * rest.powf(-1.0 / a);

    log_logistic { require: a > 0.0 && b > 0.0, support: 0.0.., cdf: |x| 1.0 / (1.0 + (x / b).powf(-a)) }
    at [[1.0, 1.0], [4.0, 0.02]], |a, b, u, rest| b * (u / rest).powf(1.0 / a);

    kumaraswamy { require: a > 0.0 && b > 0.0, support: 0.0..1.0, cdf: |x| 1.0 - (1.0 - x.powf(a)).powf(b) }
    at [[1.0, 1.0], [0.5, 3.0]], |a, b, u, rest| (-((-u).ln_1p() / b).exp_m1()).powf(1.0 / a);

    generalised_pareto { require: a > 0.0 && b > 0.0, support: 0.0.., cdf: |x| 1.0 - (1.0 + a * x / b).powf(-1.0 / a) }
    at [[1.0, 1.0], [0.01, 3.0]], |a, b, u, rest| b * (-a * (-u).ln_1p()).exp_m1() / a;

    uniform { require: a < b, support: a..b, cdf: |x| (x - a) / (b - a) }
    at [[0.0, 1.0], [-2.0, 5.0]], |a, b, u, rest| a + (b - a) * u;
}

#[test]
fn what_the_proof_does_not_cover_is_judged_in_full() {
    sampler! {
        struct Cut(rate: f64, end: f64) { support: 0.0..end, cdf: |x| 1.0 - (-rate * x).exp() }
        struct Square(lo: f64, hi: f64) { support: lo..hi, cdf: |x| (x - 1.0).powi(2) }
        struct Stretched(k: f64, shift: f64) { support: shift.., cdf: |x| 1.0 - (-(x - shift).powf(k)).exp() }
    }
    assert_relative_eq!(
        Cut::new(1.0, 2.0).unwrap().quantile(0.5),
        -(0.5 * (-2f64).exp_m1()).ln_1p(),
        max_relative = 1e-9
    );
    assert_relative_eq!(Square::new(1.0, 2.0).unwrap().quantile(0.25), 1.5);
    assert!(Cut::new(-1.0, 2.0).is_err() && Cut::new(0.0, 2.0).is_err() && Square::new(0.0, 2.0).is_err());
    assert_says(Square::new(1.0, 0.0), &["empty"]);
    assert_says(Cut::sample_once(&mut generator("nan"), f64::NAN, f64::INFINITY), &["rate = NaN"]);
    assert!(Stretched::new(1e-3, 0.0).is_err() && Stretched::new(2.0, 1e17).is_err());
}
