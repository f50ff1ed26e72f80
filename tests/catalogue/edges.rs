//! Formulas whose bounds hold where floats no longer compute them.

use crate::common::{assert_fits, assert_says, generator, points_at, reference};
use rand::RngExt;
use rvg::sampler;
use std::f64::consts::PI;

#[test]
fn mass_where_a_tail_has_cancelled_is_not_dropped() {
    sampler! { struct S(p: f64) { support: 0.0.., density: |x| (x + 1.0).powf(-p) - (x + 2.0).powf(-p) } }
    let rng = &mut generator("cancelled");
    (0..20).for_each(|_| assert_says(S::sample_once(rng, 0.1), &["precision"]));
}

#[test]
fn a_cdf_that_overflows_far_out_keeps_its_limits() {
    sampler! { struct S(w: f64, e: f64) { support: .., cdf: |x| w * x.atan() + x / (x * x + e).sqrt() } }
    let cdf = |x: f64| 0.5 + (x.atan() + x / x.hypot(1.0)) / (PI + 2.0);
    let points = points_at((-12..=12).map(|i| f64::from(i) / 3.0), cdf);
    assert_fits("overflow", &points, 3_000, &mut |rng| S::sample_once(rng, 1.0, 1.0).unwrap());
}

#[test]
fn a_cdf_keeps_its_mass_past_where_a_power_overflows() {
    sampler! {
        struct S(a: f64, b: f64) { support: 0.0.., cdf: |x| 0.5 * x.powf(a) / (1.0 + x.powf(a)) + 0.5 * (1.0 - (-x / b).exp()) }
    }
    for (a, b) in [(100.0, 1e3), (50.0, 1e9)] {
        let points = points_at((1..12).map(|i| b * f64::from(i) / 3.0), |x| 1.0 - 0.5 * (-x / b).exp());
        match S::new(a, b) {
            Ok(sampler) => assert_fits("past overflow", &points, 20_000, &mut |rng| rng.sample(&sampler)),
            refusal => assert_says(refusal, &["precision"]),
        }
    }
}

#[test]
fn a_negative_mode_is_found_beyond_a_stretch_that_underflows() {
    sampler! {
        struct Masses(m: f64, w: f64) { support: .., pmf: |k| (-(k as f64).powi(2) / 8.0).exp() + w * (-(k as f64 - m).powi(2) / 2.0).exp() }
        struct Density(m: f64, w: f64) { support: .., density: |x| (-x * x / 8.0).exp() + w * (-(x - m).powi(2) / 2.0).exp() }
    }
    let rng = &mut generator("negative");
    assert_says(Masses::new(1e4, -1e-3), &["negative"]);
    assert_says(Masses::sample_once(rng, 1e4, -1e-3), &["negative"]);
    assert_says(Density::new(1e4, -1e-3), &["negative"]);
}

#[test]
fn masses_that_are_all_rounding_are_refused() {
    sampler! { struct S(a: f64, c: f64) { support: 0.., pmf: |k| (1.0 + k as f64).powf(-2.5) - c * (1.0 + k as f64).powf(-a) } }
    for c in [1f64.next_down(), 1.0 - 1e-15, 1f64.next_up()] {
        assert!(
            S::new(2.5, c).is_err() && S::sample_once(&mut generator("rounding"), 2.5, c).is_err(),
            "{c}"
        );
    }
}

#[test]
fn a_differenced_cdf_does_not_drop_what_lies_beyond_the_type() {
    sampler! {
        struct S(s: f64) {
            support: ..,
            pmf: |k| {
                let total = |k: f64| 0.3 * (k / s).atan() + sigmoid(k);
                total(k as f64 + 1.0) - total(k as f64)
            },
        }
    }
    assert!(S::sample_once(&mut generator("beyond"), 1e100).is_err());
}

#[test]
fn the_slow_routes_fit_on_a_small_stack() {
    fn own(x: f64) -> f64 {
        (-x * x).exp()
    }
    sampler! {
        struct Poles(p: f64) { support: 0.0..300.0, density: |x| x.sin().abs().powf(-p) }
        struct Counts(m: f64) -> u8 { support: 0.., pmf: |k| (-(k as f64 - m).powi(2) / 300.0).exp() + (-(k as f64)).exp() }
        struct Own(m: f64) { support: .., density: |x| own(x - m) }
        struct Seasons(p: f64) { support: 0.0.., hazard: |t| (p * t * t).sin() + 2.0 }
        struct Negative(c: f64) { support: .., density: |x| (c + x.sin()) * (-x * x).exp() }
    }
    let draws = || {
        let rng = &mut generator("stack");
        assert!(Poles::new(0.3).unwrap().report().to_string().contains("staircase"));
        assert!(Poles::sample_once(rng, 0.3).is_ok() && Counts::sample_once(rng, 140.0).is_ok());
        assert!(Own::sample_once(rng, 1.0).is_ok() && Seasons::sample_once(rng, 1.0).is_ok());
        assert!(Negative::sample_once(rng, 0.5).is_err() && Counts::sample_once(rng, 300.0).is_err());
    };
    std::thread::Builder::new().stack_size(crate::STACK).spawn(draws).unwrap().join().unwrap();
}

#[test]
fn a_narrow_mode_beyond_the_type_is_not_dropped() {
    sampler! {
        struct Bump(m: f64, s: f64) { support: 0.., pmf: |k| (-(k as f64) / 3.0).exp() + (-((k as f64 - m) / s).powi(2)).exp() / s }
        struct Poissons(m: f64) -> u32 {
            support: 0..,
            pmf: |k| (-1.0 - ln_gamma(k as f64 + 1.0)).exp() + (k as f64 * m.ln() - m - ln_gamma(k as f64 + 1.0)).exp(),
        }
        struct Steps(m: f64) {
            support: ..,
            pmf: |k| {
                let total = |k: f64| sigmoid(k) + sigmoid(k - m);
                total(k as f64 + 1.0) - total(k as f64)
            },
        }
    }
    let rng = &mut generator("far mode");
    for m in [1e19, -3e19, 1e40] {
        assert_says(Steps::new(m), &["beyond"]);
        assert_says(Steps::sample_once(rng, m), &["beyond"]);
    }
    for s in [1.0, 1e3] {
        assert_says(Bump::new(1e19, s), &["beyond"]);
        assert_says(Bump::sample_once(rng, 1e19, s), &["beyond"]);
    }
    assert_says(Poissons::new(1e19), &["beyond"]);
    assert_says(Poissons::sample_once(rng, 1e19), &["beyond"]);
    assert!((Poissons::new(1e3).unwrap().cdf(100) - 0.5).abs() < 1e-9);
}

#[test]
fn a_lump_at_a_far_end_is_drawn_or_refused() {
    sampler! { struct S(hi: i64, at: i64) { support: 0..=hi, pmf: |k| if k == at { 1.0 } else { 0.5f64.powf(k as f64 + 1.0) } } }
    let (rng, near, far) = (&mut generator("lump"), 4_000_000_000_000_000, 5_000_000_000_000_000);
    assert!((S::new(near, near).unwrap().pmf(near) - 0.5).abs() < 1e-9);
    assert!((S::new(far, 60).unwrap().pmf(60) - 0.5).abs() < 1e-9);
    for (hi, at) in [(far, far), (far + 1, far + 1), (far, far - 100), (i64::MAX, i64::MAX)] {
        assert_says(S::new(hi, at), &["lump"]);
        assert_says(S::sample_once(rng, hi, at), &["lump"]);
    }
}

/// Both ways of drawing must fit a CDF at some places.
macro_rules! assert_both {
    ($name:ident($($argument:expr),*), $points:expr) => {
        let (label, points) = (stringify!($name($($argument),*)), $points);
        let built = $name::new($($argument),*).unwrap();
        assert_fits(label, &points, 50_000, &mut |rng| rng.sample(&built) as f64);
        assert_fits(label, &points, 2_000, &mut |rng| $name::sample_once(rng, $($argument),*).unwrap() as f64);
    };
}

/// The points of masses that are the differences of `cdf`.
fn whole(integers: std::ops::Range<i32>, cdf: impl Fn(f64) -> f64) -> Vec<[f64; 3]> {
    points_at(integers.map(|k| f64::from(k) + 0.5), |x| cdf(x + 0.5))
}

fn normal_cdf(z: f64) -> f64 {
    0.5 * libm::erfc(-z / std::f64::consts::SQRT_2)
}

#[test]
fn a_steep_cdf_may_be_differenced() {
    sampler! { struct S(m: f64, s: f64) { support: .., pmf: |k| 0.5 * erfc((m - k as f64 - 1.0) / s) - 0.5 * erfc((m - k as f64) / s) } }
    let cdf = |m: f64, s: f64| move |x: f64| 0.5 * libm::erfc((m - x) / s);
    assert_both!(S(1000.0, 1e-6), whole(999..1000, cdf(1000.0, 1e-6)));
    assert_both!(S(1e9, 2.0), whole(999_999_997..1_000_000_002, cdf(1e9, 2.0)));
}

#[test]
fn a_differenced_cdf_may_have_a_slope_that_cancels() {
    sampler! {
        use rvg::math::erfc;
        fn student(t: f64) -> f64 { 0.5 + t / (2.0 * (2.0 + t * t).sqrt()) }
        fn mixed(x: f64, b: f64) -> f64 { 0.4 * x.powf(b) / (3f64.powf(b) + x.powf(b)) + 0.6 * (x / 40.0).powf(b) / (1.0 + (x / 40.0).powf(b)) }
        fn wald(x: f64, m: f64, l: f64) -> f64 {
            let normal = |z: f64| 0.5 * erfc(-z / 2f64.sqrt());
            normal((l / x).sqrt() * (x / m - 1.0)) + (2.0 * l / m).exp() * normal(-(l / x).sqrt() * (x / m + 1.0))
        }
        struct Student(m: f64, s: f64) { support: .., pmf: |k| student((k as f64 + 1.0 - m) / s) - student((k as f64 - m) / s) }
        struct Mixed(b: f64) { support: 0.., pmf: |k| mixed(k as f64 + 1.0, b) - mixed(k as f64, b) }
        struct Wald(m: f64, l: f64) { support: 1.., pmf: |k| wald(k as f64 + 1.0, m, l) - wald(k as f64, m, l) }
    }
    assert_both!(
        Student(30.0, 5.0),
        whole(10..50, |x| 0.5 + 0.5 * (x - 30.0) / (x - 30.0).hypot(50f64.sqrt()))
    );
    assert_both!(
        Mixed(2.5),
        whole(0..60, |x| 0.4 / (1.0 + (3.0 / x).powf(2.5)) + 0.6 / (1.0 + (40.0 / x).powf(2.5)))
    );
    let cdf = |x: f64| {
        normal_cdf((8.0 / x).sqrt() * (x / 5.0 - 1.0))
            + 3.2f64.exp() * normal_cdf(-(8.0 / x).sqrt() * (x / 5.0 + 1.0))
    };
    assert_both!(Wald(5.0, 8.0), whole(1..15, |x| (cdf(x) - cdf(1.0)) / (1.0 - cdf(1.0))));
}

#[test]
fn a_seasonal_hazard_may_start_at_a_parameter() {
    sampler! {
        struct Squared(lo: f64, a: f64, b: f64, w: f64) { support: lo.., hazard: |t| a + b * (w * t).sin().powi(2) }
        struct Wave(lo: f64, a: f64, b: f64) { support: lo.., hazard: |t| a * (1.0 + b * t.cos()) }
        struct Winters(lo: f64, a: f64) { support: lo.., hazard: |t| if t % 4.0 < 1.0 { 5.0 * a } else { a } }
    }
    let by = |step: f64, total: fn(f64) -> f64| {
        points_at((1..20).map(|i| step * f64::from(i)), |t| 1.0 - (-total(t)).exp())
    };
    assert_both!(Squared(0.0, 0.1, 0.5, 2.0), by(0.4, |t| 0.35 * t - (4.0 * t).sin() / 16.0));
    assert_both!(Wave(0.0, 0.1, 0.5), by(1.5, |t| 0.1 * t + 0.05 * t.sin()));
    let built = Winters::new(0.0, 1e-7).unwrap();
    assert_fits("winters", &by(1e6, |t| 2e-7 * t), 50_000, &mut |rng| rng.sample(&built));
}

#[test]
fn a_power_of_zero_is_one_at_zero() {
    sampler! { struct S(hi: i64, n: f64, a: f64) { support: 0..hi, pmf: |k| (k as f64 / n).powf(a) } }
    assert_both!(S(10, 10.0, 0.0), whole(0..9, |x| x / 10.0));
    assert_both!(S(100, 10.0, 0.0), whole(0..9, |x| x / 100.0));
    assert!((S::new(100_000, 10.0, 0.0).unwrap().pmf(0) - 1e-5).abs() < 1e-12);
}

#[test]
fn a_copula_at_zero_is_refused_for_what_its_formula_is_there() {
    sampler! {
        struct Clayton(u: f64, t: f64) { support: 0.0..1.0, cdf: |v| u.powf(-t - 1.0) * (u.powf(-t) + v.powf(-t) - 1.0).powf(-1.0 / t - 1.0) }
        struct Frank(u: f64, t: f64) {
            support: 0.0..1.0,
            cdf: |v| (-t * u).exp() * ((-t * v).exp() - 1.0) / ((-t).exp() - 1.0 + ((-t * u).exp() - 1.0) * ((-t * v).exp() - 1.0)),
        }
    }
    let rng = &mut generator("copulas");
    // Rust takes 1 to any power for 1, so that this one is level.
    assert_says(Clayton::new(0.3, 0.0), &["zero"]);
    assert_says(Clayton::sample_once(rng, 0.3, 0.0), &["zero"]);
    assert_says(Frank::new(0.3, 0.0), &["NaN"]);
    assert_says(Frank::sample_once(rng, 0.3, 0.0), &["NaN"]);
}

#[test]
fn a_likelihood_that_cancels_may_have_a_thousand_rows() {
    sampler! {
        struct Wrapped(angles: &[f64]) {
            support: 0.0..1.0,
            log_density: |r| angles.iter().map(|y| ((1.0 - r * r) / (1.0 + r * r - 2.0 * r * y.cos())).ln()).sum::<f64>(),
        }
        struct Frank(u: &[f64], v: &[f64]) {
            support: ..,
            log_density: |t| u.iter().zip(v).map(|(u, v)| {
                let less = |z: f64| 1.0 - (-t * z).exp();
                (t * less(1.0) * (-t * (u + v)).exp() / (less(1.0) - less(*u) * less(*v)).powi(2)).ln()
            }).sum::<f64>() - t * t / 50.0,
        }
    }
    let angles: Vec<f64> = (0..1000).map(|i| f64::from(i) / 400.0).collect();
    let h = |r: f64| angles.iter().map(|y| ((1.0 - r * r) / (1.0 + r * r - 2.0 * r * y.cos())).ln()).sum();
    let points = reference([0.0, 0.9], &h);
    let (built, rng) = (Wrapped::new(&angles).unwrap(), &mut generator("rows"));
    assert_fits("wrapped", &points, 20_000, &mut |rng| rng.sample(&built));
    let cdf = |x: f64| points.iter().find(|point| point[0] >= x).map_or(1.0, |point| point[1]);
    let mean = (0..30).map(|_| cdf(Wrapped::sample_once(rng, &angles).unwrap())).sum::<f64>() / 30.0;
    assert!((mean - 0.5).abs() < 0.2, "{mean}");

    let [u, v] =
        [1, 17].map(|step| (0..1000).map(|i| (f64::from(i * step % 1000) + 0.5) / 1e3).collect::<Vec<_>>());
    let row = |t: f64, u: f64, v: f64| {
        let less = |z: f64| -(-t * z).exp_m1();
        (t * less(1.0) / (less(1.0) - less(u) * less(v)).powi(2)).ln() - t * (u + v)
    };
    let points = reference([-2.1, 3.0], &|t| {
        u.iter().zip(&v).map(|(&u, &v)| row(t, u, v)).sum::<f64>() - t * t / 50.0
    });
    let built = Frank::new(&u, &v).unwrap();
    assert_fits("frank", &points, 20_000, &mut |rng| rng.sample(&built));
    assert!(Frank::sample_once(rng, &u, &v).unwrap().abs() < 1.5);
}
