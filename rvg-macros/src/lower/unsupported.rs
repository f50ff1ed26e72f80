//! Names the syntax that the graph has no form for, and says what to write instead.
//!
//! Only a baked sampler shows these as errors. In any other, the first clause is what `report()` names.

use quote::ToTokens;
use syn::{Attribute, BinOp, Expr, ExprBinary, Item, Macro};

pub fn refusal(source: impl ToTokens, what: &str, advice: &str) -> syn::Error {
    let remedy = "With parentheses after its name, a sampler may run any Rust, unproved";
    syn::Error::new_spanned(source, format!("{what} cannot be analysed; {advice}. {remedy}"))
}

pub fn refuse<T>(source: impl ToTokens, what: &str, advice: &str) -> syn::Result<T> {
    Err(refusal(source, what, advice))
}

pub fn expression<T>(expr: &Expr) -> syn::Result<T> {
    let what = match expr {
        Expr::Macro(call) => return macro_call(&call.mac),
        Expr::Reference(_) => "`&mut`",
        Expr::Block(_) => "a block with a label",
        Expr::Try(_) => "`?`",
        Expr::Struct(_) => "a struct",
        Expr::Let(_) => "this `let`",
        _ => "this kind of expression",
    };
    refuse(expr, what, "write it with numbers, tuples and arrays")
}

pub fn macro_call<T>(call: &Macro) -> syn::Result<T> {
    refuse(
        call,
        &format!("the macro `{}!`", call.path.to_token_stream()).replace(" :: ", "::"),
        "write its expression out",
    )
}

pub fn item<T>(item: &Item) -> syn::Result<T> {
    refuse(item, "this item", "a block may have `const`, `fn` and `use`")
}

/// A macro cannot tell whether a `cfg` holds.
pub fn unless_unconditional(attributes: &[Attribute]) -> syn::Result<()> {
    match attributes.iter().find(|attribute| attribute.path().is_ident("cfg")) {
        Some(attribute) => refuse(attribute, "code under `#[cfg]`", "put the attribute on the sampler"),
        None => Ok(()),
    }
}

pub fn operator<T>(binary: &ExprBinary) -> syn::Result<T> {
    let advice = match binary.op {
        BinOp::BitAnd(_) | BinOp::BitOr(_) => "join conditions with `&&` and `||`",
        _ => "use `+`, `-`, `*`, `/` and `%`",
    };
    refuse(binary.op, &format!("`{}`", binary.op.to_token_stream()), advice)
}
