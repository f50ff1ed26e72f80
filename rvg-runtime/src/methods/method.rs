//! What a sampling method must provide. Each one builds a table, and draws from it.

use crate::draw::storage::holder::Holder;
use crate::error::{Fault, Part};
use crate::model::formulas::Validity;
use crate::model::{Formula, Model, Options, Proofs, Shape, Target};
use crate::number::Float;
#[cfg(feature = "alloc")]
use crate::number::{floats::unit, mixer::SplitMix};
#[cfg(feature = "program")]
use crate::once::{Drawn, Route};
#[cfg(feature = "alloc")]
use crate::setup::proof::{jump, single, verify, written::AsWritten};
#[cfg(feature = "alloc")]
use crate::setup::tables::Plan;
use crate::simd::buffered::Buffered;
use rand_core::Rng;

/// A sampling method.
pub trait Method: Sized {
    /// Its name in `#[method(…)]`.
    const NAME: &'static str;

    /// The shape that it needs.
    fn shape(_options: &Options) -> Shape {
        Shape::Any
    }

    /// Builds its table, for a definition with that shape.
    #[cfg(feature = "alloc")]
    fn build(target: &dyn Target, proofs: &mut Proofs) -> Result<Plan, Fault>;

    /// Proves what can only be proved of the finished table, and mends the table if need be.
    #[cfg(feature = "alloc")]
    fn confirm(_target: &dyn Target, _plan: &mut Plan, _proofs: &mut Proofs) -> Result<(), Fault> {
        Ok(())
    }

    /// One draw.
    fn draw<M: Model, R: Rng + ?Sized>(words: &[f64], model: &M, rng: &mut R) -> Result<f64, Fault>;

    /// `draw`, with a panic for a fault.
    #[inline(always)]
    fn sample<H: Holder, R: Rng + ?Sized>(holder: &H, rng: &mut R) -> f64 {
        match Self::draw(holder.words(), holder.model(), rng) {
            Ok(x) => x,
            Err(fault) => holder.fail(fault),
        }
    }

    /// Many draws, the same as `draw` would give.
    #[inline]
    fn fill<M: Model, R: Rng + ?Sized>(
        words: &[f64],
        model: &M,
        rng: &mut R,
        out: &mut [f64],
    ) -> Result<(), Fault> {
        for slot in out {
            *slot = Self::draw(words, model, rng)?;
        }
        Ok(())
    }

    /// Many draws from generators that run side by side.
    #[inline]
    fn fill_fast<F: Float, M: Model>(
        words: &[f64],
        model: &M,
        rng: &mut Buffered,
        out: &mut [F],
    ) -> Result<(), Fault> {
        F::fill(out, model.spec().support, |out| Self::fill(words, model, rng, out))
    }

    /// One draw with the least set-up.
    #[cfg(feature = "program")]
    #[inline]
    fn once<M: Model, R: Rng + ?Sized>(model: &M, rng: &mut R) -> Result<Drawn, Fault> {
        general_once::<Self, M, R>(model, rng)
    }

    /// The hat and the squeeze at `x`, on the scale of h.
    fn outline(_words: &[f64], _target: &dyn Target, _x: f64) -> Option<[f64; 2]> {
        None
    }

    /// The edges of the table's boxes, if it has any.
    fn edges(_words: &[f64]) -> &[f64] {
        &[]
    }

    /// How many trials there are for each one that lands in the support.
    fn spill<M: Model>(_words: &[f64], _model: &M) -> f64 {
        1.0
    }
}

/// One draw by a route that serves any method.
#[cfg(feature = "program")]
#[inline]
pub fn general_once<K: Method, M: Model, R: Rng + ?Sized>(model: &M, rng: &mut R) -> Result<Drawn, Fault> {
    let shape = K::shape(&model.spec().layout.options);
    if crate::once::needs_table(model.spec(), shape) {
        by_building::<K, M, R>(model, rng)
    } else {
        crate::once::draw(model, shape, rng)
    }
}

/// One draw from the method's own table.
#[cfg(feature = "program")]
#[cold]
pub fn by_building<K: Method, M: Model, R: Rng + ?Sized>(model: &M, rng: &mut R) -> Result<Drawn, Fault> {
    #[cfg(feature = "alloc")]
    return K::draw(&Plan::new::<K>(model)?.words, model, rng).map(|x| Route::Table.drew(x));
    #[cfg(not(feature = "alloc"))]
    {
        let _ = (K::NAME, model, rng);
        Err(Fault::NeedsAllocator)
    }
}

#[cfg(feature = "alloc")]
impl Plan {
    /// Proves what the method `K` assumes, and builds its table. The macro and `new` both come here.
    pub fn new<K: Method>(target: &dyn Target) -> Result<Self, Fault> {
        Self::prove_and_build::<K>(target).map_err(|fault| match fault {
            // The logarithm of an opaque density is all that shows that it is negative.
            Fault::Undefined { part: Part::Density, x, valid }
                if target.numbers().is_opaque() && target.plain::<Validity<_>>(x).size < 0.0 =>
            {
                Fault::Negative { part: Part::Density, x, valid }
            }
            fault => match jump::explain(target, fault) {
                Fault::Precision { x } if target.numbers().layout.integrates => Fault::LooseIntegral { x },
                fault => fault,
            },
        })
    }

    /// Builds, makes a few draws, and compares the rewritten formula at each with the expression as written. So no sampler is
    /// handed out that cannot draw, or whose formula has gone astray where its mass is.
    pub fn tried<K: Method, M: Model>(model: &M) -> Result<Self, Fault> {
        /// A wrong rewrite is wrong nearly everywhere, and each comparison may be a pass over the data.
        const DRAWS: usize = 4;
        let (plan, spec, mut rng) = (Self::new::<K>(model)?, model.spec(), SplitMix::default());
        // The user's own proposal is theirs to run.
        for _ in (0..DRAWS).filter(|_| !spec.has(Formula::Proposal)) {
            // This generator is sound, so the mass is where floats are too few for the hat to fit.
            let too_few = Fault::Precision { x: spec.confine(0.0) };
            let x = K::draw(&plan.words, model, &mut rng)
                .map_err(|fault| if fault == Fault::Stuck { too_few } else { fault })?;
            if !M::WRITTEN_REPEATS_CALLS && !spec.hides_source() {
                (model as &dyn AsWritten).confirm(x, unit(rng.next_u64()))?;
            }
        }
        Ok(plan)
    }

    fn prove_and_build<K: Method>(target: &dyn Target) -> Result<Self, Fault> {
        let layout = target.numbers().layout;
        let mut proofs = verify(target, K::shape(&layout.options))?;
        let mut plan = K::build(target, &mut proofs)?;
        K::confirm(target, &mut plan, &mut proofs)?;
        if layout.single {
            single::fits(target)?;
            plan.summary.singles = f32::interior(target.numbers().support);
        }
        plan.summary.proofs = proofs;
        proofs.enforce(layout).map(|()| plan)
    }
}
