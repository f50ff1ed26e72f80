//! The published figures of each method, from its report and by counting.

use crate::common::{self, Scripted, assert_fits, assert_says, generator, points};
use crate::for_each_case;
use approx::assert_relative_eq;
use rand::distr::Distribution;
use rand::{Rng, RngExt};
use rvg::sampler;
use std::f64::consts::{E, PI, SQRT_2};
use std::hint::black_box as hidden;

/// The mean number of random words in a draw.
fn words_per_draw(sampler: &impl Distribution<f64>) -> f64 {
    let (mut rng, mut words) = (generator("counting"), 0);
    let mut counting = Scripted(|| {
        words += 1;
        rng.next_u64()
    });
    (0..200_000).for_each(|_| _ = sampler.sample(&mut counting));
    f64::from(words) / 200_000.0
}

/// Asserts the trials of a method that takes two words for each.
macro_rules! assert_trials {
    ($sampler:expr, $trials:expr) => {{
        assert_relative_eq!($sampler.report().expected_trials(), $trials, max_relative = 1e-4);
        assert_relative_eq!(words_per_draw(&$sampler) / 2.0, $trials, max_relative = 1e-2);
    }};
}

#[test]
fn rejection_from_a_uniform_proposal() {
    sampler! { #[method(rejection)] struct Parabola { support: 0.0..=3.0, density: |x| x * x / 9.0 } }
    assert_trials!(Parabola, 3.0);
    assert_relative_eq!(Parabola.report().envelope().unwrap(), 3.0, max_relative = 1e-6);
    let below = Parabola.sample_iter(generator("parabola")).take(400_000).filter(|&x| x < 2.0).count();
    assert_relative_eq!(below as f64 / 4e5, 8.0 / 27.0, max_relative = 1e-2);
}

#[test]
fn a_found_envelope_is_never_too_small_and_at_most_a_thousandth_too_large() {
    macro_rules! envelope {
        ($($case:literal $supremum:expr, $trials:expr, $keys:tt;)*) => {$({
            sampler! { #[proved] struct Baked $keys struct Built() $keys }
            let built = Built::new().unwrap();
            for report in [Baked.report(), built.report()] {
                assert!((1.0..=1.001).contains(&(report.envelope().unwrap() / $supremum)), "{report}");
                assert_eq!((report.method(), report.is_proved()), ("rejection", true));
                assert_relative_eq!(report.expected_trials(), $trials, max_relative = 1e-2);
            }
            assert_fits($case, &points($case), 200_000, &mut |rng| Baked.sample(rng));
            assert_fits($case, &points($case), 50_000, &mut |rng| built.sample(rng));
        })*};
    }
    let from_cauchy = (2.0 * PI / E).sqrt();
    envelope! {
        "normal" from_cauchy, 1.520347, {
            support: .., density: |x| (-x * x / 2.0).exp() / (2.0 * PI).sqrt(),
            proposal: |rng| (PI * (rng.random::<f64>() - 0.5)).tan(), proposal_density: |x| 1.0 / (PI * (1.0 + x * x)),
        };
        "normal" (2.0 * E / PI).sqrt(), 1.315489, {
            support: .., density: |x| (-x * x / 2.0).exp() / (2.0 * PI).sqrt(),
            proposal: |rng| (rng.random::<f64>() / rng.random::<f64>()).ln(), proposal_log_density: |x| -x.abs() - 2f64.ln(),
        };
        "exponential" 4.0 / E, 1.471518, {
            support: 0.0.., density: |x| (-x).exp(),
            proposal: |rng| 1.0 / (1.0 - rng.random::<f64>()) - 1.0, proposal_density: |x| 1.0 / (1.0 + x).powi(2),
        };
        // Neither density is normalised, and the proposal often misses the support.
        "normal_left_cut" 2.0 / E.sqrt(), from_cauchy / 0.97725, {
            support: -2.0.., log_density: |x| -x * x / 2.0,
            proposal: |rng| (PI * (rng.random::<f64>() - 0.5)).tan(), proposal_density: |x| 1.0 / (1.0 + x * x),
        };
        // The supremum is only approached, far out.
        "cauchy" 4.0, 2.0, {
            support: .., density: |x| 1.0 / (1.0 + x * x),
            proposal: |rng| 0.5 * (PI * (rng.random::<f64>() - 0.5)).tan(), proposal_density: |x| 1.0 / (1.0 + 4.0 * x * x),
        };
        // Both have a pole, and the supremum is at it.
        "beta_half_3" 2.0, 1.875, {
            support: 0.0..1.0, density: |x| (1.0 - x).powi(2) / x.sqrt(),
            proposal: |rng| rng.random::<f64>().powi(2), proposal_density: |x| 0.5 / x.sqrt(),
        };
    }
}

#[test]
fn the_search_for_an_envelope_is_global() {
    sampler! {
        #[method(rejection)] struct Spike { support: 0.0..10.0, density: |x| 1.0 + 9.0 * (-((x - 7.31) / 1e-7).powi(2)).exp() }
        #[method(rejection)] struct Tight(m: f64) { support: 0.0..3.0, density: |x| x * (3.0 - x), envelope: m }
        #[method(rejection)] struct Opaque(m: f64) { support: 0.0..3.0, density: |x| hidden(x * (3.0 - x)), envelope: m }
    }
    assert!((100.0..100.1).contains(&Spike.report().envelope().unwrap()));
    let exact = Tight::new(6.75).unwrap().report();
    assert_eq!((exact.envelope(), exact.is_proved()), (Some(6.75), true));
    assert_says(Tight::new(6.7499), &["too small", "6.75"]);
    assert_says(Opaque::new(6.7499), &["too small"]);
    assert_says(Tight::new(-1.0), &["too small"]);
    assert_says(Tight::new(1e300), &["trials"]);
}

#[test]
fn adaptive_rejection_evaluates_about_three_cube_roots_of_n_times() {
    sampler! { #[method(ars)] struct Normal() { support: .., log_density: |x| -x * x / 2.0, start: [-1.0, 1.0] } }
    let (mut sampler, mut made) = (Normal::adaptive().unwrap(), 0);
    assert_eq!(sampler.evaluations(), 2);
    for (n, expected) in [(1000, 30.0), (1_000_000, 300.0)] {
        assert_fits(&format!("adaptive {n}"), &points("normal"), n - made, &mut |rng| {
            sampler.sample(rng).unwrap()
        });
        assert_relative_eq!(sampler.evaluations() as f64, expected, max_relative = 0.3);
        made = n;
    }
    // Adaptation would hide a wrong test of acceptance, so each of these is the first draw of a fresh hull.
    assert_fits("first draws", &points("normal"), 100_000, &mut |rng| {
        Normal::adaptive().unwrap().sample(rng).unwrap()
    });
}

macro_rules! case {
    ($name:ident log_concave $_kind:ident $keys:tt) => {{
        sampler! { #[method(ars)] struct Case() $keys }
        let mut sampler = Case::adaptive().unwrap();
        assert_fits(
            concat!("adaptive ", stringify!($name)),
            &points(stringify!($name)),
            50_000,
            &mut |rng| sampler.sample(rng).unwrap(),
        );
    }};
    ($($other:tt)*) => {};
}

#[test]
fn adaptive_rejection_fits_every_log_concave_case() {
    for_each_case!(case);
}

#[test]
fn start_points_that_miss_a_moving_mode_are_extended() {
    sampler! { #[method(ars)] struct Bell(mean: f64) { support: .., log_density: |x| -((x - mean) / 25.0).powi(2) / 2.0, start: [-1.0, 1.0] } }
    let built = Bell::new(100.0).unwrap();
    assert_fits("start", &points("normal_100_25"), 50_000, &mut |rng| built.sample(rng));
}

#[test]
fn three_point_hats() {
    sampler! {
        #[method(tdr(c = 0.0, points = 3))] struct ByLogarithm { support: .., log_density: |x| -x * x / 2.0 }
        #[method(tdr(points = 3))] struct Normal { support: .., log_density: |x| -x * x / 2.0 }
        #[method(tdr(points = 3))] struct Cauchy { support: .., density: |x| 1.0 / (1.0 + x * x) }
    }
    // A trial takes one word, and a second unless it falls under the squeeze; so count the trials' first words.
    macro_rules! counted {
        ($sampler:ident, $case:literal, $trials:expr) => {
            assert_relative_eq!($sampler.report().expected_trials(), $trials, max_relative = 1e-4);
            assert_fits($case, &points($case), 200_000, &mut |rng| $sampler.sample(rng));
            let mut rng = generator("trials");
            let accepted_at_once = |_: &u32| {
                let mut words = 0;
                let (first, second) = (rng.next_u64(), rng.next_u64());
                // After the first trial, the middle of the table ends the draw with one more word.
                let x = $sampler.sample(&mut Scripted(|| {
                    words += 1;
                    *[first, second].get(words - 1).unwrap_or(&(1 << 63))
                }));
                words <= 2 && x.is_finite()
            };
            assert_relative_eq!(
                2e5 / (0..200_000).filter(accepted_at_once).count() as f64,
                $trials,
                max_relative = 1e-2
            );
        };
    }
    counted!(ByLogarithm, "normal", 2.0 / PI.sqrt());
    counted!(Normal, "normal", 1.3286);
    counted!(Cauchy, "cauchy", 1.1027);
}

#[test]
fn refined_hats_accept_nearly_everything_with_one_word() {
    macro_rules! refined {
        ($($method:meta),*) => {$({
            sampler! { #[method($method)] struct Gamma { support: 0.0.., log_density: |x| x.ln() - x } }
            assert!(Gamma.report().expected_trials() <= 1.01 && words_per_draw(&Gamma) < 1.02, "{}", Gamma.report());
            assert_fits(stringify!($method), &points("gamma_2"), 200_000, &mut |rng| Gamma.sample(rng));
        })*};
    }
    refined!(table, ars, tdr, tdr(c = -0.2), tdr(c = -0.9), arou);
    sampler! { #[method(tdr(c = -0.8))] struct Heavy { support: 0.0.., density: |x| (1.0 + x).powf(-1.3) } }
    assert_fits("heavy", &common::points_from(|p| (1.0 - p).powf(-1.0 / 0.3) - 1.0), 200_000, &mut |rng| {
        Heavy.sample(rng)
    });
}

#[test]
fn the_simple_methods() {
    macro_rules! normal {
        ($($method:meta, { $($extra:tt)* } $trials:expr;)*) => {$({
            sampler! { #[method($method)] #[proved] struct Normal { support: .., log_density: |x| -x * x / 2.0, $($extra)* } }
            assert_trials!(Normal, $trials);
            assert_fits(stringify!($method $($extra)*), &points("normal"), 100_000, &mut |rng| Normal.sample(rng));
        })*};
    }
    normal! {
        nrou, {} 1.3688;
        srou, {} 4.0;
        srou, { mode: 0.0, area: (2.0 * PI).sqrt(), cdf_at_mode: 0.5 } 2.0;
        srou(mirror = true), {} 2.0 * SQRT_2;
        ssr, {} 4.0;
        ssr, { cdf_at_mode: 0.5 } 2.0;
        utdr, {} 1.3286;
    }
    sampler! {
        #[method(nrou)] struct Cauchy { support: .., density: |x| 1.0 / (1.0 + x * x) }
        #[method(nrou)] #[proved] struct Wells { support: .., log_density: |x| -(x * x - 4.0).powi(2) / 8.0 }
        #[method(srou(mirror))] struct Lopsided { support: 0.0.., log_density: |x| -x }
    }
    assert_trials!(Cauchy, 1.2732);
    assert_fits("nrou", &points("double_well"), 100_000, &mut |rng| Wells.sample(rng));
    assert_fits("mirror", &points("exponential"), 100_000, &mut |rng| Lopsided.sample(rng));
}
