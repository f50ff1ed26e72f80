//! Programs that a tempting change to the library would break.

use crate::{assert_close, assert_draws, assert_mean, generator};
use rvg::rand::RngExt;
use rvg::sampler;

/// A new bare built-in would silently replace these.
#[test]
fn own_functions_keep_their_names() {
    macro_rules! own {
        ($($name:ident($($extra:literal),*))*) => {$({
            fn $name(x: f64 $(, _: own!(@type $extra))*) -> f64 {
                -2.0 * x
            }
            sampler! { struct Own() { support: 0.0.., log_density: |x| $name(x $(, $extra)*) } }
            assert_close(Own::new().unwrap().log_density(1.5), -3.0);
        })*};
        (@type $extra:literal) => { f64 };
    }
    own!(digamma() ln_factorial() ln_beta(1.0) ln_choose(1.0) gamma_p(1.0) gamma_q(1.0) beta_inc(1.0, 0.5));
    own!(bessel_i(1.0) bessel_j(1.0) bessel_k(1.0) interp(1.0, 2.0) interp_log(1.0, 2.0) histogram(1.0, 2.0));
    own!(integral(1.0, 2.0) hazard() survival());
}

/// Nor may a path that merely ends like a new built-in's be taken for it.
#[test]
fn an_own_module_named_math_is_the_users() {
    mod math {
        pub fn bessel_k(order: f64, x: f64) -> f64 {
            (-order * x).exp()
        }
    }
    sampler! { struct Own() { support: 0.0.., density: |x| math::bessel_k(4.0, x) } }
    assert_mean(Own::new().unwrap(), 0.25);
}

/// A new inherent method would collide with the first of these, and hide the second.
#[test]
fn own_methods_keep_their_names() {
    sampler! {
        struct Baked { support: 0.0..1.0, density: |x| x }
        struct Built(k: f64) { support: 0.0..1.0, density: |x| x.powf(k) }
        #[method(pinv)]
        struct Extended { support: 0.0..1.0, density: |x| x }
    }
    macro_rules! own {
        ($($name:ident)*) => {
            impl Baked { $(fn $name(&self) -> &str { "own" })* }
            impl Built { $(fn $name(&self) -> &str { "own" })* }
            trait Own { $(fn $name(&self) -> &str { "own" })* }
            impl Own for Extended {}
            let built = Built::new(1.0).unwrap();
            $(assert_eq!([Baked.$name(), built.$name(), Extended.$name()], ["own"; 3]);)*
        };
    }
    own!(mean variance pdf ln_pdf pmf fill_fast density mode hazard survival);

    impl Baked {
        fn new() -> Self {
            Self
        }
        fn cdf(&self, x: f64) -> f64 {
            x * x
        }
        fn quantile(&self, u: f64) -> f64 {
            u.sqrt()
        }
    }
    assert_close(Baked::new().cdf(Baked.quantile(0.3)), 0.3);
}

/// A second `Distribution<T>` would leave these with no type.
#[test]
fn the_type_of_a_draw_is_inferred() {
    sampler! {
        struct Baked { support: 1.0..2.0, density: |x| x }
        struct Built() { support: 1.0..2.0, density: |x| x }
    }
    let mut rng = generator();
    assert!(format!("{}", rng.sample(Baked)).starts_with("1."));
    assert!(format!("{}", rng.sample(Built::new().unwrap())).starts_with("1."));
    assert!(format!("{}", Built::sample_once(&mut rng).unwrap()).starts_with("1."));
    assert_eq!(std::any::type_name_of_val(&rng.sample(Baked)), "f64");
    assert_eq!(rng.sample_iter(Baked).take(3).count(), 3);
}

#[test]
fn integer_ends_and_a_narrow_annotation_still_give_real_draws() {
    sampler! {
        struct Whole { support: 0..10, density: |x| x }
        struct Closed { support: 0..=10, density: |x| x }
        struct Counted(n: u32) { support: 0..n, density: |x| x }
        struct Narrow { support: 0.0..10.0, density: |x: f32| x }
    }
    let (mut rng, counted) = (generator(), Counted::new(10).unwrap());
    let draws: [f64; 4] = [rng.sample(Whole), rng.sample(Closed), rng.sample(&counted), rng.sample(Narrow)];
    assert!(draws.iter().all(|&x| f64::from(x as f32) != x), "{draws:?}");
    assert_mean(Whole, 20.0 / 3.0);
    assert_mean(Closed, 20.0 / 3.0);
    assert_mean(counted, 20.0 / 3.0);
    assert_mean(Narrow, 20.0 / 3.0);
}

/// These look suspect and draw rightly, so a new check may warn of them but not refuse them.
#[test]
fn odd_but_right_definitions_are_not_refused() {
    fn own(x: f64) -> f64 {
        -x
    }
    sampler! {
        struct Flat { support: 2.0..4.0, density: |_| 1.0 }
        struct Gap { support: 0.0..3.0, density: |x| if (1.0..2.0).contains(&x) { 0.0 } else { 1.0 } }
        struct Clipped { support: .., density: |x| (1.0 - (x - 1.0).abs()).max(0.0) }
        struct Guarded { support: .., density: |x| if x > 0.0 { x.sqrt() * (-x).exp() } else { 0.0 } }
        struct Pole { support: 0.0..1.0, density: |x| 1.0 / x.sqrt() }
        struct Huge { support: 0.0.., density: |x| x.powi(499) * (-5000.0 * x).exp() }
        struct Far { support: .., log_density: |x| -(x - 1e6).powi(2) + 1e9 }
        struct Partial { support: 0.0..1.0, cdf: |x| 0.25 * x * x }
        struct Half { support: 0.0..1.0, density: |x| x.powf(1 / 2) }
        struct Unused(unused: f64, rate: f64) { support: 0.0.., log_density: |x| -rate * x }
        struct Unproved() { support: 0.0.., log_density: |x| own(x) }
    }
    assert_mean(Flat, 3.0);
    assert_mean(Gap, 1.5);
    assert_mean(Clipped, 1.0);
    assert_mean(Guarded, 1.5);
    assert_mean(Pole, 1.0 / 3.0);
    assert_mean(Huge, 0.1);
    assert_mean(Far, 1e6);
    assert_mean(Partial, 2.0 / 3.0);
    assert_mean(Half, 0.6);
    assert_draws(0.5, |rng| Unused::sample_once(rng, -1.0, 2.0).unwrap());
    assert_mean(Unproved::new().unwrap(), 1.0);
}
