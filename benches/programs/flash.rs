//! A program with no `std` and no allocator, and the one sampler that the variable `KIND` names.

#![no_std]
#![no_main]

use core::hint::black_box;
use rvg::rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

rvg::sampler! {
    struct Baked { support: .., log_density: |x| -(x * x - 4.0).powi(2) / 8.0 }

    #[method(table(kib = 4))]
    struct SmallBaked { support: .., log_density: |x| -(x * x - 4.0).powi(2) / 8.0 }

    #[method(pinv)]
    struct Inverted { support: .., log_density: |x| -(x * x - 4.0).powi(2) / 8.0 }

    struct BakedCount -> u32 { support: 0.., log_pmf: |k| k as f64 * 2.0 - ln_gamma(k as f64 + 1.0) }

    struct Normal(mu: f64, sd: f64) { support: .., log_density: |x| -0.5 * ((x - mu) / sd).powi(2) }

    #[method(table(kib = 4))]
    struct SmallNormal(mu: f64, sd: f64) { support: .., log_density: |x| -0.5 * ((x - mu) / sd).powi(2) }

    struct Gamma(k: f64, scale: f64) { support: 0.0.., log_density: |x| (k - 1.0) * x.ln() - x / scale }

    struct Poisson(mean: f64) -> u32 { support: 0.., log_pmf: |k| k as f64 * mean.ln() - ln_gamma(k as f64 + 1.0) }

    struct Choice(weights: &[f64]) -> usize { support: 0..weights.len(), pmf: |i| weights[i] }

    struct Concave(a: f64) { support: .., log_density: |x| a * x - x.powi(4) }

    struct Wells(a: f64) { support: .., log_density: |x| -(x * x - a).powi(2) }
}

fn draw(rng: &mut Xoshiro256PlusPlus, p: f64) -> Result<f64, rvg::Error> {
    match env!("KIND").as_bytes() {
        b"baked" => Ok(rng.sample(Baked)),
        b"small_baked" => Ok(rng.sample(SmallBaked)),
        b"inverted" => Ok(rng.sample(Inverted)),
        b"baked_count" => Ok(rng.sample(BakedCount).into()),
        b"normal" => Normal::sample_once(rng, p, black_box(p)),
        b"small_normal" => SmallNormal::sample_once(rng, p, black_box(p)),
        b"gamma" => Gamma::sample_once(rng, p, black_box(p)),
        b"poisson" => Poisson::sample_once(rng, p).map(f64::from),
        b"choice" => Choice::sample_once(rng, &black_box([p; 3])).map(|i| i as f64),
        b"concave" => Concave::sample_once(rng, p),
        b"wells" => Wells::sample_once(rng, p),
        _ => Ok(rng.random()),
    }
}

#[unsafe(no_mangle)]
extern "C" fn main() -> i32 {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(black_box(1));
    draw(&mut rng, black_box(2.5)).map(black_box).is_err().into()
}

#[cfg(target_os = "linux")]
#[link(name = "c")]
unsafe extern "C" {}

#[panic_handler]
fn halt(_: &core::panic::PanicInfo) -> ! {
    loop {}
}

/// The precompiled `core` of a hosted target names this, though nothing unwinds.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}
