//! What lowering leaves behind.

use crate::ir::{Graph, Grid, Id, Table};
use crate::source::{SourceId, Verbatim};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use std::collections::HashMap;

/// A piece of the user's own code that gives an `f64`.
pub struct Call {
    /// The code, with `argument_name`s for the numbers that it is given.
    pub code: TokenStream,
    /// Its name in formulas; nothing for code that only refines what the graph has without it.
    pub label: Option<String>,
    /// Why it was not lowered, if it is more than a call of something from outside.
    pub cause: Option<String>,
    /// Whether it only reads data at the indices that it is given, and so may run anywhere.
    pub is_read: bool,
}

impl Call {
    /// Code that only refines what the graph has without it.
    pub fn refining(code: TokenStream) -> Self {
        Self { code, label: None, cause: None, is_read: false }
    }

    /// Why nothing is proved of it.
    pub fn blame(&self) -> Option<String> {
        self.cause.clone().or_else(|| self.label.as_ref().map(|label| format!("`{label}` is your own code")))
    }
}

/// Something that is accepted, but may not be what the user meant.
pub struct Warning {
    pub place: Span,
    pub message: String,
}

/// One column of data: of a parameter, or of a constant of the user's.
pub struct Slice {
    pub code: TokenStream,
    pub label: String,
    pub storage: Storage,
}

impl Slice {
    pub(super) fn counted(code: TokenStream, label: String) -> Self {
        Self { code, label, storage: Storage::Count }
    }

    /// The data that a call gives. A sampler can keep only a reference, and the macro cannot see whether this is one.
    /// So the first slice is the reference if there is any, and the second is read.
    pub(super) fn of_call(call: &TokenStream, label: &str) -> [Self; 2] {
        let kept = quote!(match ({
            struct RvgGiven<T>(T);
            impl<'a, T: ?::core::marker::Sized> RvgGiven<&'a T> {
                fn kept(self) -> ::core::option::Option<&'a T> { ::core::option::Option::Some(self.0) }
            }
            RvgGiven
        })(#call).kept() {
            ::core::option::Option::Some(rvg_kept) => rvg_kept,
            ::core::option::Option::None => &[],
        });
        let kept = quote!({
            trait RvgOwned: ::core::marker::Sized {
                fn kept(self) -> ::core::option::Option<&'static [f64]> { ::core::option::Option::None }
            }
            impl<T> RvgOwned for T {}
            #kept
        });
        [
            Self { code: kept, label: format!("&{label}"), storage: Storage::Borrowed },
            Self { code: call.clone(), label: label.into(), storage: Storage::Remade },
        ]
    }
}

pub enum Storage {
    /// The code gives a `&[f64]`, which the sampler keeps.
    Borrowed,
    /// The code gives rows, which are read where they are needed: this part of each.
    Column(TokenStream),
    /// Only how many rows there are is read, since they are of the user's type.
    Count,
    /// The slice before it is read; or if that is empty, the `Vec` or the array that the code makes anew.
    Remade,
}

/// What `new` must check before it uses the data.
pub enum Precondition {
    Lengths([String; 2], [SourceId; 2]),
    /// A count of the indices that miss some data.
    Indices {
        label: String,
        length: SourceId,
        misses: SourceId,
    },
    /// The length of an index range.
    Terms(SourceId),
    /// A table of knots, and its constants.
    Knots(Table, Vec<SourceId>),
    /// A table in two coordinates, and the constants of its lists.
    Grid(Grid, Vec<SourceId>),
}

impl Precondition {
    pub fn nodes(&self) -> Vec<Id> {
        match *self {
            Self::Lengths(_, [a, b]) => vec![a.id(), b.id()],
            Self::Indices { length, misses, .. } => vec![length.id(), misses.id()],
            Self::Terms(id) => vec![id.id()],
            Self::Knots(_, ref constants) | Self::Grid(_, ref constants) => {
                constants.iter().map(|constant| constant.id()).collect()
            }
        }
    }
}

/// An integer that an operation needs to its last digit.
pub struct Rounding {
    /// Above zero where it is too large.
    pub excess: SourceId,
    pub harm: Harm,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Harm {
    /// The result is arbitrary, as a remainder is.
    Total,
    /// A difference is off by the rounding, which matters only if it is small.
    Difference,
    /// A quotient, which this node rounds, may be off by one.
    Quotient(Option<Id>),
}

/// A graph, and what its numbered nodes stand for.
#[derive(Default)]
pub struct Lowered {
    pub graph: Graph,
    pub calls: Vec<Call>,
    pub slices: Vec<Slice>,
    pub preconditions: Vec<Precondition>,
    /// The names that were taken for `f64` constants, and those constants.
    pub assumed: Vec<(syn::Path, &'static str)>,
    /// The built-in functions that are called by a bare name, which one of the user's may have too.
    pub bare_names: Vec<Ident>,
    /// The names that were taken for those of `use rvg::math::*`, each with the name of the library in that.
    pub globbed: Vec<(String, Ident)>,
    /// The literals and named constants in arguments that the user's own functions are given as written.
    pub passed_on: Vec<TokenStream>,
    pub warnings: Vec<Warning>,
    pub roundings: Vec<Rounding>,
    /// The source of each operation that has a domain, for errors.
    pub origins: HashMap<Id, TokenStream>,
    /// Under `#[quick]`, the smallest source of each number on x.
    pub terms: HashMap<Id, TokenStream>,
}

impl Lowered {
    /// The constructors of the form as written.
    pub fn verbatim(&mut self) -> Verbatim<'_> {
        Verbatim::on(&mut self.graph)
    }

    /// The number of a call.
    pub(super) fn call(&mut self, call: Call) -> usize {
        let text = call.code.to_string();
        self.calls.iter().position(|known| known.code.to_string() == text).unwrap_or_else(|| {
            self.calls.push(call);
            self.calls.len() - 1
        })
    }

    /// Whether it uses names of the user's, which the compiler cannot evaluate.
    pub fn has_own_code(&self) -> bool {
        self.calls.iter().any(|call| call.label.is_some())
    }
}

/// The name that a call's code has for one of the numbers it is given.
pub fn argument_name(place: usize) -> Ident {
    format_ident!("rvg_argument_{place}", span = Span::mixed_site())
}
