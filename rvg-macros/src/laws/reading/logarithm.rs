//! Logarithms and powers of series. Each is shown to be positive all over the support, or assumed to be.

use super::{Atom, Basis, Kind, Reader, Series, Term};
use crate::ir::{Id, Unary};
use crate::laws::amounts::Test;
use std::f64::consts::{FRAC_PI_2, PI};

/// weight·e^log.
pub struct Factored {
    pub weight: Id,
    pub log: Series,
}

impl Reader<'_, '_> {
    /// A series that is assumed to be positive.
    pub fn factored(&mut self, series: &[Term]) -> Option<Factored> {
        let factored = self.signed(series)?;
        self.amounts.assume_positive(factored.weight).map(|()| factored)
    }

    pub fn ln(&mut self, series: &[Term]) -> Option<Series> {
        let Factored { weight, log } = self.factored(series)?;
        let level = Some(self.amounts.ln(weight)).map(|level| self.constant(level))?;
        self.sum(&level, &log)
    }

    /// A series that keeps one sign, which is that of the weight.
    pub fn signed(&mut self, series: &[Term]) -> Option<Factored> {
        self.amounts.step()?;
        let [Term { weight, basis }] = series else { return self.of_sum(series) };
        let mut result = Factored { weight: *weight, log: Series::new() };
        for (atom, exponent) in basis {
            let Factored { weight, log } = self.of_atom(atom)?;
            let (weight, log) = (self.amounts.power(weight, *exponent)?, self.scaled(*exponent, &log));
            result = Factored {
                weight: self.amounts.mul(result.weight, weight),
                log: self.sum(&result.log, &log)?,
            };
        }
        Some(result)
    }

    pub fn power(&mut self, series: &[Term], exponent: Id) -> Option<Series> {
        let whole = self.amounts.graph.whole(exponent);
        if let Some(n) = whole.filter(|&n| n > 0.0) {
            let term = self.grouped(series);
            return Some(vec![self.raised(&term, n)]);
        }
        let Factored { weight, log } = self.signed(series)?;
        if whole.is_some() {
            self.amounts.assume_nonzero(weight)?;
        }
        let (weight, log) = (self.amounts.power(weight, exponent)?, self.scaled(exponent, &log));
        self.exp(&log).map(|growth| self.scaled(weight, &growth))
    }

    fn of_atom(&mut self, atom: &Atom) -> Option<Factored> {
        let one = self.amounts.number(1.0);
        match atom {
            Atom::Exp(basis) => {
                Some(Factored { weight: one, log: vec![Term { weight: one, basis: basis.clone() }] })
            }
            Atom::Group(inner) => self.signed(inner),
            Atom::Choice(test, [below, otherwise]) => {
                let (below, otherwise) = (self.factored(below)?, self.factored(otherwise)?);
                let levels = [below.weight, otherwise.weight].map(|weight| self.amounts.ln(weight));
                let level = self.amounts.graph.select(*test, levels[0], levels[1]);
                Some(Factored {
                    weight: self.amounts.growth(level),
                    log: self.chosen(*test, &[below.log, otherwise.log])?,
                })
            }
            Atom::T => Some(self.atom(Atom::T)).and_then(|t| self.of_count(&t)),
            Atom::Of(op @ (Unary::Sin | Unary::Cos), angle) => {
                self.assume_within(
                    angle,
                    if *op == Unary::Sin { [0.0, PI] } else { [-FRAC_PI_2, FRAC_PI_2] },
                )?;
                let wave = self.atom(atom.clone());
                Some(Factored { weight: one, log: self.atom(Atom::Of(Unary::Ln, wave)) })
            }
            Atom::Ln1p(_) | Atom::Of(..) | Atom::Bessel(..) => None,
        }
    }

    /// Assumes that t itself stays within a range.
    fn assume_within(&mut self, angle: &[Term], range: [f64; 2]) -> Option<()> {
        (self.variable.kind == Kind::Plain && angle == self.atom(Atom::T)).then_some(())?;
        let above = self.amounts.shift(self.variable.ends[0], -range[0]);
        let beyond = self.amounts.shift(self.variable.ends[1], -range[1]);
        let below = self.amounts.scale(-1.0, beyond);
        self.amounts.assume(Test::NotNegative, above).and(self.amounts.assume(Test::NotNegative, below))
    }

    /// A rising line in an integer.
    fn of_count(&mut self, series: &[Term]) -> Option<Factored> {
        let [level, slope] = self.line(series).filter(|_| self.variable.kind == Kind::Whole)?;
        let (offset, t) = (self.amounts.div(level, slope), self.atom(Atom::T));
        let offset = self.constant(offset);
        let line = self.sum(&t, &offset)?;
        self.assume_positive(&line)?;
        Some(Factored { weight: slope, log: self.atom(Atom::Of(Unary::Ln, line)) })
    }

    /// Assumes that a line in an integer is positive at both ends of the support.
    pub fn assume_positive(&mut self, series: &[Term]) -> Option<()> {
        let [level, slope] = self.line(series)?;
        let slope = self.amounts.graph.value(slope)?;
        let rise = self.amounts.scale(slope, self.variable.ends[usize::from(slope < 0.0)]);
        let least = self.amounts.add(level, rise);
        self.amounts.assume(Test::Positive, least)
    }

    /// A sum of two terms, as the larger times 1 + their ratio.
    fn of_sum(&mut self, series: &[Term]) -> Option<Factored> {
        let series = self.opened(series)?;
        let [first, second] = match &series[..] {
            [_] => return self.signed(&series),
            _ if self.variable.kind == Kind::Whole => return self.of_count(&series),
            [first, second] => [first, second],
            _ => return None,
        };
        let mut pivots = [[first, second], [second, first]].into_iter();
        let (pivot, ratio) = pivots.find_map(|[pivot, other]| {
            let is_positive = |(atom, _): &(Atom, Id)| matches!(atom, Atom::Exp(_));
            pivot.basis.iter().all(is_positive).then_some(())?;
            let inverse = self.raised(pivot, -1.0);
            let ratio = self.term_product(other, &inverse);
            self.is_the_usual_way_up(&ratio).then_some((pivot, ratio))
        })?;
        self.amounts.assume_nonzero(pivot.weight)?;
        self.assume_above_minus_one(&ratio)?;
        let (Factored { weight, log }, rest) =
            (self.signed(std::slice::from_ref(pivot))?, self.atom(Atom::Ln1p(ratio)));
        Some(Factored { weight, log: self.sum(&log, &rest)? })
    }

    /// Of a ratio and its inverse, whether this is the one that is kept: a negative one is small where t has no end, and a
    /// positive one rises.
    fn is_the_usual_way_up(&mut self, ratio: &Term) -> bool {
        let Some(rate) = self.rate_of(&ratio.basis) else {
            return self.power_of_t(&ratio.basis) == Some(2.0);
        };
        let falls_to_the_open_end = self.variable.is_open(self.amounts) == [false, true];
        let should_rise = !(self.amounts.apparent_sign(ratio.weight) < 0.0 && falls_to_the_open_end);
        (self.amounts.apparent_sign(rate) > 0.0) == should_rise
    }

    /// e^(rate·t) at an end where t is finite.
    pub fn growth_at(&mut self, side: usize, rate: Id) -> Option<Id> {
        let end = self.variable.ends[side];
        if self.variable.is_logarithmic() {
            return self.amounts.power(end, rate);
        }
        let exponent = self.amounts.mul(rate, end);
        Some(self.amounts.growth(exponent))
    }

    /// The end at which 1 + a multiple of e^(rate·t) is zero.
    pub fn vanishing_end(&mut self, ratio: &Term) -> Option<usize> {
        let (rate, is_open) = (self.rate_of(&ratio.basis)?, self.variable.is_open(self.amounts));
        (0..2).filter(|&side| !is_open[side]).find(|&side| {
            let kept = self.amounts.conditions.len();
            let value = self.growth_at(side, rate).map(|growth| self.amounts.mul(ratio.weight, growth));
            let vanishes = value
                .map(|value| self.amounts.unlogged(value))
                .is_some_and(|value| self.amounts.is(value, -1.0));
            self.amounts.conditions.truncate(if vanishes { usize::MAX } else { kept });
            vanishes
        })
    }

    /// The ratio is monotone, so it is enough to look at the end where it is largest in size.
    fn assume_above_minus_one(&mut self, ratio: &Term) -> Option<()> {
        let Some(rate) = self.rate_of(&ratio.basis) else {
            return self.amounts.assume_positive(ratio.weight);
        };
        let (vanishing, sign) = (self.vanishing_end(ratio), self.amounts.apparent_sign(rate));
        let side = vanishing.unwrap_or(usize::from(sign > 0.0));
        let is_plainly_positive = self.amounts.apparent_sign(ratio.weight) > 0.0 && vanishing.is_none();
        if self.variable.is_open(self.amounts)[side] || is_plainly_positive && !self.is_line(&ratio.basis) {
            return self.amounts.assume_positive(ratio.weight);
        }
        let towards = self.amounts.scale(if side == 1 { 1.0 } else { -1.0 }, rate);
        self.amounts.assume_positive(towards)?;
        if vanishing.is_some() {
            return Some(());
        }
        let growth = self.growth_at(side, rate)?;
        let farthest = self.amounts.mul(ratio.weight, growth);
        let least = self.amounts.shift(farthest, 1.0);
        self.amounts.assume(Test::NotNegative, least)
    }

    /// Whether a basis is a line in x, whose value at an end costs little.
    fn is_line(&self, basis: &Basis) -> bool {
        self.variable.kind == Kind::Log
            && self.rate_of(basis).is_some_and(|rate| self.amounts.graph.is(rate, 1.0))
    }
}
