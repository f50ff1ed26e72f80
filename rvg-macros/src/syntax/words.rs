//! Finds names in code that is only passed on, and so is not looked at as a tree.

use proc_macro2::{Delimiter, Ident, Spacing, TokenStream, TokenTree};
use syn::ext::IdentExt;

/// Whether the token at a place is one of these marks.
pub fn is_mark(tokens: &[TokenTree], place: usize, marks: &str) -> bool {
    matches!(tokens.get(place), Some(TokenTree::Punct(punct)) if marks.contains(punct.as_char()))
}

/// Whether the name at a place is a field, a method or a later part of a path.
pub fn is_member(tokens: &[TokenTree], place: usize) -> bool {
    let before = |steps: usize, marks: &str| is_mark(tokens, place.wrapping_sub(steps), marks);
    let joined = matches!(tokens.get(place.wrapping_sub(2)), Some(TokenTree::Punct(punct)) if punct.spacing() == Spacing::Joint);
    (before(1, ":") && before(2, ":") && joined) || (before(1, ".") && !before(2, "."))
}

/// A name that may be that of a local, a parameter or an item.
pub struct Word {
    pub ident: Ident,
    pub is_called: bool,
    /// How many commas that call has between its arguments, plus one.
    pub arguments: usize,
}

fn arguments(call: &TokenTree) -> usize {
    let TokenTree::Group(group) = call else { return 0 };
    let tokens: Vec<TokenTree> = group.stream().into_iter().collect();
    (1..tokens.len()).filter(|&place| is_mark(&tokens, place - 1, ",")).count() + 1
}

pub fn words(tokens: TokenStream) -> Vec<Word> {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let at = |(place, token): (usize, &TokenTree)| match token {
        TokenTree::Group(group) => words(group.stream()),
        TokenTree::Ident(ident) if !is_member(&tokens, place) => {
            vec![Word {
                ident: ident.clone(),
                is_called: matches!(tokens.get(place + 1), Some(TokenTree::Group(_))),
                arguments: tokens.get(place + 1).map_or(0, arguments),
            }]
        }
        _ => Vec::new(),
    };
    tokens.iter().enumerate().flat_map(at).collect()
}

pub fn mentions(tokens: TokenStream, name: &Ident) -> bool {
    words(tokens).iter().any(|word| word.ident.unraw() == name.unraw())
}

/// The names that stand to the left of an assignment, and perhaps some more.
pub fn assigned(tokens: TokenStream, found: &mut Vec<String>) {
    let (tokens, mut start): (Vec<TokenTree>, _) = (tokens.into_iter().collect(), 0);
    for (place, token) in tokens.iter().enumerate() {
        match token {
            TokenTree::Group(group) => {
                assigned(group.stream(), found);
                start = if group.delimiter() == Delimiter::Brace { place } else { start };
            }
            TokenTree::Punct(punct) if ";,>".contains(punct.as_char()) => start = place,
            TokenTree::Punct(punct) if punct.as_char() == '=' => {
                let compares = is_mark(&tokens, place.wrapping_sub(1), "=<>!.")
                    || (punct.spacing() == Spacing::Joint && is_mark(&tokens, place + 1, "=>"));
                let is_target = |token: &&TokenTree| !matches!(token, TokenTree::Group(group) if matches!(group.delimiter(), Delimiter::Brace | Delimiter::Bracket));
                let target =
                    tokens[start..place].iter().filter(is_target).filter(|_| !compares).cloned().collect();
                found.extend(words(target).iter().map(|word| word.ident.unraw().to_string()));
            }
            _ => {}
        }
    }
}

/// Whether any token, however deep, passes a test.
pub fn any_token(tokens: TokenStream, test: &impl Fn(&TokenTree) -> bool) -> bool {
    tokens.into_iter().any(|token| match &token {
        TokenTree::Group(group) => any_token(group.stream(), test),
        token => test(token),
    })
}
