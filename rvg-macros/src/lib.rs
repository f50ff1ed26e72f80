//! The macro behind `rvg::sampler!`. Depend on `rvg-sampler` instead.
//!
//! A definition flows one way: `syntax` parses it, `lower` turns its closures into a graph, `model` derives
//! the formulas that its method needs, `check` proves and builds what it can, and `emit` writes the code. The other
//! folders are the mathematics that those stages use; `ARCHITECTURE.md` has their order.

mod algebra;
mod check;
mod emit;
mod errors;
mod eval;
mod expand;
mod integrate;
mod ir;
mod joint;
mod laws;
mod lower;
mod methods;
mod model;
mod order;
mod prove;
mod source;
mod stabilise;
mod syntax;
#[cfg(test)]
mod tests;
mod transform;

/// Takes `path::to::the::runtime; definitions…`, and has the compiler say which of its names are the same, on the way to
/// `expand!`. `rvg::sampler!` supplies the path.
#[proc_macro]
pub fn resolve(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand::resolve(&input.into()).into()
}

/// Expands the definitions.
#[proc_macro]
pub fn expand(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand::expand(input.into()).into()
}

/// Takes `path::to::the::runtime; definitions…`, and bakes each as a shape that laws draw from. It also bakes the
/// tables of small Poisson counts, as the static `POISSON`.
#[proc_macro]
pub fn shapes(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand::shapes(input.into()).into()
}
