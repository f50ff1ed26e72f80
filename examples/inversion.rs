//! Inversion of a normal with mean 100 and deviation 25, with and without its quantile function.

use rand::{SeedableRng, distr::Distribution, rngs::Xoshiro256PlusPlus};
use rvg::sampler;
use statrs::function::erf::erf_inv;
use std::f64::consts::SQRT_2;

sampler! {
    /// `erf_inv` is not built in, so this one is built at run time.
    struct WithQuantile() {
        support: ..,
        quantile: |u| 100.0 + 25.0 * SQRT_2 * erf_inv(2.0 * u - 1.0),
    }

    /// The compiler integrates the density and fits polynomials to the inverse.
    #[method(pinv)]
    struct FromDensity {
        support: ..,
        log_density: |x| -((x - 100.0) / 25.0).powi(2) / 2.0,
    }
}

fn main() -> Result<(), rvg::Error> {
    let with_quantile = WithQuantile::new()?;
    println!("{:>8}{:>18}{:>18}", "u", "given quantile", "from the density");
    for u in [1e-6, 0.025, 0.5, 0.841345, 0.975] {
        println!("{u:8}{:18.8}{:18.8}", with_quantile.quantile(u), FromDensity.quantile(u));
    }
    let seeded = || Xoshiro256PlusPlus::seed_from_u64(1);
    let (first, second) = (with_quantile.sample(&mut seeded()), FromDensity.sample(&mut seeded()));
    println!("\nOne uniform number makes one draw, so one seed gives {first:.6} and {second:.6}.\n");
    println!("{}", FromDensity.report());
    Ok(())
}
