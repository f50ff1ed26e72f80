//! E[√X] for X ~ Gamma(2.5), from a Sobol sequence through `quantiles`, beside plain Monte Carlo.

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rvg::sampler;

sampler! {
    #[method(pinv)]
    struct Gamma { support: 0.0.., log_density: |x| 1.5 * x.ln() - x }
}

/// The root-mean-square error of the estimate over 32 runs, given each run's i-th uniform number.
fn error(n: u32, mut uniform: impl FnMut(u32, u32) -> f64) -> f64 {
    // Γ(3) / Γ(2.5).
    let exact = 2.0 / (0.75 * std::f64::consts::PI.sqrt());
    let squared_error = |run| {
        let mut values: Vec<f64> = (0..n).map(|i| uniform(run, i)).collect();
        Gamma.quantiles(&mut values);
        (values.iter().map(|x| x.sqrt()).sum::<f64>() / f64::from(n) - exact).powi(2)
    };
    ((0..32).map(squared_error).sum::<f64>() / 32.0).sqrt()
}

fn main() {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
    println!("{:>8}{:>14}{:>14}", "points", "Monte Carlo", "Sobol");
    for n in [64, 1024, 16_384, 65_536] {
        let (plain, sobol) =
            (error(n, |_, _| rng.random()), error(n, |run, i| sobol_burley::sample(i, 0, run).into()));
        println!("{n:8}{plain:14.1e}{sobol:14.1e}");
    }
}
