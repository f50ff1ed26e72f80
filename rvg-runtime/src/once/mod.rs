//! `sample_once`: one exact draw with the least set-up, on the stack.
//!
//! Each route is a file. This one chooses among those that serve any method; a method with a quicker one of its
//! own overrides `Method::once`.

pub mod blend;
pub mod given;
mod hull;
pub mod integers;
mod raised;
pub mod root;
mod route;
mod search;
mod staircase;
mod tangents;

pub use route::{Drawn, Route};

use crate::error::Fault;
use crate::gate::{Checked, quick_proof};
use crate::model::{Model, Shape, Spec, Target};
use crate::number::power::Power;
use crate::setup::search::bisection::Outcome;
use crate::setup::search::probe::Probe;
use rand_core::Rng;

/// Whether there are no enclosures and no shape to lean on, so that only the method's own table will do.
#[inline]
pub fn needs_table(spec: &Spec, may_jump: bool, shape: Shape) -> bool {
    may_jump || spec.layout.integrates || (spec.is_opaque() && !matches!(shape, Shape::Concave(_)))
}

/// Draws by the quickest route that what is proved allows. `shape` is what the method needs, and the definition must
/// not be one that [`needs_table`].
#[inline]
pub fn draw<M: Model, R: Rng + ?Sized>(
    checked: Checked<M>,
    shape: Shape,
    rng: &mut R,
) -> Result<Drawn, Fault> {
    let model = checked.model();
    if const { !M::SETTLED.is_log_concave } && !model.spec().log_concave {
        let raised = |word: &mut dyn FnMut() -> u64| {
            let Some(warp) = model.warp() else { return Ok(None) };
            let route =
                if warp.concave { Route::Concave(warp.variable) } else { Route::Raised(warp.variable) };
            Ok(raised::draw(model, warp, word)?.map(|x| route.drew(x)))
        };
        return with_shape(model, shape, &raised, &mut || rng.next_u64());
    }
    log_concave(Probe::inlined(model), &mut || rng.next_u64())
}

#[inline(always)]
fn log_concave<T: Target + ?Sized>(
    mut probe: Probe<T>,
    word: &mut impl FnMut() -> u64,
) -> Result<Drawn, Fault> {
    let mut draw = || {
        let top = probe.within_reach_of_mode()?;
        tangents::draw(&mut probe, top, word)?
            .map_or_else(|| hull::draw(probe.target, top, Power::LOG, true, word), Ok)
    };
    match draw() {
        // Slopes overflow at scales where the staircase still works, and it refuses what it must.
        Err(Fault::Precision { .. }) => staircase::draw(probe.target, word).map(|x| Route::Staircase.drew(x)),
        outcome => outcome.map(|x| Route::Tangents.drew(x)),
    }
}

/// The route for any smooth shape, which may give up.
type Raised<'a> = &'a dyn Fn(&mut dyn FnMut() -> u64) -> Result<Option<Drawn>, Fault>;

/// `draw`, where sign rules have not settled the shape, with random bits from `word`.
fn with_shape(
    target: &dyn Target,
    shape: Shape,
    raised: Raised,
    word: &mut dyn FnMut() -> u64,
) -> Result<Drawn, Fault> {
    let mut probe = Probe::new(target);
    if let Shape::Concave(c) = shape {
        match quick_proof(target, c) {
            Outcome::Refuted(x) => return Err(Fault::NotConcave { c, x }),
            Outcome::Proved if c == 0.0 => return log_concave(probe, &mut || word()),
            Outcome::Undecided if !probe.spec.is_opaque() => {}
            outcome => {
                let trusted = outcome == Outcome::Proved;
                let x = hull::draw(target, probe.near_mode()?, Power(c), trusted, word)?;
                return Ok(if trusted { Route::Tangents } else { Route::Secants }.drew(x));
            }
        }
    }
    match raised(word)? {
        Some(drawn) => Ok(drawn),
        None if quick_proof(target, 0.0) == Outcome::Proved => log_concave(probe, &mut || word()),
        None => staircase::draw(target, word).map(|x| Route::Staircase.drew(x)),
    }
}
