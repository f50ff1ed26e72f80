//! The properties that samplers rest on, and the record of which ones are proved.

use crate::fault::Fault;
use crate::target::Layout;
use core::fmt::{self, Display};

/// Something that a method assumes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "`Display` says what each variant means")]
pub enum Property {
    Defined,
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

const ALL: [(Property, &str); 14] = [
    (Property::Defined, "the density is defined and not negative"),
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

/// Two sets of properties, as bits.
#[derive(Clone, Copy, Debug, Default)]
pub struct Proofs {
    /// Those that hold everywhere.
    pub proved: u16,
    /// Those that hold at the points that were tried.
    pub checked: u16,
}

impl Proofs {
    /// Records a property as proved or as only checked.
    pub(crate) fn record(&mut self, property: Property, proved: bool) {
        let bit = 1 << property as u16;
        if proved && self.checked & bit == 0 {
            self.proved |= bit;
        } else {
            self.proved &= !bit;
            self.checked |= bit;
        }
    }

    /// Records a hat of finite area that rests on the shape, and says whether it is proved.
    pub(crate) fn record_concave_hat(&mut self) -> bool {
        // A symbolic slope is used even where one is given, so the hat does not rest on that.
        let proved = self.checked & !(1 << Property::DerivativeAgrees as u16) == 0;
        self.record(Property::Integrable, proved);
        self.record(Property::Hat, proved);
        proved
    }

    /// Refuses a property that is only checked, if the definition is marked `#[proved]`.
    pub(crate) fn enforce(self, layout: &Layout) -> Result<(), Fault> {
        let unproved = self.list(false).next().filter(|_| layout.must_prove);
        unproved.map_or(Ok(()), |property| Err(Fault::NotProved { property }))
    }

    /// Whether nothing was merely checked.
    pub fn is_complete(self) -> bool {
        self.checked == 0
    }

    /// The properties that are proved, or those that are only checked.
    pub fn list(self, proved: bool) -> impl Iterator<Item = Property> {
        let bits = if proved { self.proved } else { self.checked };
        ALL.into_iter()
            .map(|(property, _)| property)
            .filter(move |&property| bits >> property as u16 & 1 == 1)
    }
}
