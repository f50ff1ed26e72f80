//! The least that must be shown before one draw.

use crate::error::Fault;
use crate::model::Target;
use crate::setup::proof;
use crate::setup::proof::shape;
use crate::setup::search::bisection::Outcome;

/// How many intervals a proof of concavity may take before the staircase is the cheaper way.
const QUICK: usize = 12;

/// Checks the numbers of a definition and its domain.
#[inline]
pub fn check_defined(target: &dyn Target) -> Result<(), Fault> {
    let spec = target.numbers();
    proof::validate(target)?;
    if spec.defined {
        return Ok(());
    }
    proof::defined(target)?.enforce(proof::validity(spec.layout.source), spec.layout)
}

/// Tries for a short proof that the density is T_c-concave.
#[inline]
pub fn quick_proof(target: &dyn Target, c: f64) -> Outcome {
    let spec = target.numbers();
    if spec.is_concave(c) {
        Outcome::Proved
    } else if spec.is_opaque() {
        Outcome::Undecided
    } else {
        shape::concave(target, c, QUICK)
    }
}
