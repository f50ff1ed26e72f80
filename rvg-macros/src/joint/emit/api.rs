//! The public methods of a joint sampler. Each forwards to the runtime's `Joint`.

use crate::emit::names::Names;
use crate::emit::words::argument;
use crate::syntax::Definition;
use proc_macro2::TokenStream;
use quote::quote;
use rvg_runtime::ShortArray;

fn generator() -> TokenStream {
    quote!(RvgRng: __rvg::Rng + ?::core::marker::Sized)
}

/// `new` and `sample_once`.
pub fn constructors(definition: &Definition, names: &Names, count: usize) -> TokenStream {
    let (name, Names { generics, bounded, model, output, .. }) = (&definition.name, names);
    let (signature, rng, generator) = (names.signature(definition), argument("rng"), generator());
    let [for_many, for_one] = [quote!(Table), quote!(Once)].mapped(|purpose| {
        let arguments = definition.parameters().iter().map(|parameter| &parameter.name);
        quote!(__rvg::joint::Joint::<_, _, #count>::build(&RVG_ABOUT, #model::new(#(#arguments),*)?, __rvg::joint::Purpose::#purpose))
    });
    quote! {
        __rvg::if_alloc! {
            impl #bounded #name #generics {
                /// Checks the parameters, and builds a table. That takes milliseconds.
                ///
                /// # Errors
                /// If `require` fails, or the distribution is not one that can be sampled exactly.
                #[inline]
                pub fn new(#signature) -> ::core::result::Result<Self, __rvg::Error> {
                    #for_many.map(|rvg_sampler| Self { inner: (rvg_sampler, __rvg::Memo::new()) })
                }

                /// Makes one exact draw from as coarse a table as will do, for parameters that change at every draw.
                ///
                /// # Errors
                /// As `new` and `try_sample`.
                #[inline]
                pub fn sample_once<#generator>(#rng: &mut RvgRng, #signature) -> ::core::result::Result<[#output; #count], __rvg::Error> {
                    #for_one?.try_sample(#rng)
                }
            }
        }
    }
}

/// What every joint sampler has. `sampler` is the expression for its `Joint`.
pub fn methods(definition: &Definition, names: &Names, count: usize, sampler: &TokenStream) -> TokenStream {
    let (name, Names { generics, bounded, output, .. }, generator) = (&definition.name, names, generator());
    let ([rng, values, n, f], point) = (["rng", "values", "n", "f"].mapped(argument), argument("point"));
    let draw = quote!([#output; #count]);
    let memo = match definition.parameters {
        Some(_) => quote!(&self.inner.1),
        None => quote!({
            static MEMO: __rvg::Memo = __rvg::Memo::new();
            &MEMO
        }),
    };
    // A stand-in for one that is wrong has it too.
    let quantile = definition.annotation.as_ref().filter(|it| it.method.name == "inverse").map(|_| {
        quote! {
            /// The point whose first variable has the first probability below it, and whose second has the second, given the
            /// first. It is NaN unless both are from 0 to 1.
            #[must_use]
            #[inline]
            pub fn quantile(&self, #values: [f64; #count]) -> [f64; #count] { #sampler.quantile(#values) }
        }
    });
    quote! {
        impl #bounded #name #generics {
            #quantile

            /// Makes one draw.
            ///
            /// # Errors
            /// If a property that was only checked turns out not to hold, or the generator is stuck.
            #[inline]
            pub fn try_sample<#generator>(&self, #rng: &mut RvgRng) -> ::core::result::Result<#draw, __rvg::Error> {
                #sampler.try_sample(#rng)
            }

            /// Fills a slice with the draws that `sample` would give.
            ///
            /// # Panics
            /// Where `try_sample` would give an error.
            #[inline]
            pub fn fill<#generator>(&self, #rng: &mut RvgRng, #values: &mut [#draw]) { #sampler.fill(#rng, #values); }

            /// The formula, the method, its costs and what is proved.
            #[must_use]
            #[inline]
            pub fn report(&self) -> __rvg::Report { #sampler.report() }

            /// The ends of each variable. Every draw is finite and lies strictly between them.
            #[must_use]
            #[inline]
            pub fn support(&self) -> [(f64, f64); #count] { #sampler.support() }

            /// The log-density at a point as written, which need not be normalised; −∞ outside the support.
            #[must_use]
            #[inline]
            pub fn log_density(&self, #point: [f64; #count]) -> f64 { #sampler.log_density(#point) }

            /// The normalised density at a point. For a formula, the first call integrates it: to 1% at worst, or else it is NaN.
            #[must_use]
            #[inline]
            pub fn pdf(&self, #point: [f64; #count]) -> f64 { #sampler.pdf(#memo, #point) }

            __rvg::if_std! {
                /// Tests `n` draws against the distribution.
                #[must_use]
                pub fn check<#generator>(&self, #rng: &mut RvgRng, #n: usize) -> __rvg::Check { #sampler.check(#rng, #n) }
            }

            __rvg::if_plot! {
                /// An SVG picture: maps of the density and of `n` draws, for each pair of variables.
                #[must_use]
                pub fn plot<#generator>(&self, #rng: &mut RvgRng, #n: usize) -> __rvg::String { #sampler.plot(#rng, #n) }
            }
        }

        impl #bounded __rvg::Distribution<#draw> for #name #generics {
            #[inline(always)]
            fn sample<#generator>(&self, #rng: &mut RvgRng) -> #draw { #sampler.sample(#rng) }
        }

        impl #bounded ::core::fmt::Debug for #name #generics {
            #[inline]
            fn fmt(&self, #f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result { #sampler.debug(#f) }
        }

        impl #bounded __rvg::joint::Audited for #name #generics {
            #[inline]
            fn words(&self) -> &[f64] { #sampler.words() }
        }
    }
}
