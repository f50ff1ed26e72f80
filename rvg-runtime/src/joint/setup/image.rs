//! Builds the table of a density that is just a measured table, in time and memory that go with its size.

use crate::draw::storage::summary::{Route, Summary};
use crate::error::{Fault, Property, Trouble};
use crate::joint::image::ImageKind;
use crate::joint::model::Outline;
use crate::model::Evidence;
use crate::number::floats::word;
use crate::number::grid::Place;
use crate::number::math::ln;
use crate::number::{Grid, ShortArray};
use crate::setup::tables::Plan;
use crate::setup::tables::alias::into_slots;
use alloc::vec::Vec;

/// One axis of the part of a table that is in the support.
struct Axis {
    edges: Vec<f64>,
    /// For each value along it, where it is read, and the share of the support that it stands for.
    nodes: Vec<(Place, f64)>,
    length: f64,
}

impl Axis {
    fn new(grid: &Grid, axis: usize, [lower, upper]: [f64; 2], is_level: bool) -> Self {
        let mut edges = alloc::vec![lower];
        for place in grid.places[axis].iter() {
            if place > lower && place < upper {
                edges.push(place);
            }
        }
        edges.push(upper);
        let (last, length, mut nodes) = (edges.len() - 1, upper - lower, Vec::new());
        for i in 0..edges.len() - usize::from(is_level) {
            let width = if is_level {
                edges[i + 1] - edges[i]
            } else {
                0.5 * (edges[(i + 1).min(last)] - edges[i.saturating_sub(1)])
            };
            let Some(place) = grid.place(axis, edges[i]) else { continue };
            nodes.push((place, width / length));
        }
        Self { edges, nodes, length }
    }

    /// Appends the running totals of some values along it, from zero.
    fn accumulate(&self, values: &[f64], totals: &mut Vec<f64>) -> f64 {
        let (mut total, next) = (0.0, values.len() + 1 - self.edges.len());
        totals.push(total);
        for (i, ends) in self.edges.windows(2).enumerate() {
            total += 0.5 * (values[i] + values[i + next]) * ((ends[1] - ends[0]) / self.length);
            totals.push(total);
        }
        total
    }
}

/// A fault if the support reaches outside the table.
fn require_within(grid: &Grid, outline: &Outline) -> Result<(), Fault> {
    let ends = grid.places.mapped(|places| places.ends());
    for axis in 0..2 {
        let ([lower, upper], [start, end]) = (outline.support[axis], ends[axis]);
        let mut point = [0, 1].mapped(|i| {
            0.5 * outline.support[i][0].max(ends[i][0]) + 0.5 * outline.support[i][1].min(ends[i][1])
        });
        point[axis] = match () {
            () if lower < start => lower.max(start - (end - start)).min(upper),
            () if upper > end => upper.min(end + (end - start)).max(lower),
            () => continue,
        };
        return Err(Trouble::OutsideTable.at(&point).into());
    }
    Ok(())
}

pub fn build(grid: Grid, outline: &Outline, kind: ImageKind) -> Result<Plan, Fault> {
    require_within(&grid, outline)?;
    let [x, y] = [0, 1].mapped(|axis| Axis::new(&grid, axis, outline.support[axis], kind.is_level));
    let (rows, columns) = (x.nodes.len(), y.nodes.len());
    if rows * columns >= u32::MAX as usize {
        return Err(Trouble::TooIntricate.at(&[x.edges[0], y.edges[0]]).into());
    }
    let mut words =
        [&outline.head(false)[..], &[word(x.edges.len()), word(y.edges.len())], &x.edges, &y.edges].concat();
    let (start, mut top) = (words.len(), 0.0);
    // The values are in place for `table`, which turns them into its slots.
    words.reserve_exact(rows * columns);
    for i in 0..rows {
        for j in 0..columns {
            let value = grid.local([0, 0], [x.nodes[i].0, y.nodes[j].0]);
            if value < 0.0 {
                let middle =
                    |edges: &[f64], i: usize| 0.5 * edges[i] + 0.5 * edges[i + usize::from(kind.is_level)];
                return Err(Trouble::Negative.at(&[middle(&x.edges, i), middle(&y.edges, j)]).into());
            }
            top = if value > top { value } else { top };
            words.push(value);
        }
    }
    if top == 0.0 {
        return Err(Fault::ZeroDensity);
    }
    words[start..].iter_mut().for_each(|value| *value /= top);
    let total = if kind.inverts {
        into_totals(&mut words, start, [&x, &y], kind)
    } else {
        into_alias(&mut words[start..], [&x, &y])
    };
    if !total.is_normal() {
        return Err(Trouble::Precision.at(&[x.edges[0], y.edges[0]]).into());
    }
    let log_area = ln(total) + ln(top) + ln(x.length) + ln(y.length);
    let route = if kind.inverts { Route::Summed } else { Route::Listed };
    let mut summary = Summary { route, log_area, log_hat: log_area, ..Summary::UNKNOWN };
    summary.proofs.record(Property::Defined, Evidence::Proved);
    summary.proofs.record(Property::Integrable, Evidence::Proved);
    Ok(Plan { words, summary })
}

/// Turns values into slots, and gives their mean over the support.
fn into_alias(values: &mut [f64], [x, y]: [&Axis; 2]) -> f64 {
    let mut total = 0.0;
    for (row, &(_, width)) in values.chunks_mut(y.nodes.len()).zip(&x.nodes) {
        row.iter_mut().zip(&y.nodes).for_each(|(value, &(_, height))| *value *= width * height);
        total += row.iter().sum::<f64>();
    }
    if total.is_normal() {
        into_slots(values, total);
    }
    total
}

/// The same for running totals, of the values from `start` on.
fn into_totals(words: &mut Vec<f64>, start: usize, [x, y]: [&Axis; 2], kind: ImageKind) -> f64 {
    let values = words.split_off(start);
    let kept = if kind.is_level { &[][..] } else { &values };
    words.reserve_exact(x.edges.len() + x.nodes.len() * y.edges.len() + kept.len());
    words.resize(start + x.edges.len(), 0.0);
    let masses: Vec<f64> = values.chunks(y.nodes.len()).map(|row| y.accumulate(row, words)).collect();
    let mut marginal = Vec::new();
    let total = x.accumulate(&masses, &mut marginal);
    words[start..][..marginal.len()].copy_from_slice(&marginal);
    words.extend_from_slice(kept);
    total
}
