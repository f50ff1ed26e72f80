//! The laws on the reals.

mod baked;
mod beta;
mod cut;
mod inverse;
mod inverse_gaussian;
mod noncentral;
mod skew_normal;
mod straight;
mod student;
mod von_mises;

pub use baked::{Cauchy, Exponential, Gumbel, Laplace, Logistic, Normal, Peaked};
pub use beta::{Beta, BetaBetween, BetaPrime};
pub use cut::{CutExponential, PowerLaw};
pub use inverse::{Arctangent, Identity, Inverse, Logarithm, Sine, Versine};
pub use inverse_gaussian::{InverseGaussian, NormalInverseGaussian};
pub use noncentral::NoncentralGamma;
pub use skew_normal::SkewNormal;
pub use straight::{Straight, Triangular};
pub use student::Student;
pub use von_mises::VonMises;
