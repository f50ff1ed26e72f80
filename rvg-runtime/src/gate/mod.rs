//! The checks that every definition passes, whatever then builds from it or draws from it.
//!
//! A method's builder and its routes take a [`Checked`], which only this module can make. A route's draw is
//! [`Unchecked`], which only this module can open. What the macro has settled is a test of a constant here.

mod explain;
mod precision;
mod premises;

pub(crate) use explain::explain;

use crate::draw::inversion::window::Window;
use crate::error::{Fault, Property};
use crate::model::formulas::{Quantile, Rounding};
use crate::model::{Evidence, Formula, Integers, Model, Proofs, Shape, Target};
use crate::number::Primitive;
use crate::setup::proof::written::AsWritten;
use crate::setup::proof::{self, masses, shape};
use crate::setup::search::bisection::{Outcome, THOROUGH};
use premises::Premises;

/// How many intervals a proof of concavity may take before the staircase is the cheaper way.
const QUICK: usize = 12;

/// A definition whose numbers are sound, that is defined on its support, and whose `quantile` or integer arithmetic
/// keeps its digits.
pub struct Checked<'a, M> {
    model: &'a M,
    proofs: Proofs,
    /// Those of the support, or its first and its last integer.
    ends: [f64; 2],
    may_jump: bool,
}

impl<M> Clone for Checked<'_, M> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<M> Copy for Checked<'_, M> {}

/// A draw at which nobody has yet looked at the rounding of h.
#[derive(Clone, Copy, Debug)]
pub struct Unchecked<V>(V);

impl<V> Unchecked<V> {
    #[inline(always)]
    pub(crate) fn new(x: V) -> Self {
        Self(x)
    }
}

impl Unchecked<i128> {
    /// The same draw in a narrower type.
    #[inline(always)]
    pub(crate) fn narrowed<I>(self, narrow: fn(i128) -> Result<I, Fault>) -> Result<Unchecked<I>, Fault> {
        narrow(self.0).map(Unchecked)
    }
}

impl<'a, M: Model> Checked<'a, M> {
    /// Passes a definition that draws a `V` through the gate.
    #[inline(always)]
    pub(crate) fn new<V: Primitive>(model: &'a M) -> Result<Self, Fault> {
        Self::with_ends::<V>(model, None)
    }

    /// The same for one draw, which cannot afford to bisect a tail down to the last float.
    #[cfg(feature = "program")]
    #[inline(always)]
    pub(crate) fn for_one_draw<V: Primitive>(model: &'a M) -> Result<Self, Fault> {
        // Asymptotes are not rounded outwards, so they count as no proof.
        Self::with_ends::<V>(model, (!model.spec().layout.must_prove).then_some(model))
    }

    #[inline(always)]
    fn with_ends<V: Primitive>(model: &'a M, premises: Option<&dyn Premises>) -> Result<Self, Fault> {
        let (spec, mut proofs) = (model.spec(), Proofs::default());
        if const { M::SETTLED.is_list } {
            // Whatever draws from it reads each weight by `heaviest_weight`, which refuses a flawed one.
            return Ok(Self { model, proofs, ends: spec.integers()?, may_jump: false });
        }
        if const { V::IS_INTEGER } {
            let (ends, kind) = (spec.integers()?, spec.layout.integers.as_ref().ok_or(Fault::Constant)?);
            masses::digits::check(model, ends)?;
            if spec.defined && !spec.offset.is_nan() {
                proofs.record(Property::MassDefined, Evidence::Proved);
            } else if spec.has(Formula::Rise) || !(spec.is_opaque() || kind.is_walked(spec, ends)) {
                // Otherwise each mass is evaluated, by `log_mass`, which refuses a flawed one.
                proofs.record(Property::MassDefined, masses_defined(model, kind, ends, premises)?);
            }
            return Ok(Self { model, proofs, ends, may_jump: false });
        }
        let is_settled = spec.defined && !spec.has(Formula::Survivors) && !spec.may_jump();
        let (evidence, may_jump) = match () {
            () if is_settled && spec.validate().is_ok() => (Evidence::Proved, false),
            () => defined(model, premises)?,
        };
        proofs.record(proof::validity(spec.layout.source), evidence);
        if spec.has(Formula::Extremes)
            && !precision::is_tame(model.measure(Formula::Extremes, 0.5).fields(0.5))
        {
            precision::of_quantile(model)?;
        }
        Ok(Self { model, proofs, ends: spec.support, may_jump })
    }

    /// The definition.
    #[inline(always)]
    pub(crate) fn model(self) -> &'a M {
        self.model
    }

    /// The ends of the support, or its first and its last integer.
    #[inline(always)]
    pub(crate) fn ends(self) -> [f64; 2] {
        self.ends
    }

    /// Whether it is a `cdf` that is not shown to be continuous.
    #[inline(always)]
    pub(crate) fn may_jump(self) -> bool {
        self.may_jump
    }

    /// Whether a property was proved on the way in.
    #[inline(always)]
    pub(crate) fn has_proved(self, property: Property) -> bool {
        self.proofs.proved & 1 << property as u32 != 0
    }

    /// Refuses a domain that is only checked, if the definition is marked `#[proved]`.
    #[inline(always)]
    pub(crate) fn enforced(self) -> Result<Self, Fault> {
        let layout = self.model.spec().layout;
        if layout.must_prove { self.proofs.enforce(layout).map(|()| self) } else { Ok(self) }
    }

    /// What was proved on the way in.
    #[inline(always)]
    pub(crate) fn proofs(self) -> Proofs {
        self.proofs
    }

    /// All that a table on the reals needs to be proved, for a method that needs `shape`.
    #[cfg(feature = "alloc")]
    pub(crate) fn verified(self, shape: Shape) -> Result<Proofs, Fault> {
        let spec = self.model.spec();
        let proofs = proof::verify(self.model, shape, self.proofs)?;
        if spec.has(Formula::Extremes) {
            precision::of_quantile(self.model)?;
        }
        Ok(proofs)
    }

    /// Looks closer at a `quantile`, however ordinary its numbers, if the support leaves only a far tail of it or a step
    /// leaves the range at this `share` of the mass.
    #[inline(always)]
    pub(crate) fn within(self, window: Window, share: f64) -> Result<(), Fault> {
        let is_lost = || self.model.fields::<Quantile<_>, _>(window.at(share)).x.is_nan();
        match self.model.spec().has(Formula::Extremes) && (precision::is_sliver(window) || is_lost()) {
            true => precision::of_quantile(self.model),
            false => Ok(()),
        }
    }

    /// Lets a draw out, unless h is mostly rounding there and over too much of the mass.
    #[inline(always)]
    pub(crate) fn release<V: Primitive>(self, Unchecked(x): Unchecked<V>) -> Result<V, Fault> {
        if const { !M::SETTLED.is_list } && self.model.spec().has(Formula::Rounding) {
            let rounding: Rounding<f64> = self.model.measure(Formula::Rounding, x.real()).fields(x.real());
            if !precision::is_slight(rounding) {
                precision::of_density(self.model, x.real(), rounding)?;
            }
        }
        Ok(x)
    }

    /// Lets out a draw that a `cdf` or a `quantile` made by itself, so that the rounding of h has no bearing on it.
    #[inline(always)]
    pub(crate) fn release_inverted<V>(self, Unchecked(x): Unchecked<V>) -> V {
        x
    }
}

/// Proves or checks a definition on the reals, for a method that needs `shape`.
#[cfg(feature = "alloc")]
pub fn verify(model: &impl Model, shape: Shape) -> Result<Proofs, Fault> {
    Checked::new::<f64>(model)?.verified(shape)
}

/// Tries for a short proof that the density is T_c-concave, and so has no kink or jump that says otherwise.
#[inline]
pub(crate) fn quick_proof(target: &dyn Target, c: f64) -> Outcome {
    let spec = target.numbers();
    if spec.is_concave(c) {
        Outcome::Proved
    } else if spec.is_opaque() {
        Outcome::Undecided
    } else {
        shape::concave(target, c, QUICK)
    }
}

/// The evidence, and whether a `cdf` may have jumps.
#[inline(never)]
fn defined(model: &dyn AsWritten, premises: Option<&dyn Premises>) -> Result<(Evidence, bool), Fault> {
    let target: &dyn Target = model;
    let valid = proof::validate(target).map_err(|fault| explain(target, fault));
    if matches!(valid, Ok(()) | Err(Fault::ZeroDensity)) {
        explain::rises(model)?;
    }
    valid?;
    let may_jump = target.numbers().may_jump();
    match premises {
        Some(quick) if premises::is_defined(target, quick) => {
            Ok((Evidence::Checked, may_jump && !premises::is_continuous(target, quick)))
        }
        _ => Ok((proof::defined(target).map_err(|fault| explain(target, fault))?, may_jump)),
    }
}

/// Only the integers that a draw can be need masses.
#[inline(never)]
fn masses_defined(
    model: &dyn AsWritten,
    kind: &Integers,
    ends: [f64; 2],
    premises: Option<&dyn Premises>,
) -> Result<Evidence, Fault> {
    let held = [ends[0].max(kind.range[0]), ends[1].min(kind.range[1])];
    let held = if held[0] <= held[1] { held } else { ends };
    // The slope of a CDF settles at once what no asymptote of its differences would.
    if model.numbers().has(Formula::Rise) && masses::valid(model, held, 0)? == Evidence::Proved {
        return Ok(Evidence::Proved);
    }
    masses::valid(model, premises.map_or(held, |quick| premises::without_tails(held, quick)), THOROUGH)
}
