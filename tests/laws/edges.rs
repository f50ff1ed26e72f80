//! Degenerate parameters, parameters that give no distribution, stuck generators, and what `new` costs.

use crate::common::{Scripted, assert_fits, assert_says, generator, points_from};
use crate::textbook::*;
use rand::distr::Distribution;
use rvg::__private::{Exposed, Model};
use rvg::SamplerExt;

/// Asserts that a draw needs no heap and at most a few words, which only a law can do, and gives it.
#[track_caller]
fn at_once<T>(mut draw: impl FnMut(&mut dyn rand::Rng) -> Result<T, rvg::Error>) -> T {
    let (mut rng, mut words, mut drawn) = (generator("at once"), 0, None);
    let mut counting = Scripted(|| {
        words += 1;
        rand::Rng::next_u64(&mut rng)
    });
    assert_eq!(allocation_counter::measure(|| drawn = Some(draw(&mut counting))).count_total, 0);
    assert!(words <= 4, "{words} words");
    drawn.unwrap().unwrap()
}

#[test]
fn degenerate_counts_are_drawn_by_their_law() {
    assert_eq!(at_once(|rng| Poisson::sample_once(rng, 0.0)), 0);
    assert_eq!(at_once(|rng| Poisson::sample_once(rng, 1e-300)), 0);
    for n in [0, 1, 40, 1 << 40] {
        assert_eq!(at_once(|rng| Binomial::sample_once(rng, n, 0.0)), 0);
        assert_eq!(at_once(|rng| Binomial::sample_once(rng, n, 1.0)), n);
        assert_eq!(at_once(|rng| Hypergeometric::sample_once(rng, 1 << 40, 1 << 40, n)), n);
        assert_eq!(at_once(|rng| Hypergeometric::sample_once(rng, 1 << 40, n, 1 << 40)), n);
        assert_eq!(at_once(|rng| Hypergeometric::sample_once(rng, 1 << 40, 0, n)), 0);
    }
    assert_eq!(at_once(|rng| Binomial::sample_once(rng, 0, 0.3)), 0);
    assert_eq!(at_once(|rng| Hypergeometric::sample_once(rng, 0, 0, 0)), 0);
    assert_eq!(at_once(|rng| Geometric::sample_once(rng, 1.0)), 0);
    assert_eq!(at_once(|rng| Zipf::sample_once(rng, 1, 0.7)), 1);
    assert!(
        Poisson::new(0.0).unwrap().model().is_lawful() && Binomial::new(9, 1.0).unwrap().model().is_lawful()
    );
}

#[test]
fn parameters_that_give_no_distribution_are_named() {
    let rng = &mut generator("errors");
    assert_says(Normal::sample_once(rng, 1.0, -2.0), &["normal", "mu = 1, sigma = -2"]);
    assert_says(Normal::new(1.0, -2.0), &["normal", "mu = 1, sigma = -2"]);
    assert_says(Normal::sample_once(rng, f64::NAN, 2.0), &["mu = NaN"]);
    assert_says(Gamma::sample_once(rng, -0.5, 1.0), &["k = -0.5"]);
    assert_says(Gamma::sample_once(rng, 0.0, 1.0), &["k = 0"]);
    assert_says(Weibull::sample_once(rng, -2.0, 1.0), &["k = -2"]);
    assert_says(Pareto::sample_once(rng, 1.0, -1.0), &["a = -1"]);
    assert_says(NormalInverseGaussian::sample_once(rng, 1.0, 2.0), &["a = 1, b = 2"]);
    assert_says(Poisson::sample_once(rng, -1.0), &["Poisson", "lambda = -1"]);
    assert_says(Binomial::sample_once(rng, 5, 1.5), &["n = 5, p = 1.5"]);
    assert_says(Geometric::sample_once(rng, 0.0), &["p = 0"]);
    assert_says(Zeta::sample_once(rng, 1.0), &["s = 1"]);
    assert_says(Pareto::sample_once(rng, 1.0, 0.001), &["beyond the largest"]);
    assert_says(NormalMean::sample_once(rng, &[1.0, f64::NAN], 1.0, 0.0, 1.0), &["`y` holds NaN at index 1"]);
    assert_says(Rate::sample_once(rng, &[1.0], &[1.0, 2.0], 1.0, 1.0), &["has length 1"]);
    assert!(Rate::sample_once(rng, &[1.0, 1.0], &[3.0, -2.0], 1.0, 1.0).is_err());
}

#[test]
fn a_formula_that_is_no_distribution_is_not_taken_for_a_law() {
    rvg::sampler! {
        struct Short(y: &[f64], m: usize) {
            support: ..,
            log_density: |x| y.iter().take(m).map(|v| -x * x / v.sqrt()).sum::<f64>() + y.iter().map(|v| -v.ln() - x * x / v).sum::<f64>(),
        }
        struct End(r: f64) { support: r.sqrt().powi(2).., log_density: |x| -x }
        struct Massless(l: f64) -> u64 { support: 0.., log_pmf: |k| k as f64 * l.ln() - ln_gamma(k as f64) }
        struct Inverted(q: f64, n: u32) -> u32 { support: 0..=n, pmf: |k| 1.0 / q.powi(k as i32) }
    }
    let rng = &mut generator("no distribution");
    assert!(
        Short::sample_once(rng, &[1.0, 2.0, -30.0], 2).is_err()
            && Short::sample_once(rng, &[1.0, 2.0], 1).is_ok()
    );
    assert!(End::sample_once(rng, -2.0).is_err() && End::sample_once(rng, 2.0).is_ok());
    assert!(Massless::sample_once(rng, 0.0).is_err() && Massless::sample_once(rng, 2.0).is_ok());
    assert!(Inverted::sample_once(rng, 0.0, 5).is_err() && Inverted::sample_once(rng, 2.0, 5).is_ok());
}

#[test]
fn a_support_that_rounding_has_closed_is_refused() {
    rvg::sampler! { struct S(a: f64, w: f64) { support: (a + w / 8.0)..(a + w), log_density: |x| 0.5 * ((x - a) / w).ln() } }
    let rng = &mut generator("closed");
    assert!([5e-17, 1e-16].iter().all(|&w| S::sample_once(rng, 0.5, w).is_err() && S::new(0.5, w).is_err()));
    assert!(S::sample_once(rng, 0.5, 1e-3).is_ok());
}

#[test]
fn no_density_is_read_from_a_formula_that_has_cancelled() {
    let gamma = Gamma::new(1e14, 1.0).unwrap();
    assert!(gamma.pdf(1e14).is_nan() && gamma.mean().is_none() && gamma.variance().is_none());
}

#[test]
fn require_holds_for_a_law_too() {
    rvg::sampler! { struct S(k: f64, unused: f64) { require: k >= 2.0, support: 0.0.., log_density: |x| k * x.ln() - x } }
    assert_says(S::sample_once(&mut generator("require"), 1.0, 0.0), &["`k >= 2.0`", "k = 1"]);
    assert_says(S::sample_once(&mut generator("require"), 3.0, f64::NAN), &["unused = NaN"]);
}

#[test]
fn a_count_beyond_its_type_is_an_error() {
    rvg::sampler! { struct S(m: f64) -> u8 { support: 0.., log_pmf: |k| k as f64 * m.ln() - rvg::math::ln_factorial(k) } }
    assert_says(S::sample_once(&mut generator("type"), 1e3), &["u8"]);
}

#[test]
fn a_stuck_generator_ends_in_a_draw_or_an_error() {
    for word in [0, u64::MAX, 0xfff, 0x8000_0000_0000_0000, 0x5555_5555_5555_5000] {
        let rng = &mut Scripted(|| word);
        let reals = [
            Normal::sample_once(rng, 0.0, 1.0),
            LogNormal::sample_once(rng, 0.0, 1.0),
            Gamma::sample_once(rng, 0.5, 1.0),
            Beta::sample_once(rng, 0.5, 2.0),
            Student::sample_once(rng, 3.0),
            NormalInverseGaussian::sample_once(rng, 2.0, 1.0),
        ];
        assert!(reals.iter().flatten().all(|x| x.is_finite()), "{reals:?}");
        let counts = [
            Poisson::sample_once(rng, 3.3),
            Poisson::sample_once(rng, 40.0),
            Binomial::sample_once(rng, 99, 0.01),
            Binomial::sample_once(rng, 99, 0.5),
            Hypergeometric::sample_once(rng, 99, 9, 9),
            Zipf::sample_once(rng, 99, 1.0),
        ];
        assert!(counts.iter().flatten().all(|&k| k < 200), "{counts:?}");
    }
    assert_says(Normal::sample_once(&mut Scripted(|| u64::MAX), 0.0, 1.0), &["generator"]);
}

#[test]
fn a_shift_and_a_scale_of_a_shape_need_no_table_of_their_own() {
    rvg::sampler! { struct Other(precision: f64) { support: .., log_density: |x| -precision * x * x } }
    fn table<S: rvg::__private::family::Standard>() -> *const f64 {
        S::FAMILY.words.as_ptr()
    }
    assert_eq!(table::<__RvgOther>(), table::<__RvgNormal>());
    let mut made = None;
    let data = [1.0, 2.0, 3.0];
    assert_eq!(
        allocation_counter::measure(|| made = NormalMean::new(&data, 1.0, 0.0, 1.0).ok()).count_total,
        0
    );
    let (sampler, normal) = (made.unwrap(), statrs::distribution::Normal::new(1.5, 0.5).unwrap());
    let rows = points_from(|p| statrs::distribution::ContinuousCDF::inverse_cdf(&normal, p));
    assert_fits("shared", &rows, 200_000, &mut |rng| sampler.sample(rng));
    assert!(Other::new(2.0).unwrap().check(&mut generator("check"), 20_000).p_value() > 1e-6);
}

#[test]
fn new_draws_by_the_law_where_no_table_can_be_built() {
    let sampler = Gamma::new(1e14, 1.0).unwrap();
    assert!(sampler.report().to_string().contains("exact, by the algorithm of its law"));
    let normal = statrs::distribution::Normal::new(1e14, 1e7).unwrap();
    let rows = points_from(|p| statrs::distribution::ContinuousCDF::inverse_cdf(&normal, p));
    assert_fits("no table", &rows, 100_000, &mut |rng| sampler.sample(rng));
    let ([mut filled, mut fast], mut rng) = ([[0.0; 9]; 2], generator("fill"));
    sampler.fill(&mut rng.clone(), &mut filled);
    assert_eq!(filled, [(); 9].map(|()| sampler.try_sample(&mut rng).unwrap()));
    sampler.fill_fast(&mut rng, &mut fast);
    assert!(fast.iter().all(|x| (x - 1e14).abs() < 1e8));
}

#[test]
fn so_it_does_on_the_integers() {
    let (sampler, poisson) =
        (Binomial::new(100_000_000_000, 1e-10).unwrap(), statrs::distribution::Poisson::new(10.0).unwrap());
    let rows: Vec<_> = (0..30)
        .map(|k| [k as f64 + 0.5, statrs::distribution::DiscreteCDF::cdf(&poisson, k), f64::NAN])
        .collect();
    assert_fits("no list", &rows, 100_000, &mut |rng| sampler.sample(rng) as f64);
    let (sampler, mut counts) = (Poisson::new(1e11).unwrap(), [0; 9]);
    sampler.fill_fast(&mut generator("fill"), &mut counts);
    assert!(
        counts.iter().all(|count| count.abs_diff(100_000_000_000) < 3_000_000)
            && sampler.report().is_proved()
    );
}

#[test]
fn singles_stay_inside_the_support() {
    rvg::sampler! { struct S(a: f64, b: f64) -> f32 { support: 0.0..1.0, density: |x| x.powf(a - 1.0) * (1.0 - x).powf(b - 1.0) } }
    let rng = &mut generator("singles");
    assert!((0..2000).map(|_| S::sample_once(rng, 0.01, 0.01).unwrap()).all(|x| x > 0.0 && x < 1.0));
}

#[test]
fn data_far_from_zero_keep_their_digits() {
    let data: Vec<f64> = (0..2000).map(|i| 1e12 + f64::from(i % 7) * 0.1).collect();
    let mean = data.iter().map(|y| y - 1e12).sum::<f64>() / 2000.0;
    let normal = statrs::distribution::Normal::new(mean, 10.0 / 2000f64.sqrt()).unwrap();
    let rows = points_from(|p| statrs::distribution::ContinuousCDF::inverse_cdf(&normal, p));
    assert_fits("far", &rows, 1_000, &mut |rng| {
        NormalMean::sample_once(rng, &data, 10.0, 1e12, 1e9).unwrap() - 1e12
    });
}

#[test]
fn a_range_in_bake_is_accepted_and_bakes_nothing() {
    #![deny(warnings)]
    rvg::sampler! { #[bake(k = 1e-30..=1e30)] struct S(k: f64) { support: 0.0.., log_density: |x| (k - 1.0) * x.ln() - x } }
    let report = S::new(2.0).unwrap().report().to_string();
    assert!(report.contains("uses the algorithm of its law") && !report.contains("family:"), "{report}");
}
