//! Freezes a refined hull into the table of `ars` and `tdr`.

use super::plan::Plan;
use crate::draw::pick::guide::Sector;
use crate::draw::rejection::hull::{Head, Pieces, Row};
use crate::draw::storage::record::Record;
use crate::error::Fault;
use crate::model::{Proofs, Target};
use crate::number::math::ln;
use crate::number::power::Power;
use crate::setup::hull::Slot;
use crate::setup::hull::refine::{Goal, Refined};
use alloc::vec::Vec;

pub fn plan(target: &dyn Target, power: Power, proofs: &mut Proofs, goal: Goal) -> Result<Plan, Fault> {
    let Refined { hull, squeezed } = Refined::new(target, power, proofs, goal)?;
    let area = hull.area();
    let row = |(&Slot { piece, .. }, squeezed): (&Slot, f64)| {
        let weight = piece.area(power);
        Row {
            sector: Sector::weighing(weight),
            accepted: weight * squeezed / area,
            stretch: area / (piece.height * squeezed),
            piece,
        }
    };
    let rows: Vec<Row> = hull.slots.iter().zip(squeezed).map(row).collect();
    let mut words = Head { level: hull.level, area, trusted: hull.trusted }.to_words().to_vec();
    Pieces::append(&mut words, &rows, area);
    Ok(Plan::under_hat(words, hull.level + ln(area)))
}
