//! The type of a draw.

use crate::errors::fail;
use syn::{Ident, Type};

/// The primitive that the type after `->` names.
pub fn named(ty: &Type) -> syn::Result<Ident> {
    let name = match ty {
        Type::Group(group) => return named(&group.elem),
        Type::Path(path) => path.path.segments.last().map(|last| &last.ident),
        _ => None,
    };
    match name.filter(|&name| name == "f32" || name == "f64") {
        Some(name) => Ok(name.clone()),
        None => fail(ty, "a density draws `f64` or `f32`"),
    }
}
