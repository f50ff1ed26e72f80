//! The properties that samplers rest on.

use core::fmt::{self, Display};

/// Something that a method assumes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "`Display` says what each variant means")]
pub enum Property {
    Defined,
    MassDefined,
    Summable,
    CdfIncreases,
    QuantileIncreases,
    ProposalDefined,
    LogConcave,
    TConcave,
    Monotone,
    Integrable,
    Hat,
    Envelope,
    CdfAgrees,
    QuantileAgrees,
    DerivativeAgrees,
    Mode,
}

const ALL: &[(Property, &str)] = &[
    (Property::Defined, "the density is defined and not negative"),
    (Property::MassDefined, "the mass is defined and not negative"),
    (Property::Summable, "the sum of the masses is finite"),
    (Property::CdfIncreases, "the CDF is defined and never decreases"),
    (Property::QuantileIncreases, "the quantile function is defined and never decreases"),
    (Property::ProposalDefined, "the proposal density is defined and not negative"),
    (Property::LogConcave, "the density is log-concave"),
    (Property::TConcave, "the density is T-concave"),
    (Property::Monotone, "the density is monotone"),
    (Property::Integrable, "the density is integrable"),
    (Property::Hat, "the hat covers the density"),
    (Property::Envelope, "the envelope holds"),
    (Property::CdfAgrees, "the CDF is the integral of the density"),
    (Property::QuantileAgrees, "the quantile function inverts the CDF"),
    (Property::DerivativeAgrees, "the given derivative is right"),
    (Property::Mode, "the given mode is right"),
];

impl Display for Property {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(ALL[*self as usize].1)
    }
}

impl Property {
    /// Every property, in the order that reports list them.
    pub(crate) fn all() -> impl Iterator<Item = Self> {
        ALL.iter().map(|&(property, _)| property)
    }
}
