//! The route of a definition that gives its `mode` and its `area`: a hat from those two numbers.

use crate::error::Fault;
use crate::gate::{Checked, quick_proof};
use crate::model::{Model, Target};
use crate::number::math::ln;
use crate::number::power::Power;
use crate::setup::proof::hints;
use crate::setup::proof::hints::MODE_SLACK;
use crate::setup::search::bisection::Outcome;
use crate::setup::tables::mode_and_area::ModeAndArea;

/// How far to each side of the given mode the density is looked at, in widths. A parabola falls by about
/// [`MODE_SLACK`] over a few such steps, so a mode that is wrong enough to matter shows.
const LOOK_ASIDE: f64 = 1e-4;

/// The given mode and area, unless one is missing or the density cannot quickly be shown to suit them.
#[inline]
pub fn mode_and_area(checked: Checked<impl Model>) -> Result<Option<ModeAndArea>, Fault> {
    if_plausible(checked.model())
}

fn if_plausible(target: &dyn Target) -> Result<Option<ModeAndArea>, Fault> {
    let spec = target.numbers();
    let Some((mode, area)) = spec.mode.zip(spec.area) else { return Ok(None) };
    if quick_proof(target, Power::ROOT.0) != Outcome::Proved && !spec.is_opaque() {
        return Ok(None);
    }
    let plausible = |known: &ModeAndArea| {
        let step = LOOK_ASIDE * known.width;
        let is_lower = |x: f64| target.h(spec.confine(x)) <= known.top.h - 0.99 * MODE_SLACK;
        is_lower(mode - step)
            && is_lower(mode + step)
            && spec.cdf_at_mode.is_none_or(|p| (0.0..=1.0).contains(&p))
    };
    match ModeAndArea::new(target, mode, ln(area) - spec.offset, false) {
        Ok(known) if plausible(&known) && mode >= spec.support[0] && mode <= spec.support[1] => {
            Ok(Some(known))
        }
        // Either the mode is wrong or rounding hides it, and then the general way needs neither value.
        _ => hints::single_mode(target, mode).map(|()| None),
    }
}
