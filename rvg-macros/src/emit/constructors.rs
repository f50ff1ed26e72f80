//! `new`, `sample_once` and `adaptive`, over the model's own `new`.

use super::Names;
use super::words::{argument, local};
use crate::syntax::{Definition, Parameter};
use proc_macro2::TokenStream;
use quote::quote;
use rvg_runtime::ShortArray;

pub fn all(
    definition: &Definition,
    names: &Names,
    adapts: bool,
    is_family: bool,
    has_gaps: bool,
) -> TokenStream {
    let (name, Names { generics, bounded, model, method: kind, output, .. }) = (&definition.name, names);
    let (signature, rng, [member, x]) =
        (names.signature(definition), argument("rng"), ["member", "x"].mapped(local));
    let arguments: Vec<_> = definition.parameters().iter().map(|parameter| &parameter.name).collect();
    let lend = |parameter: &Parameter| {
        let (name, borrow) = (&parameter.name, parameter.is_lent().then(|| quote!(&)));
        quote!(#borrow #name)
    };
    let lent = definition.parameters().iter().map(lend);
    let (made, placed) = (quote!(#model::new(#(#arguments),*)?), quote!(#model::member(#(#lent),*)?));
    let (generator, result) =
        (quote!(RvgRng: __rvg::Rng + ?::core::marker::Sized), quote!(::core::result::Result));
    let wrap = quote!(map(|rvg_sampler| Self { inner: __rvg::WithMemo::new(rvg_sampler) }));

    let once = quote!(__rvg::sample_once::<__rvg::methods::#kind, _, _, _>(&RVG_ABOUT, &#made, #rng));
    let new = if is_family && !definition.draws_integers() {
        quote! {
            /// Checks the parameters. Where a baked table serves them, that is all, and it needs no heap.
            ///
            /// # Errors
            /// If `require` fails, or the density is not one that the method can sample exactly.
            #[inline]
            pub fn new(#signature) -> #result<Self, __rvg::Error> {
                let #member = #placed;
                __rvg::family::Relative::build::<#output>(&RVG_ABOUT, #made, #member).#wrap
            }
        }
    } else {
        quote! {
            __rvg::if_alloc! {
                /// Checks the parameters and builds the sampler.
                ///
                /// # Errors
                /// If `require` fails, or the distribution is not one that the method can sample exactly.
                #[inline]
                pub fn new(#signature) -> #result<Self, __rvg::Error> { __rvg::Sampler::build(&RVG_ABOUT, #made).#wrap }
            }
        }
    };
    let adaptive = adapts.then(|| {
        quote! {
            __rvg::if_alloc! {
                /// Starts a sampler whose hull learns as it draws.
                ///
                /// # Errors
                /// As `new`.
                #[inline]
                pub fn adaptive(#signature) -> #result<__rvg::Adaptive<#model #generics>, __rvg::Error> {
                    __rvg::adaptive(&RVG_ABOUT, #made)
                }
            }
        }
    });
    let general_path = is_family.then(|| {
        quote! {
            impl #bounded #model #generics {
                #[cold]
                #[inline(never)]
                fn by_general_path<#generator>(#rng: &mut RvgRng, #signature) -> #result<#output, __rvg::Error> { #once }
            }
        }
    });
    let (inline, once) = if is_family {
        let drew = match definition.draws_integers() {
            true => quote!(member_counted(&RVG_ABOUT, #x, #rng)),
            false if has_gaps => {
                quote!(member_drew(&RVG_ABOUT, &#member, __rvg::family::beside_gaps(&#made, #x)))
            }
            false => quote!(member_drew(&RVG_ABOUT, &#member, #x)),
        };
        let tables_first = quote! {
            if let ::core::option::Option::Some(#member) = #placed {
                if let ::core::option::Option::Some(#x) = __rvg::family::draw::<#model #generics, _>(&#member, #rng) {
                    return __rvg::family::#drew;
                }
            }
            #model::by_general_path(#rng, #(#arguments),*)
        };
        (quote!(#[inline(always)]), tables_first)
    } else {
        (quote!(#[inline]), once)
    };
    quote! {
        #general_path

        impl #bounded #name #generics {
            #new
            #adaptive

            /// Makes one exact draw with the least set-up, for parameters that change at every draw. It reads the baked
            /// tables of a family where they serve.
            ///
            /// # Errors
            /// As `new` and `try_sample`.
            #inline
            pub fn sample_once<#generator>(#rng: &mut RvgRng, #signature) -> #result<#output, __rvg::Error> { #once }
        }
    }
}
