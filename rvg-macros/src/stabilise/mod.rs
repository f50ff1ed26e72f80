//! Rewrites that keep digits, and that keep numbers within the range of the floats.

mod complements;
mod constant;
mod differences;
mod exponentials;
mod exposed;
mod hyperbolic;
mod leading;
mod logarithm;
mod odds;
mod opened;
mod overflow;
mod quotients;
mod removable;
mod series;
mod shares;
mod watches;

pub use constant::split_constant;
pub use differences::all_factored;
pub use leading::{Inner, cancelled, inner_variable};
pub use logarithm::Logarithms;
pub use odds::with_both_odds;
pub use opened::opened_up;
pub use overflow::{guarded, guarded_in_rows, has_log_of_rows, in_range, ranged, undefined_if, watched};
pub use removable::stable_form;
pub use shares::with_exact_shares;
pub use watches::with_watches;
