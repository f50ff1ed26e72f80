//! Chooses the hat of `itdr`, and proves it.

use super::plan::Plan;
use crate::draw::hat::piece::{Piece, Tangent};
use crate::draw::rejection::pole_hat::{Areas, PoleHat};
use crate::draw::storage::record::Record;
use crate::error::{Fault, Property};
use crate::model::formulas::Slope;
use crate::model::log_function::LogFunction;
use crate::model::{Proofs, Target};
use crate::number::floats::{split, ulp};
use crate::number::math::{exp, ln, powf};
use crate::number::power::{Power, allowance};
use crate::number::{Interval, Real, ShortArray};
use crate::setup::bound::cover::HeapCover;
use crate::setup::bound::poles::LEAST_POWER;
use crate::setup::bound::supremum::{Supremum, Unbounded};
use crate::setup::proof::high_end;
use crate::setup::search::bisection::TINY;

/// At this many floats from the pole, the distance is still good to five digits.
const NEAREST_FLOATS: f64 = 65536.0;
/// Where the hat is tested next to the pole, as a part of the point of balance.
const NEAR: f64 = 1e-8;
/// Where it is tested in the tail, as a multiple of the point of contact.
const FAR: f64 = 1e6;
/// Formulas in c cancel nearer to 0 than this.
const WEAKEST: f64 = -1e-3;
/// By how much ln f may pass a hat that is being chosen. The proof raises the hat by what it finds.
const TOLERANCE: f64 = 1e-3;
/// After this many steps of [`stronger`], c is within 10⁻⁴ of −1.
const MOST_TRIES: usize = 100;
/// The most trials for each draw that the fixed limit on rejections allows for.
const MOST_EXPECTED_TRIALS: f64 = 200.0;

impl PoleHat {
    pub fn plan(self) -> Plan {
        let centre = self.base * self.border;
        let tail = centre + if self.tail.width > 0.0 { self.tail.area(self.tail_power) } else { 0.0 };
        let total = tail + self.rise * self.border * -self.c / (1.0 + self.c);
        Plan::under_hat(
            Self { areas: Areas { rectangle: centre, through_tail: tail, whole: total }, ..self }
                .to_words()
                .into(),
            self.level + ln(total),
        )
    }
}

/// The density as a function of the distance from the pole.
struct FromPole<'a> {
    target: &'a dyn Target,
    pole: f64,
    direction: f64,
    nearest: f64,
    room: f64,
}

impl FromPole<'_> {
    fn x(&self, distance: f64) -> f64 {
        self.target.numbers().confine(self.pole + self.direction * distance)
    }

    fn h(&self, distance: f64) -> f64 {
        self.target.h(self.x(distance))
    }

    /// d·h′(d): the power that the density follows there. The hat is proved later, so a secant will do.
    fn power(&self, distance: f64) -> f64 {
        let x = self.x(distance);
        let power = self.target.evaluate::<Slope<_>>(x).slope * (x - self.pole);
        if power.is_finite() { power } else { (self.h(distance) - self.h(0.99 * distance)) / -ln(0.99) }
    }

    /// Where (d − from)·f(d) is largest, to within a few percent.
    fn balance(&self, from: f64) -> f64 {
        let (mut near, mut far) = (self.nearest, self.room - from);
        while let Some(gap) = split(near, far).filter(|_| far > 1.05 * near) {
            if self.power(from + gap) * gap > -(from + gap) { near = gap } else { far = gap }
        }
        from + if far == self.room - from { far } else { near }
    }

    /// The largest c for which T_c(f) is concave around `distance`.
    fn concavity(&self, distance: f64) -> f64 {
        let scale = |d: f64| d / self.power(d);
        (scale(distance) - scale(0.9 * distance)) / (0.1 * distance)
    }
}

/// Moves a power towards −1, which raises the hat at both ends of its part.
fn stronger(c: f64) -> f64 {
    0.9 * c - 0.1
}

pub fn hat(target: &dyn Target) -> Result<PoleHat, Fault> {
    let (spec, end) = (target.numbers(), high_end(target)?);
    let (pole, direction) = (spec.support[end], 1.0 - 2.0 * end as f64);
    let room = (spec.range()[1 - end] - pole).abs().min(f64::MAX);
    let nearest = (NEAREST_FLOATS * ulp(pole).max(f64::MIN_POSITIVE)).min(1e-3 * room);
    let f = FromPole { target, pole, direction, nearest, room };
    let (exponent, balance) = (f.power(nearest), f.balance(0.0));
    if !(exponent > -1.0 + LEAST_POWER) || (balance > 1e300 && spec.support[1 - end].is_infinite()) {
        return Err(Fault::NotIntegrable { x: if balance > 1e300 { spec.support[1 - end] } else { pole } });
    }
    let near = (NEAR * balance).max(nearest);
    let mut c = exponent.min(f.power(near)).min(WEAKEST);
    let mut border = if c < -0.5 { 2.0 * balance } else { balance }.min(room);
    border = if f.h(border).is_finite() || border == room { border } else { balance };
    let level = f.h(0.5 * border);
    let at_border = exp(f.h(border) - level);
    let (mut base, mut rise) = (0.0, 0.0);
    for _ in 0..MOST_TRIES {
        let contact = (border * powf(1.0 + c, -1.0 / c)).max(nearest);
        let height = exp(f.h(contact) - level);
        let weight = height * f.power(contact).min(0.0) / c;
        rise = weight * powf(border / contact, c);
        base = height - weight + rise;
        if base >= at_border && base + rise * (powf(near / border, c) - 1.0) >= exp(f.h(near) - level) {
            break;
        }
        c = stronger(c);
    }
    let (tail, tail_power) = tail(&f, border, level);
    let squeeze = if at_border > 0.0 { at_border * (1.0 - allowance(level)) } else { 0.0 };
    let (base, areas, limit) = (
        base.max(at_border),
        Areas { rectangle: 0.0, through_tail: 0.0, whole: 0.0 },
        1.0 + allowance(level),
    );
    Ok(PoleHat {
        pole,
        direction,
        level,
        border,
        base,
        rise,
        c,
        tail,
        tail_power,
        nearest,
        exponent,
        squeeze,
        areas,
        limit,
    })
}

fn tail(f: &FromPole, border: f64, level: f64) -> (Piece, Power) {
    let flat = Piece { top: border, width: f.room - border, rate: 0.0, height: exp(f.h(border) - level) };
    if border == f.room || flat.height == 0.0 {
        return (Piece { width: 0.0, ..flat }, Power::LOG);
    }
    let mut contact = f.balance(border).min(0.5 * border + 0.5 * f.room);
    let far = (FAR * contact).min(0.01 * contact + 0.99 * f.room);
    let mut c = f.concavity(0.5 * (border + contact)).min(f.concavity(far)).clamp(-0.999, 0.0);
    for _ in 0..MOST_TRIES {
        let power = Power(if c < WEAKEST { c } else { 0.0 });
        let line = Tangent { x: contact, h: f.h(contact) - level, slope: f.power(contact) / contact };
        let piece =
            Piece::along(power, line, [border, if f.room < f64::MAX { f.room } else { f64::INFINITY }]);
        let covers = |d: f64| piece.log_height(power, d).is_some_and(|hat| hat + TOLERANCE >= f.h(d) - level);
        if !(piece.height < 100.0 * flat.height && piece.width > 0.0) {
            contact = 0.5 * (border + contact);
        } else if covers(border) && covers(far) {
            return (piece, power);
        } else {
            c = stronger(c.min(0.0));
        }
    }
    (flat, Power::LOG)
}

/// ln(f / hat) over one part.
struct Excess<'a>(&'a dyn Target, &'a PoleHat, bool);

impl Excess<'_> {
    /// The logarithm of the hat, and its slope.
    fn hat(&self, left: f64, right: f64) -> [Interval; 2] {
        let (Self(_, hat, over_pole), of) = (self, Interval::point);
        let distance = (Interval::new(left, right) - of(hat.pole)).abs();
        let (log, slope) = if *over_pole {
            let power = (distance.ln() - of(hat.border).ln()).scale(hat.c).exp().scale(hat.rise);
            let flat = of(hat.base - hat.rise);
            ((power + flat).ln(), of(hat.c) / (distance * (of(1.0) + flat / power)))
        } else {
            let (fall, c) = ((distance - of(hat.border)).scale(-hat.tail.rate), hat.tail_power.0);
            let log = if c == 0.0 { fall } else { fall.scale(c).ln_1p() / of(c) };
            (log + of(hat.tail.height).ln(), of(-hat.tail.rate) / (of(1.0) + fall.scale(c)))
        };
        [log + of(hat.level), slope.scale(hat.direction)]
    }
}

impl LogFunction for Excess<'_> {
    fn at(&self, x: f64) -> Interval {
        self.0.at(x) - self.hat(x, x)[0]
    }

    fn over(&self, left: f64, right: f64) -> Option<[Interval; 2]> {
        let (density, hat) = (self.0.over(left, right)?, self.hat(left, right));
        Some([density[0] - hat[0], density[1] - hat[1]])
    }
}

/// The proof of monotony takes the numbers under [`TINY`] for one point, so if the mass is among them they are tried here.
fn falls_near_zero(target: &dyn Target, hat: &PoleHat) -> Result<(), Fault> {
    let place = |distance: f64| hat.pole + hat.direction * distance;
    let mut distance = hat.border;
    while hat.border < 1e20 * TINY && distance > f64::MIN_POSITIVE {
        let [inner, outer] = [0.5 * distance, distance].mapped(place);
        if target.at(inner).hi < target.at(outer).lo - TOLERANCE {
            return Err(Fault::NotMonotone { x: outer });
        }
        distance *= 0.5;
    }
    Ok(())
}

/// The paper tests the hat at a few points. This bounds f / hat everywhere, and raises each part by that.
pub fn raised(target: &dyn Target, mut hat: PoleHat, proofs: &mut Proofs) -> Result<PoleHat, Fault> {
    falls_near_zero(target, &hat)?;
    let cover = HeapCover::coarse(target)?;
    let far = target.numbers().range()[usize::from(hat.direction > 0.0)];
    let [nearest, border] = [hat.nearest, hat.border].mapped(|distance| hat.pole + hat.direction * distance);
    let mut factor = |[a, b]: [f64; 2], over_pole: bool| {
        let found =
            Supremum::find(&Excess(target, &hat, over_pole), target, &cover, [a.min(b), a.max(b)], TOLERANCE);
        let found = found.map_err(|Unbounded(x)| Fault::AboveHat { x })?;
        proofs.record(Property::Hat, found.evidence);
        Ok::<_, Fault>(exp(found.bound.max(0.0)))
    };
    let over_pole = factor([nearest, border], true)?;
    let over_tail = if hat.tail.width > 0.0 { factor([border, far], false)? } else { 1.0 };
    proofs.record(Property::Integrable, cover.evidence);
    (hat.base, hat.rise, hat.tail.height) =
        (hat.base * over_pole, hat.rise * over_pole, hat.tail.height * over_tail);
    hat.limit = if proofs.is_complete() { f64::INFINITY } else { hat.limit };
    match exp(hat.plan().summary.log_hat - cover.log_area) {
        trials if trials < MOST_EXPECTED_TRIALS => Ok(hat),
        trials => Err(Fault::Inefficient { trials }),
    }
}
