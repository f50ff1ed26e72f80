//! Enclosures over a whole tail, or all the way into a pole.
//!
//! An interval over a tail is mostly ∞ − ∞. Here x follows a path as τ goes from 0 to ∞, and a value is a short sum of
//! powers of e^τ and of τ, each times a range. Leading terms cancel as they do on paper, so one evaluation of h gives a
//! line in τ that is above it for good, however it is spelt.
//!
//! The sums are true at every τ, and not only in the limit. Like the tangents of a hull, they are computed in plain
//! floats.

mod functions;
mod line;
mod weight;

pub use line::Slant;

use super::Interval;
use core::ops::{Add, Div, Mul, Neg, Sub};
use weight::{Growth, RUN, Weight};

/// Enough for x·ln x, x, ln x, a constant and what fades. Smaller terms widen the range of the last.
const MOST_TERMS: usize = 5;
/// A constant that cancels to this part of its size is only rounding, if there has been any.
const MISPLACED: f64 = 8.0 * f64::EPSILON;

/// Some point may be outside a function's domain.
const UNDEFINED: u8 = 1;
/// A limit may be off by a few floats: it is a power of the path's own start, or the place of a pole.
const ROUNDED: u8 = 2;
/// A constant that was no more than that has been taken for zero.
const MOVED: u8 = 4;
/// Some point may be a pole.
const SINGULAR: u8 = 8;

#[derive(Clone, Copy, Debug)]
struct Term {
    growth: Growth,
    weight: Weight,
}

impl Term {
    const ZERO: Self = Self { growth: Growth::LEVEL, weight: Weight::ZERO };

    /// Widens its range to hold a smaller term too.
    #[inline(always)]
    fn absorb(&mut self, small: Self) {
        self.weight = self.weight + small.weight.shared(small.growth.share_of(self.growth));
    }
}

/// The values of an expression along a path.
#[derive(Clone, Copy, Debug)]
pub struct Asymptote {
    /// From the largest down.
    terms: [Term; MOST_TERMS],
    count: u8,
    flags: u8,
}

impl Asymptote {
    /// The path `centre` + `distance`·e^τ, out along a tail.
    pub fn outwards(centre: f64, distance: f64) -> Self {
        Self::term(Growth { power: 1.0, logs: 0.0 }, Weight::exactly(distance)).shifted(centre)
    }

    /// The path `centre` + `distance`·e^−τ, in to a pole.
    pub fn inwards(centre: f64, distance: f64) -> Self {
        let path = Self::term(Growth { power: -1.0, logs: 0.0 }, Weight::exactly(distance));
        path.shifted(centre).flagged(ROUNDED)
    }

    /// The path `start` + `rate`·τ.
    pub fn straight(start: f64, rate: f64) -> Self {
        Self::term(Growth::LOG, Weight::exactly(RUN * rate)).shifted(start - RUN * rate)
    }

    /// The rate of the straight path on which x stays a multiple of L. Exponentials cancel along it as powers do along
    /// [`outwards`](Self::outwards).
    pub fn steady_rate(start: f64) -> f64 {
        start / RUN
    }

    /// Whether limits that differ by a few floats were taken to cancel.
    pub fn has_moved(&self) -> bool {
        self.flags & MOVED != 0
    }

    /// Whether it is certainly defined all along the path.
    pub fn is_defined(&self) -> bool {
        self.flags & UNDEFINED == 0
    }

    /// Whether it also has no pole on the way.
    pub fn is_regular(&self) -> bool {
        self.flags & (UNDEFINED | SINGULAR) == 0
    }

    /// Whether it is certainly zero or more wherever it is defined.
    pub fn is_never_negative(&self) -> bool {
        self.collapsed().weight.lo >= 0.0
    }

    #[inline]
    fn empty(flags: u8) -> Self {
        Self { terms: [Term::ZERO; MOST_TERMS], count: 0, flags }
    }

    #[inline]
    fn term(growth: Growth, weight: Weight) -> Self {
        let mut sum = Self::empty(0);
        sum.push(Term { growth, weight });
        sum
    }

    #[inline]
    fn exactly(value: f64) -> Self {
        Self::between(value, value).flagged(flags_of(value))
    }

    #[inline]
    fn between(lo: f64, hi: f64) -> Self {
        Self::term(Growth::LEVEL, Weight::new(lo, hi))
    }

    /// A function of this of which only the range is known.
    fn level(&self, range: Interval) -> Self {
        Self::between(range.lo, range.hi).flagged(self.flags | flags_over(range))
    }

    #[inline]
    fn flagged(mut self, flags: u8) -> Self {
        self.flags |= flags;
        self
    }

    #[inline]
    fn terms(&self) -> &[Term] {
        &self.terms[..usize::from(self.count).min(MOST_TERMS)]
    }

    /// How the largest term grows.
    #[inline]
    fn growth(&self) -> Growth {
        self.terms[0].growth
    }

    /// Adds a term that is smaller than all that it has.
    #[inline(always)]
    fn push(&mut self, term: Term) {
        let count = usize::from(self.count);
        if term.weight.lo == 0.0 && term.weight.hi == 0.0 {
            return;
        }
        if let Some(last) = self.terms.get_mut(count.wrapping_sub(1)) {
            // What fades beside a range can never come to lead. Powers that differed may also have been rounded to one.
            let is_lost = !last.growth.grows() && !last.weight.is_exact();
            if count == MOST_TERMS || is_lost || !last.growth.exceeds(term.growth) {
                return last.absorb(term);
            }
        }
        self.terms[count] = term;
        self.count += 1;
    }

    /// Joins the weights of like terms.
    #[inline(always)]
    fn zip(&self, other: &Self, mut join: impl FnMut(Growth, Weight, Weight) -> Weight) -> Self {
        let (mut sum, mut a, mut b) = (Self::empty(self.flags | other.flags), self.terms(), other.terms());
        loop {
            let (growth, first, second);
            (growth, first, second, a, b) = match (a, b) {
                ([p, later @ ..], [q, rest @ ..]) if p.growth == q.growth => {
                    (p.growth, p.weight, q.weight, later, rest)
                }
                ([p, ..], [q, rest @ ..]) if q.growth.exceeds(p.growth) => {
                    (q.growth, Weight::ZERO, q.weight, a, rest)
                }
                ([p, later @ ..], _) => (p.growth, p.weight, Weight::ZERO, later, b),
                ([], [q, rest @ ..]) => (q.growth, Weight::ZERO, q.weight, a, rest),
                ([], []) => return sum,
            };
            sum.push(Term { growth, weight: join(growth, first, second) });
        }
    }

    /// Holds both.
    fn hull(&self, other: &Self) -> Self {
        self.zip(other, |_, a, b| a.hull(b))
    }

    fn times(&self, factor: Term, flags: u8) -> Self {
        let mut product = Self::empty(self.flags | flags);
        for term in self.terms() {
            let growth = term.growth.times(factor.growth);
            if !(growth.power + growth.logs).is_finite() {
                return self.level(Interval::ENTIRE).flagged(flags);
            }
            product.push(Term { growth, weight: term.weight * factor.weight });
        }
        product
    }

    /// The product with an ordinary number, which leaves the order of the terms as it is.
    #[inline]
    fn scaled(mut self, factor: f64) -> Self {
        for term in &mut self.terms[..usize::from(self.count).min(MOST_TERMS)] {
            term.weight = term.weight.scaled(factor);
        }
        self
    }

    /// The sum with an ordinary number.
    #[inline]
    fn shifted(&self, by: f64) -> Self {
        self.sum(&Self::between(by, by))
    }

    #[inline(never)]
    fn sum(&self, other: &Self) -> Self {
        let (may_move, mut moved) = ((self.flags | other.flags) & ROUNDED != 0, 0);
        let mut sum = self.zip(other, |growth, a, b| {
            let sum = a + b;
            if may_move && growth == Growth::LEVEL && sum.size() < MISPLACED * a.size() && sum.size() > 0.0 {
                moved = MOVED;
                return Weight::ZERO;
            }
            sum
        });
        sum.flags |= moved;
        sum
    }

    /// All but the first `count` terms.
    fn after(&self, count: usize) -> Self {
        let mut rest = Self::empty(self.flags);
        self.terms().iter().skip(count).for_each(|&term| rest.push(term));
        rest
    }

    /// The whole sum as one term.
    #[inline]
    fn collapsed(&self) -> Term {
        let Some((&(mut small), larger)) = self.terms().split_last() else { return Term::ZERO };
        for &(mut large) in larger.iter().rev() {
            large.absorb(small);
            small = large;
        }
        small
    }

    /// All of its values.
    fn range(&self) -> Interval {
        self.range_of(self.collapsed(), self.flags)
    }

    /// Those of a term that it has been collapsed to.
    #[inline]
    fn range_of(&self, Term { growth, weight }: Term, flags: u8) -> Interval {
        let level = Growth::LEVEL;
        match () {
            () if growth.fades() => weight.shared(growth.share_of(level)),
            () if growth.grows() => weight * Weight::new(1.0 / level.share_of(growth).hi, f64::INFINITY),
            () if flags & ROUNDED != 0 && !weight.is_exact() => {
                let error = MISPLACED * self.terms[0].weight.interval().magnitude().lo;
                weight + Weight::new(-error, error)
            }
            () => weight,
        }
        .interval()
    }

    /// 1 if it is always above zero, −1 if it is always below, and otherwise 0.
    fn side(&self) -> i8 {
        let weight = self.collapsed().weight;
        i8::from(weight.lo > 0.0) - i8::from(weight.hi < 0.0)
    }

    /// Its side if it also grows without bound, and otherwise 0.
    fn heading(&self) -> i8 {
        if self.growth().grows() { self.side() } else { 0 }
    }

    /// Its side in the end, if it grows without bound, and otherwise 0.
    fn trend(&self) -> i8 {
        let weight = self.terms[0].weight;
        if self.growth().grows() { i8::from(weight.lo > 0.0) - i8::from(weight.hi < 0.0) } else { 0 }
    }

    /// Whether it goes to zero.
    fn fades(&self) -> bool {
        self.growth().fades()
    }
}

/// An infinite factor makes a step of any zero.
#[inline]
fn flags_of(constant: f64) -> u8 {
    match () {
        () if constant.is_finite() => 0,
        () if constant.is_nan() => UNDEFINED,
        () => SINGULAR,
    }
}

#[inline]
fn flags_over(range: Interval) -> u8 {
    (if range.is_defined() { 0 } else { UNDEFINED }) | if range.is_regular() { 0 } else { SINGULAR }
}

impl Neg for Asymptote {
    type Output = Self;
    #[inline]
    fn neg(mut self) -> Self {
        self.terms.iter_mut().for_each(|term| term.weight = -term.weight);
        self
    }
}

impl Add for Asymptote {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        self.sum(&other)
    }
}

impl Sub for Asymptote {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Asymptote {
    type Output = Self;
    #[inline(never)]
    fn mul(self, other: Self) -> Self {
        let (long, short) = if self.count < other.count { (&other, &self) } else { (&self, &other) };
        let row = |term: &Term| long.times(*term, short.flags);
        match short.terms() {
            [] => Self::empty(self.flags | other.flags),
            [only] => row(only),
            [first, rest @ ..] => rest.iter().fold(row(first), |sum, term| sum.sum(&row(term))),
        }
    }
}

impl Div for Asymptote {
    type Output = Self;
    #[inline]
    fn div(self, other: Self) -> Self {
        Self::mul(self, super::Real::pow(other, -1.0))
    }
}
