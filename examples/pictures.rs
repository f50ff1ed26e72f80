//! Writes the guide's pictures of finished samplers to the folder named by its argument.

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use rvg::sampler;
use std::f64::consts::PI;
use std::fs;

sampler! {
    #[method(pinv)]
    struct Normal { support: .., log_density: |x| -((x - 100.0) / 25.0).powi(2) / 2.0 }
    #[method(rejection)]
    struct Parabola { support: 0.0..=3.0, density: |x| x * x / 9.0 }
    struct NormalFromCauchy {
        support: ..,
        log_density: |x| -x * x / 2.0,
        proposal: |rng| (PI * (rng.random::<f64>() - 0.5)).tan(),
        proposal_density: |x| 1.0 / (PI * (1.0 + x * x)),
    }
    #[method(tdr(points = 3))]
    struct Cauchy { support: .., density: |x| 1.0 / (1.0 + x * x) }
    struct DoubleWell { support: .., log_density: |x| -(x * x - 4.0).powi(2) / 8.0 }
    struct FarTail { support: 100.0.., density: |x| (-x * x / 2.0).exp() }
    #[method(itdr)]
    struct GammaHalf { support: 0.0.., log_density: |x| -0.5 * x.ln() - x }
    struct Levy { support: 0.0.., log_density: |x| -1.5 * x.ln() - 0.5 / x }
}

fn main() -> std::io::Result<()> {
    let folder = std::env::args().nth(1).unwrap_or("target/pictures".into());
    fs::create_dir_all(&folder)?;
    let (rng, n) = (&mut Xoshiro256PlusPlus::seed_from_u64(1), 20_000);
    for (name, svg) in [
        ("inversion", Normal.plot(rng, n)),
        ("rejection", Parabola.plot(rng, n)),
        ("proposal", NormalFromCauchy.plot(rng, n)),
        ("three_points", Cauchy.plot(rng, n)),
        ("table", DoubleWell.plot(rng, n)),
        ("far_tail", FarTail.plot(rng, n)),
        ("pole", GammaHalf.plot(rng, n)),
        ("heavy_tail", Levy.plot(rng, n)),
    ] {
        fs::write(format!("{folder}/{name}.svg"), svg)?;
        println!("wrote {folder}/{name}.svg");
    }
    Ok(())
}
