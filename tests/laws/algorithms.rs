//! Each algorithm against scipy, on both sides of each of its thresholds.

use crate::common::{Generator, SIGNIFICANCE, assert_fits, generator, p_value};
use crate::textbook::*;
use rayon::prelude::*;
use rvg::SamplerExt;
use std::sync::LazyLock;

struct Case {
    law: String,
    arguments: Vec<f64>,
    points: Vec<[f64; 3]>,
}

static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| {
    let cases: Vec<serde_json::Value> = serde_json::from_str(include_str!("../data/laws.json")).unwrap();
    let read = |case: &serde_json::Value| Case {
        law: case["law"].as_str().unwrap().into(),
        arguments: serde_json::from_value(case["arguments"].clone()).unwrap(),
        points: serde_json::from_value(case["points"].clone()).unwrap(),
    };
    cases.iter().map(read).collect()
});

/// Cases just beyond a law's reach, which the general routes draw.
const BEYOND: &[(&str, &[f64])] =
    &[("Normal", &[3e70, 1e70]), ("Exponential", &[1e65]), ("Pareto", &[1.0, 0.06])];

type Draw = fn(&mut Generator, &[f64]) -> f64;

macro_rules! laws {
    (reals: $($real:ident($($i:literal),*))*; counts: $($count:ident($($j:literal $(as $ty:ty)?),*))*) => {
        fn draw_of(law: &str) -> Draw {
            match law {
                $(stringify!($real) => |rng, a| $real::sample_once(rng, $(a[$i]),*).unwrap(),)*
                $(stringify!($count) => |rng, a| $count::sample_once(rng, $(a[$j] $(as $ty)?),*).unwrap() as f64,)*
                _ => unreachable!("{law} has no definition"),
            }
        }

        /// The report and the density of what `new` makes, on the reals.
        fn built(law: &str, a: &[f64]) -> Option<(String, Box<dyn Fn(f64) -> f64>)> {
            match law {
                $(stringify!($real) => {
                    let sampler = $real::new($(a[$i]),*).unwrap_or_else(|error| panic!("{a:?}: {error}"));
                    Some((sampler.report().to_string(), Box::new(move |x| sampler.pdf(x))))
                })*
                _ => None,
            }
        }
    };
}

laws! {
    reals: Normal(0, 1) LogNormal(0, 1) Exponential(0) Cauchy(0, 1) Gamma(0, 1) ChiSquared(0) Beta(0, 1) Pert(0, 1, 2)
        Fisher(0, 1) Student(0) Triangular(0, 1, 2) Pareto(0, 1) Weibull(0, 1) Frechet(0, 1, 2) Gumbel(0, 1)
        SkewNormal(0, 1, 2) InverseGaussian(0, 1) NormalInverseGaussian(0, 1);
    counts: Poisson(0) Binomial(0 as u64, 1) Geometric(0) Hypergeometric(0 as u64, 1 as u64, 2 as u64) Zipf(0 as u64, 1)
        Zeta(0)
}

impl Case {
    fn label(&self) -> String {
        format!("{}{:?}", self.law, self.arguments)
    }

    fn is_served(&self) -> bool {
        !BEYOND.contains(&(&self.law, &self.arguments))
    }

    fn assert_fits(&self, n: usize) {
        let draw = draw_of(&self.law);
        assert_fits(&self.label(), &self.points, n, &mut |rng| draw(rng, &self.arguments));
    }
}

#[test]
fn every_case_fits() {
    CASES.iter().for_each(|case| case.assert_fits(if case.is_served() { 200_000 } else { 3_000 }));
}

#[test]
#[ignore = "takes an hour in a release build; RVG_DRAWS sets a smaller count"]
fn every_case_fits_at_a_billion_draws() {
    let n = std::env::var("RVG_DRAWS").map_or(1_000_000_000, |n| n.parse().unwrap());
    CASES.par_iter().filter(|case| case.is_served()).for_each(|case| case.assert_fits(n));
}

#[test]
fn a_parameter_that_is_slightly_wrong_is_seen() {
    for (law, arguments) in
        [("Gamma", &[1.7, 1.0][..]), ("Poisson", &[4.51]), ("Poisson", &[23.5]), ("Zeta", &[2.0])]
    {
        let case = CASES.iter().find(|case| case.law == law && case.arguments == arguments).unwrap();
        let (mut rng, mut wrong, draw) = (generator("wrong"), arguments.to_vec(), draw_of(law));
        wrong[0] *= 1.02;
        let fill = &mut |out: &mut [f64]| out.fill_with(|| draw(&mut rng, &wrong));
        assert!(p_value(&case.points, (-1.0, f64::INFINITY), 200_000, fill) < SIGNIFICANCE, "{law}");
    }
}

#[test]
fn reports_name_the_law_and_densities_have_its_constant() {
    for case in CASES.iter() {
        let Some((report, pdf)) = built(&case.law, &case.arguments) else { continue };
        assert_eq!(report.contains("law: "), case.is_served(), "{report}");
        if report.contains("exact, by the algorithm") {
            continue;
        }
        let tolerance = 1e-7;
        for &[x, _, expected] in case.points.iter().filter(|point| point[2] > 1e-290) {
            assert!(
                (pdf(x) / expected - 1.0).abs() < tolerance,
                "{} at {x}: {} for {expected}",
                case.label(),
                pdf(x)
            );
        }
    }
}
