//! The area under a density, and its moments. A moment is the area under another density, so the cover that finds the
//! mass, the poles and a tail that diverges serves for it too.

use super::fitter::{Accuracy, Fitter};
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
/// Beyond this, a tail that is too slow to be integrated is taken to be a power.
const FAR: f64 = 1e60;
/// That power must be steady out to here.
const FARTHEST: f64 = 1e280;
/// Over the two halves of that way it may differ by this much.
const STEADY: f64 = 1e-10;

/// The logarithm of the area under e^h, and a point in the bulk of it.
#[inline]
fn measure(target: &dyn Target) -> Result<(f64, f64), Fault> {
    if target.numbers().layout.integers.is_some() {
        return measure_masses(target);
    }
    let cover = Cover::<Cells>::new(target, 1.0)?;
    let (mut total, mut middle) = (0.0, target.numbers().confine(0.0));
    let mut sink = |panel: Panel, behind: f64| {
        total = behind + panel.mass;
        middle = if behind < 0.5 { panel.end(0) } else { middle };
        true
    };
    let mut fitter = Fitter::new(target, ACCURACY, cover.log_area, 0, &mut sink);
    cover.cells().try_for_each(|cell| fitter.integrate(cell))?;
    Ok((cover.log_area + ln(total), middle))
}

/// The same for the sum over the integers.
#[inline]
fn measure_masses(masses: &dyn Target) -> Result<(f64, f64), Fault> {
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
    Ok((cover.log_area + ln(total), middle))
}

/// The logarithm of the area under e^h.
#[inline]
pub fn log_area(target: &dyn Target) -> Result<f64, Fault> {
    measure(target).map(|(log_area, _)| log_area)
}

/// The mean, or with `variance` that. Nothing if its integral diverges.
#[inline]
pub fn moment(target: &dyn Target, variance: bool) -> Result<Option<f64>, Fault> {
    let (log_area, middle) = measure(target)?;
    let about = |centre: f64, power: f64| {
        let side =
            |side| Weighted::new(target, centre, power, side).log_area().map(|log| exp(log - log_area));
        Ok([side(0)?, side(1)?])
    };
    let mean_about = |centre: f64| about(centre, 1.0).map(|[below, above]| centre + (above - below));
    // The middle may be too near a pole for the last digits, which the mean is not.
    let found = mean_about(middle).and_then(|mean| match variance {
        true => about(mean, 2.0).map(|[below, above]| below + above),
        false => mean_about(mean),
    });
    match found {
        Err(Fault::NotIntegrable { .. } | Fault::BeyondFloats) => Ok(None),
        found => found.map(Some),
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

    #[inline]
    fn log_area(mut self) -> Result<f64, Fault> {
        if !(self.spec.support[0].next_up() < self.spec.support[1]) {
            return Ok(f64::NEG_INFINITY);
        }
        match log_area(&self) {
            Err(Fault::ZeroDensity) => Ok(f64::NEG_INFINITY),
            Err(fault @ (Fault::BeyondFloats | Fault::TooIntricate { .. }))
                if self.spec.support[self.side].abs() > FARTHEST =>
            {
                let edge = FAR.copysign(self.spec.support[self.side]);
                // The mass for each unit of ln|x|.
                let level = |size: f64| self.h(size.copysign(edge)) + ln(size);
                let decay = |near: f64, far: f64| (level(near) - level(far)) / ln(far / near);
                let (early, late) = (decay(FAR, 1e170), decay(1e170, FARTHEST));
                if !(late > 0.0 && (early - late).abs() < STEADY) {
                    return Err(fault);
                }
                let tail = level(FAR) - ln(late);
                self.spec.support[self.side] = edge;
                Ok(log_area(&self)?.ln_add_exp(tail))
            }
            found => found,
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
    fn start_points(&self) -> &[f64] {
        &[]
    }
    #[inline]
    fn each_landmark(&self, visit: &mut dyn FnMut(f64)) {
        self.density.each_landmark(visit);
    }
    #[inline]
    fn measured_table(&self, index: usize) -> Option<crate::model::Measured<'_>> {
        self.density.measured_table(index)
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
