//! The tables of the classical rejection methods.

pub mod envelope;
pub mod hull;
pub mod pole_hat;
pub mod polygon;
pub mod rectangle;
pub mod three_pieces;
