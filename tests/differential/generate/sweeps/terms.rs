//! The parts of swept densities, as users type them. `Z` is the variable in its frame, `S` is its slope, and `A` and `B` are parameters.

use Domain::{Line, Positive, Unit};
use Shape::{Any, Concave, Pole};

/// Where `Z` lies.
#[derive(Clone, Copy, PartialEq)]
pub enum Domain {
    Line,
    Positive,
    Unit,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Any,
    Concave,
    /// Falling from a pole.
    Pole,
}

#[derive(Clone, Copy)]
pub struct Term {
    pub domain: Domain,
    pub ordinary: [f64; 2],
    /// Its shape at those.
    pub shape: Shape,
    /// The terms of its logarithm, between semicolons, in a form that keeps its digits. It is NaN only where the typed one is.
    pub twin: &'static str,
    /// The logarithm as typed, unless that is the twin.
    pub log: Option<&'static str>,
    /// The density as typed, unless that is the exponential of the logarithm.
    pub density: Option<&'static str>,
    /// Where the twin is right.
    pub holds: &'static str,
    /// The values of the slices `W` and `Y`.
    pub data: [&'static str; 2],
    pub has_gaps: bool,
}

pub const fn term(domain: Domain, ordinary: [f64; 2], shape: Shape, twin: &'static str) -> Term {
    Term {
        domain,
        ordinary,
        shape,
        twin,
        log: None,
        density: None,
        holds: "true",
        data: [""; 2],
        has_gaps: false,
    }
}

impl Term {
    pub const fn log(self, log: &'static str) -> Self {
        Self { log: Some(log), ..self }
    }

    pub const fn density(self, density: &'static str) -> Self {
        Self { density: Some(density), ..self }
    }

    pub const fn holds(self, holds: &'static str) -> Self {
        Self { holds, ..self }
    }

    pub const fn data(self, w: &'static str, y: &'static str) -> Self {
        Self { data: [w, y], ..self }
    }

    pub const fn gaps(self) -> Self {
        Self { has_gaps: true, ..self }
    }
}

pub const GAMMA: Term = term(Positive, [2.5, 1.5], Concave, "(A - 1.0) * Z.ln(); -B * Z")
    .density("Z.powf(A - 1.0) * (-B * Z).exp()")
    // A whole power of a negative number is defined, and has no logarithm.
    .holds("S > 0.0 || A.fract() != 0.0");
pub const STUDENT: Term = term(Line, [3.5, 0.0], Any, "-(A + 1.0) / 2.0 * (Z * Z / A).ln_1p()")
    .log("-(A + 1.0) / 2.0 * (1.0 + Z * Z / A).ln()")
    .density("(1.0 + Z * Z / A).powf(-(A + 1.0) / 2.0)")
    .holds("A > 0.0");

/// Smooth, but for a kink between two modes where `B` is zero.
pub const KINKS: [Term; 2] = [
    term(Line, [5.0, 0.7], Any, "-0.5 * (A - Z.hypot(B)).powi(2)"),
    term(Line, [3.0, 0.7], Any, "A * Z.hypot(B); -Z * Z / 2.0")
        .log("A * (Z * Z + B * B).sqrt() - Z * Z / 2.0"),
];

/// Each is a density by itself.
pub const BASES: &[Term] = &[
    term(Line, [0.0, 0.0], Concave, "-0.5 * Z * Z"),
    term(Line, [0.8, 1.5], Concave, "A * Z; -B * Z * Z"),
    term(Line, [1.5, 0.0], Concave, "-Z.abs().powf(A)"),
    term(Line, [1.5, 0.7], Concave, "-A * Z.hypot(B)"),
    KINKS[0],
    KINKS[1],
    term(Line, [1.5, 2.5], Concave, "-A * softplus(-Z); -B * softplus(Z)")
        .log("A * Z - (A + B) * (1.0 + Z.exp()).ln()")
        .density("sigmoid(Z).powf(A) * sigmoid(-Z).powf(B)")
        .holds("A.abs().min(B.abs()) > 1e-11 * (A + B).abs()"),
    term(Line, [1.5, 0.7], Concave, "A * Z; -B * Z.exp()"),
    term(Line, [2.5, 0.7], Any, "A * Z * Z; -B * Z.powi(4)"),
    term(Line, [2.5, 0.0], Concave, "-Z * Z / 2.0; normal_cdf(A * Z).ln()")
        .density("(-Z * Z / 2.0).exp() * normal_cdf(A * Z)"),
    term(Line, [2.5, 0.3], Any, "log_add(-Z * Z / 2.0, -((Z - A) / B).powi(2) / 2.0 - B.ln())")
        .log("((-Z * Z / 2.0).exp() + (-((Z - A) / B).powi(2) / 2.0).exp() / B).ln()")
        .density("(-Z * Z / 2.0).exp() + (-(Z - A).powi(2) / (2.0 * B * B)).exp() / B")
        .holds("B == 0.0 || B > 1e-13"),
    term(Line, [2.5, 0.7], Concave, "-softplus(Z); -softplus(-A * Z); -softplus(-B * Z)")
        .log("W.iter().zip(Y).map(|(&w, &y)| y * w * Z - (1.0 + (w * Z).exp()).ln()).sum::<f64>()")
        .data("&[1.0, A, B]", "&[0.0, 1.0, 1.0]"),
    term(Line, [2.5, 0.7], Concave, "-A * (Z - 1.0).powi(2); -(Z - B).powi(2)")
        .log("-W.iter().zip(Y).map(|(w, y)| w * (Z - y).powi(2)).sum::<f64>()")
        .data("&[A, 1.0]", "&[1.0, B]"),
    term(Line, [2.5, 0.7], Concave, "-(Z - A).abs(); -(Z - B).abs(); -(Z - 1.0).abs()")
        .log("-Y.iter().map(|y| (Z - y).abs()).sum::<f64>()")
        .data("", "&[A, B, 1.0]"),
    term(Line, [4.5, 0.7], Any, "-2.0 * (Z - A).hypot(1.0).ln(); -2.0 * (Z - B).hypot(1.0).ln()")
        .log("-Y.iter().map(|y| (1.0 + (Z - y).powi(2)).ln()).sum::<f64>()")
        .density("Y.iter().map(|y| 1.0 / (1.0 + (Z - y).powi(2))).product::<f64>()")
        .data("", "&[A, B]"),
    STUDENT,
    GAMMA,
    Term { ordinary: [0.5, 1.5], shape: Pole, ..GAMMA },
    term(Positive, [2.5, 1.5], Concave, "(A - 1.0) * Z.ln(); -Z.powf(B)"),
    term(Positive, [2.5, 0.7], Concave, "(A - 1.0) * Z.ln(); -B * (Z + 1.0 / Z)"),
    term(Positive, [0.3, 0.7], Any, "-Z.ln(); -((Z.ln() - A) / B).powi(2) / 2.0"),
    term(Positive, [1.5, 0.7], Any, "-1.5 * Z.ln(); -B * (Z / A - 1.0).powi(2) / Z")
        .log("-1.5 * Z.ln() - B * (Z - A).powi(2) / (A * A * Z)"),
    term(Positive, [0.6, 2.5], Pole, "(A - 1.0) * Z.ln(); -(A + B) * Z.ln_1p()")
        .density("Z.powf(A - 1.0) / (1.0 + Z).powf(A + B)"),
    term(Positive, [2.5, 1.5], Concave, "A * Z.ln(); -B * Z; -(-(-B * Z).exp_m1()).ln()")
        .log("A * Z.ln() - ((B * Z).exp() - 1.0).ln()")
        .density("Z.powf(A) / ((B * Z).exp() - 1.0)"),
    term(Positive, [0.7, 2.5], Any, "-A.min(B) * Z; (-(-(B - A).abs() * Z).exp_m1() / (B - A).abs()).ln()")
        .log("(((-A * Z).exp() - (-B * Z).exp()) / (B - A)).ln()")
        .density("((-A * Z).exp() - (-B * Z).exp()) / (B - A)"),
    term(Positive, [0.7, 0.3], Any, "log_add(-Z, -A * Z - Z / B - B.ln())")
        .log("((-Z).exp() + (-A * Z - Z / B).exp() / B).ln()")
        .density("(-Z).exp() + (-A * Z).exp() * (-Z / B).exp() / B")
        .holds("B == 0.0 || B > 1e-13"),
    term(Unit, [2.5, 1.5], Concave, "(A - 1.0) * Z.ln(); (B - 1.0) * (-Z).ln_1p()")
        .log("(A - 1.0) * Z.ln() + (B - 1.0) * (1.0 - Z).ln()")
        .density("Z.powf(A - 1.0) * (1.0 - Z).powf(B - 1.0)"),
    term(Unit, [0.7, 0.0], Concave, "(1.0 + A * Z).ln()").density("1.0 + A * Z"),
    term(Unit, [0.3, 0.0], Concave, "(Z / A).min((1.0 - Z) / (1.0 - A)).ln()")
        .density("(Z / A).min((1.0 - Z) / (1.0 - A))"),
    term(Unit, [1.5, 0.7], Any, "A * (6.0 * Z - B).cos()").holds("B.abs() < 1e6"),
    term(Unit, [0.3, 0.7], Any, "-(Z - A).abs().ln() / 4.0; -B * Z").holds("A.abs() > 1e-150 || A == 0.0"),
    term(Unit, [2.5, 0.7], Any, "(if Z < 0.25 { A } else if Z < 0.5 { 1.0 } else { B }).ln()")
        .log("rvg::math::histogram(Z, W, Y).ln()")
        .density("rvg::math::histogram(Z, W, Y)")
        .data("&[0.0, 0.25, 0.5, 1.0]", "&[A, 1.0, B]")
        .gaps(),
    term(Unit, [2.5, 0.7], Concave, "(1.0 + A * Z).ln(); -B * Z * Z")
        .log("rvg::math::interp(Z, W, Y).ln() - B * Z * Z")
        .density("rvg::math::interp(Z, W, Y) * (-B * Z * Z).exp()")
        .data("&line(0.0, 1.0)", "&line(1.0, A)"),
];

/// Each bends a density on any domain.
pub const FACTORS: &[Term] = &[
    term(Line, [0.3, 0.0], Concave, "-A * Z"),
    term(Line, [0.7, 0.4], Concave, "-A * (Z - B).abs()"),
    term(Line, [0.7, 0.4], Concave, "-A * (Z - B).max(0.0).powi(2)"),
    term(Line, [0.7, 0.4], Concave, "-((Z - A) / B).powi(2)"),
    term(Line, [0.3, 0.4], Concave, "(A * Z).min(B)"),
    term(Line, [0.7, 1.5], Any, "A * (B * Z).atan()"),
    term(Line, [0.7, 0.4], Any, "A * (Z / B).tanh()"),
    term(Line, [0.7, 0.4], Any, "A * (Z / Z.hypot(B))"),
    term(Line, [0.4, 0.7], Any, "(if Z < A { B } else { 0.0 })"),
    term(Line, [0.4, 0.7], Any, "(if Z > A && Z < B { f64::NEG_INFINITY } else { 0.0 })")
        .density("(if Z > A && Z < B { 0.0 } else { 1.0 })")
        .gaps(),
];

/// A step of each leaves the range when `A` is large, and a later one makes that finite again.
pub const HIDDEN: &[Term] = &[
    term(Positive, [2.5, 1.5], Any, "B * (Z.ln() - softplus(A * Z.ln()) / A).exp(); -Z / 4.0")
        .log("B * Z / (1.0 + Z.powf(A)).powf(1.0 / A) - Z / 4.0")
        .holds("A > 1e-3"),
    term(Line, [2.5, 0.3], Any, "-(log_add(A * Z.abs().ln(), A * B.ln()) / A).exp()")
        .log("-(Z.abs().powf(A) + B.powf(A)).powf(1.0 / A)")
        .holds("A > 1e-3 && B >= 0.0"),
    term(Positive, [2.5, 0.3], Any, "((A * Z).tanh() * (-Z).exp()).max(B).ln(); -Z / 4.0")
        .log("((A * Z).sinh() / (A * Z).cosh() * (-Z).exp()).max(B).ln() - Z / 4.0"),
    term(Line, [2.5, 1.5], Any, "-B / (1.0 + log_add(A * Z, -A * Z) / A); -Z * Z / 8.0")
        .log("-B / (1.0 + (2.0 * (A * Z).cosh()).ln() / A) - Z * Z / 8.0")
        .holds("A > 1e-3"),
];

/// The macro cannot read these.
pub const OWN: &[Term] = &[
    term(Line, [1.5, 0.0], Concave, "A * parabola(Z)"),
    term(Line, [1.5, 0.0], Concave, "A.ln(); -Z * Z / 2.0").log("faint(Z, A).ln()").density("faint(Z, A)"),
    term(Unit, [20.0, 0.0], Concave, "0.3 * A * Z.ln(); 0.7 * A * (-Z).ln_1p()")
        .log("likelihood(Z, A).ln()")
        .density("likelihood(Z, A)")
        .holds("A >= 0.0"),
];

pub const INTEGRAL: Term = term(Positive, [1.5, 0.0], Concave, "-A * Z; -A.ln()")
    .log("rvg::math::integral(Z, f64::INFINITY, |t| (-A * t).exp()).ln()")
    .density("rvg::math::integral(Z, f64::INFINITY, |t| (-A * t).exp())");
