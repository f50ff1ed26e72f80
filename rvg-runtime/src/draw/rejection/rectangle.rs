//! The table of `srou` and `nrou`: the ratio of uniforms from a rectangle. m + v/u is a draw when
//! u² ≤ f(m + v/u).

use crate::draw::hat::trial::{MOST_TRIALS, compare, h_above};
use crate::draw::storage::record::{Record, record};
use crate::error::Fault;
use crate::model::Model;
use crate::number::floats::{bit_ln, unit};
use crate::number::math::{exp, ln};
use crate::number::stable::ln_add_exp;
use core::f64::consts::SQRT_2;
use rand_core::Rng;

record! {
    /// The rectangle with u from 0 to 1, and v from −`left` to `right`.
    pub struct Rectangle {
        /// m.
        pub centre: f64,
        /// f is e^(h − level).
        pub level: f64,
        pub left: f64,
        pub right: f64,
        /// The factor by which the density may pass the rectangle: ∞ if that is proved.
        pub limit: f64,
        pub most_trials: usize,
    }
}

impl Rectangle {
    /// A draw fails where the density is `1 + slack` times the hat.
    pub fn new(centre: f64, level: f64, [left, right]: [f64; 2], slack: f64) -> Self {
        Self { centre, level, left, right, limit: 1.0 + slack, most_trials: MOST_TRIALS }
    }

    /// The logarithm of the hat's area, which is twice the rectangle's.
    pub fn log_hat(&self, mirror: bool) -> f64 {
        self.level + ln(2.0 * (self.left + self.right) * if mirror { SQRT_2 / 2.0 } else { 1.0 })
    }

    /// |`offset`| as a multiple of the rectangle's width on its side.
    #[inline(always)]
    fn reach(&self, offset: f64) -> f64 {
        offset.abs() / if offset > 0.0 { self.right } else { self.left }
    }

    /// ln f(m + offset), checked against the rectangle.
    #[inline(always)]
    fn height<M: Model>(&self, model: &M, offset: f64) -> Result<f64, Fault> {
        // The test is made before rounding, so that the mass next to an end is kept.
        let ([lower, upper], x) = (model.spec().support, self.centre + offset);
        if !(offset > lower - self.centre && offset < upper - self.centre) {
            return Ok(f64::NEG_INFINITY);
        }
        let h = h_above(model, model.spec().confine(x), self.level, self.limit)?;
        if self.limit < f64::INFINITY {
            let reach = self.reach(x - self.centre);
            if exp(h) * (reach * reach).max(1.0) > self.limit {
                return Err(Fault::AboveHat { x });
            }
        }
        Ok(h)
    }

    /// The draw at `offset`, where the density has the height `h`. One that is above the hat is never rejected.
    #[inline(always)]
    fn accepted<M: Model>(&self, model: &M, offset: f64, h: f64) -> Result<f64, Fault> {
        let (x, reach) = (model.spec().confine(self.centre + offset), self.reach(offset));
        let hat = -2.0 * bit_ln(if reach > 1.0 { reach } else { 1.0 });
        compare(model, x, self.level, h, [f64::NEG_INFINITY, hat]).map(|()| x)
    }

    /// With `mirror`, draws from f(m + x) + f(m − x), whose region fills more of its rectangle, and picks a side.
    #[inline]
    pub fn draw<M: Model, R: Rng + ?Sized>(
        words: &[f64],
        mirror: bool,
        model: &M,
        rng: &mut R,
    ) -> Result<f64, Fault> {
        let rectangle @ Self { left, right, most_trials, .. } = Self::read(words);
        for _ in 0..most_trials {
            let u = unit(rng.next_u64()) * if mirror { SQRT_2 } else { 1.0 };
            let offset = (unit(rng.next_u64()) * (left + right) - left) / u;
            // The logarithm of u need not wait for the division, as an exponential of h would.
            let (y, h) = (ln(u * u), rectangle.height(model, offset)?);
            if y <= h {
                return rectangle.accepted(model, offset, h);
            } else if mirror {
                let opposite = rectangle.height(model, -offset)?;
                if y <= ln_add_exp(h, opposite) {
                    return rectangle.accepted(model, -offset, opposite);
                }
            }
        }
        Err(Fault::Stuck)
    }

    /// The logarithms of the hat and the squeeze at `x`.
    pub fn outline(&self, x: f64) -> [f64; 2] {
        [self.level - 2.0 * ln(self.reach(x - self.centre).max(1.0)), f64::NEG_INFINITY]
    }
}
