//! The programs of the topic `rust`.

use crate::common::programs::topic;
use rvg::rand::distr::Distribution;
use rvg::sampler;

crate::programs! {
    constants_inside {
        sampler! { const V0: f64 = 220.0; const ESCAPE: f64 = 544.0; struct S { support: 0.0..ESCAPE, density: |v| v * v * (-(v / V0).powi(2)).exp() } }
    } 200_000 draws of () = (), |rng| S.sample(rng);

    function_inside {
        sampler! { fn bump(x: f64, at: f64) -> f64 { (-(x - at).powi(2)).exp() } #[proved] struct S { support: .., density: |x| bump(x, 0.0) + bump(x, 3.0) } }
    } 200_000 draws of () = (), |rng| S.sample(rng);

    match_with_guards {
        sampler! { struct S { support: 0.01..150.0, density: |m| match m { m if m < 0.08 => m.powf(-0.3), m if m < 0.5 => 0.08 * m.powf(-1.3), _ => 0.04 * m.powf(-2.3) } } }
    } 200_000 draws of () = (), |rng| S.sample(rng);

    loop_over_counts_new {
        sampler! { #[proved] struct S(y: &[u32]) { support: 0.0.., log_density: |l| { let mut h = 0.0; for &k in y { h += k as f64 * l.ln() - l; } h } } }
    } 200_000 draws of s = S::new(&[3, 0, 7, 2, 11]).unwrap(), |rng| s.sample(rng);

    loop_over_counts_once {
        sampler! { #[proved] struct S(y: &[u32]) { support: 0.0.., log_density: |l| { let mut h = 0.0; for &k in y { h += k as f64 * l.ln() - l; } h } } }
    } 50_000 draws of () = (), |rng| S::sample_once(rng, &[3, 0, 7, 2, 11]).unwrap();

    closure_parameter_new {
        sampler! { struct S(f: impl Fn(f64) -> f64) { support: 0.0..1.0, density: |x| f(x) } }
    } 200_000 draws of s = S::new(|x| x * x).unwrap(), |rng| s.sample(rng);

    staircase {
        sampler! { struct S { support: 0.0..5.0, density: |x| x.floor() + 1.0 } }
    } 200_000 draws of () = (), |rng| S.sample(rng);

    lookup_stays_inside_new {
        fn own(x: f64, xs: &[f64], ps: &[f64]) -> f64 { let i = xs.partition_point(|&k| k <= x) - 1; ps[i] + (ps[i + 1] - ps[i]) * (x - xs[i]) / (xs[i + 1] - xs[i]) } sampler! { struct S(xs: &[f64], ps: &[f64]) { support: xs[0]..xs[xs.len() - 1], density: |x| own(x, xs, ps) } }
    } 200_000 draws of s = S::new(&[0.0, 1.0, 3.0], &[0.0, 2.0, 0.0]).unwrap(), |rng| s.sample(rng);
}

#[test]
fn every_program_is_a_test() {
    for program in topic("rust") {
        assert!(DRAWN.contains(&program["name"].as_str().unwrap()), "{}", program["name"]);
    }
}
