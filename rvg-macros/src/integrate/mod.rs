//! Integrals: in closed form, or as tables that the runtime makes.

mod closed_form;
mod limits;
mod period;
mod tabulate;

pub use closed_form::Antiderivatives;
pub use limits::Limits;
pub use tabulate::{integral_to, tabulated};
