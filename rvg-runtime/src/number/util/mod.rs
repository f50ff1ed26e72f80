//! Small tools that know nothing of the rest.

pub mod mixer;
pub mod short;
pub mod short_array;
