//! The user's own functions and constants, which stay as code.

use super::value::{Foreign, Items, Scope, Value};
use super::{Call, Lowering, functions};
use crate::errors::fail;
use crate::graph::{Id, Node};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{Expr, Ident};

/// The name that a call's code has for one of the numbers it is given.
pub fn argument_name(place: usize) -> Ident {
    format_ident!("rvg_argument_{place}", span = Span::mixed_site())
}

impl Foreign {
    pub fn wrapped(self, wrap: impl FnOnce(TokenStream) -> TokenStream) -> Self {
        Self { code: wrap(self.code), ..self }
    }
}

/// Whether tokens mean the same outside the definition: they name no local and call no built-in.
fn stands_alone(tokens: TokenStream, scope: &Scope) -> bool {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    tokens.iter().enumerate().all(|(i, token)| match token {
        TokenTree::Group(group) => stands_alone(group.stream(), scope),
        TokenTree::Ident(_)
            if i > 0 && matches!(&tokens[i - 1], TokenTree::Punct(p) if ".:".contains(p.as_char())) =>
        {
            true
        }
        TokenTree::Ident(ident) => {
            let called = matches!(tokens.get(i + 1), Some(TokenTree::Group(_)));
            scope.get(ident).is_none() && !(called && functions::exists(&ident.to_string()))
        }
        _ => true,
    })
}

impl<'a> Lowering<'a> {
    /// `callee(arguments…)`. An argument that stands alone is passed as written, whatever its type.
    pub(super) fn foreign_call(
        &mut self,
        mut callee: Foreign,
        arguments: impl IntoIterator<Item = &'a Expr>,
        scope: &Scope<'a>,
    ) -> syn::Result<Value<'a>> {
        let mut written = Vec::new();
        for argument in arguments {
            if stands_alone(argument.to_token_stream(), scope) {
                written.push(argument.to_token_stream());
                continue;
            }
            let name = argument_name(callee.arguments.len());
            let borrow = matches!(super::bare(argument), Expr::Reference(_)).then(|| quote!(&));
            written.push(match self.value(argument, scope)? {
                Value::Foreign(foreign) if foreign.arguments.is_empty() => {
                    foreign.wrapped(|code| quote!(#borrow #code)).code
                }
                Value::Sequence(sequence) => match sequence.items {
                    Items::Slice(slice) => self.out.slices[slice].code.clone(),
                    _ => {
                        return fail(
                            argument,
                            "only numbers and whole slices can be passed to your own function",
                        );
                    }
                },
                Value::Number { integer: Some(id), .. } => {
                    callee.arguments.push(id);
                    quote!(#name as _)
                }
                value => {
                    callee.arguments.push(self.number_from(value, argument)?);
                    quote!(#borrow #name)
                }
            });
        }
        Ok(Value::Foreign(callee.wrapped(|code| quote!(#code(#(#written),*)))))
    }

    /// The value of the user's code as a node: a number, or 1 and 0 for a condition.
    pub(super) fn foreign_number(&mut self, foreign: Foreign, is_condition: bool) -> syn::Result<Id> {
        let Foreign { code, name, arguments } = foreign;
        let text = code.to_string();
        let label = if arguments.is_empty() { text } else { name.to_string() }.replace(' ', "");
        let code = if is_condition { quote!(if #code { 1.0 } else { 0.0 }) } else { quote!(#code as f64) };
        let known = self.out.calls.iter().position(|call| call.code.to_string() == code.to_string());
        let call = known.unwrap_or_else(|| {
            self.out.calls.push(Call { code, label });
            self.out.calls.len() - 1
        });
        // Both sides of an `if` are evaluated, but the user's code must only run on the side that is taken.
        let on_x = arguments.iter().any(|&argument| self.out.graph.on_x(argument));
        let one = self.out.graph.constant(1.0);
        let guard = self.guarded(one, 0..self.path.len(), on_x);
        Ok(self.out.graph.intern(Node::Call(call, [vec![guard], arguments].concat())))
    }
}
