//! The hidden type that holds a definition's numbers and implements the runtime's `Model`.

mod constructor;
mod knots;

use super::code::{Code, columns};
use super::words::local;
use super::{Names, arguments, constants, law};
use crate::ir::{Id, Node};
use crate::lower::{Storage, bare};
use crate::model::Model;
use crate::syntax::{Definition, Key, Parameter, is_slice_of_reals};
use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use rvg_runtime::{Formula, Settled, Source};
use syn::Expr;

pub struct Writer<'a> {
    definition: &'a Definition,
    model: &'a Model,
    formulas: Vec<&'a (Formula, Vec<Id>)>,
    /// The values that are free of x, and so are computed once.
    hoisted: Vec<Id>,
    /// The tables of integrals that are made at run time.
    integrals: Vec<Id>,
}

impl<'a> Writer<'a> {
    pub fn new(definition: &'a Definition, model: &'a Model) -> Self {
        // A baked sampler has been proved already, and needs only what draws and inspection use.
        let wanted = |formula: Formula| match formula {
            _ if definition.parameters.is_some() => true,
            Formula::Slope | Formula::Curve => true,
            Formula::Cdf | Formula::Quantile | Formula::Solved | Formula::Proposal => true,
            _ => false,
        };
        let formulas: Vec<_> =
            model.derived.formulas.iter().filter(|(formula, _)| wanted(*formula)).collect();
        let graph = &model.lowered.graph;
        let mut roots: Vec<Id> = formulas.iter().flat_map(|(_, roots)| roots).copied().collect();
        roots.extend(
            [Some(model.derived.written), model.derived.warp.and_then(|warp| warp.concave)]
                .into_iter()
                .flatten(),
        );
        roots.extend(
            model.derived.knot_tables.iter().flat_map(|table| [table.node, table.slope, table.level]),
        );
        roots.extend(model.derived.knot_tables.iter().filter_map(|table| table.weight));
        roots.extend(model.cost.steps);
        let varies = |id: Id| !graph.is_fixed(id);
        let is_hoisted = |&id: &Id| !varies(id) && !matches!(graph[id], Node::Constant(_) | Node::Length(_));
        let fixed = graph.below_while(&roots, varies).into_iter().filter(is_hoisted);
        let (mut integrals, hoisted): (Vec<Id>, _) = fixed.partition(|&id| graph.integral(id).is_some());
        integrals.retain(|&id| graph.integral(id).is_some_and(|integral| integral.array.is_none()));
        Self { definition, model, formulas, hoisted, integrals }
    }

    /// The parameters, if the user's own code may name them or data is read from them.
    fn kept(&self) -> &'a [Parameter] {
        let parameters = self.definition.parameters();
        let needed = !self.model.lowered.calls.is_empty()
            || self.definition.keys.has(Key::Proposal)
            || parameters
                .iter()
                .any(|parameter| !parameter.kind.is_number() && !is_slice_of_reals(&parameter.ty));
        if needed { parameters } else { &[] }
    }

    /// The fields of the type of a sampler that is built at run time.
    pub fn fields(&self, runtime: &TokenStream, names: &Names) -> Vec<(&'static str, TokenStream)> {
        let (values, starts, slices) = (
            self.hoisted.len() + self.numbers_of_terms(),
            self.model.given.start.len(),
            arguments::borrowed(&self.model.lowered).len(),
        );
        let (lifetime, types) = (&names.lifetime, &names.types[..self.kept().len()]);
        let integrals = self.integrals.len();
        vec![
            ("integrals", quote!([#runtime::Tabulation; #integrals])),
            ("spec", quote!(#runtime::Spec)),
            ("values", quote!([f64; #values])),
            ("start", quote!([f64; #starts])),
            ("data", quote!([&#lifetime [f64]; #slices])),
            ("parameters", quote!((#(#types,)*))),
        ]
        .into_iter()
        .chain(self.model.law.iter().map(|found| ("law", law::optional_type(runtime, found))))
        .collect()
    }

    /// Brings the parameters and the data back under their names.
    fn unpack(&self) -> TokenStream {
        if self.definition.parameters.is_none() {
            return TokenStream::new();
        }
        let (named, data) = (
            arguments::named(self.kept(), &quote!(self.parameters)),
            arguments::borrowed(&self.model.lowered),
        );
        let slices = self.model.lowered.slices.iter().enumerate();
        let columns = slices.filter(|(_, slice)| !matches!(slice.storage, Storage::Borrowed));
        let columns = columns.map(|(place, slice)| arguments::column(place, slice));
        quote!(#named let [#(#data),*] = self.data; let _ = (&self.parameters, #(&#data,)*); #(#columns)*)
    }

    /// Moves x into the support, if it is passed to the user's own code.
    fn confine(&self, roots: &[Id]) -> Option<TokenStream> {
        roots.iter().find(|&&root| self.model.lowered.graph.is_opaque(root))?;
        let support = self.definition.keys.get(Key::Support).map(bare);
        let is_closed =
            matches!(support, Some(Expr::Range(syn::ExprRange { limits: syn::RangeLimits::Closed(_), .. })));
        let x = local("x");
        Some(quote!(let #x = __rvg::within_support(#x, self.spec.support, #is_closed);))
    }

    /// The code of a method, which has what the constructor computed.
    fn code(&self, roots: &[Id]) -> Code<'a> {
        let values = self.hoisted.iter().enumerate().map(|(i, &id)| (id, quote!(self.values[#i])));
        let integrals =
            self.integrals.iter().enumerate().map(|(i, &id)| (id, quote!(self.integrals[#i].view())));
        Code::new(
            &self.model.lowered,
            values.chain(integrals).filter(|_| self.definition.parameters.is_some()),
            roots,
        )
    }

    /// `is_of_x` is false for a function of a probability.
    fn body(&self, roots: &[Id], is_of_x: bool) -> (TokenStream, Vec<TokenStream>) {
        let confine = self.confine(roots).filter(|_| is_of_x && self.model.layout.source != Source::Quantile);
        let mut code = self.code(roots);
        let (unpack, statements) = (self.unpack(), code.statements(roots));
        (quote!(#unpack #confine #statements), roots.iter().map(|&root| code.lifted(root)).collect())
    }

    /// `impl Model`. `spec` is the expression for the `Spec`.
    pub fn implementation(&self, names: &Names, spec: &TokenStream) -> TokenStream {
        let (Names { model: ty, generics, bounded, .. }, x, formula) = (names, local("x"), local("formula"));
        let (statements, value) = self.body(&[self.model.derived.h], true);
        let [mut arms, mut warped_arms, mut measure_arms, mut premise_arms, mut functions] =
            [const { Vec::new() }; 5];
        let graph = &self.model.lowered.graph;
        let in_blocks = |id: Id| matches!(graph[id], Node::Loop { depth, body, .. } if columns(graph, &[body], depth).is_some());
        let vectorises = graph.below(&[self.model.derived.h]).into_iter().any(in_blocks);
        // Only inlined code is compiled for the wider instructions.
        let inline = if vectorises { quote!(#[inline(always)]) } else { quote!(#[inline]) };
        for (which, roots) in &self.formulas {
            let (variant, function) =
                (format_ident!("{which:?}"), format_ident!("{}", format!("{which:?}").to_lowercase()));
            let (statements, values) =
                self.body(roots, !matches!(which, Formula::Quantile | Formula::Solved) && !which.is_warped());
            let fields = which.fields().iter().map(|field| format_ident!("{field}"));
            let list = match which {
                _ if which.is_warped() => &mut warped_arms,
                _ if which.is_measure() => &mut measure_arms,
                _ => &mut arms,
            };
            list.push(
                quote!(__rvg::Formula::#variant => __rvg::formulas::Values::#variant(self.#function(#x)),),
            );
            if matches!(which, Formula::Validity | Formula::Cdf) {
                premise_arms.extend(list.last().cloned());
            }
            functions.push(quote! {
                #inline
                fn #function<RvgReal: __rvg::Real>(&self, #x: RvgReal) -> __rvg::formulas::#variant<RvgReal> {
                    let _ = #x;
                    #statements
                    __rvg::formulas::#variant { #(#fields: #values),* }
                }
            });
        }
        let start = self.definition.parameters.as_ref().map(|_| {
            quote!(
                fn start(&self) -> &[f64] {
                    &self.start
                }
            )
        });
        let (propose, written, warp) = (self.proposal(), self.written(), self.warp(&warped_arms));
        let (knots, gaps) = (
            self.knots(),
            self.model.has_gaps().then(|| {
                quote!(
                    const HAS_GAPS: bool = true;
                )
            }),
        );
        let measure = (!measure_arms.is_empty()).then(|| {
            quote! {
                #[inline(always)]
                fn measure(&self, #formula: __rvg::Formula, #x: f64) -> __rvg::formulas::Values<f64> {
                    match #formula { #(#measure_arms)* _ => __rvg::formulas::Values::Missing }
                }
            }
        });
        let premise = (self.definition.parameters.is_some() && !premise_arms.is_empty()).then(|| {
            quote! {
                #[inline]
                fn premise<RvgReal: __rvg::Real>(&self, #formula: __rvg::Formula, #x: RvgReal) -> __rvg::formulas::Values<RvgReal> {
                    match #formula { #(#premise_arms)* _ => __rvg::formulas::Values::Missing }
                }
            }
        });
        let landmarks = super::landmarks::method(self.definition, self.model, &self.unpack());
        let cost = self.definition.parameters.as_ref().map(|_| self.cost());
        let law = self.model.law.as_ref().map(|found| law::hooks(names, found));
        let Settled { is_log_concave, is_boundable, is_list, is_cheap } = self.model.settled();
        quote! {
            impl #bounded #ty #generics { #(#functions)* }

            impl #bounded __rvg::Model for #ty #generics {
                const VECTORISES: bool = #vectorises;
                const SETTLED: __rvg::Settled = __rvg::Settled {
                    is_log_concave: #is_log_concave, is_boundable: #is_boundable, is_list: #is_list, is_cheap: #is_cheap,
                };
                #gaps
                #[inline]
                fn spec(&self) -> &__rvg::Spec { &#spec }
                #cost
                #start
                #landmarks
                #knots
                #inline
                fn value<RvgReal: __rvg::Real>(&self, #x: RvgReal) -> RvgReal { let _ = #x; #statements #(#value)* }
                #inline
                fn formula<RvgReal: __rvg::Real>(&self, #formula: __rvg::Formula, #x: RvgReal) -> __rvg::formulas::Values<RvgReal> {
                    match #formula { #(#arms)* _ => __rvg::formulas::Values::Missing }
                }
                #measure
                #premise
                #written
                #warp
                #law
                #propose
            }
        }
    }

    fn cost(&self) -> TokenStream {
        let (cost, mut code) = (self.model.cost, self.code(&self.model.cost.steps));
        let (unpack, statements) = (self.unpack(), code.statements(&cost.steps));
        let cost = constants::cost(cost.steps.map(|id| code.get(id)), cost.burden);
        quote!(#[inline] fn cost(&self) -> __rvg::Cost { #unpack #statements #cost })
    }

    fn written(&self) -> TokenStream {
        let (graph, root, x) = (&self.model.lowered.graph, self.model.derived.written, local("x"));
        let is_repeated = |id: Id| {
            matches!(graph[id], Node::Call(call, _) if !self.model.lowered.calls[call].is_read)
                && graph.loops(id) != 0
        };
        let repeats = graph.below(&[root]).into_iter().any(is_repeated).then(|| {
            quote!(
                const WRITTEN_REPEATS_CALLS: bool = true;
            )
        });
        let (statements, value) = self.body(&[root], true);
        quote! {
            #repeats
            fn written<RvgReal: __rvg::Real>(&self, #x: RvgReal) -> RvgReal { let _ = #x; #statements #(#value)* }
        }
    }

    fn warp(&self, arms: &[TokenStream]) -> Option<TokenStream> {
        let (warp, x, formula) = (self.model.derived.warp?, local("x"), local("formula"));
        let variable = format_ident!("{}", format!("{:?}", warp.variable));
        let concave =
            match warp.concave.map(|id| self.hoisted.iter().position(|&hoisted| hoisted == id).ok_or(id)) {
                Some(Ok(place)) => quote!(self.values[#place] == 0.0),
                Some(Err(id)) => self.model.lowered.graph.is(id, 0.0).to_token_stream(),
                None => quote!(false),
            };
        let (unpack, size) = (self.unpack(), arguments::size(&self.model.lowered));
        Some(quote! {
            #[inline]
            fn warp(&self) -> ::core::option::Option<__rvg::Warp> {
                #unpack
                ::core::option::Option::Some(__rvg::Warp {
                    variable: __rvg::Variable::#variable,
                    concave: #concave,
                    rows: #size,
                })
            }
            #[inline]
            fn warped<RvgReal: __rvg::Real>(&self, #formula: __rvg::Formula, #x: RvgReal) -> __rvg::formulas::Values<RvgReal> {
                match #formula { #(#arms)* _ => __rvg::formulas::Values::Missing }
            }
        })
    }

    fn proposal(&self) -> Option<TokenStream> {
        let Expr::Closure(closure) = bare(self.definition.keys.get(Key::Proposal)?) else { return None };
        let (unpack, rng, pattern, body) = (
            self.unpack(),
            local("rng"),
            closure.inputs.first()?,
            self.definition.with_lent_parameters(closure.body.to_token_stream()),
        );
        Some(quote! {
            #[inline]
            fn propose<RvgRng: __rvg::Rng + ?::core::marker::Sized>(&self, #rng: &mut RvgRng) -> f64 {
                #unpack
                let #pattern = #rng;
                #body
            }
        })
    }

    /// The `Spec` of a baked sampler.
    pub fn baked_spec(&self) -> TokenStream {
        let target = crate::check::Interpreted::new(self.model, &[]);
        constants::fixed_spec(rvg_runtime::Model::spec(&target))
    }
}
