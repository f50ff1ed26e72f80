//! Parallel draws that are the same whatever the number of threads: one generator for each chunk.

use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
use rayon::prelude::*;
use rvg::sampler;

sampler! {
    struct Weibull(shape: f64) {
        require: shape > 0.0,
        support: 0.0..,
        log_density: |x| (shape - 1.0) * x.ln() - x.powf(shape),
    }
}

fn draws(sampler: &Weibull, seed: u64) -> Vec<f64> {
    let (mut out, mut seeder) = (vec![0.0; 64 * 65_536], Xoshiro256PlusPlus::seed_from_u64(seed));
    let generators: Vec<_> = (0..64).map(|_| Xoshiro256PlusPlus::from_rng(&mut seeder)).collect();
    // A sampler never changes, so the threads share it with no lock.
    out.par_chunks_mut(65_536).zip(generators).for_each(|(chunk, mut rng)| sampler.fill(&mut rng, chunk));
    out
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let sampler = Weibull::new(2.0)?;
    let first = draws(&sampler, 1);
    for threads in [1, 2, 8] {
        let again =
            rayon::ThreadPoolBuilder::new().num_threads(threads).build()?.install(|| draws(&sampler, 1));
        let mean = again.iter().sum::<f64>() / again.len() as f64;
        println!("{threads} thread(s): mean {mean:.12}, identical draws: {}", again == first);
    }
    println!("theory:      mean {:.12}", std::f64::consts::PI.sqrt() / 2.0);
    Ok(())
}
