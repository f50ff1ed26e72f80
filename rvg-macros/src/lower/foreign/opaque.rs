//! What cannot be lowered is left for the compiler, if the sampler is built at run time.
//!
//! Such code runs as it was written, after the `let`s that it uses, so its types and its meaning are Rust's. A part
//! without x is evaluated once. Otherwise the whole closure is left, and can only be checked at points.

use crate::ir::Node;
use crate::lower::Lowering;
use crate::lower::builtins;
use crate::lower::output::argument_name;
use crate::lower::value::{Foreign, Scope, Value};
use crate::source::SourceId;
use crate::syntax::{Name, any_token, unlinted, words};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Expr, ExprClosure};

/// How much of everything there was before an attempt.
pub struct Mark {
    errors: usize,
    calls: usize,
    slices: usize,
    preconditions: usize,
    assumed: usize,
    bare_names: usize,
    passed_on: usize,
    warnings: usize,
    roundings: usize,
    escapes: usize,
    cells: usize,
}

/// Whether code may leave the closure or the loop that is around it.
fn may_exit(code: &TokenStream) -> bool {
    let has = |words: &[&str]| {
        any_token(code.clone(), &|token| {
            !matches!(token, TokenTree::Literal(_)) && words.contains(&token.to_string().as_str())
        })
    };
    has(&["return", "?"]) || (has(&["break", "continue"]) && !has(&["for", "while", "loop"]))
}

/// Whether the compiler needs to see how a value is used to know its type.
fn needs_context(expr: &Expr) -> bool {
    let Expr::MethodCall(call) = crate::lower::bare(expr) else { return false };
    let is_generic =
        ["into", "try_into", "parse", "sum", "product", "collect"].iter().any(|name| call.method == name);
    (is_generic && call.turbofish.is_none())
        || (call.method.to_string().starts_with("unwrap") || call.method == "expect")
            && needs_context(&call.receiver)
}

/// The code, after the `let`s that it uses; nothing if it uses x or a variable that changes.
pub fn with_its_lets(code: &dyn ToTokens, scope: &Scope) -> Option<TokenStream> {
    let names = |code: TokenStream| words(code).into_iter().map(|word| scope.name(&word.ident));
    let mut code = code.to_token_stream();
    let mut wanted: Vec<Name> = names(code.clone()).collect();
    let same_let =
        |a: Option<&syn::Local>, b: Option<&syn::Local>| a.zip(b).is_some_and(|(a, b)| std::ptr::eq(a, b));
    for locals in scope.locals.chunk_by(|a, b| same_let(a.source, b.source)).rev() {
        if locals.iter().any(|local| wanted.iter().any(|name| name.spelling == local.name.spelling)) {
            let source = locals[0].source?;
            wanted.retain(|name| locals.iter().all(|local| local.name != *name));
            wanted.extend(names(source.init.as_ref()?.expr.to_token_stream()));
            code = quote!(#source #code);
        }
    }
    for level in scope.levels().filter(|level| level.outer.is_some()) {
        let items = &level.items;
        code = quote!(#(#items)* { #code });
    }
    Some(code).filter(|code| !may_exit(code))
}

impl<'a> Lowering<'a> {
    pub fn mark(&self) -> Mark {
        let out = &self.out;
        Mark {
            errors: self.errors.count(),
            calls: out.calls.len(),
            slices: out.slices.len(),
            preconditions: out.preconditions.len(),
            assumed: out.assumed.len(),
            bare_names: out.bare_names.len(),
            passed_on: out.passed_on.len(),
            warnings: out.warnings.len(),
            roundings: out.roundings.len(),
            escapes: self.escapes.len(),
            cells: self.cells.len(),
        }
    }

    /// Forgets an attempt. Its nodes stay in the graph, where nothing leads to them.
    pub fn rewind(&mut self, mark: Mark) {
        let out = &mut self.out;
        self.errors.truncate(mark.errors);
        out.calls.truncate(mark.calls);
        out.slices.truncate(mark.slices);
        out.preconditions.truncate(mark.preconditions);
        out.assumed.truncate(mark.assumed);
        out.bare_names.truncate(mark.bare_names);
        out.passed_on.truncate(mark.passed_on);
        out.warnings.truncate(mark.warnings);
        out.roundings.truncate(mark.roundings);
        self.escapes.truncate(mark.escapes);
        self.cells.truncate(mark.cells);
        self.constants.clear();
    }

    pub fn has_called_since(&self, mark: &Mark) -> bool {
        self.out.calls[mark.calls..].iter().any(|call| call.label.is_some())
            || self.out.slices.len() > mark.slices
    }

    /// The first error of an attempt.
    pub fn failure<T>(&self, mark: &Mark, result: &syn::Result<T>) -> Option<syn::Error> {
        self.errors.since(mark.errors).or(result.as_ref().err()).cloned()
    }

    pub fn may_leave(&self) -> bool {
        self.definition.parameters.is_some() && !self.is_mistaken
    }

    /// The result of lowering `expr`, or if that failed and it is free of x, its code.
    pub fn or_as_written(
        &mut self,
        mark: Mark,
        result: syn::Result<Value<'a>>,
        expr: &Expr,
        scope: &Scope<'a>,
    ) -> syn::Result<Value<'a>> {
        let Some(cause) = self.failure(&mark, &result).filter(|_| self.may_leave() && !scope.is_plain) else {
            return result;
        };
        // What has no value is of use only as a part of something larger.
        let is_statement = matches!(result, Ok(Value::Unit))
            || matches!(
                expr,
                Expr::ForLoop(_)
                    | Expr::While(_)
                    | Expr::Macro(_)
                    | Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(_) | syn::Lit::Char(_), .. })
            );
        let Some(code) = with_its_lets(expr, scope).filter(|_| !is_statement && !needs_context(expr)) else {
            return result;
        };
        self.rewind(mark);
        let code = self.with_built_ins(&code, scope);
        Ok(Value::Unread(Foreign::as_written(code, expr.to_token_stream()), cause))
    }

    /// The result of lowering the closure of a key, or if that failed, a call of it.
    pub fn or_called(
        &mut self,
        mark: Mark,
        result: syn::Result<SourceId>,
        closure: &ExprClosure,
        scope: &Scope<'a>,
    ) -> syn::Result<SourceId> {
        let Some(cause) = self.failure(&mark, &result).filter(|_| self.may_leave()) else { return result };
        self.rewind(mark);
        self.steps = 0;
        let place = Ident::new("as_written", cause.span());
        let cause = format!(
            "the closure runs as it was written, since {}",
            cause.to_string().split(';').next().unwrap_or_default()
        );
        super::code::numbers_among(closure.to_token_stream(), &mut self.out.passed_on);
        let (x, argument) = (self.out.verbatim().node(Node::X), argument_name(0));
        let call = match self.variable.map(|_| self.definition.variable_type()) {
            Some(ty) => quote!(__rvg::plain::call_at(#closure, #argument as #ty)),
            None => quote!(__rvg::plain::call(#closure, #argument)),
        };
        let code = self.with_built_ins(&call, scope);
        let foreign = Foreign { arguments: vec![x], ..Foreign::as_written(code.clone(), quote!(#place)) };
        Ok(self.foreign_node(foreign, code, Some(cause)))
    }

    /// A block of `code`, in which the built-ins that it calls by their bare names are declared.
    pub fn with_built_ins(&mut self, code: &TokenStream, scope: &Scope<'a>) -> TokenStream {
        let (mut names, mut functions) = (Vec::new(), Vec::new());
        for word in words(code.clone()).into_iter().filter(|word| word.is_called) {
            let (name, is_parameter) =
                (word.ident.clone(), self.parameter_place(&scope.name(&word.ident), false).is_some());
            let is_own = is_parameter || scope.is_declared(&name) || names.contains(&name);
            if let Some(function) = builtins::as_function(&name, word.arguments).filter(|_| !is_own) {
                functions.push(function);
                names.push(name);
            }
        }
        names.retain(|name| !self.out.bare_names.contains(name));
        self.out.bare_names.append(&mut names);
        let is_string =
            |token: &TokenTree| matches!(token, TokenTree::Literal(text) if text.to_string().contains('{'));
        let has_strings = any_token(code.clone(), &is_string);
        // A part of the code may have no use for what the rest would. A name in a string, such as `"{t}"`, goes by that.
        let keeps = |word: &Ident| {
            let captured = |token: &TokenTree| matches!(token, TokenTree::Literal(text) if text.to_string().contains(&word.to_string()) && text.to_string().contains('{'));
            self.definition.hygiene.is_shared(word)
                || word.to_string().starts_with("rvg_")
                || self.parameter_place(&scope.name(word), false).is_some()
                || (has_strings && any_token(code.clone(), &captured))
        };
        let code = unlinted(quote!(#(#functions)* #code), &keeps);
        quote!(::core::convert::identity({ #[allow(clippy::let_and_return)] { #code } }))
    }
}
