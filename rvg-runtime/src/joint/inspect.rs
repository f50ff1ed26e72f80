//! Tests a joint sampler's draws against integrals of its density as written.

use super::mass::{STRIDES, budget};
use super::model::{Height, JointModel};
use super::sampler::Joint;
use crate::draw::atoms::Atoms;
use crate::error::Error;
use crate::inspect::Check;
use crate::inspect::histogram::Histogram;
use crate::number::Interval;
use crate::number::floats::{between, unit};
use crate::number::math::{exp, ln};
use crate::number::mixer::SplitMix;
use crate::sampler::Tables;
use rand_core::Rng;
use std::vec;
use std::vec::Vec;

/// The draws that place the edges of the bins. They are not among those that are tested.
pub(super) const PILOTS: usize = 4096;
/// The shares of those below the edges along each axis, for two, three and four variables.
const LEVELS: [&[f64]; 3] = [
    &[0.002, 0.02, 0.06, 0.13, 0.21, 0.3, 0.4, 0.5, 0.6, 0.7, 0.79, 0.87, 0.94, 0.98, 0.998],
    &[0.02, 0.15, 0.32, 0.5, 0.68, 0.85, 0.98],
    &[0.1, 0.37, 0.63, 0.9],
];
/// The evaluations that the masses of bins may take, however costly the formula is.
const LEAST_BUDGET: f64 = 2e5;
/// The variance that those masses may have, as a share of that of the draws which are tested against them.
const MOST_SCATTER: f64 = 0.03;
/// What that takes in two, three and four variables. Even points gain most over random ones in two.
const POINTS_PER_TRIAL: [f64; 3] = [10.0, 25.0, 35.0];

/// Bins with sides along the axes, of which the outer ones have no end.
pub(super) struct Bins {
    /// The inner edges along each axis, rising.
    pub edges: Vec<Vec<f64>>,
}

impl Bins {
    #[inline]
    pub fn count(&self) -> usize {
        self.edges.iter().map(|edges| edges.len() + 1).product()
    }

    /// The bin of a point. The first axis counts for most.
    #[inline]
    pub fn of(&self, point: &[f64]) -> usize {
        let step = |bin: usize, (edges, x): (&Vec<f64>, &f64)| {
            bin * (edges.len() + 1) + edges.partition_point(|edge| edge <= x)
        };
        self.edges.iter().zip(point).fold(0, step)
    }
}

/// One coordinate of some points, in order.
pub(super) fn sorted<const N: usize>(points: &[[f64; N]], axis: usize) -> Vec<f64> {
    let mut values: Vec<f64> = points.iter().map(|point| point[axis]).collect();
    values.sort_unstable_by(f64::total_cmp);
    values
}

impl<M: JointModel, T: Tables, const N: usize> Joint<M, T, N> {
    pub(super) fn draws<R: Rng + ?Sized>(&self, rng: &mut R, n: usize) -> Result<Vec<[f64; N]>, Error> {
        (0..n).map(|_| self.try_sample(rng)).collect()
    }

    /// Two independent estimates of the mass in each bin of some sets, from about so many points or as many as the budget
    /// allows. They fill the boxes evenly, and of the table only the places of those count.
    pub(super) fn masses(&self, sets: &[Bins], points: f64, by_coordinates: bool) -> Vec<[Vec<f64>; 2]> {
        let (axes, summary, mut rng) = (self.axes(), self.summary(), SplitMix(1));
        let points = 0.5 * points.min((2.0 * budget(axes)).max(LEAST_BUDGET));
        let mut masses: Vec<_> =
            sets.iter().map(|bins| [vec![0.0; bins.count()], vec![0.0; bins.count()]]).collect();
        self.each_box(&mut |region, height| {
            let count = 1 + (points * exp(height + region.log_volume() - summary.log_hat)) as usize;
            let log_weight = region.log_volume() - ln(count as f64) - summary.log_area;
            for round in 0..2 {
                let (mut words, mut point) = ([(); N].map(|()| rng.next_u64()), [0.0; N]);
                for _ in 0..count {
                    for axis in 0..N {
                        words[axis] = words[axis].wrapping_add(STRIDES[axis]);
                        point[axis] = between(region.sides[axis], words[axis]);
                    }
                    let Some(variables) = axes.inside(&point) else { continue };
                    let mass = exp(self.as_written(&variables[..N]) + log_weight);
                    for (bins, masses) in sets.iter().zip(&mut masses).filter(|_| mass.is_finite()) {
                        masses[round][bins.of(if by_coordinates { &point } else { &variables })] += mass;
                    }
                }
            }
        });
        masses
    }

    /// Where the form as written overflows or underflows, the other stands in.
    fn as_written(&self, point: &[f64]) -> f64 {
        let h = self.model.written(point);
        if h.abs() < 700.0 { h } else { self.model.h(point) }
    }

    /// Draws, in the coordinates of the boxes. Only bins along those can test the width of a thin ridge.
    fn coordinates<R: Rng + ?Sized>(&self, rng: &mut R, n: usize) -> Result<Vec<[f64; N]>, Error> {
        let mut draws = self.draws(rng, n)?;
        for point in &mut draws {
            let variables = point.map(Interval::point);
            (1..N).for_each(|i| point[i] -= self.axes().shift(i, &variables).map_or(0.0, Interval::middle));
        }
        Ok(draws)
    }

    /// `Name::check`. Each draw is spread over its bin's step of the running total, which makes it uniform. The
    /// histogram is of the first variable.
    pub fn check<R: Rng + ?Sized>(&self, rng: &mut R, n: usize) -> Check {
        let mut test = || {
            let pilots = self.coordinates(rng, PILOTS)?;
            let edges = |axis: usize, levels: &[f64]| {
                let values = sorted(&pilots, axis);
                let mut edges: Vec<f64> =
                    levels.iter().map(|level| values[(level * PILOTS as f64) as usize]).collect();
                edges.dedup();
                edges
            };
            let fine: Vec<f64> = (0..256).map(|i| (f64::from(i) + 0.01) / 255.02 * 0.9999).collect();
            let sets = [
                Bins { edges: (0..N).map(|axis| edges(axis, LEVELS[N.clamp(2, 4) - 2])).collect() },
                Bins { edges: vec![edges(0, &fine)] },
            ];
            let points =
                (n as f64 + PILOTS as f64) * self.report().trials * POINTS_PER_TRIAL[N.clamp(2, 4) - 2];
            let masses = self.masses(&sets, points, true);
            let (chances, marginal) = (shares(&masses[0]), shares(&masses[1]));
            let draws = self.coordinates(rng, n.min(testable(&masses[0])))?;
            let below = running(&chances);
            let spread = |bin: usize| (below[bin] + unit(rng.next_u64()) * chances[bin]).min(1.0);
            let uniforms = draws.iter().map(|point| sets[0].of(point)).map(spread).collect();
            Ok((uniforms, self.marginal(&sets[1].edges[0], &running(&marginal), &draws)))
        };
        Check::of_uniforms(self.about.name, test())
    }

    /// The histogram of the first variable, whose CDF is taken to be straight between some edges.
    fn marginal(&self, edges: &[f64], below: &[f64], draws: &[[f64; N]]) -> Histogram {
        let cdf = |x: f64| match edges.partition_point(|&edge| edge <= x) {
            0 => 0.0,
            i if i == edges.len() => 1.0,
            i => below[i] + (below[i + 1] - below[i]) * (x - edges[i - 1]) / (edges[i] - edges[i - 1]),
        };
        let [lower, upper] = self.model.outline().support[0];
        Histogram::new(
            &sorted(draws, 0),
            &cdf,
            Atoms::new(&[]),
            [lower.max(f64::MIN), upper.min(f64::MAX)],
            21,
        )
    }
}

/// The probability of each bin, from two estimates of its mass.
#[inline]
pub(super) fn shares([first, second]: &[Vec<f64>; 2]) -> Vec<f64> {
    let total: f64 = first.iter().chain(second).sum();
    first.iter().zip(second).map(|(a, b)| (a + b) / total).collect()
}

/// How many draws those estimates are close enough to test. Each is about 1 in all.
#[inline]
fn testable([first, second]: &[Vec<f64>; 2]) -> usize {
    let (mut misfit, mut squares) = (0.0, 0.0);
    for (a, b) in first.iter().zip(second).filter(|&(a, b)| a + b > 0.0) {
        (misfit, squares) = (misfit + 0.5 * (a - b) * (a - b) / (a + b), squares + a * b);
    }
    // The inverse of `squares` counts the bins that matter.
    (MOST_SCATTER / (misfit * squares)).max(100.0) as usize
}

/// The sum of the numbers before each.
#[inline]
fn running(numbers: &[f64]) -> Vec<f64> {
    numbers.iter().scan(0.0, |sum, number| Some(core::mem::replace(sum, *sum + number))).collect()
}
