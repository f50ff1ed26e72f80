//! Keeps lints off the user's code where the compiler sees only a part of its uses.
//!
//! An `#[allow]` is an error in a crate that forbids the lint. But what a macro has written is not linted, so the tokens
//! become the macro's own. They keep their places, for errors.

use super::words::{any_token, is_member};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};

fn adopted(mut token: TokenTree) -> TokenTree {
    token.set_span(Span::call_site().located_at(token.span()));
    token
}

/// Such code stays the user's, so that a crate which forbids it still sees it.
fn is_unsafe(code: &TokenStream) -> bool {
    any_token(code.clone(), &|token| matches!(token, TokenTree::Ident(word) if word == "unsafe"))
}

/// The code as the macro's own, but for the names that must keep their hygiene.
pub fn unlinted(code: TokenStream, keeps: &dyn Fn(&Ident) -> bool) -> TokenStream {
    if is_unsafe(&code) { code } else { all_adopted(code, keeps) }
}

fn all_adopted(code: TokenStream, keeps: &dyn Fn(&Ident) -> bool) -> TokenStream {
    let tokens: Vec<TokenTree> = code.into_iter().collect();
    let at = |(place, token): (usize, &TokenTree)| match token {
        TokenTree::Group(group) if group.delimiter() != Delimiter::None => {
            let mut inner = Group::new(group.delimiter(), all_adopted(group.stream(), keeps));
            inner.set_span(group.span());
            adopted(inner.into())
        }
        TokenTree::Group(group) => Group::new(Delimiter::None, all_adopted(group.stream(), keeps)).into(),
        // The crate of the first and the edition of the second go by their spans.
        TokenTree::Ident(word) if word == "$crate" || word == "gen" => token.clone(),
        TokenTree::Ident(word) if is_member(&tokens, place) || keeps(word) => token.clone(),
        TokenTree::Literal(_) => token.clone(),
        _ => adopted(token.clone()),
    };
    tokens.iter().enumerate().map(at).collect()
}

/// An item that is not reported as unused. A constant or a function is linted as ever from its name on.
pub fn may_be_unused(item: TokenStream) -> TokenStream {
    let tokens: Vec<TokenTree> = item.clone().into_iter().collect();
    let is_word = |token: &TokenTree, words: &[&str]| matches!(token, TokenTree::Ident(word) if words.iter().any(|known| word == known));
    let is_name = |token: &TokenTree| {
        let keywords = ["pub", "const", "static", "mut", "async", "extern", "fn"];
        matches!(token, TokenTree::Ident(_)) && !is_word(token, &keywords)
    };
    match tokens.iter().position(is_name) {
        Some(name) if !is_word(&tokens[name], &["use", "unsafe"]) => {
            let is_head = |place: usize, token: &TokenTree| {
                place <= name && matches!(token, TokenTree::Ident(word) if word != "gen")
            };
            let at = |(place, token)| if is_head(place, &token) { adopted(token) } else { token };
            tokens.into_iter().enumerate().map(at).collect()
        }
        _ => unlinted(item, &|_| false),
    }
}
