//! What a sampling method must provide. Each one builds a table, and draws from it.

use super::variate::Variate;
use crate::draw::storage::holder::Holder;
use crate::error::Fault;
use crate::gate::{Checked, Unchecked, explain};
use crate::model::{Formula, Model, Options, Proofs, Shape, Spec, Target, within_budget};
use crate::number::{Output, Primitive};
#[cfg(feature = "alloc")]
use crate::number::{floats::unit, mixer::SplitMix};
#[cfg(feature = "program")]
use crate::once::{Drawn, Route};
#[cfg(feature = "alloc")]
use crate::setup::proof::{single, written::AsWritten};
#[cfg(feature = "alloc")]
use crate::setup::search::probe::Probe;
#[cfg(feature = "alloc")]
use crate::setup::tables::{Plan, blend};
use crate::simd::buffered::Buffered;
use rand_core::Rng;

/// A sampling method.
pub trait Method: Sized {
    /// Its name in `#[method(…)]`.
    const NAME: &'static str;
    /// What it draws.
    type Variate: Variate;

    /// The shape that it needs.
    fn shape(_options: &Options) -> Shape {
        Shape::Any
    }

    /// Builds its table, for a definition with that shape.
    #[cfg(feature = "alloc")]
    fn build<M: Model>(checked: Checked<M>, proofs: &mut Proofs) -> Result<Plan, Fault>;

    /// Proves what can only be proved of the finished table, and mends the table if need be.
    #[cfg(feature = "alloc")]
    fn confirm(_target: &dyn Target, _plan: &mut Plan, _proofs: &mut Proofs) -> Result<(), Fault> {
        Ok(())
    }

    /// One draw.
    fn draw<H: Holder, R: Rng + ?Sized>(holder: &H, rng: &mut R) -> Result<Self::Variate, Fault>;

    /// `draw`, with a panic for a fault.
    #[inline(always)]
    fn sample<H: Holder, R: Rng + ?Sized>(holder: &H, rng: &mut R) -> Self::Variate {
        match Self::draw(holder, rng) {
            Ok(x) => x,
            Err(fault) => holder.fail(fault),
        }
    }

    /// Many draws, the same as `draw` would give.
    #[inline]
    fn fill<H: Holder, R: Rng + ?Sized>(
        holder: &H,
        rng: &mut R,
        out: &mut [Self::Variate],
    ) -> Result<(), Fault> {
        for slot in out {
            *slot = Self::draw(holder, rng)?;
        }
        Ok(())
    }

    /// Many draws from generators that run side by side.
    #[inline]
    fn fill_fast<H: Holder, F: Output<Self::Variate>>(
        holder: &H,
        rng: &mut Buffered,
        out: &mut [F],
    ) -> Result<(), Fault> {
        F::fill(out, holder.model().spec().support, |out| Self::fill(holder, rng, out))
    }

    /// One draw with the least set-up.
    #[cfg(feature = "program")]
    #[inline]
    fn once<M: Model, R: Rng + ?Sized>(
        checked: Checked<M>,
        rng: &mut R,
    ) -> Result<Drawn<Self::Variate>, Fault> {
        general_once::<Self, M, R>(checked, rng)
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

/// What `sample_once` makes of a definition with the method `K`.
#[cfg(feature = "program")]
type Once<K> = Result<Drawn<<K as Method>::Variate>, Fault>;

/// One draw with the least set-up, through both ends of the gate, and the route that made it.
#[cfg(feature = "program")]
#[inline(always)]
pub fn gated_once<K: Method, M: Model, R: Rng + ?Sized>(
    model: &M,
    rng: &mut R,
) -> Result<(K::Variate, Route), Fault> {
    within_budget(
        model,
        #[inline(always)]
        |model| {
            let checked = Checked::for_one_draw::<K::Variate>(model)?.enforced()?;
            let Drawn { x, route } = K::once(checked, rng)?;
            let is_inverted = matches!(route, Route::Formula | Route::Root | Route::Search | Route::Knots);
            Ok((if is_inverted { checked.release_inverted(x) } else { checked.release(x)? }, route))
        },
    )
}

/// One draw by a route that serves any method.
#[cfg(feature = "program")]
#[inline]
pub fn general_once<K: Method, M: Model, R: Rng + ?Sized>(checked: Checked<M>, rng: &mut R) -> Once<K> {
    match K::Variate::once(checked, K::shape(&checked.model().spec().layout.options), rng)? {
        Some(drawn) => Ok(drawn),
        None if const { M::SETTLED.is_boundable || M::SETTLED.is_list } => Err(Fault::NeedsAllocator),
        None => by_building::<K, M, R>(checked, rng),
    }
}

/// One draw from the method's own table.
#[cfg(feature = "program")]
#[cold]
pub fn by_building<K: Method, M: Model, R: Rng + ?Sized>(checked: Checked<M>, rng: &mut R) -> Once<K> {
    #[cfg(feature = "alloc")]
    return K::draw(&(&Plan::of::<K, M>(checked)?, checked.model()), rng).map(|x| Route::Table.drew(x));
    #[cfg(not(feature = "alloc"))]
    {
        let _ = (checked, rng);
        Err(Fault::NeedsAllocator)
    }
}

#[cfg(feature = "alloc")]
impl Plan {
    /// Passes a definition through the gate, proves what the method `K` assumes, and builds its table.
    pub fn new<K: Method, M: Model>(model: &M) -> Result<Self, Fault> {
        within_budget(model, |model| Self::of::<K, _>(Checked::new::<K::Variate>(model)?))
    }

    pub(crate) fn of<K: Method, M: Model>(checked: Checked<M>) -> Result<Self, Fault> {
        let model = checked.model();
        if const { K::Variate::IS_INTEGER } {
            // What is left to prove depends on how many masses there are, so their builder does it as it goes.
            let mut proofs = checked.proofs();
            return K::build(checked, &mut proofs)?.proved(model.spec(), proofs);
        }
        let built = checked.verified(K::shape(&model.spec().layout.options)).and_then(|mut proofs| {
            let mut plan = K::build(checked, &mut proofs)?;
            K::confirm(model, &mut plan, &mut proofs)?;
            plan.finished(model, proofs)
        });
        built.map_err(|fault| explain(model, fault))
    }

    /// Builds, and makes a few draws. Each leaves through the gate, and the rewritten formula is compared there with the
    /// expression as written. So no sampler is handed out that cannot draw, or whose formula has gone astray where its
    /// mass is. The macro and `new` both come here.
    pub fn tried<K: Method, M: Model>(model: &M) -> Result<Self, Fault> {
        within_budget(model, |model| Self::drawn_from::<K, _>(model))
    }

    fn drawn_from<K: Method, M: Model>(model: &M) -> Result<Self, Fault> {
        /// A wrong rewrite is wrong nearly everywhere, and each comparison may be a pass over the data.
        const DRAWS: usize = 4;
        let (checked, spec, mut rng) =
            (Checked::new::<K::Variate>(model)?, model.spec(), SplitMix::default());
        let plan = Self::of::<K, M>(checked)?;
        if const { M::SETTLED.is_list } {
            return Ok(plan);
        }
        if spec.has(Formula::Proposal) {
            // The user's own proposal is theirs to run, so a top stands for the draws.
            if let Some(Ok(top)) = spec.has(Formula::Rounding).then(|| Probe::new(model).near_mode()) {
                checked.release(Unchecked::new(top.x))?;
            }
            return Ok(plan);
        }
        if const { M::FACTOR.is_some() } && blend::is_source_of(&plan) {
            // Its draws rest on no rewritten formula, and cannot fail.
            return Ok(plan);
        }
        for _ in 0..DRAWS {
            // This generator is sound, so the mass is where floats are too few for the hat to fit.
            let too_few = Fault::Precision { x: spec.confine(0.0) };
            let x = K::draw(&(&plan, model), &mut rng)
                .map_err(|fault| if fault == Fault::Stuck { too_few } else { fault })?;
            let x = Unchecked::new(x);
            let x = if plan.summary.route.is_formula() {
                checked.release_inverted(x)
            } else {
                checked.release(x)?
            };
            // The builder of masses has compared the two.
            if const { !K::Variate::IS_INTEGER && !M::WRITTEN_REPEATS_CALLS } && !spec.hides_source() {
                (model as &dyn AsWritten).confirm(x.real(), unit(rng.next_u64()))?;
            }
        }
        Ok(plan)
    }

    #[inline]
    fn finished(mut self, target: &dyn Target, proofs: Proofs) -> Result<Self, Fault> {
        let spec = target.numbers();
        if spec.layout.single {
            single::fits(target)?;
            self.summary.singles = <f32 as Output>::interior(spec.support);
        }
        self.proved(spec, proofs)
    }

    #[inline]
    fn proved(mut self, spec: &Spec, proofs: Proofs) -> Result<Self, Fault> {
        self.summary.proofs = proofs;
        proofs.enforce(spec.layout).map(|()| self)
    }
}
