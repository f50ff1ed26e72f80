//! Procedural macros that write a part of a definition, as another crate's might.

use proc_macro::{Span, TokenStream, TokenTree};

fn inserted(tokens: TokenStream, span: Span) -> TokenStream {
    let at = |token: TokenTree| match token {
        TokenTree::Ident(word) if word.to_string() == "HERE" => {
            let statement: TokenStream = "let s = 3.0;".parse().unwrap();
            statement.into_iter().map(|mut token| (token.set_span(span), token).1).collect()
        }
        TokenTree::Group(group) => {
            let mut inner = proc_macro::Group::new(group.delimiter(), inserted(group.stream(), span));
            inner.set_span(group.span());
            TokenStream::from(TokenTree::from(inner))
        }
        token => token.into(),
    };
    tokens.into_iter().map(at).collect()
}

/// Puts `let s = 3.0;` for each `HERE`, where the code around it can see it.
#[proc_macro]
pub fn visibly(tokens: TokenStream) -> TokenStream {
    inserted(tokens, Span::call_site())
}

/// The same, where it cannot.
#[proc_macro]
pub fn hygienically(tokens: TokenStream) -> TokenStream {
    inserted(tokens, Span::mixed_site())
}
