//! Finished tables, and how to draw from them. A baked draw needs nothing above this folder but its method's
//! few lines of forwarding.
//!
//! Each file holds one kind of table: its records, and the draw that reads them. What builds it has the same
//! name in `setup/tables`.

pub mod alias;
pub mod antiderivative;
pub mod boxes;
pub mod bulk;
pub mod capped;
pub mod envelope;
pub mod family;
pub mod guide;
pub mod holder;
pub mod hull;
pub mod integers;
pub mod inversion;
pub mod line;
pub mod piece;
pub mod pole_hat;
pub mod polygon;
pub mod record;
pub mod rectangle;
pub mod segments;
pub mod stairs;
pub mod summary;
pub mod three_pieces;
pub mod ticks;
pub mod trial;
