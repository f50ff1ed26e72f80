//! `sample_once`: one exact draw with the least set-up, on the stack.
//!
//! Each route is a file. This one chooses among those that serve any method; a method with a quicker one of its
//! own overrides `Method::once`.

pub mod checks;
pub mod given;
mod hull;
mod staircase;
mod tangents;

use crate::error::Fault;
use crate::model::{Formula, Model, Shape, Source, Spec, Target};
use crate::number::power::Power;
use crate::setup::search::bisection::Outcome;
use crate::setup::search::probe::Probe;
use checks::{check_defined, quick_proof};
use rand_core::Rng;

/// Whether there are no enclosures and no shape to lean on, so that only the method's own table will do.
#[inline]
pub fn needs_table(spec: &Spec, shape: Shape) -> bool {
    let may_jump = spec.layout.source == Source::Cdf && spec.agreed & Formula::Cdf.bit() == 0;
    may_jump || (spec.is_opaque() && !matches!(shape, Shape::Concave(_)))
}

/// Draws by adaptive rejection if the density is concave, and from a staircase if it is not. `shape` is what the
/// method needs, and the definition must not be one that [`needs_table`].
#[inline]
pub fn draw<M: Model, R: Rng + ?Sized>(model: &M, shape: Shape, rng: &mut R) -> Result<f64, Fault> {
    if !(model.spec().defined && model.spec().log_concave) {
        return with_shape(model, shape, &mut || rng.next_u64());
    }
    model.spec().validate()?;
    log_concave(Probe::inlined(model), &mut || rng.next_u64())
}

#[inline(always)]
fn log_concave<T: Target + ?Sized>(
    mut probe: Probe<T>,
    word: &mut impl FnMut() -> u64,
) -> Result<f64, Fault> {
    let mut draw = || {
        let top = probe.near_mode()?;
        tangents::draw(&mut probe, top, word)?
            .map_or_else(|| hull::draw(probe.target, top, Power::LOG, true, word), Ok)
    };
    match draw() {
        // Slopes overflow at scales where the staircase still works, and it refuses what it must.
        Err(Fault::Precision { .. }) => staircase::draw(probe.target, word),
        outcome => outcome,
    }
}

/// `draw`, where sign rules have not settled the shape, with random bits from `word`.
fn with_shape(target: &dyn Target, shape: Shape, word: &mut dyn FnMut() -> u64) -> Result<f64, Fault> {
    check_defined(target)?;
    let mut probe = Probe::new(target);
    let c = match shape {
        Shape::Concave(c) if !probe.spec.log_concave => c,
        _ => 0.0,
    };
    let needed = matches!(shape, Shape::Concave(_));
    let trusted = match quick_proof(target, c) {
        Outcome::Proved => true,
        Outcome::Refuted(x) if needed => return Err(Fault::NotConcave { c, x }),
        _ if probe.spec.is_opaque() => false,
        _ => return staircase::draw(target, word),
    };
    if trusted && c == 0.0 {
        return log_concave(probe, &mut || word());
    }
    hull::draw(target, probe.near_mode()?, Power(c), trusted, word)
}
