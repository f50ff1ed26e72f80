//! A joint density as the algorithms see it. Throughout, h is its logarithm.

use super::image::ImageKind;
use crate::error::MOST_VARIABLES;
use crate::model::{Cost, rescue_height};
use crate::number::{Grid, Interval, Real, Wide};

/// How many multiples a shear has: one for each pair of variables.
pub const SHEAR: usize = MOST_VARIABLES * (MOST_VARIABLES - 1) / 2;
/// The words that every table starts with: the first value of each variable that a draw may have, then the last, then the
/// multiples of its shear, and then 1 if it has one.
pub const HEAD: usize = 2 * MOST_VARIABLES + SHEAR + 2;

/// The numbers of a joint definition.
#[derive(Clone, Copy, Debug)]
pub struct Outline {
    /// How many variables it has.
    pub count: usize,
    /// Their names.
    pub names: &'static [&'static str],
    /// The ends of each. Any further ones mean nothing.
    pub support: [[f64; 2]; MOST_VARIABLES],
    /// The multiples of a shear that may suit it, or zeros.
    pub shear: [f64; SHEAR],
    /// How many parts that are free of the variables have left the range of the floats.
    pub lost: f64,
    /// The variables that [`Group::Validity`] depends on, as bits.
    pub doubtful: u8,
    /// Whether draws are `f32`.
    pub single: bool,
    /// `#[proved]`.
    pub must_prove: bool,
    /// The cap on its table, or 0.
    pub kib: usize,
    /// What its formulas cost. The `curve` is [`Group::Sheared`].
    pub cost: Cost,
}

impl Outline {
    #[cfg(feature = "alloc")]
    pub(super) fn head(&self, is_sheared: bool) -> [f64; HEAD] {
        let interior = if self.single {
            <f32 as crate::number::Output>::interior
        } else {
            <f64 as crate::number::Output>::interior
        };
        let mut head = [f64::from(is_sheared); HEAD];
        for axis in 0..MOST_VARIABLES {
            [head[axis], head[MOST_VARIABLES + axis]] = interior(self.support[axis]);
        }
        head[2 * MOST_VARIABLES..][..SHEAR].copy_from_slice(if is_sheared {
            &self.shear
        } else {
            &[0.0; SHEAR]
        });
        head
    }
}

/// Expressions that only set-up evaluates, and does so together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    /// h in the form whose enclosure is tightest, and then its slope along each variable times a length, which is in range
    /// where the slope may not be. Those lengths follow the point.
    Slopes,
    /// The same in the coordinates of [`Outline::shear`].
    Sheared,
    /// Two numbers. The density is defined unless the first is below zero, and not negative unless the second is.
    Validity,
}

/// The values of a [`Group`], and then anything.
pub type Outputs<T> = [T; MOST_VARIABLES + 1];

/// A joint definition with its parameters: generated code, or the macro's interpreter.
pub trait JointModel {
    /// What kind of table the density is, if it is just one.
    const IMAGE: Option<ImageKind> = None;

    /// Visits that table, whose axes are the two variables.
    fn with_image<A>(&self, _visit: impl FnOnce(Grid) -> A) -> Option<A> {
        None
    }

    /// Its numbers.
    fn outline(&self) -> &Outline;

    /// h.
    fn value<T: Real>(&self, point: &[T]) -> T;

    /// h, step for step as it was written.
    fn written<T: Real>(&self, point: &[T]) -> T;

    /// A group of expressions, which a baked sampler has no more need of.
    fn group<T: Real>(&self, _group: Group, point: &[T]) -> Outputs<T> {
        [point[0].unknown(); MOST_VARIABLES + 1]
    }
}

/// All that draws need of a [`JointModel`], behind a pointer.
pub trait Height {
    fn numbers(&self) -> &Outline;

    /// h, even where a step of it overflows or underflows.
    fn h(&self, point: &[f64]) -> f64;

    /// Encloses h over a box.
    fn h_over(&self, ranges: &[Interval]) -> Interval;
}

/// And all that set-up needs.
pub trait Target: Height {
    fn enclose(&self, group: Group, inputs: &[Interval]) -> Outputs<Interval>;
    fn enclose_written(&self, point: &[f64]) -> Interval;
    /// Whether Rust finds the form as written to be NaN, which overflow may cause too.
    fn is_nan_as_written(&self, point: &[f64]) -> bool;
}

/// `f` of each coordinate, and then of the first again.
#[inline]
pub fn each<A: Copy, B: Copy>(point: &[A], f: fn(A) -> B) -> [B; MOST_VARIABLES] {
    let (mut all, mut i) = ([f(point[0]); MOST_VARIABLES], 1);
    while i < point.len() {
        all[i] = f(point[i]);
        i += 1;
    }
    all
}

/// A cold call is given a copy of a point, so that the point itself may stay in registers.
#[inline(always)]
pub fn copied(point: &[f64]) -> [f64; MOST_VARIABLES] {
    let mut copy = [0.0; MOST_VARIABLES];
    copy[..point.len()].copy_from_slice(point);
    copy
}

/// A cap that is this low is as good as any that wide numbers could find.
const LOW_ENOUGH: f64 = -1e100;

/// Bounds on h that are this far apart, with the cap above zero, may come from terms that cancel.
const LOOSE: f64 = 1e3;

pub fn may_cancel([lo, hi]: [f64; 2]) -> bool {
    hi > 0.0 && hi - lo > LOOSE
}

/// Whether wide numbers would enclose a group better.
fn is_blurred(group: Group, [first, rest @ ..]: &Outputs<Interval>) -> bool {
    match group {
        Group::Validity => [first, &rest[0]].iter().any(|test| test.lo < 0.0 && test.lost_range()),
        _ if first.lost_range() => first.hi > LOW_ENOUGH,
        _ => may_cancel([first.lo, first.hi]) && rest.iter().any(|slope| slope.lost_range()),
    }
}

#[cold]
#[inline(never)]
fn rescued<M: JointModel>(model: &M, point: &[f64], plain: f64) -> f64 {
    rescue_height(plain, model.value(&each(point, Wide::of)[..point.len()]).into())
}

impl<M: JointModel> Height for M {
    #[inline]
    fn numbers(&self) -> &Outline {
        self.outline()
    }

    #[inline]
    fn h(&self, point: &[f64]) -> f64 {
        let h = self.value(point);
        if h.is_finite() { h } else { rescued(self, &copied(point)[..point.len()], h) }
    }

    fn h_over(&self, ranges: &[Interval]) -> Interval {
        let h = self.value(ranges);
        if h.lost_range() { self.value(&each(ranges, Wide::from)[..ranges.len()]).into() } else { h }
    }
}

impl<M: JointModel> Target for M {
    fn enclose(&self, group: Group, inputs: &[Interval]) -> Outputs<Interval> {
        let plain = self.group(group, inputs);
        if !is_blurred(group, &plain) {
            return plain;
        }
        let mut wide = [Wide::of(0.0); 2 * MOST_VARIABLES];
        (0..inputs.len()).for_each(|i| wide[i] = inputs[i].into());
        let [a, b, c, d, e] = self.group(group, &wide[..inputs.len()]);
        [a.into(), b.into(), c.into(), d.into(), e.into()]
    }

    fn is_nan_as_written(&self, point: &[f64]) -> bool {
        self.written(point).is_nan()
    }

    fn enclose_written(&self, point: &[f64]) -> Interval {
        self.written(&each(point, Wide::of)[..point.len()]).into()
    }
}
