//! The user's own code and types, which are left for the compiler.

pub mod code;
pub mod opaque;
pub mod passing;
pub mod replay;
pub mod variants;
