//! Truncated Laurent series with numbers for coefficients.

use crate::ir::{Binary, Form, Unary, form};
use rvg_runtime::{ShortArray, math};

/// A coefficient that is this small beside the two that were added to give it is what rounding left of a zero.
const ROUNDING: f64 = 64.0 * f64::EPSILON;

/// Σ terms[k]·t^(start + k). The first term is not zero, and those beyond the last are unknown.
#[derive(Clone)]
pub struct Series {
    pub start: i32,
    pub terms: Vec<f64>,
    /// How many leading terms have cancelled on the way.
    pub cancelled: i32,
}

impl Series {
    /// `value` + `slope`·t.
    pub fn line(value: f64, slope: f64, length: usize) -> Option<Self> {
        let mut terms = vec![0.0; length + 1];
        (terms[0], terms[1]) = (value, slope);
        Self { start: 0, terms, cancelled: 0 }.trimmed()
    }

    /// Whether the terms add up to `value` at `t`, but for rounding.
    pub fn sums_to(&self, value: f64, t: f64) -> bool {
        let lead = math::powf(t, f64::from(self.start));
        let add = |(sum, size): (f64, f64), term: &f64| (sum * t + term, size * t.abs() + term.abs());
        let (sum, size) = self.terms.iter().rev().fold((0.0, 0.0), add);
        size.is_finite() && (lead * sum - value).abs() <= 1e-9 * lead.abs() * size
    }

    fn trimmed(mut self) -> Option<Self> {
        let zeros = self.terms.iter().position(|&term| term != 0.0)?;
        self.terms.drain(..zeros);
        self.start += zeros as i32;
        self.terms.iter().all(|term| term.is_finite()).then_some(self)
    }

    fn end(&self) -> i32 {
        self.start + self.terms.len() as i32
    }

    /// The coefficient of t^order.
    fn at(&self, order: i32) -> f64 {
        usize::try_from(order - self.start).map_or(0.0, |place| self.terms[place])
    }

    fn with(&self, start: i32, terms: Vec<f64>) -> Option<Self> {
        Self { start, terms, cancelled: self.cancelled }.trimmed()
    }

    fn shifted(&self, constant: f64) -> Option<Self> {
        self.plus(&Self::line(constant, 0.0, self.end().max(1) as usize)?)
    }

    fn scaled(&self, factor: f64) -> Option<Self> {
        self.with(self.start, self.terms.iter().map(|term| factor * term).collect())
    }

    fn plus(&self, other: &Self) -> Option<Self> {
        let start = self.start.min(other.start);
        // The first terms come from the constants as written, so what is left of them is no rounding.
        let rounding = |order: i32| if order <= start + 1 { 0.0 } else { ROUNDING };
        let add =
            |a: f64, b: f64, order: i32| if (a + b).abs() <= rounding(order) * a.abs() { 0.0 } else { a + b };
        let terms =
            (start..self.end().min(other.end())).map(|order| add(self.at(order), other.at(order), order));
        let sum = self.with(start, terms.collect())?;
        let leading = [self, other].into_iter().filter(|part| part.start <= sum.start);
        let cancelled = leading.map(|part| part.cancelled + (sum.start - part.start)).max().unwrap_or(0);
        Some(Self { cancelled, ..sum })
    }

    fn times(&self, other: &Self) -> Option<Self> {
        let term = |k: usize| (0..=k).map(|i| self.terms[i] * other.terms[k - i]).sum();
        let terms = (0..self.terms.len().min(other.terms.len())).map(term).collect();
        Self { start: self.start + other.start, terms, cancelled: self.cancelled.max(other.cancelled) }
            .trimmed()
    }

    /// By Miller's recurrence. A root of a series that starts with t is no series.
    pub fn power(&self, exponent: f64) -> Option<Self> {
        (self.start == 0 || (exponent.fract() == 0.0 && exponent.abs() < 100.0)).then_some(())?;
        let mut terms = vec![math::powf(self.terms[0], exponent)];
        for k in 1..self.terms.len() {
            let part = |i: usize| (exponent * i as f64 - (k - i) as f64) * self.terms[i] * terms[k - i];
            terms.push((1..=k).map(part).sum::<f64>() / (k as f64 * self.terms[0]));
        }
        self.with(self.start * exponent as i32, terms)
    }

    pub fn binary(&self, op: Binary, other: &Self) -> Option<Self> {
        match op {
            Binary::Add => self.plus(other),
            Binary::Mul => self.times(other),
            Binary::Div => self.times(&other.power(-1.0)?),
            _ => None,
        }
    }

    /// The coefficients of f(self) and g(self), given their first values, where f′ = g and g′ = `sign`·f.
    fn oscillation(&self, first: [f64; 2], sign: f64) -> [Vec<f64>; 2] {
        let mut pair = first.mapped(|value| vec![value]);
        for k in 1..self.end() {
            let step = |of: &[f64]| {
                (1..=k).map(|i| f64::from(i) * self.at(i) * of[(k - i) as usize]).sum::<f64>() / f64::from(k)
            };
            let next = [step(&pair[1]), sign * step(&pair[0])];
            (0..2).for_each(|which| pair[which].push(next[which]));
        }
        pair
    }

    /// f(self), given its first value and f′(self).
    fn integral(&self, first: f64, slope: &Self) -> Option<Self> {
        let term =
            |k: i32| (1..=k).map(|i| f64::from(i) * self.at(i) * slope.at(k - i)).sum::<f64>() / f64::from(k);
        (slope.start >= 0).then_some(())?;
        self.with(0, [first].into_iter().chain((1..self.end().min(slope.end())).map(term)).collect())
    }

    pub fn unary(&self, op: Unary) -> Option<Self> {
        use Unary::*;
        (self.start >= 0).then_some(())?;
        let of = |op: Unary| op.apply_to_number(self.at(0));
        let wave = |pair: [Unary; 2], sign: f64, which: usize| {
            self.with(0, self.oscillation(pair.mapped(of), sign)[which].clone())
        };
        match op {
            Exp => wave([Exp, Exp], 1.0, 0),
            Sin | Cos => wave([Sin, Cos], -1.0, usize::from(op == Cos)),
            Sinh | Cosh => wave([Sinh, Cosh], 1.0, usize::from(op == Cosh)),
            Tan => self.unary(Sin)?.binary(Binary::Div, &self.unary(Cos)?),
            Tanh => self.unary(Sinh)?.binary(Binary::Div, &self.unary(Cosh)?),
            Sigmoid => self.form(&form!((Exp(-1.0 * u) + 1.0) ^ -1.0)),
            _ => self.integral(of(op), &self.form(&op.facts().slope)?),
        }
    }

    /// A form with this for its first hole.
    fn form(&self, form: &Form) -> Option<Self> {
        match *form {
            Form::Hole(0) => Some(self.clone()),
            Form::Unary(op, a) => self.form(a)?.unary(op),
            Form::Binary(Binary::Add, a, &Form::Number(constant)) => self.form(a)?.shifted(constant),
            Form::Binary(Binary::Mul, &Form::Number(factor), a) => self.form(a)?.scaled(factor),
            Form::Binary(Binary::Pow, a, &Form::Number(exponent)) => self.form(a)?.power(exponent),
            _ => None,
        }
    }
}
