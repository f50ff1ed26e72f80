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
        Property::all().filter(move |&property| bits >> property as u16 & 1 == 1)
    }
}
