//! Distributions that are typed by the other keys, in the textbook forms that cancel. `U` is a probability.

use super::terms::Domain::{Line, Positive, Unit};
use super::terms::Shape::Any;
use super::terms::{Term, term};

#[derive(Clone, Copy)]
pub struct Law {
    /// Its density, up to a constant.
    pub term: Term,
    pub survival: &'static str,
    /// Where it is not typed as one less the survival.
    pub cdf: Option<&'static str>,
    pub quantile: Option<&'static str>,
    pub hazard: Option<&'static str>,
}

const BOTH_POSITIVE: &str = "A > 0.0 && B > 0.0";

pub const LAWS: &[Law] = &[
    Law {
        term: term(Positive, [0.3, 0.0], Any, "-(1.0 / A + 1.0) * (A * Z).ln_1p()").holds("A > 0.0"),
        survival: "(1.0 + A * Z).powf(-1.0 / A)",
        cdf: None,
        quantile: Some("((1.0 - U).powf(-A) - 1.0) / A"),
        hazard: Some("1.0 / (1.0 + A * Z)"),
    },
    Law {
        term: term(Positive, [1.5, 0.7], Any, "(A - 1.0) * Z.ln(); -B * Z.powf(A)").holds(BOTH_POSITIVE),
        survival: "(-B * Z.powf(A)).exp()",
        cdf: None,
        quantile: Some("(-(1.0 - U).ln() / B).powf(1.0 / A)"),
        hazard: Some("A * B * Z.powf(A - 1.0)"),
    },
    Law {
        term: term(Positive, [0.3, 0.7], Any, "B * Z; -A * ((B * Z).exp_m1() / B)").holds(BOTH_POSITIVE),
        survival: "(-A / B * ((B * Z).exp() - 1.0)).exp()",
        cdf: None,
        quantile: Some("(1.0 - B / A * (1.0 - U).ln()).ln() / B"),
        hazard: Some("A * (B * Z).exp()"),
    },
    Law {
        term: term(Positive, [2.5, 1.5], Any, "(A - 1.0) * Z.ln(); -(B + 1.0) * softplus(A * Z.ln())")
            .holds(BOTH_POSITIVE),
        survival: "(1.0 + Z.powf(A)).powf(-B)",
        cdf: None,
        quantile: Some("((1.0 - U).powf(-1.0 / B) - 1.0).powf(1.0 / A)"),
        hazard: Some("A * B * Z.powf(A - 1.0) / (1.0 + Z.powf(A))"),
    },
    Law {
        term: term(Positive, [0.7, 2.5], Any, "log_add(A.ln() - A * Z, B.ln() - B * Z)").holds(BOTH_POSITIVE),
        survival: "0.5 * (-A * Z).exp() + 0.5 * (-B * Z).exp()",
        cdf: None,
        quantile: None,
        hazard: None,
    },
    Law {
        term: term(Positive, [1.5, 0.0], Any, "Z.ln(); -Z.ln_1p(); -A * Z; A * Z.ln_1p()").holds("A > 0.0"),
        survival: "(1.0 + Z).powf(A) * (-A * Z).exp()",
        cdf: None,
        quantile: None,
        hazard: Some("A * Z / (1.0 + Z)"),
    },
    Law {
        term: term(Unit, [2.5, 1.5], Any, "(A - 1.0) * Z.ln(); (B - 1.0) * ln_one_less_exp(A * Z.ln())")
            .holds(BOTH_POSITIVE),
        survival: "(1.0 - Z.powf(A)).powf(B)",
        cdf: None,
        quantile: Some("(1.0 - (1.0 - U).powf(1.0 / B)).powf(1.0 / A)"),
        hazard: None,
    },
    Law {
        term: term(Unit, [1.5, 0.0], Any, "A * Z").holds("A != 0.0"),
        survival: "(A.exp() - (A * Z).exp()) / (A.exp() - 1.0)",
        cdf: Some("((A * Z).exp() - 1.0) / (A.exp() - 1.0)"),
        quantile: Some("(1.0 + U * (A.exp() - 1.0)).ln() / A"),
        hazard: None,
    },
    Law {
        term: term(Line, [1.5, 0.0], Any, "-softplus(Z); -A * softplus(-Z)").holds("A > 0.0"),
        survival: "1.0 - (1.0 + (-Z).exp()).powf(-A)",
        cdf: Some("(1.0 + (-Z).exp()).powf(-A)"),
        quantile: Some("-(U.powf(-1.0 / A) - 1.0).ln()"),
        hazard: None,
    },
    Law {
        term: term(Line, [1.5, 0.0], Any, "-2.0 * Z.hypot(A).ln()").holds("A > 0.0"),
        survival: "0.5 - (Z / A).atan() / PI",
        cdf: Some("0.5 + (Z / A).atan() / PI"),
        quantile: Some("A * (PI * (U - 0.5)).tan()"),
        hazard: None,
    },
    Law {
        term: term(Line, [2.5, 0.7], Any, "log_add(-Z * Z / 2.0, -((Z - A) / B).powi(2) / 2.0 - B.ln())")
            .holds("B > 1e-13"),
        survival: "0.5 * normal_cdf(-Z) + 0.5 * normal_cdf((A - Z) / B)",
        cdf: Some("0.5 * normal_cdf(Z) + 0.5 * normal_cdf((Z - A) / B)"),
        quantile: None,
        hazard: None,
    },
];
