//! `-> f32`.

use crate::Normal;
use crate::common::{SIGNIFICANCE, assert_says, generator, p_value, points};
use rand::RngExt;
use rvg::{SamplerExt, sampler};

sampler! {
    struct Single -> f32 { support: .., log_density: |x| -x * x / 2.0 }
    struct Poles -> f32 { support: 0.0..1.0, log_density: |x| -0.95 * (x * (1.0 - x)).ln() }
    struct Flat(from: f64, to: f64) -> f32 { support: from..to, density: |_| 1.0 }
    struct Pareto(power: f64) -> f32 { require: power > 0.0, support: 1.0.., density: |x| x.powf(-1.0 - power) }
}

#[test]
fn a_single_is_the_nearest_to_the_double() {
    let (mut a, mut b, mut filled) = (generator("nearest"), generator("nearest"), [0.0; 10_000]);
    Single.fill(&mut generator("nearest"), &mut filled);
    for x in filled {
        assert_eq!([x, a.sample(Single)], [b.sample(Normal) as f32; 2]);
    }
}

#[test]
fn singles_in_bulk_fit_and_keep_their_last_bits() {
    let (mut rng, mut singles) = (generator("bulk"), [0.0; 1000]);
    let (mut small, mut odd, mut product) = (0.0, 0.0, 0.0);
    let p = p_value(&points("normal"), Single.support(), 1_000_000, &mut |out| {
        Single.fill_fast(&mut rng, &mut singles);
        out.iter_mut().zip(singles).for_each(|(slot, x)| *slot = x.into());
        // Here floats are far finer than 32 random bits could reach.
        for x in singles.iter().filter(|x| x.abs() < 1e-3) {
            (small, odd) = (small + 1.0, odd + f64::from(x.to_bits() % 2));
        }
        product += out.iter().zip(&out[8..]).map(|(a, b)| a * b).sum::<f64>();
    });
    assert!(p > SIGNIFICANCE, "{p:e}");
    assert!((odd - 0.5 * small).abs() < 2.5 * f64::sqrt(small) && small > 500.0, "{odd} of {small}");
    assert!(product.abs() < 5_000.0, "{product}");
}

#[test]
fn no_single_is_on_a_bound() {
    let (mut rng, mut out) = (generator("bounds"), vec![0.0; 9_000]);
    Poles.fill_fast(&mut rng, &mut out[..3000]);
    Poles.fill(&mut rng, &mut out[3000..6000]);
    out[6000..].fill_with(|| rng.sample(Poles));
    for part in out.chunks(3000) {
        assert!(part.iter().all(|&x| x > 0.0 && x < 1.0) && part.contains(&1f32.next_down()));
    }
    // 0.1 rounds up to an `f32`, and the next three are all that lie inside.
    let flat = Flat::new(0.1, 0.100_000_03).unwrap();
    flat.fill_fast(&mut rng, &mut out);
    out.extend((0..500).map(|_| rng.sample(&flat)));
    out.extend((0..500).map(|_| Flat::sample_once(&mut rng, 0.1, 0.100_000_03).unwrap()));
    assert!(out.iter().all(|&x| x > 0.1 && x < 0.100_000_03));
}

#[test]
fn what_no_single_can_hold_is_refused() {
    let mut rng = generator("refused");
    assert_says(Flat::new(1.0, 1.000_000_1), &["no `f32`"]);
    assert_says(Flat::sample_once(&mut rng, 1.0, 1.000_000_1), &["no `f32`"]);
    assert_says(Flat::new(0.0, 1e39), &["beyond the largest `f32`"]);
    assert_says(Flat::sample_once(&mut rng, 1e39, 1e40), &["beyond the largest `f32`"]);
    assert_says(Pareto::new(0.25), &["beyond the largest `f32`"]);
    assert!(Pareto::new(0.4).is_ok());
}
