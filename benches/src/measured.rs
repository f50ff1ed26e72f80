//! Small measured tables, blends of them, and the two line shapes, against the same work by hand.

use crate::timing::{drawing, generator, head, once, race, race_for};
use rand::RngExt;
use rvg::sampler;
use std::hint::black_box;

sampler! {
    use rvg::math::{histogram, interp, interp_log, landau, voigt};

    struct Lines(xs: &[f64], ys: &[f64]) { support: xs[0]..xs[xs.len() - 1], density: |x| interp(x, xs, ys) }
    struct Powers(xs: &[f64], ys: &[f64]) { support: xs[0]..xs[xs.len() - 1], density: |x| interp_log(x, xs, ys) }
    struct Bins(xs: &[f64], ys: &[f64]) { support: xs[0]..xs[xs.len() - 1], density: |x| histogram(x, xs, ys) }
    struct Singles(xs: &[f32], ys: &[f32]) { support: 1.0..2.0, density: |x| interp(x, xs, ys) }
    #[method(inverse)]
    struct InvertedLines(xs: &[f64], ys: &[f64]) { support: xs[0]..xs[xs.len() - 1], density: |x| interp(x, xs, ys) }
    #[method(inverse)]
    struct InvertedBins(xs: &[f64], ys: &[f64]) { support: xs[0]..xs[xs.len() - 1], density: |x| histogram(x, xs, ys) }

    struct Blend(t: f64, xs: &[f64], a: &[f64], b: &[f64]) {
        support: 1.0..2.0,
        density: |x| (1.0 - t) * interp(x, xs, a) + t * interp(x, xs, b),
    }
    struct SingleBlend(t: f64, xs: &[f32], a: &[f32], b: &[f32]) {
        support: 1.0..2.0,
        density: |x| (1.0 - t) * interp(x, xs, a) + t * interp(x, xs, b),
    }
    struct NarrowBlend(t: f64, xs: &[f64], a: &[f64], b: &[f64]) {
        support: 1.03..1.97,
        density: |x| (1.0 - t) * interp(x, xs, a) + t * interp(x, xs, b),
    }

    struct Normal { support: .., log_density: |x| -x * x / 2.0 }
    struct Landau { support: .., density: |x| landau(x) }
    struct Voigt { support: .., density: |x| voigt(x, 1.0, 0.5) }
    struct Loss(peak: f64, width: f64) { support: 0.0..100.0, density: |x| landau((x - peak) / width) }
    struct Line(sigma: f64, gamma: f64) { support: .., density: |x| voigt(x, sigma, gamma) }
}

/// Even knots from 1 to 2, and two lists of heights from 1 to 3 that have nothing to do with each other.
fn tables(knots: usize) -> [Vec<f64>; 3] {
    let mut rng = generator();
    let mut heights = || (0..knots).map(|_| rng.random_range(1.0..3.0)).collect();
    [(0..knots).map(|i| 1.0 + i as f64 / (knots - 1) as f64).collect(), heights(), heights()]
}

fn narrowed(list: &[f64]) -> Vec<f32> {
    list.iter().map(|&number| number as f32).collect()
}

/// The prefix sums of some areas, and Vose's alias table of them.
fn by_hand(areas: impl Iterator<Item = f64>) -> (Vec<f64>, Vec<f64>, Vec<usize>) {
    let (mut kept, mut total): (Vec<f64>, _) = (areas.collect(), 0.0);
    let count = kept.len();
    let sums = kept.iter().map(|area| {
        total += area;
        total
    });
    let (sums, mut others): (Vec<f64>, _) = (sums.collect(), vec![0; count]);
    let (mut light, mut heavy, scale) =
        (Vec::with_capacity(count), Vec::with_capacity(count), count as f64 / total);
    for (i, area) in kept.iter_mut().enumerate() {
        *area *= scale;
        if *area < 1.0 { light.push(i) } else { heavy.push(i) }
    }
    while let (Some(taker), Some(&giver)) = (light.pop(), heavy.last()) {
        others[taker] = giver;
        kept[giver] -= 1.0 - kept[taker];
        if kept[giver] < 1.0 {
            light.extend(heavy.pop());
        }
    }
    (sums, kept, others)
}

fn trapezoids<'a>(xs: &'a [f64], ys: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
    xs.windows(2).zip(ys.windows(2)).map(|(x, y)| 0.5 * (y[0] + y[1]) * (x[1] - x[0]))
}

fn set_up() {
    head(&[
        "Set-up / by hand",
        "By hand, ns",
        "`interp`",
        "of `f32`",
        "`inverse`",
        "`histogram`",
        "`inverse`",
        "`interp_log`",
        "Most bytes",
    ]);
    for knots in [5, 16, 50, 200, 1025, 100_000] {
        let [xs, ys, _] = tables(knots);
        let (xs32, ys32) = (narrowed(&xs), narrowed(&ys));
        let (xs, ys, heights) = (black_box(&xs[..]), black_box(&ys[..]), black_box(&ys[1..]));
        let power = |(x, y): (&[f64], &[f64])| {
            let exponent = (y[1] / y[0]).ln() / (x[1] / x[0]).ln() + 1.0;
            (y[1] * x[1] - y[0] * x[0]) / exponent
        };
        let [hand, lines, singles, inverted, hand_bins, bins, inverted_bins, hand_powers, powers] = race_for(
            15,
            [
                once(|| by_hand(trapezoids(xs, ys))),
                once(|| Lines::new(xs, ys).unwrap()),
                once(|| Singles::new(&xs32, &ys32).unwrap()),
                once(|| InvertedLines::new(xs, ys).unwrap()),
                once(|| by_hand(xs.windows(2).zip(heights).map(|(x, y)| y * (x[1] - x[0])))),
                once(|| Bins::new(xs, heights).unwrap()),
                once(|| InvertedBins::new(xs, heights).unwrap()),
                once(|| by_hand(xs.windows(2).zip(ys.windows(2)).map(power))),
                once(|| Powers::new(xs, ys).unwrap()),
            ]
            .map(|each| each.repeated(1 + 20_000 / knots)),
        );
        let bytes = [Lines::new(xs, ys).unwrap().report(), InvertedLines::new(xs, ys).unwrap().report()];
        println!(
            "| {knots} knots | {hand:.0} | {:.1} | {:.1} | {:.1} | {:.1} | {:.1} | {:.1} | {} |",
            lines / hand,
            singles / hand,
            inverted / hand,
            bins / hand_bins,
            inverted_bins / hand_bins,
            powers / hand_powers,
            bytes[0].table_bytes().max(bytes[1].table_bytes()),
        );
    }
}

/// The area under a blend, which is the one pass that any draw needs.
fn area(t: f64, [xs, a, b]: [&[f64]; 3]) -> f64 {
    let pairs = xs.windows(2).zip(a.windows(2)).zip(b.windows(2));
    pairs.map(|((x, a), b)| 0.5 * (x[1] - x[0]) * ((1.0 - t) * (a[0] + a[1]) + t * (b[0] + b[1]))).sum()
}

/// That pass, a scan for the segment, and the root of its quadratic.
fn blend_by_hand(u: f64, t: f64, [xs, a, b]: [&[f64]; 3]) -> f64 {
    let (mut rest, height) = (u * area(t, [xs, a, b]), |i: usize| (1.0 - t) * a[i] + t * b[i]);
    for i in 1..xs.len() {
        let (width, first, last) = (xs[i] - xs[i - 1], height(i - 1), height(i));
        if rest < 0.5 * width * (first + last) {
            return xs[i - 1]
                + 2.0 * rest / (first + (first * first + 2.0 * (last - first) / width * rest).sqrt());
        }
        rest -= 0.5 * width * (first + last);
    }
    xs[xs.len() - 1]
}

fn blends() {
    head(&[
        "Blend with a fresh t",
        "ns",
        "/ a draw by hand",
        "/ its first pass alone",
        "`f32` / by hand",
        "Narrower / by hand",
        "Negative weight / by hand",
    ]);
    for knots in [8, 41, 200, 2000] {
        let [xs, a, b] = tables(knots);
        let [xs32, a32, b32] = [&xs, &a, &b].map(|list| narrowed(list));
        let lists = || black_box([&xs[..], &a, &b]);
        let singles = || black_box([&xs32[..], &a32, &b32]);
        macro_rules! fresh {
            (|$rng:ident, $t:ident, $lists:pat = $make:ident| $draw:expr) => {
                once({
                    let mut generator = generator();
                    move || {
                        let ($t, $lists, $rng) = (generator.random::<f64>(), $make(), &mut generator);
                        $draw
                    }
                })
                .repeated(1 + 20_000 / knots)
            };
        }
        let [own, hand, pass, single, narrow, negative] = race_for(
            15,
            [
                fresh!(|rng, t, [xs, a, b] = lists| Blend::sample_once(rng, t, xs, a, b).unwrap()),
                fresh!(|rng, t, all = lists| blend_by_hand(rng.random(), t, all)),
                fresh!(|_rng, t, all = lists| area(t, all)),
                fresh!(|rng, t, [xs, a, b] = singles| SingleBlend::sample_once(rng, t, xs, a, b).unwrap()),
                fresh!(|rng, t, [xs, a, b] = lists| NarrowBlend::sample_once(rng, t, xs, a, b).unwrap()),
                fresh!(|rng, t, [xs, a, b] = lists| Blend::sample_once(rng, -0.2 * t, xs, a, b).unwrap()),
            ],
        );
        println!(
            "| {knots} knots | {own:.0} | {:.2} | {:.2} | {:.2} | {:.2} | {:.0} |",
            own / hand,
            own / pass,
            single / hand,
            narrow / hand,
            negative / hand
        );
    }
}

fn draws() {
    let [xs, ys, _] = tables(50);
    let (lines, bins) = (Lines::new(&xs, &ys).unwrap(), Bins::new(&xs, &ys[1..]).unwrap());
    let inverted = (InvertedLines::new(&xs, &ys).unwrap(), InvertedBins::new(&xs, &ys[1..]).unwrap());
    let [normal, times @ ..] = race([
        drawing(Normal),
        drawing(&lines),
        drawing(&inverted.0),
        drawing(&bins),
        drawing(&inverted.1),
        drawing(Landau),
        drawing(Voigt),
    ]);
    head(&["A draw", "Time / that of the normal"]);
    let names = ["`interp` of 50 knots", "by `inverse`", "`histogram`", "by `inverse`", "Landau", "Voigt"];
    for (name, time) in names.into_iter().zip(times) {
        println!("| {name} | {:.2} |", time / normal);
    }

    println!();
    head(&["Line shape", "`new`, ns", "`sample_once`, ns"]);
    let (mut first, mut second) = (generator(), generator());
    let times = race_for(
        7,
        [
            once(|| Loss::new(black_box(10.0), 1.5).unwrap()),
            once(|| Loss::sample_once(&mut first, black_box(10.0), 1.5).unwrap()).repeated(100),
            once(|| Line::new(black_box(1.0), 0.5).unwrap()),
            once(|| Line::sample_once(&mut second, black_box(1.0), 0.5).unwrap()).repeated(100),
        ],
    );
    println!("| Landau | {:.0} | {:.0} |", times[0], times[1]);
    println!("| Voigt | {:.0} | {:.0} |", times[2], times[3]);
}

pub fn run() {
    set_up();
    println!();
    blends();
    println!();
    draws();
}
