//! An `f32` is never rounded to where the density is zero.

use crate::common::generator;
use rand::distr::Distribution;
use rvg::{SamplerExt, sampler};

/// The `f32`s here are a sixteenth apart, so one draw in 64 is nearest to the edge of the gap.
const FAR: f64 = 1e6;

fn is_in_mass(x: f32) -> bool {
    !(1.0..=3.0).contains(&(f64::from(x) - FAR))
}

#[test]
fn no_way_of_drawing_lands_in_a_gap() {
    fn own(z: f64) -> f64 {
        if (1.0..=3.0).contains(&z) { 0.0 } else { 1.0 }
    }
    sampler! {
        struct Baked -> f32 { support: 1e6..1e6 + 4.0, density: |x| if x - 1e6 < 1.0 || x - 1e6 > 3.0 { 1.0 } else { 0.0 } }
        struct Family(m: f64) -> f32 { support: m..m + 4.0, density: |x| if x - m < 1.0 || x - m > 3.0 { 1.0 } else { 0.0 } }
        #[method(nrou)]
        struct Built(m: f64) -> f32 { support: m..m + 4.0, density: |x| if x - m < 1.0 || x - m > 3.0 { 1.0 } else { 0.0 } }
        #[method(rejection)]
        struct Own(m: f64) -> f32 { support: m..m + 4.0, envelope: 4.5, density: |x| own(x - m) }
    }
    let rng = &mut generator("gaps");
    macro_rules! in_mass {
        ($($sampler:expr),*) => {$({
            let (sampler, mut out) = ($sampler, [0f32; 2000]);
            assert!((0..2000).all(|_| is_in_mass(sampler.sample(rng)) && is_in_mass(sampler.try_sample(rng).unwrap())));
            sampler.fill(rng, &mut out);
            assert!(out.into_iter().all(is_in_mass));
            sampler.fill_fast(rng, &mut out);
            assert!(out.into_iter().all(is_in_mass));
        })*};
    }
    in_mass!(Baked, Family::new(FAR).unwrap(), Built::new(FAR).unwrap(), Own::new(FAR).unwrap());
    assert!(Family::new(FAR).unwrap().report().to_string().contains("shifted by `m`"));
    assert!((0..2000).all(|_| is_in_mass(Family::sample_once(rng, FAR).unwrap())));
    assert!((0..500).all(|_| is_in_mass(Built::sample_once(rng, FAR).unwrap())));
}
