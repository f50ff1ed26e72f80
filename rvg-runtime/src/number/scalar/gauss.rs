//! Gauss's rule of five points, and the integral of a function that is known only at points.

use crate::number::ShortArray;
use arrayvec::ArrayVec;

/// On 0..1.
pub const NODES: [f64; 5] = [
    0.046_910_077_030_668_004,
    0.230_765_344_947_158_45,
    0.5,
    0.769_234_655_052_841_5,
    0.953_089_922_969_332,
];
pub const WEIGHTS: [f64; 5] = [
    0.118_463_442_528_094_54,
    0.239_314_335_249_683_24,
    0.284_444_444_444_444_44,
    0.239_314_335_249_683_24,
    0.118_463_442_528_094_54,
];

const FIRST_PANELS: u8 = 8;
const MOST_PANELS: usize = 400;
/// Up to this many panels are spent in looking for an integrand that is zero at every node.
const MOST_BLANK: usize = 100;
/// The error that is aimed at, and the most that is returned, relative to the integral of |f|.
const TOLERANCE: [f64; 2] = [1e-13, 1e-6];

#[derive(Clone, Copy)]
struct Panel {
    ends: [f64; 2],
    halves: [f64; 2],
    error: f64,
}

fn rule([left, right]: [f64; 2], f: &mut dyn FnMut(f64) -> f64) -> f64 {
    (0..NODES.len()).map(|i| WEIGHTS[i] * (right - left) * f(left + NODES[i] * (right - left))).sum()
}

impl Panel {
    fn parts([left, right]: [f64; 2]) -> [[f64; 2]; 2] {
        [[left, 0.5 * (left + right)], [0.5 * (left + right), right]]
    }

    fn new(ends: [f64; 2], whole: f64, f: &mut dyn FnMut(f64) -> f64) -> Self {
        let halves = Self::parts(ends).mapped(|half| rule(half, f));
        Self { ends, halves, error: (halves[0] + halves[1] - whole).abs() }
    }
}

/// The integral of `f` from `a` to `b`, by halving the worst panel; NaN if that does not converge.
pub fn integral(a: f64, b: f64, f: &mut dyn FnMut(f64) -> f64) -> f64 {
    if !(a < b) {
        return if a > b {
            -integral(b, a, f)
        } else if a == b {
            0.0
        } else {
            f64::NAN
        };
    } else if a.is_infinite() && b.is_infinite() {
        return integral(a, 0.0, f) + integral(0.0, b, f);
    }
    // Each end is met as s goes to zero from its own side, where floats are dense. Squares soften a pole there.
    let (fixed, direction) = if a.is_finite() { (a, 1.0) } else { (b, -1.0) };
    let unit = if (b - a).is_finite() { 0.5 * (b - a) } else { fixed.abs().max(1.0) };
    let mut mapped = |s: f64| {
        let (t, stretch) = match () {
            () if s > 0.0 => (fixed + direction * unit * s * s, 2.0 * s),
            () if (b - a).is_finite() => (b - unit * s * s, -2.0 * s),
            () => (fixed + direction * unit / (s * s), -2.0 / (s * s * s)),
        };
        let value = if t > a && t < b { f(t) } else { 0.0 };
        if value == 0.0 { 0.0 } else { value * stretch * unit }
    };
    let mut panels = ArrayVec::<Panel, MOST_PANELS>::new();
    for i in 0..FIRST_PANELS {
        let ends = [i, i + 1].mapped(|i| 2.0 * f64::from(i) / f64::from(FIRST_PANELS) - 1.0);
        panels.push(Panel::new(ends, rule(ends, &mut mapped), &mut mapped));
    }
    loop {
        let (mut sum, mut size, mut error, mut worst) = (0.0, 0.0, 0.0, 0);
        for (i, panel) in panels.iter().enumerate() {
            sum += panel.halves[0] + panel.halves[1];
            size += panel.halves[0].abs() + panel.halves[1].abs();
            error += panel.error;
            worst = if panel.error > panels[worst].error { i } else { worst };
        }
        if size == 0.0 && panels.len() < MOST_BLANK {
            // A limit that stands in for infinity leaves the whole integrand next to the other end.
            let reach = |&i: &usize| match panels[i].ends {
                [0.0, end] | [end, 0.0] => end.abs().to_bits(),
                _ => 0,
            };
            worst = (0..panels.len()).max_by_key(reach).unwrap_or(worst);
        } else if !(error > TOLERANCE[0] * size) || panels.is_full() {
            return if error <= TOLERANCE[1] * size { sum } else { f64::NAN };
        }
        let Panel { ends, halves, .. } = panels.swap_remove(worst);
        panels.extend([0, 1].mapped(|side| Panel::new(Panel::parts(ends)[side], halves[side], &mut mapped)));
    }
}
