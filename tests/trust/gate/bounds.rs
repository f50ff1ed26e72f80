//! A proof that is false ends in an error, since every trial that evaluates h compares it with its bounds.

use crate::common::generator;
use rvg_runtime::formulas::{Convexity, Curve, Slope, Values};
use rvg_runtime::methods::{Arou, Ars, CappedTable, Itdr, Nrou, Rejection, Srou, Ssr, Table, Tdr, Utdr};
use rvg_runtime::{About, Formula, Layout, Method, Model, Options, Plan, Real, Sampler, Spec, sample_once};

static ABOUT: About = About { name: "S", reason: "", formulas: "", family: "", law: "" };
static LAYOUT: Layout = Layout { options: Options { kib: 2, ..Options::DEFAULT }, ..Layout::PLAIN };

/// A normal density that is said to be proved log-concave. Its h is `lift` higher than its formulas say.
struct Lifted {
    spec: Spec,
    lift: f64,
}

fn lifted(support: [f64; 2], lift: f64) -> Lifted {
    let spec = Spec {
        layout: &LAYOUT,
        support,
        offset: 0.0,
        mode: None,
        area: None,
        cdf_at_mode: None,
        envelope: None,
        defined: true,
        log_concave: true,
        t_concave: true,
        agreed: 0,
    };
    Lifted { spec, lift }
}

impl Model for Lifted {
    fn spec(&self) -> &Spec {
        &self.spec
    }

    fn value<T: Real>(&self, x: T) -> T {
        x.pow(2.0).scale(-0.5) + T::of(self.lift)
    }

    fn formula<T: Real>(&self, formula: Formula, x: T) -> Values<T> {
        let (h, slope, curve) = (x.pow(2.0).scale(-0.5), -x, T::of(-1.0));
        match formula {
            Formula::Slope => Values::Slope(Slope { h, slope }),
            Formula::Curve => Values::Curve(Curve { h, slope, curve }),
            Formula::Convexity => Values::Convexity(Convexity { h, slope, convexity: curve }),
            _ => Values::Missing,
        }
    }
}

/// Whether draws from the table of the true density end in the error, once h is lifted.
fn is_caught<K: Method<Variate = f64>>(support: [f64; 2], lift: f64) -> bool {
    let plan = Plan::new::<K, _>(&lifted(support, 0.0)).unwrap();
    assert!(plan.summary.proofs.is_complete(), "{}", K::NAME);
    let (sampler, rng) =
        (Sampler::<K, _, _>::new(&ABOUT, lifted(support, lift), plan), &mut generator("lift"));
    let error = (0..50_000).find_map(|_| sampler.try_sample::<f64, _>(rng).err());
    error.is_some_and(|error| error.to_string().contains("above its hat or below its squeeze"))
}

#[test]
fn every_table_notices_a_density_outside_its_proved_bounds() {
    macro_rules! caught {
        ($($method:ident on $support:expr, by $lifts:expr;)*) => {$(
            assert!(!is_caught::<$method>($support, 0.0), stringify!($method));
            assert!($lifts.into_iter().all(|lift| is_caught::<$method>($support, lift)), stringify!($method));
        )*};
    }
    const BODY: [f64; 2] = [-5.0, 5.0];
    caught! {
        Table on BODY, by [0.01, -0.01];
        CappedTable on BODY, by [0.1, -0.1];
        Ars on BODY, by [0.01, -0.01];
        Tdr on BODY, by [0.01, -0.01];
        Arou on BODY, by [0.01, -0.01];
        Utdr on BODY, by [0.1, -0.2];
        Ssr on BODY, by [0.1];
        Srou on BODY, by [0.01];
        Nrou on BODY, by [0.01];
        Rejection on BODY, by [0.01];
        Itdr on [0.0, 5.0], by [0.1, -0.5];
    }
}

#[test]
fn one_draw_notices_it_too() {
    let rng = &mut generator("once");
    for lift in [0.0, 0.01, -0.1] {
        let model = lifted([-5.0, 5.0], lift);
        let fails = (0..2000).any(|_| sample_once::<Ars, f64, _, _>(&ABOUT, &model, rng).is_err());
        assert_eq!(fails, lift != 0.0, "{lift}");
    }
}
