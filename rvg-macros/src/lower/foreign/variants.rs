//! Patterns on the user's own types. Only the compiler knows their variants, so it finds the one that fits.

use crate::errors::fail;
use crate::lower::value::{Condition, Foreign, Form, Number, Scope, Value};
use crate::lower::{Lowering, unsupported};
use crate::syntax::words;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use rvg_runtime::Interval;
use syn::{ExprMatch, Member, Pat, Path};

/// A pattern such as `Some(a)` or `Law::Power { index, .. }`, which only gives names to the fields of a variant.
struct Variant<'a> {
    path: &'a Path,
    fields: Vec<(Member, &'a Pat)>,
}

impl<'a> Lowering<'a> {
    /// The pattern as a variant of `own`, which must be part of a parameter.
    fn variant(&self, pattern: &'a Pat, own: &Foreign, scope: &Scope<'a>) -> Option<Variant<'a>> {
        let (path, fields): (_, Vec<(Member, &Pat)>) = match pattern {
            Pat::TupleStruct(tuple) => (&tuple.path, (0..).map(Member::from).zip(&tuple.elems).collect()),
            Pat::Struct(named) => {
                (&named.path, named.fields.iter().map(|field| (field.member.clone(), &*field.pat)).collect())
            }
            _ => return None,
        };
        let always_fits = |&(_, pattern): &(Member, &Pat)| match pattern {
            Pat::Ident(name) => name.subpat.is_none() && !self.names_constant(&name.ident, scope),
            pattern => matches!(pattern, Pat::Wild(_)),
        };
        let is_place = own.is_constant && self.uses_own_type(&own.code);
        (is_place && fields.iter().all(always_fits) && self.stands_alone(path.to_token_stream(), scope))
            .then_some(Variant { path, fields })
    }

    /// Declares the names of a variant's fields. They are read where they are used, which is where it fits.
    fn bind_fields(&mut self, variant: Variant<'a>, own: &Foreign, scope: &mut Scope<'a>) -> syn::Result<()> {
        let (path, field) = (variant.path, Ident::new("rvg_field", Span::mixed_site()));
        variant.fields.into_iter().try_for_each(|(member, pattern)| {
            let read = own.clone().wrapped(|code| {
                quote!((*match &#code {
                    #path { #member: #field, .. } => #field,
                    _ => ::core::unreachable!(),
                }))
            });
            let name = pattern.to_token_stream();
            let part = Foreign { name, is_constant: false, is_simple: false, form: Form::Part, ..read };
            self.bind(pattern, Value::Foreign(part), scope)
        })
    }

    /// Declares the names of a variant's pattern, and gives the condition under which it fits.
    pub fn fits_variant(
        &mut self,
        pattern: &'a Pat,
        value: Value<'a>,
        scope: &mut Scope<'a>,
    ) -> syn::Result<Condition> {
        if let Value::Foreign(own) = value
            && let Some(variant @ Variant { path, .. }) = self.variant(pattern, &own, scope)
        {
            self.bind_fields(variant, &own, scope)?;
            let test = own.wrapped(|code| quote!(::core::matches!(#code, #path { .. })));
            return Ok(Condition::Negative(self.foreign_test(test)));
        }
        let what = format!("the pattern `{}`", pattern.to_token_stream());
        unsupported::refuse(pattern, &what, "use numbers, ranges, names and tuples")
    }

    /// The place of the arm that fits, if the value is the user's and the compiler can be asked.
    pub fn numbered(
        &mut self,
        source: &'a ExprMatch,
        value: &Value<'a>,
        scope: &Scope<'a>,
    ) -> Option<Number> {
        let (Value::Foreign(own) | Value::Unread(own, _)) = value else { return None };
        let without_names = |pattern: &'a Pat| {
            let names_nothing = words(pattern.to_token_stream()).iter().all(|word| {
                word.ident == "_"
                    || (self.names_constant(&word.ident, scope) && !scope.is_of_block(&word.ident))
            });
            match self.variant(pattern, own, scope) {
                Some(Variant { path, .. }) => Some(quote!(#path { .. })),
                None => names_nothing.then(|| pattern.to_token_stream()),
            }
        };
        let patterns: Vec<TokenStream> =
            source.arms.iter().map(|arm| without_names(&arm.pat)).collect::<Option<_>>()?;
        let places = 0..patterns.len();
        let place = own.clone().wrapped(|code| quote!((match #code { #(#patterns => #places),* })));
        Some(Number::integer(
            self.foreign_number(place).real,
            Interval::new(0.0, patterns.len() as f64),
            None,
        ))
    }

    /// The arms from `first` on, given the value and the place of the one that fits it.
    pub fn numbered_arms(
        &mut self,
        source: &'a ExprMatch,
        first: usize,
        (value, place): (&Value<'a>, &Number),
        scope: &Scope<'a>,
    ) -> syn::Result<Value<'a>> {
        let Some(arm) = source.arms.get(first) else { return fail(source, "this `match` has no arms") };
        let body = |lowering: &mut Self| {
            let (mut scope, cells) = (scope.clone(), lowering.cells.len());
            if let Value::Foreign(own) = value
                && let Some(variant) = lowering.variant(&arm.pat, own, &scope)
            {
                lowering.bind_fields(variant, own, &mut scope)?;
            }
            let result = lowering.value(&arm.body, &scope);
            lowering.cells.truncate(cells);
            result
        };
        if first + 1 == source.arms.len() {
            return body(self);
        }
        let next = self.whole_constant(first as i128 + 1);
        let fits = self.less(place, &next, false);
        let rest = |lowering: &mut Self| lowering.numbered_arms(source, first + 1, (value, place), scope);
        self.either(&fits, body, rest, source)
    }
}
