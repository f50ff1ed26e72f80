//! The public methods of a generated type. Each forwards to the runtime's `Sampler`.

use super::Names;
use super::code::local;
use crate::methods::{Entry, Trait};
use crate::syntax::Definition;
use proc_macro2::TokenStream;
use quote::quote;

/// What every sampler has. `sampler` is the expression for its `Sampler`.
pub fn methods(
    definition: &Definition,
    names: &Names,
    method: &Entry,
    has_density: bool,
    sampler: &TokenStream,
) -> TokenStream {
    let (name, Names { generics, bounded, method: kind, output, .. }) = (&definition.name, names);
    let [rng, x, u, values, n, f] = ["rng", "x", "u", "values", "n", "f"].map(super::code::argument);
    let generator = quote!(RvgRng: __rvg::Rng + ?::core::marker::Sized);
    let density = has_density.then(|| {
        quote! {
            /// The log-density at `x` as written, which need not be normalised; −∞ outside the support.
            #[must_use]
            #[inline]
            pub fn log_density(&self, #x: f64) -> f64 { #sampler.log_density(#x) }

            /// The slope of the log-density at `x`.
            #[must_use]
            #[inline]
            pub fn log_density_derivative(&self, #x: f64) -> f64 { #sampler.log_density_derivative(#x) }
        }
    });
    let inversion = method.is(Trait::Inverts).then(|| {
        quote! {
            /// The x with probability `u` below it: the ends of the support at 0 and 1, and NaN outside.
            #[must_use]
            #[inline]
            pub fn quantile(&self, #u: f64) -> f64 { #sampler.quantile(#u) }

            /// Replaces each probability by its quantile, several at a time where the processor can.
            #[inline]
            pub fn quantiles(&self, #values: &mut [f64]) { #sampler.quantiles(#values); }

            /// The probability below `x`.
            #[must_use]
            #[inline]
            pub fn cdf(&self, #x: f64) -> f64 { #sampler.cdf(#x) }
        }
    });
    let plot = if inversion.is_some() { quote!(plot_inversion) } else { quote!(plot) };
    let memo = match definition.parameters {
        Some(_) => quote!(&self.memo),
        None => quote! { static MEMO: __rvg::Memo = __rvg::Memo::new(); &MEMO },
    };
    quote! {
        impl #bounded #name #generics {
            /// Makes one draw.
            ///
            /// # Errors
            /// If a property that was only checked turns out not to hold, or the generator is stuck.
            #[inline]
            pub fn try_sample<#generator>(&self, #rng: &mut RvgRng) -> ::core::result::Result<#output, __rvg::Error> {
                #sampler.try_sample(#rng)
            }

            /// Fills a slice with the draws that `sample` would give.
            ///
            /// # Panics
            /// Where `try_sample` would give an error.
            #[inline]
            pub fn fill<#generator>(&self, #rng: &mut RvgRng, #values: &mut [#output]) { #sampler.fill(#rng, #values); }

            /// The ends of the support. Every draw is finite and lies strictly between them.
            #[must_use]
            #[inline]
            pub fn support(&self) -> (f64, f64) { #sampler.support() }

            /// The formulas, the method, its costs and what is proved.
            #[must_use]
            #[inline]
            pub fn report(&self) -> __rvg::Report { #sampler.report() }

            #density
            #inversion

            __rvg::if_std! {
                /// Tests `n` draws against the density.
                #[must_use]
                pub fn check<#generator>(&self, #rng: &mut RvgRng, #n: usize) -> __rvg::Check { #sampler.check(#rng, #n) }
            }

            __rvg::if_plot! {
                /// An SVG picture of the density, the method and a histogram of `n` draws.
                #[must_use]
                pub fn plot<#generator>(&self, #rng: &mut RvgRng, #n: usize) -> __rvg::String { #sampler.#plot(#rng, #n) }
            }
        }

        impl #bounded __rvg::Distribution<#output> for #name #generics {
            #[inline(always)]
            fn sample<#generator>(&self, #rng: &mut RvgRng) -> #output { #sampler.sample(#rng) }
        }

        impl #bounded ::core::fmt::Debug for #name #generics {
            #[inline]
            fn fmt(&self, #f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result { #sampler.debug(#f) }
        }

        impl #bounded __rvg::Exposed for #name #generics {
            type Method = __rvg::methods::#kind;
            type Draw = #output;
            const HAS_DENSITY: bool = #has_density;
            #[inline]
            fn inside(&self) -> &impl __rvg::Inside<#output> { &#sampler }
            #[inline]
            fn memo(&self) -> &__rvg::Memo { #memo }
        }
    }
}

/// `new`, `sample_once` and `adaptive`, over the model's own `new`.
pub fn constructors(definition: &Definition, names: &Names, adapts: bool) -> TokenStream {
    let (name, Names { generics, bounded, model, method: kind, output, .. }) = (&definition.name, names);
    let (signature, rng) = (names.signature(definition), super::code::argument("rng"));
    let arguments = definition.parameters().iter().map(|parameter| &parameter.name);
    let made = quote!(#model::new(#(#arguments),*)?);
    let adaptive = adapts.then(|| {
        quote! {
            /// Starts a sampler whose hull learns as it draws.
            ///
            /// # Errors
            /// As `new`.
            #[inline]
            pub fn adaptive(#signature) -> ::core::result::Result<__rvg::Adaptive<#model #generics>, __rvg::Error> {
                __rvg::adaptive(&RVG_ABOUT, #made)
            }
        }
    });
    quote! {
        impl #bounded #name #generics {
            __rvg::if_alloc! {
                /// Checks the parameters and builds the sampler.
                ///
                /// # Errors
                /// If `require` fails, or the density is not one that the method can sample exactly.
                #[inline]
                pub fn new(#signature) -> ::core::result::Result<Self, __rvg::Error> {
                    __rvg::Sampler::build(&RVG_ABOUT, #made).map(|rvg_sampler| Self { sampler: rvg_sampler, memo: __rvg::Memo::new() })
                }

                #adaptive
            }

            /// Makes one exact draw with the least set-up, for parameters that change at every draw.
            ///
            /// # Errors
            /// As `new` and `try_sample`.
            #[inline]
            pub fn sample_once<RvgRng: __rvg::Rng + ?::core::marker::Sized>(
                #rng: &mut RvgRng,
                #signature
            ) -> ::core::result::Result<#output, __rvg::Error> {
                __rvg::sample_once::<__rvg::methods::#kind, _, _, _>(&RVG_ABOUT, &#made, #rng)
            }
        }
    }
}

/// `new` and `sample_once` of a family, which try its tables first and need no allocator.
pub fn family_constructors(definition: &Definition, names: &Names) -> TokenStream {
    let (name, Names { generics, bounded, model, method: kind, output, .. }) = (&definition.name, names);
    let (signature, rng, [member, x]) =
        (names.signature(definition), super::code::argument("rng"), ["member", "x"].map(local));
    let arguments: Vec<_> = definition.parameters().iter().map(|parameter| &parameter.name).collect();
    let lend = |parameter: &crate::syntax::Parameter| {
        let (name, borrow) = (&parameter.name, parameter.is_lent().then(|| quote!(&)));
        quote!(#borrow #name)
    };
    let lent: Vec<_> = definition.parameters().iter().map(lend).collect();
    let (generator, result) =
        (quote!(RvgRng: __rvg::Rng + ?::core::marker::Sized), quote!(::core::result::Result));
    quote! {
        impl #bounded #model #generics {
            #[cold]
            #[inline(never)]
            fn by_general_path<#generator>(#rng: &mut RvgRng, #signature) -> #result<#output, __rvg::Error> {
                __rvg::sample_once::<__rvg::methods::#kind, _, _, _>(&RVG_ABOUT, &Self::new(#(#arguments),*)?, #rng)
            }
        }

        impl #bounded #name #generics {
            /// Checks the parameters. Where a baked table serves them, that is all, and it needs no heap.
            ///
            /// # Errors
            /// If `require` fails, or the density is not one that the method can sample exactly.
            #[inline]
            pub fn new(#signature) -> #result<Self, __rvg::Error> {
                let #member = #model::member(#(#lent),*)?;
                __rvg::family::Relative::build::<#output>(&RVG_ABOUT, #model::new(#(#arguments),*)?, #member).map(|rvg_sampler| Self { sampler: rvg_sampler, memo: __rvg::Memo::new() })
            }

            /// Makes one exact draw, for parameters that change at every draw. It reads the baked tables if they serve.
            ///
            /// # Errors
            /// As `new` and `try_sample`.
            #[inline(always)]
            pub fn sample_once<#generator>(#rng: &mut RvgRng, #signature) -> #result<#output, __rvg::Error> {
                if let ::core::option::Option::Some(#member) = #model::member(#(#lent),*)? {
                    if let ::core::option::Option::Some(#x) = __rvg::family::draw::<#model #generics, _>(&#member, #rng) {
                        return __rvg::family::member_drew(&RVG_ABOUT, &#member, #x);
                    }
                }
                #model::by_general_path(#rng, #(#arguments),*)
            }
        }
    }
}
