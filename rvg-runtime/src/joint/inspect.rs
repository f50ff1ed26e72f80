//! Tests a joint sampler's draws against integrals of its density as written.

use super::cubature::Cubature;
use super::model::{Height, JointModel};
use super::region::Region;
use super::sampler::Joint;
use crate::draw::atoms::Atoms;
use crate::error::Error;
use crate::inspect::Check;
use crate::inspect::histogram::Histogram;
use crate::number::floats::unit;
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

/// Bins with sides along the axes, of which the outer ones have no end.
pub(super) struct Bins {
    /// The inner edges along each axis, rising.
    pub edges: Vec<Vec<f64>>,
}

impl Bins {
    pub fn count(&self) -> usize {
        self.edges.iter().map(|edges| edges.len() + 1).product()
    }

    /// The bin of a point. The first axis counts for most.
    pub fn of(&self, point: &[f64]) -> usize {
        let step = |bin: usize, (edges, x): (&Vec<f64>, &f64)| {
            bin * (edges.len() + 1) + edges.partition_point(|edge| edge <= x)
        };
        self.edges.iter().zip(point).fold(0, step)
    }

    /// Visits the parts of a box that lie in one bin each, cutting it along the axes from `axis` on.
    fn each_part(&self, region: &Region, axis: usize, visit: &mut dyn FnMut(&Region)) {
        let Some(edges) = self.edges.get(axis) else { return visit(region) };
        let ([lo, hi], mut rest) = (region.sides[axis], *region);
        for &edge in edges[edges.partition_point(|&edge| edge <= lo)..].iter().take_while(|&&edge| edge < hi)
        {
            let [part, after] = rest.halves(axis, edge);
            self.each_part(&part, axis + 1, visit);
            rest = after;
        }
        self.each_part(&rest, axis + 1, visit);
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

    /// The probability of each bin. Of the table, only the places of its boxes count.
    pub(super) fn chances(&self, bins: &Bins, tolerance: f64) -> Vec<f64> {
        // Where the form as written overflows or underflows, the other stands in.
        let h = |point: &[f64]| {
            Some(self.model.written(point)).filter(|h| h.abs() < 700.0).unwrap_or_else(|| self.model.h(point))
        };
        let mut cubature = Cubature { h: &h, level: self.summary().log_area, tolerance, budget: usize::MAX };
        let mut masses = vec![0.0; bins.count()];
        self.each_box(&mut |region, cap| {
            bins.each_part(region, 0, &mut |part| {
                masses[bins.of(&part.sides.map(|side| side[0]))] += cubature.over(part, cap)
            });
        });
        let total: f64 = masses.iter().map(|mass| mass.max(0.0)).sum();
        masses.iter().map(|mass| mass.max(0.0) / total).collect()
    }

    /// `Name::check`. Each draw is spread over its bin's step of the running total, which makes it uniform. The
    /// histogram is of the first variable.
    pub fn check<R: Rng + ?Sized>(&self, rng: &mut R, n: usize) -> Check {
        let mut test = || {
            let (pilots, draws) = (self.draws(rng, PILOTS)?, self.draws(rng, n)?);
            let edges = |axis: usize, levels: &[f64]| {
                let values = sorted(&pilots, axis);
                let mut edges: Vec<f64> =
                    levels.iter().map(|level| values[(level * PILOTS as f64) as usize]).collect();
                edges.dedup();
                edges
            };
            let bins = Bins { edges: (0..N).map(|axis| edges(axis, LEVELS[N.clamp(2, 4) - 2])).collect() };
            let chances = self.chances(&bins, 1e-7);
            let below = running(&chances);
            let spread = |bin: usize| (below[bin] + unit(rng.next_u64()) * chances[bin]).min(1.0);
            let uniforms = draws.iter().map(|point| bins.of(point)).map(spread).collect();
            let fine: Vec<f64> = (0..256).map(|i| (f64::from(i) + 0.01) / 255.02 * 0.9999).collect();
            Ok((uniforms, self.marginal(edges(0, &fine), &draws)))
        };
        Check::of_uniforms(self.about.name, test())
    }

    /// The histogram of the first variable, whose CDF is taken to be straight between some edges.
    fn marginal(&self, edges: Vec<f64>, draws: &[[f64; N]]) -> Histogram {
        let bins = Bins { edges: vec![edges] };
        let (below, edges) = (running(&self.chances(&bins, 1e-5)), &bins.edges[0]);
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

/// The sum of the numbers before each.
fn running(numbers: &[f64]) -> Vec<f64> {
    numbers.iter().scan(0.0, |sum, number| Some(core::mem::replace(sum, *sum + number))).collect()
}
