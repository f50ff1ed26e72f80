//! `#[bake]` on the integers.
//!
//! A term `0.0 * (k as f64).atan()` hides a standard law, which would need no tables.

use crate::common::assert_fits;
use crate::shapes::summed;
use libm::lgamma;
use rvg::__private::family::{Cell, Standard};
use rvg::sampler;

sampler! {
    #[bake(mean = 0.01..=1000.0)]
    struct Poisson(mean: f64) -> u64 {
        require: mean > 0.0,
        support: 0..,
        log_pmf: |k| k as f64 * mean.ln() - ln_gamma(k as f64 + 1.0) + 0.0 * (k as f64).atan(),
    }

    #[bake(p = 0.01..=0.99)]
    struct Forty(p: f64) -> u8 {
        require: p > 0.0 && p < 1.0,
        support: 0..=40,
        log_pmf: |k| k as f64 * (p / (1.0 - p)).ln() - ln_gamma(k as f64 + 1.0) - ln_gamma(41.0 - k as f64) + 0.0 * (k as f64).atan(),
    }

    /// Its mass moves by many deviations, far from both ends.
    #[bake(odds = 0.5..=2.0)]
    struct Thousand(odds: f64) -> u16 {
        support: 0..=1000,
        log_pmf: |k| k as f64 * odds.ln() - ln_gamma(k as f64 + 1.0) - ln_gamma(1001.0 - k as f64) + 0.0 * (k as f64).atan(),
    }

    #[bake(centre = -3.0..=3.0)]
    struct Lattice(centre: f64) { support: .., log_pmf: |k| -(k as f64 - centre).powi(2) / 8.0 }
}

/// The least room, as a logarithm, between the mass of an integer and the boxes or the hat over it.
fn least_room<S: Standard>(value: f64, g: impl Fn(f64) -> f64) -> f64 {
    let (shape, mut least) = ([value, 0.0], f64::INFINITY);
    let cell = Cell::find(&S::FAMILY, shape).unwrap_or_else(|| panic!("no cell for {value}"));
    let (head, [lower, upper]) = (cell.head(), S::FAMILY.spec.support);
    let g = |t: f64| if t >= lower && t <= upper { g(t) } else { f64::NEG_INFINITY };
    let height = |w: f64| head.stepped(g, head.frame.t(w, shape, 1)) - g(head.frame.t(head.anchor, shape, 1));
    for step in cell.steps() {
        for h in
            [1e-6, 0.5, 1.0 - 1e-6].map(|part| height(step.ends[0] + part * (step.ends[1] - step.ends[0])))
        {
            least = least.min(h - step.floor.ln()).min(step.top.ln() - h);
        }
    }
    for tail in head.tails.into_iter().filter(|tail| tail.area > 0.0) {
        for distance in (1..60).map(|i| 0.02 * f64::from(i)) {
            least = least.min(tail.top - (tail.rate + 1.0) * distance - height(tail.start * distance.exp()));
        }
    }
    least
}

#[test]
fn every_cell_bounds_the_steps_of_its_masses() {
    let slots = (0.01f64.to_bits() >> 48) + 1..=1000f64.to_bits() >> 48;
    let means = slots.map(|slot| f64::from_bits(slot << 48)).flat_map(|edge| [edge.next_down(), edge]);
    let rooms = means.map(|mean| least_room::<__RvgPoisson>(mean, |k| k * mean.ln() - lgamma(k + 1.0)));
    let least = rooms.fold(f64::INFINITY, f64::min);
    assert!((0.0..0.02).contains(&least), "{least}");
    for odds in (0..=150).map(|i| 0.5 + f64::from(i) / 100.0) {
        let g = |k: f64| k * odds.ln() - lgamma(k + 1.0) - lgamma(1001.0 - k);
        assert!(least_room::<__RvgThousand>(odds, g) >= 0.0, "{odds}");
    }
    for centre in (-60..=60).map(|i| f64::from(i) / 20.0) {
        assert!(least_room::<__RvgLattice>(centre, |k| -(k - centre).powi(2) / 8.0) >= 0.0, "{centre}");
    }
}

#[test]
fn a_tilted_step_keeps_the_mass_of_its_integer() {
    let head = Cell::find(&__RvgPoisson::FAMILY, [100.0, 0.0]).unwrap().head();
    assert!(head.is_tilted);
    let g = |k: f64| k * 100f64.ln() - lgamma(k + 1.0);
    for k in [0.0, 3.0, 80.0, 100.0, 900.0] {
        let heights = (0..10).map(|i| (head.stepped(g, k - 0.45 + 0.1 * f64::from(i)) - g(k)).exp());
        assert!((heights.sum::<f64>() / 10.0 - 1.0).abs() < 1e-11, "{k}");
    }
}

#[test]
fn draws_fit_inside_and_outside_the_range() {
    for mean in [0.003, 0.01, 0.7, 5.0, 31.0, 250.0, 1000.0, 4000.0f64] {
        let rows = summed(0..5000, |k| (k as f64 * mean.ln() - mean - lgamma(k as f64 + 1.0)).exp());
        assert_fits(&mean.to_string(), &rows, 60_000, &mut |rng| {
            Poisson::sample_once(rng, mean).unwrap() as f64
        });
    }
    for p in [0.01, 0.4, 0.9f64] {
        let mass = |k: f64| (k * (p / (1.0 - p)).ln() - lgamma(k + 1.0) - lgamma(41.0 - k)).exp();
        assert!(least_room::<__RvgForty>(p, |k| mass(k).ln()) >= 0.0);
        assert_fits("forty", &summed(0..=40, |k| mass(k as f64)), 60_000, &mut |rng| {
            Forty::sample_once(rng, p).unwrap().into()
        });
    }
    let rows = summed(-30..30, |k| (-(k as f64 + 1.3).powi(2) / 8.0).exp());
    assert_fits("lattice", &rows, 60_000, &mut |rng| Lattice::sample_once(rng, -1.3).unwrap() as f64);
}
