//! The area under a density, and its moments. A moment is the area under another density, so the cover that finds the
//! mass, the poles and a tail that diverges serves for it too.

use super::fitter::{Accuracy, Fitter};
use super::pole_mass::{PoleMass, pole_of};
use super::power_tail::PowerTail;
use super::summation::{Part, Summation};
use crate::draw::inversion::panel::Panel;
use crate::error::Fault;
use crate::model::formulas::Values;
use crate::model::stepped::Stepped;
use crate::model::{Density, Formula, Spec, Target};
use crate::number::math::{exp, ln};
use crate::number::{Interval, Real, Wide};
use crate::setup::bound::cover::{Cover, Ranked};

#[cfg(feature = "alloc")]
type Cells = alloc::vec::Vec<Ranked>;
#[cfg(not(feature = "alloc"))]
type Cells = arrayvec::ArrayVec<Ranked, 256>;

const ACCURACY: Accuracy = Accuracy { absolute: 1e-13, relative: 1.0, floor: 1e-13 };
/// How many integers a moment may take one by one.
const MOST_SUMMED: usize = 1 << 22;
/// A pole whose cell has this share of the mass is within 30 deviations of the mean.
const HEAVY_POLE: f64 = 1e-3;
/// How many sides of poles have their mass found anew. Any others keep that of their cells.
const MOST_POLES: usize = 16;
/// A density whose values end at under e to this of its mass was cut short by overflow or by a table, not by its author.
const LOG_CUT_SHORT: f64 = -60.0;

struct Measure {
    /// The logarithm of the area under e^h.
    log_area: f64,
    /// A point in the bulk of it.
    middle: f64,
    /// A pole that has much of it.
    pole: Option<f64>,
}

#[inline]
fn measure(target: &dyn Target) -> Result<Measure, Fault> {
    if target.numbers().layout.integers.is_some() {
        return measure_masses(target);
    }
    let cover = Cover::<Cells>::new(target, 1.0)?;
    let poles: arrayvec::ArrayVec<PoleMass, MOST_POLES> =
        cover.cells().filter_map(|cell| PoleMass::around(target, cell)).take(MOST_POLES).collect();
    let (mut total, mut middle) = (0.0, target.numbers().confine(0.0));
    let mut sink = |panel: Panel, behind: f64| {
        total = behind + panel.mass;
        middle = if behind < 0.5 { panel.end(0).midpoint(panel.end(1)) } else { middle };
        true
    };
    let mut fitter = Fitter::new(target, ACCURACY, cover.log_area, 0, &mut sink);
    let rest = |&cell| poles.iter().try_fold(cell, |cell, pole| pole.leaves(target, cell));
    cover.cells().filter_map(rest).try_for_each(|cell| fitter.integrate(&cell))?;
    total += poles.iter().map(|pole| pole.share(cover.log_area)).sum::<f64>();
    let heavy = cover.cells().filter_map(|cell| Some((cover.share(cell), pole_of(cell)?.0)));
    let pole = heavy.filter(|&(share, _)| share > HEAVY_POLE).max_by(|a, b| a.0.total_cmp(&b.0));
    Ok(Measure { log_area: cover.log_area + ln(total), middle, pole: pole.map(|(_, x)| x) })
}

/// The same for the sum over the integers.
#[inline]
fn measure_masses(masses: &dyn Target) -> Result<Measure, Fault> {
    let steps = &Stepped::new(masses, masses.numbers().integers().map_err(|_| Fault::ZeroDensity)?);
    let (cover, mut total, mut middle) = (Cover::<Cells>::new(steps, 1.0)?, 0.0, 0.0);
    let sink = &mut |part| {
        let (x, mass) = match part {
            Part::One(k, mass) => (k, mass),
            Part::Many(panel) => (panel.end(0), panel.mass),
        };
        (middle, total) = (if total < 0.5 { x } else { middle }, total + mass);
    };
    Summation { masses, steps, budget: MOST_SUMMED, sink }.over(&cover)?;
    Ok(Measure { log_area: cover.log_area + ln(total), middle, pole: None })
}

/// The logarithm of the area under e^h.
#[inline]
pub fn log_area(target: &dyn Target) -> Result<f64, Fault> {
    measure(target).map(|measure| measure.log_area)
}

/// The mean, or with `variance` that. Nothing if its integral diverges, or it is beyond the floats.
#[inline]
pub fn moment(target: &dyn Target, variance: bool) -> Result<Option<f64>, Fault> {
    let Measure { log_area, middle, pole } = measure(target)?;
    let about = |centre: f64, power: f64| {
        let side = |side| Weighted::new(target, centre, power, side).share_of(log_area);
        Ok([side(0)?, side(1)?])
    };
    let offset_from = |centre: f64| about(centre, 1.0).map(|[below, above]| above - below);
    let find = || {
        // A weight that is zero at a pole tames it. Any other centre keeps clear of poles, as the middle may not.
        let centre = pole.map_or_else(|| offset_from(middle).map(|offset| middle + offset), Ok)?;
        let offset = offset_from(centre)?;
        match variance {
            true => about(centre, 2.0).map(|[below, above]| below + above - offset * offset),
            false => Ok(centre + offset),
        }
    };
    match find() {
        Err(Fault::NotIntegrable { .. } | Fault::BeyondFloats) => Ok(None),
        found => found.map(|value| value.is_finite().then_some(value)),
    }
}

/// A density times |x − centre|^power, on one side of the centre.
#[derive(Clone, Copy)]
struct Weighted<'a> {
    density: &'a dyn Target,
    spec: Spec,
    centre: f64,
    power: f64,
    side: usize,
}

impl<'a> Weighted<'a> {
    #[inline]
    fn new(density: &'a dyn Target, centre: f64, power: f64, side: usize) -> Self {
        let mut spec = *density.numbers();
        spec.support[1 - side] = centre;
        Self { density, spec, centre, power, side }
    }

    /// Its area as a multiple of the density's, which is e^`log_unit`.
    #[inline]
    fn share_of(mut self, log_unit: f64) -> Result<f64, Fault> {
        let (end, density, centre) = (self.spec.support[self.side], self.density, self.centre);
        let tail = || end.is_infinite().then(|| PowerTail::find(density, centre, end.signum()))?;
        let is_cut_short = |tail: &PowerTail| tail.last_level < log_unit + LOG_CUT_SHORT;
        let may_end_early = self.spec.is_opaque() || self.spec.layout.integrates;
        let tail = match may_end_early.then(tail).flatten().filter(is_cut_short) {
            Some(tail) => tail,
            None => match self.quadrature(log_unit) {
                Err(fault @ (Fault::BeyondFloats | Fault::TooIntricate { .. } | Fault::Precision { .. })) => {
                    tail().ok_or(fault)?
                }
                found => return found,
            },
        };
        let beyond = tail.moment(centre, self.power, log_unit).ok_or(Fault::NotIntegrable { x: end })?;
        self.spec.support[self.side] = tail.start;
        Ok(self.quadrature(log_unit)? + beyond)
    }

    #[inline]
    fn quadrature(&self, log_unit: f64) -> Result<f64, Fault> {
        if !(self.spec.support[0].next_up() < self.spec.support[1]) {
            return Ok(0.0);
        }
        match log_area(self) {
            Err(Fault::ZeroDensity) => Ok(0.0),
            found => found.map(|log| exp(log - log_unit)),
        }
    }

    /// The logarithm of the weight, or one of its derivatives.
    fn log_weight<T: Real>(&self, x: T, order: usize) -> T {
        // Half of the distance, which cannot overflow.
        let half = x.scale(0.5) - T::of(0.5 * self.centre);
        match order {
            0 => (half.ln_abs() + T::of(core::f64::consts::LN_2)).scale(self.power),
            1 => half.pow(-1.0).scale(0.5 * self.power),
            _ => half.pow(-2.0).scale(-0.25 * self.power),
        }
    }

    fn weighted<T: Real>(&self, formula: Formula, x: T, plain: Values<T>) -> Values<T> {
        match formula {
            Formula::Slope | Formula::Curve => Values::from_fn(formula, |order| {
                plain.get(order).map_or(x.unknown(), |value| value + self.log_weight(x, order))
            }),
            _ => Values::Missing,
        }
    }
}

impl Density for Weighted<'_> {
    #[inline]
    fn h(&self, x: f64) -> f64 {
        self.density.h(x) + self.power * ln((x - self.centre).abs())
    }
}

impl Target for Weighted<'_> {
    #[inline]
    fn numbers(&self) -> &Spec {
        &self.spec
    }
    #[inline]
    fn each_landmark(&self, visit: &mut dyn FnMut(f64)) {
        self.density.each_landmark(visit);
    }
    #[inline]
    fn knot_table(&self, index: usize) -> Option<crate::model::KnotTable<'_>> {
        self.density.knot_table(index)
    }
    #[inline]
    fn point(&self, formula: Formula, x: f64) -> Values<f64> {
        self.weighted(formula, x, self.density.point(formula, x))
    }
    #[inline]
    fn h_over(&self, x: Interval) -> Interval {
        self.density.h_over(x) + self.log_weight(x, 0)
    }
    #[inline]
    fn interval(&self, formula: Formula, x: Interval) -> Values<Interval> {
        self.weighted(formula, x, self.density.interval(formula, x))
    }
    #[inline]
    fn wide(&self, formula: Formula, x: Wide) -> Values<Wide> {
        self.weighted(formula, x, self.density.wide(formula, x))
    }
}
