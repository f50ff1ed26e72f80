//! The standard laws in random spellings, and near misses: one more factor here, and a cut or a sign from the sweep.

use super::Frame;
use super::terms::Domain::{Line, Positive, Unit};
use super::terms::Shape::Any;
use super::terms::{FACTORS, GAMMA, STUDENT, Term, term};
use crate::generate::Generator;

/// Each law, with other ways to type its density.
pub const REALS: &[(Term, &[&str])] = &[
    (
        term(Line, [0.8, 1.5], Any, "-B * (Z - A).powi(2)"),
        &["(B * (A - Z) * (Z - A)).exp()", "1.0 / (B * (Z - A).powi(2)).exp()"],
    ),
    (
        term(Line, [0.8, 1.5], Any, "-B * (Z - A).abs()"),
        &["(if Z < A { B * (Z - A) } else { B * (A - Z) }).exp()"],
    ),
    (term(Line, [1.5, 0.7], Any, "A * Z; -B * Z.exp()"), &["Z.exp().powf(A) / (B * Z.exp()).exp()"]),
    (term(Line, [0.7, 0.0], Any, "-Z; -A * (-Z).exp()"), &["(-(Z + A / Z.exp())).exp()"]),
    (
        term(Line, [0.0; 2], Any, "-softplus(Z); -softplus(-Z)"),
        &["Z.exp() / (1.0 + Z.exp()).powi(2)", "0.25 / (Z / 2.0).cosh().powi(2)"],
    ),
    (
        term(Line, [1.5, 0.0], Any, "-2.0 * Z.hypot(A).ln()"),
        &["1.0 / (A * A + Z * Z)", "(Z.powi(2) + A.powi(2)).recip()"],
    ),
    (STUDENT, &["(A / (A + Z * Z)).powf(0.5 * A + 0.5)", "1.0 / (1.0 + Z * Z / A).sqrt().powf(A + 1.0)"]),
    (
        term(Line, [2.5, 0.0], Any, "-Z * Z / 2.0; normal_cdf(A * Z).ln()"),
        &["(-0.5 * Z * Z).exp() * 0.5 * erfc(-A * Z / 2f64.sqrt())"],
    ),
    (GAMMA, &["Z.powf(A) / (Z * (B * Z).exp())", "Z.sqrt().powf(2.0 * A - 2.0) * (-Z).exp().powf(B)"]),
    (
        term(Positive, [2.5, 1.5], Any, "-(A + 1.0) * Z.ln(); -B / Z"),
        &["Z.recip().powf(A + 1.0) * (-B * Z.recip()).exp()"],
    ),
    (
        term(Positive, [1.5, 0.7], Any, "(A - 1.0) * Z.ln(); -B * Z.powf(A)"),
        &["Z.powf(A) / Z * (-B * (A * Z.ln()).exp()).exp()"],
    ),
    (
        term(Positive, [0.7, 1.5], Any, "(2.0 * A - 1.0) * Z.ln(); -B * Z * Z"),
        &["(Z * Z).powf(A - 0.5) * (-B * Z.powi(2)).exp()"],
    ),
    (
        term(Positive, [0.3, 1.5], Any, "-Z.ln(); -B * (Z.ln() - A).powi(2)"),
        &["(-B * (A - Z.log2() * 2f64.ln()).powi(2)).exp() / Z"],
    ),
    (
        term(Positive, [1.5, 2.5], Any, "(A - 1.0) * Z.ln(); -(A + B) * Z.ln_1p()"),
        &["Z.powf(A - 1.0) / (1.0 + Z).powf(A + B)"],
    ),
    (
        term(Positive, [1.5, 2.5], Any, "-1.5 * Z.ln(); -A * Z; -B / Z"),
        &["(-(A * Z * Z + B) / Z).exp() / Z.powi(3).sqrt()"],
    ),
    (
        term(Unit, [2.5, 1.5], Any, "(A - 1.0) * Z.ln(); (B - 1.0) * (-Z).ln_1p()"),
        &["Z.powf(A) * (1.0 - Z).powf(B) / (Z - Z * Z)"],
    ),
    (term(Unit, [1.5, 0.0], Any, "A * Z"), &["1.0 / (-A * Z).exp()"]),
    (term(Unit, [1.5, 0.0], Any, "(A - 1.0) * Z.ln()"), &["Z.powf(A) / Z"]),
    (term(Unit, [0.7, 0.0], Any, "(1.0 + A * Z).ln()"), &["1.0 + A * Z"]),
    (
        term(Unit, [0.3, 0.0], Any, "(if Z < A { Z / A } else { (1.0 - Z) / (1.0 - A) }).ln()"),
        &["(if Z >= A { (Z - 1.0) / (A - 1.0) } else { Z / A })"],
    ),
];

impl Generator {
    pub(super) fn swept_standard(&mut self) {
        let turn = self.out.seed as usize;
        if turn % 5 == 4 {
            return self.swept_standard_masses();
        }
        let (mut law, spellings) = REALS[(turn - turn / 5) % REALS.len()];
        if self.chance(0.7) {
            law = law.density(self.pick(spellings));
        }
        let is_near_miss = self.chance(0.2);
        let terms: Vec<Term> = [law].into_iter().chain(is_near_miss.then(|| self.pick(FACTORS))).collect();
        let frame = self.frame(law.domain, false, false);
        self.product(&frame, &terms);
    }

    fn swept_standard_masses(&mut self) {
        let (law, ty) = (self.pick(super::masses::BASES), "i64");
        let mut count = String::new();
        match law.domain {
            Line => self.integers(ty, ["", ""], ["-f64::INFINITY", "f64::INFINITY"]),
            Positive if self.chance(0.2) => self.integers(ty, ["1", ""], ["1.0", "f64::INFINITY"]),
            Positive => self.integers(ty, ["0", ""], ["0.0", "f64::INFINITY"]),
            Unit => {
                let ordinary = self.pick(&[12.0, 300.0]);
                count = self.slot_of(ty, ordinary);
                self.integers(ty, ["0", &format!("={count}")], ["0.0", &format!("{count} as f64 + 1.0")]);
            }
        }
        self.product(&Frame::of_counts(&count), &[law]);
    }
}
