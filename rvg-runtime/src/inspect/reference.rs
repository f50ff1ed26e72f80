//! A CDF to test draws against: that of the expression as written, by Gauss–Legendre quadrature that no sampler uses.
//!
//! The rewritten formula is often the more accurate, so it stands in wherever the written one allows its value.

use crate::draw::inversion::window::Window;
use crate::error::Fault;
use crate::model::formulas::Cdf;
use crate::model::{Source, Target};
use crate::number::{Interval, ShortArray};
use crate::setup::bound::cell::{Cell, Kind};
use crate::setup::bound::cover::HeapCover;
use crate::setup::integrate::quadrature::usable_range;
use crate::setup::proof::written::AsWritten;
use crate::setup::search::bisection::{Outcome, Verdict, search};
use std::boxed::Box;
use std::vec::Vec;

/// The five-point rule on 0..=1.
const RULE: [(f64, f64); 5] = [
    (0.046_910_077_030_668, 0.118_463_442_528_094_5),
    (0.230_765_344_947_158_5, 0.239_314_335_249_683_2),
    (0.5, 0.284_444_444_444_444_4),
    (0.769_234_655_052_841_5, 0.239_314_335_249_683_2),
    (0.953_089_922_969_332, 0.118_463_442_528_094_5),
];

pub struct Reference<'a> {
    pub cdf: Box<dyn Fn(f64) -> f64 + 'a>,
    /// The logarithm of the area under e^h, if there is an h.
    pub log_area: Option<f64>,
}

/// Mass with a smaller logarithm than this, beside the whole, is more than any number of draws could miss.
const LOG_UNSEEN: f64 = -25.0;
/// How many intervals the search for mass that was missed may take, in each stretch that seems empty.
const SEARCH: usize = 300;

impl<'a> Reference<'a> {
    pub fn new(model: &'a dyn AsWritten) -> Result<Self, Fault> {
        let (spec, target): (_, &dyn Target) = (model.numbers(), model);
        match spec.layout.source {
            Source::Quantile => {
                let window = Window::new(target)?;
                let quantile = move |u: f64| model.nearest_written(u, target.quantile(u), 0.0);
                Ok(Self { cdf: Box::new(move |x| window.invert(quantile, x)), log_area: None })
            }
            Source::Cdf if spec.is_opaque() => {
                let given = move |x: f64| model.nearest_written(x, target.plain::<Cdf<_>>(x).level, 0.0);
                let [first, last] = usable_range(target)?;
                let (base, top) = (given(first), given(last));
                Ok(Self {
                    cdf: Box::new(move |x| (given(x.clamp(first, last)) - base) / (top - base)),
                    log_area: None,
                })
            }
            Source::Cdf => {
                let Self { cdf, log_area } = Self::by_quadrature(target, move |x| target.h(x))?.0;
                Ok(Self { cdf: Box::new(within_written_cdf(model, cdf)), log_area })
            }
            Source::Density => {
                let h = move |x: f64| model.nearest_written(x, target.h(x), spec.offset);
                let (reference, empty) = Self::by_quadrature(target, h)?;
                let least = reference.log_area.unwrap_or(f64::NAN) + LOG_UNSEEN;
                empty.into_iter().try_for_each(|range| confirm_empty(model, range, least))?;
                Ok(reference)
            }
        }
    }

    /// Integrates e^`h`, and gives the stretches that it takes to be empty. The cover only says where to put the
    /// nodes: its bounds play no part.
    fn by_quadrature(
        target: &'a dyn Target,
        h: impl Fn(f64) -> f64 + 'a,
    ) -> Result<(Self, Vec<[f64; 2]>), Fault> {
        let cover = HeapCover::new(target, 1e-4)?;
        let unit = cover.log_area;
        let mass_to = move |cell: &Cell, x: f64, h: &dyn Fn(f64) -> f64| match cell.kind {
            Kind::Pole { power } => {
                let part = (if power > 0.0 { x - cell.left } else { cell.right - x } / cell.width())
                    .powf(power.abs());
                (cell.log_box() - unit).exp() * if power > 0.0 { part } else { 1.0 - part }
            }
            _ => {
                let (width, shift) = (x - cell.left, (x - cell.left).ln() - unit);
                RULE.iter()
                    .map(|(t, weight)| weight * (h(cell.left + t * width) + shift).exp().max(0.0))
                    .sum()
            }
        };
        let (rewritten, [mut reached, last]) = (move |x: f64| target.h(x), target.numbers().interior());
        let (mut parts, mut empty, mut total) = (Vec::new(), Vec::new(), 0.0);
        for &cell in cover.cells().filter(|cell| cover.share(cell) > 1e-20) {
            let mass = mass_to(&cell, cell.right, &h);
            parts.push(Part { cell, below: total, agrees: mass == mass_to(&cell, cell.right, &rewritten) });
            empty.extend((reached < cell.left).then_some([reached, cell.left]));
            (total, reached) = (total + mass, cell.right);
        }
        empty.extend((reached < last).then_some([reached, last]));
        let cdf = move |x: f64| {
            let before = parts[..parts.partition_point(|part| part.cell.left < x)].last();
            before.map_or(0.0, |Part { cell, below, agrees }| {
                let within = mass_to(cell, x.min(cell.right), if *agrees { &rewritten } else { &h });
                ((below + within) / total).min(1.0)
            })
        };
        Ok((Self { cdf: Box::new(cdf), log_area: Some(unit + total.ln()) }, empty))
    }
}

/// A cell that has mass.
struct Part {
    cell: Cell,
    /// The mass to its left.
    below: f64,
    /// Whether the two forms agree at all of its nodes, so that the quicker one will do.
    agrees: bool,
}

/// `cdf`, moved to what the written CDF allows.
fn within_written_cdf<'a>(
    model: &'a dyn AsWritten,
    cdf: Box<dyn Fn(f64) -> f64 + 'a>,
) -> impl Fn(f64) -> f64 + 'a {
    let [first, last] = model.numbers().interior();
    let [base, top] = [first, last].mapped(|end| model.written_over(Interval::point(end)));
    move |x: f64| {
        let (ours, plain) = (cdf(x), (model.written_at(x) - base.middle()) / (top - base).middle());
        if (ours - plain).abs() < 1e-6 || !(x > first && x < last) {
            return ours;
        }
        let allowed = (model.written_over(Interval::point(x)) - base) / (top - base);
        if allowed.is_defined() { ours.max(allowed.lo).min(allowed.hi) } else { ours }
    }
}

/// Searches a stretch for a logarithm of mass above `least` that only the written form has.
fn confirm_empty(model: &dyn AsWritten, range: [f64; 2], least: f64) -> Result<(), Fault> {
    let offset = model.numbers().offset;
    let outcome = search(range, SEARCH, &mut |left, right, middle| {
        let floor = least - (0.5 * right - 0.5 * left).ln();
        let is_missed = |&x: &f64| {
            let rewritten = model.h(x);
            model.nearest_written(x, rewritten, offset) > (rewritten + 1.0).max(floor)
        };
        if model.written_over(Interval::new(left, right)).hi - offset < floor {
            Verdict::Holds
        } else {
            middle.filter(is_missed).map_or(Verdict::Open, Verdict::Fails)
        }
    });
    if let Outcome::Refuted(x) = outcome { Err(Fault::NotAsWritten { x }) } else { Ok(()) }
}
