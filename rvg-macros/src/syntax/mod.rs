//! Parses definitions. Expressions stay as `syn` trees, which keep the spans for errors.

mod annotation;
mod bake;
mod expansions;
mod fragments;
mod hygiene;
mod imports;
mod items;
mod keys;
mod lending;
mod limits;
mod output;
mod parameters;
mod types;
mod unlinted;
mod words;

pub use annotation::Annotation;
pub use bake::{Bake, ShapeRange};
pub use expansions::Expansions;
pub use hygiene::{Hygiene, Name, question};
pub use imports::{Imports, Segments};
pub use items::Invocation;
pub use keys::{Key, Keys};
pub use parameters::Parameter;
pub use types::{IntegerType, Kind, Row, bare_type, element_type, is_slice_of_reals, kind_of, referent};
pub use unlinted::{may_be_unused, unlinted};
pub use words::{Word, any_token, assigned, is_mark, mentions, words};

use crate::errors::Errors;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use std::rc::Rc;
use syn::parse::{ParseStream, Parser};
use syn::{Attribute, Expr, ExprTuple, Ident, Item, Token, Visibility};

/// An expression without its parentheses, visible or not.
pub fn bare(mut expr: &Expr) -> &Expr {
    loop {
        expr = match expr {
            Expr::Group(group) => &group.expr,
            Expr::Paren(paren) => &paren.expr,
            _ => return expr,
        };
    }
}

/// One `struct` of a `sampler!`.
pub struct Definition {
    /// The attributes that carry over.
    pub attributes: Vec<Attribute>,
    pub annotation: Option<Annotation>,
    /// `#[proved]`.
    pub proved: Option<Attribute>,
    /// `#[quick]`.
    pub quick: Option<Attribute>,
    pub bake: Option<Bake>,
    pub visibility: Visibility,
    pub name: Ident,
    /// `None` without parentheses: the sampler is baked.
    pub parameters: Option<Vec<Parameter>>,
    /// The type of a draw, or of each variable of a joint one.
    pub output: Ident,
    pub keys: Keys,
    /// The constants, functions and imports of its invocation.
    pub items: Rc<[Item]>,
    pub hygiene: Rc<Hygiene>,
    pub expansions: Expansions,
}

impl Definition {
    /// Nothing if not even the name could be made out.
    pub fn parse(item: TokenStream, errors: &mut Errors) -> Option<Self> {
        let mut tokens: Vec<TokenTree> = item.into_iter().collect();
        let body = match tokens.last() {
            Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace => Some(group.clone()),
            _ => None,
        };
        tokens.truncate(tokens.len() - usize::from(body.is_some()));
        let head: TokenStream = tokens.into_iter().collect();
        errors.take(limits::check(head.clone()))?;
        let parsed = (|input: ParseStream| Self::parse_head(input, errors)).parse2(head);
        let (mut definition, written) = errors.take(parsed)?;
        match body {
            Some(body) => definition.parse_body(&body, errors),
            None => errors.at(
                &definition.name,
                "a definition needs its keys in braces: `{ support: .., log_density: |x| … }`",
            ),
        }
        let count = definition.joint_support().map(|tuple| tuple.elems.len());
        let written = written.and_then(|ty| errors.take(output::element(&ty, count)));
        definition.output = output::settled(written, &definition.keys, errors);
        Some(definition)
    }

    /// It also gives the type after `->`.
    fn parse_head(input: ParseStream, errors: &mut Errors) -> syn::Result<(Self, Option<syn::Type>)> {
        let all = input.call(Attribute::parse_outer)?;
        let visibility = input.parse()?;
        if input.parse::<Token![struct]>().is_err() {
            return Err(
                input.error("expected a definition: `struct Name { support: .., log_density: |x| … }`")
            );
        }
        let name: Ident = input.parse()?;
        let mut parameters = None;
        if input.peek(syn::token::Paren) {
            let list;
            syn::parenthesized!(list in input);
            parameters = Some(Parameter::parse_all(&list, errors)?);
        }
        let written = if input.parse::<Token![->]>().is_ok() { Some(input.parse()?) } else { None };
        let rest: TokenStream = input.parse()?;
        if !rest.is_empty() && rest.to_string() != ";" {
            errors
                .at(rest, "a sampler takes no generics; only parameters in parentheses may follow its name");
        }
        let (mut attributes, mut annotation, mut proved, mut quick, mut bake) =
            (Vec::new(), None, None, None, None);
        for attribute in all {
            if attribute.path().is_ident("method") {
                if annotation.is_some() {
                    errors.at(&attribute, "a sampler has only one `#[method(…)]`");
                }
                annotation = Annotation::parse(&attribute, errors).or(annotation);
            } else if attribute.path().is_ident("proved") {
                errors.take(attribute.meta.require_path_only().map(drop));
                proved = Some(attribute);
            } else if attribute.path().is_ident("quick") {
                errors.take(attribute.meta.require_path_only().map(drop));
                quick = Some(attribute);
            } else if attribute.path().is_ident("bake") {
                if bake.is_some() {
                    errors.at(&attribute, "a sampler has only one `#[bake]`; list both ranges in it");
                }
                bake = errors.take(Bake::parse(attribute, parameters.as_deref().unwrap_or_default()));
            } else {
                attributes.push(attribute);
            }
        }
        let definition = Self {
            attributes,
            annotation,
            proved,
            quick,
            bake,
            visibility,
            name,
            parameters,
            output: quote::format_ident!("f64"),
            keys: Keys::default(),
            items: Rc::default(),
            hygiene: Rc::default(),
            expansions: Expansions::default(),
        };
        Ok((definition, written))
    }

    fn parse_body(&mut self, body: &Group, errors: &mut Errors) {
        if errors.take(limits::check(body.stream())).is_some() {
            self.keys = Keys::parse(fragments::parenthesised(body.stream()), &self.name, errors);
        }
    }

    /// The support, if it is a tuple with a range in it.
    pub fn joint_support(&self) -> Option<&ExprTuple> {
        let Expr::Tuple(tuple) = bare(self.keys.get(Key::Support)?) else { return None };
        tuple.elems.iter().any(|element| matches!(bare(element), Expr::Range(_))).then_some(tuple)
    }

    pub fn draws_integers(&self) -> bool {
        IntegerType::named(&self.output.to_string()).is_some()
    }

    /// In a `pmf`, the type of the variable.
    pub fn variable_type(&self) -> Ident {
        output::of_variable(&self.keys).unwrap_or_else(|| self.output.clone())
    }

    pub fn ranges(&self) -> &[ShapeRange] {
        self.bake.as_ref().map_or(&[], |bake| &bake.ranges)
    }

    pub fn parameters(&self) -> &[Parameter] {
        self.parameters.as_deref().unwrap_or_default()
    }

    /// The user's code, for a place that has only a reference to each parameter that the sampler owns.
    pub fn with_lent_parameters(&self, code: TokenStream) -> TokenStream {
        let lent = self.parameters().iter().filter(|parameter| parameter.is_lent());
        lent.fold(code, |code, parameter| lending::dereferenced(code, &parameter.name))
    }
}
