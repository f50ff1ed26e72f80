//! The global maximum of a function, over the part of the support that holds the density's mass.

use super::cell::{Cell, Kind};
use super::cover::HeapCover;
use crate::model::log_function::LogFunction;
use crate::model::{Evidence, LOG_ZERO, Target};
use crate::number::ShortArray;
use crate::number::floats::split;
use crate::setup::search::golden::golden_section;
use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Ordering;

/// A stretch with less than this share of the mass is left out: 2⁻⁸⁰, so that all of them have under 2⁻⁶⁴.
const LOG_NEGLIGIBLE: f64 = -55.5;
/// After as many splits as a cover may have cells, the bound is left unproved.
const MOST_SPLITS: usize = 30_000;
/// How far the bound may be above the maximum, in logarithms, once the search has grown long.
const LOOSE: f64 = 5e-4;
/// How far it may be while the search is short. A smooth maximum gets there in a few dozen splits.
const TIGHT: f64 = 1e-7;
/// A search that takes more splits than this has a flat maximum, or many.
const SHORT: usize = 400;
/// A stretch that cannot be bounded spoils no proof if it has less than this share of the mass: 2·10⁻¹².
const LOG_UNSEEN: f64 = -27.0;
/// A function is taken to be unbounded if it rises by this much at each of two steps towards a point,
const LEAST_RISE: f64 = 1e-3;
/// and the second rise is at least this part of the first. Towards a limit, the rises shrink faster.
const UNFLAGGING: f64 = 0.2;

/// Bounds on the maximum of a logarithm.
pub struct Supremum {
    /// Where the highest value was seen.
    pub x: f64,
    /// A lower bound on that value.
    pub seen: f64,
    /// An upper bound on the function, if it is proved; otherwise a little more than `seen`.
    pub bound: f64,
    /// That `bound` holds. It rests on the cover, which says where the mass is.
    pub evidence: Evidence,
}

/// The function grows without bound towards this point.
pub struct Unbounded(pub f64);

/// A stretch, with bounds on the function and on the density.
struct Candidate {
    function: Cell,
    density: Cell,
}

impl Ord for Candidate {
    fn cmp(&self, other: &Self) -> Ordering {
        self.function.peak.total_cmp(&other.function.peak)
    }
}
impl PartialOrd for Candidate {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
impl PartialEq for Candidate {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}
impl Eq for Candidate {}

impl Supremum {
    /// Branch and bound over `range`. It may stop once the bound is below `enough`; a finite `enough` also
    /// keeps it going, as long as it can, until the bound or the maximum is on one side of that value.
    pub fn find(
        function: &dyn LogFunction,
        target: &dyn Target,
        cover: &HeapCover,
        range: [f64; 2],
        enough: f64,
    ) -> Result<Self, Unbounded> {
        let mut best = Self {
            x: range[0],
            seen: f64::NEG_INFINITY,
            bound: f64::NEG_INFINITY,
            evidence: Evidence::Proved,
        };
        let matters = |density: &Cell| density.log_box() > cover.log_area + LOG_NEGLIGIBLE;
        let mut heap = BinaryHeap::new();
        for cell in cover.cells().filter(|cell| matters(cell) && !matches!(cell.kind, Kind::Pole { .. })) {
            let (left, right) = (cell.left.max(range[0]), cell.right.min(range[1]));
            if left < right {
                let density =
                    if right - left < cell.width() { Cell::new(&target, left, right) } else { *cell };
                heap.push(Candidate { function: best.note(Cell::new(function, left, right)), density });
            }
        }
        for cell in cover.cells().filter(|cell| cell.left >= range[0] && cell.right <= range[1]) {
            if let Kind::Pole { power } = cell.kind {
                best.check_point(
                    function,
                    if power > 0.0 { cell.left } else { cell.right },
                    cell.width(),
                    range,
                )?;
            }
        }
        if function.over(range[0], range[0]).is_none() {
            best.search_points(function, range);
        }
        for splits in 0.. {
            let Some(Candidate { function: cell, density }) =
                heap.pop().filter(|_| best.evidence == Evidence::Proved)
            else {
                break;
            };
            let undecided = best.seen < enough && splits < MOST_SPLITS / 2;
            let slack = if undecided {
                0.0
            } else if splits < SHORT {
                TIGHT
            } else {
                LOOSE
            };
            if cell.peak <= enough.max(best.seen + slack) {
                best.bound = best.bound.max(cell.peak);
                break;
            }
            let halves = cell.split(function).zip(density.split(&target)).filter(|_| cell.kind == Kind::Open);
            match halves {
                _ if splits == MOST_SPLITS => best.evidence = Evidence::Checked,
                Some((functions, densities)) => {
                    let halves = functions.into_iter().zip(densities).filter(|(_, density)| matters(density));
                    heap.extend(
                        halves.map(|(half, density)| Candidate { function: best.note(half), density }),
                    );
                }
                None if cell.peak <= best.seen + LOOSE => best.bound = best.bound.max(cell.peak),
                // Between neighbouring floats only the ends can be drawn.
                None if split(cell.left, cell.right).is_none() => {
                    best.check_point(function, cell.left, 1024.0 * cell.width(), range)?
                }
                None if density.log_box() < cover.log_area + LOG_UNSEEN => {}
                None => best.evidence = Evidence::Checked,
            }
        }
        best.climb_to_ends(function, range)?;
        best.bound =
            best.bound.max(best.seen + if best.evidence == Evidence::Proved { 1e-12 } else { LOOSE });
        Ok(Self { evidence: best.evidence.and(cover.evidence), ..best })
    }

    fn note(&mut self, cell: Cell) -> Cell {
        self.see(cell.left, cell.ends[0][0]);
        self.see(cell.right, cell.ends[1][0]);
        cell
    }

    fn see(&mut self, x: f64, value: f64) {
        if value > self.seen {
            (self.x, self.seen) = (x, value);
        }
    }

    /// With no enclosures, the best that can be done is to climb every hill of a grid.
    fn search_points(&mut self, function: &dyn LogFunction, range: [f64; 2]) {
        self.evidence = Evidence::Checked;
        let value = |x: f64| function.at(x).lo;
        let mut points = crate::setup::search::grid::points(range);
        points.retain(|x| x.abs() < 1e30);
        points.insert(points.partition_point(|&x| x < self.x), self.x);
        points.dedup();
        let values: Vec<f64> = points.iter().map(|&x| value(x)).collect();
        for i in 1..points.len().saturating_sub(1) {
            if values[i] > values[i - 1] && values[i] >= values[i + 1] && values[i] > self.seen - 50.0 {
                let (x, top) = golden_section(&value, [points[i - 1], points[i], points[i + 1]], 1e-9);
                self.see(x, top);
            }
        }
    }

    /// Tells a pole at `x` from a removable point, by how the function behaves down to `distance` from it.
    fn check_point(
        &mut self,
        function: &dyn LogFunction,
        x: f64,
        distance: f64,
        range: [f64; 2],
    ) -> Result<(), Unbounded> {
        for direction in [-1.0, 1.0] {
            // The second steps are for a support that has few floats.
            let beside = |steps: [f64; 3]| steps.mapped(|step| x + direction * step * distance.max(1e-300));
            let mut approaches = [[1e4, 1e2, 1.0], [4.0, 0.25, 1.0 / 64.0]].into_iter().map(beside);
            if let Some(points) = approaches.find(|points| (range[0]..=range[1]).contains(&points[0])) {
                self.check_rise(points.mapped(|near| (near, function.at(near).lo)), x)?;
            }
        }
        Ok(())
    }

    /// Follows the function past the mass to each end, where it may have its limit or no bound.
    fn climb_to_ends(&mut self, function: &dyn LogFunction, range: [f64; 2]) -> Result<(), Unbounded> {
        if self.seen > 1e290 {
            return Err(Unbounded(self.x));
        }
        for (side, end) in range.into_iter().enumerate() {
            let mut last = [(end, f64::NEG_INFINITY); 3];
            let mut x = 0.5 * range[0] + 0.5 * range[1];
            x = if x.abs() > 1e300 { range[1 - side] } else { x };
            let mut pending = 0;
            while let Some(next) = split(x.min(end), x.max(end)) {
                (x, pending) = (next, pending + 1);
                let value = function.at(x);
                // Bisection slows down next to a float; keep to steps that change the distance by much.
                let far_step = pending >= 4 || !(0.2..5.0).contains(&(x / last[2].0).abs());
                if value.width() < 1e-4 * (1.0 + value.lo.abs()) && value.lo.is_finite() && far_step {
                    (last, pending) = ([last[1], last[2], (x, value.lo)], 0);
                    self.see(x, value.lo);
                }
                // A rise that ends where the density is zero does not go on.
                if value.hi < LOG_ZERO && value.is_defined() {
                    last = [(x, f64::NEG_INFINITY); 3];
                }
                if x.abs() > 1e150 && end.abs() == f64::MAX {
                    break;
                }
            }
            self.check_rise(last, if end.abs() == f64::MAX { end * 2.0 } else { end })?;
        }
        Ok(())
    }

    fn check_rise(&mut self, [a, b, c]: [(f64, f64); 3], towards: f64) -> Result<(), Unbounded> {
        self.see(c.0, c.1);
        let rising = a.1.is_finite() && b.1 > a.1 + LEAST_RISE && c.1 > b.1 + LEAST_RISE;
        if rising && c.1 - b.1 > UNFLAGGING * (b.1 - a.1) { Err(Unbounded(towards)) } else { Ok(()) }
    }
}
