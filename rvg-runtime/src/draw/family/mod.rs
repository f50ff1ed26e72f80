//! Draws for new parameters from tables that the compiler baked: x is shift + scale·z, and z has a standard shape.

pub mod axis;
pub mod between;
pub mod cell;

use crate::draw::storage::summary::Summary;
use crate::draw::table::{boxes, bulk};
use crate::error::Fault;
use crate::model::formulas::Values;
use crate::model::{Formula, Model, Spec, Variable};
use crate::number::Real;
use crate::number::floats::{confine, within};
use crate::number::{Output, ShortArray};
use crate::simd::buffered::Buffered;
use axis::Axis;
use core::marker::PhantomData;
use rand_core::Rng;

/// The shift may be this many times the spread of x, which leaves 40,000 floats across it. The general path judges
/// anything coarser.
const MOST_SHIFT: f64 = 1e11;
/// The spread and the reach of x must lie between this and its inverse.
const LARGEST: f64 = 1e290;
/// After this many draws outside the bounds, the general path is the better bet.
const TRIES: usize = 12;
/// Draws in bulk are shifted and scaled this many at a time, while they are in the first-level cache.
const BATCH: usize = 512;

/// What the compiler found and baked.
#[derive(Clone, Copy, Debug)]
pub struct Family {
    /// The numbers of the standard shape.
    pub spec: &'static Spec,
    /// With no axes, a table of boxes. With some, cells.
    pub words: &'static [f64],
    /// What there is to report of them.
    pub summary: Summary,
    /// The place in `words` of what leads from a bound to a box, or from a shape to a cell.
    pub index: usize,
    /// The ranges of the parameters that change the shape.
    pub axes: &'static [Axis],
    /// The variable that cells are laid out in.
    pub variable: Variable,
    /// Whether a draw stands for the integer nearest to it.
    pub is_stepped: bool,
    /// Whether each end of the support moves within that of the standard shape.
    pub moves: [bool; 2],
    /// The least distance over which the density of z changes.
    pub spread: f64,
    /// The largest size of z.
    pub reach: f64,
}

/// A definition that is a family.
pub trait Standard {
    /// The name of the generated type.
    const NAME: &'static str;
    /// Its tables.
    const FAMILY: Family;

    /// The log-density of the standard shape, in the family's variable.
    fn standard<T: Real>(t: T, shape: [f64; 2]) -> T;
}

/// One choice of a family's parameters.
#[derive(Clone, Copy, Debug)]
pub struct Member {
    /// The x where z is 0.
    pub shift: f64,
    /// The change of x for each unit of z.
    pub scale: f64,
    /// The ends of the support of x.
    pub support: [f64; 2],
    /// The parameters that have axes.
    pub shape: [f64; 2],
}

/// The standard density was outside its baked bounds. It is no `Fault`, whose size would cost every draw.
#[derive(Clone, Copy, Debug)]
pub struct Breach;

impl Breach {
    /// Nothing for any other fault, which is for the general path to judge.
    #[inline(always)]
    fn among<T>(outcome: Result<T, Fault>) -> Option<Result<T, Self>> {
        match outcome {
            Ok(value) => Some(Ok(value)),
            Err(Fault::OutOfBounds { .. }) => Some(Err(Self)),
            Err(_) => None,
        }
    }
}

impl From<Breach> for Fault {
    #[inline]
    fn from(Breach: Breach) -> Self {
        Self::OutOfBakedBounds
    }
}

/// How z becomes x.
#[derive(Clone, Copy)]
pub struct Placing {
    shift: f64,
    scale: f64,
    interior: [f64; 2],
}

impl Placing {
    /// x is z.
    #[inline(always)]
    pub fn none<F: Output>(support: [f64; 2]) -> Self {
        Self { shift: -0.0, scale: 1.0, interior: F::interior(support) }
    }

    #[inline(always)]
    pub fn x<F: Output>(&self, z: f64) -> F {
        F::rounded(within(self.shift + self.scale * z, self.interior))
    }
}

#[cold]
#[inline]
fn at_end(x: f64, lower: f64, upper: f64) -> f64 {
    confine(x, [lower, upper])
}

/// Whether a number is positive, and neither subnormal nor infinite.
#[inline(always)]
pub fn is_unit(value: f64) -> bool {
    let [least, beyond] = [f64::MIN_POSITIVE, f64::INFINITY].mapped(f64::to_bits);
    value.to_bits().wrapping_sub(least) < beyond - least
}

impl Member {
    /// The bounds that move, in z. Nothing if floats do not resolve x, or the support is not within the standard one.
    #[inline(always)]
    fn bounds(&self, family: &Family) -> Option<[f64; 2]> {
        let resolves = (self.scale > 1.0 / (LARGEST * family.spread))
            & (self.scale < LARGEST / family.reach)
            & (self.shift.abs() < self.scale * (MOST_SHIFT * family.spread));
        let (standard, inverse) = (family.spec.support, 1.0 / self.scale);
        let [lower, upper] = [0, 1].mapped(|side| {
            if family.moves[side] { (self.support[side] - self.shift) * inverse } else { standard[side] }
        });
        let is_sliver = family.moves != [false; 2] && !(upper - lower > 1e-3 * family.spread);
        (resolves & (lower >= standard[0]) & (upper <= standard[1]) & !is_sliver).then_some([lower, upper])
    }

    /// It must be served. Then no draw overflows, so only a finite end of the standard shape can be met.
    #[inline(always)]
    fn x(&self, family: &Family, z: f64) -> f64 {
        let (x, [lower, upper]) = (self.shift + self.scale * z, self.support);
        let is_open = |side: usize| family.spec.support[side].is_infinite() && !family.moves[side];
        if (is_open(0) || x > lower) && (is_open(1) || x < upper) { x } else { at_end(x, lower, upper) }
    }

    /// Its shift, scale and support.
    #[inline(always)]
    pub(crate) fn placing<F: Output>(&self) -> Placing {
        Placing { shift: self.shift, scale: self.scale, interior: F::interior(self.support) }
    }

    /// Whether every draw has an `f32` near it.
    #[inline]
    pub fn fits_singles(&self, family: &Family) -> bool {
        <f32 as Output>::checked(self.shift.abs() + self.scale * family.reach, self.support).is_some()
    }

    /// Whether the tables hold this member.
    #[inline]
    pub fn is_served(&self, family: &Family) -> bool {
        self.bounds(family).is_some_and(|bounds| match family.axes {
            [] => family.is_rigid() || between::Window::new(family, bounds).is_some(),
            _ => cell::Cell::find(family, self.shape).is_some(),
        })
    }

    /// Whether the tables are about as quick for it as one of its own.
    #[inline(always)]
    pub fn is_served_well(&self, family: &Family) -> bool {
        let is_wide = |bounds| between::Window::new(family, bounds).is_some_and(between::Window::is_wide);
        family.axes.is_empty()
            && self.bounds(family).is_some_and(|bounds| family.is_rigid() || is_wide(bounds))
    }
}

impl Family {
    /// Whether its members differ only by a shift and a scale.
    #[inline(always)]
    pub const fn is_rigid(&self) -> bool {
        self.axes.is_empty() && !self.moves[0] && !self.moves[1]
    }
}

/// The standard shape, for the cold paths.
struct Shape<S>(PhantomData<S>, [f64; 2]);

impl<S: Standard> Model for Shape<S> {
    #[inline]
    fn spec(&self) -> &Spec {
        S::FAMILY.spec
    }

    #[inline]
    fn value<T: Real>(&self, t: T) -> T {
        S::standard(t, self.1)
    }

    fn formula<T: Real>(&self, _: Formula, _: T) -> Values<T> {
        Values::Missing
    }
}

/// For a rigid family, the draw of z that starts with `word`.
#[inline]
pub fn finish<S: Standard, R: Rng + ?Sized>(rng: &mut R, word: u64) -> Result<f64, Fault> {
    boxes::finish_with(const { S::FAMILY.words }, &const { Shape::<S>(PhantomData, [0.0; 2]) }, rng, word)
}

/// For a rigid family, many draws from generators that run side by side.
#[inline]
pub fn fill_fast<S: Standard, F: Output>(
    member: &Member,
    rng: &mut Buffered,
    out: &mut [F],
) -> Result<(), Fault> {
    let (only, placing) = (&const { Shape::<S>(PhantomData, [0.0; 2]) }, member.placing::<f64>());
    F::fill(out, member.support, |out| {
        out.chunks_mut(BATCH).try_for_each(|part| {
            bulk::fill(S::FAMILY.words, only, rng, part)?;
            crate::simd::widened(
                #[inline(always)]
                move || part.iter_mut().for_each(|z| *z = placing.x(*z)),
            );
            Ok(())
        })
    })
}

/// One draw, or nothing if the general path must make it. Giving up biases nothing, since each try is a whole draw
/// that owes nothing to those before it.
#[inline(always)]
pub fn draw<S: Standard, R: Rng + ?Sized>(member: &Member, rng: &mut R) -> Option<Result<f64, Breach>> {
    let family = &const { S::FAMILY };
    let bounds = member.bounds(family)?;
    let (fixed, only) = (family.moves == [false; 2], &const { Shape::<S>(PhantomData, [0.0; 2]) });
    let z = match family.axes {
        [] if fixed => Breach::among(boxes::draw(family.words, only, rng))?,
        [] => between::Window::new(family, bounds)?.draw(family.words, only, rng)?,
        _ => {
            let (cell, mut tries) = (cell::Cell::find(family, member.shape)?, 0..TRIES);
            loop {
                let z = match cell.draw::<S, R>(member.shape, rng)? {
                    Ok(t) => family.variable.quick_x(family.spec.support, t),
                    Err(breach) => break Err(breach),
                };
                if fixed || (z > bounds[0] && z < bounds[1]) {
                    break Ok(z);
                }
                tries.next()?;
            }
        }
    };
    Some(z.map(|z| member.x(family, z)))
}
