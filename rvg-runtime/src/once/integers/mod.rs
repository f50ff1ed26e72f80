//! One draw of an integer: under three tangents if the masses are log-concave, by a walk over a short support or over
//! data, and otherwise under raised tangents or the staircase.

mod tangents;
mod walk;

use super::{Drawn, Route, raised, staircase};
use crate::error::Fault;
use crate::gate::Checked;
use crate::model::stepped::Stepped;
use crate::model::{Model, Variable};
use crate::number::integer::dithered;
use crate::setup::proof::masses::Verbatim;
#[cfg(feature = "alloc")]
use crate::setup::proof::masses::beyond;
use crate::setup::proof::written::AsWritten;
use crate::setup::search::probe::Probe;

/// With fewer integers than this, a walk is quicker than tangents are.
const FEW: f64 = 4.0;

/// A draw and its route. Nothing if only a table will do.
#[inline]
pub fn draw<M: Model>(
    checked: Checked<M>,
    word: &mut impl FnMut() -> u64,
) -> Result<Option<Drawn<i128>>, Fault> {
    let (model, spec, ends) = (checked.model(), checked.model().spec(), checked.ends());
    if const { M::SETTLED.is_list } {
        return walk::over_weights(model, ends, word()).map(|k| Some(Route::Walk.drew(k.into())));
    }
    if let Some(k) = super::search::draw(checked, word) {
        return k.map(|k| Some(Route::Search.drew(k)));
    }
    if spec.defined
        && spec.log_concave
        && spec.offset.is_finite()
        && ends[1] - ends[0] >= FEW
        && let Some(k) = tangents::draw(Probe::inlined(model), ends, word)?
    {
        return Ok(Some(Route::Tangents.drew(k.into())));
    }
    by_any_shape(model, ends, &mut || word())
}

#[inline(never)]
fn by_any_shape<M: Model>(
    model: &M,
    ends: [f64; 2],
    word: &mut dyn FnMut() -> u64,
) -> Result<Option<Drawn<i128>>, Fault> {
    let (spec, written): (_, &dyn AsWritten) = (model.spec(), model);
    let kind = spec.layout.integers.ok_or(Fault::Constant)?;
    if kind.is_walked(spec, ends) {
        return walk::over_logarithms(written, ends, word()).map(|k| Some(Route::Walk.drew(k.into())));
    } else if spec.is_opaque() {
        return Ok(None);
    }
    if let Some(k) = raised::draw_count(model, &kind, ends, word)? {
        return Ok(Some(Route::Raised(Variable::Plain).drew((k as i64).into())));
    }
    let verbatim = Verbatim(written);
    let steps = Stepped::new(verbatim.if_needed(), ends);
    #[cfg(feature = "alloc")]
    if beyond::is_loose(&steps) {
        return Ok(None);
    }
    match staircase::draw(&steps, word) {
        Ok(x) => Ok(Some(Route::Staircase.drew(dithered(x, word)))),
        // A table has ways round these.
        #[cfg(feature = "alloc")]
        Err(fault)
            if matches!(fault, Fault::TooIntricate { .. }) || beyond::is_out_of_reach(fault, &kind) =>
        {
            Ok(None)
        }
        Err(fault) => Err(kind.explain(fault, ends)),
    }
}
