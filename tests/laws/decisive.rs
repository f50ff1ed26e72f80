//! Laws that have no general route behind them, at the ends of the floats; and laws with no tables.

use crate::common::{Scripted, assert_fits, assert_says, generator, points_at, points_from};
use rvg::SamplerErrorKind::{BadParameter, Limit, Precision};
use statrs::distribution::{self as known, ContinuousCDF, DiscreteCDF};

const DRAWS: usize = 100_000;

/// The same laws for each method.
macro_rules! laws {
    ($method:meta) => {
        rvg::sampler! {
            #[$method] pub struct Normal(m: f64, s: f64) { support: .., log_density: |x| -0.5 * ((x - m) / s).powi(2) }
            #[$method] pub struct Spread(v: f64) { support: .., log_density: |x| -x * x / (2.0 * v) }
            #[$method] pub struct Exponential(r: f64) { support: 0.0.., density: |x| r * (-r * x).exp() }
            #[$method] pub struct Laplace(b: f64) { support: .., log_density: |x| -x.abs() / b }
            #[$method] pub struct Cauchy(s: f64) { support: .., density: |x| 1.0 / (1.0 + (x / s).powi(2)) }
            #[$method] pub struct Gamma(k: f64, s: f64) { support: 0.0.., log_density: |x| (k - 1.0) * x.ln() - x / s }
        }

        #[test]
        fn every_scale_of_the_floats_is_drawn() {
            for s in [1e-305, 1e-200, 1e-61, 1.0, 1e61, 1e200, 1e290] {
                let fits = |name: &str, law: &dyn Fn(f64) -> f64, draw: &dyn Fn(&mut crate::common::Generator) -> Result<f64, rvg::Error>| {
                    assert_fits(&format!("{name} at {s:e}"), &points_from(law), DRAWS, &mut |rng| draw(rng).unwrap() / s);
                };
                let normal = |p| known::Normal::standard().inverse_cdf(p);
                fits("normal", &normal, &|rng| Normal::sample_once(rng, 3.0 * s, -s).map(|x| x - 3.0 * s));
                fits("variance", &normal, &|rng| Spread::sample_once(rng, s).map(|x| x * s.sqrt()));
                fits("exponential", &|p| -(-p).ln_1p(), &|rng| Exponential::sample_once(rng, 1.0 / s));
                fits("Laplace", &|p| known::Laplace::new(0.0, 1.0).unwrap().inverse_cdf(p), &|rng| Laplace::sample_once(rng, s));
                fits("Cauchy", &|p| (std::f64::consts::PI * (p - 0.5)).tan(), &|rng| Cauchy::sample_once(rng, s));
                for k in [0.5, 7.0] {
                    let law = known::Gamma::new(k, 1.0).unwrap();
                    let points = points_at((1..60).map(|i| f64::from(i * i) / 200.0), |x| law.cdf(x));
                    assert_fits(&format!("gamma {k} at {s:e}"), &points, DRAWS, &mut |rng| Gamma::sample_once(rng, k, s).unwrap() / s);
                }
            }
        }

        #[test]
        fn what_cannot_be_drawn_is_refused() {
            let rng = &mut generator("refused");
            let kind = |result: Result<f64, rvg::Error>| result.unwrap_err().kind();
            for bad in [0.0, -0.0, -1.0, -1e-300, f64::INFINITY, f64::NEG_INFINITY, f64::NAN] {
                assert_eq!(kind(Spread::sample_once(rng, bad)), BadParameter, "{bad}");
                assert_eq!(kind(Exponential::sample_once(rng, bad)), BadParameter, "{bad}");
                assert_eq!(kind(Laplace::sample_once(rng, bad)), BadParameter, "{bad}");
                assert_eq!(kind(Gamma::sample_once(rng, bad, 1.0)), BadParameter, "{bad}");
                assert_eq!(kind(Gamma::sample_once(rng, 1.0, bad)), BadParameter, "{bad}");
            }
            assert_says(Normal::sample_once(rng, 1.0, 0.0), &["normal", "m = 1, s = 0"]);
            assert_says(Normal::sample_once(rng, f64::INFINITY, 1.0), &["m = inf"]);
            assert_eq!(kind(Normal::sample_once(rng, 1e17, 1.0)), Precision);
            assert_eq!(kind(Normal::sample_once(rng, 0.0, 1e-323)), Precision);
            assert_eq!(kind(Gamma::sample_once(rng, 1e16, 1.0)), Precision);
            assert_eq!(kind(Gamma::sample_once(rng, 1e-70, 1.0)), Precision);
            assert_eq!(kind(Normal::sample_once(rng, 0.0, 1e308)), Limit);
            assert_eq!(kind(Cauchy::sample_once(rng, 1e300)), Limit);
            assert_eq!(kind(Gamma::sample_once(rng, 1e10, 1e300)), Limit);
        }

        #[test]
        fn a_shift_may_leave_few_floats() {
            // Floats are 1 / 512 apart there, and the edges lie halfway between two.
            let edges = (-12..12).map(|i| f64::from(i) / 4.0 + 1.0 / 1024.0);
            let points = points_at(edges, |x| known::Normal::standard().cdf(x));
            assert_fits("shifted", &points, DRAWS, &mut |rng| Normal::sample_once(rng, 1e13, 1.0).unwrap() - 1e13);
        }
    };
}

mod with_tables {
    use super::*;
    laws!(method(table));

    rvg::sampler! {
        struct Beta(a: f64, b: f64) { support: 0.0..1.0, density: |x| x.powf(a - 1.0) * (1.0 - x).powf(b - 1.0) }
        struct Poisson(m: f64) -> u64 { support: 0.., log_pmf: |k| k as f64 * m.ln() - ln_gamma(k as f64 + 1.0) }
    }

    #[test]
    fn a_beta_with_a_huge_shape_is_a_gamma_or_too_near_an_end() {
        for (a, b) in [(0.5, 1e20), (3.0, 1e200)] {
            let points = points_at((1..60).map(|i| f64::from(i * i) / 300.0), |x| {
                known::Gamma::new(a, 1.0).unwrap().cdf(x)
            });
            assert_fits(&format!("beta {a}"), &points, DRAWS, &mut |rng| {
                Beta::sample_once(rng, a, b).unwrap() * b
            });
        }
        let rng = &mut generator("beta");
        assert_says(Beta::sample_once(rng, 1e20, 2.0), &["precision near x = 1"]);
        assert_says(Beta::sample_once(rng, 1e20, 1e20), &["precision near x = 0.5"]);
        assert_says(Beta::sample_once(rng, 2.0, 0.0), &["beta", "a = 2, b = 0"]);
    }

    #[test]
    fn a_law_may_run_from_the_lowest_floats_towards_zero() {
        rvg::sampler! { struct S(m: f64, s: f64) { support: m.., log_density: |x| -(x - m) / s } }
        let draw = &mut |rng: &mut _| S::sample_once(rng, -1e308, 5e306).unwrap() / 5e306 + 20.0;
        assert_fits("lowest", &points_from(|p| -(-p).ln_1p()), DRAWS, draw);
    }

    #[test]
    fn a_poisson_mean_is_a_size() {
        let rng = &mut generator("Poisson");
        assert_eq!(Poisson::sample_once(rng, -0.0), Ok(0));
        assert_says(Poisson::sample_once(rng, -1e-300), &["Poisson", "m = -1e-300"]);
        assert_says(Poisson::sample_once(rng, f64::INFINITY), &["Poisson", "m = inf"]);
        assert_says(Poisson::sample_once(rng, 1e17), &["precision"]);
    }
}

mod under_a_cap {
    use super::*;
    use rvg::__private::{Shapes, laws};
    laws!(method(table(kib = 4)));

    rvg::sampler! {
        #[method(table(kib = 4))] struct Gumbel(s: f64) { support: .., log_density: |x| -x / s - (-x / s).exp() }
        #[method(table(kib = 4))] struct Logistic(s: f64) { support: .., density: |x| (-x / s).exp() / (1.0 + (-x / s).exp()).powi(2) }
    }

    #[test]
    fn the_other_shapes_have_formulas() {
        assert_fits("Gumbel", &points_from(|p| -2.0 * (-p.ln()).ln()), DRAWS, &mut |rng| {
            Gumbel::sample_once(rng, 2.0).unwrap()
        });
        assert_fits("logistic", &points_from(|p| 2.0 * (p / (1.0 - p)).ln()), DRAWS, &mut |rng| {
            Logistic::sample_once(rng, 2.0).unwrap()
        });
        // Only laws that draw a count spend Huber's shape.
        let count = laws::Counted { law: laws::Poisson { mean: 40.0 }, shift: 0.0, direction: 1.0 };
        let points = points_at((15..70).map(|k| f64::from(k) + 0.5), |x| {
            known::Poisson::new(40.0).unwrap().cdf(x as u64)
        });
        assert_fits("Huber", &points, 4 * DRAWS, &mut |rng| {
            count.draw::<laws::Tableless<Shapes>, _>(rng).unwrap() as f64
        });
    }

    #[test]
    fn a_stuck_generator_is_an_error() {
        assert_says(Normal::sample_once(&mut Scripted(|| 0), 0.0, 1.0), &["generator"]);
    }
}
