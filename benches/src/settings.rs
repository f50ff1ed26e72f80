//! One normal density in the settings of real programs.

use crate::timing::{
    Contestant, Generator, as_users_do, drawing, filling, generator, head, in_bulk, once, race, uniform,
};
use rand::distr::StandardUniform;
use rand::rngs::StdRng;
use rand::{Rng, RngExt};
use rvg::{SamplerExt, sampler};
use std::hint::black_box;

sampler! {
    struct Normal { support: .., log_density: |x| -x * x / 2.0 }
    struct Single -> f32 { support: .., log_density: |x| -x * x / 2.0 }
    struct Moved(mean: f64, sd: f64) { require: sd > 0.0, support: .., log_density: |x| -((x - mean) / sd).powi(2) / 2.0 }
    #[method(pinv)] struct Inverted { support: .., log_density: |x| -x * x / 2.0 }

    struct Exponential { support: 0.0.., log_density: |x| -x }
    struct Gamma { support: 0.0.., log_density: |x| 1.5 * x.ln() - x }
    struct Beta { support: 0.0..1.0, density: |x| x * (1.0 - x).powi(4) }
    struct Student { support: .., density: |x| (1.0 + x * x / 3.0).powi(-2) }
    struct Planck { support: 0.0.., density: |x| x.powi(3) / x.exp_m1() }
}

sampler! {
    struct Summed(rows: &[f64]) {
        support: ..,
        log_density: |b| rows.iter().map(|&d| 0.4 * b * d - softplus(b * d)).sum::<f64>(),
    }
    struct Looped(rows: &[f64]) {
        support: ..,
        log_density: |b| {
            let mut h = 0.0;
            for &d in rows {
                h += 0.4 * b * d - softplus(b * d);
            }
            h
        },
    }
}

#[inline(never)]
fn six_in_turn(rng: &mut impl Rng, out: &mut [f64]) {
    for six in out.as_chunks_mut().0 {
        *six = [
            rng.sample(Normal),
            rng.sample(Exponential),
            rng.sample(Gamma),
            rng.sample(Beta),
            rng.sample(Student),
            rng.sample(Planck),
        ];
    }
}

#[cfg(feature = "simd-peer")]
fn simd_peer<T: stochastic_rs_distributions::SimdFloatExt + Default>() -> Contestant<'static> {
    let normal = stochastic_rs_distributions::normal::SimdNormal::<T>::new(
        T::zero(),
        T::one(),
        &stochastic_rs_distributions::simd_rng::Unseeded,
    );
    in_bulk(move |_: &mut Generator, out| normal.fill_slice(out))
}

pub fn run() {
    head(&["Setting", "Each value, ns", "In uniform draws"]);
    let row = |setting: &str, contestant: Contestant, unit: Contestant| {
        let [time, unit] = race([contestant, unit]);
        println!("| {setting} | {time:.2} | {:.2} |", time / unit);
    };
    let moved = Moved::new(black_box(1.0), black_box(2.0)).unwrap();
    row("a uniform draw", uniform(), uniform());
    row("baked", drawing(Normal), uniform());
    row("baked, `-> f32`", drawing(Single), uniform());
    row("a family, from `new`", drawing(&moved), uniform());
    row("`pinv`", drawing(Inverted), uniform());
    row("six baked densities in turn", filling(six_in_turn), uniform());
    let secure_uniform = as_users_do::<StdRng, f64, _>(StandardUniform);
    row(
        "baked, with `StdRng` for it and for the uniform",
        as_users_do::<StdRng, _, _>(Normal),
        secure_uniform,
    );
    row("`fill_fast`", in_bulk(|rng: &mut Generator, out| Normal.fill_fast(rng, out)), uniform());
    row(
        "`fill_fast`, seeded from `StdRng`",
        in_bulk(|rng: &mut StdRng, out| Normal.fill_fast(rng, out)),
        uniform(),
    );
    row("`fill_fast`, `-> f32`", in_bulk(|rng: &mut Generator, out| Single.fill_fast(rng, out)), uniform());
    row("`fill_fast`, a family", in_bulk(|rng: &mut Generator, out| moved.fill_fast(rng, out)), uniform());
    row("`fill_fast`, `pinv`", in_bulk(|rng: &mut Generator, out| Inverted.fill_fast(rng, out)), uniform());
    #[cfg(feature = "simd-peer")]
    {
        row("stochastic-rs-distributions, `f64`", simd_peer::<f64>(), uniform());
        row("stochastic-rs-distributions, `f32`", simd_peer::<f32>(), uniform());
    }

    let rows: Vec<f64> = generator().random_iter().take(1000).collect();
    let (mut first, mut second) = (generator(), generator());
    let [looped, summed] = race([
        once(|| Looped::sample_once(&mut first, &rows)),
        once(|| Summed::sample_once(&mut second, &rows)),
    ]);
    println!(
        "\n`sample_once` with a loop over 1,000 rows takes {:.2} times as long as with their `sum`.",
        looped / summed
    );
}
