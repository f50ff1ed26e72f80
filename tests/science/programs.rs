//! The programs of the topic `science`. Those that must not compile are in `ui/`.

use crate::common::programs::{squeezed, topic};
use rand::distr::Distribution;
use rvg::sampler;

crate::programs! {
    measured_spectrum_new {
        sampler! { use rvg::math::interp; struct S(xs: &[f64], ys: &[f64]) { support: xs[0]..xs[xs.len() - 1], density: |x| interp(x, xs, ys) } }
    } 400_000 draws of s = S::new(&[400.0, 450.0, 451.0, 452.0, 700.0], &[0.0, 1.0, 90.0, 1.0, 0.2]).unwrap(), |rng| s.sample(rng);

    spiked_hazard {
        sampler! { struct S { support: 0.0.., hazard: |t| 0.1 + 4.0 * (-200.0 * (t - 2.0).powi(2)).exp() } }
    } 400_000 draws of () = (), |rng| S.sample(rng);

    normal_inverse_gaussian_new {
        sampler! { use rvg::math::bessel_k; #[proved] struct S(a: f64, b: f64) { support: .., density: |x| { let q = x.hypot(1.0); bessel_k(1.0, a * q) / q * (b * x).exp() } } }
    } 400_000 draws of s = S::new(2.0, 0.5).unwrap(), |rng| s.sample(rng);

    redshift {
        sampler! { use rvg::math::integral; fn ez(z: f64) -> f64 { (0.3 * (1.0 + z).powi(3) + 0.7).sqrt() } struct S { support: 0.0..10.0, density: |z| integral(0.0, z, |t| 1.0 / ez(t)).powi(2) / ez(z) / (1.0 + z) } }
    } 400_000 draws of () = (), |rng| S.sample(rng);
}

#[test]
fn every_program_is_a_test() {
    let refused = squeezed(concat!(
        include_str!("../ui/knots_out_of_order.rs"),
        include_str!("../ui/cure_fraction.rs")
    ));
    for program in topic("science") {
        let (name, code) = (program["name"].as_str().unwrap(), squeezed(program["code"].as_str().unwrap()));
        assert!(DRAWN.contains(&name) || refused.contains(&code), "{name}");
    }
}
