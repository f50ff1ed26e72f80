//! Pins the draws of every method and every route of `sample_once` to those in `data/streams.txt`.
//!
//! Most draws call the platform's `exp` and `ln`, so a stream is compared by a weighted sum. One that needs only
//! arithmetic is compared bit for bit, as all are under `STREAMS=exact`. `STREAMS=overwrite` records them anew.

use rand::distr::Distribution;
use rand::rngs::Xoshiro256PlusPlus as Generator;
use rand::{RngExt, SeedableRng};
use rvg::sampler;
use std::collections::BTreeMap;
use std::fmt::Write;

/// Enough for `table` to take its cold path a few dozen times.
const DRAWS: usize = 20_000;
const SINGLE_DRAWS: usize = 500;
const FILE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/streams.txt");

#[derive(Debug)]
struct Digest {
    table_bytes: usize,
    sum: f64,
    bits: u64,
}

#[derive(Default)]
struct Streams(BTreeMap<String, Digest>);

impl Streams {
    fn add(&mut self, name: &str, table_bytes: usize, values: &[f64]) {
        // The weights make the order count, and `asinh` keeps one far draw from hiding the others.
        let sum =
            values.iter().zip((1..8).cycle()).map(|(x, weight)| x.asinh().abs() * f64::from(weight)).sum();
        let mix = |hash: u64, x: &f64| (hash ^ x.to_bits()).wrapping_mul(0x100_0000_01b3).rotate_left(29);
        let digest = Digest { table_bytes, sum, bits: values.iter().fold(0, mix) };
        assert!(self.0.insert(name.replace(' ', ""), digest).is_none(), "{name} is pinned twice");
    }

    fn draws(
        &mut self,
        name: &str,
        table_bytes: usize,
        n: usize,
        draw: &mut dyn FnMut(&mut Generator) -> f64,
    ) {
        let mut rng = Generator::seed_from_u64(1);
        self.add(name, table_bytes, &(0..n).map(|_| draw(&mut rng)).collect::<Vec<_>>());
    }
}

/// `sample`, and then `fill` from where it left the generator.
macro_rules! pin {
    ($streams:ident, $name:expr, $sampler:expr) => {{
        let (sampler, mut rng) = ($sampler, Generator::seed_from_u64(1));
        let mut values: Vec<_> = (0..DRAWS).map(|_| sampler.sample(&mut rng)).collect();
        sampler.fill(&mut rng, &mut values[DRAWS / 2..]);
        let values: Vec<f64> = values.into_iter().map(Into::into).collect();
        $streams.add($name, sampler.report().table_bytes(), &values);
    }};
}

macro_rules! pin_quantiles {
    ($streams:ident, $name:expr, $sampler:expr) => {{
        let sampler = $sampler;
        let tails = (1..25).map(|digits| 0.1f64.powi(digits));
        let mut values: Vec<f64> = (1..200).map(|i| f64::from(i) / 200.0).chain(tails).collect();
        let single: Vec<f64> = values.iter().map(|&u| sampler.quantile(u)).collect();
        sampler.quantiles(&mut values);
        values.extend(single.iter().flat_map(|&x| [x, sampler.cdf(x)]));
        $streams.add($name, 0, &values);
    }};
}

/// Pins a definition under each method: baked, through `new`, and through `sample_once`.
macro_rules! methods {
    ($streams:ident, $name:ident, [$($method:meta),*] $keys:tt) => {$(
        methods!(@one $streams, $name, $method, $keys, |_, _, _| ());
    )*};
    ($streams:ident, $name:ident, inverting [$($method:meta),*] $keys:tt) => {$(
        methods!(@one $streams, $name, $method, $keys, |name, baked, built| {
            pin_quantiles!($streams, &format!("{name}/quantiles/baked"), baked);
            pin_quantiles!($streams, &format!("{name}/quantiles/new"), built);
        });
    )*};
    (@one $streams:ident, $label:ident, $method:meta, $keys:tt, |$name:pat_param, $baked:pat_param, $built:pat_param| $more:expr) => {{
        sampler! { #[method($method)] struct Baked $keys #[method($method)] struct Built() $keys }
        let name = concat!(stringify!($label), "/", stringify!($method));
        pin!($streams, &format!("{name}/baked"), Baked);
        pin!($streams, &format!("{name}/new"), Built::new().unwrap());
        $streams.draws(&format!("{name}/once"), 0, SINGLE_DRAWS, &mut |rng| Built::sample_once(rng).unwrap().into());
        let ($name, $baked, $built) = (name, Baked, Built::new().unwrap());
        $more
    }};
}

fn own_gamma(x: f64) -> f64 {
    2.0 * x.ln() - x
}

/// Pins an opaque definition under each method, which can only be built at run time.
macro_rules! opaque {
    ($streams:ident, $name:ident, [$($method:meta),*] $keys:tt) => {$({
        sampler! { #[allow(deprecated)] #[method($method)] struct Built() $keys }
        let name = concat!(stringify!($name), "/", stringify!($method));
        pin!($streams, &format!("{name}/new"), Built::new().unwrap());
        $streams.draws(&format!("{name}/once"), 0, 10, &mut |rng| Built::sample_once(rng).unwrap());
    })*};
}

fn measured_tables(streams: &mut Streams) {
    methods!(streams, blend, [table] {
        support: 0.5..3.0,
        density: |x| rvg::math::interp(x, [0.0, 1.0, 3.0], [1.0, 4.0, 0.0]) + 0.5 * rvg::math::histogram(x, [0.0, 2.0, 3.0], [1.0, 3.0])
    });
    methods!(streams, powers, inverting [inverse] {
        support: 1.0..9.0, density: |x| rvg::math::interp_log(x, [1.0, 2.0, 9.0], [1.0, 4.0, 0.1])
    });
}

fn rejection_methods(streams: &mut Streams) {
    methods!(streams, normal, [table, ars, tdr, tdr(c = 0.0), tdr(c = -0.25), tdr(points = 3), arou, utdr, ssr,
        srou, srou(mirror = true), nrou] { support: .., log_density: |x| -x * x / 2.0 });
    methods!(streams, cauchy, [table, tdr, arou, nrou] { support: .., density: |x| 1.0 / (1.0 + x * x) });
    methods!(streams, pole, [table, itdr] { support: 0.0.., log_density: |x| -0.5 * x.ln() - x });
    methods!(streams, two_modes, [table, nrou, rejection] {
        support: -6.0..6.0, log_density: |x| -(x * x - 9.0).powi(2) / 8.0
    });
    methods!(streams, known, [utdr, ssr, srou, srou(mirror = true)] {
        support: 0.0.., density: |x| x * x * (-x).exp(), mode: 2.0, area: 2.0
    });
    methods!(streams, halved, [ssr, srou] {
        support: .., density: |x| (-x.abs()).exp(), mode: 0.0, area: 2.0, cdf_at_mode: 0.5
    });
    methods!(streams, started, [ars] { support: .., log_density: |x| -x * x / 2.0, start: [-1.0, 0.5, 2.0] });
    methods!(streams, proposed, [rejection] {
        support: 0.0.., log_density: |x| -x * x / 2.0,
        proposal: |rng| -(1.0 - rng.random::<f64>()).ln(), proposal_log_density: |x| -x
    });
}

fn inversion_methods(streams: &mut Streams) {
    methods!(streams, normal, inverting [pinv, pinv(u_error = 1e-6), hinv, hinv(order = 3), ninv, inverse] {
        support: .., log_density: |x| -x * x / 2.0
    });
    methods!(streams, pole, inverting [pinv, ninv] { support: 0.0.., log_density: |x| -0.5 * x.ln() - x });
    methods!(streams, solved, inverting [inverse] { support: .., cdf: |x| 1.0 / (1.0 + (-x).exp()) });
    methods!(streams, unsolved, inverting [inverse] { support: 0.0.., cdf: |x| 1.0 - (1.0 + x) * (-x).exp() });
    methods!(streams, given, inverting [inverse] { support: 1.0..4.0, quantile: |u| -(1.0 - u).ln() });
}

fn run_time_only(streams: &mut Streams) {
    opaque!(streams, own, [ars, tdr, arou, utdr, ssr, srou, pinv, ninv] {
        support: 0.0.., log_density: |x| own_gamma(x)
    });
    opaque!(streams, own_bounded, [nrou, rejection] { support: 0.0..3.0, log_density: |x| own_gamma(x) });
    opaque!(streams, own_slope, [ars] { support: 0.0.., log_density: |x| own_gamma(x), derivative: |x| 2.0 / x - 1.0 });
    sampler! {
        #[method(ars)]
        struct Slope(dose: &[f64], count: &[f64]) {
            support: ..,
            log_density: |b| dose.iter().zip(count).map(|(&d, &y)| y * b * d - (b * d).exp()).sum::<f64>() - b * b,
        }
    }
    let (dose, count) = ([0.5, 1.0, 2.0], [2.0, 3.0, 7.0]);
    let mut adaptive = Slope::adaptive(&dose, &count).unwrap();
    streams.draws("data/ars/adaptive", 0, DRAWS, &mut |rng| adaptive.sample(rng).unwrap());
    streams.draws("data/ars/once", 0, DRAWS, &mut |rng| Slope::sample_once(rng, &dose, &count).unwrap());
}

fn counts(streams: &mut Streams) {
    methods!(streams, poisson, [table, inverse] {
        support: 0.., log_pmf: |k: u8| 3.0 * f64::from(k) - ln_gamma(f64::from(k) + 1.0)
    });
    methods!(streams, die, [table] { support: 1..=3, pmf: |k: i8| f64::from(k) });
    sampler! {
        struct Boxed -> u32 { support: 1..=1_000_000, pmf: |k| f64::from(k).powf(-1.1) }
        #[method(inverse)]
        struct Summed(s: f64) -> u32 { support: 1..=1_000_000, pmf: |k| f64::from(k).powf(-s) }
    }
    pin!(streams, "zipf/table/baked", Boxed);
    pin!(streams, "zipf/inverse/new", Summed::new(1.1).unwrap());
    streams.draws("zipf/inverse/once", 0, 10, &mut |rng| Summed::sample_once(rng, 1.1).unwrap().into());
}

fn capped_and_families(streams: &mut Streams) {
    methods!(streams, normal, [table(kib = 2)] { support: .., log_density: |x| -x * x / 2.0 });
    sampler! {
        #[method(table(kib = 4))]
        struct Pole { support: 0.0.., log_density: |x| -0.5 * x.ln() - x }
        /// The last term of each hides its law.
        #[bake(shape = 2.0..=3.0)]
        struct Gamma(shape: f64) -> f32 { support: 0.0.., log_density: |x| (shape - 1.0) * x.ln() - x + 0.0 * x.atan() }
        #[bake(mean = 8.0..=12.0)]
        struct Poisson(mean: f64) -> u8 {
            support: 0..,
            log_pmf: |k| f64::from(k) * mean.ln() - ln_gamma(f64::from(k) + 1.0) + 0.0 * f64::from(k).atan(),
        }
    }
    pin!(streams, "pole/table(kib=4)/baked", Pole);
    streams.draws("gamma/family/once", 0, DRAWS, &mut |rng| Gamma::sample_once(rng, 2.5).unwrap().into());
    streams.draws("poisson/family/once", 0, DRAWS, &mut |rng| Poisson::sample_once(rng, 9.0).unwrap().into());
}

fn recorded() -> BTreeMap<String, Digest> {
    let parse = |line: &str| {
        let [name, bytes, sum, bits] = line.split(' ').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let bits = u64::from_str_radix(bits, 16).unwrap();
        (name.to_string(), Digest { table_bytes: bytes.parse().unwrap(), sum: sum.parse().unwrap(), bits })
    };
    std::fs::read_to_string(FILE).unwrap().lines().map(parse).collect()
}

#[test]
fn every_stream_is_as_it_was_recorded() {
    let mut streams = Streams::default();
    rejection_methods(&mut streams);
    measured_tables(&mut streams);
    inversion_methods(&mut streams);
    run_time_only(&mut streams);
    counts(&mut streams);
    capped_and_families(&mut streams);

    let mode = std::env::var("STREAMS").unwrap_or_default();
    if mode == "overwrite" {
        let mut text = String::new();
        for (name, Digest { table_bytes, sum, bits }) in &streams.0 {
            writeln!(text, "{name} {table_bytes} {sum:e} {bits:016x}").unwrap();
        }
        std::fs::write(FILE, text).unwrap();
    }
    let recorded = recorded();
    assert!(recorded.keys().eq(streams.0.keys()), "the streams are not those that were recorded");
    let changed = |(name, now): &(&String, &Digest)| {
        let was = &recorded[*name];
        let only_arithmetic = ["normal/table/baked", "normal/pinv/baked", "normal/hinv/baked"];
        let exact = mode == "exact" || only_arithmetic.contains(&name.as_str());
        // A table that `new` builds may gain or lose a row with the last bit of the platform's `exp`.
        let sized = exact || name.ends_with("baked");
        !((now.sum - was.sum).abs() <= 1e-9 * was.sum)
            || (exact && now.bits != was.bits)
            || (sized && now.table_bytes != was.table_bytes)
    };
    let changed: Vec<_> =
        streams.0.iter().filter(changed).map(|(name, now)| (name, &recorded[name], now)).collect();
    assert!(changed.is_empty(), "{changed:#?}");
}
