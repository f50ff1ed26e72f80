//! The programs of the topic `families`. The one that must not compile is `ui/shape_left_unbaked.rs`.

use crate::common::programs::{squeezed, topic};
use rvg::sampler;

crate::programs! {
    gamma_family_once {
        sampler! { #[bake(shape = 0.1..=1000.0)] struct S(shape: f64, scale: f64) { require: shape > 0.0 && scale > 0.0, support: 0.0.., log_density: |x| (shape - 1.0) * x.ln() - x / scale } }
    } 400_000 draws of () = (), |rng| S::sample_once(rng, 0.37, 3.0).unwrap();

    compton_once {
        sampler! { #[bake(e = 0.001..=100.0)] struct S(e: f64) { require: e > 0.0, support: -1.0..1.0, density: |mu| { let r = 1.0 / (1.0 + e * (1.0 - mu)); r * r * (r + 1.0 / r - 1.0 + mu * mu) } } }
    } 400_000 draws of () = (), |rng| S::sample_once(rng, 1.3).unwrap();

    moving_bounds_once {
        sampler! { #[bake] struct S(mean: f64, sd: f64, lo: f64, hi: f64) { require: sd > 0.0, support: lo..hi, log_density: |x| -(x - mean).powi(2) / (2.0 * sd * sd) } }
    } 400_000 draws of () = (), |rng| S::sample_once(rng, 1.0, 2.0, 0.0, 5.0).unwrap();
}

#[test]
fn every_program_is_a_test() {
    let refused = squeezed(include_str!("../ui/shape_left_unbaked.rs"));
    for program in topic("families") {
        let (name, code) = (program["name"].as_str().unwrap(), squeezed(program["code"].as_str().unwrap()));
        assert!(DRAWN.contains(&name) || refused.contains(&code), "{name}");
    }
}
