//! Warnings. The only one that a macro can give on stable is the use of a deprecated item.

use crate::lower::{Lowered, Warning};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

/// The warnings of lowering, and one for each built-in that hides a function of the user's.
pub fn all(lowered: &Lowered) -> TokenStream {
    lowered.warnings.iter().map(warning).chain(lowered.bare_names.iter().map(if_shadowed)).collect()
}

pub fn warning(Warning { place, message }: &Warning) -> TokenStream {
    let name = Ident::new("WARNING", *place);
    quote!(const _: () = { #[deprecated(note = #message)] const #name: () = (); #name };)
}

/// Warns if the module has a function with the name of a built-in that is called.
///
/// A macro cannot resolve names, but a pattern can tell. With the module's names imported over a constant of that
/// name, it stays that constant unless the module has a function, which leaves it a binding that matches anything.
fn if_shadowed(name: &Ident) -> TokenStream {
    let message = format!(
        "this is rvg's built-in `{name}`, and not the function of that name in this module; write `self::{name}(…)` \
         for your own, or `f64::{name}(…)` for the built-in"
    );
    let (probe, used) =
        (Ident::new(&name.to_string(), Span::call_site()), Ident::new("BUILT_IN", name.span()));
    quote! {
        const _: () = {
            #[allow(non_upper_case_globals, unused, irrefutable_let_patterns, clippy::all, clippy::pedantic)]
            const SHADOWED: bool = {
                const #probe: u8 = 0;
                { use self::*; if let #probe = 1 { true } else { false } }
            };
            struct Name<const SHADOWED: bool>;
            #[allow(dead_code)]
            impl Name<true> { #[deprecated(note = #message)] const BUILT_IN: () = (); }
            #[allow(dead_code)]
            impl Name<false> { const BUILT_IN: () = (); }
            Name::<SHADOWED>::#used
        };
    }
}
