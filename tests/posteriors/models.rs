//! Full conditionals of real models, with simulated data of any length. The tests and the benchmark share them.

use rand::distr::Distribution;
use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus as Generator};
use rand_distr::{Beta, Binomial, Cauchy, Gamma, Poisson, StandardNormal, StudentT, Weibull};
use std::f64::consts::PI;
use std::hint::black_box;
use std::ops::{Bound, RangeBounds};

pub type Function<'a> = Box<dyn Fn(f64) -> f64 + 'a>;
pub type Draw<'a> = Box<dyn Fn(&mut Generator) -> f64 + 'a>;

/// One definition, with its arguments.
pub struct Conditional<'a> {
    pub name: &'static str,
    #[allow(dead_code, reason = "only the benchmark reads it")]
    pub log_concave: bool,
    pub support: [f64; 2],
    /// The log-density as Rust computes it.
    pub written: Function<'a>,
    /// What `log_density` evaluates, without the table that `new` would build for it.
    #[allow(dead_code, reason = "only the benchmark reads it")]
    pub rewritten: Function<'a>,
    pub once: Draw<'a>,
    pub build: Box<dyn Fn() -> Built<'a> + 'a>,
}

/// What `new` gives.
pub struct Built<'a> {
    pub log_density: Function<'a>,
    pub sample: Draw<'a>,
    pub report: String,
}

/// Simulated columns.
pub struct Data {
    pub rows: usize,
    covariate: Vec<f64>,
    success: Vec<f64>,
    events: Vec<f64>,
    normal: Vec<f64>,
    student: Vec<f64>,
    cauchy: Vec<f64>,
    lifetime: Vec<f64>,
    overdispersed: Vec<f64>,
    out_of_twenty: Vec<f64>,
    series: Vec<f64>,
    mixed: Vec<f64>,
    angle: Vec<f64>,
    dose: Vec<f64>,
    response: Vec<f64>,
    growth: Vec<f64>,
}

impl Data {
    pub fn new(rows: usize, seed: u64) -> Self {
        let mut rng = Generator::seed_from_u64(seed);
        let mut column = |row: &mut dyn FnMut(&mut Generator, usize) -> f64| {
            (0..rows).map(|i| row(&mut rng, i)).collect::<Vec<_>>()
        };
        let normal = |rng: &mut Generator| rng.sample::<f64, _>(StandardNormal);
        let poisson = |rng: &mut Generator, mean: f64| Poisson::new(mean.max(1e-9)).unwrap().sample(rng);
        let (covariate, dose) =
            (column(&mut |rng, _| normal(rng)), column(&mut |rng, _| rng.random_range(1.0..30.0)));
        let mut last = 0.0;
        Self {
            rows,
            success: column(&mut |rng, i| {
                f64::from(rng.random_bool(1.0 / (1.0 + (-0.3 - covariate[i]).exp())))
            }),
            events: column(&mut |rng, i| poisson(rng, (1.0 + 0.4 * covariate[i]).exp())),
            normal: column(&mut |rng, _| 1.0 + 2.0 * normal(rng)),
            student: column(&mut |rng, _| rng.sample(StudentT::new(4.0).unwrap())),
            cauchy: column(&mut |rng, _| rng.sample(Cauchy::new(2.0, 1.0).unwrap())),
            lifetime: column(&mut |rng, _| rng.sample(Weibull::new(1.0, 1.7).unwrap())),
            overdispersed: column(&mut |rng, _| {
                let mean = rng.sample(Gamma::new(2.0, 2.0).unwrap());
                poisson(rng, mean)
            }),
            out_of_twenty: column(&mut |rng, _| {
                let chance = rng.sample(Beta::new(3.0, 7.0).unwrap());
                rng.sample(Binomial::new(20, chance).unwrap()) as f64
            }),
            series: column(&mut |rng, _| {
                last = 0.8 * last + normal(rng);
                last
            }),
            mixed: column(&mut |rng, _| normal(rng) + if rng.random_bool(0.3) { 2.5 } else { 0.0 }),
            angle: column(&mut |rng, _| (1.0 + 0.7 * normal(rng) + PI).rem_euclid(2.0 * PI) - PI),
            response: column(&mut |rng, i| dose[i] / (6.0 + dose[i]) + 0.1 * normal(rng)),
            growth: column(&mut |rng, i| 2.65 - 0.97 * 0.86f64.powf(dose[i]) + 0.1 * normal(rng)),
            covariate,
            dose,
        }
    }
}

/// The functions that `sampler!` has built in, by other means.
mod functions {
    pub use libm::lgamma as ln_gamma;

    pub fn softplus(t: f64) -> f64 {
        t.max(0.0) + (-t.abs()).exp().ln_1p()
    }

    pub fn normal_cdf(z: f64) -> f64 {
        0.5 * libm::erfc(-z / std::f64::consts::SQRT_2)
    }
}

fn ends(range: impl RangeBounds<f64>) -> [f64; 2] {
    let end = |bound: Bound<&f64>, open: f64| {
        if let Bound::Included(&end) | Bound::Excluded(&end) = bound { end } else { open }
    };
    [end(range.start_bound(), f64::NEG_INFINITY), end(range.end_bound(), f64::INFINITY)]
}

/// `all` lists them. Each is a function, so that the compiler can share them out among its threads.
macro_rules! conditionals {
    (|$data:ident| $($function:ident $name:literal, $concave:literal, ($($parameter:ident: $type:ty = $value:expr),*) on $support:expr, |$x:ident| $h:expr;)*) => {
        pub fn all($data: &Data) -> Vec<Conditional<'_>> {
            vec![$($function::with($($value),*)),*]
        }

        $(mod $function {
            use super::*;

            rvg::sampler! { struct S($($parameter: $type),*) { support: $support, log_density: |$x| $h } }

            pub fn with<'a>($($parameter: <&'static $type as Borrowed<'a>>::Type),*) -> Conditional<'a> {
                #[allow(unused_imports, reason = "each formula uses some of them")]
                use super::functions::*;
                let build = move || {
                    let built = S::new($($parameter),*).expect($name);
                    let (report, copy) = (built.report().to_string(), built.clone());
                    Built { log_density: Box::new(move |x| copy.log_density(x)), sample: Box::new(move |rng| built.sample(rng)), report }
                };
                let model = __RvgS::new($($parameter),*).expect($name);
                Conditional {
                    rewritten: Box::new(move |x| rvg::__private::Density::h(&model, x)),
                    name: $name,
                    log_concave: $concave,
                    support: ends($support),
                    written: Box::new(move |$x: f64| $h),
                    once: Box::new(move |rng| S::sample_once(rng, $(black_box($parameter)),*).expect($name)),
                    build: Box::new(build),
                }
            }
        })*
    };
}

/// Gives a parameter's type the lifetime of the data.
pub trait Borrowed<'a> {
    type Type;
}

impl<'a> Borrowed<'a> for &f64 {
    type Type = f64;
}

impl<'a> Borrowed<'a> for &&[f64] {
    type Type = &'a [f64];
}

fn sum(column: &[f64], term: impl Fn(f64) -> f64) -> f64 {
    column.iter().map(|&value| term(value)).sum()
}

conditionals! { |d|
    logistic "logistic slope, normal prior", true, (x: &[f64] = &d.covariate, y: &[f64] = &d.success) on ..,
        |b| x.iter().zip(y).map(|(&x, &y)| y * (0.3 + b * x) - softplus(0.3 + b * x)).sum::<f64>() - b * b / 200.0;
    logistic_cauchy "logistic slope, Cauchy prior", false, (x: &[f64] = &d.covariate, y: &[f64] = &d.success) on ..,
        |b| x.iter().zip(y).map(|(&x, &y)| y * (0.3 + b * x) - softplus(0.3 + b * x)).sum::<f64>() - (1.0 + (b / 2.5).powi(2)).ln();
    poisson "Poisson slope, Laplace prior", true, (x: &[f64] = &d.covariate, y: &[f64] = &d.events) on ..,
        |b| x.iter().zip(y).map(|(&x, &y)| y * (1.0 + b * x) - (1.0 + b * x).exp()).sum::<f64>() - b.abs();
    probit "probit slope, normal prior", true, (x: &[f64] = &d.covariate, y: &[f64] = &d.success) on ..,
        |b| x.iter().zip(y).map(|(&x, &y)| normal_cdf((2.0 * y - 1.0) * (0.2 + b * x)).ln()).sum::<f64>() - b * b / 200.0;
    normal_scale "normal scale, half-Cauchy prior", false, (n: f64 = d.rows as f64, squares: f64 = sum(&d.normal, |y| y * y)) on 0.0..,
        |s| -n * s.ln() - squares / (2.0 * s * s) - (1.0 + s * s / 25.0).ln();
    variance "variance, inverse-gamma prior", false, (n: f64 = d.rows as f64, squares: f64 = sum(&d.normal, |y| y * y)) on 0.0..,
        |v| -(0.001 + n / 2.0 + 1.0) * v.ln() - (0.001 + squares / 2.0) / v;
    student_scale "Student scale, half-Cauchy prior", false, (y: &[f64] = &d.student, nu: f64 = 4.0) on 0.0..,
        |s| y.iter().map(|&y| -s.ln() - (nu + 1.0) / 2.0 * (1.0 + (y / s).powi(2) / nu).ln()).sum::<f64>() - (1.0 + s * s).ln();
    horseshoe "horseshoe local scale", false, (beta: f64 = d.normal[0], tau: f64 = (d.rows as f64).powf(-0.5)) on 0.0..,
        |l| -l.ln() - (beta / (l * tau)).powi(2) / 2.0 - (1.0 + l * l).ln();
    sparse_rate "rate with no events, gamma(0.3) prior", false, (a: f64 = 0.3, exposure: f64 = d.rows as f64) on 0.0..,
        |r| (a - 1.0) * r.ln() - exposure * r;
    gamma_shape "gamma shape, vague gamma prior", true, (n: f64 = d.rows as f64, logs: f64 = sum(&d.lifetime, f64::ln), rate: f64 = 2.9) on 0.0..,
        |a| n * (a * rate.ln() - ln_gamma(a)) + (a - 1.0) * logs - 0.99 * a.ln() - 0.01 * a;
    weibull_shape "Weibull shape, exponential prior", true, (y: &[f64] = &d.lifetime) on 0.0..,
        |k| y.iter().map(|&y| k.ln() + (k - 1.0) * y.ln() - y.powf(k)).sum::<f64>() - 0.001 * k;
    weibull_lognormal "Weibull shape, log-normal prior", false, (y: &[f64] = &d.lifetime) on 0.0..,
        |k| y.iter().map(|&y| k.ln() + (k - 1.0) * y.ln() - y.powf(k)).sum::<f64>() - k.ln() - k.ln().powi(2) / 2.0;
    latent_freedom "degrees of freedom, given latent scales", true, (n: f64 = d.rows as f64, eta: f64 = 0.575 * d.rows as f64) on 0.0..,
        |v| 0.5 * n * v * (0.5 * v).ln() - n * ln_gamma(0.5 * v) - eta * v;
    freedom "degrees of freedom, gamma(2, 0.1) prior", false, (y: &[f64] = &d.student) on 0.0..,
        |v| y.iter().map(|&y| ln_gamma((v + 1.0) / 2.0) - ln_gamma(v / 2.0) - 0.5 * v.ln() - (v + 1.0) / 2.0 * (1.0 + y * y / v).ln()).sum::<f64>() + v.ln() - 0.1 * v;
    dispersion "negative-binomial dispersion, exponential prior", false, (y: &[f64] = &d.overdispersed, m: f64 = 4.0) on 0.0..,
        |r| y.iter().map(|&y| ln_gamma(y + r) - ln_gamma(r) + r * (r / (r + m)).ln() + y * (m / (r + m)).ln()).sum::<f64>() - 0.1 * r;
    beta_binomial "beta-binomial concentration, Pareto prior", false, (y: &[f64] = &d.out_of_twenty, p: f64 = 0.3) on 1.0..,
        |k| y.iter().map(|&y| ln_gamma(y + k * p) + ln_gamma(20.0 - y + k * (1.0 - p)) - ln_gamma(20.0 + k) - ln_gamma(k * p) - ln_gamma(k * (1.0 - p)) + ln_gamma(k)).sum::<f64>() - 2.5 * k.ln();
    dirichlet_process "Dirichlet-process concentration, gamma prior", false, (n: f64 = d.rows as f64, k: f64 = (2.0 * (d.rows as f64).ln()).round()) on 0.0..,
        |a| (1.0 + k) * a.ln() - a + ln_gamma(a) - ln_gamma(a + n);
    dirichlet "symmetric Dirichlet concentration, exponential prior", true, (n: f64 = d.rows as f64, k: f64 = 5.0, logs: f64 = -13.0 * d.rows as f64) on 0.0..,
        |a| n * (ln_gamma(k * a) - k * ln_gamma(a)) + (a - 1.0) * logs - a;
    correlation "correlation, LKJ(2) prior", false, (n: f64 = d.rows as f64, squares: f64 = 2.1 * d.rows as f64, products: f64 = 0.6 * d.rows as f64) on -1.0..1.0,
        |r| (1.0 - n / 2.0) * (1.0 - r * r).ln() - (squares - 2.0 * r * products) / (2.0 * (1.0 - r * r));
    autoregression "stationary AR(1), beta prior", true, (now: &[f64] = &d.series[1..], before: &[f64] = &d.series[..d.rows - 1], first: f64 = d.series[0]) on -1.0..1.0,
        |p| 0.5 * (1.0 - p * p).ln() - (1.0 - p * p) * first * first / 2.0 - now.iter().zip(before).map(|(&y, &x)| (y - p * x).powi(2)).sum::<f64>() / 2.0
            + 19.0 * ((1.0 + p) / 2.0).ln() + 0.5 * ((1.0 - p) / 2.0).ln();
    tobit "location, censored below", true, (y: &[f64] = &d.normal, s: f64 = 2.0) on ..,
        |m| y.iter().map(|&y| if y > 0.0 { -((y - m) / s).powi(2) / 2.0 } else { normal_cdf(-m / s).ln() }).sum::<f64>() - m * m / 200.0;
    rounded "location, censored to intervals", true, (y: &[f64] = &d.events, s: f64 = 3.0) on ..,
        |m| y.iter().map(|&y| (normal_cdf((m - y + 0.5) / s) - normal_cdf((m - y - 0.5) / s)).ln()).sum::<f64>() - m * m / 200.0;
    huber "location, Huber's loss", true, (y: &[f64] = &d.student, k: f64 = 1.345) on ..,
        |m| -y.iter().map(|&y| if (y - m).abs() < k { (y - m).powi(2) / 2.0 } else { k * (y - m).abs() - k * k / 2.0 }).sum::<f64>();
    laplace "location, Laplace errors", true, (y: &[f64] = &d.student) on ..,
        |m| -y.iter().map(|&y| (y - m).abs()).sum::<f64>() - m * m / 200.0;
    student_location "location, Student errors", false, (y: &[f64] = &d.student, nu: f64 = 4.0) on ..,
        |m| -(nu + 1.0) / 2.0 * y.iter().map(|&y| (1.0 + (y - m).powi(2) / nu).ln()).sum::<f64>() - m * m / 200.0;
    cauchy_location "location, Cauchy errors", false, (y: &[f64] = &d.cauchy) on ..,
        |m| y.iter().map(|&y| -(1.0 + (y - m).powi(2)).ln()).sum::<f64>();
    weight "mixture weight, uniform prior", true, (y: &[f64] = &d.mixed) on 0.0..1.0,
        |w| y.iter().map(|&y| (w * (-(y - 2.5).powi(2) / 2.0).exp() + (1.0 - w) * (-y * y / 2.0).exp()).ln()).sum::<f64>();
    weight_jeffreys "mixture weight, beta(½, ½) prior", false, (y: &[f64] = &d.mixed) on 0.0..1.0,
        |w| y.iter().map(|&y| (w * (-(y - 2.5).powi(2) / 2.0).exp() + (1.0 - w) * (-y * y / 2.0).exp()).ln()).sum::<f64>() - 0.5 * (w.ln() + (1.0 - w).ln());
    mixture_mean "mixture mean, several modes", false, (y: &[f64] = &d.mixed) on ..,
        |m| y.iter().map(|&y| (0.3 * (-(y - m).powi(2) / 2.0).exp() + 0.7 * (-(y - 0.8).powi(2) / 2.0).exp()).ln()).sum::<f64>() - m * m / 50.0;
    von_mises "angle, von Mises errors", false, (y: &[f64] = &d.angle, kappa: f64 = 2.5) on -PI..PI,
        |m| kappa * y.iter().map(|&y| (y - m).cos()).sum::<f64>();
    wrapped_cauchy "angle, wrapped Cauchy errors", false, (y: &[f64] = &d.angle, r: f64 = 0.6) on -PI..PI,
        |m| -y.iter().map(|&y| (1.0 + r * r - 2.0 * r * (y - m).cos()).ln()).sum::<f64>();
    half_effect "dose of half effect, log-normal prior", false, (x: &[f64] = &d.dose, y: &[f64] = &d.response) on 0.0..,
        |e| -50.0 * x.iter().zip(y).map(|(&x, &y)| (y - x / (e + x)).powi(2)).sum::<f64>() - e.ln() - (e.ln() - 2.0).powi(2) / 2.0;
    growth "rate of growth, as for the dugongs", false, (x: &[f64] = &d.dose, y: &[f64] = &d.growth) on 0.5..1.0,
        |g| -50.0 * x.iter().zip(y).map(|(&x, &y)| (y - 2.65 + 0.97 * g.powf(x)).powi(2)).sum::<f64>();
    standard_freedom "degrees of freedom of a standardised t", false, (y: &[f64] = &d.student) on 2.0..,
        |v| y.iter().map(|&y| ln_gamma((v + 1.0) / 2.0) - ln_gamma(v / 2.0) - 0.5 * (v - 2.0).ln() - (v + 1.0) / 2.0 * (1.0 + y * y / (2.0 * (v - 2.0))).ln()).sum::<f64>() - 0.1 * v;
    box_cox "Box–Cox power, normal prior", false, (y: &[f64] = &d.lifetime, m: f64 = -0.2, s: f64 = 0.6) on ..,
        |l| y.iter().map(|&y| -((y.powf(l) - 1.0) / l - m).powi(2) / (2.0 * s * s) + (l - 1.0) * y.ln()).sum::<f64>() - l * l / 8.0;
    pareto_shape "generalised Pareto shape, normal prior", false, (y: &[f64] = &d.overdispersed, s: f64 = 3.0) on -0.02..,
        |k| y.iter().map(|&y| -(1.0 + 1.0 / k) * (1.0 + k * y / s).ln()).sum::<f64>() - k * k / 2.0;
    horseshoe_slope "slope, horseshoe prior", false, (x: &[f64] = &d.covariate, y: &[f64] = &d.normal, t: f64 = 0.5) on ..,
        |b| -x.iter().zip(y).map(|(&x, &y)| (y - 1.0 - b * x).powi(2)).sum::<f64>() / 8.0 + (1.0 + 2.0 * t * t / (b * b)).ln().ln();
    bridge_slope "slope, bridge prior", false, (x: &[f64] = &d.covariate, y: &[f64] = &d.normal, q: f64 = 0.5) on ..,
        |b| -x.iter().zip(y).map(|(&x, &y)| (y - 1.0 - b * x).powi(2)).sum::<f64>() / 8.0 - 2.0 * b.abs().powf(q);
    censored_scale "Weibull scale, censored, log-normal prior", false, (t: &[f64] = &d.lifetime, seen: &[f64] = &d.success, k: f64 = 1.7) on 0.0..,
        |s| t.iter().zip(seen).map(|(&t, &seen)| seen * ((k / s) * (t / s).powf(k - 1.0)).ln() - (t / s).powf(k)).sum::<f64>() - s.ln() - s.ln().powi(2) / 8.0;
    censored_shape "Weibull shape, censored, gamma prior", false, (t: &[f64] = &d.lifetime, seen: &[f64] = &d.success, s: f64 = 1.3) on 0.0..,
        |k| t.iter().zip(seen).map(|(&t, &seen)| if seen > 0.5 { (k / s * (t / s).powf(k - 1.0) * (-(t / s).powf(k)).exp()).ln() } else { -(t / s).powf(k) }).sum::<f64>() - 0.5 * k.ln() - 0.5 * k;
}
