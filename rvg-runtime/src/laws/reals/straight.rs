//! Densities of straight pieces. A triangle is a blend of the lesser and the greater of two uniform draws (Stein and
//! Keblis 2009), and every other piece is two triangles.

use crate::laws::law::{Anchor, Law, MOST_SHIFT, is_moderate, is_size};
use crate::laws::source::{Shapes, Source};
use crate::number::floats::lesser;
use crate::number::math::ln;
use rand_core::Rng;

/// A density that rises from zero and falls back to it.
#[derive(Clone, Copy, Debug)]
pub struct Triangular {
    /// Where it starts.
    pub lower: f64,
    /// Where it is highest, which may be at an end.
    pub mode: f64,
    /// Where it ends.
    pub upper: f64,
}

impl Law for Triangular {
    #[inline(always)]
    fn is_served(&self) -> bool {
        let width = self.upper - self.lower;
        (self.lower <= self.mode)
            & (self.mode <= self.upper)
            & is_moderate(width)
            & (self.lower.abs() < MOST_SHIFT * width)
    }

    #[inline(always)]
    fn draw<S: Shapes, R: Rng + ?Sized>(&self, scale: f64, source: &mut Source<S, R>) -> f64 {
        let (u, v) = (source.unit(), source.unit());
        let (least, most) = (lesser(u, v), if u > v { u } else { v });
        scale * (self.lower + ((self.upper - self.mode) * least + (self.mode - self.lower) * most))
    }

    /// It is half-way up the longer side, since a formula may be 0 / 0 on one of no length.
    fn anchor(&self) -> Anchor {
        let foot = if self.mode - self.lower > self.upper - self.mode { self.lower } else { self.upper };
        let z = 0.5 * (foot + self.mode);
        Anchor { z, ln_pdf: ln(2.0 * (z - foot) / (self.mode - foot) / (self.upper - self.lower)) }
    }
}

/// `N` straight pieces in a row.
#[derive(Clone, Copy, Debug)]
pub struct Straight<const N: usize> {
    /// Where each starts.
    pub starts: [f64; N],
    /// Where each ends.
    pub ends: [f64; N],
    /// The density at each start.
    pub firsts: [f64; N],
    /// The density at each end.
    pub lasts: [f64; N],
}

impl<const N: usize> Straight<N> {
    /// Twice the area of the two triangles of a piece.
    #[inline(always)]
    fn areas(&self, i: usize) -> [f64; 2] {
        let width = self.ends[i] - self.starts[i];
        [width * self.firsts[i], width * self.lasts[i]]
    }

    #[inline(always)]
    fn total(&self) -> f64 {
        (0..N).flat_map(|i| self.areas(i)).sum()
    }
}

impl<const N: usize> Law for Straight<N> {
    #[inline(always)]
    fn is_served(&self) -> bool {
        let is_piece = |i: usize| {
            is_size(self.ends[i] - self.starts[i]) & is_size(self.firsts[i]) & is_size(self.lasts[i])
        };
        (0..N).fold(is_moderate(self.total()), |all, i| all & is_piece(i))
            & (self.starts[0].abs() < MOST_SHIFT * (self.ends[N - 1] - self.starts[0]))
    }

    #[inline(always)]
    fn draw<S: Shapes, R: Rng + ?Sized>(&self, scale: f64, source: &mut Source<S, R>) -> f64 {
        let (target, mut sum, mut passed) = (source.unit() * self.total(), 0.0, 0);
        for area in (0..N).flat_map(|i| self.areas(i)) {
            sum += area;
            passed += usize::from(sum < target);
        }
        let piece = (passed / 2).min(N - 1);
        let ends = [self.starts[piece], self.ends[piece]];
        Triangular { lower: ends[0], mode: ends[passed % 2], upper: ends[1] }.draw(scale, source)
    }

    fn anchor(&self) -> Anchor {
        let area = |i: usize| self.areas(i).iter().sum::<f64>();
        let i = (0..N).fold(0, |best, i| if area(i) > area(best) { i } else { best });
        Anchor {
            z: 0.5 * (self.starts[i] + self.ends[i]),
            ln_pdf: ln((self.firsts[i] + self.lasts[i]) / self.total()),
        }
    }
}
