//! The route of masses that are the differences G(k + 1) − G(k). Their sums are G itself, so a draw is a search on it.

use crate::error::{Fault, MassFault, Property};
use crate::gate::Checked;
use crate::model::formulas::Total;
use crate::model::{Formula, Integers, Model, Target};
use crate::number::floats::unit;
use crate::number::integer::EXACT;
use crate::number::math::exp;
use crate::number::{Interval, ShortArray};
use crate::setup::proof::written::AsWritten;

/// G stands for its limit here.
const FAR: f64 = 1e60;
/// It must not be seen to move on at these, where its steps may overflow.
const FARTHER: [f64; 2] = [1e153, 1e300];
/// This share of the mass may lie beyond the type of a draw.
const DROPPED: f64 = 1e-12;
/// The mass must be this part of G, or G has too few digits for it.
const LEAST_MASS: f64 = 1e-4;
/// The enclosure of G at a draw may be this share of the mass wide. True errors are far smaller.
const MOST_NOISE: f64 = 1e-8;
/// The part of k by which the rounding of an argument may move it.
const BLUR: f64 = 64.0 * f64::EPSILON;
/// The share of the mass by which a step of G may then differ from the mass as written.
const MOST_MISMATCH: f64 = 1e-6;
/// Within a share of 2⁻³⁶, the rounding of G would show in the last bits of a draw, so those are uniform.
const FINEST: f64 = 1.0 / (1u64 << 36) as f64;
/// That is, if the masses of the two halves there differ by less than this part.
const EVEN: f64 = 0.01;

/// A draw. Nothing, and no word used, unless the masses are such differences and none is negative.
#[inline(always)]
pub fn draw<M: Model>(checked: Checked<M>, word: &mut impl FnMut() -> u64) -> Option<Result<i128, Fault>> {
    let (model, spec) = (checked.model(), checked.model().spec());
    (spec.has(Formula::Total) && checked.has_proved(Property::MassDefined)).then_some(())?;
    within(model, checked.ends(), &spec.layout.integers?, &mut || word())
}

/// Nothing if G is too coarse, or its limits are in doubt.
#[inline(never)]
fn within(
    model: &dyn AsWritten,
    ends: [f64; 2],
    kind: &Integers,
    word: &mut dyn FnMut() -> u64,
) -> Option<Result<i128, Fault>> {
    let masses: &dyn Target = model;
    let (level, enclosed) =
        (|k: f64| masses.evaluate::<Total<_>>(k).level, |k: f64| masses.enclose::<Total<_>>(k, k).level);
    let held = [ends[0].max(kind.range[0]), ends[1].min(kind.range[1])];
    let (bracket, origin) = ([held[0] as i128, held[1] as i128 + 1], 0f64.max(held[0]).min(held[1]));
    let plain = bracket.mapped(|k| level(k as f64));
    // A CDF may be so steep at an end that the last bit of its argument counts. The mass as written then decides.
    let levels = [(0, -1.0), (1, 1.0)].mapped(|(side, outwards)| {
        let edge = bracket[side] as f64;
        let is_steep = edge.abs() < EXACT
            && (plain[side].is_nan() || enclosed(edge).width() > MOST_NOISE * (plain[1] - plain[0]));
        if is_steep {
            level(edge - outwards) + outwards * exp(model.written_at(held[side]))
        } else {
            plain[side]
        }
    });
    let mass = levels[1] - levels[0];
    let end = |side: usize, far: f64| ends[side].clamp(-far, far) + side as f64;
    let is_whole = |side: usize| (level(end(side, FAR)) - levels[side]).abs() <= DROPPED * mass;
    let moves_on = |side: usize, far: f64| {
        let there = Interval::point(end(side, far));
        let Total { level } = masses.interval(Formula::Total, there).fields(there);
        (level - Interval::point(levels[side])).magnitude().lo > DROPPED * mass
    };
    let resolves =
        mass > LEAST_MASS * levels[0].abs().max(levels[1].abs()) && (1e-150..1e150).contains(&mass);
    (held[0] < held[1] && origin.abs() < EXACT && resolves).then_some(())?;
    for side in (0..2).filter(|&side| held[side] != ends[side]) {
        let is_level = is_whole(side);
        if (!is_level && moves_on(side, FAR)) || FARTHER.into_iter().any(|far| moves_on(side, far)) {
            return Some(Err(
                MassFault::BeyondType { k: held[side] + [-1.0, 1.0][side], ty: kind.name }.into()
            ));
        }
        is_level.then_some(())?;
    }
    let goal = (levels[0] + unit(word()) * mass).min(levels[1].next_down());
    let mut search = Search { level: &level, goal, bracket, levels };
    let k = search.run(origin as i128, mass, word);
    let (x, share) = (k.unwrap_or(search.bracket[0]) as f64, (search.levels[1] - search.levels[0]) / mass);
    let edge = x.max(held[0] + 1.0);
    let (noise, blur) = (enclosed(edge).width(), BLUR * edge.abs().max(1.0));
    // Enclosures round outwards even where floats are exact, and a steep G magnifies that. The mass as written then decides.
    let is_as_written = || {
        noise <= level(edge + blur) - level(edge - blur)
            && (exp(model.written_at(x)) / mass - share).abs() < MOST_MISMATCH
    };
    let is_sharp =
        (noise < MOST_NOISE * mass || is_as_written()) && (x.abs() < EXACT || share < 8.0 * FINEST);
    Some(k.filter(|_| is_sharp).ok_or(Fault::Precision { x }))
}

/// The draw is at least the first integer of the bracket and below the second, and the goal lies likewise between
/// their levels.
struct Search<'a> {
    level: &'a dyn Fn(f64) -> f64,
    goal: f64,
    bracket: [i128; 2],
    levels: [f64; 2],
}

impl Search<'_> {
    /// Steps away from `origin` by doubling, and then bisects. Nothing if G is NaN on the way.
    fn run(&mut self, origin: i128, mass: f64, word: &mut dyn FnMut() -> u64) -> Option<i128> {
        let is_above = origin == self.bracket[0] || self.cut(origin)? == 0;
        let mut k = origin + if is_above { 1 } else { -1 };
        while k > self.bracket[0] && k < self.bracket[1] && self.cut(k)? != usize::from(is_above) {
            k += k - origin;
        }
        while self.bracket[1] - self.bracket[0] > 1 {
            let (width, before) = (self.bracket[1] - self.bracket[0], self.levels[1] - self.levels[0]);
            self.cut(self.bracket[0] + width / 2)?;
            let after = self.levels[1] - self.levels[0];
            if before < FINEST * mass && (2.0 * after - before).abs() < EVEN * before {
                let width = (self.bracket[1] - self.bracket[0]) as u128;
                return Some(self.bracket[0] + ((u128::from(word()) * width) >> 64) as i128);
            }
        }
        Some(self.bracket[0])
    }

    /// Moves an end of the bracket to `k`, and says which.
    fn cut(&mut self, k: i128) -> Option<usize> {
        let level = Some((self.level)(k as f64)).filter(|level| !level.is_nan())?;
        let side = usize::from(level > self.goal);
        (self.bracket[side], self.levels[side]) = (k, level);
        Some(side)
    }
}
