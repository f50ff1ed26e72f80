use core::f64::consts::PI;
use variates as rvg;
use variates::{SamplerExt, rand::RngExt};

fn energy(x: f64) -> f64 {
    x * x
}

const DATA: [f64; 2] = [1.0, 2.0];

variates::sampler! {
    /// Baked.
    pub struct Wave { support: -PI..PI, log_density: |x| 2.0 * x.cos() }

    /// Solved.
    pub struct Logistic { support: .., cdf: |x| 1.0 / (1.0 + (-x).exp()) }

    /// Interpolated.
    #[method(pinv)]
    pub struct Skewed { support: 0.0.., density: |x| x * (-x).exp() }

    /// With the user's own proposal.
    pub struct Ramp { support: 0.0..1.0, density: |x| x, proposal: |rng| rng.random::<f64>(), proposal_density: |_| 1.0 }

    /// With awkward names, and more parameters than clippy likes.
    #[method(ars)]
    pub struct Named(rng: f64, h: f64, gamma: f64, r#type: u64, a: f64, b: f64, c: f64, data: &[f64]) {
        require: rng > 0.0 && r#type > 0 && gamma > 1.5,
        support: ..,
        log_density: |x| data.iter().zip(DATA).map(|(&y, w)| w * y * x - softplus(a + b * x + c)).sum::<f64>() - rng * (x - h).powi(2) * gamma * r#type as f64,
    }

    /// Opaque.
    #[method(ars)]
    pub struct Opaque() { support: .., log_density: |x| -energy(x) }

    /// A family with a range and a bound that moves.
    #[bake(shape = 1.0..=2.0)]
    pub struct Waiting(shape: f64, rate: f64, most: f64) { support: 0.0..most, log_density: |x| (shape - 1.0) * x.ln() - rate * x }

    const STEPS: [f64; 2] = [1.0, 3.0];
    fn ramp(x: f64) -> f64 { if x < 0.5 { return 0.5; } x }

    /// With items and statements.
    pub struct Stairs { support: 0.0..2.0, density: |x| { let mut y = ramp(x); y *= STEPS[x as usize]; y } }

    /// With data of other types, which it owns or indexes by x.
    pub struct Counts(rows: [(u32, bool); 2], heights: &[f32], wide: bool) {
        support: 0.0..2.0,
        density: |x| { let mut y = f64::from(heights[x as usize]); for (k, on) in rows { if on && wide { y += x * f64::from(k); } } y },
    }

    /// With a closure, a type of the user's, and code that runs as it was written.
    #[method(ars)]
    pub struct Shaped(shape: impl Fn(f64) -> f64, limit: Option<f64>) {
        support: ..,
        log_density: |x| { let mut y = shape(x); if let Some(limit) = limit { y -= limit * x.abs(); } y },
    }

    use rvg::math::{bessel_i, histogram, integral, interp};

    /// With a baked integral, a table and a Bessel function.
    pub struct Measured {
        support: 0.0..2.0,
        density: |x| integral(0.0, x, |t| bessel_i(0, t)) * interp(x, &[0.0, 1.0, 2.0], &[1.0, 3.0, 2.0]),
    }

    /// With a hazard that is tabulated from data.
    pub struct Life(edges: &[f64], rates: [f64; 2], age: f64) {
        support: age..2.0,
        hazard: |t| histogram(t, edges, &rates) + interp(t, &[0.0, 2.0], &[age, 1.0]),
    }

    /// Small, and in single precision.
    #[method(table(kib = 4))]
    pub struct Glint -> f32 { support: 0.0.., log_density: |x| -x * x.sqrt() }

    /// On few integers.
    pub struct Die -> u8 { support: 1..=6, pmf: |face| f64::from(face) }

    /// On many.
    pub struct Rank -> u32 { support: 1..1_000_000, pmf: |k| 1.0 / f64::from(k) }

    /// By inversion.
    #[method(inverse)]
    pub struct Walk -> i16 { support: .., log_pmf: |k| -f64::from(k).abs() }

    /// A family on the integers.
    #[bake(mean = 1.0..=2.0)]
    pub struct Events(mean: f64) -> u32 { support: 0.., log_pmf: |k| f64::from(k) * mean.ln() - 1.1 * ln_gamma(f64::from(k) + 1.0) }

    /// A law on the integers.
    pub struct Arrivals(mean: f64) -> u32 { support: 0.., log_pmf: |k| f64::from(k) * mean.ln() - ln_gamma(f64::from(k) + 1.0) }

    /// A conjugate update, whose `new` needs no allocator.
    pub struct Rate(times: &[f64], shape: f64) {
        require: shape > 0.0,
        support: 0.0..,
        log_density: |rate| (shape - 1.0) * rate.ln() + times.iter().map(|time| (rate * time).ln() - rate * time).sum::<f64>(),
    }

    /// A design matrix.
    #[quick]
    pub struct Effect(rows: &[&[f64]], column: usize) {
        support: ..,
        log_density: |b| -b * b - rows.iter().map(|row| softplus(row.iter().sum::<f64>() + b * row[column])).sum::<f64>(),
    }

    /// Differences of a CDF.
    #[quick]
    pub struct Days(scale: f64) -> u32 { support: 0.., pmf: |k| erf((f64::from(k) + 1.0) / scale) - erf(f64::from(k) / scale) }

    /// Atoms that are baked.
    pub struct Limited { atoms: [(1.0, 0.25)], support: 0.0..1.0, cdf: |x| x * x }

    /// A list of atoms, beside a mixture.
    pub struct Spectrum(lines: &[(f64, f64)], peaks: &[f64]) {
        atoms: lines,
        support: 0.0..9.0,
        density: |x| 0.1 + peaks.iter().map(|peak| (-(x - peak).powi(2)).exp()).sum::<f64>(),
    }

    /// A choice among weights.
    pub struct Reaction(rates: &[f32]) -> u8 { support: 0..3, pmf: |k| f64::from(rates[usize::from(k)]) }

    /// A CDF that is solved, beside an atom.
    pub struct Delay(rate: f64) { atoms: [(0.0, 0.5)], support: 0.0.., cdf: |t| 1.0 - (-rate * t).exp() }

    /// Private, and never used in most of its ways.
    struct Unused(scale: f64) { support: 0.0.., log_density: |x| -x / scale }
}

/// The sum of a draw from each sampler.
///
/// # Errors
/// If a draw fails.
pub fn draw_all(seed: u64) -> Result<f64, variates::Error> {
    let rng = &mut <variates::rand::rngs::Xoshiro256PlusPlus as variates::rand::SeedableRng>::seed_from_u64(seed);
    let baked = rng.sample(Wave) + rng.sample(Logistic) + rng.sample(Skewed) + rng.sample(Ramp);
    let named = Named::sample_once(rng, 1.0, 0.0, 2.0, 1, 0.0, 1.0, 0.0, &[0.0, 1.0])?;
    let family = Waiting::sample_once(rng, 1.5, 2.0, 9.0)? + rng.sample(Unused::new(3.0)?);
    let counts = Counts::sample_once(rng, [(1, true), (2, false)], &[1.0, 2.0], true)?;
    let plain = rng.sample(Stairs) + counts + Shaped::sample_once(rng, |x| -x * x, Some(1.0))?;
    // A hazard that must be tabulated is an error without an allocator.
    let science = rng.sample(Measured) + Life::sample_once(rng, &[0.0, 1.0, 2.0], [0.1, 0.2], 0.5).unwrap_or(0.0);
    let counted = rng.sample(Rank) + Events::sample_once(rng, 1.5)? + Events::sample_once(rng, 40.0)?;
    let counted = counted + Arrivals::sample_once(rng, 1.5)? + Arrivals::sample_once(rng, 40.0)?;
    let family = family + Rate::sample_once(rng, &[1.0, 3.0], 0.5)? + rng.sample(Rate::new(&[2.0], 1.0)?);
    let counted = counted + Days::sample_once(rng, 4.0)?;
    let family = family + Effect::sample_once(rng, &[&[1.0, 0.5], &[1.0, -2.0]], 1)?;
    let small = f64::from(rng.sample(Glint)) + f64::from(rng.sample(Die)) + f64::from(rng.sample(Walk));
    let lumped = rng.sample(Limited) + Spectrum::sample_once(rng, &[(1.0, 0.1)], &[2.0, 5.0])?;
    let small = small + lumped + Delay::sample_once(rng, 2.0)? + f64::from(Reaction::sample_once(rng, &[1.0, 2.0, 3.0])?);
    let mut bulk = [0.0; 20];
    Wave.fill_fast(rng, &mut bulk);
    let others = science + f64::from(counted) + small + bulk.iter().sum::<f64>() + Wave.pdf(bulk[0]);
    Ok(baked + named + family + plain + others + Opaque::sample_once(rng)? + Unused::sample_once(rng, 2.0)?)
}
