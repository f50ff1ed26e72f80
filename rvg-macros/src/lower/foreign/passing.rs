//! How a value is passed to the user's own function, whose types the macro cannot see.

use crate::ir::Node;
use crate::lower::output::{Harm, Storage, argument_name};
use crate::lower::value::{Foreign, Integer, Items, Number, Scope, Value};
use crate::lower::{Lowering, bare, unsupported};
use crate::source::SourceId;
use crate::syntax::{Kind, Row, any_token};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use rvg_runtime::Operation;
use syn::Expr;

/// Nested calls repeat their arguments, so a call with more than this many is passed as a number.
const MOST_NESTED: usize = 8;
/// An integer up to this size is told by its nearest float and its last 32 bits.
const MOST_RESTORED: f64 = (1u128 << 70) as f64;

impl Foreign {
    /// Adds a number to those that the code is given.
    fn given(&mut self, number: SourceId) -> Ident {
        self.arguments.push(number);
        argument_name(self.arguments.len() - 1)
    }

    /// The code of `inner` as a part of this, which takes over its numbers.
    pub(super) fn nested(&mut self, inner: Foreign) -> TokenStream {
        let names: Vec<Ident> = inner.arguments.iter().map(|&number| self.given(number)).collect();
        renamed(inner.code, &names)
    }
}

/// The code, with these names for its arguments. A block that rebinds them would move what it should lend.
fn renamed(code: TokenStream, names: &[Ident]) -> TokenStream {
    let at = |token: TokenTree| match token {
        TokenTree::Group(group) => {
            let mut inner = proc_macro2::Group::new(group.delimiter(), renamed(group.stream(), names));
            inner.set_span(group.span());
            inner.into()
        }
        TokenTree::Ident(word) => {
            let place = (0..names.len()).find(|&place| word == argument_name(place));
            TokenTree::from(place.map_or(word, |place| names[place].clone()))
        }
        token => token,
    };
    code.into_iter().map(at).collect()
}

/// The value of some code, or that as an `f64` if it is another number and the function takes one.
fn widened_if_needed(code: TokenStream) -> TokenStream {
    quote!(({
        use __rvg::Widened as _;
        match __rvg::Passed::new(#code) {
            rvg_passed => match rvg_passed.wanted() {
                ::core::option::Option::Some(rvg_never) => rvg_never,
                ::core::option::Option::None => rvg_passed.pass(),
            }
        }
    }))
}

impl<'a> Lowering<'a> {
    /// The code for an argument of `callee`, which is given the numbers that this needs.
    pub fn passed(
        &mut self,
        argument: &'a Expr,
        callee: &mut Foreign,
        scope: &Scope<'a>,
    ) -> syn::Result<TokenStream> {
        let what = format!("an argument of `{}` that is no number and no whole slice", callee.label());
        let refusal = unsupported::refusal(argument, &what, "pass one of those");
        let borrow = matches!(bare(argument), Expr::Reference(_)).then(|| quote!(&));
        // Code that reads a list of lists has always been free to pass such a name as the reference that it is.
        let is_doubtful = |name: &Ident| self.maybe_references.contains(name) && self.reads_inner_lists;
        if matches!(bare(argument), Expr::Path(path) if path.path.get_ident().is_some_and(is_doubtful)) {
            return Err(refusal);
        }
        let number = match self.value(argument, scope)? {
            Value::Foreign(own) if !own.form.keeps_type() => return Err(refusal),
            Value::Foreign(own) if own.arguments.is_empty() => {
                return Ok(own.wrapped(|code| quote!(#borrow #code)).code);
            }
            // A call without x stays a number, so that it is made only once.
            Value::Foreign(own) if own.is_constant || self.varies(&own) => {
                let is_exact = own.is_constant || borrow.is_some();
                let code = callee.nested(own);
                return Ok(if is_exact { quote!(#borrow #code) } else { widened_if_needed(code) });
            }
            Value::Unread(_, cause) => return Err(cause),
            Value::Closure(..) | Value::Tuple(_) | Value::Condition(_) => return Err(refusal),
            Value::Sequence(sequence) => {
                let Items::Slice(slice, row) = &sequence.items else { return Err(refusal) };
                let (code, storage) = (&self.out.slices[*slice].code, &self.out.slices[*slice].storage);
                let is_kept = matches!((row, storage), (Row::Number(_), Storage::Borrowed));
                return Ok(if is_kept { code.clone() } else { quote!(&#code[..]) });
            }
            value => self.number_from(value, argument)?,
        };
        let has_own_types =
            self.definition.parameters().iter().any(|parameter| parameter.kind == Kind::Other);
        Ok(match &number.integer {
            Some(integer @ Integer { unless: None, .. }) => {
                let code = self.passed_integer(integer, callee);
                if borrow.is_some() { quote!(&(#code)) } else { code }
            }
            Some(_) => match self.row_of_constant(&number) {
                Some((_, row)) if borrow.is_some() => {
                    let code = callee.nested(row);
                    quote!(&#code)
                }
                Some((_, row)) => widened_if_needed(callee.nested(row)),
                // What is made of the user's values alone may be of any type.
                None if has_own_types => return Err(refusal),
                None => {
                    let name = callee.given(number.real);
                    quote!(#borrow #name)
                }
            },
            None if !matches!(bare(argument), Expr::Cast(_)) && self.may_be_single(number.real) => {
                // The literal makes it an `f64` where the function is generic.
                let name = callee.given(number.real);
                quote!(#borrow [0.0, #name as _][1])
            }
            None => {
                let name = callee.given(number.real);
                quote!(#borrow #name)
            }
        })
    }

    fn varies(&self, call: &Foreign) -> bool {
        call.arguments.len() <= MOST_NESTED && call.arguments.iter().any(|&id| self.out.graph.on_x(id))
    }

    /// An integer, with the digits that its float lacks.
    fn passed_integer(&mut self, integer: &Integer, callee: &mut Foreign) -> TokenStream {
        self.needs_digits(integer, Harm::Total);
        let rounded = callee.given(integer.value);
        let size = integer.bounds.hi.max(-integer.bounds.lo);
        if !integer.is_wide() || integer.exact.is_none() || size > MOST_RESTORED {
            return quote!(#rounded as _);
        }
        let (whole, bits) =
            (Number::integer(integer.value, integer.bounds, integer.exact.clone()), self.whole_constant(32));
        let last = callee.given(self.operate(Operation::Wrap, &whole, &bits).real);
        quote!((#rounded as i128 + (#last as i128 - #rounded as i128) as i32 as i128) as _)
    }

    /// Whether a number may be an `f32` in the user's code, since it is made from a parameter that has those.
    fn may_be_single(&self, number: SourceId) -> bool {
        let (graph, parameters) = (&self.out.graph, self.definition.parameters());
        let is_single = |token: &TokenTree| matches!(token, TokenTree::Ident(word) if word == "f32");
        let has_singles = |place: usize| {
            parameters
                .get(place)
                .is_some_and(|parameter| any_token(parameter.ty.to_token_stream(), &is_single))
        };
        let reads_single = |node: &Node| match *node {
            Node::Parameter(place) => has_singles(place),
            Node::Element(..) => {
                (0..parameters.len()).any(|place| parameters[place].kind == Kind::Data && has_singles(place))
            }
            _ => false,
        };
        graph.has(number, &reads_single)
    }
}
