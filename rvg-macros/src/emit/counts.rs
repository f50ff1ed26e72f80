//! The public methods that only a distribution on the integers has.

use super::Names;
use super::words::argument;
use proc_macro2::TokenStream;
use quote::quote;
use rvg_runtime::ShortArray;

/// `sampler` is the expression for its `Counts`.
pub fn methods(names: &Names, inverts: bool, sampler: &TokenStream) -> TokenStream {
    let (output, [k, u]) = (&names.output, ["k", "u"].mapped(argument));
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
