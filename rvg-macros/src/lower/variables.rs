//! Lowers the closure of a joint density.

use super::value::Value;
use super::{Lowering, bare};
use crate::errors::fail;
use crate::ir::Node;
use crate::source::SourceId;
use crate::syntax::{Kind, kind_of};
use syn::{Expr, Pat};

impl<'a> Lowering<'a> {
    /// Lowers `|x, y, …| …`, with a variable for each of `count` ranges.
    pub fn joint_function(&mut self, key: &str, expr: &'a Expr, count: usize) -> syn::Result<SourceId> {
        let usage = format!("`{key}: |{}| …`", ["x", "y", "z", "w"][..count].join(", "));
        let Expr::Closure(closure) = bare(expr) else {
            return fail(expr, format!("`{key}` takes a closure with {count} variables, as in {usage}"));
        };
        if closure.inputs.len() != count {
            let (given, bars) = (closure.inputs.len(), (closure.inputs_begin, closure.inputs_end));
            let (open, inputs, close) = (bars.0, &closure.inputs, bars.1);
            let noun = if given == 1 { "variable" } else { "variables" };
            return fail(
                quote::quote!(#open #inputs #close),
                format!("this closure has {given} {noun}, and the support has {count} ranges; write {usage}"),
            );
        }
        for input in &closure.inputs {
            if let Pat::Type(typed) = input
                && kind_of(&typed.ty) != Kind::Real
            {
                return fail(&typed.ty, "the variables of a joint density are `f64`");
            }
        }
        let point: Vec<_> =
            (0..count as u8).map(|n| Value::real(self.out.verbatim().node(Node::Var(n)))).collect();
        self.body_at(closure, &point).1
    }
}
