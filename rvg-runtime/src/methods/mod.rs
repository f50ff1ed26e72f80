//! The sampling methods, one to a module.

mod arou;
mod ars;
mod hinv;
mod inverse;
mod itdr;
mod ninv;
mod nrou;
mod pinv;
mod rejection;
mod srou;
mod ssr;
pub mod table;
mod tdr;
mod utdr;

pub use {
    arou::Arou, ars::Ars, hinv::Hinv, inverse::Inverse, itdr::Itdr, ninv::Ninv, nrou::Nrou, pinv::Pinv,
    rejection::Rejection, srou::Srou, ssr::Ssr, table::Table, tdr::Tdr, utdr::Utdr,
};
