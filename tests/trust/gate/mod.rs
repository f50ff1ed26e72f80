//! At degenerate and extreme parameters, every route draws rightly or gives the same error.

mod bounds;
mod kinks;
mod overflows;
mod precision;
mod programs;
mod reports;
mod scales;
mod singles;
