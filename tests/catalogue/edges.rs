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
    assert!(Frank::sample_once(rng, &u, &v).unwrap().abs() < 1.5 && is_quick(built.report()));
}

fn is_quick(report: impl ToString) -> bool {
    report.to_string().contains("`sample_once` uses tangents")
}

#[test]
fn a_likelihood_may_be_zero_over_zero_in_every_row() {
    sampler! {
        struct Frank(lo: f64, u: &[f64], v: &[f64]) {
            support: lo..,
            log_density: |t| u.iter().zip(v).map(|(u, v)| {
                let gap = 1.0 - (-t).exp() - ((-t * u).exp() - 1.0) * ((-t * v).exp() - 1.0);
                (t * (1.0 - (-t).exp()) / (gap * gap)).ln() - t * (u + v)
            }).sum::<f64>() - t * t / 8.0,
        }
        struct Truncated(y: &[f64], ends: &[f64]) {
            support: ..,
            log_density: |t| y.iter().zip(ends).map(|(y, end)| (t * (-t * y).exp() / (1.0 - (-t * end).exp())).ln()).sum::<f64>(),
        }
    }
    let less = |t: f64, z: f64| -(-t * z).exp_m1();
    // One row lies on each edge of the square. In the second set, one lies outside it.
    for (lo, last) in [(f64::NEG_INFINITY, 1.0), (-1.0, 1.2)] {
        let (u, v) = ([0.0, 0.2, 0.5, 0.9, last], [0.4, 0.1, 1.0, 0.8, 0.05]);
        let row = |t: f64, u: f64, v: f64| {
            (t * less(t, 1.0) / (less(t, 1.0) - less(t, u) * less(t, v)).powi(2)).ln() - t * (u + v)
        };
        let h = |t: f64| u.iter().zip(v).map(|(&u, v)| row(t, u, v)).sum::<f64>() - t * t / 8.0;
        assert_both!(Frank(lo, &u, &v), reference([lo.max(-14.1), 15.0], &h));
    }
    let (y, ends) = ([0.3, 1.5, 0.2, 2.0], [1.0, 2.0, 0.5, 4.0]);
    let h = |t: f64| y.iter().zip(ends).map(|(y, end)| (t / less(t, end)).ln() - t * y).sum();
    assert_both!(Truncated(&y, &ends), reference([-12.1, 12.0], &h));
    assert!(is_quick(Truncated::new(&y, &ends).unwrap().report()));
}

#[test]
fn factorials_may_cancel_beside_a_bump() {
    sampler! {
        use rvg::math::ln_choose;
        #[proved]
        struct S(p: f64, a: f64, m: f64) -> u64 {
            support: 0..,
            pmf: |k| (ln_choose(2 * k, k) + k as f64 * p.ln()).exp() / (k as f64 + 1.0).powf(a) + 1.0 / (1.0 + (k as f64 - m).powi(4)),
        }
        struct Weighted(p: f64, r: f64, w: f64) -> u64 {
            support: 0..,
            pmf: |k| {
                let k = k as f64;
                (ln_gamma(2.0 * k + r) - ln_gamma(k + 1.0) - ln_gamma(k + r + 1.0) + k * p.ln()).exp() + w / (1.0 + (k - 30.0).powi(4))
            },
        }
        #[proved]
        struct Ternary(p: f64, m: f64) -> u64 {
            support: 0..,
            pmf: |k| ln_choose(3 * k, k).exp() * p.powf(k as f64) + 1.0 / (1.0 + (k as f64 - m).powi(4)),
        }
    }
    /// The points of the masses that start at 1 and grow by `ratio`, and a bump at 30.
    fn points(ratio: impl Fn(f64) -> f64) -> Vec<[f64; 3]> {
        let (mut mass, mut totals) = (1.0, vec![0.0]);
        for k in (0..200_000).map(f64::from) {
            totals.push(totals[k as usize] + mass + 1.0 / (1.0 + (k - 30.0).powi(4)));
            mass *= ratio(k);
        }
        whole(0..40, |k| totals[k as usize] / totals[200_000])
    }
    for (p, a) in [(0.2499, 1.0), (0.25, 2.5)] {
        assert_both!(
            S(p, a, 30.0),
            points(|k| p * (4.0 * k + 2.0) / (k + 1.0) * ((k + 1.0) / (k + 2.0)).powf(a))
        );
    }
    assert_both!(Weighted(0.2499, 1.0, 1.0), points(|k| 0.2499 * (4.0 * k + 2.0) / (k + 2.0)));
    assert_both!(
        Ternary(0.1, 30.0),
        points(|k| 0.15 * (3.0 * k + 1.0) * (3.0 * k + 2.0) / ((k + 1.0) * (2.0 * k + 1.0)))
    );
}

#[test]
fn terms_may_divide_by_multiples_of_one_sum() {
    sampler! {
        struct S(n: f64, s: f64, p: f64) {
            support: -1.0..1.0,
            log_density: |r| -n / 2.0 * (1.0 - r * r).ln() - s / (2.0 * (1.0 - r * r)) + r * p / (1.0 - r * r),
        }
    }
    let h = |r: f64| -5.0 * (1.0 - r * r).ln() - (10.5 - 6.0 * r) / (1.0 - r * r);
    assert_both!(S(10.0, 21.0, 6.0), reference([-0.99, 0.99], &h));
}

#[test]
fn a_sum_that_starts_at_zero_has_the_sign_of_its_slope() {
    sampler! {
        struct Rising(c: f64) { support: 0.0.., density: |x| ((1.0 + x).ln() - c * x / (1.0 + x)) * (-x).exp() }
        struct Falling(c: f64) { support: 0.0.., density: |x| (x / (1.0 + x) - (1.0 + x).ln()) * c * (-x).exp() }
    }
    let h = |c: f64| move |x: f64| (x.ln_1p() - c * x / (1.0 + x)).ln() - x;
    assert_both!(Rising(0.5), reference([1e-6, 30.0], &h(0.5)));
    assert_both!(Falling(-2.0), reference([1e-6, 30.0], &h(1.0)));
    let rng = &mut generator("slopes");
    assert_says(Rising::sample_once(rng, 1.01), &["negative"]);
    assert_says(Falling::sample_once(rng, 2.0), &["negative"]);
}

#[test]
fn links_keep_their_quick_routes_over_rows() {
    sampler! {
        struct Cloglog(d: &[f64], y: &[f64]) {
            support: ..,
            log_density: |b| d.iter().zip(y).map(|(d, y)| y * (1.0 - (-(b * d).exp()).exp()).ln() - (b * d).exp() / 3.0).sum::<f64>() - b * b / 8.0,
        }
        struct Cauchit(d: &[f64], y: &[f64]) {
            support: ..,
            log_density: |b| d.iter().zip(y).map(|(d, y)| {
                let p = 0.5 + (b * d).atan() / PI;
                y * p.ln() + (1.0 - y) * (1.0 - p).ln()
            }).sum::<f64>() - b * b / 200.0,
        }
        #[method(tdr)]
        struct Largest(a: f64) { support: .., cdf: |x| (0.5 + x.atan() / PI).powf(a) }
    }
    let d = [-1.0, -0.4, 0.3, 0.8, 2.0];
    // A negative weight makes its row convex.
    for (y, is_concave) in [([1.0, 0.0, 1.0, 0.0, 1.0], true), ([1.0, 0.0, 1.0, 0.0, -2.0], false)] {
        let row = |e: f64, y: f64| y * (-(-e.exp()).exp_m1()).ln() - e.exp() / 3.0;
        let h = |b: f64| d.iter().zip(y).map(|(d, y)| row(b * d, y)).sum::<f64>() - b * b / 8.0;
        assert_both!(Cloglog(&d, &y), reference([-8.0, 8.0], &h));
        assert_eq!(
            Cloglog::new(&d, &y).unwrap().report().to_string().contains("since the density of x"),
            is_concave
        );
    }
    let y = [0.0, 1.0, 0.0, 1.0, 1.0];
    let h = |b: f64| {
        d.iter().zip(y).map(|(d, y)| 1f64.atan2(b * d * (1.0 - 2.0 * y)).ln()).sum::<f64>() - b * b / 200.0
    };
    assert_both!(Cauchit(&d, &y), reference([-70.0, 70.0], &h));
    assert_both!(Largest(1.0), points_at((-9..9).map(f64::from), |x| 0.5 + x.atan() / PI));
}

#[test]
fn a_pole_may_have_its_mass_at_any_scale() {
    sampler! { struct S(p: f64, r: f64) { support: .., density: |x| x.abs().powf(-p) * (-r * x.abs()).exp() * (2.0 + (r * x).tanh().powi(2)) } }
    // In y = √|r·x| the pole is gone.
    let half = reference([0.0, 6.0], &|y| (2.0 + (y * y).tanh().powi(2)).ln() - y * y);
    for r in [1e-9, 1.0, 1e9] {
        assert_both!(
            S(0.5, r),
            half.iter()
                .map(|point| [point[0] * point[0] / r, 0.5 + 0.5 * point[1], f64::NAN])
                .collect::<Vec<_>>()
        );
    }
}

#[test]
fn a_mass_beside_a_pole_of_gamma_keeps_its_digits() {
    sampler! {
        struct Paired(r: f64) -> u64 {
            support: 0..,
            log_pmf: |k| { let k = k as f64; ln_gamma(k + r) - ln_gamma(k + 1.0) - k * r.ln() - 60.0 * (k * (k - 1.0)).powi(2) },
        }
        struct Balanced(r: f64) -> u64 {
            support: 0..,
            pmf: |k| { let k = k as f64; (ln_gamma(2.0 * k + r) - 2.0 * ln_gamma(k + 1.0) - 2.0 * k).exp() + (-60.0 * (k - 20.0).powi(2)).exp() / r },
        }
    }
    // Γ(r) is 1 / r, which is half of the mass.
    let half = whole(0..1, |_| 0.5);
    for r in [3e-16, 1.6e-16, 1e-20] {
        assert_both!(Balanced(r), half.clone());
    }
    assert_fits("paired", &half, 5_000, &mut |rng| Paired::sample_once(rng, 1.6e-16).unwrap() as f64);
}

#[test]
fn a_fast_exponential_costs_a_sum_no_digits() {
    sampler! {
        struct S(rates: &[f64]) {
            support: 0.0..,
            log_density: |x| rates.iter().map(|a| (1.0 - (-a * x).exp() + (-2.0 * a * x).exp() - (-3.0 * a * x).exp()).ln()).sum::<f64>() - 3.0 * (1.0 + x).ln(),
        }
    }
    for rates in [[1.0, 2.0], [1e12, 1e17]] {
        let built = S::new(&rates).unwrap();
        for x in [1e3, 1.234e14, 1.234e18, 1e100] {
            assert!((built.log_density(x) + 3.0 * x.ln_1p()).abs() < 1e-9, "{rates:?} at {x}");
        }
    }
}

#[test]
fn balanced_gammas_may_have_negative_arguments() {
    sampler! {
        struct Real(r: f64) { support: 0.0.., log_density: |x| ln_gamma(2.0 * x + r) - 2.0 * ln_gamma(x - 1.0) - 3.0 * x }
        struct Whole(r: f64) -> u64 {
            support: 0..,
            log_pmf: |k| { let k = k as f64; ln_gamma(2.0 * k + r) - 2.0 * ln_gamma(k - 2.0) - 3.0 * k },
        }
    }
    // Γ(2) is 1, and Γ(−½) is −2√π.
    assert!((Real::new(1.0).unwrap().log_density(0.5) + (4.0 * PI).ln() + 1.5).abs() < 1e-9);
    assert!(Whole::sample_once(&mut generator("negative arguments"), 1.0).unwrap() > 2);
}

#[test]
fn a_row_may_have_differences_of_unlike_signs_or_an_infinite_rate() {
    sampler! {
        struct Real(rates: &[f64]) {
            support: 0.0..,
            log_density: |x| rates.iter().map(|a| (1.0 - (-x).exp() + (-2.0 * x).exp() - (-a * x).exp()).ln()).sum::<f64>() - x,
        }
        struct Whole(rates: &[f64]) -> u64 {
            support: 0..,
            log_pmf: |k| { let x = k as f64; rates.iter().map(|a| (1.0 - (-x).exp() + (-2.0 * x).exp() - (-a * x).exp()).ln()).sum::<f64>() - x },
        }
        struct Truncated(y: &[f64], ends: &[f64]) {
            support: 0.0..,
            log_density: |t| y.iter().zip(ends).map(|(y, end)| (t / (1.0 - (-t * end).exp())).ln() - t * y).sum::<f64>(),
        }
    }
    let row = |x: f64, a: f64| (1.0 - (-x).exp() + (-2.0 * x).exp() - (-a * x).exp()).ln();
    for a in [1.9, f64::INFINITY] {
        let rates = [a, 2.5];
        assert_both!(Real(&rates), reference([1e-9, 40.0], &|x| row(x, a) + row(x, 2.5) - x));
    }
    let (whole, mass) = (Whole::new(&[1.9]).unwrap(), |k: f64| (row(k, 1.9) - k).exp());
    assert!(whole.pmf(0) == 0.0 && (whole.pmf(2) / whole.pmf(1) - mass(2.0) / mass(1.0)).abs() < 1e-9);
    let (y, ends) = ([0.3, 1.5], [1.0, f64::INFINITY]);
    assert_both!(Truncated(&y, &ends), reference([1e-9, 40.0], &|t| (t * t / -(-t).exp_m1()).ln() - 1.8 * t));
}
