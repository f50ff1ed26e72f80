//! An exponential for the inside of a draw, where a call would cost more than the rest of it.

use super::floats::ROUNDER;
use core::f64::consts::LN_2;

/// The arguments that it takes.
pub const REACH: [f64; 2] = [-708.0, 708.0];
const STEPS: usize = 256;
const STEP: f64 = LN_2 / STEPS as f64;

/// The bits of 2^(i / [`STEPS`]), less the part that adding i to an exponent brings.
static POWERS: [u64; STEPS] = {
    let (mut powers, mut i) = ([0; STEPS], 0);
    while i < STEPS {
        let (mut sum, mut term) = (1.0, 20.0);
        while term > 0.0 {
            (sum, term) = (1.0 + sum * (i as f64 * STEP) / term, term - 1.0);
        }
        powers[i] = f64::to_bits(sum) - ((i as u64) << 44);
        i += 1;
    }
    powers
};

/// eᵗ for a t within an ulp or two of the one given, which must be within [`REACH`].
#[inline(always)]
pub fn quick_exp(t: f64) -> f64 {
    quick_exp_times(1.0, t)
}

/// The same times a factor, which adds nothing to the wait.
#[inline(always)]
pub fn quick_exp_times(factor: f64, t: f64) -> f64 {
    let steps = t * (1.0 / STEP);
    let whole = (steps + ROUNDER).to_bits();
    // x87 registers keep the fraction that the sum should have lost.
    let r = steps
        - if cfg!(target_arch = "x86") { f64::from(whole as i32) } else { f64::from_bits(whole) - ROUNDER };
    let power = f64::from_bits(POWERS[whole as usize % STEPS].wrapping_add(whole << 44));
    let (c2, c3, c4) =
        const { (STEP * STEP / 2.0, STEP * STEP * STEP / 6.0, STEP * STEP * STEP * STEP / 24.0) };
    (factor * power) * ((1.0 + r * STEP) + (r * r) * ((c2 + r * c3) + (r * r) * c4))
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_is_as_right_as_its_argument() {
        for t in (-70_000..70_000).map(|i| f64::from(i) * 0.010_01) {
            assert!(
                (super::quick_exp(t) / libm::exp(t) - 1.0).abs() < (3.0 + 1.5 * t.abs()) * f64::EPSILON,
                "{t}"
            );
        }
    }
}
