//! Measured tables, hazards and integrals.

use crate::timing::{drawing, filling, generator, head, once, race, race_for};
use crate::unuran::Sampler;
use rand::RngExt;
use rvg::sampler;

sampler! {
    use rvg::math::{bessel_i, bessel_k, histogram, integral, interp};

    struct Lines(xs: &[f64], ys: &[f64]) { support: xs[0]..xs[xs.len() - 1], density: |x| interp(x, xs, ys) }
    struct Bins(xs: &[f64], ys: &[f64]) { support: xs[0]..xs[xs.len() - 1], density: |x| histogram(x, xs, ys) }
    struct Damped(xs: &[f64], ys: &[f64]) {
        support: xs[0]..xs[xs.len() - 1],
        density: |x| interp(x, xs, ys) * (-3.0 * x).exp(),
    }

    fn hubble(z: f64) -> f64 {
        (0.3 * (1.0 + z).powi(3) + 0.7).sqrt()
    }

    struct Normal { support: .., log_density: |x| -x * x / 2.0 }
    struct Spiked { support: 0.0.., hazard: |t| 0.1 + 4.0 * (-200.0 * (t - 2.0).powi(2)).exp() }
    struct Redshift {
        support: 0.0..10.0,
        density: |z| integral(0.0, z, |t| 1.0 / hubble(t)).powi(2) / hubble(z) / (1.0 + z),
    }
    struct Rice { support: 0.0.., density: |x| x * (-(x * x + 2500.0) / 2.0).exp() * bessel_i(0, 50.0 * x) }
    struct Nig { support: .., density: |x| bessel_k(1.0, 2.0 * x.hypot(1.0)) / x.hypot(1.0) * (0.5 * x).exp() }
    struct Spectrum {
        support: 400.0..700.0,
        density: |x| interp(x, &[400.0, 450.0, 451.0, 452.0, 700.0], &[0.0, 1.0, 90.0, 1.0, 0.2]),
    }
}

/// Even knots from 0 to 1, which UNU.RAN's HIST is quickest on, with heights that have nothing to do with each other.
fn noisy(knots: usize) -> (Vec<f64>, Vec<f64>) {
    let xs = (0..knots).map(|i| i as f64 / (knots - 1) as f64).collect();
    (xs, generator().random_iter::<f64>().take(knots).map(|u| u * u).collect())
}

/// Exact inversion of the straight lines, as it is written by hand.
fn by_search<'a>(xs: &'a [f64], ys: &'a [f64]) -> impl Fn(f64) -> f64 + 'a {
    let mut below = vec![0.0];
    (1..xs.len()).for_each(|i| below.push(below[i - 1] + 0.5 * (ys[i - 1] + ys[i]) * (xs[i] - xs[i - 1])));
    move |u| {
        let mass = u * below[below.len() - 1];
        let i = below.partition_point(|&level| level <= mass).min(below.len() - 1) - 1;
        let (rest, slope) = (mass - below[i], (ys[i + 1] - ys[i]) / (xs[i + 1] - xs[i]));
        xs[i] + 2.0 * rest / (ys[i] + (ys[i] * ys[i] + 2.0 * slope * rest).sqrt())
    }
}

pub fn run() {
    head(&[
        "Knots",
        "`interp`, ns",
        "Binary search / `interp`",
        "`histogram`, ns",
        "HIST / `histogram`",
        "`interp` × formula, ns",
    ]);
    for knots in [1_000, 100_000] {
        let (xs, ys) = noisy(knots);
        let search = by_search(&xs, &ys);
        let (lines, bins) = (Lines::new(&xs, &ys).unwrap(), Bins::new(&xs, &ys[1..]).unwrap());
        let damped = Damped::new(&xs, &ys).unwrap();
        let contestants = [
            drawing(&lines),
            filling(|rng, out| out.fill_with(|| search(rng.random()))),
            drawing(&bins),
            Sampler::histogram(&ys[1..], [0.0, 1.0]).drawing(),
            drawing(&damped),
        ];
        let [lines, searched, bins, hist, damped] = race_for(21, contestants.map(|each| each.repeated(500)));
        println!(
            "| {knots} | {lines:.1} | {:.1} | {bins:.1} | {:.1} | {damped:.1} |",
            searched / lines,
            hist / bins
        );
    }

    println!();
    head(&[
        "Knots",
        "`interp`: set-up, ns a knot",
        "Bytes a knot",
        "× formula: set-up, ns a knot",
        "Bytes a knot",
    ]);
    for knots in [100_000, 1_000_000] {
        let (xs, ys) = noisy(knots);
        let (lines, damped) = (|| Lines::new(&xs, &ys).unwrap(), || Damped::new(&xs, &ys).unwrap());
        let times = race_for(7, [once(lines), once(damped)]).map(|time| time / knots as f64);
        let bytes = [lines().report(), damped().report()].map(|report| report.table_bytes() / knots);
        println!("| {knots} | {:.0} | {} | {:.0} | {} |", times[0], bytes[0], times[1], bytes[1]);
    }

    println!();
    head(&["Baked", "Time / that of the normal"]);
    let [normal, times @ ..] = race([
        drawing(Normal),
        drawing(Spiked),
        drawing(Redshift),
        drawing(Rice),
        drawing(Nig),
        drawing(Spectrum),
    ]);
    let names = ["Spiked hazard", "Redshift", "Rice", "Normal inverse Gaussian", "Spectrum of five knots"];
    for (name, time) in names.into_iter().zip(times) {
        println!("| {name} | {:.2} |", time / normal);
    }
}
