//! The sampling methods. Each names the shape that it needs, its builder in `setup` and its table in `draw`.

mod arou;
mod ars;
pub mod capped;
mod hinv;
mod inverse;
mod inversion;
mod itdr;
mod method;
mod ninv;
mod nrou;
mod pinv;
mod rejection;
pub mod table;
mod tdr;
mod universal;
mod utdr;

pub use {inversion::Inversion, method::Method};

pub use {
    arou::Arou, ars::Ars, capped::CappedTable, hinv::Hinv, inverse::Inverse, itdr::Itdr, ninv::Ninv,
    nrou::Nrou, pinv::Pinv, rejection::Rejection, table::Table, tdr::Tdr, universal::Srou, universal::Ssr,
    utdr::Utdr,
};
