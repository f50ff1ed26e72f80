//! The hidden type that holds a joint definition's numbers and implements the runtime's `JointModel`.

use crate::emit::code::Code;
use crate::emit::names::Names;
use crate::emit::words::{local, number, numbered};
use crate::emit::{arguments, constants, tables};
use crate::eval::Constants;
use crate::ir::{Id, Node};
use crate::joint::given::Image;
use crate::joint::model::Model;
use crate::lower::Storage;
use crate::syntax::{Definition, Parameter, is_slice_of_reals};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use rvg_runtime::ShortArray;
use rvg_runtime::joint::{ImageKind, MOST_VARIABLES};

pub struct Writer<'a> {
    definition: &'a Definition,
    model: &'a Model,
    names: &'a Names,
    /// The values that are free of the variables, which `new` computes.
    hoisted: Vec<Id>,
}

impl<'a> Writer<'a> {
    pub fn new(definition: &'a Definition, model: &'a Model, names: &'a Names) -> Self {
        let graph = &model.given.lowered.graph;
        let roots = [&[model.h, model.written][..], &model.groups.concat()].concat();
        let mut hoisted = graph.below_while(&roots, |id| !graph.is_fixed(id));
        let is_computed =
            |id: Id| graph.is_fixed(id) && !matches!(graph[id], Node::Constant(_) | Node::Length(_));
        hoisted.retain(|&id| definition.parameters.is_some() && is_computed(id));
        Self { definition, model, names, hoisted }
    }

    /// The parameters, if the user's own code may name them or data is read from them.
    fn kept(&self) -> &'a [Parameter] {
        let parameters = self.definition.parameters();
        let is_read =
            |parameter: &Parameter| !parameter.kind.is_number() && !is_slice_of_reals(&parameter.ty);
        if self.model.given.lowered.calls.is_empty() && !parameters.iter().any(is_read) {
            &[]
        } else {
            parameters
        }
    }

    pub fn fields(&self, runtime: &TokenStream) -> Vec<(&'static str, TokenStream)> {
        let (values, slices) = (self.hoisted.len(), arguments::borrowed(&self.model.given.lowered).len());
        let (lifetime, types) = (&self.names.lifetime, &self.names.types[..self.kept().len()]);
        vec![
            ("outline", quote!(#runtime::joint::Outline)),
            ("values", quote!([f64; #values])),
            ("data", quote!([&#lifetime [f64]; #slices])),
            ("parameters", quote!((#(#types,)*))),
        ]
    }

    /// The numbers that an `Outline` is made from.
    fn numbers(&self) -> Vec<Id> {
        let Model { given, shear, lost, cost, .. } = self.model;
        [given.support.as_flattened(), shear, &[*lost], &cost.steps].concat()
    }

    fn outline(&self, get: &dyn Fn(Id) -> TokenStream) -> TokenStream {
        let (model, definition) = (self.model, self.definition);
        let sides = model.given.support.iter().cycle().take(MOST_VARIABLES).map(|ends| {
            let [lower, upper] = ends.mapped(get);
            quote!([#lower, #upper])
        });
        let (count, lost, doubtful) = (model.given.support.len(), get(model.lost), model.doubtful());
        let (single, must_prove) = (definition.output == "f32", definition.proved.is_some());
        let kib = definition.annotation.as_ref().map_or(0, |annotation| annotation.options.kib);
        let (cost, variables) =
            (constants::cost(model.cost.steps.map(get), model.cost.burden), &model.given.variables);
        let shear = model.shear.iter().map(|&id| get(id));
        quote!(__rvg::joint::Outline {
            count: #count, names: &[#(#variables),*], support: [#(#sides),*], lost: #lost, doubtful: #doubtful, single: #single,
            must_prove: #must_prove, shear: [#(#shear),*], kib: #kib, cost: #cost,
        })
    }

    /// The body of the function that checks the arguments and makes the model.
    pub fn constructor(&self) -> TokenStream {
        let (definition, given, Names { model: ty, label, .. }) =
            (self.definition, &self.model.given, self.names);
        let roots = [self.hoisted.clone(), self.numbers()].concat();
        let mut code = arguments::code_of(definition, &given.lowered, &given.clauses, &roots);
        let checks = arguments::checks_of(definition, &given.lowered, &given.clauses, &mut code);
        let (statements, values, outline) =
            (code.statements(&roots), code.all(&self.hoisted), self.outline(&|id| code.get(id)));
        let [every, kept] = [definition.parameters(), self.kept()]
            .mapped(|list| list.iter().map(|parameter| &parameter.name));
        let [check, all] = ["check", "parameters"].mapped(local);
        let (named, data) =
            (arguments::named(self.kept(), &all.to_token_stream()), arguments::borrowed(&given.lowered));
        quote! {
            let #all = (#(#kept,)*);
            #named
            let #check = __rvg::Arguments(#label);
            let _ = (#check, #(&#every),*);
            #checks
            #statements
            ::core::result::Result::Ok(#ty { outline: #outline, values: [#(#values),*], data: [#(#data),*], parameters: #all })
        }
    }

    /// Brings the parameters and the data back under their names.
    fn unpack(&self) -> Option<TokenStream> {
        self.definition.parameters.as_ref()?;
        let lowered = &self.model.given.lowered;
        let (named, data) =
            (arguments::named(self.kept(), &quote!(self.parameters)), arguments::borrowed(lowered));
        let columns = lowered
            .slices
            .iter()
            .enumerate()
            .filter(|(_, slice)| !matches!(slice.storage, Storage::Borrowed));
        let columns = columns.map(|(place, slice)| arguments::column(place, slice));
        Some(
            quote!(#named let [#(#data),*] = self.data; let _ = (&self.parameters, &self.values, #(&#data,)*); #(#columns)*),
        )
    }

    fn code(&self, roots: &[Id]) -> Code<'a> {
        let values = self.hoisted.iter().enumerate().map(|(i, &id)| (id, quote!(self.values[#i])));
        Code::new(&self.model.given.lowered, values, roots)
    }

    /// Statements that compute `roots` at a point of so many `inputs`, and their values.
    fn body(&self, roots: &[Id], inputs: usize) -> (TokenStream, Vec<TokenStream>) {
        let (mut code, point, unpack) = (self.code(roots), local("point"), self.unpack());
        let places = 0..inputs;
        let variables: Vec<_> =
            places.clone().map(|n| if n == 0 { local("x") } else { numbered("x", n) }).collect();
        let statements = code.statements(roots);
        (
            quote!(#unpack #(let #variables = #point[#places]; let _ = #variables;)* #statements),
            roots.iter().map(|&root| code.lifted(root)).collect(),
        )
    }

    fn image(&self, Image { kind: ImageKind { is_level, inverts }, grid, constants }: &Image) -> TokenStream {
        let (mut code, unpack, visit) = (self.code(constants), self.unpack(), local("visit"));
        let statements = code.statements(constants);
        let grid = tables::grid(&self.model.given.lowered, *grid, &code.all(constants));
        quote! {
            const IMAGE: ::core::option::Option<__rvg::joint::ImageKind> =
                ::core::option::Option::Some(__rvg::joint::ImageKind { is_level: #is_level, inverts: #inverts });
            fn with_image<RvgOut>(&self, #visit: impl ::core::ops::FnOnce(__rvg::Grid) -> RvgOut) -> ::core::option::Option<RvgOut> {
                #unpack
                #statements
                ::core::option::Option::Some(#visit(#grid))
            }
        }
    }

    pub fn implementation(&self) -> TokenStream {
        let (model, Names { model: ty, generics, bounded, .. }) = (self.model, self.names);
        let ([point, group], count) = (["point", "group"].mapped(local), model.given.support.len());
        let [value, written] = [model.h, model.written].mapped(|root| {
            let (statements, value) = self.body(&[root], count);
            quote!(<RvgReal: __rvg::Real>(&self, #point: &[RvgReal]) -> RvgReal { #statements #(#value)* })
        });
        // A baked sampler has been proved already.
        let (outline, groups) = if self.definition.parameters.is_some() {
            let [slopes, sheared, validity] =
                [(0, 2 * count), (1, 2 * count), (2, count)].mapped(|(place, inputs)| {
                    let roots = &model.groups[place];
                    let (statements, values) =
                        self.body(if roots.is_empty() { &model.shear[..1] } else { roots }, inputs);
                    let values = values.iter().cycle().take(MOST_VARIABLES + 1);
                    quote!({ #statements [#(#values),*] })
                });
            let groups = quote! {
                fn group<RvgReal: __rvg::Real>(&self, #group: __rvg::joint::Group, #point: &[RvgReal]) -> __rvg::joint::Outputs<RvgReal> {
                    match #group {
                        __rvg::joint::Group::Slopes => #slopes,
                        __rvg::joint::Group::Sheared => #sheared,
                        __rvg::joint::Group::Validity => #validity,
                    }
                }
            };
            (quote!(self.outline), groups)
        } else {
            let constants = Constants::new(&model.given.lowered.graph, &[]);
            let outline = self.outline(&|id| number(constants.get(id)));
            (quote!(const { #outline }), quote!())
        };
        let image = model.given.image.as_ref().map(|image| self.image(image));
        quote! {
            impl #bounded __rvg::joint::JointModel for #ty #generics {
                #image
                #[inline]
                fn outline(&self) -> &__rvg::joint::Outline { &#outline }
                #[inline]
                fn value #value
                fn written #written
                #groups
            }
        }
    }
}
