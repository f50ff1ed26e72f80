//! Cuts an invocation into definitions and plain Rust items: constants, functions and imports.

use super::{fragments, limits};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::Item;

/// The parts of an invocation, each as it was written.
#[derive(Default)]
pub struct Invocation {
    pub definitions: Vec<TokenStream>,
    pub items: Vec<TokenStream>,
}

#[derive(PartialEq)]
enum Sort {
    Definition,
    Function,
    /// It ends at a `;`, whatever braces it has.
    Statement,
}

/// What the tokens begin, as far as they tell.
fn sort(tokens: &[TokenTree]) -> Option<Sort> {
    let mut words = tokens.iter().filter_map(|token| match token {
        TokenTree::Ident(word) => Some(word.to_string()),
        _ => None,
    });
    let keyword = words.find(|word| ["struct", "fn", "const", "static", "use"].contains(&word.as_str()))?;
    Some(match (keyword.as_str(), words.next().as_deref()) {
        ("struct", _) => Sort::Definition,
        ("fn", _) | ("const", Some("fn" | "unsafe" | "extern")) => Sort::Function,
        _ => Sort::Statement,
    })
}

impl Invocation {
    /// A definition ends with its braces, so that a mistake in one spares the others.
    pub fn split(tokens: impl Iterator<Item = TokenTree>) -> Self {
        let (mut invocation, mut part) = (Self::default(), Vec::new());
        for token in tokens {
            let ends = match &token {
                TokenTree::Punct(punct) if part.is_empty() && ",;".contains(punct.as_char()) => continue,
                TokenTree::Punct(punct) => punct.as_char() == ';' && sort(&part) == Some(Sort::Statement),
                TokenTree::Group(group) if group.delimiter() == Delimiter::None && part.is_empty() => {
                    // An `$item` of the user's own macro.
                    let inner: Vec<_> = group.stream().into_iter().collect();
                    if sort(&inner).is_some_and(|sort| sort != Sort::Definition) {
                        invocation.add(inner);
                        continue;
                    }
                    false
                }
                TokenTree::Group(group) => {
                    group.delimiter() == Delimiter::Brace && sort(&part) != Some(Sort::Statement)
                }
                _ => false,
            };
            part.push(token);
            if ends {
                invocation.add(std::mem::take(&mut part));
            }
        }
        if !part.is_empty() {
            invocation.add(part);
        }
        invocation
    }

    fn add(&mut self, part: Vec<TokenTree>) {
        match sort(&part) {
            None | Some(Sort::Definition) => self.definitions.push(part.into_iter().collect()),
            Some(_) => self.items.push(fragments::parenthesised(part.into_iter().collect())),
        }
    }

    /// The items that can be parsed. The compiler has them all, and reports what is wrong with the others.
    pub fn parsed_items(&self) -> Vec<Item> {
        let parse =
            |item: &TokenStream| limits::check(item.clone()).and_then(|()| syn::parse2(item.clone())).ok();
        self.items.iter().filter_map(parse).collect()
    }
}
