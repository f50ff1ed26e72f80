//! The route of a concave density that three tangents do not serve: adaptive rejection on the stack.

use crate::error::Fault;
use crate::model::Target;
use crate::number::power::Power;
use crate::setup::hull::StackHull;
use crate::setup::search::probe::{Point, Probe};

/// Starts a hull around `top`. Unless concavity is `trusted`, each evaluation is checked against it.
#[inline(never)]
pub fn draw(
    target: &dyn Target,
    top: Point,
    power: Power,
    trusted: bool,
    word: &mut dyn FnMut() -> u64,
) -> Result<f64, Fault> {
    let probe = &mut Probe::new(target);
    let mut hull = StackHull::new(probe.spec, power, trusted);
    hull.start_near(probe, top)?;
    hull.draw(probe, word, false)
}
