//! Fits panels to a density, or to a CDF that is only known at points.

use super::chebyshev::{NODES, Series, node};
use crate::draw::inversion::panel::Panel;
use crate::error::{Fault, Part};
use crate::model::formulas::{Curve, Slope};
use crate::model::log_function::LogFunction;
use crate::model::{LOG_ZERO, Target};
use crate::number::floats::{split, ulp};
use crate::number::math::{exp, ln};
use crate::setup::bound::cell::{Cell, Kind};

/// The rounding noise that a CDF may have before a fall in it counts as a mistake.
const MOST_NOISE: f64 = 1e-12;
/// The limit on work: twice the cells that a cover can have.
const MOST_FITS: usize = 60_000;
/// And this many more for each knot of a measured table, which may have to be found by halving.
const FITS_PER_KNOT: usize = 128;
/// A stretch with less than this part of the tolerance is left out, so that several together stay within it.
const NEGLIGIBLE: f64 = 0.1;
/// Where floats are farther apart than this part of a cell, the rounding of its nodes shows in the mass.
const COARSE: f64 = 1e-13;
/// No polynomial of degree 16 follows a fall in h of more than this, so such a cell is split untried.
const MOST_FALL: f64 = 24.0;
/// The range of h″, times the squared width, that leaves no room for a bump between the nodes.
const MOST_CURVE: f64 = 32.0;
/// Where no curvature is known, the bounds on the density itself must be within this part of each other.
const MOST_GAP: f64 = 0.02;

/// How closely panels must follow the CDF, in shares of the whole mass.
#[derive(Clone, Copy, Debug)]
pub struct Accuracy {
    /// The error allowed anywhere.
    pub absolute: f64,
    /// The error allowed in a tail, as a fraction of the mass beyond.
    pub relative: f64,
    /// The mass that is too small to keep.
    pub floor: f64,
}

/// Fits panels from one end of the support inwards, so that it always knows the mass behind it.
pub struct Fitter<'a> {
    target: &'a dyn Target,
    accuracy: Accuracy,
    /// Masses are multiples of e^log_unit, which should be near the whole mass.
    log_unit: f64,
    /// The end that fitting starts from.
    side: usize,
    /// Takes each panel and the mass behind it, and says whether to go on.
    sink: &'a mut dyn FnMut(Panel, f64) -> bool,
    behind: f64,
    /// The root of the summed squares of the errors that rounding forced beyond the accuracy.
    pub excess: f64,
    /// How many more fits may be tried; 0 once the sink has had enough.
    budget: usize,
}

impl<'a> Fitter<'a> {
    pub fn new(
        target: &'a dyn Target,
        accuracy: Accuracy,
        log_unit: f64,
        side: usize,
        sink: &'a mut dyn FnMut(Panel, f64) -> bool,
    ) -> Self {
        let knots: usize = target.knot_tables().map(|table| table.knots.places.len()).sum();
        let budget = MOST_FITS + FITS_PER_KNOT * knots;
        Self { target, accuracy, log_unit, side, sink, behind: 0.0, excess: 0.0, budget }
    }

    fn tolerance(&self) -> f64 {
        (self.accuracy.relative * self.behind).max(self.accuracy.floor).min(self.accuracy.absolute)
    }

    fn keep(&mut self, panel: Panel, error: f64) {
        let mass = panel.mass;
        if error > self.tolerance() {
            self.excess = crate::number::math::hypot(self.excess, error);
        }
        if mass > 0.0 && !(self.sink)(panel, self.behind) {
            self.budget = 0;
        }
        self.behind += mass.max(0.0);
    }

    /// Counts one fit, and says whether it is still wanted.
    fn spend(&mut self, x: f64) -> Result<bool, Fault> {
        if self.budget == 1 {
            return Err(Fault::TooIntricate { x });
        }
        self.budget = self.budget.saturating_sub(1);
        Ok(self.budget > 0)
    }

    /// Integrates the density over a cell.
    pub fn integrate(&mut self, cell: &Cell) -> Result<(), Fault> {
        let (ends, most) = ([cell.left, cell.right], exp(cell.log_box() - self.log_unit));
        if most < NEGLIGIBLE * self.tolerance() || !self.spend(cell.left)? {
            return Ok(());
        }
        match cell.kind {
            Kind::Pole { power } => self.keep(Panel::flat(ends, most, power), 0.0),
            Kind::Blind => self.keep(Panel::flat(ends, 0.0, 0.0), most.min(1.0)),
            _ if self.try_panel(cell)? => {}
            _ => match cell.split(&self.target) {
                Some(halves) => {
                    self.integrate(&halves[self.side])?;
                    self.integrate(&halves[1 - self.side])?;
                }
                None => {
                    let mean = 0.5 * (cell.mean_hat() + cell.mean_squeeze());
                    self.keep(Panel::flat(ends, most.min(1.0) * mean, 0.0), most * cell.gap());
                }
            },
        }
        Ok(())
    }

    /// Keeps one panel for the whole cell, if it is accurate enough.
    fn try_panel(&mut self, cell: &Cell) -> Result<bool, Fault> {
        // A jump at an end belongs to the neighbour.
        let (first, last, width) = (cell.left.next_up(), cell.right.next_down(), cell.width());
        let (steep, small) = (cell.ends[1][1] - cell.ends[0][1], 1e3 * self.tolerance());
        let highest_end = cell.ends[0][1].max(cell.ends[1][1]) + ln(width) - self.log_unit;
        // No polynomial follows a steep fall, or a power of x across more than a factor of a few.
        let spans_octaves = first.abs().max(last.abs()) > 7.0 * first.abs().min(last.abs())
            && first.abs().min(last.abs()) > 16.0;
        let hopeless = steep.abs() > if spans_octaves { 2.0 } else { MOST_FALL };
        if first > last || (hopeless && steep.is_finite() && highest_end > ln(small)) {
            return Ok(false);
        }
        let spacing = ulp(cell.left.abs().max(cell.right.abs()));
        let values = self.sample(cell, [first, last], spacing > COARSE * width)?;
        let series = Series::interpolating(&values);
        let integral = series.integral(0.5);
        let (mass, error) = (integral.at_one(), series.error() / 8.0);

        // An error below the mass between two floats cannot move a quantile.
        let unseen = values[0].min(values[NODES - 1]) * ulp([first, last][self.side]) / width / 8.0;
        let tolerance = self.tolerance().max(unseen.min(self.accuracy.absolute));
        let blur = (values[0] - values[NODES - 1]).abs() * spacing / width;
        let noise = mass * (cell.noise().min(0.1) / 16.0 + 2.0 * f64::EPSILON)
            + blur * self.blur_left(spacing / width);
        let cancels = mass * f64::EPSILON > tolerance && mass > 2.0 * self.behind;
        if !(error <= tolerance.max(noise)) || cancels || self.may_hide_a_bump(cell, [first, last], tolerance)
        {
            return Ok(false);
        }
        self.keep(Panel::new([cell.left, cell.right], mass, integral.powers()), error);
        Ok(true)
    }

    /// The part of the error from rounded nodes that `sample` does not correct.
    fn blur_left(&self, coarseness: f64) -> f64 {
        if coarseness > COARSE && !self.target.numbers().is_opaque() { 4.0 * coarseness } else { 0.25 }
    }

    /// The density at the nodes, times the width. Where floats are `coarse`, the slope corrects for the
    /// rounding of the nodes.
    fn sample(&self, cell: &Cell, [first, last]: [f64; 2], coarse: bool) -> Result<[f64; NODES], Fault> {
        let (shift, half) = (ln(cell.width()) - self.log_unit, 0.5 * cell.width());
        let opaque = self.target.numbers().is_opaque();
        let mut values = [0.0; NODES];
        for (i, value) in values.iter_mut().enumerate() {
            let (end, offset) = if 2 * i < NODES {
                (cell.left, half * (1.0 + node(i)))
            } else {
                (cell.right, half * (node(i) - 1.0))
            };
            let x = (end + offset).max(first).min(last);
            let h = if coarse && !opaque {
                let Slope { h, slope } = self.target.evaluate(x);
                let correction = slope * (offset - (x - end));
                if correction.abs() < 0.5 { h + correction } else { h }
            } else {
                self.target.h(x)
            };
            if h.is_nan() && opaque && x.abs() > 1e-12 && i % (NODES - 1) != 0 {
                return Err(Fault::Undefined { part: Part::Density, x, valid: None });
            }
            *value = exp(h + shift).max(0.0);
        }
        Ok(values)
    }

    /// Whether the curvature could be far larger than the nodes can see.
    fn may_hide_a_bump(&self, cell: &Cell, [first, last]: [f64; 2], tolerance: f64) -> bool {
        let most = exp(cell.log_box() - self.log_unit);
        if self.target.numbers().is_opaque() || most < NEGLIGIBLE * self.accuracy.absolute.max(tolerance) {
            return false;
        }
        // A knot at an end is rounded into the cell, so slivers with no mass to speak of are left out.
        let has_knots = self.target.knot_table(0).is_some();
        let sliver = (0.5 * NEGLIGIBLE * self.accuracy.absolute / most).min(0.25) * (last - first);
        let sliver = if has_knots && sliver.is_finite() { sliver } else { 0.0 };
        let Curve { h, curve, .. } = self.target.enclose(first + sliver, last - sliver);
        let rise = (cell.ends[1][1] - cell.ends[0][1]).abs().min(MOST_FALL);
        // ln of a table's line bends down without limit beside each low knot, but a bump or a dip must also bend up.
        let spread = if has_knots { curve.width().min(curve.hi) } else { curve.width() };
        let bounded = spread * cell.width() * cell.width() <= MOST_CURVE + 8.0 * rise;
        // A parameter of zero may make it 0·∞ throughout, as in tanh(x / 0), and then no halving helps.
        let is_unknown_at = |part: f64| {
            let x = first + part * (last - first);
            !self.target.enclose::<Curve<_>>(x, x).curve.is_bounded()
        };
        !(bounded
            || (!curve.is_bounded() && cell.gap() < MOST_GAP && is_unknown_at(0.37) && is_unknown_at(0.71))
            || h.hi < LOG_ZERO
            || most * cell.gap() < NEGLIGIBLE * self.accuracy.absolute
            || cell.width() < 1e-150
            || cell.width() > 1e150)
    }

    /// Interpolates a CDF that is only known at points, given its values at the ends.
    pub fn interpolate(
        &mut self,
        cdf: &dyn Fn(f64) -> f64,
        ends: [f64; 2],
        levels: [f64; 2],
        parent_error: f64,
    ) -> Result<(), Fault> {
        let mass = levels[1] - levels[0];
        let noise = 2.0 * f64::EPSILON * levels[0].abs().max(levels[1].abs());
        let fault = |x: f64, level: f64| match level.is_nan() {
            true => Fault::Undefined { part: Part::Cdf, x, valid: None },
            false => Fault::Negative { part: Part::Cdf, x, valid: None },
        };
        if !(mass >= -MOST_NOISE - 8.0 * noise) {
            return Err(fault(ends[1], mass));
        }
        if mass < NEGLIGIBLE * self.tolerance() || !self.spend(ends[0])? {
            return Ok(());
        }
        let Some(middle) = split(ends[0], ends[1]).filter(|_| mass > noise) else {
            self.keep(Panel::flat(ends, mass, 0.0), mass);
            return Ok(());
        };
        let points: [f64; NODES] = core::array::from_fn(|i| match i {
            0 => ends[0],
            _ => ends[1] - (0.5 * ends[1] - 0.5 * ends[0]) * (1.0 - node(i)),
        });
        let values = points.map(|x| cdf(x) - levels[0]);
        if let Some(i) = (1..NODES).find(|&i| !(values[i] >= values[i - 1] - MOST_NOISE - 8.0 * noise)) {
            return Err(fault(points[i], values[i]));
        }
        let series = Series::interpolating(&values);
        let error = series.error();
        // Rounding noise is what splitting does not reduce.
        let noisy = error < (2.0 * f64::EPSILON).max(MOST_NOISE * levels[1].abs().min(1.0))
            && error > 0.25 * parent_error;
        let fits = error <= self.tolerance().max(noise) || noisy;
        if fits
            && ends[1] - ends[0] < f64::MAX
            && (mass * f64::EPSILON < self.tolerance() || mass < 2.0 * self.behind)
        {
            self.keep(Panel::new(ends, mass, series.powers()), error);
            return Ok(());
        }
        let level = cdf(middle);
        let halves = [([ends[0], middle], [levels[0], level]), ([middle, ends[1]], [level, levels[1]])];
        for (ends, levels) in [halves[self.side], halves[1 - self.side]] {
            self.interpolate(cdf, ends, levels, error)?;
        }
        Ok(())
    }
}

/// The mass beyond `edge` is too small for a table; finds the point with `mass` beyond it by integrating anew.
pub fn solve_beyond(target: &dyn Target, log_area: f64, side: usize, edge: f64, mass: f64) -> f64 {
    let end = target.numbers().range()[side];
    let mut found = edge;
    // In units of the mass that is sought, nothing underflows.
    let mut sink = |mut panel: Panel, behind: f64| {
        panel.normalise([behind; 2], 1.0);
        let short = behind + panel.mass < 1.0;
        if !short {
            found = panel.solve(side, 1.0, f64::NAN);
        }
        short
    };
    let accuracy = Accuracy { absolute: 1e-15, relative: 1e-15, floor: 1e-15 };
    let mut fitter = Fitter::new(target, accuracy, log_area + ln(mass), side, &mut sink);
    let stops = if end * edge < 0.0 { [end, 0.0, edge] } else { [end, end, edge] };
    for pair in stops.windows(2).filter(|pair| pair[0] != pair[1]) {
        let function: &dyn LogFunction = &target;
        // On failure the edge is the best answer there is.
        if fitter.integrate(&Cell::new(function, pair[side], pair[1 - side])).is_err() {
            break;
        }
    }
    found
}
