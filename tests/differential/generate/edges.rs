//! NaN from a function's domain, and signed zeros.

use super::conditions::COMPARISONS;
use super::{Generator, Real, Scope, fill};

pub const FEATURES: &[&str] = &[
    "NaN under max",
    "NaN under min",
    "NaN to the power 0",
    "NaN in a branch",
    "NaN carried on",
    "signed zero",
];

/// These are NaN for an argument from −1 to 0, and between 0 and 2 for one from 0 to 1.
const BOUNDED: &[&str] = &[
    "#0.sqrt()",
    "#0.sqrt()",
    "#0.powf(1.5)",
    "#0.powf(0.25)",
    "(1.0 - #0).asin()",
    "(1.0 - #0).acos()",
    "(1.0 + #0).acosh()",
    "#0.ln().exp()",
    "(0.5 * #0.ln()).exp()",
];
/// These also fall without bound towards 0.
const UNBOUNDED: &[&str] = &["#0.ln()", "#0.log10()", "(#0 - 1.0).ln_1p()", "(#0 - 1.0).atanh()"];

/// These keep a NaN, though algebra would lose it.
const CARRIERS: &[&str] = &[
    "(0.0 * #0)",
    "(#0 - #0)",
    "(#0 * #0)",
    "#0.powi(2)",
    "#0.abs()",
    "(-#0).exp()",
    "#0.clamp(0.2, 0.6)",
    "(#0 + 1.0).signum()",
    "((#0 + 1.0) / (#0 + 1.0))",
    "#0.hypot(0.5)",
    "#0.atan2(1.0)",
];

/// `#0` changes its sign; `#1` and `#2` are zeros.
const ZEROS: &[&str] = &[
    "#1.signum()",
    "(-#1).signum()",
    "(#1 + #2).signum()",
    "(#1 - #2).signum()",
    "(#1 * #0).signum()",
    "#1.atan2(#0)",
    "#0.atan2(#1)",
    "#1.atan2(#2)",
    "#1.recip().atan()",
    "#0.max(0.0).signum()",
    "(-#0.max(0.0)).signum()",
    "#0.max(0.0).atan2(-1.0)",
    "(-2.0 * #0.max(0.0)).atan2(-1.0)",
    "#0.max(0.0).atan2(#1)",
    "(if #0 < 0.0 { #1 } else { #2 }).signum()",
];

impl Generator {
    /// An expression that is probably NaN on a stretch.
    pub(super) fn partial(&mut self, scope: &Scope, depth: u32, bounded: bool) -> Real {
        let argument = self.straddling(scope, depth.min(1));
        if !bounded && self.chance(0.3) {
            return Real::new(fill(self.pick(UNBOUNDED), &[&argument.text]), -3.0, 0.0);
        }
        let text = fill(self.pick(BOUNDED), &[&argument.text]);
        if self.chance(0.6) {
            return Real::new(text, 0.0, 1.6);
        }
        self.note("NaN carried on");
        Real::new(fill(self.pick(CARRIERS), &[&text]), 0.0, 2.5)
    }

    /// A number that is made from a NaN and is not one.
    pub(super) fn absorbed_nan(&mut self, scope: &Scope, depth: u32) -> Real {
        let (feature, templates): (_, &[&str]) = match self.below(10) {
            0..4 => ("NaN under max", &["#0.max(#1)", "#1.max(#0)", "#0.max(0.0)"]),
            4..7 => ("NaN under min", &["#0.min(#1)", "#1.min(#0)"]),
            7 => ("NaN to the power 0", &["#0.powi(0)", "#0.powf(0.0)", "1f64.powf(#0)"]),
            _ => return self.untaken(scope, depth),
        };
        self.note(feature);
        let partial = self.partial(scope, depth, feature != "NaN under max");
        let other = self.leaf(scope).within(-1.0, 1.0);
        Real::new(fill(self.pick(templates), &[&partial.text, &other.text]), -1.0, 2.5)
    }

    fn untaken(&mut self, scope: &Scope, depth: u32) -> Real {
        self.note("NaN in a branch");
        let (argument, name) = (self.straddling(scope, depth), self.fresh());
        let template = self.pick(&[
            "({ let #0 = #1; if #0 > 0.0 { #2 } else { 0.25 } })",
            "({ let #0 = #1; if #0 <= 0.0 { 0.25 } else { #2 } })",
            "({ let #0 = #1; let #0 = #2; if #0 >= 0.0 { #0 } else { 0.25 } })",
            "({ let #0 = #1; let #0 = #2; if #0 #3 #0 { 1.0f64 } else { 0.25 } })",
        ]);
        let partial = fill(self.pick(BOUNDED), &[&name]);
        Real::new(fill(template, &[&name, &argument.text, &partial, self.pick(COMPARISONS)]), 0.0, 2.0)
    }

    pub(super) fn signed_zero(&mut self, scope: &Scope, depth: u32) -> Real {
        self.note("signed zero");
        let argument = self.straddling(scope, depth.min(1));
        let zeros = [0, 1].map(|_| {
            let zero = self.pick(&[0.0, -0.0, -0.0]);
            self.given(zero)
        });
        Real::new(fill(self.pick(ZEROS), &[&argument.text, &zeros[0], &zeros[1]]), -3.2, 3.2)
    }
}
