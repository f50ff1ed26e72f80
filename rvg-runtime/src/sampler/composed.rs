//! What a generated type keeps if its formula is a sum of laws.

use super::report::{About, Report};
use super::wrapper::narrowed;
use crate::draw::pick::alias::Alias;
use crate::error::{Arguments, Error, Fault};
use crate::laws::Shapes;
use crate::laws::mixture::Part;
use crate::number::Output;
use crate::once::Route;
#[cfg(feature = "alloc")]
use crate::{laws::mixture::Listed, methods::Table, model::Model, number::math::ln, number::mixer::SplitMix};
use rand_core::Rng;

#[cfg(feature = "alloc")]
type List<T> = alloc::vec::Vec<T>;
/// Without an allocator there is no `new`, so this only completes the type.
#[cfg(not(feature = "alloc"))]
type List<T> = [T; 0];

/// With no more parts than this, a table of boxes draws faster.
const FEW: usize = 8;
/// Of so many trial draws, so many must land in the support.
const PROBES: [usize; 2] = [256, 32];
/// Then only a stuck generator misses it this often.
const MOST_TRIALS: usize = 2000;

/// The parts of a mixture and an alias table over them, unless the sampler has a table of its own.
#[derive(Clone)]
pub struct Composed<P> {
    slots: List<f64>,
    parts: List<P>,
    support: [f64; 2],
    /// The mass within the support, or NaN if it is not known.
    area: f64,
    /// Whether the parts serve the parameters.
    serves: bool,
}

#[cfg(feature = "alloc")]
impl<P: Part> Composed<P> {
    /// `gather` makes a pass over the parts and gives the support, if they all serve. Unless it `may_draw`, it is only
    /// for reports.
    pub fn new<S: Shapes>(may_draw: bool, gather: impl Fn(&mut Listed<P>) -> Option<[f64; 2]>) -> Self {
        let Some((Listed { masses: mut slots, parts }, total, support)) = Listed::new(gather) else {
            return Self::unused(false);
        };
        let area = slots.iter().zip(&parts).map(|(mass, part)| mass * part.share_within(support)).sum();
        crate::into_slots(&mut slots, total);
        let (composed, mut rng) = (Self { slots, parts, support, area, serves: true }, SplitMix::default());
        let landed = (0..PROBES[0]).filter(|_| matches!(composed.trial::<S, _>(&mut rng), Ok(Some(_))));
        match landed.take(PROBES[1]).count() == PROBES[1] {
            true if may_draw => composed,
            serves => Self::unused(serves),
        }
    }

    fn unused(serves: bool) -> Self {
        Self { slots: List::new(), parts: List::new(), support: [0.0; 2], area: f64::NAN, serves }
    }

    /// `Name::new`. A few parts give way to a table, if one can be built.
    pub fn sampler<M: Model>(
        &mut self,
        about: &'static About,
        model: M,
    ) -> Result<super::Sampler<Table, M, super::Built>, Error> {
        if self.parts.len() <= FEW {
            match crate::Plan::tried::<Table, M>(&model) {
                Ok(plan) => {
                    *self = Self::unused(self.serves);
                    return Ok(super::Sampler::new(about, model, plan));
                }
                Err(fault) if self.is_used() && super::law::is_only_of_table(&fault) => {}
                Err(fault) => return Err(about.blame(fault)),
            }
        }
        let log_area = ln(self.area) - model.spec().offset;
        Ok(super::Sampler::tableless(about, model, true, log_area))
    }
}

impl<P: Part> Composed<P> {
    /// Whether it makes the draws.
    #[inline(always)]
    pub fn is_used(&self) -> bool {
        !self.parts.is_empty()
    }

    #[inline(always)]
    fn trial<S: Shapes, R: Rng + ?Sized>(&self, rng: &mut R) -> Result<Option<f64>, Fault> {
        let x = self.parts[Alias(&self.slots).pick(rng.next_u64())].drawn::<S, R>(rng)?;
        Ok((x > self.support[0] && x < self.support[1]).then_some(x))
    }

    #[cold]
    #[inline(never)]
    fn again<S: Shapes, R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        (0..MOST_TRIALS).find_map(|_| self.trial::<S, R>(rng).unwrap_or(Some(f64::NAN))).unwrap_or(f64::NAN)
    }

    /// `Name::try_sample`.
    #[inline(always)]
    pub fn try_sample<S: Shapes, F: Output, R: Rng + ?Sized>(
        &self,
        about: &About,
        rng: &mut R,
    ) -> Result<F, Error> {
        let x = match self.trial::<S, R>(rng) {
            Ok(Some(x)) => Ok(x),
            Ok(None) => Some(self.again::<S, R>(rng)).filter(|x| !x.is_nan()).ok_or(Fault::Stuck),
            Err(fault) => Err(fault),
        };
        x.and_then(|x| narrowed(x, self.support)).map_err(|fault| Arguments(about.name).blame_in_place(fault))
    }

    /// The sampler's report, with what this adds to it.
    pub fn report(&self, report: Report) -> Report {
        if !self.serves {
            return report;
        }
        let bytes = report.bytes + size_of_val(&self.slots[..]) + size_of_val(&self.parts[..]);
        Report { is_lawful: true, once: Some(Route::Law), bytes, ..report }
    }
}
