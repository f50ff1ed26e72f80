//! The user's own functions are searched for mass, and raise no false alarm.

use crate::common::{assert_fits, assert_says, generator, points_at, points_from};
use rand::distr::Distribution;
use rvg::sampler;
use statrs::distribution::{ContinuousCDF, Normal};

const EPOCH: f64 = 1_700_000_123.4;
const CENTRES: [f64; 2] = [0.0, -987_654.3];
const LABEL: &str = "not a number";

fn bell(x: f64, at: f64) -> f64 {
    (-(x - at).powi(2) / 2.0).exp()
}

fn bells(x: f64, centres: &[f64], _label: &str) -> f64 {
    centres.iter().map(|&at| bell(x, at)).sum()
}

/// Rows for an even mixture of unit normals at 0 and `far`.
fn two_modes(far: f64) -> Vec<[f64; 3]> {
    let (normal, mut centres) = (Normal::standard(), [0.0, far]);
    centres.sort_by(f64::total_cmp);
    let places = centres.into_iter().flat_map(|centre| (-4..=4).map(move |i| centre + 0.5 * f64::from(i)));
    points_at(places, |x| 0.5 * (normal.cdf(x) + normal.cdf(x - far)))
}

#[test]
fn a_far_mode_is_found_however_its_place_is_given() {
    fn near(x: f64) -> f64 {
        bells(x, &[0.0, 7777.7], "")
    }
    fn round(x: f64) -> f64 {
        bells(x, &[0.0, -2.5e6], "")
    }
    macro_rules! found {
        (|$x:ident, $a:ident, $n:ident, $y:ident| $($density:expr => $far:expr;)*) => {$({
            sampler! { struct S($a: f64, $n: u32, $y: &[f64]) { support: .., density: |$x| $density } }
            let sampler = S::new(123_456.7, 7_654_321, &[0.0, 3_141_592.6]).expect(stringify!($density));
            assert_fits(stringify!($density), &two_modes($far), 10_000, &mut |rng| sampler.sample(rng));
        })*};
    }
    found! { |x, a, n, y|
        bell(x, 0.0) + bell(x, a) => 123_456.7;
        bell(x, 0.0) + bell(x + a, 0.0) => -123_456.7;
        bell(x, 0.0) + bell(x, 3.0 * a) => 370_370.1;
        bell(x, 0.0) + bell(x - a, n as f64) => 7_777_777.7;
        bell(x, 0.0) + bell(x, 456_789.1) => 456_789.1;
        bell(x, 0.0) + bell(x - 456_789.1, 0.0) => 456_789.1;
        bell(x, 0.0) + bell(x, EPOCH) => EPOCH;
        bell(x, 0.0) + (-(x - a.powf(1.1)).powi(2) / 2.0).exp() => 123_456.7f64.powf(1.1);
        bells(x, y, LABEL) => 3_141_592.6;
        bells(x, &CENTRES, LABEL) => CENTRES[1];
        near(x) => 7777.7;
        round(x) => -2.5e6;
    }
}

#[test]
fn a_far_mode_refutes_concavity_and_a_lone_one_is_drawn() {
    sampler! {
        #[method(ars)] struct Two(at: f64) { support: .., density: |x| bell(x, 0.0) + bell(x, at) }
        #[method(ars)] struct Lone(at: f64) { support: .., density: |x| bell(x, at) }
    }
    assert_says(Two::new(123_456.7), &["not log-concave"]);
    let (lone, normal) = (Lone::new(EPOCH).unwrap(), Normal::new(EPOCH, 1.0).unwrap());
    assert_fits("lone", &points_from(|p| normal.inverse_cdf(p)), 10_000, &mut |rng| lone.sample(rng));
    assert!((Lone::sample_once(&mut generator("lone"), EPOCH).unwrap() - EPOCH).abs() < 6.0);
}

#[test]
fn the_rounding_of_x_is_no_violation() {
    fn own(x: f64, sd: f64) -> f64 {
        -((x - 1.7e9) / sd).powi(2) / 2.0
    }
    macro_rules! quiet {
        ($($method:ident)*) => {$(for sd in [0.01, 2e-4] {
            sampler! { #[method($method)] struct S(sd: f64) { support: .., log_density: |x| own(x, sd) } }
            let (sampler, normal) = (S::new(sd).unwrap(), Normal::new(0.0, sd).unwrap());
            // A draw is rounded to the nearest float, so a float has the mass up to halfway to the next.
            let cdf = |x: f64| normal.cdf((x - 1.7e9) + 0.5 * (x.next_up() - x));
            let points = points_at((-12..=12).map(|i| 1.7e9 + 0.25 * sd * f64::from(i)), cdf);
            let draws = if stringify!($method) == "ars" { 1_000_000 } else { 100_000 };
            assert_fits(stringify!($method), &points, draws, &mut |rng| sampler.try_sample(rng).unwrap());
            assert_fits("once", &points, 2000, &mut |rng| S::sample_once(rng, sd).unwrap());
        })*};
    }
    quiet!(ars tdr arou utdr ssr srou nrou);
}
