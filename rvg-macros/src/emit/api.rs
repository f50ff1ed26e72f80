//! The public methods of a generated type. Each forwards to the runtime's `Sampler`.

use super::Names;
use super::words::argument;
use crate::methods::{Entry, Trait};
use crate::syntax::Definition;
use proc_macro2::TokenStream;
use quote::quote;
use rvg_runtime::ShortArray;
use syn::Ident;

/// What every sampler has. `sampler` is the expression for its `Sampler`.
pub fn methods(
    definition: &Definition,
    names: &Names,
    method: &Entry,
    [has_density, is_family]: [bool; 2],
    sampler: &TokenStream,
) -> TokenStream {
    let (name, Names { generics, bounded, method: kind, output, .. }) = (&definition.name, names);
    let [rng, values, n, f] = ["rng", "values", "n", "f"].mapped(argument);
    let generator = quote!(RvgRng: __rvg::Rng + ?::core::marker::Sized);
    let (inverts, is_discrete) = (method.is(Trait::Inverts), definition.draws_integers());
    let own = if is_discrete {
        of_masses(output, inverts, sampler)
    } else {
        of_density(has_density, inverts, sampler)
    };
    let plot = if inverts && !is_discrete { quote!(plot_inversion) } else { quote!(plot) };
    let report = if is_family && is_discrete { quote!(report_in_family) } else { quote!(report) };
    let memo = match definition.parameters {
        Some(_) => quote!(&self.inner.memo),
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

            /// The formulas, the method, its costs and what is proved.
            #[must_use]
            #[inline]
            pub fn report(&self) -> __rvg::Report { #sampler.#report() }

            #own

            __rvg::if_std! {
                /// Tests `n` draws against the distribution.
                #[must_use]
                pub fn check<#generator>(&self, #rng: &mut RvgRng, #n: usize) -> __rvg::Check { #sampler.check(#rng, #n) }
            }

            __rvg::if_plot! {
                /// An SVG picture of the distribution, the method and a histogram of `n` draws.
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
            fn inside(&self) -> &__rvg::Sampler<Self::Method, impl __rvg::Model, impl __rvg::Tables> { &#sampler }
            #[inline]
            fn fill_from(&self, #rng: &mut __rvg::Buffered, #values: &mut [#output]) { #sampler.fill_fast(#rng, #values); }
            #[inline]
            fn memo(&self) -> &__rvg::Memo { #memo }
        }
    }
}

/// What only a distribution on the reals has.
fn of_density(has_density: bool, inverts: bool, sampler: &TokenStream) -> TokenStream {
    let [x, u, values] = ["x", "u", "values"].mapped(argument);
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
    let inversion = inverts.then(|| {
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
    quote! {
        /// The ends of the support. Every draw is finite and lies strictly between them.
        #[must_use]
        #[inline]
        pub fn support(&self) -> (f64, f64) { #sampler.support() }

        #density
        #inversion
    }
}

/// What only one on the integers has.
fn of_masses(output: &Ident, inverts: bool, sampler: &TokenStream) -> TokenStream {
    let [k, u] = ["k", "u"].mapped(argument);
    let quantile = inverts.then(|| {
        quote! {
            /// The least integer with mass whose `cdf` is at least `u`. It never falls as `u` rises.
            ///
            /// # Panics
            /// If `u` is not from 0 to 1.
            #[must_use]
            #[inline]
            pub fn quantile(&self, #u: f64) -> #output { #sampler.quantile(#u) }
        }
    });
    quote! {
        /// The first and the last integer of the support, within the type of a draw.
        #[must_use]
        #[inline]
        pub fn support(&self) -> (#output, #output) { #sampler.support() }

        /// The probability of `k`.
        ///
        /// # Panics
        /// If the masses are too many and too uneven to be summed.
        #[must_use]
        #[inline]
        pub fn pmf(&self, #k: #output) -> f64 { #sampler.pmf(__rvg::Exposed::memo(self), #k) }

        /// The probability of `k` or less. Under `table`, each call sums anew if thousands of masses are uneven, which it
        /// never does under `inverse`.
        ///
        /// # Panics
        /// As `pmf`.
        #[must_use]
        #[inline]
        pub fn cdf(&self, #k: #output) -> f64 { #sampler.cdf(#k) }

        #quantile
    }
}
