//! Has the compiler confirm what the macro took a name to mean, and the target to be.

use proc_macro2::{Span, TokenStream};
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
    // As the macro's own tokens, the imports are not reported as unused.
    let span = Span::call_site().located_at(name.span());
    let (library, name) = (Ident::new(library, span), Ident::new(&name.to_string(), span));
    quote! {
        const _: () = { use self::*; use #library::math::*; use #name as _; };
    }
}

/// A baked table was built for a `usize` of 64 bits.
pub fn width(output: &Ident, bits: u32) -> TokenStream {
    let message = format!(
        "there is mass beyond the range of `usize` or `isize` on this target; bound the support, or draw a type of {bits} bits"
    );
    let is_wide = quote!(usize::BITS >= #bits);
    let assertion = quote_spanned!(output.span()=> ::core::assert!(#is_wide, #message));
    quote!(const _: () = #assertion;)
}
