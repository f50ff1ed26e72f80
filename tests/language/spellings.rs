//! Spellings, hygiene, and the items that a definition generates.

#![deny(warnings)]

use crate::common::{self, assert_fits, generator, points};
use approx::assert_relative_eq;
use rand::RngExt;
use rand::distr::Distribution;
use rvg::sampler;
use std::f64::consts::{self, E, PI};

#[test]
fn every_spelling_gives_the_same_distribution() {
    macro_rules! spellings {
        ($($form:ident: $function:expr;)*) => {$({
            sampler! { struct Baked { support: 0..f64::INFINITY, $form: $function } struct Built() { $form: $function, support: 0.0.. } }
            let (built, label) = (Built::new().unwrap(), stringify!($function));
            for x in [0.1, 1.0, 7.0] {
                for (h, slope) in [(Baked.log_density(x), Baked.log_density_derivative(x)), (built.log_density(x), built.log_density_derivative(x))] {
                    assert_relative_eq!(h, 0.5 * f64::ln(x) - x / 2.0, max_relative = 1e-14);
                    assert_relative_eq!(slope, 0.5 / x - 0.5, epsilon = 1e-14);
                }
            }
            assert_fits(label, &points("chi_square_3"), 20_000, &mut |rng| Baked.sample(rng));
        })*};
    }
    spellings! {
        log_density: |x| 1 / 2 * log(x) - x / 2;
        log_density: |t: f64| -> f64 { let half = 0.5f64; half * (f64::ln(t) - t) };
        log_density: |x| x.log(E) / 2. - ln(exp(x / 2));
        log_density: |x| x.log2().mul_add(consts::LN_2 / 2.0, -0.5 * x);
        density: |x| sqrt(x) * exp(-x / 2);
        density: |x| pow(x, 0.5) * std::f64::consts::E.powf(-x / 2.0);
        density: |x| (x * f64::exp(-x)).sqrt();
        density: |x| { let (root, decay) = (x.abs().powf(0.5), |rate: f64| (-rate * x).exp()); root / decay(1.0 / 2.0).recip() };
        density: |x| if (0.0..).contains(&x) && !(x < -1.0) { (0..2).map(|_| x.powf(0.25) * (-x / 4.0).exp()).product::<f64>() } else { 0.0 };
    }
}

#[test]
fn every_function_means_what_it_does_in_rust() {
    macro_rules! functions {
        ($(|$x:ident| $body:expr $(=> $plain:expr)?;)*) => {$({
            sampler! { struct Baked { support: 0.1..0.9, log_density: |$x| $body } struct Built() { support: 0.1..0.9, log_density: |$x| $body } }
            let (plain, built) = (|$x: f64| functions!(@last $body $(, $plain)?), Built::new().unwrap());
            for x in [0.15, 0.45, 0.8] {
                let slope = (plain(x + 1e-6) - plain(x - 1e-6)) / 2e-6;
                for (h, found) in [(Baked.log_density(x), Baked.log_density_derivative(x)), (built.log_density(x), built.log_density_derivative(x))] {
                    assert_relative_eq!(h, plain(x), max_relative = 1e-13);
                    assert_relative_eq!(found, slope, max_relative = 1e-7, epsilon = 1e-8);
                }
            }
        })*};
        (@last $body:expr) => { $body };
        (@last $body:expr, $plain:expr) => { $plain };
    }
    functions! {
        |x| x.exp() + x.exp2() * x.exp_m1() - x.ln_1p() * x.log10() + 3f64.log(x);
        |x| (x - 1.0).cbrt() + (x - 2.0).powi(-3) + x.powf(x) + x.recip();
        |x| x.min(0.5) + 2.0 * x.max(0.3) + 4.0 * x.clamp(0.2, 0.7) + x.hypot(2.0 - x) + (x - 0.6).abs() * (x - 0.3).signum();
        |x| x.sin() * x.cos() + x.tan() + x.asin() * x.acos() + x.atan() + x.atan2(x - 0.5);
        |x| x.sinh() * x.cosh() + x.tanh() + x.asinh() * (1.0 + x).acosh() + x.atanh();
        |x| if x <= 0.2 || x >= 0.7 { x } else if x != 0.3 { -x } else { 1.0 };
        |x| gamma(x) + x.ln_gamma() + gamma(x - 2.0) => libm::tgamma(x) + libm::lgamma(x) + libm::tgamma(x - 2.0);
        |x| erf(x) * erfc(2.0 * x) + normal_cdf(x) => libm::erf(x) * libm::erfc(2.0 * x) + 0.5 * libm::erfc(-x / 2f64.sqrt());
        |x| softplus(x) * sigmoid(-3.0 * x) => x.exp().ln_1p() / (1.0 + (3.0 * x).exp());
    }
}

#[test]
fn integers_are_reals_unless_rust_would_divide_them() {
    sampler! { struct S(n: u32, m: i64) { support: 1.0..2.0, log_density: |x| n / 2 * x + (n / 2) as f64 * x.powi(m as i32 / 2) + f64::from(n % 3) } }
    assert_relative_eq!(S::new(5, -3).unwrap().log_density(2.0), 2.5 * 2.0 + 2.0 * 0.5 + 2.0);
}

mod own {
    pub const E: f64 = 3.0;

    pub fn gamma(x: f64) -> f64 {
        -x
    }

    rvg::sampler! {
        pub struct ByPath() { support: 0.0.., log_density: |x| self::gamma(x) * self::E }
    }
}

#[test]
fn the_users_own_names_are_reached_by_path() {
    assert_eq!(own::ByPath::new().unwrap().log_density(2.0), -6.0);
}

#[test]
fn no_name_of_the_users_collides() {
    #[allow(dead_code, non_camel_case_types, non_upper_case_globals)]
    {
        struct Result;
        struct Option;
        struct Some;
        struct Ok;
        struct T;
        struct R;
        struct Model;
        mod core {}
        const v1: u8 = 0;
        const check: u8 = 0;
        sampler! {
            #[method(ars)]
            struct Named(rng: f64, h: f64, gamma: f64, r#type: u8, x: f64, values: &[f64]) {
                require: rng > 0.0 && r#type > 0,
                support: ..,
                log_density: |x| -rng * (x - h).powi(2) * gamma(gamma) * r#type as f64 + values.iter().sum::<f64>(),
            }
        }
        let draw = Named::sample_once(&mut generator("names"), 1e6, 3.0, 2.0, 1, 100.0, &[1.0]).unwrap();
        assert_relative_eq!(draw, 3.0, epsilon = 0.01);
    }
}

#[test]
fn it_works_inside_another_macro() {
    macro_rules! bell {
        ($name:ident, $ty:ty, $centre:expr, $x:ident => $body:expr) => {
            sampler! { struct $name(scale: $ty) { support: $centre - 9.0.., log_density: |$x| -($body / scale - $centre).powi(2) } }
        };
    }
    bell!(Bell, f64, 1.0 + 2.0, t => t + t);
    let bell = Bell::new(2.0).unwrap();
    assert_eq!((bell.support().0, bell.log_density(4.0)), (-6.0, -1.0));
}

sampler! {
    /// Attributes carry over.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(crate) struct Wave { support: -PI..=PI, log_density: |x| x.cos() }

    #[cfg(any())]
    struct Absent { support: .., log_density: |x| x }

    #[cfg(all())]
    struct Absent(rate: f64) { support: 0.0.., log_density: |x| -rate * x }
}

#[test]
fn generated_types_have_their_traits() {
    fn built<T: Clone + std::fmt::Debug + Send + Sync + Distribution<f64>>(_: &T) {}
    fn baked<T: Copy + Default + PartialEq>(_: T) -> usize {
        size_of::<T>()
    }
    fn error<T: std::error::Error + Send + Sync + Clone + 'static>(_: T) {}
    built(&Wave);
    built(&Absent::new(1.0).unwrap());
    error(Absent::new(-1.0).unwrap_err());
    assert_eq!((baked(Wave), Wave.support(), Wave.log_density(4.0)), (0, (-PI, PI), f64::NEG_INFINITY));
    assert_eq!(
        format!("{:?}", Absent::new(1.0).unwrap()),
        r#"Absent { method: "table", support: (0.0, inf), .. }"#
    );
    let unsized_rng: &mut dyn rand::Rng = &mut generator("dyn");
    assert!(unsized_rng.sample(Wave).abs() < PI && Absent::sample_once(unsized_rng, 1.0).is_ok());
}

#[test]
fn fill_gives_the_draws_that_sample_would() {
    let mut filled = vec![0.0; 20_000];
    Wave.fill(&mut generator("fill"), &mut filled);
    assert!(Wave.sample_iter(generator("fill")).zip(filled).all(|(one, filled)| one == filled));
}

#[test]
fn a_long_mixture_and_a_chain_of_shared_lets_work() {
    sampler! {
        struct Comb { support: .., density: |x| (0..200).map(|i| (1 + i % 2) as f64 * (-(x - 10.0 * i as f64).powi(2) / 2.0).exp()).sum::<f64>() }
    }
    let levels = common::points_at((0..199).map(|i| 10.0 * f64::from(i) + 5.0), |x| {
        ((x + 5.0) / 10.0 + ((x + 5.0) / 20.0).floor()) / 300.0
    });
    assert_fits("comb", &levels, 100_000, &mut |rng| Comb.sample(rng));

    macro_rules! chain {
        ($y:ident; $($_step:tt)*) => {
            sampler! { struct Chain { support: -1.0..1.0, log_density: |$y| { $(let $y = 0.9 * $y + 0.1 * $y.sin() + 0.0 * $_step;)* $y } } }
        };
    }
    chain!(y; 1 2 3 4 5 6 7 8 9 0 1 2 3 4 5 6 7 8 9 0 1 2 3 4 5 6 7 8 9 0 1 2 3 4 5 6 7 8 9 0 1 2 3 4 5 6 7 8 9 0);
    assert_relative_eq!(
        Chain.log_density(0.7),
        (0..50).fold(0.7f64, |y, _| 0.9 * y + 0.1 * y.sin()),
        max_relative = 1e-13
    );
}
