//! Adaptive rejection sampling with a hull that is kept from draw to draw.

use super::report::About;
use crate::draw::atoms::{Atoms, Listed, finish};
use crate::error::Error;
use crate::gate::{Checked, Unchecked};
use crate::model::{Formula, Model, Shape, within_budget};
use crate::number::mixer::SplitMix;
use crate::number::power::Power;
use crate::setup::hull::HeapHull;
use crate::setup::search::probe::Probe;
use core::fmt;
use rand_core::Rng;

/// An `ars` sampler whose hull learns from every evaluation of the density. `Name::adaptive` makes one.
#[derive(Clone)]
pub struct Adaptive<M> {
    pub(crate) about: &'static About,
    pub(crate) model: M,
    pub(crate) hull: HeapHull,
    evaluations: usize,
    atoms: Option<Listed>,
}

/// `Name::adaptive`.
pub fn adaptive<M: Model>(
    about: &'static About,
    mut atoms: Option<Listed>,
    model: M,
) -> Result<Adaptive<M>, Error> {
    let started = within_budget(&model, |model| {
        let checked = Checked::new::<f64>(model)?;
        let mut proofs = checked.verified(Shape::Concave(0.0))?;
        let mut probe = Probe::new(model);
        let mut hull = HeapHull::new(probe.spec, Power::LOG, proofs.record_concave_hat());
        proofs.enforce(probe.spec.layout)?;
        hull.start(&mut probe)?;
        let evaluations = probe.evaluations;
        if probe.spec.has(Formula::Rounding) {
            let mut rng = SplitMix::default();
            let x = hull.clone().draw(&mut probe, &mut || rng.next_u64(), false)?;
            checked.release(Unchecked::new(x))?;
        }
        Ok((hull, evaluations))
    });
    let (hull, evaluations) = started.map_err(|fault| about.blame(fault))?;
    atoms.iter_mut().for_each(|atoms| finish(atoms, None));
    Ok(Adaptive { about, model, hull, evaluations, atoms })
}

impl<M: Model> Adaptive<M> {
    /// Makes one exact draw, and tightens the hull if that took an evaluation of the density.
    ///
    /// # Errors
    /// If the density is found not to be log-concave, or the generator is stuck.
    pub fn sample<R: Rng + ?Sized>(&mut self, rng: &mut R) -> Result<f64, Error> {
        if let Some(atom) = self.atoms.as_ref().and_then(|atoms| Atoms::new(atoms).pick(rng)) {
            return Ok(atom);
        }
        let mut probe = Probe::new(&self.model);
        let draw = self.hull.draw(&mut probe, &mut || rng.next_u64(), true);
        self.evaluations += probe.evaluations;
        draw.map_err(|fault| self.about.blame(fault))
    }

    /// How often the density has been evaluated, the starting points included.
    pub fn evaluations(&self) -> usize {
        self.evaluations
    }
}

impl<M> fmt::Debug for Adaptive<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut debug = f.debug_struct(self.about.name);
        debug
            .field("points", &self.hull.knots.len())
            .field("evaluations", &self.evaluations)
            .finish_non_exhaustive()
    }
}
