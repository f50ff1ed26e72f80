//! `sample_once`: exact from a fresh start, with no allocation.

use crate::common::{self, assert_fits, points, points_from};
use crate::for_each_case;
use rvg::sampler;
use statrs::distribution::{ContinuousCDF, Gamma, Normal};
use std::f64::consts::PI;

/// Asserts that the draws fit, and that none of them allocated.
fn fits_on_the_stack(
    label: &str,
    points: &[[f64; 3]],
    n: usize,
    draw: &dyn Fn(&mut common::Generator) -> Result<f64, rvg::Error>,
) {
    assert_fits(label, points, n, &mut |rng| {
        let mut x = None;
        assert_eq!(allocation_counter::measure(|| x = Some(draw(rng))).count_total, 0, "{label}");
        x.unwrap().unwrap()
    });
}

macro_rules! case {
    ($name:ident log_concave $_kind:ident $keys:tt) => {
        #[test]
        fn $name() {
            sampler! { struct Plain() $keys #[method(ars)] struct Concave() $keys }
            let (name, points) = (stringify!($name), points(stringify!($name)));
            fits_on_the_stack(&format!("{name} once"), &points, 30_000, &|rng| Plain::sample_once(rng));
            fits_on_the_stack(&format!("{name} once by ars"), &points, 10_000, &|rng| {
                Concave::sample_once(rng)
            });
        }
    };
    ($name:ident $_shape:ident $_kind:ident $keys:tt) => {
        #[test]
        fn $name() {
            sampler! { struct Plain() $keys }
            fits_on_the_stack(stringify!($name), &points(stringify!($name)), 10_000, &|rng| {
                Plain::sample_once(rng)
            });
        }
    };
}

for_each_case!(case);

#[test]
fn the_counter_sees_an_allocation() {
    sampler! { struct Normal() { support: .., log_density: |x| -x * x } }
    assert!(allocation_counter::measure(|| drop(Normal::new())).count_total > 0);
}

/// The three-tangent hat makes most of these draws, so it is tested hard, with the top off the mode.
#[test]
fn the_first_hat_is_exact() {
    sampler! { struct Shape(k: f64) { support: 0.0.., log_density: |x| (k - 1.0) * x.ln() - x } }
    for k in [1.05, 1.6, 2.0, 2.0005, 2.5, 30.0] {
        let points = points_from(|p| Gamma::new(k, 1.0).unwrap().inverse_cdf(p));
        assert_fits(&format!("gamma {k} once"), &points, 400_000, &mut |rng| {
            Shape::sample_once(rng, k).unwrap()
        });
    }
}

#[test]
fn the_mode_may_be_anywhere() {
    sampler! { struct Bell(mean: f64, deviation: f64) { support: .., log_density: |x| -((x - mean) / deviation).powi(2) / 2.0 } }
    for (mean, deviation) in [(1e9, 1e-3), (-1e200, 1e195), (0.0, 1e-200), (3.0, 1e100)] {
        let points = points_from(|p| mean + deviation * Normal::standard().inverse_cdf(p));
        fits_on_the_stack(&format!("bell at {mean}"), &points, 20_000, &|rng| {
            Bell::sample_once(rng, mean, deviation)
        });
    }
}

#[test]
fn a_given_mode_and_area_are_all_the_set_up_there_is() {
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
    static CALLS: AtomicUsize = AtomicUsize::new(0);
    fn bell(x: f64) -> f64 {
        CALLS.fetch_add(1, Relaxed);
        (-x * x / 2.0).exp()
    }
    macro_rules! method {
        ($($method:ident)*) => {$({
            sampler! { #[method($method)] struct Known(at: f64) { support: .., density: |x| bell(x), mode: at, area: (2.0 * PI).sqrt() } }
            CALLS.store(0, Relaxed);
            fits_on_the_stack(stringify!($method), &points("normal"), 50_000, &|rng| Known::sample_once(rng, 0.0));
            assert!(CALLS.load(Relaxed) < 9 * 50_000);
            common::assert_says(Known::sample_once(&mut common::generator("mode"), 0.01), &["`mode` is 0.01"]);
        })*};
    }
    method!(utdr ssr srou);
}
