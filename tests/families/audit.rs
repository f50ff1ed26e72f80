//! With no random numbers: every box is under, and every top over, the densities at the ends and inside of each slot.

use crate::ranges::{__RvgHyperbolic, __RvgWell};
use crate::shapes::{__RvgBeta, __RvgGamma, __RvgKleinNishina, __RvgStudent, __RvgVonMises};
use rvg::__private::Variable;
use rvg::__private::family::{Cell, Family, PORTIONS, Standard};

/// The least room, as a logarithm, between a density and the boxes or the hat of its cell.
fn room_in_cell(family: &Family, shape: [f64; 2], g: fn(f64, [f64; 2]) -> f64) -> f64 {
    let mut least = f64::INFINITY;
    let cell = Cell::find(family, shape).unwrap_or_else(|| panic!("no cell for {shape:?}"));
    let head = cell.head();
    let height = |w: f64| g(head.frame.t(w, shape, 2), shape) - g(head.frame.t(head.anchor, shape, 2), shape);
    let mut steps: Vec<_> = cell.steps().collect();
    let area: f64 = steps.iter().map(|step| step.top * (step.ends[1] - step.ends[0])).sum();
    assert!(area / head.portion + head.tails[0].area + head.tails[1].area < PORTIONS as f64 + 1e-9);
    steps.sort_by(|a, b| a.ends[0].total_cmp(&b.ends[0]));
    let mut reached = head.tails[0].start;
    for step in steps {
        assert_eq!(step.ends[0], reached, "the steps of {shape:?} leave a gap or overlap");
        for h in [step.ends[0], step.ends[0].midpoint(step.ends[1]), step.ends[1]].map(height) {
            least = least.min(h - step.floor.ln()).min(step.top.ln() - h);
        }
        reached = step.ends[1];
    }
    assert_eq!(reached, head.tails[1].start);
    for (tail, side) in head.tails.into_iter().zip([-1.0, 1.0]).filter(|(tail, _)| tail.area > 0.0) {
        let by_powers = family.variable == Variable::Plain;
        let area = tail.top.exp() * if by_powers { tail.start.abs() } else { 1.0 } / tail.rate;
        assert!((area / head.portion / tail.area - 1.0).abs() < 1e-9);
        for distance in [0.01, 0.3, 1.0, 4.0, 30.0f64] {
            let (w, power) = if by_powers {
                (tail.start * distance.exp(), tail.rate + 1.0)
            } else {
                (tail.start + side * distance, tail.rate)
            };
            least = least.min(tail.top - power * distance - height(w));
        }
    }
    least
}

/// Cells end at multiples of a sixteenth of an octave, or of a 128th of an even range. This has each such value that
/// `stride` picks, the float before it, and one between.
fn values([lo, hi]: [f64; 2], stride: usize) -> Vec<f64> {
    let edges: Vec<f64> = if lo > 0.0 {
        (lo.to_bits() >> 48..=hi.to_bits() >> 48)
            .filter(|slot| slot % stride as u64 == (lo.to_bits() >> 48) % stride as u64)
            .map(|slot| f64::from_bits(slot << 48))
            .collect()
    } else {
        (0..=128).step_by(stride).map(|slot| lo + (hi - lo) * f64::from(slot) / 128.0).collect()
    };
    let near = |pair: &[f64]| [pair[0].midpoint(pair[1]), pair[1].next_down(), pair[1]];
    edges.windows(2).flat_map(near).chain([lo, hi]).filter(|value| (lo..=hi).contains(value)).collect()
}

/// The least room over all cells. It is below zero where a bound fails.
pub fn least_room(family: &Family, stride: usize, g: fn(f64, [f64; 2]) -> f64) -> f64 {
    let axes = family.axes;
    let (firsts, seconds) =
        (values(axes[0].ends, stride), axes.get(1).map_or(vec![0.0], |axis| values(axis.ends, stride)));
    let shapes = firsts.iter().flat_map(|&first| seconds.iter().map(move |&second| [first, second]));
    shapes.map(|shape| room_in_cell(family, shape, g)).fold(f64::INFINITY, f64::min)
}

/// The bounds hold, and some would not if they were a fiftieth tighter.
fn audit<S: Standard>(stride: usize, g: fn(f64, [f64; 2]) -> f64) {
    let least = least_room(&S::FAMILY, stride, g);
    assert!((0.0..0.02).contains(&least), "{least}");
    assert!(S::FAMILY.axes.len() > 1 || size_of_val(S::FAMILY.words) <= 256 << 10);
}

#[test]
fn one_range() {
    audit::<__RvgGamma>(1, |t, [shape, _]| shape * t - t.exp());
    audit::<__RvgStudent>(1, |z, [nu, _]| -0.5 * (nu + 1.0) * (z * z / nu).ln_1p());
    audit::<__RvgVonMises>(1, |z, [kappa, _]| kappa * z.cos());
    audit::<__RvgHyperbolic>(1, |z, [rate, _]| -rate * z.hypot(1.0));
    audit::<__RvgWell>(1, |z, [depth, _]| depth * z * z - z.powi(4));
    audit::<__RvgKleinNishina>(1, |mu, [energy, _]| {
        let loss = 1.0 + energy * (1.0 - mu);
        (1.0 / loss + loss - 1.0 + mu * mu).ln() - 2.0 * loss.ln()
    });
}

#[test]
fn two_ranges() {
    audit::<__RvgBeta>(8, |t, [a, b]| -a * (-t).exp().ln_1p() - b * t.exp().ln_1p());
}
