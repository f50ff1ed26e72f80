//! Writes `(*name)` for each use of a parameter, in code that has only a reference to it.
//!
//! A name that a pattern declares anew is left alone as far as that reaches. Whatever is missed is a type error.

use super::words::{is_mark, is_member, mentions};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::quote;
use std::ops::Range;
use syn::ext::IdentExt;

/// A pattern, and the tokens that see its names.
struct Binding {
    pattern: Range<usize>,
    reach: Range<usize>,
}

struct Tokens(Vec<TokenTree>);

impl Tokens {
    fn is_word(&self, place: usize, word: &str) -> bool {
        matches!(self.0.get(place), Some(TokenTree::Ident(ident)) if ident == word)
    }

    fn is_block(&self, place: usize) -> bool {
        matches!(self.0.get(place), Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace)
    }

    fn is_arrow(&self, place: usize) -> bool {
        is_mark(&self.0, place, "=") && is_mark(&self.0, place + 1, ">")
    }

    /// The first place from `start` on that passes a test, or the end.
    fn find(&self, start: usize, test: impl Fn(usize) -> bool) -> usize {
        (start..self.0.len()).find(|&place| test(place)).unwrap_or(self.0.len())
    }

    fn mark(&self, start: usize, marks: &str) -> usize {
        self.find(start, |place| is_mark(&self.0, place, marks))
    }

    /// What the token at a place declares, if it is a `let`, a `for`, the start of a closure or the `=>` of an arm.
    fn binding(&self, place: usize) -> Option<Binding> {
        let (before, next) = (place.wrapping_sub(1), place + 1);
        let opens = place == 0 || is_mark(&self.0, before, ",=&;>") || self.is_word(before, "move");
        if self.is_word(place, "let") && !self.is_word(before, "if") && !self.is_word(before, "while") {
            Some(Binding { pattern: next..self.mark(next, "=;"), reach: self.mark(next, ";")..self.0.len() })
        } else if self.is_word(place, "let") || self.is_word(place, "for") {
            let end = self.find(next, |place| is_mark(&self.0, place, "=") || self.is_word(place, "in"));
            let block = self.find(end, |place| self.is_block(place));
            Some(Binding { pattern: next..end, reach: block..block + 1 })
        } else if is_mark(&self.0, place, "|") && opens {
            let end = self.mark(next, "|");
            Some(Binding { pattern: next..end, reach: end..self.mark(end, ",;") })
        } else if self.is_arrow(place) {
            let ends_arm = |&at: &usize| {
                is_mark(&self.0, at, ",") || (at >= 2 && self.is_block(at) && self.is_arrow(at - 2))
            };
            let start = (0..place).rfind(ends_arm).map_or(0, |at| at + 1);
            let guard = self.find(start, |at| at == place || self.is_word(at, "if"));
            let end = if self.is_block(place + 2) { place + 3 } else { self.mark(place, ",") };
            Some(Binding { pattern: start..guard, reach: guard..end })
        } else {
            None
        }
    }
}

pub fn dereferenced(code: TokenStream, name: &Ident) -> TokenStream {
    let tokens = Tokens(code.into_iter().collect());
    let declares =
        |binding: &Binding| mentions(tokens.0[binding.pattern.clone()].iter().cloned().collect(), name);
    let hiding: Vec<Binding> =
        (0..tokens.0.len()).filter_map(|place| tokens.binding(place)).filter(declares).collect();
    let at = |(place, token): (usize, &TokenTree)| {
        let is_hidden =
            hiding.iter().any(|binding| binding.pattern.contains(&place) || binding.reach.contains(&place));
        let is_use = !is_member(&tokens.0, place) && !is_mark(&tokens.0, place + 1, ":");
        let (delimiter, inner, span) = match token {
            _ if is_hidden => return token.clone(),
            TokenTree::Group(group) => (group.delimiter(), dereferenced(group.stream(), name), group.span()),
            TokenTree::Ident(ident) if ident.unraw() == name.unraw() && is_use => {
                (Delimiter::Parenthesis, quote!(*#ident), Span::mixed_site().located_at(ident.span()))
            }
            _ => return token.clone(),
        };
        let mut group = Group::new(delimiter, inner);
        group.set_span(span);
        group.into()
    };
    tokens.0.iter().enumerate().map(at).collect()
}
