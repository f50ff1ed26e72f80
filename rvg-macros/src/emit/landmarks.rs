//! The numbers of a definition that calls the user's own functions, around which set-up looks for mass.

use super::arguments::numeric_columns;
use super::words::{local, number, slice_name};
use crate::model::Model;
use crate::syntax::{Definition, Kind};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

/// `Model::landmarks`. Data come last, since only the first numbers are combined. `unpack` names the parameters.
pub fn method(definition: &Definition, model: &Model, unpack: &TokenStream) -> Option<TokenStream> {
    let lowered =
        Some(&model.lowered).filter(|_| model.layout.opaque != 0 && definition.parameters.is_some())?;
    let (graph, visit) = (&lowered.graph, local("visit"));
    let parameters = |slices: bool| {
        let of_kind =
            definition.parameters().iter().filter(move |parameter| (parameter.kind == Kind::Data) == slices);
        of_kind.map(|parameter| parameter.name.to_token_stream())
    };
    // A model only keeps its parameters for the user's code.
    let kept = !lowered.calls.is_empty();
    let (numbers, slices) = (parameters(false).filter(|_| kept), parameters(true).filter(|_| kept));
    let constants = graph.below(&[model.derived.h]).into_iter().filter_map(|id| graph.value(id));
    let constants = constants.filter(|value| value.is_normal()).map(number);
    let values = numbers
        .chain(lowered.passed_on.iter().cloned())
        .chain([quote!([#(#constants,)* 0f64]), quote!(self.values)])
        .chain(slices);
    let data = numeric_columns(lowered).map(slice_name);
    Some(quote! {
        fn landmarks(&self, #visit: &mut dyn ::core::ops::FnMut(f64)) {
            #unpack
            #(__rvg::Own(&#values).visit(#visit);)*
            #(__rvg::rows::visit(#data, #visit);)*
        }
    })
}
