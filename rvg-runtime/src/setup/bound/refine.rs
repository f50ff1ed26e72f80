//! Makes a cover, by splitting the cells whose bounds leave the most mass in doubt.

use super::cell::{Cell, Kind};
#[cfg(feature = "alloc")]
use super::cover::HeapCover;
use super::cover::{Cover, Ranked, area};
use super::{poles, tails};
use crate::error::Fault;
use crate::model::log_function::LogFunction;
use crate::model::{Evidence, NOISE_LIMIT, Target};
use crate::number::ShortArray;
use crate::number::floats::{rough_ln, ulp};
use crate::number::math::{exp, ln};
use crate::setup::list::List;

const INFINITY: f64 = f64::INFINITY;

/// Past this many cells the goal is relaxed, so that set-up time follows the size of the expression and
/// not the number of its modes.
const COMFORTABLE: f64 = 1200.0;

/// Past this many cells, one whose ends are lost in rounding is not worth splitting. It is enough for every
/// octave on both sides of zero.
const MOST_BLURRED: usize = 6000;
/// The cells that are kept free, for the poles that may replace blind ones.
const ROOM_FOR_POLES: usize = 8;
/// The goal at [`COMFORTABLE`] cells, which is that of `table`. It is relaxed with the cube of their number.
const CROWDED_GOAL: f64 = 1e-3;
/// A round splits the cells within this range of the worst, in logarithms: enough to make headway, and not so
/// many that it overshoots the goal.
const ROUND: [f64; 2] = [0.2, 3.0];
/// A cover that ran out of room still serves if it needs at most about this many trials for a draw.
const MOST_WASTE: f64 = 50.0;
/// With less than this share of the budget left, the goal is the one after it: slower draws are better than none.
/// With half of that, any cover that serves will do.
const HURRY: f64 = 0.3;
const HURRIED_GOAL: f64 = 4.0;
/// Blur under this cannot add up to [`NOISE_LIMIT`], so it is not worth an exponential.
const VISIBLE_BLUR: f64 = 1e-6;

/// Areas as multiples of e^scale.
#[derive(Default)]
struct Totals {
    scale: f64,
    upper: f64,
    lower: f64,
    /// What splitting could remove from `upper - lower`.
    open: f64,
}

fn rank(cell: Cell) -> Ranked {
    let key = match cell.kind {
        Kind::Open if cell.peak == INFINITY => INFINITY,
        Kind::Open => cell.peak + rough_ln(cell.width()) + rough_ln(cell.gap()),
        _ => -INFINITY,
    };
    (key, cell)
}

impl<S: List<Ranked>> Cover<S> {
    /// See [`Cover::fill`].
    pub fn new(target: &dyn Target, goal: f64) -> Result<Self, Fault> {
        let mut cover = Self::empty();
        cover.fill(target, goal).map(|()| cover)
    }

    /// One with no cells yet.
    #[inline(always)]
    pub fn empty() -> Self {
        Self { cells: S::default(), log_area: 0.0, evidence: Evidence::Checked }
    }

    /// Refines until the area between the lines is `goal` times the area under the lower ones. It works in place, since
    /// each move of cells that are on the stack would take their room again.
    pub fn fill(&mut self, target: &dyn Target, goal: f64) -> Result<(), Fault> {
        let built = match self.build(target, goal) {
            // A loose bound far out may put mass where rounding is gross, which a closer look takes away.
            Err(fault @ Fault::Precision { .. })
                if goal > CROWDED_GOAL && S::CAPACITY > MOST_BLURRED && self.cells.len() <= MOST_BLURRED =>
            {
                self.build(target, CROWDED_GOAL).map_err(|_| fault)
            }
            built => built,
        };
        built.map_err(|fault| if target.is_stepped() { fault } else { poles::explain(target, fault) })
    }

    fn build(&mut self, target: &dyn Target, goal: f64) -> Result<(), Fault> {
        self.cells.clear();
        self.log_area = 0.0;
        self.evidence = if target.numbers().is_opaque() { Evidence::Checked } else { Evidence::Proved };
        let function: &dyn LogFunction = &target;
        #[cfg(feature = "alloc")]
        let frugal = super::frugal::Frugal::new(target);
        #[cfg(feature = "alloc")]
        let function = frugal.as_ref().map_or(function, |frugal| frugal);
        self.seed(target, function)?;
        let mut beyond = self.beyond_floats(target, tails::FLOOR)?;
        for i in 1..self.cells.len() {
            sift_up(&mut self.cells, i);
        }
        self.refine(target, function, goal)?;
        self.cells.sort_unstable_by(|a, b| a.1.left.total_cmp(&b.1.left));
        if let Some(cell) =
            self.cells().find(|cell| target.is_stepped() && cell.peak == INFINITY && cell.width() == 1.0)
        {
            return Err(Fault::NotIntegrable { x: cell.left });
        }
        let totals = self.totals();
        self.log_area = totals.scale + ln(0.5 * (totals.upper + totals.lower));
        if self.log_area < 0.5 * tails::FLOOR && self.log_area.is_finite() {
            beyond = self.beyond_floats(target, self.log_area + tails::FLOOR)?;
        }
        if self.cells().any(|cell| cell.kind == Kind::Blind) {
            poles::model_blind_runs(target, self)?;
        }
        self.check_precision()?;
        self.check_height()?;
        if beyond > self.log_area + tails::LOG_DROPPED {
            return Err(Fault::BeyondFloats);
        }
        Ok(())
    }

    fn seed(&mut self, target: &dyn Target, function: &dyn LogFunction) -> Result<(), Fault> {
        let [lower, upper] = target.numbers().range();
        if target.numbers().is_opaque() {
            #[cfg(feature = "alloc")]
            if S::CAPACITY > crate::setup::search::hills::MOST_POINTS {
                return self.seed_at(function, &crate::setup::search::hills::points(target)?);
            }
            Err(Fault::NeedsAllocator)
        } else if target.is_stepped() {
            // A point in a cell has 52 random bits. In one that is no longer than this, they reach every block of integers.
            let far = (0..5).map(|i| (1u64 << (44 + 4 * i)) as f64);
            let inner =
                far.clone().rev().map(|x| -x).chain([0.0]).chain(far).filter(|&x| x > lower && x < upper);
            self.seed_at(
                function,
                &[lower].into_iter().chain(inner).chain([upper]).collect::<arrayvec::ArrayVec<f64, 13>>(),
            )
        } else if lower < 0.0 && upper > 0.0 {
            self.seed_at(function, &[lower, 0.0, upper])
        } else {
            self.seed_at(function, &[lower, upper])
        }
    }

    fn seed_at(&mut self, function: &dyn LogFunction, points: &[f64]) -> Result<(), Fault> {
        let mut cell = Cell::new(function, points[0], points[1]);
        self.cells.push(rank(cell));
        for &right in &points[2..] {
            cell = cell.followed_to(function, right);
            self.cells.push(rank(cell));
        }
        Ok(())
    }

    /// Splits the worst cell. Returns its halves, or nothing if there is no room or no such cell.
    fn split_worst(&mut self, function: &dyn LogFunction) -> Option<[Cell; 2]> {
        // The cells of poles need some room.
        let (key, worst) = &self.cells[0];
        let blurred = self.cells.len() > MOST_BLURRED && worst.noise() > 1.0;
        if self.cells.len() + ROOM_FOR_POLES >= S::CAPACITY || *key == -INFINITY || blurred {
            return None;
        }
        let halves = self.cells[0].1.split(function)?;
        self.cells[0] = rank(halves[0]);
        sift_down(&mut self.cells);
        self.cells.push(rank(halves[1]));
        let last = self.cells.len() - 1;
        sift_up(&mut self.cells, last);
        Some(halves)
    }

    fn refine(&mut self, target: &dyn Target, function: &dyn LogFunction, goal: f64) -> Result<(), Fault> {
        // Until the mass is found, bounds differ by such factors that only the largest ones matter.
        let log_lower = |cell: &Cell| cell.peak + ln(cell.width() * cell.mean_found());
        let mut found = self.cells().map(log_lower).fold(-INFINITY, f64::max);
        while self.cells[0].0 > found + 2.0 + ln(self.cells.len() as f64) {
            let Some(halves) = self.split_worst(function).filter(|_| target.spare() >= 0.0) else {
                return self.settle_for_less(target);
            };
            found = halves.iter().map(log_lower).fold(found, f64::max);
        }
        let is_hurried = || target.spare() < HURRY;
        while self.cells[0].0 > -INFINITY {
            let totals = self.totals();
            let crowding = self.cells.len() as f64 / COMFORTABLE;
            let allowed =
                totals.lower * goal.max(CROWDED_GOAL * crowding * crowding * crowding).min(goal.max(1.0));
            let is_enough = totals.open <= allowed
                || (is_hurried() && totals.open <= HURRIED_GOAL * totals.lower)
                || (target.spare() < 0.5 * HURRY && self.settle_for_less(target).is_ok());
            if is_enough && self.cells[0].0 < INFINITY {
                break;
            }
            // A gap goes with the cube of the width, and their sum with its square.
            let step = (1.5 * ln(totals.open / allowed)).clamp(ROUND[0], ROUND[1]);
            let threshold = self.cells[0].0.min(f64::MAX) - if step.is_nan() { ROUND[1] } else { step };
            while self.cells[0].0 >= threshold {
                if self.split_worst(function).is_none() || target.spare() < 0.0 {
                    return self.settle_for_less(target);
                } else if is_hurried() && self.cells.len().is_multiple_of(16) {
                    break;
                }
            }
        }
        Ok(())
    }

    /// With no room left, the upper bounds still make an exact sampler if they are not far too high.
    fn settle_for_less(&self, target: &dyn Target) -> Result<(), Fault> {
        let (key, worst) = self.cells[0];
        let totals = self.totals();
        // Within a noisy table, the lower of two heights says little of those between them.
        let has_knots = target.knot_table(0).is_some();
        let by_ends = |cell: &Cell| {
            let [a, b] = cell.ends.mapped(|[least, _]| exp(least - totals.scale));
            cell.width() * if has_knots { 0.5 * (a + b) } else { a.min(b) }
        };
        if key < INFINITY && totals.upper <= MOST_WASTE * self.cells().map(by_ends).sum::<f64>() {
            Ok(())
        } else if worst.noise() > NOISE_LIMIT || worst.width() < 1e3 * ulp(worst.left) {
            Err(Fault::Precision { x: worst.left })
        } else {
            Err(Fault::TooIntricate { x: worst.left })
        }
    }

    /// The cells must be in the order of x.
    fn beyond_floats(&self, target: &dyn Target, floor: f64) -> Result<f64, Fault> {
        tails::beyond_floats(target, [self.cell(0), self.cell(self.cells.len() - 1)], floor)
    }

    fn totals(&self) -> Totals {
        let seen = || self.cells().filter(|cell| cell.kind != Kind::Blind && cell.peak < INFINITY);
        let rough = |cell: &Cell| cell.peak + rough_ln(cell.width());
        let mut totals = Totals { scale: seen().map(rough).fold(f64::MIN, f64::max), ..Totals::default() };
        for cell in seen() {
            let area = area(cell, totals.scale);
            totals.upper += area * cell.mean_hat();
            totals.lower += area * cell.mean_found();
            totals.open += if cell.kind == Kind::Open { area * cell.gap() } else { 0.0 };
        }
        totals
    }

    /// Refuses an h so large that its rounding swamps the shares of the mass by which all else is judged.
    fn check_height(&self) -> Result<(), Fault> {
        let highest = self.cells().max_by(|a, b| a.peak.total_cmp(&b.peak));
        let swamped = highest.filter(|_| self.log_area * f64::EPSILON > 1.0);
        swamped.map_or(Ok(()), |cell| Err(Fault::Precision { x: cell.left }))
    }

    fn check_precision(&self) -> Result<(), Fault> {
        if self.log_area == -INFINITY {
            return Err(Fault::ZeroDensity);
        }
        let (mut sum, mut worst) = (0.0, (0.0, 0.0));
        for cell in self.cells() {
            let blur = if cell.kind == Kind::Settled { 0.5 * cell.gap() } else { 0.0 };
            let blur = blur.max(cell.noise().min(1.0));
            // Slight blur averages out. Where it is gross, the mass itself is in doubt.
            let weight = blur * (blur / NOISE_LIMIT).max(1.0);
            let doubt = if blur > VISIBLE_BLUR { weight * self.share(cell) * cell.mean_hat() } else { 0.0 };
            sum += doubt;
            if !(doubt <= worst.0) {
                worst = (doubt, cell.left);
            }
        }
        if sum <= NOISE_LIMIT { Ok(()) } else { Err(Fault::Precision { x: worst.1 }) }
    }
}

fn sift_up(heap: &mut [Ranked], mut i: usize) {
    while i > 0 && heap[i].0 > heap[(i - 1) / 2].0 {
        heap.swap(i, (i - 1) / 2);
        i = (i - 1) / 2;
    }
}

fn sift_down(heap: &mut [Ranked]) {
    let (mut i, moving) = (0, heap[0]);
    while 2 * i + 1 < heap.len() {
        let child = 2 * i + 1;
        let child = child + usize::from(child + 1 < heap.len() && heap[child + 1].0 > heap[child].0);
        if heap[child].0 <= moving.0 {
            break;
        }
        heap[i] = heap[child];
        i = child;
    }
    heap[i] = moving;
}

#[cfg(feature = "alloc")]
impl HeapCover {
    /// Just fine enough to tell where the mass is.
    pub fn coarse(target: &dyn Target) -> Result<Self, Fault> {
        Self::new(target, 1.0)
    }
}
