//! Whatever the parameters are, the outcome is an error or a right sampler.

use crate::common::{Generator, assert_says, generator};
use rvg::sampler;
use statrs::distribution::{Beta, ContinuousCDF, Gamma, Normal};

const HOSTILE: [f64; 17] = [
    f64::NAN,
    f64::INFINITY,
    f64::NEG_INFINITY,
    0.0,
    -0.0,
    5e-324,
    1e-310,
    1e-300,
    1e-17,
    1e-3,
    1.0,
    2.5,
    -1.0,
    1e6,
    1e17,
    1e300,
    f64::MAX,
];

type Draw = Box<dyn FnMut(&mut Generator) -> Result<f64, rvg::Error>>;

/// `judge` gives the CDF, or nothing if the parameters define no distribution that it can speak for.
fn try_all(
    label: &str,
    count: u32,
    build: &dyn Fn(f64, f64) -> Result<Draw, rvg::Error>,
    judge: &dyn Fn(f64, f64, f64) -> Option<f64>,
) {
    let mut accepted = 0;
    for (a, b) in HOSTILE.iter().flat_map(|&a| HOSTILE.map(|b| (a, b))) {
        let label = format!("{label} with {a:e}, {b:e}");
        let mut rng = generator(&label);
        let Ok(draws) = build(a, b)
            .and_then(|mut draw| (0..count).map(|_| draw(&mut rng)).collect::<Result<Vec<f64>, _>>())
        else {
            continue;
        };
        assert!(!a.is_nan() && !b.is_nan() && draws.iter().all(|x| x.is_finite()), "{label}");
        // The mean of the CDF at the draws is ½, give or take 0.29 / √count.
        if let Some(sum) = draws.iter().map(|&x| judge(a, b, x)).sum::<Option<f64>>() {
            assert!(
                (sum / f64::from(count) - 0.5).abs() < 5.5 * 0.29 / f64::from(count).sqrt(),
                "{label}: {:?}",
                &draws[..4]
            );
            accepted += 1;
        }
    }
    assert!(accepted >= 4, "{label} accepted only {accepted}");
}

macro_rules! hostile {
    ($($name:ident [$($method:ident)*] $parameters:tt $keys:tt => $judge:expr;)*) => {$(
        #[test]
        fn $name() {$(
            sampler! { #[method($method)] struct $method $parameters $keys }
            let built = |a, b| $method::new(a, b).map(|sampler| Box::new(move |rng: &mut Generator| sampler.try_sample(rng)) as Draw);
            try_all(concat!(stringify!($name), " ", stringify!($method)), 400, &built, &$judge);
            // The other methods make one draw as these do.
            if ["table", "inverse"].contains(&stringify!($method)) {
                let once = |a, b| Ok(Box::new(move |rng: &mut Generator| $method::sample_once(rng, a, b)) as Draw);
                try_all(concat!(stringify!($name), " once"), 40, &once, &$judge);
            }
        )*}
    )*};
}

#[allow(non_camel_case_types)]
mod families {
    use super::*;

    hostile! {
        normal [table ars tdr pinv utdr srou nrou] (mean: f64, deviation: f64) { support: .., log_density: |x| -((x - mean) / deviation).powi(2) / 2.0 }
            => |mean: f64, deviation: f64, x: f64| Some(Normal::standard().cdf((x - mean) / deviation.abs()));
        gamma [table ars arou ssr hinv itdr] (shape: f64, scale: f64) { support: 0.0.., log_density: |x| (shape - 1.0) * x.ln() - x / scale }
            => |shape: f64, scale: f64, x: f64| {
                assert!(shape > 0.0 && scale > 0.0 && (shape * scale).is_finite(), "accepted {shape}, {scale}");
                (shape > 0.1 && x.is_normal()).then(|| Gamma::new(shape, 1.0).unwrap().cdf(x / scale))
            };
        beta [table tdr ninv] (a: f64, b: f64) { support: 0.0..1.0, density: |x| x.powf(a - 1.0) * (1.0 - x).powf(b - 1.0) }
            => |a: f64, b: f64, x: f64| {
                assert!(a > 0.0 && b > 0.0, "accepted {a}, {b}");
                (a.min(b) > 0.1 && a.max(b) < 1e3).then(|| Beta::new(a, b).unwrap().cdf(x))
            };
        uniform [table ars inverse rejection] (low: f64, high: f64) { support: low..high, density: |_| 1.0 }
            => |low: f64, high: f64, x: f64| Some((0.5 * x - 0.5 * low) / (0.5 * high - 0.5 * low));
        weibull [inverse] (shape: f64, scale: f64) { support: 0.0.., cdf: |x| 1.0 - (-(x / scale).powf(shape)).exp() }
            => |shape: f64, scale: f64, x: f64| {
                assert!(shape > 0.0 && scale.is_finite(), "accepted {shape}, {scale}");
                (shape > 0.1 && x.is_normal()).then(|| -(-(x / scale).powf(shape)).exp_m1())
            };
    }
}

#[test]
fn errors_name_the_sampler_the_clause_and_the_values() {
    sampler! {
        struct Window(low: f64, high: f64, n: u8) {
            require: low < high && (1..=3).contains(&n) && high.is_finite(),
            support: low..high,
            density: |x| x.powi(n as i32 * 2),
        }
        struct Spelt(k: f64, y: &[f64]) { require: k >= 1 / 2 && y.iter().all(|&y| y > k), support: 0..k, density: |x| x }
        struct Free(rate: f64) { support: 0.0.., log_density: |x| rate.ln() - rate * x }
    }
    assert_says(Window::new(2.0, 1.5, 1), &["`Window`", "`low < high`", "low = 2, high = 1.5"]);
    assert_says(Window::new(0.0, 1.0, 9), &["`(1..=3).contains(&n)`", "n = 9"]);
    assert_says(Window::sample_once(&mut generator("require"), f64::NAN, 1.0, 1), &["low = NaN"]);
    assert_says(Spelt::new(0.4, &[]), &["`k >= 1 / 2`", "k = 0.4"]);
    assert_says(Spelt::new(f64::NAN, &[]), &["`k >= 1 / 2`", "k = NaN"]);
    assert_says(Spelt::new(2.0, &[1.0]), &["`y.iter().all(|&y| y > k)`"]);
    assert_says(Free::new(f64::NAN), &["`Free`", "rate = NaN"]);
    assert_says(Free::new(-1.0), &["undefined"]);
    assert_says(Free::new(0.0), &["zero"]);
}

#[test]
fn a_program_can_tell_the_kinds_of_error_apart() {
    use rvg::SamplerErrorKind::{BadParameter, Limit, Mismatch, NoMass, NotADistribution, Precision};
    rvg::sampler! {
        struct Bump(floor: f64, at: f64, s: f64) {
            require: s > 0.0,
            support: at - 1.0..at + 1.0,
            density: |x| (floor - ((x - at) / s).powi(4)).max(0.0) * (1.0 + s * (x - at)),
        }
        #[method(ars)]
        struct Shape(k: f64) { support: 0.0.., log_density: |x| (k - 1.0) * x.ln() - x }
        struct Count(m: f64) -> u8 { support: 0.., log_pmf: |k| k as f64 * m.ln() - rvg::math::ln_factorial(k) }
    }
    let kinds = [(1.0, 0.0, 0.0), (f64::NAN, 0.0, 1.0), (-1.0, 0.0, 1.0), (1.0, 0.0, 9.0), (1.0, 1e15, 0.3)]
        .map(|(floor, at, s)| Bump::new(floor, at, s).unwrap_err().kind());
    assert_eq!(kinds, [BadParameter, BadParameter, NoMass, NotADistribution, Precision]);
    assert_eq!(Shape::new(0.5).unwrap_err().kind(), Mismatch);
    assert_eq!([1e3, -1.0].map(|m| Count::new(m).unwrap_err().kind()), [Limit, BadParameter]);
}
