//! One exact draw with the least set-up, on the stack.

use crate::analysis::cell::{Cell, Kind, along, fold};
use crate::analysis::cover::{Cover, Ranked};
use crate::analysis::mode::{Point, Probe};
use crate::analysis::search::Outcome;
use crate::fault::Fault;
use crate::hull::{StackHull, triangle};
use crate::method::{MOST_TRIALS, Method};
use crate::number::floats::unit;
use crate::number::math::ln;
use crate::number::power::Power;
use crate::proof::{self, Property, Shape, shape};
use crate::store::Store;
use crate::target::{Formula, Model, Source, Target};
use arrayvec::ArrayVec;
use rand_core::Rng;

/// How many intervals a proof of concavity may take before the staircase is the cheaper way.
const QUICK: usize = 12;

/// Draws by adaptive rejection if the density is concave, and from a staircase if it is not.
#[inline]
pub fn draw<K: Method, M: Model, R: Rng + ?Sized>(model: &M, rng: &mut R) -> Result<f64, Fault> {
    let layout = model.spec().layout;
    let shape = K::shape(&layout.options);
    let may_jump = layout.source == Source::Cdf && model.spec().agreed & Formula::Cdf.bit() == 0;
    if may_jump || (model.spec().is_opaque() && !matches!(shape, Shape::Concave(_))) {
        return by_building::<K, M, R>(model, rng);
    }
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
        triangle::draw(&mut probe, top, word)?
            .map_or_else(|| from_hull(probe.target, top, Power::LOG, true, word), Ok)
    };
    match draw() {
        // Slopes overflow at scales where the staircase still works, and it refuses what it must.
        Err(Fault::Precision { .. }) => from_staircase(probe.target, word),
        outcome => outcome,
    }
}

/// Without enclosures or a shape to lean on, only the method's own table will do.
#[cold]
pub(crate) fn by_building<K: Method, M: Model, R: Rng + ?Sized>(
    model: &M,
    rng: &mut R,
) -> Result<f64, Fault> {
    #[cfg(feature = "alloc")]
    return K::draw(&crate::method::Plan::new::<K>(model)?.words, model, rng);
    #[cfg(not(feature = "alloc"))]
    {
        let _ = (K::NAME, model, rng);
        Err(Fault::NeedsAllocator)
    }
}

/// Checks the numbers of a definition and its domain.
#[inline]
pub(crate) fn check_defined(target: &dyn Target) -> Result<(), Fault> {
    let spec = target.numbers();
    proof::validate(target)?;
    if spec.defined || proof::defined(target)? || !spec.layout.must_prove {
        return Ok(());
    }
    Err(Fault::NotProved { property: Property::Defined })
}

/// Tries for a short proof that the density is T_c-concave.
#[inline]
pub(crate) fn quick_proof(target: &dyn Target, c: f64) -> Outcome {
    let spec = target.numbers();
    if spec.log_concave || (c != 0.0 && spec.t_concave) {
        Outcome::Proved
    } else if spec.is_opaque() {
        Outcome::Undecided
    } else {
        shape::concave(target, c, QUICK)
    }
}

/// `draw`, for a method that needs `shape`, with random bits from `word`.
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
        _ => return from_staircase(target, word),
    };
    if trusted && c == 0.0 {
        return log_concave(probe, &mut || word());
    }
    from_hull(target, probe.near_mode()?, Power(c), trusted, word)
}

#[inline(never)]
fn from_hull(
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

/// Kept out of line so that concave densities do not pay for its 26 KiB of stack.
#[inline(never)]
fn from_staircase(target: &dyn Target, word: &mut dyn FnMut() -> u64) -> Result<f64, Fault> {
    // Rejection refines the rest, so the hat may start at several times the density's area.
    const GOAL: f64 = 4.0;
    match Cover::<ArrayVec<Ranked, 256>>::new(target, GOAL) {
        Ok(mut cover) => draw_under(target, &mut cover, word),
        #[cfg(feature = "alloc")]
        Err(Fault::TooIntricate { .. } | Fault::Precision { .. }) => {
            draw_under(target, &mut crate::analysis::cover::HeapCover::new(target, GOAL)?, word)
        }
        #[cfg(not(feature = "alloc"))]
        Err(Fault::TooIntricate { .. }) => Err(Fault::NeedsAllocator),
        Err(fault) => Err(fault),
    }
}

/// Rejection from the cells' upper lines, splitting each cell that rejects.
fn draw_under<S: Store<Ranked>>(
    target: &dyn Target,
    cover: &mut Cover<S>,
    word: &mut dyn FnMut() -> u64,
) -> Result<f64, Fault> {
    let spec = target.numbers();
    for _ in 0..MOST_TRIALS / 10 {
        let weight = |cell: &Cell| cover.share(cell) * cell.mean_hat();
        let mut left = unit(word()) * cover.cells().map(weight).sum::<f64>();
        let picked = cover.cells().position(|cell| {
            left -= weight(cell);
            left < 0.0
        });
        let Some(index) = picked else { continue };
        let cell = *cover.cell(index);
        if let Kind::Pole { power } = cell.kind {
            return Ok(spec.confine(Cell::near_pole(cell.left, cell.right, power, unit(word()))));
        }
        let (t, y) = fold(cell.hat, unit(word()), unit(word()) * cell.mean_hat());
        let x = spec.confine(cell.left + t * cell.width());
        if y <= along(cell.squeeze, t) || cell.peak + ln(y) <= target.h(x) {
            return Ok(x);
        }
        if let Some(halves) = cell.split(&target) {
            cover.replace(index..index + 1, &halves);
        }
    }
    Err(Fault::Stuck)
}
