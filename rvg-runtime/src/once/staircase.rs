//! The route of a density of any shape: rejection under interval bounds that each rejection refines.

use crate::draw::hat::line::{along, fold, near_pole};
use crate::draw::hat::trial::{MOST_ADAPTIVE_TRIALS, compare};
use crate::error::{Fault, Property};
use crate::model::Target;
use crate::number::ShortArray;
use crate::number::floats::{ulp, unit};
use crate::number::math::ln;
use crate::setup::bound::cell::{Cell, Kind};
#[cfg(feature = "alloc")]
use crate::setup::bound::cover::HeapCover;
use crate::setup::bound::cover::{Cover, Ranked};
use crate::setup::list::List;
use arrayvec::ArrayVec;

/// Rejection refines the rest, so the hat may start at several times the density's area.
const GOAL: f64 = 4.0;
/// Enough for ordinary densities, and little enough for a small thread's stack. More cells go to the heap.
const STACK_CELLS: usize = 240;

#[inline(never)]
pub fn draw(target: &dyn Target, word: &mut dyn FnMut() -> u64) -> Result<f64, Fault> {
    match on_the_stack(target, word) {
        Ok(outcome) => outcome,
        #[cfg(feature = "alloc")]
        Err(Fault::TooIntricate { .. } | Fault::Precision { .. }) => {
            draw_under(target, &mut HeapCover::new(target, GOAL)?, word)
        }
        #[cfg(not(feature = "alloc"))]
        Err(Fault::TooIntricate { .. }) => Err(Fault::NeedsAllocator),
        Err(fault) => Err(fault),
    }
}

/// The outcome of a draw, unless there is no cover. Kept out of line so that nothing else pays for its 30 KiB of stack.
#[inline(never)]
fn on_the_stack(target: &dyn Target, word: &mut dyn FnMut() -> u64) -> Result<Result<f64, Fault>, Fault> {
    let mut cover = Cover::<ArrayVec<Ranked, STACK_CELLS>>::empty();
    cover.fill(target, GOAL)?;
    Ok(draw_under(target, &mut cover, word))
}

/// A draw from a cell, unless it is on a spike that the floats are too coarse to weigh.
fn resolved(target: &dyn Target, cell: &Cell, x: f64) -> Result<f64, Fault> {
    const FEW_FLOATS: f64 = 1e3;
    let falls = |beside: f64| target.h(x) - target.h(target.numbers().confine(beside)) > 0.1;
    if target.is_stepped()
        || cell.width() > FEW_FLOATS * ulp(x)
        || !(falls(x.next_down()) || falls(x.next_up()))
    {
        return Ok(x);
    }
    // Only a cover as close as that of a table can tell how much of the mass is in doubt.
    #[cfg(feature = "alloc")]
    return HeapCover::new(target, 1e-2).map(|_| x);
    #[cfg(not(feature = "alloc"))]
    Err(Fault::Precision { x })
}

/// Rejection from the cells' upper lines, splitting each cell that rejects.
fn draw_under<S: List<Ranked>>(
    target: &dyn Target,
    cover: &mut Cover<S>,
    word: &mut dyn FnMut() -> u64,
) -> Result<f64, Fault> {
    let spec = target.numbers();
    cover.evidence.enforce(Property::Integrable, spec.layout)?;
    for _ in 0..MOST_ADAPTIVE_TRIALS {
        let weight = |cell: &Cell| cover.share(cell) * cell.mean_hat();
        let mut left = unit(word()) * cover.cells().map(weight).sum::<f64>();
        let picked = cover.cells().position(|cell| {
            left -= weight(cell);
            left < 0.0
        });
        let Some(index) = picked else { continue };
        let cell = *cover.cell(index);
        if let Kind::Pole { power } = cell.kind {
            return Ok(spec.confine(near_pole(cell.left, cell.right, power, unit(word()))));
        }
        let (t, y) = fold(cell.hat, unit(word()), unit(word()) * cell.mean_hat());
        let x = cell.left + t * cell.width();
        // Rounding up to the end of a step would give the next integer.
        let x = spec.confine(if target.is_stepped() && x >= cell.right { cell.left } else { x });
        if y <= along(cell.squeeze, t) {
            return resolved(target, &cell, x);
        }
        let h = target.h(x);
        compare(
            target,
            x,
            cell.peak,
            h - cell.peak,
            [cell.squeeze, cell.hat].mapped(|line| ln(along(line, t))),
        )?;
        if cell.peak + ln(y) <= h {
            return resolved(target, &cell, x);
        }
        if let Some(halves) = cell.split(&target) {
            cover.replace(index..index + 1, &halves);
        }
    }
    Err(Fault::Stuck)
}
