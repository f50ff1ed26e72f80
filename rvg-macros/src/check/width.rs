//! How wide `usize` must be for a baked table, which is built without knowing the target.

use super::Interpreted;
use crate::model::Model;
use rvg_runtime::atoms::Atoms;
use rvg_runtime::{Integers, Layout, Plan};

/// Nothing if any width will do.
pub fn least(model: &Model, plan: &Plan, atoms: &[f64]) -> Option<u32> {
    let kind = model.layout.integers?;
    let is_signed = kind.size? == "isize";
    let range = |bits: u32| {
        let count = (1u64 << bits) as f64;
        if is_signed { [-0.5 * count, 0.5 * count - 1.0] } else { [0.0, count - 1.0] }
    };
    let (listing, support) =
        (plan.summary.listing, rvg_runtime::Model::spec(&Interpreted::new(model, &[])).support);
    let [first, last] = match listing.count {
        0 => [support[0] + 0.5, support[1] - 0.5],
        count => [listing.first as f64, listing.first as f64 + (count - 1) as f64],
    };
    let holds =
        |bits: u32| range(bits)[0] <= first.max(kind.range[0]) && last.min(kind.range[1]) <= range(bits)[1];
    // A tail beyond the type may still be too light to count.
    let builds = |bits: u32| {
        let [least, most] = range(bits);
        let integers = Some(Integers { range: [least.max(kind.range[0]), most.min(kind.range[1])], ..kind });
        model
            .method
            .build(&Interpreted::new(model, &[]).with_layout(Layout { integers, ..model.layout }))
            .is_ok()
    };
    let holds_atoms = |bits: u32| {
        Atoms::new(atoms).iter().all(|atom| (range(bits)[0]..=range(bits)[1]).contains(&atom.value))
    };
    let is_enough = |bits: u32| holds_atoms(bits) && (holds(bits) || (bits == 32 && builds(bits)));
    (!is_enough(16)).then(|| if is_enough(32) { 32 } else { 64 })
}
