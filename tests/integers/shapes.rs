//! Holes, modes, far tails, both sides and huge supports, by every way to draw.

use crate::common::{Generator, SIGNIFICANCE, Scripted, assert_fits, generator, points_at};
use crate::laws::{Binomial, Poisson, Zipf};
use rand::RngExt;
use rvg::{SamplerExt, sampler};
use statrs::distribution::{self as reference, DiscreteCDF};

/// Rows at k + ½, from masses in plain Rust that are all in `range`.
pub fn summed(range: impl Iterator<Item = i64> + Clone, mass: impl Fn(i64) -> f64) -> Vec<[f64; 3]> {
    let (total, mut below, mut rows): (f64, _, Vec<[f64; 3]>) =
        (range.clone().map(&mass).sum(), 0.0, Vec::new());
    for k in range {
        below += mass(k) / total;
        if below > rows.last().map_or(0.0, |row| row[1]) + 0.003 {
            rows.push([k as f64 + 0.5, below, f64::NAN]);
        }
    }
    rows
}

fn own_factorial(k: u32) -> f64 {
    (1..=k.min(171)).map(f64::from).product()
}

/// Draws one definition by `table`, by `inverse` and by `sample_once`. No draw may have a mass of zero.
macro_rules! shapes {
    ($($name:ident: $support:expr, |$k:ident| $mass:expr, all in $range:expr;)*) => {$(
        #[test]
        fn $name() {
            sampler! {
                struct Table() { support: $support, pmf: |$k| $mass }
                #[method(inverse)] struct Inverse() { support: $support, pmf: |$k| $mass }
            }
            let (mass, table, inverse) = (|$k: i64| -> f64 { $mass }, Table::new().unwrap(), Inverse::new().unwrap());
            let rows = summed($range, mass);
            let fits = |way: &str, n: usize, draw: &dyn Fn(&mut Generator) -> i64| {
                assert_fits(&format!("{} {way}", stringify!($name)), &rows, n, &mut |rng| {
                    Some(draw(rng)).filter(|&k| mass(k) > 0.0).unwrap() as f64
                });
            };
            fits("table", 100_000, &|rng| rng.sample(&table));
            fits("inverse", 30_000, &|rng| rng.sample(&inverse));
            fits("once", 1000, &|rng| Table::sample_once(rng).unwrap());
            assert!(rows.iter().step_by(40).all(|&[x, p, _]| (table.cdf(x.floor() as i64) - p).abs() < 1e-10));
            let quantiles: Vec<i64> = (0..=3000).map(|i| inverse.quantile(f64::from(i) / 3000.0)).collect();
            assert!(quantiles.is_sorted());
            for (i, k) in (1..3000).zip(&quantiles[1..]) {
                assert!(inverse.cdf(k - 1) < f64::from(i) / 3000.0 && f64::from(i) / 3000.0 <= inverse.cdf(*k));
            }
        }
    )*};
}

shapes! {
    die: 1..=6, |_k| 1.0, all in 1..=6;
    geometric: 1.., |k| 0.9f64.powi((k - 1) as i32), all in 1..400;
    both_sides: .., |k| (-(k as f64 + 3.3).abs() / 4.0).exp(), all in -200..200;
    negative_side: ..0, |k| (k as f64 / 5000.0).exp(), all in -200_000..0;
    inflated_zero: 0.., |k| if k == 0 { 3.0 } else { (-(k as f64) / 9.0).exp() }, all in 0..400;
    one_hole: 0.., |k| if 2 * k != 6 { (-(k as f64) / 9.0).exp() } else { 0.0 }, all in 0..400;
    even_only: 0..100_000, |k| if k % 2 == 0 { 1.0 + k as f64 } else { 0.0 }, all in 0..100_000;
    far_modes: 0.., |k| (-(k as f64 - 5.0).powi(2)).exp() + (-(k as f64 - 3e12).powi(2) / 8.0).exp(),
        all in (0..40).chain(2_999_999_999_960..3_000_000_000_040);
    far_tail: 4000.., |k| (-(k as f64 / 300.0).powi(2)).exp(), all in 4000..5000;
    own_code: 0.., |k| 4f64.powi(k as i32) / own_factorial(k as u32), all in 0..60;
}

#[test]
fn binomials_by_one_draw_at_every_size_and_edge() {
    for (n, p) in [(1, 0.5), (5, 0.9), (30, 0.01), (100, 0.3), (5000, 0.9999), (2_000_000, 0.4)] {
        let (theirs, mean) = (reference::Binomial::new(p, n).unwrap(), n as f64 * p);
        let places = (-12..12)
            .map(|i| (mean + f64::from(i) * (0.25 * (mean * (1.0 - p)).sqrt()).max(1.0)).floor() + 0.5);
        let rows = points_at(places.filter(|&x| x > 0.0), |x| theirs.cdf(x as u64));
        assert_fits(&format!("{n} {p}"), &rows, 30_000, &mut |rng| {
            Binomial::sample_once(rng, n, p).unwrap() as f64
        });
    }
    let mut rng = generator("edges");
    for (n, p, k) in [(0, 0.5, 0), (9, 0.0, 0), (9, 1.0, 9), (9_000_000, 0.0, 0), (9_000_000, 1.0, 9_000_000)]
    {
        assert_eq!(
            [rng.sample(Binomial::new(n, p).unwrap()), Binomial::sample_once(&mut rng, n, p).unwrap()],
            [k; 2]
        );
    }
}

sampler! {
    struct Everything -> u64 { support: 0..=u64::MAX, pmf: |_| 1.0 }
    struct Zeta(power: f64) -> u64 { support: 1.., pmf: |k| (k as f64).powf(-power) }
    struct Die { support: 1..=6, pmf: |_: u8| 1.0 }
}

#[test]
fn a_huge_support_takes_a_small_table_and_keeps_its_low_bits() {
    let zipf = Zipf::new(1_000_000_000, 1.0).unwrap();
    assert!(zipf.report().table_bytes() < 200_000 && zipf.report().is_proved());
    // The harmonic number is ln n + γ + 1/2n.
    assert!((zipf.pmf(1) * (1e9f64.ln() + 0.577_215_664_901_532_9 + 0.5e-9) - 1.0).abs() < 1e-12);
    let places = (0..16).map(|i| f64::from(i) + 0.5);
    for shift in [0, 8, 12, 20, 60] {
        let rows = points_at(places.clone(), |x| (x + 0.5) / 16.0);
        assert_fits("bits", &rows, 20_000, &mut |rng| (rng.sample(Everything) >> shift & 15) as f64);
    }
}

#[test]
fn an_endless_tail_is_not_cut_off() {
    let (zeta, mut rng) = (Zeta::new(2.0).unwrap(), generator("tail"));
    // The last share is cold. The cold path is under a hundredth of all trials, and has the whole of the far tail.
    let mut cold_draw = |_| {
        let mut share = 4095;
        Scripted(|| rng.random::<u64>() | std::mem::take(&mut share)).sample(&zeta)
    };
    assert!((0..300_000).map(&mut cold_draw).max().unwrap() > 3_000_000);
    assert!((1.0 - zeta.cdf(1_000_000_000)) * 1e9 > 0.6);
}

#[test]
fn moments_and_bulk_draws_and_checks() {
    let near = |found: Option<f64>, expected: f64| (found.unwrap() / expected - 1.0).abs() < 1e-9;
    for mean in [0.3, 1e6] {
        let poisson = Poisson::new(mean).unwrap();
        assert!(near(poisson.mean(), mean) && near(poisson.variance(), mean), "{mean}");
        let (mut rng, mut out) = (generator("bulk"), vec![0; 10_001]);
        poisson.fill_fast(&mut rng, &mut out);
        assert!((out.iter().sum::<u64>() as f64 - 10_001.0 * mean).abs() < 500.0 * mean.sqrt());
        assert!(poisson.check(&mut rng, 50_000).p_value() > SIGNIFICANCE);
    }
    // ζ(2) / ζ(3).
    let zeta = Zeta::new(3.0).unwrap();
    assert!(near(zeta.mean(), 1.368_432_777_620_206) && zeta.variance().is_none());
    let (check, report) = (Die.check(&mut generator("die"), 6000).to_string(), Die.report().to_string());
    assert!(
        check.contains("fit the masses")
            && check.contains("   6 ##")
            && report.contains("integers from 1 to 6")
    );
    assert_eq!(Die.support(), (1u8, 6u8));
    let mut rng = generator("biased");
    assert!(Die.check(&mut Scripted(|| rng.random::<u64>() / 16 * 15), 50_000).p_value() < SIGNIFICANCE);
}
