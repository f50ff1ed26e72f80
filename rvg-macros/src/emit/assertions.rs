//! Has the compiler confirm what the macro took a name to mean.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Ident, Path};

/// A macro cannot resolve names, but a constant can tell whether `E` is Euler's number.
pub fn constant(path: &Path, name: &str) -> TokenStream {
    let (name, span) = (format_ident!("{name}"), path.span());
    let message = format!(
        "this `{name}` is not `core::f64::consts::{name}`; write `self::{name}` to use your own constant"
    );
    let same = quote!(f64::to_bits(#path as f64) == f64::to_bits(::core::f64::consts::#name));
    let assertion = quote_spanned!(span=> ::core::assert!(#same, #message));
    quote!(const _: () = #assertion;)
}

/// A function of the module's own would hide one from `use rvg::math::*`. Here the name is then ambiguous.
pub fn glob(library: &str, name: &Ident) -> TokenStream {
    let library = Ident::new(library, name.span());
    quote! {
        #[allow(unused_imports, clippy::wildcard_imports)]
        const _: () = { use self::*; use #library::math::*; use #name as _; };
    }
}
