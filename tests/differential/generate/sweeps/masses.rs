//! Swept definitions on the integers. `Z` is the variable as a real, `K` as an integer, and `N` is a count.

use super::Frame;
use super::terms::Domain::{Line, Positive, Unit};
use super::terms::Shape::Any;
use super::terms::{Term, term};
use crate::generate::Generator;

pub const POISSON: Term = term(Positive, [3.5, 0.0], Any, "Z * A.ln(); -ln_gamma(Z + 1.0)")
    .density("A.powf(Z) / gamma(Z + 1.0)")
    .holds("A != 0.0");

/// Those on the `Unit` domain run from 0 to `N`.
pub const BASES: &[Term] = &[
    POISSON,
    term(Positive, [0.3, 0.0], Any, "Z * (1.0 - A).ln()")
        .density("(1.0 - A).powf(Z)")
        .holds("A < 1.0 && (A > 1e-11 || A <= 0.0)"),
    term(Positive, [2.5, 0.3], Any, "ln_gamma(Z + A); -ln_gamma(Z + 1.0); -B * Z").holds("A > 0.0"),
    term(Positive, [1.5, 0.7], Any, "A * Z; -B * ln_gamma(Z + 1.0)"),
    term(Positive, [4.5, 1.5], Any, "-A * (Z + B).ln()").density("(Z + B).powf(-A)").holds("B > 0.0"),
    term(Line, [2.5, 4.5], Any, "-((Z - A) / B).powi(2)").holds("B != 0.0"),
    term(Line, [9.5, 0.7], Any, "-B * (Z.abs() - A).abs()"),
    term(
        Unit,
        [0.3, 0.0],
        Any,
        "Z * A.ln(); (N as f64 - Z) * (1.0 - A).ln(); -ln_gamma(Z + 1.0); -ln_gamma(N as f64 - Z + 1.0)",
    )
    .holds("A != 0.0 && A != 1.0"),
    term(Unit, [0.7, 0.0], Any, "-A * (Z + 1.0).ln()"),
    term(Unit, [0.7, 0.0], Any, "(A + Z).ln()").density("(A + Z)"),
    term(Unit, [0.7, 0.0], Any, "A * Z / (N as f64 + 1.0)"),
];

/// Integer arithmetic, whose twins have room for every digit.
const PATTERNS: &[Term] = &[
    term(Line, [0.0; 2], Any, "(1.0 + ((K as i128).pow(2) % 4) as f64).ln()")
        .log("(1.0 + (K * K % 4) as f64).ln()")
        .density("(1.0 + (K * K % 4) as f64)"),
    term(Line, [0.0; 2], Any, "((K as i128 % 3).pow(3) % 3) as f64").log("(K * K * K % 3) as f64"),
    term(Line, [0.7, 0.0], Any, "(if K % 2 == 0 { A.atan() } else { 0.0 })"),
];

const WEIGHTS: Term = term(Unit, [2.5, 0.7], Any, "[A, 1.0, B, 0.0, A][K as usize % 5].ln()")
    .log("Y[K as usize].ln()")
    .density("Y[K as usize]")
    .data("", "&[A, 1.0, B, 0.0, A]")
    .gaps();

impl Generator {
    pub(super) fn swept_masses(&mut self) {
        self.out.method = self.chance(0.3).then_some("inverse");
        if !self.out.baked && self.chance(0.1) {
            self.integers("usize", ["0", "5"], ["0.0", "5.0"]);
            return self.product(&Frame::of_counts(""), &[WEIGHTS]);
        }
        let base = self.pick(BASES);
        let ty = if base.domain == Line { "i64" } else { self.pick(&["u32", "u64", "u64", "i64"]) };
        let mut count = String::new();
        match base.domain {
            Line => self.integers(ty, ["", ""], ["-f64::INFINITY", "f64::INFINITY"]),
            Positive => self.integers(ty, ["0", ""], ["0.0", "f64::INFINITY"]),
            Unit => {
                let ordinary = self.pick(&[12.0, 300.0, 20_000.0]);
                count = self.slot_of(ty, ordinary);
                self.integers(ty, ["0", &format!("={count}")], ["0.0", &format!("{count} as f64 + 1.0")]);
            }
        }
        let pattern = self.chance(if base.domain == Unit { 0.6 } else { 0.2 }).then(|| self.pick(PATTERNS));
        let terms: Vec<Term> = [base].into_iter().chain(pattern).collect();
        self.product(&Frame::of_counts(&count), &terms);
    }

    /// Sets the type of a draw, and the support as it is typed and as the twin has it.
    pub(super) fn integers(&mut self, ty: &'static str, ends: [&str; 2], support: [&str; 2]) {
        (self.out.variable, self.out.ends) = (Some(ty), ends.map(String::from));
        self.sweep().support = support.map(String::from);
    }
}
