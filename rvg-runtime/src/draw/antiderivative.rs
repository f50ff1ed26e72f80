//! An integral as a function of its moving limit: a polynomial on each panel, with proved bounds on its error.

use crate::draw::storage::record::{Reader, Rows, record};
use crate::number::math::floor;
use crate::number::{Function, Interval, Real, ShortArray};

const INFINITY: f64 = f64::INFINITY;

/// The number of coefficients of a panel.
pub const TERMS: usize = 5;

record! {
    /// What comes before the panels.
    pub struct Head {
        /// Where the panels end. Beyond that the integral is undefined, unless the floats end there too.
        pub reach: [f64; 2],
        /// What the integral may yet gain beyond the floats, on each side.
        pub beyond: [f64; 2],
        /// Where a hazard has left no survivors, or else the largest float.
        pub horizon: f64,
        /// If the panels end sooner than `reach`, the length after which the integrand repeats; otherwise ∞.
        pub period: f64,
        /// Whether the integrand keeps one sign.
        pub monotone: bool,
    }
}

record! {
    /// The integral from `start` to `end`. At the share s of the way, it has gained s times a mean.
    pub struct Panel {
        /// The end that is nearer to the fixed limit.
        pub start: f64,
        pub end: f64,
        /// Bounds on the integral at `start`.
        pub base: [f64; 2],
        /// The mean, in powers of s.
        pub terms: [f64; TERMS],
        /// The most by which that may be wrong.
        pub stray: f64,
        /// Bounds on the integrand times the width, which hold every mean.
        pub rate: [f64; 2],
        /// A bound on ln|integral|, for where that underflows.
        pub log_most: f64,
    }
}

impl Panel {
    fn share(&self, u: f64) -> f64 {
        ((u - self.start) / (self.end - self.start)).clamp(0.0, 1.0)
    }

    /// Encloses the share, whose three roundings are each half a step.
    fn shares(&self, u: f64) -> Interval {
        Interval::point(self.share(u)).scale(1.0).scale(1.0).within(0.0, 1.0)
    }

    fn mean(&self, share: f64) -> f64 {
        let [a, b, c, d, e] = self.terms;
        a + share * (b + share * (c + share * (d + share * e)))
    }

    fn at(&self, u: f64) -> f64 {
        let share = self.share(u);
        0.5 * self.base[0] + 0.5 * self.base[1] + share * self.mean(share).max(self.rate[0]).min(self.rate[1])
    }

    fn enclose(&self, u: f64) -> Interval {
        let (mean, [least, most]) = (self.mean(self.share(u)), self.rate);
        let mean =
            Interval::new((mean - self.stray).max(least).min(most), (mean + self.stray).min(most).max(least));

        Interval::new(self.base[0], self.base[1]) + self.shares(u) * mean
    }

    /// Over the part of `u` that is in the panel.
    fn over(&self, u: Interval) -> Interval {
        let part = u.within(self.start.min(self.end), self.start.max(self.end));
        let (first, rate) = (self.enclose(part.lo), Interval::new(self.rate[0], self.rate[1]));
        if rate.side() != 0.0 {
            return first.hull(self.enclose(part.hi));
        }
        first + rate * (self.shares(part.hi) - self.shares(part.lo)).hull(Interval::point(0.0))
    }
}

/// A table of an integral.
#[derive(Clone, Copy, Debug)]
pub struct Antiderivative<'a>(pub &'a [f64]);

impl<'a> Antiderivative<'a> {
    fn parts(self) -> (Head, Rows<'a, Panel>) {
        let mut reader = Reader(self.0);
        (reader.record(), Rows::new(reader.rest()))
    }

    /// Where a hazard has left no survivors, or else the largest float.
    pub fn horizon(self) -> f64 {
        self.parts().0.horizon
    }

    /// The least limit that the table holds, or on `side` 1 the largest.
    pub fn reach(self, side: usize) -> f64 {
        self.parts().0.reach[side]
    }

    /// The integral up to `limit` as a constant, which bounds take as exact; so NaN unless it is well known.
    pub fn definite(self, limit: f64) -> f64 {
        /// Twice the loosest tolerance of a panel. The true error is far smaller.
        const MOST_DOUBT: f64 = 4e-3;
        let (head, range) = (self.parts().0, self.over(Interval::point(limit)));
        if head.reach == [limit; 2] {
            return 0.0;
        }
        if range.is_defined() && range.width() <= MOST_DOUBT * range.magnitude().lo {
            self.at(limit)
        } else {
            f64::NAN
        }
    }

    /// The index of the panel that holds `u`. Panels are in order, whichever way each runs.
    fn find(panels: Rows<Panel>, u: f64) -> usize {
        let after = panels.count_while(0..panels.len(), |start| start <= u);
        let is_before = after == panels.len() || (after > 0 && panels.get(after - 1).end >= u);
        after - usize::from(is_before)
    }

    fn over_panels(self, u: Interval) -> Interval {
        let (head, panels) = self.parts();
        let [first, last] = [u.lo, u.hi].mapped(|end| Self::find(panels, end));
        let others = if head.monotone { last.max(first + 1) } else { first + 1 }..=last;
        others.fold(panels.get(first).over(u), |range, index| range.hull(panels.get(index).over(u)))
    }

    /// How many whole seasons come before `u`, and its place in the first.
    fn season(self, u: f64) -> (f64, f64) {
        let Head { reach: [start, _], period, .. } = self.parts().0;
        let length = (u - start).clamp(0.0, f64::MAX);
        let rest = length % period;
        (floor((length - rest) / period + 0.5), start + rest)
    }

    fn over_seasons(self, u: Interval) -> Interval {
        /// The part of a limit by which rounding, in the period and here, may shift the seasons.
        const DRIFT: f64 = 32.0 * f64::EPSILON;
        let Head { reach: [start, _], period, .. } = self.parts().0;
        let end = start + period;
        if u.hi <= end {
            return self.over_panels(u);
        }
        let drift = |u: f64| DRIFT * u.abs().max(start.abs()) * (1.0 + start.abs() / period);
        let ((first, from), (last, to)) = (self.season(u.lo - drift(u.lo)), self.season(u.hi + drift(u.hi)));
        let gain = self.over_panels(Interval::point(end));
        let part = |seasons: [f64; 2], within: [f64; 2]| {
            Interval::new(seasons[0], seasons[1]).scale(1.0) * gain
                + self.over_panels(Interval::new(within[0], within[1]))
        };
        if first == last && from <= to {
            return part([first; 2], [from, to]);
        }
        let outer = part([first; 2], [from, end]).hull(part([last; 2], [start, to]));
        if last - first == 1.0 {
            outer
        } else {
            outer.hull(part([(first + 1.0).min(last), (last - 1.0).max(first + 1.0)], [start, end]))
        }
    }

    /// The limits for which it is defined, unless there are none.
    fn domain(self) -> Option<[f64; 2]> {
        let (head, panels) = self.parts();
        (panels.len() > 0)
            .then(|| head.reach.mapped(|end| if end.abs() == f64::MAX { end * 2.0 } else { end }))
    }
}

impl Function for Antiderivative<'_> {
    fn at(&self, u: f64) -> f64 {
        let (head, panels) = self.parts();
        if !self.domain().is_some_and(|[least, most]| u >= least && u <= most) {
            return f64::NAN;
        }
        let rest = if u.is_infinite() { head.beyond[usize::from(u > 0.0)] } else { 0.0 };
        if head.period < INFINITY {
            let (seasons, u) = self.season(u);
            let last = panels.get(panels.len() - 1);
            return seasons * last.at(last.end) + panels.get(Self::find(panels, u)).at(u) + rest;
        }
        panels.get(Self::find(panels, u)).at(u) + rest
    }

    fn over(&self, u: Interval) -> Interval {
        let (head, Some([least, most])) = (self.parts().0, self.domain()) else {
            return Interval::EMPTY;
        };
        u.on_domain(least, most, |u| {
            let finite = Interval::new(u.lo, u.hi).within(f64::MIN, f64::MAX);
            let mut range =
                if head.period < INFINITY { self.over_seasons(finite) } else { self.over_panels(finite) };
            for (end, rest) in [(u.lo, head.beyond[0]), (u.hi, head.beyond[1])] {
                if end.is_infinite() {
                    range = if rest.is_nan() {
                        Interval::ENTIRE
                    } else {
                        range + Interval::new(rest.min(0.0), rest.max(0.0)).scale(2.0)
                    };
                }
            }
            range.into_value_over(u)
        })
    }

    fn log_size(&self, u: Interval) -> Interval {
        let (head, panels) = self.parts();
        if u.hi > head.reach[0] + head.period {
            return Interval::ENTIRE;
        }
        let rows = Self::find(panels, u.lo)..=Self::find(panels, u.hi);
        let most = rows.map(|index| panels.get(index).log_most).fold(-INFINITY, f64::max);
        Interval::new(-INFINITY, if u.is_bounded() { most } else { INFINITY })
    }
}
