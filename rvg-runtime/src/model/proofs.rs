//! What a method assumes of a definition, and the record of how much of that is proved.

use super::spec::Layout;
use crate::error::{Fault, Property};

/// The shape that a method needs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// Any density.
    Any,
    /// T_c-concave for this c; 0 means log-concave.
    Concave(f64),
    /// Falling from one end.
    Monotone,
}

/// How well a property that was not refuted is known. No `bool` converts to it, so whatever claims a proof must say
/// so by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub enum Evidence {
    /// It holds everywhere.
    Proved,
    /// It holds at the points that were tried.
    Checked,
}

impl Evidence {
    /// The evidence for what rests on both.
    pub(crate) fn and(self, other: Self) -> Self {
        if self == Self::Proved { other } else { Self::Checked }
    }

    /// Refuses a property that is only checked, if the definition is marked `#[proved]`.
    #[inline]
    pub(crate) fn enforce(self, property: Property, layout: &Layout) -> Result<(), Fault> {
        if self == Self::Checked && layout.must_prove { Err(Fault::NotProved { property }) } else { Ok(()) }
    }
}

/// Two sets of properties, as bits.
#[derive(Clone, Copy, Debug, Default)]
pub struct Proofs {
    /// Those that hold everywhere.
    pub proved: u32,
    /// Those that hold at the points that were tried.
    pub checked: u32,
}

impl Proofs {
    /// Records a property. One that is recorded twice keeps the weaker evidence.
    #[inline]
    pub(crate) fn record(&mut self, property: Property, evidence: Evidence) {
        let bit = 1 << property as u32;
        if evidence == Evidence::Proved && self.checked & bit == 0 {
            self.proved |= bit;
        } else {
            self.proved &= !bit;
            self.checked |= bit;
        }
    }

    /// Records a hat of finite area that rests on the shape, and says whether it is proved.
    pub(crate) fn record_concave_hat(&mut self) -> bool {
        // A symbolic slope is used even where one is given, so the hat does not rest on that.
        let evidence =
            Self { checked: self.checked & !(1 << Property::DerivativeAgrees as u32), ..*self }.weakest();
        self.record(Property::Integrable, evidence);
        self.record(Property::Hat, evidence);
        evidence == Evidence::Proved
    }

    /// The evidence for what rests on everything that is recorded.
    pub(crate) fn weakest(self) -> Evidence {
        if self.is_complete() { Evidence::Proved } else { Evidence::Checked }
    }

    /// Refuses a property that is only checked, if the definition is marked `#[proved]`.
    pub(crate) fn enforce(self, layout: &Layout) -> Result<(), Fault> {
        self.list(false).try_for_each(|property| Evidence::Checked.enforce(property, layout))
    }

    /// Whether nothing was merely checked.
    pub fn is_complete(self) -> bool {
        self.checked == 0
    }

    /// The properties that are proved, or those that are only checked.
    pub fn list(self, proved: bool) -> impl Iterator<Item = Property> {
        let bits = if proved { self.proved } else { self.checked };
        Property::all().filter(move |&property| bits >> property as u32 & 1 == 1)
    }
}
