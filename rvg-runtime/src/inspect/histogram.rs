//! Bins over a range that stays readable for heavy tails and poles.

use crate::draw::atoms::Atoms;
use crate::draw::integers::sums::Sums;
use crate::number::floats::last_where;
use crate::number::{Short, ShortArray};
use core::fmt::{self, Display};
use std::vec::Vec;

/// The stretch of x that a picture shows.
#[derive(Clone, Copy, Debug)]
pub struct Axis {
    /// The ends, as x or as log₁₀ x.
    pub ends: [f64; 2],
    pub logarithmic: bool,
}

impl Axis {
    pub fn new(cdf: &dyn Fn(f64) -> f64, range: [f64; 2]) -> Self {
        let quantile = |p: f64| last_where(range[0], range[1], |x| cdf(x) < p);
        let [first, low, left, median, right, high, last] =
            [0.001, 0.01, 0.25, 0.5, 0.75, 0.99, 0.999].map(quantile);
        if range[0] >= 0.0 && low > 0.0 && (high > 30.0 * median || median > 1e4 * low) {
            return Self { ends: [low.log10(), high.log10()], logarithmic: true };
        }
        let fence = 4.0 * (right - left);
        let (from, to) = (first.max(left - fence), last.min(right + fence));
        let margin = 0.08 * (to - from);
        Self { ends: [(from - margin).max(range[0]), (to + margin).min(range[1])], logarithmic: false }
    }

    /// The coordinate at the fraction `t` of the axis.
    pub fn coordinate(self, t: f64) -> f64 {
        self.ends[0] + t * (self.ends[1] - self.ends[0])
    }

    /// The x at the fraction `t` of the axis.
    pub fn x(self, t: f64) -> f64 {
        if self.logarithmic { 10f64.powf(self.coordinate(t)) } else { self.coordinate(t) }
    }
}

/// A number on an axis over this range, with enough digits to tell it from its neighbours.
pub fn label(value: f64, [from, to]: [f64; 2]) -> std::string::String {
    let digits = 3 + (from.abs().max(to.abs()) / (to - from)).log10().max(0.0) as usize;
    std::format!("{:.digits$}", Short(if value.abs() < -1e-9 * from { 0.0 } else { value }))
}

/// The shares of the draws, and of the probability, in equal bins of an axis.
#[derive(Clone, Debug)]
pub struct Histogram {
    pub axis: Axis,
    pub drawn: Vec<f64>,
    pub expected: Vec<f64>,
    /// The edges, if each bin holds the integers from one up to the next.
    pub integers: Option<Vec<f64>>,
    /// The atoms that are in no bin, the likeliest first.
    pub atoms: Vec<Tally>,
}

/// The share of the draws, and of the probability, at an atom.
#[derive(Clone, Copy, Debug)]
pub struct Tally {
    pub value: f64,
    pub drawn: f64,
    pub expected: f64,
}

/// The tallies of the atoms that pass a test.
fn tallies(draws: &[f64], atoms: Atoms, is_apart: &dyn Fn(f64) -> bool) -> Vec<Tally> {
    let mut values: Vec<f64> = atoms.iter().map(|atom| atom.value).filter(|&value| is_apart(value)).collect();
    values.dedup();
    let mut tallies: Vec<_> =
        values.iter().map(|&value| Tally { value, drawn: 0.0, expected: atoms.around(value)[1] }).collect();
    for &x in draws {
        if let Some(tally) =
            tallies.get_mut(values.partition_point(|&value| value < x)).filter(|it| it.value == x)
        {
            tally.drawn += 1.0 / draws.len() as f64;
        }
    }
    tallies.sort_by(|a, b| b.expected.total_cmp(&a.expected));
    tallies
}

impl Histogram {
    /// `cdf` is that of all but the atoms, which would dwarf the bins and are kept out of them.
    pub fn new(draws: &[f64], cdf: &dyn Fn(f64) -> f64, atoms: Atoms, range: [f64; 2], bins: usize) -> Self {
        let axis = Axis::new(cdf, range);
        let edges: Vec<f64> = (0..=bins).map(|i| axis.x(i as f64 / bins as f64)).collect();
        let rest: Vec<f64> =
            draws.iter().map(|&x| if atoms.around(x)[1] > 0.0 { f64::NAN } else { x }).collect();
        let histogram = Self::between(&rest, &|x| atoms.share() * cdf(x), axis, &edges);
        Self { atoms: tallies(draws, atoms, &|_| true), ..histogram }
    }

    /// Bins of one integer each if that many reach over the mass, and otherwise of the same number or of ever more.
    pub fn of_integers(draws: &[f64], sums: Sums, atoms: Atoms, most: usize) -> Self {
        let [first, left, right, last] = [0.001, 0.25, 0.75, 0.999].mapped(|u| sums.quantile(u));
        let (fence, most) = ((4.0 * (right - left)).max(most as f64 - 1.0), most as f64);
        let logarithmic = first > 0.0 && right > 30.0 * left;
        let (from, to) =
            (first.max(left - fence), if logarithmic { last } else { last.min(right + fence) } + 1.0);
        let width = ((to - from) / most).ceil();
        let edge =
            |i: f64| if logarithmic { (from * (to / from).powf(i / most)).round() } else { from + i * width };
        let count = if logarithmic { most } else { ((to - from) / width).ceil() };
        let mut edges: Vec<f64> = (0..=count as u32).map(|i| edge(i.into())).collect();
        edges.dedup();
        let ends = [from, edge(count)].mapped(|k| if logarithmic { k.log10() } else { k - 0.5 });
        let below = |k: f64| atoms.cdf(k - 1.0, sums.cdf(k - 1.0));
        let histogram = Self::between(draws, &below, Axis { ends, logarithmic }, &edges);
        let mut apart = tallies(draws, atoms, &|k| !(from..edge(count)).contains(&k));
        apart.iter_mut().for_each(|tally| tally.expected = below(tally.value + 1.0) - below(tally.value));
        Self { integers: Some(edges), atoms: apart, ..histogram }
    }

    /// What the draws are compared with.
    pub fn subject(&self) -> &'static str {
        if self.integers.is_some() { "masses" } else { "density" }
    }

    fn between(draws: &[f64], cdf: &dyn Fn(f64) -> f64, axis: Axis, edges: &[f64]) -> Self {
        let mut drawn = std::vec![0.0; edges.len() - 1];
        for x in draws {
            if let Some(share) = drawn.get_mut(edges.partition_point(|edge| edge <= x).wrapping_sub(1)) {
                *share += 1.0 / draws.len() as f64;
            }
        }
        Self {
            axis,
            drawn,
            integers: None,
            atoms: Vec::new(),
            expected: edges.windows(2).map(|bin| cdf(bin[1]) - cdf(bin[0])).collect(),
        }
    }

    pub fn tallest(&self) -> f64 {
        self.drawn.iter().chain(&self.expected).fold(f64::MIN_POSITIVE, |a, &b| a.max(b))
    }

    /// The probability that lies off the axis.
    pub fn unseen(&self) -> f64 {
        (1.0 - self.expected.iter().chain(self.atoms.iter().map(|atom| &atom.expected)).sum::<f64>()).max(0.0)
    }
}

impl Display for Histogram {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let columns = |share: f64| (share / self.tallest() * 56.0).round() as usize;
        for (i, (&drawn, &expected)) in self.drawn.iter().zip(&self.expected).enumerate() {
            let [from, x, to] =
                [0.0, 0.5, 1.0].mapped(|part| self.axis.x((i as f64 + part) / self.drawn.len() as f64));
            match self.integers.as_ref().map(|edges| (edges[i] + 0.0, edges[i + 1] - edges[i])) {
                Some((k, 1.0)) => write!(f, "{k:>12.0} "),
                Some((k, _)) => write!(f, "{k:>10.0}.. "),
                None => write!(f, "{:>12} ", label(x, [x - 10.0 * (x - from), x + 10.0 * (to - x)])),
            }?;
            for column in 0..=columns(drawn).max(columns(expected)) {
                f.write_str(match () {
                    () if column == columns(expected) => "|",
                    () if column < columns(drawn) => "#",
                    () => " ",
                })?;
            }
            writeln!(f)?;
        }
        for Tally { value, drawn, expected } in self.atoms.iter().take(5) {
            let [drawn, expected] = [drawn, expected].mapped(|share| Short(100.0 * share));
            writeln!(
                f,
                "{:>12} an atom: {drawn:.4}% of the draws, and {expected:.4}% expected",
                std::format!("{:.6}", Short(*value))
            )?;
        }
        let scale = if self.axis.logarithmic { "; bins grow geometrically" } else { "" };
        write!(
            f,
            "{:>12} # draws, | {}; {:.2}% lies off the axis{scale}",
            "",
            self.subject(),
            100.0 * self.unseen()
        )
    }
}
