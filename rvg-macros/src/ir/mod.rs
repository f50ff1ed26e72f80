//! The expression graph: its nodes, what is known of its functions, and how it is printed.
//!
//! Equal expressions are one node, and a node's children come before it. Every pass visits a node once, so
//! work grows with the size of the source and not with that of the expression written out.

mod functions;
mod graph;
mod node;
mod print;
mod structure;
mod tables;

pub(crate) use functions::form;
pub use functions::{
    Binary, Domain, Form, Growth, LOG2, LOG10, Logarithm, Naming, Pieces, Plain, Poles, Sign, Unary,
};
pub use graph::{Flaws, Graph, Jumps};
pub use node::{Fact, Fold, Function, Grid, Id, Node};
pub use print::{Names, formula};
pub use tables::{Column, Columns, Integral, Request, Table};
