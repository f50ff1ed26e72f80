//! Writes the functions that have constants or tables, and the statics that hold their numbers.

use super::constants::aligned;
use super::words::{number, slice_name};
use crate::ir::{Column, Fact, Function, Graph, Grid, Id, Table};
use rvg_runtime::ShortArray;

use crate::lower::{Lowered, Slice, Storage};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

fn array_name(array: usize) -> Ident {
    format_ident!("RVG_ARRAY_{array}")
}

/// The statics.
pub fn arrays(graph: &Graph) -> TokenStream {
    let array = |(array, numbers): (usize, &std::rc::Rc<[f64]>)| aligned(&array_name(array), numbers);
    graph.tables.arrays.iter().enumerate().map(array).collect()
}

/// A `Knots`, given the code of its constants.
pub fn knots(lowered: &Lowered, table: Table, constants: &[TokenStream]) -> TokenStream {
    knots_with_lists(lowered, table, constants, &mut |items| quote!(&[#(#items),*]))
}

/// The same, where `list` gives the slice that holds some listed numbers.
pub fn knots_with_lists(
    lowered: &Lowered,
    table: Table,
    constants: &[TokenStream],
    list: &mut dyn FnMut(&[TokenStream]) -> TokenStream,
) -> TokenStream {
    let data = |slice: usize| match &lowered.slices[slice] {
        Slice { storage: Storage::Borrowed, .. } => {
            let name = slice_name(slice);
            quote!(#name)
        }
        Slice { code, .. } => quote!(&#code[..]),
    };
    let [places, heights] = table.with(constants).map(|(column, constants)| match column {
        Column::Array(array) => {
            let name = array_name(array);
            quote!(&#name.0)
        }
        Column::Data(slice) => data(slice),
        Column::Part(slice) => {
            let whole = data(slice);
            quote!(__rvg::rows::part(#whole, #(#constants),*))
        }
        Column::Row { slice, .. } => {
            let whole = &lowered.slices[slice].code;
            constants
                .iter()
                .fold(quote!(&#whole[..]), |rows, index| quote!(__rvg::rows::inner(#rows, #index)))
        }
        Column::List(_) => list(constants),
    });
    let join = format_ident!("{}", format!("{:?}", table.join));
    quote!((__rvg::Knots { join: __rvg::Join::#join, places: __rvg::Numbers::of(#places), heights: __rvg::Numbers::of(#heights) }))
}

/// A `Grid`, given the code of the constants of its lists.
pub fn grid(lowered: &Lowered, grid: Grid, constants: &[TokenStream]) -> TokenStream {
    let [first, second] =
        grid.with(constants).map(|(table, own)| knots(lowered, lowered.graph.tables.of_knots[table], own));
    let is_swapped = grid.is_swapped;
    quote!(__rvg::Grid::new(#first, #second, #is_swapped))
}

pub fn reading(grid: Grid) -> TokenStream {
    let variant: TokenStream = format!("{:?}", grid.reading).parse().unwrap_or_default();
    quote!(__rvg::Reading::#variant)
}

/// `function` of `u`.
pub fn apply(
    lowered: &Lowered,
    function: Function,
    u: &TokenStream,
    constants: &[TokenStream],
) -> TokenStream {
    let function = match function {
        Function::Special(function, order) => {
            let (function, order) = (format_ident!("{function:?}"), format_ident!("{order:?}"));
            let [a, b] = [0, 1].mapped(|i| constants.get(i).cloned().unwrap_or_else(|| number(0.0)));
            quote!(__rvg::Special::#function.with(__rvg::Order::#order, [#a, #b]))
        }
        Function::Table { table, order, first_marked } => {
            let knots = knots(lowered, lowered.graph.tables.of_knots[table], constants);
            quote!(#knots.derivative(#order, #first_marked))
        }
        Function::Grid(own) => {
            let (grid, reading, v) = (grid(lowered, own, &constants[1..]), reading(own), &constants[0]);
            quote!(#grid.section(#reading, #v))
        }
        Function::Integral => constants[0].clone(),
    };
    quote!(__rvg::Real::apply(#u, &#function))
}

/// A fact, given the code of its operands. A table that is made at run time is not written here.
pub fn fact(lowered: &Lowered, id: Id, fact: Fact, operands: &[TokenStream]) -> TokenStream {
    let (table, rest) = (operands.first(), operands.get(1..).unwrap_or_default());
    match fact {
        Fact::Table(table, fact) => {
            let (knots, fact) =
                (knots(lowered, lowered.graph.tables.of_knots[table], operands), format_ident!("{fact:?}"));
            quote!(#knots.fact(__rvg::Fact::#fact))
        }
        Fact::Tabulated(_) => {
            let name = lowered.graph.integral(id).and_then(|integral| integral.array).map(array_name);
            quote!(__rvg::Antiderivative(&#name.0))
        }
        Fact::Reach(side) => quote!(#table.reach(#side)),
        Fact::Horizon => quote!(#table.horizon()),
        Fact::Definite => quote!(#table.definite(#(#rest)*)),
    }
}
