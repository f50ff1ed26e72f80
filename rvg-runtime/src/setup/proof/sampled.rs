//! Checks at points, which stand in for the proofs of a density that is opaque or that enclosures leave undecided.

use crate::error::{Fault, Part};
use crate::model::Target;
use crate::model::formulas::{Slope, Validity};
use crate::number::power::Power;
use crate::number::{ShortArray, round_to_digits};
use crate::setup::bound::cover::HeapCover;
use alloc::vec::Vec;

/// In a cover this fine, the density changes by a few percent from point to point where the mass is.
const GOAL: f64 = 0.02;
/// No generator reaches a cell with less than this share of the mass, so its shape does not matter.
const NEGLIGIBLE: f64 = 1e-20;
/// Wider strides see a convexity that is too gentle for neighbours to show.
const STRIDES: [usize; 3] = [1, 8, 64];

/// Points (x, h) in order, dense where the mass is, from the first to the last that matters.
pub struct Samples(Vec<(f64, f64)>);

impl Samples {
    pub fn new(target: &dyn Target) -> Result<Self, Fault> {
        let cover = HeapCover::new(target, GOAL)?;
        let [first, last] = target.numbers().interior();
        let mut points: Vec<_> =
            cover.cells().map(|cell| cell.left).filter(|&x| x >= first && x <= last).collect();
        let matters = |cell: &&_| cover.share(cell) > NEGLIGIBLE;
        let ends = cover.cells().find(matters).zip(cover.cells().rfind(matters));
        points.retain(|&x| ends.is_some_and(|(a, b)| x >= a.left && x <= b.right));
        let negative = |&&x: &&f64| target.plain::<Validity<_>>(x).size < -1e-12;
        if let Some(&x) = points.iter().find(negative) {
            return Err(Fault::Negative { part: Part::Density, x: round_to_digits(x, 7), valid: None });
        }
        Ok(Self(points.into_iter().map(|x| (x, target.h(x))).collect()))
    }

    /// A point that lies under the chord of its neighbours.
    pub fn not_concave(&self, c: f64) -> Option<f64> {
        let dips = |three| Power(c).dips(three);
        let count = self.0.len();
        let triples = STRIDES
            .into_iter()
            .flat_map(|stride| (stride..count.saturating_sub(stride)).map(move |i| (i, stride)));
        let mut found =
            triples.filter(|&(i, stride)| dips([self.0[i - stride], self.0[i], self.0[i + stride]]));
        found.next().map(|(i, _)| round_to_digits(self.0[i].0, 5))
    }

    /// A point where the density rises on the way from the end `pole`.
    pub fn not_monotone(&self, pole: usize) -> Option<f64> {
        let rises = |pair: &&[(f64, f64)]| pair[1 - pole].1 > pair[pole].1 + 1e-9 * (1.0 + pair[0].1.abs());
        self.0.windows(2).find(rises).map(|pair| round_to_digits(pair[0].0, 5))
    }

    /// Compares the given derivative with the secants between the points.
    pub fn check_derivative(&self, target: &dyn Target) -> Result<(), Fault> {
        let slope = |x: f64| target.plain::<Slope<_>>(x).slope;
        for pair in self.0.windows(2) {
            let [(a, h_a), (b, h_b)] = [pair[0], pair[1]];
            let middle = 0.5 * a + 0.5 * b;
            let (secant, slopes) = ((h_b - h_a) / (b - a), [a, middle, b].mapped(slope));
            let (least, most) =
                (slopes[0].min(slopes[1]).min(slopes[2]), slopes[0].max(slopes[1]).max(slopes[2]));
            let slack = 0.5 * (most - least) + 1e-4 * secant.abs() + 1e-9 * (1.0 + h_a.abs()) / (b - a);
            if secant.is_finite() && (secant < least - slack || secant > most + slack) {
                return Err(Fault::DerivativeDisagrees {
                    x: round_to_digits(middle, 5),
                    given: slopes[1],
                    found: secant,
                });
            }
        }
        Ok(())
    }
}
