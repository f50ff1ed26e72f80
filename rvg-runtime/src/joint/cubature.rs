//! Integrals over boxes, by the rule of degree 7 of Genz and Malik (1980), whose rule of degree 5 estimates the error.

use super::region::Region;
use crate::error::MOST_VARIABLES;
use crate::number::math::exp;

/// The nodes, as shares of half a side: two along one axis, one along two at once, and one along all.
const INNER: f64 = 0.358_568_582_800_318_1;
const OUTER: f64 = 0.948_683_298_050_513_8;
const CORNER: f64 = 0.688_247_201_611_685_3;
const MOST_DEPTH: u32 = 40;

/// Integrates e^(h − `level`).
pub struct Cubature<'a> {
    pub h: &'a dyn Fn(&[f64]) -> f64,
    pub level: f64,
    /// The error that one box may have.
    pub tolerance: f64,
    /// The evaluations that it may still make. Once they run out, its integrals are NaN.
    pub budget: usize,
}

struct Estimate {
    value: f64,
    error: f64,
    /// The axis with the largest fourth difference.
    roughest: usize,
}

impl Cubature<'_> {
    /// The integral over a box that is some cuts deep.
    pub fn over(&mut self, region: &Region, depth: u32) -> f64 {
        if self.budget == 0 {
            return f64::NAN;
        }
        let Estimate { value, error, roughest } = self.estimate(region);
        match region.cut(roughest, region) {
            Some(cut) if depth < MOST_DEPTH && error > self.tolerance => {
                let [first, second] = region.halves(roughest, cut);
                self.over(&first, depth + 1) + self.over(&second, depth + 1)
            }
            _ => value,
        }
    }

    fn estimate(&mut self, region: &Region) -> Estimate {
        let (count, centre, level) = (region.count, region.centre(), self.level - region.log_volume());
        let mut at = |steps: &dyn Fn(usize) -> f64| {
            let mut point = [0.0; MOST_VARIABLES];
            (0..count).for_each(|i| point[i] = centre[i] + 0.5 * steps(i) * region.width(i));
            self.budget = self.budget.saturating_sub(1);
            let value = exp((self.h)(&point[..count]) - level);
            if value.is_finite() { value } else { 0.0 }
        };
        let (mut sums, mut roughest, mut most) = ([at(&|_| 0.0), 0.0, 0.0, 0.0, 0.0], 0, -1.0);
        for axis in 0..count {
            let mut pair = |step: f64| {
                at(&|i| if i == axis { step } else { 0.0 }) + at(&|i| if i == axis { -step } else { 0.0 })
            };
            let (inner, outer) = (pair(INNER), pair(OUTER));
            (sums[1], sums[2]) = (sums[1] + inner, sums[2] + outer);
            // Where none shows, the axes take turns by the digits of their widths.
            let turn = 1e-300 * region.width(axis) / region.sides[axis][1].abs().max(region.width(axis));
            let fourth = (inner - 2.0 * sums[0] - (outer - 2.0 * sums[0]) / 7.0).abs() + turn;
            if fourth > most {
                (roughest, most) = (axis, fourth);
            }
            for other in 0..axis {
                for [a, b] in [[OUTER, OUTER], [OUTER, -OUTER], [-OUTER, OUTER], [-OUTER, -OUTER]] {
                    sums[3] += at(&|i| {
                        if i == axis {
                            a
                        } else if i == other {
                            b
                        } else {
                            0.0
                        }
                    });
                }
            }
        }
        for signs in 0..1 << count {
            sums[4] += at(&|i| if signs >> i & 1 == 1 { CORNER } else { -CORNER });
        }
        let n = count as f64;
        let fine = [
            12824.0 - 9120.0 * n + 400.0 * n * n,
            2940.0,
            1820.0 - 400.0 * n,
            200.0,
            6859.0 / f64::from(1 << count),
        ];
        let coarse = [729.0 - 950.0 * n + 50.0 * n * n, 367.5, 132.5 - 50.0 * n, 25.0, 0.0];
        let weigh =
            |weights: [f64; 5]| weights.iter().zip(sums).map(|(weight, sum)| weight * sum).sum::<f64>();
        let value = weigh(fine) / 19683.0;
        Estimate { value, error: (value - weigh(coarse) / 729.0).abs(), roughest }
    }
}
