//! `itdr`: inverse transformed density rejection (Hörmann, Leydold and Derflinger 2007).
//!
//! The hat has three parts. Over the pole it is a tangent of the transformed inverse density, which makes
//! it a + b·dᶜ at the distance d. Under that lies a rectangle, and beyond both a tangent of T_c(f).

#[cfg(feature = "alloc")]
mod setup;

use crate::fault::Fault;
use crate::hull::piece::Piece;
use crate::method::{MOST_TRIALS, Method, h_above};
use crate::number::floats::unit;
use crate::number::math::{exp, ln, powf};
use crate::number::power::Power;
use crate::proof::Shape;
use crate::target::{Density, Model, Options, Target};
use rand_core::Rng;

/// The method `itdr`.
#[derive(Clone, Copy, Debug)]
pub struct Itdr;

/// Heights are multiples of e^level, and the tail's places are distances from the pole.
#[derive(Clone, Copy)]
struct Hat {
    pole: f64,
    direction: f64,
    level: f64,
    /// The distance at which the tail starts.
    border: f64,
    /// Over the pole the hat is base + rise·((d / border)^c − 1).
    base: f64,
    rise: f64,
    c: f64,
    tail: Piece,
    tail_power: Power,
    /// Nearer than `nearest`, the floats are too coarse for h, and f is continued as d^exponent.
    nearest: f64,
    exponent: f64,
    /// The density at the border, under which everything nearer is accepted.
    squeeze: f64,
    /// The cumulative areas of the rectangle, the tail and the pole.
    areas: [f64; 3],
    /// The factor by which the density may pass the hat: ∞ if the hat is proved.
    limit: f64,
}

/// Writes `Hat::read` and `Hat::words` from one list of the fields.
macro_rules! stored_as {
    ($($field:ident)*) => {
        #[inline]
        fn read(words: &[f64]) -> Self {
            let [centre, tail, total, tail_c, top, width, rate, height, $($field),*] = core::array::from_fn(|i| words[i]);
            Self { areas: [centre, tail, total], tail_power: Power(tail_c), tail: Piece { top, width, rate, height }, $($field),* }
        }

        #[cfg(feature = "alloc")]
        fn words(&self) -> alloc::vec::Vec<f64> {
            [&self.areas[..], &[self.tail_power.0], &self.tail.words(), &[$(self.$field),*]].concat()
        }
    };
}

impl Hat {
    stored_as!(pole direction level border base rise c nearest exponent squeeze limit);

    fn height(&self, distance: f64) -> f64 {
        if distance < self.border {
            self.base + self.rise * (powf(distance / self.border, self.c) - 1.0)
        } else {
            self.tail.log_height(self.tail_power, distance).map_or(0.0, exp)
        }
    }

    /// Tests a point of the pole's part that is nearer than the floats can follow, in logarithms.
    #[cold]
    fn accepts_nearest(&self, density: &dyn Density, log_edge: f64, log_distance: f64) -> bool {
        let log_y = self.c * log_edge + ln(self.rise + (self.base - self.rise) * exp(-self.c * log_edge));
        let h = density.h(self.pole + self.direction * self.nearest)
            + self.exponent * (log_distance - ln(self.nearest));
        log_y <= h - self.level
    }
}

impl Method for Itdr {
    const NAME: &'static str = "itdr";

    fn shape(_: &Options) -> Shape {
        Shape::Monotone
    }

    #[cfg(feature = "alloc")]
    fn build(target: &dyn Target, _: &mut crate::proof::Proofs) -> Result<crate::method::Plan, Fault> {
        Ok(setup::hat(target)?.plan())
    }

    #[cfg(feature = "alloc")]
    fn confirm(
        target: &dyn Target,
        plan: &mut crate::method::Plan,
        proofs: &mut crate::proof::Proofs,
    ) -> Result<(), Fault> {
        *plan = setup::raised(target, Hat::read(&plan.words), proofs)?.plan();
        Ok(())
    }

    #[inline]
    fn draw<M: Model, R: Rng + ?Sized>(words: &[f64], model: &M, rng: &mut R) -> Result<f64, Fault> {
        let hat = Hat::read(words);
        let place = |distance: f64| model.spec().confine(hat.pole + hat.direction * distance);
        for _ in 0..MOST_TRIALS {
            let (area, u) = (unit(rng.next_u64()) * hat.areas[2], unit(rng.next_u64()));
            let (distance, y) = if area < hat.areas[0] {
                let (distance, y) = (u * hat.border, area / hat.border);
                if y <= hat.squeeze {
                    return Ok(place(distance));
                }
                (distance, y)
            } else if area < hat.areas[1] {
                let (distance, left) =
                    hat.tail.locate(hat.tail_power, (area - hat.areas[0]) / hat.tail.height);
                (distance, u * left * hat.tail.height)
            } else {
                // The height comes first, by inversion; then the distance is uniform up to the hat's edge.
                let v = (hat.areas[2] - area) / (hat.areas[2] - hat.areas[1]);
                let log_edge = ln(v) / (1.0 + hat.c);
                let edge = exp(log_edge);
                if u * edge * hat.border < hat.nearest || edge < 1e-300 {
                    let log_distance = ln(u * hat.border) + log_edge;
                    if hat.accepts_nearest(model, log_edge, log_distance) {
                        return Ok(place(exp(log_distance)));
                    }
                    continue;
                }
                (u * edge * hat.border, hat.base + hat.rise * (v / edge - 1.0))
            };
            if !distance.is_finite() {
                continue;
            }
            let x = place(distance);
            let f = exp(h_above(model, x, hat.level, hat.limit)?);
            if hat.limit < f64::INFINITY && f > hat.limit * hat.height(distance) && distance > hat.nearest {
                return Err(Fault::AboveHat { x });
            } else if y <= f {
                return Ok(x);
            }
        }
        Err(Fault::Stuck)
    }

    fn outline(words: &[f64], _: &dyn Target, x: f64) -> Option<[f64; 2]> {
        let hat = Hat::read(words);
        let distance = (x - hat.pole).abs();
        Some(
            [hat.height(distance), if distance < hat.border { hat.squeeze } else { 0.0 }]
                .map(|y| hat.level + ln(y)),
        )
    }
}
