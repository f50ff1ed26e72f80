//! `fill_fast`, and the three spellings of one draw.

use crate::common::{Generator, SIGNIFICANCE, Scripted, generator, p_value, points};
use crate::{Gamma, Moved, Normal};
use rand::distr::Distribution;
use rand::{Rng, RngExt};
use rvg::{SamplerExt, sampler};
use std::f64::consts::PI;

sampler! {
    struct Islands { support: 0.0..1.5, density: |x| (2.0 * PI * x).sin().max(0.0) }
    #[method(pinv)] struct Inverted { support: .., log_density: |x| -x * x / 2.0 }
    #[method(tdr)] struct Hulled { support: .., log_density: |x| -x * x / 2.0 }
}

#[track_caller]
fn assert_fills(case: &str, support: (f64, f64), sampler: &impl SamplerExt<Draw = f64>) {
    let mut rng = generator(case);
    let p = p_value(&points(case), support, 1_000_000, &mut |out| sampler.fill_fast(&mut rng, out));
    assert!(p > SIGNIFICANCE, "{case}: p = {p:e}");
}

#[test]
fn fill_fast_fits_the_references() {
    let line = Normal.support();
    assert_fills("normal", line, &Normal);
    assert_fills("normal", line, &Inverted);
    assert_fills("normal", line, &Hulled);
    assert_fills("normal_100_25", line, &Moved::new(100.0, 25.0).unwrap());
    assert_fills("two_islands", Islands.support(), &Islands);
    assert_fills("gamma_twentieth", (0.0, f64::INFINITY), &Gamma::new(0.05).unwrap());
}

#[test]
fn fill_fast_fills_every_length_from_four_words() {
    for length in (0..40).chain([1023, 1024, 1025, 5000]) {
        let (mut rng, mut out) = (generator("lengths"), vec![f64::NAN; length]);
        Islands.fill_fast(&mut rng, &mut out);
        assert!(out.iter().all(|x| (0.0..0.5).contains(x) || (1.0..1.5).contains(x)), "{length}");
        let mut fresh = generator("lengths");
        assert_eq!(rng.next_u64(), [(); 5].map(|()| fresh.next_u64())[4]);
    }
}

#[test]
fn lanes_and_calls_are_uncorrelated_even_from_a_poor_seed() {
    const N: usize = 40_000;
    let (mut count, mut out) = (0, vec![0.0; 2 * N]);
    let mut counter = Scripted(|| (count, count += 1).0);
    out.chunks_mut(N).for_each(|half| Normal.fill_fast(&mut counter, half));
    for lag in (1..=17).chain([N]) {
        let sum: f64 = out[..N].iter().zip(&out[lag..]).map(|(a, b)| a * b).sum();
        assert!(sum.abs() < 5.0 * (N as f64).sqrt(), "lag {lag}: {sum}");
    }
}

#[test]
fn sample_and_try_sample_and_fill_give_one_stream() {
    macro_rules! same {
        ($($sampler:expr),*) => {$({
            let (sampler, mut filled) = (&$sampler, vec![0.0; 20_000]);
            sampler.fill(&mut generator("stream"), &mut filled);
            let (mut a, mut b): (Generator, Generator) = (generator("stream"), generator("stream"));
            assert!(filled.iter().all(|&x| x == a.sample(sampler) && Ok(x) == sampler.try_sample(&mut b)));
        })*};
    }
    same!(Normal, Islands, Gamma::new(0.05).unwrap(), Moved::new(1.0, 2.0).unwrap());
}

#[test]
#[should_panic(expected = "the generator is stuck")]
fn a_stuck_generator_ends_a_baked_draw() {
    Normal.sample(&mut Scripted(|| u64::MAX));
}
