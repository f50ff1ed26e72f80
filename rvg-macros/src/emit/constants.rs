//! The runtime's plain data, written as expressions.

use super::words::number;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};
use rvg_runtime::{Burden, Integers, Layout, Listing, Options, Plan, Proofs, ShortArray, Summary};

fn optional(value: Option<&TokenStream>) -> TokenStream {
    value.map_or(quote!(::core::option::Option::None), |value| quote!(::core::option::Option::Some(#value)))
}

/// The fields of the runtime's `Spec`.
pub struct Spec<'a> {
    pub layout: &'a Layout,
    pub support: [TokenStream; 2],
    pub offset: TokenStream,
    /// The mode, the area, the CDF at the mode and the envelope.
    pub given: [Option<TokenStream>; 4],
    /// Defined, log-concave and T-concave.
    pub proofs: [TokenStream; 3],
    pub agreed: TokenStream,
}

impl ToTokens for Spec<'_> {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self { support, offset, proofs: [defined, log_concave, t_concave], agreed, .. } = self;
        let [mode, area, cdf_at_mode, envelope] =
            self.given.each_ref().mapped(|value| optional(value.as_ref()));
        let Layout {
            source,
            given,
            opaque,
            varies,
            must_prove,
            integrates,
            is_unbroken,
            single,
            integers,
            options,
        } = *self.layout;
        let Options { c, points, order, u_error, mirror, kib } = options;
        let integers = integers.map(|Integers { name, range, size, reads_data, is_weights }| {
            let mut range = range.mapped(number);
            // Only the compiler knows how wide these are on the target.
            if let Some(size) = size.map(|size| format_ident!("{size}")) {
                let [least, most] = &range;
                range = [quote!(f64::max(#least, #size::MIN as f64)), quote!(f64::min(#most, #size::MAX as f64))];
            }
            let size = optional(size.map(|size| quote!(#size)).as_ref());
            quote!(__rvg::Integers { name: #name, range: [#(#range),*], size: #size, reads_data: #reads_data, is_weights: #is_weights })
        });
        let integers = optional(integers.as_ref());
        let (source, c, u_error) =
            (format_ident!("{source:?}"), number(c), optional(u_error.map(number).as_ref()));
        tokens.extend(quote!(__rvg::Spec {
            layout: &const {
                __rvg::Layout {
                    source: __rvg::Source::#source, given: #given, opaque: #opaque, varies: #varies, must_prove: #must_prove, integrates: #integrates, is_unbroken: #is_unbroken, single: #single, integers: #integers,
                    options: __rvg::Options { c: #c, points: #points, order: #order, u_error: #u_error, mirror: #mirror, kib: #kib },
                }
            },
            support: [#(#support),*], offset: #offset, mode: #mode, area: #area, cdf_at_mode: #cdf_at_mode,
            envelope: #envelope, defined: #defined, log_concave: #log_concave, t_concave: #t_concave, agreed: #agreed,
        }));
    }
}

/// A `Spec` whose numbers are known.
pub fn fixed_spec(spec: &rvg_runtime::Spec) -> TokenStream {
    Spec {
        layout: spec.layout,
        support: spec.support.mapped(number),
        offset: number(spec.offset),
        given: [spec.mode, spec.area, spec.cdf_at_mode, spec.envelope].mapped(|value| value.map(number)),
        proofs: [spec.defined, spec.log_concave, spec.t_concave].mapped(|holds| quote!(#holds)),
        agreed: spec.agreed.to_token_stream(),
    }
    .into_token_stream()
}

/// The runtime's `Cost`.
pub fn cost([height, slope, curve, validity, on_data]: [TokenStream; 5], burden: Burden) -> TokenStream {
    let burden = format_ident!("{burden:?}");
    quote!(__rvg::Cost {
        height: #height, slope: #slope, curve: #curve, validity: #validity, on_data: #on_data, burden: __rvg::Burden::#burden,
    })
}

/// A static that holds some words.
pub fn aligned(name: &Ident, words: &[f64]) -> TokenStream {
    let mut bytes = Vec::with_capacity(8 * words.len());
    // A NaN's sign and payload depend on the host.
    words.iter().for_each(|&word| {
        bytes.extend_from_slice(&if word.is_nan() { f64::NAN } else { word }.to_le_bytes())
    });
    let (count, bytes) = (words.len(), Literal::byte_string(&bytes));
    quote!(static #name: __rvg::Aligned<#count> = __rvg::Aligned::from_bytes(*#bytes);)
}

/// A `Baked` over a static.
pub fn baked(plan: &Plan) -> TokenStream {
    let words = aligned(&format_ident!("WORDS"), &plan.words);
    let Summary {
        proofs: Proofs { proved, checked },
        route,
        log_hat,
        log_area,
        envelope,
        u_error,
        cdf_ends,
        lumps,
        unbroken,
        singles,
        listing: Listing { first, count: listed, slots, sums },
    } = plan.summary;
    let (route, [log_hat, log_area, envelope, u_error]) =
        (format_ident!("{route:?}"), [log_hat, log_area, envelope, u_error].mapped(number));
    let [cdf_ends, lumps, singles] = [cdf_ends, lumps, singles].mapped(|ends| ends.mapped(number));
    quote!({
        #words
        let rvg_summary = __rvg::Summary {
            proofs: __rvg::Proofs { proved: #proved, checked: #checked }, route: __rvg::Route::#route,
            log_hat: #log_hat, log_area: #log_area, envelope: #envelope, u_error: #u_error,
            cdf_ends: [#(#cdf_ends),*], lumps: [#(#lumps),*], unbroken: #unbroken, singles: [#(#singles),*],
            listing: __rvg::Listing { first: #first, count: #listed, slots: #slots, sums: #sums },
        };
        __rvg::Baked(&WORDS.0, rvg_summary)
    })
}
