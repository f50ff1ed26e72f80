//! The user's own functions and constants, which stay as code.

use crate::ir::{Node, form};
use crate::lower::builtins;
use crate::lower::exact::Exact;
use crate::lower::output::argument_name;
use crate::lower::value::{Condition, Foreign, Form, Integer, Number, Scope, Value};
use crate::lower::{Call, Lowering};
use crate::source::SourceId;
use crate::syntax::{Word, words};
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use rvg_runtime::Interval;
use syn::{Expr, ExprLit, Lit};

/// Collects the numbers and the constants in an argument. Reading those runs none of the user's code.
fn constants_in(argument: &Expr, found: &mut Vec<TokenStream>) {
    let mut number = |digits: &str| {
        found.extend(digits.parse().ok().filter(|value: &f64| value.is_finite()).map(f64::into_token_stream))
    };
    match crate::lower::bare(argument) {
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

/// Collects the numbers that are written anywhere in some code.
pub fn numbers_among(code: TokenStream, found: &mut Vec<TokenStream>) {
    for token in code {
        match token {
            TokenTree::Group(group) => numbers_among(group.stream(), found),
            TokenTree::Literal(literal) => {
                constants_in(&Expr::Lit(ExprLit { attrs: Vec::new(), lit: Lit::new(literal) }), found)
            }
            _ => {}
        }
    }
}

/// Whether a path is spelt as a constant is. One under a type may need its context to infer that type.
fn is_constant(path: &syn::Path) -> bool {
    let mut names = path.segments.iter().rev().map(|segment| segment.ident.to_string());
    names.next().is_some_and(|name| !name.contains(char::is_lowercase))
        && names.all(|name| !name.contains(char::is_uppercase))
}

impl Foreign {
    pub fn named(path: &dyn ToTokens) -> Self {
        let name = path.to_token_stream();
        Self {
            code: name.clone(),
            name,
            arguments: Vec::new(),
            is_constant: true,
            is_simple: true,
            form: Form::Same,
        }
    }

    /// Code that could not be lowered.
    pub fn as_written(code: TokenStream, name: TokenStream) -> Self {
        Self { code, name, arguments: Vec::new(), is_constant: false, is_simple: false, form: Form::Same }
    }

    /// Its name in formulas and reports.
    pub fn label(&self) -> String {
        if self.arguments.is_empty() && self.is_simple { &self.code } else { &self.name }
            .to_string()
            .replace(' ', "")
    }

    /// The row at a position of the data that this names.
    pub fn row(&self, position: SourceId) -> Self {
        let (code, index) = (&self.code, argument_name(self.arguments.len()));
        Self {
            code: quote!(#code[#index as usize]),
            arguments: [&self.arguments[..], &[position]].concat(),
            form: Form::Row,
            ..self.clone()
        }
    }

    pub fn wrapped(self, wrap: impl FnOnce(TokenStream) -> TokenStream) -> Self {
        Self { code: wrap(self.code), form: Form::Same, ..self }
    }
}

impl<'a> Lowering<'a> {
    /// Whether tokens mean the same outside the definition: they name no local and call no built-in.
    pub fn stands_alone(&self, tokens: TokenStream, scope: &Scope<'a>) -> bool {
        words(tokens).iter().all(|Word { ident, is_called, .. }| {
            let is_built_in = *is_called
                && !scope.is_plain
                && !scope.is_declared(ident)
                && builtins::exists(&ident.to_string());
            self.local(&scope.name(ident), scope).is_none() && !is_built_in && self.is_visible(ident, scope)
        })
    }

    /// `callee(arguments…)`. An argument that stands alone is passed as written, whatever its type.
    pub fn foreign_call(
        &mut self,
        mut callee: Foreign,
        arguments: impl IntoIterator<Item = &'a Expr>,
        scope: &Scope<'a>,
    ) -> syn::Result<Value<'a>> {
        let (mut written, arguments): (_, Vec<_>) = (Vec::new(), arguments.into_iter().collect());
        callee.is_constant = false;
        let mut rows = self.lent_rows(&arguments, scope).into_iter();
        for argument in arguments {
            if self.stands_alone(argument.to_token_stream(), scope) {
                written.push(argument.to_token_stream());
                constants_in(argument, &mut self.out.passed_on);
            } else if let Some(row) = rows.next() {
                written.push(callee.nested(row));
            } else {
                written.push(self.passed(argument, &mut callee, scope)?);
            }
        }
        Ok(Value::Foreign(callee.wrapped(|code| quote!(#code(#(#written),*)))))
    }

    pub fn foreign_method(
        &mut self,
        receiver: Foreign,
        call: &'a syn::ExprMethodCall,
        scope: &Scope<'a>,
    ) -> syn::Result<Value<'a>> {
        let (method, turbofish) = (&call.method, &call.turbofish);
        let callee = Foreign {
            name: {
                let name = &receiver.name;
                quote!(#name.#method)
            },
            ..receiver
        };
        self.foreign_call(callee.wrapped(|code| quote!(#code.#method #turbofish)), &call.args, scope)
    }

    /// The value of the user's code, which rustc may find to be an integer.
    pub fn foreign_number(&mut self, foreign: Foreign) -> Number {
        let code = foreign.code.clone();
        let unused = std::iter::repeat_n(self.out.verbatim().constant(1.0), 1 + foreign.arguments.len());
        let type_of = self.out.call(Call::refining(quote!(__rvg::Whole::type_of(|| #code))));
        let unless = Some(self.out.verbatim().node(Node::Call(type_of, unused.collect())));
        let (is_constant, arguments) = (foreign.is_constant, foreign.arguments.clone());
        let value = self.foreign_node(foreign, quote!(__rvg::Primitive::real(#code)), None);
        let exact = if is_constant && arguments.is_empty() {
            Exact::named(&code)
        } else {
            Exact::of_call(&code, value, &arguments)
        };
        let exact = Some(exact).filter(|_| !self.out.graph.on_x(value));
        Number { real: value, integer: Some(Integer { value, unless, bounds: Interval::ENTIRE, exact }) }
    }

    /// A node that is −1 where the user's condition holds, and otherwise 1.
    pub fn foreign_test(&mut self, foreign: Foreign) -> SourceId {
        let code = foreign.code.clone();
        self.foreign_node(foreign, quote!(if #code { -1.0 } else { 1.0 }), None)
    }

    /// A node for `code`, which makes an `f64` of the user's.
    pub fn foreign_node(&mut self, foreign: Foreign, code: TokenStream, cause: Option<String>) -> SourceId {
        let (label, arguments) = (Some(foreign.label()), foreign.arguments);
        let call = self.out.call(Call { code, label, cause, is_read: false });
        // Both sides of an `if` are evaluated, but the user's code must only run on the side that is taken.
        let on_x = arguments.iter().any(|&argument| self.out.graph.on_x(argument));
        let one = self.out.verbatim().constant(1.0);
        let guard = self.unescaped(one, on_x);
        let guard = self.guarded(guard, 0..self.path.len(), on_x);
        // A part such as `y.last().unwrap()` is computed before the loop that it is in, which may have no rounds.
        // It is then 1, since it may be a factor of the empty sum.
        let graph = &mut self.out.verbatim();
        let mut has_rounds = Condition::always(graph, true);
        for &(count, _) in self.loops.iter().filter(|_| !foreign.is_simple) {
            if graph.loops(count) == 0 {
                has_rounds = has_rounds
                    .and_unless_known(Condition::Negative(graph.exact(&form!(-1.0 * u), &[count])), graph);
            }
        }
        let guard = has_rounds.guard(graph, guard, false);
        let value = graph.node(Node::Call(call, [vec![guard], arguments].concat()));
        let result = has_rounds.choose(graph, value, one);
        self.note_term(value, &foreign.name);
        result
    }
}
