//! What the methods with a hat of a few numbers share: `utdr`, `ssr`, `srou` and `nrou`.

pub mod known;
pub mod ratio;
pub mod three_pieces;
