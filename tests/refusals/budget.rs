//! Set-up that goes past its budget of work ends in an error, wherever it has got to.

use crate::common::{assert_says, generator};
use rvg_runtime::formulas::{Convexity, Curve, Slope, Validity, Values};
use rvg_runtime::methods::*;
use rvg_runtime::{
    About, Cost, Fault, Formula, Layout, Method, Model, Options, Plan, Real, Spec, sample_once,
};

#[test]
fn the_error_names_what_is_slow() {
    rvg::sampler! {
        struct Series(n: u64) { support: 0.0..6.0, density: |x| 2.0 + (1..=n).map(|j| (1..=n).map(|k| ((j + k) as f64 * x).sin() / 1e8).sum::<f64>()).sum::<f64>() }
        struct Order(n: f64) { support: 0.0..2.0 * n, density: |x| rvg::math::bessel_j(n, x).powi(2) }
    }
    // Even one evaluation would be past it.
    assert_says(Series::new(10_000), &["budget of work", "long sum"]);
    assert_says(Series::sample_once(&mut generator("series"), 10_000), &["budget of work", "long sum"]);
    assert_says(Order::new(1e5), &["budget of work", "special function"]);
    assert!(Series::new(5).is_ok() && Order::new(5.0).is_ok());
}

static ABOUT: About = About { name: "S", reason: "", formulas: "", family: "", law: "" };
static LAYOUT: Layout = Layout { options: Options { kib: 2, ..Options::DEFAULT }, ..Layout::PLAIN };

/// Half of a normal density, which claims that each evaluation takes so many steps.
struct Dear(Spec, f64);

impl Model for Dear {
    fn spec(&self) -> &Spec {
        &self.0
    }

    fn cost(&self) -> Cost {
        Cost { height: self.1, slope: self.1, curve: self.1, validity: self.1, ..Cost::SLIGHT }
    }

    fn value<T: Real>(&self, x: T) -> T {
        x.pow(2.0).scale(-0.5)
    }

    fn formula<T: Real>(&self, formula: Formula, x: T) -> Values<T> {
        let (h, slope, curve) = (self.value(x), -x, T::of(-1.0));
        match formula {
            Formula::Slope => Values::Slope(Slope { h, slope }),
            Formula::Curve => Values::Curve(Curve { h, slope, curve }),
            Formula::Convexity => Values::Convexity(Convexity { h, slope, convexity: curve }),
            Formula::Validity => Values::Validity(Validity { size: T::of(1.0), domain: x }),
            _ => Values::Missing,
        }
    }
}

fn stops_anywhere<K: Method<Variate = f64>>() {
    let (mut steps, mut is_built) = (2e9, false);
    while !is_built {
        for is_proved in [false, true] {
            let spec = Spec {
                layout: &LAYOUT,
                support: [0.0, f64::INFINITY],
                offset: 0.0,
                mode: None,
                area: None,
                cdf_at_mode: None,
                envelope: None,
                defined: is_proved,
                log_concave: is_proved,
                t_concave: is_proved,
                agreed: 0,
            };
            let built = Plan::new::<K, _>(&Dear(spec, steps));
            assert!(matches!(built, Ok(_) | Err(Fault::OverBudget { .. })), "{} {built:?}", K::NAME);
            is_built |= built.is_ok() && !is_proved;
            let drawn = sample_once::<K, f64, _, _>(&ABOUT, &Dear(spec, steps), &mut generator("dear"));
            if !drawn.as_ref().is_ok_and(|&x| x > 0.0 && x < 9.0) {
                assert_says(drawn, &["budget of work"]);
            }
        }
        steps *= 0.3;
    }
}

#[test]
fn every_method_stops_wherever_the_budget_ends() {
    macro_rules! each {
        ($($method:ident)*) => { $(stops_anywhere::<$method>();)* };
    }
    each!(Table CappedTable Ars Tdr Arou Utdr Ssr Srou Nrou Itdr Pinv Hinv Ninv);
}
