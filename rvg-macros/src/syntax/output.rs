//! The type of a draw.

use super::{IntegerType, Key, Keys, bare};
use crate::errors::{Errors, fail};
use quote::format_ident;
use syn::{Expr, Ident, Pat, Type};

/// The name of a type that may be a primitive.
pub fn named(ty: &Type) -> syn::Result<Ident> {
    match ty {
        Type::Group(group) => named(&group.elem),
        Type::Path(path) if !path.path.segments.is_empty() => {
            Ok(path.path.segments[path.path.segments.len() - 1].ident.clone())
        }
        _ => fail(ty, "a draw is `f64` or `f32`, or with `pmf` an integer"),
    }
}

/// The same for the type after `->`, which is an array if the support has a `count` of ranges.
pub fn element(ty: &Type, count: Option<usize>) -> syn::Result<Ident> {
    match (ty, count) {
        (_, None) => named(ty),
        (Type::Group(group), _) => element(&group.elem, count),
        (Type::Array(array), Some(count)) if is_literal(&array.len, count) => named(&array.elem),
        (_, Some(count)) => {
            fail(ty, format!("a draw of {count} variables is `[f64; {count}]` or `[f32; {count}]`"))
        }
    }
}

fn is_literal(length: &Expr, count: usize) -> bool {
    matches!(bare(length), Expr::Lit(syn::ExprLit { lit: syn::Lit::Int(n), .. }) if n.base10_parse().ok() == Some(count))
}

/// The type that the closure of a `pmf` gives its variable.
pub fn of_variable(keys: &Keys) -> Option<Ident> {
    let mut source = keys.get(keys.first_of(&[Key::LogDensity, Key::Density])?)?;
    while let Expr::Group(syn::ExprGroup { expr, .. }) | Expr::Paren(syn::ExprParen { expr, .. }) = source {
        source = expr;
    }
    match source {
        Expr::Closure(closure) => match closure.inputs.first()? {
            Pat::Type(typed) => named(&typed.ty).ok(),
            _ => None,
        },
        _ => None,
    }
}

/// The type of a draw, from the one that is `written` after `->` and from the keys.
pub fn settled(written: Option<Ident>, keys: &Keys, errors: &mut Errors) -> Ident {
    let bits = |name: &Ident| IntegerType::named(&name.to_string()).map(|ty| ty.bits);
    let default = format_ident!("{}", if keys.is_discrete { "i64" } else { "f64" });
    let annotated = || of_variable(keys).filter(|name| keys.is_discrete && bits(name).is_some());
    let Some(name) = written.or_else(annotated) else { return default };
    let problem = match (keys.is_discrete, bits(&name)) {
        (true, Some(..=64)) => return name,
        (false, _) if name == "f32" || name == "f64" || !keys.complete => return name,
        (true, _) => "a `pmf` draws an integer type of up to 64 bits",
        (false, Some(_)) => "a density draws `f64` or `f32`; for integers, give a `pmf` or a `log_pmf`",
        (false, None) => "a density draws `f64` or `f32`",
    };
    errors.at(&name, problem);
    // The stand-in keeps any type that a draw can have, so that its uses add no errors.
    if name == "f32" || name == "f64" || matches!(bits(&name), Some(..=64)) { name } else { default }
}
