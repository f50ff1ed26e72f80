//! Places that a definition's own numbers point to. A function that cannot be bounded has its mass near one as a rule.

use crate::model::Target;
use arrayvec::ArrayVec;

/// Only this many numbers are looked at, which bounds the work on long data.
const MOST_NUMBERS: usize = 1024;
/// The first few are also combined, as `own(x - a, b)` and `own(x / s, m)` combine them.
const MOST_COMBINED: usize = 12;

/// Visits each number, and the sums, differences, products and quotients of two, with both signs, inside the support.
pub fn each(target: &dyn Target, visit: &mut dyn FnMut(f64)) {
    let [lower, upper] = target.numbers().support;
    let mut both_signs =
        |x: f64| [x, -x].into_iter().filter(|&x| x > lower && x < upper).for_each(&mut *visit);
    let (mut count, mut sizes) = (0, ArrayVec::<f64, MOST_COMBINED>::new());
    target.each_landmark(&mut |number| {
        let size = number.abs();
        if count == MOST_NUMBERS || !size.is_normal() || sizes.contains(&size) {
            return;
        }
        count += 1;
        both_signs(size);
        if !sizes.is_full() {
            for &other in &sizes {
                let combined = [size + other, size - other, size * other, size / other, other / size];
                combined.into_iter().for_each(&mut both_signs);
            }
            sizes.push(size);
        }
    });
}
