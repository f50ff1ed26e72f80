//! Poisson, binomial and hypergeometric counts with a large mean, by rejection under one proved hat.
//!
//! Each is a table of 1, 2 or 4 cells, which all rise or fall by 1 with the count, and whose masses are those of
//! independent Poisson counts. Let a cell hold w − ½, where w = e ± d and the centre e is where Stirling's formula has
//! its top. Then the logarithm of the mass is −F(d) + Σ ε(w), where F = Σ e·φ(±d / e), φ(v) = (1 + v)·ln(1 + v) − v, and
//! ε(w) is Stirling's error, which is above 0 and under both 1 / 24w and 0.0725.
//!
//! Write I for Σ 1 / e, which is at most ¼ here, and σ for 1 / √I.
//!
//! - F″ ≥ I / (1 + I·|d|). So F(d) ≥ H(d / S), where H is Huber's function with its joints at ±2, if S² ≥ σ² + S.
//! - A cell with w ≥ e / 2 has ε ≤ 1 / 12e. In any other, the part of e·φ beyond its cubic, which is over e·v⁴ / 12 and which
//!   no bound here counts, makes up the difference. So Σ ε counts for at most I / 12.
//! - The hat e^−H, summed over the reals that round to a count, is between e^(−I / 24) and e^(I / 6) times its value there.
//!
//! So a count is kept with probability e^−cost, where cost = F − Σ ε + I / 8 + ln(that sum) is never negative. Squeezes
//! come from v² / 2 − v³ / 6 ≤ φ(v) ≤ the same + v⁴·(1 / 12 + |v| / 4).

use crate::laws::law::{Failure, MOST_TRIALS, scaled_exp};
use crate::laws::shape::Shape;
use crate::laws::source::{Lead, Shapes, Source};
use crate::number::floats::lesser;
use crate::number::integer::rounded;
use crate::number::log_gamma::stirling_error;
use crate::number::math::{exp, ln, ln_1p, sqrt};
use core::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2};
use rand_core::Rng;

/// The largest I for which the bounds hold.
pub const MOST_PRECISION: f64 = 0.25;
/// How far rounding may take an exact cost outside its squeezes.
const SLACK: f64 = 1e-5;

/// The cells. The first is the count, and rises with it, as do the others at even places; the rest fall.
#[derive(Clone, Copy)]
pub struct Cells<const N: usize> {
    /// The centre of each.
    pub centres: [f64; N],
    /// σ².
    pub variance: f64,
    /// I.
    pub precision: f64,
    /// Σ ±1 / e².
    pub skew: f64,
    /// The largest count.
    pub last: i64,
}

/// Bounds on the cost of a count.
#[derive(Clone, Copy)]
struct Squeezes {
    least: f64,
    most: f64,
}

impl<const N: usize> Cells<N> {
    #[inline(always)]
    pub fn draw<S: Shapes, R: Rng + ?Sized>(&self, source: &mut Source<S, R>) -> Result<i128, Failure> {
        let (z, lead) = source.trial::<S::Huber>(Shape::Huber);
        let (count, d) = self.proposal(z);
        match self.holds(count) && lead.least() > self.squeezes(d).most {
            true => Ok(count.into()),
            false => self.until_kept(z, lead, source.again()).map(i128::from),
        }
    }

    /// Goes on from a trial that the upper squeeze did not settle.
    #[cold]
    #[inline(never)]
    fn until_kept<S: Shapes, R: Rng + ?Sized>(
        self,
        mut z: f64,
        mut lead: Lead,
        mut source: Source<S, R>,
    ) -> Result<i64, Failure> {
        for _ in 0..MOST_TRIALS {
            let (count, d) = self.proposal(z);
            if z.is_nan() {
                break;
            } else if self.holds(count) {
                let (squeezes, u) = (self.squeezes(d), source.completed(lead));
                let keeps = |cost: f64| 1.0 - u < scaled_exp(1.0, -cost);
                // 1 − e^−c is between c / (1 + c / 2) and that less c³ / 12.
                let Squeezes { least, most } = squeezes;
                let is_dropped =
                    least > 0.0 && (u + least * least * least * (1.0 / 12.0)) * (1.0 + 0.5 * least) < least;
                if u * (1.0 + 0.5 * most) > most.abs()
                    || (!is_dropped && keeps(least) && (keeps(most) || keeps(self.cost(d, squeezes)?)))
                {
                    return Ok(count);
                }
            }
            (z, lead) = source.trial::<S::Huber>(Shape::Huber);
        }
        Err(Failure::Stuck)
    }

    /// A count and its d, which is NaN if `z` is. Both are measured from a whole number near the centre, so that a huge one
    /// costs no digits.
    #[inline(always)]
    fn proposal(&self, z: f64) -> (i64, f64) {
        let (base, whole) = rounded(self.centres[0]);
        let top = self.centres[0] - whole - 0.5;
        let (steps, real) = rounded(top + self.spread() * z);
        (base.wrapping_add(steps), real - top)
    }

    #[inline(always)]
    fn holds(&self, count: i64) -> bool {
        count.cast_unsigned() <= self.last.cast_unsigned()
    }

    /// S.
    #[inline(always)]
    fn spread(&self) -> f64 {
        0.5 + sqrt(self.variance + 0.25)
    }

    #[inline(always)]
    fn squeezes(&self, d: f64) -> Squeezes {
        // 1 / S is (S − 1)·I.
        let v = d.abs() * self.precision;
        let t = v * (self.spread() - 1.0);
        let slope = lesser(t, 2.0);
        let least =
            (d * d) * (0.5 * self.precision - d * (self.skew * (1.0 / 6.0))) - slope * (t - 0.5 * slope);
        let remainder = (d.abs() * v) * (v * v) * (1.0 / 12.0 + 0.25 * v);
        Squeezes { least, most: least + (remainder + (7.0 / 24.0) * self.precision) }
    }

    #[inline(never)]
    fn cost(&self, d: f64, Squeezes { least, most }: Squeezes) -> Result<f64, Failure> {
        let spread = self.spread();
        let of_cell = |(place, &centre): (usize, &f64)| {
            let d = if place % 2 == 0 { d } else { -d };
            let w = centre + d;
            w * ln_1p(d / centre) - d + stirling_error(2.0 * w) - stirling_error(w)
        };
        let hat = spread * (beyond((d.abs() - 0.5) / spread) - beyond((d.abs() + 0.5) / spread));
        let cost = self.centres.iter().enumerate().map(of_cell).sum::<f64>() + self.precision / 8.0 + ln(hat);
        if cost > least.max(0.0) - SLACK && cost < most + SLACK { Ok(cost) } else { Err(Failure::Breach) }
    }
}

/// The area under e^−H beyond a `t` that is above −2.
fn beyond(t: f64) -> f64 {
    /// erfc(√2).
    const AT_JOINT: f64 = 0.045_500_263_896_358_42;
    let straight = 0.5 * exp(2.0 - 2.0 * t.max(2.0));
    if t < 2.0 { straight + sqrt(FRAC_PI_2) * (libm::erfc(t * FRAC_1_SQRT_2) - AT_JOINT) } else { straight }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `cost` compares each exact cost with both squeezes and with the hat.
    fn assert_bounded<const N: usize>(centres: [f64; N], last: f64) {
        let signed = |(place, e): (usize, &f64)| if place % 2 == 0 { 1.0 } else { -1.0 } / (e * e);
        let (precision, skew) =
            (centres.iter().map(|e| 1.0 / e).sum(), centres.iter().enumerate().map(signed).sum());
        let cells = Cells { centres, variance: 1.0 / precision, precision, skew, last: last as i64 };
        let spread = cells.spread();
        for z in (-600..600).filter(|_| precision <= MOST_PRECISION) {
            let count = (centres[0] + 0.04 * f64::from(z) * spread).floor().clamp(0.0, last);
            let d = count - centres[0] + 0.5;
            assert!(cells.cost(d, cells.squeezes(d)).is_ok(), "{count} in {centres:?}");
        }
    }

    #[test]
    fn the_hat_and_the_squeezes_hold_at_every_size() {
        let sizes =
            || (0..60).map(|i| libm::pow(1.09, f64::from(i * i) / 9.5) * 4.0).filter(|&size| size < 1e15);
        for size in sizes() {
            assert_bounded([size], f64::INFINITY);
            for p in [0.5, 0.37, 0.1, 1e-3, 1e-7] {
                let n = (size / p).ceil().min(1e15);
                assert_bounded([(n + 1.0) * p, (n + 1.0) * (1.0 - p)], n);
                for share in [0.5, 0.2, 1e-3] {
                    let (all, marked) = ((n / share).ceil().min(1e15), (n * p / share).floor());
                    let ([a, b], [c, d]) = ([marked + 1.0, all - marked + 1.0], [n + 1.0, all - n + 1.0]);
                    if marked + n <= all {
                        assert_bounded([a * c, a * d, b * d, b * c].map(|e| e / (all + 2.0)), marked.min(n));
                    }
                }
            }
        }
    }
}
