//! The built-in functions and operators, each with a range on which it is well conditioned.

use super::{Generator, Real, Scope, fill};
use crate::judge::special;

type Range = (f64, f64);
type Unary = (&'static str, Range, fn(f64) -> f64);
type Binary = (&'static str, [Range; 2], fn(f64, f64) -> f64);

const ANY: Range = (-8.0, 8.0);
const SMALL: Range = (-2.5, 2.5);
const POSITIVE: Range = (0.1, 8.0);
const NEGATIVE: Range = (-4.0, -0.3);
const UNIT: Range = (-0.9, 0.9);

const UNARY: &[Unary] = &[
    ("(-#0)", ANY, |a| -a),
    ("#0.exp()", SMALL, f64::exp),
    ("f64::exp(#0)", SMALL, f64::exp),
    ("#0.exp2()", SMALL, f64::exp2),
    ("#0.exp_m1()", SMALL, f64::exp_m1),
    ("#0.ln()", POSITIVE, f64::ln),
    ("#0.ln_1p()", (-0.8, 8.0), f64::ln_1p),
    ("#0.log2()", POSITIVE, f64::log2),
    ("#0.log10()", POSITIVE, f64::log10),
    ("#0.sqrt()", POSITIVE, f64::sqrt),
    ("#0.cbrt()", ANY, f64::cbrt),
    ("#0.powi(2)", SMALL, |a| a * a),
    ("#0.powi(3)", SMALL, |a| a.powi(3)),
    ("#0.powi(-3)", NEGATIVE, |a| a.powi(-3)),
    ("#0.powf(2.0)", SMALL, |a| a * a),
    ("#0.powf(-0.5)", POSITIVE, |a| a.powf(-0.5)),
    ("#0.powi(2).powf(1.5)", SMALL, |a| a.abs().powi(3)),
    ("#0.recip()", NEGATIVE, f64::recip),
    ("#0.abs()", ANY, f64::abs),
    ("#0.signum()", ANY, f64::signum),
    ("#0.clamp(-0.25, 0.75)", SMALL, |a| a.clamp(-0.25, 0.75)),
    ("#0.to_radians()", ANY, f64::to_radians),
    ("#0.to_degrees()", SMALL, f64::to_degrees),
    ("#0.sin()", ANY, f64::sin),
    ("#0.cos()", ANY, f64::cos),
    ("#0.tan()", (-1.3, 1.3), f64::tan),
    ("#0.asin()", UNIT, f64::asin),
    ("#0.acos()", UNIT, f64::acos),
    ("#0.atan()", ANY, f64::atan),
    ("#0.sinh()", SMALL, f64::sinh),
    ("#0.cosh()", SMALL, f64::cosh),
    ("#0.tanh()", SMALL, f64::tanh),
    ("#0.asinh()", ANY, f64::asinh),
    ("#0.acosh()", (1.1, 8.0), f64::acosh),
    ("#0.atanh()", UNIT, f64::atanh),
    ("exp(#0)", SMALL, special::exp),
    ("log(#0)", POSITIVE, special::log),
    ("sqrt(#0)", POSITIVE, special::sqrt),
    ("pow(#0, 2.0)", SMALL, |a| special::pow(a, 2.0)),
    ("gamma(#0)", (0.2, 4.5), special::gamma),
    ("gamma(#0 - 1.0)", (0.1, 0.9), |a| special::gamma(a - 1.0)),
    ("ln_gamma(#0)", POSITIVE, special::ln_gamma),
    ("erf(#0)", SMALL, special::erf),
    ("erfc(#0)", SMALL, special::erfc),
    ("normal_cdf(#0)", SMALL, special::normal_cdf),
    ("softplus(#0)", ANY, special::softplus),
    ("sigmoid(#0)", ANY, special::sigmoid),
];

const BINARY: &[Binary] = &[
    ("(#0 + #1)", [ANY, ANY], |a, b| a + b),
    ("(#0 - #1)", [ANY, ANY], |a, b| a - b),
    ("(#0 * #1)", [ANY, ANY], |a, b| a * b),
    ("(#0 / #1)", [ANY, (0.3, 8.0)], |a, b| a / b),
    ("(1.0 - #0 / #1 * 2.0)", [ANY, NEGATIVE], |a, b| 1.0 - a / b * 2.0),
    ("(#0 * #1).ln()", [NEGATIVE, NEGATIVE], |a, b| (a * b).ln()),
    ("(#0 / #1).sqrt()", [NEGATIVE, NEGATIVE], |a, b| (a / b).sqrt()),
    ("(#0.exp() + #1.exp()).ln()", [SMALL, SMALL], |a, b| (a.exp() + b.exp()).ln()),
    ("#0.min(#1)", [ANY, ANY], f64::min),
    ("#0.max(#1)", [ANY, ANY], f64::max),
    ("#0.clamp(-1.0, #1)", [SMALL, UNIT], |a, b| a.min(b).max(-1.0)),
    ("#0.hypot(#1)", [ANY, ANY], f64::hypot),
    ("#0.powf(#1)", [(0.3, 3.0), SMALL], f64::powf),
    ("#0.log(#1)", [POSITIVE, (1.5, 8.0)], f64::log),
    ("#0.atan2(#1)", [ANY, ANY], f64::atan2),
    ("#0.mul_add(#1, 0.5)", [ANY, ANY], |a, b| a.mul_add(b, 0.5)),
];

pub fn names() -> impl Iterator<Item = &'static str> {
    UNARY.iter().map(|entry| entry.0).chain(BINARY.iter().map(|entry| entry.0))
}

impl Generator {
    /// Where a function would magnify the rounding of a zero, moves its argument off any such zero.
    fn off_zero(&mut self, template: &str, argument: Real) -> Real {
        let is_steep = ["signum", "cbrt", "atan2"].iter().any(|name| template.contains(name));
        if is_steep { argument.plus(-self.threshold(&argument)) } else { argument }
    }

    pub(super) fn unary(&mut self, scope: &Scope, depth: u32) -> Real {
        let is_rust = |entry: &&Unary| entry.0.starts_with(['#', '(', 'f']);
        let choices: Vec<_> = UNARY.iter().filter(|entry| !scope.only_rust || is_rust(entry)).collect();
        // The seeds take the functions in turn, so that a short run misses none.
        let turn = choices[self.out.seed as usize % choices.len()];
        let &(template, (low, high), function) =
            if self.out.features.contains(turn.0) { self.pick(&choices) } else { turn };
        self.note(template);
        let argument = self.real(scope, depth).within(low, high);
        let argument = self.off_zero(template, argument);
        Real::spanning(fill(template, &[&argument.text]), argument.grid(200).map(function))
    }

    pub(super) fn binary(&mut self, scope: &Scope, depth: u32) -> Real {
        let choices = if self.chance(0.3) { &BINARY[..4] } else { BINARY };
        let (template, ranges, function) = self.pick(choices);
        let [a, b] = ranges.map(|(low, high)| {
            let depth = depth.saturating_sub(self.below(2) as u32);
            self.real(scope, depth).within(low, high)
        });
        let a = self.off_zero(template, a);
        self.note(template);
        let text = fill(template, &[&a.text, &b.text]);
        if template.contains("atan2") {
            return Real::new(text, -3.2, 3.2);
        }
        Real::spanning(text, a.grid(40).flat_map(|a| b.grid(40).map(move |b| function(a, b))))
    }

    /// A smooth function of `x` that rises all the way.
    pub(super) fn rising(&mut self, x: &Real, depth: u32) -> Real {
        let Some(depth) = depth.checked_sub(1) else { return x.clone() };
        let inner = self.rising(x, depth);
        if self.chance(0.25) {
            let other = self.rising(x, depth);
            let text = format!("({} + {})", inner.text, other.text);
            return Real::new(text, inner.low + other.low, inner.high + other.high);
        }
        loop {
            let (template, (low, high), function) = self.pick(UNARY);
            let argument = inner.clone().within(low, high);
            let values: Vec<f64> = argument.grid(200).map(function).collect();
            let step = (values[200] - values[0]) / 200.0;
            // Even steps keep off flat places, where a turn could hide between the points.
            if values.windows(2).all(|pair| (0.1..10.0).contains(&((pair[1] - pair[0]) / step))) {
                let text = fill(template, &[&argument.text]);
                let text = if step > 0.0 { text } else { format!("(-{text})") };
                return Real::spanning(text, values.iter().map(|value| value * step.signum()));
            }
        }
    }
}
