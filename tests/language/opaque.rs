//! Densities that call the user's own functions.

use crate::common::{assert_fits, assert_says, generator, points, points_from};
use approx::assert_relative_eq;
use rand::distr::Distribution;
use rvg::sampler;
use std::hint::black_box as hidden;

/// Tests a reference density whose x passes through a function that the macro cannot see into.
macro_rules! opaque {
    ($($name:ident [$($method:ident)*] $support:expr, $form:ident: |$x:ident| $body:expr;)*) => {$(
        #[test]
        fn $name() {
            fn own($x: f64) -> f64 {
                $body
            }
            let points = points(stringify!($name));
            sampler! { struct Plain() { support: $support, $form: |x| own(x) } }
            let plain = Plain::new().unwrap();
            assert_eq!((plain.report().method(), plain.report().is_proved()), ("pinv", false));
            points.iter().for_each(|&[x, u, _]| assert!((plain.cdf(x) - u).abs() < 2e-9, "{} at {u}", plain.cdf(x)));
            $({
                sampler! { #[allow(deprecated)] #[method($method)] struct Other() { support: $support, $form: |x| own(x) } }
                let (label, other) = (format!("opaque {} {}", stringify!($name), stringify!($method)), Other::new().expect(stringify!($method)));
                assert!(!other.report().is_proved() && other.report().to_string().contains("checked"));
                assert_fits(&label, &points, 100_000, &mut |rng| other.sample(rng));
                let few = ["nrou", "rejection", "itdr", "hinv"].contains(&stringify!($method));
                assert_fits(&label, &points, if few { 1000 } else { 20_000 }, &mut |rng| Other::sample_once(rng).unwrap());
            })*
        }
    )*};
}

opaque! {
    normal [ars tdr arou utdr ssr srou nrou hinv] .., density: |x| (-x * x / 2.0).exp();
    exponential [ars tdr arou utdr srou] 0.0.., log_density: |x| -x;
    uniform [ars utdr rejection] 0.0..1.0, log_density: |_x| 0.0;
    parabola [ars ssr rejection] 0.0..3.0, density: |x| x * x;
    laplace [ars utdr] .., log_density: |x| -x.abs();
    logistic [ars] .., density: |x| (-x).exp() / (1.0 + (-x).exp()).powi(2);
    planck [ars tdr] 0.0.., density: |x| x.powi(3) / (x.exp() - 1.0);
    cauchy [tdr arou utdr srou nrou] .., density: |x| 1.0 / (1.0 + x * x);
    normal_100_25 [ars] .., density: |x| (-((x - 100.0) / 25.0).powi(2) / 2.0).exp();
    normal_beyond_35 [ars utdr] 35.0.., log_density: |x| -x * x / 2.0;
    normal_tiny_level [ars] .., log_density: |x| -(x - 100.0).powi(2) / 2.0 - 1e4;
    normal_narrow [ars srou] .., log_density: |x| -((x - 1.0) / 1e-5).powi(2) / 2.0;
    normal_far_and_wide [ars ssr] .., log_density: |x| -((x + 3e12) / 1e9).powi(2) / 2.0;
    undeclared_edge [ars] .., density: |x| if x < 0.0 { 0.0 } else { (-x).exp() };
    double_well [nrou] .., log_density: |x| -(x * x - 4.0).powi(2) / 8.0;
    step [rejection] 0.0..2.0, density: |x| if x < 0.5 { 3.0 } else { 1.0 };
    two_islands [] 0.0..1.5, density: |x| (std::f64::consts::TAU * x).sin().max(0.0);
    levy [] 0.0.., density: |x| x.powf(-1.5) * (-0.5 / x).exp();
    gamma_half [itdr] 0.0.., log_density: |x| -0.5 * x.ln() - x;
    arcsine [] 0.0..1.0, density: |x| 1.0 / (x * (1.0 - x)).sqrt();
}

#[test]
fn a_given_derivative_makes_the_tangents() {
    sampler! { #[method(ars)] struct Bell(k: f64) { support: .., log_density: |x| hidden(-x * x / 2.0), derivative: |x| k * hidden(-x) } }
    let (points, built, mut adaptive) =
        (points("normal"), Bell::new(1.0).unwrap(), Bell::adaptive(1.0).unwrap());
    assert_eq!(built.log_density_derivative(2.0), -2.0);
    assert_fits("derivative", &points, 100_000, &mut |rng| built.sample(rng));
    assert_fits("derivative adaptive", &points, 100_000, &mut |rng| adaptive.sample(rng).unwrap());
    assert_fits("derivative once", &points, 50_000, &mut |rng| Bell::sample_once(rng, 1.0).unwrap());
    assert_says(Bell::new(0.5), &["`derivative`"]);
    let mut rng = generator("wrong derivative");
    assert_says((0..100).try_for_each(|_| Bell::sample_once(&mut rng, 0.4).map(drop)), &["`derivative`"]);
}

#[test]
fn a_violation_is_an_error() {
    sampler! {
        #[method(ars)] struct Heavy() { support: .., density: |x| hidden(1.0 / (1.0 + x * x)) }
        #[method(tdr)] struct Twin() { support: .., density: |x| hidden((-x * x).exp() + (-(x - 30.0).powi(2)).exp()) }
        struct Undefined() { support: .., log_density: |x| hidden(x.ln() - x) }
        struct Negative() { support: -1.0..2.0, density: |x| hidden(1.0 - x * x) }
        struct Growing() { support: 0.0.., density: |x| hidden(x) }
        struct Nothing() { support: 0.0.., density: |x| hidden(0.0 * x) }
    }
    let mut rng = generator("violation");
    assert_says(Heavy::new(), &["log-concave", "x = "]);
    assert_says(Heavy::adaptive(), &["log-concave"]);
    assert_says((0..1000).try_for_each(|_| Heavy::sample_once(&mut rng).map(drop)), &["log-concave"]);
    assert_says(Twin::new(), &["T-concave"]);
    assert_says(Undefined::new(), &["undefined", "x = -"]);
    assert_says(Negative::new(), &["negative"]);
    assert_says(Growing::new(), &["integrable"]);
    assert_says(Nothing::new(), &["zero"]);
}

/// The density changes after set-up, as a bump that the checks missed would.
#[test]
fn a_violation_met_while_drawing_is_an_error_and_a_panic_with_the_same_text() {
    use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
    static SPOILT: AtomicBool = AtomicBool::new(false);
    fn fickle(x: f64) -> f64 {
        -x * x / 2.0 + if SPOILT.load(Relaxed) { 2.0 } else { 0.0 }
    }
    macro_rules! method {
        ($($method:ident)*) => {$({
            sampler! { #[allow(deprecated)] #[method($method)] struct Fickle() { support: 0.0..5.0, log_density: |x| fickle(x) } }
            SPOILT.store(false, Relaxed);
            let sampler = Fickle::new().unwrap();
            SPOILT.store(true, Relaxed);
            let mut rng = generator("fickle");
            let error = (0..100_000).find_map(|_| sampler.try_sample(&mut rng).err()).expect(stringify!($method));
            let panic = std::panic::catch_unwind(|| sampler.sample_iter(generator("fickle")).take(100_000).count()).unwrap_err();
            assert_eq!(panic.downcast_ref::<String>(), Some(&error.to_string()));
        })*};
    }
    method!(ars tdr arou utdr ssr srou nrou itdr rejection);
}

#[test]
fn opaque_parts_without_x_cost_no_guarantee() {
    const RATE: f64 = 2.0;
    const POWER: i32 = 0;
    fn gamma(data: &[f64], n: usize) -> f64 {
        data[n]
    }
    sampler! {
        #[proved]
        struct Decay(data: &[f64], n: usize) {
            support: 0.0..,
            density: |x| { let last = n - 1; x.powi(POWER) * (-RATE * x * self::first(data) * if n > 0 { (gamma)(1.0) * self::at(data, last) } else { 1.0 }).exp() },
        }
    }
    let sampler = Decay::new(&[1.0, 1.5], 2).unwrap();
    assert_eq!((sampler.report().method(), gamma(&[4.0], 0)), ("table", 4.0));
    assert_fits("decay", &points_from(|p| -(-p).ln_1p() / 3.0), 50_000, &mut |rng| sampler.sample(rng));
    // The untaken branch would index out of range.
    assert!(Decay::new(&[1.0], 0).is_ok());
}

fn first(data: &[f64]) -> f64 {
    data[0]
}

fn at(data: &[f64], i: usize) -> f64 {
    assert!(i > 0);
    data[i]
}

#[test]
fn the_users_code_runs_only_on_the_branch_that_is_taken() {
    fn strict(x: f64) -> f64 {
        assert!(x > 0.0);
        -x
    }
    sampler! { struct Guarded() { support: .., log_density: |x| if x > 0.0 { strict(x) } else { x } } }
    let sampler = Guarded::new().unwrap();
    assert_relative_eq!(sampler.quantile(0.25), 0.5f64.ln(), epsilon = 1e-9);
    assert_relative_eq!(sampler.log_density_derivative(2.0), -1.0, epsilon = 1e-8);
}
