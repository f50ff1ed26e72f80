//! The ratio of uniforms from a rectangle: m + v/u is a draw when u² ≤ f(m + v/u).

use crate::analysis::mode::Point;
use crate::fault::Fault;
use crate::method::{MOST_TRIALS, h_above};
use crate::number::floats::unit;
use crate::number::math::{exp, ln};
use crate::number::special::ln_add_exp;
use crate::target::Model;
use core::f64::consts::SQRT_2;
use rand_core::Rng;

/// The centre m, the level of f, the bounds on −v and v, the factor by which the density may pass the
/// rectangle, and how many trials a draw may take.
pub type Words = [f64; 6];

pub fn words(top: Point, [left, right]: [f64; 2], slack: f64) -> Words {
    [top.x, top.h, left, right, 1.0 + slack, MOST_TRIALS as f64]
}

/// The logarithm of the hat's area, which is twice the rectangle's.
pub fn log_hat(words: &[f64], mirror: bool) -> f64 {
    words[1] + ln(2.0 * (words[2] + words[3]) * if mirror { SQRT_2 / 2.0 } else { 1.0 })
}

/// ln f(m + offset), checked against the rectangle.
#[inline(always)]
fn height<M: Model>(words: &[f64], model: &M, offset: f64) -> Result<f64, Fault> {
    // The test is made before rounding, so that the mass next to an end is kept.
    let ([lower, upper], x) = (model.spec().support, words[0] + offset);
    if !(offset > lower - words[0] && offset < upper - words[0]) {
        return Ok(f64::NEG_INFINITY);
    }
    let h = h_above(model, model.spec().confine(x), words[1], words[4])?;
    if words[4] < f64::INFINITY {
        let reach = offset / words[2 + usize::from(offset > 0.0)];
        if exp(h) * (reach * reach).max(1.0) > words[4] {
            return Err(Fault::AboveHat { x });
        }
    }
    Ok(h)
}

/// With `mirror`, draws from f(m + x) + f(m − x), whose region fills more of its rectangle, and picks a side.
#[inline]
pub fn draw<M: Model, R: Rng + ?Sized>(
    words: &[f64],
    mirror: bool,
    model: &M,
    rng: &mut R,
) -> Result<f64, Fault> {
    let words = &words[..6];
    for _ in 0..words[5] as usize {
        let u = unit(rng.next_u64()) * if mirror { SQRT_2 } else { 1.0 };
        let offset = (unit(rng.next_u64()) * (words[2] + words[3]) - words[2]) / u;
        // The logarithm of u need not wait for the division, as an exponential of h would.
        let (y, h) = (ln(u * u), height(words, model, offset)?);
        if y <= h {
            return Ok(model.spec().confine(words[0] + offset));
        } else if mirror && y <= ln_add_exp(h, height(words, model, -offset)?) {
            return Ok(model.spec().confine(words[0] - offset));
        }
    }
    Err(Fault::Stuck)
}

pub fn outline(words: &[f64], x: f64) -> Option<[f64; 2]> {
    let reach = (x - words[0]).abs() / words[2 + usize::from(x > words[0])];
    Some([words[1] - 2.0 * ln(reach.max(1.0)), f64::NEG_INFINITY])
}
