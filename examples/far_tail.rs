//! The normal beyond 100 deviations, where its density is 10⁻²¹⁷² and every `f64` formula for it gives 0.

use rand::{SeedableRng, distr::Distribution, rngs::Xoshiro256PlusPlus};
use rvg::sampler;

sampler! {
    /// The compiler takes the logarithm symbolically, so this never underflows.
    struct FarTail {
        support: 100.0..,
        density: |x| (-x * x / 2.0).exp(),
    }
}

fn main() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    let excess = FarTail.sample_iter(&mut rng).take(1_000_000).map(|x| x - 100.0).sum::<f64>() / 1e6;
    println!("mean excess over 100: {excess:.6}; theory, 1/a - 2/a³: {:.6}\n", 0.01 - 2e-6);
    println!("{}", FarTail.check(&mut rng, 1_000_000));
}
