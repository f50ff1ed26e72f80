//! The measured tables of a model, and their masses if the density is their sum.
//!
//! What must be kept of them follows the hoisted numbers in `values`: for each table, its mass and its listed numbers.

use super::Writer;
use crate::emit::code::Code;
use crate::emit::words::{local, number, slice_name};
use crate::emit::{arguments, tables};
use crate::ir::{Column, Function, Id, Node, Table};
use crate::lower::Precondition;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use rvg_runtime::{Formula, Join};

/// A table that is read at a line in x.
pub struct Reading<'a> {
    table: Table,
    constants: &'a [Id],
    is_at_x: bool,
    line: [Id; 2],
    weight: Option<Id>,
}

impl Reading<'_> {
    fn roots(&self) -> Vec<Id> {
        [&self.line, self.weight.as_slice(), self.constants].concat()
    }

    fn listed(&self) -> Vec<Id> {
        let lists =
            self.table.with(self.constants).into_iter().filter(|own| matches!(own.0, Column::List(_)));
        lists.flat_map(|(_, items)| items).copied().collect()
    }

    /// A `KnotTable`.
    fn written(&self, code: &Code, knots: &TokenStream, mass: &TokenStream) -> TokenStream {
        let [slope, level] = self.line.map(|id| code.get(id));
        let weight = match self.weight.map(|id| code.get(id)) {
            Some(weight) => quote!(::core::option::Option::Some(#weight)),
            None => quote!(::core::option::Option::None),
        };
        quote!(__rvg::KnotTable { knots: #knots, slope: #slope, level: #level, weight: #weight, weighed: #mass })
    }
}

/// The part of the constructor that weighs the terms of a sum of tables.
#[derive(Default)]
pub struct Weighing {
    pub statements: TokenStream,
    /// What follows the hoisted numbers.
    pub values: Vec<TokenStream>,
}

impl<'a> Writer<'a> {
    fn readings(&self) -> Vec<Reading<'a>> {
        let graph = &self.model.lowered.graph;
        let readings = self.model.derived.knot_tables.iter().filter_map(|own| {
            let Node::Apply(Function::Table { table, .. }, u, constants) = &graph[own.node] else {
                return None;
            };
            let (table, is_at_x) = (graph.tables.of_knots[*table], graph[*u] == Node::X);
            Some(Reading { table, constants, is_at_x, line: [own.slope, own.level], weight: own.weight })
        });
        readings.collect()
    }

    /// The terms, if the constructor weighs them.
    fn terms(&self) -> Vec<Reading<'a>> {
        let is_weighed = self.definition.parameters.is_some() && self.model.derived.is_blend();
        if is_weighed { self.readings() } else { Vec::new() }
    }

    /// How many numbers are kept for them.
    pub(super) fn numbers_of_terms(&self) -> usize {
        self.terms().iter().map(|term| 1 + term.listed().len()).sum()
    }

    /// The nodes that `weighing` reads.
    pub(super) fn roots_of_terms(&self) -> Vec<Id> {
        self.terms().iter().flat_map(Reading::roots).collect()
    }

    /// Whether the density is proved to be defined by each term having a mass.
    pub(super) fn is_proved_by_weighing(&self) -> bool {
        !self.terms().is_empty() && self.terms().iter().all(|term| term.is_at_x)
    }

    /// Whether weighing reads all the data and all the tables, which then need no pass of their own unless it fails.
    pub(super) fn is_checked_by_weighing(&self) -> bool {
        let (lowered, terms) = (&self.model.lowered, self.terms());
        let is_read =
            |slice: usize| terms.iter().any(|term| term.table.columns.contains(&Column::Data(slice)));
        let is_term = |precondition: &Precondition| match precondition {
            Precondition::Knots(table, _) => {
                terms.iter().any(|term| term.table == *table && term.constants == precondition.nodes())
            }
            _ => true,
        };
        !terms.is_empty()
            && arguments::numeric_columns(lowered).all(is_read)
            && lowered.preconditions.iter().all(is_term)
    }

    /// The statements define `weighed`, which says whether each term has a mass.
    pub(super) fn weighing(&self, code: &Code, label: &impl quote::ToTokens) -> Weighing {
        let (lowered, terms, [check, masses, weighed]) =
            (&self.model.lowered, self.terms(), ["check", "masses", "weighed"].map(local));
        if terms.is_empty() {
            return Weighing::default();
        }
        let knots = |term: &Reading| tables::knots(lowered, term.table, &code.all(term.constants));
        let support = code.all(&self.model.given.support);
        let weigh = |term: &Reading| {
            let table = term.written(code, &knots(term), &number(f64::NAN));
            quote!((#table).weigh([#(#support),*]))
        };
        let checks = self.is_checked_by_weighing().then(|| {
            let (labels, data): (Vec<_>, Vec<_>) = arguments::numeric_columns(lowered)
                .map(|i| (&lowered.slices[i].label, slice_name(i)))
                .unzip();
            let knots = terms.iter().map(knots);
            quote! {
                if !#weighed {
                    let #check = __rvg::Arguments(#label);
                    #(#check.data(#labels, #data)?;)*
                    #(#check.knots(#knots)?;)*
                }
            }
        });
        let (all, places) = (terms.iter().map(weigh), 0..terms.len());
        let kept = |(place, term): (usize, &Reading)| {
            [vec![quote!(#masses[#place])], code.all(&term.listed())].concat()
        };
        Weighing {
            statements: quote! {
                let #masses = [#(#all),*];
                let #weighed = #((#masses[#places] >= 0.0))&&*;
                let _ = #weighed;
                #checks
            },
            values: terms.iter().enumerate().flat_map(kept).collect(),
        }
    }

    /// `Model::knots` and `Model::FACTOR`.
    pub(super) fn knots(&self) -> Option<TokenStream> {
        let (readings, is_weighed) = (self.readings(), !self.terms().is_empty());
        let (mut arms, mut next) = (Vec::new(), self.hoisted.len());
        for (index, reading) in readings.iter().enumerate() {
            let mass = if is_weighed { quote!(self.values[#next]) } else { number(f64::NAN) };
            next += usize::from(is_weighed);
            let mut code = self.code(&reading.roots());
            let statements = code.statements(&reading.roots());
            let constants = code.all(reading.constants);
            let knots =
                tables::knots_with_lists(&self.model.lowered, reading.table, &constants, &mut |items| {
                    let start = next;
                    next += items.len();
                    quote!(&self.values[#start..#next])
                });
            let table = reading.written(&code, &knots, &mass);
            arms.push(quote!(#index => { #statements ::core::option::Option::Some(#table) }));
        }
        let (first, unpack, index) = (readings.first()?, self.unpack(), local("index"));
        let has = |join: &Join| readings.iter().any(|own| own.weight.is_some() && own.table.join == *join);
        let join = [Join::Power, Join::Line].into_iter().find(has).unwrap_or(first.table.join);
        let join = format_ident!("{}", format!("{join:?}"));
        let factor = (self.model.derived.is_blend() || self.model.layout.given & Formula::Rest.bit() != 0).then(|| {
            quote!(const FACTOR: ::core::option::Option<__rvg::Join> = ::core::option::Option::Some(__rvg::Join::#join);)
        });
        let inline = is_weighed.then(|| quote!(#[inline(always)]));
        Some(quote! {
            #factor
            #inline
            fn knots(&self, #index: usize) -> ::core::option::Option<__rvg::KnotTable<'_>> {
                #unpack
                match #index { #(#arms)* _ => ::core::option::Option::None }
            }
        })
    }
}
