//! The public methods of a generated type. Each forwards to the runtime's `Sampler`.

use super::Names;
use super::atoms::Keeping;
use super::shortcuts::Shortcuts;
use super::words::argument;
use crate::methods::{Entry, Trait};
use crate::syntax::Definition;
use proc_macro2::TokenStream;
use quote::quote;
use rvg_runtime::ShortArray;
use syn::Ident;

/// The bodies of the methods that draw.
struct Draws {
    sample: TokenStream,
    try_sample: TokenStream,
    fill: TokenStream,
    fill_fast: TokenStream,
}

impl Draws {
    fn new(sampler: &TokenStream, is_composed: bool, atoms: Option<&TokenStream>, inverts: bool) -> Self {
        let [rng, values] = ["rng", "values"].mapped(argument);
        let (sample, try_sample) = (quote!(#sampler.sample(#rng)), quote!(#sampler.try_sample(#rng)));
        let (fill, fill_fast) =
            (quote!(#sampler.fill(#rng, #values)), quote!(#sampler.fill_fast(#rng, #values)));
        let (mut draws, one_by_one) = (
            Self { sample, try_sample, fill, fill_fast },
            quote!(#values.fill_with(|| __rvg::Distribution::sample(self, #rng))),
        );
        if is_composed {
            let composed = quote!(self.inner.composed.try_sample::<__rvg::Shapes, _, _>(&RVG_ABOUT, #rng));
            let Self { sample, try_sample, fill, fill_fast } = &mut draws;
            for (own, other) in [
                (sample, &quote!(__rvg::or_panic(#composed))),
                (try_sample, &composed),
                (fill, &one_by_one),
                (fill_fast, &one_by_one),
            ] {
                *own = quote!(if self.inner.composed.is_used() { #other } else { #own });
            }
        }
        let (Some(atoms), Self { sample, try_sample, .. }) = (atoms, &draws) else { return draws };
        let (sample, try_sample) = if inverts {
            (quote!(__rvg::or_panic(self.try_sample(#rng))), quote!(#sampler.invert_among(#atoms, #rng)))
        } else {
            let picked = quote!(#atoms.pick(#rng));
            (
                quote!(#picked.unwrap_or_else(|| #sample)),
                quote!(#picked.map_or_else(|| #try_sample, ::core::result::Result::Ok)),
            )
        };
        Self { sample, try_sample, fill: one_by_one.clone(), fill_fast: one_by_one }
    }
}

/// What every sampler has. `sampler` is the expression for its `Sampler`.
pub fn methods(
    definition: &Definition,
    names: &Names,
    method: &Entry,
    has_density: bool,
    shortcuts: Shortcuts,
    atoms: Option<Keeping>,
    sampler: &TokenStream,
) -> TokenStream {
    let (name, Names { generics, bounded, method: kind, output, .. }) = (&definition.name, names);
    let [rng, values, n, f] = ["rng", "values", "n", "f"].mapped(argument);
    let generator = quote!(RvgRng: __rvg::Rng + ?::core::marker::Sized);
    let (inverts, is_discrete) = (method.is(Trait::Inverts), definition.draws_integers());
    let (atoms, any_atoms) = (atoms.map(Keeping::view), quote!(__rvg::Exposed::atoms(self)));
    let Draws { sample, try_sample, fill, fill_fast } =
        Draws::new(sampler, shortcuts.is_composed, atoms.as_ref(), inverts);
    let reported = atoms.as_ref().map(|atoms| quote!(.with_atoms(#atoms)));
    let exposed =
        atoms.as_ref().map(|atoms| quote!(#[inline] fn atoms(&self) -> __rvg::atoms::Atoms<'_> { #atoms }));
    let own = if is_discrete {
        of_masses(output, inverts, sampler, atoms.as_ref())
    } else {
        of_density([has_density, inverts, shortcuts.is_solved], sampler, atoms.as_ref())
    };
    let plot = if inverts && !is_discrete { quote!(plot_inversion) } else { quote!(plot) };
    let report = match () {
        () if shortcuts.keeps_parts => quote!(self.inner.composed.report(#sampler.report())),
        () if shortcuts.is_family() && is_discrete => quote!(#sampler.report_in_family()),
        () => quote!(#sampler.report()),
    };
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
                #try_sample
            }

            /// Fills a slice with the draws that `sample` would give.
            ///
            /// # Panics
            /// Where `try_sample` would give an error.
            #[inline]
            pub fn fill<#generator>(&self, #rng: &mut RvgRng, #values: &mut [#output]) { #fill; }

            /// The formulas, the method, its costs and what is proved.
            #[must_use]
            #[inline]
            pub fn report(&self) -> __rvg::Report { #report #reported }

            #own

            __rvg::if_std! {
                /// Tests `n` draws against the distribution.
                #[must_use]
                pub fn check<#generator>(&self, #rng: &mut RvgRng, #n: usize) -> __rvg::Check { #sampler.check(#any_atoms, #rng, #n, |#rng| #try_sample) }
            }

            __rvg::if_plot! {
                /// An SVG picture of the distribution, the method and a histogram of `n` draws.
                #[must_use]
                pub fn plot<#generator>(&self, #rng: &mut RvgRng, #n: usize) -> __rvg::String { #sampler.#plot(#any_atoms, #n, &mut || #try_sample) }
            }
        }

        impl #bounded __rvg::Distribution<#output> for #name #generics {
            #[inline(always)]
            fn sample<#generator>(&self, #rng: &mut RvgRng) -> #output { #sample }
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
            fn fill_from(&self, #rng: &mut __rvg::Buffered, #values: &mut [#output]) { #fill_fast; }
            #[inline]
            fn memo(&self) -> &__rvg::Memo { #memo }
            #exposed
        }
    }
}

/// What only a distribution on the reals has.
fn of_density(
    [has_density, inverts, is_solved]: [bool; 3],
    sampler: &TokenStream,
    atoms: Option<&TokenStream>,
) -> TokenStream {
    let [x, u, values] = ["x", "u", "values"].mapped(argument);
    let direct = if is_solved { quote!(solved_quantile) } else { quote!(quantile) };
    let [quantile, quantiles, cdf] = match atoms {
        Some(atoms) => [
            quote!(#sampler.quantile_among(#atoms, #u)),
            quote!(for #u in #values { *#u = self.quantile(*#u); }),
            quote!(#atoms.cdf(#x, #sampler.cdf(#x))),
        ],
        None => {
            [quote!(#sampler.#direct(#u)), quote!(#sampler.quantiles(#values);), quote!(#sampler.cdf(#x))]
        }
    };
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
            pub fn quantile(&self, #u: f64) -> f64 { #quantile }

            /// Replaces each probability by its quantile, several at a time where the processor can.
            #[inline]
            pub fn quantiles(&self, #values: &mut [f64]) { #quantiles }

            /// The probability below `x`.
            #[must_use]
            #[inline]
            pub fn cdf(&self, #x: f64) -> f64 { #cdf }
        }
    });
    quote! {
        /// The ends of the support. Every draw is finite, and lies strictly between them unless it is an atom.
        #[must_use]
        #[inline]
        pub fn support(&self) -> (f64, f64) { #sampler.support() }

        #density
        #inversion
    }
}

/// What only one on the integers has.
fn of_masses(
    output: &Ident,
    inverts: bool,
    sampler: &TokenStream,
    atoms: Option<&TokenStream>,
) -> TokenStream {
    let [k, u] = ["k", "u"].mapped(argument);
    let (pmf, cdf) = (quote!(#sampler.pmf(__rvg::Exposed::memo(self), #k)), quote!(#sampler.cdf(#k)));
    let real = quote!(__rvg::Primitive::real(#k));
    let [quantile, pmf, cdf] = match atoms {
        Some(atoms) => [
            quote!(#sampler.quantile_among(#atoms, #u)),
            quote!(#atoms.mass(#real, #pmf)),
            quote!(#atoms.cdf(#real, #cdf)),
        ],
        None => [quote!(#sampler.quantile(#u)), pmf, cdf],
    };
    let quantile = inverts.then(|| {
        quote! {
            /// The least integer with mass whose `cdf` is at least `u`. It never falls as `u` rises.
            ///
            /// # Panics
            /// If `u` is not from 0 to 1.
            #[must_use]
            #[inline]
            pub fn quantile(&self, #u: f64) -> #output { #quantile }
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
        pub fn pmf(&self, #k: #output) -> f64 { #pmf }

        /// The probability of `k` or less. Under `table`, each call sums anew if thousands of masses are uneven, which it
        /// never does under `inverse`.
        ///
        /// # Panics
        /// As `pmf`.
        #[must_use]
        #[inline]
        pub fn cdf(&self, #k: #output) -> f64 { #cdf }

        #quantile
    }
}
