//! Times contestants in turn, so that noise on the machine falls on all of them alike.

use rand::distr::Distribution;
use rand::{Rng, RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use std::hint::black_box;
use std::time::Instant;

pub type Generator = Xoshiro256PlusPlus;
pub const BUFFER: usize = 1024;
const ROUNDS: usize = 301;

pub fn generator() -> Generator {
    Generator::seed_from_u64(1)
}

/// Some work, and how many operations it is.
pub struct Contestant<'a>(pub Box<dyn FnMut() + 'a>, pub usize);

impl Contestant<'_> {
    /// In longer turns, for a table that takes many draws to come back into the cache after the others have run.
    pub fn repeated(mut self, times: usize) -> Self {
        let operations = self.1 * times;
        Self(Box::new(move || (0..times).for_each(|_| (self.0)())), operations)
    }
}

/// The least nanoseconds for one operation of each contestant, over rounds of about half a millisecond each.
pub fn race<const N: usize>(contestants: [Contestant; N]) -> [f64; N] {
    race_for(ROUNDS, contestants)
}

/// The same in fewer rounds, for work that is slow.
pub fn race_for<const N: usize>(rounds: usize, mut contestants: [Contestant; N]) -> [f64; N] {
    let time = |contestant: &mut Contestant, repeats: usize| {
        let start = Instant::now();
        (0..repeats).for_each(|_| (contestant.0)());
        start.elapsed().as_secs_f64() * 1e9 / repeats as f64
    };
    let repeats = contestants
        .each_mut()
        .map(|contestant| (5e5 / time(contestant, if rounds < ROUNDS { 1 } else { 3 })).ceil() as usize);
    let mut best = [f64::INFINITY; N];
    for _ in 0..rounds {
        for (i, contestant) in contestants.iter_mut().enumerate() {
            best[i] = best[i].min(time(contestant, repeats[i]) / contestant.1 as f64);
        }
    }
    best
}

/// One operation whose result is thrown away.
pub fn once<'a, T>(mut work: impl FnMut() -> T + 'a) -> Contestant<'a> {
    Contestant(Box::new(move || drop(black_box(work()))), 1)
}

/// Fills a buffer with `fill`.
pub fn filling<'a, T: Copy + Default + 'a>(
    mut fill: impl FnMut(&mut Generator, &mut [T]) + 'a,
) -> Contestant<'a> {
    let (mut rng, mut buffer) = (generator(), vec![T::default(); BUFFER]);
    Contestant(Box::new(move || fill(&mut rng, black_box(&mut buffer))), BUFFER)
}

/// Fills a buffer through `Distribution::sample`, from a generator that is a local variable of the loop.
pub fn in_tight_loop<'a, D: Distribution<f64> + 'a>(distribution: D) -> Contestant<'a> {
    #[inline(never)]
    fn fill<D: Distribution<f64>>(distribution: &D, kept: &mut Generator, out: &mut [f64]) {
        let mut rng = kept.clone();
        for slot in out {
            *slot = distribution.sample(&mut rng);
        }
        *kept = rng;
    }
    filling(move |rng, out| fill(&distribution, rng, out))
}

/// Fills a buffer as a real program draws: by `rng.sample`, from a generator behind a reference, with that same call in
/// another function too.
pub fn as_users_do<'a, G: Rng + SeedableRng + 'a, T: Copy + Default + 'a, D: Distribution<T> + Copy + 'a>(
    distribution: D,
) -> Contestant<'a> {
    #[inline(never)]
    fn fill<T, D: Distribution<T> + Copy>(distribution: D, rng: &mut impl Rng, out: &mut [T]) {
        for slot in out {
            *slot = rng.sample(distribution);
        }
    }
    #[inline(never)]
    fn elsewhere<T, D: Distribution<T> + Copy>(distribution: D, rng: &mut impl Rng) -> [T; 2] {
        [rng.sample(distribution), rng.sample(distribution)]
    }
    let (mut rng, mut buffer) = (G::seed_from_u64(1), vec![T::default(); BUFFER]);
    black_box(elsewhere(distribution, &mut rng));
    Contestant(Box::new(move || fill(distribution, &mut rng, black_box(&mut buffer))), BUFFER)
}

/// The same with the usual generator.
pub fn drawing<'a, T: Copy + Default + 'a>(distribution: impl Distribution<T> + Copy + 'a) -> Contestant<'a> {
    as_users_do::<Generator, T, _>(distribution)
}

/// A uniform `f64`, drawn so.
pub fn uniform() -> Contestant<'static> {
    drawing::<f64>(rand::distr::StandardUniform)
}

/// Fills 4,096 values at a time.
pub fn in_bulk<'a, G: SeedableRng + 'a, T: Copy + Default + 'a>(
    mut fill: impl FnMut(&mut G, &mut [T]) + 'a,
) -> Contestant<'a> {
    let (mut rng, mut buffer) = (G::seed_from_u64(1), vec![T::default(); 4 * BUFFER]);
    Contestant(Box::new(move || fill(&mut rng, black_box(&mut buffer))), 4 * BUFFER)
}

/// Makes one draw for each of many parameters that are spread over `range`, evenly in the logarithm if it is positive.
pub fn each<'a, T: Copy + Default + 'a>(
    [lo, hi]: [f64; 2],
    draw: impl Fn(&mut Generator, f64) -> T + 'a,
) -> Contestant<'a> {
    let mut rng = generator();
    let value = |u: f64| if lo > 0.0 { lo * (hi / lo).powf(u) } else { lo + (hi - lo) * u };
    let (parameters, mut out): (Vec<f64>, _) =
        ((0..BUFFER).map(|_| value(rng.random())).collect(), vec![T::default(); BUFFER]);
    let work = move || {
        black_box(&mut out)
            .iter_mut()
            .zip(&parameters)
            .for_each(|(slot, &parameter)| *slot = draw(&mut rng, parameter))
    };
    Contestant(Box::new(work), BUFFER)
}

/// Maps uniform numbers in place. There are too many for a branch predictor to learn.
pub fn mapping<'a>(mut map: impl FnMut(&mut [f64]) + 'a) -> Contestant<'a> {
    let uniforms: Vec<f64> = generator().random_iter().take(64 * BUFFER).collect();
    let mut buffer = vec![0.0; BUFFER];
    let work = move || {
        for chunk in uniforms.chunks(BUFFER) {
            buffer.copy_from_slice(chunk);
            map(black_box(&mut buffer));
        }
    };
    Contestant(Box::new(work), 64 * BUFFER)
}

/// Prints the head of a Markdown table.
pub fn head(columns: &[&str]) {
    println!("| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}
