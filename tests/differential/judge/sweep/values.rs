//! Moves parameters to the edges at which samplers go wrong.

use rvg::rand::{Rng, RngExt};

pub const EDGES: [&str; 7] = ["zero", "one", "minus one", "equal", "an ulp apart", "tiny", "huge"];

const TINY: [f64; 10] = [1e-3, 1e-6, 1e-9, 1e-12, 1e-14, 1e-15, 0.1 + 0.2 - 0.3, 1e-100, 1e-300, 2e-322];
const HUGE: [f64; 10] = [40.0, 1210.0, 1e6, 1e9, 1e12, 1e14, 1e16, 1e100, 1e300, f64::INFINITY];

pub struct Values {
    pub numbers: Vec<f64>,
    /// The kinds of edge among them.
    pub edges: Vec<&'static str>,
}

impl Values {
    pub fn ordinary(numbers: &[f64]) -> Self {
        Self { numbers: numbers.into(), edges: Vec::new() }
    }

    /// Zero is the edge that most often changes a shape, so each number has it alone.
    pub fn with_zero(ordinary: &[f64], place: usize) -> Self {
        let mut values = Self { numbers: ordinary.into(), edges: vec![EDGES[0]] };
        values.numbers[place] = 0.0;
        values
    }

    /// Moves one number, and each other one with a chance of a quarter.
    pub fn at_edges(ordinary: &[f64], rng: &mut dyn Rng) -> Self {
        let (mut values, count) = (Self::ordinary(ordinary), ordinary.len());
        let first = rng.random_range(0..count);
        for i in (0..count).map(|i| (first + i) % count) {
            if i == first || rng.random_bool(0.25) {
                let other =
                    if count > 1 { values.numbers[(i + rng.random_range(1..count)) % count] } else { 2.0 };
                let (edge, number) = edge(other, rng);
                values.numbers[i] = number;
                values.edges.push(EDGES[edge]);
            }
        }
        values
    }

    /// Whether nothing should overflow or cancel.
    pub fn are_tame(&self) -> bool {
        self.edges.iter().all(|edge| EDGES[..4].contains(edge))
    }
}

fn edge(other: f64, rng: &mut dyn Rng) -> (usize, f64) {
    let sign = if rng.random_bool(0.15) { -1.0 } else { 1.0 };
    let beside = |x: f64| if sign > 0.0 { x.next_up() } else { x.next_down() };
    match rng.random_range(0..20) {
        0..2 => (0, sign * 0.0),
        2..4 => (1, 1.0),
        4 => (2, -1.0),
        5..7 => (3, other),
        7 => (4, beside(other)),
        8 => (4, beside(1.0)),
        9 => (4, 1f64.next_down()),
        10..15 => (5, sign * TINY[rng.random_range(0..TINY.len())]),
        _ => (6, sign * HUGE[rng.random_range(0..HUGE.len())]),
    }
}
