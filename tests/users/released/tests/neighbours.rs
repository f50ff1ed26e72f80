//! Programs of 0.1.0 whose own names and attributes stand beside what a definition generates.

use rvg::rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

#[allow(non_camel_case_types, non_upper_case_globals, deprecated)]
mod items_named_as_built_ins {
    pub struct gamma(pub f64);
    pub static exp: f64 = 2.0;
    pub const erf: &str = "own";
    pub struct sigmoid;
    pub fn softplus<R: Default>(_: &mut R, _: f64) {}

    rvg::sampler! {
        pub struct Baked { support: 1.0..3.0, density: |x| gamma(x) * exp(-x) * erf(x) * sigmoid(x) * softplus(x) }
        pub struct Built() { support: 1.0..3.0, log_density: |x| gamma(x) + exp(x - 2.0) }
    }

    #[test]
    fn the_built_in_is_called() {
        assert!((Built::new().unwrap().log_density(2.0) - 2.0).abs() < 1e-12 && Baked.report().is_proved());
        softplus(&mut 0, 0.0);
        assert_eq!((gamma(exp).0, erf, size_of_val(&sigmoid)), (2.0, "own", 0));
    }
}

#[test]
fn a_definition_may_be_transparent() {
    rvg::sampler! {
        #[repr(transparent)]
        struct Baked { support: 1.0..2.0, density: |x| x }
        #[repr(transparent)]
        struct Built(k: f64) { support: 1.0..2.0, density: |x| x.powf(k) + 1.0 }
        #[repr(transparent)]
        struct Shifted(mean: f64) { support: .., log_density: |x| -1e4 * (x - mean).powi(2) }
    }
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let draws =
        [rng.sample(Baked), rng.sample(Built::new(2.0).unwrap()), rng.sample(Shifted::new(1.5).unwrap())];
    assert!(draws.iter().all(|x| (1.0..2.0).contains(x)));
}

/// Each has the one line that the changelog gives.
mod beside_a_glob {
    mod other {
        pub mod math {
            pub const HALF: f64 = 0.5;
        }
        pub const ONE: f64 = 1.0;
    }
    use other::math;
    use other::*;
    use rvg::*;

    #[allow(dead_code)]
    struct SamplerExt;

    trait Moments {
        fn mean(&self) -> f64;
    }

    sampler! { struct Flat { support: 0.0..1.0, density: |_| 1.0 } }

    impl Moments for Flat {
        fn mean(&self) -> f64 {
            math::HALF * ONE
        }
    }

    #[test]
    fn own_names_are_found() {
        assert_eq!(Flat.mean(), 0.5);
    }
}
