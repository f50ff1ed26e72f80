//! Ways to pick one of many weights with a random word.

pub mod alias;
pub mod guide;
pub mod quanta;
