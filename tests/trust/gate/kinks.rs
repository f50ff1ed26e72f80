//! A kink or a jump that only some parameters make is seen by every proof that rests on derivatives.

use crate::common::{assert_fits, assert_says, by_quadrature, generator};
use rand::distr::Distribution;
use rvg::sampler;

#[test]
fn a_kink_that_turns_up_is_not_concave_and_is_still_drawn() {
    macro_rules! kinked {
        ($(|$x:ident, $d:ident| $h:expr, $once:literal;)*) => {$({
            sampler! {
                #[method(ars)] struct Concave($d: f64) { support: -9.0..9.0, log_density: |$x| $h }
                #[method(tdr)] struct Rooted($d: f64) { support: -9.0..9.0, log_density: |$x| $h }
                struct Any($d: f64) { support: -9.0..9.0, log_density: |$x| $h }
            }
            let (label, $d) = (stringify!($h), 0f64);
            assert_says(Concave::new($d), &["concave"]);
            assert_says(Rooted::new($d), &["concave"]);
            let (points, any) = (by_quadrature(-9.0, 9.0, |$x| $h), Any::new($d).unwrap());
            assert_fits(label, &points, 20_000, &mut |rng| any.sample(rng));
            if $once {
                assert_fits(label, &points, 1000, &mut |rng| Any::sample_once(rng, $d).unwrap());
            }
        })*};
    }
    // The flag says whether single draws are quick enough to be counted.
    kinked! {
        |x, d| 3.0 * ((x - 0.3).powi(2) + d * d).sqrt() - x * x / 2.0, true;
        |x, d| 3.0 * ((x - 0.3).powi(2)).sqrt() - (x - d).powi(2) / 2.0, true;
        |x, d| 3.0 * ((x - 0.3).powi(6) + d).cbrt().sqrt() - x * x / 2.0, false;
        |x, d| 9.0 * (((x - 0.3) / 3.0).cos() * (1.0 - d * d)).acos() - x * x / 2.0, false;
        |x, d| (1.0 / (x - 0.3)).atan() - (x - d).powi(2) / 2.0, true;
    }
}

#[test]
fn a_kink_that_turns_down_is_still_proved_concave() {
    sampler! { #[method(ars)] #[proved] struct S(d: f64) { support: .., log_density: |x| -x.hypot(d) } }
    for d in [0.0, 1e-100, 1.0] {
        let (sampler, points) = (S::new(d).unwrap(), by_quadrature(-30.0, 30.0, |x| -x.hypot(d)));
        assert_fits("hyperbolic", &points, 20_000, &mut |rng| sampler.sample(rng));
        S::sample_once(&mut generator("hyperbolic"), d).unwrap();
    }
}

#[test]
fn a_gap_between_walls_that_overflow_is_not_concave() {
    sampler! {
        #[method(ars)] struct S(k: f64) { support: .., log_density: |x| -x.abs().powf(k) - (x - 0.5).powi(2) }
        #[method(tdr)] struct Rooted(k: f64) { support: .., log_density: |x| -x.abs().powf(k) - (x - 0.5).powi(2) }
    }
    for k in [-1e6, -1e9, -1e14] {
        assert_says(S::new(k), &["concave"]);
        assert_says(Rooted::new(k), &["concave"]);
        let (rng, mut sides) = (&mut generator("walls"), [0, 0]);
        for _ in 0..200 {
            S::sample_once(rng, k).into_iter().for_each(|x| sides[usize::from(x > 0.0)] += 1);
        }
        // The left side has 6.6% of the mass.
        assert!(sides == [0, 0] || (3..30).contains(&sides[0]), "{sides:?}");
    }
}

#[test]
fn a_gap_is_found_where_no_curvature_is_known() {
    sampler! {
        #[method(ars)] struct S(k: f64) { support: .., log_density: |x| -(k * (1.0 - x * x)).exp() - 0.5 * (x - 0.3).powi(2) }
    }
    assert_says(S::new(1e200), &["concave"]);
    sampler! { #[method(ars)] struct Pricked(k: f64) { support: .., density: |x| if x == 0.0 { 0.0 } else { (-k * x * x).exp() } } }
    Pricked::new(1.0).unwrap();
}

#[test]
fn a_term_that_a_zero_makes_constant_can_be_integrated() {
    sampler! {
        #[method(utdr)] struct S(a: f64, b: f64) { support: .., log_density: |x| -(a * x * x + b).sqrt() - 0.5 * (x - 2.0).powi(2) }
    }
    let (sampler, points) =
        (S::new(0.0, 0.0).unwrap(), by_quadrature(-8.0, 12.0, |x| -0.5 * (x - 2.0).powi(2)));
    assert_fits("no root", &points, 5000, &mut |rng| sampler.sample(rng));
    sampler! { #[method(pinv)] struct Step(w: f64) { support: .., log_density: |x| (x / w).tanh() - x.abs() } }
    let median = Step::new(0.0).unwrap().quantile(0.5);
    assert!((median - (2.0 / (1.0 + (-2f64).exp())).ln()).abs() < 1e-8, "{median}");
}

#[test]
fn a_jump_at_the_edge_of_a_domain_is_no_seam() {
    sampler! {
        struct S(a: f64) {
            support: 1.65..3.02,
            log_density: |x| if (..1.109137).contains(&((0.36 * (x + x) - 1.646) + 0.115863).sqrt().atan2(1.0)) { 3.0 } else { a },
        }
    }
    let points = by_quadrature(1.65, 3.02, |x| if x > 1.530137 / 0.72 { 3.0 } else { 2.0 });
    assert_fits("edge", &points, 2000, &mut |rng| S::sample_once(rng, 2.0).unwrap());
}
