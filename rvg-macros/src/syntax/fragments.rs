//! Keeps the grouping of `$e:expr` fragments.
//!
//! rustc hands a fragment to a macro in invisible brackets, and ignores those in what a macro hands back. So
//! `$e * 2.0` would come out as `1.0 + 1.0 * 2.0` wherever the user's own code is passed on.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use syn::Expr;

/// The tokens, with parentheses around every fragment that an operator beside it could break up.
pub fn parenthesised(tokens: TokenStream) -> TokenStream {
    let rebuild = |token: TokenTree| {
        let TokenTree::Group(group) = &token else { return token };
        let (delimiter, span) = match group.delimiter() {
            // The lint against needless parentheses spares those of a macro.
            Delimiter::None if binds_loosely(group.stream()) => {
                (Delimiter::Parenthesis, Span::mixed_site().located_at(group.span()))
            }
            delimiter => (delimiter, group.span()),
        };
        let mut rebuilt = Group::new(delimiter, parenthesised(group.stream()));
        rebuilt.set_span(span);
        rebuilt.into()
    };
    tokens.into_iter().map(rebuild).collect()
}

fn binds_loosely(fragment: TokenStream) -> bool {
    use Expr::{Binary, Cast, Closure, If, Match, Range, Reference, Unary};
    let is_negative = fragment.to_string().starts_with('-');
    syn::parse2(fragment).is_ok_and(|expr| {
        is_negative
            || matches!(
                expr,
                Binary(_) | Cast(_) | Closure(_) | If(_) | Match(_) | Range(_) | Reference(_) | Unary(_)
            )
    })
}
