//! The sampling methods. Each names the shape that it needs, its builder in `setup` and its table in `draw`.

mod arou;
pub mod capped;
mod counts;
mod hinv;
mod hull;
mod inverse;
mod inversion;
mod itdr;
mod method;
mod ninv;
mod nrou;
mod pinv;
mod rejection;
pub mod table;
mod universal;
mod utdr;
mod variate;

#[cfg(feature = "program")]
pub(crate) use variate::held;
pub use {inversion::Inversion, method::Method, variate::Variate};

#[cfg(feature = "program")]
pub(crate) use method::gated_once;
pub use {
    arou::Arou, capped::CappedTable, counts::Counts, hinv::Hinv, hull::Ars, hull::Tdr, inverse::Inverse,
    itdr::Itdr, ninv::Ninv, nrou::Nrou, pinv::Pinv, rejection::Rejection, table::Table, universal::Srou,
    universal::Ssr, utdr::Utdr,
};
