//! The items that a definition generates, with the types that they were released with.

use crate::{assert_close, assert_draws, generator};
use rvg::rand::{Rng, distr::Distribution};
use rvg::{Check, Error, Report, sampler};
use std::fmt::Debug;

sampler! {
    /// Attributes and visibility carry over.
    #[derive(PartialEq, Clone)]
    pub(crate) struct Logistic { support: .., cdf: |x| 1.0 / (1.0 + (-x).exp()) }

    #[cfg(any())]
    struct Logistic { support: 0.0..1.0, density: |x| x }

    #[method(ars)]
    pub struct Mean(y: &[f64], precision: f64) {
        require: precision > 0.0,
        support: ..,
        log_density: |m| -precision / 2.0 * y.iter().map(|y| (y - m).powi(2)).sum::<f64>(),
    }

    struct Normal(mean: f64, sd: f64) { support: .., log_density: |x| -((x - mean) / sd).powi(2) / 2.0 }

    struct Factorial { support: 1.0..3.0, density: |x| gamma(x) }
}

fn shared<T: Distribution<f64> + Clone + Debug + Send + Sync>(_: &T) {}

#[test]
fn traits() {
    fn baked<T: Copy + Default + PartialEq>(_: T) {}
    fn error<T: std::error::Error + Clone + PartialEq + Send + Sync + 'static>(_: T) {}
    struct Holder<'a>(Mean<'a>, Normal);
    let holder = Holder(Mean::new(&[1.0], 1.0).unwrap(), Normal::new(0.0, 1.0).unwrap());
    shared(&Logistic);
    shared(&holder.0);
    shared(&holder.1);
    baked(Logistic);
    assert_eq!(size_of::<Logistic>(), 0);
    error(Mean::new(&[1.0], -1.0).unwrap_err());
}

#[test]
fn draws() -> Result<(), Error> {
    let y = vec![1.0, 2.0, 6.0];
    let (sampler, mut adaptive) = (Mean::new(&y, 2.0)?, Mean::adaptive(&y, 2.0)?);
    assert_draws(3.0, |rng| sampler.try_sample(rng as &mut dyn Rng).unwrap());
    assert_draws(3.0, |rng| Mean::sample_once(rng, &y, 2.0).unwrap());
    assert_draws(3.0, |rng| adaptive.sample(rng).unwrap());
    assert_draws(-2.0, |rng| Normal::sample_once(rng, -2.0, 0.5).unwrap());
    let evaluations: usize = adaptive.evaluations();
    assert!(evaluations < 400 && adaptive.plot().contains("<svg"));

    let (normal, mut filled, mut rng) = (Normal::new(1.0, 2.0)?, [0.0f64; 100], generator());
    normal.fill(&mut generator(), &mut filled);
    assert_eq!(filled, [(); 100].map(|()| normal.sample(&mut rng)));
    assert!(Normal::new(f64::NAN, 1.0).is_err() && Mean::sample_once(&mut rng, &[f64::NAN], 1.0).is_err());
    Ok(())
}

#[test]
fn functions() -> Result<(), Error> {
    let normal = Normal::new(1.0, 2.0)?;
    assert_eq!(normal.support(), (f64::NEG_INFINITY, f64::INFINITY));
    assert_close(normal.log_density(5.0), -2.0);
    assert_close(normal.log_density_derivative(5.0), -1.0);
    assert_close(Factorial.log_density(2.5), (0.75 * std::f64::consts::PI.sqrt()).ln());
    let mut values = [0.5, 0.75];
    Logistic.quantiles(&mut values);
    assert_close(values[1], 3f64.ln());
    assert_close(Logistic.cdf(Logistic.quantile(0.1)), 0.1);
    Ok(())
}

#[test]
fn inspection() -> Result<(), Error> {
    let normal = Normal::new(1.0, 2.0)?;
    let (report, check): (Report, Check) = (normal.report(), normal.check(&mut generator(), 2000));
    let figures: (&'static str, Option<f64>, Option<f64>) =
        (report.method(), report.envelope(), report.u_error());
    assert_eq!(figures, ("table", None, None));
    assert!(report.is_proved() && report.expected_trials() < 1.1 && report.table_bytes() > 0);
    assert!(report.to_string().contains("Normal") && check.to_string().contains("Normal"));
    assert!(check.p_value() > 1e-6);
    let picture: String = normal.plot(&mut generator(), 100);
    assert!(picture.contains("<svg"));
    Ok(())
}
