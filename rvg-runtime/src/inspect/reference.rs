//! A CDF to test draws against, by Gauss–Legendre quadrature that no sampler uses.

use crate::draw::inversion::window::Window;
use crate::error::Fault;
use crate::model::formulas::Cdf;
use crate::model::{Source, Target};
use crate::setup::bound::cell::{Cell, Kind};
use crate::setup::bound::cover::HeapCover;
use crate::setup::integrate::quadrature::usable_range;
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
    #[cfg_attr(not(feature = "plot"), expect(dead_code))]
    pub log_area: Option<f64>,
}

impl<'a> Reference<'a> {
    pub fn new(target: &'a dyn Target) -> Result<Self, Fault> {
        let spec = target.numbers();
        match spec.layout.source {
            Source::Quantile => {
                let window = Window::new(target)?;
                Ok(Self { cdf: Box::new(move |x| window.cdf(target, x)), log_area: None })
            }
            Source::Cdf if spec.is_opaque() => {
                let given = move |x: f64| target.plain::<Cdf<_>>(x).level;
                let [first, last] = usable_range(target)?;
                let (base, top) = (given(first), given(last));
                Ok(Self {
                    cdf: Box::new(move |x| (given(x.clamp(first, last)) - base) / (top - base)),
                    log_area: None,
                })
            }
            _ => Self::by_quadrature(target),
        }
    }

    /// The cover only says where to put the nodes: its bounds play no part.
    fn by_quadrature(target: &'a dyn Target) -> Result<Self, Fault> {
        let cover = HeapCover::new(target, 1e-4)?;
        let unit = cover.log_area;
        let mass_to = move |cell: &Cell, x: f64| match cell.kind {
            Kind::Pole { power } => {
                let part = (if power > 0.0 { x - cell.left } else { cell.right - x } / cell.width())
                    .powf(power.abs());
                (cell.log_box() - unit).exp() * if power > 0.0 { part } else { 1.0 - part }
            }
            _ => {
                let (width, shift) = (x - cell.left, (x - cell.left).ln() - unit);
                RULE.iter()
                    .map(|(t, weight)| weight * (target.h(cell.left + t * width) + shift).exp().max(0.0))
                    .sum()
            }
        };
        let (mut cells, mut total) = (Vec::new(), 0.0);
        for cell in cover.cells().filter(|cell| cover.share(cell) > 1e-20) {
            cells.push((*cell, total));
            total += mass_to(cell, cell.right);
        }
        let cdf = move |x: f64| {
            let before = cells[..cells.partition_point(|(cell, _)| cell.left < x)].last();
            before.map_or(0.0, |(cell, below)| ((below + mass_to(cell, x.min(cell.right))) / total).min(1.0))
        };
        Ok(Self { cdf: Box::new(cdf), log_area: Some(unit + total.ln()) })
    }
}
