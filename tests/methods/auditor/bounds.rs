//! Whether the typed density lies between a squeeze and a hat, and has no mass where there is no hat.

use super::{Typed, Verdict};
use rvg::__private::Target;

/// A flaw that moves less than this share of the mass does not count. A table may leave out 1e-12.
const NEGLIGIBLE: f64 = 1e-11;
/// Nor does one that is gone this many floats away.
const FEW_FLOATS: f64 = 32.0;
/// How many times the distance of a probe beyond the outermost point is doubled.
const DOUBLINGS: i32 = 12;

/// The typed density on the scale of a table.
pub struct Bounds<'a> {
    typed: Typed<'a>,
    is_discrete: bool,
    support: [f64; 2],
    /// The constant that the sampler has taken out of h.
    offset: f64,
    /// How far h may pass a bound by rounding alone.
    pub slack: f64,
    /// The logarithm of the whole mass, roughly.
    pub log_mass: f64,
}

impl<'a> Bounds<'a> {
    /// Fails if the h by which the sampler accepts a trial is not the typed one.
    pub fn new(typed: Typed<'a>, model: &dyn Target, is_discrete: bool) -> Result<Self, String> {
        let support = model.numbers().support;
        let mut bounds = Self { typed, is_discrete, support, offset: 0.0, slack: 0.0, log_mass: 0.0 };
        let cells = typed.points.windows(2).map(|pair| {
            let (x, width) = (bounds.snapped(pair[0].0.midpoint(pair[1].0)), pair[1].0 - pair[0].0);
            Cell { x, width, share: pair[1].1 - pair[0].1, h: bounds.h(x) }
        });
        let cells: Vec<Cell> = cells.filter(|cell| cell.share > 0.0 && cell.h.is_finite()).collect();
        let offset = median(&cells, |cell| cell.h - model.h(cell.x));
        let log_mass = median(&cells, |cell| cell.h + cell.width.ln() - cell.share.ln()) - offset;
        let mut worst = 0f64;
        for cell in cells.iter().filter(|cell| cell.share > 1e-6) {
            let ours = model.h(cell.x);
            let is_off = |x: f64| !((bounds.h(x) - offset - ours).abs() <= typed.rounding);
            let [left, _, right] = bounds.around(cell.x).map(|x| bounds.h(x) - offset);
            if !is_off(cell.x) {
                worst = worst.max((cell.h - offset - ours).abs());
            } else if !(left.min(right) - typed.rounding..=left.max(right) + typed.rounding).contains(&ours) {
                return Err(format!("h is {ours:?} at {:?}, and {:?} as typed", cell.x, cell.h - offset));
            }
        }
        // What rounding has shown is a closer limit than what it might have.
        let slack = typed.rounding.min(1e-9 + 1e-14 * (offset.abs() + log_mass.abs()) + 16.0 * worst);
        (bounds.offset, bounds.log_mass, bounds.slack) = (offset, log_mass, slack);
        Ok(bounds)
    }

    fn snapped(&self, x: f64) -> f64 {
        if self.is_discrete { x.floor() } else { x }
    }

    pub fn h(&self, x: f64) -> f64 {
        let x = self.snapped(x);
        let is_inside = x > self.support[0] && x < self.support[1];
        if is_inside { (self.typed.h)(x) - self.offset } else { f64::NEG_INFINITY }
    }

    fn around(&self, x: f64) -> [f64; 3] {
        let step = if self.is_discrete { 0.0 } else { FEW_FLOATS * f64::EPSILON * x.abs() };
        [
            (x - step).max(self.support[0].next_up()).min(x),
            x,
            (x + step).min(self.support[1].next_down()).max(x),
        ]
    }

    /// Checks the logarithms of a hat and a squeeze at `x`, which stands for a stretch of this width.
    pub fn check(&self, x: f64, width: f64, [hat, squeeze]: [f64; 2]) -> Verdict {
        let share = |level: f64| (level + width.ln() - self.log_mass).exp();
        let passes = |high: f64, low: f64| high > low + self.slack && share(high) - share(low) > NEGLIGIBLE;
        let is_outside = |h: f64| [passes(h, hat), passes(squeeze, h)];
        let sides = is_outside(self.h(x));
        // A draw at an end is moved inside.
        let is_end = self.support.contains(&x);
        let is_wrong = hat.is_nan()
            || (!is_end
                && sides != [false; 2]
                && self.around(x).into_iter().all(|x| is_outside(self.h(x)) == sides));
        if is_wrong {
            return Err(format!("h is {:?} at {x:?}, and not between {squeeze:?} and {hat:?}", self.h(x)));
        }
        Ok(())
    }

    /// The points, the places between them and some beyond, each with the width that it stands for.
    fn probes(&self) -> impl Iterator<Item = (f64, f64)> {
        let points = self.typed.points;
        let inner = points.windows(2).flat_map(|pair| {
            let (x, width) = (pair[0].0, pair[1].0 - pair[0].0);
            [0.01, 0.37, 0.71].map(|part| (x + part * width, width / 3.0))
        });
        let ends = [[0, 1], [points.len() - 1, points.len() - 2]].map(|end| end.map(|i| points[i].0));
        let outer = ends.into_iter().flat_map(|[end, next]| {
            let distances = (0..DOUBLINGS).map(move |i| (end - next) * 2f64.powi(i));
            distances.map(move |distance| (end + distance, distance.abs() / 2.0))
        });
        inner.chain(outer).filter(|&(x, _)| x > self.support[0] && x < self.support[1])
    }

    /// Checks a hat that is known only by its `outline`.
    pub fn audit_hat(&self, outline: &dyn Fn(f64) -> Option<[f64; 2]>) -> Verdict {
        self.probes().try_for_each(|(x, width)| self.check(x, width, outline(x).unwrap_or(NO_HAT)))
    }

    /// Checks that some stretches do not overlap, and hold all of the mass.
    pub fn audit_cover(&self, mut stretches: Vec<[f64; 2]>) -> Verdict {
        stretches.sort_by(|a, b| a[0].total_cmp(&b[0]));
        for pair in stretches.windows(2) {
            let (end, start) = (pair[0][1], pair[1][0]);
            if start < end {
                return Err(format!("two steps overlap from {start:?} to {end:?}"));
            } else if start > end {
                self.check(end.midpoint(start), start - end, NO_HAT)?;
            }
        }
        let is_covered = |x: f64| {
            let before = stretches.partition_point(|stretch| stretch[0] <= x);
            before > 0 && x <= stretches[before - 1][1]
        };
        self.probes().filter(|&(x, _)| !is_covered(x)).try_for_each(|(x, width)| self.check(x, width, NO_HAT))
    }

    /// Checks the cell of a pole, in which e^`log_mass` is spread as a power of the distance from one end.
    pub fn check_pole(&self, [left, right]: [f64; 2], power: f64, log_mass: f64) -> Verdict {
        let (pole, outer) = if power > 0.0 { (left, right) } else { (right, left) };
        for x in [outer, pole.midpoint(outer)] {
            let distance = (x - pole).abs();
            let typed = self.h(x) + distance.ln() - power.abs().ln();
            let ours = log_mass + power.abs() * (distance / (right - left)).ln();
            let [typed, ours] = [typed, ours].map(|level| (level - self.log_mass).exp());
            if (typed - ours).abs() > self.typed.accuracy + self.slack * ours {
                return Err(format!("{ours:e} of the mass is between {pole:?} and {x:?}, and not {typed:e}"));
            }
        }
        Ok(())
    }
}

const NO_HAT: [f64; 2] = [f64::NEG_INFINITY; 2];

/// The stretch between two points, by its middle.
struct Cell {
    x: f64,
    width: f64,
    share: f64,
    h: f64,
}

/// The value that has half of the mass on each side.
fn median(cells: &[Cell], value: impl Fn(&Cell) -> f64) -> f64 {
    let mut rows: Vec<(f64, f64)> = cells.iter().map(|cell| (value(cell), cell.share)).collect();
    rows.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut rest = rows.iter().map(|row| row.1).sum::<f64>() / 2.0;
    let middle = rows.iter().find(|row| {
        rest -= row.1;
        rest <= 0.0
    });
    middle.map_or(f64::NAN, |row| row.0)
}
