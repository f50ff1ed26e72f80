//! What the rejection methods are made of: the pieces of a hat, and the checks of a trial.

pub mod line;
pub mod piece;
pub mod trial;
