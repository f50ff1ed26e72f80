//! Warnings. The only one that a macro can give on stable is the use of a deprecated item.

use crate::lower::{Lowered, Warning};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

/// The warnings of lowering, and one for each built-in that hides a function of the user's.
pub fn all(lowered: &Lowered) -> TokenStream {
    lowered.warnings.iter().map(warning).chain(if_shadowed(&lowered.bare_names)).collect()
}

pub fn warning(Warning { place, message }: &Warning) -> TokenStream {
    let name = Ident::new("WARNING", *place);
    quote!(const _: () = { #[deprecated(note = #message)] const #name: () = (); #name };)
}

/// Warns if the module has a function with the name of a built-in that is called.
///
/// A macro cannot resolve names, but imports can tell, and they never use what they find, which may be generic or no
/// function at all. A private import of the module's item hides the public one of `Absent`, so the name then stands for
/// the outer constant.
fn if_shadowed(names: &[Ident]) -> Option<TokenStream> {
    names.first()?;
    let message = |name: &Ident| {
        format!(
            "this is rvg's built-in `{name}`, and not the function of that name in this module; write `self::{name}(…)` \
             for your own, or `f64::{name}(…)` for the built-in"
        )
    };
    let probes: Vec<_> = names.iter().map(|name| Ident::new(&name.to_string(), Span::call_site())).collect();
    let (messages, used) =
        (names.iter().map(message), names.iter().map(|name| Ident::new("built_in", name.span())));
    let types: Vec<_> = (0..names.len()).map(|place| quote::format_ident!("Name{place}")).collect();
    Some(quote! {
        const _: () = {
            mod probe {
                mod own {
                    pub(super) use super::super::*;
                    // With these, the import below succeeds whatever the module has.
                    #(pub(super) mod #probes {})*
                }
                mod absent {
                    pub(crate) struct Absent;
                    impl Absent { pub(crate) const fn built_in(self) {} }
                    #(pub(crate) const fn #probes() -> Absent { Absent })*
                }
                use self::own::{#(#probes),*};
                pub(crate) use self::absent::*;
            }
            #(
                struct #types;
                impl #types { #[deprecated(note = #messages)] const fn built_in(self) {} }
                const fn #probes() -> #types { #types }
            )*
            { use probe::*; #(#probes().#used();)* }
        };
    })
}
