//! Numbers, and functions of them. The other layers take what they need from here, and not from the folders.

// From the bottom up.
mod util;

mod scalar;

mod reals;

mod functions;

mod generated;

mod output;

pub use functions::fused::ln_beta;
pub(crate) use functions::grid;
pub use functions::grid::{Grid, Reading};
pub use functions::knots::{Fact, Join, Knots};
pub use functions::numbers::{Measurement, Numbers};
pub use functions::special::Special;
pub(crate) use functions::{areas, knots};
pub use generated::own::{Own, Passed, Widened, within_support};
pub use generated::whole::{Operation, Primitive, Whole};
pub use generated::{plain, rows};
pub use output::float::Output;
pub(crate) use output::{float, integer};
pub use reals::{Asymptote, Bounds, Centred, Function, Fused, Interval, Order, Real, Slant, Wide};
pub(crate) use scalar::{floats, gauss, interpolation::interpolating, log_gamma, power, quick_exp, stable};
pub use scalar::{gauss::integral, math};
pub(crate) use util::{mixer, short::round_to_digits};
pub use util::{short::Short, short_array::ShortArray};
