//! Bounds on an h that is costly to enclose, as a likelihood of many rows is.
//!
//! One enclosure of h″ over a stretch serves every cell within it. With that, plain floats at a cell's two ends bound h
//! and its slope, and they are many times quicker than intervals.

use crate::model::Target;
use crate::model::formulas::Curve;
use crate::model::log_function::{COSTLY, LogFunction};
use crate::number::{Interval, Real};
use alloc::vec::Vec;
use core::cell::RefCell;

/// A bound on h″ serves if it is at most this many times the least that h″ may be. Cells go with the root of that.
const MOST_SLACK: f64 = 8.0;
/// Or if it leaves h within a few units of its chord.
const MOST_BEND: f64 = 16.0;
/// Where enclosures at points are wider than this, they alone can tell how far rounding goes.
const MOST_NOISE: f64 = 2e-3;

/// A range on which h is smooth.
#[derive(Clone, Copy)]
struct Stretch {
    range: [f64; 2],
    /// A bound on |h″|.
    bend: f64,
    /// How far rounding may move h: the most that it may at either end, about sixteen times the true error.
    rounding: f64,
}

/// h, with what has been learnt of it.
pub struct Frugal<'a> {
    target: &'a dyn Target,
    stretches: RefCell<Vec<Stretch>>,
    /// Enclosures at points, in order.
    points: RefCell<Vec<(f64, Interval)>>,
}

impl<'a> Frugal<'a> {
    /// Nothing unless h is costly, and may be smooth.
    pub fn new(target: &'a dyn Target) -> Option<Self> {
        let is_smooth =
            !target.numbers().is_opaque() && !target.is_stepped() && target.knot_table(0).is_none();
        (is_smooth && target.steps() > COSTLY).then(|| Self {
            target,
            stretches: RefCell::default(),
            points: RefCell::default(),
        })
    }

    fn stretch(&self, left: f64, right: f64) -> Option<Stretch> {
        self.stretches
            .borrow()
            .iter()
            .find(|stretch| stretch.range[0] <= left && right <= stretch.range[1])
            .copied()
    }

    /// Keeps a range as a stretch, if its enclosures are good enough.
    fn note(&self, range @ [left, right]: [f64; 2], Curve { h, slope, curve }: Curve<Interval>) {
        let (size, width) = (curve.magnitude(), right - left);
        let is_mild = size.hi * width * width <= MOST_BEND && size.hi * width <= 2.0 * slope.width();
        let noise = self.at(left).width().max(self.at(right).width());
        if [h, slope, curve].iter().all(|part| part.is_regular() && part.is_bounded())
            && (size.hi <= MOST_SLACK * size.lo || is_mild)
            && noise < MOST_NOISE
        {
            self.stretches.borrow_mut().push(Stretch { range, bend: size.hi, rounding: 0.5 * noise });
        }
    }
}

impl LogFunction for Frugal<'_> {
    fn at(&self, x: f64) -> Interval {
        let mut points = self.points.borrow_mut();
        let place = points.partition_point(|point| point.0 < x);
        if points.get(place).is_none_or(|point| point.0 != x) {
            let by_floats = |Stretch { rounding, .. }| {
                Some(Interval::point(self.target.h(x)) + Interval::new(-rounding, rounding))
                    .filter(|h| h.is_defined() && h.is_bounded())
            };
            points.insert(
                place,
                (x, self.stretch(x, x).and_then(by_floats).unwrap_or_else(|| self.target.at(x))),
            );
        }
        points[place].1
    }

    fn over(&self, left: f64, right: f64) -> Option<[Interval; 2]> {
        if let Some(Stretch { bend, .. }) = self.stretch(left, right).filter(|_| left < right) {
            let (first, last, width) =
                (self.at(left), self.at(right), Interval::point(right) - Interval::point(left));
            // The slope is within half of this of the chord's, and h within an eighth of this times the width.
            let turn = width * Interval::new(-bend, bend);
            return Some([
                first.hull(last) + (turn * width).scale(0.125),
                (last - first) / width + turn.scale(0.5),
            ]);
        }
        // Over many octaves, h″ has no useful bound.
        if right - left > 1e3 * left.abs().min(right.abs()).max(1.0) {
            return self.target.over(left, right);
        }
        let all: Curve<Interval> = self.target.enclose(left, right);
        self.note([left, right], all);
        Some([all.h, all.slope])
    }

    fn closely(&self, left: f64, right: f64) -> Option<[Interval; 2]> {
        self.target.closely(left, right)
    }

    fn ceiling(&self, left: f64, right: f64) -> f64 {
        self.target.ceiling(left, right)
    }
}
