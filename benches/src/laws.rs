//! The standard laws with fresh parameters at every draw, beside rand_distr; and conjugate updates, beside hand algebra.

use crate::textbook::*;
use crate::timing::{BUFFER, Contestant, Generator, generator, head, once, race, race_for, uniform};
use rand::RngExt;
use rand::distr::Distribution;
use rand_distr as peer;
use std::hint::black_box;

/// Too many for a branch predictor to learn.
const ROWS: usize = 16 * BUFFER;

/// Makes one draw for each of many rows of parameters. Each is spread over its range, evenly in the logarithm if that is
/// positive.
fn fresh<const N: usize, T: Copy + Default + 'static>(
    ranges: [[f64; 2]; N],
    draw: impl Fn(&mut Generator, [f64; N]) -> T + 'static,
) -> Contestant<'static> {
    #[inline(never)]
    fn fill<P: Copy, T>(
        rng: &mut Generator,
        rows: &[P],
        out: &mut [T],
        draw: &impl Fn(&mut Generator, P) -> T,
    ) {
        out.iter_mut().zip(rows).for_each(|(slot, &row)| *slot = draw(rng, row));
    }
    let mut rng = generator();
    let mut value = |[lo, hi]: [f64; 2]| match rng.random::<f64>() {
        u if lo > 0.0 => lo * (hi / lo).powf(u),
        u => lo + (hi - lo) * u,
    };
    let (rows, mut out): (Vec<_>, _) =
        ((0..ROWS).map(|_| ranges.map(&mut value)).collect(), vec![T::default(); ROWS]);
    Contestant(Box::new(move || fill(&mut rng, &rows, black_box(&mut out), &draw)), ROWS)
}

pub fn run() {
    head(&[
        "Law",
        "Parameters",
        "`sample_once`, ns",
        "In uniform draws",
        "rand_distr, ns",
        "rand_distr / ours",
    ]);
    let mut gains = Vec::new();
    macro_rules! rows {
        ($($label:literal, $name:ident($($argument:expr),*) $(for $parameter:ident in $lo:literal to $hi:literal),+ => $theirs:expr;)*) => {$(
            let ranges = [$([$lo, $hi]),+];
            let [ours, theirs, unit] = race([
                fresh(ranges, |rng, [$($parameter),+]| $name::sample_once(rng, $($argument),*).unwrap()),
                fresh(ranges, |rng, [$($parameter),+]| $theirs.unwrap().sample(rng)),
                uniform(),
            ]);
            let parameters = [$(format!("{} {} to {}", stringify!($parameter), $lo, $hi)),+].join(", ");
            println!("| {} | {parameters} | {ours:.1} | {:.1} | {theirs:.1} | {:.1} |", $label, ours / unit, theirs / ours);
            gains.push(theirs / ours);
        )*};
    }
    rows! {
        "normal", Normal(mu, sd) for mu in -3.0 to 3.0, for sd in 0.5 to 2.0 => peer::Normal::new(mu, sd);
        "log-normal", LogNormal(mu, sd) for mu in -3.0 to 3.0, for sd in 0.5 to 2.0 => peer::LogNormal::new(mu, sd);
        "exponential", Exponential(rate) for rate in 0.1 to 10.0 => peer::Exp::new(rate);
        "Cauchy", Cauchy(at, scale) for at in -3.0 to 3.0, for scale in 0.5 to 2.0 => peer::Cauchy::new(at, scale);
        "gamma, small", Gamma(k, scale) for k in 0.1 to 1.0, for scale in 0.5 to 2.0 => peer::Gamma::new(k, scale);
        "gamma, large", Gamma(k, scale) for k in 1.0 to 100.0, for scale in 0.5 to 2.0 => peer::Gamma::new(k, scale);
        "chi-squared", ChiSquared(k) for k in 2.0 to 50.0 => peer::ChiSquared::new(k);
        "beta", Beta(a, b) for a in 0.5 to 20.0, for b in 0.5 to 20.0 => peer::Beta::new(a, b);
        "PERT", Pert(lo, mode, hi) for lo in -1.0 to 0.0, for mode in 0.0 to 1.0, for hi in 1.0 to 2.0 => peer::Pert::new(lo, hi).with_mode(mode);
        "Fisher", Fisher(m, n) for m in 2.0 to 50.0, for n in 2.0 to 50.0 => peer::FisherF::new(m, n);
        "Student", Student(nu) for nu in 2.0 to 50.0 => peer::StudentT::new(nu);
        "triangular", Triangular(lo, mode, hi) for lo in -1.0 to 0.0, for mode in 0.0 to 1.0, for hi in 1.0 to 2.0 => peer::Triangular::new(lo, hi, mode);
        "Pareto", Pareto(scale, a) for scale in 0.5 to 2.0, for a in 0.5 to 10.0 => peer::Pareto::new(scale, a);
        "Weibull", Weibull(k, scale) for k in 0.5 to 10.0, for scale in 0.5 to 2.0 => peer::Weibull::new(scale, k);
        "Fréchet", Frechet(at, scale, a) for at in -3.0 to 3.0, for scale in 0.5 to 2.0, for a in 0.5 to 10.0 => peer::Frechet::new(at, scale, a);
        "Gumbel", Gumbel(at, scale) for at in -3.0 to 3.0, for scale in 0.5 to 2.0 => peer::Gumbel::new(at, scale);
        "skew normal", SkewNormal(at, scale, a) for at in -3.0 to 3.0, for scale in 0.5 to 2.0, for a in -5.0 to 5.0 => peer::SkewNormal::new(at, scale, a);
        "inverse Gaussian", InverseGaussian(mean, shape) for mean in 0.5 to 2.0, for shape in 0.5 to 10.0 => peer::InverseGaussian::new(mean, shape);
        "normal inverse Gaussian", NormalInverseGaussian(a, b) for a in 1.0 to 10.0, for b in -0.9 to 0.9 => peer::NormalInverseGaussian::new(a, b);
        "Poisson, small", Poisson(mean) for mean in 0.5 to 12.0 => peer::Poisson::new(mean);
        "Poisson, large", Poisson(mean) for mean in 12.0 to 10000.0 => peer::Poisson::new(mean);
        "binomial, small", Binomial(n as u64, p) for n in 5.0 to 20.0, for p in 0.0 to 1.0 => peer::Binomial::new(n as u64, p);
        "binomial, large", Binomial(n as u64, p) for n in 100.0 to 100000.0, for p in 0.0 to 1.0 => peer::Binomial::new(n as u64, p);
        "geometric", Geometric(p) for p in 0.01 to 0.9 => peer::Geometric::new(p);
        "hypergeometric", Hypergeometric(all as u64, (all * a) as u64, (all * b) as u64) for all in 20.0 to 5000.0, for a in 0.1 to 0.9, for b in 0.1 to 0.9 => peer::Hypergeometric::new(all as u64, (all * a) as u64, (all * b) as u64);
        "Zipf", Zipf(n as u64, s) for n in 10.0 to 1e6, for s in 0.5 to 2.5 => peer::Zipf::new(n as u64 as f64, s);
        "zeta", Zeta(s) for s in 1.6 to 4.0 => peer::Zeta::new(s);
    }
    let mean = (gains.iter().map(|gain| gain.ln()).sum::<f64>() / gains.len() as f64).exp();
    println!(
        "\nThe geometric mean is {mean:.2}, and the least {:.2}.",
        gains.into_iter().fold(f64::MAX, f64::min)
    );
}

/// One draw from two columns of data and two numbers, none of which the optimiser can see.
fn update<'a>(
    data: [&'a [f64]; 2],
    draw: impl Fn(&mut Generator, [&[f64]; 2], [f64; 2]) -> f64 + 'a,
) -> Contestant<'a> {
    let mut rng = generator();
    once(move || draw(&mut rng, black_box(data), black_box([2.0, 1.5]))).repeated(16)
}

pub fn conjugate() {
    head(&["Update", "Rows", "`sample_once`, ns", "Ours / by hand with rand_distr"]);
    for rows in [10, 100, 10_000] {
        let mut rng = generator();
        let [reals, times]: [Vec<f64>; 2] =
            [(); 2].map(|()| (0..rows).map(|_| rng.random_range(0.1..2.0)).collect());
        let (flags, n): (Vec<f64>, _) = (reals.iter().map(|real| real.floor()).collect(), f64::from(rows));
        macro_rules! row {
            ($label:literal, |$rng:ident, $y:ident = $data:ident, $t:pat_param, $a:ident, $b:ident| $ours:expr, $theirs:expr) => {
                let [ours, theirs] = race_for(
                    101,
                    [
                        update([&$data, &times], |$rng, [$y, $t], [$a, $b]| $ours.unwrap()),
                        update([&$data, &times], |$rng, [$y, $t], [$a, $b]| $theirs),
                    ],
                );
                println!("| {} | {rows} | {ours:.1} | {:.2} |", $label, ours / theirs);
            };
        }
        row!("normal mean", |rng, y = reals, _, s, spread| NormalMean::sample_once(rng, y, s, 0.5, spread), {
            let precision = n / (s * s) + 1.0 / (spread * spread);
            let mean = (y.iter().sum::<f64>() / (s * s) + 0.5 / (spread * spread)) / precision;
            peer::Normal::new(mean, 1.0 / precision.sqrt()).unwrap().sample(rng)
        });
        row!("variance", |rng, e = reals, _, a, b| Variance::sample_once(rng, e, a, b), {
            let rate = b + e.iter().map(|e| e * e).sum::<f64>() / 2.0;
            1.0 / peer::Gamma::new(a + n / 2.0, 1.0 / rate).unwrap().sample(rng)
        });
        row!("Poisson rate", |rng, y = flags, t, a, b| Rate::sample_once(rng, y, t, a, b), {
            let (count, time) = y.iter().zip(t).fold((a, b), |sums, (y, t)| (sums.0 + y, sums.1 + t));
            peer::Gamma::new(count, 1.0 / time).unwrap().sample(rng)
        });
        row!("chance", |rng, y = flags, _, a, b| Chance::sample_once(rng, y, a, b), {
            let successes = y.iter().sum::<f64>();
            peer::Beta::new(a + successes, b + n - successes).unwrap().sample(rng)
        });
    }
}
