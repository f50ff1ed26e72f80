//! From a definition to its table: `validity` proves that it is a density, `refine` covers it with boxes that `bound`
//! encloses, along plain or sheared axes, `trial` tries the finished table, and `ends` looks for faint mass without end.

mod bound;
mod ends;
mod image;
mod refine;
mod trial;
mod validity;

use super::cells::{Cell, Cells, words_per_cell};
use super::image::ImageKind;
use super::model::{HEAD, JointModel, Outline, SHEAR, Target};
use super::region::Region;
use crate::draw::storage::summary::Summary;
use crate::error::{Fault, Property, Trouble};
use crate::model::Evidence;
use crate::number::float::single_interior;
use crate::number::math::{exp, ln};
use crate::number::{Grid, Interval};
use crate::setup::tables::Plan;
use crate::setup::tables::alias::into_slots;
use alloc::vec::Vec;
use bound::{Bounded, Bounder};
use refine::Cover;

/// What a table is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// Many draws, so it is fine.
    Table,
    /// One, so it is as coarse as will do.
    Once,
}

/// The steps that any definition may take, or the passes over its data if that is more; as for one variable.
const STEPS: f64 = 1.5e9;
const PASSES: f64 = 20_000.0;

/// How many boxes the budget allows to be bounded, if their slopes take so many steps. It is counted and not timed.
fn allowance(outline: &Outline, slopes: f64) -> usize {
    let (cost, effort) = (outline.cost, <Interval as crate::number::Real>::EFFORT);
    (STEPS.max(effort * PASSES * cost.on_data) / (effort * (slopes + cost.height))) as usize
}

/// Proves a joint density and builds its table, for the macro and for `new`.
#[inline]
pub fn build<M: JointModel>(model: &M, purpose: Purpose) -> Result<Plan, Fault> {
    match const { M::IMAGE } {
        Some(kind) => model
            .with_image(|grid| build_image(grid, model.outline(), kind))
            .unwrap_or(Err(Fault::ZeroDensity)),
        None => of_boxes(model, purpose).map_err(|fault| ends::pole_behind(model, fault)),
    }
}

/// The same for a density that is just a table, which has been checked.
pub fn build_image(grid: Grid, outline: &Outline, kind: ImageKind) -> Result<Plan, Fault> {
    support(outline)?;
    image::build(grid, outline, kind)
}

fn support(outline: &Outline) -> Result<Region, Fault> {
    let sides = &outline.support[..outline.count];
    for &[lower, upper] in sides {
        let [first, last] = single_interior([lower, upper]);
        if !(lower.next_up() < upper) {
            return Err(Fault::EmptySupport { lower, upper });
        } else if outline.single && first > last {
            return Err(Fault::NoSingle);
        }
    }
    let whole = Region::within(sides);
    if !(0..whole.count).all(|axis| whole.width(axis) > 1e-250) {
        return Err(Trouble::Precision.at(&whole.centre()[..whole.count]).into());
    }
    if outline.lost > 0.0 { Err(Fault::Constant) } else { Ok(whole) }
}

fn of_boxes(target: &dyn Target, purpose: Purpose) -> Result<Plan, Fault> {
    let (outline, mut summary) = (target.numbers(), Summary::UNKNOWN);
    let (whole, plain) = (support(outline)?, allowance(outline, outline.cost.slope));
    let defined = validity::verify(target, &whole, plain / 4)?;
    if defined == Evidence::Checked && outline.must_prove {
        return Err(Fault::NotProved { property: Property::Defined });
    }
    summary.proofs.record(Property::Defined, defined);
    summary.proofs.record(Property::Hat, Evidence::Proved);
    let start = |shear, allowance| Cover::new(Bounder::new(target, shear), purpose, allowance);
    let mut cover = start(None, plain)?;
    if outline.shear != [0.0; SHEAR]
        && outline.shear.iter().sum::<f64>().is_finite()
        && let Ok(rival) = start(Some(&outline.shear), allowance(outline, outline.cost.curve))
    {
        cover = cover.or_better(rival);
    }
    let (boxes, bounder) = cover.finish()?;
    let (words, log_hat) = table(&boxes, outline, bounder.axes.shear.is_some());
    let accepted = trial::acceptance(&bounder, Cells::new(&words[HEAD..], outline.count), purpose, plain)?;
    let integrable = if bounder.has_trimmed.get() { Evidence::Checked } else { Evidence::Proved };
    if integrable == Evidence::Checked && outline.must_prove {
        return Err(Fault::NotProved { property: Property::Integrable });
    }
    summary.proofs.record(Property::Integrable, integrable);
    (summary.log_hat, summary.log_area) = (log_hat, log_hat + ln(accepted));
    Ok(Plan { words, summary })
}

/// The words of the table, and the logarithm of the volume under its caps.
fn table(boxes: &[Bounded], outline: &Outline, is_sheared: bool) -> (Vec<f64>, f64) {
    let top = boxes.iter().fold(f64::NEG_INFINITY, |top, it| top.max(it.log_mass()));
    let (mut words, mut total) =
        (Vec::with_capacity(HEAD + boxes.len() * words_per_cell(outline.count)), 0.0);
    words.extend_from_slice(&outline.head(is_sheared));
    for it in boxes {
        let mass = exp(it.log_mass() - top);
        words.extend_from_slice(&[mass * it.floor_share, mass * (1.0 - it.floor_share)]);
        total += mass;
    }
    into_slots(&mut words[HEAD..], total);
    boxes.iter().for_each(|it| Cell::append(&mut words, &it.region, &it.tilts, it.cap, it.floor_share));
    (words, top + ln(total))
}
