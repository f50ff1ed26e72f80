//! Densities that are one measured table or a sum of several. The references are by quadrature of plain Rust.

use crate::common::{Scripted, assert_fits, assert_says, by_quadrature, generator};
use approx::assert_relative_eq;
use rand::distr::Distribution;
use rvg::{SamplerExt, sampler};

sampler! {
    use rvg::math::{histogram, interp, interp_log};

    struct Lines(xs: &[f64], ys: &[f64]) { support: xs[0]..xs[xs.len() - 1], density: |x| interp(x, xs, ys) }
    struct Powers(xs: &[f64], ys: &[f64]) { support: xs[0]..xs[xs.len() - 1], density: |x| interp_log(x, xs, ys) }
    struct Bins(xs: &[f64], ys: &[f64]) { support: xs[0]..xs[xs.len() - 1], density: |x| histogram(x, xs, ys) }
    #[method(inverse)]
    struct InvertedLines(xs: &[f64], ys: &[f64]) { support: xs[0]..xs[xs.len() - 1], density: |x| interp(x, xs, ys) }
    #[method(inverse)]
    struct InvertedPowers(xs: &[f64], ys: &[f64]) { support: xs[0]..xs[xs.len() - 1], density: |x| interp_log(x, xs, ys) }
    #[method(inverse)]
    struct InvertedBins(xs: &[f64], ys: &[f64]) { support: xs[0]..xs[xs.len() - 1], density: |x| histogram(x, xs, ys) }

    #[quick]
    #[proved]
    struct Blend(t: f64, lower: f64, upper: f64, xs: &[f64], a: &[f64], b: &[f64]) {
        support: lower..upper,
        density: |x| (1.0 - t) * interp(x, xs, a) + t * interp(x, xs, b),
    }
}

fn line(x: f64, xs: &[f64], ys: &[f64]) -> f64 {
    let i = xs.iter().position(|&knot| knot > x).unwrap_or(xs.len() - 1);
    ys[i - 1] + (ys[i] - ys[i - 1]) * (x - xs[i - 1]) / (xs[i] - xs[i - 1])
}

fn power(x: f64, xs: &[f64], ys: &[f64]) -> f64 {
    let i = xs.iter().position(|&knot| knot > x).unwrap_or(xs.len() - 1);
    let exponent = (ys[i] / ys[i - 1]).ln() / (xs[i] / xs[i - 1]).ln();
    if ys[i] * ys[i - 1] == 0.0 { 0.0 } else { ys[i - 1] * (x / xs[i - 1]).powf(exponent) }
}

fn bin(x: f64, xs: &[f64], ys: &[f64]) -> f64 {
    ys[xs.iter().position(|&knot| knot > x).unwrap_or(xs.len() - 1) - 1]
}

/// With a jump, a stretch of zeros, and a power of −1.
const XS: [f64; 9] = [1.0, 1.5, 2.0, 2.0, 2.5, 3.0, 4.0, 4.5, 5.0];
const A: [f64; 9] = [0.0, 2.0, 1.0, 3.0, 0.0, 0.0, 4.5, 4.0, 0.1];
const B: [f64; 9] = [1.0, 5.0, 0.5, 2.0, 0.0, 0.0, 3.0, 9.0, 0.1];

/// Asserts that `new` and `sample_once` fit a density, and gives the sampler.
macro_rules! assert_follows {
    ($name:ident($($argument:expr),*), $density:expr) => {{
        let (sampler, density): (_, &dyn Fn(f64) -> f64) = ($name::new($($argument),*).unwrap(), &$density);
        let (label, (lower, upper)) = (concat!(stringify!($name), stringify!($($argument),*)), sampler.support());
        let rows = by_quadrature(lower, upper, |x| density(x).ln());
        let checked = |x: f64| if density(x) > 0.0 && x > lower && x < upper { x } else { f64::NAN };
        assert!(sampler.report().is_proved(), "{}", sampler.report());
        assert_fits(label, &rows, 60_000, &mut |rng| checked(sampler.sample(rng)));
        let count = if sampler.report().to_string().contains("a pass over the knots") { 40_000 } else { 2000 };
        assert_fits(label, &rows, count, &mut |rng| checked($name::sample_once(rng, $($argument),*).unwrap()));
        sampler
    }};
}

#[track_caller]
fn assert_small(report: rvg::Report, knots: usize) {
    assert!(report.table_bytes() <= 32 * knots + 256, "{report}");
    assert!(report.expected_trials() == 1.0 && report.u_error().is_none(), "{report}");
}

#[test]
fn a_few_knots_make_a_small_table() {
    assert_small(assert_follows!(Lines(&XS, &A), |x| line(x, &XS, &A)).report(), 9);
    assert_small(assert_follows!(Powers(&XS, &A), |x| power(x, &XS, &A)).report(), 9);
    assert_small(assert_follows!(Bins(&XS, &A[1..]), |x| bin(x, &XS, &A[1..])).report(), 9);
    assert_small(assert_follows!(InvertedLines(&XS, &A), |x| line(x, &XS, &A)).report(), 9);
    assert_small(assert_follows!(InvertedPowers(&XS, &B), |x| power(x, &XS, &B)).report(), 9);
    assert_small(assert_follows!(InvertedBins(&XS, &A[1..]), |x| bin(x, &XS, &A[1..])).report(), 9);
    assert_small(assert_follows!(Bins(&[0.0, 2.0], &[3.0]), |_| 1.0).report(), 2);
    assert_small(assert_follows!(InvertedLines(&[0.0, 2.0], &[3.0, 0.0]), |x| 2.0 - x).report(), 2);
    let xs: Vec<f64> = (1..=1025).map(f64::from).collect();
    for report in [Powers::new(&xs, &xs).unwrap().report(), InvertedLines::new(&xs, &xs).unwrap().report()] {
        assert_small(report, 1025);
    }
}

#[test]
fn a_table_may_be_baked_listed_scaled_mirrored_or_a_logarithm() {
    sampler! {
        use rvg::math::{interp, interp_log};

        struct Baked { support: 1.0..4.0, density: |x| interp(x, [1.0, 2.0, 4.0], [1.0, 3.0, 0.5]) }
        #[method(inverse)]
        struct Inverted { support: 1.0..4.0, density: |x| interp_log(x, [1.0, 2.0, 4.0], [1.0, 3.0, 0.5]) / 7.0 }
        struct Listed(m: f64, top: f64) { support: 1.0..4.0, density: |x| interp(x, [1.0, m, 4.0], [1.0, top, 0.5]) }
        struct Placed(m: f64, s: f64, xs: &[f64], ys: &[f64]) { support: -1.0..1.0, density: |x| interp((x - m) / s, xs, ys) }
        struct Logged(c: f64, xs: &[f64], ys: &[f64]) { support: 1.2..4.7, log_density: |x| c + interp(x, xs, ys).ln() }
    }
    let (xs, ys) = ([1.0, 2.0, 4.0], [1.0, 3.0, 0.5]);
    assert_fits("baked", &by_quadrature(1.0, 4.0, |x| line(x, &xs, &ys).ln()), 60_000, &mut |rng| {
        Baked.sample(rng)
    });
    let rows = by_quadrature(1.0, 4.0, |x| power(x, &xs, &ys).ln());
    assert!(
        rows.iter()
            .all(|&[x, p, _]| (Inverted.cdf(x) - p).abs() < 1e-8 && (Inverted.quantile(p) - x).abs() < 1e-7)
    );
    for report in
        [Baked.report(), Inverted.report(), assert_follows!(Listed(2.0, 3.0), |x| line(x, &xs, &ys)).report()]
    {
        assert_small(report, 3);
    }
    assert_small(assert_follows!(Placed(-2.0, 0.7, &XS, &A), |x| line((x + 2.0) / 0.7, &XS, &A)).report(), 9);
    assert_small(assert_follows!(Placed(1.5, -0.5, &XS, &A), |x| line(3.0 - 2.0 * x, &XS, &A)).report(), 9);
    let logged = assert_follows!(Logged(3.0, &XS, &A), |x| line(x, &XS, &A));
    assert_small(logged.report(), 9);
    assert!(logged.check(&mut generator("logged"), 20_000).p_value() > crate::common::SIGNIFICANCE);
    assert_follows!(Logged(-2000.0, &XS, &A), |x| line(x, &XS, &A));
    assert_says(Listed::new(5.0, 1.0), &["out of order"]);
    assert_says(Listed::sample_once(&mut generator("listed"), 2.0, -1.0), &["negative"]);
}

#[test]
fn inversion_is_exact() {
    // The densities x, x⁻¹ and x⁻⁸, on many knots.
    let xs: Vec<f64> = (0..=1000).map(|i| f64::from(i * i) / 1e6).collect();
    let rising = InvertedLines::new(&xs, &xs).unwrap();
    let decades: Vec<f64> = (0..=10).map(|i| 10f64.powi(i)).collect();
    let [flat, steep] = [-1, -8].map(|n| decades.iter().map(|x| x.powi(n)).collect::<Vec<_>>());
    let (flat, steep) =
        (InvertedPowers::new(&decades, &flat).unwrap(), InvertedPowers::new(&decades, &steep).unwrap());
    let mut before = 0.0;
    for u in [1e-200, 1e-30, 1e-9].into_iter().chain((1..5000).map(|i| f64::from(i) / 5000.0)) {
        assert_relative_eq!(rising.quantile(u), u.sqrt(), epsilon = 0.0, max_relative = 1e-15);
        assert_relative_eq!(rising.cdf(u.sqrt()), u, epsilon = 0.0, max_relative = 2e-15);
        assert_relative_eq!(flat.quantile(u), 1e10f64.powf(u), max_relative = 1e-13);
        assert_relative_eq!(steep.quantile(u), (1.0 - u).powf(-1.0 / 7.0), max_relative = 1e-12);
        assert!((flat.cdf(1e10f64.powf(u)) - u).abs() < 1e-14 && rising.quantile(u) > before);
        before = rising.quantile(u);
    }
    let bins = InvertedBins::new(&[0.0, 1.0, 2.0, 3.0, 4.0, 5.0], &[0.0, 1.0, 0.0, 3.0, 0.0]).unwrap();
    let mut levels = [0.0, 1e-300, 0.125, 0.25, 0.625, 1f64.next_down(), 1.0];
    bins.quantiles(&mut levels);
    assert_eq!(levels, [0.0, 1.0, 1.5, 2.0, 3.5, 4.0, 5.0]);
    assert_eq!([0.5, 1.5, 2.5, 3.5, 4.5].map(|x| bins.cdf(x)), [0.0, 0.125, 0.25, 0.625, 1.0]);
    assert_relative_eq!(bins.pdf(3.5), 0.75, max_relative = 1e-9);
    assert_relative_eq!(bins.mean().unwrap(), 3.0, max_relative = 1e-9);
}

#[test]
fn a_table_may_have_any_scale() {
    assert_says(Lines::new(&[0.0, 0.5], &[0.0, 4e-320]), &["too little precision"]);
    for scale in [1e-300, 1e-200, 1e-40, 1e305] {
        let ys = [0.0, 4.0 * scale];
        assert_follows!(Lines(&[0.0, 0.5], &ys), |x| x);
        assert_relative_eq!(
            InvertedBins::new(&[0.0, 0.5], &ys[1..]).unwrap().quantile(0.25),
            0.125,
            max_relative = 1e-9
        );
    }
}

#[test]
fn between_two_tables_once() {
    sampler! { use rvg::math::interp; struct S(t: f64, xs: &[f64], a: &[f64], b: &[f64]) { support: -1.0..1.0, density: |x| (1.0 - t) * interp(x, xs, a) + t * interp(x, xs, b) } }
    let xs: Vec<f64> = (0..=40).map(|i| f64::from(i) / 20.0 - 1.0).collect();
    let (a, b): (Vec<f64>, Vec<f64>) = xs.iter().map(|x| (1.0 + x * x, (3.0 * x).exp())).unzip();
    let s = assert_follows!(S(0.3, &xs, &a, &b), |x| 0.7 * line(x, &xs, &a) + 0.3 * line(x, &xs, &b));
    assert_small(s.report(), 41);
    assert!(s.report().to_string().contains("a pass over the knots"));
    let mut rng = generator("no heap");
    assert_eq!(
        allocation_counter::measure(|| assert!(S::sample_once(&mut rng, 0.3, &xs, &a, &b).is_ok()))
            .count_total,
        0
    );
}

#[test]
#[should_panic(expected = "p = ")]
fn a_weight_that_is_a_little_off_is_found() {
    assert_follows!(Blend(0.36, 1.0, 5.0, &XS, &A, &B), |x| 0.7 * line(x, &XS, &A) + 0.3 * line(x, &XS, &B));
}

#[test]
fn a_blend_takes_any_weight_and_any_part_of_its_tables() {
    for (t, lower, upper) in [
        (0.0, 1.0, 5.0),
        (1.0, 1.0, 5.0),
        (0.4, 1.2, 4.3),
        (0.4, 2.0, 4.5),
        (0.4, 3.2, 3.7),
        (0.4, 1.7, 2.2),
        (1.6, 1.0, 5.0),
        (-0.5, 1.5, 5.0),
    ] {
        let density = |x| (1.0 - t) * line(x, &XS, &A) + t * line(x, &XS, &B);
        assert_small(assert_follows!(Blend(t, lower, upper, &XS, &A, &B), density).report(), 9);
    }
    // A table may be negative where the support or the other term makes up for it.
    let (xs, a, b) = ([0.0, 1.0, 2.0], [-1.0, 1.0, 2.0], [4.0, 0.0, 1.0]);
    assert_follows!(Blend(0.5, 0.0, 2.0, &xs, &a, &b), |x| line(x, &xs, &a) + line(x, &xs, &b));
    assert_follows!(Blend(0.0, 0.6, 2.0, &xs, &a, &b), |x| line(x, &xs, &a));
}

#[test]
fn the_terms_may_be_of_any_kind_on_any_knots() {
    sampler! {
        use rvg::math::{histogram, interp, interp_log};

        struct Three(w: [f64; 3], xs: &[f64], a: &[f64], edges: &[f32], heights: &[f32]) {
            support: 1.1..4.9,
            density: |x| (interp(x, xs, a) * w[0] + w[1] * histogram(x, edges, heights)) / 2.0 + w[2] * interp(2.0 * x, [0.0, 7.0, 10.0], [0.0, 1.0, 0.0]),
        }
        #[method(inverse)]
        struct Steps(t: f64, xs: &[f64], a: &[f64], edges: &[f64], b: &[f64]) {
            support: 1.0..5.0,
            density: |x| { let low = histogram(x, xs, a); low + t * (histogram(x, edges, b) - low) },
        }
        struct Either(first: bool, t: f64, xs: &[f64], a: &[f64], b: &[f64]) {
            support: 1.0..5.0,
            density: |x| t * interp_log(x, xs, b) + if first { interp(x, xs, a) } else { interp_log(x, xs, a) },
        }
    }
    let (edges, heights) = ([0.0, 1.75, 3.25, 6.0], [2.0, 1.0, 4.0]);
    let singles = (edges.map(|edge| edge as f32), heights.map(|height| height as f32));
    for w in [[1.0, 0.5, 3.0], [0.0, 1.0, 0.0], [1.0, 2.0, -0.9]] {
        let density = |x| {
            (w[0] * line(x, &XS, &A) + w[1] * bin(x, &edges, &heights)) / 2.0
                + w[2] * line(x, &[0.0, 3.5, 5.0], &[0.0, 1.0, 0.0])
        };
        assert_small(assert_follows!(Three(w, &XS, &A, &singles.0, &singles.1), density).report(), 16);
    }
    let steps = assert_follows!(Steps(0.3, &XS, &A[1..], &edges, &heights), |x| 0.7 * bin(x, &XS, &A[1..])
        + 0.3 * bin(x, &edges, &heights));
    assert_small(steps.report(), 13);
    assert_follows!(Either(true, 0.5, &XS, &A, &B), |x| 0.5 * power(x, &XS, &B) + line(x, &XS, &A));
    assert_follows!(Either(false, 0.5, &XS, &A, &B), |x| 0.5 * power(x, &XS, &B) + power(x, &XS, &A));
}

#[test]
fn the_tables_may_be_rows_of_a_list() {
    sampler! {
        use rvg::math::interp;

        struct Rows(t: f64, i: usize, xs: &[f64], rows: &[Vec<f64>]) {
            support: 1.0..5.0,
            density: |x| (1.0 - t) * interp(x, xs, &rows[i]) + t * interp(x, xs, &rows[i + 1]),
        }
        struct Pair(w: [f64; 2], xs: Vec<Vec<Vec<f32>>>, rows: [&[f64]; 2]) {
            support: 1.0..5.0,
            density: |x| (0..2).map(|i| w[i] * interp(x, &xs[0][i], rows[i])).sum::<f64>(),
        }
        struct Flat(i: usize, xs: &[f64], rows: &[f64]) { support: 1.0..5.0, density: |x| interp(x, xs, &rows[9 * i..9 * i + 9]) }
    }
    let (rows, density) =
        (vec![vec![], A.to_vec(), B.to_vec()], |x| 0.7 * line(x, &XS, &A) + 0.3 * line(x, &XS, &B));
    assert_small(assert_follows!(Rows(0.3, 1, &XS, &rows), density).report(), 9);
    let xs = vec![vec![XS.map(|x| x as f32).to_vec(); 2]];
    assert_small(assert_follows!(Pair([7.0, 3.0], xs.clone(), [&A, &B]), density).report(), 9);
    let flat = rows.concat();
    assert_small(assert_follows!(Flat(1, &XS, &flat), |x| line(x, &XS, &B)).report(), 9);
    assert_says(Rows::new(0.3, 2, &XS, &rows), &["`rows`", "index"]);
    assert_says(Rows::sample_once(&mut generator("rows"), 0.3, 0, &XS, &rows), &["9 knots and 0 heights"]);
}

#[test]
fn a_wrong_blend_is_refused_by_every_route() {
    let refuses = |t: f64, [lower, upper]: [f64; 2], [xs, a, b]: [&[f64]; 3], words: &[&str]| {
        assert_says(Blend::new(t, lower, upper, xs, a, b), words);
        assert_says(Blend::sample_once(&mut generator("wrong"), t, lower, upper, xs, a, b), words);
    };
    let with = |list: [f64; 9], index: usize, value: f64| {
        let mut list = list;
        list[index] = value;
        list
    };
    for support in [[1.0, 5.0], [1.0, 4.9]] {
        refuses(-0.5, support, [&XS, &A, &B], &["negative"]);
        refuses(f64::NAN, support, [&XS, &A, &B], &["`t`", "NaN"]);
        refuses(f64::INFINITY, support, [&XS, &A, &B], &[]);
        refuses(0.5, support, [&XS, &A, &B[1..]], &["9 knots and 8 heights"]);
        refuses(0.5, support, [&[], &[], &[]], &["at least two"]);
        refuses(0.0, support, [&XS, &[0.0; 9], &B], &["zero"]);
        for i in 0..9 {
            refuses(0.0, support, [&XS, &A, &with(B, i, f64::NAN)], &["`b` holds NaN"]);
            refuses(0.0, support, [&XS, &A, &with(B, i, f64::INFINITY)], &["finite"]);
            refuses(0.5, support, [&with(XS, i, f64::NAN), &A, &B], &["`xs` holds NaN"]);
            refuses(0.5, support, [&with(XS, i, if i < 8 { 5.5 } else { 0.0 }), &A, &B], &["out of order"]);
            refuses(0.5, support, [&XS, &with(A, i, -99.0), &B], &["negative"]);
        }
    }
    refuses(0.5, [0.5, 5.0], [&XS, &A, &B], &["undefined"]);
    refuses(0.5, [2.6, 2.9], [&XS, &A, &B], &["zero"]);
    refuses(0.5, [3.0, 2.0], [&XS, &A, &B], &["empty"]);
}

#[test]
fn the_extreme_words_stay_where_there_is_mass() {
    let (xs, a) = ([0.0, 1.0, 2.0, 3.0, 4.0, 5.0], [0.0, 0.0, 0.1, 0.7, 0.0, 0.0]);
    for (word, t) in [(0, 0.0), (0, 0.3), (0, 1.0), (u64::MAX, 0.0), (u64::MAX, 0.3), (u64::MAX, 1.0)] {
        let x = Blend::sample_once(&mut Scripted(|| word), t, 0.0, 5.0, &xs, &a, &a).unwrap();
        assert!((1.0..=4.0).contains(&x), "{x}");
    }
}
