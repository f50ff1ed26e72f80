use rand::distr::Distribution;

rvg::sampler! {
    struct Baked {
        support: ..,
        log_density: |x| x ^ 2,
    }

    #[method(ars)]
    struct Built(data: &[f64], n: u32) {
        support: ..,
        log_density: |x| x ** 2,
    }
}

fn main() -> Result<(), rvg::Error> {
    let mut rng = rand::rng();
    let x = Baked.sample(&mut rng) + Baked.quantile(0.5) + Built::new(&[1.0], 2)?.sample(&mut rng);
    let y = Built::sample_once(&mut rng, &[x], 2)? + Built::adaptive(&[], 1)?.sample(&mut rng)?;
    println!("{y} {:?} {}", Baked, Baked.report());
    Ok(())
}
