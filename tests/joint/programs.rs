//! The programs of the topic `joint`. Those that must not compile are in `ui/`.

use crate::common::programs::{squeezed, topic};
use rand::distr::Distribution;
use rvg::sampler;

crate::programs! {
    banana_first {
        sampler! { struct S { support: (.., ..), log_density: |x, y| -x * x / 2.0 - 2.0 * (y - x * x).powi(2) } }
    } 300_000 draws of () = (), |rng| S.sample(rng)[0];

    banana_across {
        sampler! { struct S { support: (.., ..), log_density: |x, y| -x * x / 2.0 - 2.0 * (y - x * x).powi(2) } }
    } 300_000 draws of () = (), |rng| { let [x, y] = S.sample(rng); y - x * x };

    simplex_new {
        sampler! { struct S(a: f64, b: f64, c: f64) { support: (0.0..1.0, 0.0..1.0), density: |x, y| if x + y < 1.0 { x.powf(a - 1.0) * y.powf(b - 1.0) * (1.0 - x - y).powf(c - 1.0) } else { 0.0 } } }
    } 300_000 draws of s = S::new(2.0, 3.0, 4.0).unwrap(), |rng| s.sample(rng).iter().sum();

    image_new {
        sampler! { struct S(xs: &[f64], ys: &[f64], h: &[f64]) { support: (0.0..2.0, 0.0..3.0), density: |x, y| rvg::math::histogram_2d(x, y, xs, ys, h) } }
    } 300_000 draws of s = S::new(&[0.0, 1.0, 2.0], &[0.0, 1.0, 2.0, 3.0], &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0]).unwrap(),
        |rng| { let [x, y] = s.sample(rng); 3.0 * x.floor() + y.floor() };

    shell_in_three {
        sampler! { struct S { support: (.., .., ..), log_density: |x, y, z| -8.0 * ((x * x + y * y + z * z).sqrt() - 2.0).powi(2) } }
    } 200_000 draws of () = (), |rng| { let [x, y, z] = S.sample(rng); (x * x + y * y + z * z).sqrt() };
}

#[test]
fn every_program_is_a_test() {
    let refused = squeezed(include_str!("../ui/wrong_joint_density.rs"));
    for program in topic("joint") {
        let (name, code) = (program["name"].as_str().unwrap(), squeezed(program["code"].as_str().unwrap()));
        assert!(DRAWN.contains(&name) || refused.contains(&code), "{name}");
    }
}
