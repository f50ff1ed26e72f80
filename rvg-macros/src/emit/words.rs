//! The names and the literals of generated code.

use crate::ir::Id;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

/// A name that no token of the user's can refer to.
pub fn local(name: &str) -> Ident {
    Ident::new(&format!("rvg_{name}"), Span::mixed_site())
}

/// The same for the argument of a public method, whose name rustdoc shows.
pub fn argument(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

pub fn numbered(name: &str, number: usize) -> Ident {
    local(&format!("{name}{number}"))
}

pub fn slice_name(slice: usize) -> Ident {
    numbered("data", slice)
}

/// The variable that holds the table of an integral.
pub fn tabulation_name(node: Id) -> Ident {
    numbered("integral", node.0)
}

pub fn number(value: f64) -> TokenStream {
    match value {
        f64::INFINITY => quote!(f64::INFINITY),
        f64::NEG_INFINITY => quote!(f64::NEG_INFINITY),
        _ if value.is_nan() => quote!(f64::NAN),
        _ => {
            // `Literal::f64_suffixed` would write 1e300 with all of its zeros.
            let size = format!("{:?}f64", value.abs())
                .parse()
                .unwrap_or_else(|_| Literal::f64_suffixed(value.abs()));
            if value.is_sign_negative() { quote!((-#size)) } else { quote!(#size) }
        }
    }
}
