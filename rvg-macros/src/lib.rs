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
mod manual;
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

/// Takes the name of a page in the calling crate's `docs/`, and gives its text for rustdoc.
#[proc_macro]
pub fn page(name: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let folder =
        std::path::Path::new(&std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join("docs");
    match manual::page(&folder, &name.to_string()).map_err(|error| format!("docs/{name}.md: {error}")) {
        Ok(text) => quote::quote!(#text).into(),
        Err(message) => quote::quote!(::core::compile_error!(#message)).into(),
    }
}
