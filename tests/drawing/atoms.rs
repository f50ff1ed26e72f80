//! The key `atoms`, by every method and route.

use crate::common::{
    Generator, SIGNIFICANCE, Scripted, assert_fits, assert_says, generator, p_value, points_at,
};
use approx::assert_relative_eq;
use rand::RngExt;
use rand::distr::Distribution;
use rvg::{SamplerExt, sampler};
use statrs::distribution::{ContinuousCDF, Discrete, DiscreteCDF, Gamma, Poisson};

/// One below the support, one on its bound, two that are equal, one that is never drawn and one above it.
const LINES: [(f64, f64); 6] =
    [(1.275, 0.1), (7.0, 0.05), (0.0, 0.2), (-2.0, 0.03), (1.275, 0.02), (-9.0, 0.0)];

fn with(atoms: &[(f64, f64)], rest: impl Fn(f64) -> f64) -> impl Fn(f64) -> f64 {
    let below = |x: f64| atoms.iter().filter(|atom| atom.0 <= x).map(|atom| atom.1).sum::<f64>();
    move |x| below(x) + (1.0 - below(f64::INFINITY)) * rest(x)
}

fn decay(x: f64) -> f64 {
    (-x.clamp(0.0, 3.0)).exp_m1() / (-3f64).exp_m1()
}

/// Each atom has a bin of its own.
fn rows(atoms: &[(f64, f64)], rest: impl Fn(f64) -> f64) -> Vec<[f64; 3]> {
    let around = atoms.iter().flat_map(|atom| [atom.0 - 1e-6, atom.0 + 1e-6]);
    let mut places: Vec<f64> = (0..40).map(|i| 0.01 + 0.11 * f64::from(i)).chain(around).collect();
    places.sort_by(f64::total_cmp);
    points_at(places, with(atoms, rest))
}

sampler! {
    struct Rain(dry: f64, k: f64) { atoms: [(0.0, dry)], support: 0.0.., density: |x| x.powf(k - 1.0) * (-x / 4.0).exp() }
    struct Source(lines: &[(f64, f64)]) { atoms: lines, support: 0.0..3.0, density: |e| (-e).exp() }
    #[method(pinv)]
    struct Inverted(lines: Vec<(f64, f64)>) { atoms: &lines, support: 0.0..3.0, density: |e| (-e).exp() }
    struct Extra(zeros: f64, mean: f64) -> u8 {
        atoms: [(0, zeros), (200, 0.01)],
        support: 0..=100,
        log_pmf: |k| k as f64 * mean.ln() - rvg::math::ln_factorial(k),
    }
}

#[test]
fn dry_days_are_drawn_by_a_table_and_by_a_law() {
    let wet = Gamma::new(1.8, 0.25).unwrap();
    let (points, rain) = (rows(&[(0.0, 0.7)], |x| wet.cdf(x)), Rain::new(0.7, 1.8).unwrap());
    assert_fits("table", &points, 200_000, &mut |rng| rain.sample(rng));
    assert_fits("law", &points, 100_000, &mut |rng| Rain::sample_once(rng, 0.7, 1.8).unwrap());
    let (wrong, mut rng) = (Rain::new(0.69, 1.8).unwrap(), generator("wrong"));
    assert!(p_value(&points, (-1.0, 1e9), 200_000, &mut |out| wrong.fill(&mut rng, out)) < SIGNIFICANCE);

    assert_relative_eq!(rain.mean().unwrap(), 0.3 * 7.2, max_relative = 1e-8);
    assert_relative_eq!(rain.variance().unwrap(), 0.3 * 28.8 + 0.21 * 7.2 * 7.2, max_relative = 1e-8);
    assert_relative_eq!(
        rain.pdf(2.0),
        0.3 * statrs::distribution::Continuous::pdf(&wet, 2.0),
        max_relative = 1e-9
    );
    assert!(rain.report().to_string().contains("atoms:    1, with the probability 0.7 in all"));
}

#[test]
fn every_kind_of_sampler_has_them() {
    sampler! {
        const PEAKS: [(f64, f64); 6] = [(1.275, 0.1), (7.0, 0.05), (0.0, 0.2), (-2.0, 0.03), (1.275, 0.02), (-9.0, 0.0)];
        struct Baked { atoms: PEAKS, support: 0.0..3.0, density: |e| (-e).exp() }
        #[method(hinv)]
        struct Hermite -> f32 { atoms: PEAKS, support: 0.0..3.0, density: |e| (-e).exp() }
        struct Solved { atoms: &PEAKS, support: 0.0..3.0, cdf: |e| 1.0 - (-e).exp() }
        #[method(ars)]
        struct Hull(at: &[f32], p: &[f64]) { atoms: at.iter().zip(p), support: 0.0..3.0, log_density: |e| -e }
    }
    let (at, p): (Vec<f32>, Vec<f64>) = LINES.iter().map(|&(at, p)| (at as f32, p)).unzip();
    let (source, inverted) = (Source::new(&LINES).unwrap(), Inverted::new(LINES.to_vec()).unwrap());
    let (hull, mut adaptive) = (Hull::new(&at, &p).unwrap(), Hull::adaptive(&at, &p).unwrap());
    let draws: [&mut dyn FnMut(&mut Generator) -> f64; 8] = [
        &mut |rng| rng.sample(Baked),
        &mut |rng| rng.sample(Hermite).into(),
        &mut |rng| Solved.try_sample(rng).unwrap(),
        &mut |rng| source.try_sample(rng).unwrap(),
        &mut |rng| inverted.sample(rng),
        &mut |rng| hull.sample(rng),
        &mut |rng| adaptive.sample(rng).unwrap(),
        &mut |rng| Source::sample_once(rng, &LINES).unwrap(),
    ];
    let (points, mut rng) = (rows(&LINES, decay), generator("kinds"));
    for (place, draw) in draws.into_iter().enumerate() {
        assert_fits(&place.to_string(), &points, 50_000, &mut |rng| {
            Some(draw(rng)).filter(|&x| x > -3.0).unwrap()
        });
    }
    assert!(p_value(&points, (-3.0, 8.0), 50_000, &mut |out| Baked.fill_fast(&mut rng, out)) > SIGNIFICANCE);
    for check in
        [Baked.check(&mut rng, 20_000), Hermite.check(&mut rng, 20_000), inverted.check(&mut rng, 20_000)]
    {
        assert!(check.p_value() > SIGNIFICANCE && check.to_string().contains("and 20% expected"), "{check}");
    }
    assert_eq!(size_of::<Baked>(), 0);
}

#[test]
fn inversion_stays_monotone_and_counts_them() {
    let (inverted, cdf) = (Inverted::new(LINES.to_vec()).unwrap(), with(&LINES, decay));
    let mut last = f64::MIN;
    for step in 1..2000u64 {
        let u = step as f64 / 2000.0;
        let (x, drawn) = (inverted.quantile(u), inverted.sample(&mut Scripted(|| u64::MAX / 2000 * step)));
        assert!(cdf(x) > u - 1e-9 && cdf(x.next_down()) < u + 1e-9 && drawn >= last, "{u}: {x}");
        assert_relative_eq!(inverted.cdf(x), cdf(x), epsilon = 1e-9);
        last = drawn;
    }
    assert_eq!([0.0, 1.0].map(|u| inverted.quantile(u)), [-2.0, 7.0]);
    assert_eq!([-3.0, 7.0].map(|x| inverted.cdf(x)), [0.0, 1.0]);
    assert!(inverted.quantile(1.5).is_nan());
    let inside = Inverted::new(vec![(1.0, 0.5)]).unwrap();
    assert_eq!([0.0, 1.0].map(|u| inside.quantile(u)), [0.0, 3.0]);
}

#[test]
fn a_single_is_counted_where_it_was_written_and_where_it_is_drawn() {
    sampler! {
        #[method(inverse)]
        struct Limit(top: (f64, f64)) -> f32 { atoms: [top], support: 0.0..top.0, density: |x| x }
    }
    for top in [0.1, 0.7] {
        let limit = Limit::new((top, 0.5)).unwrap();
        let drawn = limit.sample(&mut Scripted(|| u64::MAX / 10 * 9));
        assert!(drawn == top as f32 && limit.cdf(top) > 0.999 && limit.cdf(drawn.into()) > 0.999);
    }
}

#[test]
fn they_add_to_masses() {
    sampler! {
        #[method(inverse)]
        struct Halved(n: u32, p: f64) -> u32 { atoms: [(n / 2, p)], support: 0..=n, pmf: |_k| 1.0 }
        #[method(inverse)]
        struct Loaded -> i8 { atoms: [(6, 0.25), (-1, 0.15)], support: 1..=6, pmf: |_k| 1.0 }
    }
    let (counts, extra, atoms) =
        (Poisson::new(2.5).unwrap(), Extra::new(0.3, 2.5).unwrap(), [(0.0, 0.3), (200.0, 0.01)]);
    let cdf = with(&atoms, |x| counts.cdf(x as u64));
    let points = points_at((0..=200).map(f64::from), &cdf);
    assert_fits("table", &points, 100_000, &mut |rng| extra.sample(rng).into());
    assert_fits("once", &points, 20_000, &mut |rng| Extra::sample_once(rng, 0.3, 2.5).unwrap().into());
    assert_relative_eq!(extra.pmf(0), 0.3 + 0.69 * counts.pmf(0), max_relative = 1e-12);
    assert_relative_eq!(extra.cdf(3), cdf(3.0), max_relative = 1e-12);
    assert_relative_eq!(extra.mean().unwrap(), 0.69 * 2.5 + 2.0, max_relative = 1e-9);
    assert!(extra.check(&mut generator("extra"), 20_000).p_value() > SIGNIFICANCE);
    assert_eq!([0.0, 0.14, 0.16, 0.26, 0.64, 0.66, 1.0].map(|u| Loaded.quantile(u)), [-1, -1, 1, 2, 5, 6, 6]);
    for step in 1..100 {
        let halved = Halved::new(5, f64::from(step) / 100.0).unwrap();
        assert!((0..=5).all(|k| halved.quantile(halved.cdf(k)) == k) && halved.pmf(2) > halved.pmf(3));
    }
    assert_relative_eq!(Loaded.pmf(6), 0.35, max_relative = 1e-12);
}

#[test]
fn a_long_list_and_a_sum_of_one_leave_nothing_to_the_rest() {
    let lines: Vec<_> = (0..10_000).map(|i| (f64::from(i * 7919 % 10_000), 1e-4)).collect();
    let (points, source) = (
        points_at((1..50).map(|i| f64::from(i) * 200.0 - 0.5), |x| (x + 0.5) / 1e4),
        Source::new(&lines).unwrap(),
    );
    assert_fits("list", &points, 50_000, &mut |rng| {
        Some(source.sample(rng)).filter(|x| x.fract() == 0.0).unwrap()
    });
    let (never, always) = (Rain::new(0.0, 2.0).unwrap(), Rain::new(1.0, 2.0).unwrap());
    for word in [0, u64::MAX] {
        let first = |rain: &Rain| {
            let (mut first, mut rng) = (Some(word), generator("rest"));
            rain.sample(&mut Scripted(|| first.take().unwrap_or_else(|| rng.random())))
        };
        assert!(first(&never) > 0.0 && first(&always) == 0.0);
    }
    assert_eq!((always.pdf(1.0), always.mean(), always.variance()), (0.0, Some(0.0), Some(0.0)));
    let only = Inverted::new(vec![(2.0, 0.5), (1.0, 0.5)]).unwrap();
    assert_eq!([0.0, 0.5, 0.6, 1.0].map(|u| only.quantile(u)), [1.0, 1.0, 2.0, 2.0]);
    assert!(Source::new(&[]).unwrap().sample(&mut generator("none")) > 0.0);
}

#[test]
fn mistakes_are_named_at_every_draw() {
    sampler! {
        struct Counted(at: f64) -> u8 { atoms: [(at, 0.5)], support: 0..=3, pmf: |_k| 1.0 }
    }
    let rng = &mut generator("mistakes");
    for (lines, words) in [
        (&[(1.0, -0.1)][..], &["atom at 1", "-0.1"]),
        (&[(1.0, 0.7), (2.0, 0.4)], &["sum to 1.1", "more than 1"]),
        (&[(1.0, 0.5), (1.0, f64::NAN)], &["NaN", "index 1"]),
        (&[(f64::INFINITY, 0.5)], &["at inf", "finite"]),
    ] {
        assert_says(Source::new(lines), words);
        assert_says(Source::sample_once(rng, lines), words);
    }
    assert_says(Rain::new(f64::NAN, 2.0), &["dry = NaN"]);
    assert!(Rain::sample_once(rng, 1.0, -1.0).is_err());
    for at in [0.5, -1.0, 256.0] {
        assert_says(Counted::new(at), &["integers that fit `u8`"]);
    }
}
