//! The table of `itdr`: inverse transformed density rejection (Hörmann, Leydold and Derflinger 2007).
//!
//! The hat has three parts. Over the pole it is a tangent of the transformed inverse density, which makes
//! it a + b·dᶜ at the distance d. Under that lies a rectangle, and beyond both a tangent of T_c(f).

use crate::draw::hat::piece::Piece;
use crate::draw::hat::trial::{MOST_TRIALS, compare, h_above};
use crate::draw::storage::record::{Record, record};
use crate::error::Fault;
use crate::model::{Density, Model};
use crate::number::ShortArray;
use crate::number::floats::unit;
use crate::number::math::{exp, ln, powf};
use crate::number::power::Power;
use rand_core::Rng;

record! {
    /// Heights are multiples of e^level, and the tail's places are distances from the pole.
    pub struct PoleHat {
        pub pole: f64,
        /// 1 if the support lies to the right of the pole, and −1 if to the left.
        pub direction: f64,
        pub level: f64,
        /// The distance at which the tail starts.
        pub border: f64,
        /// Over the pole the hat is base + rise·((d / border)^c − 1).
        pub base: f64,
        pub rise: f64,
        pub c: f64,
        pub tail: Piece,
        pub tail_power: Power,
        /// Nearer than `nearest`, the floats are too coarse for h, and f is continued as d^exponent.
        pub nearest: f64,
        pub exponent: f64,
        /// The density at the border, under which everything nearer is accepted.
        pub squeeze: f64,
        pub areas: Areas,
        /// The factor by which the density may pass the hat: ∞ if the hat is proved.
        pub limit: f64,
    }
}

record! {
    /// The hat's area up to the end of each part.
    pub struct Areas {
        pub rectangle: f64,
        pub through_tail: f64,
        /// With the pole's part too.
        pub whole: f64,
    }
}

/// Below this part of the border, a point's height would overflow, so it is tested in logarithms.
const SMALLEST_EDGE: f64 = 1e-300;

impl PoleHat {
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

    #[cold]
    fn compare(&self, density: &dyn Density, x: f64, f: f64) -> Result<(), Fault> {
        let [hat, squeeze] = self.outline(x);
        // Rounding may leave x just past the end of the tail.
        compare(
            density,
            x,
            0.0,
            self.level + ln(f),
            [squeeze, if hat.is_finite() { hat } else { f64::INFINITY }],
        )
    }

    #[inline]
    pub fn draw<M: Model, R: Rng + ?Sized>(words: &[f64], model: &M, rng: &mut R) -> Result<f64, Fault> {
        let hat = Self::read(words);
        let place = |distance: f64| model.spec().confine(hat.pole + hat.direction * distance);
        for _ in 0..MOST_TRIALS {
            let (area, u) = (unit(rng.next_u64()) * hat.areas.whole, unit(rng.next_u64()));
            // Exact heights of the hat would take a power each, so `most` is a tangent of that in 1/distance.
            let (distance, y, most) = if area < hat.areas.rectangle {
                let (distance, y) = (u * hat.border, area / hat.border);
                if y <= hat.squeeze {
                    return Ok(place(distance));
                }
                (distance, y, hat.base + hat.rise * hat.c * (1.0 - 1.0 / u))
            } else if area < hat.areas.through_tail {
                let (distance, left) =
                    hat.tail.locate(hat.tail_power, (area - hat.areas.rectangle) / hat.tail.height);
                (distance, u * left * hat.tail.height, left * hat.tail.height)
            } else {
                // The height comes first, by inversion; then the distance is uniform up to the hat's edge.
                let v = (hat.areas.whole - area) / (hat.areas.whole - hat.areas.through_tail);
                let log_edge = ln(v) / (1.0 + hat.c);
                let edge = exp(log_edge);
                if u * edge * hat.border < hat.nearest || edge < SMALLEST_EDGE {
                    let log_distance = ln(u * hat.border) + log_edge;
                    if hat.accepts_nearest(model, log_edge, log_distance) {
                        return Ok(place(exp(log_distance)));
                    }
                    continue;
                }
                let y = hat.base + hat.rise * (v / edge - 1.0);
                (u * edge * hat.border, y, y + hat.rise * (v / edge) * hat.c * (1.0 - 1.0 / u))
            };
            if !distance.is_finite() {
                continue;
            }
            let x = place(distance);
            let f = exp(h_above(model, x, hat.level, hat.limit)?);
            if hat.limit < f64::INFINITY
                && f > hat.limit * hat.height((x - hat.pole).abs())
                && distance > hat.nearest
            {
                return Err(Fault::AboveHat { x });
            } else if (f > most || (f < hat.squeeze && distance < hat.border)) && distance > hat.nearest {
                hat.compare(model, x, f)?;
            }
            if y <= f {
                return Ok(x);
            }
        }
        Err(Fault::Stuck)
    }

    /// The logarithms of the hat and the squeeze at `x`.
    pub fn outline(&self, x: f64) -> [f64; 2] {
        let distance = (x - self.pole).abs();
        [self.height(distance), if distance < self.border { self.squeeze } else { 0.0 }]
            .mapped(|y| self.level + ln(y))
    }
}
