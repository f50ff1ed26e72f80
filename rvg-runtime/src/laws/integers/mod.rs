//! The laws on the integers.

mod binomial;
mod cells;
mod choice;
mod geometric;
mod hypergeometric;
mod poisson;
mod search;
mod skellam;
mod whole;
mod zipf;

pub use binomial::Binomial;
pub use choice::{as_index, choose, extent};
pub use geometric::Geometric;
pub use hypergeometric::Hypergeometric;
pub use poisson::{NegativeBinomial, Poisson};
pub use skellam::Skellam;
pub use zipf::Zipf;
