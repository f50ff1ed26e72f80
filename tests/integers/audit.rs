//! With no random numbers: the probability that a table gives to each integer.

use crate::common::generator;
use crate::laws::{Binomial, Pick, Poisson, Zipf};
use rand::RngExt;
use rvg::__private::methods::Table;
use rvg::__private::methods::table::PORTIONS;
use rvg::__private::{Alias, Density, Exposed};
use rvg::sampler;
use statrs::distribution::{self as reference, Discrete};

/// The largest gap between the chances that an alias table gives and `masses`, which need not be normalised.
fn gap_of_list(words: &[f64], masses: &[f64]) -> f64 {
    let total: f64 = masses.chunks(1000).map(|block| block.iter().sum::<f64>()).sum();
    let gaps = Alias(&words[..masses.len()]).chances().into_iter().zip(masses).map(|(chance, mass)| {
        assert!(*mass > 0.0 || chance == 0.0);
        (chance - mass / total).abs()
    });
    gaps.fold(0.0, f64::max)
}

/// The same for boxes over the integers from `first` on.
fn gap_of_boxes(words: &[f64], h: &dyn Fn(f64) -> f64, first: f64, masses: &[f64]) -> f64 {
    let (mut chances, cold) = (vec![0.0; masses.len()], (PORTIONS - Table::boxes(words).count()) as f64);
    let mut spread = |[left, right]: [f64; 2], height: &dyn Fn(f64, f64) -> f64| {
        for k in (left.floor() as i64..right.ceil() as i64).map(|k| k as f64) {
            let (from, to) = (left.max(k), right.min(k + 1.0));
            chances[(k - first) as usize] += (to - from) * height(k, 0.5 * (from + to));
        }
    };
    Table::boxes(words).for_each(|ends| spread(ends, &|_, _| 1.0 / (ends[1] - ends[0])));
    for step in Table::steps(words).filter(|step| step.chance > 0.0 && step.left < step.right) {
        let accepted = |k: f64, x: f64| {
            let [hat, squeeze] = step.lines_at(x);
            ((h(k) - step.peak).exp().min(hat).max(squeeze) - step.floor).max(0.0)
        };
        spread([step.left, step.right], &|k, x| cold * step.chance / step.capacity * accepted(k, x));
    }
    let [all, total] = [&chances[..], masses].map(|parts| parts.iter().sum::<f64>());
    chances.iter().zip(masses).map(|(chance, mass)| (chance / all - mass / total).abs()).fold(0.0, f64::max)
}

#[test]
fn a_list_gives_each_integer_its_probability() {
    let binomial = reference::Binomial::new(0.3, 100).unwrap();
    let masses: Vec<f64> = (0..=100).map(|k| binomial.pmf(k)).collect();
    let mut words = Binomial::new(100, 0.3).unwrap().words().to_vec();
    assert!(gap_of_list(&words, &masses) < 1e-12);
    words[20] = f64::from_bits(words[20].to_bits() + (1 << 32));
    assert!(gap_of_list(&words, &masses) > 1e-12);

    let mut rng = generator("weights");
    for length in [1, 2, 3, 1000, 100_001] {
        let uneven = |i: usize| if i % 7 == 1 { 0.0 } else { rng.random_range(-30.0..5.0f64).exp() };
        let one_heavy = (0..length).map(|i| if i == 0 { 1e7 } else { 0.1 }).collect();
        for weights in [(0..length).map(uneven).collect(), vec![0.1; length], one_heavy] {
            assert!(gap_of_list(Pick::new(&weights).unwrap().words(), &weights) < 1e-12, "{length}");
        }
    }
}

sampler! {
    struct Broken { support: -20_000..20_000, pmf: |k| if k == 7 { 900.0 } else if k.abs() < 5000 { 0.0 } else { (k % 3).abs() as f64 } }
    struct Wide { support: -90_000..90_000, log_pmf: |k| -(k as f64 / 9000.0).powi(2) }
}

#[test]
fn boxes_give_each_integer_its_probability() {
    let (zipf, masses): (_, Vec<f64>) =
        (Zipf::new(100_000, 1.1).unwrap(), (1..=100_000).map(|k| f64::from(k).powf(-1.1)).collect());
    let (mut words, h) = (zipf.words().to_vec(), |k| zipf.model().h(k));
    assert!(gap_of_boxes(&words, &h, 1.0, &masses) < 1e-12);
    let straddling = words.iter().position(|&edge| edge > 2.0).unwrap();
    words[straddling] += 1e-8;
    assert!(gap_of_boxes(&words, &h, 1.0, &masses) > 1e-12);

    let masses: Vec<f64> = (-90_000..90_000).map(|k| (-(f64::from(k) / 9000.0).powi(2)).exp()).collect();
    assert!(gap_of_boxes(Wide.words(), &|k| Wide.model().h(k), -90_000.0, &masses) < 1e-12);
    let mass = |k: i32| {
        if k == 7 {
            900
        } else if k.abs() < 5000 {
            0
        } else {
            (k % 3).abs()
        }
    };
    let masses: Vec<f64> = (-20_000..20_000).map(|k| mass(k).into()).collect();
    assert!(gap_of_boxes(Broken.words(), &|k| Broken.model().h(k), -20_000.0, &masses) < 1e-12);
}

#[test]
fn pmf_and_cdf_are_the_sums_of_the_masses() {
    let zipf = Zipf::new(300_000, 0.8).unwrap();
    let (total, mut below) = ((1..=300_000).rev().map(|k| f64::from(k).powf(-0.8)).sum::<f64>(), 0.0);
    for k in 1..=300_000u32 {
        let mass = f64::from(k).powf(-0.8) / total;
        below += mass;
        if k < 200 || k % 997 == 0 {
            assert!(
                (zipf.pmf(k.into()) / mass - 1.0).abs() < 1e-12 && (zipf.cdf(k.into()) - below).abs() < 1e-12,
                "{k}"
            );
        }
    }
    assert_eq!(
        [zipf.pmf(0), zipf.cdf(0), zipf.pmf(300_001), zipf.cdf(300_000), zipf.cdf(u64::MAX)],
        [0.0, 0.0, 0.0, 1.0, 1.0]
    );
    for mean in [0.02, 100.0, 3e6] {
        let (ours, theirs) = (Poisson::new(mean).unwrap(), reference::Poisson::new(mean).unwrap());
        let k = (mean + mean.sqrt()) as u64;
        assert!((ours.pmf(k) / theirs.pmf(k) - 1.0).abs() < 1e-12 * mean.max(1.0), "{mean}");
    }
}
