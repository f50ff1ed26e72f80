//! Sums of laws, which are drawn by composition, and choices among weights.

use crate::common::{
    Generator, SIGNIFICANCE, assert_fits, assert_says, by_quadrature, generator, p_value, points_at,
};
use approx::assert_relative_eq;
use rand::distr::Distribution;
use rvg::{SamplerExt, sampler};
use statrs::distribution::{
    Binomial, ContinuousCDF, DiscreteCDF, Gamma, LogNormal, NegativeBinomial, Normal, Poisson,
};
use std::f64::consts::PI;

sampler! {
    struct Lines(c: &[f64], w: &[f64]) {
        support: ..,
        density: |x| c.iter().zip(w).map(|(&c, &w)| w * (-((x - c) / 0.05).powi(2) / 2.0).exp()).sum::<f64>(),
    }
    struct Window(lines: &[(f64, f64, f64)], floor: f64, lo: f64, hi: f64) {
        support: lo..hi,
        density: |x| floor + lines.iter().filter(|line| line.2 != 7.0).map(|&(c, g, w)| w * g / ((x - c).powi(2) + g * g)).sum::<f64>(),
    }
    struct Pair(p: f64, m: f64, s: f64) {
        support: ..,
        log_density: |x| (p * (-x * x / 2.0).exp() + (1.0 - p) / s * (-(x - m) * (x - m) / (2.0 * s * s)).exp()).ln(),
    }
}

#[track_caller]
fn assert_composed(report: rvg::Report, laws: &str) {
    assert!(report.to_string().contains(&format!("a mixture of {laws} laws")), "{report}");
}

#[test]
fn three_hundred_lines_need_no_table() {
    let (c, mut w): (Vec<f64>, Vec<f64>) =
        (0..300).map(|i| (f64::from(i) * 3.3, f64::from(i * 7 % 13))).unzip();
    let (total, normal): (f64, _) = (w.iter().sum(), Normal::new(0.0, 0.05).unwrap());
    let cdf = |x: f64| c.iter().zip(&w).map(|(c, w)| w * normal.cdf(x - c) / total).sum();
    let points = points_at(c.iter().flat_map(|c| [c - 0.04, c + 0.02, c + 1.0]), cdf);
    let lines = Lines::new(&c, &w).unwrap();
    assert_composed(lines.report(), "normal");
    assert!(lines.report().is_proved() && lines.report().table_bytes() < 300 * 64);
    assert_fits("new", &points, 400_000, &mut |rng| lines.sample(rng));
    assert_fits("once", &points, 20_000, &mut |rng| Lines::sample_once(rng, &c, &w).unwrap());
    assert_relative_eq!(lines.pdf(3.3), 7.0 / total / (0.05 * (2.0 * PI).sqrt()), max_relative = 1e-12);
    assert!(lines.check(&mut generator("check"), 10_000).p_value() > SIGNIFICANCE);

    w[100] += 6.0;
    let (wrong, mut rng) = (Lines::new(&c, &w).unwrap(), generator("wrong"));
    assert!(p_value(&points, (-1.0, 1e3), 400_000, &mut |out| wrong.fill_fast(&mut rng, out)) < SIGNIFICANCE);
}

#[test]
fn a_narrower_support_and_a_negative_term_stay_right() {
    let mut lines: Vec<_> = (0..12).map(f64::from).map(|i| (i, 0.1 + 0.02 * i, i)).collect();
    for (floor, lo, hi, is_composed) in
        [(0.5, 2.05, 9.0, true), (0.0, -3.0, 4.0, true), (-0.1, 1.0, 6.0, false), (0.0, 90.0, 91.0, false)]
    {
        let h = |x: f64| {
            let kept = lines.iter().filter(|line| line.2 != 7.0);
            (floor + kept.map(|&(c, g, w)| w * g / ((x - c).powi(2) + g * g)).sum::<f64>()).ln()
        };
        let (points, window) = (by_quadrature(lo, hi, h), Window::new(&lines, floor, lo, hi).unwrap());
        assert_eq!(
            window.report().to_string().contains("a mixture of uniform and"),
            is_composed,
            "{}",
            window.report()
        );
        let area: f64 =
            (0..20_000).map(|i| h(lo + (hi - lo) * (f64::from(i) + 0.5) / 2e4).exp() * (hi - lo) / 2e4).sum();
        assert_relative_eq!(window.pdf(lo + 0.5), h(lo + 0.5).exp() / area, max_relative = 1e-6);
        let inside = |x: f64| Some(x).filter(|&x| x > lo && x < hi).unwrap();
        assert_fits("new", &points, 100_000, &mut |rng| inside(window.sample(rng)));
        let n = if is_composed { 30_000 } else { 2000 };
        assert_fits("once", &points, n, &mut |rng| {
            inside(Window::sample_once(rng, &lines, floor, lo, hi).unwrap())
        });
    }
    lines[3].2 = -50.0;
    assert_says(Window::new(&lines, 0.0, 0.0, 9.0), &["negative"]);
    assert_says(Window::new(&lines, 0.0, 9.0, 0.0), &["empty"]);
}

#[test]
fn weights_may_be_zero_but_widths_may_not() {
    let (standard, rng) = (Normal::standard(), &mut generator("pair"));
    for p in [0.0, 0.3, 1.0] {
        let cdf = |x: f64| p * standard.cdf(x) + (1.0 - p) * standard.cdf((x - 3.0) / 0.5);
        let points = points_at((-20..40).map(|i| f64::from(i) / 8.0), cdf);
        assert_composed(Pair::new(p, 3.0, 0.5).unwrap().report(), "normal");
        assert_fits("pair", &points, 100_000, &mut |rng| Pair::sample_once(rng, p, 3.0, 0.5).unwrap());
    }
    assert!(
        Pair::sample_once(rng, 0.5, 3.0, 0.0).is_err() && Pair::sample_once(rng, f64::NAN, 3.0, 1.0).is_err()
    );
    assert!(Lines::sample_once(rng, &[1.0], &[0.0]).is_err() && Lines::new(&[], &[]).is_err());
    assert_says(Lines::sample_once(rng, &[1.0], &[1.0, 2.0]), &["length"]);
}

#[test]
fn laws_with_shapes_are_weighed_by_their_areas() {
    sampler! {
        struct Claims(p: f64, a: f64, m: f64) {
            support: 0.0..,
            density: |x| (p * x.powf(a - 1.0) * (-x / 2.0).exp() / (gamma(a) * 2f64.powf(a))
                + 0.2 * 3.0 * (-3.0 * x).exp()
                + (0.8 - p) * (-(x.ln() - m).powi(2) / 2.0).exp() / (x * (2.0 * PI).sqrt())) / 7.0,
        }
    }
    for a in [0.3, 1.0, 40.0] {
        let (gamma, log) = (Gamma::new(a, 0.5).unwrap(), LogNormal::new(1.5, 1.0).unwrap());
        let cdf = |x: f64| 0.5 * gamma.cdf(x) - 0.2 * (-3.0 * x).exp_m1() + 0.3 * log.cdf(x);
        let points = points_at((-30..25).map(|i| (f64::from(i) / 5.0).exp()), cdf);
        assert_composed(
            Claims::new(0.5, a, 1.5).unwrap().report(),
            "gamma and exponential and transformed normal",
        );
        assert_fits("claims", &points, 100_000, &mut |rng| Claims::sample_once(rng, 0.5, a, 1.5).unwrap());
    }
}

#[test]
fn each_baked_shape_has_its_area() {
    sampler! {
        struct All(c: f64, s: f64) {
            support: ..,
            density: |x| (-((x - c) / s).abs()).exp()
                + (-(x + c) / s - (-(x + c) / s).exp()).exp()
                + 1.0 / (x / s).cosh().powi(2)
                + if x < c { (x - c).exp() } else { 0.0 },
        }
    }
    let h = |x: f64| {
        let wall = if x < 3.0 { (x - 3.0).exp() } else { 0.0 };
        ((-(2.0 * (x - 3.0)).abs()).exp()
            + (-2.0 * (x + 3.0) - (-2.0 * (x + 3.0)).exp()).exp()
            + (2.0 * x).cosh().powi(-2)
            + wall)
            .ln()
    };
    assert!(All::new(3.0, 0.5).unwrap().report().to_string().contains("a mixture"));
    assert_fits("all", &by_quadrature(-30.0, 30.0, h), 200_000, &mut |rng| {
        All::sample_once(rng, 3.0, 0.5).unwrap()
    });
}

#[test]
fn counts_are_mixed_too() {
    sampler! {
        use rvg::math::{ln_choose, ln_factorial};
        struct Counts(means: &[f64], r: f64, q: f64) -> u32 {
            support: 0..,
            pmf: |k| means.iter().map(|m| m.powf(k as f64) * (-m - ln_factorial(k)).exp()).sum::<f64>()
                + (ln_gamma(k as f64 + r) - ln_gamma(r) - ln_factorial(k)).exp() * (1.0 - q).powf(r) * q.powf(k as f64)
                + (1.0 - q) * q.powf(k as f64),
        }
        struct Coins(n: u32, p: f64, q: f64) -> u32 {
            support: 0..=n,
            pmf: |k| 3.0 * ln_choose(n, k).exp() * p.powf(k as f64) * (1.0 - p).powf((n - k) as f64)
                + ln_choose(n, k).exp() * q.powf(k as f64) * (1.0 - q).powf((n - k) as f64),
        }
    }
    let (poisson, waits) =
        (Poisson::new(30.0).unwrap(), [2.5, 1.0].map(|r| NegativeBinomial::new(r, 0.2).unwrap()));
    let cdf = |k: f64| (1.0 + poisson.cdf(k as u64) + waits[0].cdf(k as u64) + waits[1].cdf(k as u64)) / 4.0;
    let draw = &mut |rng: &mut Generator| Counts::sample_once(rng, &[0.0, 30.0], 2.5, 0.8).unwrap().into();
    assert_fits("counts", &points_at((0..60).map(f64::from), cdf), 50_000, draw);
    let report = Counts::new(&[0.0, 30.0], 2.5, 0.8).unwrap().report();
    assert_composed(report, "Poisson and negative binomial and geometric");
    for q in [0.0, 0.9, 1.0] {
        assert_composed(Coins::new(20, 0.3, q).unwrap().report(), "binomial");
        let coins = [0.3, q].map(|p| Binomial::new(p, 20).unwrap());
        let cdf = |k: f64| 0.75 * coins[0].cdf(k as u64) + 0.25 * coins[1].cdf(k as u64);
        let draw = &mut |rng: &mut Generator| Coins::sample_once(rng, 20, 0.3, q).unwrap().into();
        assert_fits("coins", &points_at((0..20).map(f64::from), cdf), 50_000, draw);
    }
}

#[test]
fn a_choice_follows_its_weights() {
    sampler! {
        struct Pick(w: &[f64], from: u8) -> u8 { support: from..w.len() as u8, pmf: |k| w[k as usize] }
        struct Event(s: f64, i: f64) -> usize { support: 0..3, pmf: |k| match k { 0 => 0.1 * s * i, 1 => 0.5 * i, _ => s } }
    }
    for count in [1, 5, 16, 17, 100] {
        let w: Vec<f64> = (0..=count).map(|i| f64::from(i * 5 % 7)).collect();
        let cdf = |k: f64| w[..=k as usize].iter().sum::<f64>() / w.iter().sum::<f64>();
        let draw = &mut |rng: &mut Generator| {
            Some(Pick::sample_once(rng, &w, 1).unwrap()).filter(|&k| w[usize::from(k)] > 0.0).unwrap().into()
        };
        match count {
            1 => assert_eq!(draw(&mut generator("one")), 1.0),
            _ => assert_fits("pick", &points_at((0..count).map(f64::from), cdf), 30_000, draw),
        }
    }
    let points = points_at([0.0, 1.0], |k| [2.0, 3.0][k as usize] / 13.0);
    assert_fits("event", &points, 50_000, &mut |rng| Event::sample_once(rng, 10.0, 2.0).unwrap() as f64);
    let rng = &mut generator("wrong");
    assert_says(Pick::sample_once(rng, &[1.0, -1.0, 3.0], 0), &["negative at 1"]);
    assert_says(Pick::sample_once(rng, &[1.0, f64::NAN], 0), &["NaN at index 1"]);
    assert_says(Pick::sample_once(rng, &[1.0, 2.0], 2), &["empty"]);
    assert_says(Event::sample_once(rng, 0.0, 0.0), &["zero"]);
}

#[test]
fn a_few_parts_draw_where_no_table_can_be_built() {
    sampler! {
        struct S(w: f64) { support: .., density: |x| w / (1.0 + x * x) + x.exp() / (1.0 + x.exp()).powi(2) }
    }
    let cdf = |x: f64| 0.5 * (0.5 + x.atan() / PI) + 0.5 / (1.0 + (-x).exp());
    let (sampler, points) = (S::new(1.0 / PI).unwrap(), points_at((-8..9).map(f64::from), cdf));
    assert_fits("no table", &points, 50_000, &mut |rng| sampler.sample(rng));
}
