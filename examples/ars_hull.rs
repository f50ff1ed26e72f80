//! An ARS hull tightening as it draws. It writes three pictures to the folder named by its argument.

use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
use rvg::sampler;
use std::{error::Error, fs};

sampler! {
    #[method(ars)]
    struct Normal() {
        support: ..,
        log_density: |x| -x * x / 2.0,
        start: [-1.0, 1.0],
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = std::env::args().nth(1).unwrap_or("target/pictures".into());
    fs::create_dir_all(&folder)?;
    let (mut rng, mut sampler) = (Xoshiro256PlusPlus::seed_from_u64(1), Normal::adaptive()?);
    println!("{:>8}{:>13}{:>8}", "draws", "evaluations", "3·∛n");
    for n in 0..=1_000_000 {
        if [0, 10, 100, 10_000, 1_000_000].contains(&n) {
            println!("{n:8}{:13}{:8.0}", sampler.evaluations(), 3.0 * f64::from(n).cbrt());
        }
        if [0, 10, 100].contains(&n) {
            fs::write(format!("{folder}/hull_{n}.svg"), sampler.plot())?;
        }
        sampler.sample(&mut rng)?;
    }
    println!("\nThe hull after 0, 10 and 100 draws is in {folder}.");
    Ok(())
}
