//! Finished tables, and how to draw from them. A baked draw needs nothing above this folder but its method's
//! few lines of forwarding.
//!
//! `storage`, `pick` and `hat` are parts. Elsewhere each file holds one kind of table: its records, and the draw that
//! reads them. What builds it has the same name in `setup/tables`.

pub mod antiderivative;
pub mod atoms;
pub mod family;
pub mod hat;
pub mod integers;
pub mod inversion;
pub mod pick;
pub mod rejection;
pub mod storage;
pub mod table;
