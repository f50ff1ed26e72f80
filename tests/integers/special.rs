//! Masses that are differences of a CDF, or Bessel functions of their order.

use crate::common::{assert_fits, assert_says, generator, points_at};
use rand::distr::Distribution;
use rvg::sampler;
use statrs::distribution::{Beta, ContinuousCDF, Discrete, Gamma, Normal, Poisson};

sampler! {
    use rvg::math::{bessel_i, bessel_k, beta_inc, gamma_p, normal_cdf};

    #[quick]
    struct Delay(a: f64, r: f64) -> u64 {
        support: 0..,
        pmf: |k| gamma_p(a, r * (k as f64 + 1.0)) - gamma_p(a, r * k as f64),
    }

    #[quick]
    struct Rounded(m: f64, s: f64, first: i64) {
        support: first..,
        log_pmf: |k| (normal_cdf((k as f64 + 0.5 - m) / s) - normal_cdf((k as f64 - 0.5 - m) / s)).ln(),
    }

    #[quick]
    struct Survivors(s: f64, bump: f64) -> u64 {
        support: 0..,
        pmf: |k| {
            let alive = |t: f64| if t <= 0.0 { 1.0 } else { (1.0 + t / s).powf(-1.5) + bump * (-(t - 99.0).powi(2)).exp() };
            alive(k as f64 - 0.5) - alive(k as f64 + 0.5)
        },
    }

    #[quick]
    struct Censored(m: f64, n: u32) -> u32 {
        support: 0..=n,
        pmf: |k| {
            let cdf = |x: f64| normal_cdf((x - m) / 200.0);
            let x = k as f64;
            if k == 0 { cdf(0.5) } else if k == n { 1.0 - cdf(x - 0.5) } else { cdf(x + 0.5) - cdf(x - 0.5) }
        },
    }

    #[quick]
    struct Binned(a: f64, b: f64, n: u32) -> u32 {
        support: 0..n,
        pmf: |k| beta_inc(a, b, (k + 1) as f64 / n as f64) - beta_inc(a, b, k as f64 / n as f64),
    }

    #[quick]
    struct Skellam(a: f64, b: f64) {
        support: ..,
        pmf: |k| (a / b).powf(k as f64 / 2.0) * bessel_i(k.abs(), 2.0 * (a * b).sqrt()),
    }

    struct Lead(a: f64, b: f64) -> u32 {
        support: 0..,
        pmf: |k| (a / b).powf(k as f64 / 2.0) * bessel_i(k, 2.0 * (a * b).sqrt()),
    }

    struct Sichel(z: f64) -> u32 {
        support: 0..,
        pmf: |k| 0.8f64.powi(k as i32) * bessel_k(k as f64 - 0.5, z) / gamma(k as f64 + 1.0),
    }
}

/// `new` and `sample_once` both fit the points, and the second takes this route.
macro_rules! assert_draws {
    ($points:expr, $route:expr, $name:ident($($argument:expr),*)) => {{
        let (label, sampler) = (stringify!($name($($argument),*)), $name::new($($argument),*).unwrap());
        assert!(sampler.report().to_string().contains($route), "{}", sampler.report());
        assert_fits(label, &$points, 50_000, &mut |rng| sampler.sample(rng) as f64);
        assert_fits(label, &$points, 5000, &mut |rng| $name::sample_once(rng, $($argument),*).unwrap() as f64);
    }};
}

/// The halves between integers, at these steps from the first.
fn edges(first: f64, step: f64) -> impl Iterator<Item = f64> {
    (0..60).map(move |i| (first + step * f64::from(i)).floor() + 0.5)
}

/// Rows from masses, which must hold all but a negligible part.
fn summed(range: std::ops::Range<i32>, mass: impl Fn(i32) -> f64) -> Vec<[f64; 3]> {
    let masses: Vec<f64> = range.clone().map(mass).collect();
    let (total, mut below): (f64, _) = (masses.iter().sum(), 0.0);
    let row = |(k, mass): (i32, &f64)| {
        below += mass / total;
        [f64::from(k) + 0.5, below, f64::NAN]
    };
    range.zip(&masses).map(row).collect()
}

#[test]
fn differences_of_a_cdf_are_drawn_by_a_search() {
    for (a, r) in [(2.3, 0.4), (0.3, 1e-5)] {
        let points = points_at(edges(0.0, 0.1 * a / r), |x| Gamma::new(a, r).unwrap().cdf(x + 0.5));
        assert_draws!(points, "search", Delay(a, r));
    }
    for (m, s, first) in [(3.2, 2.0, 2), (-1e9, 1e6, -2_000_000_000)] {
        let (normal, start) = (Normal::new(m, s).unwrap(), first as f64 - 0.5);
        let places = edges((m - 3.0 * s).max(start + 0.5), 0.1 * s);
        let points = points_at(places, |x| 1.0 - normal.sf(x) / normal.sf(start));
        assert_draws!(points, "search", Rounded(m, s, first));
    }
    let points =
        points_at(edges(0.0, 1.0).map(|x| (x * x).floor() + 0.5), |x| 1.0 - (1.0 + x / 5.0).powf(-1.5));
    assert_draws!(points, "search", Survivors(5.0, 0.0));
}

#[test]
fn the_first_and_the_last_integer_may_hold_the_tails() {
    let places = [0.5, 1.5, 50.5, 200.5, 398.5, 399.5];
    let points = points_at(places, |x| Normal::new(150.0, 200.0).unwrap().cdf(x));
    assert_draws!(points, "search", Censored(150.0, 400));
}

#[test]
fn a_cdf_may_be_steep_at_its_ends() {
    // 49 times its inverse is below 1.
    for (a, b, n) in [(0.01, 0.02, 49), (2.0, 0.05, 49 * 64), (2.0, 0.05, 49 * 1024)] {
        let places = [0.5, 1.5, 20.5, f64::from(n) - 2.5, f64::from(n) - 1.5];
        let points = points_at(places, |x| Beta::new(a, b).unwrap().cdf((x + 0.5) / f64::from(n)));
        assert_draws!(points, "search", Binned(a, b, n));
    }
}

#[test]
fn a_far_tail_that_the_cdf_has_no_digits_for_takes_another_route() {
    let sampler = Rounded::new(0.0, 1.0, 9).unwrap();
    assert!(!sampler.report().to_string().contains("search"));
    let normal = Normal::standard();
    assert!((sampler.pmf(9) - (1.0 - normal.sf(9.5) / normal.sf(8.5))).abs() < 1e-9);
}

#[test]
fn a_wide_distribution_has_all_of_its_last_bits() {
    let points = points_at(edges(0.0, 1.0).take(15), |x| (x + 0.5) / 16.0);
    let draw = |rng: &mut _| Rounded::sample_once(rng, 0.0, 1e17, -(1 << 50)).unwrap();
    assert_fits("last bits", &points, 3000, &mut |rng| (draw(rng) & 15) as f64);
}

#[test]
fn differences_of_what_is_no_cdf_are_refused() {
    let rng = &mut generator("no cdf");
    assert_says(Survivors::new(5.0, 0.01), &["negative"]);
    assert_says(Survivors::sample_once(rng, 5.0, 0.01), &["negative"]);
    assert_says(Rounded::sample_once(rng, 0.0, -1.0, -5), &["undefined"]);
    assert_says(Delay::sample_once(rng, 2.0, -1.0), &["undefined"]);
}

#[test]
fn the_order_of_a_bessel_function_may_be_the_variable() {
    for (a, b) in [(3.0, 1.5), (0.02, 0.05), (400.0, 390.0)] {
        let [gain, loss] =
            [a, b].map(|mean| (0..700).map(|k| Poisson::new(mean).unwrap().pmf(k)).collect::<Vec<_>>());
        let mass =
            |k: i32| (0.max(-k)..700.min(700 - k)).map(|n| gain[(n + k) as usize] * loss[n as usize]).sum();
        assert_draws!(summed(-150..170, mass), "law", Skellam(a, b));
        if a > 1.0 {
            assert_draws!(summed(0..170, mass), "tangents", Lead(a, b));
        }
    }
    // K of the orders −½ and ½ are equal, and the recurrence gives the rest.
    let mut bessel = vec![1.0, 1.0];
    (1..150).for_each(|k| bessel.push(bessel[k - 1] + (k as f64 - 0.5) * bessel[k]));
    let mass = |k: i32| 0.8f64.powi(k) * bessel[k as usize] / (1..=k).map(f64::from).product::<f64>();
    let sampler = Sichel::new(2.0).unwrap();
    assert_fits("Sichel", &summed(0..150, mass), 50_000, &mut |rng| sampler.sample(rng).into());
}
