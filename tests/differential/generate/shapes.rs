//! Whole definitions on a bounded support.

use super::conditions::COMPARISONS;
use super::{Form, Generator, Real, Scope, fill};

pub const FEATURES: &[&str] = &[
    "log_density",
    "density",
    "zero stretch",
    "cdf",
    "quantile",
    "baked",
    "require",
    "proposal",
    "ars",
    "tdr",
    "pinv",
];

/// Concave functions of an argument from −2 to 2.
const CONCAVE: &[&str] = &[
    "-#0.powi(2)",
    "-#0.abs()",
    "-#0.exp()",
    "-#0.cosh()",
    "-softplus(#0)",
    "-#0.hypot(0.5)",
    "(#0 + 2.5).ln()",
    "(2.5 - #0).sqrt()",
    "#0.min(0.25)",
    "normal_cdf(#0).ln()",
    "sigmoid(#0).ln()",
    "-ln_gamma(#0 + 2.5)",
];

impl Generator {
    pub(super) fn shape(&mut self) {
        let kind = self.below(100);
        self.out.baked = (20..92).contains(&kind) && self.chance(0.08);
        self.out.once = !self.out.baked && self.chance(0.12);
        match kind {
            0..10 => self.extreme(),
            10..20 => self.concave(),
            20..27 => self.inverse(),
            27..92 => self.general(),
            _ => self.invalid(),
        }
        if self.out.baked {
            self.note("baked");
        }
    }

    /// Chooses the support, and gives x.
    fn bounded(&mut self) -> Real {
        let low = if self.chance(0.3) { 0.0 } else { self.between(-3.0, 2.0) };
        let high = ((low + self.between(0.5, 4.0)) * 100.0).round() / 100.0;
        (self.out.support, self.out.window) = ((low, high), (low, high));
        self.out.ends =
            [low, high].map(|end| if self.chance(0.15) { self.given(end) } else { format!("{end:?}") });
        Real::new("$x", low, high)
    }

    fn general(&mut self) {
        let x = self.bounded();
        let own_of_x = !self.out.baked && self.chance(0.07);
        let scope = Scope { varying: vec![x.clone()], own_of_x, ..Scope::default() };
        if self.chance(0.2) {
            self.out.fragments = Some(Vec::new());
        }
        let depth = self.pick(&[2, 2, 3]);
        let first = if own_of_x { self.own(&scope, 1) } else { self.real(&scope, depth) };
        let second = if self.out.fragments.is_some() { self.wrapped(&scope) } else { self.real(&scope, 2) };
        // `sample_once` cannot search an own function for its modes.
        self.out.once &= !own_of_x;
        if self.chance(0.55) {
            self.note("log_density");
            self.out.body = format!("{} + {}", first.within(-3.0, 3.0).text, second.within(-3.0, 3.0).text);
        } else {
            self.density(&scope, first, second);
        }
        if !self.out.baked && self.chance(0.2) {
            self.require();
        }
        if self.out.fragments.is_some() && !own_of_x && self.chance(0.25) {
            self.note("proposal");
            let half = Real::literal((x.high - x.low) / 2.0);
            let width = self.fragment(&half, &half).text;
            self.out.proposal = Some(format!("{:?} + {width} * rng.random::<f64>()", x.low));
        } else if self.chance(0.08) {
            self.note("pinv");
            self.out.method = Some("pinv");
        }
    }

    fn density(&mut self, scope: &Scope, first: Real, second: Real) {
        self.note("density");
        self.out.form = Form::Density;
        let [a, b] = [first, second].map(|factor| match self.below(4) {
            0 => format!("{}.exp()", factor.within(-2.0, 2.0).text),
            1 => format!("{}.powi(2)", factor.within(-3.0, -0.3).text),
            _ => factor.within(0.1, 4.0).text,
        });
        self.out.body = fill(self.pick(&["#0 * #1", "#0 + #1", "#0 / #1", "(#0 * #1).sqrt()"]), &[&a, &b]);
        // A baked density must be known to have mass, so its gap is cut by x itself.
        if self.chance(0.3) {
            self.note("zero stretch");
            let gate = self.straddling(scope, 0);
            let x = &scope.varying[0];
            let gate =
                if gate.text.contains("$x") && !self.out.baked { gate } else { x.plus(-self.threshold(x)) };
            let template = self.pick(&[
                "(#0) * #1.max(0.0)",
                "(#0) * #1.sqrt().max(0.0)",
                "((#0) * #1.sqrt()).max(0.0)",
                "if #1 > 0.0 { #0 } else { 0.0 }",
                "if #1.sqrt() >= 0.0 { #0 } else { 0.0 }",
            ]);
            self.out.body = fill(template, &[&self.out.body, &gate.text]);
        }
    }

    fn require(&mut self) {
        self.note("require");
        let value = self.between(0.5, 2.0);
        let parameter = Real::new(self.given(value), value, value);
        let scope = Scope { fixed: vec![parameter.clone()], only_rust: true, ..Scope::default() };
        self.out.require = Some(if self.out.fragments.is_some() {
            // Without its grouping the left side is less by `value`, and on the other side of the bound.
            let (sum, operator) =
                (self.fragment(&parameter, &Real::literal(1.0)), self.pick(&COMPARISONS[..4]));
            // An own name makes the clause run as it was written.
            let template =
                self.pick(&["#0 * 2.0 #1 #2", "#0 * 2.0 #1 #2 + bend(0.0)", "is_large(#0 * 2.0 - #2)"]);
            fill(template, &[&sum.text, operator, &format!("{:?}", 1.5 * value + 2.0)])
        } else {
            self.condition(&scope, 1)
        });
    }

    /// A density that is probably NaN or negative on a stretch.
    fn invalid(&mut self) {
        let scope = Scope { varying: vec![self.bounded()], ..Scope::default() };
        let rest = self.real(&scope, 1).within(0.2, 2.0);
        let (flaw, template) = if self.chance(0.3) {
            self.out.form = Form::Density;
            (self.straddling(&scope, 1), self.pick(&["#0 * #1", "#0.powi(3) / #1", "#0.cbrt() * #1"]))
        } else {
            self.out.form = self.pick(&[Form::Density, Form::LogDensity]);
            (self.partial(&scope, 1, true), self.pick(&["#0 + #1", "(#0 + 1.0) * #1", "#1 + 0.0 * #0"]))
        };
        self.out.body = fill(template, &[&flaw.text, &rest.text]);
    }

    fn concave(&mut self) {
        let x = self.bounded();
        let method = self.pick(&["ars", "ars", "tdr", "tdr", "arou", "hinv", "nrou"]);
        self.note(method);
        self.out.method = Some(method);
        let mut terms = Vec::new();
        for _ in 0..=self.below(3) {
            let (template, slope) = (self.pick(CONCAVE), self.between(0.4, 1.0) * self.pick(&[1.0, -1.0]));
            let line =
                Real::spanning(format!("({} * $x)", self.given(slope)), [slope * x.low, slope * x.high]);
            terms.push(if self.chance(0.3) {
                let values = [0; 4].map(|_| self.between(-0.5, 0.5));
                let term = fill(template, &[&format!("({} - y)", line.within(-1.5, 1.5).text)]);
                format!("{}.iter().map(|&y| {term}).sum::<f64>()", self.data(&values))
            } else {
                let weight = self.index(&Scope::default(), 4);
                format!("(1 + {weight}) as f64 * {}", fill(template, &[&line.within(-2.0, 2.0).text]))
            });
        }
        self.out.body = terms.join(" + ");
    }

    /// An odd power of something that changes its sign, whose inverse a plain root gets wrong.
    fn through_zero(&mut self, x: &Real) -> Real {
        let line = if x.low < 0.0 && x.high > 0.0 { x.clone() } else { x.plus(-self.threshold(x)) };
        let (template, power) =
            self.pick(&[("#0.cbrt()", 1.0 / 3.0), ("#0.powi(3)", 3.0), ("(#0 * #0.abs())", 2.0)]);
        Real::spanning(
            fill(template, &[&line.text]),
            [line.low, line.high].map(|end| end.abs().powf(power).copysign(end)),
        )
    }

    fn inverse(&mut self) {
        let depth = self.pick(&[1, 2, 3]);
        if self.chance(0.6) {
            self.note("cdf");
            let x = self.bounded();
            let cdf = if self.chance(0.35) { self.through_zero(&x) } else { self.rising(&x, depth) };
            // Only a CDF that runs from 0 to 1 is solved for x.
            let whole = format!("{} / {:?}", cdf.plus(-cdf.low).text, cdf.high - cdf.low);
            self.out.form = Form::Cdf;
            self.out.body = if self.chance(0.6) { whole } else { cdf.within(0.0, 1.0).text };
            return;
        }
        self.note("quantile");
        self.out.form = Form::Quantile;
        self.out.body = self.rising(&Real::new("$x", 0.0, 1.0), depth).text;
        if !self.out.baked && self.chance(0.2) {
            let flaw =
                self.pick(&["(PI * $x).tan()", "($x - 0.437).recip()", "9.0 * parabola($x * 9.0).sin()"]);
            self.out.body = format!("{} + {flaw}", self.out.body);
            self.out.once = false;
        }
    }
}
