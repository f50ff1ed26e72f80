//! The limit on the work of set-up. It is counted and not timed, so a definition fares the same on every machine.
//!
//! No algorithm knows of it. They run on a [`Metered`] model, which stops evaluating once the budget is spent; their own
//! limits then end them quickly, and whatever they come to is replaced by the error.

use super::cost::Cost;
use super::definition::Model;
use super::formulas::{Fields, Formula, Values};
use super::knot_table::KnotTable;
use super::spec::{Settled, Spec};
use super::warp::Warp;
use crate::error::Fault;
use crate::number::{Interval, Join, Real};
use core::cell::Cell;
use rand_core::Rng;

/// The steps that any definition may take. A step is about a nanosecond of optimised code.
const STEPS: f64 = 1.5e9;
/// Or, if that is more, the steps that it takes to enclose the slope so often over its rows of data.
const PASSES: f64 = 20_000.0;
/// Or so often for each knot, and for each mass that is read from data.
const PER_ITEM: f64 = 100.0;

/// What is left of a budget.
pub struct Meter {
    cost: Cost,
    allowed: f64,
    left: Cell<f64>,
}

impl Meter {
    /// The budget of a formula that reads so many knots or masses.
    #[inline(always)]
    pub fn new(cost: Cost, items: f64) -> Self {
        let for_data = Interval::EFFORT * (PASSES * cost.on_data + PER_ITEM * items * cost.slope);
        let allowed = if for_data > STEPS { for_data } else { STEPS };
        Self { cost, allowed, left: Cell::new(allowed) }
    }

    /// Counts an evaluation over `T` of so many steps, and says whether it may be made.
    #[inline(always)]
    pub fn allows<T: Real>(&self, steps: f64) -> bool {
        self.left.set(self.left.get() - T::EFFORT * steps);
        !self.is_spent()
    }

    /// Whether an evaluation has been denied.
    #[inline(always)]
    pub fn is_spent(&self) -> bool {
        self.left.get() < 0.0
    }

    /// The outcome of the work, unless an evaluation was denied to it.
    #[inline(always)]
    pub fn judge<A>(&self, outcome: Result<A, Fault>) -> Result<A, Fault> {
        if self.is_spent() {
            let evaluations = (self.allowed / (Interval::EFFORT * self.cost.slope)) as u64;
            return Err(Fault::OverBudget { evaluations, burden: self.cost.burden });
        }
        outcome
    }
}

/// A model whose evaluations are counted.
pub struct Metered<'a, M> {
    model: &'a M,
    meter: Meter,
}

/// Does some `work` on a definition, within its budget.
#[inline(always)]
pub fn within_budget<M: Model, A>(
    model: &M,
    work: impl FnOnce(&Metered<M>) -> Result<A, Fault>,
) -> Result<A, Fault> {
    /// No more masses than this are read.
    const MOST_MASSES: f64 = (1 << 28) as f64;
    let (spec, mut items, mut index) = (model.spec(), 0.0, 0);
    while let Some(table) = model.knots(index) {
        (items, index) = (items + table.knots.places.len() as f64, index + 1);
    }
    let width = spec.support[1] - spec.support[0];
    if spec.layout.integers.is_some_and(|kind| kind.reads_data) && width <= MOST_MASSES {
        items += width;
    }
    let metered = Metered { model, meter: Meter::new(model.cost(), items) };
    metered.meter.judge(work(&metered))
}

impl<M: Model> Metered<'_, M> {
    #[inline(always)]
    fn allows<T: Real>(&self, steps: f64) -> bool {
        (const { M::SETTLED.is_cheap && T::EFFORT == 1.0 }) || self.meter.allows::<T>(steps)
    }
}

// A default would hide what the model says.
#[deny(clippy::missing_trait_methods)]
impl<M: Model> Model for Metered<'_, M> {
    const VECTORISES: bool = M::VECTORISES;
    const WRITTEN_REPEATS_CALLS: bool = M::WRITTEN_REPEATS_CALLS;
    const HAS_GAPS: bool = M::HAS_GAPS;
    const HAS_LAW: bool = M::HAS_LAW;
    const SETTLED: Settled = M::SETTLED;
    const FACTOR: Option<Join> = M::FACTOR;

    #[inline(always)]
    fn value<T: Real>(&self, x: T) -> T {
        if self.allows::<T>(self.meter.cost.height) { self.model.value(x) } else { x.unknown() }
    }
    #[inline(always)]
    fn written<T: Real>(&self, x: T) -> T {
        if self.allows::<T>(self.meter.cost.height) { self.model.written(x) } else { x.unknown() }
    }
    #[inline(always)]
    fn formula<T: Real>(&self, formula: Formula, x: T) -> Values<T> {
        if self.allows::<T>(self.meter.cost.of(formula)) {
            self.model.formula(formula, x)
        } else {
            Values::Missing
        }
    }
    #[inline(always)]
    fn warped<T: Real>(&self, formula: Formula, t: T) -> Values<T> {
        if self.allows::<T>(self.meter.cost.of(formula)) {
            self.model.warped(formula, t)
        } else {
            Values::Missing
        }
    }
    #[inline(always)]
    fn premise<T: Real>(&self, formula: Formula, x: T) -> Values<T> {
        if self.allows::<T>(self.meter.cost.of(formula)) {
            self.model.premise(formula, x)
        } else {
            Values::Missing
        }
    }
    #[inline(always)]
    fn fields<F: Fields<T>, T: Real>(&self, x: T) -> F {
        self.formula(F::FORMULA, x).fields(x)
    }
    #[inline(always)]
    fn budget_left(&self) -> f64 {
        self.meter.left.get() / self.meter.allowed
    }

    #[inline(always)]
    fn measure(&self, formula: Formula, x: f64) -> Values<f64> {
        self.model.measure(formula, x)
    }
    #[inline(always)]
    fn spec(&self) -> &Spec {
        self.model.spec()
    }
    #[inline(always)]
    fn cost(&self) -> Cost {
        self.meter.cost
    }
    #[inline(always)]
    fn start(&self) -> &[f64] {
        self.model.start()
    }
    fn landmarks(&self, visit: &mut dyn FnMut(f64)) {
        self.model.landmarks(visit);
    }
    #[inline(always)]
    fn knots(&self, index: usize) -> Option<KnotTable<'_>> {
        self.model.knots(index)
    }
    #[inline(always)]
    fn warp(&self) -> Option<Warp> {
        self.model.warp()
    }
    #[inline(always)]
    fn is_lawful(&self) -> bool {
        self.model.is_lawful()
    }
    fn anchor(&self) -> Option<[f64; 2]> {
        self.model.anchor()
    }
    fn without_table<R: Rng + ?Sized>(&self, rng: &mut R) -> Result<f64, Fault> {
        self.model.without_table(rng)
    }
    fn count_without_table<R: Rng + ?Sized>(&self, rng: &mut R) -> Result<i128, Fault> {
        self.model.count_without_table(rng)
    }
    #[inline(always)]
    fn propose<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        self.model.propose(rng)
    }
}
