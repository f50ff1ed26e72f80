//! One draw with fresh parameters, beside UNU.RAN's ARS initialised anew.

use crate::beetles::{CENTRED_DOSE as DOSE, EXPOSED, KILLED};
use crate::callback;
use crate::dugongs::{AGE, LENGTH};
use crate::timing::{generator, head, once, race};
use crate::unuran::Distribution;
use rand::RngExt;
use rvg::sampler;
use std::cell::Cell;
use std::hint::black_box;

sampler! {
    #[method(ars)]
    struct Gamma(shape: f64, rate: f64) {
        require: shape >= 1.0 && rate > 0.0,
        support: 0.0..,
        log_density: |x| (shape - 1.0) * x.ln() - rate * x,
    }

    #[method(ars)]
    struct Level(x: &[f64], n: &[f64], r: &[f64], b: f64) {
        support: ..,
        log_density: |a| x.iter().zip(n).zip(r).map(|((&x, &n), &r)| r * (a + b * x) - n * softplus(a + b * x)).sum::<f64>() - a * a / 2000.0,
    }

    #[method(ars)]
    struct Slope(x: &[f64], n: &[f64], r: &[f64], a: f64) {
        support: ..,
        log_density: |b| x.iter().zip(n).zip(r).map(|((&x, &n), &r)| r * (a + b * x) - n * softplus(a + b * x)).sum::<f64>() - b * b / 2000.0,
    }

    #[method(ars)]
    struct StartedLevel(x: &[f64], n: &[f64], r: &[f64], b: f64) {
        support: ..,
        start: [0.5, 1.0],
        log_density: |a| x.iter().zip(n).zip(r).map(|((&x, &n), &r)| r * (a + b * x) - n * softplus(a + b * x)).sum::<f64>() - a * a / 2000.0,
    }

    #[method(ars)]
    struct StartedSlope(x: &[f64], n: &[f64], r: &[f64], a: f64) {
        support: ..,
        start: [30.0, 39.0],
        log_density: |b| x.iter().zip(n).zip(r).map(|((&x, &n), &r)| r * (a + b * x) - n * softplus(a + b * x)).sum::<f64>() - b * b / 2000.0,
    }

    struct Rate(age: &[f64], length: &[f64], alpha: f64, beta: f64, precision: f64) {
        support: 0.5..1.0,
        log_density: |g| -precision / 2.0 * age.iter().zip(length).map(|(&x, &y)| (y - alpha + beta * g.powf(x)).powi(2)).sum::<f64>(),
    }
}

thread_local! {
    /// The parameter that UNU.RAN's callbacks see.
    static OTHER: Cell<f64> = const { Cell::new(2.5) };
}

fn fit(a: f64, b: f64) -> f64 {
    (0..8)
        .map(|i| (a + b * DOSE[i], i))
        .map(|(odds, i)| KILLED[i] * odds - EXPOSED[i] * odds.exp().ln_1p())
        .sum()
}

fn fit_slope(a: f64, b: f64, weight: impl Fn(usize) -> f64) -> f64 {
    (0..8).map(|i| weight(i) * (KILLED[i] - EXPOSED[i] / (1.0 + (-a - b * DOSE[i]).exp()))).sum()
}

/// Times both with a parameter that is uniform on `range` at every draw.
fn compare(
    name: &str,
    range: [f64; 2],
    theirs: Distribution,
    points: [f64; 2],
    ours: impl Fn(&mut crate::timing::Generator, f64) -> f64,
) {
    OTHER.set(range[0]);
    let (theirs, mut rng, mut other_rng) = (theirs.ars_from(&points), generator(), generator());
    let fresh = |u: f64| range[0] + u * (range[1] - range[0]);
    let [ours, peer] = race([
        once(|| {
            let parameter = fresh(rng.random());
            ours(&mut rng, parameter)
        }),
        once(|| {
            OTHER.set(fresh(other_rng.random()));
            theirs.sample_afresh()
        }),
    ]);
    println!("| {name} | {ours:.0} | {:.1} |", peer / ours);
}

pub fn run() {
    const LINE: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];
    head(&["Conditional", "`sample_once`, ns", "UNU.RAN ARS / ours"]);
    let gamma =
        [callback!(|x| (OTHER.get() - 1.0) * x.ln() - x), callback!(|x| (OTHER.get() - 1.0) / x - 1.0)];
    compare(
        "gamma, shape 2 to 4",
        [2.0, 4.0],
        Distribution::new([0.0, f64::INFINITY], true, gamma),
        [0.5, 5.0],
        |rng, shape| Gamma::sample_once(rng, shape, black_box(1.0)).unwrap(),
    );
    let data = || black_box((&DOSE[..], &EXPOSED[..], &KILLED[..]));
    let level = [
        callback!(|a| fit(a, OTHER.get()) - a * a / 2000.0),
        callback!(|a| fit_slope(a, OTHER.get(), |_| 1.0) - a / 1000.0),
    ];
    macro_rules! beetles {
        ($name:literal, $sampler:ident, $range:expr, $callbacks:expr, $points:expr) => {
            compare($name, $range, Distribution::new(LINE, true, $callbacks), $points, |rng, other| {
                let (x, n, r) = data();
                $sampler::sample_once(rng, x, n, r, other).unwrap()
            })
        };
    }
    let slope = [
        callback!(|b| fit(OTHER.get(), b) - b * b / 2000.0),
        callback!(|b| fit_slope(OTHER.get(), b, |i| DOSE[i]) - b / 1000.0),
    ];
    beetles!("Beetles level, with `start`", StartedLevel, [30.0, 39.0], level, [0.5, 1.0]);
    beetles!("Beetles slope, with `start`", StartedSlope, [0.55, 0.95], slope, [30.0, 39.0]);
    beetles!("Beetles level", Level, [30.0, 39.0], level, [0.5, 1.0]);
    beetles!("Beetles slope", Slope, [0.55, 0.95], slope, [30.0, 39.0]);

    let mut rng = generator();
    let [time] = race([once(|| Rate::sample_once(&mut rng, black_box(&AGE), &LENGTH, 2.65, 0.97, 100.0))]);
    println!("| Dugongs γ | {time:.0} | not log-concave |");
}
