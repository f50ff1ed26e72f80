//! The user's own functions and constants, which stay as code.

use super::exact::Exact;
use super::output::argument_name;
use super::scope::Name;
use super::value::{Foreign, Integer, Items, Number, Scope, Value};
use super::{Call, Lowering, builtins};
use crate::errors::fail;
use crate::graph::{Id, Node};
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use rvg_runtime::Interval;
use syn::{Expr, ExprLit, ExprPath, Lit};

/// Collects the numbers and the constants in an argument. Reading those runs none of the user's code.
fn constants_in(argument: &Expr, found: &mut Vec<TokenStream>) {
    let mut number = |digits: &str| {
        found.extend(digits.parse().ok().filter(|value: &f64| value.is_finite()).map(f64::into_token_stream))
    };
    match super::bare(argument) {
        Expr::Lit(ExprLit { lit: Lit::Float(literal), .. }) => number(literal.base10_digits()),
        Expr::Lit(ExprLit { lit: Lit::Int(literal), .. }) => number(literal.base10_digits()),
        Expr::Path(path) if is_constant(&path.path) => found.push(path.to_token_stream()),
        Expr::Unary(unary) => constants_in(&unary.expr, found),
        Expr::Cast(cast) => constants_in(&cast.expr, found),
        Expr::Reference(reference) => constants_in(&reference.expr, found),
        Expr::Index(index) => constants_in(&index.expr, found),
        Expr::Binary(both) => {
            [&both.left, &both.right].into_iter().for_each(|side| constants_in(side, found))
        }
        Expr::Array(array) => array.elems.iter().for_each(|item| constants_in(item, found)),
        Expr::Tuple(tuple) => tuple.elems.iter().for_each(|item| constants_in(item, found)),
        Expr::Struct(value) => value.fields.iter().for_each(|field| constants_in(&field.expr, found)),
        Expr::Call(call) => call.args.iter().for_each(|item| constants_in(item, found)),
        _ => {}
    }
}

/// Whether a path is spelt as a constant is. One under a type may need its context to infer that type.
fn is_constant(path: &syn::Path) -> bool {
    let mut names = path.segments.iter().rev().map(|segment| segment.ident.to_string());
    names.next().is_some_and(|name| !name.contains(char::is_lowercase))
        && names.all(|name| !name.contains(char::is_uppercase))
}

impl Foreign {
    pub fn named(path: &ExprPath) -> Self {
        let name = path.to_token_stream();
        Self { code: name.clone(), name, arguments: Vec::new(), is_constant: true }
    }

    pub fn wrapped(self, wrap: impl FnOnce(TokenStream) -> TokenStream) -> Self {
        Self { code: wrap(self.code), ..self }
    }
}

impl<'a> Lowering<'a> {
    /// Whether tokens mean the same outside the definition: they name no local and call no built-in.
    fn stands_alone(&self, tokens: TokenStream, scope: &Scope<'a>) -> bool {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        let follows = |i: usize, marks: &str| {
            i > 0 && matches!(&tokens[i - 1], TokenTree::Punct(p) if marks.contains(p.as_char()))
        };
        tokens.iter().enumerate().all(|(i, token)| match token {
            TokenTree::Group(group) => self.stands_alone(group.stream(), scope),
            // A field, a method or the end of a path, but not the end of a range.
            TokenTree::Ident(_) if follows(i, ":") || (follows(i, ".") && !follows(i - 1, ".")) => true,
            TokenTree::Ident(ident) => {
                let called = matches!(tokens.get(i + 1), Some(TokenTree::Group(_)));
                self.local(&Name::of(ident), scope).is_none()
                    && !(called && builtins::exists(&ident.to_string()))
            }
            _ => true,
        })
    }

    /// `callee(arguments…)`. An argument that stands alone is passed as written, whatever its type.
    pub(super) fn foreign_call(
        &mut self,
        mut callee: Foreign,
        arguments: impl IntoIterator<Item = &'a Expr>,
        scope: &Scope<'a>,
    ) -> syn::Result<Value<'a>> {
        let mut written = Vec::new();
        callee.is_constant = false;
        for argument in arguments {
            if self.stands_alone(argument.to_token_stream(), scope) {
                written.push(argument.to_token_stream());
                constants_in(argument, &mut self.out.passed_on);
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
                Value::Number(Number { integer: Some(Integer { value, unless: None, .. }), .. }) => {
                    callee.arguments.push(value);
                    quote!(#name as _)
                }
                value => {
                    callee.arguments.push(self.number_from(value, argument)?.real);
                    quote!(#borrow #name)
                }
            });
        }
        Ok(Value::Foreign(callee.wrapped(|code| quote!(#code(#(#written),*)))))
    }

    /// The value of the user's code, which rustc may find to be an integer.
    pub(super) fn foreign_number(&mut self, foreign: Foreign) -> Number {
        let code = foreign.code.clone();
        let unused = std::iter::repeat_n(self.out.graph.constant(1.0), 1 + foreign.arguments.len());
        let type_of = self.out.call(Call { code: quote!(__rvg::Whole::type_of(|| #code)), label: None });
        let unless = Some(self.out.graph.intern(Node::Call(type_of, unused.collect())));
        let (is_constant, arguments) = (foreign.is_constant, foreign.arguments.clone());
        let value = self.foreign_node(foreign, quote!(#code as f64));
        let exact = if is_constant { Exact::named(&code) } else { Exact::of_call(&code, value, &arguments) };
        let exact = Some(exact).filter(|_| !self.out.graph.on_x(value));
        Number { real: value, integer: Some(Integer { value, unless, bounds: Interval::ENTIRE, exact }) }
    }

    /// A node that is −1 where the user's condition holds, and otherwise 1.
    pub(super) fn foreign_test(&mut self, foreign: Foreign) -> Id {
        let code = foreign.code.clone();
        self.foreign_node(foreign, quote!(if #code { -1.0 } else { 1.0 }))
    }

    fn foreign_node(
        &mut self,
        Foreign { code: written, name, arguments, .. }: Foreign,
        code: TokenStream,
    ) -> Id {
        let label = if arguments.is_empty() { written } else { name }.to_string().replace(' ', "");
        let call = self.out.call(Call { code, label: Some(label) });
        // Both sides of an `if` are evaluated, but the user's code must only run on the side that is taken.
        let on_x = arguments.iter().any(|&argument| self.out.graph.on_x(argument));
        let one = self.out.graph.constant(1.0);
        let guard = self.guarded(one, 0..self.path.len(), on_x);
        self.out.graph.intern(Node::Call(call, [vec![guard], arguments].concat()))
    }
}
