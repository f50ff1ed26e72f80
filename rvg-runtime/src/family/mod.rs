//! What the macro and its generated code need of families.

pub use crate::draw::family::axis::Axis;
pub use crate::draw::family::cell::{Cell, Frame, Head, PORTIONS, Step, Tail};
pub use crate::draw::family::{Breach, Family, Member, Standard, draw, is_unit};
#[cfg(feature = "program")]
pub use crate::sampler::{Relative, beside_gaps, member_counted, member_drew};
#[cfg(feature = "baking")]
pub use crate::setup::tables::shapes::{Refusal, Shapes, Tabulated, many_shapes};

/// Bakes a single standard shape, for bounds that may move.
#[cfg(feature = "baking")]
pub fn one_shape(
    standard: &impl crate::model::Model,
    moves: [bool; 2],
) -> Result<Tabulated, crate::error::Fault> {
    let plan = crate::setup::tables::Plan::tried::<crate::methods::Table, _>(standard)?;
    crate::setup::tables::shapes::with_ruler(plan, moves)
}
