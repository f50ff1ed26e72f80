//! Chooses how w follows the shape. Only the speed of a draw depends on it.

use super::band::Patch;
use crate::draw::family::cell::Frame;
use crate::number::ShortArray;
use crate::number::math::{ceil, floor, sqrt};
use crate::setup::search::probe::Probe;
use alloc::vec::Vec;

/// A top of the density, and about a standard deviation there.
#[derive(Clone, Copy)]
struct Hill {
    top: f64,
    deviation: f64,
}

fn hill(patch: &Patch, shape: [f64; 2]) -> Option<Hill> {
    let target = patch.shapes.of_t(shape, patch.range);
    let mut probe = Probe::new(&*target);
    let start = probe.near_mode().ok()?;
    let top = probe.climb(start, 1e-7, 12);
    let sharpness = sqrt(top.curve.abs()).max(top.slope.abs());
    Some(Hill { top: top.x, deviation: if sharpness.is_normal() { 1.0 / sharpness } else { 1.0 } })
}

/// Frames and their anchors: one that follows the top, and one that stays. An end of the range keeps its w in both,
/// unless the patch is free.
pub fn candidates(patch: &Patch) -> Vec<(Frame, f64)> {
    let ([lower, upper], corners) = (patch.range, patch.corners());
    let Some(hills) = corners.iter().map(|&shape| hill(patch, shape)).collect::<Option<Vec<Hill>>>() else {
        return Vec::new();
    };
    let end = [lower, upper].into_iter().find(|end| end.is_finite() && !patch.is_free);
    let width = |hill: Hill| end.map_or(hill.deviation, |end| (hill.top - end).abs() + hill.deviation);
    let fixed = |centre: f64, width: f64| Frame { centre: [centre, 0.0, 0.0], width: [width, 0.0, 0.0] };
    let fit = |value: &dyn Fn(Hill) -> f64| {
        let mut line = [hills.iter().map(|&hill| value(hill)).sum::<f64>() / hills.len() as f64, 0.0, 0.0];
        for (axis, [lo, hi]) in patch.values.into_iter().enumerate().filter(|(_, [lo, hi])| lo < hi) {
            let signed = corners
                .iter()
                .zip(&hills)
                .map(|(shape, &hill)| if shape[axis] == hi { value(hill) } else { -value(hill) });
            line[1 + axis] = 2.0 * signed.sum::<f64>() / (hills.len() as f64 * (hi - lo));
            line[0] -= line[1 + axis] * 0.5 * (lo + hi);
        }
        line
    };
    let first = hills[0];
    let frames = match end {
        _ if patch.is_free => alloc::vec![Frame { centre: fit(&|hill| hill.top), width: fit(&width) }],
        _ if (upper - lower).is_finite() => alloc::vec![fixed(lower, upper - lower)],
        Some(end) => {
            alloc::vec![Frame { centre: [end, 0.0, 0.0], width: fit(&width) }, fixed(end, width(first))]
        }
        None => alloc::vec![
            Frame { centre: fit(&|hill| hill.top), width: fit(&width) },
            fixed(
                if patch.is_stepped { floor(first.top) + 0.5 } else { first.top },
                first.deviation.min(1.0 + first.top.abs())
            )
        ],
    };
    let middle = first.top.midpoint(hills[hills.len() - 1].top) + 0.25;
    let anchor = |frame: &Frame| {
        let [centre, next] = [0.0, 1.0].mapped(|w| frame.t(w, corners[0], patch.axes));
        // Away from the very top, the densities cross in the bulk, which halves the gap between them.
        let inwards = if upper - first.top > first.top - lower { 1.0 } else { -1.0 };
        let t = match end {
            // Steps that stay are tightest if the anchor is an integer with much mass.
            _ if patch.is_stepped && frame.is_fixed() => {
                floor(middle + 0.5).min(floor(upper)).max(ceil(lower))
            }
            Some(_) => first.top + inwards * (0.7 * first.deviation).min(0.25 * (upper - lower)),
            None => first.top,
        };
        f64::from(((t - centre) / (next - centre)) as f32)
    };
    frames.into_iter().map(|frame| (frame, anchor(&frame))).collect()
}
