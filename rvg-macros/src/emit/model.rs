//! The hidden type that holds a definition's numbers and implements the runtime's `Model`.

use super::code::{Code, columns, local, number, slice_name};
use super::{Names, constants};
use crate::graph::certificate::Certificate;
use crate::graph::{Id, Node};
use crate::lower::{Precondition, bare};
use crate::model::{Clause, Family, Model};
use crate::syntax::{Definition, Key, Kind};
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use rvg_runtime::Formula;
use syn::Expr;
use syn::ext::IdentExt;

pub struct Writer<'a> {
    definition: &'a Definition,
    model: &'a Model,
    formulas: Vec<&'a (Formula, Vec<Id>)>,
    /// The values that are free of x, and so are computed once.
    hoisted: Vec<Id>,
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
            [Some(model.derived.typed), model.derived.warp.and_then(|warp| warp.concave)]
                .into_iter()
                .flatten(),
        );
        let varies = |id: Id| graph.on_x(id) || graph.loops(id) != 0;
        let is_hoisted = |&id: &Id| !varies(id) && !matches!(graph[id], Node::Constant(_) | Node::Length(_));
        let hoisted = graph.below_while(&roots, varies).into_iter().filter(is_hoisted).collect();
        Self { definition, model, formulas, hoisted }
    }

    /// The parameters that are numbers, which the user's own code may name.
    fn kept(&self) -> impl Iterator<Item = &'a crate::syntax::Parameter> {
        let needed = !self.model.lowered.calls.is_empty() || self.definition.keys.has(Key::Proposal);
        self.definition.parameters().iter().filter(move |_| needed)
    }

    /// The fields of the type of a sampler that is built at run time.
    pub fn fields(&self, runtime: &TokenStream, names: &Names) -> TokenStream {
        let (values, starts, slices) =
            (self.hoisted.len(), self.model.given.start.len(), self.model.lowered.slices.len());
        let (lifetime, types) =
            (&names.lifetime, self.kept().map(|parameter| names.parameter_type(parameter)));
        quote!({
            spec: #runtime::Spec,
            values: [f64; #values],
            start: [f64; #starts],
            data: [&#lifetime [f64]; #slices],
            parameters: (#(#types,)*),
        })
    }

    /// Brings the parameters and the data back under their names.
    fn unpack(&self) -> TokenStream {
        if self.definition.parameters.is_none() {
            return TokenStream::new();
        }
        let (names, data): (Vec<_>, Vec<_>) = (
            self.kept().map(|parameter| &parameter.name).collect(),
            (0..self.model.lowered.slices.len()).map(slice_name).collect(),
        );
        quote!(let ((#(#names,)*), [#(#data),*]) = (self.parameters, self.data); let _ = (#(&#names,)* #(&#data,)*);)
    }

    fn body(&self, roots: &[Id]) -> (TokenStream, Vec<TokenStream>) {
        let baked = self.definition.parameters.is_none();
        let inputs =
            self.hoisted.iter().enumerate().filter(|_| !baked).map(|(i, &id)| (id, quote!(self.values[#i])));
        let mut code = Code::new(&self.model.lowered, inputs, roots);
        let (unpack, statements) = (self.unpack(), code.statements(roots));
        (quote!(#unpack #statements), roots.iter().map(|&root| code.lifted(root)).collect())
    }

    /// `impl Model`. `spec` is the expression for the `Spec`.
    pub fn implementation(&self, names: &Names, spec: &TokenStream) -> TokenStream {
        let (Names { model: ty, generics, .. }, x, formula) = (names, local("x"), local("formula"));
        let (statements, value) = self.body(&[self.model.derived.h]);
        let (mut arms, mut warped_arms, mut functions) = (Vec::new(), Vec::new(), Vec::new());
        let graph = &self.model.lowered.graph;
        let in_blocks = |id: Id| matches!(graph[id], Node::Loop { depth, body, .. } if columns(graph, &[body], depth).is_some());
        let vectorises = graph.below(&[self.model.derived.h]).into_iter().any(in_blocks);
        // Only inlined code is compiled for the wider instructions.
        let inline = if vectorises { quote!(#[inline(always)]) } else { quote!(#[inline]) };
        for (which, roots) in &self.formulas {
            let (variant, function) =
                (format_ident!("{which:?}"), format_ident!("{}", format!("{which:?}").to_lowercase()));
            let (statements, values) = self.body(roots);
            let fields = which.fields().iter().map(|field| format_ident!("{field}"));
            if which.is_warped() { &mut warped_arms } else { &mut arms }.push(
                quote!(__rvg::Formula::#variant => __rvg::formulas::Values::#variant(self.#function(#x)),),
            );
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
        let (propose, typed, warp) = (self.proposal(), self.typed(), self.warp(&warped_arms));
        let landmarks = super::landmarks::method(self.definition, self.model, &self.unpack());
        quote! {
            impl #generics #ty #generics { #(#functions)* }

            impl #generics __rvg::Model for #ty #generics {
                const VECTORISES: bool = #vectorises;
                #[inline]
                fn spec(&self) -> &__rvg::Spec { &#spec }
                #start
                #landmarks
                #inline
                fn value<RvgReal: __rvg::Real>(&self, #x: RvgReal) -> RvgReal { let _ = #x; #statements #(#value)* }
                #inline
                fn formula<RvgReal: __rvg::Real>(&self, #formula: __rvg::Formula, #x: RvgReal) -> __rvg::formulas::Values<RvgReal> {
                    match #formula { #(#arms)* _ => __rvg::formulas::Values::Missing }
                }
                #typed
                #warp
                #propose
            }
        }
    }

    fn typed(&self) -> TokenStream {
        let (graph, root, x) = (&self.model.lowered.graph, self.model.derived.typed, local("x"));
        let is_repeated = |id: Id| matches!(graph[id], Node::Call(..)) && graph.loops(id) != 0;
        let repeats = graph.below(&[root]).into_iter().any(is_repeated).then(|| {
            quote!(
                const TYPED_REPEATS_CALLS: bool = true;
            )
        });
        let (statements, value) = self.body(&[root]);
        quote! {
            #repeats
            fn typed<RvgReal: __rvg::Real>(&self, #x: RvgReal) -> RvgReal { let _ = #x; #statements #(#value)* }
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
        let slices = 0..self.model.lowered.slices.len();
        Some(quote! {
            #[inline]
            fn warp(&self) -> ::core::option::Option<__rvg::Warp> {
                ::core::option::Option::Some(__rvg::Warp {
                    variable: __rvg::Variable::#variable,
                    concave: #concave,
                    rows: 0 #(+ self.data[#slices].len())*,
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
        let (unpack, rng, pattern, body) =
            (self.unpack(), local("rng"), closure.inputs.first()?, &closure.body);
        Some(quote! {
            #[inline]
            fn propose<RvgRng: __rvg::Rng + ?::core::marker::Sized>(&self, #rng: &mut RvgRng) -> f64 {
                #unpack
                let #pattern = #rng;
                #body
            }
        })
    }

    /// The body of the function that checks the arguments and makes the model.
    pub fn constructor(&self, names: &Names) -> TokenStream {
        let (model, lowered, derived) = (self.model, &self.model.lowered, &self.model.derived);
        let given = [Key::Mode, Key::Area, Key::CdfAtMode, Key::Envelope].map(|key| model.given.get(key));
        let certificates = [derived.defined, derived.log_concave, derived.t_concave];
        let mut roots: Vec<Id> =
            [&self.hoisted[..], &model.given.support, &model.given.start, &[derived.offset]].concat();
        roots.extend(
            given.iter().chain(&certificates).flatten().chain(derived.agreed.iter().map(|(_, id)| id)),
        );
        let (code, statements) = self.checked(names, &roots);
        let list = |ids: &[Id]| ids.iter().map(|&id| code.get(id)).collect::<Vec<_>>();
        let holds = |certificate: Certificate| {
            certificate.map_or(quote!(false), |id| code.get(id).into_iter().chain(quote!(== 0.0)).collect())
        };
        let (values, start, [defined, log_concave, t_concave]) =
            (list(&self.hoisted), list(&model.given.start), certificates.map(holds));
        let agreed = derived
            .agreed
            .iter()
            .map(|&(formula, id)| (formula.bit(), holds(Some(id))))
            .map(|(bit, holds)| quote!(| if #holds { #bit } else { 0 }));
        let spec = constants::Spec {
            layout: &model.layout,
            support: model.given.support.map(|end| code.get(end)),
            offset: code.get(derived.offset),
            given: given.map(|value| value.map(|id| code.get(id))),
            proofs: [defined, log_concave, t_concave],
            agreed: quote!(0 #(#agreed)*),
        };
        let (ty, kept) = (&names.model, self.kept().map(|parameter| &parameter.name));
        let data = (0..lowered.slices.len()).map(slice_name);
        quote! {
            #statements
            ::core::result::Result::Ok(#ty {
                spec: #spec,
                values: [#(#values),*],
                start: [#(#start),*],
                data: [#(#data),*],
                parameters: (#(#kept,)*),
            })
        }
    }

    /// The body of the function that checks the arguments and places them in the family, if they belong to it.
    pub fn member(&self, names: &Names, family: &Family) -> TokenStream {
        let (graph, support) = (&self.model.lowered.graph, self.model.given.support);
        let ranged = self
            .definition
            .ranges()
            .iter()
            .map(|range| as_number(&self.definition.parameters()[range.place]));
        let shape = ranged.chain(std::iter::repeat(number(0.0))).take(2);
        let finite: Vec<Id> = family
            .finite
            .iter()
            .copied()
            .chain(
                support
                    .into_iter()
                    .zip(family.support)
                    .zip(family.moves)
                    .filter(|&((end, z), moves)| !moves && z.is_finite() && graph.value(end).is_none())
                    .map(|((end, _), _)| end),
            )
            .collect();
        let roots = [
            &[family.shift, family.scale][..],
            &support,
            &family.positive,
            &finite,
            family.certificate.as_slice(),
        ]
        .concat();
        let (code, statements) = self.checked(names, &roots);
        let list = |ids: &[Id]| ids.iter().map(|&id| code.get(id)).collect::<Vec<_>>();
        // Adding −0 changes nothing, so the optimiser leaves it out.
        let shift = if graph.is(family.shift, 0.0) { number(-0.0) } else { code.get(family.shift) };
        let scale = code.get(family.scale);
        let [support, positive, finite, certificate] =
            [&support[..], &family.positive, &finite, family.certificate.as_slice()].map(list);
        let belongs = local("belongs");
        quote! {
            #statements
            let #belongs = true #(& __rvg::family::is_unit(#positive))* #(& f64::is_finite(#finite))* #(& (#certificate == 0.0))*;
            ::core::result::Result::Ok(bool::then_some(#belongs, __rvg::family::Member {
                shift: #shift, scale: #scale, support: [#(#support),*], shape: [#(#shape),*],
            }))
        }
    }

    /// Statements that check the arguments and then compute `roots`.
    fn checked(&self, names: &Names, roots: &[Id]) -> (Code<'a>, TokenStream) {
        let (model, lowered, check, label) = (self.model, &self.model.lowered, local("check"), &names.label);
        let graph = &lowered.graph;
        let required = model.given.clauses.iter().filter_map(|clause| clause.indicator);
        let checked = lowered.preconditions.iter().flat_map(Precondition::nodes).chain(required);

        let parameters = self.definition.parameters();
        let inputs = (0..graph.len()).filter_map(|id| match graph[id] {
            Node::Parameter(place) => Some((id, as_number(parameters.get(place)?))),
            _ => None,
        });
        let mut code = Code::new(lowered, inputs, &roots.iter().copied().chain(checked).collect::<Vec<_>>());
        let (arguments, preconditions) = (self.argument_checks(&mut code), self.preconditions(&mut code));
        let statements = code.statements(roots);
        (
            code,
            quote!(let #check = __rvg::Arguments(#label); let _ = #check; #arguments #preconditions #statements),
        )
    }

    /// `require` first, since its message is the user's own, and then NaN.
    fn argument_checks(&self, nodes: &mut Code) -> TokenStream {
        let (parameters, check) = (self.definition.parameters(), local("check"));
        let mut code = TokenStream::new();
        for Clause { written: clause, indicator, .. } in &self.model.given.clauses {
            let named = parameters.iter().filter(|parameter| {
                parameter.kind != Kind::Slice && mentions(clause.to_token_stream(), &parameter.name)
            });
            let (labels, values): (Vec<_>, Vec<_>) =
                named.map(|parameter| (parameter.name.unraw().to_string(), as_number(parameter))).unzip();
            let text = super::text::source(clause);
            code.extend(indicator.map(|id| nodes.statements(&[id])));
            let lowered = indicator
                .map(|id| nodes.get(id))
                .map(|holds| quote!(#holds > 0.0 #(&& !f64::is_nan(#values))*));
            let clause = lowered.unwrap_or_else(|| clause.to_token_stream());
            code.extend(quote!(#check.require(#clause, &__rvg::Clause { text: #text, names: &[#(#labels),*] }, &[#(#values),*])?;));
        }
        for parameter in parameters.iter().filter(|parameter| parameter.kind != Kind::Slice) {
            let (label, value) = (parameter.name.unraw().to_string(), as_number(parameter));
            code.extend(quote!(#check.number(#label, #value)?;));
        }
        for (i, slice) in self.model.lowered.slices.iter().enumerate() {
            let (name, label, source) = (slice_name(i), &slice.label, &slice.code);
            code.extend(quote!(let #name: &[f64] = #source; #check.data(#label, #name)?;));
        }
        code
    }

    /// Counts come first, so that no loop runs before its length is known to be sane.
    fn preconditions(&self, code: &mut Code) -> TokenStream {
        let (lowered, check) = (&self.model.lowered, local("check"));
        let mut ordered: Vec<&Precondition> = lowered.preconditions.iter().collect();
        ordered.sort_by_key(|precondition| matches!(precondition, Precondition::Indices(..)));
        let mut checks = TokenStream::new();
        for precondition in ordered {
            checks.extend(code.statements(&precondition.nodes()));
            let values = precondition.nodes().into_iter().map(|id| code.get(id));
            checks.extend(match precondition {
                Precondition::Lengths(labels, _) => quote!(#check.lengths([#(#labels),*], [#(#values),*])?;),
                Precondition::Indices(slice, _) => {
                    let (label, data) = (&lowered.slices[*slice].label, slice_name(*slice));
                    quote!(#check.indices(#label, #data.len(), #(#values)*)?;)
                }
                Precondition::Terms(_) => {
                    let data = (0..lowered.slices.len()).map(slice_name);
                    quote!(#check.terms(#(#values)*, 0 #(+ #data.len())*)?;)
                }
            });
        }
        checks
    }

    /// The `Spec` of a baked sampler.
    pub fn baked_spec(&self) -> TokenStream {
        let target = crate::check::Interpreted::new(self.model, &[]);
        constants::fixed_spec(rvg_runtime::Model::spec(&target))
    }
}

fn as_number(parameter: &crate::syntax::Parameter) -> TokenStream {
    let name = &parameter.name;
    match parameter.kind {
        Kind::Real => quote!(#name),
        Kind::Slice | Kind::Invalid => number(f64::NAN),
        Kind::Integer(_) => quote!((#name as f64)),
    }
}

fn mentions(tokens: TokenStream, name: &syn::Ident) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Group(group) => mentions(group.stream(), name),
        TokenTree::Ident(ident) => ident.unraw() == name.unraw(),
        _ => false,
    })
}
