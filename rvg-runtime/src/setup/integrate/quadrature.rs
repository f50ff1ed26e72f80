//! Builds the table of panels for a whole support.

use super::fitter::{Accuracy, Fitter};
use crate::draw::inversion::integral::Integral;
use crate::draw::inversion::panel::Panel;
use crate::draw::storage::record::{Field, Record, Rows};
use crate::error::{Fault, Part};
use crate::model::formulas::Cdf;
use crate::model::{Evidence, Source, Target};
use crate::number::ShortArray;
use crate::number::floats::{last_where, split};
use crate::number::math::ln;
use crate::setup::bound::cell::{Cell, Kind};
use crate::setup::bound::cover::HeapCover;
use alloc::vec::Vec;

/// If rounding forces a larger error than this share of the mass, the table is refused.
const MOST_EXCESS: f64 = 1e-4;
/// A CDF that rises by less than this part of its value has under ten digits left.
const LEAST_SPAN: f64 = 1e-6;
/// A change of the CDF under this may be rounding.
const FLAT: f64 = 1e-12;
/// One under this, over the last tenth of a range, leaves no more out than the default u-error.
const LEFT_OUT: f64 = 1e-10;

/// An [`Integral`] and what was learnt in making it.
pub struct Quadrature {
    /// The panels, as a table holds them.
    pub words: Vec<f64>,
    /// The logarithm of the area under e^h.
    pub log_area: f64,
    /// The error that rounding forced beyond the accuracy that was asked for.
    pub excess: f64,
    /// That the density is integrable.
    pub evidence: Evidence,
}

impl Quadrature {
    /// Good to about twelve digits, with no care for the tails.
    pub fn plain(target: &dyn Target) -> Result<Self, Fault> {
        Self::new(target, Accuracy { absolute: 1e-12, relative: 1.0, floor: 1e-13 })
    }

    pub fn new(target: &dyn Target, accuracy: Accuracy) -> Result<Self, Fault> {
        let spec = target.numbers();
        match spec.layout.source {
            Source::Cdf if spec.is_opaque() => Self::from_cdf(target, accuracy),
            // A slope that is lost to cancellation leaves the values of the CDF to go by.
            Source::Cdf => Self::from_density(target, accuracy).or_else(|fault| match fault {
                Fault::Precision { .. } | Fault::TooIntricate { .. } => {
                    Self::from_cdf(target, accuracy).map_err(|_| fault)
                }
                _ => Err(fault),
            }),
            _ => Self::from_density(target, accuracy),
        }
    }

    fn from_density(target: &dyn Target, accuracy: Accuracy) -> Result<Self, Fault> {
        let cover = HeapCover::coarse(target)?;
        let mut below = 0.0;
        let in_lower_half = |cell: &&_| {
            below += cover.share(cell) * 0.5 * (cell.mean_hat() + cell.mean_squeeze());
            below < 0.5
        };
        let mut cells: Vec<Cell> = cover.cells().copied().collect();
        let mut middle = cover.cells().take_while(in_lower_half).count().min(cells.len() - 1);
        // Each end needs a cell of its own, or its tail would be fitted with the other's tolerance.
        if let Some(halves) =
            cells[middle].split(&target).filter(|_| !matches!(cells[middle].kind, Kind::Pole { .. }))
        {
            cells.splice(middle..=middle, halves);
            middle += 1;
        }
        let mut table = Self::from_both_ends(target, accuracy, cover.log_area, &|fitter, side| match side {
            0 => cells[..middle].iter().try_for_each(|cell| fitter.integrate(cell)),
            _ => cells[middle..].iter().rev().try_for_each(|cell| fitter.integrate(cell)),
        })?;
        table.evidence = cover.evidence;
        Ok(table)
    }

    fn from_cdf(target: &dyn Target, accuracy: Accuracy) -> Result<Self, Fault> {
        let given = |x: f64| target.plain::<Cdf<_>>(x).level;
        let [first, last] = usable_range(target)?;
        let inner = split(first, last).unwrap_or(first);
        let (base, span) = (given(first), given(last) - given(first));
        let still_rising =
            |end: f64| (given(end) - given(0.5 * end)).abs() > FLAT * span && end.abs() > 1e300;
        if span < 0.0 {
            return Err(Fault::Negative { part: Part::Cdf, x: inner, valid: None });
        } else if still_rising(first) || still_rising(last) {
            return Err(Fault::BeyondFloats);
        } else if !(span > LEAST_SPAN * base.abs()) {
            return Err(Fault::Precision { x: inner });
        }
        let cdf = |x: f64| given(x) / span;
        let median = last_where(first, last, |x| given(x) < base + 0.5 * span);
        // An overflow may end the range early only where the CDF has become flat.
        for (end, bound) in [first, last].into_iter().zip(target.numbers().support) {
            if bound.is_infinite()
                && end.abs() <= 1e300
                && (cdf(end) - cdf(0.9 * end + 0.1 * median)).abs() > LEFT_OUT
            {
                return Err(Fault::Precision { x: end });
            }
        }
        let mut table = Self::from_both_ends(target, accuracy, 0.0, &|fitter, side| {
            let ends = [[first, median], [median, last]][side];
            fitter.interpolate(&cdf, ends, ends.mapped(cdf), f64::INFINITY)
        })?;
        table.log_area = ln(span);
        Ok(table)
    }

    fn from_both_ends(
        target: &dyn Target,
        accuracy: Accuracy,
        log_unit: f64,
        fit: &dyn Fn(&mut Fitter, usize) -> Result<(), Fault>,
    ) -> Result<Self, Fault> {
        let (mut panels, mut excess) = (Vec::with_capacity(64), 0.0);
        for side in 0..2 {
            let start = panels.len();
            let mut sink = |panel: Panel, _| {
                panels.push(panel);
                true
            };
            let mut fitter = Fitter::new(target, accuracy, log_unit, side, &mut sink);
            fit(&mut fitter, side)?;
            excess += fitter.excess;
            if side == 1 {
                panels[start..].reverse();
            }
        }
        let below = running_sums(panels.iter());
        let above = running_sums(panels.iter().rev());
        let (count, total) = (panels.len(), below[panels.len()]);
        if !(total > 0.0 && total.is_finite() && excess < MOST_EXCESS * total) {
            let heaviest = panels.iter().max_by(|a, b| a.mass.total_cmp(&b.mass));
            return Err(heaviest.map_or(Fault::ZeroDensity, |panel| Fault::Precision { x: panel.end(0) }));
        }
        let mut words = Vec::with_capacity(count * Panel::WORDS);
        for (i, panel) in panels.iter_mut().enumerate() {
            panel.normalise([below[i], above[count - 1 - i]], total);
            panel.append_to(&mut words);
        }
        Ok(Self {
            words,
            log_area: log_unit + ln(total),
            excess: excess / total,
            evidence: Evidence::Checked,
        })
    }

    pub fn view(&self) -> Integral<'_> {
        Integral(Rows::new(&self.words))
    }
}

/// The part of the support over which the given CDF can be evaluated. Far out, where it has long been flat,
/// overflow can make it NaN or send it backwards.
pub fn usable_range(target: &dyn Target) -> Result<[f64; 2], Fault> {
    let given = |x: f64| target.plain::<Cdf<_>>(x).level;
    let [lower, upper] = target.numbers().range();
    let inner = split(lower, upper).unwrap_or(lower);
    if given(inner).is_nan() {
        return Err(Fault::Undefined { part: Part::Cdf, x: inner, valid: None });
    }
    Ok([(-1.0, lower), (1.0, upper)].mapped(|(sign, end)| {
        let (mut near, mut far) = (sign * inner, (sign * inner).max(1.0));
        loop {
            far = (far * 1e5).min(sign * end);
            let onwards = sign * (given(sign * far) - given(sign * near));
            if !onwards.is_finite() {
                return sign
                    * last_where(near, far, |x| sign * (given(sign * x) - given(sign * near)) >= -FLAT);
            } else if onwards < -FLAT && near > 1e9 {
                return sign * near;
            } else if far == sign * end {
                return end;
            }
            near = far;
        }
    }))
}

/// The sums of the first 0, 1, 2, … masses, with Kahan's compensation.
fn running_sums<'a>(panels: impl Iterator<Item = &'a Panel>) -> Vec<f64> {
    let (mut sum, mut lost) = (0.0, 0.0);
    let sums = panels.map(|panel| {
        let term = panel.mass - lost;
        let next = sum + term;
        (lost, sum) = ((next - sum) - term, next);
        sum
    });
    core::iter::once(0.0).chain(sums).collect()
}
