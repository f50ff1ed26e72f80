//! The cause of a fault, where more can be said than the code that found it knew.

use crate::error::{Fault, Part};
use crate::model::formulas::Validity;
use crate::model::{Formula, Target};

#[cold]
pub fn explain(target: &dyn Target, fault: Fault) -> Fault {
    let spec = target.numbers();
    #[cfg(feature = "alloc")]
    let fault = crate::setup::proof::jump::explain(target, fault);
    match fault {
        // The logarithm of an opaque density is all that shows that it is negative.
        Fault::Undefined { part: Part::Density, x, valid }
            if spec.is_opaque() && target.plain::<Validity<_>>(x).size < 0.0 =>
        {
            Fault::Negative { part: Part::Density, x, valid }
        }
        Fault::ZeroDensity if spec.is_opaque() && spec.has(Formula::Rounding) && spec.offset.is_finite() => {
            Fault::OwnZero
        }
        Fault::Precision { x } if spec.layout.integrates => Fault::LooseIntegral { x },
        fault => fault,
    }
}
